"""The summary's key figures: those of the project, or of the wind where no turbine suits it."""

from windreport.chapters.common import money
from windreport.chapters.common.blocks import KeyFigure, KeyFigures
from windreport.chapters.conditions.suitability import class_name
from windreport.chapters.summary import verdict_text
from windreport.language import _, ngettext
from windreport.language import wording as say
from windreport.methods.conditions import iec
from windreport.methods.resource.power_density import CLASS_HEIGHT_M, CLASS_LABELS
from windreport.model.assessment import Assessment
from windreport.model.conditions import HubConditions
from windreport.model.energy import TurbineYield


def key_figures(assessment: Assessment) -> KeyFigures:
    single = assessment.project_results.single
    if assessment.no_turbine_suits:
        wind = _hub_speed(assessment, single), _power_density(assessment), _class_needed(assessment)
        return KeyFigures(wind)
    figures = (
        _net_yield(assessment),
        _p90(assessment),
        _capacity_factor(assessment, single),
        _hub_speed(assessment, single),
        _power_density(assessment),
        _cost_of_energy(assessment) or _record(assessment) or _time_producing(single),
    )
    return KeyFigures([figure for figure in figures if figure])


def _class_needed(assessment: Assessment) -> KeyFigure:
    hub = assessment.conditions.of(assessment.project_results.project.turbine)
    name = class_needed(hub)
    detail = _("beyond the standard classes") if name == iec.SPECIAL else _("or stronger")
    return KeyFigure(_("IEC class required"), name, "", detail)


def class_needed(hub: HubConditions) -> str:
    return class_name(hub.iec_class) if hub.iec_class else hub.least_class


def _net_yield(assessment: Assessment) -> KeyFigure:
    project = assessment.project_results.project
    detail = ngettext("from {n} turbine", "from {n} turbines", project.count)
    return KeyFigure(_("Net AEP, P50"), say.significant(project.net_mwh), _("MWh a year"), detail)


def _p90(assessment: Assessment) -> KeyFigure | None:
    project = assessment.project_results.project
    if project.uncertainty_pct is None:
        return None
    if project.p90_mwh is None:
        spread = say.whole(project.uncertainty_pct)
        return KeyFigure(_("Uncertainty of the yield"), spread, "%", _("too large to give a P90"))
    detail = _("90 % exceedance; uncertainty {share}", share=say.percent(project.uncertainty_pct))
    return KeyFigure(_("Net AEP, P90"), say.significant(project.p90_mwh), _("MWh a year"), detail)


def _capacity_factor(assessment: Assessment, single: TurbineYield) -> KeyFigure:
    factor_pct, loss_pct = single.net_capacity_factor_pct, assessment.total_loss_pct
    if farm := assessment.farm:
        factor_pct = farm.net_capacity_factor_pct
        loss_pct = 100 - (100 - farm.applied_wake_loss_pct) * (100 - farm.other_loss_pct) / 100
    return KeyFigure(
        _("Net capacity factor of the farm") if farm else _("Net capacity factor"),
        verdict_text.capacity_factor(assessment, factor_pct),
        "%",
        _("after losses of {share}", share=say.percent(loss_pct)),
    )


def _hub_speed(assessment: Assessment, single: TurbineYield) -> KeyFigure:
    evidence, top_m = assessment.evidence, assessment.distribution.height_m
    hub = say.height(single.turbine.hub_height_m)
    if len(assessment.flow.turbines) > 1:
        detail = _("averaged over the turbines")
    elif assessment.flow.turbines and assessment.site.terrain:
        detail = _("at {height}, by the flow model", height=hub)
    elif assessment.long_term and assessment.long_term.applied:
        detail = _("at {height}, long-term", height=hub)
    elif single.turbine.hub_height_m != top_m:
        detail = _("at {height}, extrapolated from {top}", height=hub, top=say.height(top_m))
    elif evidence and evidence.seasonally_weighted:
        detail = _("at {height}, weighted to a typical year", height=hub)
    else:
        detail = _("at {height}", height=hub)
    mean_ms = assessment.hub_level.mean_ms
    return KeyFigure(_("Mean speed at hub height"), say.tenths(mean_ms), "m/s", detail)


def _power_density(assessment: Assessment) -> KeyFigure:
    number = assessment.power_class
    return KeyFigure(
        _("Power density at 50 m"),
        say.whole(assessment.levels[CLASS_HEIGHT_M].power_density_wm2),
        "W/m²",
        _("class {number} of 7: {label}", number=number, label=_(CLASS_LABELS[number - 1])),
    )


def _cost_of_energy(assessment: Assessment) -> KeyFigure | None:
    finance, economics = assessment.site.finance, assessment.project_results.project.at_p50
    if not finance or not economics or economics.lcoe_per_mwh is None:
        return None
    return KeyFigure(
        _("Cost of energy"),
        say.significant(economics.lcoe_per_mwh),
        f"{finance.currency}/MWh",
        _("NPV of {amount}", amount=money.amount(economics.npv, finance.currency)),
    )


def _record(assessment: Assessment) -> KeyFigure | None:
    evidence = assessment.evidence
    if not evidence:
        return None
    length, unit = say.span(evidence.span_days).split(" ", 1)
    detail = _(
        "{share} valid at {height}",
        share=say.percent(evidence.coverage_pct),
        height=say.height(assessment.distribution.height_m),
    )
    return KeyFigure(_("Record"), length, unit, detail)


def _time_producing(single: TurbineYield) -> KeyFigure:
    share = say.tenths(single.producing_pct)
    return KeyFigure(_("Operating time"), share, "%", _("of the year, before downtime"))
