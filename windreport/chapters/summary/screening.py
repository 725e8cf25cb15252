"""What opens the summary of a report that rests on a weather model alone."""

from windreport.chapters.common.origin import model_name
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.calendar import HOURS_PER_YEAR
from windreport.methods.energy.exceedance import z_score
from windreport.model.assessment import Assessment


def screening_sentences(assessment: Assessment) -> list[str]:
    """The model and a range, to stand before any single figure. Empty for a measured site."""
    if not (assessment.evidence and assessment.evidence.modelled):
        return []
    if name := model_name(assessment.site):
        opening = _("This is a screening study, based only on the weather model {name}.", name=name)
    else:
        opening = _("This is a screening study, based only on an unnamed weather model.")
    return [opening, *_range(assessment)]


def _range(assessment: Assessment) -> list[str]:
    """From P90 to P10, over the project's life."""
    project = assessment.project_results.project
    if project.budget is None:
        return []
    lifetime = project.budget.lifetime
    if assessment.no_turbine_suits:  # its yield is not shown
        speed_terms = (term for term in project.budget.terms if term.of_speed)
        deviation_pct = sum(term.over(lifetime.years) ** 2 for term in speed_terms) ** 0.5
        low_ms, high_ms = _p90_to_p10(assessment.project_results.single.hub_mean_ms, deviation_pct)
        return [
            _(
                "The mean speed at the hub is 80 % likely to lie between {low} and {high} m/s.",
                low=say.tenths(low_ms),
                high=say.tenths(high_ms),
            )
        ]
    low_mwh, high_mwh = _p90_to_p10(project.net_mwh, lifetime.uncertainty_pct)
    return [
        _(
            "The net yield is 80 % likely to lie between {low} and {high} MWh a year.",
            low=say.significant(low_mwh),
            high=say.significant(min(high_mwh, project.rated_kw * HOURS_PER_YEAR / 1000)),
        )
    ]


def _p90_to_p10(p50: float, deviation_pct: float) -> tuple[float, float]:
    share = z_score(90) * deviation_pct / 100
    return p50 * max(1 - share, 0), p50 * (1 + share)
