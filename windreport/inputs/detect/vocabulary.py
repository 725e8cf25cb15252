"""What a column holds, from its name in plain words or in a logger's shorthand."""

import re
import unicodedata
from dataclasses import replace
from functools import lru_cache

from windreport.inputs.detect.direction_labels import direction_repair
from windreport.inputs.detect.file_layout import Kind, SensorColumn, Statistic
from windreport.inputs.detect.model_names import names_model
from windreport.inputs.tables.compass import BEARINGS_DEG
from windreport.inputs.tables.units import (
    UNITS,
    exact_unit,
    in_foreign_unit,
    in_tenths,
    in_unit_of_another,
    unit_named_in,
    without_units,
)
from windreport.model.record.series import Quantity

FOOT_M = 0.3048


def _any_of(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\S)(?:{pattern})(?!\S)")


_WIND = "wind|wnd|vent|viento|vento|ветра|ветер|ruzgar|wiatru|الرياح"
_AVERAGE = "avg|ave?|average|mean|moy|moyen(?:ne)?|medi[ao]|promedio|mittel(?:wert)?|gem"
_SPEED = _any_of(
    rf"(?:{_WIND}|avg|mean|max|min|w|h)?(?:speed|spd|vel|velocity)(?:avg|mean|max|min|kmph|kmh|sd)?"
    r"|h?ws(?:avg|max|min|sd|std|p)?|vitesse|vit|vm(?:oy|ax|in|ed)"
    r"|velocidade?|velocita|velmedia|rapidez|anem\w*|ff|wdsp|awnd|sfc wind"
    r"|(?:[wv]ind)?(?:geschw(?:indigkeit)?|snelheid|hastig?hei?[td])|middelvind"
    r"|скорость|predkosc|hizi|سرعة|\w*[风風]速\w*|\w*풍속"
)
_GUST = _any_of(
    r"(?:wind)?gusts?\w*|(?:mx)?gst|gspd|vindkast|rafales?|rafagas?|rachas?|raj(?:adas?)?|raffica|(?:wind)?boe(?:n\w*)?|порывы?"
    r"|windspitze|windstoot|spitzen\w*|3 s(?:ec)?"
)
_DIRECTION = _any_of(
    rf"(?:{_WIND}|w)?(?:dir|direction)(?:avg|degree|sd|std)?|wd(?:avg|sd|std|dir)?|dd|vane|girouette"
    r"|veleta|direc(?:cion|ao)|direzione|(?:[wv]ind)?r(?:icht[ui]ng|iktning|etning)|направление"
    rf"|kierunek|yonu|اتجاه|\w*[风風]向\w*|\w*풍향|(?:{_WIND}) (?:bearing|deg|from)"
)
_COMPONENT = re.compile(
    r"(?:\d+ m )?(?:(?P<letter>[uv])(?: component(?: of)?)?(?: ?(?:wind|wnd|grd))?"
    r"|wind (?P<after>[uv])|(?P<word>eastward|northward|zonal|meridional) wind)(?: \d+(?: m)?)?"
)
_PLAIN_WIND = re.compile(
    rf"(?:(?:{_AVERAGE}|max\w*) )?(?:{_WIND})(?: (?:{_AVERAGE}|max\w*|[\d.]+|m|ms|kts?|a|at))*"
)
# Speeds that were worked out from others. A vector mean is always under the mean speed.
_DERIVED = _any_of(
    r"rslt|resultant\w*|vect\w*|synth\w*|extrapol\w*|forecast\w*|predict\w*|apparent"
)
_FORECAST = _any_of(r"forecast\w*|fcst|^model(?! \d)|model$|simulated|nwp")
_STATISTICS: dict[Statistic, re.Pattern[str]] = {
    "std": _any_of(
        r"\w*std\w*|st ?dev|(?:ws|wd|speed|dir)?sdu?|sdev|sigma|σ|e[tc]$|sig|dev|deviation"
        r"|dispersion|ecart|desv\w*|standardabw\w*|stabw|\w*标准差\w*"
    ),
    "max": _any_of(
        r"(?:ws|v|\w*speed)?max(?:im\w+|i|speed|wind\w*)?|mx|peak|high(?:est)?|hi|fastest|extreme"
        r"|strongest|pointes?|pico|picco|hochst\w*|tagesmax\w*|макс\w*|\w*[最极]大\w*|최대\w*"
    ),
    "min": _any_of(
        r"(?:ws|v|\w*speed)?min(?:im\w+|i|speed|wind\w*)?|low(?:est)?|lull|мин\w*|\w*最小\w*"
    ),
}
# Words that make a column something other than a reading of the horizontal wind.
_NOT_A_READING = _any_of(
    r"vert\w*|z|ti|turb\w*|flags?|qc|qa|qual\w*|status|source|uncert\w*|codes?|count|cnt|samples"
    r"|attributes|valid\w*|avail\w*|packets|time|tmx|tmn|date|heure|hora|hour|range|var|variance"
    r"|median|sum|tot|run|chill|power|energy|rotor|generator|shaft|fan|pump|sound|current|wave"
    r"|swell|ship|vessel|offset|slope|ratio|shear|error|diff|class|type|sector|bin|cubed|height"
    r"|percentile|quantile|p (?:75|9\d)$|rms|lag|anomal\w*|squared|over ground"
    r"|diag\w*|fail\w*|wpd|density|w m|cubic|weibull|coverage|recovery"
    r"|component|radial|friction|nacelle|yaw|freq\w*|index|indicator|id|units?|temp\w*|volt\w*"
)
# Other things that have a speed and a direction. Those of the sea may stand beside "wind".
_SEA_WORDS = _any_of(
    r"waves?|swell|wind ?sea|currents|houle|vagues?|courants?|oleaje|olas?|ondas?|corriente"
    r"|wellen?\w*|seegang\w*|stromung\w*"
)
_NOT_WIND = _any_of(
    r"curr?|current|sea(?! level)|water|tid(?:e|al)|drift|clouds?|storm|solar|sun|irrad\w*"
    r"|radiation|beam|soil|smd|moisture|rain\w*|precip\w*|heading|course|gps"
)
_NOT_AIR = _any_of(
    r"soil|ground temp\w*|grass|sea (?:surface|temp\w*)|water|dew\w*|wet|panel|module|skin"
    r"|internal|battery|vapou?r|period|waves?"
)
_WIND_WORDS = _any_of(rf"(?:{_WIND})\w*|w(?:s|spd|dir)|anem\w*|vane")
# Words of those lists that only say where or how the wind was measured.
_MOUNTING_WORDS = re.compile(
    r"hub height|ecart type|(?<=\d m )height|height(?= (?:of )?[\d.]+ (?:m|ft)\b)"
    r"|\bz(?= \d+ horiz)"
)
_RELATIVE = re.compile(r"\b(?:apparent|rel(?:ative)?\b(?! to (?:true |magnetic )?north))")
_SERIAL_NUMBERS = re.compile(r"\([^()]*S/N[^()]*\)")
_HEIGHT_TITLE = re.compile(
    r"(?:(?:measure\w*|sensor|anemometer|instrument|wind|hub) )?"
    r"(?:heights?|levels?|z|alt|altitude|range|hauteur|(?:mess)?h(?:o|oe)he|altura|altezza)"
    r"(?: (?:agl|above ground(?: level)?|de mesure|in))*"
    r"(?: (?:m|meters?|metres?|ft|feet))?(?: agl)?"
)
# A name for the air's state may hold only these words, since loggers record many others.
_NEUTRAL = (
    rf"{_AVERAGE}|[\d.]+|m|ft|at|a|de|du|l|la|del|do|ar|aire?|of|in|en|met|ext\w*|out(?:side|door)?"
    r"|amb\w*|surface|station|stn|level|hourly|horaria|daily|meters?|val|smp|ch|analog|hygro"
    r"|thermo|c|f|k|n|pa|mb|atm|ins|inst(?:ant\w*)?|ao|da|au|nivel|niveau|esta(?:cao|cion)|agl"
    r"|above|ground|hohe|hoehe|uber|ueber|grund|sensor|set|b"
)
_AIR_WORDS: dict[Quantity, tuple[str, str]] = {
    "temperature": (
        r"(?:air|luft)?temp(?:eratur[ea]?)?|t|ta|t[cf]|tair|tmp|dry ?bulb|dryt|thermometer",
        "bulb|bulbo|seco",
    ),
    "pressure": (
        r"(?:air)?press?(?:ure|ion|ao|ione)?|luftdruck|p?baro\w*|bp|p|ps|sp|qfe",
        r"atmos\w*|abs\w*",
    ),
    "humidity": (
        r"rh|rhum|hr|hum|(?:rel\w*)?humid(?:ity|ite)|umi|h?umidade|humedad|\w*feuchte",
        r"rel\w*",
    ),
}
_AIR = {
    quantity: (_any_of(names), re.compile(rf"(?:(?>(?:{names}|{others}|{_NEUTRAL})(?: |$)))+"))
    for quantity, (names, others) in _AIR_WORDS.items()
}
_SEA_LEVEL = _any_of(r"\w*sealevel\w*|sea|m?slp|msl|prmsl|pmer|mer|mar|qnh|qff|altimeter|reduced")
_HEIGHT = re.compile(r"(?<!\S)([\d.]+) (m|meters?|metres?|metros?|ft|feet|м)(?: (\w+))?(?!\S)")
_BARE_HEIGHT = re.compile(
    r"(?<!\S)(?:h?ws|wd|\w*spd|\w*speed|\w*dir|direction|vitesse|vel(?:ocity|ocidade?)?|vent|wind"
    r"|at) (\d{2,3}(?:\.\d+)?)"
    r"(?!\S| (?:mi?n|minut\w*|s|se[ck]\w*|h|hr|der|utc|gmt|tu|[ap]m|cm|hz|mb|th)\b)"
)
# In capitals, the S of WS80S and the MN of SPD30MN are booms. 10MN stays ten minutes.
_HEIGHT_AND_BOOM = re.compile(
    r"(?i:ws|wd|spd|speed|dir)[ _-]?(?!10_?MN)([1-9]\d|[12]\d\d)"
    r"(?:M(?!S(?![EW]))|[ _-])?([NS][EW]?|[EW])(?![A-Za-z])"
)
_DURATION = re.compile(r"(?<!\S)(?:1|2|5|10|15|30|60) min(?!\S)")
_IN_TENS = re.compile(r"10'?s (?:of )?deg|tens of deg|dizaines de deg|rose de 36", re.IGNORECASE)
_SHORT_UNITS = {
    "ms": "m/s",
    "mps": "m/s",
    "kt": "knots",
    "kts": "knots",
    "kn": "knots",
    "miles": "mph",
}


