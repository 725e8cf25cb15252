"""NOAA's station archives: ISD, ISD-Lite, GSOD, LCD and the NDBC's buoys."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from windreport.inputs.detect.file_layout import FileLayout, SensorColumn
from windreport.inputs.detect.formats.format import Format
from windreport.inputs.detect.preamble import number
from windreport.inputs.files.text import TextFile
from windreport.inputs.tables.header import (
    Header,
    head_lines,
    likely_delimiter,
    plain_name,
    starts_with_number,
)
from windreport.inputs.tables.table import pick
from windreport.language import N_
from windreport.methods.arrays import Floats

_ERRONEOUS = ("3", "7")  # ISD's quality codes. What it only suspects is left to quality control
_SUMMARIES = N_("Daily or monthly summaries among the reports")
_ISD_RECORD = r"\d{4}\w{6}\d{5}\d{12}\w[-+]\d{5}[-+]\d{6}"
_ISD_NAMES = (
    *("STATION", "DATE", "LATITUDE", "LONGITUDE", "ELEVATION", "REPORT_TYPE", "WND", "TMP"),
    *("MA1", "OC1"),
)
# The optional groups of station pressure and of the gust.
_ISD_GROUPS = (re.compile(r"MA1(\d{5})(\w)(\d{5})(\w)"), re.compile(r"OC1(\d{4})(\w)"))
_LITE_NAMES = (
    *("year", "month", "day", "hour", "air temperature", "dew point", "sea level pressure"),
    *("wind direction", "wind speed", "sky cover", "rain 1 h", "rain 6 h"),
)
_GSOD_NAMES = (
    *("STATION", "WBAN", "DATE", "TEMP", "", "DEWP", "", "SLP", "", "STP", "", "VISIB", ""),
    *("WDSP", "", "MXSPD", "GUST", "MAX", "MIN", "PRCP", "SNDP", "FRSHTT"),
)
_SEA_LEVEL = SensorColumn("sea-level pressure")


def _field(value: int, quality: int) -> Callable[[str], str]:
    """One part of a cell such as 270,1,N,0051,1."""

    def unpack(cell: str) -> str:
        parts = cell.split(",")
        if len(parts) <= quality:
            return cell and f"{cell}?"  # not a number, so the line is named
        return "" if parts[quality].strip() in _ERRONEOUS else parts[value]

    return unpack


def _isd_speed(cell: str) -> str:
    """A calm has the type C, and often the code for a missing speed."""
    speed = _field(3, 4)(cell)
    return "0" if speed.strip() == "9999" and cell.split(",")[2].strip() == "C" else speed


def _reports(layout: FileLayout, text: str) -> None:
    layout.overlapping_reports = True
    # The LCD holds this column twice, and once misspelt it.
    for position, name in enumerate(layout.table.header):
        if plain_name(name) in ("report type", "reporttpye"):
            layout.unwanted_rows = (position, r"SO[DM]", _SUMMARIES)
            break


def _isd_table(file: TextFile) -> tuple[TextFile, Header | None]:
    """Each record, cut into the columns of the CSV version."""

    def cut(line: str) -> str:
        if not re.match(_ISD_RECORD, line) or not re.fullmatch(r"[-+]\d{4}", line[46:51]):
            return line[:40].replace("|", " ")
        place = f"{int(line[28:34]) / 1000}|{int(line[34:41]) / 1000}|{line[46:51]}"
        wind = f"{line[60:63]},{line[63:64]},{line[64:65]},{line[65:69]},{line[69:70]}"
        additional = re.split("REM|EQD|QNN", line[105:])[0]
        groups = (pattern.search(additional) for pattern in _ISD_GROUPS)
        optional = "|".join(",".join(group.groups()) if group else "" for group in groups)
        air = f"{line[87:92]},{line[92:93]}"
        return f"{line[4:15]}|{line[15:27]}|{place}|{line[41:46]}|{wind}|{air}|{optional}"

    text = "\n".join(map(cut, file.text.split("\n")))
    return replace(file, text=text), Header(0, "|", _ISD_NAMES)


def _lite_table(file: TextFile) -> tuple[TextFile, Header | None]:
    lines = head_lines(file.text)
    title_lines = next(index for index, line in enumerate(lines) if starts_with_number(line))
    return file, Header(title_lines, likely_delimiter(lines), _LITE_NAMES)


def _gsod_table(file: TextFile) -> tuple[TextFile, Header | None]:
    """In the older version, the counts of observations have no names."""
    header = Header(0, likely_delimiter(head_lines(file.text)), _GSOD_NAMES)
    return replace(file, text=file.text.replace("STN---", "#")), header


def _restore_thousands(pressure_hpa: Floats) -> Floats:
    """GSOD writes a station pressure of 1013.2 as 013.2."""
    return np.where(pressure_hpa < 100, pressure_hpa + 1000, pressure_hpa)


def _lcd(layout: FileLayout, text: str) -> None:
    metric = _is_metric_lcd(layout)
    speed = SensorColumn("speed", "m/s" if metric else "mph", unpack=_unflagged)
    layout.describe(
        {
            "HourlyWindSpeed": speed,
            "HourlyWindGustSpeed": replace(speed, statistic="max"),
            "HourlyWindDirection": SensorColumn(
                "direction", "deg", missing=(0,), unpack=_unflagged
            ),
            "HourlyDryBulbTemperature": SensorColumn(
                "temperature", "degC" if metric else "degF", unpack=_unflagged
            ),
            "HourlyStationPressure": SensorColumn(
                "pressure", "hPa" if metric else "inHg", unpack=_unflagged
            ),
        }
    )
    _reports(layout, text)


def _is_metric_lcd(layout: FileLayout) -> bool:
    """No name gives a unit. It is inferred from a pressure, or from version 2's station ID."""

    def cells(name: str) -> list[str]:
        position = layout.table.find(name)
        return (
            []
            if position is None
            else [pick(row, [position])[0] for row in layout.table.first_rows]
        )

    for name in ("HourlyStationPressure", "HourlyAltimeterSetting", "HourlySeaLevelPressure"):
        for cell in cells(name):
            if (pressure := number(_unflagged(cell))) > 0:
                return pressure > 100
    return any(re.fullmatch(r"[A-Z]{2}\w{9}", cell) for cell in cells("STATION"))


