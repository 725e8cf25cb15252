"""A farm's AEP and wake losses, turbine by turbine."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from windreport.assessment.energy.aep import net_to_gross_ratio
from windreport.assessment.resource.heights import WindProfile
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats
from windreport.methods.energy.power_curve import equivalent_speed_ms
from windreport.methods.farm import wakes
from windreport.methods.farm.geodesy import distances_m, spacings_m
from windreport.methods.resource.direction import logging_step_deg
from windreport.model.caveat import Caveat
from windreport.model.climate import WindClimate
from windreport.model.energy import TurbineYield
from windreport.model.farm import Farm, FarmYield, PositionYield, Wakes, missing_extra, positions_m
from windreport.model.site import Site

_CLOSE_DIAMETERS = 2
_FAR_FROM_MAST_M = 10_000


def assess_farm(
    site: Site, profile: WindProfile, single: TurbineYield
) -> tuple[FarmYield | None, list[Caveat]]:
    farm = site.farm
    if farm is None:
        return None, []
    count, hub = len(farm.layout), profile.at(farm.turbine.hub_height_m)
    decay = farm.wake.chosen_decay(site.location.offshore)
    try:
        losses_pct, wake_details = _wake_losses(farm, hub, single.gross_mwh, decay)
    except ImportError as error:
        raise missing_extra(site.config_path, error.name) from None
    applied_pct = np.full(count, site.losses_pct.wake) if losses_pct is None else losses_pct
    kept = net_to_gross_ratio(site.losses_pct.model_copy(update={"wake": 0}))
    net_mwh = single.gross_mwh * (1 - applied_pct / 100) * kept

    from_mast_m = distances_m(positions_m(farm.layout), np.array([farm.location_m]))
    share = float(1 - applied_pct.mean() / 100) * kept
    farm_yield = FarmYield(
        turbines=count,
        gross_mwh=count * single.gross_mwh,
        wake_loss_pct=None if losses_pct is None else float(losses_pct.mean()),
        net_mwh=float(net_mwh.sum()),
        furthest_from_mast_m=float(from_mast_m.max()),
        applied_wake_loss_pct=float(applied_pct.mean()),
        other_loss_pct=100 * (1 - kept),
        rated_kw=count * farm.turbine.rated_kw,
        net_capacity_factor_pct=single.gross_capacity_factor_pct * share,
        places=tuple(_position_yields(farm, single.gross_mwh, losses_pct, net_mwh)),
        wakes=wake_details,
    )
    return farm_yield, [*_wake_caveats(site, farm_yield), *_layout_caveats(site, farm, farm_yield)]


def _wake_losses(
    farm: Farm, hub: WindClimate, gross_mwh: float, decay: float
) -> tuple[Floats | None, Wakes | None]:
    """Each turbine's loss in per cent, or None where no wind that it uses has a direction."""
    curve, count = farm.turbine.curve, len(farm.layout)
    energy = hub.weight * curve.output_kw(hub.speed_ms, hub.density_kg_m3)
    if count == 1 or not energy.any():
        return np.zeros(count), None
    known_pct = float(100 * energy[~np.isnan(hub.direction_deg)].sum() / energy.sum())
    if not known_pct:
        return None, None

    sector_deg = hub.sector_width_deg or logging_step_deg(hub.direction_deg)
    table = wakes.frequency_table(
        equivalent_speed_ms(hub.speed_ms, hub.density_kg_m3),
        hub.direction_deg,
        np.where(energy > 0, hub.weight, 0),  # a turbine that is stopped leaves no wake
        sector_deg,
    )
    wake_turbine, layout_m = _wake_turbine(farm), positions_m(farm.layout)[:, :2]
    waked = wakes.waked_output(layout_m, wake_turbine, table, farm.wake.model, decay)
    free = table @ wake_turbine.power_kw(wakes.SPEEDS_MS)
    # Only shares are taken from the table, so the gross stays that of the single turbine.
    lost = np.round((free - waked) / free.sum(), 12) + 0.0
    return 100 * lost.sum(axis=1), Wakes(
        decay=decay,
        generic_thrust=farm.turbine.thrust is None,
        sector_deg=sector_deg,
        direction_known_pct=known_pct,
        gross_mwh=tuple((count * gross_mwh * free / free.sum()).tolist()),
        lost_mwh=tuple((gross_mwh * lost.sum(axis=0)).tolist()),
    )


