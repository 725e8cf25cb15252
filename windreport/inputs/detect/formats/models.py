"""Exports of reanalyses and weather models."""

import re
from dataclasses import replace

from windreport.errors import InputError
from windreport.inputs.detect.file_layout import FileLayout, SensorColumn, StatedLocation
from windreport.inputs.detect.formats.format import Format
from windreport.inputs.detect.preamble import length_m, number
from windreport.inputs.detect.vocabulary import meaning
from windreport.inputs.files.text import TextFile
from windreport.inputs.tables.header import Header, split
from windreport.inputs.tables.table import pick
from windreport.inputs.tables.units import unit_named_in

_NASA_POWER_PARAMETER = re.compile(r"(?:W[SD]|[UV]|T|RH)\d+M(?:_MAX)?|PS", re.IGNORECASE)
_NASA_POWER_UNITS = {"speed": "m/s", "eastward": "m/s", "northward": "m/s", "pressure": "kPa"}


def _nasa_power_table(file: TextFile) -> tuple[TextFile, Header | None]:
    if re.search(r"PARAMETER\W.{0,20}JAN\W+FEB", file.text[:20_000]):
        raise InputError(
            file.path,
            "This NASA POWER file holds monthly means, not a time series.",
            "Download hourly data, or give the means under wind.statistics.monthly.",
        )
    return file, None


def _nasa_power(layout: FileLayout, text: str) -> None:
    preamble, columns = layout.table.preamble, {}
    for name, column in layout.columns.items():
        if _NASA_POWER_PARAMETER.fullmatch(name):
            # The units depend on the user community that the download was made for.
            line = re.search(rf"(?m)^[^\w\n]*{re.escape(name)}\s.*(\(.*\))", preamble)
            quantity = column.kind if column.kind in ("pressure", "temperature") else "speed"
            unit = unit_named_in(line[1], quantity) if line and column.kind != "direction" else None
            columns[name] = replace(column, unit=unit or _NASA_POWER_UNITS.get(column.kind))
    layout.columns = columns
    if re.search(r"(?i)\bin UTC\b", preamble):
        layout.utc_offset_h = 0
    elif re.search(r"(?i)\bin LST\b", preamble) and layout.place.longitude is not None:
        layout.utc_offset_h = round(layout.place.longitude / 15)  # local solar time, by the hour


def _open_meteo_table(file: TextFile) -> tuple[TextFile, Header | None]:
    """Current, hourly and daily values each have a table. The longest with a mean speed is read."""
    text = file.text
    starts = list(re.finditer(r'(?im)^"?(?:location_id"?[,;\t]"?)?time"?([,;\t]).*', text))
    best = None
    for match, end in zip(starts, [*(m.start() for m in starts[1:]), len(text)], strict=False):
        if best and match[0] == best[2][0]:  # the same header again
            best = (best[0], end, best[2])
            continue
        meanings = filter(None, map(meaning, split(match[0], match[1])))
        has_speed = any((m.kind, m.statistic) == ("speed", "mean") for m in meanings)
        rank = (has_speed, text.count("\n", match.end(), end))
        best = (rank, end, match) if not best or rank > best[0] else best
    if not best:
        return file, None
    _, end, match = best
    line = text.count("\n", 0, match.start()) + 1
    return replace(file, text=text[:end]), Header(line, match[1], tuple(split(match[0], match[1])))


def _open_meteo(layout: FileLayout, text: str) -> None:
    if layout.table.find("location_id") is not None:  # the first place may not be the one chosen
        layout.place, layout.utc_offset_h = StatedLocation(), None


def _nrel(layout: FileLayout, text: str) -> None:
    """Hourly values are stamped at half past, the middle of their hour."""
    position = layout.table.find("Minute")
    rows = layout.table.first_rows if position is not None else []
    minutes = {number(pick(row, [position or 0])[0]) for row in rows[len(layout.labels) :][:4]}
    if minutes == {30}:
        layout.marks = "middle"


def _nsrdb(layout: FileLayout, text: str) -> None:
    _nrel(layout, text)
    # From version 3 of its model, the wind is that at 2 m.
    at_2_m = re.search(r"(?m)[,;\t]\"?v?[3-9]\.\d+\.\d", layout.table.preamble)
    speed = SensorColumn("speed", "m/s", height_m=2 if at_2_m else None)
    layout.describe({"Wind Speed": speed, "Pressure": SensorColumn("pressure", "hPa")}, only=False)


def _reanalysis(layout: FileLayout, text: str) -> None:
    speeds = {f"si{height}": SensorColumn("speed", "m/s", height_m=height) for height in (10, 100)}
    layout.describe(speeds, only=False)
    for name, column in layout.columns.items():
        if column.kind in ("eastward", "northward"):
            layout.columns[name] = replace(column, unit=column.unit or "m/s")


