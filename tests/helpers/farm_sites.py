"""Small farms, placed by metres east and north of a point on a UTM zone's central meridian."""

import numpy as np
import pandas as pd
from support import RAMP, SPEED, VANE, merged, windy_year

EAST_M, NORTH_M = 500_000, 3_375_000
LOCATION = {"latitude": 30.5075, "longitude": -9.0}
GRID_SCALE = 0.9996  # of UTM, on that meridian
# The ramp, with a thrust that makes Jensen's deficit a half at the rotor.
CURVE = "speed_ms,power_kw,thrust_coefficient\n3,0,0.75\n13,1000,0.75\n25,1000,0.75\n"
TURBINE = {**RAMP, "rotor_diameter_m": 90, "hub_height_m": 100}
OCTAVES_DBA = [85, 92, 96, 98, 99, 96, 90, 80]


def points(*rows, columns=""):
    """Each row is east and north, and then any further cells."""
    lines = [
        ",".join(map(str, ("", EAST_M + east_m, NORTH_M + north_m, *rest)))
        for east_m, north_m, *rest in rows
    ]
    return "\n".join([f"name,x_m,y_m{columns and ','}{columns}", *lines, ""])


def farm_site(layout=None, receptors=None, data=None, files=None, **settings):
    """The arguments of `write_site`. The wind is measured at the hub."""
    data = windy_year(rows=240) if data is None else data
    base = {
        "channels": [{**SPEED, "height_m": 100}, *([VANE] if "wd" in data else [])],
        "location": LOCATION,
        "turbines": [TURBINE],
        "farm": {"crs": "EPSG:32629", "layout": "layout.csv"},
        "files": {"curve.csv": CURVE, "layout.csv": layout or points((0, 0))},
    }
    if receptors:
        base["planning"] = {"receptors": "receptors.csv"}
        base["files"]["receptors.csv"] = receptors
    return merged(base, {"files": files or {}, **settings}) | {"data": data}


def pvlib_minutes(latitude, longitude, point_m, hubs_m, radius_m):
    """Which minutes of 2025 are shaded, by testing every tenth against every hub."""
    from pvlib.solarposition import get_solarposition

    times = pd.date_range("2025", "2026", freq="10min", tz="UTC", inclusive="left")
    sun = get_solarposition(times, latitude, longitude)
    azimuth, elevation = np.radians(sun[["azimuth", "elevation"]].to_numpy().T)
    towards = np.c_[np.sin(azimuth), np.cos(azimuth), np.tan(elevation)] * np.c_[np.cos(elevation)]
    offsets_m = np.asarray(hubs_m) - point_m
    distance_m = np.linalg.norm(offsets_m, axis=1)
    angle = np.arccos(np.clip(towards @ offsets_m.T / distance_m, -1, 1))
    shaded = (angle < np.arctan(radius_m / distance_m)).any(axis=1) & (sun.elevation >= 3)
    return 10 * np.flatnonzero(shaded)
