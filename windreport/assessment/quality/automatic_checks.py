"""The automatic checks: which test each kind of sensor gets, and in what order."""

from collections.abc import Callable, Iterator

import numpy as np

from windreport.assessment.quality.pairs import odd_anemometers, odd_vanes, twins
from windreport.assessment.quality.sensors import Sensors
from windreport.methods.arrays import Mask
from windreport.methods.quality import icing, screening
from windreport.model.record.quality import Check, Quality
from windreport.model.record.series import Channel, Series

Faults = Iterator[tuple[Channel, Mask]]

_SPIKE_RECORDS = 3


def low_availability(sensors: Sensors, limits: Quality) -> Faults:
    for channel in sensors.series.channels:
        if channel.availability_pct is not None:
            yield channel, channel.availability_pct < limits.min_availability_pct


def low_quality(sensors: Sensors, limits: Quality) -> Faults:
    for channel in sensors.series.channels:
        if channel.quality_pct is not None:
            yield channel, channel.quality_pct < limits.min_quality_pct


def without_low_scores(series: Series, limits: Quality) -> Series:
    """With gaps where the data's own availability or quality is too low."""
    sensors = Sensors.of_series(series)
    for check in (low_availability, low_quality):
        sensors = sensors.without(dict(check(sensors, limits)))
    return sensors.series


def _air_spikes(sensors: Sensors, limits: Quality) -> Faults:
    for channel in (*sensors.of("temperature"), *sensors.of("pressure")):
        values, is_pressure = channel.values, channel.quantity == "pressure"
        jump = limits.spike_hpa if is_pressure else limits.spike_c
        failed = screening.spikes(values, sensors.time_s, jump, 3600, _SPIKE_RECORDS)
        failed |= screening.spikes(values, sensors.time_s, jump, 3 * 3600)
        if is_pressure and not np.isnan(values).all():
            swing_hpa = max(jump, screening.PRESSURE_SWING_HPA)
            failed |= np.abs(values - np.nanmedian(values)) > swing_hpa
        yield channel, failed


def _speed_spikes(sensors: Sensors, limits: Quality) -> Faults:
    """A squall is real if another anemometer sees it or, with no other, if its gust fits it."""
    for channel in sensors.of("speed"):
        speed_ms, jump = channel.values, limits.spike_ms
        wide = screening.spikes(speed_ms, sensors.time_s, jump, 3600, _SPIKE_RECORDS)
        if not wide.any():
            continue
        difference_ms = sensors.gap()
        for other in sensors.nearest(channel, "speed"):
            difference_ms = np.fmin(difference_ms, np.abs(other.values - speed_ms))
        alone = screening.spikes(speed_ms, sensors.time_s, jump, 3600) & np.isnan(difference_ms)
        if channel.gust_ms is not None:
            alone &= ~((channel.gust_ms > 1.1 * speed_ms) & (channel.gust_ms < 2.5 * speed_ms))
        yield channel, alone | (wide & (difference_ms >= jump / 2))


def _stuck_readings(sensors: Sensors, limits: Quality) -> Faults:
    long_hours = limits.coarse_stuck_hours
    for channel in (*sensors.of("temperature"), *sensors.of("pressure")):
        yield channel, screening.stuck_air_sensor(channel.values, channel.hours, long_hours)
    # A model's wind is smooth enough to round to one value all night.
    short_hours = long_hours if sensors.series.modelled else limits.stuck_hours
    for channel in sensors.of("speed"):
        speed_ms, hours = channel.values, channel.hours
        yield channel, screening.stuck_anemometer(speed_ms, hours, short_hours, long_hours)


def _iced_sensors(sensors: Sensors, limits: Quality) -> Faults:
    weather = sensors.merged("temperature"), sensors.merged("humidity")
    icy = icing.icing_weather(*weather, limits.icing_c, limits.icing_humidity_pct)
    if not icy.any():
        return
    for cup in sensors.of("speed"):
        winds_ms = sensors.least_wind_ms(cup), sensors.least_wind_ms(cup, from_above=False)
        failed = icing.iced_anemometer(cup.values, cup.hours, *winds_ms, icy, limits.icing_hours)
        frozen = icing.frozen_anemometer(cup.values, cup.hours, icy, 6 * limits.icing_hours)
        if frozen.any() and not screening.coarse_speeds(cup.values):
            failed |= frozen
        yield cup, failed
    for vane in sensors.of("direction"):
        if not screening.coarse_directions(vane.values):
            record = vane.values, vane.hours, sensors.least_wind_ms(vane), vane.std
            yield vane, icing.iced_vane(*record, icy, limits.icing_hours)


def _dead_anemometers(sensors: Sensors, limits: Quality) -> Faults:
    for cup in sensors.of("speed"):
        windy = sensors.least_wind_ms(cup) > limits.dead_wind_ms
        yield cup, screening.dead_anemometer(cup.values, cup.hours, windy, limits.dead_hours)


def _standstills(sensors: Sensors, limits: Quality) -> Faults:
    for cup in sensors.of("speed"):
        yield cup, screening.endless_calm(cup.values, cup.hours, limits.coarse_stuck_hours)
    for vane in sensors.of("direction"):
        record = vane.values, vane.hours, sensors.least_wind_ms(vane), vane.std
        yield vane, screening.stuck_vane(*record, limits.stuck_hours, limits.coarse_stuck_hours)


def possible_checks(sensors: Sensors) -> Iterator[Check]:
    """The checks that these sensors allow. A model has no instruments to ice up or fail."""
    yield from ("spike", "stuck")
    if sensors.series.modelled:
        return
    cups, vanes = sensors.of("speed"), sensors.of("direction")
    if len(cups) > 1:
        yield "dead"
    shows_ice = len(cups) > 1 or (
        np.median(cups[0].hours) <= 1 and not screening.coarse_speeds(cups[0].values)
    )
    if shows_ice and not np.isnan(sensors.merged("temperature")).all():
        yield "icing"
    if any(twins(sensors)) or len(vanes) > 2:
        yield "disagreement"


# Each sees what those before it have left, so that a faulty sensor never judges another.
CHECKS: tuple[tuple[Check, Callable[[Sensors, Quality], Faults]], ...] = (
    ("spike", _air_spikes),
    ("stuck", _stuck_readings),
    ("spike", _speed_spikes),
    ("icing", _iced_sensors),
    ("dead", _dead_anemometers),
    ("stuck", _standstills),
    ("disagreement", odd_vanes),
    ("disagreement", odd_anemometers),
)