@lru_cache(maxsize=8192)
def words_of(label: str) -> str:
    """Spd80mNStd becomes "spd 80 m n std"."""
    bare = "".join(c for c in unicodedata.normalize("NFD", label) if not unicodedata.combining(c))
    bare = unicodedata.normalize("NFC", bare)  # which joins Korean letters again
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", bare)
    return " ".join(
        re.findall(r"\d+(?:\.\d+)?|[^\W\d_]+", re.sub(r"(?<=\d),", ".", spaced))
    ).lower()


def names_wind(name: str) -> int:
    """2 for a name that says so, 1 for a name with only a unit of speed, else 0."""
    column = meaning(name)
    if column and column.kind in ("speed", "eastward", "northward", "direction"):
        return 2
    return int(meaning_by_unit(name) is not None)


@lru_cache(maxsize=8192)
def meaning(name: str, labels: tuple[str, ...] = ()) -> SensorColumn | None:
    """`labels` are the cells under the name, which may give a unit, a statistic or a height."""
    if len(name) > 150:
        return None
    name = _SERIAL_NUMBERS.sub("", name)
    words = words_of(without_units(name))
    kind = _kind(words, name)
    return _column(kind, name, labels) if kind else None


@lru_cache(maxsize=8192)
def meaning_by_unit(name: str, labels: tuple[str, ...] = ()) -> SensorColumn | None:
    """A speed, for a column that has nothing to go by but a unit of speed."""
    words = words_of(without_units(name[:150]))
    if (
        not words
        or words in _SHORT_UNITS
        or _NOT_A_READING.search(words)
        or re.search(r"\b(?:[uvw][xyz]?|dopp)\b", words)
    ):
        return None
    return _column("speed", name, labels) if _unit("speed", name, labels) else None


