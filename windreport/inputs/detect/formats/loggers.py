"""Data loggers, and Windographer's export of their data."""

import re
from bisect import bisect
from dataclasses import replace

from windreport.inputs.detect.file_layout import FileLayout, Kind, SensorColumn, Statistic
from windreport.inputs.detect.formats.format import Format
from windreport.inputs.detect.preamble import is_imperial, length_m, number, read_preamble
from windreport.inputs.detect.vocabulary import meaning
from windreport.inputs.files.text import TextFile
from windreport.inputs.tables.header import Header, plain_name
from windreport.inputs.tables.units import UNITS, exact_unit, unit_named_in
from windreport.model.record.series import Quantity

_STATISTICS: dict[str, Statistic] = {
    "avg": "mean",
    "sd": "std",
    "stddev": "std",
    "max": "max",
    "gust": "max",
}
_NRG_COLUMN = re.compile(
    r"ch(?P<channel>\d+)(?:_|_.*?_)?(?P<statistic>avg|sd|max|gust)(?:_(?P<unit>.*))?", re.IGNORECASE
)
_NRG_OTHER_SENSOR = re.compile(
    r"vert|prop|panel|\bpv(?:t\d*)?\b|module|\bbom\b|surface|internal|soil|no sensor|dew",
    re.IGNORECASE,
)
_AMMONIT_KINDS: dict[str, Quantity] = {
    "wind speed": "speed",
    "wind direction": "direction",
    "temperature": "temperature",
    "air pressure": "pressure",
    "humidity": "humidity",
}


def _value(key: str, block: str) -> str:
    match = re.search(rf'^"?{key}"?[ :=\t,;"]*([^\t\n;"]*)', block, re.IGNORECASE | re.MULTILINE)
    return match[1].strip(" ,") if match else ""


def _height_m(height_m: float | None, kind: Kind) -> float | None:
    return height_m if height_m is not None and (kind == "speed") <= height_m <= 500 else None


def _nrg(layout: FileLayout, text: str) -> None:
    """Each channel has a block above the table. The last one for a channel is in force."""
    pieces = re.split(r'(?im)^"?(?:export )?channel ?[:#][\s,;"]*(\d+)', layout.table.preamble)
    blocks = dict(zip(pieces[1::2], pieces[2::2], strict=True))
    named, layout.columns = layout.columns, {}
    feet = is_imperial(layout.table.preamble)
    # Gust comes before Max, which is a sample of one second.
    for position, name in sorted(enumerate(layout.table.header), key=lambda c: "Gust" not in c[1]):
        if not (match := _NRG_COLUMN.fullmatch(name)):
            continue
        block = blocks.get(match["channel"], "")
        label = match["unit"] or _value("units", block)
        kinds = [(quantity, unit) for quantity in UNITS if (unit := exact_unit(label, quantity))]
        description = f"{name} {_value('description', block)}"
        if not kinds or _NRG_OTHER_SENSOR.search(description) or "calculated" in name.casefold():
            continue
        kind, unit = kinds[0]
        if kind == "direction" and not re.search(r"vane|dir|200[pm]", description, re.IGNORECASE):
            continue
        if kind == "humidity" and not re.search(r"rh|hum", description, re.IGNORECASE):
            continue
        in_name = re.search(r"_(\d+(?:[.,]\d+)?(?:m|ft))_", name)
        height_m = length_m("height", f"height {in_name[1]}") if in_name else None
        bearing = number(_value("bearing", block))
        layout.columns[name] = SensorColumn(
            kind,
            unit,
            _STATISTICS[match["statistic"].lower()],
            _height_m(length_m("height", block, feet=feet) if height_m is None else height_m, kind),
            bearing if 0 <= bearing <= 360 and kind == "speed" else None,
            missing=(-1000,),
            sensor=match["channel"],
            name=name,
            position=position,
        )
    # The elevation is written without its unit, which may then be feet.
    if not feet and re.search(r"(?i)units\W+mph", layout.table.preamble):
        layout.place = replace(layout.place, elevation_m=None)
    layout.columns = layout.columns or named  # a user may rename every column of an export


