"""Made-up sites of any size. Rows are streamed: a child's peak memory starts from its parent's."""

import datetime
import json
import math
import random
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

LATITUDE, LONGITUDE = 31.4, -9.7
_MAP_CRS = f"+proj=tmerc +lat_0={LATITUDE} +lon_0={LONGITUDE} +datum=WGS84"
_MAP_CELL_M, _MAP_CELLS = 30, 667  # a square of 20 km
_HEADER = "time,ws80,ws80_std,ws60,ws40,wd78,temperature,pressure\n"
_CHANNELS = [
    {"column": "ws80", "quantity": "speed", "height_m": 80, "std": "ws80_std"},
    {"column": "ws60", "quantity": "speed", "height_m": 60},
    {"column": "ws40", "quantity": "speed", "height_m": 40},
    {"column": "wd78", "quantity": "direction", "height_m": 78},
    {"column": "temperature", "quantity": "temperature", "height_m": 2, "unit": "degC"},
    {"column": "pressure", "quantity": "pressure", "height_m": 2, "unit": "hPa"},
]


def write_mast(folder: Path, rows: int, step_min: int, seed: int = 0, **settings: object) -> None:
    folder.mkdir(parents=True)
    config = {
        "name": f"Benchmark {seed}",
        "synthetic": True,
        "location": {"latitude": LATITUDE + seed / 50, "longitude": LONGITUDE, "elevation_m": 100},
        "wind": {"series": {"files": ["mast.csv"], "channels": _CHANNELS}},
        **settings,
    }
    (folder / "site.yaml").write_text(json.dumps(config, indent=1))
    with (folder / "mast.csv").open("w") as file:
        file.write(_HEADER)
        file.writelines(_records(rows, step_min, seed))


def _records(rows: int, step_min: int, seed: int) -> Iterator[str]:
    """Two components that drift at random, so that speeds follow a Rayleigh distribution."""
    noise = random.Random(seed).gauss
    autocorrelation = math.exp(-step_min / 1200)
    noise_std_ms = 5.5 * math.sqrt(1 - autocorrelation**2)
    time, east, north = datetime.datetime(2004, 1, 1), 5.0, 5.0
    for _row in range(rows):
        east, north = (
            autocorrelation * east + noise(0, noise_std_ms),
            autocorrelation * north + noise(0, noise_std_ms),
        )
        speed = math.hypot(east + 2, north)
        direction = math.degrees(math.atan2(east + 2, north)) % 360
        yield (
            f"{time},{speed:.2f},{(0.3 + 0.1 * speed) * noise(1, 0.15):.2f},"
            f"{speed * noise(0.955, 0.01):.2f},{speed * noise(0.895, 0.015):.2f},{direction:.1f},"
            f"{18 + north / 2 + noise(0, 0.2):.1f},{1002 - east / 2 + noise(0, 0.2):.1f}\n"
        )
        time += datetime.timedelta(minutes=step_min)


