"""Tells apart the stations, or the grid points, that one file may mix."""

import re

import numpy as np

from windreport.inputs.detect.file_layout import FileLayout, StatedLocation
from windreport.inputs.detect.preamble import number
from windreport.inputs.detect.vocabulary import words_of
from windreport.inputs.tables.cells import Cells, Texts
from windreport.methods.arrays import Mask

_NAMES = {
    "station": r"stations?(?: (?:id|no|number|code|name))?|stn|numer sta|(?:num )?poste|usaf"
    r"|id omm station|geo id wmo|location(?: id)?|site(?: id| name)?|estacion|estacao|icao"
    r"|nom (?:de la )?station|stationsname|indicativo|city(?: name)?|town|ville|ciudad|stadt",
    "latitude": r"lat|latitude(?: y)?",
    "longitude": r"lon|long|lng|longitude(?: x)?",
    "elevation": r"elevation|alti|altitude",
}


def station_columns(layout: FileLayout) -> dict[str, int]:
    """The positions of the columns that say where a row is from, by what they hold."""
    names = [words_of(name[:40]) for name in layout.table.header]
    positions = {
        key: position
        for key, pattern in _NAMES.items()
        for position, name in reversed(list(enumerate(names)))
        if re.fullmatch(pattern, name)
    }
    if "latitude" not in positions or "longitude" not in positions:
        return {key: position for key, position in positions.items() if key == "station"}
    return positions


def stations_of(cells: Cells, columns: dict[str, int], layout: FileLayout) -> Texts | None:
    """Each row's station. An instrument's own coordinates wander, so only a model's count."""
    if "station" in columns:
        return cells.text(columns["station"])
    if layout.modelled and "latitude" in columns:
        return np.asarray(cells.text(columns["latitude"]) + "/" + cells.text(columns["longitude"]))
    return None


def same_station(name: str) -> str:
    """A spreadsheet drops the zeros that lead a station's number."""
    return name.casefold().lstrip("0") or name


def place_of(cells: Cells, columns: dict[str, int], rows: Mask) -> StatedLocation:
    if "latitude" not in columns or not rows.any():
        return StatedLocation()
    row = int(np.flatnonzero(rows)[rows.sum() // 2])
    keys = [key for key in ("latitude", "longitude", "elevation") if key in columns]
    return StatedLocation.checked(*(number(cells.cell(columns[key], row)) for key in keys))
