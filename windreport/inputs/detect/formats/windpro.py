"""windPRO's exports of a meteo object."""

import re
from dataclasses import replace

from windreport.inputs.detect.file_layout import FileLayout, SensorColumn
from windreport.inputs.detect.formats.format import Format
from windreport.inputs.detect.preamble import number
from windreport.inputs.tables.table import pick
from windreport.inputs.tables.units import unit_named_in
from windreport.model.record.series import Quantity

_SIGNALS: dict[str, Quantity] = {
    "MeanWindSpeed": "speed",
    "Direction": "direction",
    "Temperature": "temperature",
    "Pressure": "pressure",
    "RelativeHumidity": "humidity",
}
_NAME = re.compile(r"([A-Za-z]+)UID_(\d+(?:[.,]\d+)?)m([^|]*).*")


def _meteo_export(layout: FileLayout, text: str) -> None:
    """Names such as MeanWindSpeedUID_80.0m_A|Mean wind speed|L-1.00|U75.00, over their units."""
    named, layout.columns = layout.columns, {}
    for position, name in enumerate(layout.table.header):
        match = _NAME.fullmatch(name)
        if not match or match[1] not in _SIGNALS:
            if name in named:
                layout.columns[name] = replace(named[name], sensor=match[3] if match else name)
            continue
        kind = _SIGNALS[match[1]]
        units = (unit_named_in(pick(row, [position])[0], kind) for row in layout.labels)
        layout.columns[name] = SensorColumn(
            kind,
            next(filter(None, units), None),
            height_m=number(match[2]),
            sensor=match[3],
            name=name,
            position=position,
        )


def _one_height(layout: FileLayout, text: str) -> None:
    """The height has a line to itself above the table."""
    line = re.search(r'(?m)^"?([1-9]\d{0,2}(?:[.,]\d+)?)[",;\t ]*$', layout.table.preamble)
    for name, column in layout.columns.items():
        if line and column.kind in ("speed", "direction") and column.height_m is None:
            layout.columns[name] = replace(column, height_m=number(line[1]))


FORMATS = (
    Format("windPRO", signature=r"^\W*WindPRO time series export", refine=_one_height),
    Format("windPRO", signature=r"MeanWindSpeedUID_\d+[.,]?\d*m", refine=_meteo_export),
)
