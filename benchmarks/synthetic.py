"""Made-up sites of any size. Rows are streamed: a child's peak memory starts from its parent's."""

import datetime
import json
import math
import random
from collections.abc import Iterator
from pathlib import Path

LATITUDE, LONGITUDE = 31.4, -9.7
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


def write_farm(folder: Path, *, with_farm: bool) -> None:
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
    write_mast(folder, 8784, 60, **settings)  # type: ignore[arg-type]
    turbines = [(450 * (n % 5) - 900, 600 * (n // 5) - 900) for n in range(20)]
    rings = [(1700 + 200 * (n % 4), n * math.tau / 100) for n in range(100)]
    dwellings = [(radius * math.sin(angle), radius * math.cos(angle)) for radius, angle in rings]
    _write_places(folder / "layout.csv", "T", turbines)
    _write_places(folder / "receptors.csv", "House ", dwellings)


def _write_places(path: Path, prefix: str, offsets_m: list[tuple[float, float]]) -> None:
    north_m_per_degree = 111_000
    east_m_per_degree = north_m_per_degree * math.cos(math.radians(LATITUDE))
    lines = (
        f"{prefix}{number},{LATITUDE + north / north_m_per_degree:.6f},"
        f"{LONGITUDE + east / east_m_per_degree:.6f}\n"
        for number, (east, north) in enumerate(offsets_m, 1)
    )
    path.write_text("name,latitude,longitude\n" + "".join(lines))
