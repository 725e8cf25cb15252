"""Accounts for every column of a series' files, and warns of those unused that may matter."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from windreport.inputs.channels.apply_flags import FlagOutcome
from windreport.inputs.channels.column_roles import SEA_LEVEL_REASON
from windreport.inputs.channels.flag_values import windographer_flags
from windreport.inputs.channels.sensors import Sensor
from windreport.inputs.detect.file_layout import SensorColumn
from windreport.inputs.detect.vocabulary import (
    is_derived,
    is_modelled,
    is_of_something_else,
    meaning,
    meaning_by_unit,
    words_of,
)
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.series.config import SeriesConfig, SeriesKeys
from windreport.inputs.series.one_file import FileRows
from windreport.inputs.tables.header import plain_name
from windreport.inputs.tables.table import pick
from windreport.language import N_, _, ngettext
from windreport.language import wording as say
from windreport.model.columns import ColumnUse
from windreport.model.series import STANDARD_UNITS, Quantity

_READ_AS: dict[Quantity, str] = {
    "speed": N_("Wind speed"),
    "direction": N_("Wind direction"),
    "temperature": N_("Air temperature"),
    "pressure": N_("Air pressure"),
    "humidity": N_("Relative humidity"),
}
_LIKE_A_VANE = re.compile(r"\b(?:w?dir\w*|wd\w*|dd\w{0,3}|drct|vane|azimuth|\w*richtung)\b")
_NOT_A_VANE = re.compile(r"\b(?:wdsp|dirt\w*|direct[ao]?|waves?|swell|current|solar|sun|flags?)\b")
_MOST_NAMES = 6


@dataclass
class _Entry:
    """One name, over all the files that have it."""

    used: bool
    reason: str
    matters: bool = False
    outcomes: list[FlagOutcome] = field(default_factory=list)


def account_for_columns(
    files: list[FileRows],
    sensors: list[Sensor],
    config: SeriesConfig,
    keys: SeriesKeys,
    folder: SiteFolder,
) -> tuple[ColumnUse, ...]:
    entries: dict[str, _Entry] = {}
    for file in files:
        used = {**file.roles, **_sensor_roles(file, sensors)}
        outcomes = {outcome.flag.position: outcome for outcome in file.flag_outcomes}
        for at, name in _names(file, used).items():
            if at in outcomes:
                entries.setdefault(name, _Entry(False, "")).outcomes.append(outcomes[at])
            elif at in used:
                entries[name] = _Entry(True, used[at])
            elif name not in entries:
                entries[name] = _unused(file, at, sensors, config)
    for entry in entries.values():
        if entry.outcomes:
            entry.used, entry.reason = _flag_use(entry.outcomes)
    _warn_of_flags(entries, keys, folder)
    _warn_of_included_flags(files, folder)
    if names := [name for name, entry in entries.items() if entry.matters]:
        folder.warn(
            "columns-unused",
            _(
                "These columns look like wind sensors, but were not used: {columns}.",
                columns=say.listing(names, most=_MOST_NAMES),
            ),
            f"List them in {keys.name('channels')}, or in {keys.name('ignore_columns')}.",
        )
    return tuple(ColumnUse(name, entry.used, entry.reason) for name, entry in entries.items())


def _names(file: FileRows, used: dict[int, str]) -> dict[int, str]:
    """By position. A name that is blank or repeats is told apart by the column's number."""
    table = file.layout.table
    own = {column.position: column.name for column in file.layout.columns.values()}
    names = {}
    for at, cell in enumerate(table.header):
        name = cell.lstrip("# ") or cell
        if name and table.header.count(cell) == 1:
            names[at] = name
        elif own.get(at, name) != name:
            names[at] = own[at]
        elif name or at in used or any(pick(row, [at])[0] for row in table.first_rows):
            names[at] = f"{name} #{at + 1}".strip()
    return names


def _sensor_roles(file: FileRows, sensors: list[Sensor]) -> dict[int, str]:
    chosen = {column.name for sensor in sensors for column in sensor.columns}
    roles: dict[int, list[str]] = {}
    for sensor in file.sensors:
        name = sensor.mean.name
        for column, role in (
            (sensor.mean, _(_READ_AS[sensor.quantity])),
            (sensor.std, _("Standard deviation of {sensor}", sensor=name)),
            (sensor.gust, _("Gust of {sensor}", sensor=name)),
            (sensor.unlisted_std, _("Marks the dropouts of {sensor}", sensor=name)),
        ):
            if column and {name, column.name} <= chosen:
                for at in {column.position, column.north_position or column.position}:
                    roles.setdefault(at, []).append(role)
    return {at: ", ".join(texts) for at, texts in roles.items()}