def bare_statistic(name: str) -> Statistic | None:
    """For a name such as "Standard Deviation", which refers to the column before it."""
    words = words_of(without_units(name))
    return "std" if re.fullmatch(r"(?:standard |std |st )?(?:dev\w*|sd|std\w*)", words) else None


def is_derived(column: SensorColumn) -> bool:
    return column.kind == "speed" and bool(_DERIVED.search(words_of(column.name)))


def is_modelled(column: SensorColumn) -> bool:
    return names_model(column.name) or bool(_FORECAST.search(words_of(column.name)))


def says_wind(name: str) -> bool:
    """Whether the name mentions wind or a wind sensor, unlike a bare "Speed" or "Direction"."""
    return bool(_WIND_WORDS.search(words_of(name)) or re.match(r"(?i)wd(?![a-z])", name))


def is_of_something_else(label: str, kind: Kind) -> bool:
    """Whether it is about the soil, the sea or the like, and so not the wind or the air."""
    words = words_of(label)
    if kind not in ("speed", "direction"):
        return bool(_NOT_AIR.search(words)) and not re.search(r"\b(?:air|dry)\b", words)
    return bool(_SEA_WORDS.search(words) or (_NOT_WIND.search(words) and not says_wind(label)))


def names_height(title: str) -> bool:
    """Whether this is the title of a row or column of sensor heights."""
    return bool(_HEIGHT_TITLE.fullmatch(words_of(title[:60])))


