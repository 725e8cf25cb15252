"""What the report says elsewhere of the flow: in the summary, the limits and the appendices."""

from windreport.chapters.common.blocks import Block, Heading, Paragraph
from windreport.chapters.common.notes import Notes, formula
from windreport.language import _
from windreport.model.assessment import Assessment
from windreport.model.site import Site

_SOURCES = (
    "Jackson, P. S. and Hunt, J. C. R. (1975). Turbulent wind flow over a low hill. Quarterly "
    "Journal of the Royal Meteorological Society 101, 929–955.",
    "Troen, I. and Petersen, E. L. (1989). European Wind Atlas. Risø National Laboratory.",
    "Bowen, A. J. and Mortensen, N. G. (1996). Exploring the limits of WAsP. European Union Wind "
    "Energy Conference, Göteborg.",
)


def how_wind_varies(site: Site) -> str | None:
    """One sentence on the wind across the site, or None where one climate holds over it."""
    if site.terrain and site.farm:
        return _("Each turbine’s wind comes from a linear model of the flow over the terrain.")
    if site.terrain:
        return _("The figures apply to one turbine at the site’s location, on the mapped terrain.")
    if site.masts and site.farm:
        return _("Each turbine’s wind is weighted between the masts, with no flow model.")
    return None


def flow_limit(site: Site) -> str | None:
    """For the limits. None where the wind is known at one point and is not modelled."""
    if site.terrain:
        return _(
            "The flow model is linear, and assumes neutral stability. It does not model flow "
            "separation on steep slopes, thermal winds, obstacles or the displacement height of "
            "forest. The mast’s ambient turbulence is assumed at every position."
        )
    if site.masts:
        return _(
            "No flow modelling was done. The wind is known at the masts; the effect of hills, "
            "land cover or a coast between them requires a flow model."
        )
    return None


def notes(assessment: Assessment) -> Notes:
    site = assessment.site
    methods: list[Block] = []
    terms = []
    if site.terrain:
        methods += _flow_model()
        terms += [
            (
                _("Speed-up"),
                _("The wind speed over the terrain, as a multiple of that over flat ground."),
            ),
            (
                "RIX",
                _(
                    "Ruggedness index: the share of the ground within 3.5 km that is steeper than "
                    "30 %. ΔRIX is that of a turbine minus that of the mast, in percentage points."
                ),
            ),
        ]
    if site.masts:
        text = _(
            "The masts are corrected to a common period, through the reference or through the "
            "ratio of their concurrent means. At each turbine, their climates are weighted by the "
            "inverse square of their distance."
        )
        methods.append(Paragraph(text))
        text = _(
            "Predicting the wind at one mast from another, which tests the method on the site."
        )
        terms.append((_("Cross-prediction"), text))
    return Notes(
        methods=[Heading(_("Flow modelling")), *methods] if methods else [],
        sources=_SOURCES if site.terrain else (),
        terms=terms,
    )


def _flow_model() -> list[Block]:
    text = _(
        "Speed-up and turning follow Jackson and Hunt’s linear theory, solved by Fourier "
        "transform. Each change of roughness within 20 km grows an internal boundary layer. By "
        "sector, these effects are taken out at the mast and applied at the turbine. The two share "
        "the geostrophic wind G, where u* is the friction velocity, z0 the mesoscale roughness and "
        "f the Coriolis parameter."
    )
    return [
        Paragraph(text),
        formula(
            "drag-law",
            "G = (u*/0.4) √((ln(u*/(f z0)) − 1.8)² + 4.5²)",
            r"G = \frac{u_*}{0.4}\sqrt{\left(\ln\frac{u_*}{f\,z_0} - 1.8\right)^2 + 4.5^2}",
        ),
    ]
