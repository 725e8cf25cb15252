"""The distribution of wind speed, and the Weibull fits to it."""

from dataclasses import replace

import numpy as np

from windreport.language import _
from windreport.methods.arrays import Floats
from windreport.methods.calendar import HOURS_PER_YEAR
from windreport.methods.resource.estimators import ESTIMATORS, Detail, NotApplicable, score_fit
from windreport.methods.resource.sample import SpeedSample
from windreport.methods.resource.weibull import Weibull
from windreport.model.caveat import Caveat
from windreport.model.climate import GIVEN, WindClimate
from windreport.model.wind import Distribution, Fit, SpeedBin

MIXTURE_METHOD = "wasp"


def assess_distribution(
    climate: WindClimate, method: str, origin: str = "series"
) -> tuple[Distribution, list[Caveat]]:
    sample = climate.sample
    fits = [fit_climate(name, climate) for name in ESTIMATORS]
    if not climate.components:
        fits = [
            replace(fit, scores=score_fit(fit.weibull, sample)) if fit.weibull else fit
            for fit in fits
        ]
    fits.sort(key=lambda fit: (fit.weibull is None, fit.scores.rmse if fit.scores else 0))
    by_method = {fit.method: fit for fit in fits}
    chosen = by_method[method]
    if climate.components:
        headline = headline_fit(method, climate)
        fits = [headline, *(fit for fit in fits if fit.method != headline.method)]
    else:
        headline = chosen if chosen.weibull or not fits[0].weibull else fits[0]
    # With published statistics, the default estimator only stands for "as the figures allow".
    as_asked = headline.method == method or (climate.components and method == MIXTURE_METHOD)
    distribution = Distribution(
        height_m=climate.height_m,
        mean_ms=sample.mean_ms,
        std_ms=deviation_ms(climate),
        median_ms=sample.median_ms,
        rounding_ms=sample.rounding_ms,
        headline=headline,
        fits=tuple(fits),
        bins=_bins(sample, headline.weibull, by_method["rayleigh"].weibull),
        mean_cube=sample.mean_cube,
        power_density_wm2=climate.power_density_wm2,
        origin=origin,
        mixed=len(climate.components) > 1,
        shape_assumed=not all(part.shape_known for part in climate.components),
    )
    return distribution, [] if as_asked and headline.weibull else [
        _estimator_replaced(chosen, headline)
    ]


def fit_climate(method: str, climate: WindClimate) -> Fit:
    """One estimator's fit, if the evidence behind the climate is enough for it."""
    sample, parts = climate.sample, climate.mixed
    if len(parts) == 1:
        weibull, std_ms = parts[0].weibull, parts[0].std_ms
        sample = SpeedSample.of_moments(weibull.mean_ms, std_ms or weibull.std_ms)
        known = Detail.DEVIATION if std_ms else Detail.MEAN
    elif parts:
        shaped = all(part.shape_known for part in parts)
        known = Detail.SHAPE if shaped or method == MIXTURE_METHOD else Detail.MEAN
    else:
        known = Detail.HISTOGRAM if climate.bin_edges_ms else Detail.SPEEDS
    try:
        return Fit(method, ESTIMATORS[method].fit(sample, known), None)
    except NotApplicable as reason:
        return Fit(method, None, None, str(reason))


def headline_fit(method: str, climate: WindClimate) -> Fit:
    """A published row keeps its own k and c, and a mixture of rows can always fall back."""
    parts = climate.mixed
    if len(parts) == 1:
        return Fit(parts[0].method, parts[0].weibull, None)
    fit = fit_climate(method, climate)
    return fit if fit.weibull or not parts else fit_climate(MIXTURE_METHOD, climate)


def deviation_ms(climate: WindClimate) -> float:
    """As published, where k came from it: the rule for k returns it only approximately."""
    parts = climate.mixed
    if len(parts) == 1 and parts[0].method == "standard_deviation" and parts[0].std_ms:
        return parts[0].std_ms
    return climate.sample.std_ms


def _estimator_replaced(chosen: Fit, headline: Fit) -> Caveat:
    cause = _(
        "The {estimator} estimator does not apply: {reason}.",
        estimator=_(ESTIMATORS[chosen.method].label),
        reason=chosen.not_applicable or _("k is given"),
    )
    if headline.weibull is None:
        outcome = _("No Weibull distribution is given.")
    elif headline.method == GIVEN:
        outcome = _("The published k is used instead.")
    else:
        text = (
            _("The closest fit, {estimator}, is used instead.")
            if headline.scores
            else _("The {estimator} estimator is used instead.")
        )
        outcome = text.format(estimator=_(ESTIMATORS[headline.method].label))
    cure = "Check the speeds, or choose another analysis.weibull_method."
    return Caveat("estimator-not-applicable", f"{cause} {outcome}", cure)


def _bins(
    sample: SpeedSample, weibull: Weibull | None, rayleigh: Weibull | None
) -> tuple[SpeedBin, ...]:
    edges_ms, shares = sample.histogram
    rows = zip(
        edges_ms[:-1].tolist(),
        edges_ms[1:].tolist(),
        (100 * shares).tolist(),
        (100 * np.cumsum(shares)).tolist(),
        (HOURS_PER_YEAR * shares).tolist(),
        _modelled_pct(weibull, edges_ms),
        _modelled_pct(rayleigh, edges_ms),
        strict=True,
    )
    return tuple(
        SpeedBin(low, high, pct, below_pct, hours, *fitted, *by_rayleigh)
        for low, high, pct, below_pct, hours, fitted, by_rayleigh in rows
    )


def _modelled_pct(
    weibull: Weibull | None, edges_ms: Floats
) -> list[tuple[float | None, float | None]]:
    """The share in each bin, and up to its end."""
    if weibull is None:
        return [(None, None)] * (edges_ms.size - 1)
    below_pct = 100 * weibull.share_below(edges_ms)
    return list(zip(np.diff(below_pct).tolist(), below_pct[1:].tolist(), strict=True))
