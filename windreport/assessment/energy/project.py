"""Uncertainty and economics of each AEP, and the search for other hub heights and turbines."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from windreport.assessment.conditions.suitability import has_fitting_class, judge_hub
from windreport.assessment.energy.aep import BinnedWind, assess_yield, month_hour_pct
from windreport.assessment.energy.economics import appraise, finance_caveats, npv_sensitivities
from windreport.assessment.energy.farm_breakdown import break_down
from windreport.assessment.energy.uncertainty_p90 import assess_uncertainty
from windreport.assessment.farm.hub_winds import hub_winds
from windreport.assessment.farm.wake_losses import assess_farm
from windreport.assessment.resource.heights import WindProfile
from windreport.assessment.resource.wind import Wind
from windreport.assessment.terrain.wind_field import WindField
from windreport.language import _
from windreport.methods.calendar import HOURS_PER_YEAR
from windreport.methods.conditions import iec
from windreport.model.caveat import Caveat
from windreport.model.climate import WindClimate
from windreport.model.conditions import Conditions, HubConditions
from windreport.model.energy import (
    Breakdown,
    EnergyCase,
    HubYield,
    LibraryMatch,
    LibrarySearch,
    ProjectResults,
    TurbineYield,
)
from windreport.model.farm import FarmYield
from windreport.model.finance import Economics
from windreport.model.long_term import LongTerm
from windreport.model.site import Site
from windreport.model.terrain.flow import FlowResults
from windreport.model.turbine import Turbine

_CLASSED_MATCHES = 5
_UNCLASSED_MATCHES = 3
_MIN_TOTAL_UNCERTAINTY_PCT = 5.0  # half of what a good mast gives
_USUAL_HUB_M = 100.0
_TIP_CLEARANCE_M = 15.0
_TALLEST_HUB_M = 200.0
_SIZE_RATIO = 2.0  # of rated power, within which a library model is an alternative to a candidate


@dataclass(frozen=True)
class _Study:
    """A site's wind and settings, from which the AEP of any turbine can be computed."""

    site: Site
    wind: Wind
    profile: WindProfile
    long_term: LongTerm | None
    binned: Callable[[float], BinnedWind]
    field: WindField
    flow: FlowResults
    farm_hubs: Sequence[tuple[Turbine, BinnedWind, int]]  # and how many stand in that wind

    def energy_ratio(self, single: Turbine, farm: FarmYield | None) -> Callable[[float], float]:
        hubs = self.farm_hubs if farm else [(single, self.binned(single.hub_height_m), 1)]

        def total_kw(factor: float) -> float:
            return sum(count * hub.mean_kw(turbine.curve, factor) for turbine, hub, count in hubs)

        mean_kw = total_kw(1.0)
        return lambda factor: total_kw(factor) / mean_kw if mean_kw else 1.0

    def exact_yield(self, turbine: Turbine) -> TurbineYield:
        return assess_yield(turbine, self.profile, self.site.losses_pct)

    def match(self, hub: HubConditions) -> LibraryMatch:
        """Worked out in full, so that a candidate has one yield in every table."""
        turbine_yield, finance = self.exact_yield(hub.turbine), self.site.finance
        economics = finance and appraise(finance, hub.turbine.rated_kw, turbine_yield.net_mwh)
        lcoe_per_mwh = economics.lcoe_per_mwh if economics else None
        figures = turbine_yield.net_mwh, turbine_yield.net_capacity_factor_pct, lcoe_per_mwh
        return LibraryMatch(hub.turbine, *figures, hub.suitability, has_fitting_class(hub))

    def energy_case(self, single: TurbineYield, farm: FarmYield | None = None) -> EnergyCase:
        finance = self.site.finance
        fleet = self.site.farm.fleet if farm and self.site.farm else ((single.turbine, 1),)
        ratio = self.energy_ratio(single.turbine, farm)
        # The flow's term is the project's: the farm's, or that of one turbine at `location`.
        is_project = farm or (self.site.terrain and not self.site.farm)
        horizontal = self.flow.horizontal if is_project else None
        masts = self._mast_shares(farm) if farm and self.site.masts else ()
        budget = assess_uncertainty(
            self.site, self.wind, self.long_term, single, ratio, farm, horizontal, masts
        )
        rated_kw, net_mwh = (farm or single.turbine).rated_kw, (farm or single).net_mwh

        def economics_at(energy_mwh: float | None) -> Economics | None:
            if finance is None or energy_mwh is None:
                return None
            return appraise(finance, rated_kw, energy_mwh)

        p90_mwh = budget.lifetime.p90_mwh if budget else None
        check_mwh = self._one_seventh_net_mwh(single, farm)
        return EnergyCase(
            fleet, net_mwh, check_mwh, budget, economics_at(net_mwh), economics_at(p90_mwh)
        )

    def _mast_shares(self, farm: FarmYield) -> list[tuple[Wind, float]]:
        net_mwh = np.array([position.net_mwh for position in farm.places])
        shares = net_mwh @ [turbine.mast_shares for turbine in self.flow.turbines]
        return list(zip((mast.wind for mast in self.field.masts), shares.tolist(), strict=True))

    def _one_seventh_net_mwh(self, single: TurbineYield, farm: FarmYield | None) -> float | None:
        profile, turbine = self.profile.cross_check, single.turbine
        if profile is None or single.one_seventh_net_capacity_factor_pct is None:
            return None
        if farm is None:
            full_mwh = turbine.rated_kw * HOURS_PER_YEAR / 1000
            return full_mwh * single.one_seventh_net_capacity_factor_pct / 100
        hubs_m = {position.placed.turbine.hub_height_m for position in farm.places}
        if hubs_m == {profile.top.height_m} and not self.site.masts:
            return farm.net_mwh
        # Wakes take more of a lighter wind. Curtailment is taken to keep its share.
        winds = hub_winds(self.site.farm, self.field.cross_check.wind_at)
        check = assess_farm(self.site, winds, by_source=False) or farm
        return check.net_mwh * farm.curtailed_ratio


