"""Turbulence by speed and direction, and shear by direction and hour."""

from collections.abc import Iterator

import numpy as np

from windreport.assessment.conditions.extreme import TEN_MINUTES_HOURS
from windreport.assessment.record.measured import Record
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats, Ints, Mask
from windreport.methods.conditions import iec
from windreport.methods.resource.direction import sector_index
from windreport.methods.resource.shear import SHEAR_MIN_SPEED_MS, fit_power_law
from windreport.model.caveat import Caveat
from windreport.model.conditions import ShearBin, Turbulence, TurbulenceBin
from windreport.model.wind import Shear

WELL_FILLED = 50
SECTOR_MIN_SPEED_MS = 4.0
_LOWEST_BIN_MS = 3
_MIN_RECORDS = 10
_MIN_TESTED_BINS = 3
_MIN_DAYS = 180  # of deviations, for a category
_USUAL_INTENSITY = (0.03, 0.4)  # open sea to dense forest, with room to spare


def assess_turbulence(
    record: Record, sectors: int, speed_class: str
) -> tuple[Turbulence | None, list[Caveat]]:
    """Only from deviations measured over ten minutes, which the categories are defined on."""
    mast = record.mast
    speed_ms, std_ms = mast.speeds_ms[mast.top_m], mast.std_ms[mast.top_m]
    known = ~np.isnan(std_ms + speed_ms) & np.isclose(mast.hours, TEN_MINUTES_HOURS, rtol=0.02)
    used = known & (speed_ms >= _LOWEST_BIN_MS - 0.5)
    if record.series.modelled or not used.any():
        return None, []
    speed_ms, direction_deg = speed_ms[used], mast.direction_deg[used]
    intensity = std_ms[used] / speed_ms
    bins = tuple(_bins(np.floor(speed_ms + 0.5).astype(np.int64), intensity, 1, _MIN_RECORDS))
    if not bins:
        return None, []
    typical = float(np.median(intensity))
    if not _USUAL_INTENSITY[0] <= typical <= _USUAL_INTENSITY[1]:
        return None, [_implausible_turbulence(typical)]
    low_ms, high_ms = iec.turbulence_range_ms(speed_class)
    tested = {
        speed_bin.centre: speed_bin.representative
        for speed_bin in bins
        if low_ms <= speed_bin.centre <= high_ms and speed_bin.records >= WELL_FILLED
    }
    if len(tested) < _MIN_TESTED_BINS or mast.hours[known].sum() < 24 * _MIN_DAYS:
        tested = {}
    has_direction = ~np.isnan(direction_deg) & (speed_ms >= SECTOR_MIN_SPEED_MS)
    sector = sector_index(direction_deg[has_direction], sectors)
    return Turbulence(
        height_m=mast.top_m,
        bins=bins,
        sectors=tuple(_bins(sector, intensity[has_direction], 360 / sectors, WELL_FILLED)),
        tested_ms=tuple(tested),
        iec_category=iec.turbulence_category(tested) if tested else None,
    ), []


def _implausible_turbulence(intensity: float) -> Caveat:
    return Caveat(
        "implausible-turbulence",
        _(
            "The standard deviations give an implausible typical turbulence intensity of "
            "{intensity}, so turbulence was not assessed.",
            intensity=say.percent(100 * intensity),
        ),
        "Check that std names the top anemometer's standard deviation, in the unit of its speed, "
        "and not a turbulence intensity.",
    )


def _groups(index: Ints, min_records: int) -> Iterator[tuple[int, Mask]]:
    for number in np.flatnonzero(np.bincount(index) >= min_records).tolist():
        yield number, index == number


def _bins(
    index: Ints, intensity: Floats, width: float, min_records: int
) -> Iterator[TurbulenceBin]:
    for number, within in _groups(index, min_records):
        values = intensity[within]
        mean, spread = float(values.mean()), float(values.std(ddof=1))
        representative = mean + iec.REPRESENTATIVE_DEVIATIONS * spread
        yield TurbulenceBin(float(number * width), values.size, mean, representative)


def shear_patterns(
    record: Record, shear: Shear, sectors: int
) -> tuple[tuple[ShearBin, ...], tuple[ShearBin, ...]]:
    """The exponent by sector and by hour, fitted as the overall one is."""
    mast = record.mast
    heights_m = np.array(shear.heights_m or sorted(mast.speeds_ms))
    if heights_m.size < 2:
        return (), ()
    speeds_ms = np.array([mast.speeds_ms[height_m] for height_m in heights_m])
    windy = np.asarray((speeds_ms > SHEAR_MIN_SPEED_MS).all(axis=0))

    def fits(used: Mask, index: Ints, width: float) -> tuple[ShearBin, ...]:
        kept_ms = speeds_ms[:, used]
        return tuple(
            ShearBin(
                float(number * width),
                int(within.sum()),
                fit_power_law(heights_m, kept_ms[:, within].mean(axis=1)),
            )
            for number, within in _groups(index, WELL_FILLED)
        )

    has_direction = windy & ~np.isnan(mast.direction_deg)
    by_sector = fits(
        has_direction, sector_index(mast.direction_deg[has_direction], sectors), 360 / sectors
    )
    if record.climate.hour is None:
        return by_sector, ()
    return by_sector, fits(windy, record.series.clock.hour.to_numpy(np.int64)[windy], 1)