def may_hold_mean_speed(name: str) -> bool:
    """For a name that isn't understood: whether it has a unit of speed, and is of no gust."""
    words = words_of(without_units(name[:150]))
    is_other = _NOT_A_READING.search(words) or _statistic(words) != "mean"
    return not is_other and bool(_unit("speed", name, ()) or re.search(r"\bch \d|\bwvc\b", words))


def says_mean(label: str) -> bool:
    return bool(_any_of(_AVERAGE).search(words_of(label)))


def as_mean_over_minutes(column: SensorColumn) -> SensorColumn:
    """Read "10 min" as a duration, and not as a minimum at 10 m."""
    words = words_of(without_units(column.name))
    if column.statistic != "min" or not _DURATION.search(words):
        return column
    return replace(column, statistic=_statistic(_DURATION.sub("", words)))


def _kind(words: str, name: str) -> Kind | None:
    if component := _COMPONENT.fullmatch(words):
        first = (component["letter"] or component["after"] or component["word"])[0]
        return "eastward" if first in "uez" else "northward"
    if _SEA_LEVEL.search(words) and re.search(r"pres|slp|msl|pmer|qnh|qff|altim|baro", words):
        return "sea-level pressure"
    for quantity, (names, whole_name) in _AIR.items():
        if names.search(words) and whole_name.fullmatch(words):
            is_of_ground = re.search(r"surface|(?<!above )ground", words) and "air" not in words
            return None if quantity == "temperature" and is_of_ground else quantity
    if _NOT_A_READING.search(_MOUNTING_WORDS.sub("", words)) or is_of_something_else(name, "speed"):
        return None
    if _DIRECTION.search(words):
        return None if _GUST.search(words) or _RELATIVE.search(words) else "direction"
    if _SPEED.search(words) or _GUST.search(words):
        return "speed"
    if _PLAIN_WIND.fullmatch(words):
        return "direction" if unit_named_in(name, "direction") == "deg" else "speed"
    return None


