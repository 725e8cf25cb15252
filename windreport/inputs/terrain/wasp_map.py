"""WAsP's .map format in text: contours, and lines between areas of different roughness."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from windreport.errors import InputError
from windreport.inputs.files.limits import MB
from windreport.inputs.terrain.config import MAX_ROUGHNESS_M
from windreport.inputs.terrain.map_files import MapFile, MapSource
from windreport.methods.arrays import Floats, Mask

MAX_MAP_BYTES = 100 * MB

_LEAST_FRAME_M = 5000  # a smaller rectangle is a wood or a lake
_CURE = "Save it again from the WAsP Map Editor, as an ASCII .map with roughness lengths."
_UTM = re.compile(
    r"UTM(?:-Proj\.)?-([NS])(?:\.hemisph\.)? Z(?:one )?(\d\d?) \(?WGS[ -]?(?:19)?8", re.IGNORECASE
)


@dataclass(frozen=True, eq=False)
class MapLines:
    """Lines in the site's frame. NaN marks a value that a line lacks."""

    name: str
    crs_name: str
    lines_m: list[Floats]
    heights_m: Floats
    roughness_m: Floats  # left and right, going along the line
    outline_m: Floats  # the corners of the box that holds the lines, anticlockwise
    is_framed: bool  # roughness lines run along that box, to close the areas that it cuts


def read_lines(file: MapFile, source: MapSource) -> MapLines:
    if len(file.content) > MAX_MAP_BYTES:
        raise file.error(
            f"The map is over the limit of {MAX_MAP_BYTES // MB} MB.",
            "Crop it to 20 km around the site, or thin its lines.",
        )
    if b"\0" in file.content[:2000]:
        raise file.error("This is a binary map.", _CURE)
    title, *rest = file.content.rstrip(b"\x1a").splitlines() or [b""]
    rows = _numbers(file, rest)
    header = [next(rows, (0, []))[1] for _ in range(3)]
    if [len(row) for row in header] != [4, 4, 2]:
        raise file.error("The four lines that open a WAsP map are not there.", _CURE)
    records = list(_records(file, rows))
    if not records:
        raise file.error("The map holds no lines.", _CURE)
    values = np.array([attributes for attributes, _ in records])
    points = _to_metric(np.vstack([line for _, line in records]), header[0], header[1])
    scale, offset = header[2]

    crs = source.crs_of(file, _stated_crs(title.decode("latin-1")))
    (west, south), (east, north) = points.min(axis=0), points.max(axis=0)
    corners = [(west, south), (east, south), (east, north), (west, north)]
    with np.errstate(all="ignore"):  # a wrong system puts points at infinity
        placed_m = source.frame.to_metres(*crs.to_degrees(*np.vstack([points, corners]).T))
    if not np.isfinite(placed_m).all():
        raise file.error(f"The map's points don't lie in {crs.name}.", "Check terrain.crs.")
    sizes = [len(line) for _, line in records]
    lines_m = np.split(placed_m[:-4], np.cumsum(sizes)[:-1])
    heights_m = scale * (values[:, 2] + offset)
    framed = _is_framed(points, placed_m[:-4], sizes, ~np.isnan(values[:, 0]))
    return MapLines(
        file.path.name, crs.name, lines_m, heights_m, values[:, :2], placed_m[-4:], framed
    )


def _is_framed(points: Floats, placed_m: Floats, sizes: list[int], has_roughness: Mask) -> bool:
    line = np.repeat(np.arange(len(sizes)), sizes)
    on_side = np.hstack([points == points.min(axis=0), points == points.max(axis=0)])
    along = (
        (on_side[:-1] & on_side[1:]).any(axis=1) & (np.diff(line) == 0) & has_roughness[line[1:]]
    )
    length_m = np.hypot(*np.diff(placed_m, axis=0)[along].T).sum()
    return bool(min(length_m, *np.ptp(placed_m, axis=0)) > _LEAST_FRAME_M)


def _stated_crs(title: str) -> str | None:
    if title.lstrip().startswith("+proj="):
        return " ".join(word for word in title.split() if word.startswith("+"))
    if utm := _UTM.search(title):
        return f"EPSG:{(32600 if utm[1].upper() == 'N' else 32700) + int(utm[2])}"
    return None


def _numbers(file: MapFile, lines: list[bytes]) -> Iterator[tuple[int, list[float]]]:
    for number, line in enumerate(lines, start=2):
        try:
            row = [float(word) for word in line.replace(b",", b" ").split()]
        except ValueError:
            row = [np.nan]
        if not abs(sum(row)) < np.inf:
            raise InputError(file.path, "This is not a row of numbers.", _CURE, line=number)
        if row:
            yield number, row


def _records(
    file: MapFile, rows: Iterator[tuple[int, list[float]]]
) -> Iterator[tuple[list[float], Floats]]:
    """Each line's left roughness, right roughness and height, then its points."""
    for number, (*given, count) in rows:
        if len(given) > 3 or count < 0 or not count.is_integer():
            raise InputError(file.path, "A line's heading was expected here.", _CURE, line=number)
        sides = given[:2] if len(given) > 1 else []
        if any(not 0 <= side <= MAX_ROUGHNESS_M for side in sides):
            cause = f"A roughness length is not between 0 and {MAX_ROUGHNESS_M:g} m."
            raise InputError(file.path, cause, _CURE, line=number)
        coordinates: list[float] = []
        while len(coordinates) < 2 * count and (row := next(rows, None)):
            coordinates += row[1]
        if len(coordinates) != 2 * count:
            cause = f"This line claims {count:,.0f} points, which are not what follows."
            raise InputError(file.path, cause, _CURE, line=number)
        if count:
            height = given[-1] if len(given) % 2 else np.nan
            yield [*(sides or [np.nan, np.nan]), height], np.reshape(coordinates, (-1, 2))


def _to_metric(points: Floats, first: list[float], second: list[float]) -> Floats:
    """Two fixed points, each in the file's units and in metres, give a shift, turn and scale."""
    (user, metric), (other_user, other_metric) = (
        (complex(*row[:2]), complex(*row[2:])) for row in (first, second)
    )
    scale = (other_metric - metric) / (other_user - user) if other_user != user else 1
    moved = metric + (points[:, 0] + 1j * points[:, 1] - user) * scale
    return np.column_stack([moved.real, moved.imag])
