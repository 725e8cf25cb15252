"""Rows that share a time become one record."""

import numpy as np
import pandas as pd

from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.series.merged_rows import MergedRows
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats, Ints

_ROUNDING_TOLERANCE = 0.051  # two exports of one record may be rounded differently


def merge_rows(
    merged_rows: MergedRows, time: pd.DatetimeIndex, names: list[str], folder: SiteFolder
) -> tuple[Ints, dict[str, Floats]]:
    """The first row of each time, in time order, and each column's first value at that time."""
    naive_time = time if time.tz is None else time.tz_convert(None)
    _times, first_rows, record = np.unique(
        naive_time.to_numpy(), return_index=True, return_inverse=True
    )
    merged, conflicts = {}, np.zeros(time.size, dtype=bool)
    in_order = np.array_equal(first_rows, np.arange(time.size))
    for name in names:
        values = merged_rows.column(name)
        merged[name] = values if in_order else values[first_rows]
        if first_rows.size < time.size:  # one file's gaps are filled from the next
            valid_rows = np.flatnonzero(~np.isnan(values))
            records, first_valid = np.unique(record[valid_rows], return_index=True)
            merged[name][records] = values[valid_rows[first_valid]]
            conflicts |= np.abs(values - merged[name][record]) > _ROUNDING_TOLERANCE
    if conflicts.any():
        _report_conflicts(merged_rows, time, conflicts, folder)
    return first_rows, merged


def _report_conflicts(
    merged_rows: MergedRows, time: pd.DatetimeIndex, conflicts: np.ndarray, folder: SiteFolder
) -> None:
    """Warn of rows that share a time but differ in value, or raise if there are many."""
    within_file = conflicts & merged_rows.repeats_in_file(time)
    expected = within_file & (
        merged_rows.per_row([f.layout.overlapping_reports for f in merged_rows.files]) > 0
    )
    conflicts, within_file = conflicts & ~expected, within_file & ~expected
    if not conflicts.any():
        return
    if within_file.sum() > max(12, 0.2 * time.size):
        row = int(within_file.argmax())
        raise merged_rows.error(
            row,
            f"'{merged_rows.text(row)}' and {within_file.sum() - 1:,} other times repeat with "
            "different values.",
            "If the time of day has its own column, give "
            f"{merged_rows.keys.name('timestamp.column')} both: [Date, Time]. "
            "If the file mixes stations, keep one. A second mast belongs under masts.",
        )
    folder.warn(
        "conflicting-records",
        _(
            "Some rows repeat an earlier time with other values ({count}, the first on line {line} "
            "of {file}). The earlier row was kept each time.",
            count=say.whole(conflicts.sum()),
            **merged_rows.place(int(conflicts.argmax())),
        ),
        "List the file that you trust first. If the clock keeps summer time, set "
        f"{merged_rows.keys.name('timestamp.timezone')}.",
        serious=bool(conflicts.mean() > 0.05),
    )
