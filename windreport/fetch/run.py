"""Fetches a site's wind and terrain, and points its site.yaml at them."""

import contextlib
import datetime
import importlib.util
import re
from pathlib import Path
from typing import Any

from pydantic import ConfigDict

from windreport.errors import UsageError
from windreport.fetch import cds, open_meteo, power
from windreport.fetch.client import Client, FetchError
from windreport.fetch.edit_yaml import Keys, Value, update_yaml, value_at
from windreport.fetch.hourly import BadReply, WindSource
from windreport.fetch.request import Progress, Request
from windreport.fetch.store import FETCHED, Store
from windreport.inputs.config.site_yaml import CONFIG_NAME, read_site_yaml
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.series.config import SeriesConfig
from windreport.model.settings import Block, Location

DEFAULT_YEARS = 20
_LAG = datetime.timedelta(days=7)  # by which the services run behind
_SOURCES = {"era5": cds.source, "power": power.source, "open-meteo": open_meteo.source}
_WIND: Keys = ("wind", "series")
_REFERENCE: Keys = ("reference",)


class _Located(Block):
    """All of site.yaml that fetching needs. The site may have no wind yet."""

    model_config = ConfigDict(extra="ignore")
    location: Location


def check_request(request: Request) -> None:
    """Raise what can be known to be wrong before a site is made, or anything is sent."""
    _require_rasterio(request)
    _years(request, _choose_source(request.wind))


def fetch_site(site_dir: Path, request: Request, progress: Progress) -> None:
    """Whatever is already in the site's folder is not fetched again."""
    _require_rasterio(request)
    yaml = read_site_yaml(SiteFolder(site_dir))
    location = yaml.validate(_Located).location
    _fetch_wind(site_dir, location, yaml.data, request, progress)
    if request.terrain:
        _fetch_terrain(site_dir, location, yaml.data, request, progress)


def _require_rasterio(request: Request) -> None:
    if request.terrain and not importlib.util.find_spec("rasterio"):
        raise FetchError(
            "--terrain needs rasterio. Install it with: pip install 'windreport[terrain]'"
        )


def _choose_source(label: str | None) -> WindSource:
    return _SOURCES[label or ("era5" if cds.find_key() else "power")]()


def _years(request: Request, source: WindSource) -> range:
    latest = (datetime.date.today() - _LAG).year - 1
    last = latest if request.to_year is None else request.to_year
    first = request.from_year
    if first is None:
        first = min(max(last - DEFAULT_YEARS + 1, source.first_year), last)
    if not (source.first_year <= first <= latest and source.first_year <= last <= latest):
        raise UsageError(
            f"{source.service.name} has whole years from {source.first_year} to {latest}. "
            "Keep --from-year and --to-year within them."
        )
    if first > last:
        raise UsageError(f"--from-year {first} is after --to-year {last}. Swap them.")
    return range(first, last + 1)


def _fetched_label(files: Any) -> str | None:
    """The source, if this setting names nothing but one earlier download."""
    names = files if isinstance(files, list) else [files]
    match = len(names) == 1 and re.match(rf"{FETCHED}/([a-z5-]+)_[\d.]+[NS]_", str(names[0]))
    return match[1] if match else None


