"""Ground-based lidars' files of ten-minute statistics."""

import re
from dataclasses import replace

from windreport.inputs.detect.file_layout import FileLayout, SensorColumn, StatedLocation
from windreport.inputs.detect.formats.format import Format
from windreport.inputs.detect.preamble import length_m, number, read_preamble
from windreport.language import N_


def _windcube_v1(layout: FileLayout, text: str) -> None:
    """Columns are numbered, and one line above the table lists their heights."""
    preamble = layout.table.preamble
    heights = re.search(r"^[^\w\n]*Altitudes ?\(m\)=(.*)", preamble, re.MULTILINE | re.IGNORECASE)
    described: dict[str, SensorColumn] = {}
    for level, height in enumerate(re.findall(r"[1-9]\d{0,2}", heights[1]) if heights else [], 1):
        described |= {
            f"Vhm{level}": SensorColumn("speed", "m/s", "mean", float(height), sensor=height),
            f"dVh{level}": SensorColumn("speed", "m/s", "std", float(height), sensor=height),
            f"VhMax{level}": SensorColumn("speed", "m/s", "max", float(height), sensor=height),
            f"Avail.{level}": SensorColumn("speed", None, "availability", float(height)),
            f"Azim{level}": SensorColumn("direction", "deg", height_m=float(height)),
        }
    layout.describe(described)
    if gps := re.search(r"GPS Localisation=(\S+[NS]) (\S+[EW])", preamble):
        read_preamble(layout, f"Latitude={gps[1]}\nLongitude={gps[2]}")


def _windcube(layout: FileLayout, text: str) -> None:
    for name in layout.table.header:
        if match := re.fullmatch(r"(\d{1,3}) ?m Data Availability.*", name, re.IGNORECASE):
            availability = SensorColumn("speed", None, "availability", float(match[1]))
            layout.describe({name: availability}, only=False)


def _zx(layout: FileLayout, text: str) -> None:
    """The heights in the names count from the window, whose own height is above the table."""
    window_m = length_m("window height(?: above (?:ground|sea)(?: level)?)?", layout.table.preamble)
    for name, column in layout.columns.items():
        if column.height_m and window_m and 0 < window_m < 200:
            layout.columns[name] = replace(column, height_m=round(column.height_m + window_m, 2))
    position = layout.table.find("GPS")
    for row in layout.table.first_rows if position is not None else []:
        if len(words := " ".join(row[position:][:1]).split()) == 2:
            layout.place = layout.place or StatedLocation.checked(
                number(words[0]), number(words[1])
            )


FORMATS = (
    Format("WindCube", names=("Vhm1", "Azim1"), marks="end", day_first=True, refine=_windcube_v1),
    Format(
        "WindCube",
        signature=r"^[^\w\n]*ID System ?=|Timestamp \(end of interval\)",
        marks="end",
        refine=_windcube,
    ),
    Format(N_("ZX lidar"), names=("Time and Date", "Timestamp (s)"), day_first=True, refine=_zx),
)
