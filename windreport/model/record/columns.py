"""What became of each column of an input file."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class ColumnUse:
    """`reason` says what the column was read as, or why it was not. It is already translated."""

    column: str
    used: bool
    reason: str


def by_reason(uses: Iterable[ColumnUse]) -> dict[str, list[str]]:
    """The columns' names, gathered under each reason."""
    groups: dict[str, list[str]] = {}
    for use in uses:
        groups.setdefault(use.reason, []).append(use.column)
    return groups
