"""Errors that a user can correct. They are shown as messages, never as tracebacks."""

from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path


class WindreportError(Exception):
    """An error whose message is written for the user."""


class UsageError(WindreportError):
    """The request itself is wrong, whatever the sites hold."""


class InputError(WindreportError):
    """An error in a user's file: where it is, what is wrong and what to do.

    `file`, `line` and `key` give the place. The last two are None where they don't apply.
    """

    def __init__(
        self, file: Path | str, cause: str, cure: str, *, line: int | None = None, key: str = ""
    ) -> None:
        place = [str(file), f"line {line}" if line else "", key]
        super().__init__(f"{', '.join(filter(None, place))}: {cause} {cure}")
        self.file, self.line, self.key = Path(file), line or None, key or None

    def __reduce__(self) -> tuple[object, ...]:
        # By default pickle would pass __init__ the finished message alone, which it refuses.
        return type(self), (self.file, "", ""), {**vars(self), "args": self.args}


def raise_together(errors: list[InputError]) -> None:
    """Raise the first error, its message extended by the others, so one run shows them all."""
    if errors:
        errors[0].args = ("\n".join(dict.fromkeys(map(str, errors))),)
        raise errors[0]


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence naming the nearest known word, or nothing where none is near."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    folded = word.casefold()
    nearest = get_close_matches(folded, by_folded, n=1) or [
        candidate for candidate in by_folded if folded and candidate.startswith(folded)
    ]
    return f"Did you mean '{by_folded[nearest[0]]}'? " if nearest else ""