def _unflagged(cell: str) -> str:
    return cell.removesuffix("s")


_ISD_COLUMNS = {
    "WND": SensorColumn("speed", "m/s", scale=0.1, missing=(9999,), unpack=_isd_speed),
    "WND>WND direction": SensorColumn("direction", "deg", missing=(999,), unpack=_field(0, 1)),
    "OC1": SensorColumn("speed", "m/s", "max", scale=0.1, missing=(9999,), unpack=_field(0, 1)),
    "TMP": SensorColumn("temperature", "degC", scale=0.1, missing=(9999,), unpack=_field(0, 1)),
    "MA1": SensorColumn("pressure", "hPa", scale=0.1, missing=(99999,), unpack=_field(2, 3)),
    "SLP": _SEA_LEVEL,
}
_ABRIDGED_COLUMNS = {
    "SPD": SensorColumn("speed", "mph"),
    "GUS": SensorColumn("speed", "mph", "max"),
    "DIR": SensorColumn("direction", "deg", missing=(990,)),
    "TEMP": SensorColumn("temperature", "degF"),
    "STP": SensorColumn("pressure", "hPa"),
    "SLP": _SEA_LEVEL,
}
_GSOD_COLUMNS = {
    "WDSP": SensorColumn("speed", "knots", missing=(999.9,)),
    "GUST": SensorColumn("speed", "knots", "max", missing=(999.9,)),
    "TEMP": SensorColumn("temperature", "degF", missing=(9999.9,)),
    "STP": SensorColumn("pressure", "hPa", missing=(999.9, 9999.9), repair=_restore_thousands),
    "SLP": _SEA_LEVEL,
}
_NDBC_COLUMNS = {
    **dict.fromkeys(("WSPD", "SPD"), SensorColumn("speed", "m/s", missing=(99,))),
    **dict.fromkeys(("WDIR", "WD", "DIR"), SensorColumn("direction", "deg", missing=(999,))),
    **dict.fromkeys(("GST", "GSP"), SensorColumn("speed", "m/s", "max", missing=(99,))),
    **dict.fromkeys(("PRES", "BAR"), _SEA_LEVEL),
    "ATMP": SensorColumn("temperature", "degC", missing=(99, 999)),
}

FORMATS = (
    Format("NOAA ISD", names=("DATE", "WND"), columns=_ISD_COLUMNS, utc=True, refine=_reports),
    Format(
        "NOAA ISD",
        signature=f"^{_ISD_RECORD}",
        columns=_ISD_COLUMNS,
        utc=True,
        frame=_isd_table,
        refine=_reports,
    ),
    Format(
        "NOAA ISD",
        names=("YR--MODAHRMN", "SPD"),
        columns=_ABRIDGED_COLUMNS,
        utc=True,
        refine=_reports,
    ),
    # Its days run from 00:00 to 23:59 UTC.
    Format(
        "NOAA GSOD", names=("STN---", "WDSP"), columns=_GSOD_COLUMNS, utc=True, frame=_gsod_table
    ),
    *(
        Format("NOAA GSOD", names=("WDSP", key), columns=_GSOD_COLUMNS, utc=True)
        for key in ("MXSPD", "MXPSD")
    ),
    Format("NOAA LCD", names=("HourlyWindSpeed",), refine=_lcd),  # in local standard time
    *(
        Format("NOAA NDBC", names=("MM", "DD", "hh", *pair), columns=_NDBC_COLUMNS, utc=True)
        for pair in (("WSPD", "GST"), ("SPD", "GSP"))
    ),
    Format(
        "NOAA ISD-Lite",
        # Under a line of names, these twelve numbers would be some other table.
        signature=r"\A(?:(?!(?:[^ ,;\t\n]+[ ,;\t]+){11}\w)[^\d\n].*\n){0,3}"
        r"(?:(?:19|20)\d\d(?:[ ,;\t]+\d\d?){3}(?:[ ,;\t]+-?\d+){8} *(?:\n|\Z)){2}",
        columns={
            "wind speed": SensorColumn("speed", "m/s", scale=0.1, missing=(-9999,)),
            "wind direction": SensorColumn("direction", "deg", missing=(0, -9999)),
            "air temperature": SensorColumn("temperature", "degC", scale=0.1, missing=(-9999,)),
            "sea level pressure": _SEA_LEVEL,
        },
        utc=True,
        frame=_lite_table,
    ),
)
