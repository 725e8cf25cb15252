"""Where the data comes from, in words: the grid point, the weather model and the credits."""

import re

from windreport.chapters.common.blocks import Block, Bullets, Column, Data, Table
from windreport.language import _
from windreport.language import wording as say
from windreport.model.record.origin import GridPoint
from windreport.model.site import Site

_MODELS = {
    "ERA5-Land": r"era[-_ ]?5[-_ ]land",
    "ERA5": r"era[-_ ]?5",
    "MERRA-2": r"merra[-_ ]?2|nasa[-_ ]power",
    **{name: name for name in ("ERA-Interim", "CERRA", "NORA3", "NEWA", "CFSR", "WRF")},
}
_NAMING_NO_MODEL = ("general table", "NetCDF", "GRIB")


def model_name(site: Site) -> str | None:
    """By the download's record, the format, or else the names of the files and their columns."""
    if site.series is None:
        return None
    for source in site.sources:
        if source.role == "wind data" and source.model:
            return source.model
    files = [file.name.rpartition("/")[2] for file in site.files if file.role == "wind data"]
    for texts in (site.series.formats, files, [c.column for c in site.series.of("speed")]):
        names = [
            name
            for text in texts
            if (name := next((n for n, p in _MODELS.items() if _mentions(text, p)), None))
        ]
        if names:
            return say.listing(dict.fromkeys(names))
    formats = [name for name in site.series.formats if name not in _NAMING_NO_MODEL]
    return say.listing(formats) if formats else None


def _mentions(text: str, pattern: str) -> bool:
    return bool(re.search(rf"(?i)(?<![a-z]){pattern}(?![a-z])", text))


def coordinates(point: GridPoint) -> str:
    return say.position(point.latitude, point.longitude)


def grid_point_sentences(point: GridPoint | None) -> list[str]:
    if point is None or point.distance_km is None:
        return []
    return [
        _(
            "The series is read at the grid point {place}, {distance} km from the site.",
            place=coordinates(point),
            distance=say.tenths(point.distance_km),
        )
    ]


def credit_blocks(site: Site) -> list[Block]:
    """The credits stay in the words that their providers require."""
    if not site.sources:
        return []
    headings = (_("Source"), _("Version"), _("Downloaded"), _("Licence"), _("Address"))
    rows = [
        (
            f"{source.name} ({source.model})" if source.model else source.name,
            ", ".join(source.versions),
            say.date(source.fetched),
            source.licence,
            source.address,
        )
        for source in site.sources
    ]
    credits = dict.fromkeys(credit for source in site.sources for credit in source.credits)
    return [
        Table("downloads", _("Downloaded data."), Data([*map(Column, headings)], rows)),
        Bullets(list(credits)),
    ]
