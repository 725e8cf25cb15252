"""Exceedance levels of the AEP (P75, P90, P99), from the P50 and its uncertainty.

The error is taken as normal, which is poor where the uncertainty is a large share of the P50.
"""

from statistics import NormalDist


def z_score(chance_pct: float) -> float:
    """z: 0.6745 for P75, 1.2816 for P90 and 2.3263 for P99."""
    return NormalDist().inv_cdf(chance_pct / 100)


def exceeded_mwh(p50_mwh: float, uncertainty_pct: float, chance_pct: float) -> float | None:
    """P50(1 − zσ), or None where that is not positive."""
    level_mwh = p50_mwh * (1 - z_score(chance_pct) * uncertainty_pct / 100)
    return level_mwh if level_mwh > 0 else None
