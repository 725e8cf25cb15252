"""Reads a series from files of which some may be gridded: the nearest point, and those around."""

import contextlib
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Protocol

from windreport.errors import InputError
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.files.text import TextFile
from windreport.inputs.gridded.grid import NOWHERE, Coordinates, Target, distance_km
from windreport.inputs.gridded.join import JoinedGrid, join_extracts
from windreport.inputs.gridded.open_files import read_extracts
from windreport.inputs.series.config import SeriesConfig, SeriesKeys
from windreport.inputs.series.loaded import Reading
from windreport.language import _
from windreport.model.record.columns import ColumnUse
from windreport.model.record.origin import GridPoint

Opener = Callable[[], list[TextFile]]
_NUMBER = r"\s*([-+]?\d{1,3}(?:\.\d+)?)\s*"


class Assembler(Protocol):
    def __call__(
        self, groups: Iterable[Opener], config: SeriesConfig, *, folder: SiteFolder
    ) -> Reading: ...


def assemble_with_grids(
    assemble: Assembler,
    texts: Sequence[Opener],
    grid_paths: Sequence[Path],
    config: SeriesConfig,
    keys: SeriesKeys,
    folder: SiteFolder,
    site: Coordinates | None,
    *,
    with_other_points: bool = False,
) -> Reading:
    """`station` chooses a grid's point in place of the site, and then no other is tried."""
    if not grid_paths:
        return assemble(texts, config, folder=folder)
    station = _station(config, keys)
    target = Target(station or site, keys.name("station"))
    extracts = (extract for path in grid_paths for extract in read_extracts(path, target))
    grid = join_extracts(list(extracts), target, folder)
    config = config.model_copy(update={"station": ()})

    def read_point(index: int, folder: SiteFolder) -> Reading:
        reading = assemble([partial(_open, grid, index), *texts], config, folder=folder)
        series = reading.loaded.series
        unused = (ColumnUse(name, False, _(reason)) for name, reason in grid.unused.items())
        point = _grid_point(grid.points[index], site or station)
        series = replace(series, columns=(*series.columns, *unused), grid_point=point)
        return replace(reading, loaded=replace(reading.loaded, series=series))

    nearest, others = read_point(0, folder), []
    # A table that is joined to the grid is of one point, which rules out the others.
    for index in range(1, len(grid.points)) if with_other_points and not (station or texts) else ():
        with contextlib.suppress(InputError):  # such as a point with hardly any values
            others.append(read_point(index, SiteFolder(folder.path)).loaded)
    return replace(nearest, loaded=replace(nearest.loaded, other_points=tuple(others)))


def _open(grid: JoinedGrid, index: int) -> list[TextFile]:
    return [grid.table(index)]


def _grid_point(point: Coordinates, site: Coordinates | None) -> GridPoint | None:
    if point == NOWHERE:
        return None
    return GridPoint(*point, float(distance_km(*point, *site)) if site else None)


def _station(config: SeriesConfig, keys: SeriesKeys) -> Coordinates | None:
    if not config.station:
        return None
    given = re.fullmatch(f"{_NUMBER}[/,]{_NUMBER}", "/".join(config.station))
    if not given or abs(float(given[1])) > 90 or not -180 <= float(given[2]) <= 360:
        raise keys.error_at("station")(
            f"'{', '.join(config.station)}' is not a place in a grid.",
            "Give one, as LAT/LON in degrees north and east, such as 55.5/7.75.",
        )
    return float(given[1]), float(given[2])
