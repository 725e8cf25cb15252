"""The turbine library: the power curves that windpowerlib ships, from the Open Energy Database,
the data sheets of the turbines in two published studies, and generic turbines."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

import numpy as np

from windreport.inputs.turbines.iec_class import parse_iec_classes
from windreport.methods.energy.generic_turbine import generic_curves
from windreport.methods.energy.power_curve import (
    BETZ_LIMIT,
    PowerCurve,
    data_sheet_curve,
    peak_power_coefficient,
    wind_power_kw,
)
from windreport.model.turbine import CurveSource, IecClass

_Points = list[tuple[float, float]]  # a speed in m/s, and the value at it

# Maker, model, rated kW, rotor in m, hub in m, and the cut-in, rated and cut-out speeds in m/s.
_DATA_SHEETS = (
    # El Khchine et al. (2019), Table 8
    ("Hyosung", "HS50", 750, 50, 50, 3.5, 14.5, 25),
    ("Unison", "U50", 750, 50, 50, 2.5, 12.5, 25),
    ("Mitsubishi", "MWT62/1.0", 1000, 61.4, 50, 3.5, 13.5, 25),
    # Daoudi et al. (2022), Table 4
    ("Lagerwey", "250 kW", 250, 30, 40, 3, 13, 25),
    ("EWT", "500 kW", 500, 52, 40, 3, 13, 25),
    ("Gamesa", "800 kW", 800, 52, 74, 4, 13, 25),
    ("Gamesa", "2 MW", 2000, 80, 100, 3, 13, 25),
)
# Rated kW, rotor in m and hub heights in m, typical of what is sold in each size.
_GENERIC_SIZES = (
    (5, 5.5, (12, 18)),
    (10, 8, (18, 24)),
    (20, 13, (18, 24, 30)),
    (50, 19, (24, 30, 36)),
    (100, 24, (30, 37)),
    (4000, 136, (90, 110, 130)),
    (4500, 150, (105, 125, 145)),
    (5000, 150, (105, 125, 145)),
    (6000, 162, (120, 140, 165)),
    (7000, 172, (120, 140, 165)),
    (15_000, 236, (140, 150)),
)


@dataclass(frozen=True)
class LibraryTurbine:
    model: str
    manufacturer: str
    rated_kw: float
    rotor_diameter_m: float
    hub_heights_m: tuple[float, ...]
    speed_ms: tuple[float, ...]
    power_kw: tuple[float, ...]
    iec_classes: tuple[IecClass, ...] = ()
    source: CurveSource = "library"
    thrust_coefficient: tuple[float, ...] = ()
    corrected: bool = False  # rebuilt from its power coefficients

    @property
    def beyond_betz(self) -> bool:
        curve = PowerCurve(np.array(self.speed_ms), np.array(self.power_kw), self.speed_ms[-1])
        return peak_power_coefficient(curve, self.rotor_diameter_m) > BETZ_LIMIT


@cache
def library() -> dict[str, LibraryTurbine]:
    generics = (generic_turbine(*size) for size in _GENERIC_SIZES)
    turbines = (*_oedb_turbines(), *_data_sheet_turbines(), *generics)
    return {turbine.model: turbine for turbine in turbines}


def generic_turbine(
    rated_kw: float,
    rotor_diameter_m: float,
    hub_heights_m: tuple[float, ...] = (),
    cut_in_ms: float | None = None,
) -> LibraryTurbine:
    speed_ms, power_kw, thrust = generic_curves(rated_kw, rotor_diameter_m, cut_in_ms)
    size = f"{rated_kw / 1000:g} MW" if rated_kw >= 1000 else f"{rated_kw:g} kW"
    return LibraryTurbine(
        model=f"Generic {size}",
        manufacturer="Generic",
        rated_kw=float(rated_kw),
        rotor_diameter_m=float(rotor_diameter_m),
        hub_heights_m=tuple(map(float, hub_heights_m)),
        speed_ms=tuple(speed_ms.tolist()),
        power_kw=tuple(power_kw.tolist()),
        source="generic",
        thrust_coefficient=tuple(thrust.tolist()),
    )


def _data_sheet_turbines() -> Iterator[LibraryTurbine]:
    for maker, model, rated_kw, rotor_m, hub_m, cut_in_ms, rated_ms, cut_out_ms in _DATA_SHEETS:
        curve = data_sheet_curve(rated_kw, cut_in_ms, rated_ms, cut_out_ms)
        yield LibraryTurbine(
            model=f"{maker} {model}",
            manufacturer=maker,
            rated_kw=float(rated_kw),
            rotor_diameter_m=float(rotor_m),
            hub_heights_m=(float(hub_m),),
            speed_ms=(*curve.speed_ms.tolist(), cut_out_ms),
            power_kw=(*curve.power_kw.tolist(), rated_kw),
            source="data_sheet",
        )


def _oedb_turbines() -> Iterator[LibraryTurbine]:
    sheets = {row["turbine_type"]: row for row in _rows("turbine_data.csv")}
    coefficients = _curves("power_coefficient_curves.csv")
    for model, points in _curves("power_curves.csv").items():
        turbine = LibraryTurbine(
            model=model,
            manufacturer=sheets[model]["manufacturer"],
            rated_kw=float(sheets[model]["nominal_power"]) / 1000,
            rotor_diameter_m=float(sheets[model]["rotor_diameter"]),
            hub_heights_m=tuple(
                float(height.replace(",", "."))
                for height in re.findall(r"\d+(?:[.,]\d)?", sheets[model]["hub_height"])
            ),
            speed_ms=tuple(speed for speed, _ in points),
            power_kw=tuple(watts / 1000 for _, watts in points),
            iec_classes=parse_iec_classes(sheets[model]["wind_class_iec"]),
        )
        if turbine.beyond_betz and model in coefficients:
            turbine = _from_coefficients(turbine, coefficients[model])
        yield turbine


def _from_coefficients(turbine: LibraryTurbine, points: _Points) -> LibraryTurbine:
    """P = ½ρAv³·Cp, capped at rated power, which a rounded Cp overshoots."""
    speed_ms, coefficient = np.array(points).T
    power_kw = coefficient * wind_power_kw(speed_ms, turbine.rotor_diameter_m)
    return replace(
        turbine,
        speed_ms=tuple(speed_ms.tolist()),
        power_kw=tuple(np.minimum(power_kw, turbine.rated_kw).tolist()),
        corrected=True,
    )


def find_model(name: str) -> LibraryTurbine | None:
    """The turbine of this name, with or without its maker, whatever the case and punctuation."""
    for turbine in library().values():
        maker = _normalise(turbine.manufacturer)
        if _normalise(name).removeprefix(maker) == _normalise(turbine.model).removeprefix(maker):
            return turbine
    return None


def search(text: str) -> list[LibraryTurbine]:
    """The turbines whose maker or model holds every word, by maker and size."""
    words = [_normalise(word) for word in text.split()]
    matches = [
        turbine
        for turbine in library().values()
        if all(word in _normalise(turbine.manufacturer + turbine.model) for word in words)
    ]
    return sorted(
        matches, key=lambda t: (t.manufacturer.casefold(), t.rotor_diameter_m, t.rated_kw)
    )


def _normalise(text: str) -> str:
    return re.sub(r"\W", "", text.casefold())


def _curves(name: str) -> dict[str, _Points]:
    rows = {row.pop("turbine_type"): row for row in _rows(name)}
    return {
        model: sorted((float(speed), float(value)) for speed, value in row.items() if value)
        for model, row in rows.items()
    }


def _rows(name: str) -> list[dict[str, str]]:
    # Read as data: importing windpowerlib is slow, and its other copy of these files is
    # one that its own functions overwrite from the network.
    folder = distribution("windpowerlib").locate_file("windpowerlib/data/default_turbine_data")
    with Path(str(folder), name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
