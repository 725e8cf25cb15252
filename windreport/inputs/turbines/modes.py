"""A turbine's modes and sound power: those of its curve file, and those of site.yaml."""

from collections.abc import Sequence
from dataclasses import replace

from windreport.errors import did_you_mean
from windreport.inputs.config.site_config import ModeConfig, TurbineConfig
from windreport.inputs.files.folder import ErrorAt, SiteFolder
from windreport.inputs.turbines.curve_file import CurveTable, read_curves
from windreport.inputs.turbines.sound_file import read_sound_power
from windreport.inputs.turbines.wtg_modes import is_standard_mode
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.methods.energy.power_curve import PowerCurve, with_cut_out
from windreport.model.turbine import SoundPower, ThrustCurve, Turbine, TurbineMode, match_mode

_PEAK_SHARE_RANGE = (0.05, 1.25)  # of rated power; outside it, the unit is wrong


def power_curve(
    table: CurveTable, cut_out_ms: float | None, rated_kw: float
) -> tuple[PowerCurve, bool]:
    """The curve at all its air densities, and whether it had to be extended."""
    cut_out_ms = table.cut_out_ms if cut_out_ms is None else cut_out_ms
    curve, extended = with_cut_out(table.speed_ms, table.power_kw, cut_out_ms, rated_kw)
    by_density = tuple(
        (density_kg_m3, power_curve(other, curve.cut_out_ms, rated_kw)[0])
        for density_kg_m3, other in table.by_density
    )
    return replace(curve, by_density=by_density), extended


def thrust_curve(table: CurveTable) -> ThrustCurve | None:
    thrust = table.thrust_coefficient
    return None if thrust is None else ThrustCurve(table.speed_ms, thrust)


def choose_mode(name: str, names: Sequence[str], owner: str, error_at: ErrorAt) -> str:
    if chosen := match_mode(name, names):
        return chosen
    raise error_at(
        f"{owner} has no single mode called '{name}'.",
        f"{did_you_mean(name, names)}Choose from: {'; '.join(names)}."
        if names
        else "It has only one power curve. Remove the mode, or give it a curve under 'modes'.",
    )


def file_mode(name: str, table: CurveTable, config: TurbineConfig, usual: Turbine) -> TurbineMode:
    curve, extended = power_curve(table, config.cut_out_ms, float(table.power_kw.max()))
    if extended:
        curve = power_curve(table, usual.curve.cut_out_ms, usual.rated_kw)[0]
    level_dba = table.sound_power_dba
    sound_power = None if level_dba is None else SoundPower(((level_dba,),))
    return TurbineMode(name, curve, thrust_curve(table) or usual.thrust, sound_power)


def warn_of_assumed_mode(turbine: Turbine, folder: SiteFolder) -> None:
    folder.warn(
        "mode-assumed",
        _(
            "The file of {turbine} holds several modes. The yield is for “{mode}”, and not for "
            "{others}.",
            turbine=turbine.name,
            mode=turbine.mode,
            others=say.listing((mode.name for mode in turbine.modes), most=10),
        ),
        "Set the turbine's mode.",
        serious=not is_standard_mode(turbine.mode or ""),
    )


def with_given_modes(
    turbine: Turbine, config: TurbineConfig, folder: SiteFolder, error_at: ErrorAt
) -> Turbine:
    """Add the sound power and the modes of site.yaml, and run the turbine in its `mode`."""
    modes = {mode.name: mode for mode in turbine.modes}
    for name, given in (config.modes or {}).items():
        sound_power = _sound_power(given, turbine, folder, error_at)
        if given.curve:
            if name == turbine.mode:
                raise error_at(f"The mode '{name}' has two curves.", "Give it another name.")
            table = _read_mode_curve(name, given.curve, turbine, folder, error_at)
            mode = file_mode(name, table, config, turbine)
        elif (name := choose_mode(name, turbine.mode_names, turbine.name, error_at)) in modes:
            mode = modes[name]
        else:
            turbine = replace(turbine, sound_power=sound_power)
            continue
        modes[name] = replace(mode, sound_power=sound_power or mode.sound_power)
    turbine = replace(turbine, modes=tuple(modes.values()))
    sound_power = _sound_power(config, turbine, folder, error_at)
    if sound_power and turbine.sound_power not in (None, sound_power):
        raise error_at(f"The mode '{turbine.mode}' has two sound powers.", "Keep one of them.")
    turbine = replace(turbine, sound_power=sound_power or turbine.sound_power)
    if not config.mode:
        return turbine
    name = choose_mode(config.mode, turbine.mode_names, turbine.name, error_at)
    chosen = turbine.in_mode(name)
    others = tuple(mode for mode in turbine.modes if mode.name != name)
    return replace(chosen, sound_power=chosen.sound_power or turbine.sound_power, modes=others)


def _sound_power(
    config: TurbineConfig | ModeConfig, turbine: Turbine, folder: SiteFolder, error_at: ErrorAt
) -> SoundPower | None:
    given = config.sound_power_dba
    if isinstance(given, str):
        file = folder.read_one(given, N_("sound power"), error_at)
        return read_sound_power(file, folder, turbine.hub_height_m)
    return None if given is None else SoundPower((given,))


def _read_mode_curve(
    name: str, pattern: str, turbine: Turbine, folder: SiteFolder, error_at: ErrorAt
) -> CurveTable:
    file = folder.read_one(pattern, N_("power curve"), error_at)
    tables = read_curves(
        file, folder, rated_kw=turbine.rated_kw, rotor_diameter_m=turbine.rotor_diameter_m
    )
    names = [table.mode or "" for table in tables]
    table = tables[names.index(choose_mode(name, names, file.name, error_at)) if tables[1:] else 0]
    peak_kw = float(table.power_kw.max())
    if not _PEAK_SHARE_RANGE[0] <= peak_kw / turbine.rated_kw <= _PEAK_SHARE_RANGE[1]:
        raise error_at(
            f"The mode '{name}' peaks at {peak_kw:g} kW, but the turbine is rated at "
            f"{turbine.rated_kw:g} kW.",
            f"Check that {file.name} is this turbine's, and the unit of its powers.",
        )
    return table
