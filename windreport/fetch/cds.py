"""ERA5 at one point, from the Copernicus Climate Data Store (CDS): submit, poll and download."""

import os
import re
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import pandas as pd

from windreport.errors import InputError
from windreport.fetch import client as http
from windreport.fetch import hourly
from windreport.fetch.client import Client, FetchError, Key, Service
from windreport.fetch.hourly import BadReply, WindSource, Year
from windreport.fetch.store import write_whole
from windreport.inputs.files import packed
from windreport.inputs.files.sources import SourceRecord
from windreport.model.settings import Location

CREDIT = (
    "Contains modified Copernicus Climate Change Service information {date:%Y}. Neither the "
    "European Commission nor ECMWF is responsible for any use that may be made of the Copernicus "
    "information or data it contains."
)
LONGEST_QUEUE_S = 3600

_DATASET = "reanalysis-era5-single-levels-timeseries"
_API = "/api/retrieve/v1"
_SITE = "https://cds.climate.copernicus.eu"
_KEY_CURE = f"Copy your API token from {_SITE}/profile into CDSAPI_KEY or ~/.cdsapirc"
_COMPONENT_MS = (-90.0, 90.0)
_VARIABLES = {
    "100m_u_component_of_wind": ("u100", _COMPONENT_MS),
    "100m_v_component_of_wind": ("v100", _COMPONENT_MS),
    "10m_u_component_of_wind": ("u10", _COMPONENT_MS),
    "10m_v_component_of_wind": ("v10", _COMPONENT_MS),
    "2m_temperature": ("t2m", (178.0, 338.0)),
    "surface_pressure": ("sp", (40_000.0, 112_000.0)),
}
_JOB_ID = re.compile(r"[\w-]{1,100}", re.ASCII)
_LONGEST_POLL_S = 30


class _TooLarge(FetchError):
    """The request is over the service's cost limit."""


def find_key() -> str | None:
    """Where ECMWF's own client, cdsapi, looks for it."""
    if secret := os.environ.get("CDSAPI_KEY", "").strip():
        return secret
    path = Path(os.environ.get("CDSAPI_RC") or "~/.cdsapirc").expanduser()
    try:
        text = path.read_text("utf-8-sig", errors="replace")
    except FileNotFoundError:
        return None
    except OSError as error:
        cause = f"The file can't be read ({error.strerror})."
        raise InputError(path, cause, "Check its permissions, or use --wind power.") from None
    if not (line := re.search(r"(?m)^[ \t]*key[ \t]*:[ \t]*(\S+)", text)):
        raise InputError(path, "No line starts with 'key:'.", f"{_KEY_CURE}, or use --wind power.")
    return line[1].strip("\"'")


def source() -> WindSource:
    secret = find_key()
    if not secret:
        raise FetchError(f"ERA5 needs a free Copernicus key. {_KEY_CURE}, or use --wind power.")
    if not re.fullmatch(r"[!-9;-~]+", secret):
        raise FetchError(
            "The Copernicus key is mistyped, or is of the old form UID:KEY, which no longer "
            f"works. {_KEY_CURE}, or use --wind power."
        )
    return WindSource(
        label="era5",
        service=Service(
            "Copernicus CDS",
            _SITE,
            "WINDREPORT_CDS_URL",
            cures={
                401: f"It did not accept the key. {_KEY_CURE}.",
                403: f"Sign in, and accept the licence at {_SITE}/datasets/{_DATASET}.",
                404: "The dataset may have been withdrawn. Use --wind power, or download NetCDF.",
            },
        ),
        record=SourceRecord(
            name="Copernicus Climate Data Store", model="ERA5", address=_SITE, licence="CC BY 4.0"
        ),
        credit=CREDIT,
        first_year=1940,
        download=_download,
        key=Key(secret, header="PRIVATE-TOKEN"),
    )


