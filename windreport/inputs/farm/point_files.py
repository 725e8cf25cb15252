"""Named points from a table, GeoJSON, KML or KMZ, with their attributes still as text."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError

import pandas as pd
from defusedxml import DefusedXmlException, ElementTree

from windreport.errors import InputError
from windreport.inputs.farm.point_columns import COORDINATES, has_coordinates
from windreport.inputs.files.folder import ErrorAt, SiteFolder
from windreport.inputs.files.text import TextFile, decode
from windreport.inputs.tables.column_account import warn_of_encoding
from windreport.inputs.tables.header import plain_name
from windreport.inputs.tables.headings import Field, read_heading
from windreport.inputs.tables.small_table import SmallTable
from windreport.inputs.tables.table_shapes import open_table
from windreport.language import ngettext

MAX_POINTS = {"layout": 500, "receptors": 2000}
MAX_BYTES = 20_000_000
MAX_ATTRIBUTES = 1000
FOLDER_SEPARATOR = " / "
_DEEPEST_FOLDERS = 20


@dataclass(frozen=True)
class Point:
    cells: dict[str, str]  # by our names for the columns
    row: int  # its label in the table
    line: int | None = None
    feature: str = ""  # where it is, in a file with no lines to speak of


@dataclass
class PointFile:
    path: Path
    name: str
    points: list[Point] = field(default_factory=list)
    table: SmallTable = field(init=False)  # its columns, or its features' attributes
    # A table's x and y are in the site's system. Those of other files are in `crs`, if any.
    is_table: bool = False
    crs: str | None = None
    shapes: int = 0  # lines and areas, which are left out
    attributes: list[dict[str, str]] = field(default_factory=list)  # of each feature's point

    def error(self, cause: str, cure: str, point: Point | None = None) -> InputError:
        line, key = (point.line, point.feature) if point else (None, "")
        return InputError(self.path, cause, cure, line=line, key=key)

    def column(self, position: int) -> list[str]:
        """A cell for each point."""
        return list(self.table.cells[position].loc[[point.row for point in self.points]])

    def take(self, key: str, position: int | None) -> None:
        """Read a field from another column, or from none."""
        if position is None:
            del self.table.positions[key]
        else:
            self.table.take(key, position)
        cells = [""] * len(self.points) if position is None else self.column(position)
        for point, cell in zip(self.points, cells, strict=True):
            point.cells[key] = cell

    def keep(self, kept: Sequence[bool], role: str) -> None:
        """Drop the other points. Only those that are kept count towards the role's limit."""
        self.points = list(compress(self.points, kept))
        if len(self.points) > MAX_POINTS[role]:
            raise self.error(
                f"There are {len(self.points):,} points, over the limit of {MAX_POINTS[role]:,}.",
                "Split the farm." if role == "layout" else "Keep those nearest to the turbines.",
            )

    def add_feature(self, number: int, position: Sequence[str], attributes: dict[str, str]) -> None:
        cells = dict(zip("xyz", [*position, "", ""], strict=False))
        self.points.append(Point(cells, len(self.points), feature=f"feature {number}"))
        self.attributes.append(attributes)


def open_points(
    pattern: str,
    role: str,
    columns: Sequence[Field],
    folder: SiteFolder,
    error_at: ErrorAt,
) -> PointFile:
    path = folder.find_one(pattern, error_at)
    file = read_points(path, path.name, folder.read_bytes(path, role), columns)
    warn_of_encoding(file.table, "name", folder)
    if file.shapes:
        folder.warn(
            "not-points",
            ngettext(
                "{n} feature of {file} is not a point, and was left out.",
                "{n} features of {file} are not points, and were left out.",
                file.shapes,
                file=file.name,
            ),
            "If one is a turbine or a dwelling, mark it with a point.",
        )
    return file


def read_points(path: Path, name: str, content: bytes, wanted: Sequence[Field]) -> PointFile:
    """The format goes by the content. `wanted` are the columns beside the coordinates."""
    point_file = PointFile(path, name)
    if content.startswith(b"PK\x03\x04"):
        content = _kml_within(content, point_file) or content
    file = decode(path, name, content) if len(content) <= MAX_BYTES else None
    if file is None or len(file.text) > MAX_BYTES:
        raise point_file.error(
            f"The file holds over {MAX_BYTES // 1_000_000} MB.", "Export only the points."
        )
    if read_features := {"{": _read_geojson, "<": _read_kml}.get(file.text.lstrip()[:1]):
        read_features(file, point_file)
        _tabulate_attributes(file, wanted, point_file)
    else:
        _read_table(file, wanted, point_file)
    if not point_file.points:
        raise point_file.error(
            "The file holds no points.", "Mark each position as a point, not a line or an area."
        )
    return point_file


def _read_table(file: TextFile, wanted: Sequence[Field], point_file: PointFile) -> None:
    point_file.table = table = open_table(file, (*COORDINATES, *wanted), has_coordinates)
    if not (table.has("x", "y") or table.has("latitude", "longitude")):
        raise table.error(
            "There is no pair of coordinate columns.",
            f"{table.describe()} The header is name,x_m,y_m or name,latitude,longitude.",
        )
    point_file.is_table = True
    for line, *row in table.cells[list(table.positions.values())].itertuples(name=None):
        if any(row):
            point_file.points.append(
                Point(dict(zip(table.positions, row, strict=True)), line, line)
            )


