"""Weather services and archives of station reports, other than NOAA's."""

import re
from collections import Counter
from dataclasses import replace

from windreport.inputs.detect.file_layout import FileLayout, Marks, SensorColumn, StatedLocation
from windreport.inputs.detect.formats.format import Format
from windreport.inputs.detect.preamble import number
from windreport.inputs.tables.table import pick
from windreport.language import N_

_SEA_LEVEL = SensorColumn("sea-level pressure")
_SPEED = SensorColumn("speed", "m/s")
_GUST = SensorColumn("speed", "m/s", "max")
_DIRECTION = SensorColumn("direction", "deg", missing=(0, 990))  # calm, and variable. North is 360
_CELSIUS = SensorColumn("temperature", "degC")
_HUMIDITY = SensorColumn("humidity", "%")
_FORECAST = r"\w*(?:mosmix|forecast)"
_TENTHS = SensorColumn("speed", "m/s", scale=0.1)
_TENTHS_GUST = SensorColumn("speed", "m/s", "max", scale=0.1)
_TENTHS_CELSIUS = SensorColumn("temperature", "degC", scale=0.1)


def _knmi(layout: FileLayout, text: str) -> None:
    table = layout.table
    if table.find("FH") is None:  # else the last ten minutes would pass for a second anemometer
        layout.describe({"FF": _TENTHS}, only=False)
    if any(table.find(name) is not None for name in ("HH", "H")):
        layout.shift_s = -3600  # hour 1 runs from 00:00 to 01:00
    places = re.findall(r"(?m)^# *\d{3}:? +(-?[\d.]+) +([\d.]+) +(-?[\d.]+)", table.preamble)
    if len(places) == 1:
        longitude, latitude, elevation_m = map(number, places[0])
        layout.place = StatedLocation.checked(latitude, longitude, elevation_m)


def _first_cell(layout: FileLayout, name: str) -> str:
    position, rows = layout.table.find(name), layout.table.first_rows[len(layout.labels) :]
    return pick(rows[0], [position])[0] if rows and position is not None else ""


def _cell_counts(layout: FileLayout, position: int) -> Counter[str]:
    return Counter(pick(row, [position])[0] for _line, row in layout.table.rows())


def _midas(layout: FileLayout, text: str) -> None:
    """Speeds are in knots, except in reports whose code of the unit is 0 or 1."""
    position = layout.table.find("wind_speed_unit_id")
    if position is None:
        return
    codes = _cell_counts(layout, position)
    is_metric = codes["0"] + codes["1"] > codes["3"] + codes["4"]
    reason = N_("Reports in another unit than the rest")
    layout.unwanted_rows = (position, "[34]" if is_metric else "[01]", reason)
    for name, column in layout.columns.items():
        if is_metric and (column.kind, column.statistic) == ("speed", "mean"):
            layout.columns[name] = replace(column, unit="m/s")


def _dwd(layout: FileLayout, text: str) -> None:
    """Means are stamped at their end, in UTC. Those of ten minutes were in CET until 2000."""
    stamp = re.sub(r"\D", "", _first_cell(layout, "MESS_DATUM"))
    if len(stamp) > 8:
        names = {name.upper() for name in layout.columns}
        is_ten_minutes = any(name.endswith("_10") for name in names)
        layout.utc_offset_h = 1 if is_ten_minutes and stamp.startswith("199") else 0
        layout.marks = "start" if "FF" in names else "end"  # FF is a SYNOP report


def _climatology(layout: FileLayout, text: str) -> None:
    """Hours are in UTC, except overseas, where a station's number starts with 97 or 98."""
    station = _first_cell(layout, "NUM_POSTE")
    if _first_cell(layout, "AAAAMMJJHH") and re.fullmatch(r"(?!9[78]\d{6})\d{7,8}", station):
        layout.utc_offset_h = 0


