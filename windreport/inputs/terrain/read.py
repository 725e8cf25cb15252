"""Reads the maps that the `terrain` block names, as grids in the site's frame."""

from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module

import numpy as np

from windreport.inputs.config.yaml_file import YamlFile
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.terrain.config import TerrainConfig
from windreport.inputs.terrain.coverage import Coverage, warn_of_elevation, warn_of_roughness
from windreport.inputs.terrain.land_cover import roughness_lengths_m
from windreport.inputs.terrain.map_files import MapSource, find_prj
from windreport.inputs.terrain.mosaic import join, read_layers
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.methods.arrays import Floats
from windreport.methods.farm.geodesy import LocalFrame
from windreport.methods.terrain.grid import Box, Grid, box_around, longest_side_m
from windreport.methods.terrain.gridding import bridged, continued
from windreport.methods.terrain.roughness_change import FETCH_M, WATER_ROUGHNESS_M
from windreport.model.terrain.maps import ElevationMap, RoughnessMap, TerrainMaps

REACH_M = 10_000  # of the elevation map, beyond the points
MAX_SPREAD_M = 100_000  # of the points

_FINEST_CELL_M, _USUAL_CELL_M = 10, 30
_USUAL_CELLS, _MOST_CELLS = 1000, 2000  # along a side
_LINE_CELLS = 600  # of a roughness map made from lines


def read_terrain(
    config: TerrainConfig,
    folder: SiteFolder,
    yaml: YamlFile,
    frame: LocalFrame,
    names: Sequence[str],
    points_m: Floats,
) -> TerrainMaps:
    """The maps around the named masts and turbines, which are rows of east and north."""
    require_libraries(yaml)
    points_m = np.array(points_m[:, :2], float)
    if not (spread_m := longest_side_m(box_around(points_m, 0))) <= MAX_SPREAD_M:
        raise yaml.error_at("terrain")(
            f"The masts and turbines are spread over {spread_m / 1000:,.0f} km.",
            f"Check their coordinates, or make sites under {MAX_SPREAD_M // 1000} km wide.",
        )

    def source(key: str, patterns: Sequence[str], role: str) -> MapSource:
        error_at = yaml.error_at("terrain", key)
        matches = [path for pattern in patterns for path in folder.find(pattern, error_at)]
        paths = tuple(dict.fromkeys(matches))
        prj = {path: beside for path in paths if (beside := find_prj(path, folder, error_at))}
        # A pattern such as dem/* also matches the .prj files.
        paths = tuple(path for path in paths if path not in prj.values()) or paths
        crs_error_at = yaml.error_at("terrain", "crs")
        return MapSource(paths, prj, role, folder, frame, config.crs, error_at, crs_error_at)

    settings = config.crs, frame, tuple(names), points_m.tolist()
    heights = source("elevation", config.elevation, N_("elevation map"))
    elevation = folder.derive(
        lambda: _elevation(heights, names, points_m),
        [*heights.paths, *heights.prj_paths.values()],
        "elevation",
        *settings,
    )
    if isinstance(config.roughness, float):
        box_m, length_m = elevation.grid.box_m, max(config.roughness, WATER_ROUGHNESS_M)
        if "roughness" not in config.model_fields_set:
            folder.warn(
                "roughness-assumed",
                _(
                    "No roughness is given, so the flow model assumes open farmland with a "
                    "roughness length of {length} m everywhere. Woods, towns and coasts are not "
                    "accounted for.",
                    length=say.plain(length_m),
                ),
                "Give terrain.roughness: a map of land cover, or one length in metres.",
            )
        uniform = Grid.filled(box_m, longest_side_m(box_m), length_m)
        return TerrainMaps(frame, elevation, RoughnessMap(uniform, "uniform"))
    cover = source("roughness", config.roughness, N_("roughness map"))
    classes_m = config.roughness_classes or {}
    roughness = folder.derive(
        lambda: _roughness(cover, classes_m, names, points_m),
        [*cover.paths, *cover.prj_paths.values()],
        "roughness",
        classes_m,
        *settings,
    )
    return TerrainMaps(frame, elevation, roughness)


def require_libraries(yaml: YamlFile) -> None:
    for library in ("pyproj", "rasterio"):
        try:
            import_module(library)
        except ImportError:
            raise yaml.error_at("terrain")(
                f"Maps need rasterio and pyproj, and {library} could not be loaded.",
                "Install them with: pip install 'windreport[terrain]'",
            ) from None


def _cell_m(box_m: Box, resolution_m: float) -> float:
    """As fine as the map, within bounds. Only a vast site gets coarser cells than RIX needs."""
    side_m = longest_side_m(box_m)
    usual_m = np.clip(max(resolution_m, side_m / _USUAL_CELLS), _FINEST_CELL_M, _USUAL_CELL_M)
    return float(np.ceil(max(usual_m, side_m / _MOST_CELLS) - 0.01))


def _elevation(source: MapSource, names: Sequence[str], points_m: Floats) -> ElevationMap:
    box_m = box_around(points_m, REACH_M)
    layers = read_layers(source, box_m, _cell_m(box_m, 0), heights=True)
    finest_m = min((tile.resolution_m for tile in layers.tiles if tile.values.size), default=0)
    mosaic = join(layers, Grid.filled(box_m, _cell_m(box_m, finest_m)), source, heights=True)
    coverage = Coverage(mosaic, layers, names, points_m)
    coverage.require_points(source)
    margin_m = coverage.margin_m
    warn_of_elevation(coverage, margin_m, source.folder)

    rows, columns = (np.flatnonzero(mosaic.mapped.any(axis=axis)) for axis in (1, 0))
    window = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    grid = Grid(
        np.round(bridged(mosaic.grid.values[window]), 3),  # so that level ground is exactly level
        float(mosaic.grid.east_axis_m[columns[0]]),
        float(mosaic.grid.north_axis_m[rows[0]]),
        mosaic.grid.cell_m,
    )
    mapped = mosaic.mapped[window].copy()
    return ElevationMap(grid, mapped, layers.names, coverage.resolution_m or None, margin_m)


def _roughness(
    source: MapSource, classes_m: dict[int, float], names: Sequence[str], points_m: Floats
) -> RoughnessMap:
    box_m = box_around(points_m, FETCH_M)
    cell_m = longest_side_m(box_m) / _USUAL_CELLS
    layers = read_layers(source, box_m, cell_m, heights=False)
    if layers.line_maps:
        cell_m = longest_side_m(box_m) / _LINE_CELLS
        if classes_m:
            raise source.error_at(
                "The map holds lengths, not classes.", "Remove roughness_classes."
            )
    mosaic = join(layers, Grid.filled(box_m, cell_m), source, heights=False)
    roughness = RoughnessMap(mosaic.grid, "lines", layers.names)
    if layers.tiles and not np.isnan(mosaic.grid.values).all():
        values_m, kind, classes = roughness_lengths_m(
            mosaic.grid.values, classes_m, source.error_at
        )
        roughness = RoughnessMap(mosaic.grid.holding(values_m), kind, layers.names, classes)
    coverage = Coverage(replace(mosaic, grid=roughness.grid), layers, names, points_m)
    coverage.require_points(source)
    warn_of_roughness(coverage, source.folder)
    lengths_m = np.maximum(continued(roughness.grid.values), WATER_ROUGHNESS_M)
    return replace(roughness, grid=roughness.grid.holding(lengths_m))
