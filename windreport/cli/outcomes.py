"""What the terminal says of each site: one line of results, then its errors and warnings."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import click

from windreport.cli.terminal import tell
from windreport.model.caveat import Caveat

if TYPE_CHECKING:
    from windreport.build.job import Outcome

all_warnings_option = click.option(
    "--all-warnings", "-w", is_flag=True, help="Show the minor warnings in full."
)


class OutcomeLog:
    """Says each warning once: not again for a later site, nor when a site is built again."""

    def __init__(self, *, unfold: bool) -> None:
        self._unfold = unfold
        self._warnings: dict[str, Sequence[Caveat]] = {}  # by site, as they last stood
        self._has_folded = False

    def tell_outcome(self, outcome: "Outcome") -> None:
        state = "failed" if outcome.error else "up to date" if outcome.reused else "built"
        errors = (outcome.error or "").splitlines()
        self.tell_site(outcome.site, state, outcome.headline, errors, outcome.warnings)

    def tell_site(
        self,
        site: str,
        state: str,
        headline: str,
        errors: Sequence[str],
        warnings: Sequence[Caveat],
    ) -> None:
        click.echo(f"{site}: {state}. {headline}" if headline else f"{site}: {state}", err=True)
        for error in errors:
            tell("error", error)
        new = [caveat for caveat in warnings if caveat not in self._warnings.get(site, ())]
        folded, repeated = [], dict[tuple[bool, str], list[Caveat]]()
        for caveat in new:
            if not (caveat.serious or self._unfold):
                folded.append(caveat)
            elif earlier := self._first_site_with(caveat):
                repeated.setdefault((caveat.serious, earlier), []).append(caveat)
            else:
                tell(_kind(caveat.serious), f"{caveat.message} {caveat.cure} [{caveat.code}]")
        for (serious, earlier), caveats in repeated.items():
            tell(_kind(serious), f"As for {earlier}. {_codes(caveats)}")
        if folded:
            self._has_folded = True
            count = f"{len(folded)} minor warning{'s' * (len(folded) > 1)}"
            click.secho(f"  {count}: {_codes(folded)}", dim=True, err=True)
        if not errors:  # a slip in site.yaml must not make every warning new again
            self._warnings[site] = warnings

    def finish(self) -> None:
        if self._has_folded:
            click.echo("Add --all-warnings to read the minor warnings.", err=True)

    def _first_site_with(self, caveat: Caveat) -> str | None:
        return next((site for site, told in self._warnings.items() if caveat in told), None)


def _kind(serious: bool) -> str:
    return "serious warning" if serious else "warning"


def _codes(caveats: Iterable[Caveat]) -> str:
    return " ".join(dict.fromkeys(f"[{caveat.code}]" for caveat in caveats))
