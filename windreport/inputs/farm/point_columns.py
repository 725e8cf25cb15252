"""The columns of any file of points, and which unused ones merit a warning."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

import numpy as np

from windreport.inputs.tables.headings import Field, Heading, NameTest, within
from windreport.inputs.tables.small_table import SmallTable
from windreport.language import N_, _

ELEVATION_RANGE_M = (-450, 6000)

# As in V112/3450, E-82 E2, SG 5.0-145 and Example 3.4 MW, but not T12 or WTG-101.
MODEL = re.compile(r"\d ?[mk]w\b|\d{2,3}[/-]\d(?:\.\d|\d{2,3})|\d\.\d+-\d{2,3}", re.IGNORECASE)
# Digits are matched possessively: a long run of them would otherwise backtrack without end.
_SYSTEM = (
    r"(?: ?(?:utm|wgs|etrs|epsg|lambert|l|gk|osgb|itm|zone|dd|dms|decimal|degrees"
    r"|[\d.]++(?: [ns])?))*"
)
_COORDINATE = r"(?:coord\w*|koord\w*|pos(?:ition)?|utm|point|gps)"
_POINT_NOUN = (
    r"(?:turbine|wtg|wt|wea|wec|eolienne|aerogenerador|anlage|receptor|house|dwelling|point)"
)
_LABEL = r"(?:name|nom|nombre|nome|naam|bezeichnung|label)"
_NUMBER = r"(?:id|no|nr|n|num(?:ber|ero|mer)?)"


def _axis(words: str) -> str:
    return rf"{_SYSTEM} ?(?:{_COORDINATE} ?)?(?:{words})(?: ?{_COORDINATE})?{_SYSTEM}"


def _with_length(words: str) -> NameTest:
    """A GIS adds X and Y in its own system beside the author's x_m and y_m."""
    return lambda heading: heading.words == words and heading.measures("length")


def _are_names(cells: Sequence[str], heading: Heading) -> bool:
    """Whether the cells name points, and are not repeated turbine models."""
    return len(set(cells)) == len(cells) or not all(map(MODEL.search, filter(None, cells)))


COORDINATES = (
    Field(
        "x",
        N_("Coordinate x"),
        (_with_length("x"), "x", "easting", "east", "utm [xe]", "x east", "point x", "xcoord"),
        (_axis(r"(?:x )?(?:east(?:ing)?s?|est|este|ost(?:wert)?|rechts(?:wert)?)(?: x)?|x|e"),),
        ("length", "angle"),
        one_will_do=True,
    ),
    Field(
        "y",
        N_("Coordinate y"),
        (_with_length("y"), "y", "northing", "north", "utm [yn]", "y north", "point y", "ycoord"),
        (_axis(r"(?:y )?(?:north(?:ing)?s?|nord(?:wert)?|norte|hoch(?:wert)?)(?: y)?|y|n"),),
        ("length", "angle"),
        one_will_do=True,
    ),
    Field(
        "latitude",
        N_("Latitude"),
        ("lat",),
        (_axis(r"(?:y ?)?(?:lat(?:itud(?:e|ine)?)?|breite(?:ngrad)?|широта)(?: n)?"),),
        ("angle",),
        one_will_do=True,
    ),
    Field(
        "longitude",
        N_("Longitude"),
        ("lon", "long", "lng"),
        (_axis(r"(?:x ?)?(?:lon(?:g(?:itud(?:e|ine)?)?)?|lng|lange(?:ngrad)?|долгота)(?: e)?"),),
        ("angle",),
        one_will_do=True,
    ),
)
PLACE_COLUMNS = (
    Field(
        "name",
        N_("Name"),
        ("nom", "label"),
        (
            *("turbine", "receptor", "wtg", "turbine id", "wtg id", "id"),
            rf"(?:{_POINT_NOUN} )?{_LABEL}|{_LABEL} (?:de l |de la |del? |du )?{_POINT_NOUN}",
            rf"{_POINT_NOUN}(?: {_NUMBER})?|recepteur|habitation|maison|vivienda|address",
            rf"(?!n$){_NUMBER}",
        ),
        plausible=_are_names,
        one_will_do=True,
    ),
    Field(
        "elevation_m",
        N_("Ground elevation"),
        ("elevation", "ground elevation", "altitude", "z", "ele"),
        (
            r"(?:(?:ground|base|terrain) )?(?:elev(?:ation|acion)?|alt(?:itud[eo]?|itudine)?)"
            r"(?: du)?(?: (?:sol|terrain|ngf|a?m?sl))?|ground level|gelandehohe|cota|quota",
            _axis("z"),
        ),
        ("length",),
        within(*ELEVATION_RANGE_M),
    ),
    Field(
        "folder", N_("Folder"), (), ("folder(?: path)?|dossier", "layer|couche"), one_will_do=True
    ),
)


def has_coordinates(table: SmallTable) -> bool:
    """With no header, they are the first two neighbouring columns that can't be anything else."""
    if table.has("x", "y") or table.has("latitude", "longitude"):
        return True
    if table.has_header:
        return False
    columns = [table.values(start) for start in range(len(table.headings))]
    for start, (first, second) in enumerate(pairwise(columns)):
        if first is None or second is None:
            continue
        pair = np.abs([first, second])
        if np.nanmin(pair) > 1000:
            keys = ("x", "y")
        elif np.nanmax(pair) <= 360 and (pair % 1 > 0).any(axis=1).all():
            keys = ("latitude", "longitude")
        else:
            continue
        for position, key in enumerate(keys, start):
            table.take(key, position, inferred=True)
        if start:
            table.take("name", 0, inferred=True)
        return True
    return False


def leave_coordinates(table: SmallTable, keys: Collection[str]) -> None:
    for key in filter(table.has, keys):
        table.leave(table.positions[key], _("Another column is used in its place"))


_ELEVATION_HEADING = re.compile(r"elev|altitud(?!e mode)|height|hauteur|hohe|altura")


def place_concern(heading: Heading, cells: Sequence[str]) -> bool | None:
    nameless_numbers = not heading.name and within(-np.inf, np.inf)(cells, heading)
    is_row_number = list(cells) == [str(row) for row in range(len(cells))]
    may_be_elevation = _ELEVATION_HEADING.search(heading.words) or (
        nameless_numbers and not is_row_number
    )
    return False if may_be_elevation else None