def write_farm(folder: Path, *, with_farm: bool, with_terrain: bool = False) -> None:
    """A year's mast, alone or with 20 turbines in rows of five and 100 dwellings around them."""
    settings: dict[str, object] = {"turbines": [{"model": "V90/2000", "hub_height_m": 95}]}
    if with_farm:
        settings["farm"] = {"layout": "layout.csv"}
        settings["planning"] = {
            "receptors": "receptors.csv",
            "noise": {"sound_power_dba": [85, 92, 96, 98, 98, 96, 92, 82], "limit_dba": 40},
            "flicker": {"limit_hours_per_year": 30, "limit_minutes_per_day": 30},
            "setback_m": 500,
        }
    if with_terrain:
        settings["location"] = {"latitude": LATITUDE, "longitude": LONGITUDE}
        settings["terrain"] = {"elevation": "dem.asc", "roughness": "cover.asc", "crs": _MAP_CRS}
    write_mast(folder, 8784, 60, **settings)  # type: ignore[arg-type]
    if with_terrain:
        _write_map(folder / "dem.asc", _elevation_m)
        _write_map(folder / "cover.asc", _land_cover)
    turbines = [(450 * (n % 5) - 900, 600 * (n // 5) - 900) for n in range(20)]
    rings = [(1700 + 200 * (n % 4), n * math.tau / 100) for n in range(100)]
    dwellings = [(radius * math.sin(angle), radius * math.cos(angle)) for radius, angle in rings]
    _write_places(folder / "layout.csv", "T", turbines)
    _write_places(folder / "receptors.csv", "House ", dwellings)


def write_mixed_farm(folder: Path, *, with_farm: bool) -> None:
    """A year's mast, alone or with 50 turbines of three types, 20 existing ones and 200 dwellings.

    Each type has three quiet modes, and the limits call for both kinds of curtailment.
    """
    sizes = {"Small": (3000, 112, 94), "Medium": (4200, 136, 112), "Large": (5600, 150, 125)}
    turbines = [
        {
            "name": name,
            "curve": f"{name}-0.csv",
            "rotor_diameter_m": rotor_m,
            "hub_height_m": hub_m,
            "sound_power_dba": 104 + size,
            "modes": {
                f"Mode {n}": {"curve": f"{name}-{n}.csv", "sound_power_dba": 104 + size - 2 * n}
                for n in (1, 2, 3)
            },
        }
        for size, (name, (_, rotor_m, hub_m)) in enumerate(sizes.items())
    ]
    settings: dict[str, object] = {"turbines": turbines}
    if with_farm:
        settings["farm"] = {"layout": "layout.csv"}
        limits = {"limit_hours_per_year": 30, "limit_minutes_per_day": 30}
        settings["planning"] = {
            "receptors": "receptors.csv",
            "noise": {"limit_dba": 45, "night_limit_dba": 39, "curtail": True},
            "flicker": {**limits, "curtail": True, "sunshine_pct": 60},
            "setback_m": 500,
        }
    write_mast(folder, 8784, 60, **settings)  # type: ignore[arg-type]
    for name, (rated_kw, rotor_m, _) in sizes.items():
        for mode in range(4):
            rows = (
                f"{v},{min(2e-4 * rotor_m**2 * v**3, rated_kw * (1 - 0.1 * mode)):.0f},"
                f"{min(0.8, 600 / v**3):.3f}\n"
                for v in range(3, 26)
            )
            header = "speed_ms,power_kw,thrust_coefficient\n"
            (folder / f"{name}-{mode}.csv").write_text(header + "".join(rows))
    proposed = [(600 * (n % 10) - 2700, 700 * (n // 10) - 1400) for n in range(50)]
    existing = [(600 * (n % 10) - 2700, 4800 + 700 * (n // 10)) for n in range(20)]
    names = list(sizes)
    kinds = [f",{names[n % 3]},proposed" for n in range(50)] + [",Small,existing"] * 20
    rings = [(1 + 0.1 * (n % 4), n * math.tau / 200) for n in range(200)]
    dwellings = [
        (4300 * far * math.sin(angle), 2700 * far * math.cos(angle)) for far, angle in rings
    ]
    _write_places(folder / "layout.csv", "T", proposed + existing, ",turbine,status", kinds)
    _write_places(folder / "receptors.csv", "House ", dwellings)


def _elevation_m(east_m: float, north_m: float) -> float:
    """Ridges of five sizes that cross one another, and fall to a sea in the west."""
    ridges_m = sum(
        length_m
        / 55
        * math.sin(math.tau * (east_m * math.cos(n) + north_m * math.sin(n)) / length_m)
        for n, length_m in enumerate((5200, 3100, 1900, 900, 400), 1)
    )
    return max(220 + east_m / 35 + ridges_m, 0)


def _land_cover(east_m: float, north_m: float) -> float:
    """WorldCover's water, grass and trees."""
    elevation_m = _elevation_m(east_m, north_m)
    return 80 if elevation_m == 0 else 30 if elevation_m < 250 else 10


def _write_map(path: Path, value: Callable[[float, float], float]) -> None:
    corner_m = -_MAP_CELL_M * _MAP_CELLS / 2
    axis_m = [corner_m + _MAP_CELL_M * (n + 0.5) for n in range(_MAP_CELLS)]
    with path.open("w") as file:
        file.write(f"ncols {_MAP_CELLS}\nnrows {_MAP_CELLS}\nxllcorner {corner_m}\n")
        file.write(f"yllcorner {corner_m}\ncellsize {_MAP_CELL_M}\n")
        for north_m in reversed(axis_m):
            file.write(" ".join(f"{round(value(x, north_m), 1):g}" for x in axis_m) + "\n")


def _write_places(
    path: Path,
    prefix: str,
    offsets_m: Sequence[tuple[float, float]],
    columns: str = "",
    cells: Sequence[str] = (),
) -> None:
    """`columns` ends the header, and each of `cells` a row."""
    north_m_per_degree = 111_000
    east_m_per_degree = north_m_per_degree * math.cos(math.radians(LATITUDE))
    lines = (
        f"{prefix}{number},{LATITUDE + north / north_m_per_degree:.6f},"
        f"{LONGITUDE + east / east_m_per_degree:.6f}{cells[number - 1] if cells else ''}\n"
        for number, (east, north) in enumerate(offsets_m, 1)
    )
    path.write_text(f"name,latitude,longitude{columns}\n" + "".join(lines))
