"""Opens a map's file: its format, known by content, and its coordinate system."""

import re
import warnings
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from windreport.errors import InputError
from windreport.inputs.farm.crs import Crs, find_crs
from windreport.inputs.files import packed
from windreport.inputs.files.folder import ErrorAt, SiteFolder
from windreport.inputs.files.limits import MAX_FILE_BYTES, MB
from windreport.language import _
from windreport.methods.farm.geodesy import LocalFrame

WASP_MAP = "WAsP"
# GDAL is given one of these drivers and no other: a VRT and its like name files and addresses.
_SIGNATURES = {
    "GTiff": re.compile(rb"II[*+]\0|MM\0[*+]"),
    "GSAG": re.compile(rb"DSAA"),
    "GSBG": re.compile(rb"DSBB"),
    "GS7BG": re.compile(rb"DSRB"),
    "AAIGrid": re.compile(rb"\s*(?:ncols|nrows|[xy]ll(?:corner|center)|cellsize)\s", re.IGNORECASE),
}
_SUFFIXES = {".hgt": "SRTMHGT", ".map": WASP_MAP}
# Web Mercator's "@null" is no file.
_NAMES_FILES = re.compile(
    r"(?:grids|init|file|model)\s*=(?!@null(?:[\s\"]|$))|=\s*pipeline|parameterfile", re.IGNORECASE
)
_LONGEST_CRS = 20_000


@dataclass(frozen=True)
class MapFile:
    path: Path
    name: str  # of the map itself, also within an archive
    driver: str
    content: bytes

    def error(self, cause: str, cure: str) -> InputError:
        return InputError(self.path, cause, cure)


@dataclass(frozen=True)
class MapSource:
    """The files of one key of the block, and what is needed to place them."""

    paths: tuple[Path, ...]
    prj_paths: dict[Path, Path]  # by map
    role: str
    folder: SiteFolder
    frame: LocalFrame
    default_crs: str | None
    error_at: ErrorAt
    crs_error_at: ErrorAt
    _systems: dict[str | None, Crs] = field(default_factory=dict)  # tiles share one, slow to find

    def open(self, path: Path) -> MapFile:
        if (size := path.stat().st_size) > MAX_FILE_BYTES:
            raise InputError(
                path,
                f"The map holds {size / MB:,.0f} MB, over the limit of {MAX_FILE_BYTES // MB} MB.",
                "Crop it to 20 km around the site, and save it as a compressed GeoTIFF.",
            )
        content = packed.gunzip(path, self.folder.read_bytes(path, self.role), MAX_FILE_BYTES)
        members = [(path.name.removesuffix(".gz"), content)]
        if packed.is_zip(content):
            members = list(packed.zip_members(path, content))
        maps = [
            MapFile(path, PurePosixPath(name).name, driver, inner.removeprefix(b"\xef\xbb\xbf"))
            for name, inner in members
            if (driver := _driver(name, inner[:100].removeprefix(b"\xef\xbb\xbf")))
        ]
        if len(maps) > 1:
            raise InputError(path, f"The archive holds {len(maps)} maps.", "Unpack it.")
        if not maps:
            raise InputError(
                path,
                "This is not a map in a format that can be read.",
                "Give a GeoTIFF, an SRTM .hgt, an ESRI .asc, a Surfer .grd or a WAsP .map. "
                "For a VRT or another mosaic, list its tiles.",
            )
        return maps[0]

    def crs_of(self, file: MapFile, stated: str | None) -> Crs:
        """The system that the file states, else that of its .prj, else terrain.crs."""
        place = file.path
        if not stated and file.path in self.prj_paths:
            place = self.prj_paths[file.path]
            stated = self.folder.read(place, self.role).text.strip()
        if stated in self._systems:
            return self._systems[stated]
        if stated:
            cure = "Reproject the map to UTM. Or remove its .prj file, and set terrain.crs."
            crs = find_crs(
                crs_name(stated, place, cure),
                self.frame,
                lambda cause, _cure: InputError(place, cause, cure),
            )
        elif self.default_crs:
            crs = find_crs(self.default_crs, self.frame, self.crs_error_at)
        else:
            raise file.error(
                "The map names no coordinate reference system.",
                "Set terrain.crs to its system, such as EPSG:32629, or EPSG:4326 for degrees.",
            )
        if crs.is_rough:
            self.folder.warn(
                "map-datum",
                _(
                    "No accurate transformation is known from the datum of {file} to WGS 84, so "
                    "the map may be misplaced by a few hundred metres."
                ).format(file=file.path.name),
                "Reproject the map to WGS 84 or its UTM zone, or give the layout in its system.",
            )
        self._systems[stated] = crs
        return crs


def find_prj(path: Path, folder: SiteFolder, error_at: ErrorAt) -> Path | None:
    """Looked up through the folder, so that a build notices when one appears or changes."""
    for suffix in (".prj", ".PRJ"):
        name = path.with_suffix(suffix).relative_to(folder.path).as_posix()
        # The name is already from the site's folder, wherever the key was written.
        paths = folder.find(name, lambda cause, cure: error_at(cause, cure), required=False)
        if path.with_suffix(suffix) in paths:
            return path.with_suffix(suffix)
    return None


def refuse_references(definition: str, place: Path) -> None:
    if _NAMES_FILES.search(definition):
        raise InputError(
            place,
            "The map's coordinate system refers to another file, which is never read.",
            "Reproject the map to a system with an EPSG code, such as its UTM zone.",
        )


def _driver(name: str, start: bytes) -> str | None:
    by_content = (driver for driver, signature in _SIGNATURES.items() if signature.match(start))
    return next(by_content, _SUFFIXES.get(PurePosixPath(name).suffix.lower()))


def crs_name(definition: str, place: Path, cure: str) -> str:
    """A code or a PROJ string for a definition, which is most often WKT."""
    from pyproj import CRS
    from pyproj.exceptions import ProjError

    refuse_references(definition, place)
    if definition.startswith(("EPSG:", "+proj=")):
        return definition
    try:
        crs = CRS.from_wkt(definition[:_LONGEST_CRS])
        crs = crs.sub_crs_list[0] if crs.is_compound else crs
        if code := crs.to_authority():
            return ":".join(code)
        with warnings.catch_warnings(action="ignore"):  # that a PROJ string holds less
            return crs.to_proj4() or crs.name
    except ProjError:
        raise InputError(place, "The map's coordinate system can't be read.", cure) from None
