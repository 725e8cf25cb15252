"""Unbroken spells in a record, which every test for a lasting fault is built on."""

import numpy as np

from windreport.methods.arrays import Floats, Ints, Mask


class Spells:
    """The runs of `member` among the `valid` records. Other records don't break a run."""

    def __init__(self, member: Mask, valid: Mask) -> None:
        self._size = member.size
        self._rows = np.flatnonzero(member & valid)
        rank = np.cumsum(valid)[self._rows]
        self._starts = np.flatnonzero(np.diff(rank, prepend=-1) != 1)
        self.records: Ints = np.diff(self._starts, append=self._rows.size)

    @property
    def first(self) -> Ints:
        return self._rows[self._starts]

    @property
    def last(self) -> Ints:
        return self._rows[self._starts + self.records - 1]

    def total(self, values: Floats | Mask) -> Floats:
        """The sum over each spell."""
        return np.asarray(np.add.reduceat(values[self._rows].astype(float), self._starts))

    def share(self, condition: Mask) -> Floats:
        return self.total(condition) / self.records

    def mean(self, values: Floats) -> Floats:
        """The mean over each spell, of the values that are known."""
        known = np.isfinite(values)
        counts = self.total(known)
        return self.total(np.where(known, values, 0)) / np.where(counts, counts, np.nan)

    def lasting(self, hours: Floats, min_hours: float) -> Mask:
        """For each spell, whether `hours` add up to this within it."""
        return self.total(hours) >= min_hours - 1e-6

    def mask(self, chosen: Mask) -> Mask:
        """The records of the chosen spells."""
        mask = np.zeros(self._size, dtype=bool)
        mask[self._rows] = np.repeat(chosen, self.records)
        return mask

    def extent(self, chosen: Mask) -> Mask:
        """Every record from the first to the last of each chosen spell."""
        edges = np.zeros(self._size + 1, dtype=np.int64)
        edges[self.first[chosen]] += 1
        edges[self.last[chosen] + 1] -= 1
        return np.cumsum(edges[:-1]) > 0


def mostly(condition: Mask, valid: Mask, window: int) -> Mask:
    """True where `condition` holds in over half of the `window` valid records around each."""
    running = np.r_[0, np.cumsum(condition[valid])]
    index = np.arange(running.size - 1)
    start, stop = (
        np.maximum(index - window // 2, 0),
        np.minimum(index + window // 2 + 1, index.size),
    )
    smoothed = np.zeros(condition.size, dtype=bool)
    smoothed[valid] = 2 * (running[stop] - running[start]) > stop - start
    return smoothed
