"""A candidate turbine."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field

from windreport.methods.arrays import Floats
from windreport.methods.energy.power_curve import BETZ_LIMIT, PowerCurve, peak_power_coefficient
from windreport.methods.farm.noise import OCTAVES_HZ, reference_octaves_dba, total_db

CurveSource = Literal["library", "file", "data_sheet", "generic"]
SOUND_POWER_RANGE_DBA = (70, 125)


def _wrap_single_level(given: Any) -> Any:
    return [given] if isinstance(given, str | int | float) else given


def _check_sound_power(levels_dba: tuple[float, ...]) -> tuple[float, ...]:
    if len(levels_dba) not in (1, len(OCTAVES_HZ)):
        raise ValueError(
            f"There are {len(levels_dba)} values. Give the eight octave bands from 63 Hz to "
            "8 kHz, with decimal points, or the one overall figure."
        )
    if total_db(levels_dba) < SOUND_POWER_RANGE_DBA[0]:
        raise ValueError(
            f"{total_db(levels_dba):.0f} dB(A) is too quiet for a turbine's sound power. "
            "Give the data sheet's LWA, which is near 105, and not a level at a distance."
        )
    return levels_dba


# A sound power in site.yaml: one overall level, or eight octaves.
SoundLevels = Annotated[
    tuple[Annotated[float, Field(ge=0, le=SOUND_POWER_RANGE_DBA[1])], ...],
    BeforeValidator(_wrap_single_level),
    AfterValidator(_check_sound_power),
]


def match_mode(text: str, names: Sequence[str]) -> str | None:
    """The mode of this name in any case, or else the only one whose name holds these words."""

    def words(name: str) -> str:
        tokens = re.findall(r"\d+(?:\.\d+)?|[^\W\d_]+|\+", name.casefold())
        return f" {' '.join(tokens)} "

    matches = (
        [name for name in names if name == text]
        or [name for name in names if words(name) == words(text)]
        or [name for name in names if words(text) in words(name)]
    )
    return matches[0] if len(matches) == 1 else None


@dataclass(frozen=True, eq=False)
class ThrustCurve:
    speed_ms: Floats
    coefficient: Floats


@dataclass(frozen=True)
class SoundPower:
    """A-weighted sound power. Each row is eight octaves from 63 Hz, or one overall level.

    There is a row for each hub-height speed. With no speeds, the only row holds in any wind.
    """

    levels_dba: tuple[tuple[float, ...], ...]
    speed_ms: tuple[float, ...] = ()

    @property
    def spectrum_assumed(self) -> bool:
        return len(self.levels_dba[0]) == 1

    @property
    def octaves_dba(self) -> Floats:
        """Rows by eight bands. An overall level is spread over the reference spectrum."""
        if self.spectrum_assumed:
            return np.array([reference_octaves_dba(row[0]) for row in self.levels_dba])
        return np.array(self.levels_dba, dtype=float)

    @property
    def loudest_dba(self) -> float:
        return max(total_db(row) for row in self.levels_dba)

    def octaves_at(self, speed_ms: float) -> Floats:
        """Interpolated between the rows. Beyond them, the nearest one holds."""
        speeds_ms = self.speed_ms or (0.0,)
        return np.array([np.interp(speed_ms, speeds_ms, band) for band in self.octaves_dba.T])


@dataclass(frozen=True)
class TurbineMode:
    """Another way to run a turbine, usually quieter and with less power."""

    name: str
    curve: PowerCurve
    thrust: ThrustCurve | None = None
    sound_power: SoundPower | None = None


@dataclass(frozen=True)
class IecClass:
    """What a turbine is built for: I, II, III, T or S, and A+, A, B or C where that is known.

    T is for tropical cyclones. It stands alone, or raises another class's 50-year speed: IIA,T.
    """

    speed: str
    turbulence: str | None = None
    tropical: bool = False

    def __str__(self) -> str:
        suffix = ",T" if self.tropical and self.speed != "T" else ""
        return self.speed + (self.turbulence or "") + suffix


@dataclass(frozen=True)
class Turbine:
    """A turbine may be sold in several classes, and `iec_classes` is empty where none is known."""

    name: str
    hub_height_m: float
    rated_kw: float
    rotor_diameter_m: float | None
    curve: PowerCurve
    source: CurveSource
    thrust: ThrustCurve | None = None
    iec_classes: tuple[IecClass, ...] = ()
    sound_power: SoundPower | None = None
    mode: str | None = None  # the name of the usual mode, whose curves are those above
    modes: tuple[TurbineMode, ...] = ()  # the others
    restart_ms: float | None = None  # after a cut-out
    min_temperature_c: float | None = None
    max_temperature_c: float | None = None

    @property
    def has_temperature_limit(self) -> bool:
        return self.min_temperature_c is not None or self.max_temperature_c is not None

    @property
    def mode_names(self) -> tuple[str, ...]:
        return (*([self.mode] if self.mode else []), *(mode.name for mode in self.modes))

    def in_mode(self, name: str | None) -> "Turbine":
        """The turbine with a mode's curves and sound power. None is the usual mode.

        Its name and rated power stay. A name that is not in `mode_names` raises KeyError.
        """
        if name is None or name == self.mode:
            return self
        mode = {mode.name: mode for mode in self.modes}[name]
        return replace(
            self,
            curve=mode.curve,
            thrust=mode.thrust,
            sound_power=mode.sound_power,
            mode=name,
            modes=(),
        )

    @property
    def beyond_betz(self) -> bool:
        """Whether the curve claims more of the wind's power than any rotor can take."""
        rotor_m = self.rotor_diameter_m
        return rotor_m is not None and peak_power_coefficient(self.curve, rotor_m) > BETZ_LIMIT
