"""A resource grid in WAsP's .wrg format, whose columns have fixed widths."""

import numpy as np
import scipy

from windreport.methods.arrays import Floats
from windreport.methods.terrain.grid import Grid


def wrg(
    elevation: Grid,
    height_m: float,
    frequency: Floats,
    c_ms: Floats,
    k: Floats,
    air_density_kg_m3: Floats | float,
) -> bytes:
    """The arrays have a row for each of `elevation.nodes_m()`, and a column for each sector.

    The format names no coordinate system, so the grid should be in one that the reader knows.
    """
    frequency = frequency / frequency.sum(axis=1, keepdims=True)
    c_ms, k = np.where(np.isnan(c_ms), 0, c_ms), np.where(np.isnan(k), 2, k)  # an empty sector
    mean_ms, mean_cube = (
        (frequency * c_ms**n * scipy.special.gamma(1 + n / k)).sum(axis=1) for n in (1, 3)
    )
    all_c_ms, all_k = _weibull_with(mean_ms, mean_cube)
    points = np.column_stack(
        [
            elevation.nodes_m(),
            elevation.values.ravel(),
            all_c_ms,
            all_k,
            air_density_kg_m3 * mean_cube / 2,
        ]
    )
    sectors = np.stack([_per_mille(frequency), np.rint(10 * c_ms), np.rint(100 * k)], axis=-1)
    count = frequency.shape[1]
    rows, columns = elevation.values.shape
    lines = [
        f"{columns} {rows} {elevation.west_m:.1f} {elevation.south_m:.1f} {elevation.cell_m:g}"
    ]
    by_sector = sectors.reshape(len(points), -1).astype(int).tolist()
    for (x, y, z, c, shape, power), numbers in zip(points.tolist(), by_sector, strict=True):
        lines.append(
            f"GridPoint {_field(x, 10, 1)}{_field(y, 10, 1)}{_field(z, 8, 1)}"
            f"{_field(height_m, 5, 1)}{_field(c, 5, 2)}{shape:6.3f}{power:15.4f}{count:3d}"
            + ("{:4d}{:4d}{:5d}" * count).format(*numbers)
        )
    return "".join(f"{line}\r\n" for line in lines).encode("ascii")


def _field(value: float, width: int, places: int) -> str:
    """Gives up a decimal to keep a space in front, since some readers split on spaces."""
    text = f"{value:.{places}f}"
    return (text if len(text) < width else f"{value:.{places - 1}f}").rjust(width)


def _per_mille(frequency: Floats) -> Floats:
    """Rounded so that each row adds up to a thousand."""
    return np.asarray(np.diff(np.rint(1000 * frequency.cumsum(axis=1)), prepend=0))


def _weibull_with(mean_ms: Floats, mean_cube: Floats) -> tuple[Floats, Floats]:
    """The c and k that have this mean and this power density."""
    shapes = np.geomspace(20, 0.5, 1000)
    pattern_factors = scipy.special.gamma(1 + 3 / shapes) / scipy.special.gamma(1 + 1 / shapes) ** 3
    k = np.interp(mean_cube / np.maximum(mean_ms, 1e-9) ** 3, pattern_factors, shapes)
    return mean_ms / scipy.special.gamma(1 + 1 / k), k
