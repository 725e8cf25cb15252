"""Warnings about what the record and the choice of turbines can support."""

import re
from calendar import month_name
from collections.abc import Iterator

import numpy as np

from windreport.assessment.evidence import LONGEST_STEP_WITH_HOURS_S
from windreport.methods.direction import rounding_step_deg
from windreport.model.climate import WindClimate
from windreport.model.findings import Evidence, Rose
from windreport.model.site import Caveat, Site

_MIN_COVERAGE_PCT = 80
_MAX_HUB_RATIO = 1.5
_NOT_A_MEAN = re.compile(r"gust|rafale|std|(max|[_ ]sd)(?![a-z])", re.IGNORECASE)
_HIGHEST_LIKELY_MEAN_MS = 14


def record_caveats(site: Site, evidence: Evidence, climate: WindClimate) -> Iterator[Caveat]:
    if climate.sample.mean_ms > _HIGHEST_LIKELY_MEAN_MS:
        yield Caveat(
            "implausible-speed",
            f"A mean speed of {climate.sample.mean_ms:.1f} m/s is higher than at almost any site. "
            "The speeds may be in another unit.",
            "Set the channel's unit: km/h, knots or mph.",
            serious=True,
        )
    if not evidence.full_year:
        days = round(evidence.valid_days)
        amount = f"{days} days" if days > 1 else "a day or less"
        yield Caveat(
            "short-record",
            f"The record holds {amount} of valid speeds, not a full year. The yearly figures "
            "assume that the rest of the year is like them, which it may well not be.",
            "Measure for twelve months.",
            serious=True,
        )
    if evidence.coverage_pct < _MIN_COVERAGE_PCT:
        yield Caveat(
            "low-coverage",
            f"Valid speeds at {climate.height_m:g} m cover only {evidence.coverage_pct:.1f} % of "
            "the period. The wind in the gaps may have been different.",
            "Add any missing files.",
            serious=True,
        )
    if site.analysis.seasonal_weighting and evidence.thin_months:
        thin = evidence.thin_months
        names = " and ".join(", ".join(month_name[month] for month in thin).rsplit(", ", 1))
        many = "every month" if len(thin) == 12 else f"{len(thin)} of the 12 months"
        which = names if len(thin) <= 4 else many
        yield Caveat(
            "no-seasonal-weighting",
            f"There is less than half a month of data for {which}. The months could not be "
            "weighted to a typical year, so the results lean towards the seasons measured.",
            "Add data for those months.",
            serious=evidence.full_year,
        )
    if evidence.step_s > LONGEST_STEP_WITH_HOURS_S:
        yield Caveat(
            "coarse-step",
            f"The records are {evidence.step_s / 3600:g} hours apart. Means over such periods "
            "smooth out the strong winds, so the power density is understated and the yields "
            "are unreliable.",
            "Use hourly or 10-minute data.",
            serious=True,
        )
    elif evidence.span_days >= 2 and climate.hour is not None:
        quarters = np.bincount(climate.hour // 6, climate.hours, minlength=4)
        if quarters.min() < 0.5 * quarters.mean():
            first = 6 * int(quarters.argmin())
            yield Caveat(
                "uneven-hours",
                f"Few or no records fall between {first:02}:00 and {first + 6:02}:00. Wind follows "
                "a daily cycle, so the results are biased towards the hours that were measured.",
                "Use a record that covers day and night.",
                serious=True,
            )


def setting_caveats(site: Site) -> Iterator[Caveat]:
    """Settings that are valid, but more likely a slip."""
    for channel in site.series.of("speed"):
        if _NOT_A_MEAN.search(channel.column):
            yield Caveat(
                "not-a-mean-speed",
                f"{channel.column} is used as a mean speed, but its name suggests a gust "
                "or a deviation. If it is one, the results are wrong.",
                "Name the column of mean speeds instead.",
                serious=True,
            )
    if tiny := [f"{name} {pct:g} %" for name, pct in site.losses_pct if 0 < pct < 0.1]:
        yield Caveat(
            "tiny-loss",
            f"Some losses are set unusually low ({', '.join(tiny)}), which raises the net yield.",
            "Give losses in per cent: 3, not 0.03.",
            serious=True,
        )


def direction_caveats(site: Site, climate: WindClimate, rose: Rose) -> Iterator[Caveat]:
    step_deg = rounding_step_deg(climate.direction_deg)
    if step_deg and (360 / site.analysis.sectors) % step_deg:
        yield Caveat(
            "coarse-directions",
            f"Directions were logged in steps of {step_deg:g}°, which don’t divide evenly into "
            f"{site.analysis.sectors} sectors. That makes the roses uneven.",
            f"Set analysis.sectors to a divisor of {360 / step_deg:g}.",
        )
    has_vane = any(not np.isnan(vane.values).all() for vane in site.series.of("direction"))
    if has_vane and rose.direction_coverage_pct < 80 and rose.calm_pct < 100:
        yield Caveat(
            "direction-gaps",
            f"A direction is known for only {rose.direction_coverage_pct:.1f} % of the time with "
            "wind, so the roses may not be typical. The speeds and yields use the whole record.",
            "Check that the vane's stamps match the anemometer's, or add another vane.",
        )


def turbine_caveats(site: Site, top_m: float) -> Iterator[Caveat]:
    tall = [t for t in site.turbines if t.hub_height_m > _MAX_HUB_RATIO * top_m]
    if tall:
        hubs = ", ".join(f"{t.name} ({t.hub_height_m:g} m)" for t in tall[:3])
        others = f" and {len(tall) - 3} more" if tall[3:] else ""
        yield Caveat(
            "hub-extrapolation",
            f"The wind was measured no higher than {top_m:g} m, and a hub more than "
            f"{_MAX_HUB_RATIO:g} times as high has an uncertain yield. This applies to "
            f"{hubs}{others}.",
            "Measure at two thirds of hub height or higher.",
            serious=True,
        )
    if names := [turbine.name for turbine in site.turbines if turbine.source == "data_sheet"]:
        yield Caveat(
            "data-sheet-curve",
            f"The power curve is modelled from data-sheet figures for {', '.join(names)}. Such a "
            "curve can give 10 to 30 % less energy than a pitch-regulated turbine’s real one.",
            "Give the manufacturer's curve with 'curve'.",
            serious=len(names) == len(site.turbines),
        )
