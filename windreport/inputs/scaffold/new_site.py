"""Makes a site's folder from loose files: copies them in, and writes a site.yaml to suit."""

import contextlib
import math
import os
import re
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from windreport.errors import InputError, UsageError, WindreportError, raise_together
from windreport.inputs.channels.channel_list import channel_lines
from windreport.inputs.config.schema import site_schema
from windreport.inputs.config.site_yaml import CONFIG_NAME
from windreport.inputs.detect.file_layout import StatedLocation
from windreport.inputs.detect.formats.iea43 import read_iea43
from windreport.inputs.detect.formats.wasp_tab import read_wasp_tab
from windreport.inputs.published.statistics_columns import stated_height_m
from windreport.inputs.scaffold.loose_files import (
    Hints,
    LooseFile,
    open_loose,
    read_loose_series,
)
from windreport.inputs.scaffold.new_site_yaml import SCHEMA_NAME, Draft, site_yaml_text
from windreport.inputs.scaffold.table_inspection import describe_table
from windreport.inputs.scaffold.table_kinds import STATISTICS_KINDS
from windreport.inputs.series.assemble import warning_if_far
from windreport.inputs.tables.headings import read_heading
from windreport.language import wording as say
from windreport.methods.resource.direction import logging_step_deg
from windreport.model.record.series import Series
from windreport.model.settings import Location

_FREQUENCY_KINDS = ("tab", "frequencies")


@dataclass
class NewSite:
    folder: Path
    notes: list[str] = field(default_factory=list)


def create_site(
    name: str,
    sources: Sequence[Path],
    sites_dir: Path,
    hints: Hints,
    place: StatedLocation,
    *,
    will_fetch: bool = False,
) -> NewSite:
    """`place` holds what the flags give. The folder appears whole, or not at all.

    With `will_fetch`, the sources need hold no wind data.
    """
    if not re.fullmatch(r'[^_.\s/\\:*?"<>|\x00-\x1f][^/\\:*?"<>|\x00-\x1f]{0,79}(?<![. ])', name):
        raise UsageError(
            f"'{name}' can't name a site's folder. Use up to 80 letters, digits and dashes, "
            "and don't start with _ or a dot."
        )
    if (place.latitude is None) != (place.longitude is None):
        raise UsageError("Give both --latitude and --longitude, or neither.")
    if any(math.isnan(number or 0) for number in vars(place).values()):
        raise UsageError("A coordinate or the elevation is not a number.")
    site = NewSite(sites_dir / name)
    _require_free(site.folder)
    files = [open_loose(path) for path in _files_in(sources)] if sources else []
    copies = _names_in_site(files)
    draft = _draft(name, files, copies, hints, place, site.notes, will_fetch=will_fetch)
    texts = {CONFIG_NAME: site_yaml_text(draft), SCHEMA_NAME: site_schema()}
    _write(site.folder, copies, texts)
    return site


def _files_in(sources: Sequence[Path]) -> list[Path]:
    paths = {}
    for source in sources:
        inside = sorted(source.iterdir()) if source.is_dir() else []
        for path in [p for p in inside if not p.name.startswith(".")] or [source]:
            if path.is_file():
                paths[path.resolve()] = path
    if not paths:
        raise UsageError("--from names no file.")
    return list(paths.values())


def _names_in_site(files: list[LooseFile]) -> dict[Path, str]:
    taken, names = {CONFIG_NAME, SCHEMA_NAME, "data"}, {}
    for file in files:
        folder = "data/" if file.kind == "series" else ""
        plain = file.path.name.lstrip(".").replace("\\", "-")
        name, count = folder + plain, 1
        while name.casefold() in taken:
            count += 1
            name = f"{folder}{count}-{plain}"
        taken.add(name.casefold())
        names[file.path] = name
    return names