def _merra(layout: FileLayout, text: str) -> None:
    """Its hourly means are stamped at half past."""
    _reanalysis(layout, text)
    rows = [" ".join(row) for row in layout.table.first_rows[len(layout.labels) :]]
    if all(re.search(r"(?<![\d:+-])\d\d?:30(?!\d)", row) for row in rows):
        layout.marks = "middle"


def _default_to_ms(layout: FileLayout, text: str) -> None:
    for name, column in layout.columns.items():
        if column.kind == "speed":
            layout.columns[name] = replace(column, unit=column.unit or "m/s")


def _ninja(layout: FileLayout, text: str) -> None:
    """The speed is at the hub height that was asked for, which a line of JSON repeats."""
    stated_height = re.search(r'height"+: *"*(\d{1,3}(?:\.\d+)?)', layout.table.preamble)
    speed = SensorColumn(
        "speed", "m/s", height_m=number(stated_height[1]) if stated_height else None
    )
    layout.describe({"wind_speed": speed}, only=False)


def _pvgis(layout: FileLayout, text: str) -> None:
    layout.describe({"WS10m": SensorColumn("speed", "m/s", height_m=10)}, only=False)


def _vortex(layout: FileLayout, text: str) -> None:
    height_m = length_m("Hub-Height", layout.table.preamble)
    height_m = height_m if height_m and 1 <= height_m <= 500 else None
    layout.describe(
        {
            "M(m/s)": SensorColumn("speed", "m/s", height_m=height_m),
            "D(deg)": SensorColumn("direction", "deg", height_m=height_m),
            "T(C)": SensorColumn("temperature", "degC", height_m=height_m),
            "PRE(hPa)": SensorColumn("pressure", "hPa", height_m=height_m),
        }
    )


FORMATS = (
    Format("Vortex", names=("YYYYMMDD", "M(m/s)"), modelled=True, refine=_vortex),
    Format(
        "NASA POWER",
        signature=r"NASA/POWER",
        modelled=True,
        frame=_nasa_power_table,
        refine=_nasa_power,
    ),
    *(  # its table alone
        Format("NASA POWER", names=("YEAR", day, speed), modelled=True, refine=_nasa_power)
        for day in ("DY", "DOY")
        for speed in ("WS50M", "WS10M")
    ),
    *(
        Format("MERRA-2", names=names, utc=True, modelled=True, refine=_merra)
        for names in (("U50M", "V50M"), ("U10M", "V10M", "DISPH"), ("U10M", "V10M", "T2M", "PS"))
    ),
    # Extracts that keep its names, but may have been moved to local time.
    Format("MERRA-2", names=("WS50m_m/s", "T2M_degC", "PS_hPa"), modelled=True),
    Format(
        "NORA3",
        signature=r"^\W*NORA3\w* DATA\b",
        utc=True,
        modelled=True,
        refine=_default_to_ms,
    ),
    *(
        Format("NEWA", names=("WS", key), utc=True, modelled=True, refine=_default_to_ms)
        for key in ("XLAT", "south_north")
    ),
    Format(
        "Renewables.ninja",
        signature=r"^\W*Renewables\.ninja\b",
        utc=True,
        modelled=True,
        refine=_ninja,
    ),
    Format("meteoblue", signature=r"^\W*asl\W[\s\S]*^\W*aggregation\W", modelled=True),
    Format(
        "Open-Meteo",
        names=("utc_offset_seconds",),
        modelled=True,
        frame=_open_meteo_table,
        refine=_open_meteo,
    ),
    Format(
        "NREL WIND Toolkit",
        signature=r"^\W*SiteID\W+\d[\s\S]{0,200}?\bLongitude\W+\d",
        modelled=True,
        refine=_nrel,
    ),
    Format("NREL NSRDB", names=("Source", "Location ID"), modelled=True, refine=_nsrdb),
    Format(
        "PVGIS",
        names=("WS10m",),
        signature=r"^Latitude \(decimal",
        utc=True,
        modelled=True,
        refine=_pvgis,
    ),
    *(
        Format("ERA5", names=pair, utc=True, modelled=True, refine=_reanalysis)
        for pair in (
            ("u100", "v100"),
            ("u10", "v10"),
            ("valid_time", "si10"),
            ("valid_time", "si100"),
            ("100m_u_component_of_wind", "100m_v_component_of_wind"),
            ("10m_u_component_of_wind", "10m_v_component_of_wind"),
            ("u_component_of_wind_10m", "v_component_of_wind_10m"),
        )
    ),
)
