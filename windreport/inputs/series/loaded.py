"""A series, with its names and stamps as its files show them."""

from dataclasses import dataclass

import pandas as pd

from windreport.inputs.detect.file_layout import StatedLocation
from windreport.methods.arrays import Mask
from windreport.model.series import Series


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
    other_names: tuple[OtherName, ...] = ()
