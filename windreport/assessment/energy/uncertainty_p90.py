"""The uncertainty budget of the AEP, and its P75, P90 and P99.

Terms are independent and add in quadrature. The defaults are windreport's own, and grow as the
evidence weakens; docs/yield.md lists them.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import hypot, log, sqrt

import numpy as np

from windreport.assessment.record.reference import MIN_COVERAGE, variability_pct
from windreport.assessment.resource.wind import Wind
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.energy.exceedance import exceeded_mwh, z_score
from windreport.methods.energy.generic_turbine import SMALL_TURBINE_KW
from windreport.methods.resource.shear import log_law_ratio
from windreport.model.energy import TurbineYield
from windreport.model.farm import FarmYield
from windreport.model.finance import DEFAULT_LIFETIME_YEARS
from windreport.model.long_term import LongTerm
from windreport.model.site import Site
from windreport.model.turbine import Turbine
from windreport.model.uncertainty import Exceedance, UncertaintyBudget, UncertaintyTerm

# Per cent of speed.
USUAL_VARIABILITY_PCT = 6.0
_MIN_VARIABILITY_PCT = 2.0
_UNSEEN_SEASONS_PCT = 20.0
_CLIMATE_PCT = 1.0  # the past's mean is not quite the future's
_DATA_FLAWS_PCT = {"coarse-step": 6.0, "uneven-hours": 6.0, "anemometers-disagree": 4.0}
_WIDE_UNCERTAINTY_PCT = 10.0
_LOWEST_MAST_M = 30
# Uncertainty of the shear exponent: between anemometers, a little above them, and otherwise.
_ALPHA_WITHIN, _ALPHA_NEAR, _ALPHA_FAR = 0.02, 0.05, 0.08
_NEAR_RATIO = 1.5
_ALPHA_SHARE = 1 / 3  # of the exponent, at least: strong shear seldom continues upwards


def assess_uncertainty(
    site: Site,
    wind: Wind,
    long_term: LongTerm | None,
    single: TurbineYield,
    energy_ratio: Callable[[float], float],
    farm: FarmYield | None = None,
    horizontal: UncertaintyTerm | None = None,
    masts: Sequence[tuple[Wind, float]] = (),
) -> UncertaintyBudget | None:
    """`energy_ratio` gives the share of the yield left when every speed is scaled by a factor.

    `horizontal` is the term of a site with terrain or several masts. `masts` has the wind of
    each of several, with its share in the farm's.
    """
    net_mwh = farm.net_mwh if farm else single.net_mwh
    if net_mwh <= 0:
        return None
    variability = _with_override(site, _variability(wind, long_term))
    masts = masts or [(wind, 1.0)]

    def vertical(mast: Wind) -> UncertaintyTerm:
        return _by_yield(single, farm, lambda turbine: _vertical(mast, turbine.hub_height_m))

    defaults = (
        _by_mast(masts, _measurement),
        _long_term(wind, long_term, variability.value_pct),
        _by_mast(masts, vertical),
        horizontal or _horizontal(wind, farm),
        _by_yield(single, farm, _power_curve),
        _losses(single, farm),
        *_wake(site, farm),
    )
    terms = (*(_with_override(site, term) for term in defaults), variability)
    lifetime = site.finance.lifetime_years if site.finance else DEFAULT_LIFETIME_YEARS
    speed_pct = hypot(*(term.over(lifetime) for term in terms if term.of_speed))
    sensitivity = _sensitivity(energy_ratio, speed_pct)

    def exceedance_over(years: int) -> Exceedance:
        total_pct = hypot(*(term.energy_pct(sensitivity, years) for term in terms))
        levels = (exceeded_mwh(net_mwh, total_pct, chance) for chance in (75, 90, 99))
        return Exceedance(years, total_pct, net_mwh, *levels)

    horizons = tuple(map(exceedance_over, sorted({1, min(10, lifetime), lifetime})))
    return UncertaintyBudget(sensitivity, terms, horizons, horizons[-1])


def _by_yield(
    single: TurbineYield, farm: FarmYield | None, term_of: Callable[[Turbine], UncertaintyTerm]
) -> UncertaintyTerm:
    """A term that depends on the turbine. Within a farm its errors go together, so they average."""
    if farm is None:
        return term_of(single.turbine)
    terms = [term_of(position.placed.turbine) for position in farm.places]
    widest = max(terms, key=lambda term: term.value_pct)
    if all(term == widest for term in terms):
        return widest
    weights = [position.net_mwh for position in farm.places]
    value_pct = float(np.average([term.value_pct for term in terms], weights=weights))
    basis = _(
        "Mean of the turbines, weighted by yield. For the least certain: {basis}",
        basis=widest.basis,
    )
    return replace(widest, value_pct=value_pct, basis=basis)


def _by_mast(
    masts: Sequence[tuple[Wind, float]], term_of: Callable[[Wind], UncertaintyTerm]
) -> UncertaintyTerm:
    """A term that depends on the mast. To be safe, the masts' errors are taken to go together."""
    terms = [term_of(wind) for wind, _share in masts]
    widest = max(terms, key=lambda term: term.value_pct)
    if all(term == widest for term in terms):
        return widest
    shares = [share for _wind, share in masts]
    value_pct = float(np.average([term.value_pct for term in terms], weights=shares))
    basis = _(
        "Mean of the masts, weighted by their shares. For the least certain: {basis}",
        basis=widest.basis,
    )
    return replace(widest, value_pct=value_pct, basis=basis)


