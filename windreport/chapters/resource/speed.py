"""The distribution of wind speed, and how well each estimator fits it."""

from windreport.chapters.appendices.frequencies import bins_label, frequency_data
from windreport.chapters.common.blocks import (
    Block,
    Chapter,
    Figure,
    Finding,
    Heading,
    Paragraph,
    Ref,
    Terms,
)
from windreport.chapters.common.notes import Notes, formula
from windreport.chapters.resource.fits import comparison, fit_label, fitted_power_wm2
from windreport.figures import deferred as draw
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.methods.resource.estimators import ESTIMATORS
from windreport.methods.resource.weibull import Weibull
from windreport.model.assessment import Assessment
from windreport.model.wind import Distribution

_PAPERS = {
    "Berrezzek, F., Khelil, K. and Bouadjila, T. Wind energy potential assessment of the region "
    "of Annaba, northeast Algeria.": N_("Power and energy density, power classes at 10 m."),
    "Daoudi, M., Ait Sidi Mou, A., El Khomri, M. and Elkhouzai, E. (2019). Statistical analysis "
    "of wind speed and wind direction in Tantan province, Morocco. International Journal of "
    "Recent Technology and Engineering 8(4), 3955–3959.": N_(
        "Characteristic speeds, linear estimator."
    ),
    "Daoudi, M., Ait Sidi Mou, A. and Ait Naceur, L. (2022). Evaluation of wind energy potential "
    "at four provinces in Morocco using two-parameter Weibull distribution function.": N_(
        "The threshold for the capacity factor."
    ),
    "El Khchine, Y., Sriti, M. and El Kadri Elyamani, N. E. (2019). Evaluation of wind energy "
    "potential and trends in Morocco. Heliyon, e01830.": N_(
        "Estimators, their scores, power classes."
    ),
    "Sadouk, A. and Djebli, A. Wind energy potential in Tetuan city northern of Morocco.": N_(
        "Gain with height."
    ),
}


def write(assessment: Assessment) -> Chapter:
    distribution = assessment.distribution
    top, data = say.height(distribution.height_m), frequency_data(assessment)
    curves = (distribution.bins, bins_label(assessment), _curves(distribution))
    commonest = max(
        distribution.bins,
        key=lambda speed_bin: speed_bin.frequency_pct / (speed_bin.to_ms - speed_bin.from_ms),
    )
    blocks: list[Block] = [
        _finding(distribution),
        _basis(assessment),
        Figure(
            "histogram",
            _("Distribution of wind speed at {height}.", height=top),
            _(
                "Histogram, highest at {low} to {high} m/s.",
                low=say.plain(commonest.from_ms),
                high=say.plain(commonest.to_ms),
            ),
            draw.histogram(*curves),
            data,
        ),
        Figure(
            "cumulative",
            _("Cumulative distribution of wind speed at {height}.", height=top),
            _(
                "Cumulative curve, which passes 50 % at {speed}.",
                speed=say.speed(distribution.median_ms),
            ),
            draw.cumulative(*curves),
            data,
        ),
    ]
    supporting: list[Block] = []
    if distribution.headline.weibull:
        choice, *estimators = comparison(distribution)
        blocks += [Heading(_("Weibull fit")), choice, *_against_rayleigh(distribution)]
        supporting = [Heading(_("Weibull estimators")), *estimators]
    else:
        reason = distribution.headline.not_applicable
        blocks.append(Paragraph(_("No Weibull estimator applies: {reason}.", reason=reason)))
    return Chapter("speed", _("Wind speed distribution"), blocks, supporting=supporting)


def _curves(distribution: Distribution) -> dict[str, Weibull]:
    headline, rayleigh = distribution.headline, distribution.rayleigh
    curves = {_("Weibull ({estimator})", estimator=fit_label(headline)): headline.weibull}
    if headline.method != rayleigh.method:
        curves[fit_label(rayleigh)] = rayleigh.weibull
    return {label: weibull for label, weibull in curves.items() if weibull}


def _finding(distribution: Distribution) -> Finding:
    mean = _(
        "The mean wind speed at {height} is {speed}.",
        height=say.height(distribution.height_m),
        speed=say.speed(distribution.mean_ms),
    )
    if not (weibull := distribution.headline.weibull):
        return Finding(mean)
    if distribution.observed or distribution.mixed:
        text = _("The fitted Weibull distribution has a shape k of {k} and a scale c of {c} m/s.")
    elif distribution.shape_assumed:
        text = _(
            "With an assumed shape k of {k}, its Weibull distribution has a scale c of {c} m/s."
        )
    else:
        text = _("Its Weibull distribution has a shape k of {k} and a scale c of {c} m/s.")
    speeds = _(
        "For that distribution, the most probable speed is {probable}, and the speed that carries "
        "the most energy is {energetic}.",
        probable=say.speed(weibull.most_probable_ms),
        energetic=say.speed(weibull.max_energy_ms),
    )
    return Finding(
        mean, text.format(k=say.hundredths(weibull.k), c=say.hundredths(weibull.c_ms)), speeds
    )


