"""Files of one year for simulation programs: EPW, TMY3, DWD's TRY and SAM's wind resource."""

import re
from itertools import islice

from windreport.errors import InputError
from windreport.inputs.detect.file_layout import FileLayout, SensorColumn, StatedLocation
from windreport.inputs.detect.formats.format import Format
from windreport.inputs.detect.preamble import number
from windreport.inputs.files.text import TextFile
from windreport.inputs.tables.header import Header, head_lines, likely_delimiter, lines_from, split
from windreport.language import N_

_STATION_HEIGHT_M = 10
_EPW_FIELDS = {
    **dict(enumerate(("Year", "Month", "Day", "Hour"))),
    6: "Dry Bulb Temperature",
    8: "Relative Humidity",
    9: "Atmospheric Station Pressure",
    20: "Wind Direction",
    21: "Wind Speed",
}


def _numbers(line: str, delimiter: str, positions: tuple[int, ...]) -> list[float]:
    cells = split(line, delimiter)
    return [
        number(cells[position]) if position < len(cells) else number("") for position in positions
    ]


def _locate(
    layout: FileLayout, latitude: float, longitude: float, elevation_m: float, zone_h: float
) -> None:
    layout.place = StatedLocation.checked(latitude, longitude, elevation_m)
    layout.utc_offset_h = zone_h if abs(zone_h) <= 14 else None


def _epw_table(file: TextFile) -> tuple[TextFile, Header | None]:
    lines = head_lines(file.text)
    last = next(index for index, line in enumerate(lines) if re.match(r"(?i)\W*DATA PERIODS", line))
    delimiter = likely_delimiter(lines)
    if _numbers(lines[last], delimiter, (2,))[0] > 1:
        raise InputError(
            file.path,
            "This EPW file has several records an hour.",
            "Use the hourly file.",
            line=last + 1,
        )
    width = max((len(split(line, delimiter)) for line in lines[last + 1 :]), default=0)
    names = tuple(_EPW_FIELDS.get(index, "") for index in range(max(width, max(_EPW_FIELDS) + 1)))
    return file, Header(last + 1, delimiter, names)


def _epw(layout: FileLayout, text: str) -> None:
    preamble, delimiter = layout.table.preamble, layout.table.delimiter
    if line := re.search(r"(?im)^[^\w\n]*LOCATION.*", preamble):
        _locate(layout, *_numbers(line[0], delimiter, (6, 7, 9, 8)))
        layout.modelled = bool(re.search(r"ECMWF|\bERA5?\b|MERRA|NSRDB", line[0]))
    layout.shift_s = -3600  # hour 1 is the hour that ends at 01:00
    # The format also carries single real years. Mixed years are told by their dates.
    layout.typical_year = bool(re.search(r"TMY|IWEC|CWEC|\bTRY|[Tt]ypical [MmYy]", preamble))


def _tmy3(layout: FileLayout, text: str) -> None:
    for line in layout.table.preamble.split("\n"):
        if not layout.place:
            _locate(layout, *_numbers(line, layout.table.delimiter, (4, 5, 6, 3)))
    layout.shift_s, layout.typical_year = -3600, True


def _test_reference_year(layout: FileLayout, text: str) -> None:
    """Hours 1 to 24 in CET. Those with grid coordinates are interpolated, and of no station."""
    layout.shift_s, layout.utc_offset_h, layout.typical_year = -3600, 1, True
    layout.modelled = layout.table.find("RW") is not None


def _srw_table(file: TextFile) -> tuple[TextFile, Header | None]:
    lines = head_lines(file.text)
    delimiter = likely_delimiter(lines)
    rows = [
        (index, split(line, delimiter)) for index, line in enumerate(lines) if line.strip(",;\t ")
    ]
    for (index, names), (_index, heights) in zip(rows, rows[2:], strict=False):
        if {"speed", "direction"} <= {name.casefold() for name in names}:
            full_names = (
                f"{name} {height} m" for name, height in zip(names, heights, strict=False)
            )
            return file, Header(index + 1, delimiter, tuple(full_names))
    return file, None


def _srw(layout: FileLayout, text: str) -> None:
    """Rows of names, units and heights, then a year of values with no stamps."""
    table = layout.table
    below = islice(lines_from(table.file.text, table.body_offset), layout.label_lines, None)
    layout.label_lines += next(
        (index for index, line in enumerate(below, 1) if line.strip(",;\t ")), 0
    )
    for line in table.preamble.split("\n"):
        layout.place = layout.place or StatedLocation.checked(
            *_numbers(line, table.delimiter, (5, 6, 7))
        )
    layout.undated = layout.typical_year = True
    layout.modelled = bool(re.search(r"(?i)toolkit|wtk|AWS True|model|era5|merra", table.preamble))


FORMATS = (
    Format(
        N_("EnergyPlus weather (EPW)"),
        signature=r"^[^\w\n]*DATA PERIODS\W+\d",
        columns={
            "Wind Speed": SensorColumn("speed", "m/s", height_m=_STATION_HEIGHT_M, missing=(999,)),
            "Wind Direction": SensorColumn("direction", "deg", height_m=_STATION_HEIGHT_M),
            "Dry Bulb Temperature": SensorColumn("temperature", "degC", missing=(99.9,)),
            "Relative Humidity": SensorColumn("humidity", "%"),
            "Atmospheric Station Pressure": SensorColumn("pressure", "Pa"),
        },
        frame=_epw_table,
        refine=_epw,
    ),
    Format(
        "TMY3",
        names=("Wspd (m/s)", "Wspd source"),
        columns={
            "Wspd (m/s)": SensorColumn("speed", "m/s", height_m=_STATION_HEIGHT_M),
            "Wdir (degrees)": SensorColumn("direction", "deg", height_m=_STATION_HEIGHT_M),
            "Dry-bulb (C)": SensorColumn("temperature", "degC"),
            "RHum (%)": SensorColumn("humidity", "%"),
            "Pressure (mbar)": SensorColumn("pressure", "hPa"),
        },
        day_first=False,
        refine=_tmy3,
    ),
    Format(
        "DWD TRY",
        names=("MM", "DD", "HH", "WR", "WG"),
        columns={
            "WG": SensorColumn("speed", "m/s", height_m=_STATION_HEIGHT_M),
            "WR": SensorColumn("direction", "deg", height_m=_STATION_HEIGHT_M, missing=(999,)),
            "t": SensorColumn("temperature", "degC", height_m=2),
            "p": SensorColumn("pressure", "hPa"),
            "RF": SensorColumn("humidity", "%", height_m=2),
        },
        refine=_test_reference_year,
    ),
    Format(
        N_("SAM wind resource"),
        signature=r"^(?:[^\w\n]*(?:temperature|pressure|speed|direction)\b){2,}[^\w\n]*\n"
        r".*m/s.*\n[^\w\n]*\d+(?:\.0)?[\",;\t]",
        frame=_srw_table,
        refine=_srw,
    ),
)
