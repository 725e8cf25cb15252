"""A farm's AEP and wake losses, turbine by turbine."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from windreport.assessment.energy.aep import Output
from windreport.assessment.farm.wake_model import farm_wakes
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats
from windreport.methods.calendar import HOURS_PER_YEAR
from windreport.methods.farm.geodesy import distances_m, spacings_m
from windreport.model.caveat import Caveat
from windreport.model.climate import WindClimate
from windreport.model.farm import Farm, FarmYield, PositionYield, Wakes, missing_extra, positions_m
from windreport.model.site import Site
from windreport.model.turbine import Turbine

_CLOSE_DIAMETERS = 2
_TOUCHING_DIAMETERS = 0.99
_FAR_FROM_MAST_M = 10_000


def assess_farm(
    site: Site, winds: Sequence[WindClimate], *, by_source: bool = True
) -> FarmYield | None:
    """The yield before curtailment for neighbours, in the wind at each of `farm.turbines`.

    `by_source` also works out the farm's own wakes and the existing turbines' apart.
    """
    farm = site.farm
    if farm is None:
        return None

    @cache
    def standing_alone(turbine: Turbine, wind: WindClimate) -> tuple[float, float]:
        output = Output.of(turbine, wind, site.losses_pct.model_copy(update={"wake": 0}))
        return output.mean_gross_kw * HOURS_PER_YEAR / 1000, output.net_ratio

    turbines = [placed.turbine for placed in farm.proposed]
    gross_mwh, kept = np.array(list(map(standing_alone, turbines, winds))).T
    try:
        losses_pct, details = _wake_losses(site, farm, winds, gross_mwh, by_source)
    except ImportError as error:
        raise missing_extra(site.config_path, error.name) from None
    applied_pct = np.full(len(turbines), site.losses_pct.wake) if losses_pct is None else losses_pct
    net_mwh = gross_mwh * (1 - applied_pct / 100) * kept
    farm_pct = _weighted(applied_pct, gross_mwh)
    from_mast_m = distances_m(positions_m(farm.layout), site.mast_points_m).min(axis=1)
    return FarmYield(
        turbines=len(turbines),
        gross_mwh=float(gross_mwh.sum()),
        wake_loss_pct=None if losses_pct is None else farm_pct,
        net_mwh=float(net_mwh.sum()),
        furthest_from_mast_m=float(from_mast_m.max()),
        applied_wake_loss_pct=farm_pct,
        rated_kw=sum(turbine.rated_kw for turbine in turbines),
        places=tuple(_position_yields(farm, winds, gross_mwh, losses_pct, net_mwh)),
        wakes=details,
    )


def _weighted(losses_pct: Floats, energy_mwh: Floats) -> float:
    return float(np.average(losses_pct, weights=energy_mwh if energy_mwh.any() else None))


def _wake_losses(
    site: Site, farm: Farm, winds: Sequence[WindClimate], gross_mwh: Floats, by_source: bool
) -> tuple[Floats | None, Wakes | None]:
    """Each turbine's loss in per cent, or None where no wind that it uses has a direction."""
    if len(farm.turbines) == 1 or not gross_mwh.any():
        return np.zeros(gross_mwh.size), None
    model = farm_wakes(farm, winds, site.location.offshore)
    if model is None:
        return None, None
    # Only shares are taken from the model, so the gross stays that of the single turbines.
    lost = own = model.lost_share()
    external = np.zeros_like(lost)
    if farm.existing and by_source:
        own, external = model.lost_share(existing=False), model.lost_share(own=False)
    generic = (placed.type_name for placed in farm.turbines if placed.turbine.thrust is None)
    return 100 * lost.sum(axis=1), Wakes(
        decay=model.layout.decay,
        generic_thrust_types=tuple(dict.fromkeys(generic)),
        sector_deg=model.sector_deg,
        direction_known_pct=model.direction_known_pct,
        gross_mwh=tuple((gross_mwh @ model.free_share).tolist()),
        lost_mwh=tuple((gross_mwh @ lost).tolist()),
        own_loss_pct=_weighted(100 * own.sum(axis=1), gross_mwh),
        existing_loss_pct=_weighted(100 * external.sum(axis=1), gross_mwh),
    )


