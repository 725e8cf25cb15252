"""A wind farm's layout and yield."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from pydantic import Field

from windreport.errors import InputError
from windreport.methods.arrays import Floats
from windreport.methods.calendar import HOURS_PER_YEAR
from windreport.methods.farm.geodesy import LocalFrame
from windreport.methods.farm.wakes import WakeModel
from windreport.model.settings import Block
from windreport.model.turbine import Turbine

PERMIT_LOSS_PCT = 1.0  # the part of the default curtailment that NREL SAM allows for permits
STOPPED = "stop"  # the night mode of a turbine that stands still

Fleet = tuple[tuple[Turbine, int], ...]  # each turbine, and how many there are of it

_LAND_DECAY = {"jensen": 0.075, "gaussian": 0.04}
_SEA_DECAY = {"jensen": 0.05, "gaussian": 0.035}  # with less turbulence, wakes last longer


class WakeSettings(Block):
    model: WakeModel = "jensen"
    decay: float | None = Field(None, ge=0.01, le=0.2)

    def chosen_decay(self, offshore: bool | None) -> float:
        return self.decay or (_SEA_DECAY if offshore else _LAND_DECAY)[self.model]


@dataclass(frozen=True)
class Place:
    """A point in WGS 84, and in the farm's own frame.

    `ground_m` is the elevation that is used: the given one, else one interpolated from those
    that are given, and zero for every place where none is.
    """

    name: str
    latitude: float
    longitude: float
    elevation_m: float | None
    east_m: float
    north_m: float
    ground_m: float


def positions_m(places: Sequence[Place]) -> Floats:
    """Rows of east, north and ground elevation."""
    return np.array([(place.east_m, place.north_m, place.ground_m) for place in places])


@dataclass(frozen=True, eq=False)
class Background:
    """The user's map or photograph, redrawn in the farm's frame."""

    jpeg: bytes
    bounds_m: tuple[float, float, float, float]  # west, south, east, north
    credit: str | None


@dataclass(frozen=True, eq=False)
class PlacedTurbine:
    """One position of the layout. Positions of one type and hub height share their `turbine`."""

    place: Place
    turbine: Turbine  # at this position's hub height
    rotor_diameter_m: float
    existing: bool = False  # it casts wakes, noise and flicker, but earns nothing
    night_mode: str | None = None  # fixed by hand: one of the turbine's modes, or STOPPED
    type_name: str = ""  # that of `turbine`, which at another hub height also names the height
    type_named: bool = False  # by the layout, and not taken from the first of `turbines`

    @property
    def tip_height_m(self) -> float:
        return self.turbine.hub_height_m + self.rotor_diameter_m / 2


@dataclass(frozen=True, eq=False)
class Farm:
    turbines: tuple[PlacedTurbine, ...]  # the proposed ones, then the existing ones
    frame: LocalFrame  # centred on the layout
    location_m: tuple[float, float]  # the site's, in that frame
    wake: WakeSettings
    background: Background | None

    @property
    def proposed(self) -> tuple[PlacedTurbine, ...]:
        return tuple(placed for placed in self.turbines if not placed.existing)

    @property
    def existing(self) -> tuple[PlacedTurbine, ...]:
        return tuple(placed for placed in self.turbines if placed.existing)

    @property
    def layout(self) -> tuple[Place, ...]:
        """The places of the proposed turbines."""
        return tuple(placed.place for placed in self.proposed)

    @property
    def fleet(self) -> Fleet:
        """The proposed turbines by type and hub height, the commonest type first."""
        by_type = Counter(placed.type_name for placed in self.proposed)
        rank = {name: index for index, (name, _) in enumerate(by_type.most_common())}
        ordered = {placed.turbine: rank[placed.type_name] for placed in self.proposed}
        counts = Counter(placed.turbine for placed in self.proposed)
        return tuple(sorted(counts.most_common(), key=lambda row: ordered[row[0]]))

    @property
    def type_name(self) -> str:
        """Of the commonest proposed type."""
        return Counter(placed.type_name for placed in self.proposed).most_common(1)[0][0]

    @property
    def turbine(self) -> Turbine:
        """The commonest proposed type, at its commonest hub height."""
        return self.fleet[0][0]

    @property
    def rotor_diameter_m(self) -> float:
        """The largest of the proposed rotors."""
        return max(placed.rotor_diameter_m for placed in self.proposed)


@dataclass(frozen=True)
class PositionYield:
    """The AEP and wake loss of one turbine of the farm. A lone one has no neighbour."""

    placed: PlacedTurbine
    hub_mean_ms: float
    gross_mwh: float
    wake_loss_pct: float | None
    net_mwh: float
    neighbour: str | None
    spacing_m: float | None
    spacing_diameters: float | None  # of the larger rotor
    night_mode: str | None = None  # as given, or as chosen to meet the noise limits
    noise_loss_pct: float | None = None  # None where it was not worked out
    flicker_loss_pct: float | None = None

    @property
    def place(self) -> Place:
        return self.placed.place


@dataclass(frozen=True)
class Wakes:
    """What the wake model was given, and what it found for each degree of direction."""

    decay: float
    generic_thrust_types: tuple[str, ...]  # the names of those with no thrust curve
    sector_deg: float  # over which each direction was spread, or zero
    direction_known_pct: float  # of the gross energy
    gross_mwh: tuple[float, ...]
    lost_mwh: tuple[float, ...]
    own_loss_pct: float  # if the existing turbines were not there
    existing_loss_pct: float  # in the wakes of the existing turbines alone

    @property
    def generic_thrust(self) -> bool:
        return bool(self.generic_thrust_types)


@dataclass(frozen=True, eq=False)
class FarmYield:
    """Of the proposed turbines, in the wakes of all."""

    turbines: int
    gross_mwh: float
    wake_loss_pct: float | None  # as modelled
    net_mwh: float  # after all losses
    furthest_from_mast_m: float
    applied_wake_loss_pct: float  # the modelled loss, or failing that `losses_pct.wake`
    rated_kw: float
    places: tuple[PositionYield, ...]
    wakes: Wakes | None  # None for a lone turbine, and where no direction is known
    noise_loss_pct: float | None = None  # None where it was not worked out
    flicker_loss_pct: float | None = None
    replaced_loss_pct: float = 0.0  # the assumed curtailment whose place those two take

    @property
    def other_loss_pct(self) -> float:
        """All but the wakes, so with any curtailment."""
        waked_mwh = self.gross_mwh * (1 - self.applied_wake_loss_pct / 100)
        return 100 * (1 - self.net_mwh / waked_mwh) if waked_mwh else 0.0

    @property
    def curtailed_ratio(self) -> float:
        """The net yield over that with no noise modes or flicker stops."""
        kept = (1 - (self.noise_loss_pct or 0) / 100) * (1 - (self.flicker_loss_pct or 0) / 100)
        return kept / (1 - self.replaced_loss_pct / 100)

    @property
    def net_capacity_factor_pct(self) -> float:
        return 100 * 1000 * self.net_mwh / (self.rated_kw * HOURS_PER_YEAR)

    @property
    def external_wake_loss_pct(self) -> float | None:
        """The points of `wake_loss_pct` that the existing turbines add."""
        if self.wake_loss_pct is None:
            return None
        return self.wake_loss_pct - self.wakes.own_loss_pct if self.wakes else 0.0

    @property
    def tightest(self) -> PositionYield:
        return min(self.places, key=lambda position: position.spacing_diameters or 0)


def missing_extra(config_path: Path, library: str | None) -> InputError:
    return InputError(
        config_path,
        f"A farm needs PyWake, pvlib and pyproj, and {library or 'one'} could not be loaded.",
        "Install them with: pip install 'windreport[farm]'",
        key="farm",
    )
