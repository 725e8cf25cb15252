"""Speed-up and turning over hills: linear, neutral flow, solved by Fourier transform.

After Jackson and Hunt (1975) and Troen (1990). Each wave in the ground perturbs the wind as in
potential flow, and more so near the ground, down to the depth of its inner layer.
"""

import numpy as np
import scipy

from windreport.methods.arrays import Floats
from windreport.methods.terrain.grid import Grid

_PADDING_M = 5000


class Orography:
    """One transform of the ground, which serves every point, height and direction.

    Without a roughness length there is no inner layer, and the flow is potential flow.
    """

    def __init__(self, elevation: Grid, roughness_m: float | None) -> None:
        self._elevation, self._roughness_m = elevation, roughness_m
        self._pad = int(np.ceil(_PADDING_M / elevation.cell_m))
        padded_m = _faded_outward(elevation.values, self._pad)
        rows, columns = (scipy.fft.next_fast_len(size, real=True) for size in padded_m.shape)
        self._shape = rows, columns
        self._spectrum = scipy.fft.rfft2(padded_m, self._shape)
        self._k_east = 2 * np.pi * scipy.fft.rfftfreq(columns, elevation.cell_m)[None, :]
        self._k_north = 2 * np.pi * scipy.fft.fftfreq(rows, elevation.cell_m)[:, None]

    def speed_up_and_turning(
        self, points_m: Floats, height_m: float, bearings: Floats
    ) -> tuple[Floats, Floats]:
        """A row for each point, and a column for each bearing that the wind comes from (radians).

        Speed-up is 1 on flat ground. Turning is in degrees, clockwise.
        """
        xx, xy, yy = (field.sample(points_m)[:, None] for field in self._perturbation(height_m))
        east, north = -np.sin(bearings), -np.cos(bearings)
        along = 1 + xx * east**2 + 2 * xy * east * north + yy * north**2
        rightward = (xx - yy) * east * north + xy * (north**2 - east**2)
        return np.hypot(along, rightward), np.degrees(np.arctan2(rightward, along))

    def _perturbation(self, height_m: float) -> list[Grid]:
        """The tensor that turns the undisturbed wind into its change: xx, xy and yy."""
        k = np.hypot(self._k_east, self._k_north)
        k[0, 0] = 1  # the mean height, which the factors below cancel
        gain = np.exp(-k * height_m) / k
        if (z0_m := self._roughness_m) is not None:
            outer_m = 1 / k
            inner_m = np.minimum(0.3 * z0_m * (outer_m / z0_m) ** 0.67, outer_m)
            gain *= (np.log1p(outer_m / z0_m) / np.log1p(np.maximum(height_m, inner_m) / z0_m)) ** 2
        spectrum = self._spectrum * gain
        rows, columns = (slice(self._pad, self._pad + n) for n in self._elevation.values.shape)
        return [
            self._elevation.holding(scipy.fft.irfft2(spectrum * factor, self._shape)[rows, columns])
            for factor in (self._k_east**2, self._k_east * self._k_north, self._k_north**2)
        ]


def _faded_outward(elevation_m: Floats, cells: int) -> Floats:
    """Heights over the edge's mean. The edge goes on and fades, since the transform wraps round."""
    edge_m = np.r_[elevation_m[0], elevation_m[-1], elevation_m[:, 0], elevation_m[:, -1]]
    padded_m = np.pad(elevation_m - edge_m.mean(), cells, mode="edge")
    rise = (1 - np.cos(np.pi * np.arange(cells) / cells)) / 2
    by_row, by_column = (np.r_[rise, np.ones(size), rise[::-1]] for size in elevation_m.shape)
    return np.asarray(padded_m * by_row[:, None] * by_column)
