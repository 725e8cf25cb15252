"""Writes this site's synthetic data. Run it again after changing anything here:

    .venv/bin/python sites/synthetic-mast/generate.py

The constants are the truth that the tests recover. Nothing here describes a real place.
"""

import gzip
import sys
from math import gamma
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.signal import lfilter

Floats = NDArray[np.float64]

SEED = 20_230_101
TIME = pd.date_range("2023-01-01", "2024-12-31 23:50", freq="10min")

# At 80 m, each calendar month is Weibull with this shape and mean, before the daily cycle.
SHAPE_K = 2.3
MONTHLY_MEAN_MS = (6.9, 7.1, 7.5, 7.9, 8.3, 8.8, 9.3, 8.9, 7.7, 6.8, 6.5, 6.7)
DAILY_AMPLITUDE = 0.12
DAILY_PEAK_HOUR = 16.5
SHEAR_ALPHA = 0.16  # more by night and less by day
TRADE_WIND_DEG = 30.0
WESTERLY_DEG = 245.0
MEAN_TEMPERATURE_C = 19.0
MEAN_PRESSURE_HPA = 1002.0

# The mast's two years were windier than the twenty that the reference covers.
PAST = pd.date_range("2005-01-01", "2022-12-31 23:50", freq="10min")
LONG_TERM_MEAN_MS = 7.45  # at 80 m, over all twenty
REFERENCE_SLOPE = 0.88  # the reference reads this share of the mast's speed, plus the offset
REFERENCE_OFFSET_MS = 0.6
REFERENCE_FILE = "reanalysis.csv.gz"

# The faults, each from its first record to its last.
LOGGER_DOWN = slice("2023-10-09 06:00", "2023-10-20 13:50")
MAST_LOWERED = slice("2024-04-16 08:00", "2024-04-17 16:50")  # also in exclusions.csv
DEAD_ANEMOMETER = slice("2024-02-03 02:00", "2024-03-11 10:50")  # WS60 reads zero
STUCK_VANE = slice("2023-06-12 00:00", "2023-07-04 11:50")  # WD78
LOST_THERMOMETER = slice("2024-08-01 00:00", "2024-08-14 23:50")  # logs -9999
SPEED_SPIKES = ("2023-03-14 03:20", "2023-11-27 21:40", "2024-09-05 12:10")  # WS80 reads 48 m/s
# The second download repeats the last week of the first.
FILES = {"2023.csv.gz": slice(None, "2023-12-31"), "2024.csv.gz": slice("2023-12-25", None)}

# The island, in metres of UTM zone 29. Its long axis runs from north-west to south-east.
MAST_M, MAST_ELEVATION_M = (280_860, 3_454_046), 110
ISLAND_M, ISLAND_RADII_M = (281_800, 3_452_900), (5000, 2900)
BAYS = ((278_100, 3_453_200, 800), (281_300, 3_456_000, 600))  # east, north and radius
HILLS = ((280_700, 3_454_050, 750, 45), (283_300, 3_451_700, 850, 170))  # and then height
MAP_CELL_M, MAP_CELLS = 40, 450
WATER, GRASS, CROPS, TREES = 80, 30, 40, 10  # WorldCover's classes

_DECIMALS = {"WD78": 0, "WD38": 0, "T3": 1, "P3": 0}


class _Weather:
    def __init__(self, time: pd.DatetimeIndex, seed: int) -> None:
        self.time = time
        hour = time.hour.to_numpy() + time.minute.to_numpy() / 60
        self.afternoon = np.cos(2 * np.pi * (hour - DAILY_PEAK_HOUR) / 24)
        self.summer = np.cos(2 * np.pi * (time.day_of_year.to_numpy() - 200) / 365.25)
        # The legacy generator, because NumPy promises never to change its stream.
        self._random = np.random.RandomState(seed)

    def noise(self, memory_hours: float) -> Floats:
        """Standard normal noise that forgets its past over about this time."""
        keep = np.exp(-1 / (6 * memory_hours))
        shocks = self._random.standard_normal(self.time.size)
        return np.asarray(lfilter([np.sqrt(1 - keep**2)], [1, -keep], shocks), dtype=np.float64)

    def speed_ms(self) -> Floats:
        month = self.time.month.to_numpy()
        # Ranks keep the weather's persistence, and give each month exactly its distribution.
        synoptic = pd.Series(self.noise(24) + 0.35 * self.noise(1.5)).groupby(month)
        probability = ((synoptic.rank() - 0.5) / synoptic.transform("size")).to_numpy()
        scale_ms = np.array(MONTHLY_MEAN_MS)[month - 1] / gamma(1 + 1 / SHAPE_K)
        speed_ms = scale_ms * (-np.log1p(-probability)) ** (1 / SHAPE_K)
        return np.asarray(speed_ms * (1 + DAILY_AMPLITUDE * self.afternoon))

    def direction_deg(self, speed_ms: Floats) -> Floats:
        westerly = self.noise(40) > 0.75 + 0.6 * self.summer
        scatter = self.noise(10) * (np.where(westerly, 32, 16) + 60 / (1 + speed_ms))
        return np.asarray(np.where(westerly, WESTERLY_DEG, TRADE_WIND_DEG) + scatter)


