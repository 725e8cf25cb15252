"""The part of results.json on AEP, its uncertainty and the economics."""

from dataclasses import asdict
from math import isnan

from windreport.model.assessment import Assessment
from windreport.model.energy import EnergyCase, LibrarySearch, TurbineYield
from windreport.model.finance import Economics
from windreport.model.uncertainty import UncertaintyBudget
from windreport.publish.results.conditions import hub_results
from windreport.publish.results.fields import Json, attributes


def energy_results(assessment: Assessment) -> Json:
    project_results = assessment.project_results
    project, grid = project_results.project, project_results.month_hour_capacity_factor_pct
    cells = [] if grid is None else grid.tolist()
    return {
        "total_loss_pct": assessment.total_loss_pct,
        "turbines": [_turbine(assessment, turbine_yield) for turbine_yield in assessment.yields],
        "project": {
            "turbine": project.turbine.name,
            **attributes(project, "count", "rated_kw", "net_mwh", "net_capacity_factor_pct"),
            **attributes(project, "one_seventh_net_mwh", "one_seventh_net_capacity_factor_pct"),
            **_energy_case(assessment, project),
            "cash_flow": [asdict(year) for year in project.at_p50.cash_flow]
            if project.at_p50
            else [],
            "swings": [asdict(sensitivity) for sensitivity in project_results.npv_sensitivities],
        },
        "month_hour_capacity_factor_pct": [
            [None if isnan(value) else value for value in month] for month in cells
        ],
        "hub_heights": [asdict(option) for option in project_results.hub_heights],
        "library": _library(project_results.library),
    }


def _turbine(assessment: Assessment, turbine_yield: TurbineYield) -> Json:
    turbine = turbine_yield.turbine
    hub = assessment.conditions.of(turbine)
    return {
        **attributes(turbine, "name", "source", "hub_height_m", "rated_kw", "rotor_diameter_m"),
        "cut_out_ms": turbine.curve.cut_out_ms,
        **attributes(turbine, "mode", "restart_ms", "min_temperature_c", "max_temperature_c"),
        "other_modes": [mode.name for mode in turbine.modes],
        "curve_densities_kg_m3": [density for density, _ in turbine.curve.by_density],
        "total_loss_pct": turbine_yield.total_loss_pct,
        "iec_classes": [str(iec_class) for iec_class in turbine.iec_classes],
        "suitability": hub.suitability,
        "conditions": hub_results(hub),
        **attributes(turbine_yield, "hub_mean_ms", "gross_mwh", "net_mwh", "producing_pct"),
        **attributes(turbine_yield, "gross_capacity_factor_pct", "net_capacity_factor_pct"),
        "one_seventh_net_capacity_factor_pct": turbine_yield.one_seventh_net_capacity_factor_pct,
        "losses": [asdict(step) for step in turbine_yield.losses],
        "monthly": [asdict(month) for month in turbine_yield.monthly],
        **_energy_case(assessment, assessment.project_results.of(turbine)),
    }


def _energy_case(assessment: Assessment, energy_case: EnergyCase) -> Json:
    budget, finance = energy_case.budget, assessment.site.finance
    economics = None
    if finance and energy_case.at_p50:
        at_p90 = _economics(energy_case.at_p90) if energy_case.at_p90 else None
        economics = {"currency": finance.currency, **_economics(energy_case.at_p50), "p90": at_p90}
    levels = ("uncertainty_pct", "p50_mwh", "p75_mwh", "p90_mwh", "p99_mwh")
    return {
        **attributes(budget.lifetime if budget else None, *levels),
        **attributes(budget, "sensitivity"),
        "uncertainty_terms": _terms(budget) if budget else [],
        "exceedance": [asdict(horizon) for horizon in budget.horizons] if budget else [],
        "finance": economics,
    }


def _terms(budget: UncertaintyBudget) -> list[Json]:
    years = budget.lifetime.years
    return [
        {
            **asdict(term),
            "of": "speed" if term.of_speed else "energy",
            "energy_pct": term.energy_pct(budget.sensitivity, years),
        }
        for term in budget.terms
    ]


def _economics(economics: Economics) -> Json:
    return {name: value for name, value in vars(economics).items() if name != "cash_flow"}


def _library(search: LibrarySearch) -> Json:
    return {
        **attributes(search, "tallest_hub_m", "searched", "unsuited", "windy"),
        "matches": [
            {
                **attributes(match.turbine, "name", "hub_height_m", "rated_kw", "rotor_diameter_m"),
                **attributes(match, "net_mwh", "net_capacity_factor_pct", "lcoe_per_mwh"),
                "source": match.turbine.source,
                "iec_classes": [str(iec_class) for iec_class in match.turbine.iec_classes],
                "suitability": match.suitability,
            }
            for match in search.matches
        ],
    }