def _basis(assessment: Assessment) -> Paragraph:
    distribution, evidence = assessment.distribution, assessment.evidence
    sentences = [
        _(
            "The median speed is {median} and the standard deviation {deviation}.",
            median=say.speed(distribution.median_ms),
            deviation=say.speed(distribution.std_ms),
        )
    ]
    if evidence:
        sentences.append(_("Calms are included."))
        sentences.append(
            _(
                "In what follows, each calendar month is weighted by its length, so that "
                "over-represented or incomplete months do not bias the annual figures. These can "
                "therefore differ slightly from those of the unweighted record."
            )
            if evidence.seasonally_weighted
            else _("The record is used without seasonal weighting.")
        )
    elif distribution.observed:
        sentences.append(_("Each bin of the frequency table is represented by its midpoint."))
    else:
        sentences.append(
            _(
                "No histogram was given: the bars are computed from the published figures, and do "
                "not validate the curve."
            )
        )
    if distribution.shape_assumed:
        sentences.append(_("The spread of the speeds about a published mean is assumed."))
    if distribution.rounding_ms:
        text = _(
            "The speeds were logged in steps of about {step}, so the histogram spreads each one "
            "over its step.",
            step=say.speed(distribution.rounding_ms),
        )
        sentences.append(text)
    if assessment.long_term and assessment.long_term.applied:
        text = _(
            "The distribution, the seasonal and daily variation and the wind roses describe the "
            "measurement period, before the long-term correction."
        )
        sentences.append(text)
    sentences.append(_("{table} lists the frequencies."))
    return Paragraph(" ".join(sentences), table=Ref("frequency-table"))


def _against_rayleigh(distribution: Distribution) -> list[Block]:
    headline, rayleigh = distribution.headline, distribution.rayleigh
    if headline.method == rayleigh.method or not rayleigh.weibull:
        return []
    power_wm2 = fitted_power_wm2(rayleigh.weibull, distribution)
    text = _(
        "The Rayleigh distribution, which depends only on the mean, gives a power density of "
        "{rayleigh}, against {used} for the adopted distribution.",
        rayleigh=say.power_density(power_wm2),
        used=say.power_density(distribution.power_density_wm2),
    )
    weibull_r2, rayleigh_r2 = (
        fit.scores.r2 if fit.scores else None for fit in (headline, rayleigh)
    )
    if weibull_r2 is None or rayleigh_r2 is None:
        return [Paragraph(text)]
    scores = _(
        "Against the histogram, R² is {rayleigh} for Rayleigh and {weibull} for the Weibull fit.",
        rayleigh=say.thousandths(rayleigh_r2),
        weibull=say.thousandths(weibull_r2),
    )
    return [Paragraph(f"{text} {scores}")]


def notes(assessment: Assessment) -> Notes:
    distribution = assessment.distribution
    sources = [f"{paper} ({_(use)})" for paper, use in _PAPERS.items()]
    if not distribution.headline.weibull:
        return Notes(sources=sources)
    terms = [
        (_("Rayleigh distribution"), _("The Weibull distribution with a shape k of 2.")),
        (
            _("Weibull distribution"),
            _(
                "A curve of how often each speed occurs. Its scale c grows with the mean speed; "
                "the higher its shape k, the steadier the wind."
            ),
        ),
    ]
    if distribution.observed:
        meaning = _(
            "Measures of goodness of fit. A perfect fit has an R² of 1, and a root mean square "
            "error (RMSE) and χ² of 0."
        )
        terms.append((_("R², RMSE, χ²"), meaning))
    return Notes(methods=_methods(distribution), sources=sources, terms=terms)


def _methods(distribution: Distribution) -> list[Block]:
    blocks: list[Block] = [
        Heading(_("Distribution")),
        Paragraph(
            _(
                "The Weibull distribution gives the share of time F with a speed below v. Its "
                "most probable speed and its speed of maximum energy follow from k and c."
            )
        ),
        formula(
            "weibull",
            _(
                "F = 1 − exp(−(v/c)^k); most probable speed c(1 − 1/k)^(1/k); speed of maximum "
                "energy c(1 + 2/k)^(1/k)"
            ),
            r"F(v) = 1 - \exp\left[-(v/c)^k\right] \qquad v_\mathrm{mp} = c\,(1 - 1/k)^{1/k}"
            r"\qquad v_\mathrm{maxE} = c\,(1 + 2/k)^{1/k}",
        ),
        Paragraph(
            _(
                "The estimators work from the mean speed m and the standard deviation s. Where a "
                "rule gives only k, c is m/Γ(1 + 1/k)."
            )
        ),
        Terms([(_(estimator.label), _(estimator.rule)) for estimator in ESTIMATORS.values()]),
    ]
    if distribution.observed:
        text = _(
            "With D the sum over N bins of the squared differences between observed and fitted "
            "shares, RMSE is √(D/N) and χ² is D/(N − 2). R² is 1 less D over the same sum taken "
            "about the mean share."
        )
        blocks.append(Paragraph(text))
    return blocks
