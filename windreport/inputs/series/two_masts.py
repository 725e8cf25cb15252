"""Notices the files or columns of two masts that are listed as one series."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from windreport.inputs.channels.sensors import Sensor
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.series.merged_rows import MergedRows
from windreport.inputs.series.one_file import FileRows
from windreport.language import _
from windreport.methods.farm.geodesy import spherical_offset_m

_APART_M = 200  # a logger's GPS wanders less
_FEWEST_SHARED_RECORDS = 24
_DIFFERENT_MS = 0.051  # two exports of one record may be rounded differently
_MAST_TAG = re.compile(r"(?:mast|mât|tower|met|mm|m(?=\d))[ _-]?(\d|[a-z])(?![a-z\d])")


def warn_of_two_masts(
    rows: MergedRows, time: pd.DatetimeIndex, sensors: Sequence[Sensor], folder: SiteFolder
) -> None:
    """The warning names the first pair that shows it."""
    signs = (*_far_apart(rows.files), *_concurrent(rows, time), *_tagged(sensors))
    if signs:
        folder.warn(
            "two-masts-in-one-series",
            _(
                "{first} and {second} seem to come from different masts, but are read as one, "
                "which mixes their wind.",
                first=signs[0][0],
                second=signs[0][1],
            ),
            "Keep one mast in this series, and list each other one under masts, with its own "
            "location and series.",
            serious=True,
        )


def _name(file: FileRows) -> str:
    return file.layout.table.file.name


def _far_apart(files: Sequence[FileRows]) -> Iterator[tuple[str, str]]:
    """Files whose headers give different positions. Named stations have a warning of their own."""
    places = [
        (file.place.latitude, file.place.longitude, file)
        for file in files
        if file.place.latitude is not None
        and file.place.longitude is not None
        and not file.all_stations
    ]
    for latitude, longitude, file in places[1:]:
        if np.hypot(*spherical_offset_m(*places[0][:2], latitude, longitude)) > _APART_M:
            yield _name(places[0][2]), _name(file)
            return


def _concurrent(rows: MergedRows, time: pd.DatetimeIndex) -> Iterator[tuple[str, str]]:
    """Files that give other speeds for the same times at the same height."""
    if len(rows.files) == 1 or time.is_unique:
        return
    times = dict(enumerate(rows.by_file(time.tz_localize(None).to_numpy())))
    spans = {index: (stamps.min(), stamps.max()) for index, stamps in times.items()}
    for first, second in combinations(times, 2):
        if spans[first][0] >= spans[second][1] or spans[second][0] >= spans[first][1]:
            continue
        _times, *shared = np.intersect1d(times[first], times[second], return_indices=True)
        pair = rows.files[first], rows.files[second]
        for names in _rival_speeds(*pair):
            apart_ms = np.abs(
                pair[0].values[names[0]][shared[0]] - pair[1].values[names[1]][shared[1]]
            )
            apart_ms = apart_ms[~np.isnan(apart_ms)]
            if apart_ms.size >= _FEWEST_SHARED_RECORDS and np.median(apart_ms) > _DIFFERENT_MS:
                yield _name(pair[0]), _name(pair[1])
                return


def _rival_speeds(first: FileRows, second: FileRows) -> Iterator[tuple[str, str]]:
    """Columns of one name. Or of one height, where each file has a vane and so is a whole mast."""
    whole = all(any(s.quantity == "direction" for s in file.sensors) for file in (first, second))
    speeds, others = (
        {
            s.mean.name: s.mean.height_m
            for s in file.sensors
            if s.quantity == "speed" and s.mean.name in file.values
        }
        for file in (first, second)
    )
    if common := speeds.keys() & others.keys():
        yield from ((name, name) for name in sorted(common))
    elif whole:
        yield from ((a, b) for a in speeds for b in others if speeds[a] == others[b])


def _tagged(sensors: Sequence[Sensor]) -> Iterator[tuple[str, str]]:
    """Columns such as M1_WS80 and M2_WS80."""
    by_tag = {
        match[1]: sensor.mean.name
        for sensor in sensors
        if sensor.quantity == "speed" and (match := _MAST_TAG.match(sensor.mean.name.lower()))
    }
    yield from combinations(by_tag.values(), 2)
