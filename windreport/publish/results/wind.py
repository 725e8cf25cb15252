"""The part of results.json that describes the wind."""

from dataclasses import asdict, fields
from math import isnan

from windreport.methods.resource.estimators import FitScores
from windreport.methods.resource.power_density import (
    CLASS_HEIGHT_M,
    CLASS_LABELS,
    station_power_class,
)
from windreport.model.assessment import Assessment
from windreport.model.record.published import Published
from windreport.model.wind import Distribution, Fit, ProfilePoint, station_point
from windreport.publish.results.fields import Json, attributes


def wind_results(assessment: Assessment) -> Json:
    periods = assessment.periods
    grid = periods.month_hour_mean_ms
    return {
        "weibull": _weibull(assessment.distribution),
        "distribution": {
            **attributes(assessment.distribution, "origin", "mean_ms", "std_ms", "median_ms"),
            "power_density_wm2": assessment.distribution.power_density_wm2,
            "rounding_ms": assessment.distribution.rounding_ms or None,
            "bins": [asdict(speed_bin) for speed_bin in assessment.distribution.bins],
        },
        "published": _published(assessment.site.published),
        "monthly": [
            {"month": key, **asdict(period), "fits": _parameters(periods.monthly_fits[key])}
            for key, period in periods.monthly.items()
        ],
        "month_by_year": [asdict(period) for period in periods.month_by_year],
        "seasonal": [{"season": key, **asdict(period)} for key, period in periods.seasonal.items()],
        "yearly": [{"year": key, **asdict(period)} for key, period in periods.yearly.items()],
        "hourly": [asdict(hour) for hour in periods.hourly],
        "month_hour_mean_ms": []
        if grid is None
        else [[None if isnan(mean) else mean for mean in month] for month in grid.tolist()],
        "rose": asdict(assessment.rose),
        "shear": asdict(assessment.shear),
        "heights": [asdict(level) for level in assessment.levels.values()],
        "power_class": {
            "height_m": CLASS_HEIGHT_M,
            "class": assessment.power_class,
            "label": CLASS_LABELS[assessment.power_class - 1],
        },
        "power_class_10m": _station_class(station_point(assessment.profile)),
        "profile": [asdict(point) for point in assessment.profile],
        "air_density_kg_m3": assessment.air.density_kg_m3,
        "air_density_origin": assessment.air.origin,
    }


def _weibull(distribution: Distribution) -> Json:
    weibull = distribution.headline.weibull
    return {
        "height_m": distribution.height_m,
        "method": distribution.headline.method,
        **attributes(weibull, "k", "c_ms", "most_probable_ms", "max_energy_ms"),
        "fits": {fit.method: _fit(fit) for fit in distribution.fits},
    }


def _fit(fit: Fit) -> Json:
    return {
        **attributes(fit.weibull, "k", "c_ms", "calm_share"),
        **attributes(fit.scores, *(field.name for field in fields(FitScores))),
        "not_applicable": fit.not_applicable,
    }


def _parameters(fits: tuple[Fit, ...]) -> Json:
    return {fit.method: attributes(fit.weibull, "k", "c_ms") for fit in fits}


def _station_class(point: ProfilePoint | None) -> Json | None:
    if point is None:
        return None
    number = station_power_class(point.power_density_wm2)
    figures = attributes(point, "height_m", "power_density_wm2")
    return {**figures, "class": number, "label": CLASS_LABELS[number - 1]}


def _published(published: Published | None) -> Json | None:
    if published is None:
        return None
    statistics = published.statistics
    rows = [row for table in statistics.tables.values() for row in table] if statistics else []
    return {
        "sources": published.sources,
        "statistics_height_m": statistics.height_m if statistics else None,
        "statistics": [asdict(row) for row in rows],
    }
