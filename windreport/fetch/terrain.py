"""Copernicus GLO-30 elevation and ESA WorldCover land cover, cropped around a site."""

import contextlib
import shutil
from pathlib import Path

import numpy as np

from windreport.fetch.client import Client, FetchError, Service
from windreport.fetch.request import Progress, Request
from windreport.fetch.store import Store
from windreport.fetch.tiles import Box, Raster, TileSet, fetch_piece, join
from windreport.inputs.files.sources import SourceRecord
from windreport.model.settings import Location

_WATER = 80
_CLASSES = (0, 10, 20, 30, 40, 50, 60, 70, _WATER, 90, 95, 100)
_MAX_LATITUDE = 83  # where WorldCover ends
_MAX_UNMAPPED_PCT = 1  # islets that one map has and the other lacks
# How far beyond the turbines the flow model feels each.
_MARGINS_KM = {"elevation": 5, "roughness": 20}


def _elevation_path(south: str, west: str) -> str:
    tile = f"Copernicus_DSM_COG_10_{south}_00_{west}_00_DEM"
    return f"/{tile}/{tile}.tif"


_TILE_SETS = {
    "elevation": TileSet(
        label="elevation",
        service=Service(
            "Copernicus DEM", "https://copernicus-dem-30m.s3.amazonaws.com", "WINDREPORT_DEM_URL"
        ),
        record=SourceRecord(
            name="Copernicus DEM",
            address="https://registry.opendata.aws/copernicus-dem",
            licence="Copernicus WorldDEM-30 licence",
        ),
        version="GLO-30",
        credit=(
            "Produced using Copernicus WorldDEM-30 © DLR e.V. 2010-2014 and © Airbus Defence and "
            "Space GmbH 2014-2018 provided under COPERNICUS by the European Union and ESA; all "
            "rights reserved. The organisations in charge of the Copernicus programme by law or "
            "by delegation do not incur any liability for any use of the Copernicus WorldDEM-30."
        ),
        tile_deg=1,
        path=_elevation_path,
        no_data=np.nan,
        dtype="float32",
        is_possible=lambda heights_m: ~(np.abs(heights_m - 4200.0) > 4800),  # -600 to 9,000 m
    ),
    "roughness": TileSet(
        label="landcover",
        service=Service(
            "ESA WorldCover",
            "https://esa-worldcover.s3.eu-central-1.amazonaws.com",
            "WINDREPORT_LANDCOVER_URL",
        ),
        record=SourceRecord(
            name="ESA WorldCover", address="https://esa-worldcover.org", licence="CC BY 4.0"
        ),
        version="2021 v200",
        credit=(
            "© ESA WorldCover project 2021 / Contains modified Copernicus Sentinel data (2021) "
            "processed by ESA WorldCover consortium"
        ),
        tile_deg=3,
        path=lambda south, west: (
            f"/v200/2021/map/ESA_WorldCover_10m_2021_v200_{south}{west}_Map.tif"
        ),
        no_data=0,
        dtype="uint8",
        is_possible=lambda classes: np.isin(classes, _CLASSES, kind="sort"),
    ),
}


def fetch_terrain(
    site_dir: Path, location: Location, request: Request, progress: Progress
) -> dict[str, str]:
    """The name of each map from the site's folder, by its key in `terrain`. Empty at open sea."""
    if abs(location.latitude) > _MAX_LATITUDE:
        raise FetchError(f"The maps end at {_MAX_LATITUDE}° of latitude. Leave out --terrain.")
    stores, names, boxes = {}, {}, {}
    for key, tiles in _TILE_SETS.items():
        reach_km = request.radius_km + _MARGINS_KM[key]
        stores[key] = Store(site_dir, tiles.label, location, tiles.record)
        names[key] = f"{tiles.label}-{reach_km:g}km.tif"
        boxes[key] = Box.around(location.latitude, location.longitude, reach_km)
    if all(store.has(names[key]) for key, store in stores.items()):
        progress.tell("The terrain is already here.")
    else:
        pieces_dirs = {key: store.path / f".{names[key]}.pieces" for key, store in stores.items()}
        maps = {
            key: _download(tiles, boxes[key], pieces_dirs[key], request, progress)
            for key, tiles in _TILE_SETS.items()
        }
        elevation, cover = maps["elevation"], maps["roughness"]
        if not _has_land(elevation, cover, boxes["elevation"]):
            return {}
        assert elevation
        assert cover
        _fill_sea(elevation, cover)
        for key, raster in (("elevation", elevation), ("roughness", cover)):
            tiles = _TILE_SETS[key]
            stores[key].keep(
                names[key], raster.as_geotiff(tiles.no_data), tiles.version, tiles.credit
            )
        for folder in pieces_dirs.values():
            shutil.rmtree(folder, ignore_errors=True)
    return {key: f"{store.name}/{names[key]}" for key, store in stores.items()}


def _download(
    tiles: TileSet, box: Box, folder: Path, request: Request, progress: Progress
) -> Raster | None:
    corners, pieces = tiles.corners(box), []
    with contextlib.closing(Client(tiles.service, request.timeout_s, progress.tell)) as client:
        progress.tell(f"Asking {tiles.service.name} ({client.host}) for the tiles around the site.")
        progress.start(tiles.service.name, len(corners))
        for corner in corners:
            if piece := fetch_piece(client, tiles, corner, box, folder):
                pieces.append(piece)
            progress.advance()
    return join(pieces, tiles, box) if pieces else None


def _has_land(elevation: Raster | None, cover: Raster | None, box: Box) -> bool:
    """Open sea has no tiles, but neither has some land. So each map is checked by the other."""
    if not elevation and not cover:
        return False
    if elevation:
        heights_m, classes = elevation.values, np.zeros(elevation.values.shape, "uint8")
        if cover:
            cover.paste_on(Raster(classes, elevation.transform))
    else:
        assert cover
        latitudes, longitudes = cover.centres()
        rows = (box.south <= latitudes) & (latitudes <= box.north)
        classes = cover.values[rows][:, (box.west <= longitudes) & (longitudes <= box.east)]
        heights_m = np.full(classes.shape, np.nan, "float32")
    is_land = (classes != 0) & (classes != _WATER)
    unmapped = {
        "elevation": is_land & np.isnan(heights_m),
        "roughness": (classes == 0) & (heights_m > 1),
    }
    for key, pixels in unmapped.items():
        if 100 * pixels.mean() > _MAX_UNMAPPED_PCT:
            service = _TILE_SETS[key].service
            raise FetchError(
                f"{service.name} has no data for land that makes {100 * pixels.mean():.0f} % of "
                f"the area. Give a map of your own in terrain.{key}, and check "
                f"{service.address_variable} if it is set."
            )
    return bool(elevation and cover)


def _fill_sea(elevation: Raster, cover: Raster) -> None:
    elevation.values[np.isnan(elevation.values)] = 0
    cover.values[cover.values == 0] = _WATER