def _with_override(site: Site, term: UncertaintyTerm) -> UncertaintyTerm:
    given_pct = getattr(site.uncertainty_pct, term.name)
    if given_pct is None:
        return term
    return UncertaintyTerm(term.name, float(given_pct), "given", _("Specified for this site."))


def _sensitivity(energy_ratio: Callable[[float], float], speed_pct: float) -> float:
    """Per cent of AEP for one per cent of speed, as the secant from the mean to the P90 speed.

    On a very windy site the AEP is near its peak, where the slope hides the risk. So with a wide
    speed uncertainty the sensitivity is at least 1.
    """
    step = min(max(z_score(90) * speed_pct / 100, 0.02), 0.5)
    lost = 1 - min(energy_ratio(1 - step), energy_ratio(1 + step))
    return max(lost / step, 1.0 if speed_pct > _WIDE_UNCERTAINTY_PCT else 0.0)


def _is_site_mast(wind: Wind) -> bool:
    record = wind.record
    return bool(record and not record.series.modelled and record.mast.top_m >= _LOWEST_MAST_M)


def _measurement(wind: Wind) -> UncertaintyTerm:
    record = wind.record
    if record is None:
        basis = _("Published figures, whose instruments and record cannot be verified.")
        return UncertaintyTerm("measurement", 10.0, "assumed", basis)
    if record.series.modelled:
        parts_pct, basis = [12.0], _("A weather model, not a measurement.")
    elif _is_site_mast(wind):
        parts_pct, basis = [3.0], _("Calibration and mounting on a mast.")
    else:
        parts_pct, basis = [6.0], _("A low anemometer, which its surroundings may shelter.")
    if filling := record.evidence.filling:
        parts_pct.append(filling.uncertainty_pct)
        basis += " " + _("Increased for the speeds synthesised from lower heights.")
    flaws_pct = [
        _DATA_FLAWS_PCT[code] for code in {w.code for w in wind.warnings} & set(_DATA_FLAWS_PCT)
    ]
    if flaws_pct:
        basis += " " + _("Increased for the faults in the record, listed under Limitations.")
    return UncertaintyTerm("measurement", hypot(*parts_pct, *sorted(flaws_pct)), "assumed", basis)


def _whole_years_ms(wind: Wind) -> list[float]:
    return [
        year.mean_ms
        for year in wind.periods.yearly.values()
        if year.months in (None, 12) and (year.data_days or 365) >= MIN_COVERAGE * 365
    ]


