"""Turns each table of published figures into a wind climate."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from windreport.methods.arrays import Floats, Ints
from windreport.methods.calendar import HOURS_PER_YEAR, MONTH_HOURS, seasonal_weights
from windreport.methods.resource import air_density
from windreport.methods.resource.estimators import ESTIMATORS, Detail, NotApplicable
from windreport.methods.resource.sample import SpeedSample
from windreport.methods.resource.weibull import Weibull
from windreport.model.climate import GIVEN, Component, WindClimate
from windreport.model.record.published import FrequencyTable, Row, Statistics
from windreport.model.site import Site

MEAN_TOLERANCE = 0.05
# A turbine's cut-out falls inside some slice, whose share bounds the error of the yield. Among
# many components those errors cancel, so each needs fewer slices.
_SLICES, _FEWEST_SLICES = 24_000, 400


def density_kg_m3(site: Site, height_m: float) -> Floats:
    """One value: as given, else that of the dry standard atmosphere."""
    if given := site.analysis.air_density_kg_m3:
        return np.array([given])
    kelvin, pascal = air_density.standard_atmosphere((site.location.elevation_m or 0) + height_m)
    return air_density.air_density_kg_m3(np.array([kelvin]), np.array([pascal]), np.zeros(1))


def row_distribution(row: Row, method: str) -> Component:
    """The distribution of a row: its k and c; else its mean, with the best k that it allows."""
    if row.k and row.c_ms:
        weibull = Weibull(row.k, row.c_ms)
        if not row.mean_ms or agree(weibull.mean_ms, row.mean_ms):
            return Component(weibull, GIVEN, row.std_ms)
    assert row.mean_ms
    if row.k:
        return Component(Weibull.with_mean(row.k, row.mean_ms), GIVEN, row.std_ms)
    sample = SpeedSample.of_moments(row.mean_ms, row.std_ms or row.mean_ms / 2)
    for name in (method, "standard_deviation"):
        with suppress(NotApplicable):
            known = Detail.DEVIATION if row.std_ms else Detail.MEAN
            return Component(ESTIMATORS[name].fit(sample, known), name, row.std_ms)
    return Component(ESTIMATORS["rayleigh"].fit(sample), "rayleigh", row.std_ms)


def agree(mean_ms: float, given_ms: float) -> bool:
    return abs(mean_ms / given_ms - 1) <= MEAN_TOLERANCE


def mixture_climate(site: Site, statistics: Statistics, rows: Sequence[Row]) -> WindClimate:
    """Each row's distribution in fine slices, weighted by the time that the row stands for."""
    components = tuple(row_distribution(row, site.analysis.weibull_method) for row in rows)
    count = max(_SLICES // len(rows), _FEWEST_SLICES)
    slices = [part.weibull.slices(count) for part in components]
    speed_ms, share, width_ms = (np.concatenate(column) for column in zip(*slices, strict=True))
    index = np.repeat(np.arange(len(rows)), [speeds.size for speeds, *_rest in slices])

    hours = np.array([_hours(row) for row in rows])
    weighted = rows[0].month and site.analysis.seasonal_weighting
    weight = seasonal_weights(np.array([row.month for row in rows]), hours) if weighted else hours
    centres_deg = np.array([np.nan if row.centre_deg is None else row.centre_deg for row in rows])

    def per_state(values: list[int | None]) -> Ints | None:
        return None if values[0] is None else np.array(values, dtype=np.int64)[index]

    return WindClimate(
        height_m=statistics.height_m,
        speed_ms=speed_ms,
        hours=share * hours[index],
        weight=share * weight[index],
        density_kg_m3=np.broadcast_to(density_kg_m3(site, statistics.height_m), speed_ms.shape),
        direction_deg=np.where(speed_ms > site.analysis.calm_ms, centres_deg[index], np.nan),
        year=per_state([row.year for row in rows]),
        month=per_state([row.month for row in rows]),
        hour=None,
        width_ms=width_ms,
        sector_width_deg=0.0 if rows[0].centre_deg is None else 360 / statistics.sector_count,
        components=components,
        component=index,
    )


def _hours(row: Row) -> float:
    if row.month:
        return float(MONTH_HOURS[row.month - 1])
    return HOURS_PER_YEAR * (row.frequency_pct or 100) / 100


def table_climate(site: Site, table: FrequencyTable) -> WindClimate:
    """One state at the middle of each bin of each sector."""
    sector, speed_bin = np.nonzero(table.shares)
    edges_ms, hours = table.edges_ms, HOURS_PER_YEAR * table.shares[sector, speed_bin]
    speed_ms = (edges_ms[speed_bin] + edges_ms[speed_bin + 1]) / 2
    centres_deg = np.array([np.nan]) if table.centres_deg is None else table.centres_deg
    return WindClimate(
        height_m=table.height_m,
        speed_ms=speed_ms,
        hours=hours,
        weight=hours,
        density_kg_m3=np.broadcast_to(density_kg_m3(site, table.height_m), speed_ms.shape),
        direction_deg=np.where(speed_ms > site.analysis.calm_ms, centres_deg[sector], np.nan),
        year=None,
        month=None,
        hour=None,
        width_ms=np.diff(edges_ms)[speed_bin],
        sector_width_deg=0.0 if table.centres_deg is None else 360 / centres_deg.size,
        bin_edges_ms=tuple(edges_ms[: speed_bin.max() + 2].tolist()),
    )


def with_directions(site: Site, table: FrequencyTable, sectors: WindClimate) -> WindClimate:
    """A table without directions, each bin shared out as the published sectors share it."""
    count = round(360 / sectors.sector_width_deg)
    blowing = sectors.where(~np.isnan(sectors.direction_deg))
    centres_deg, sector = np.unique(blowing.direction_deg, return_inverse=True)
    if not centres_deg.size:
        return table_climate(site, table)
    speed_bin = np.clip(
        np.searchsorted(table.edges_ms, blowing.speed_ms) - 1, 0, table.shares.size - 1
    )
    joint = np.zeros((centres_deg.size, table.shares.size))
    np.add.at(joint, (sector, speed_bin), blowing.weight)
    # A bin that no sector reaches is shared out by their frequencies.
    joint += 1e-12 * joint.sum(axis=1, keepdims=True)
    shared = replace(
        table, shares=table.shares * joint / joint.sum(axis=0), centres_deg=centres_deg
    )
    return replace(table_climate(site, shared), sector_width_deg=360 / count)
