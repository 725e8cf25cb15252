"""Air density for each record, at any height."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from windreport.assessment.quality.sensors import Sensors
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.arrays import Floats, Ints, Mask, first_valid
from windreport.methods.resource import air_density
from windreport.model.caveat import Caveat
from windreport.model.record.series import Channel, Quantity, Series
from windreport.model.site import Site
from windreport.model.wind import DensityOrigin

_SCREEN_HEIGHT_M = 2.0  # of a sensor whose height is not given
_HIGHEST_LIKELY_MEAN_C = 35
_PRESSURE_TOLERANCE = 0.035  # some 300 m of altitude; climate alone moves the mean far less


@dataclass(frozen=True, eq=False)
class Atmosphere:
    """The air at ground level, with no gaps."""

    origin: DensityOrigin
    given_kg_m3: float | None
    temperature_k: Floats
    pressure_pa: Floats
    humidity_pct: Floats
    warnings: tuple[Caveat, ...]
    temperature_measured: Mask

    def measured_temperature_c(self, height_m: float) -> Floats:
        """NaN where no thermometer gave a value."""
        lifted_k = air_density.lift_temperature_k(self.temperature_k, height_m)
        return np.where(self.temperature_measured, lifted_k - air_density.ZERO_CELSIUS_K, np.nan)

    def density_kg_m3(self, height_m: float) -> Floats:
        if self.given_kg_m3:
            return np.full(self.temperature_k.size, self.given_kg_m3)
        return air_density.air_density_kg_m3(
            air_density.lift_temperature_k(self.temperature_k, height_m),
            air_density.lift_pressure_pa(self.pressure_pa, self.temperature_k, height_m),
            self.humidity_pct,
        )


def describe_atmosphere(site: Site, sensors: Sensors) -> Atmosphere:
    """Measured where there are sensors; what they don't give is the standard atmosphere's."""
    month = sensors.series.clock.month.to_numpy(np.int64)
    standard_k, standard_pa = air_density.standard_atmosphere(site.location.elevation_m or 0.0)
    thermometers = [
        air_density.lift_temperature_k(
            sensors.aligned(c) + air_density.ZERO_CELSIUS_K, -_height_m(c)
        )
        for c in sensors.of("temperature")
    ]
    temperature_k, has_temperature = _fill_gaps(thermometers, month, standard_k)
    barometers = [
        air_density.lift_pressure_pa(
            100 * sensors.aligned(c),
            air_density.lift_temperature_k(temperature_k, _height_m(c)),
            -_height_m(c),
        )
        for c in sensors.of("pressure")
    ]
    pressure_pa, has_pressure = _fill_gaps(barometers, month, standard_pa)
    humidity_pct = _fill_gaps([sensors.merged("humidity")], month, 0.0)[0]

    given = site.analysis.air_density_kg_m3
    origins: dict[tuple[bool, bool], DensityOrigin] = {
        (True, True): "measured",
        (True, False): "temperature",
        (False, True): "pressure",
        (False, False): "standard",
    }
    warnings: tuple[Caveat, ...] = ()
    if not given:
        mean_pa = float(pressure_pa.mean()) if has_pressure else None
        warnings = (
            *_check_pressure(site, mean_pa, standard_pa),
            *_check_sensors(sensors.series, temperature_k),
        )
    origin = "given" if given else origins[has_temperature, has_pressure]
    measured = ~np.isnan(first_valid([*thermometers, np.full(month.size, np.nan)]))
    return Atmosphere(
        origin, given, temperature_k, pressure_pa, np.minimum(humidity_pct, 100), warnings, measured
    )


def _height_m(channel: Channel) -> float:
    return _SCREEN_HEIGHT_M if channel.height_m is None else channel.height_m


def _fill_gaps(sensors: list[Floats], month: Ints, default: float) -> tuple[Floats, bool]:
    """Gaps take the mean of their calendar month, else of the record. False if all is gap."""
    values = first_valid([*sensors, np.full(month.size, np.nan)])
    valid = ~np.isnan(values)
    if not valid.any():
        return np.full(month.size, default), False
    counts = np.bincount(month[valid], minlength=13)
    sums = np.bincount(month[valid], values[valid], minlength=13)
    means = np.where(counts > 0, sums / np.maximum(counts, 1), values[valid].mean())
    return np.where(valid, values, means[month]), True


def elevation_caveats(site: Site) -> Iterator[Caveat]:
    """For a site whose air density has to come from its elevation."""
    if site.location.elevation_m is None and not site.location.offshore:
        yield Caveat(
            "elevation-assumed",
            _(
                "The site’s elevation is not given, so the air density is that of a site at sea "
                "level. The power in the wind is about 1 % lower for every 100 m above it."
            ),
            "Set location.elevation_m.",
        )


def _check_pressure(site: Site, mean_pa: float | None, standard_pa: float) -> Iterator[Caveat]:
    if mean_pa is None:
        yield from elevation_caveats(site)
    elif abs(mean_pa / standard_pa - 1) > _PRESSURE_TOLERANCE:
        finding = _(
            "The pressure averages {measured} hPa, where about {usual} hPa is usual at an "
            "elevation of {elevation}.",
            measured=say.whole(mean_pa / 100),
            usual=say.whole(standard_pa / 100),
            elevation=say.height(round(site.location.elevation_m or 0)),
        )
        cause = (
            _(
                "Either the site lies at another elevation, or the pressure is reduced to sea "
                "level or faulty and the yields are wrong."
            )
            if mean_pa > standard_pa
            else _(
                "Either the site lies at another elevation, or the pressure is in another unit "
                "or faulty and the yields are wrong."
            )
        )
        yield Caveat(
            "pressure-mismatch",
            f"{finding} {cause}",
            "Check location.elevation_m and the channel's unit, or remove the pressure channel.",
            serious=True,
        )


def _check_sensors(series: Series, temperature_k: Floats) -> Iterator[Caveat]:
    mean_c = float(temperature_k.mean()) - air_density.ZERO_CELSIUS_K
    if mean_c > _HIGHEST_LIKELY_MEAN_C:
        yield Caveat(
            "implausible-temperature",
            _(
                "The temperature averages {mean} °C, which is hotter than any climate’s year. "
                "If it is in another unit, the air density and the yields are too low.",
                mean=say.whole(mean_c),
            ),
            "Check the channel's unit.",
            serious=True,
        )
    messages: dict[Quantity, str] = {
        "temperature": _(
            "The temperature is known for under half of the record. The air density in the gaps "
            "is estimated from that part."
        ),
        "pressure": _(
            "The pressure is known for under half of the record. The air density in the gaps is "
            "estimated from that part."
        ),
    }
    for quantity, message in messages.items():
        if 0 < _most_hours(series.of(quantity)) < 0.5 * _most_hours(series.of("speed")):
            cure = "If that part is not typical of the year, remove the channel."
            yield Caveat("density-gaps", message, cure)


def _most_hours(channels: list[Channel]) -> float:
    return max((float(c.hours[~np.isnan(c.values)].sum()) for c in channels), default=0.0)
