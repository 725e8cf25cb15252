"""The part of results.json on the long-term correction (MCP)."""

from dataclasses import asdict

from windreport.model.assessment import Assessment
from windreport.model.long_term import LongTerm, ReferenceSummary
from windreport.publish.results.fields import Json, attributes


def long_term_results(assessment: Assessment) -> Json:
    """`long_term` is the correction that was made; `reference` the comparison, made or not."""
    long_term = assessment.long_term
    return {
        "long_term": _correction(long_term) if long_term and long_term.applied else None,
        "reference": _comparison(long_term) if long_term else None,
    }


def _correction(long_term: LongTerm) -> Json:
    fit = long_term.correlation
    assert fit
    return {
        "method": long_term.settings.method,
        **asdict(fit.line),
        "r2": fit.r2,
        **attributes(long_term, "mean_ms", "height_m", "measured_mean_ms", "factor"),
        **attributes(fit, "period", "held_out_error_pct"),
        "fit_uncertainty_pct": fit.uncertainty_pct,
        "held_out": [
            {**asdict(trial), "month": f"{trial.month:%Y-%m}", "error_pct": trial.error_pct}
            for trial in fit.held_out
        ],
        "sectors": [
            {
                **attributes(sector, "centre_deg", "pairs", "share_pct", "r2", "fell_back"),
                **asdict(sector.line),
            }
            for sector in fit.sectors
        ],
    }


def _comparison(long_term: LongTerm) -> Json:
    return {
        **_series(long_term.reference),
        **attributes(long_term, "applied", "obstacle", "overlap_days", "clock_offset_hours"),
        "shift_hours": long_term.settings.shift_hours,
        **attributes(long_term.correlation, "r2"),
        "peak_ratio": long_term.peak_ratio,
        "grid_points": [
            asdict(fit.point)
            | attributes(fit, "reference_mean_ms", "r2", "long_term_mean_ms", "used")
            for fit in long_term.grid_points
        ],
    }


def _series(reference: ReferenceSummary) -> Json:
    trend = reference.trend
    return {
        **attributes(reference, "name", "height_m", "step_s", "valid_years", "removed", "mean_ms"),
        "start": reference.start.isoformat(),
        "end": reference.end.isoformat(),
        **attributes(reference, "modelled", "seasonal_bias_pct", "variability_pct"),
        "grid_point": reference.grid_point and asdict(reference.grid_point),
        "years": [asdict(year) for year in reference.years],
        "trend_ms_per_decade": 10 * trend.per_year if trend else None,
        "trend_p_value": trend.p_value if trend else None,
    }
