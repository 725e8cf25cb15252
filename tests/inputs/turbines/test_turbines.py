"""Turbines from the library, from a curve file and from a data sheet."""

import re

import numpy as np
import pytest
from pytest import approx
from support import RAMP, codes, record, windy_year
from windpowerlib import WindTurbine
from windpowerlib.power_output import power_coefficient_curve, power_curve

from windreport.inputs.turbines.candidates import library_turbines
from windreport.inputs.turbines.iec_class import parse_iec_classes
from windreport.inputs.turbines.library import library

SHEET = {"rated_kw": 750, "cut_in_ms": 3, "rated_ms": 12, "cut_out_ms": 25, "hub_height_m": 80}


def test_every_library_turbine_yields_what_windpowerlib_gives(assess):
    speeds = np.linspace(0, 16.5, 100)  # where every curve is tabulated
    tabulated = [model for model, entry in library().items() if entry.source == "library"]
    assert len(tabulated) == 67
    tabulated.remove("E-101/3050")  # corrected, and tested below
    for models in np.array_split(tabulated, 2):
        turbines = [{"model": model, "hub_height_m": 100} for model in models]
        results = assess(record(ws=speeds), turbines=turbines, analysis={"shear": {"alpha": 0}})
        for ours in results["turbines"]:
            peer = WindTurbine(100, turbine_type=ours["name"])
            watts = power_curve(speeds, peer.power_curve["wind_speed"], peer.power_curve["value"])
            assert ours["gross_mwh"] == approx(watts.mean() * 8760 / 1e6)
            assert ours["rated_kw"] == peer.nominal_power / 1000


@pytest.mark.parametrize(
    ("cut_out_ms", "share", "warned"), [(None, 2 / 3, True), (20, 1 / 3, False), (30, 1, False)]
)
def test_a_curve_that_ends_early_at_full_power(assess, cut_out_ms, share, warned):
    turbine = {"model": "v90-2000", "hub_height_m": 80, "cut_out_ms": cut_out_ms}
    results = assess(record(ws=[18, 24, 26]), turbines=[turbine])
    assert results["turbines"][0]["gross_mwh"] == approx(8.76 * 2006.5 * share)
    assert ("curve-extended" in codes(results)) is warned


@pytest.mark.parametrize(
    ("tail", "cut_out_ms"),
    [("18,1000\n19,0\n", 18), ("18,600\n", 18), ("20,1000\n", 20), ("25,1000\n28,400\n30,0\n", 30)],
    ids=["shuts down", "stalls", "ends at 20", "storm control"],
)
def test_a_curve_that_says_where_it_stops_is_believed(assess, tail, cut_out_ms):
    files = {"curve.csv": f"speed_ms,power_kw\n3,0\n13,1000\n{tail}"}
    assert assess(record(ws=[5, 7]), files=files)["turbines"][0]["cut_out_ms"] == cut_out_ms


def test_no_power_below_the_first_row_and_any_order_of_rows(assess):
    files = {
        "curve.csv": "Power_kW;Speed_ms;thrust_coefficient\n1000;25;0,1\n1000;13;0,4\n100;4;0,8"
    }
    turbine = assess(record(ws=[3.9, 4]), files=files)["turbines"][0]
    assert turbine["gross_mwh"] == approx(8.76 * 50)


def test_a_data_sheet_turbine(assess):
    results = assess(record(ws=[2, 8, 14, 26]), turbines=[SHEET])
    assert results["turbines"][0]["gross_mwh"] == approx(8.76 * 750 * (55 / 135 + 1) / 4, rel=1e-5)
    assert "data-sheet-curve" in codes(results)


@pytest.mark.parametrize(
    ("model", "rated_kw", "rotor_m", "cut_in_ms", "rated_ms"),
    [  # El Khchine et al. (2019), Table 8; Daoudi et al. (2022), Table 4
        ("Hyosung HS50", 750, 50, 3.5, 14.5),
        ("U50", 750, 50, 2.5, 12.5),
        ("mitsubishi mwt62/1.0", 1000, 61.4, 3.5, 13.5),
        ("Lagerwey 250 kW", 250, 30, 3, 13),
        ("EWT 500 kW", 500, 52, 3, 13),
        ("Gamesa 800 kW", 800, 52, 4, 13),
        ("Gamesa 2 MW", 2000, 80, 3, 13),
    ],
)
def test_the_turbines_of_the_papers(assess, model, rated_kw, rotor_m, cut_in_ms, rated_ms):
    results = assess(record(ws=[2, 8, 24, 26]), turbines=[{"model": model, "hub_height_m": 80}])
    turbine = results["turbines"][0]
    share = (64 - cut_in_ms**2) / (rated_ms**2 - cut_in_ms**2)
    assert turbine["gross_mwh"] == approx(8.76 * rated_kw * (share + 1) / 4, rel=1e-5)
    assert (turbine["rotor_diameter_m"], turbine["source"]) == (rotor_m, "data_sheet")
    assert "data-sheet-curve" in codes(results)


@pytest.mark.parametrize(
    ("text", "classes"),
    [
        ("IEC/EN IA; IEC/EN IIA", ["IA", "IIA"]),
        ("IEC Ib/ IEC S", ["IB", "S"]),
        ("IEC 3", ["III"]),
        ("TB", ["TB"]),
        ("IEC IIA, T; IB-T; IIITC", ["IIA,T", "IB,T", "IIIC,T"]),
        ("IIA; T", ["IIA", "T"]),
        ("class II A+", ["IIA+"]),
    ],
)
def test_iec_classes_as_catalogues_write_them(text, classes):
    assert list(map(str, parse_iec_classes(text))) == classes


