"""The commands. Heavy imports wait until one runs."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

import click

from windreport import __version__
from windreport.errors import UsageError, WindreportError

if TYPE_CHECKING:
    from windreport.build.one_site import Outcome

_FOLDER = click.Path(file_okay=False, path_type=Path)


@click.group(context_settings={"help_option_names": ["-h", "--help"], "show_default": True})
@click.version_option(__version__, prog_name="windreport")
def main() -> None:
    """Turn a site's wind data into a feasibility report: a static website and a PDF."""


@main.command()
@click.argument("names", metavar="[SITE]...", nargs=-1)
@click.option("--sites", type=_FOLDER, default="sites", help="The folder of site folders.")
@click.option("--output", type=_FOLDER, default="output", help="Where to write the reports.")
@click.option("--no-pdf", is_flag=True, help="Write the website alone.")
@click.option(
    "--jobs",
    type=click.IntRange(1),
    metavar="N",
    show_default="one a core",
    help="Sites to build at once.",
)
@click.option("--force", is_flag=True, help="Rebuild even a site that has not changed.")
@click.option("--strict", is_flag=True, help="Exit with status 1 on a warning too.")
def build(
    names: tuple[str, ...],
    sites: Path,
    output: Path,
    no_pdf: bool,
    jobs: int | None,
    force: bool,
    strict: bool,
) -> None:
    """Build the report of each SITE, or of all, and the page that ranks them."""
    from windreport.build.run import build_sites

    jobs = jobs or os.cpu_count() or 1
    try:
        done = build_sites(
            sites, output, names, pdf=not no_pdf, jobs=jobs, force=force, on_outcome=_tell
        )
    except UsageError as error:
        raise click.UsageError(str(error)) from None
    except WindreportError as error:
        raise click.ClickException(str(error)) from None

    for folder in done.orphans:
        _say("note", f"{folder} has no site in {sites}. Delete it to stop publishing it.")
    failed = sum(outcome.error is not None for outcome in done.outcomes)
    built = len(done.outcomes) - failed
    click.echo(f"{built} built, {failed} failed. Open {output / 'index.html'}", err=True)
    warned = any(outcome.warnings for outcome in done.outcomes)
    if strict and warned:
        _say("error", "There are warnings, and --strict is set.")
    if failed or (strict and warned):
        raise SystemExit(1)


@main.command()
@click.argument("words", metavar="[TEXT]", nargs=-1)
def turbines(words: tuple[str, ...]) -> None:
    """Search the turbine library by maker or model."""
    from windreport.inputs.library import search

    text = " ".join(words)
    found = search(text)
    if not found:
        click.echo(
            f"No turbine matches '{text}'. List them all with: windreport turbines", err=True
        )
        return
    row = "{:<14} {:<16} {:>10} {:>10}  {}".format
    click.echo(row("Model", "Maker", "Rated (kW)", "Rotor (m)", "Hub heights (m)"))
    for t in found:
        hubs = ", ".join(f"{height_m:g}" for height_m in t.hub_heights_m) or "not listed"
        click.echo(row(t.model, t.manufacturer, f"{t.rated_kw:g}", f"{t.rotor_diameter_m:g}", hubs))


def _tell(outcome: "Outcome") -> None:
    state = "failed" if outcome.error else "up to date" if outcome.reused else "built"
    click.echo(f"{outcome.site}: {state}", err=True)
    for line in (outcome.error or "").splitlines():
        _say("error", line)
    for caveat in outcome.warnings:
        _say("warning", f"{caveat.message} {caveat.cure} [{caveat.code}]")


def _say(kind: str, text: str) -> None:
    colour = "red" if kind == "error" else "yellow"
    click.echo(f"  {click.style(f'{kind}:', fg=colour, bold=True)} {text}", err=True)
