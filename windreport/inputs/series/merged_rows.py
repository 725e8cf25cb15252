"""The rows of all data files, concatenated, and their timestamps."""

import datetime
import re

import numpy as np
import pandas as pd

from windreport.errors import InputError
from windreport.inputs.files import limits
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.series.config import SeriesKeys, TimestampConfig
from windreport.inputs.series.one_file import NOMINAL_YEAR, FileRows
from windreport.inputs.time.time_columns import Clock
from windreport.inputs.time.timestamps import AmbiguousDates, Stamps, parse_stamps
from windreport.inputs.time.timezones import find_zone, localize, standard_zone
from windreport.language import _
from windreport.methods.arrays import Floats, Ints, Mask

_OUTLIER_GAP = pd.Timedelta(days=3 * 365)


class MergedRows:
    def __init__(self, files: list[FileRows], keys: SeriesKeys) -> None:
        self.files, self.keys = files, keys
        self._sizes = [file.lines.size for file in files]
        self.lines: Ints = np.concatenate([file.lines for file in files])
        self.origin: Ints = np.repeat(np.arange(len(files)), self._sizes)
        self._starts = np.cumsum([0, *self._sizes])

    def column(self, name: str) -> Floats:
        """A column's values over all files, NaN in the files that lack it."""
        parts = [
            file.values[name] if name in file.values else np.full(file.lines.size, np.nan)
            for file in self.files
        ]
        return np.concatenate(parts) if len(parts) > 1 else parts[0]

    def per_row(self, values: list[float]) -> Floats:
        """One value for each file, repeated for its rows."""
        return np.repeat(np.array(values, dtype=float), self._sizes)

    def by_file(self, clock: Clock) -> list[Clock]:
        """Views of each file's part."""
        return np.split(clock, self._starts[1:-1])

    def text(self, row: int) -> str:
        """A row's time as its file has it, or the start of its line."""
        file = self.files[int(self.origin[row])]
        if file.times.texts is not None:
            return str(file.times.texts[row - self._starts[self.origin[row]]])[:40]
        return file.layout.table.file.text.split("\n")[int(self.lines[row]) - 1][:24].strip()

    def error(self, row: int, cause: str, cure: str) -> InputError:
        return self.files[int(self.origin[row])].layout.table.error(
            cause, cure, int(self.lines[row])
        )

    def place(self, row: int) -> dict[str, object]:
        """The values for a message's {line} and {file}."""
        name = self.files[int(self.origin[row])].layout.table.file.name
        return {"line": int(self.lines[row]), "file": name}

    def repeats_in_file(self, time: pd.DatetimeIndex) -> Mask:
        return pd.DataFrame({"file": self.origin, "time": time}).duplicated().to_numpy()


def read_stamps(merged_rows: MergedRows, config: TimestampConfig, folder: SiteFolder) -> Stamps:
    """Parse all files' timestamps together, so that one file can settle the day-month order."""
    clock = np.concatenate(
        [
            np.full(file.lines.size, "NaT", "datetime64[us]")
            if file.times.days is None
            else file.times.days
            for file in merged_rows.files
        ]
    )
    offset = np.full(clock.size, "NaT", "timedelta64[us]")
    text_rows = np.flatnonzero(
        merged_rows.per_row([file.times.texts is not None for file in merged_rows.files])
    )
    if text_rows.size:
        stamps = _parse_texts(merged_rows, text_rows, config.format)
        clock[text_rows], offset[text_rows] = stamps.clock.to_numpy(), stamps.offset.to_numpy()
        _undo_day_month_swaps(merged_rows, clock, folder)
    added_s = np.concatenate([file.times.added_s for file in merged_rows.files])
    if added_s.any():
        clock = clock + pd.to_timedelta(added_s, unit="s").as_unit("us").to_numpy()
    unparsed = np.flatnonzero(np.isnat(clock))
    if unparsed.size:
        text, pattern = merged_rows.text(unparsed[0]), config.format
        problem = f'does not fit the format "{pattern}"' if pattern else "is not a date and time"
        if np.isnan(added_s[unparsed[0]]):
            problem = "has no possible hour and minute"
        column_key, format_key = (
            merged_rows.keys.name(f"timestamp.{k}") for k in ("column", "format")
        )
        raise merged_rows.error(
            unparsed[0],
            f"'{text}' {problem}." if text else "This row has values but no time.",
            "Correct or delete the row."
            if unparsed.size < clock.size / 10
            else f"Check {column_key} and {format_key}.",
        )
    return Stamps(pd.DatetimeIndex(clock), pd.TimedeltaIndex(offset))