def _fetch_wind(
    site_dir: Path, location: Location, data: dict[str, Any], request: Request, progress: Progress
) -> None:
    files = value_at(data, (*_WIND, "files"))
    is_published = any(value_at(data, ("wind", key)) for key in ("frequency_table", "statistics"))
    block = _REFERENCE if is_published or (files and not _fetched_label(files)) else _WIND
    files = value_at(data, (*block, "files"))
    earlier = _fetched_label(files)
    if files and not earlier and not request.wind:
        if not request.terrain or request.from_year or request.to_year:
            raise UsageError(
                "The site has its own wind and its own reference. To replace the reference, name "
                "a source with --wind. For the terrain alone, give only --terrain."
            )
        progress.tell("The site keeps its own wind and reference.")
        return

    source = _choose_source(request.wind or (earlier if earlier in _SOURCES else None))
    store = Store(site_dir, source.label, location, source.record)
    if not source.record.commercial_use:
        progress.warn(
            "Open-Meteo's free service is not for commercial use. For paid work, put a key in "
            f"{open_meteo.KEY_VARIABLE}, or use --wind era5 or --wind power."
        )
    _download_years(source, store, location, request, progress)

    settings: dict[Keys, Value] = {}
    if earlier != source.label:
        if block == _REFERENCE:
            settings[*block, "name"] = f"{source.record.model} ({source.record.name})"
        # They describe the columns and the clock of the files that are replaced.
        stale = [key for key in (*SeriesConfig.model_fields, "shift_hours") if key != "files"]
        settings |= {
            (*block, key): None for key in stale if files and value_at(data, (*block, key))
        }
    settings[*block, "files"] = [f"{store.name}/*.csv"]
    update_yaml(site_dir / CONFIG_NAME, settings)
    years = sorted(path.stem for path in store.path.glob("[0-9]*.csv"))
    progress.tell(
        f"{store.name} holds {len(years)} year{'s' * (len(years) > 1)} of {source.record.model}, "
        f"{years[0]} to {years[-1]}. {CONFIG_NAME} names it as {'.'.join(block)}."
    )
    if is_published:
        progress.warn("Published figures have no dates, so the reference can't correct them.")
    elif block == _WIND:
        progress.warn("A report from a weather model alone is a screening, of evidence grade D.")


def _download_years(
    source: WindSource, store: Store, location: Location, request: Request, progress: Progress
) -> None:
    years = [year for year in _years(request, source) if not store.has(f"{year}.csv")]
    if not years:
        return
    client = Client(source.service, request.timeout_s, progress.tell, source.key)
    progress.tell(
        f"Fetching {years[0]} to {years[-1]} from {source.service.name}. This sends the site's "
        f"coordinates to {client.host}."
    )
    progress.start(source.service.name, len(years))
    kept = 0
    with contextlib.closing(client):
        try:
            for year in source.download(client, location, years, store.path):
                version = client.without_key(year.version)
                store.keep(f"{year.year}.csv", year.csv, version, source.credit)
                kept += 1
                if year.missing_hours:
                    progress.warn(f"{year.year} has gaps in {year.missing_hours:,} hours.")
                progress.advance()
        except BadReply as defect:
            raise client.error(
                f"sent a reply for {years[kept]} that {defect}, so it was not kept.",
                "Run the command again. If this lasts, choose other years, or another --wind.",
            ) from None
        finally:
            if 0 < kept < len(years):
                progress.tell(f"{kept} of {len(years)} years are kept, and won't be fetched again.")


def _fetch_terrain(
    site_dir: Path, location: Location, data: dict[str, Any], request: Request, progress: Progress
) -> None:
    from windreport.fetch.terrain import fetch_terrain  # late, since rasterio is an extra

    given = {key: value_at(data, ("terrain", key)) for key in ("elevation", "roughness")}
    own = [key for key, value in given.items() if value and not _fetched_label(value)]
    for key in own:
        progress.warn(
            f"The site keeps its own terrain.{key}. Remove that key to use a fetched map."
        )
    if len(own) == len(given):
        return
    names = fetch_terrain(site_dir, location, request, progress)
    if not names:
        progress.warn(
            "The maps show no land around the site, so no terrain was added. If it is at sea, set "
            "location.offshore: true. If not, check the signs of its coordinates."
        )
        return
    values: dict[str, Value] = {"elevation": [names["elevation"]], "roughness": names["roughness"]}
    settings: dict[Keys, Value] = {("terrain", key): values[key] for key in given if key not in own}
    update_yaml(site_dir / CONFIG_NAME, settings)
    progress.tell(f"{CONFIG_NAME} names the maps in {FETCHED}/ as terrain.")