def _draft(
    name: str,
    files: list[LooseFile],
    copies: dict[Path, str],
    hints: Hints,
    given: StatedLocation,
    notes: list[str],
    *,
    will_fetch: bool,
) -> Draft:
    def of_kind(*kinds: str) -> list[LooseFile]:
        return [file for file in files if file.kind in kinds]

    published = of_kind(*_FREQUENCY_KINDS, *STATISTICS_KINDS)
    wind = [*of_kind("series"), *published]
    if not wind and will_fetch and not given:
        raise UsageError("--fetch needs --latitude and --longitude, in degrees north and east.")
    if not wind and will_fetch and (hints.as_keys() or hints.column):
        raise UsageError("The flags that describe data have no effect on fetched wind.")
    if not wind and not will_fetch:
        raise UsageError(
            "--from names no wind data. Add a time series, a frequency table or monthly means, "
            "or download a weather model's with --fetch."
        )
    if published and of_kind("series"):
        raise UsageError(
            f"{published[0].path.name} holds published figures, which can't be joined to a time "
            "series. Give one or the other."
        )
    for kinds in (
        _FREQUENCY_KINDS,
        *([kind] for kind in (*STATISTICS_KINDS, "layout", "receptors")),
    ):
        if len(same_kind := of_kind(*kinds)) > 1:
            names = " and ".join(file.path.name for file in same_kind[:2])
            raise UsageError(f"{names} are tables of one kind. Give one of them.")
    for kind in ("metadata", "exclusions"):
        if len(of_kind(kind)) > bool(of_kind("series")):
            raise UsageError(f"A site takes one file of {kind}, and only beside a time series.")

    draft = Draft(name)
    if of_kind("series"):
        stated = _add_series(
            draft, of_kind("series"), of_kind("metadata"), copies, hints, given, notes
        )
    else:
        stated = _add_published(draft, published, copies, hints, notes)
    if not given and not stated:
        raise _no_coordinates(wind[0].path)
    place = given or stated
    elevation_m = stated.elevation_m if given.elevation_m is None else given.elevation_m
    location = Location(latitude=place.latitude or 0, longitude=place.longitude or 0)
    if distance_warning := warning_if_far(
        stated, location, modelled=any(f.is_gridded for f in wind)
    ):
        notes.append(
            f"{distance_warning.message} Check --latitude and --longitude, with their signs."
        )
        elevation_m = given.elevation_m
    draft.place = StatedLocation(place.latitude, place.longitude, elevation_m)
    if elevation_m is None and wind:  # fetched wind comes with its pressure
        notes.append(
            "The elevation is unknown, and air density depends on it. Set location.elevation_m."
        )
    draft.exclusions = next((copies[file.path] for file in of_kind("exclusions")), None)
    draft.turbines = [
        _turbine(file, copies[file.path], notes) for file in of_kind("wtg", "pow", "curve")
    ]
    draft.points = {file.kind: copies[file.path] for file in of_kind("layout", "receptors")}
    if draft.points:
        notes.append(
            f"To use {' and '.join(draft.points.values())}, choose the farm's turbine, and "
            "uncomment the lines under it in site.yaml."
        )
    return draft


def _add_series(
    draft: Draft,
    files: list[LooseFile],
    metadata_files: list[LooseFile],
    copies: dict[Path, str],
    hints: Hints,
    given: StatedLocation,
    notes: list[str],
) -> StatedLocation:
    metadata = read_iea43(metadata_files[0].texts[0]) if metadata_files else None
    try:
        loose_series = read_loose_series(files, hints, metadata, needs_heights=True, site=given)
    except InputError as error:
        errors = [error]
        with contextlib.suppress(InputError):  # so that one run names every flag that is needed
            lenient = read_loose_series(
                files, hints, metadata, needs_heights=False, site=given
            ).reading.loaded
            if lenient.series.of("speed") and not given and not lenient.place:
                errors.append(_no_coordinates(files[0].path))
        raise_together(errors)
        raise
    draft.series = {"files": ["data/*"], **loose_series.keys}
    if metadata_files:
        draft.series["metadata"] = copies[metadata_files[0].path]
    if (point := loose_series.reading.loaded.series.grid_point) and point.distance_km:
        notes.append(
            f"The nearest grid point is {point.latitude:g}/{point.longitude:g}, "
            f"{point.distance_km:.1f} km away."
        )
    draft.channel_lines = channel_lines(loose_series.reading)
    series = loose_series.reading.loaded.series
    draft.remark = f"{', '.join(series.formats)}: {series.time.size:,} rows when this was written."
    draft.sectors = _compass_points(series)
    notes += [f"{caveat.message} {caveat.cure}" for caveat in loose_series.warnings]
    if (days := (series.elapsed_s[-1] + series.step_s[-1]) / 86_400) < 364:
        notes.append(
            f"The record spans only {say.span(days)}, which is too short to tell a year's wind. "
            "Add the other files to the data folder."
        )
    return loose_series.reading.loaded.place


