"""No key of site.yaml is accepted and then ignored."""

import runpy
from typing import get_args

import numpy as np
import pytest
from pydantic import BaseModel
from support import LOWER, RAMP, ROOT, SPEED, VANE, change, results_of, windy_year

from windreport.inputs.config.site_config import SiteConfig

DATA_SHEET = {"rated_kw": 900, "cut_in_ms": 3, "rated_ms": 12, "cut_out_ms": 25, "hub_height_m": 60}
CHANNEL = "wind.series.channels"

# Each must move a result. A number in a key is a position in a list.
CHANGES = {
    "name": "Other",
    "client": "Other",
    "synthetic": True,
    "location.latitude": -31,
    "location.longitude": 5,
    "location.elevation_m": 900,
    "wind.series.files": ["other.csv"],
    "wind.series.missing_values": ["5.5"],
    "wind.series.timestamp.column": "later",
    "wind.series.timestamp.format": "%Y-%d-%m %H:%M:%S",
    "wind.series.timestamp.timezone": "UTC+01:00",
    "wind.series.timestamp.marks": "end",
    f"{CHANNEL}.0.column": "spare",
    f"{CHANNEL}.1.quantity": "temperature",
    f"{CHANNEL}.0.height_m": 70,
    f"{CHANNEL}.0.unit": "knots",
    f"{CHANNEL}.0.std": "spare",
    f"{CHANNEL}.0.max": "spare",
    f"{CHANNEL}.0.boom_deg": 60,
    "quality.automatic": True,
    "quality.exclusions": "exclusions.csv",
    "quality.corrections": "corrections.csv",
    "analysis.weibull_method": "rayleigh",
    "analysis.sectors": 16,
    "analysis.calm_ms": 2,
    "analysis.heights_m": [33],
    "analysis.air_density_kg_m3": 1.1,
    "analysis.shear.method": "log_law",
    "analysis.shear.alpha": 0.3,
    "analysis.shear.roughness_m": 0.01,
    "analysis.seasonal_weighting": True,
    "turbines.0.name": "Other",
    "turbines.0.curve": "other-curve.csv",
    "turbines.0.hub_height_m": 90,
    "turbines.0.rotor_diameter_m": 70,
    "turbines.0.rated_kw": 950,
    "turbines.0.cut_out_ms": 15,
    "turbines.0.iec_class": "IIIC",
    "turbines.1.cut_in_ms": 4,
    "turbines.1.rated_ms": 14,
    "turbines.2.model": "E-82/2300",
    "losses_pct.wake": 9,
    "losses_pct.availability": 9,
    "losses_pct.electrical": 9,
    "losses_pct.performance": 9,
    "losses_pct.environmental": 9,
    "losses_pct.curtailment": 9,
    "verdict.min_power_class": 7,
    "verdict.min_capacity_factor_pct": 80,
    "report.date": "2020-02-03",
}
# Each must be printed.
WORDS = {
    "description": "On a ridge.",
    "report.firm": "Firm & Co",
    "report.author": "The wind team",
    "report.reference": "007",
    "report.revision": "1.10",
    "report.draft": True,
}


def keys_of(model, prefix=""):
    for name, field in model.model_fields.items():
        types = (field.annotation, *get_args(field.annotation))
        inner = [t for t in types if isinstance(t, type) and issubclass(t, BaseModel)]
        yield from keys_of(inner[0], f"{prefix}{name}.") if inner else [prefix + name]


def test_every_key_is_tried():
    """A test module that tries keys of its own lists them in CHANGES."""
    paths = [
        path for path in (ROOT / "tests").rglob("test_*.py") if "\nCHANGES =" in path.read_text()
    ]
    keys = [*WORDS, *(key for path in paths for key in runpy.run_path(str(path))["CHANGES"])]
    tried = {".".join(part for part in key.split(".") if not part.isdigit()) for key in keys}
    # A reference is read by the code that reads a series.
    tried |= {key.replace("wind.series.", "reference.") for key in tried}
    # So is each of `masts`, with its own location and quality.
    shared = ("wind.series.", "location.", "quality.")
    tried |= {f"masts.{key.removeprefix('wind.')}" for key in tried if key.startswith(shared)}
    assert set(keys_of(SiteConfig)) - tried == set()


def test_every_key_is_documented():
    manual = "".join(path.read_text() for path in (ROOT / "docs").glob("*.md"))
    assert [key for key in keys_of(SiteConfig) if f"`{key.split('.')[-1]}`" not in manual] == []


@pytest.mark.parametrize("key", CHANGES)
def test_the_option_changes_a_result(site, key):
    data = windy_year(rows=10_000)
    if key.endswith("format"):
        data = data[:240]  # days that can also be months
    data = data.assign(spare=data.ws / 2, twin=data.ws * 0.9, later=data.index.shift(5))
    data.iloc[100:140, 0] = 5.5
    folder = site(
        data,
        [SPEED, LOWER, VANE, {**SPEED, "column": "twin"}],
        analysis={"air_density_kg_m3": None},
        turbines=[RAMP, DATA_SHEET, {"name": "Library", "model": "V80/2000", "hub_height_m": 80}],
        files={
            "other.csv": data[:200],
            "other-curve.csv": "speed_ms,power_kw\n3,0\n10,1000\n25,1000\n",
            "corrections.csv": "Sensor,Start,Stop,Scale\nws,,,1.02\n",
            "exclusions.csv": "Sensor,Start,Stop,Reason\nws,2021-01-02,2021-01-03,Ice\n",
        },
    )

    def outcome():
        results = results_of(folder)
        del results["data"]["files"]  # site.yaml's own checksum always changes
        return results

    before = outcome()
    change(folder, key, CHANGES[key])
    assert outcome() != before


def test_the_words_are_printed(site, run, tmp_path):
    folder = site(windy_year(rows=48))
    for key, value in WORDS.items():
        change(folder, key, value)
    assert run("build", "--no-pdf").exit_code == 0
    page = (tmp_path / "output/site0/index.html").read_text()
    for text in ("On a ridge.", "The wind team, Firm &amp; Co", ">007<", ">1.10<", ">Draft<"):
        assert text in page


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"language": "xx"}, "language: There is no translation into 'xx'"),
        ({"analysis": {"shear": {"method": "log_law", "alpha": 0.1}}}, "'alpha' has no effect"),
        ({"analysis": {"shear": {"alpha": 0.1, "roughness_m": 1}}}, "'roughness_m' has no effect"),
        ({"turbines": [{**RAMP, "rated_ms": 12}]}, "'rated_ms' has no effect"),
        ({"channels": [SPEED, {**VANE, "max": "ws40"}]}, "'max' has no effect"),
    ],
)
def test_a_key_that_would_do_nothing_is_refused(refusal, settings, expected):
    assert expected in refusal(windy_year(rows=48), **settings)


def test_a_boom_keeps_the_shadowed_anemometer_out(assess):
    data = windy_year(rows=4).assign(ws=[8, 6, 8, np.nan], south=[6, 8, 9, 6], wd=[0, 180, 90, 0])
    north, south = {**SPEED, "boom_deg": 360}, {**SPEED, "column": "south", "boom_deg": 180}
    results = assess(data, [north, south, VANE])
    assert results["distribution"]["mean_ms"] == (8 + 8 + 8.5 + 6) / 4
