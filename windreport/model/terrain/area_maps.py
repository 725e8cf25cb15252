"""Results that cover an area: the wind resource, and the turbines' visibility."""

from dataclasses import dataclass

from windreport.methods.arrays import Floats
from windreport.methods.terrain.grid import Grid


@dataclass(frozen=True, eq=False)
class ResourceMap:
    """The wind without wakes. Arrays have a row for each node, and any columns are sectors."""

    height_m: float
    crs: str  # the UTM zone of both grids
    elevation: Grid
    mean_ms: Grid  # NaN where the elevation map ends
    nodes_m: Floats  # in the site's frame
    frequency: Floats
    c_ms: Floats
    k: Floats
    density_kg_m3: Floats


@dataclass(frozen=True)
class VisibilityBand:
    """The mapped area whose nearest proposed turbine is within a range of distances."""

    from_m: float
    to_m: float
    area_km2: float
    hubs_pct: float  # of that area, from which at least one shows
    tips_pct: float


@dataclass(frozen=True, eq=False)
class Visibility:
    """How many of the proposed turbines show over bare ground."""

    hubs: Grid  # in the farm's frame; NaN where the elevation map ends
    tips: Grid
    bands: tuple[VisibilityBand, ...]
