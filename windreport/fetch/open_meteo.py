"""Open-Meteo's archive of ERA5. Without a key, it is for non-commercial use."""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import pandas as pd

from windreport.fetch import cds, hourly
from windreport.fetch.client import Client, Key, Reply, Service
from windreport.fetch.hourly import BadReply, WindSource, Year
from windreport.inputs.files.sources import SourceRecord
from windreport.model.settings import Location

KEY_VARIABLE = "OPEN_METEO_API_KEY"
_VARIABLES = {
    "wind_speed_100m": ("m/s", hourly.SPEED_MS),
    "wind_speed_10m": ("m/s", hourly.SPEED_MS),
    "wind_direction_100m": ("°", hourly.DIRECTION_DEG),
    "temperature_2m": ("°C", hourly.CELSIUS),
    "surface_pressure": ("hPa", (400.0, 1120.0)),
}
_LIMIT_PERIODS_S = {"minutely": 60.0, "hourly": 3600.0, "daily": 86_400.0}


def source() -> WindSource:
    secret = os.environ.get(KEY_VARIABLE, "").strip()
    return WindSource(
        label="open-meteo",
        service=Service(
            "Open-Meteo",
            f"https://{'customer-' * bool(secret)}archive-api.open-meteo.com",
            "WINDREPORT_OPEN_METEO_URL",
            cures={
                400: f"Check the site's location, the years, and {KEY_VARIABLE} if it is set.",
                401: f"Put your key in {KEY_VARIABLE}.",
                403: "Its archive needs the Professional plan or above. Or use --wind power.",
            },
            stated_wait_s=_limit_period_s,
        ),
        record=SourceRecord(
            name="Open-Meteo",
            model="ERA5",
            address="https://open-meteo.com",
            licence="CC BY 4.0",
            commercial_use=bool(secret),
        ),
        credit=f"Weather data by Open-Meteo.com (https://open-meteo.com). {cds.CREDIT}",
        first_year=1940,
        download=_download,
        key=Key(secret, parameter="apikey") if secret else None,
    )


def _limit_period_s(reply: Reply) -> float | None:
    reason = reply.reason.casefold()
    return next((wait_s for word, wait_s in _LIMIT_PERIODS_S.items() if word in reason), None)


def _download(
    client: Client, location: Location, years: Sequence[int], _folder: Path
) -> Iterator[Year]:
    for year in years:
        query = {
            "latitude": f"{location.latitude:.4f}",
            "longitude": f"{location.longitude:.4f}",
            "start_date": f"{year}-01-01",
            "end_date": f"{year}-12-31",
            "hourly": ",".join(_VARIABLES),
            "models": "era5",  # the default changes model in 2017
            "wind_speed_unit": "ms",
            "timezone": "GMT",
            "cell_selection": "nearest",  # the default prefers land
            "format": "csv",
        }
        content = client.request("/v1/archive", query).content
        yield Year(year, content, "archive API v1", _check(content, location, year))


def _check(content: bytes, location: Location, year: int) -> int:
    parts = re.split(rb"\r?\n\r?\n", content, maxsplit=1)
    if len(parts) < 2:
        raise BadReply("is not one of its tables")
    head = hourly.read_csv(parts[0], ["latitude", "longitude", "utc_offset_seconds"])
    if len(head) != 1:
        raise BadReply("doesn't say which place it is for")
    hourly.check_place(head.latitude[0], head.longitude[0], location)
    if head.utc_offset_seconds[0] != 0:
        raise BadReply("is not on the UTC clock")
    ranges = {f"{name} ({unit})": limits for name, (unit, limits) in _VARIABLES.items()}
    table = hourly.read_csv(parts[1], ["time", *ranges])
    time = pd.to_datetime(table.time, format="%Y-%m-%dT%H:%M", errors="coerce")
    return hourly.check_year(table, time, year, ranges)