def _wake_turbine(farm: Farm) -> wakes.WakeTurbine:
    turbine = farm.turbine
    # Cut-out is judged on the free wind, which is done already.
    power_kw = replace(turbine.curve, cut_out_ms=np.inf).output_kw
    if turbine.thrust:
        speed_ms, coefficient = turbine.thrust.speed_ms, turbine.thrust.coefficient
    else:
        speed_ms, coefficient = wakes.generic_thrust(turbine.rated_kw, farm.rotor_diameter_m)

    def thrust(wind_ms: Floats) -> Floats:
        return np.where(power_kw(wind_ms) > 0, np.interp(wind_ms, speed_ms, coefficient), 0)

    return wakes.WakeTurbine(farm.rotor_diameter_m, power_kw, thrust)


def _position_yields(
    farm: Farm, gross_mwh: float, losses_pct: Floats | None, net_mwh: Floats
) -> Iterator[PositionYield]:
    apart_m = spacings_m(positions_m(farm.layout))
    for index, place in enumerate(farm.layout):
        spacing_m = float(apart_m[index].min()) if len(farm.layout) > 1 else None
        yield PositionYield(
            place=place,
            gross_mwh=gross_mwh,
            wake_loss_pct=None if losses_pct is None else float(losses_pct[index]),
            net_mwh=float(net_mwh[index]),
            neighbour=farm.layout[int(np.argmin(apart_m[index]))].name if spacing_m else None,
            spacing_m=spacing_m,
            spacing_diameters=spacing_m and spacing_m / farm.rotor_diameter_m,
        )


def _wake_caveats(site: Site, farm_yield: FarmYield) -> Iterator[Caveat]:
    given_pct = site.losses_pct.wake
    if farm_yield.wake_loss_pct is None:
        yield Caveat(
            "wakes-need-direction",
            _(
                "The wind data has no directions, so the wakes could not be modelled. The farm’s "
                "yield takes the given wake loss of {loss}.",
                loss=say.percent(given_pct),
            )
            if given_pct
            else _(
                "The wind data has no directions, so the wakes could not be modelled. The farm’s "
                "yield has no wake loss in it, and is therefore too high."
            ),
            "Add a vane or a table of sectors, or give an estimate as losses_pct.wake.",
            serious=not given_pct,
        )
    elif given_pct:
        yield Caveat(
            "wake-loss-replaced",
            _(
                "The given wake loss of {given} applies to the single turbines only. In the farm’s "
                "yield, the modelled loss of {modelled} takes its place.",
                given=say.percent(given_pct),
                modelled=say.percent(farm_yield.wake_loss_pct),
            ),
            "Remove losses_pct.wake. Count a neighbouring farm's wakes under another loss.",
        )
    if farm_yield.wakes and farm_yield.wakes.generic_thrust:
        yield Caveat(
            "generic-thrust",
            _(
                "No thrust curve is given for {turbine}, so the wake loss rests on PyWake’s "
                "generic curve for a turbine of its size.",
                turbine=site.turbines[0].name,
            ),
            "Give the manufacturer's curve, with a thrust_coefficient column or as a .wtg file.",
        )
    if farm_yield.wakes and farm_yield.wakes.direction_known_pct < 50:
        yield Caveat(
            "wakes-on-few-directions",
            _(
                "A direction is known for only {share} of the energy, so the wake loss may not be "
                "typical of the year.",
                share=say.percent(farm_yield.wakes.direction_known_pct),
            ),
            "Add a vane that covers the whole record.",
        )


def _layout_caveats(site: Site, farm: Farm, farm_yield: FarmYield) -> Iterator[Caveat]:
    tightest = farm_yield.tightest
    if tightest.spacing_diameters and round(tightest.spacing_diameters, 1) < _CLOSE_DIAMETERS:
        yield Caveat(
            "close-spacing",
            _(
                "{first} and {second} stand only {spacing} rotor diameters apart. The wake model "
                "is not reliable that close, and the loads need the manufacturer’s approval.",
                first=tightest.place.name,
                second=tightest.neighbour,
                spacing=say.tenths(tightest.spacing_diameters),
            ),
            "Check the layout and the rotor diameter.",
        )
    if farm_yield.furthest_from_mast_m > _FAR_FROM_MAST_M:
        yield Caveat(
            "far-from-mast",
            _(
                "Turbines stand up to {distance} km from the site’s location, and their wind may "
                "differ much from the wind that was assessed there.",
                distance=say.whole(farm_yield.furthest_from_mast_m / 1000),
            ),
            "Check the layout and location, or measure nearer to the turbines.",
            serious=True,
        )
    if site.default_turbines:
        yield Caveat(
            "farm-default-turbine",
            _(
                "No turbine was chosen, so the farm is assumed to be built of the {turbine}.",
                turbine=farm.turbine.name,
            ),
            "Put the farm's turbine first under turbines.",
            serious=True,
        )
