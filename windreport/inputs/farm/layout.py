"""A farm's layout, and its neighbours."""

import datetime
import re
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec
from typing import Annotated

import numpy as np
from pydantic import AfterValidator, Field

from windreport.inputs.config.yaml_file import YamlFile
from windreport.inputs.farm.background import BackgroundConfig, read_background
from windreport.inputs.farm.crs import find_crs
from windreport.inputs.farm.places import LocatedPoints, locate, numbers
from windreport.inputs.farm.point_columns import (
    MIN_SETBACK_M,
    PLACE_COLUMNS,
    layout_concern,
    receptor_columns,
    receptor_concern,
)
from windreport.inputs.farm.point_files import PointFile, read_points
from windreport.inputs.files.folder import ErrorAt, SiteFolder
from windreport.inputs.tables import headings
from windreport.inputs.tables.column_account import account_for, warn_of_encoding
from windreport.inputs.time.timezones import find_zone
from windreport.language import N_, _, ngettext
from windreport.language import wording as say
from windreport.methods.farm.geodesy import LocalFrame, ground_m, spacings_m
from windreport.model.farm import Farm, Place, WakeSettings, missing_extra, positions_m
from windreport.model.neighbours import (
    LIMIT_COLUMNS,
    LIMIT_RANGES,
    Clock,
    NoiseSettings,
    Planning,
    Receptor,
    limit_field,
)
from windreport.model.settings import Block, Location, Text
from windreport.model.turbine import Turbine
from windreport.model.verdict import CriterionName

MAX_POINTS = {"layout": 500, "receptors": 2000}

_NO_TURBINE = re.compile(r"\b(met ?mast|mast|mât|lidar|sodar|sub-?station|poste)(?![a-z])", re.I)
_SETBACK_CURE = "Give it in metres, not in kilometres, tip heights or diameters. Zero means none."


def _in_metres(setback_m: float | None) -> float | None:
    if setback_m and setback_m < MIN_SETBACK_M:
        raise ValueError(f"{setback_m:g} m is too short for a setback. {_SETBACK_CURE}")
    return setback_m


def _known_zone(name: str) -> str:
    find_zone(name)
    return name


class FarmConfig(Block):
    crs: Text | None = None
    layout: Text
    wake: WakeSettings = WakeSettings()
    background: BackgroundConfig | None = None


class FlickerConfig(Block):
    limit_hours_per_year: float | None = limit_field("flicker_hours_per_year")
    limit_minutes_per_day: float | None = limit_field("flicker_max_minutes_per_day")
    max_distance_m: float | None = Field(None, ge=100, le=20_000)
    timezone: Annotated[Text, AfterValidator(_known_zone)] | None = None


class PlanningConfig(Block):
    receptors: Text
    noise: NoiseSettings | None = None
    flicker: FlickerConfig = FlickerConfig()
    setback_m: Annotated[float | None, AfterValidator(_in_metres)] = limit_field("setback_m")


