"""What the metadata says of a merged series: its calibrations, and the booms that moved."""

from dataclasses import replace

import numpy as np

from windreport.inputs.channels.regrouping import configuration_key
from windreport.inputs.detect.formats.iea43 import Metadata
from windreport.inputs.detect.formats.iea43_points import EARLIEST, LATEST, Configuration
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.series.correcting import Change, correct_values, is_plausible, recalibration
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats
from windreport.model.record.series import STANDARD_UNITS, Correction, Series

_MAX_VANE_ERROR_DEG = 1


def with_moved_booms(series: Series, merged: dict[str, Floats], metadata: Metadata) -> Series:
    """Give each record its own boom, for the channels whose boom has no one bearing."""
    booms_deg = np.array([*(c.boom_deg for c in metadata.configurations), None], dtype=float)
    channels = []
    for channel in series.channels:
        numbers = merged.get(configuration_key(channel.column), np.zeros(0))
        moved_deg = booms_deg[np.nan_to_num(numbers, nan=-1).astype(int)]
        has_moved = channel.boom_deg is None and not np.isnan(moved_deg).all()
        channels.append(replace(channel, moved_boom_deg=moved_deg) if has_moved else channel)
    return replace(series, channels=tuple(channels))


def calibrate(
    series: Series, merged: dict[str, Floats], metadata: Metadata, folder: SiteFolder
) -> Series:
    """Replace a logger's slope and offset by the certificate's, where they differ."""
    changes: list[Change] = []
    for channel in series.channels:
        numbers = merged.get(configuration_key(channel.column), np.zeros(0))
        used = np.unique(numbers[~np.isnan(numbers)]).astype(int)
        for number in sorted(used, key=lambda number: metadata.configurations[number].start):
            configuration = metadata.configurations[number]
            if channel.quantity == "direction":
                _warn_of_dead_band(channel.column, configuration, metadata, folder)
            elif correction := _correction(channel.column, configuration, metadata, folder):
                _add(changes, Change(correction, numbers == number))
    return correct_values(series, changes)


def _add(changes: list[Change], change: Change) -> None:
    """Join a change to the one before, if it only continues it."""
    if changes:
        last, new = changes[-1].correction, change.correction
        if replace(last, start=last.end, end=new.end) == new:
            change = Change(replace(last, end=new.end), changes.pop().records | change.records)
    changes.append(change)


def _correction(
    name: str, configuration: Configuration, metadata: Metadata, folder: SiteFolder
) -> Correction | None:
    (logger_slope, logger_offset), (slope, offset) = configuration.logger, configuration.certificate
    if logger_slope is None or slope is None:
        return None
    if logger_offset is None or offset is None:  # nothing says that the two differ
        logger_offset = offset = logger_offset or offset or 0.0
    if (logger_slope, logger_offset) == (slope, offset):
        return None
    scale, added = recalibration((logger_slope, logger_offset), (slope, offset))
    reason = _(
        "The certificate has a slope of {slope} and an offset of {offset}, and the logger had "
        "{logger_slope} and {logger_offset}.",
        slope=say.plain(slope),
        offset=say.plain(offset),
        logger_slope=say.plain(logger_slope),
        logger_offset=say.plain(logger_offset),
    )
    quantity = configuration.quantity
    if configuration.unit in (None, STANDARD_UNITS[quantity]) and is_plausible(
        quantity, scale, added
    ):
        start, end = configuration.start, configuration.end
        return Correction(
            name,
            start if start > EARLIEST else None,
            end if end < LATEST else None,
            scale,
            added,
            0,
            reason,
        )
    message = _(
        "The calibration of {sensor} in {file} was not applied, since it cannot be compared with "
        "the logger’s.",
        sensor=name,
        file=metadata.file.name,
    )
    folder.warn(
        "calibration-unapplied",
        f"{message} {reason}",
        "They are too far apart, or may be in different units. If the logger was wrong, add a "
        "row to quality.corrections.",
        serious=quantity == "speed" and logger_slope != 1,  # 1 passes on a finished speed
    )
    return None


def _warn_of_dead_band(
    name: str, configuration: Configuration, metadata: Metadata, folder: SiteFolder
) -> None:
    """A vane reads zero at its dead band, so the logger's offset should be that bearing."""
    dead_band_deg, offset_deg = configuration.dead_band_deg, configuration.logger[1]
    if dead_band_deg is None or offset_deg is None:
        return
    error_deg = (dead_band_deg - offset_deg + 180) % 360 - 180
    if abs(error_deg) > _MAX_VANE_ERROR_DEG:
        start, stop = (
            f"{date:%Y-%m-%d %H:%M}" if EARLIEST < date < LATEST else ""
            for date in (configuration.start, configuration.end)
        )
        folder.warn(
            "vane-offset-differs",
            _(
                "{file} puts the dead band of {sensor} at {dead_band}, but the logger’s offset "
                "is {offset}. Its directions were left as logged.",
                file=metadata.file.name,
                sensor=name,
                dead_band=say.degrees(dead_band_deg),
                offset=say.degrees(offset_deg),
            ),
            "Unless the difference is the magnetic declination, add this row to "
            f"quality.corrections: {name},{start},{stop},,{error_deg:g},,Dead band",
        )
