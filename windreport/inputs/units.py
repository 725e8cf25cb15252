"""The units that a channel may be logged in."""

import re

from windreport.methods.arrays import Floats
from windreport.model.site import Quantity

# Standard value = logged value × scale + offset.
UNITS: dict[Quantity, dict[str, tuple[float, float]]] = {
    "speed": {"m/s": (1, 0), "km/h": (1 / 3.6, 0), "knots": (1852 / 3600, 0), "mph": (0.44704, 0)},
    "direction": {"deg": (1, 0)},
    "temperature": {"degC": (1, 0), "degF": (5 / 9, -160 / 9), "K": (1, -273.15)},
    "pressure": {
        "hPa": (1, 0),
        "Pa": (0.01, 0),
        "kPa": (10, 0),
        "mmHg": (1013.25 / 760, 0),
        "atm": (1013.25, 0),
    },
    "humidity": {"%": (1, 0)},
}
_SPELLINGS = {
    "m/s": r"m/s|mps|ms|m s-1",
    "km/h": r"km/?h|kph|km_h",
    "knots": r"knots?|kts?|kn",
    "deg": r"deg(rees?)?|°",
    "degC": r"(deg ?|°)c|celsius",
    "degF": r"(deg ?|°)f|fahrenheit",
    "K": r"kelvin|(?<=[(\[])k(?=[)\]])",
    "hPa": r"hpa|mbar|mb",
    "%": r"%|pct|percent",
}


def unit_named_in(text: str, quantity: Quantity) -> str | None:
    """The unit that a column's name, or a `unit` key, spells out."""
    for unit in UNITS[quantity]:
        spelling = _SPELLINGS.get(unit, unit)
        if text == unit or re.search(rf"(?<![a-z])({spelling})(?![a-z])", text, re.IGNORECASE):
            return unit
    return None


def exact_unit(text: str, quantity: Quantity) -> str | None:
    """The unit of which `text` is a spelling, with nothing added."""
    for unit in UNITS[quantity]:
        if text == unit or re.fullmatch(_SPELLINGS.get(unit, unit), text, re.IGNORECASE):
            return unit
    return None


def to_standard(values: Floats, quantity: Quantity, unit: str, *, spread: bool = False) -> Floats:
    """Convert values. A `spread`, such as a deviation, takes the scale but no offset."""
    scale, offset = UNITS[quantity][unit]
    return values * scale + (0 if spread else offset)
