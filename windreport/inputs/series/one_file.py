"""One data file becomes rows of times, and of numbers in standard units."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd

from windreport.inputs.channels.apply_flags import FlagFilter, FlagOutcome, flags_to_read
from windreport.inputs.channels.flags import Flag, find_flags
from windreport.inputs.channels.sensors import Sensor
from windreport.inputs.channels.values import (
    UnusableSensor,
    choose_unit,
    convert,
    convert_spread,
    has_readings,
    parse_column,
)
from windreport.inputs.detect.file_layout import FileLayout, StatedLocation
from windreport.inputs.detect.stations import place_of, same_station, station_columns, stations_of
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.files.text import TextFile
from windreport.inputs.series.config import SeriesConfig, SeriesKeys
from windreport.inputs.tables.cells import Cells, Texts
from windreport.inputs.tables.table import TextTable
from windreport.inputs.time.time_columns import (
    TimeColumns,
    WrittenTimes,
    find_time_columns,
    is_by_month,
    read_times,
)
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.methods.arrays import Floats, Ints, Mask
from windreport.methods.calendar import HOURS_PER_YEAR
from windreport.model.caveat import Caveat

NOMINAL_YEAR = 2001

_MAX_WARNINGS_PER_CODE = 3
_LIKE_A_DATE = re.compile(r"\d|(?:[^\W\d]{2,9}\.?,? ){1,2}\d+,? (?:\w+ )?\d{2}")
_SUMMARY = re.compile(
    r"(?:(?:grand |sub ?)?totals?|sum|somme|summe|mean|average|avg|moyenne|mittel\w*|media|count"
    r"|m(?:in|ax)(?:imum)?|std\w*)\b[^\d]*",
    re.IGNORECASE,
)
_OTHER_STATIONS = N_("Rows of other stations")
_FLAGGED_ROWS = N_("Rows that the file marks as disabled or invalid")
_SUMMARY_ROWS = N_("Rows of totals or averages")


@dataclass(frozen=True, eq=False)
class FileRows:
    """The rows of data. Each array has one entry a row."""

    layout: FileLayout
    lines: Ints
    times: WrittenTimes
    stations: Texts | None
    sensors: list[Sensor]
    values: dict[str, Floats]  # as logged, for a sensor whose configuration is yet to be applied
    units: dict[str, tuple[str, ...]]  # as logged, by column
    place: StatedLocation
    all_stations: list[str]
    text_rows: int
    dropped: Counter[str]  # by a reason that is marked for translation
    roles: dict[int, str]  # by position, of the columns that say when and where a row is from
    flags: list[Flag]
    flag_outcomes: list[FlagOutcome]
    # The names of the columns that hold no readings, and of those that can't be read.
    empty: set[str]
    unusable: set[str]
    overruled_flags: tuple[str, ...] = ()  # which would have rejected every speed


def read_series_file(
    layout: FileLayout,
    sensors: list[Sensor],
    config: SeriesConfig,
    keys: SeriesKeys,
    folder: SiteFolder,
) -> FileRows:
    table = layout.table
    columns = [column for sensor in sensors for column in sensor.columns]
    positions = {
        position
        for c in columns
        for position in (c.position, c.north_position)
        if position is not None
    }
    time_columns = _time_columns(layout, positions, config, keys)
    station_positions = {
        k: position for k, position in station_columns(layout).items() if position not in positions
    }
    record_kind_position = layout.unwanted_rows[0] if layout.unwanted_rows else None
    roles = {
        **dict.fromkeys(station_positions.values(), _("Station or position")),
        **({} if record_kind_position is None else {record_kind_position: _("Kind of record")}),
        **dict.fromkeys(time_columns.positions, _("Date or time")),
    }
    all_flags = find_flags(layout, config, positions | set(roles))
    flags = flags_to_read(all_flags, positions)
    texts = [
        *(flag.position for flag in flags if flag.sense != "availability"),
        *time_columns.texts,
        *(position for key, position in time_columns.parts.items() if key == "clock"),
        *(
            position
            for key, position in station_positions.items()
            if key == "station" or layout.modelled
        ),
        # Only a pressure is large enough for 1,013 to be a grouped thousand.
        *(
            column.position
            for column in columns
            if column.unpack or (column.kind == "pressure" and not layout.plain_numbers)
        ),
        *([] if record_kind_position is None else [record_kind_position]),
    ]
    numbers = [*positions, *time_columns.positions, *station_positions.values()]
    numbers += [flag.position for flag in flags]
    cells = Cells(table, texts, numbers, layout.label_lines)
    parsed = {column.name: parse_column(cells, column, config.missing_values) for column in columns}
    times = (
        _nominal_year_times(cells)
        if layout.undated
        else read_times(cells, time_columns, by_pattern=bool(config.timestamp.format))
    )

    is_text, is_summary = _rows_without_time(cells, times, parsed)
    if (is_text | is_summary).all():
        raise table.error("No rows of data follow the header.", "Replace or leave out the file.")
    kept, dropped = ~is_text, Counter[str]()

    def drop(rows: Mask, reason: str) -> None:
        dropped[reason] += int(np.sum(kept & rows))
        kept[rows] = False

    drop(is_summary, _SUMMARY_ROWS)
    stations = stations_of(cells, station_positions, layout)
    all_stations = [] if stations is None else list(filter(None, pd.unique(stations[kept])))
    if stations is not None and config.station:
        chosen = set(map(same_station, config.station))
        others = [name for name in all_stations if same_station(name) not in chosen]
        drop(pd.Series(stations).isin(others).to_numpy(), _OTHER_STATIONS)
    if layout.unwanted_rows and record_kind_position is not None:
        unwanted = pd.Series(cells.text(record_kind_position)).str.fullmatch(
            layout.unwanted_rows[1]
        )
        drop(unwanted.to_numpy(), layout.unwanted_rows[2])
    flag_filter = FlagFilter(cells, flags, sensors, parsed, kept)
    drop(flag_filter.bad_rows(), _FLAGGED_ROWS)
    _warn_of_short_rows(cells, kept, folder)

    reader = _SensorReader(cells, parsed, flag_filter, kept, sensors, keys, folder)
    usable = [sensor for sensor in sensors if reader.read(sensor)]
    return FileRows(
        layout=layout,
        lines=cells.lines[kept],
        times=times[kept],
        stations=None if stations is None else stations[kept],
        sensors=usable,
        values=reader.values,
        units=reader.units,
        place=layout.place or place_of(cells, station_positions, kept),
        all_stations=all_stations,
        text_rows=int(is_text.sum()) + len(layout.labels),
        dropped=+dropped,
        roles=roles,
        flags=all_flags,
        flag_outcomes=flag_filter.outcomes,
        empty=reader.empty,
        unusable=reader.unusable,
    )


class _SensorReader:
    def __init__(
        self,
        cells: Cells,
        parsed: dict[str, tuple[Floats, Mask]],
        flag_filter: FlagFilter,
        kept: Mask,
        sensors: list[Sensor],
        keys: SeriesKeys,
        folder: SiteFolder,
    ) -> None:
        self.values: dict[str, Floats] = {}
        self.units: dict[str, tuple[str, ...]] = {}
        self.empty: set[str] = set()
        self.unusable: set[str] = set()
        self._flag_filter = flag_filter
        self._cells, self._parsed, self._kept = cells, parsed, kept
        self._keys, self._folder = keys, folder
        self._sensors = sensors

    def read(self, sensor: Sensor) -> bool:
        """Whether the sensor is usable."""
        try:
            return self._read(sensor)
        except UnusableSensor as error:
            lines = self._cells.lines[self._kept]
            refuse_or_warn(sensor, error, self._cells.table, lines, self._folder)
            self.unusable.add(sensor.mean.name)
            return False

    def _read(self, sensor: Sensor) -> bool:
        name, logged = sensor.mean.name, {}
        flag_results = self._flag_filter.apply(sensor)
        for column in sensor.columns:
            values, unreadable = self._parsed[column.name]
            logged[column.name] = values[self._kept]
            bad_rows = np.flatnonzero(unreadable & self._kept)
            is_required = sensor.listed and column is not sensor.unlisted_std
            if bad_rows.size and not is_required and column is not sensor.mean:
                self.unusable.add(column.name)
            elif bad_rows.size:
                later = bad_rows.size - 1
                raise UnusableSensor(
                    f"'{self._cells.cell(column.position, bad_rows[0])[:40]}' in column "
                    f"{column.name} is not a number"
                    + (f", nor are {later:,} later cells." if later else "."),
                    f"Correct it, or give it in {self._keys.name('missing_values')} if it marks "
                    "a gap.",
                    int(self._kept[: bad_rows[0]].sum()),
                )
        if np.isnan(logged[name]).all() or not has_readings(sensor, logged[name]):
            self.empty.add(name)
        if not has_readings(sensor, logged[name]):
            return False
        if sensor.configuration:  # its unit depends on the date, which is not yet known
            self.values |= logged
        else:
            standard, unit = converted(sensor, logged, self._sensors, self._keys, self._folder)
            self.values |= standard
            self.units[name] = (unit,)
        self.values |= {key: values[self._kept] for key, values in flag_results.items()}
        return True


def converted(
    sensor: Sensor,
    logged: dict[str, Floats],
    file_sensors: list[Sensor],
    keys: SeriesKeys,
    folder: SiteFolder,
) -> tuple[dict[str, Floats], str]:
    """A sensor's columns in the standard unit, and the unit that they were logged in."""
    name = sensor.mean.name
    imperial = any((other.given_unit or other.mean.unit) == "mph" for other in file_sensors)
    unit = choose_unit(sensor, logged[name], folder, imperial=imperial)
    is_settable = sensor.quantity == "speed" and not sensor.listed
    unit_key = f" with {keys.name('unit')}" if is_settable else ""
    values = {name: convert(logged[name], sensor, unit, unit_key)}
    for column in filter(None, (sensor.std, sensor.gust)):
        values[column.name] = convert_spread(logged[column.name], sensor, column, unit)
    return values, unit


