"""Reads the lines around a table: coordinates, time zone, height and timestamp convention."""

import re
from itertools import pairwise

from windreport.inputs.detect.file_layout import FileLayout, StatedLocation
from windreport.inputs.detect.vocabulary import FOOT_M
from windreport.inputs.tables.header import split
from windreport.inputs.tables.units import exact_unit

_NUMBER = r"[-+]?\d{1,5}(?:[.,]\d+)?"
_KEY_SEPARATOR = r"""(?: ?[(\[][^)\]\n]{0,20}[)\]])?[ \t"]*+[:=]?"?[,;]?[ \t"]*"""
_ANGLE = (
    rf"(?:(?P<before>[NSEW]) ?)?(?P<degrees>{_NUMBER})"
    r"(?:[^\w\n,;]{1,2}(?P<minutes>\d{1,2}(?:[.,]\d+)?)'"
    r"(?: ?(?P<seconds>\d{1,2}(?:[.,]\d+)?)['\"]+)?)?"
    r"(?: ?[°º]? ?(?P<after>[NSEWO])(?![a-z]))?"
)
_ELEVATION = (
    r"(?:(?:site )?(?:elevation|altitude|élévation)(?: from MERRA-2:[^=\n]*)?|station height)"
)
_IMPERIAL = re.compile(
    r"""\b(?:units?|units? (?:system|of measure\w*))[ \t"]*[:=,;\t][ \t"]*"""
    r"(?:english|imperial|u\.?s\.? customary)\b",
    re.IGNORECASE,
)


def read_preamble(layout: FileLayout, text: str) -> None:
    text = _with_pairs(text[:100_000].replace("−", "-"), layout.table.delimiter)
    layout.place = StatedLocation.checked(
        _angle("lat(?:itude|itud)?", text),
        _angle("(?:lon(?:g|gitude|gitud)?|lng)", text),
        length_m(_ELEVATION, text, feet=is_imperial(text)),
    )
    layout.utc_offset_h = _utc_offset_h(text)
    if stated := re.search(r"time ?stamps? indicates? the (end|middle)", text, re.IGNORECASE):
        layout.marks = "end" if stated[1].lower() == "end" else "middle"


def is_imperial(text: str) -> bool:
    """Whether the text says that its bare numbers are feet and miles an hour."""
    return bool(_IMPERIAL.search(text))


def stated_height_m(text: str) -> float | None:
    """The one height that the text gives for the wind."""
    key = (
        r"(?:(?:measure\w+|measuring|anemometer|sensor)[ _]height|height above ground(?: level)?"
        r"|hauteur de (?:mesure|l'anémomètre)|messh(?:ö|oe)he|altura de medi[cç]\w+)"
    )
    feet = is_imperial(text)
    text = re.sub(rf"(?i)(?:temp|therm|baro|rain|humid)\w*[ _]{key}", "", text)
    is_single = len(re.findall(key, text, re.IGNORECASE)) == 1
    height_m = length_m(key, text, feet=feet) if is_single else None
    return height_m if height_m and 1 <= height_m <= 500 else None


def stated_speed_unit(text: str) -> str | None:
    """The one unit in words such as "speeds in km/h" or "Unit: knots"."""
    lead = r"(?:(?:speeds?|vitesses?|wind|vent)\b[^\n]{0,30}? (?:in|en)|\bunit[sé]? ?[:=])\s+"
    stated = re.findall(rf"{lead}([^\s,;)]+)", text[:100_000], re.IGNORECASE)
    units = {exact_unit(word.rstrip("."), "speed") for word in stated} - {None}
    if not units and is_imperial(text):
        return "mph"
    return units.pop() if len(units) == 1 else None


def length_m(key: str, text: str, *, feet: bool = False) -> float | None:
    """`feet` is for a number that has no unit."""
    pattern = rf"\b{key}{_KEY_SEPARATOR}({_NUMBER})[ \t]*(ft|feet|m\b|met[er]+s\b)?"
    match = re.search(pattern, text, re.IGNORECASE)
    if not match:
        return None
    unit = re.search(r"(?<![a-z])(?:(ft|feet)|m|met[er]+s)\b", match[0], re.IGNORECASE)
    in_feet = unit[1] if unit else feet
    return round(number(match[1]) * (FOOT_M if in_feet else 1), 2)


def number(text: str) -> float:
    """NaN if the text is not a number."""
    try:
        return float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        return float("nan")


def _with_pairs(text: str, delimiter: str) -> str:
    """A row of keys over a row of values becomes lines of key=value."""
    rows = [split(line, delimiter) for line in text.split("\n")[:20] if line.strip(",;\t ")]
    for keys, values in pairwise(rows):
        if {"latitude", "longitude"} <= {key.casefold() for key in keys} and not any(
            re.fullmatch(_NUMBER, key) for key in keys
        ):
            return "\n".join(f"{k}={v}" for k, v in zip(keys, values, strict=False)) + f"\n{text}"
    if delimiter == ",":  # so that "Latitude,35,Elevation" holds no decimal comma
        return "\n".join("\t".join(split(line, ",")) for line in text.split("\n"))
    return text


def _angle(key: str, text: str) -> float | None:
    match = re.search(rf"(?<![\w/]){key}{_KEY_SEPARATOR}{_ANGLE}", text, re.IGNORECASE)
    if not match:
        return None
    degrees, minutes, seconds = (number(match[n] or "0") for n in ("degrees", "minutes", "seconds"))
    side = (match["before"] or match["after"] or "N").upper()
    negative = side in "SWO" or match["degrees"].startswith("-")
    return round((abs(degrees) + minutes / 60 + seconds / 3600) * (-1 if negative else 1), 6)


def _utc_offset_h(text: str) -> float | None:
    if seconds := re.search(r"utc_offset_seconds=(-?\d{1,5})", text, re.IGNORECASE):
        hours = int(seconds[1]) / 3600
    elif minutes := re.search(
        r"(?i)(?:utc offset|offset from utc) ?[(\[]min\w*\W+?([-+]?\d{1,4})", text
    ):
        hours = int(minutes[1]) / 60
    elif match := re.search(
        rf"(?<!site )(?<!local )(?:time ?zone|time sync|time offset|offset from utc)"
        rf"{_KEY_SEPARATOR}\(?"
        r"(?:(?:UTC|GMT) ?(?![-+ ]*\d)|(?:UTC|GMT)? ?([-+]?)(\d{1,2}(?:[.,]\d+)?)(?::?(\d\d))?\b)",
        text,
        re.IGNORECASE,
    ):
        hours = number(match[2] or "0") + int(match[3] or 0) / 60
        hours *= -1 if match[1] == "-" else 1
    else:
        return None
    return hours if abs(hours) <= 14 else None
