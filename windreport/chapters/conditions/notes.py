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
                "The wind that a turbine is built to survive: III, II or I, from weakest to "
                "strongest, then C, B, A or A+ for turbulence. S is a special design."
            ),
        )
    ]
    if conditions.turbulence:
        text = _("How much the speed varies within ten minutes, as a share of its mean.")
        terms.append((_("Turbulence intensity"), text))
    if conditions.extreme:
        text = _("The 10-minute mean speed that has one chance in fifty of coming in any year.")
        terms.append((_("50-year speed"), text))
    return Notes(
        gaps=list(_gaps(conditions)),
        methods=[Heading(_("Site conditions")), *methods] if methods else [],
        terms=terms,
    )


def _gaps(conditions: Conditions) -> Iterator[tuple[str, str]]:
    if not conditions.turbulence or not conditions.turbulence.iec_category:
        text = _(
            "No turbulence category is given. It needs six months or more of the standard "
            "deviation of each 10-minute record at the top anemometer, strong winds included."
        )
        yield _("Turbulence"), text
    if not conditions.extreme or conditions.extreme.understated:
        text = _(
            "The site has no IEC class, so no turbine is shown to suit it. The 50-year speed "
            "behind a class needs a full year of measured 10-minute means."
        )
        yield _("Extreme wind"), text
    elif not all(hub.iec_class for hub in conditions.hubs):
        text = _("A hub more than twice as high as the top anemometer is given no IEC class.")
        yield _("Extreme wind"), text
    elif not all(hub.turbine.iec_classes for hub in conditions.hubs):
        text = _("A turbine can be shown to suit the site only when its maker’s class is given.")
        yield _("IEC class"), text


def _methods(conditions: Conditions) -> Iterator[Block]:
    if conditions.turbulence:
        yield Paragraph(
            _(
                "Turbulence intensity I is a record’s standard deviation over its mean v. In each "
                "1 m/s bin, its representative value is set against the limit of each category, "
                "whose reference intensity is 0.12 for C, 0.14 for B, 0.16 for A and 0.18 for A+."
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
                "Gumbel’s u and b come from the peaks by probability-weighted moments. The first "
                "form is for yearly maxima, and the second for storms four days or more apart, "
                "which come λ times a year."
            )
        )
        yield formula(
            "gumbel",
            "V50 = u + 3.9019 b; V50 = u + b ln(50 λ)",
            r"V_{50} = u + 3.9019\,b \qquad V_{50} = u + b\,\ln(50\,\lambda)",
        )