def true_record() -> pd.DataFrame:
    """What perfect sensors would have logged."""
    weather = _Weather(TIME, SEED)
    afternoon, summer, speed_ms = weather.afternoon, weather.summer, weather.speed_ms()
    alpha = SHEAR_ALPHA - 0.03 * afternoon + 0.02 * weather.noise(2)
    direction_deg = weather.direction_deg(speed_ms)
    return pd.DataFrame(
        {
            "WS80": speed_ms,
            "WS80_sd": (0.085 * speed_ms + 0.25) * np.exp(0.15 * weather.noise(0.5)),
            "WS60": speed_ms * (60 / 80) ** alpha,
            "WS40": speed_ms * (40 / 80) ** alpha,
            "WD78": direction_deg % 360,
            "WD38": (direction_deg - 2) % 360,
            "T3": MEAN_TEMPERATURE_C + 4 * summer + 2.5 * afternoon + 1.5 * weather.noise(48),
            "P3": MEAN_PRESSURE_HPA - 2 * summer + 4 * weather.noise(72),
        },
        index=TIME.rename("Timestamp"),
    )


def logged_record() -> pd.DataFrame:
    """The true record with its faults, rounded as a logger would."""
    record = true_record()
    record.loc[MAST_LOWERED, ["WS80", "WS80_sd", "WS60", "WS40"]] *= 0.3
    record.loc[DEAD_ANEMOMETER, "WS60"] = 0.0
    record.loc[STUCK_VANE, "WD78"] = 137.0
    record.loc[LOST_THERMOMETER, "T3"] = -9999.0
    record.loc[pd.to_datetime(list(SPEED_SPIKES)), "WS80"] = 48.0
    record = record.drop(record.loc[LOGGER_DOWN].index)
    record = record.round({column: _DECIMALS.get(column, 2) for column in record.columns})
    return record.astype({column: int for column, places in _DECIMALS.items() if not places})


def reference_record() -> pd.DataFrame:
    """An imperfect weather model of the twenty years, in means of three hours."""
    mast, past = true_record(), _Weather(PAST, SEED + 1)
    past_ms = past.speed_ms() * (1 + 0.04 * past.noise(24 * 120))  # good and bad years
    total_ms = LONG_TERM_MEAN_MS * (PAST.size + TIME.size)
    past_ms *= (total_ms - mast["WS80"].sum()) / past_ms.sum()
    true_ms = np.r_[past_ms, mast["WS80"]]
    true_deg = np.r_[past.direction_deg(past_ms), mast["WD78"]]

    model = _Weather(pd.DatetimeIndex(PAST.append(TIME), name="Time"), SEED + 2)
    speed_ms = (REFERENCE_SLOPE * true_ms + REFERENCE_OFFSET_MS) * (1 + 0.1 * model.noise(8))
    direction_deg = (true_deg + 12 * model.noise(8)).round().astype(int) % 360
    record = pd.DataFrame({"WS100": speed_ms, "WD100": direction_deg}, index=model.time)
    return record.resample("3h").agg({"WS100": "mean", "WD100": "first"}).round(1)


def _bump(east_m: Floats, north_m: Floats, *hill: float) -> Floats:
    return np.asarray(np.exp(-((east_m - hill[0]) ** 2 + (north_m - hill[1]) ** 2) / hill[2] ** 2))


def _relief(east_m: Floats, north_m: Floats) -> Floats:
    """Roughly in metres: a low dome with two bays, gentle folds and two hills."""
    x_m, y_m = east_m - ISLAND_M[0], north_m - ISLAND_M[1]
    along, across = (x_m - y_m) / ISLAND_RADII_M[0], (x_m + y_m) / ISLAND_RADII_M[1]
    inland = 1 - (along**2 + across**2) / 2 - 0.8 * sum(_bump(east_m, north_m, *b) for b in BAYS)
    inland += 0.07 * np.sin(x_m / 430 + np.sin(y_m / 610)) + 0.05 * np.sin(y_m / 370 - x_m / 900)
    hills_m = sum(hill[3] * _bump(east_m, north_m, *hill) for hill in HILLS)
    return np.asarray(np.tanh(1.8 * np.maximum(inland, 0)) * (72 + hills_m))


def terrain_maps() -> dict[str, Floats]:
    """Elevation and land cover, with rows from north to south."""
    offsets_m = MAP_CELL_M * (np.arange(MAP_CELLS) + 0.5 - MAP_CELLS / 2)
    east_m, north_m = np.meshgrid(ISLAND_M[0] + offsets_m, ISLAND_M[1] - offsets_m)
    scale = MAST_ELEVATION_M / _relief(*np.array(MAST_M, float))
    elevation_m = (scale * _relief(east_m, north_m)).round(1)
    classes = np.select(
        [elevation_m == 0, elevation_m < 35, elevation_m > 140], [WATER, CROPS, TREES], GRASS
    )
    return {"elevation.asc.gz": elevation_m, "land-cover.asc.gz": classes.astype(float)}


def _write_map(path: Path, values: Floats) -> None:
    west_m, south_m = (middle_m - MAP_CELL_M * MAP_CELLS // 2 for middle_m in ISLAND_M)
    header = f"ncols {MAP_CELLS}\nnrows {MAP_CELLS}\nxllcorner {west_m}\nyllcorner {south_m}\n"
    rows = "".join(" ".join(f"{value:g}" for value in row) + "\n" for row in values.tolist())
    _write_text(path, f"{header}cellsize {MAP_CELL_M}\n{rows}")


def _write(path: Path, record: pd.DataFrame) -> None:
    _write_text(path, record.to_csv(date_format="%Y-%m-%d %H:%M", lineterminator="\n"))


def _write_text(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(gzip.compress(text.encode(), mtime=0))


def write_files(site: Path) -> None:
    record = logged_record()
    for name, period in FILES.items():
        _write(site / "data" / name, record.loc[period])
    _write(site / "reference" / REFERENCE_FILE, reference_record())
    for name, values in terrain_maps().items():
        _write_map(site / "terrain" / name, values)


if __name__ == "__main__":
    write_files(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent)