def _compass_points(series: Series) -> int | None:
    """8 or 16, if the directions are those points, which 12 sectors would share unevenly."""
    vanes = series.of("direction")
    return {45: 8, 22.5: 16}.get(logging_step_deg(vanes[0].values)) if vanes else None


def _add_published(
    draft: Draft, files: list[LooseFile], copies: dict[Path, str], hints: Hints, notes: list[str]
) -> StatedLocation:
    if set(hints.as_keys()) - {"height_m"} or hints.column:
        raise UsageError(
            "Of the flags that describe data, published figures take only --height. Name a unit "
            "in the table's header, as in Mean speed (km/h)."
        )
    place = StatedLocation()
    for file in files:
        if file.kind in _FREQUENCY_KINDS:
            place = _add_frequencies(draft, file, copies[file.path], hints)
            continue
        facts = describe_table(file, hints)
        used = (read_heading(use["column"]) for use in facts["columns"] if use["used"])
        height_m = hints.height_m or next(filter(None, map(stated_height_m, used)), None)
        if height_m is None:
            raise _no_height(file.path)
        if draft.statistics.setdefault("height_m", height_m) != height_m:
            raise InputError(
                file.path, "The tables are for different heights.", "Give one height's."
            )
        draft.statistics[file.kind] = copies[file.path]
        notes += describe_table(file, Hints(height_m))["notes"]
    return place


def _add_frequencies(draft: Draft, file: LooseFile, name: str, hints: Hints) -> StatedLocation:
    draft.frequency_table = {"file": name, **hints.as_keys()}
    if file.kind == "tab":
        tab = read_wasp_tab(file.texts[0])
        if hints.height_m not in (None, tab.height_m):
            raise InputError(
                file.path, f"The table is for {tab.height_m:g} m.", "Leave out --height."
            )
        return StatedLocation(tab.latitude, tab.longitude)
    if hints.height_m is None:
        raise _no_height(file.path)
    return StatedLocation()


def _turbine(file: LooseFile, name: str, notes: list[str]) -> dict[str, Any]:
    facts = describe_table(file, Hints())
    notes += facts["notes"]
    suggested_m = facts["turbine"]["hub_height_m"]
    hub_height_m = suggested_m or facts["turbine"]["rotor_diameter_m"] or 80
    origin = "as its file suggests" if suggested_m else "as a placeholder"
    notes.append(
        f"The hub of {name} is set to {hub_height_m:g} m, {origin}. Check its hub_height_m."
    )
    return {"curve": name, "hub_height_m": hub_height_m}


def _no_height(path: Path) -> InputError:
    return InputError(path, "The table doesn't give its height.", "Give it with --height.")


def _no_coordinates(path: Path) -> InputError:
    return InputError(
        path,
        "The file doesn't say where it was measured.",
        "Give --latitude and --longitude, in degrees north and east.",
    )


def _require_free(folder: Path) -> None:
    if os.path.lexists(folder):
        raise WindreportError(f"{folder} exists already, and was left alone. Choose another name.")


def _write(folder: Path, copies: dict[Path, str], texts: dict[str, str]) -> None:
    new_parents = [parent for parent in folder.parents if not os.path.lexists(parent)]
    unfinished = folder.with_name(f".new-{os.getpid()}")
    try:
        unfinished.mkdir(parents=True)
        for source, name in copies.items():
            (unfinished / name).parent.mkdir(exist_ok=True)
            shutil.copyfile(source, unfinished / name)
        for name, text in texts.items():
            (unfinished / name).write_text(text, encoding="utf-8", errors="replace")
        _require_free(folder)
        unfinished.rename(folder)
    except OSError as error:
        raise WindreportError(
            f"{folder} can't be written ({error.strerror}). Check --sites, and the disk's room."
        ) from None
    finally:
        shutil.rmtree(unfinished, ignore_errors=True)
        for parent in new_parents:
            with contextlib.suppress(OSError):  # it stays if the site is in it
                parent.rmdir()
