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
from windreport.model.record.columns import ColumnUse
from windreport.model.record.series import STANDARD_UNITS, Quantity

_READ_AS: dict[Quantity, str] = {
    "speed": N_("Wind speed"),
    "direction": N_("Wind direction"),
    "temperature": N_("Air temperature"),
    "pressure": N_("Air pressure"),
    "humidity": N_("Relative humidity"),
}
_LIKE_A_VANE = re.compile(r"\b(?:w?dir\w*|wd\w*|dd\w{0,3}|drct|vane|azimuth|\w*richtung)\b")
_NOT_A_VANE = re.compile(r"\b(?:wdsp|dirt\w*|direct[ao]?|waves?|swell|current|solar|sun|flags?)\b")
_MAX_NAMES = 6


@dataclass
class _ColumnStatus:
    """How the column of one name is used, over all the files that have it."""

    used: bool
    reason: str
    is_notable: bool = False  # unused, though it looks like a wind sensor
    outcomes: list[FlagOutcome] = field(default_factory=list)


def account_for_columns(
    files: list[FileRows],
    sensors: list[Sensor],
    config: SeriesConfig,
    keys: SeriesKeys,
    folder: SiteFolder,
) -> tuple[ColumnUse, ...]:
    statuses: dict[str, _ColumnStatus] = {}
    for file in files:
        used = {**file.roles, **_sensor_roles(file, sensors)}
        outcomes = {outcome.flag.position: outcome for outcome in file.flag_outcomes}
        for position, name in _names(file, used).items():
            if position in outcomes:
                statuses.setdefault(name, _ColumnStatus(False, "")).outcomes.append(
                    outcomes[position]
                )
            elif position in used:
                statuses[name] = _ColumnStatus(True, used[position])
            elif name not in statuses:
                statuses[name] = _unused_status(file, position, sensors, config)
    for status in statuses.values():
        if status.outcomes:
            status.used, status.reason = _flag_use(status.outcomes)
    _warn_of_flags(statuses, keys, folder)
    _warn_of_included_flags(files, folder)
    if names := [name for name, status in statuses.items() if status.is_notable]:
        folder.warn(
            "columns-unused",
            _(
                "These columns look like wind sensors, but were not used: {columns}.",
                columns=say.listing(names, most=_MAX_NAMES),
            ),
            f"List them in {keys.name('channels')}, or in {keys.name('ignore_columns')}.",
        )
    return tuple(ColumnUse(name, status.used, status.reason) for name, status in statuses.items())


def _names(file: FileRows, used: dict[int, str]) -> dict[int, str]:
    """By position. A name that is blank or repeats is told apart by the column's number."""
    table = file.layout.table
    sensor_names = {column.position: column.name for column in file.layout.columns.values()}
    names = {}
    for position, cell in enumerate(table.header):
        name = cell.lstrip("# ") or cell
        if name and table.header.count(cell) == 1:
            names[position] = name
        elif sensor_names.get(position, name) != name:
            names[position] = sensor_names[position]
        elif name or position in used or any(pick(row, [position])[0] for row in table.first_rows):
            names[position] = f"{name} #{position + 1}".strip()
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
                for position in {column.position, column.north_position or column.position}:
                    roles.setdefault(position, []).append(role)
    return {position: ", ".join(dict.fromkeys(texts)) for position, texts in roles.items()}


def _unused_status(
    file: FileRows, position: int, sensors: list[Sensor], config: SeriesConfig
) -> _ColumnStatus:
    layout = file.layout
    name = layout.table.header[position]
    known = next(
        (column for column in layout.columns.values() if column.position == position), None
    )
    names = {plain_name(name), plain_name(known.name if known else name)}
    if names & set(map(plain_name, config.ignore_columns)):
        return _ColumnStatus(False, _("Ignored, as set"))
    if name in file.overruled_flags:
        return _ColumnStatus(False, _("A flag that rejects every record, and was not applied"))
    if reason := next(_known_reasons(file, position, known), None):
        return _ColumnStatus(False, reason)
    labels = tuple(pick(row, [position])[0] for row in layout.labels)
    column = known or meaning(name, labels) or meaning_by_unit(name, labels)
    is_general = layout.format == "general table"
    if column and not known and not is_general and column.kind not in ("speed", "direction"):
        column = None  # a publisher's RH may be rain
    if column and column.kind == "sea-level pressure":
        return _ColumnStatus(False, _(SEA_LEVEL_REASON))
    if column and not known and is_modelled(replace(column, name=name)):
        return _ColumnStatus(False, _("A weather model’s output, beside measurements"))
    if column and not known and is_derived(replace(column, name=name)):
        return _ColumnStatus(False, _("Derived from other columns"))
    is_sensor = column and column.kind in STANDARD_UNITS and column.statistic != "min"
    if column and is_sensor and config.channels:
        # The user's choice, but worth a warning for the top anemometer or the only vane.
        is_notable = _is_notable(name, column, sensors, is_free_form=False)
        return _ColumnStatus(False, _("Not among the listed channels"), is_notable)
    if is_sensor and layout.has_metadata and not known:
        reason = _("Not described in the metadata, or ignored there")
    elif column and column.statistic != "mean":
        reason = _("A statistic that is not needed, or that belongs to no sensor in use")
    elif column and any(column.kind in (s.quantity, "eastward", "northward") for s in sensors):
        reason = _("Another column is used for this quantity")
    else:
        reason = _("Not recognised as a quantity that the assessment uses")
    is_free_form = is_general and not layout.has_metadata
    return _ColumnStatus(
        False, reason, _is_notable(name, column, sensors, is_free_form=is_free_form)
    )


def _known_reasons(file: FileRows, position: int, known: SensorColumn | None) -> Iterator[str]:
    for flag in (flag for flag in file.flags if flag.position == position):
        if flag.sense == "state":
            yield _("Describes the instrument or the archive, and rejects no record")
        yield _("A flag on a column that is not used")
    if known and known.name in file.unusable:
        yield _("Its values cannot be read as the quantity that its name suggests")
    if known and known.name in file.empty:
        yield _("Holds no readings")
    if known and any(s.mean is known and s.quantity == "speed" for s in file.sensors):
        yield _("A wind speed of unknown height")


def _is_notable(
    name: str, column: SensorColumn | None, sensors: list[Sensor], *, is_free_form: bool
) -> bool:
    """A vane where none is used, the highest anemometer, or a speed known only by its unit."""
    if column and column.statistic != "mean":
        return False
    if is_of_something_else(name, "direction"):
        return False
    if column and column.kind == "speed":
        return _is_above_top_anemometer(column, sensors) or (is_free_form and meaning(name) is None)
    words = words_of(name[:150])
    like_a_vane = bool(_LIKE_A_VANE.search(words) and not _NOT_A_VANE.search(words))
    is_vane = column.kind == "direction" if column else like_a_vane
    return is_vane and not any(sensor.quantity == "direction" for sensor in sensors)


def _is_above_top_anemometer(column: SensorColumn, sensors: list[Sensor]) -> bool:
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


def _warn_of_flags(
    statuses: dict[str, _ColumnStatus], keys: SeriesKeys, folder: SiteFolder
) -> None:
    unclear = {
        name: dict.fromkeys(
            value for outcome in status.outcomes for value in outcome.unclear_values
        )
        for name, status in statuses.items()
        if any(outcome.unclear_rows for outcome in status.outcomes)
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
            columns=say.listing(unclear, most=_MAX_NAMES),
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
                flags=say.listing(names, most=_MAX_NAMES),
            ),
            "Export it again without them, or give Windographer's log in quality.exclusions.",
        )
