"""The wind at each turbine of a farm. Nothing else of the farm reads the wind profile."""

from collections.abc import Callable
from functools import cache

from windreport.assessment.resource.heights import WindProfile
from windreport.model.climate import WindClimate
from windreport.model.farm import Farm, Place

WindAt = Callable[[Place, float], WindClimate]  # at a place, and a height above its ground


def uniform_wind(profile: WindProfile) -> WindAt:
    """One climate over the whole site. Equal climates are one object, so work on them is shared."""
    at_height = cache(profile.at)
    return lambda place, height_m: at_height(height_m)


def hub_winds(farm: Farm | None, wind_at: WindAt) -> tuple[WindClimate, ...]:
    """For each of `farm.turbines`."""
    turbines = farm.turbines if farm else ()
    return tuple(wind_at(placed.place, placed.turbine.hub_height_m) for placed in turbines)
