"""A grid as a GeoTIFF."""

import numpy as np

from windreport.methods.farm.geodesy import LocalFrame
from windreport.methods.terrain.grid import Grid

NO_DATA = -9999


def geotiff(grid: Grid, crs: str | LocalFrame, description: str, unit: str) -> bytes:
    """One band, with a pixel centred on each node. NaN is no data.

    The grid is in a site's frame, or in the projected system that a code or PROJ string names.
    """
    import rasterio

    if isinstance(crs, LocalFrame):
        crs = f"+proj=aeqd +lat_0={crs.latitude} +lon_0={crs.longitude} +datum=WGS84 +units=m"
    west_m, _, _, north_m = grid.box_m
    cell_m, (rows, columns) = grid.cell_m, grid.values.shape
    transform = rasterio.Affine(cell_m, 0, west_m - cell_m / 2, 0, -cell_m, north_m + cell_m / 2)
    with rasterio.MemoryFile() as memory:
        with memory.open(
            driver="GTiff",
            width=columns,
            height=rows,
            count=1,
            dtype="float32",
            crs=crs,
            transform=transform,
            nodata=NO_DATA,
            compress="deflate",
        ) as raster:
            raster.write(np.nan_to_num(grid.values[::-1], nan=NO_DATA).astype(np.float32), 1)
            raster.descriptions, raster.units = (description,), (unit,)
        return bytes(memory.read())
