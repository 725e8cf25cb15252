"""The candidate turbines: from the library, a curve file, a data sheet or their size alone."""

from collections import Counter
from dataclasses import replace
from functools import cache
from pathlib import PurePosixPath

import numpy as np

from windreport.errors import InputError, did_you_mean, raise_together
from windreport.inputs.config.site_config import TurbineConfig
from windreport.inputs.config.yaml_file import YamlFile
from windreport.inputs.files.folder import ErrorAt, SiteFolder
from windreport.inputs.files.text import TextFile
from windreport.inputs.turbines.checks import check_generic_size, check_plausible
from windreport.inputs.turbines.curve_file import read_curves
from windreport.inputs.turbines.iec_class import parse_iec_classes
from windreport.inputs.turbines.library import (
    LibraryTurbine,
    find_model,
    generic_turbine,
    library,
    search,
)
from windreport.inputs.turbines.modes import (
    file_mode,
    power_curve,
    thrust_curve,
    warn_of_assumed_mode,
    with_given_modes,
)
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.methods.energy.power_curve import data_sheet_curve, with_cut_out
from windreport.model.turbine import ThrustCurve, Turbine, match_mode

DEFAULT_TURBINES = (
    TurbineConfig(model="E-53/800", hub_height_m=60),
    TurbineConfig(model="E-92/2350", hub_height_m=85),
    TurbineConfig(model="V126/3450", hub_height_m=117),
)


def read_turbines(
    configs: tuple[TurbineConfig, ...], folder: SiteFolder, yaml: YamlFile
) -> tuple[Turbine, ...]:
    turbines, errors = [], []
    for index, config in enumerate(configs or DEFAULT_TURBINES):
        try:
            turbines.append(read_turbine(config, folder, yaml.error_at("turbines", index)))
        except InputError as error:
            errors.append(error)
    raise_together(errors)

    name_counts = Counter(turbine.name for turbine in turbines)
    named = [
        replace(
            t, name=_("{turbine} at {height}", turbine=t.name, height=say.height(t.hub_height_m))
        )
        if name_counts[t.name] > 1
        else t
        for t in turbines
    ]
    for index, turbine in enumerate(named):
        if any(turbine.name == earlier.name for earlier in named[:index]):
            raise yaml.error_at("turbines", index)(
                f"Two turbines are called '{turbine.name}'.", "Give each its own name."
            )
    return tuple(named)


def read_turbine(config: TurbineConfig, folder: SiteFolder, error_at: ErrorAt) -> Turbine:
    if config.model:
        entry = _find_model(config.model, error_at)
        turbine, extended = _library_turbine(config, entry)
        if entry.corrected:
            folder.warn(
                "library-curve-corrected",
                _(
                    "The library’s power curve of {turbine} exceeds the Betz limit, so it was "
                    "rebuilt from the power coefficients in the same database.",
                    turbine=entry.model,
                ),
                "Confirm the yield with the manufacturer's curve, given as curve.",
            )
    elif config.curve:
        file = folder.read_one(config.curve, N_("power curve"), error_at)
        turbine, extended = _file_turbine(config, file, folder)
    elif config.is_generic:
        turbine, extended = _generic_turbine(config, error_at), False
    else:
        turbine, extended = _data_sheet_turbine(config), False
    if config.iec_class:
        turbine = replace(turbine, iec_classes=parse_iec_classes(config.iec_class))
    if extended:
        folder.warn(
            "curve-extended",
            _(
                "The power curve of {turbine} ends at {last} m/s at full power. That power is "
                "assumed to hold up to a cut-out of {cut_out} m/s.",
                turbine=turbine.name,
                last=say.plain(turbine.curve.speed_ms[-1]),
                cut_out=say.plain(turbine.curve.cut_out_ms),
            ),
            "Set the turbine's cut_out_ms.",
        )
    check_plausible(turbine, folder, error_at)
    turbine = with_given_modes(turbine, config, folder, error_at)
    if config.restart_ms and config.restart_ms > turbine.curve.cut_out_ms:
        raise error_at(
            f"restart_ms is above the cut-out speed of {turbine.curve.cut_out_ms:g} m/s.",
            "Give the speed to which the wind must fall after a cut-out.",
        )
    return replace(
        turbine,
        restart_ms=config.restart_ms or turbine.restart_ms,
        min_temperature_c=config.min_temperature_c,
        max_temperature_c=config.max_temperature_c,
    )