def _position_yields(
    farm: Farm,
    winds: Sequence[WindClimate],
    gross_mwh: Floats,
    losses_pct: Floats | None,
    net_mwh: Floats,
) -> Iterator[PositionYield]:
    apart_m = spacings_m(positions_m([placed.place for placed in farm.turbines]))
    rotors_m = np.array([placed.rotor_diameter_m for placed in farm.turbines])
    diameters = apart_m / np.maximum.outer(rotors_m, rotors_m)
    alone = len(farm.turbines) == 1
    for index, placed in enumerate(farm.proposed):
        nearest = int(np.argmin(diameters[index]))
        yield PositionYield(
            placed=placed,
            hub_mean_ms=winds[index].sample.mean_ms,
            gross_mwh=float(gross_mwh[index]),
            wake_loss_pct=None if losses_pct is None else float(losses_pct[index]),
            net_mwh=float(net_mwh[index]),
            neighbour=None if alone else farm.turbines[nearest].place.name,
            spacing_m=None if alone else float(apart_m[index, nearest]),
            spacing_diameters=None if alone else float(diameters[index, nearest]),
        )


def farm_caveats(site: Site, farm_yield: FarmYield | None) -> Iterator[Caveat]:
    if site.farm and farm_yield:
        yield from _wake_caveats(site, farm_yield)
        yield from _layout_caveats(site, site.farm, farm_yield)


def _wake_caveats(site: Site, farm_yield: FarmYield) -> Iterator[Caveat]:
    given_pct = site.losses_pct.wake
    if farm_yield.wake_loss_pct is None:
        yield Caveat(
            "wakes-need-direction",
            _(
                "The wind data has no directions, so the wakes could not be modelled. The farm’s "
                "yield uses the specified wake loss of {loss}.",
                loss=say.percent(given_pct),
            )
            if given_pct
            else _(
                "The wind data has no directions, so the wakes could not be modelled. The farm’s "
                "yield includes no wake loss, and is therefore too high."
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
            "Remove losses_pct.wake. Put a neighbouring farm in the layout, as existing.",
        )
    if farm_yield.wakes and farm_yield.wakes.generic_thrust:
        yield Caveat(
            "generic-thrust",
            _(
                "No thrust curve is given for {turbine}, so the wake loss is based on PyWake’s "
                "generic curve for the same size.",
                turbine=say.listing(farm_yield.wakes.generic_thrust_types, most=4),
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
                "{first} and {second} are only {spacing} rotor diameters apart. The wake model is "
                "not reliable at this spacing, and the loads require the manufacturer’s approval.",
                first=tightest.place.name,
                second=tightest.neighbour,
                spacing=say.tenths(tightest.spacing_diameters),
            ),
            "Check the layout and the rotor diameter.",
            serious=tightest.spacing_diameters < _TOUCHING_DIAMETERS,
        )
    if farm_yield.furthest_from_mast_m > _FAR_FROM_MAST_M:
        yield Caveat(
            "far-from-mast",
            _(
                "Turbines are up to {distance} km from the nearest mast, and their wind may "
                "differ considerably from that assessed there.",
                distance=say.whole(farm_yield.furthest_from_mast_m / 1000),
            )
            if site.masts
            else _(
                "Turbines are up to {distance} km from the site’s location, and their wind may "
                "differ considerably from that assessed there.",
                distance=say.whole(farm_yield.furthest_from_mast_m / 1000),
            ),
            "Check the layout and location, or measure nearer to the turbines.",
            serious=True,
        )
    if site.default_turbines:
        yield Caveat(
            "farm-default-turbine",
            _(
                "No turbine was selected, so the farm is assumed to use the {turbine}.",
                turbine=site.turbines[0].name,
            ),
            "Put the farm's turbine first under turbines.",
            serious=True,
        )
