"""Each criterion with its value, its threshold and its outcome."""

from windreport.chapters.common.blocks import (
    Cell,
    Chapter,
    Column,
    Data,
    Finding,
    Heading,
    Paragraph,
    Ref,
    Table,
)
from windreport.chapters.conditions.suitability import built_for
from windreport.chapters.summary import verdict_text
from windreport.chapters.summary.key_figures import class_needed
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.methods.conditions import iec
from windreport.methods.resource.power_density import CLASS_HEIGHT_M
from windreport.model.assessment import Assessment
from windreport.model.verdict import Criterion

_FINDINGS = {
    ("feasible", False): N_("The project is feasible."),
    ("feasible", True): N_("The project is feasible, subject to measurement on site."),
    ("marginal", False): N_("The project is marginal."),
    ("marginal", True): N_("The project is marginal, subject to measurement on site."),
    ("not_feasible", False): N_("The project is not feasible."),
}
_CRITERIA = {
    "power_class": N_("Power class at {height}"),
    "net_capacity_factor_pct": N_("Net capacity factor of {name}"),
    "turbine_class": N_("IEC class of {name}"),
    "npv": N_("Net present value of one {name}"),
    "noise_dba": N_("Noise at {name}"),
    "night_noise_dba": N_("Noise at night at {name}"),
    "flicker_hours_per_year": N_("Annual shadow flicker at {name}"),
    "flicker_max_minutes_per_day": N_("Daily shadow flicker at {name}"),
    "setback_m": N_("Distance from {name} to a turbine"),
}
_CRITERIA_OF_A_FARM = {
    "net_capacity_factor_pct": N_("Net capacity factor of the farm"),
    "npv": N_("Net present value of the farm"),
}


def write(assessment: Assessment) -> Chapter:
    verdict = assessment.verdict
    numbers = [Column(name, "", str) for name in (_("Value"), _("By the 1/7 law"), _("Threshold"))]
    data = Data(
        [Column(_("Criterion")), *numbers, Column(_("Outcome"))],
        [_row(assessment, criterion) for criterion in verdict.criteria],
    )
    if verdict.caps:
        rule = _(
            "A site is rated feasible if it meets the first two criteria of {table}, and marginal "
            "if it meets one of them. If any other criterion is not met, it is marginal at best."
        )
    else:
        rule = _(
            "A site is rated feasible if it meets both criteria of {table}, and marginal if it "
            "meets one."
        )
    if verdict.power_class.height_m != CLASS_HEIGHT_M:
        rule += " " + _(
            "The wind is known at two thirds of hub height or higher, so the power density at the "
            "hub may meet the first criterion in place of that at 50 m."
        )
    grade = _(
        "On a scale from A, the strongest, to D, the evidence is of grade {grade} (“{meaning}”).",
        grade=verdict.evidence_grade,
        meaning=verdict_text.grade_meaning(assessment),
    )
    has_receptors = bool(assessment.neighbours and assessment.neighbours.criteria)
    note = _("Each planning limit is shown at the receptor with the smallest margin.")
    return Chapter(
        "conclusion",
        _("Conclusions"),
        [
            Finding(
                _(_FINDINGS[verdict.level, verdict.subject_to_measurement]),
                verdict_text.verdict_reason(assessment),
                *verdict_text.broken_limits(assessment),
                *verdict_text.thin_margins(assessment),
            ),
            Paragraph(f"{rule} {grade}", table=Ref("criteria")),
            Table(
                "criteria",
                _("Assessment criteria."),
                data.without_empty_columns(),
                note if has_receptors else "",
            ),
            Heading(_("Recommendation")),
            Paragraph(verdict_text.next_step(assessment)),
        ],
    )


def _row(assessment: Assessment, criterion: Criterion) -> list[Cell]:
    titles = {**_CRITERIA, **_CRITERIA_OF_A_FARM} if assessment.farm else _CRITERIA
    height = say.height(criterion.height_m or 0)
    title = _(titles[criterion.name], name=criterion.subject, height=height)
    if criterion.name == "turbine_class":
        hub = assessment.unsuited_hubs[0]
        built = built_for(hub.turbine) or _("Not stated")
        needed = class_needed(hub)
        if needed == iec.SPECIAL:
            needed = _("S, confirmed for this site")
        return [title, built, None, needed, _("Not met")]
    limit = verdict_text.shown_threshold(criterion)
    met = _("Met with curtailment") if criterion.curtailed else _("Met")
    return [
        title,
        *(
            None if value is None else verdict_text.shown(assessment, criterion, value)
            for value in (criterion.value, criterion.one_seventh_value)
        ),
        _("{limit} or less", limit=limit)
        if criterion.is_ceiling
        else _("{limit} or more", limit=limit),
        met if criterion.met else _("Not met"),
    ]