def assess_project(
    field: WindField,
    winds: Sequence[WindClimate],
    flow: FlowResults,
    conditions: Conditions,
    yields: tuple[TurbineYield, ...],
    ranked: tuple[TurbineYield, ...],
    farm: FarmYield | None,
) -> tuple[ProjectResults, list[Caveat]]:
    site, main, profile = field.site, field.masts[0], field.at_location
    binned = cache(lambda height_m: BinnedWind.of(profile.at(height_m)))
    proposed = [position.placed.turbine for position in farm.places] if farm else []
    counts = Counter(zip(proposed, winds, strict=False))
    hubs = [(turbine, BinnedWind.of(wind), count) for (turbine, wind), count in counts.items()]
    study = _Study(site, main.wind, profile, main.long_term, binned, field, flow, hubs)
    turbines = tuple(map(study.energy_case, yields))
    commonest = site.farm.turbine if site.farm else ranked[0].turbine
    single = next(candidate for candidate in yields if candidate.turbine is commonest)
    farm_case = study.energy_case(single, farm) if farm else None
    project = farm_case or next(case for case in turbines if case.turbine is single.turbine)
    ratio = study.energy_ratio(single.turbine, farm)
    full_mwh = project.rated_kw * HOURS_PER_YEAR / 1000
    grid_pct = month_hour_pct(single.turbine, profile, site.losses_pct)
    project_results = ProjectResults(
        turbines=turbines,
        ranked=tuple(candidate.turbine for candidate in ranked),
        farm=farm_case,
        project=project,
        single=single,
        gross_capacity_factor_pct=100 * (farm or single).gross_mwh / full_mwh,
        breakdown=break_down(farm, winds, profile, site.losses_pct)
        if farm
        else Breakdown(single.losses, single.monthly, grid_pct),
        npv_sensitivities=npv_sensitivities(site.finance, project.rated_kw, project.net_mwh, ratio)
        if site.finance
        else (),
        month_hour_capacity_factor_pct=grid_pct,
        hub_heights=tuple(_hub_height_yields(study, single)) if single.net_mwh else (),
        library=_search_library(study, conditions),
    )
    return project_results, list(_caveats(site, project))


