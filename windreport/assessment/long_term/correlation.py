"""The MCP regression of the site's daily or monthly means, and its cross-validation."""

from dataclasses import dataclass
from math import hypot, sqrt
from typing import Literal

import numpy as np
import pandas as pd

from windreport.assessment.record.reference import MIN_COVERAGE, Pairing
from windreport.methods.arrays import Floats, Ints, Mask
from windreport.methods.long_term.mcp import Intervals, McpFit, fit_mcp
from windreport.methods.resource.direction import sector_index
from windreport.model.long_term import Correlation, HeldOutMonth, ReferenceSettings, SectorFit

MIN_SECTOR_DAYS = 20
_MIN_MONTHS = 6  # of monthly means, for R² to say anything
_MIN_HELD_OUT_DAYS = 10
_MIN_HELD_OUT_MONTHS = 3
# The least error assumed of a month that the fit has not seen.
_UNSEEN_MONTH_PCT = 6.0
_INDEPENDENT_DAYS = 61  # one month's error tends to last into the next
_NO_SECTOR = -1


@dataclass(frozen=True, eq=False)
class ConcurrentMeans:
    """The periods that both series cover, and the reference's whole record by sector."""

    period: Literal["day", "month"]
    dates: np.ndarray
    days: Floats
    reference_ms: Floats
    site_ms: Floats
    sector: Ints
    whole: dict[int, tuple[float, float]]  # each sector's share of the time, and its mean


def period_starts(records: Intervals, period: str) -> np.ndarray:
    """The first day of the day or month in which each record starts."""
    days = np.floor(records.start_hours / 24 + 1e-9).astype(np.int64).astype("datetime64[D]")
    return days.astype("datetime64[M]").astype("datetime64[D]") if period == "month" else days


def find_pairs(pairing: Pairing, sectors: int) -> ConcurrentMeans:
    period: Literal["day", "month"] = "month" if pairing.longest_hours > 25 else "day"
    site_totals = _totals(pairing.site, period)
    has_direction = ~np.isnan(pairing.reference_deg)
    vectors = np.where(
        has_direction, np.exp(1j * np.radians(np.nan_to_num(pairing.reference_deg))), 0
    )
    reference_totals = _totals(pairing.reference, period, north=vectors.real, east=vectors.imag)
    reference_totals["sector"] = _NO_SECTOR
    if sectors > 1 and period == "day":
        bearing_deg = (
            np.degrees(
                np.arctan2(reference_totals.east.to_numpy(), reference_totals.north.to_numpy())
            )
            % 360
        )
        has_bearing = np.hypot(reference_totals.east, reference_totals.north) > 1e-6
        reference_totals["sector"] = np.where(
            has_bearing, sector_index(bearing_deg, sectors), _NO_SECTOR
        )
    whole = reference_totals.groupby("sector")[["hours", "run"]].sum()
    shared = site_totals.index[site_totals.covered].intersection(
        reference_totals.index[reference_totals.covered]
    )
    site_totals, reference_totals = site_totals.loc[shared], reference_totals.loc[shared]
    return ConcurrentMeans(
        period=period,
        dates=shared.to_numpy().astype("datetime64[D]"),
        days=site_totals.days.to_numpy(float),
        reference_ms=(reference_totals.run / reference_totals.hours).to_numpy(),
        site_ms=(site_totals.run / site_totals.hours).to_numpy(),
        sector=reference_totals.sector.to_numpy(np.int64),
        whole={
            int(sector): (float(hours / whole.hours.sum()), float(run / hours))
            for sector, hours, run in whole.itertuples()
        },
    )


def _totals(records: Intervals, period: str, **others: Floats) -> pd.DataFrame:
    columns = {"hours": records.hours, "run": records.hours * records.speed_ms, **others}
    totals = pd.DataFrame(columns).groupby(period_starts(records, period)).sum()
    totals["days"] = pd.DatetimeIndex(totals.index).days_in_month if period == "month" else 1
    totals["covered"] = totals.hours >= MIN_COVERAGE * 24 * totals.days - 1e-6
    return totals


