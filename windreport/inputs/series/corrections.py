"""The consultant's list of corrections: Sensor, Start, Stop, Scale, Offset, Shift_hours, Reason."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.files.text import TextFile
from windreport.inputs.series.correcting import Change, is_plausible, recalibration, shift_s
from windreport.inputs.series.loaded import LoadedSeries
from windreport.inputs.series.periods import (
    PERIOD_COLUMNS,
    SensorPeriod,
    read_periods,
    unknown_sensor_cure,
)
from windreport.inputs.tables.column_account import account_for, warn_of_encoding
from windreport.inputs.tables.headings import Field, Heading
from windreport.inputs.tables.numbers import parse_numbers
from windreport.inputs.tables.small_table import SmallTable
from windreport.inputs.tables.table_shapes import open_table
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.methods.calendar import HOURS_PER_YEAR
from windreport.model.record.series import Correction, Series

_LOGGER = "(?:logger|logged|old|original|programmed)"
_CERTIFICATE = "(?:cert|certificate|cal|calibration|calibrated|new|correct)"
_AMOUNT_COLUMNS = (
    Field("Scale", N_("Scale"), ("(?:scale )?factor|multiplier|gain|slope|facteur|faktor",)),
    Field("Offset", N_("Offset"), ("offset|decalage",), dimensions=("speed", "angle")),
    Field(
        "Shift_hours", N_("Shift in hours"), ("(?:time |clock )?shift (?:in )?(?:hours?|hr?s?)",)
    ),
    Field("Logger_slope", N_("Logger’s slope"), (f"{_LOGGER} slope|slope {_LOGGER}",)),
    Field("Logger_offset", N_("Logger’s offset"), (f"{_LOGGER} offset|offset {_LOGGER}",)),
    Field(
        "Certificate_slope",
        N_("Certificate’s slope"),
        (f"{_CERTIFICATE} slope|slope {_CERTIFICATE}",),
    ),
    Field(
        "Certificate_offset",
        N_("Certificate’s offset"),
        (f"{_CERTIFICATE} offset|offset {_CERTIFICATE}",),
    ),
)
_HEADER_CURE = "The header must be Sensor,Start,Stop,Scale,Offset,Shift_hours,Reason."
_MAX_PLAUSIBLE_SHIFT_HOURS = 24
_MAX_SHIFT_HOURS = 60 * HOURS_PER_YEAR  # a reset clock may start again from 1970
_MAX_SCALE = 1000
_MAX_OFFSET = 2000


def read_corrections(
    file: TextFile, loaded: LoadedSeries, time_format: str | None, folder: SiteFolder
) -> list[Change]:
    """A change for each row and each channel that it names, in the file's order."""
    table = _open(file, folder)
    changes: list[tuple[int, Change]] = []
    for period in read_periods(table, loaded, time_format):
        amounts = _amounts(table, period.line)
        _require_applicable(table, period, amounts, loaded.series)
        _warn_if_unused(period, amounts, loaded, file, folder)
        _warn_if_implausible(period, amounts, loaded.series, file, folder)
        for name, records in (period.channels or {period.sensor: period.in_period}).items():
            correction = Correction(name, period.start, period.stop, *amounts, period.reason)
            changes.append((period.line, Change(correction, records)))
    _warn_of_overlaps(changes, file, folder)
    _warn_if_recalibrated(changes, loaded, file, folder)
    return [change for _line, change in changes]


def _open(file: TextFile, folder: SiteFolder) -> SmallTable:
    def has_amounts(table: SmallTable) -> bool:
        return any(table.has(field.key) for field in _AMOUNT_COLUMNS)

    def concern(heading: Heading, cells: Sequence[str]) -> bool | None:
        """A column of numbers may be a correction under another name."""
        values, unreadable = parse_numbers(np.array(cells, dtype=object))
        return True if not unreadable.any() and np.nan_to_num(values).any() else None

    table = open_table(
        file,
        (*PERIOD_COLUMNS, *_AMOUNT_COLUMNS),
        lambda table: table.has("Sensor", "Start", "Stop") and has_amounts(table),
    )
    for key in ("Sensor", "Start", "Stop", *(() if has_amounts(table) else ("Scale",))):
        table.require(key, _HEADER_CURE)
    account_for(table, folder, concern)
    warn_of_encoding(table, "Reason", folder)
    return table


