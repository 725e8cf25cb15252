"""The planning block of site.yaml, and the receptors with their limits."""

import datetime
from collections.abc import Sequence
from typing import Annotated

import numpy as np
from pydantic import AfterValidator, Field

from windreport.inputs.config.yaml_file import YamlFile
from windreport.inputs.farm.crs import Crs
from windreport.inputs.farm.kml_folders import keep_receptor_folders
from windreport.inputs.farm.places import LocatedPoints, locate, numbers
from windreport.inputs.farm.point_files import PointFile, open_points
from windreport.inputs.farm.receptor_columns import (
    MIN_SETBACK_M,
    receptor_columns,
    receptor_concern,
)
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.tables.column_account import account_for
from windreport.inputs.time.timezones import find_zone
from windreport.language import N_
from windreport.model.farm import Place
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
from windreport.model.verdict import CriterionName

_SETBACK_CURE = "Give it in metres, not in kilometres, tip heights or diameters. Zero means none."


def _in_metres(setback_m: float | None) -> float | None:
    if setback_m and setback_m < MIN_SETBACK_M:
        raise ValueError(f"{setback_m:g} m is too short for a setback. {_SETBACK_CURE}")
    return setback_m


def _known_zone(name: str) -> str:
    find_zone(name)
    return name


class FlickerConfig(Block):
    limit_hours_per_year: float | None = limit_field("flicker_hours_per_year")
    limit_minutes_per_day: float | None = limit_field("flicker_max_minutes_per_day")
    max_distance_m: float | None = Field(None, ge=100, le=20_000)
    timezone: Annotated[Text, AfterValidator(_known_zone)] | None = None


class PlanningConfig(Block):
    receptors: Text
    receptor_folders: tuple[Text, ...] = ()
    noise: NoiseSettings | None = None
    flicker: FlickerConfig = FlickerConfig()
    setback_m: Annotated[float | None, AfterValidator(_in_metres)] = limit_field("setback_m")


def locate_receptors(
    config: PlanningConfig, crs: Crs | None, location: Location, folder: SiteFolder, yaml: YamlFile
) -> LocatedPoints:
    columns = receptor_columns(with_noise=config.noise is not None)
    error_at = yaml.error_at("planning", "receptors")
    file = open_points(config.receptors, N_("receptors"), columns, folder, error_at)
    keep_receptor_folders(file, config.receptor_folders, folder, yaml)
    points = locate(file, "R", crs, location)
    cure = "A receptor has one noise limit: give the strictest as limit_dba."
    account_for(file.table, folder, receptor_concern, cure)
    return points


def read_planning(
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