def _undo_day_month_swaps(merged_rows: MergedRows, clock: Clock, folder: SiteFolder) -> None:
    """Undo, in place, the swap of day and month by a spreadsheet in another locale.

    It converts only days up to the 12th. The swap is undone if that puts the rows in order.
    """
    for file, file_clock in zip(merged_rows.files, merged_rows.by_file(clock), strict=True):
        if file.times.texts is None or _in_order(file_clock) or np.isnat(file_clock).any():
            continue
        converted = np.char.endswith(file.times.texts.astype("U5"), "-")  # as in 2021-
        time = pd.DatetimeIndex(file_clock)
        if converted.all() or not np.array_equal(converted, time.day <= 12):
            continue
        months = file_clock.astype("datetime64[Y]").astype("datetime64[M]") + (
            time.day.to_numpy() - 1
        )
        days = months.astype("datetime64[D]") + (time.month.to_numpy() - 1)
        swapped = np.where(
            converted, days + (file_clock - file_clock.astype("datetime64[D]")), file_clock
        )
        if _in_order(swapped):
            file_clock[:] = swapped
            folder.warn(
                "dates-swapped",
                _(
                    "A spreadsheet has swapped day and month in {file}, up to the 12th of each "
                    "month. They were swapped back, which puts the rows in order.",
                    file=file.layout.table.file.name,
                ),
                "Use the original file, if you have it.",
            )


def _in_order(clock: Clock) -> bool:
    """Whether the dates are sorted, oldest or newest first."""
    steps = np.diff(clock.astype("datetime64[D]").astype(np.int64))
    return bool(np.all(steps >= 0) or np.all(steps <= 0))


def _parse_texts(merged_rows: MergedRows, rows: Ints, pattern: str | None) -> Stamps:
    texts = np.concatenate([f.times.texts for f in merged_rows.files if f.times.texts is not None])
    orders = {file.layout.day_first for file in merged_rows.files}
    try:
        return parse_stamps(texts, pattern, day_first=orders.pop() if len(orders) == 1 else None)
    except AmbiguousDates as ambiguity:
        raise merged_rows.error(
            rows[ambiguity.position],
            f"'{texts[ambiguity.position]}' could be {ambiguity}, and no row settles it.",
            f"Set {merged_rows.keys.name('timestamp.format')}, "
            'such as "%d/%m/%Y %H:%M" for day first.',
        ) from None
    except (ValueError, re.error) as error:
        if not pattern:
            raise
        raise merged_rows.keys.error_at("timestamp", "format")(
            f"This is not a usable time format ({error}).", 'Write it like "%d/%m/%Y %H:%M".'
        ) from None


def to_nominal_year(clock: pd.DatetimeIndex, *, stated: bool) -> pd.DatetimeIndex | None:
    """The timestamps moved to one nominal year if they are a typical year (TMY), else None.

    A typical year runs once through the calendar, with its months taken from several years.
    """
    if not stated and not (360 <= clock.size <= 110_000 and clock.year.nunique() > 2):
        return None
    has_leap_day = bool(np.any((clock.month == 2) & (clock.day == 29)))
    first = np.datetime64(f"{NOMINAL_YEAR + 3 * has_leap_day}-01")
    months = (first + (clock.month.to_numpy() - 1)).astype("datetime64[us]")
    moved = pd.DatetimeIndex(months + (clock.to_numpy() - clock.to_numpy().astype("datetime64[M]")))
    fills_year = moved.is_monotonic_increasing and (moved[-1] - moved[0]).days >= 360
    jumps_back = not clock.is_monotonic_increasing or clock.year.nunique() > 5
    return moved if stated or (fills_year and jumps_back) else None