def _variability(wind: Wind, long_term: LongTerm | None) -> UncertaintyTerm:
    spread_pct, years = None, 0
    if long_term and long_term.applied:
        spread_pct, years = long_term.reference.variability_pct, len(long_term.reference.years)
    if spread_pct is None:
        means_ms = _whole_years_ms(wind)
        spread_pct, years = variability_pct(np.array(means_ms)), len(means_ms)
    if spread_pct is None:
        basis = _("Typical value for annual mean speeds.")
        return UncertaintyTerm("variability", USUAL_VARIABILITY_PCT, "assumed", basis)
    if spread_pct < _MIN_VARIABILITY_PCT:
        basis = _("Minimum value; the annual means vary less.")
        return UncertaintyTerm("variability", _MIN_VARIABILITY_PCT, "assumed", basis)
    basis = _("Standard deviation of the annual means over {years}.", years=say.years(years))
    return UncertaintyTerm("variability", spread_pct, "computed", basis)


def uncorrected_pct(yearly_pct: float, years: float, months: int) -> float:
    """Long-term uncertainty of a mean speed without MCP, with data in so many calendar months."""
    sampling_pct = yearly_pct / sqrt(max(years, 1 / 12))
    return hypot(sampling_pct, _UNSEEN_SEASONS_PCT * (1 - months / 12), _CLIMATE_PCT)