def _meteostat(layout: FileLayout, text: str) -> None:
    """Its bulk files are in UTC, and fill a station's gaps with forecasts."""
    position = layout.table.find("wspd_source")
    if position is None:
        return
    layout.utc_offset_h = 0 if _first_cell(layout, "hour") else layout.utc_offset_h
    sources = _cell_counts(layout, position)
    forecasts = sum(count for source, count in sources.items() if re.fullmatch(_FORECAST, source))
    if forecasts > (sources.total() - sources[""]) / 2:
        layout.modelled = True
    elif forecasts:
        layout.unwanted_rows = (position, _FORECAST, N_("Rows that a forecast filled in"))


def _synop_in_words(layout: FileLayout, text: str) -> None:
    layout.describe({"Vitesse du vent moyen 10 mn": _SPEED}, only=False)
    layout.describe({"Direction du vent moyen 10 mn": _DIRECTION}, only=False)


_CLIMATOLOGY_COLUMNS = {
    **dict.fromkeys(("FF", "FFM"), _SPEED),
    **dict.fromkeys(("FXI", "FXY"), _GUST),
    **dict.fromkeys(("T", "TM"), _CELSIUS),
    **dict.fromkeys(("U", "UM"), _HUMIDITY),
    "DD": _DIRECTION,
    "PSTAT": SensorColumn("pressure", "hPa"),
    "PMER": _SEA_LEVEL,
}
_METEOSTAT_COLUMNS = {
    "wspd": SensorColumn("speed", "km/h"),
    "wpgt": SensorColumn("speed", "km/h", "max"),
    "wdir": SensorColumn("direction", "deg"),
    **dict.fromkeys(("temp", "tavg"), _CELSIUS),
    "rhum": _HUMIDITY,
    "pres": _SEA_LEVEL,
}
_MIDAS_TABLES: tuple[tuple[str, str, Marks], ...] = (
    ("ob_time", "wind_speed", "start"),
    ("ob_end_time", "mean_wind_speed", "end"),
)
_MIDAS_COLUMNS = {
    **dict.fromkeys(("wind_speed", "mean_wind_speed"), SensorColumn("speed", "knots")),
    **dict.fromkeys(("q10mnt_mxgst_spd", "max_gust_speed"), SensorColumn("speed", "knots", "max")),
    **dict.fromkeys(("wind_direction", "mean_wind_dir"), _DIRECTION),
    "air_temperature": _CELSIUS,
    "rltv_hum": _HUMIDITY,
    "stn_pres": SensorColumn("pressure", "hPa"),
    "msl_pressure": _SEA_LEVEL,
}
_RP5_COLUMNS = {
    "Ff": _SPEED,
    "ff10": _GUST,
    "DD": SensorColumn("direction", "deg"),
    "T": _CELSIUS,
    "U": _HUMIDITY,
    **dict.fromkeys(("Po", "P0"), SensorColumn("pressure", "mmHg")),
    "P": _SEA_LEVEL,
}

