"""What the Economics chapter adds to the limits, the methods and the glossary."""

from windreport.chapters.common.blocks import Heading, Paragraph
from windreport.chapters.common.notes import Notes, formula
from windreport.language import _
from windreport.model.assessment import Assessment


def notes(assessment: Assessment) -> Notes:
    if not assessment.site.finance:
        text = _(
            "Economic viability was not assessed. This requires the investment, the operating "
            "costs, the tariff and the discount rate."
        )
        return Notes(gaps=[(_("Economics"), text)])
    gap = _(
        "Tax, debt, construction time and decommissioning are not modelled, and the grid "
        "connection is included only if the investment covers it. The costs and the tariff have "
        "not been verified."
    )
    method = _(
        "In year t the project yields E, earns R and costs C; the investment is the cost of year "
        "0. The discount rate is r, and inflation i. The IRR is the r at which the NPV is zero."
    )
    return Notes(
        gaps=[(_("Economics"), gap)],
        methods=[
            Heading(_("Economics")),
            Paragraph(method),
            formula(
                "economics",
                _("NPV") + " = Σ (R − C)/(1 + r)^t; LCOE = Σ C/(1 + r)^t / Σ E (1 + i)^t/(1 + r)^t",
                r"\mathrm{"
                + _("NPV")
                + r"} = \Sigma\,\dfrac{R_t - C_t}{(1 + r)^t} \qquad \mathrm{LCOE} = "
                r"\dfrac{\Sigma\,C_t\,/\,(1 + r)^t}{\Sigma\,E_t\,(1 + i)^t/\,(1 + r)^t}",
            ),
        ],
        terms=[
            (
                _("Levelised cost of energy (LCOE)"),
                _(
                    "The price, in today’s money, at which the project’s return equals the "
                    "discount rate."
                ),
            ),
            (
                _("Internal rate of return (IRR)"),
                _(
                    "The discount rate at which the net present value is zero: the annual return "
                    "on the investment."
                ),
            ),
            (
                _("Net present value (NPV)"),
                _(
                    "All revenues less all costs, each discounted to today. Above zero, the "
                    "project’s return exceeds the discount rate."
                ),
            ),
        ],
    )
