"""Small NetCDF and GRIB files, in the layouts of the models' archives."""

import warnings

import numpy as np
import pandas as pd

with warnings.catch_warnings():
    warnings.simplefilter("ignore")  # of the numpy that it was compiled against
    import netCDF4

LATITUDES, LONGITUDES = [31.5, 31.25, 31.0, 30.75], [-9.25, -9.0, -8.75]
WIND = {"units": "m s**-1"}


def write_netcdf(path, variables, model="NETCDF4", **attributes):
    """Each variable is its dimensions, its values as stored, and its attributes."""
    with netCDF4.Dataset(path, "w", format=model) as dataset:
        dataset.setncatts(attributes)
        for name, (dimensions, values, described) in variables.items():
            values, described = np.asarray(values), dict(described)
            for dimension, size in zip(dimensions.split(), values.shape, strict=True):
                if dimension not in dataset.dimensions:
                    dataset.createDimension(dimension, size)
            fill = described.pop("_FillValue", None)
            variable = dataset.createVariable(
                name, values.dtype, dimensions.split(), fill_value=fill
            )
            variable.set_auto_maskandscale(False)
            variable[...] = values
            variable.setncatts(described)
    return path


def point_speeds(hours=48):
    """By time, latitude and longitude: a mean of 5 + row + column / 10, so each point is told."""
    swing = np.resize([-1.0, 1.0], hours)[:, None, None]
    return 5 + swing + np.arange(4)[:, None] + np.arange(3) / 10


def era5(speeds, start="2021-01-01", step="h", longitudes=LONGITUDES):
    """The new layout, with the wind from 216.87°: the angle of a 3-4-5 triangle."""
    time = pd.date_range(start, periods=len(speeds), freq=step).as_unit("s").asi8
    grid = "valid_time latitude longitude"
    return {
        "valid_time": ("valid_time", time, {"units": "seconds since 1970-01-01"}),
        "latitude": ("latitude", LATITUDES, {"units": "degrees_north"}),
        "longitude": ("longitude", longitudes, {"units": "degrees_east"}),
        "u100": (grid, (0.6 * speeds).astype("f4"), WIND),
        "v100": (grid, (0.8 * speeds).astype("f4"), WIND),
    }


def grib(speeds, edition):
    """The same grid and wind, as ERA5's messages."""
    import eccodes

    messages = []
    for hour, field in enumerate(speeds):
        for parameter, share in ((228246, 0.6), (228247, 0.8)):
            message = eccodes.codes_grib_new_from_samples(f"regular_ll_sfc_grib{edition}")
            keys = {"paramId": parameter, "dataDate": 20210101, "dataTime": 100 * hour}
            keys |= {"Nj": 4, "Ni": 3, "bitsPerValue": 24}
            keys |= {f"{axis}DirectionIncrementInDegrees": 0.25 for axis in "ij"}
            for end, index in (("First", 0), ("Last", -1)):
                keys[f"latitudeOf{end}GridPointInDegrees"] = LATITUDES[index]
                keys[f"longitudeOf{end}GridPointInDegrees"] = LONGITUDES[index] % 360
            for key, value in keys.items():
                eccodes.codes_set(message, key, value)
            eccodes.codes_set_values(message, share * field.ravel())
            messages.append(eccodes.codes_get_message(message))
            eccodes.codes_release(message)
    return b"".join(messages)
