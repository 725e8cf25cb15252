"""Array types, and the array routines that several methods share."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]


def equal_runs(values: Floats) -> tuple[Ints, Ints]:
    """The first index and the length of each run of equal values. NaN equals nothing."""
    starts = np.flatnonzero(np.r_[True, values[1:] != values[:-1]][: values.size])
    return starts, np.diff(np.r_[starts, values.size])


def first_valid(series: list[Floats]) -> Floats:
    """Each record's value from the first series that has one."""
    merged = series[0]
    for fallback in series[1:]:
        merged = np.where(np.isnan(merged), fallback, merged)
    return merged
