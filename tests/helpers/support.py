"""Small sites, written on the fly."""

import copy
import html
import json
import os
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import windreport

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "sites" / "synthetic-mast"
CORPUS = Path(os.environ.get("WINDREPORT_CORPUS") or ROOT / "no-corpus").resolve()
needs_corpus = pytest.mark.skipif(
    not os.environ.get("WINDREPORT_CORPUS"),
    reason="WINDREPORT_CORPUS names no folder of real files",
)

SPEED = {"column": "ws", "quantity": "speed", "height_m": 80}
LOWER = {"column": "ws40", "quantity": "speed", "height_m": 40}
VANE = {"column": "wd", "quantity": "direction"}
# 100 kW for each m/s above 3, up to 1,000 kW: a yield can be worked out in the head.
RAMP_CURVE = "speed_ms,power_kw\n3,0\n13,1000\n25,1000\n"
RAMP = {"name": "Ramp", "curve": "curve.csv", "hub_height_m": 80}


def record(start="2021-01-01", step="h", **columns):
    rows = max(np.size(values) for values in columns.values())
    return pd.DataFrame(columns, index=pd.date_range(start, periods=rows, freq=step, name="time"))


def weibull_speeds(rows, k=2.0, c_ms=8.0, seed=1):
    """The distribution's own quantiles, shuffled, so that there is no sampling error."""
    quantiles = c_ms * (-np.log1p(-(np.arange(rows) + 0.5) / rows)) ** (1 / k)
    return np.random.default_rng(seed).permutation(quantiles)


def windy_year(c_ms=8.0, rows=8760):
    """Hourly, with a shear exponent of 0.2."""
    speeds = weibull_speeds(rows, c_ms=c_ms)
    directions = np.random.default_rng(2).vonmises(np.radians(240), 2, rows)
    return record(ws=speeds, ws40=speeds * 0.5**0.2, wd=np.degrees(directions) % 360)


def merged(base, changes):
    """`changes` over `base`, block by block. None leaves a key empty."""
    result = dict(base)
    for key, value in changes.items():
        both = isinstance(value, dict) and isinstance(base.get(key), dict)
        result[key] = merged(base[key], value) if both else value
    return result


def write_site(folder, data, channels=(SPEED,), *, series=None, files=None, **settings):
    """A site with every correction off, unless `settings` turn one on."""
    config = {
        "name": "Test site",
        "location": {"latitude": 31, "longitude": -9, "elevation_m": 0},
        "wind": {"series": {"files": ["data*.csv"], "channels": list(channels), **(series or {})}},
        "quality": {"automatic": False},
        "analysis": {"air_density_kg_m3": 1.225, "seasonal_weighting": False},
        "turbines": [RAMP],
    }
    contents = {
        "site.yaml": json.dumps(merged(config, settings), indent=1),
        "data.csv": data,
        "curve.csv": RAMP_CURVE,
        **(files or {}),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in contents.items():
        content = content.to_csv() if isinstance(content, pd.DataFrame) else content
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def change(folder, key, value):
    path = folder / "site.yaml"
    config = block = json.loads(path.read_text())
    *parents, last = key.split(".")
    for part in parents:
        block = block[int(part)] if part.isdigit() else block.setdefault(part, {})
    block[last] = copy.deepcopy(value)
    path.write_text(json.dumps(config))


def results_of(folder):
    """The results, through strict JSON as a user gets them."""
    numbers = windreport.results(windreport.assess(windreport.load_site(folder)))
    return json.loads(json.dumps(numbers, allow_nan=False))


def page_text(page):
    """A page's HTML without the tags that fall inside a sentence."""
    bare = re.sub(r"</?(span|wbr|a|b)\b[^>]*>", "", page.decode())
    return " ".join(html.unescape(bare).split())


def codes(results):
    return [warning["code"] for warning in results["warnings"]]


def at_height(results, height_m):
    return next(level for level in results["heights"] if level["height_m"] == height_m)


def column(rows, key):
    return [row[key] for row in rows]