FORMATS = (
    Format(
        "KNMI",
        names=("YYYYMMDD",),
        signature=r"^(?=.*\bYYYYMMDD\b).*\b(?:STN|FH|FG)\b",
        columns={
            **dict.fromkeys(("FH", "FG"), _TENTHS),
            **dict.fromkeys(("FX", "FXX", "FHX"), _TENTHS_GUST),
            **dict.fromkeys(("DD", "DDVEC"), _DIRECTION),
            **dict.fromkeys(("T", "TG"), _TENTHS_CELSIUS),
            **dict.fromkeys(("U", "UG"), _HUMIDITY),
            **dict.fromkeys(("P", "PG"), _SEA_LEVEL),
        },
        utc=True,
        refine=_knmi,
    ),
    # Before SYNOP, with which it shares FF and PMER.
    *(
        Format(
            N_("Météo-France climatology"),
            names=names,
            columns=_CLIMATOLOGY_COLUMNS,
            refine=_climatology,
        )
        for names in (("NUM_POSTE",), ("POSTE", "DATE", "FF"), ("POSTE", "DATE", "FFM"))
    ),
    *(
        Format(
            "Météo-France SYNOP",
            names=(key, "ff"),
            columns={
                "ff": _SPEED,
                "raf10": _GUST,
                "dd": _DIRECTION,
                "t": SensorColumn("temperature"),  # in kelvin, unless someone has converted it
                "u": _HUMIDITY,
                "pres": SensorColumn("pressure"),
                "pmer": _SEA_LEVEL,
            },
            utc=True,
        )
        for key in ("numer_sta", "pmer")
    ),
    Format("Météo-France SYNOP", names=("Vitesse du vent moyen 10 mn",), refine=_synop_in_words),
    *(
        Format("rp5", names=("Ff", "DD", key), columns=_RP5_COLUMNS, day_first=True)
        for key in ("Po", "P0")
    ),
    Format(
        "DWD",
        names=("STATIONS_ID", "MESS_DATUM"),
        columns={
            **dict.fromkeys(("F", "FF", "FF_10", "FM"), _SPEED),
            **dict.fromkeys(("D", "DD", "DD_10"), _DIRECTION),
            **dict.fromkeys(("FX", "FX_10"), _GUST),
            **dict.fromkeys(("TMK", "TT_TU", "TT_10"), _CELSIUS),
            **dict.fromkeys(("UPM", "RF_TU", "RF_10"), _HUMIDITY),
            **dict.fromkeys(("PM", "P0", "PP_10"), SensorColumn("pressure", "hPa")),
        },
        refine=_dwd,
    ),
    *(
        Format(
            "MeteoSwiss",
            names=(f"fkl010{step}0",),
            columns={
                f"fkl010{step}0": _SPEED,
                f"fkl010{step}1": _GUST,
                f"dkl010{step}0": SensorColumn("direction", "deg"),
                f"tre200{air_step}0": _CELSIUS,
                f"ure200{air_step}0": _HUMIDITY,
                f"presta{air_step}0": SensorColumn("pressure", "hPa"),
            },
            utc=True,
            marks="start" if step == "d" else "end",
            day_first=True,
        )
        for step, air_step in ("zs", "hh", "dd")  # ten minutes, hours and days
    ),
    *(
        Format(
            "MIDAS",
            names=(time, speed, "src_id"),
            columns=_MIDAS_COLUMNS,
            utc=True,
            marks=marks,
            refine=_midas,
        )
        for time, speed, marks in _MIDAS_TABLES
    ),
    Format(
        "AEMET",
        names=("indicativo", "velmedia"),
        columns={
            "velmedia": _SPEED,
            "racha": _GUST,
            # Of the day's highest gust, in tens of degrees. 99 is variable, and 88 unknown.
            "dir": SensorColumn("direction", "deg", scale=10, missing=(88, 99)),
            "tmed": _CELSIUS,
            "hrMedia": _HUMIDITY,
        },
    ),
    *(
        Format("Meteostat", names=("wspd", key), columns=_METEOSTAT_COLUMNS, refine=_meteostat)
        for key in ("wpgt", "wspd_source", "coco", "tsun")
    ),
    Format(
        N_("Visual Crossing daily"),
        names=("windspeed", "sealevelpressure", "tempmax"),
        columns={
            "windspeed": SensorColumn(
                "speed", statistic="max"
            ),  # the day's highest, despite its name
            "windspeedmean": SensorColumn("speed"),
            "winddir": SensorColumn("direction", "deg"),
        },
    ),
    Format(
        N_("IEM airport reports"),
        names=("valid", "sknt"),
        columns={
            "sknt": SensorColumn("speed", "knots"),
            "gust": SensorColumn("speed", "knots", "max"),
            "drct": _DIRECTION,
            "tmpf": SensorColumn("temperature", "degF"),
            "relh": _HUMIDITY,
            "mslp": _SEA_LEVEL,
        },
    ),
)
