"""The units that a channel may be logged in, and how labels spell them."""

import re
from collections.abc import Iterable
from functools import lru_cache

from windreport.methods.arrays import Floats
from windreport.model.record.series import Quantity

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
        "inHg": (25.4 * 1013.25 / 760, 0),
    },
    "humidity": {"%": (1, 0)},
}
_INVERSE = r"(?:\^|\*\*)?[-−⁻][1¹]"
_PER = "(?:/| p(?:er|ar|or|ro) )"
_METRES = "m[eè]t(?:er|re|ro)s?"
_HOUR = "(?:hr?|hour|heure|hora|stunde)"
# Spellings that mean the unit wherever they stand in a label.
_SPELLINGS = {
    "m/s": rf"(?<![a-z])m(?: ?/ ?s(?:e[cgk])?|[ .·]?s{_INVERSE})"
    rf"|{_METRES}{_PER}se[cgk](?:[ou]nd[eo]?)?|м/с",  # noqa: RUF001
    "km/h": rf"km(?:[ .·]?h{_INVERSE}|(?: ?/ ?|[_p])?{_HOUR})|kil[oó]{_METRES}{_PER}{_HOUR}"
    r"|(?<![a-z])k/h|kph|км/ч",
    "knots": r"knots?|n(?:oe|œ)uds?|nudos|knoten|knopen|(?<![a-z])(?:nodi|nós|nds)",
    "mph": r"mp/?h|mi(?:les?)?(?:/| per )h(?:r|our)?",
    "deg": r"deg(?:rees?)?|°|(?<![a-z])gra(?:d|dos|us)",
    "degC": r"(?:(?:deg(?:rees?)?|grad)[ _]?|[°º] ?)c|celsius",
    "degF": r"(?:deg(?:rees?)?[ _]?|[°º] ?)f|fahrenheit",
    "K": r"kelvin",
    "hPa": r"hpa|mbar|millibars?",
    "Pa": r"(?<![a-z])pascals?",
    "kPa": r"kpa",
    "mmHg": r"mm[ _]?hg",
    "atm": r"atmospheres",
    "inHg": r"in ?hg",
    "%": r"%|pct|percent",
}
# Spellings that could be a mast's or a sensor's initials, so count only at a label's end.
_SHORT_SPELLINGS = {"m/s": "ms|mps", "knots": "kts?|kn|nd", "hPa": "mb", "Pa": "pa", "atm": "atm"}
_LETTERS = {"degC": "c", "degF": "f", "K": "k"}
_UNSUPPORTED_UNITS = re.compile(
    rf"(?<![a-z])(?:(?:ft|feet|[cdk]m)(?:{_PER}s(?:ec)?|[ .·]s{_INVERSE})|m/h|fps|beaufort|bft|psi"
    rf"|(?:k?m|ft|mi(?:les)?)(?:{_PER}(?:min|d|day|j|jour|d[ií]a)|[ .·]d(?:ay)?{_INVERSE}))"
    r"(?![a-z])",
    re.IGNORECASE,
)
# Units of none of the quantities. A capital S or W is a boom, so these keep their case.
_UNRELATED_UNIT = re.compile(
    r"s|V|(?i:[cm]m(?:/\w+)?|secs?|seconds?|mv|volts?|vdc|ma|amps?|k?hz|rpm|[km]wh?|watts?|counts?"
    r"|[km]?[wj] ?/ ?(?:c?m|sq ?m).{0,3}|w[ .·]?m.{0,2}[2²]|k?g ?/ ?(?:kg|m.{1,2})|db\w?|ppm|psu)"
)
_TENTHS = re.compile(
    r"(?:(?<![\d.,])(?:0[.,]1|1/10)|tenths?|dixi[eè]mes?|d[eé]cimas|zehntel)(?: of| de)? ?"
    r"(?=m ?[/.]? ?s|k[mnt]|n[oœ])|(?<=/s) ?[x×*] ?10(?![\d.]| ?m)",
    re.IGNORECASE,
)
_ANY_UNIT = re.compile(
    "|".join(
        [_UNSUPPORTED_UNITS.pattern, *(f"(?:{s})(?![a-z])" for s in reversed(_SPELLINGS.values()))]
    ),
    re.IGNORECASE,
)


def exact_unit(text: str, quantity: Quantity) -> str | None:
    """The unit of which `text` is a spelling, with nothing added."""
    for unit in UNITS[quantity]:
        spellings = [
            table[unit] for table in (_SPELLINGS, _SHORT_SPELLINGS, _LETTERS) if unit in table
        ]
        if re.fullmatch("|".join(spellings), text.strip(), re.IGNORECASE):
            return unit
    return None


@lru_cache(maxsize=4096)
def unit_named_in(label: str, quantity: Quantity) -> str | None:
    """The unit in a column's name or in its cell of a row of units.

    One that can't be converted comes back as it is spelt.
    """
    if other := _UNSUPPORTED_UNITS.search(label):
        return other[0]
    label = _TENTHS.sub("", label)
    for text in (label, *re.findall(r"[(\[]([^)\]]*)", label)):
        if unit := exact_unit(text, quantity):
            return unit
    for spellings, pattern in (
        (_SPELLINGS, "(?:{})(?![a-z])"),
        (_SHORT_SPELLINGS, "[ _.-](?:{})$"),
    ):
        for unit in UNITS[quantity]:
            if unit in spellings and re.search(
                pattern.format(spellings[unit]), label, re.IGNORECASE
            ):
                return unit
    return None


def in_foreign_unit(labels: Iterable[str], quantity: Quantity) -> bool:
    """Whether the labels give a unit, such as mm, s or W/m², and none that suits the quantity."""
    labels = list(labels)
    if any(unit_named_in(label, quantity) in UNITS[quantity] for label in labels):
        return False
    return any(_UNRELATED_UNIT.fullmatch(text) for label in labels for text in _unit_texts(label))


def in_unit_of_another(labels: Iterable[str], quantity: Quantity) -> bool:
    """Whether the labels give another quantity's unit, such as hPa for a temperature.

    A speed's unit on a vane is tolerated: it is often labelled like its anemometer.
    """
    labels = list(labels)
    if any(exact_unit(text, quantity) for label in labels for text in _unit_texts(label)):
        return False
    tolerated = {"direction": UNITS["speed"], "temperature": UNITS["direction"]}.get(quantity, {})
    others = [spelling for unit, spelling in _SPELLINGS.items() if unit not in tolerated]
    pattern = re.compile("|".join(others), re.IGNORECASE)
    return any(pattern.fullmatch(text) for label in labels for text in _unit_texts(label))


def _unit_texts(label: str) -> list[str]:
    """The parts of a label that may be a unit and nothing else."""
    parts = (
        label,
        *re.findall(r"[(\[]([^)\]]*)", label),
        *re.findall(r"\b(?:in|en) (\S+)$", label),
    )
    return [part.strip() for part in parts]


def in_tenths(label: str) -> bool:
    """Whether the unit is in tenths, as in "0.1 m/s" or "tenths of knots"."""
    return bool(_TENTHS.search(label))


def without_units(label: str) -> str:
    """The label, less any unit that can't be taken for something else."""
    return _ANY_UNIT.sub(" ", _TENTHS.sub(" ", label))


def to_standard(values: Floats, quantity: Quantity, unit: str, *, spread: bool = False) -> Floats:
    """Convert values. A `spread`, such as a deviation, takes the scale but no offset."""
    scale, offset = UNITS[quantity][unit]
    return values * scale + (0 if spread else offset)
