"""Writes twenty made-up years of hourly ERA5. Takes the file's name and the points on each side."""

import sys

import netCDF4
import numpy as np
from synthetic import LATITUDE, LONGITUDE

HOURS = 175_320
_BLOCK_HOURS = 8766
# The unit, the mean and the deviation.
_VARIABLES = {
    **dict.fromkeys(("u100", "v100"), ("m s**-1", 2, 5)),
    **dict.fromkeys(("u10", "v10"), ("m s**-1", 1.5, 3.5)),
    "t2m": ("K", 288, 5),
    "sp": ("Pa", 100_000, 500),
}


def write_grid(path: str, points: int) -> None:
    random, offsets = np.random.default_rng(0), 0.25 * (np.arange(points) - points // 2)
    axes = {
        "valid_time": ("seconds since 1970-01-01", 1_104_537_600 + 3600 * np.arange(HOURS)),
        "latitude": ("degrees_north", LATITUDE - offsets),
        "longitude": ("degrees_east", LONGITUDE + offsets),
    }
    with netCDF4.Dataset(path, "w") as dataset:
        for name, (units, values) in axes.items():
            dataset.createDimension(name, values.size)
            dataset.createVariable(name, values.dtype, (name,))[:] = values
            dataset[name].units = units
        for name, (units, mean, deviation) in _VARIABLES.items():
            chunks = (_BLOCK_HOURS, points, points)
            variable = dataset.createVariable(name, "f4", tuple(axes), chunksizes=chunks)
            variable.units = units
            for start in range(0, HOURS, _BLOCK_HOURS):
                block = random.normal(mean, deviation, (_BLOCK_HOURS, 1, 1))
                variable[start : start + _BLOCK_HOURS] = np.broadcast_to(block, chunks)


if __name__ == "__main__":
    write_grid(sys.argv[1], int(sys.argv[2]))
