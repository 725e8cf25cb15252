"""A curve, a layout or another small table: which column holds which field, in what unit."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from windreport.errors import InputError, did_you_mean
from windreport.inputs.files.text import TextFile
from windreport.inputs.tables.headings import Field, Heading, speed_unit_in, with_unit
from windreport.inputs.tables.numbers import parse_numbers
from windreport.language import _
from windreport.methods.arrays import Floats
from windreport.model.record.columns import ColumnUse


@dataclass
class SmallTable:
    file: TextFile
    fields: Sequence[Field]
    headings: list[Heading]
    cells: pd.DataFrame  # stripped text, by line and by position
    header_line: int | None = None
    preamble: str = ""
    has_header: bool = True
    transposed: bool = False  # a "line" is then a column of the file
    positions: dict[str, int] = field(default_factory=dict)  # by the field's key
    rivals: dict[str, list[int]] = field(default_factory=dict)  # every column matching a field
    reasons: dict[int, str] = field(default_factory=dict)  # overrides a column's default reason
    doubtful: set[int] = field(default_factory=set)  # named like a field, and yet not used
    inferred: list[str] = field(default_factory=list)  # keys matched by values, not by name

    def __post_init__(self) -> None:
        for wanted in self.fields if self.has_header else ():
            self._match(wanted)

    @property
    def lines(self) -> list[int]:
        return self.cells.index.tolist()

    @property
    def unused(self) -> list[int]:
        """The positions of the columns that hold something, and no field."""
        taken = self.positions.values()
        return [
            position
            for position in range(len(self.headings))
            if position not in taken and any(self.cells[position])
        ]

    def has(self, *keys: str) -> bool:
        return all(key in self.positions for key in keys)

    def heading(self, key: str) -> Heading:
        return self.headings[self.positions[key]]

    def is_guessed(self, key: str) -> bool:
        rank = self._field(key).rank(self.heading(key))
        return rank is None or self._field(key).is_guess(rank)

    def texts(self, key: str) -> list[str]:
        return list(self.cells[self.positions[key]])

    def values(self, position: int) -> Floats | None:
        """A column's numbers as written, NaN where empty. None if it holds text."""
        values, unreadable = parse_numbers(self.cells[position])
        return None if unreadable.any() or pd.isna(values).all() else values

    def scale(self, key: str) -> float:
        """The factor that converts the column to m/s, kW, metres or a fraction."""
        heading = self.heading(key)
        if heading.unit and math.isnan(heading.unit.scale):
            raise self.error(
                f"'{heading.name}' is in {heading.unit.name}, which can't be converted.",
                "Give it in m/s, km/h, knots or mph.",
            )
        return heading.unit.scale if heading.unit else 1.0

    def take(self, key: str, position: int, *, inferred: bool = False) -> None:
        self.positions[key] = position
        self.reasons.pop(position, None)
        self.doubtful.discard(position)
        self.inferred += [key] * inferred
        if self._is_speed(key):
            # A unit after a number, as in "cut-in 7 mph", is that number's alone.
            legend = re.sub(r"\d[\s,;]*[^\s,;]+", "", self.preamble[-2000:])
            self.headings[position] = with_unit(self.headings[position], speed_unit_in(legend))

    def share_speed_unit(self) -> None:
        """A unit that one column of speeds names holds for those that name none."""
        speeds = [position for key, position in self.positions.items() if self._is_speed(key)]
        if len(units := {self.headings[position].unit for position in speeds} - {None}) == 1:
            (unit,) = units
            for position in speeds:
                self.headings[position] = with_unit(self.headings[position], unit)

    def leave(self, position: int, reason: str, *, doubtful: bool = False) -> None:
        self.positions = {key: taken for key, taken in self.positions.items() if taken != position}
        self.reasons[position] = reason
        (self.doubtful.add if doubtful else self.doubtful.discard)(position)

    def require(self, key: str, cure: str) -> None:
        if not self.has(key):
            raise self.error(f"There is no column '{key}'.", f"{self.describe(key)} {cure}")

    def describe(self, missing: str = "") -> str:
        if not self.has_header:
            return "The table has no header."
        names = [heading.name[:40] for heading in self.headings if heading.name]
        return f"{did_you_mean(missing, names)}The columns are: {', '.join(names[:40])}."

    def error(self, cause: str, cure: str, line: int | None = None) -> InputError:
        if self.transposed:
            return InputError(self.file.path, cause, cure, key=f"column {line}" if line else "")
        return InputError(self.file.path, cause, cure, line=line or self.header_line or 1)

    def label(self, position: int) -> str:
        return self.headings[position].name[:80] or _("Column {n}", n=position + 1)

    def uses(self) -> tuple[ColumnUse, ...]:
        """How each column that has a name or a value was used."""
        keys = {taken: key for key, taken in self.positions.items()}
        uses = []
        for position, heading in enumerate(self.headings):
            filled = any(self.cells[position])
            if position in keys:
                reason = _(self._field(keys[position]).title)
                if heading.unit and heading.unit.name:
                    reason = _("{quantity}, in {unit}", quantity=reason, unit=heading.unit.name)
            else:
                reason = _("Not a column that this table takes") if filled else _("Empty")
            if filled or heading.name:
                uses.append(
                    ColumnUse(
                        self.label(position), position in keys, self.reasons.get(position, reason)
                    )
                )
        return tuple(uses)

    def _field(self, key: str) -> Field:
        return next(wanted for wanted in self.fields if wanted.key == key)

    def _is_speed(self, key: str) -> bool:
        return "speed" in self._field(key).dimensions

    def _match(self, wanted: Field) -> None:
        ranks = {}
        for position, heading in enumerate(self.headings):
            if position in self.positions.values() or (rank := wanted.rank(heading)) is None:
                continue
            cells = list(self.cells[position])
            if not wanted.is_guess(rank) or not cells:
                ranks[position] = rank
            elif any(cells) and wanted.plausible and not wanted.plausible(cells, heading):
                self.leave(position, _("Its values do not fit its name"), doubtful=True)
            elif any(cells):
                ranks[position] = rank
        if not ranks:
            return
        first = min(ranks, key=ranks.__getitem__)
        tied = [position for position in ranks if ranks[position] == ranks[first]]
        name = self.headings[first].name
        repeats = sum(self.headings[position].name == name for position in tied)
        if repeats > 1 and not wanted.is_guess(ranks[first]):
            raise self.error(f"{repeats} columns are named '{name}'.", "Give each its own name.")
        self.rivals[wanted.key] = list(ranks)
        for position in ranks:
            in_other_unit = self.headings[position].unit not in (None, self.headings[first].unit)
            doubtful = not (wanted.one_will_do or in_other_unit)
            self.leave(position, _("Another column is used in its place"), doubtful=doubtful)
        self.take(wanted.key, first)
