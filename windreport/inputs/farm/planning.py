"""The planning block of site.yaml, and the receptors with their limits."""

import datetime
from collections.abc import Sequence
from typing import Annotated, Any

import numpy as np
from pydantic import AfterValidator, Field, field_validator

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
from windreport.inputs.time.timezones import find_zone, known_zone
from windreport.language import N_, _
from windreport.language import wording as say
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
from windreport.model.turbine import Turbine
from windreport.model.verdict import NOISE_CRITERIA, CriterionName

_MOST_SUN_HOURS_A_DAY = 14  # and the dullest climate has a month with a higher share than this
_SETBACK_CURE = "Give it in metres, not in kilometres, tip heights or diameters. Zero means none."


def _in_metres(setback_m: float | None) -> float | None:
    if setback_m and setback_m < MIN_SETBACK_M:
        raise ValueError(f"{setback_m:g} m is too short for a setback. {_SETBACK_CURE}")
    return setback_m


class FlickerConfig(Block):
    limit_hours_per_year: float | None = limit_field("flicker_hours_per_year")
    limit_minutes_per_day: float | None = limit_field("flicker_max_minutes_per_day")
    max_distance_m: float | None = Field(None, ge=100, le=20_000)
    timezone: Annotated[Text, AfterValidator(known_zone)] | None = None
    curtail: bool = False
    sunshine_pct: tuple[float, ...] | None = None

    @field_validator("sunshine_pct", mode="before")
    @classmethod
    def _repeat_single_share(cls, given: Any) -> Any:
        return [given] * 12 if isinstance(given, str | int | float) else given

    @field_validator("sunshine_pct")
    @classmethod
    def _check_sunshine(cls, shares_pct: tuple[float, ...]) -> tuple[float, ...]:
        if len(shares_pct) != 12:
            raise ValueError(
                f"There are {len(shares_pct)} values. Give twelve from January, with decimal "
                "points, or one for the whole year."
            )
        if min(shares_pct) < 0 or not _MOST_SUN_HOURS_A_DAY < max(shares_pct) <= 100:
            raise ValueError(
                "These are not per cent. Give each month's hours of sunshine as a share of its "
                "hours of daylight, such as 35, and not as hours or a fraction."
            )
        return shares_pct


class PlanningConfig(Block):
    receptors: Text
    receptor_folders: tuple[Text, ...] = ()
    noise: NoiseSettings | None = None
    flicker: FlickerConfig = FlickerConfig()
    setback_m: Annotated[float | None, AfterValidator(_in_metres)] = limit_field("setback_m")


def settle_noise(
    config: PlanningConfig, turbines: Sequence[Turbine], folder: SiteFolder, yaml: YamlFile
) -> PlanningConfig:
    """Noise is assessed wherever each of the layout's turbines has a sound power."""
    lacking = list({turbine.name: None for turbine in turbines if turbine.sound_power is None})
    cure = "Give sound_power_dba under each turbine, or planning.noise.sound_power_dba for all."
    if not lacking:
        return config.model_copy(update={"noise": config.noise or NoiseSettings()})
    if config.noise and config.noise.sound_power_dba is None:
        cause = f"Noise needs the sound power of {', '.join(map(repr, lacking))}."
        raise yaml.error_at("planning", "noise")(cause, cure)
    if config.noise is None and any(turbine.sound_power for turbine in turbines):
        message = _(
            "Noise was not assessed, since no sound power is given for these turbines: {names}.",
            names=say.listing(lacking, most=4),
        )
        folder.warn("sound-power-missing", message, cure, serious=True)
    return config


def locate_receptors(
    config: PlanningConfig,
    turbines: Sequence[Turbine],
    crs: Crs | None,
    location: Location,
    folder: SiteFolder,
    yaml: YamlFile,
) -> LocatedPoints:
    with_noise = config.noise is not None or any(turbine.sound_power for turbine in turbines)
    columns = receptor_columns(with_noise=with_noise)
    error_at = yaml.error_at("planning", "receptors")
    file = open_points(config.receptors, N_("receptors"), columns, folder, error_at)
    keep_receptor_folders(file, config.receptor_folders, folder, yaml)
    points = locate(file, "R", crs, location)
    cure = "A receptor has a noise limit for the day, limit_dba, and one for the night."
    account_for(file.table, folder, receptor_concern, cure)
    return points


def read_planning(
    config: PlanningConfig, places: Sequence[Place], file: PointFile, location: Location
) -> Planning:
    given: dict[CriterionName, float | None] = {
        "setback_m": config.setback_m,
        "noise_dba": config.noise.limit_dba if config.noise else None,
        "night_noise_dba": config.noise.night_limit_dba if config.noise else None,
        "flicker_hours_per_year": config.flicker.limit_hours_per_year,
        "flicker_max_minutes_per_day": config.flicker.limit_minutes_per_day,
    }
    limits = {name: limit for name, limit in given.items() if limit is not None}
    receptor_limits = {
        name: numbers(file, LIMIT_COLUMNS[name], *LIMIT_RANGES[name]) for name in given
    }
    if config.noise is None and not np.isnan([receptor_limits[n] for n in NOISE_CRITERIA]).all():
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
    limited = {name for receptor in receptors for name in receptor.limits}
    for block, settings in (("noise", config.noise), ("flicker", flicker)):
        if settings and settings.curtail and not any(block in name for name in limited):
            raise file.error(
                f"planning.{block}.curtail is set, but no receptor has a {block} limit to keep.",
                f"Give one under planning.{block} or in a column of this file, or remove curtail.",
            )
    return Planning(
        receptors,
        limits,
        config.noise,
        flicker.max_distance_m,
        clock,
        flicker.curtail,
        flicker.sunshine_pct,
    )


def _clock(name: str | None, location: Location) -> Clock:
    if name:
        return Clock(name, find_zone(name), assumed=False)
    # A logger's zone is often UTC wherever it stands, so it says nothing of the neighbours' day.
    zone = datetime.timezone(datetime.timedelta(hours=round(location.longitude / 15)))
    return Clock(str(zone), zone, assumed=True)
