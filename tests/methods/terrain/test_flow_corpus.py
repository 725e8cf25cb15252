"""The flow model against WAsP at Canela, and against the measurements on Askervein."""

import shutil

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import CORPUS, needs_corpus
from terrain_maps import read_maps, to_frame, warned

from windreport.methods.farm.geodesy import LocalFrame
from windreport.methods.terrain.flow import FlowModel

pytest.importorskip("rasterio")
pytestmark = needs_corpus

TERRAIN = CORPUS / "terrain"
ASKERVEIN_CRS = (
    "+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-900000 +ellps=airy "
    "+towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489 +units=m"
)


def rms(errors):
    return float(np.sqrt(np.mean(np.square(errors))))


def test_canela_agrees_with_wasp(tmp_path, record_property):
    wasp = pd.read_csv(TERRAIN / "_data" / "canela-wasp-70m.csv.gz")
    frame = LocalFrame(-31.49037, -71.50325)
    points_m = to_frame("EPSG:32719", wasp.x_m, wasp.y_m, frame)
    shutil.copy(TERRAIN / "_data" / "canela.map", tmp_path)
    maps, _ = read_maps(tmp_path, points_m, frame, elevation="canela.map", roughness="canela.map")
    model = FlowModel(maps.elevation.grid, maps.roughness.grid)
    area, ninth = model.over_area(points_m, 70), model.at_points(points_m[::9], 70)

    def of(quantity):
        return wasp.filter(regex=rf"^{quantity}_\d").to_numpy()

    factor = of("roughness_factor")
    coastal = factor != 1
    errors = {
        "elevation_m": maps.elevation.grid.sample(points_m) - wasp.elevation_m,
        "speed_up": area.speed_up - of("speedup"),
        "turning_deg": area.turning_deg - of("turn_deg"),
        "roughness": (ninth.roughness_factor - factor[::9])[coastal[::9]],
        "rix": ninth.rix_pct.mean(axis=1) - 100 * wasp.rix[::9],
        "roughness_on_map": (area.roughness_factor - factor)[coastal],
        "rix_on_map": area.rix_pct.mean(axis=1) - 100 * wasp.rix,
    }
    for name, values in errors.items():
        record_property(name, f"RMS {rms(values):.4f}, bias {np.mean(values):+.4f}")
    assert rms(errors["elevation_m"]) < 2.5
    assert rms(errors["speed_up"]) < 0.03
    assert rms(errors["turning_deg"]) < 1.2
    assert max(rms(errors["roughness"]), rms(errors["roughness_on_map"])) < 0.015
    assert max(rms(errors["rix"]), rms(errors["rix_on_map"])) < 0.75


def test_askervein_agrees_with_the_measurements_outside_the_lee(tmp_path, record_property):
    posts = pd.read_csv(TERRAIN / "askervein" / "layout.csv").merge(
        pd.read_csv(TERRAIN / "askervein" / "measured.csv")
    )
    frame = LocalFrame(57.16365, -7.38992)  # the reference mast
    points_m = np.vstack([[0, 0], to_frame(ASKERVEIN_CRS, posts.x_m, posts.y_m, frame)])
    shutil.copy(TERRAIN / "_data" / "askervein.map", tmp_path)
    maps, folder = read_maps(tmp_path, points_m, frame, elevation="*.map", crs=ASKERVEIN_CRS)
    flow = FlowModel(maps.elevation.grid, maps.roughness.grid).at_points(points_m, 10)
    posts["model"] = flow.speed_up[1:, 7] / flow.speed_up[0, 7]
    errors, lee = posts.model - posts.ratio, posts.lee == 1
    hilltop = posts.set_index("name").model["HT"]
    for name, values in (("outside_lee", errors[~lee]), ("lee", errors[lee])):
        record_property(name, f"{len(values)}: RMS {rms(values):.4f}, bias {values.mean():+.4f}")
    record_property("hilltop", float(hilltop))
    assert warned(folder) == {}
    assert rms(errors[~lee]) < 0.10
    assert hilltop == approx(1.884, abs=0.1)
    assert errors[lee].mean() > 0.2  # as the manual says, it fails in the lee
