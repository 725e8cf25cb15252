"""What the chapter on site conditions adds to the limits, the methods and the glossary."""

from collections.abc import Iterator

from windreport.chapters.common.blocks import Block, Heading, Paragraph
from windreport.chapters.common.notes import Notes, formula
from windreport.language import _
from windreport.model.assessment import Assessment
from windreport.model.conditions import Conditions


def notes(assessment: Assessment) -> Notes:
    conditions = assessment.conditions
    methods = list(_methods(conditions))
    terms = [
        (
            _("IEC class"),
            _(
                "The wind conditions for which a turbine is designed: III, II or I, from least to "
                "most severe, then C, B, A or A+ for turbulence. S is a site-specific design."
            ),
        )
    ]
    if conditions.turbulence:
        text = _("The standard deviation of the wind speed over ten minutes, divided by its mean.")
        terms.append((_("Turbulence intensity"), text))
    if conditions.extreme:
        text = _(
            "The 10-minute mean speed that has a one in fifty chance of being exceeded in any year."
        )
        terms.append((_("50-year speed"), text))
    return Notes(
        gaps=list(_gaps(conditions)),
        methods=[Heading(_("Site suitability")), *methods] if methods else [],
        sources=list(_sources(conditions)),
        terms=terms,
    )


def _sources(conditions: Conditions) -> Iterator[str]:
    if conditions.turbulence or conditions.extreme:
        yield "IEC 61400-1. Wind energy generation systems, Part 1: Design requirements."
    if any(position.effective_turbulence is not None for position in conditions.positions):
        yield (
            "Frandsen, S. T. (2007). Turbulence and turbulence-generated structural loading in "
            "wind turbine clusters. Risø-R-1188, Risø National Laboratory."
        )


def _gaps(conditions: Conditions) -> Iterator[tuple[str, str]]:
    if not conditions.turbulence or not conditions.turbulence.iec_category:
        text = _(
            "No turbulence category is assigned. This requires at least six months of 10-minute "
            "standard deviations at the top anemometer, including strong winds."
        )
        yield _("Turbulence"), text
    if not conditions.extreme or conditions.extreme.understated:
        text = _(
            "No IEC class is assigned to the site, so no turbine is confirmed as suitable. The "
            "50-year speed that sets the class requires a full year of measured 10-minute means."
        )
        yield _("Extreme wind"), text
    elif not all(hub.iec_class for hub in conditions.hubs):
        text = _("No IEC class is assigned to a hub more than twice as high as the top anemometer.")
        yield _("Extreme wind"), text
    elif not all(hub.turbine.iec_classes for hub in conditions.hubs):
        text = _("A turbine’s suitability can be assessed only where its design class is stated.")
        yield _("IEC class"), text


def _methods(conditions: Conditions) -> Iterator[Block]:
    if conditions.turbulence:
        yield Paragraph(
            _(
                "Turbulence intensity I is a record’s standard deviation divided by its mean v. "
                "In each 1 m/s bin, its representative value is compared with the limit of each "
                "category, whose reference intensity is 0.12 for C, 0.14 for B, 0.16 for A and "
                "0.18 for A+."
            )
        )
        yield formula(
            "turbulence",
            "μ(I) + 1.28 σ(I) ≤ Iref (0.75 v + 5.6)/v",
            r"\langle I\rangle + 1.28\,\sigma_I \leq I_\mathrm{ref}\,(0.75\,v + 5.6)\,/\,v",
        )
    if conditions.extreme:
        yield Paragraph(
            _(
                "The Gumbel parameters u and b are fitted to the peaks by probability-weighted "
                "moments. The first form applies to annual maxima, and the second to storms at "
                "least four days apart, which occur λ times a year."
            )
        )
        yield formula(
            "gumbel",
            "V50 = u + 3.9019 b; V50 = u + b ln(50 λ)",
            r"V_{50} = u + 3.9019\,b \qquad V_{50} = u + b\,\ln(50\,\lambda)",
        )
