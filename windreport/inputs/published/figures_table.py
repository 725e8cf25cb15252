"""What the small tables of published figures share: named columns, numbers and frequencies."""

import re
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from windreport.errors import InputError
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.files.text import TextFile
from windreport.inputs.tables.headings import Field
from windreport.inputs.tables.numbers import parse_numbers
from windreport.inputs.tables.small_table import SmallTable
from windreport.inputs.tables.table_shapes import open_table
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.methods.arrays import Floats

FREQUENCY = Field(
    "frequency_pct",
    N_("Frequency"),
    ("frequency", "frequence"),
    (
        r"(?:(?:rel\w*|sector) )?(?:f|freq\w*|frecuencia|haufigkeit|probability|share|occurrence)"
        r"(?: (?:rel\w*|of occurrence|of time))?",
        lambda heading: not heading.words and heading.measures("ratio"),
    ),
    ("ratio",),
)
_FREQUENCY_TOTALS = (100, 1, 1000)  # per cent, fractions and per mille
_WARN_SUM_ERROR, _MAX_SUM_ERROR = 0.01, 0.1
_PER_CENT_SIGN = re.compile(r"\s*%$")


class FiguresTable:
    """The numbers of the wanted columns. `header` is an example, for errors."""

    def __init__(
        self,
        file: TextFile,
        fields: Sequence[Field],
        complete: Callable[[SmallTable], bool],
        header: str,
    ) -> None:
        self.source = open_table(file, fields, complete, may_be_transposed=True)
        self._cure = f"The header should be like {header}."
        self.name = file.name
        self.source.require(fields[0].key, self._cure)
        used = self.source.cells[list(self.source.positions.values())]
        self.keep(list((used != "").any(axis=1)))
        if not self.lines:
            raise self.error("No figures follow the header.", "Replace it with a complete copy.")

    @property
    def lines(self) -> list[int]:
        return self.source.lines

    def keep(self, rows: list[bool]) -> None:
        self.source.cells = self.source.cells.loc[rows]

    def has(self, name: str) -> bool:
        return self.source.has(name)

    def texts(self, name: str) -> list[str]:
        self.source.require(name, self._cure)
        return self.source.texts(name)

    def numbers(self, name: str, low: float, high: float, *, required: bool = True) -> Floats:
        """Speeds are in m/s. NaN for an empty cell, or a whole column, that is not required."""
        if not required and not self.has(name):
            return np.full(len(self.lines), np.nan)
        texts = self.texts(name)
        bare = [_PER_CENT_SIGN.sub("", text).removesuffix("°") for text in texts]
        values, unreadable = parse_numbers(pd.Series(bare, dtype=object))
        scale = self.source.scale(name) if self.source.heading(name).measures("speed") else 1
        values = values * scale
        wrong = unreadable | (values < low) | (values > high) | (np.isnan(values) & required)
        for row in np.flatnonzero(wrong):
            cause = (
                f"'{texts[row]}' is not a possible {name}." if texts[row] else f"{name} is empty."
            )
            cure = f"Give a number from {low / scale:.4g} to {high / scale:.4g}, with no unit."
            raise self.error(cause, cure, self.lines[row])
        return values

    def error(self, cause: str, cure: str, line: int | None = None) -> InputError:
        return self.source.error(cause, cure, line)

    def frequencies(self, folder: SiteFolder) -> Floats:
        """The column frequency_pct, as shares that sum to one."""
        values = self.numbers("frequency_pct", 0, 1000)
        total = float(values.sum())
        expected_total = min(_FREQUENCY_TOTALS, key=lambda candidate: abs(total / candidate - 1))
        relative_error = abs(total / expected_total - 1)
        if relative_error > _MAX_SUM_ERROR:
            raise self.error(
                f"The frequencies add up to {total:g}, not 100.",
                "Give each row's own share of the time in per cent, and leave no row out.",
            )
        if relative_error > _WARN_SUM_ERROR + 1e-9:
            message = _(
                "The frequencies in {file} add up to {total}, and were scaled to 100 %. If the "
                "time left out is calm, the wind is overstated.",
            )
            if total > expected_total:
                message = _(
                    "The frequencies in {file} add up to {total}, and were scaled to 100 %."
                )
            folder.warn(
                "frequency-sum",
                message.format(file=self.name, total=say.percent(100 * total / expected_total)),
                "Check the rows against their source. In a frequency table, calms are a row 0,0.",
                serious=relative_error > 0.03,
            )
        return values / total
