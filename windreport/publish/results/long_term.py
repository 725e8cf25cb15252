"""The part of results.json on the long-term correction."""

from dataclasses import asdict

from windreport.model.assessment import Assessment
from windreport.model.long_term import LongTerm, ReferenceSummary
from windreport.publish.results.fields import Json, attributes


def long_term_results(assessment: Assessment) -> Json:
    """`long_term` is the correction that was made; `reference` the comparison, made or not."""
    found = assessment.long_term
    return {
        "long_term": _correction(found) if found and found.applied else None,
        "reference": _comparison(found) if found else None,
    }


def _correction(found: LongTerm) -> Json:
    fit = found.correlation
    assert fit
    return {
        "method": found.settings.method,
        **asdict(fit.line),
        "r2": fit.r2,
        **attributes(found, "mean_ms", "height_m", "measured_mean_ms", "factor"),
        **attributes(fit, "period", "held_out_error_pct"),
        "fit_uncertainty_pct": fit.uncertainty_pct,
        "held_out": [
            {**asdict(one), "month": f"{one.month:%Y-%m}", "error_pct": one.error_pct}
            for one in fit.held_out
        ],
        "sectors": [
            {
                **attributes(sector, "centre_deg", "pairs", "share_pct", "r2", "fell_back"),
                **asdict(sector.line),
            }
            for sector in fit.sectors
        ],
    }


def _comparison(found: LongTerm) -> Json:
    return {
        **_series(found.reference),
        **attributes(found, "applied", "obstacle", "overlap_days", "clock_offset_hours"),
        "shift_hours": found.settings.shift_hours,
        **attributes(found.correlation, "r2"),
        "peak_ratio": found.peak_ratio,
    }


def _series(reference: ReferenceSummary) -> Json:
    trend = reference.trend
    return {
        **attributes(reference, "name", "height_m", "step_s", "valid_years", "removed", "mean_ms"),
        "start": reference.start.isoformat(),
        "end": reference.end.isoformat(),
        **attributes(reference, "modelled", "seasonal_bias_pct", "variability_pct"),
        "years": [asdict(year) for year in reference.years],
        "trend_ms_per_decade": 10 * trend.per_year if trend else None,
        "trend_p_value": trend.p_value if trend else None,
    }
