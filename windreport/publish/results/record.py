"""The part of results.json that describes the record."""

from dataclasses import asdict

from windreport.model.assessment import Assessment
from windreport.model.record.measurements import Removal, SensorStatistics
from windreport.model.record.origin import DataSource
from windreport.model.record.series import Correction
from windreport.publish.results.fields import Json, attributes


def record_results(assessment: Assessment) -> Json:
    summary = assessment.evidence
    anemometers, sensors = (summary.anemometers, summary.sensors) if summary else ((), ())
    return {
        "data": _data(assessment),
        "measured": [_anemometer(sensor) for sensor in anemometers],
        "sensors": [asdict(sensor) for sensor in sensors],
    }


def _data(assessment: Assessment) -> Json:
    """Published figures have no record, so for them all but the files is null or empty."""
    summary, series = assessment.evidence, assessment.site.series
    reference = assessment.site.reference
    step_s = summary.step_s if summary else None
    return {
        **attributes(summary, "rows"),
        "start": summary.start.isoformat() if summary else None,
        "end": summary.end.isoformat() if summary else None,
        "step_s": int(step_s) if step_s and step_s.is_integer() else step_s,
        **attributes(series, "timezone", "repeated_rows", "text_rows"),
        **attributes(summary, "span_days", "valid_days", "coverage_pct", "seasonally_weighted"),
        **attributes(summary, "modelled", "typical_year", "shadowed_pct"),
        "formats": list(series.formats) if series else [],
        "dropped_rows": [
            {"reason": reason, "rows": rows}
            for reason, rows in (series.other_dropped_rows if series else ())
        ],
        "columns": [asdict(use) for use in series.columns] if series else [],
        "reference_columns": [asdict(use) for use in reference.series.columns] if reference else [],
        "months": [f"{month:%Y-%m}" for month in summary.months] if summary else [],
        "checks": list(summary.checks) if summary else [],
        "removals": [_removal(removal) for removal in summary.removals] if summary else [],
        "corrections": [_correction(entry) for entry in series.corrections] if series else [],
        "vanes": [asdict(vane) for vane in summary.vanes] if summary else [],
        "pairs": [asdict(pair) for pair in summary.pairs] if summary else [],
        "grid_point": asdict(series.grid_point) if series and series.grid_point else None,
        "sources": [_source(source) for source in assessment.site.sources],
        "files": [asdict(file) for file in assessment.site.files],
    }


def _correction(correction: Correction) -> Json:
    return {
        **asdict(correction),
        "start": correction.start.isoformat() if correction.start else None,
        "end": correction.end.isoformat() if correction.end else None,
    }


def _source(source: DataSource) -> Json:
    return {
        **attributes(source, "name", "model", "role", "address", "licence", "commercial_use"),
        "versions": list(source.versions),
        "fetched": source.fetched.isoformat(),
        "credits": list(source.credits),
    }


def _removal(removal: Removal) -> Json:
    periods = [
        {
            "start": period.start.isoformat(),
            "stop": period.stop.isoformat(),
            "records": period.records,
        }
        for period in removal.periods
    ]
    return {**attributes(removal, "column", "rule", "reason", "records"), "periods": periods}


def _anemometer(sensor: SensorStatistics) -> Json:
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
