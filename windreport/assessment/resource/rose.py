"""The wind by direction. Shares are of the time that has a direction."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats
from windreport.methods.resource.direction import logging_step_deg, sector_index
from windreport.methods.resource.sample import SpeedSample, SpreadSample
from windreport.model.caveat import Caveat
from windreport.model.climate import WindClimate
from windreport.model.settings import Analysis
from windreport.model.site import Site
from windreport.model.wind import Rose, Sector

_EVEN_POINTS_A_SECTOR = 10  # with this many, one more moves a sector's share by a tenth or less


def assess_rose(climate: WindClimate, analysis: Analysis) -> Rose:
    calm = climate.speed_ms <= analysis.calm_ms
    is_record = climate.width_ms is None
    calm_pct: float | None = 100 * climate.sample.average(calm.astype(float))
    if not is_record and not calm_pct:
        calm_pct = None
    known = ~np.isnan(climate.direction_deg)
    if not known.any():
        return Rose(calm_pct, 0.0, (), ())

    speed_ms, weight = climate.speed_ms[known], climate.weight[known]
    time_pct = 100 * weight / weight.sum()
    total_cube = np.sum(time_pct * speed_ms**3)
    band_edges_ms = np.linspace(0.0, 16.0 if climate.sample.mean_ms >= 5 else 8.0, 5)
    direction_deg, width_deg = climate.direction_deg[known], climate.sector_width_deg
    published_sectors = round(360 / width_deg) if width_deg else None
    count = (
        published_sectors
        if published_sectors and "sectors" not in analysis.model_fields_set
        else analysis.sectors
    )
    sector = sector_index(direction_deg, count)
    blowing = climate.where(known).sample

    def describe(index: int) -> Sector:
        centre_deg = index * 360 / count
        part = (
            _overlap(direction_deg, width_deg, centre_deg, count)
            if published_sectors
            else sector == index
        )
        within = part > 0
        speeds, shares = speed_ms[within], (time_pct * part)[within]
        if not speeds.size:
            return Sector(centre_deg, 0.0, 0.0, None, None, (0.0,) * band_edges_ms.size)
        sample = replace(blowing.where(within), weight=shares)
        return Sector(
            centre_deg=centre_deg,
            frequency_pct=float(shares.sum()),
            energy_pct=float(100 * np.sum(shares * speeds**3) / total_cube),
            mean_ms=sample.mean_ms,
            max_ms=sample.max_ms if is_record else None,
            band_frequency_pct=tuple((shares.sum() * _bands(sample, band_edges_ms)).tolist()),
        )

    off_centre = (
        published_sectors and np.abs((direction_deg / width_deg + 0.5) % 1 - 0.5).max() > 1e-6
    )
    return Rose(
        calm_pct=calm_pct,
        direction_coverage_pct=float(100 * weight.sum() / climate.weight[~calm].sum()),
        band_edges_ms=tuple(band_edges_ms.tolist()),
        sectors=tuple(map(describe, range(count))),
        regrouped_from=published_sectors if published_sectors != count or off_centre else None,
    )


def _overlap(direction_deg: Floats, width_deg: float, centre_deg: float, count: int) -> Floats:
    """The share of a published sector around each direction that lies in one of the rose."""
    apart_deg = np.abs((direction_deg - centre_deg + 180) % 360 - 180)
    shared_deg = np.clip((width_deg + 360 / count) / 2 - apart_deg, 0, min(width_deg, 360 / count))
    return np.round(shared_deg / width_deg, 12)


def _bands(sample: SpeedSample, edges_ms: Floats) -> Floats:
    if isinstance(sample, SpreadSample):
        return np.asarray(np.abs(np.diff([1.0, *map(sample.share_above, edges_ms[1:]), 0.0])))
    totals = np.bincount(np.digitize(sample.speed_ms, edges_ms) - 1, sample.weight, edges_ms.size)
    return np.asarray(totals / totals.sum())


def direction_caveats(site: Site, climate: WindClimate, rose: Rose) -> Iterator[Caveat]:
    step_deg, sectors = logging_step_deg(climate.direction_deg), site.analysis.sectors
    points = round(360 / step_deg) if step_deg else 0
    if points % sectors and points < _EVEN_POINTS_A_SECTOR * sectors:
        yield Caveat(
            "coarse-directions",
            _(
                "Directions were logged in steps of {step}, which do not divide evenly into "
                "{sectors} sectors. That makes the roses uneven.",
                step=say.degrees(step_deg),
                sectors=sectors,
            ),
            f"Set analysis.sectors to a divisor of {points}.",
        )
    vanes = site.series.of("direction") if site.series else []
    has_vane = any(not np.isnan(vane.values).all() for vane in vanes)
    if has_vane and rose.direction_coverage_pct < 80 and (rose.calm_pct or 0) < 100:
        yield Caveat(
            "direction-gaps",
            _(
                "The direction is known for only {share} of the time, excluding calms, so the "
                "wind roses may not be representative. The speeds and yields use the whole record.",
                share=say.percent(rose.direction_coverage_pct),
            ),
            "Check that the vane's stamps match the anemometer's, or add another vane.",
        )
