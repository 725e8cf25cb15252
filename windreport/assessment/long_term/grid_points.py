"""Chooses among the grid points around the site, for a reference from a gridded file."""

from collections.abc import Sequence
from dataclasses import replace

from windreport.model.long_term import LongTerm
from windreport.model.record.origin import GridPointFit


def best_grid_point(trials: Sequence[LongTerm]) -> LongTerm:
    """The highest R² among those that can correct the record. `trials` start with the nearest."""
    best = max(trials, key=lambda trial: (trial.applied, _signed_r2(trial)))
    fits = tuple(
        GridPointFit(
            point=trial.reference.grid_point,
            reference_mean_ms=trial.reference.mean_ms,
            r2=trial.correlation.r2 if trial.correlation else None,
            long_term_mean_ms=trial.mean_ms,
            used=trial is best,
        )
        for trial in trials
        if trial.reference.grid_point
    )
    return replace(best, grid_points=fits)


def _signed_r2(trial: LongTerm) -> float:
    fit = trial.correlation
    return fit.r2 if fit and fit.line.slope > 0 else -1