def place_in_zone(
    merged_rows: MergedRows, stamps: Stamps, zone_name: str | None, folder: SiteFolder
) -> pd.DatetimeIndex:
    zone = find_zone(zone_name) if zone_name else None
    offset = stamps.offset
    if zone is None:
        stated_h = [
            np.nan if (h := f.layout.utc_offset_h) is None else h for f in merged_rows.files
        ]
        if len(stated_offsets_h := {h for h in stated_h if not np.isnan(h)}) == 1:
            stated_h = [*stated_offsets_h] * len(
                stated_h
            )  # a file that doesn't say is taken to agree
        stated = pd.to_timedelta(3600 * merged_rows.per_row(stated_h), unit="s").as_unit("us")
        offset = offset.where(offset.notna(), stated)
    has_offset = np.asarray(offset.notna())
    if has_offset.any():
        if not has_offset.all():
            raise merged_rows.error(
                int(has_offset.argmin()),
                "This time has no UTC offset, though others have one.",
                "Write all times the same way.",
            )
        time = (stamps.clock - offset).tz_localize("UTC")
        return time.tz_convert(zone or standard_zone(stamps.clock, time))
    return stamps.clock if zone is None else _localize(merged_rows, stamps.clock, zone, folder)


def _localize(
    merged_rows: MergedRows, clock: pd.DatetimeIndex, zone: datetime.tzinfo, folder: SiteFolder
) -> pd.DatetimeIndex:
    repeats = merged_rows.repeats_in_file(clock)
    if repeats.any():  # in a file that runs newest first, the repeat is the earlier hour
        frame = pd.DataFrame({"file": merged_rows.origin, "time": clock})
        times_by_file = frame.groupby("file")["time"]
        backwards = (times_by_file.transform("first") > times_by_file.transform("last")).to_numpy()
        repeats = np.where(backwards, frame.duplicated(keep="last"), repeats)
    time = localize(clock, zone, repeats)
    key = merged_rows.keys.name("timestamp.timezone")
    if time.hasnans:
        skipped = int(time.isna().argmax())
        if time.isna().all():
            raise merged_rows.error(
                skipped, f"This time doesn't exist in {zone}.", "Check the time zone."
            )
        fixed = standard_zone(clock, time)
        folder.warn(
            "clock-ignores-summer-time",
            _(
                "The record holds {time} (line {line} of {file}), a time that clocks in {zone} "
                "skipped. The logger is taken to have stayed on {fixed} all year.",
                time=merged_rows.text(skipped),
                zone=zone,
                fixed=fixed,
                **merged_rows.place(skipped),
            ),
            f"Set {key} to the logger's fixed offset.",
        )
        time = clock.tz_localize(fixed)
    if (stated_h := merged_rows.files[0].layout.utc_offset_h) is not None:
        stated = datetime.timezone(datetime.timedelta(hours=stated_h))
        if (time != clock.tz_localize(stated)).any():
            folder.warn(
                "timezone-conflict",
                _(
                    "The data gives its times in {stated}, but they were read in {zone}, as set.",
                    stated=stated,
                    zone=zone,
                ),
                f"If the data is right, remove {key}.",
            )
    return time


def refuse_outlying_times(merged_rows: MergedRows, time: pd.DatetimeIndex, rows: Ints) -> None:
    """Refuse a few records years from the rest (a typo or a reset clock), or too long a span."""
    breaks = np.flatnonzero(time[1:] - time[:-1] > _OUTLIER_GAP) + 1
    smallest = min(np.split(rows, breaks), key=len)
    if breaks.size and smallest.size <= max(1, 0.005 * rows.size):
        raise merged_rows.error(
            smallest[0],
            f"'{merged_rows.text(smallest[0])}' lies years away from the rest of the record.",
            "Correct its year, or delete the row.",
        )
    if time[-1].year - time[0].year > limits.MAX_SPAN_YEARS:
        raise merged_rows.error(
            rows[0],
            f"The record runs from {time[0].year} to {time[-1].year}, over the limit of "
            f"{limits.MAX_SPAN_YEARS} years.",
            "Check the years, or keep a shorter period.",
        )