def _download(
    client: Client, location: Location, years: Sequence[int], folder: Path
) -> Iterator[Year]:
    """One job for each run of years, since every job waits in a queue."""
    spans = _runs(years)
    while spans:
        span = spans.pop(0)
        note = folder / f".job-{span[0]}-{span[-1]}"
        try:
            content = _run_job(client, location, span, note)
        except _TooLarge:
            if len(span) == 1:
                raise
            spans[:0] = [span[: len(span) // 2], span[len(span) // 2 :]]
            continue
        try:
            yield from _years_in(content, location, span)
        except BadReply:
            note.unlink(missing_ok=True)
            raise
        note.unlink(missing_ok=True)


def _runs(years: Sequence[int]) -> list[list[int]]:
    runs: list[list[int]] = []
    for year in years:
        if not runs or runs[-1][-1] != year - 1:
            runs.append([])
        runs[-1].append(year)
    return runs


def _run_job(client: Client, location: Location, span: list[int], note: Path) -> bytes:
    """`note` holds the job's id, so that a restart takes up its place in the queue."""
    job = note.read_text(errors="replace") if note.is_file() else ""
    if not _JOB_ID.fullmatch(job) or not _is_alive(client, job):
        job = _submit(client, location, span)
        write_whole(note, job.encode())
    status = _wait_for(client, job)
    results = client.request(f"{_API}/jobs/{job}/results", expected=(400, 403, 404, 410))
    if status != "successful" or results.status >= 400:
        note.unlink()
        error = client.error(
            f"gave no data: its job ended as '{status}'{client.quoted(results)}.",
            f"See {_SITE}/requests. Run the command again, or use --wind power.",
        )
        raise _TooLarge(error) if "cost limit" in results.reason.casefold() else error
    try:
        link = str(results.fields["asset"]["value"]["href"])
    except (KeyError, TypeError):
        note.unlink()
        raise BadReply("has no link to the data") from None
    download = client.request(link, expected=(403, 404, 410))
    if download.status >= 400:
        note.unlink()
        raise client.error("no longer holds the job's file.", "Run the command again.")
    return download.content


def _is_alive(client: Client, job: str) -> bool:
    reply = client.request(f"{_API}/jobs/{job}", expected=(403, 404, 410))
    return reply.fields.get("status") in ("accepted", "running", "successful")


def _submit(client: Client, location: Location, span: list[int]) -> str:
    inputs = {
        "variable": list(_VARIABLES),
        "location": {"longitude": location.longitude, "latitude": location.latitude},
        "date": [f"{span[0]}-01-01/{span[-1]}-12-31"],
        "data_format": "csv",
    }
    path = f"{_API}/processes/{_DATASET}/execution"
    reply = client.request(path, body={"inputs": inputs}, expected=(403,))
    if reply.status == 403 and "cost limit" in reply.reason.casefold():
        cause = f"finds even one year too large{client.quoted(reply)}."
        raise _TooLarge(client.error(cause, "Use --wind power, or download NetCDF files."))
    if reply.status == 403:
        raise client.refusal(reply)
    job = str(reply.fields.get("jobID", ""))
    if not _JOB_ID.fullmatch(job):
        raise BadReply("names no job")
    return job


def _wait_for(client: Client, job: str) -> str:
    """The job's final status."""
    deadline, poll_s, told = time.monotonic() + LONGEST_QUEUE_S, 1.0, ""
    while True:
        status = str(client.request(f"{_API}/jobs/{job}").fields.get("status"))[:20]
        if status not in ("accepted", "running"):
            return status
        if time.monotonic() > deadline:
            raise client.error(
                f"has not finished the job after {LONGEST_QUEUE_S // 60} minutes.",
                "It keeps its place in the queue: run the command again later.",
            )
        if status != told:
            client.tell(f"The job is {'queued' if status == 'accepted' else status} at Copernicus.")
            told = status
        http.pause(poll_s)
        poll_s = min(1.5 * poll_s, _LONGEST_POLL_S)


def _years_in(content: bytes, location: Location, span: list[int]) -> Iterator[Year]:
    ranges = dict(_VARIABLES.values())
    table = _table_in(content)
    hourly.require_columns(table, [*ranges, "latitude", "longitude"])
    for latitude, longitude in table[["latitude", "longitude"]].drop_duplicates().to_numpy():
        hourly.check_place(latitude, longitude, location)
    clock = pd.to_datetime(table.valid_time, format="ISO8601", errors="coerce", utc=True)
    clock = clock.dt.tz_localize(None)
    for year in span:
        rows = clock.dt.year == year
        missing_hours = hourly.check_year(table[rows], clock[rows], year, ranges)
        yield Year(year, table[rows].to_csv(index=False).encode(), _DATASET, missing_hours)


def _table_in(content: bytes) -> pd.DataFrame:
    """A zip archive of CSV files, which may each hold some of the variables."""
    try:
        is_zip = packed.is_zip(content)
        members = list(packed.zip_members(Path(), content)) if is_zip else [(".csv", content)]
    except InputError:
        raise BadReply("is a zip archive that is damaged or cut short") from None
    tables = [hourly.read_csv(csv, ["valid_time"]) for name, csv in members if ".csv" in name]
    if not tables:
        raise BadReply("holds no CSV file")
    if len(tables) == 1:
        return tables[0]
    return pd.concat(tables).groupby("valid_time", as_index=False).first()
