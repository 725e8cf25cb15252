"""What became of each column of an input file."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ColumnUse:
    """`reason` says what the column was read as, or why it was not. It is already translated."""

    column: str
    used: bool
    reason: str
