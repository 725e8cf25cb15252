"""Small farms on generated ground, with further masts. Positions are metres from `location`."""

import numpy as np
from farm_sites import EAST_M, GRID_SCALE, NORTH_M, farm_site, points
from support import SPEED, VANE, write_site
from terrain_maps import to_frame, write_raster

from windreport.methods.farm.geodesy import LocalFrame

CRS = "EPSG:32629"
_ROUGHLY = LocalFrame(30.5075, -9.0)
_origin = _ROUGHLY.to_degrees(to_frame(CRS, EAST_M, NORTH_M, _ROUGHLY))
FRAME = LocalFrame(float(_origin[0][0]), float(_origin[1][0]))
CHANNELS = [{**SPEED, "height_m": 100}, VANE]


def location(east_m=0, north_m=0):
    latitude, longitude = FRAME.to_degrees(np.array([[east_m, north_m]]) / GRID_SCALE)
    return {"latitude": float(latitude[0]), "longitude": float(longitude[0])}


def hill(height_m=100, at_east_m=1500, width_m=600):
    """Round, on a plain 200 m above the sea."""
    return lambda east, north: (
        200 + height_m * np.exp(-((east - at_east_m) ** 2 + north**2) / (2 * width_m**2))
    )


def mast(name, east_m, **keys):
    series = {"files": [f"{name}.csv"], "channels": CHANNELS}
    quality = {"automatic": False}
    return {"name": name, "location": location(east_m), "series": series, "quality": quality} | keys


def hilly_site(folder, ground=None, layout=((0, 0), (1500, 0)), **settings):
    """With no `ground` it has no terrain. The air density follows the elevation."""
    settings = {"location": location(), "analysis": {"air_density_kg_m3": None}, **settings}
    settings["location"] = {"elevation_m": None, **settings["location"]}
    if ground:
        settings = {"terrain": {"elevation": "dem.tif", "roughness": 0.03}, **settings}
    text = layout if isinstance(layout, str) else points(*layout)
    write_site(folder, **farm_site(text, **settings))
    if ground:
        write_raster(folder / "dem.tif", ground, crs=CRS, cell=50, cells=(190, 130), frame=FRAME)
    return folder
