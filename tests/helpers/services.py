"""Stand-ins on loopback for the wind and terrain services, after their documentation."""

import functools
import io
import json
import re
import threading
import zipfile
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pandas as pd

ADDRESS_VARIABLES = [
    f"WINDREPORT_{name}_URL" for name in ("POWER", "CDS", "OPEN_METEO", "DEM", "LANDCOVER")
]
KEY = "0a1b2c3d-invented-key"
LOGIN_PAGE = b"<!DOCTYPE html><html><body>Sign in to the guest network</body></html>"


@dataclass
class Call:
    method: str
    path: str
    query: dict
    headers: dict
    body: object


class Server:
    """`answer` gives a status, headers and a body for each Call, or None to hang up."""

    def __init__(self, answer):
        self.calls = calls = []

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                url, size = urlsplit(self.path), int(self.headers.get("Content-Length", 0))
                body = json.loads(self.rfile.read(size)) if size else None
                headers = {name.lower(): value for name, value in self.headers.items()}
                calls.append(
                    Call(self.command, url.path, dict(parse_qsl(url.query)), headers, body)
                )
                if reply := answer(calls[-1]):
                    status, headers, body = reply
                    body = json.dumps(body).encode() if isinstance(body, dict) else body
                    self.send_response(status)
                    for name, value in {"Content-Length": len(body), **headers}.items():
                        self.send_header(name, str(value))
                    self.end_headers()
                    self.wfile.write(body)

            def do_POST(self):
                self.do_GET()

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self._server.handle_error = lambda *_: None  # a client that gave up
        self.address = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.05], daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()


def speeds_ms(hours):
    """The same for an hour whatever the request, with a mean of 8 m/s over whole days."""
    elapsed = (hours - pd.Timestamp("2000-01-01")) / pd.Timedelta(hours=1)
    return np.asarray(8 + 4 * np.sin(elapsed * np.pi / 73) + 2 * np.sin(elapsed * np.pi / 12))


def _hours(start, end):
    return pd.date_range(start, f"{end} 23:00", freq="h")


def _vane_deg(hours):
    return 270 + 40 * np.sin(np.arange(hours.size) / 17)


def _air(hours, mean):
    return mean * (1 + 0.005 * np.sin(np.arange(hours.size) / 5))


@functools.cache
def power_csv(latitude, longitude, start, end, clock):
    hours = _hours(start, end)
    header = f"""-BEGIN HEADER-
NASA/POWER Source Native Resolution Hourly Data
Dates (month/day/year): {hours[0]:%m/%d/%Y} through {hours[-1]:%m/%d/%Y} in {clock}
Location: latitude  {latitude}   longitude {longitude}
elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 80.5 meters
The value for missing source data: -999
parameter(s):
WS50M     MERRA-2 Wind Speed at 50 Meters (m/s)
WD50M     MERRA-2 Wind Direction at 50 Meters (Degrees)
WS10M     MERRA-2 Wind Speed at 10 Meters (m/s)
T2M       MERRA-2 Temperature at 2 Meters (C)
PS        MERRA-2 Surface Pressure (kPa)
-END HEADER-
"""
    table = pd.DataFrame({"YEAR": hours.year, "MO": hours.month, "DY": hours.day, "HR": hours.hour})
    table = table.assign(WS50M=speeds_ms(hours), WD50M=_vane_deg(hours))
    table = table.assign(WS10M=0.8 * table.WS50M, T2M=_air(hours, 15), PS=_air(hours, 100))
    return (header + table.round(2).to_csv(index=False)).replace("\n", "\r\n").encode()


@functools.cache
def open_meteo_csv(latitude, longitude, start, end, unit):
    hours = _hours(start, end)
    speed = speeds_ms(hours) * (1 if unit == "m/s" else 3.6)
    columns = {
        "time": hours.strftime("%Y-%m-%dT%H:%M"),
        f"wind_speed_100m ({unit})": speed,
        f"wind_speed_10m ({unit})": 0.7 * speed,
        "wind_direction_100m (°)": _vane_deg(hours),
        "temperature_2m (°C)": _air(hours, 15),
        "surface_pressure (hPa)": _air(hours, 1000),
    }
    head = "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
    head += f"{_node(latitude)},{_node(longitude)},80.0,0,GMT,GMT\n\n"
    return (head + pd.DataFrame(columns).round(2).to_csv(index=False)).encode()


