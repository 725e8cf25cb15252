"""NASA POWER's hourly API, which serves MERRA-2 and needs no key."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import pandas as pd

from windreport.fetch import hourly
from windreport.fetch.client import Client, Service
from windreport.fetch.hourly import BadReply, WindSource, Year
from windreport.inputs.files.sources import SourceRecord
from windreport.model.settings import Location

_PARAMETERS = {
    "WS50M": ("m/s", hourly.SPEED_MS),
    "WD50M": ("Degrees", hourly.DIRECTION_DEG),
    "WS10M": ("m/s", hourly.SPEED_MS),
    "T2M": ("C", hourly.CELSIUS),
    "PS": ("kPa", (40.0, 112.0)),
}
_TIME_PARTS = {"YEAR": "year", "MO": "month", "DY": "day", "HR": "hour"}
_GAP = -999


def source() -> WindSource:
    return WindSource(
        label="power",
        service=Service(
            "NASA POWER",
            "https://power.larc.nasa.gov",
            "WINDREPORT_POWER_URL",
            cures={422: "Check the site's location, --from-year and --to-year."},
        ),
        record=SourceRecord(
            name="NASA POWER",
            model="MERRA-2",
            address="https://power.larc.nasa.gov",
            licence="NASA open data",
        ),
        credit=(
            "These data were obtained from the NASA Langley Research Center's POWER Project, "
            "funded through the NASA Earth Science/Applied Science Program. The data was obtained "
            "from the POWER Project's Hourly {version} version on {date:%Y/%m/%d}."
        ),
        first_year=2001,
        download=_download,
    )


def _download(
    client: Client, location: Location, years: Sequence[int], _folder: Path
) -> Iterator[Year]:
    for year in years:  # a long span is refused
        query = {
            "parameters": ",".join(_PARAMETERS),
            "community": "re",
            "latitude": f"{location.latitude:.4f}",
            "longitude": f"{location.longitude:.4f}",
            "start": f"{year}0101",
            "end": f"{year}1231",
            "format": "csv",
            "time-standard": "utc",  # the default is local solar time
        }
        reply = client.request("/api/temporal/hourly/point", query)
        version = reply.headers.get("x-app-version", "").removeprefix("v")[:20] or "unstated"
        yield Year(year, reply.content, version, _check(reply.content, location, year))


def _check(content: bytes, location: Location, year: int) -> int:
    head, marker, body = content.partition(b"-END HEADER-")
    if not marker:
        raise BadReply("is not one of its tables")
    header = head.decode(errors="replace")
    place = re.search(r"(?i)latitude\s+(\S+)\s+longitude\s+(\S+)", header)
    hourly.check_place(place and place[1], place and place[2], location)
    if not re.search(r"(?i)\bin UTC\b", header):
        raise BadReply("is not on the UTC clock")
    table = hourly.read_csv(body, [*_TIME_PARTS, *_PARAMETERS])
    for name, (unit, _range) in _PARAMETERS.items():
        if not re.search(rf"(?im)^{name}\s.*\({unit}\)", header):
            raise BadReply(f"doesn't give {name} in {unit}")
    if table.iloc[-1:].isna().any(axis=None):
        raise BadReply("is cut short")
    time = pd.to_datetime(table[list(_TIME_PARTS)].rename(columns=_TIME_PARTS), errors="coerce")
    ranges = {name: limits for name, (_unit, limits) in _PARAMETERS.items()}
    return hourly.check_year(table.mask(table == _GAP), time, year, ranges)