def refuse_or_warn(
    sensor: Sensor, error: UnusableSensor, table: TextTable, lines: Ints, folder: SiteFolder
) -> None:
    """Only a speed or a listed channel is an error."""
    line = None if error.row is None else int(lines[error.row])
    if sensor.listed or sensor.quantity == "speed":
        raise table.error(error.cause, error.cure, line) from None
    cure = f"{f'Line {line}: ' if line else ''}{error.cause} {error.cure}"
    warn_unusable(sensor.mean.name, table.file, cure, folder)


def warn_unusable(column: str, file: TextFile, cure: str, folder: SiteFolder) -> None:
    message = _(
        "Column {column} of {file} could not be read, and was left out.",
        column=column,
        file=file.name,
    )
    _warn_capped(Caveat("column-unusable", message, cure), folder)


def _warn_capped(caveat: Caveat, folder: SiteFolder) -> None:
    """Cap the warnings of one code, which a logger's daily files would repeat."""
    if sum(earlier.code == caveat.code for earlier in folder.warnings) < _MAX_WARNINGS_PER_CODE:
        folder.warn(caveat.code, caveat.message, caveat.cure)
    else:
        more = _("Further files or columns have the same fault.")
        folder.warn(caveat.code, more, "Run windreport inspect on them.")


def _time_columns(
    layout: FileLayout, taken: set[int], config: SeriesConfig, keys: SeriesKeys
) -> TimeColumns:
    table, stamp = layout.table, config.timestamp
    if layout.undated:
        return TimeColumns()
    detected = find_time_columns(table, table.first_rows[len(layout.labels) :], taken)
    if not stamp.column and not stamp.format and is_by_month(table, detected):
        raise table.error(
            "The rows are months, not a time series.",
            "Get hourly data, or give monthly means under wind.statistics.monthly.",
        )
    given = [table.require(n, f"Correct {keys.name('timestamp.column')}.") for n in stamp.column]
    if detected and (not given or set(given) == set(detected.positions)) and not stamp.format:
        return detected
    if given:
        return TimeColumns(given)
    if stamp.format and detected:
        # A pattern of the date alone leaves a column of hours to be added to it.
        of_date_alone = detected.texts and not re.search("%[HI]", stamp.format)
        return detected if of_date_alone else TimeColumns(detected.positions)
    if stamp.format:
        return TimeColumns([min(set(range(len(table.header))) - taken, default=0)])
    raise table.error(
        "No column holds dates or times.",
        f"{table.describe()} Name the right one with {keys.name('timestamp.column')}.",
    )