def _amounts(table: SmallTable, line: int) -> tuple[float, float, float]:
    """A row's scale, offset and shift in hours."""
    given: dict[str, float] = {}
    for key in (field.key for field in _AMOUNT_COLUMNS if table.has(field.key)):
        if text := str(table.cells.loc[line, table.positions[key]]):
            [given[key]], _unreadable = parse_numbers(np.array([text], dtype=object))
            if not np.isfinite(given[key]) or "%" in text:
                raise table.error(
                    f"{key} is '{text[:40]}', which is not a number.",
                    "Write a plain number, such as a Scale of 1.02 for 2 % more.",
                    line,
                )
    scale, offset = given.get("Scale", 1.0), given.get("Offset", 0.0)
    offset *= table.scale("Offset") if offset else 1
    if any(key.startswith(("Logger", "Certificate")) for key in given):
        if (scale, offset) != (1, 0):
            raise table.error(
                "This row has both a Scale or an Offset and a calibration.",
                "Keep one, or give each its own row.",
                line,
            )
        scale, offset = _from_calibration(given, table, line)
    return float(scale), float(offset), float(given.get("Shift_hours", 0))


def _from_calibration(given: dict[str, float], table: SmallTable, line: int) -> tuple[float, float]:
    for part in ("slope", "offset"):
        if (f"Logger_{part}" in given) != (f"Certificate_{part}" in given):
            raise table.error(
                f"This row has only one of Logger_{part} and Certificate_{part}.",
                "Give both.",
                line,
            )
    logger, certificate = (
        (float(given.get(f"{source}_slope", 1)), float(given.get(f"{source}_offset", 0)))
        for source in ("Logger", "Certificate")
    )
    if min(logger[0], certificate[0]) <= 0:
        raise table.error("A slope is zero or negative.", "Copy it again.", line)
    return recalibration(logger, certificate)


def _require_applicable(
    table: SmallTable, period: SensorPeriod, amounts: tuple[float, float, float], series: Series
) -> None:
    scale, offset, shift_hours = amounts
    named = [channel for channel in series.channels if channel.column in (period.channels or ())]
    quantities = {channel.quantity for channel in named}
    size = abs(scale) if quantities == {"direction"} else scale  # a vane may be wired backwards
    if not 1 / _MAX_SCALE <= size <= _MAX_SCALE:
        cause = f"No sensor can need a Scale of {scale:g}."
        cure = "Give a factor, such as 0.98 for 2 % less. An empty Scale is 1."
    elif abs(offset) > _MAX_OFFSET:
        cause = f"No sensor can need an Offset of {offset:g}."
        cure = "Give it in m/s, degrees, °C, hPa or per cent."
    elif abs(shift_hours) > _MAX_SHIFT_HOURS:
        cause, cure = f"No clock is {abs(shift_hours):g} hours out.", "Give Shift_hours in hours."
    elif len(quantities) > 1 and (scale, offset) != (1, 0):
        cause = (
            f"'{period.sensor}' names sensors of {' and '.join(sorted(quantities))}, and one Scale "
            "or Offset can't suit them all."
        )
        cure = "Give each kind of sensor its own row."
    elif 0 < len(named) < len(series.channels) and shift_s(shift_hours, series) % (
        step_s := float(np.median(series.step_s))
    ):
        cause = f"A shift of {shift_hours:g} hours puts '{period.sensor}' between the records."
        cure = f"Shift it by a multiple of {step_s / 3600:.4g} hours, or shift All."
    else:
        return
    raise table.error(cause, cure, period.line)