def _nrg_by_order(layout: FileLayout, text: str) -> None:
    """The oldest exports don't number their columns: the nth speed is of the nth anemometer."""
    preamble = layout.table.preamble
    blocks = re.split(r'(?im)^"?\[Channel ?\d+\]', preamble)[1:]
    for kind in UNITS:
        sensors = [block for block in blocks if exact_unit(_value("units", block), kind)]
        columns = [column for column in layout.columns.values() if column.kind == kind]
        means = [column.position for column in columns if column.statistic == "mean"]
        for column in columns if means and len(means) == len(sensors) else ():
            index = max(bisect(means, column.position) - 1, 0)
            height_m = length_m("height", sensors[index], feet=is_imperial(preamble))
            layout.columns[column.name] = replace(
                column,
                unit=column.unit or exact_unit(_value("units", sensors[index]), kind),
                height_m=column.height_m or _height_m(height_m, kind),
                sensor=str(index),
            )


def _ammonit_table(file: TextFile) -> tuple[TextFile, Header | None]:
    sections = re.search(r'\n[" ]*\[[^\]\n]+\]', file.text)
    return replace(file, text=file.text[: sections.start()]) if sections else file, None


def _ammonit(layout: FileLayout, text: str) -> None:
    """Columns are named label;measurement;statistic, and sections after the data describe them."""
    trailer = text[len(layout.table.file.text) :]
    pieces = re.split(r'(?m)^[" ]*\[([^\]\n]+)\]', trailer)
    sections = dict(zip(map(plain_name, pieces[1::2]), pieces[2::2], strict=True))
    read_preamble(layout, sections.get("system", ""))
    layout.columns = {}
    for position, name in enumerate(layout.table.header):
        match = re.fullmatch(r"(.*;([\w ]+));(\w+)(?: ?\((.*)\))?", name)
        kind = _AMMONIT_KINDS.get(plain_name(match[2])) if match else None
        if not match or not kind or match[3].lower() not in _STATISTICS:
            continue
        section = sections.get(plain_name(match[1]), "")
        in_label = meaning(f"speed {match[1].partition(';')[0]}")
        height_m = length_m("sensor_height", section) or (in_label.height_m if in_label else None)
        standard = "m/s" if kind == "speed" else None
        layout.columns[name] = SensorColumn(
            kind,
            unit_named_in(match[4] or _value("unit", section), kind) or standard,
            _STATISTICS[match[3].lower()],
            _height_m(height_m, kind),
            sensor=match[1],
            name=name,
            position=position,
        )


def _windographer(layout: FileLayout, text: str) -> None:
    """Where the names carry no unit, the calm threshold is in that of the speeds."""
    unit = unit_named_in(_value("calm threshold", layout.table.preamble), "speed")
    for name, column in layout.columns.items():
        if column.kind == "speed" and not column.unit:
            layout.columns[name] = replace(column, unit=unit)


FORMATS = (
    Format("NRG LOGR", signature=r"^[^\w\n]*\w*Timestamp\W+Ch\d+_(?:Avg|Samples)_", refine=_nrg),
    Format(
        "NRG SymphoniePRO",
        signature=r"^[^\w\n]*Timestamp\W+Ch\d+_|^[^\w\n]*Sensor History",
        refine=_nrg,
    ),
    Format(
        "NRG Symphonie",
        signature=r"Time Stamp\W+CH\d+Avg",
        header=("Date & Time Stamp",),
        refine=_nrg,
    ),
    Format("NRG Data Retriever", signature=r"^\W*\[Channel ?0?1\]", refine=_nrg_by_order),
    Format(
        "Ammonit",
        signature=r"^[^;,\n]*,.*;wind.(?:speed|direction);Avg\b|^\W*Date/time\W.*;[\w ]+;Avg\b",
        frame=_ammonit_table,
        refine=_ammonit,
    ),
    Format(
        "Windographer", signature=r"^[^\w\n]*Calm threshold|by Windographer", refine=_windographer
    ),
)