def read_farm(
    farm: FarmConfig | None,
    planning: PlanningConfig | None,
    location: Location,
    turbine: Turbine,
    folder: SiteFolder,
    yaml: YamlFile,
) -> tuple[Farm | None, Planning | None]:
    if farm is None:
        if planning:
            raise yaml.error_at("planning")(
                "Noise, flicker and setbacks need the positions of the turbines.",
                "Add farm: {layout: layout.csv}. A layout may hold a single turbine.",
            )
        return None, None
    _require_libraries(yaml)
    if turbine.rotor_diameter_m is None:
        raise yaml.error_at("turbines", 0)(
            f"The farm is built of '{turbine.name}', whose rotor diameter is not known.",
            "Add rotor_diameter_m: wakes, spacing and flicker all depend on it.",
        )
    crs = find_crs(farm.crs, location, yaml.error_at("farm", "crs")) if farm.crs else None
    error_at = yaml.error_at("farm", "layout")
    file = _read_file(farm.layout, N_("layout"), PLACE_COLUMNS, folder, error_at)
    point_sets = [locate(file, "T", crs, location)]
    cure = "Every turbine is the first entry of turbines."
    account_for(file.table, folder, layout_concern(turbine), cure)
    if planning:
        error_at = yaml.error_at("planning", "receptors")
        columns = receptor_columns(with_noise=planning.noise is not None)
        file = _read_file(planning.receptors, N_("receptors"), columns, folder, error_at)
        point_sets.append(locate(file, "R", crs, location))
        cure = "A receptor has one noise limit: give the strictest as limit_dba."
        account_for(file.table, folder, receptor_concern, cure)
    _warn_of_rough_datums(point_sets, folder)
    _warn_of_non_turbines(point_sets[0], folder)

    origin = LocalFrame(location.latitude, location.longitude)
    frame = origin.centred_on(point_sets[0].latitude, point_sets[0].longitude)
    places = _places(point_sets, frame, folder if planning else None)
    layout, neighbours = places[: len(point_sets[0].names)], places[len(point_sets[0].names) :]
    _require_spacing(layout, point_sets[0].file, turbine.rotor_diameter_m)
    location_m = tuple(frame.to_metres(np.r_[origin.latitude], np.r_[origin.longitude])[0].tolist())
    background = None
    if farm.background:
        layout_m = positions_m(layout)[:, :2]
        background = read_background(farm.background, crs, frame, layout_m, folder, yaml)
    return (
        Farm(turbine, turbine.rotor_diameter_m, layout, frame, location_m, farm.wake, background),
        _planning(planning, neighbours, file, location) if planning else None,
    )


def _require_libraries(yaml: YamlFile) -> None:
    """Require the farm extra. PyWake and pvlib are slow to import, so are only looked up."""
    try:
        import_module("pyproj")
        absent = next((name for name in ("py_wake", "pvlib") if not find_spec(name)), None)
    except ImportError as error:
        raise missing_extra(yaml.path, error.name) from None
    if absent:
        raise missing_extra(yaml.path, absent)


def _read_file(
    pattern: str,
    role: str,
    columns: Sequence[headings.Field],
    folder: SiteFolder,
    error_at: ErrorAt,
) -> PointFile:
    path = folder.find_one(pattern, error_at)
    file = read_points(path, path.name, folder.read_bytes(path, role), columns)
    if len(file.points) > MAX_POINTS[role]:
        raise file.error(
            f"There are {len(file.points):,} points, over the limit of {MAX_POINTS[role]:,}.",
            "Split the farm." if role == "layout" else "Keep those nearest to the turbines.",
        )
    warn_of_encoding(file.table, "name", folder)
    if file.shapes:
        folder.warn(
            "not-points",
            ngettext(
                "{n} feature of {file} is not a point, and was left out.",
                "{n} features of {file} are not points, and were left out.",
                file.shapes,
                file=file.name,
            ),
            "If one is a turbine or a dwelling, mark it with a point.",
        )
    return file


def _warn_of_rough_datums(files: Sequence[LocatedPoints], folder: SiteFolder) -> None:
    rough = [points for points in files if points.crs.is_rough]
    if not rough:
        return
    mixed = len(rough) < len(files)
    text = (
        _(
            "The shift from {system} to WGS 84 is not well known here, so the distances between "
            "turbines and receptors may be wrong by some hundred metres."
        )
        if mixed
        else _(
            "The shift from {system} to WGS 84 is not well known here, so latitudes and "
            "longitudes may be wrong by some hundred metres. Distances are not affected."
        )
    )
    folder.warn(
        "rough-datum",
        text.format(system=rough[0].crs.name),
        "Give all points in WGS 84 or its UTM zone, or give farm.crs as a +proj= string with "
        "the surveyor's +towgs84.",
        serious=mixed,
    )


def _warn_of_non_turbines(layout: LocatedPoints, folder: SiteFolder) -> None:
    names = [name for name in layout.names if _NO_TURBINE.search(name.replace("_", " "))]
    if 0 < len(names) < len(layout.names):  # else the word is part of the farm's name
        folder.warn(
            "not-a-turbine",
            _(
                "These points of the layout count as turbines, although their names suggest "
                "otherwise: {names}.",
                names=say.listing(names, most=4),
            ),
            "Remove them from the layout, or rename them.",
            serious=True,
        )