def _column(kind: Kind, name: str, labels: tuple[str, ...]) -> SensorColumn | None:
    name_words = words_of(without_units(name))
    words = " ".join(
        filter(None, [name_words, *(words_of(without_units(text[:80])) for text in labels)])
    )
    if kind in ("speed", "direction") and re.search(r"\b(?:tmx|tmn|count|tot)\b", words):
        return None
    quantity = "speed" if kind in ("eastward", "northward") else kind
    texts = (name, *labels) if re.search(r"[(\[ ]", name) else labels  # a bare V is no unit
    if quantity != "sea-level pressure" and (
        in_foreign_unit(texts, quantity) or in_unit_of_another(texts, quantity)
    ):
        return None
    if kind != "speed" and _is_under_other_title(kind, name, labels):
        return None
    height_m, boom_deg = _height(words), None
    if height := _HEIGHT.search(words):
        boom_deg = BEARINGS_DEG.get((height[3] or "").upper()) if kind == "speed" else None
    elif kind in ("eastward", "northward") and (number := re.search(r"\d+", name_words)):
        height_m = float(number[0])
    elif kind in ("speed", "direction") and (mounted := _HEIGHT_AND_BOOM.search(name)):
        height_m, boom_deg = (
            float(mounted[1]),
            BEARINGS_DEG[mounted[2]] if kind == "speed" else None,
        )
    elif numbered := re.match(r"[ad]([2-9]\d|1\d\d)[A-Z]?_wind_", name):  # as ESMAP's masts
        height_m = float(numbered[1])
    if height_m is not None and not (quantity == "speed") <= height_m <= 500:
        height_m = None
    sensor = words
    for pattern in (*_STATISTICS.values(), _GUST, _any_of(f"{_AVERAGE}|standard|ms|wvc|smp")):
        sensor = pattern.sub("", sensor)
    scale = 0.1 if quantity == "speed" and any(map(in_tenths, (name, *labels))) else 1
    return SensorColumn(
        kind,
        unit=None if quantity == "sea-level pressure" else _unit(quantity, name, labels),
        statistic=_statistic(words),
        height_m=height_m,
        boom_deg=boom_deg,
        scale=10 if kind == "direction" and _IN_TENS.search(name) else scale,
        sensor=" ".join(sensor.split()),
        repair=direction_repair(map(words_of, (name, *labels))) if kind == "direction" else None,
    )


def _is_under_other_title(kind: Kind, name: str, labels: tuple[str, ...]) -> bool:
    """As Direction under "Waves", or Temp under "In"."""
    if re.fullmatch(r"(?i)in\W?(?:temp|hum)|(?:temp|hum)\W?in", name):
        return True
    others = (label in ("In", "Inside") or is_of_something_else(label, kind) for label in labels)
    return any(others) and not says_wind(name)


def _statistic(words: str) -> Statistic:
    if _GUST.search(words):
        return "max"
    if says_mean(words):  # "10 min avg" is no minimum
        words = _DURATION.sub("", words)
    return next((name for name, pattern in _STATISTICS.items() if pattern.search(words)), "mean")


def _height(words: str) -> float | None:
    if match := _HEIGHT.search(words):
        return round(float(match[1]) * (FOOT_M if match[2] in ("ft", "feet") else 1), 2)
    bare = _BARE_HEIGHT.search(words)  # under 10, it is more likely a sensor's number
    return float(bare[1]) if bare and 10 <= float(bare[1]) <= 300 and bare[1][0] != "0" else None


def _unit(quantity: Quantity, name: str, labels: tuple[str, ...]) -> str | None:
    for label in (name, *labels):
        if unit := unit_named_in(label, quantity):
            return unit
    for word in words_of(name).split()[1:]:
        unit = _SHORT_UNITS.get(word) if quantity == "speed" else exact_unit(word, quantity)
        if unit in UNITS[quantity]:
            return unit
    return None