def test_every_library_curve_passes_the_checks_of_a_file_or_is_never_offered(assess):
    warning_codes = {}
    for models in np.array_split(list(library()), 3):
        files, turbines = {}, []
        for number, entry in enumerate(map(library().get, models)):
            rows = (f"{ms},{kw}" for ms, kw in zip(entry.speed_ms, entry.power_kw, strict=True))
            files[f"{number}.csv"] = "\n".join(["speed_ms,power_kw", *dict.fromkeys(rows)])
            turbines.append(
                {
                    "name": f"<{entry.model}>",
                    "curve": f"{number}.csv",
                    "hub_height_m": min(entry.hub_heights_m, default=100),
                    "rated_kw": entry.rated_kw,
                    "rotor_diameter_m": entry.rotor_diameter_m,
                }
            )
        for warning in assess(record(ws=[5, 7]), files=files, turbines=turbines)["warnings"]:
            if warning["code"] in ("curve-beyond-betz", "doubtful-curve", "rated-below-curve"):
                warning_codes[re.search("<(.+)>", warning["message"])[1]] = warning["code"]
    assert warning_codes == dict.fromkeys(
        ["S152/6330", "V164/8000", "Unison U50"], "curve-beyond-betz"
    )
    listed = {model for model, entry in library().items() if entry.hub_heights_m}
    assert {turbine.name for turbine in library_turbines()} == listed - set(warning_codes)


def test_a_library_curve_beyond_betz_is_rebuilt_from_its_power_coefficients(assess):
    speeds = np.arange(3.0, 13)
    table = WindTurbine(80, turbine_type="E-101/3050").power_coefficient_curve
    watts = power_coefficient_curve(speeds, table["wind_speed"], table["value"], 101, 1.225)
    results = assess(record(ws=speeds), turbines=[{"model": "E-101/3050", "hub_height_m": 80}])
    assert results["turbines"][0]["gross_mwh"] == approx(watts.mean() * 8760 / 1e6)
    assert "library-curve-corrected" in codes(results)
    assert "curve-beyond-betz" not in codes(results)


def test_a_site_may_name_a_library_curve_that_cannot_be_corrected(assess):
    results = assess(record(ws=[5, 7]), turbines=[{"model": "V164/8000", "hub_height_m": 105}])
    assert [w["serious"] for w in results["warnings"] if w["code"] == "curve-beyond-betz"] == [True]


def test_a_curve_beyond_betz_is_warned_of(assess):
    results = assess(record(ws=[5, 7]), turbines=[{**RAMP, "rotor_diameter_m": 60}])
    assert "curve-beyond-betz" in codes(results)


@pytest.mark.parametrize(
    ("turbine", "expected"),
    [
        ({"model": "V90/200", "hub_height_m": 80}, "Did you mean V90/2000"),
        ({"model": "V90/2000", "hub_height_m": 40}, "would hit the ground"),
        ({"model": "V90/2000"}, "hub_height_m: This key is required"),
        ({**RAMP, "model": "V90/2000"}, "both 'model' and 'curve'"),
        ({**RAMP, "iec_class": "IV"}, "'IV' is not an IEC class"),
        ({**RAMP, "rated_kw": 1}, "the curve peaks at 1000 kW"),
        ({**RAMP, "cut_out_ms": 2}, "cuts out before"),
        ({**SHEET, "rated_ms": None}, "complete its data sheet with rated_ms"),
        ({**SHEET, "rated_ms": 30}, "out of order"),
        ({**SHEET, "rated_kw": 0.75, "rotor_diameter_m": 50}, "Give powers in kW"),
    ],
)
def test_an_impossible_turbine(refusal, turbine, expected):
    message = refusal(windy_year(rows=10), turbines=[turbine])
    assert "turbines[1]" in message
    assert expected in message


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("3,0\n13,-5\n25,1000", "curve.csv, line 3: '-5' is not a possible power_kw"),
        ("3,0\n13,\n25,1000", "curve.csv, line 3: '' is not a possible power_kw"),
        ("3,0\n13,900\n13,1000\n25,1000", "curve.csv, line 4: 13 m/s is given twice"),
        ("3,0\n10,900\n11,95\n25,1000", "curve.csv, line 4: Power falls to 95 kW"),
        ("3,0\n25,0", "under two rows with power"),
        ("3,0\n13,2000000\n25,2000000", "divide them by 1,000"),
    ],
)
def test_a_bad_curve(refusal, rows, expected):
    files = {"curve.csv": f"speed_ms,power_kw\n{rows}"}
    assert expected in refusal(windy_year(rows=10), files=files)


def test_the_search_command(run):
    assert len(run("turbines").stdout.splitlines()) == 1 + 67 + 7 + 11
    rows = run("turbines", "vestas", "v90").stdout.splitlines()[1:]
    assert [line.split()[0] for line in rows] == ["V90/2000", "V90/2000/GS", "V90/3000"]
    assert "92, 127.5, 142" in run("turbines", "eno114").stdout
    assert "No turbine matches 'zz'" in run("turbines", "zz").stderr
