"""Chooses how speed changes with height: as given, as measured, or by an empirical rule."""

from dataclasses import dataclass, replace

import numpy as np

from windreport.assessment.record.mast import Mast
from windreport.errors import InputError
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats
from windreport.methods.resource import shear as laws
from windreport.methods.resource.weibull import Weibull
from windreport.model.caveat import Caveat
from windreport.model.site import Site
from windreport.model.wind import Shear

_MIN_RECORDS = 10
_MIN_SHARE_OF_TOP = 0.1  # a height with fewer usable records would starve the fit
_USUAL_ALPHA = (0.0, 0.4)
_ROUGHEST_M = 5.0


@dataclass(frozen=True, eq=False)
class _Concurrent:
    """Mean speeds over the records in which every height has wind."""

    heights_m: Floats
    means_ms: Floats
    records: int
    share_of_top: float


def choose_shear(
    site: Site, top_m: float, weibull: Weibull | None, mast: Mast | None = None
) -> tuple[Shear, list[Caveat]]:
    """Published figures have no mast."""
    concurrent = _concurrent(mast) if mast else None
    shear, warnings = _choose(site, top_m, weibull, concurrent)
    shear = replace(shear, offshore=bool(site.location.offshore))
    if concurrent:
        fitted = concurrent.heights_m, concurrent.means_ms
        roughness_m = laws.fit_log_law(*fitted)
        return replace(
            shear,
            fitted_alpha=laws.fit_power_law(*fitted),
            fitted_roughness_m=roughness_m if roughness_m and roughness_m <= _ROUGHEST_M else None,
        ), warnings
    method = site.analysis.shear.chosen_method
    several = mast is not None and len(mast.speeds_ms) > 1
    if shear.origin == "assumed" and (method == "power_law" or (several and not method)):
        return shear, [_not_measured(shear, mast)]
    return shear, warnings


def _choose(
    site: Site, top_m: float, weibull: Weibull | None, concurrent: _Concurrent | None
) -> tuple[Shear, list[Caveat]]:
    settings = site.analysis.shear
    method = settings.chosen_method
    if method and (settings.alpha is not None or settings.roughness_m is not None):
        return Shear(method, "given", settings.alpha, settings.roughness_m), []
    if method == "justus_mikhail":
        return _empirical(weibull, top_m), []
    if site.location.offshore and not concurrent:
        return Shear.assumed(method or "log_law", offshore=True), []
    if method == "log_law":
        return _fitted_log_law(site, concurrent)
    if not concurrent:
        return _empirical(None if method else weibull, top_m), []
    alpha = laws.fit_power_law(concurrent.heights_m, concurrent.means_ms)
    heights_m = tuple(concurrent.heights_m.tolist())
    shear = Shear("power_law", "measured", alpha, None, heights_m, concurrent.records)
    return shear, _shear_caveats(concurrent)


def _not_measured(shear: Shear, mast: Mast | None) -> Caveat:
    cause = (
        _("The shear could not be measured, as too few records have wind at two heights at once.")
        if mast
        else _("The shear cannot be derived from published figures.")
    )
    outcome = (
        _("Speeds at other heights follow the usual profile over open sea.")
        if shear.offshore and shear.method != "justus_mikhail"
        else _("Speeds at other heights follow the 1/7 power law.")
        if shear.method == "power_law"
        else _("Speeds at other heights follow Justus and Mikhail’s rule.")
    )
    return Caveat("shear-not-measured", f"{cause} {outcome}", "Set analysis.shear.alpha.")


def _empirical(weibull: Weibull | None, top_m: float) -> Shear:
    if weibull is None:
        return Shear("power_law", "assumed", laws.ONE_SEVENTH)
    return Shear("justus_mikhail", "assumed", laws.justus_mikhail_exponent(weibull.c_ms, top_m))


def _fitted_log_law(site: Site, concurrent: _Concurrent | None) -> tuple[Shear, list[Caveat]]:
    roughness_m = concurrent and laws.fit_log_law(concurrent.heights_m, concurrent.means_ms)
    if not concurrent or not roughness_m or roughness_m >= min(site.heights_m):
        raise InputError(
            site.config_path,
            "No roughness length can be fitted: that takes two heights, with more wind higher up.",
            "Give roughness_m, or use method: power_law.",
            key="analysis.shear",
        )
    heights_m = tuple(concurrent.heights_m.tolist())
    shear = Shear("log_law", "measured", None, roughness_m, heights_m, concurrent.records)
    return shear, _shear_caveats(concurrent)


def _concurrent(mast: Mast) -> _Concurrent | None:
    windy = {height: speeds > laws.SHEAR_MIN_SPEED_MS for height, speeds in mast.speeds_ms.items()}
    top_records = int(windy[mast.top_m].sum())
    needed = max(_MIN_RECORDS, _MIN_SHARE_OF_TOP * top_records)
    heights_m = list(windy)
    while len(heights_m) > 1:
        together = np.all([windy[height] for height in heights_m], axis=0)
        if (records := int(together.sum())) >= needed:
            means_ms = np.array([mast.speeds_ms[height][together].mean() for height in heights_m])
            return _Concurrent(np.array(heights_m), means_ms, records, records / top_records)
        heights_m.remove(min(heights_m[:-1], key=lambda h: np.sum(windy[h] & windy[mast.top_m])))
    return None


def _shear_caveats(concurrent: _Concurrent) -> list[Caveat]:
    alpha = laws.fit_power_law(concurrent.heights_m, concurrent.means_ms)
    lowest_m, top_m = concurrent.heights_m[[0, -1]]
    reasons = []
    if not _USUAL_ALPHA[0] <= round(alpha, 2) <= _USUAL_ALPHA[1]:
        low, high = map(say.plain, _USUAL_ALPHA)
        text = _("its exponent of {alpha} lies outside the usual range of {low} to {high}")
        reasons.append(text.format(alpha=say.hundredths(alpha), low=low, high=high))
    if top_m < 1.2 * lowest_m:
        text = _("{lowest} and {top} are too close together to resolve it")
        reasons.append(text.format(lowest=say.height(lowest_m), top=say.height(top_m)))
    if concurrent.share_of_top < 0.5:
        text = _("it rests on only {share} % of the records with wind at {top}")
        share = say.whole(100 * concurrent.share_of_top)
        reasons.append(text.format(share=share, top=say.height(top_m)))
    if not reasons:
        return []
    message = _("The measured shear is doubtful: {reasons}.", reasons=say.listing(reasons))
    cure = "Check the anemometers and their heights, or set analysis.shear.alpha."
    return [Caveat("doubtful-shear", message, cure, serious=True)]