def _hub_height_yields(study: _Study, single: TurbineYield) -> Iterator[HubYield]:
    project_hub_m, rotor_m = single.turbine.hub_height_m, single.turbine.rotor_diameter_m or 0
    step_m = 20 if project_hub_m >= 70 else 10 if project_hub_m >= 30 else 5
    lowest_m = rotor_m / 2 + min(_TIP_CLEARANCE_M, project_hub_m / 3)
    for hub_m in (project_hub_m + step_m * np.arange(-2, 3)).round(2).tolist():
        roughness_m = study.profile.shear.roughness_m or 0
        if hub_m == project_hub_m or max(lowest_m, 2 * roughness_m, 2) <= hub_m <= _TALLEST_HUB_M:
            turbine_yield = study.exact_yield(replace(single.turbine, hub_height_m=hub_m))
            change_pct = 100 * (turbine_yield.net_mwh / single.net_mwh - 1)
            case = study.energy_case(turbine_yield)
            yield HubYield(
                hub_height_m=hub_m,
                hub_mean_ms=turbine_yield.hub_mean_ms,
                net_mwh=turbine_yield.net_mwh,
                change_pct=change_pct,
                p90_mwh=case.p90_mwh,
                uncertainty_pct=case.budget.lifetime.uncertainty_pct if case.budget else None,
            )


def _search_library(study: _Study, conditions: Conditions) -> LibrarySearch:
    """Each model of the candidates' size, on its tallest tower within reach of the evidence."""
    site = study.site
    hubs_m = [turbine.hub_height_m for turbine in site.turbines]
    tallest_m = max(1.5 * study.profile.top.height_m, _USUAL_HUB_M, *hubs_m)
    sizes_kw = np.array([turbine.rated_kw for turbine in site.turbines])
    similar_size = (
        model
        for model in site.library
        if np.any(np.maximum(model.rated_kw / sizes_kw, sizes_kw / model.rated_kw) <= _SIZE_RATIO)
    )
    by_hub_height = sorted(similar_size, key=lambda turbine: turbine.hub_height_m)
    models = {
        turbine.name: turbine for turbine in by_hub_height if turbine.hub_height_m <= tallest_m
    }
    judged = [
        judge_hub(
            candidate,
            study.binned(candidate.hub_height_m).mean_ms,
            conditions.turbulence,
            conditions.extreme,
        )
        for candidate in models.values()
    ]

    def capacity_factor(hub: HubConditions) -> float:
        turbine = hub.turbine
        return study.binned(turbine.hub_height_m).mean_kw(turbine.curve) / turbine.rated_kw

    eligible = [hub for hub in judged if hub.suitability != "unsuited"]
    ranked = sorted(filter(capacity_factor, eligible), key=capacity_factor, reverse=True)
    # The leaders are mostly large rotors of unknown class, which would crowd out the rest.
    classed = [hub for hub in ranked if has_fitting_class(hub)][:_CLASSED_MATCHES]
    others = [hub for hub in ranked if not has_fitting_class(hub)][:_UNCLASSED_MATCHES]
    windy = any(hub.least_class != iec.speed_class(0) for hub in others)
    matches = sorted(
        map(study.match, (*classed, *others)),
        key=lambda match: (windy and not match.classed, -match.net_capacity_factor_pct),
    )
    return LibrarySearch(tallest_m, len(models), len(models) - len(eligible), windy, tuple(matches))


def _caveats(site: Site, project: EnergyCase) -> Iterator[Caveat]:
    if site.finance:
        yield from finance_caveats(site.finance)
    given_pct = {name: pct for name, pct in site.uncertainty_pct if pct is not None}
    tiny = [name for name, pct in given_pct.items() if 0 < pct < 0.2]
    if project.budget and project.budget.lifetime.uncertainty_pct < _MIN_TOTAL_UNCERTAINTY_PCT:
        tiny = list(given_pct)
    if tiny:
        yield Caveat(
            "tiny-uncertainty",
            _("Some uncertainties are set unusually low, which raises the P90."),
            f"Check {', '.join(tiny)} in uncertainty_pct. Give per cent: 3, not 0.03.",
            serious=True,
        )
    if project.budget and project.p90_mwh is None:
        yield Caveat(
            "no-p90",
            _("The yield is so uncertain that no P90 can be stated."),
            "Measure for a full year near hub height.",
            serious=True,
        )