@functools.cache
def era5_zip(latitude, longitude, span):
    hours = _hours(*span.split("/"))
    bearing = np.radians(_vane_deg(hours))
    east, north = -speeds_ms(hours) * np.sin(bearing), -speeds_ms(hours) * np.cos(bearing)
    columns = {"u100": east, "v100": north, "u10": 0.7 * east, "v10": 0.7 * north}
    columns |= {"t2m": _air(hours, 288.15), "sp": _air(hours, 100_000)}
    columns |= {"latitude": _node(latitude), "longitude": _node(longitude)}
    table = pd.DataFrame(columns, hours.rename("valid_time")).round(3)
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as writer:
        writer.writestr("reanalysis-era5-single-levels-timeseries-sfc1a2b.csv", table.to_csv())
    return archive.getvalue()


def _node(degrees):
    return round(4 * float(degrees)) / 4


class Services(Server):
    """`interfere(call, reply)` may replace any reply. `tiles` holds GeoTIFFs by their path."""

    def __init__(self):
        super().__init__(lambda call: self.interfere(call, self._answer(call)))
        self.interfere = lambda call, reply: reply
        self.waits, self.tiles, self.jobs = [], {}, {}
        self.download_address, self.most_years = self.address, 100

    def _answer(self, call):
        query = call.query
        if call.path == "/api/temporal/hourly/point":
            if int(query["end"][:4]) - int(query["start"][:4]) > 4:
                messages = ["please shorten your requested time extent"]
                return 422, {}, {"header": "The request failed.", "messages": messages}
            asked = (query[key] for key in ("latitude", "longitude", "start", "end"))
            clock = query.get("time-standard", "lst").upper()
            return 200, {"x-app-version": "v2.10.5"}, power_csv(*asked, clock)
        if call.path == "/v1/archive":
            asked = (query[key] for key in ("latitude", "longitude", "start_date", "end_date"))
            unit = "m/s" if query.get("wind_speed_unit") == "ms" else "km/h"
            return 200, {}, open_meteo_csv(*asked, unit)
        if call.path.startswith("/api/retrieve/v1/"):
            return self._cds(call)
        if call.path.startswith("/cache/"):
            return 200, {}, self.job_file(call)
        if (tile := self.tiles.get(call.path)) is None:
            return 404, {}, b"<?xml version='1.0'?><Error><Code>NoSuchKey</Code></Error>"
        first, last = map(int, re.findall(r"\d+", call.headers["range"]))
        part = tile[first : last + 1]
        return 206, {"Content-Range": f"bytes {first}-{first + len(part) - 1}/{len(tile)}"}, part

    def job_file(self, call):
        inputs = self.jobs[call.path.rpartition("/")[2]]["inputs"]
        place = inputs["location"]
        return era5_zip(place["latitude"], place["longitude"], inputs["date"][0])

    def _cds(self, call):
        if call.headers.get("private-token") != KEY:
            return 401, {}, {"title": "Authentication failed", "detail": "Invalid API key"}
        if call.path.endswith("/processes/reanalysis-era5-single-levels-timeseries/execution"):
            first, last = (int(day[:4]) for day in call.body["inputs"]["date"][0].split("/"))
            if last - first >= self.most_years:
                return 403, {}, {"title": "cost limits exceeded"}
            job = f"job-{len(self.jobs)}"
            self.jobs[job] = {**call.body, "statuses": ["accepted", "running"]}
            return 201, {}, {"jobID": job, "status": "accepted", "metadata": {}}
        job, _, part = call.path.partition("/jobs/")[2].partition("/")
        if job not in self.jobs:
            return 404, {}, {"title": "job not found"}
        if part == "results":
            return 200, {}, {"asset": {"value": {"href": f"{self.download_address}/cache/{job}"}}}
        statuses = self.jobs[job]["statuses"]
        return 200, {}, {"status": statuses.pop(0) if statuses else "successful"}