def _places(
    files: Sequence[LocatedPoints], frame: LocalFrame, folder: SiteFolder | None
) -> tuple[Place, ...]:
    """All points in one frame, with missing elevations interpolated. `folder` gets the warning."""
    names = [name for points in files for name in points.names]
    latitude, longitude, given_m = np.hstack(
        [(points.latitude, points.longitude, points.elevation_m) for points in files]
    )
    points_m = np.column_stack([frame.to_metres(latitude, longitude), given_m])
    absent = np.isnan(given_m)
    if absent.all():
        points_m[:, 2] = 0
    elif absent.any():
        points_m[absent, 2] = ground_m(points_m[absent], points_m[~absent])
        if folder:
            folder.warn(
                "missing-elevations",
                ngettext(
                    "No elevation is given for {name}. For noise and flicker, it is interpolated "
                    "from the points that have one.",
                    "No elevation is given for {n} points, the first being {name}. For noise and "
                    "flicker, theirs are interpolated from the points that have one.",
                    int(absent.sum()),
                    name=names[int(np.argmax(absent))],
                ),
                "Give elevation_m for every turbine and receptor, or for none.",
            )
    return tuple(
        Place(
            name,
            float(latitude[index]),
            float(longitude[index]),
            elevation_m,
            *points_m[index].tolist(),
        )
        for index, name in enumerate(names)
        for elevation_m in [None if absent[index] else float(given_m[index])]
    )


def _require_spacing(layout: Sequence[Place], file: PointFile, rotor_diameter_m: float) -> None:
    distances_m = spacings_m(positions_m(layout))
    first, second = sorted(divmod(int(np.argmin(distances_m)), len(layout)))
    gap_m = distances_m[first, second]
    if gap_m < 0.99 * rotor_diameter_m:  # a grid's metre is not quite a true one
        where = (
            "on the same spot"
            if gap_m < 1
            else f"{gap_m:.0f} m apart, too close for rotors of {rotor_diameter_m:g} m"
        )
        raise file.error(
            f"Turbines '{layout[first].name}' and '{layout[second].name}' stand {where}.",
            "Remove the duplicate, or correct its coordinates.",
            file.points[second],
        )


def _planning(
    config: PlanningConfig, places: Sequence[Place], file: PointFile, location: Location
) -> Planning:
    given: dict[CriterionName, float | None] = {
        "setback_m": config.setback_m,
        "noise_dba": config.noise.limit_dba if config.noise else None,
        "flicker_hours_per_year": config.flicker.limit_hours_per_year,
        "flicker_max_minutes_per_day": config.flicker.limit_minutes_per_day,
    }
    limits = {name: limit for name, limit in given.items() if limit is not None}
    receptor_limits = {
        name: numbers(file, LIMIT_COLUMNS[name], *LIMIT_RANGES[name]) for name in given
    }
    if config.noise is None and not np.isnan(receptor_limits["noise_dba"]).all():
        raise file.error(
            "A receptor has a noise limit, but the turbine's sound power is not given.",
            "Add planning.noise.sound_power_dba, or remove the limit.",
        )
    for index in np.flatnonzero(
        (receptor_limits["setback_m"] > 0) & (receptor_limits["setback_m"] < MIN_SETBACK_M)
    ):
        cause = f"{receptor_limits['setback_m'][index]:g} m is too short for a setback."
        raise file.error(cause, _SETBACK_CURE, file.points[index])
    receptors = tuple(
        Receptor(
            place,
            limits
            | {n: float(v[index]) for n, v in receptor_limits.items() if not np.isnan(v[index])},
        )
        for index, place in enumerate(places)
    )
    flicker = config.flicker
    clock = _clock(flicker.timezone, location)
    return Planning(receptors, limits, config.noise, flicker.max_distance_m, clock)


def _clock(name: str | None, location: Location) -> Clock:
    if name:
        return Clock(name, find_zone(name), assumed=False)
    # A logger's zone is often UTC wherever it stands, so it says nothing of the neighbours' day.
    zone = datetime.timezone(datetime.timedelta(hours=round(location.longitude / 15)))
    return Clock(str(zone), zone, assumed=True)
