"""The wind at each mast and turbine, the cross-predictions, and the horizontal uncertainty."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations
from math import hypot, sqrt

import numpy as np

from windreport.assessment.energy.uncertainty_p90 import horizontal_base_pct
from windreport.assessment.terrain.wind_field import WindField
from windreport.language import _
from windreport.language import wording as say
from windreport.model.climate import WindClimate
from windreport.model.farm import FarmYield
from windreport.model.terrain.flow import CrossPrediction, FlowResults, MastWind, TurbineWind
from windreport.model.terrain.masts import shown_name
from windreport.model.turbine import Turbine
from windreport.model.uncertainty import UncertaintyTerm
from windreport.model.wind import HeightStatistics

# Per cent of speed. windreport's own defaults, but for that of RIX, which is of the order that
# Bowen and Mortensen (1996) found.
_PER_KM, _PER_KM_WITH_MODEL, _FURTHEST_KM = 1.0, 0.5, 10
_SHARE_OF_CORRECTION = 0.25
_PER_RIX_POINT = 1.0


def assess_flow(
    field: WindField, winds: Sequence[WindClimate], farm: FarmYield | None, candidate: Turbine
) -> FlowResults:
    """`candidate` stands at `location`, if there is no farm."""
    masts = tuple(_mast_wind(field, index) for index in range(len(field.masts)))
    if field.is_uniform:
        return FlowResults(masts, (), ())
    location = field.site.location
    hub = field.at_location.at(candidate.hub_height_m)
    hubs, weights = [(candidate.name, location.elevation_m, 0, hub)], [1.0]
    if farm:
        hubs = [
            (each.place.name, each.place.elevation_m, field.flow.point_of(each.place), wind)
            for each, wind in zip(farm.places, winds, strict=False)
        ]
        weights = [each.net_mwh + 1e-9 for each in farm.places]
    turbines = tuple(_turbine_wind(field, masts, *each) for each in hubs)
    predictions = tuple(_cross_predictions(field))
    # The turbines' errors go together, and so do the masts', since one model makes them all.
    each_pct = [
        sum(
            share * _expected_pct(field, mast, point, turbine.hub_height_m)
            for mast, share in enumerate(turbine.mast_shares)
        )
        for turbine, (*_rest, point, _wind) in zip(turbines, hubs, strict=True)
    ]
    default_pct = float(np.average(each_pct, weights=weights))
    return FlowResults(masts, predictions, turbines, _horizontal(field, default_pct, predictions))


def at_the_hubs(level: HeightStatistics, flow: FlowResults) -> HeightStatistics:
    """The main mast's level, with the mean speed and power density of the project's turbines.

    The figures of the 1/7 law change in proportion. The rest stay the mast's.
    """
    if not flow.turbines or not level.mean_ms:
        return level
    mean_ms = float(np.mean([turbine.hub_mean_ms for turbine in flow.turbines]))
    power_wm2 = float(np.mean([turbine.power_density_wm2 for turbine in flow.turbines]))
    check_ms, check_wm2 = level.one_seventh_mean_ms, level.one_seventh_power_density_wm2
    return replace(
        level,
        mean_ms=mean_ms,
        power_density_wm2=power_wm2,
        one_seventh_mean_ms=check_ms and check_ms * mean_ms / level.mean_ms,
        one_seventh_power_density_wm2=check_wm2 and check_wm2 * power_wm2 / level.power_density_wm2,
    )


def _mast_wind(field: WindField, index: int) -> MastWind:
    mast = field.masts[index]
    top = mast.profile.top
    return MastWind(
        name=mast.name,
        location=mast.location,
        height_m=top.height_m,
        measured_mean_ms=mast.wind.profile.top.sample.mean_ms,
        mean_ms=top.sample.mean_ms,
        period=mast.period,
        through=mast.through,
        comparable=mast.comparable,
        shear=mast.profile.shear,
        evidence=mast.wind.record.evidence if mast.wind.record else None,
        long_term=mast.long_term,
        flow=field.flow.describe(index, top.height_m),
    )


def _turbine_wind(
    field: WindField,
    masts: Sequence[MastWind],
    name: str,
    elevation_m: float | None,
    point: int,
    wind: WindClimate,
) -> TurbineWind:
    main = field.masts[0].profile
    mast_ms = main.top.sample.average(main.speeds_at(wind.height_m))
    shares = field.shares(field.flow.points_m[[point]])[0]
    flow = field.flow.describe(point, wind.height_m)
    masts_rix_pct = float(shares @ [mast.flow.rix_pct if mast.flow else 0 for mast in masts])
    return TurbineWind(
        name=name,
        elevation_m=elevation_m,
        hub_height_m=wind.height_m,
        hub_mean_ms=wind.sample.mean_ms,
        air_density_kg_m3=wind.mean_density_kg_m3,
        power_density_wm2=wind.power_density_wm2,
        change_pct=100 * (wind.sample.mean_ms / mast_ms - 1) if mast_ms else 0.0,
        mast_shares=tuple(shares.tolist()),
        flow=flow,
        delta_rix_pct=flow.rix_pct - masts_rix_pct if flow else None,
    )


def _cross_predictions(field: WindField) -> Iterator[CrossPrediction]:
    for source, target in permutations(range(len(field.masts)), 2):
        pair = field.masts[source], field.masts[target]
        top = pair[1].profile.top
        yield CrossPrediction(
            source=pair[0].name,
            target=pair[1].name,
            height_m=top.height_m,
            distance_m=_distance_m(field, source, target),
            predicted_ms=field.carried(source, target, top.height_m).sample.mean_ms,
            measured_ms=top.sample.mean_ms,
            expected_pct=_expected_pct(field, source, target, top.height_m),
            comparable=all(mast.comparable for mast in pair),
        )


def _distance_m(field: WindField, point: int, other: int) -> float:
    return float(np.hypot(*(field.flow.points_m[point] - field.flow.points_m[other])))


def _expected_pct(field: WindField, mast: int, point: int, height_m: float) -> float:
    """The uncertainty of carrying one mast's mean speed to a point."""
    base_pct = horizontal_base_pct(field.masts[mast].wind)
    distance_km = min(_distance_m(field, mast, point) / 1000, _FURTHEST_KM)
    if not field.site.terrain:
        return base_pct + _PER_KM * distance_km
    rix_pct = field.flow.at(height_m).rix_pct.mean(axis=1)
    return base_pct + hypot(
        _PER_KM_WITH_MODEL * distance_km,
        _SHARE_OF_CORRECTION * 100 * (field.mean_ratio(mast, point, height_m) - 1),
        _PER_RIX_POINT * (rix_pct[point] - rix_pct[mast]),
    )


def _horizontal(
    field: WindField, default_pct: float, predictions: Sequence[CrossPrediction]
) -> UncertaintyTerm:
    basis = (
        _("Increases with the distance from the masts, the flow model’s correction and ΔRIX.")
        if field.site.terrain
        else _("Increases with the distance from the masts, with no flow model.")
    )
    tests = [prediction for prediction in predictions if prediction.comparable]
    if not tests or not field.site.farm:
        return UncertaintyTerm("horizontal", default_pct, "assumed", basis)
    # The default counts as one test, and so does each mast after the first.
    count = sum(mast.comparable for mast in field.masts) - 1
    variance_ratio = np.mean([(test.error_pct / test.expected_pct) ** 2 for test in tests])
    value_pct = default_pct * sqrt((1 + count * variance_ratio) / (1 + count))
    worst = max(tests, key=lambda test: abs(test.error_pct))
    basis += " " + _(
        "Scaled by the cross-prediction, whose largest error is {error} ({mast}).",
        error=say.percent(abs(worst.error_pct)),
        mast=shown_name(worst.target),
    )
    least_pct = min(horizontal_base_pct(mast.wind) for mast in field.masts)
    return UncertaintyTerm("horizontal", max(value_pct, least_pct), "computed", basis)