@cache
def library_turbines() -> tuple[Turbine, ...]:
    """The models that may be recommended, at each hub height that is listed for them."""
    return tuple(
        _library_turbine(TurbineConfig(model=entry.model, hub_height_m=hub_m), entry)[0]
        for entry in library().values()
        if not entry.beyond_betz
        for hub_m in entry.hub_heights_m
    )


def _find_model(model: str, error_at: ErrorAt) -> LibraryTurbine:
    if entry := find_model(model):
        return entry
    similar_models = [turbine.model for turbine in search(model)]
    hint = (
        f"Did you mean {' or '.join(similar_models[:4])}? "
        if similar_models
        else did_you_mean(model, library())
    )
    raise error_at(
        f"The library has no model '{model}'.", f"{hint}List the models with: windreport turbines"
    )


def _library_turbine(config: TurbineConfig, entry: LibraryTurbine) -> tuple[Turbine, bool]:
    """The turbine, and whether its curve had to be extended."""
    rated_kw = config.rated_kw or entry.rated_kw
    points = np.array(entry.speed_ms), np.array(entry.power_kw)
    curve, extended = with_cut_out(*points, config.cut_out_ms, rated_kw)
    turbine = Turbine(
        name=config.name or entry.model,
        hub_height_m=config.hub_height_m,
        rated_kw=rated_kw,
        rotor_diameter_m=config.rotor_diameter_m or entry.rotor_diameter_m,
        curve=curve,
        source=entry.source,
        thrust=ThrustCurve(points[0], np.array(entry.thrust_coefficient))
        if entry.thrust_coefficient
        else None,
        iec_classes=entry.iec_classes,
    )
    return turbine, extended


def _file_turbine(
    config: TurbineConfig, file: TextFile, folder: SiteFolder
) -> tuple[Turbine, bool]:
    tables = read_curves(
        file, folder, rated_kw=config.rated_kw, rotor_diameter_m=config.rotor_diameter_m
    )
    chosen = match_mode(config.mode or "", [table.mode for table in tables if table.mode])
    table = next((table for table in tables if table.mode == chosen), tables[0])
    # A quiet mode lowers the output, and not the rating.
    rated_kw = config.rated_kw or float(max(table.power_kw.max(), tables[0].power_kw.max()))
    curve, extended = power_curve(table, config.cut_out_ms, rated_kw)
    # A file that states no hysteresis repeats its cut-out speed.
    waits = table.restart_ms and table.restart_ms < min(curve.cut_out_ms, table.cut_out_ms or 0)
    turbine = Turbine(
        name=config.name or table.name or PurePosixPath(file.name).stem,
        hub_height_m=config.hub_height_m,
        rated_kw=rated_kw,
        rotor_diameter_m=config.rotor_diameter_m or table.rotor_diameter_m,
        curve=curve,
        source="file",
        thrust=thrust_curve(table),
        mode=table.mode,
        restart_ms=table.restart_ms if waits else None,
    )
    modes = tuple(
        file_mode(other.mode or "", other, config, turbine)
        for other in tables
        if other is not table
    )
    turbine = replace(turbine, modes=modes)
    if modes and not config.mode:
        warn_of_assumed_mode(turbine, folder)
    return turbine, extended


def _generic_turbine(config: TurbineConfig, error_at: ErrorAt) -> Turbine:
    rated_kw, diameter_m = config.rated_kw or 0.0, config.rotor_diameter_m or 0.0
    check_generic_size(rated_kw, diameter_m, error_at)
    entry = generic_turbine(rated_kw, diameter_m, cut_in_ms=config.cut_in_ms)
    name = _("Generic {power} kW, {rotor} m", power=f"{rated_kw:g}", rotor=say.plain(diameter_m))
    return _library_turbine(config, replace(entry, model=name))[0]


def _data_sheet_turbine(config: TurbineConfig) -> Turbine:
    rated_kw = config.rated_kw or 0.0  # the model has checked that all four are given
    curve = data_sheet_curve(
        rated_kw, config.cut_in_ms or 0.0, config.rated_ms or 0.0, config.cut_out_ms or 0.0
    )
    name = config.name or _("{power} kW turbine", power=f"{rated_kw:g}")
    return Turbine(
        name, config.hub_height_m, rated_kw, config.rotor_diameter_m, curve, "data_sheet"
    )
