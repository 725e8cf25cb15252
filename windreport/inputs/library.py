"""The turbine library: the power curves that windpowerlib ships, from the Open Energy Database."""

import csv
import re
from dataclasses import dataclass
from functools import cache
from importlib.metadata import distribution
from pathlib import Path


@dataclass(frozen=True)
class LibraryTurbine:
    model: str
    manufacturer: str
    rated_kw: float
    rotor_diameter_m: float
    hub_heights_m: tuple[float, ...]
    speed_ms: tuple[float, ...]
    power_kw: tuple[float, ...]


@cache
def library() -> dict[str, LibraryTurbine]:
    sheets = {row["turbine_type"]: row for row in _rows("turbine_data.csv")}
    turbines = {}
    for row in _rows("power_curves.csv"):
        model = row.pop("turbine_type")
        points = sorted((float(speed), float(watts)) for speed, watts in row.items() if watts)
        turbines[model] = LibraryTurbine(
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
        )
    return turbines


def find_model(name: str) -> LibraryTurbine | None:
    """The turbine of this name, whatever its case and punctuation."""
    return next((t for t in library().values() if _bare(t.model) == _bare(name)), None)


def search(text: str) -> list[LibraryTurbine]:
    """The turbines whose maker or model holds every word, by maker and size."""
    words = [_bare(word) for word in text.split()]
    found = [
        turbine
        for turbine in library().values()
        if all(word in _bare(turbine.manufacturer + turbine.model) for word in words)
    ]
    return sorted(found, key=lambda t: (t.manufacturer.casefold(), t.rotor_diameter_m, t.rated_kw))


def _bare(text: str) -> str:
    return re.sub(r"\W", "", text.casefold())


def _rows(name: str) -> list[dict[str, str]]:
    # Read as data: importing windpowerlib is slow, and its other copy of these files is
    # one that its own functions overwrite from the network.
    folder = distribution("windpowerlib").locate_file("windpowerlib/data/default_turbine_data")
    with Path(str(folder), name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