def _tabulate_attributes(file: TextFile, wanted: Sequence[Field], point_file: PointFile) -> None:
    """The features' attributes become columns, and are recognised as a table's are."""
    names = {plain_name(name): name for feature in point_file.attributes for name in feature}
    if len(names) > MAX_ATTRIBUTES:
        raise point_file.error(
            f"The points have over {MAX_ATTRIBUTES:,} attributes.", "Export only those needed."
        )
    rows = [
        {plain_name(k): v.strip() for k, v in feature.items()} for feature in point_file.attributes
    ]
    cells = [[row.get(name, "") for name in names] for row in rows]
    headings = [read_heading(name.encode(errors="replace").decode()) for name in names.values()]
    frame = pd.DataFrame(cells, columns=range(len(names)), dtype=object)
    point_file.table = table = SmallTable(file, wanted, headings, frame)
    for key in table.positions:
        for point, text in zip(point_file.points, table.texts(key), strict=True):
            point.cells[key] = text


def _read_geojson(file: TextFile, point_file: PointFile) -> None:
    cure = "Export it again from the GIS, as GeoJSON."
    try:
        # Numbers stay text, so that every format's values pass the same checks.
        root = json.loads(file.text, parse_float=str, parse_int=str, parse_constant=str)
    except (json.JSONDecodeError, RecursionError) as error:
        line = getattr(error, "lineno", None)
        raise InputError(file.path, "This is not valid JSON.", cure, line=line) from None
    try:
        # RFC 7946 dropped this member, but GDAL still writes it for projected points.
        point_file.crs = str(root["crs"]["properties"]["name"]) if root.get("crs") else None
        features = root["features"] if root["type"] == "FeatureCollection" else [root]
        for number, feature in enumerate(features, 1):
            properties = {"id": feature.get("id"), **(feature.get("properties") or {})}
            attributes = {k: str(v) for k, v in properties.items() if v is not None}
            positions = list(_positions(feature.get("geometry", feature)))
            point_file.shapes += not positions
            for position in positions:
                point_file.add_feature(number, position, attributes)
    except (KeyError, TypeError, AttributeError, RecursionError):
        raise point_file.error("This is JSON, but not a GeoJSON set of features.", cure) from None


def _positions(geometry: Any) -> Iterator[list[str]]:
    kind = geometry["type"] if geometry else None
    if kind == "GeometryCollection":
        for part in geometry["geometries"]:
            yield from _positions(part)
    elif kind in ("Point", "MultiPoint"):
        given = geometry["coordinates"]
        for position in [given] if kind == "Point" else given:
            if not isinstance(position, list):
                raise TypeError
            yield ["" if value is None else str(value) for value in position]


def _kml_within(content: bytes, point_file: PointFile) -> bytes | None:
    """A KMZ is a zip archive, whose first KML file is its document."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            names = [name for name in archive.namelist() if name.lower().endswith(".kml")]
            if not names:
                return None
            with archive.open(min(names, key=lambda name: "/" in name)) as member:
                return member.read(MAX_BYTES + 1)
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError):
        raise point_file.error("The archive is damaged or locked.", "Save it again.") from None


def _read_kml(file: TextFile, point_file: PointFile) -> None:
    cure = "Save it again as KML."
    try:
        root = ElementTree.fromstring(file.text.lstrip())
    except ParseError as error:
        line = error.position[0]
        raise InputError(file.path, "This is not valid XML.", cure, line=line) from None
    except DefusedXmlException:
        raise point_file.error("The file defines XML entities, which are not read.", cure) from None
    folders = _folders(root)
    for number, placemark in enumerate(root.iterfind(".//{*}Placemark"), 1):
        attributes = {
            **{e.get("name", ""): e.text or "" for e in placemark.iterfind(".//{*}SimpleData")},
            **{e.get("name", ""): _text(e, "value") for e in placemark.iterfind(".//{*}Data")},
            **{tag: text for tag in ("name", "description") if (text := _text(placemark, tag))},
            **({"Folder": folders[placemark]} if folders.get(placemark) else {}),
        }
        points = placemark.findall(".//{*}Point")
        point_file.shapes += not points
        for point in points:
            position = [part.strip() for part in _text(point, "coordinates").split(",")]
            # In any other mode the third value is a height over the ground, or nothing at all.
            absolute = _text(point, "altitudeMode") == "absolute"
            point_file.add_feature(number, position[: 3 if absolute else 2], attributes)


def _folders(root: Element) -> dict[Element, str]:
    """The folders around each element, outermost first. A nested document is one too."""
    paths: dict[Element, tuple[str, ...]] = {root: ()}
    for parent in root.iter():
        tag, path = parent.tag.rpartition("}")[2], paths[parent]
        is_folder = tag == "Folder" or (tag == "Document" and parent not in root)
        if is_folder and (name := _text(parent, "name")):
            path = (*path[-_DEEPEST_FOLDERS:], name[:200])
        paths.update(dict.fromkeys(parent, path))
    return {mark: FOLDER_SEPARATOR.join(paths[mark]) for mark in root.iterfind(".//{*}Placemark")}


def _text(parent: Element, tag: str) -> str:
    return parent.findtext(f"{{*}}{tag}", "").strip()
