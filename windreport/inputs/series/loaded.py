"""A series, with its names and stamps as its files show them."""

from dataclasses import dataclass

import pandas as pd

from windreport.inputs.channels.sensors import Sensor
from windreport.inputs.detect.file_layout import FileLayout, StatedLocation
from windreport.methods.arrays import Mask
from windreport.model.record.series import Series


@dataclass(frozen=True, eq=False)
class OtherName:
    """A column that holds some of a channel's records, under a name that is not the channel's."""

    column: str
    channel: str
    records: Mask


@dataclass(frozen=True, eq=False)
class LoadedSeries:
    """What exclusions and corrections are matched against."""

    series: Series
    written_clock: pd.DatetimeIndex
    written_time: pd.DatetimeIndex
    file_columns: frozenset[str]
    place: StatedLocation  # where the files say that they are from
    other_points: tuple["LoadedSeries", ...] = ()  # of a reference's grid, around the site
    other_names: tuple[OtherName, ...] = ()


@dataclass(frozen=True, eq=False)
class Reading:
    """A loaded series and how it was read, for `inspect` and `new`."""

    loaded: LoadedSeries
    sensors: tuple[Sensor, ...]  # one for each channel
    layout: FileLayout  # of the first file
    marks: str
    can_be_listed: bool  # whether `channels` would accept these sensors, and read them alike
