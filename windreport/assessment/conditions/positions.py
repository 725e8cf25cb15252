"""The effective turbulence at each proposed turbine, with wakes, and the class it calls for."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np

from windreport.assessment.conditions.suitability import judge_hub
from windreport.assessment.farm.wake_model import sector_width_deg, wake_layout
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats
from windreport.methods.conditions import iec
from windreport.methods.farm import wakes
from windreport.model.caveat import Caveat
from windreport.model.climate import WindClimate
from windreport.model.conditions import Conditions, HubConditions, PositionConditions, Turbulence
from windreport.model.farm import Farm, Place
from windreport.model.site import Site
from windreport.model.turbine import Turbine

_SHOWN_MS = 15.0  # the speed at which a turbulence intensity is usually quoted
_ROSE_WIDTH_MS = 3.0  # of the speeds whose directions stand for a bin: its own records are few


def assess_positions(
    site: Site,
    winds: Sequence[WindClimate],
    conditions: Conditions,
    storm_ratio: Callable[[Place, WindClimate], float] | None,
) -> tuple[Conditions, list[Caveat]]:
    """The conditions, with those of each proposed turbine added.

    `storm_ratio` gives a hub's strongest winds over the mast's. It is None where one climate holds
    over the farm; elsewhere each of the farm's types is judged at its most exposed position. The
    ambient turbulence intensity is the mast's at every position.
    """
    farm, ambient = site.farm, conditions.turbulence
    if farm is None:
        return conditions, []
    effective = _effective_intensities(farm, winds, ambient, site.location.offshore)
    positions = []
    unwaked: dict[Turbine, list[HubConditions]] = {}
    for placed, wind, intensities in zip(farm.proposed, winds, effective, strict=False):
        turbulence = None
        if ambient and ambient.tested_ms and intensities:
            tested = {speed_ms: intensities[speed_ms] for speed_ms in ambient.tested_ms}
            turbulence = replace(ambient, iec_category=iec.turbulence_category(tested))
        ratio = storm_ratio(placed.place, wind) if storm_ratio and conditions.extreme else 1.0
        judge = partial(
            judge_hub,
            placed.turbine,
            wind.sample.mean_ms,
            extreme=conditions.extreme,
            chosen=not site.default_turbines,
            storm_ratio=ratio,
        )
        hub = judge(turbulence)
        if storm_ratio:
            unwaked.setdefault(placed.turbine, []).append(judge(ambient))
        positions.append(PositionConditions(placed.place.name, hub, intensities.get(_SHOWN_MS)))
    hubs = (max(unwaked.get(hub.turbine, [hub]), key=_exposure) for hub in conditions.hubs)
    conditions = replace(conditions, hubs=tuple(hubs), positions=tuple(positions))
    return conditions, list(_caveats(conditions))


def _exposure(hub: HubConditions) -> tuple[bool, float]:
    """A class's reference speed is five times its mean."""
    return hub.suitability == "unsuited", max(5 * hub.mean_ms, hub.v50_ms or 0)


def _effective_intensities(
    farm: Farm, winds: Sequence[WindClimate], ambient: Turbulence | None, offshore: bool | None
) -> list[dict[float, float]]:
    """By speed, for each proposed turbine. Empty without measured turbulence or directions."""
    count = len(farm.proposed)
    representative = {
        speed_bin.centre: speed_bin.representative
        for speed_bin in (ambient.bins if ambient else ())
        if ambient and speed_bin.centre in (*ambient.tested_ms, _SHOWN_MS)
    }
    if len(farm.turbines) == 1 or not representative:
        return [representative] * count
    if any(np.isnan(wind.direction_deg).all() for wind in winds[:count]):
        return [{}] * count
    speeds_ms, intensity = np.array(list(representative.items())).T

    @cache
    def roses(wind: WindClimate) -> Floats:
        sector_deg = sector_width_deg(wind)
        table = wakes.frequency_table(wind.speed_ms, wind.direction_deg, wind.weight, sector_deg)
        near = table @ (np.abs(wakes.SPEEDS_MS[:, None] - speeds_ms) <= _ROSE_WIDTH_MS / 2)
        return np.asarray(np.where(near.any(axis=0), near, table.sum(axis=1, keepdims=True)))

    effective = wakes.effective_turbulence(
        wake_layout(farm, offshore), speeds_ms, intensity, np.array([*map(roses, winds[:count])])
    )
    return [dict(zip(representative, row, strict=True)) for row in effective.tolist()]


def _caveats(conditions: Conditions) -> Iterator[Caveat]:
    names = [
        position.name
        for position in conditions.positions
        if position.hub.suitability == "unsuited"
        and conditions.of(position.hub.turbine).suitability != "unsuited"
    ]
    if names:
        yield Caveat(
            "position-unsuited",
            _(
                "With wake-added turbulence, the conditions at these positions exceed the IEC "
                "class of their turbine: {names}.",
                names=say.listing(names, most=6),
            ),
            "Widen the spacing, choose a stronger class, or have the maker check the loads.",
            serious=True,
        )
