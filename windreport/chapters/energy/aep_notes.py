"""What the Energy chapter adds to the limits, the methods and the glossary."""

from windreport.chapters.common.blocks import Block, Heading, Paragraph
from windreport.chapters.common.notes import Notes, formula
from windreport.language import _
from windreport.model.assessment import Assessment

_SAM = "National Renewable Energy Laboratory, System Advisor Model."
_PRYOR = (
    "Pryor, S. C., Shepherd, T. J. and Barthelmie, R. J. (2018). Interannual variability of wind "
    "climates and wind turbine annual energy production. Wind Energy Science 3."
)


def notes(assessment: Assessment) -> Notes:
    budget = assessment.project_results.project.budget
    assumed = {term.name for term in budget.terms if term.origin == "assumed"} if budget else set()
    gaps, sources = [], []
    if assumed:
        text = _(
            "The assumed uncertainty components are default values. A bankable P90 requires "
            "site-specific values, from calibration certificates, a flow model and the contracts."
        )
        if assessment.site.terrain:
            text = _(
                "The assumed uncertainty components are default values. A bankable P90 requires "
                "site-specific values, from calibration certificates, a validation of the flow "
                "model and the contracts."
            )
        gaps.append((_("Uncertainty"), text))
    if any(step.assumed and step.loss_pct for step in assessment.best.losses):
        sources.append(f"{_SAM} {_('(Assumed losses, summed by category.)')}")
    if "variability" in assumed:
        sources.append(
            f"{_PRYOR} {_('(The usual interannual variability of 6 %, and its limits.)')}"
        )
    terms = [
        (
            _("P50, P90"),
            _(
                "The yields that have a 50 % and a 90 % probability of being exceeded. P50 is the "
                "central estimate; lenders commonly size debt on P90."
            ),
        )
    ]
    return Notes(gaps, _methods(assessment), sources, terms)


def _methods(assessment: Assessment) -> list[Block]:
    blocks: list[Block] = [
        Heading(_("Energy yield and uncertainty")),
        Paragraph(
            _(
                "The gross yield E is the time average of the power curve P, read at the "
                "equivalent speed in standard air. Each loss L is then applied in turn."
            )
        ),
        formula(
            "net-yield",
            "E = 8760 h × μ(P(v (ρ/1.225)^(1/3))); E(net) = E (1 − L1)(1 − L2)…",
            r"E = 8760\,\mathrm{h}\,\langle P(v\,(\rho/1.225)^{1/3})\rangle \qquad "
            r"E_\mathrm{net} = E\,(1 - L_1)(1 - L_2)\ldots",
        ),
    ]
    if any(turbine.source == "data_sheet" for turbine in assessment.site.turbines):
        blocks += [
            Paragraph(
                _("A curve from a data sheet rises from the cut-in speed, i, to the rated one, r.")
            ),
            formula(
                "data-sheet-curve",
                "P = Pr (v² − vi²)/(vr² − vi²)",
                r"P = P_r\,(v^2 - v_i^2)\,/\,(v_r^2 - v_i^2)",
            ),
        ]
    if any(turbine.source == "generic" for turbine in assessment.site.turbines):
        text = _(
            "A generic curve follows the model of PyWake’s generic turbine: a constant power "
            "coefficient, less drive-train losses, capped at rated power and smoothed for a "
            "turbulence intensity of 10 %. Its thrust follows from momentum theory."
        )
        blocks.append(Paragraph(text))
    if assessment.project_results.project.budget:
        blocks += [
            Paragraph(
                _(
                    "The uncertainty σ over N years combines the wind speed components, v, the "
                    "interannual variability, y, and the energy components, E. The sensitivity s "
                    "is the relative loss of energy when the speed falls to its own P90, divided "
                    "by the relative loss of speed; it is at least 1 where the speed uncertainty "
                    "exceeds 10 %. z is 0.6745 for P75, 1.2816 for P90 and 2.3263 for P99."
                )
            ),
            formula(
                "exceedance",
                "σ² = s² (Σ σv² + σy²/N) + Σ σE²; Pxx = P50 (1 − z σ)",
                r"\sigma^2 = s^2\,(\Sigma\,\sigma_v^2 + \sigma_y^2/N) + \Sigma\,\sigma_E^2 \qquad "
                r"P_{xx} = P_{50}\,(1 - z\,\sigma)",
            ),
        ]
    return blocks
