"""What a variable holds, by its CF standard name, or else by the names that the models use."""

import re

from windreport.inputs.detect.file_layout import Kind, SensorColumn
from windreport.inputs.tables.units import exact_unit
from windreport.language import N_
from windreport.methods.arrays import Floats
from windreport.model.record.series import Quantity

NOT_NEEDED = N_("Not a quantity that the assessment uses")
NO_HEIGHT = N_("Not given at a height above the ground")
UNKNOWN_UNIT = N_("Its unit is not known")

_STANDARD_NAMES: dict[str, Kind] = {
    "eastward_wind": "eastward",
    "northward_wind": "northward",
    "x_wind": "eastward",
    "y_wind": "northward",
    "grid_eastward_wind": "eastward",
    "grid_northward_wind": "northward",
    "wind_speed": "speed",
    "wind_from_direction": "direction",
    "wind_to_direction": "direction",
    "air_temperature": "temperature",
    "surface_air_pressure": "pressure",
    "air_pressure": "pressure",
    "relative_humidity": "humidity",
}
_HEIGHT = r"_?(?:[1-9]\d{0,2}m?)?"
_NAMES: dict[Kind, str] = {
    "eastward": rf"u{_HEIGHT}|\d+u|uas?|uwnd|ugrd{_HEIGHT}|ua\d+m",
    "northward": rf"v{_HEIGHT}|\d+v|vas?|vwnd|vgrd{_HEIGHT}|va\d+m",
    "speed": rf"(?:si|ws|wspd|wind_?speed){_HEIGHT}|\d+si|sfcwind",
    "direction": rf"(?:wd|wdir|wind_?direction){_HEIGHT}|\d+wdir",
    "temperature": r"t2m?|2t|t10m|tas",
    "pressure": r"sp|ps|psfc",
    "humidity": r"r2|2r|rh2m?|hurs",
}
_USUAL_HEIGHTS_M = {"uas": 10, "vas": 10, "sfcwind": 10, "tas": 2, "hurs": 2}
# A gust, an extreme, a deviation or a neutral wind is no mean speed.
_NO_MEAN = re.compile(
    r"gust|neutral|time: *(?:max|min|stand|var)|(?<![a-z])(?:max|min|std)(?:imum|dev)?(?![a-z])"
    r"|deviation"
)
_STATED_HEIGHT = re.compile(r"(?<![\d.])(\d{1,3}(?:\.\d+)?)[ _-]?m(?:et(?:er|re)s?)?(?![a-z/])")
_SPELLINGS = {
    "m/s": r"m(?:et(?:er|re)s?)?[ ._]?(?:s(?:ec(?:ond)?)?(?:\*\*|\^)?-1|(?:/|per[ _])s\w*)",
    "deg": r"deg(?:rees?)?(?:[ _](?:true|t))?",
    "degC": r"deg(?:rees?)?[ _]?c(?:elsius)?",
    "K": r"k|deg(?:rees?)?[ _]?k|kelvin",
}


def kind_of(name: str, standard_name: str = "", description: str = "") -> Kind | None:
    """`description` is its long name and its cell methods."""
    if _NO_MEAN.search(f"{name} {standard_name} {description}".casefold()):
        return None
    if standard_name in _STANDARD_NAMES:
        return _STANDARD_NAMES[standard_name]
    if re.search(r"water|current|wave|ice|stress|flag|error", standard_name):
        return None
    return next((kind for kind, names in _NAMES.items() if re.fullmatch(names, name.lower())), None)


def height_in_names(name: str, description: str = "") -> float | None:
    if stated := _STATED_HEIGHT.search(f"{description} {name}".casefold()):
        return float(stated[1])
    is_models = any(re.fullmatch(names, name.lower()) for names in _NAMES.values())
    number = re.search(r"\d+", name) if is_models else None
    # U850 and its like are pressure levels.
    return (
        float(number[0]) if number and int(number[0]) <= 200 else _USUAL_HEIGHTS_M.get(name.lower())
    )


def is_on_pressure_level(description: str) -> bool:
    return bool(re.search(r"\d[ _]?(?:hpa|mb)", description.casefold()))


def column_for(name: str, kind: Kind, units: str, height_m: float | None) -> SensorColumn | None:
    """None if the unit is stated, and is none of its quantity's."""
    quantity: Quantity = "speed"
    if kind not in ("eastward", "northward", "sea-level pressure"):
        quantity = kind
    if (kind, units) == ("humidity", "1"):
        return SensorColumn(kind, "%", height_m=height_m, repair=_as_per_cent, name=name)
    spelt = (unit for unit, text in _SPELLINGS.items() if re.fullmatch(text, units.casefold()))
    unit = exact_unit(next(spelt, units), quantity) if units else None
    return SensorColumn(kind, unit, height_m=height_m, name=name) if unit or not units else None


def _as_per_cent(fractions: Floats) -> Floats:
    return 100 * fractions