def _long_term(wind: Wind, long_term: LongTerm | None, yearly_pct: float) -> UncertaintyTerm:
    if long_term and long_term.applied and long_term.correlation:
        reference = long_term.reference
        parts_pct = [
            long_term.correlation.uncertainty_pct,
            yearly_pct / sqrt(reference.valid_years),
            reference.seasonal_bias_pct,
            _CLIMATE_PCT,
        ]
        if reference.trend and reference.trend.significant:
            # A drift would bias the mean by half its whole change; it may as well be real.
            change_ms = reference.trend.per_year * len(reference.years)
            parts_pct.append(100 * change_ms / reference.mean_ms / 4)
        basis = _(
            "MCP correlation error, and a reference of {span}.",
            span=say.span(365.25 * reference.valid_years),
        )
        return UncertaintyTerm("long_term", hypot(*parts_pct), "computed", basis)
    if wind.record and not wind.record.series.typical_year:
        evidence = wind.record.evidence
        years, months = evidence.valid_days / 365.25, 12 - len(evidence.thin_months)
        basis = _(
            "{span} of data, without long-term correction.", span=say.span(evidence.valid_days)
        )
    elif period := wind.stated_period:
        years, months = period.months / 12, min(period.months, _months_given(wind))
        span = say.span(365.25 * years) if period.months % 12 else say.years(period.months // 12)
        basis = _("{span} of data, without long-term correction.", span=span)
    elif whole_years := len(_whole_years_ms(wind)):
        years, months = whole_years, 12
        basis = _("{span} of data, without long-term correction.", span=say.years(whole_years))
    else:
        years, months = 1, _months_given(wind)
        basis = _("Unknown period, assumed to be one year.")
    return UncertaintyTerm(
        "long_term", uncorrected_pct(yearly_pct, years, months), "assumed", basis
    )


def _months_given(wind: Wind) -> int:
    by_month = wind.distribution.origin in ("monthly", "series")
    return (by_month and len(wind.periods.monthly)) or 12


def _vertical(wind: Wind, hub_m: float) -> UncertaintyTerm:
    top_m, shear = wind.profile.top.height_m, wind.profile.shear
    heights = {"top": say.height(top_m), "hub": say.height(hub_m)}
    if hub_m == top_m:
        return UncertaintyTerm("vertical", 0.0, "computed", _("The wind is known at hub height."))
    log_height_ratio = abs(log(hub_m / top_m))
    doubtful = any(warning.code == "doubtful-shear" for warning in wind.warnings)
    alpha = shear.alpha or 0.0
    if shear.roughness_m is not None and hub_m > shear.roughness_m:
        alpha = abs(log(log_law_ratio(shear.roughness_m, top_m, hub_m))) / log_height_ratio
    alpha_near, alpha_far = (
        max(floor, _ALPHA_SHARE * alpha) for floor in (_ALPHA_NEAR, _ALPHA_FAR)
    )
    if shear.measured and _is_site_mast(wind) and not doubtful:
        near = min(log_height_ratio, log(_NEAR_RATIO))
        speed_uncertainty = alpha_near * near + alpha_far * (log_height_ratio - near)
        if min(shear.heights_m) <= hub_m < top_m:
            speed_uncertainty = _ALPHA_WITHIN * log_height_ratio
        basis = _("From {top} to {hub}, by measured shear.", **heights)
    else:
        speed_uncertainty = alpha_far * log_height_ratio
        basis = _("From {top} to {hub}, with a poorly known shear.", **heights)
    return UncertaintyTerm("vertical", 100 * speed_uncertainty, "assumed", basis)


def horizontal_base_pct(wind: Wind) -> float:
    """The horizontal uncertainty of a turbine that stands where this wind is known."""
    return 2.0 if _is_site_mast(wind) else 5.0


def _horizontal(wind: Wind, farm: FarmYield | None) -> UncertaintyTerm:
    base_pct = horizontal_base_pct(wind)
    if farm:
        reach_km = farm.furthest_from_mast_m / 1000
        basis = _("Turbines up to {km} km away, with no flow model.", km=say.tenths(reach_km))
        return UncertaintyTerm("horizontal", base_pct + min(reach_km, 10), "assumed", basis)
    if _is_site_mast(wind):
        return UncertaintyTerm(
            "horizontal", base_pct, "assumed", _("The turbine is assumed to be close to the mast.")
        )
    basis = _("The data may not represent the turbine’s position.")
    return UncertaintyTerm("horizontal", base_pct, "assumed", basis)


def _power_curve(turbine: Turbine) -> UncertaintyTerm:
    value_pct, basis = {
        "file": (6.0, _("Supplied curve, not verified on this site.")),
        "library": (7.0, _("Library curve, not confirmed by the manufacturer.")),
        "data_sheet": (15.0, _("Curve modelled from a data sheet.")),
        "generic": (10.0, _("Generic curve, not from a manufacturer.")),
    }[turbine.source]
    if turbine.source == "generic" and turbine.rated_kw < SMALL_TURBINE_KW:
        value_pct = 20.0
    return UncertaintyTerm("power_curve", value_pct, "assumed", basis)


def _losses(single: TurbineYield, farm: FarmYield | None) -> UncertaintyTerm:
    """A farm's modelled wakes replace `losses_pct.wake`, and have a term of their own."""
    energy = farm or single
    loss_pct = 100 * (1 - energy.net_mwh / energy.gross_mwh)
    if farm and farm.wake_loss_pct is not None:
        loss_pct = farm.other_loss_pct
    value_pct = max(0.3 * loss_pct, 3.0)
    return UncertaintyTerm(
        "losses", value_pct, "assumed", _("30 % of the losses, and at least 3 % of the yield.")
    )


def _wake(site: Site, farm: FarmYield | None) -> list[UncertaintyTerm]:
    if farm is None:
        # With a farm, a given figure is the farm's. Without, it is that of `losses_pct.wake`.
        counts = site.uncertainty_pct.wake is not None and not site.farm
        return [UncertaintyTerm("wake", 0.0, "given", "")] if counts else []
    if farm.wake_loss_pct is None:
        return [UncertaintyTerm("wake", 8.0, "assumed", _("The wakes could not be modelled."))]
    share_pct = 100 * farm.wake_loss_pct / (100 - farm.wake_loss_pct)
    basis = _(
        "A quarter of the wake loss. That loss is {gross} of the gross yield, or {share} of the "
        "yield after wakes.",
        gross=say.percent(farm.wake_loss_pct),
        share=say.percent(share_pct),
    )
    return [UncertaintyTerm("wake", share_pct / 4, "assumed", basis)]
