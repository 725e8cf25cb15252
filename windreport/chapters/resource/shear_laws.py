"""The three shear laws (power, log, Justus and Mikhail), in words and equations."""

from windreport.chapters.common.blocks import Block, Heading, Paragraph
from windreport.chapters.common.notes import formula
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.methods.resource.shear import ONE_SEVENTH, SHEAR_MIN_SPEED_MS
from windreport.model.assessment import Assessment
from windreport.model.settings import ShearMethod
from windreport.model.wind import Shear

LABELS: dict[ShearMethod, str] = {
    "power_law": N_("Power law"),
    "log_law": N_("Log law"),
    "justus_mikhail": N_("Justus and Mikhail"),
}
JUSTUS_MIKHAIL = (
    "Justus, C. G. and Mikhail, A. (1976). Height variation of wind speed and wind distributions "
    "statistics. Geophysical Research Letters 3(5), 261–264."
)


def parameter(shear: Shear) -> str:
    """Such as "α = 0.143". Justus and Mikhail's rule has none."""
    if shear.roughness_m is not None:
        return f"z₀ = {_roughness(shear.roughness_m)}"
    if shear.method != "power_law":
        return ""
    return "α = 1/7" if shear.alpha == ONE_SEVENTH else f"α = {say.thousandths(shear.alpha or 0)}"


def _roughness(roughness_m: float) -> str:
    rounded_m = float(f"{roughness_m:.3g}")
    places = next((places for places in range(16) if round(rounded_m, places) == rounded_m), 16)
    return f"{say.decimals(places)(rounded_m)} m"


def shear_text(assessment: Assessment) -> str:
    shear = assessment.shear
    if shear.method == "justus_mikhail":
        text = _(
            "Other heights are extrapolated from the wind at {top} by the empirical rule of "
            "Justus and Mikhail. The rule can be optimistic, especially for low masts and light "
            "winds."
        )
    elif shear.method == "log_law":
        text = _(
            "Other heights are extrapolated from the wind at {top} by the log law with a "
            "roughness length of {roughness}."
        )
    else:
        text = _(
            "Other heights are extrapolated from the wind at {top} by the power law with a shear "
            "exponent α of {alpha}."
        )
    law = text.format(
        top=say.height(assessment.distribution.height_m),
        roughness=_roughness(shear.roughness_m or 0),
        alpha=say.thousandths(shear.alpha or 0),
    )
    if shear.measured:
        basis = _(
            "It was fitted to the mean speeds at {heights}, over the {records} records in which "
            "each exceeds {speed} m/s. The profile need not pass through each height’s own mean.",
            heights=say.listing(map(say.height, shear.heights_m)),
            records=say.whole(shear.records),
            speed=say.plain(SHEAR_MIN_SPEED_MS),
        )
    elif shear.method == "power_law" and shear.alpha == ONE_SEVENTH:
        basis = _("This shear is assumed, not measured.")
    elif shear.offshore and shear.origin == "assumed" and shear.method != "justus_mikhail":
        basis = _(
            "This is the usual shear over open sea. It is assumed, not measured, so the 1/7 power "
            "law is used as a cross-check, and the verdict must hold under both."
        )
    else:
        basis = _(
            "This shear is assumed, not measured, so the 1/7 power law is used as a cross-check, "
            "and the verdict must hold under both."
        )
    return f"{law} {basis}"


def methods(assessment: Assessment) -> list[Block]:
    blocks: list[Block] = [
        Heading(_("Vertical extrapolation")),
        Paragraph(
            _(
                "A speed v₁ at height z₁ becomes v₂ at height z₂ by the power law, with exponent "
                "α, or by the log law, with roughness length z₀."
            )
        ),
        formula(
            "shear-laws",
            "v2 = v1 (z2/z1)^α; v2 = v1 ln(z2/z0)/ln(z1/z0)",
            r"v_2 = v_1\,(z_2/z_1)^{\alpha} \qquad v_2 = v_1\,\ln(z_2/z_0)\,/\,\ln(z_1/z_0)",
        ),
    ]
    if not assessment.distribution.headline.weibull:
        return blocks
    sentences = [
        _(
            "Justus and Mikhail’s rule extrapolates k and c, and preserves the probability of "
            "each speed. Heights are in metres, and c is in m/s."
        )
    ]
    if assessment.distribution.mixed or assessment.periods.months_apart:
        sentences.append(
            _("Each published month, year or sector is extrapolated with its own k and c.")
        )
    return [
        *blocks,
        Paragraph(" ".join(sentences)),
        formula(
            "shear-terms",
            "g(z) = 1 − 0.0881 ln(z/10); n = (0.37 − 0.0881 ln c1)/g(z1)",
            r"g(z) = 1 - 0.0881\,\ln(z/10) \qquad n = (0.37 - 0.0881\,\ln c_1)\,/\,g(z_1)",
        ),
        formula(
            "shear-rule",
            "c2 = c1 (z2/z1)^n; k2 = k1 g(z1)/g(z2); v2 = c2 (v1/c1)^(k1/k2)",
            r"c_2 = c_1\,(z_2/z_1)^n \qquad k_2 = k_1\,g(z_1)/g(z_2)"
            r"\qquad v_2 = c_2\,(v_1/c_1)^{k_1/k_2}",
        ),
    ]