def _warn_if_unused(
    period: SensorPeriod,
    amounts: tuple[float, float, float],
    loaded: LoadedSeries,
    file: TextFile,
    folder: SiteFolder,
) -> None:
    place = {"line": period.line, "file": file.name, "sensor": period.sensor}
    values = {channel.column: channel.values for channel in loaded.series.channels}
    if period.channels is None:
        message = _(
            "Line {line} of {file} corrects '{sensor}', which is no column of the data, so it "
            "changed nothing.",
            **place,
        )
        folder.warn(
            "unknown-sensor", message, unknown_sensor_cure(period.sensor, loaded), serious=True
        )
        return
    if not period.channels:
        cure = "That column is not a sensor in use. Name the mean: its deviation and gust follow."
    elif all(np.isnan(values[name][rows]).all() for name, rows in period.channels.items()):
        first, last = loaded.written_clock[[0, -1]].strftime("%Y-%m-%d %H:%M")
        cure = f"The sensor has no value in that period. The record runs from {first} to {last}."
    elif amounts == (1, 0, 0):
        cure = "Give it a Scale, an Offset or Shift_hours."
    else:
        return
    message = _("The correction of '{sensor}' on line {line} of {file} changed nothing.", **place)
    folder.warn("correction-unused", message, cure)


def _warn_if_implausible(
    period: SensorPeriod,
    amounts: tuple[float, float, float],
    series: Series,
    file: TextFile,
    folder: SiteFolder,
) -> None:
    scale, offset, shift_hours = amounts
    named = [channel for channel in series.channels if channel.column in (period.channels or ())]
    if not all(is_plausible(channel.quantity, scale, offset) for channel in named):
        cure = (
            f"It multiplies by {scale:.6g} and adds {offset:.6g}. Scale is a factor, such as 1.02 "
            "for 2 % more, and Offset is in m/s, degrees, °C, hPa or per cent."
        )
    elif named and abs(shift_hours) > _MAX_PLAUSIBLE_SHIFT_HOURS:
        cure = f"It shifts by {shift_hours:g} hours. Check that these are not minutes."
    else:
        return
    message = _(
        "The correction of '{sensor}' on line {line} of {file} is implausibly large. It was "
        "applied nevertheless.",
        sensor=period.sensor,
        line=period.line,
        file=file.name,
    )
    folder.warn("correction-implausible", message, cure, serious=True)


def _rescales(correction: Correction) -> bool:
    return (correction.scale, correction.offset) != (1, 0)


def _warn_of_overlaps(
    changes: list[tuple[int, Change]], file: TextFile, folder: SiteFolder
) -> None:
    """A shift and a change of value don't overlap: each mends its own fault."""
    overlaps: dict[tuple[int, int], list[str]] = {}
    for (first_line, first), (second_line, second) in combinations(changes, 2):
        pair = first.correction, second.correction
        is_alike = all(map(_rescales, pair)) or all(entry.shift_hours for entry in pair)
        if pair[0].sensor == pair[1].sensor and is_alike and np.any(first.records & second.records):
            overlaps.setdefault((first_line, second_line), []).append(pair[0].sensor)
    for (first_line, second_line), names in list(overlaps.items())[:5]:
        folder.warn(
            "corrections-overlap",
            _(
                "Lines {first} and {second} of {file} correct the same records of {sensors}. Both "
                "were applied, in that order.",
                first=first_line,
                second=second_line,
                file=file.name,
                sensors=say.listing(names, most=3),
            ),
            "If only one should hold, make its Start the other's Stop.",
        )


def _warn_if_recalibrated(
    changes: list[tuple[int, Change]], loaded: LoadedSeries, file: TextFile, folder: SiteFolder
) -> None:
    clock = loaded.written_clock
    for earlier in loaded.series.corrections:
        covered = clock >= pd.Timestamp(earlier.start or clock.min())
        if earlier.end:
            covered &= clock < pd.Timestamp(earlier.end)
        for line, change in changes:
            is_same = change.correction.sensor == earlier.sensor and _rescales(change.correction)
            if is_same and np.any(change.records & covered):
                folder.warn(
                    "corrections-overlap",
                    _(
                        "Line {line} of {file} corrects {sensor}, which the metadata’s calibration "
                        "has corrected already. Both were applied.",
                        line=line,
                        file=file.name,
                        sensor=earlier.sensor,
                    ),
                    "If the line repeats that calibration, remove it.",
                )