def _unused(file: FileRows, at: int, sensors: list[Sensor], config: SeriesConfig) -> _Entry:
    layout = file.layout
    name = layout.table.header[at]
    known = next((column for column in layout.columns.values() if column.position == at), None)
    names = {plain_name(name), plain_name(known.name if known else name)}
    if names & set(map(plain_name, config.ignore_columns)):
        return _Entry(False, _("Ignored, as set"))
    if name in file.overruled_flags:
        return _Entry(False, _("A flag that rejects every record, and was not applied"))
    if reason := next(_known_reasons(file, at, known), None):
        return _Entry(False, reason)
    labels = tuple(pick(row, [at])[0] for row in layout.labels)
    column = known or meaning(name, labels) or meaning_by_unit(name, labels)
    is_general = layout.format == "general table"
    if column and not known and not is_general and column.kind not in ("speed", "direction"):
        column = None  # a publisher's RH may be rain
    if column and column.kind == "sea-level pressure":
        return _Entry(False, _(SEA_LEVEL_REASON))
    if column and not known and is_modelled(replace(column, name=name)):
        return _Entry(False, _("A weather model’s output, beside measurements"))
    if column and not known and is_derived(replace(column, name=name)):
        return _Entry(False, _("Derived from other columns"))
    is_sensor = column and column.kind in STANDARD_UNITS and column.statistic != "min"
    if column and is_sensor and config.channels:
        # A choice, though a doubtful one for the top cup or the only vane.
        matters = _matters(name, column, sensors, is_open=False)
        return _Entry(False, _("Not among the listed channels"), matters)
    if is_sensor and layout.has_metadata and not known:
        reason = _("Not described in the metadata, or ignored there")
    elif column and column.statistic != "mean":
        reason = _("A statistic that is not needed, or that belongs to no sensor in use")
    elif column and any(column.kind in (s.quantity, "eastward", "northward") for s in sensors):
        reason = _("Another column is used for this quantity")
    else:
        reason = _("Not recognised as a quantity that the assessment uses")
    is_open = is_general and not layout.has_metadata
    return _Entry(False, reason, _matters(name, column, sensors, is_open=is_open))


def _known_reasons(file: FileRows, at: int, known: SensorColumn | None) -> Iterator[str]:
    for flag in (flag for flag in file.flags if flag.position == at):
        if flag.sense == "state":
            yield _("Describes the instrument or the archive, and rejects no record")
        yield _("A flag on a column that is not used")
    if known and known.name in file.unusable:
        yield _("Its values can’t be read as the quantity that its name suggests")
    if known and known.name in file.empty:
        yield _("Holds no readings")
    if known and any(s.mean is known and s.quantity == "speed" for s in file.sensors):
        yield _("A wind speed of unknown height")


def _matters(
    name: str, column: SensorColumn | None, sensors: list[Sensor], *, is_open: bool
) -> bool:
    """A vane where none is used, the highest anemometer, or a speed known only by its unit."""
    if column and column.statistic != "mean":
        return False
    if is_of_something_else(name, "direction"):
        return False
    if column and column.kind == "speed":
        return _is_above(column, sensors) or (is_open and meaning(name) is None)
    words = words_of(name[:150])
    like_a_vane = bool(_LIKE_A_VANE.search(words) and not _NOT_A_VANE.search(words))
    is_vane = column.kind == "direction" if column else like_a_vane
    return is_vane and not any(sensor.quantity == "direction" for sensor in sensors)


def _is_above(column: SensorColumn, sensors: list[Sensor]) -> bool:
    speeds = (sensor.mean for sensor in sensors if sensor.quantity == "speed")
    top_m = max((speed.height_m or 0 for speed in speeds), default=0)
    is_speed = (column.kind, column.statistic) == ("speed", "mean")
    return is_speed and 0 < top_m < (column.height_m or 0)


def _flag_use(outcomes: list[FlagOutcome]) -> tuple[bool, str]:
    if any(outcome.is_share for outcome in outcomes):
        if outcomes[0].flag.sense == "availability":
            return True, _("Availability of each record, tested in quality control")
        return True, _("Quality of each record, tested in quality control")
    if bad_rows := sum(outcome.bad_rows for outcome in outcomes):
        return True, ngettext(
            "A flag that rejects {n} record", "A flag that rejects {n} records", bad_rows
        )
    if any(outcome.unclear_rows for outcome in outcomes):
        return False, _("A flag whose meaning is not known")
    return True, _("A flag that rejects no record")


def _warn_of_flags(entries: dict[str, _Entry], keys: SeriesKeys, folder: SiteFolder) -> None:
    unclear = {
        name: dict.fromkeys(value for outcome in entry.outcomes for value in outcome.unclear_values)
        for name, entry in entries.items()
        if any(outcome.unclear_rows for outcome in entry.outcomes)
    }
    if not unclear:
        return
    name, values = next(iter(unclear.items()))
    examples = ", ".join(f"'{value}'" for value in list(values)[:5])
    folder.warn(
        "flags-unread",
        _(
            "The data seems to grade its own records in {columns}, with values whose meaning is "
            "not known. Those records were kept, though some may be faulty.",
            columns=say.listing(unclear, most=_MOST_NAMES),
        ),
        f"{name} holds such as {examples}. Give the values of good records in "
        f"{keys.name('flags')}, or list the column in {keys.name('ignore_columns')}.",
    )


def _warn_of_included_flags(files: list[FileRows], folder: SiteFolder) -> None:
    preambles = (file.layout.table.preamble for file in files)
    names = dict.fromkeys(n for text in preambles for n in windographer_flags(text, "Included"))
    if names:
        folder.warn(
            "flagged-data-included",
            _(
                "The data was exported with the values flagged as {flags} left in.",
                flags=say.listing(names, most=_MOST_NAMES),
            ),
            "Export it again without them, or give Windographer's log in quality.exclusions.",
        )
