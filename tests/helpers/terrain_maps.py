"""Small maps for tests, and reading them as a site would."""

import json

import numpy as np
from pydantic import BaseModel

from windreport.inputs.config.yaml_file import YamlFile
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.terrain.config import TerrainConfig
from windreport.inputs.terrain.read import read_terrain
from windreport.methods.farm.geodesy import LocalFrame
from windreport.methods.terrain.grid import Grid

FRAME = LocalFrame(52.0, 11.5)  # where UTM's north is two degrees from true north
UTM = "EPSG:32632"
ORIGIN = np.zeros((1, 2))


class _Site(BaseModel):
    terrain: TerrainConfig


def surface(height_m, half_m=5000, cell_m=25):
    """The grid of a function of east and north."""
    grid = Grid.filled((-half_m, -half_m, half_m, half_m), cell_m)
    return grid.holding(np.zeros(grid.values.size) + height_m(*grid.nodes_m().T))


def to_frame(crs, x, y, frame=FRAME):
    from pyproj import Transformer

    longitude, latitude = Transformer.from_crs(crs, 4326, always_xy=True).transform(x, y)
    return frame.to_metres(np.ravel(latitude), np.ravel(longitude))


def from_frame(crs, points_m, frame=FRAME):
    from pyproj import Transformer

    latitude, longitude = frame.to_degrees(np.array(points_m, float))
    to_crs = Transformer.from_crs(4326, crs, always_xy=True)
    return np.column_stack(to_crs.transform(longitude.tolist(), latitude.tolist()))


def write_raster(
    path, value, *, crs=UTM, cell=40, cells=(200, 200), shift=(0, 0), frame=FRAME, **profile
):
    """A function of east and north, in a raster about the frame's origin, shifted by pixels."""
    import rasterio

    (columns, rows), (across, down) = cells, np.broadcast_to(cell, 2)
    x, y = from_frame(crs, ORIGIN, frame)[0]
    west, north = x + (shift[0] - columns / 2) * across, y + (shift[1] + rows / 2) * down
    centres = np.meshgrid(
        west + across * (np.arange(columns) + 0.5), north - down * (np.arange(rows) + 0.5)
    )
    values = np.zeros(rows * columns) + value(*to_frame(crs, *centres, frame).T)
    profile = {"driver": "GTiff", "dtype": "float32", "count": 1, "crs": crs, **profile}
    if not profile.pop("named", True):
        profile["crs"] = None
    transform = rasterio.Affine(across, 0, west, 0, -down, north)
    with rasterio.open(
        path, "w", width=columns, height=rows, transform=transform, **profile
    ) as out:
        out.write(values.reshape(rows, columns).astype(profile["dtype"]), 1)
    return path


def read_maps(path, points_m=ORIGIN, frame=FRAME, folder=None, **block):
    """The maps of a `terrain` block, and the folder that holds its warnings."""
    (path / "site.yaml").write_text(json.dumps({"terrain": {"roughness": 0.03, **block}}))
    folder = folder or SiteFolder(path)
    yaml = YamlFile(folder.read(path / "site.yaml", "settings"))
    names = [f"T{number + 1}" for number in range(len(points_m))]
    config = yaml.validate(_Site).terrain
    return read_terrain(config, folder, yaml, frame, names, np.array(points_m, float)), folder


def warned(folder):
    return {warning.code: warning for warning in folder.warnings}