def _nominal_year_times(cells: Cells) -> WrittenTimes:
    """Times for rows that have none, and that must therefore fill a year."""
    rows = cells.lines.size
    per_hour, rest = divmod(rows, HOURS_PER_YEAR)
    leap = rest and not rows % (HOURS_PER_YEAR + 24)
    if (rest and not leap and per_hour) or 3600 % max(per_hour, 1):
        raise cells.table.error(
            f"The file has no times, and its {rows:,} rows don't divide a year evenly.",
            "Replace it with a complete copy.",
        )
    start = np.datetime64(f"{NOMINAL_YEAR + 3 * bool(leap)}-01-01", "us")
    return WrittenTimes(None, np.full(rows, start), np.arange(rows) * 3600.0 / max(per_hour, 1))


def _rows_without_time(
    cells: Cells, times: WrittenTimes, parsed: dict[str, tuple[Floats, Mask]]
) -> tuple[Mask, Mask]:
    """Masks of the undated rows: plain text such as titles, and totals or averages."""
    is_text, is_summary = (np.zeros(cells.lines.size, dtype=bool) for _unused in range(2))
    if times.texts is not None:
        initials = times.texts.astype("U1")
        unlikely = np.flatnonzero((initials < "0") | (initials > "9")).tolist()
        undated = [row for row in unlikely if not _LIKE_A_DATE.match(times.texts[row])]
    else:
        undated = np.flatnonzero(np.isnat(np.asarray(times.days))).tolist()
    is_text[undated] = True
    for values, _unreadable in parsed.values():
        is_text &= np.isnan(values)
    with_numbers = [row for row in undated if not is_text[row]]
    if 0 < len(with_numbers) < 5000:
        lines = cells.table.file.text.split("\n")
        for row in with_numbers:
            first = re.split(r'[,;\t|"]', lines[cells.lines[row] - 1].lstrip(',;\t|" '))[0]
            is_summary[row] = bool(_SUMMARY.match(first) and not _LIKE_A_DATE.match(first))
    return is_text, is_summary


def _warn_of_short_rows(cells: Cells, kept: Mask, folder: SiteFolder) -> None:
    short = cells.lines[cells.short & kept]
    if short.size:
        message = _(
            "Some rows of {file} have fewer cells than the rest ({count}, the first on line "
            "{line}). Their last columns were taken as missing.",
            file=cells.table.file.name,
            count=say.whole(short.size),
            line=short[0],
        )
        cure = "Check that no cell is lost from the middle of those rows."
        _warn_capped(Caveat("short-rows", message, cure), folder)
