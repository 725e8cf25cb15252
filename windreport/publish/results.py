"""results.json. Its field names are a promise to users: add to them, never rename."""

import datetime
from dataclasses import asdict, fields
from math import isnan
from typing import Any

from windreport import __version__
from windreport.methods.estimators import FitScores
from windreport.methods.power import CLASS_HEIGHT_M, CLASS_LABELS
from windreport.model.findings import Assessment, Distribution, Fit, Sensor, Yield

SCHEMA_VERSION = 1
Json = dict[str, Any]


def results(assessment: Assessment, report_date: datetime.date | None = None) -> Json:
    """The contents of results.json: unrounded, and None where the evidence gives no value."""
    site, periods, verdict = assessment.site, assessment.periods, assessment.verdict
    report_date = report_date or site.report.date
    grid = periods.month_hour_mean_ms
    return {
        "schema_version": SCHEMA_VERSION,
        "software_version": __version__,
        "site": {
            "name": site.name,
            "client": site.client,
            "synthetic": site.synthetic,
            **site.location.model_dump(),
            "report_date": report_date.isoformat() if report_date else None,
        },
        "warnings": [asdict(caveat) for caveat in assessment.warnings],
        "data": _data(assessment),
        "measured": [_anemometer(sensor) for sensor in assessment.evidence.anemometers],
        "sensors": [asdict(sensor) for sensor in assessment.evidence.sensors],
        "weibull": _weibull(assessment.distribution),
        "distribution": {
            "mean_ms": assessment.distribution.mean_ms,
            "std_ms": assessment.distribution.std_ms,
            "median_ms": assessment.distribution.median_ms,
            "rounding_ms": assessment.distribution.rounding_ms or None,
            "bins": [asdict(one) for one in assessment.distribution.bins],
        },
        "monthly": [{"month": key, **asdict(one)} for key, one in periods.monthly.items()],
        "seasonal": [{"season": key, **asdict(one)} for key, one in periods.seasonal.items()],
        "yearly": [{"year": key, **asdict(one)} for key, one in periods.yearly.items()],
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
        "air_density_kg_m3": assessment.air.density_kg_m3,
        "air_density_origin": assessment.air.origin,
        "total_loss_pct": assessment.total_loss_pct,
        "turbines": [_turbine(found) for found in assessment.yields],
        **dict.fromkeys(("long_term", "turbulence", "extreme", "farm")),
        "receptors": [],
        "verdict": {
            "level": verdict.level,
            "evidence_grade": verdict.evidence_grade,
            "subject_to_measurement": verdict.subject_to_measurement,
            "best_turbine": assessment.best.turbine.name,
            "criteria": [{**asdict(one), "met": one.met} for one in verdict.criteria],
        },
    }


def _data(assessment: Assessment) -> Json:
    evidence, series = assessment.evidence, assessment.site.series
    return {
        "rows": evidence.rows,
        "start": evidence.start.isoformat(),
        "end": evidence.end.isoformat(),
        "step_s": int(evidence.step_s) if evidence.step_s.is_integer() else evidence.step_s,
        "timezone": series.timezone,
        "span_days": evidence.span_days,
        "valid_days": evidence.valid_days,
        "coverage_pct": evidence.coverage_pct,
        "seasonally_weighted": evidence.seasonally_weighted,
        "repeated_rows": series.repeated_rows,
        "text_rows": series.text_rows,
        "months": [f"{month:%Y-%m}" for month in evidence.months],
        "removals": [asdict(removal) for removal in evidence.removals],
        "files": [asdict(file) for file in assessment.site.files],
    }


def _anemometer(sensor: Sensor) -> Json:
    return {
        "column": sensor.column,
        "height_m": sensor.height_m,
        "valid": sensor.valid,
        "coverage_pct": sensor.coverage_pct,
        "mean_ms": sensor.mean,
        "std_ms": sensor.std,
        "max_ms": sensor.maximum,
        "power_density_wm2": sensor.power_density_wm2,
    }


def _weibull(distribution: Distribution) -> Json:
    weibull = distribution.headline.weibull
    return {
        "height_m": distribution.height_m,
        "method": distribution.headline.method,
        **_attributes(weibull, "k", "c_ms", "most_probable_ms", "max_energy_ms"),
        "fits": {fit.method: _fit(fit) for fit in distribution.fits},
    }


def _fit(fit: Fit) -> Json:
    return {
        **_attributes(fit.weibull, "k", "c_ms", "calm_share"),
        **_attributes(fit.scores, *(field.name for field in fields(FitScores))),
        "not_applicable": fit.not_applicable,
    }


def _turbine(found: Yield) -> Json:
    return {
        **_attributes(
            found.turbine, "name", "source", "hub_height_m", "rated_kw", "rotor_diameter_m"
        ),
        "cut_out_ms": found.turbine.curve.cut_out_ms,
        **_attributes(found, "hub_mean_ms", "gross_mwh", "net_mwh", "producing_pct"),
        **_attributes(found, "gross_capacity_factor_pct", "net_capacity_factor_pct"),
        "one_seventh_net_capacity_factor_pct": found.one_seventh_net_capacity_factor_pct,
        "losses": [asdict(step) for step in found.losses],
        "monthly": [asdict(month) for month in found.monthly],
        **dict.fromkeys(("uncertainty_pct", "p50_mwh", "p75_mwh", "p90_mwh", "p99_mwh", "finance")),
    }


def _attributes(record: object | None, *names: str) -> Json:
    return {name: None if record is None else getattr(record, name) for name in names}