def correlate(pairs: ConcurrentMeans, settings: ReferenceSettings) -> Correlation | None:
    """None where the pairs are too few, or too alike, to fit."""
    overall = fit_mcp(pairs.reference_ms, pairs.site_ms, settings.method)
    if not overall or (pairs.period == "month" and pairs.dates.size < _MIN_MONTHS):
        return None
    line, r2 = overall
    sector_fits = _sector_lines(pairs, np.ones(pairs.dates.size, dtype=bool), settings)
    lines = {
        sector: sector_fits[sector][0] if sector in sector_fits else line for sector in pairs.whole
    }
    held_out = _hold_out_months(pairs, settings)
    error_pct = None
    if len(held_out) >= _MIN_HELD_OUT_MONTHS:
        error_pct = sqrt(float(np.mean([month.error_pct**2 for month in held_out])))
    by_sector = set(pairs.whole) != {_NO_SECTOR}
    return Correlation(
        period=pairs.period,
        dates=tuple(pairs.dates.tolist()),
        reference_ms=pairs.reference_ms,
        site_ms=pairs.site_ms,
        line=line,
        r2=r2,
        sectors=tuple(
            SectorFit(
                centre_deg=360 * sector / settings.sectors,
                pairs=int(np.sum(pairs.sector == sector)),
                share_pct=100 * pairs.whole.get(sector, (0.0, 0.0))[0],
                line=lines.get(sector, line),
                r2=sector_fits[sector][1] if sector in sector_fits else None,
                fell_back=sector not in sector_fits,
            )
            for sector in range(settings.sectors if by_sector else 0)
        ),
        held_out=held_out,
        held_out_error_pct=error_pct,
        predicted_mean_ms=sum(
            share * (lines[sector].slope * mean_ms + lines[sector].offset_ms)
            for sector, (share, mean_ms) in pairs.whole.items()
        ),
        uncertainty_pct=_uncertainty_pct(pairs, error_pct),
    )


def _sector_lines(
    pairs: ConcurrentMeans, used: Mask, settings: ReferenceSettings
) -> dict[int, tuple[McpFit, float]]:
    """The sectors that have enough days, and correlate well enough, for a line of their own."""
    lines = {}
    for sector in set(pairs.whole) - {_NO_SECTOR}:
        within = used & (pairs.sector == sector)
        if within.sum() >= MIN_SECTOR_DAYS:
            fitted = fit_mcp(pairs.reference_ms[within], pairs.site_ms[within], settings.method)
            if fitted and fitted[0].slope > 0 and fitted[1] >= settings.min_r2:
                lines[sector] = fitted
    return lines


def _hold_out_months(
    pairs: ConcurrentMeans, settings: ReferenceSettings
) -> tuple[HeldOutMonth, ...]:
    """Each month in turn, predicted from a fit to all the others."""
    months, tested = pairs.dates.astype("datetime64[M]"), []
    for month in np.unique(months):
        in_month = months == month
        overall = fit_mcp(pairs.reference_ms[~in_month], pairs.site_ms[~in_month], settings.method)
        measured_ms = float(pairs.site_ms[in_month].mean())
        if not overall or pairs.days[in_month].sum() < _MIN_HELD_OUT_DAYS or not measured_ms:
            continue
        predicted_ms = overall[0].at(pairs.reference_ms)
        for sector, (line, _) in _sector_lines(pairs, ~in_month, settings).items():
            predicted_ms = np.where(
                pairs.sector == sector, line.at(pairs.reference_ms), predicted_ms
            )
        tested.append(HeldOutMonth(month.item(), measured_ms, float(predicted_ms[in_month].mean())))
    return tuple(tested)


def _uncertainty_pct(pairs: ConcurrentMeans, held_out_pct: float | None) -> float:
    """Monthly errors average out over the overlap. Those of a season never measured don't."""
    monthly_pct = _UNSEEN_MONTH_PCT if held_out_pct is None else held_out_pct
    month = pairs.dates.astype("datetime64[M]").astype(np.int64) % 12
    # Two thirds of a month shows what that month is like.
    seen = float(np.minimum(np.bincount(month, pairs.days, 12) / 20, 1).mean())
    return hypot(
        monthly_pct / sqrt(pairs.days.sum() / _INDEPENDENT_DAYS),
        (1 - seen) * max(monthly_pct, _UNSEEN_MONTH_PCT),
    )
