"""Curves, layouts, receptors and published tables as people have them, and each column's fate."""

import json
import re

import numpy as np
import pytest
from farm_sites import EAST_M, NORTH_M, TURBINE, farm_site, points
from pytest import approx
from support import RAMP, record, results_of

import windreport
from windreport import InputError
from windreport.chapters.appendices import provenance
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.files.text import decode
from windreport.inputs.published.frequency_table import read_bins
from windreport.inputs.published.statistics_tables import read_months, read_sectors
from windreport.inputs.turbines.curve_file import read_curve

SPEEDS = [3, 6, 9, 12, 25]
POWERS = [0, 300, 1200, 2000, 2000]
CT = [0.85, 0.8, 0.75, 0.4, 0.05]
CP = [0, 0.42, 0.45, 0.3, 0.04]
FORCE_MN = [0.05, 0.3, 0.7, 0.65, 0.3]
MEANS = [5 + month / 4 for month in range(12)]
MONTHS = "Janvier Février Mars Avril Mai Juin Juillet Août Septembre Octobre Novembre Décembre"
PLACE = ("--latitude", "31", "--longitude", "-9")


def times(values, factor):
    return [round(value * factor, 9) for value in values]


def table(header, *columns, mark=","):
    rows = (mark.join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([*filter(None, [header]), *rows, ""])


@pytest.fixture
def folder(tmp_path):
    return SiteFolder(tmp_path)


def text_file(text, folder):
    return decode(folder.path / "t.csv", "t.csv", text.encode())


def warnings_of(source):
    return {caveat.code: caveat.serious for caveat in source.warnings}


CURVES = {
    "brackets": table("Wind Speed [m/s],Power [kW],Ct [-],,", SPEEDS, POWERS, CT),
    "Cp and force": table(
        "Wind Speed [m/s],Cp [-],Thrust [MN],Power [kW],Ct [-]", SPEEDS, CP, FORCE_MN, POWERS, CT
    ),
    "megawatts": table("WindSpeed,Thrust Coeffecient,Power (MW)", SPEEDS, CT, times(POWERS, 1e-3)),
    "French": table(
        "Courbe de puissance\n\nVitesse (km/h);Puissance en W;Coefficient de poussée",
        *(times(SPEEDS, 3.6), times(POWERS, 1000), CT),
        mark=";",
    ).replace(".", ","),
    "German": table(
        "v_kt\tLeistung_kW\tSchubbeiwert", times(SPEEDS, 3600 / 1852), POWERS, CT, mark="\t"
    ),
    "units below": table(
        "ws,P,ct\nmph,MW,%", times(SPEEDS, 1 / 0.44704), times(POWERS, 1e-3), times(CT, 100)
    ),
    "units above": table("[m/s],[W],[-]\nU,Power,Thrust", SPEEDS, times(POWERS, 1000), CT),
    "spaces": table("Wind speed (m/s) Power (kW) Ct", SPEEDS, POWERS, CT, mark="   "),
    "on its side": table(
        "", ["Wind (m/s)", "Power (kW)", "Ct"], *zip(SPEEDS, POWERS, CT, strict=True)
    ),
    "a note below": table("v (m/s),P (kW),Ct", SPEEDS, POWERS, CT) + "\nSource: a brochure\n",
    "a model's name": table("ws,Power of X-1.3 (kW),Ct", SPEEDS, POWERS, CT),
    "shorthand": table("Vhub,PkW,ThrustCoEfficient", SPEEDS, POWERS, CT),
    "standby": table("v (m/s),P (kW),Ct", SPEEDS, [-4, *POWERS[1:]], CT),
    "columns by density": table(
        "Speed,Power 1.10 kg/m3 (kW),Power 1.225 kg/m3 (kW),Ct",
        SPEEDS,
        times(POWERS, 0.9),
        POWERS,
        CT,
    ),
    "rows by density": table(
        "Air density (kg/m³),Speed,Power (kW),Ct",
        *([1.1] * 5 + [1.225] * 5, SPEEDS * 2, times(POWERS, 0.9) + POWERS, CT * 2),
    ),
}


@pytest.mark.parametrize("form", CURVES)
def test_every_form_gives_the_same_curve(folder, form):
    curve = read_curve(text_file(CURVES[form], folder), folder)
    assert curve.speed_ms == approx(SPEEDS)
    assert curve.power_kw == approx(POWERS)
    assert curve.thrust_coefficient == approx(CT)
    assert not folder.warnings


@pytest.mark.parametrize(
    ("header", "third"),
    [
        ("Cp", CP),
        ("Thrust [kN]", FORCE_MN),
        ("Thrust", FORCE_MN),
        ("Power coefficient", CP),
        ("", CP),
    ],
)
def test_cp_or_a_force_is_never_the_thrust_coefficient(folder, header, third):
    text = table(header and f"ws,Power (kW),{header}", SPEEDS, POWERS, third)
    curve = read_curve(text_file(text, folder), folder)
    assert (curve.power_kw.tolist(), curve.thrust_coefficient) == (POWERS, None)
    assert [use.used for use in folder.columns["t.csv"]] == [True, True, False]


@pytest.mark.parametrize(
    "text",
    [
        table("", SPEEDS, CT, times(POWERS, 1000), mark=" "),
        table("wind_speed,value", SPEEDS, times(POWERS, 1000)),
        "turbine_type,0,3,4,6,9,12,25\nX-90/2000,,0,,300000,1200000,2000000,2000000\n",
    ],
    ids=["no header", "value", "one row"],
)
def test_columns_and_units_that_are_inferred_are_warned_of(folder, text):
    curve = read_curve(text_file(text, folder), folder)
    assert (curve.speed_ms.tolist(), curve.power_kw.tolist()) == (SPEEDS, POWERS)
    assert set(warnings_of(folder)) == {"columns-assumed", "power-unit-assumed"}


@pytest.mark.parametrize(
    ("header", "factor", "turbine", "peak_kw"),
    [
        ("ws,P", 1, {"rotor_diameter_m": 90}, 2000),
        ("ws,P", 1, {"rotor_diameter_m": 3.5}, 2),
        ("ws,P", 1e-3, {"rated_kw": 2000}, 2000),
        ("ws,Power [-]", 1 / 2000, {"rated_kw": 850}, 850),
        ("ws,Power (%)", 1 / 20, {"rated_kw": 850}, 850),
    ],
)
def test_the_turbine_settles_the_unit_of_power(site, header, factor, turbine, peak_kw):
    files = {"curve.csv": table(header, SPEEDS, times(POWERS, factor))}
    loaded = windreport.load_site(site(record(ws=[5, 7]), files=files, turbines=[RAMP | turbine]))
    assert loaded.turbines[0].curve.power_kw.max() == approx(peak_kw)


@pytest.mark.parametrize(
    "header",
    ["Air density: 0.893025 kg/m3\nws,P (kW),x", "Wind speed,0.893025,0.8"],
    ids=["title", "names"],
)
def test_a_curve_for_thin_air_is_moved_to_standard_air(folder, header):
    """The density is 0.9³ times the standard one."""
    curve = read_curve(text_file(table(header, SPEEDS, POWERS, times(POWERS, 0.9)), folder))
    assert (curve.speed_ms, curve.power_kw) == (approx(times(SPEEDS, 0.9)), approx(POWERS))


def test_a_ct_with_gaps_is_left_out_with_a_warning(folder):
    text = table("speed_ms,power_kw,ct", SPEEDS, POWERS, [0.8, 0.8, "", 0.4, 0.1])
    assert read_curve(text_file(text, folder), folder).thrust_coefficient is None
    assert warnings_of(folder) == {"unread-columns": True}


def test_a_second_mode_is_a_serious_warning(folder):
    text = table("ws,Mode 0 [kW],Mode 1 [kW]", SPEEDS, POWERS, times(POWERS, 0.8))
    assert read_curve(text_file(text, folder), folder).power_kw.max() == 2000
    assert warnings_of(folder) == {"unread-columns": True}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (table("ws,Cp", SPEEDS, CP), "power coefficient"),
        (table("wind_speed,power,thrust", SPEEDS, CP, CT), "power coefficient"),
        (table("ws,Power [-]", SPEEDS, times(POWERS, 1 / 2000)), "rated_kw"),
        (table("ws,Energy (kWh)", SPEEDS, POWERS), "no column 'power_kw'"),
        (table("", SPEEDS, POWERS, times(POWERS, 0.3)), "no column"),
        (table("Wind (Beaufort),Power (kW)", SPEEDS, POWERS), "can't be converted"),
    ],
)
def test_a_doubtful_curve_is_refused_with_the_reason(folder, text, expected):
    with pytest.raises(InputError, match=expected):
        read_curve(text_file(text, folder))


def test_a_pow_file(folder):
    powers = [*np.interp(range(1, 26), SPEEDS, POWERS).round(), *[0] * 5]
    lines = ["Breeze 90", 90, 0, 25, 3, *powers, "From a brochure"]
    text = "".join(f'"{line}"\r\n' for line in lines)
    curve = read_curve(text_file(text, folder))
    assert (curve.name, curve.rotor_diameter_m, curve.cut_out_ms) == ("Breeze 90", 90, 25)
    assert np.interp(SPEEDS, curve.speed_ms, curve.power_kw) == approx(POWERS)
    late = read_curve(text_file(text.replace('"3"', '"3.5"'), folder))
    assert np.interp([3.5, 3.75], late.speed_ms, late.power_kw) == approx([0, 50])
    with pytest.raises(InputError, match="line 18: '2OOO' is not a power"):
        read_curve(text_file(text.replace('2000.0"\r\n"2000.0', '2000"\r\n"2OOO', 1), folder))


@pytest.fixture
def load(site):
    return lambda *args, **kwargs: windreport.load_site(site(**farm_site(*args, **kwargs)))


EAST, NORTH, NAMES = [EAST_M, EAST_M + 600], [NORTH_M, NORTH_M + 300], ["A", "B"]
LAYOUTS = {
    "no header": table("", NAMES, EAST, NORTH, ["West group"] * 2, mark="\t"),
    "northing first": table("", NAMES, NORTH, EAST, mark=" "),
    "German": table("Park\nWEA;Rechtswert;Hochwert", NAMES, EAST, NORTH, mark=";"),
    "UTM": table("Turbine No.,UTM 29N Easting [m],UTM 29N Northing [m]", NAMES, EAST, NORTH),
    "two systems": table("X,Y,name,x_m,y_m", [-9, -9], [30, 31], NAMES, EAST, NORTH),
    "long title": table(f"{'1234567890' * 5} west\nname,x,y", NAMES, EAST, NORTH),
    "kilometres": table("id,x,y\n,km,km", NAMES, times(EAST, 1e-3), times(NORTH, 1e-3)),
    "feet": table("Name,X (ft),Y (ft)", NAMES, times(EAST, 1 / 0.3048), times(NORTH, 1 / 0.3048)),
}


@pytest.mark.parametrize("form", LAYOUTS)
def test_every_form_gives_the_same_layout(load, form):
    expected = load(points((0, 0), (600, 300))).farm.layout
    loaded = load(LAYOUTS[form])
    assert [place.name for place in loaded.farm.layout] == NAMES
    for place, other in zip(loaded.farm.layout, expected, strict=True):
        assert (place.latitude, place.longitude) == approx((other.latitude, other.longitude))
    assert ("columns-assumed" in warnings_of(loaded)) == (form in ("no header", "northing first"))


@pytest.mark.parametrize("row", ["1,30.5,-9.01", "1,-9.01,30.5"])
def test_degrees_with_no_header_are_in_the_order_that_fits_the_site(load, row):
    (place,) = load(row + "\n").farm.layout
    assert (place.latitude, place.longitude) == approx((30.5, -9.01))


def test_receptors_in_other_words_and_units(load):
    columns = "Elevation (ft),Noise limit dB(A),Setback (km)"
    noise = {"noise": {"sound_power_dba": 104}}
    loaded = load(None, points((0, 900, 1000, 38, 0.5), columns=columns), planning=noise)
    (receptor,) = loaded.planning.receptors
    assert receptor.place.elevation_m == approx(304.8)
    assert receptor.limits == {"noise_dba": 38, "setback_m": 500}


@pytest.mark.parametrize(
    ("column", "cells", "serious"),
    [
        ("Kit", ["Breeze 2 MW", "Breeze 3 MW"], True),
        ("Rotor (m)", [133, 133], True),
        ("Rotor (m)", [TURBINE["rotor_diameter_m"]] * 2, False),
        ("Kit", ["Breeze 1 MW"] * 2, False),
        ("Kit", ["Breeze 3 MW"] * 2, True),
        ("phase", ["one", "two"], True),
        ("enabled", ["yes"] * 2, False),
        ("Elev", ["high", "low"], False),
        ("owner", ["Smith", "Jones"], None),
        ("curtailed", ["", ""], None),
    ],
)
def test_an_unused_column_of_a_layout_is_listed_and_weighed(load, column, cells, serious):
    loaded = load(table(f"name,x,y,{column}", NAMES, EAST, NORTH, cells))
    assert warnings_of(loaded).get("unread-columns") == serious
    uses = dict(loaded.table_columns)["layout.csv"]
    assert [use.column for use in uses if not use.used] == [column]


@pytest.mark.parametrize("column", ["night", "Limite nuit", "Noise limit dB(A)"])
def test_an_unused_limit_is_serious(load, column):
    assert warnings_of(load(None, points((0, 900, 35), columns=column)))["unread-columns"]


def test_kml_folders_and_attributes_are_accounted_for(load):
    mark = (
        '<Folder><name>{}</name><Placemark><ExtendedData><Data name="plot"><value>7</value></Data>'
        "</ExtendedData><Point><coordinates>-9,{}</coordinates></Point></Placemark></Folder>"
    )
    loaded = load(f"<kml>{mark.format('Proposed', 30.5)}{mark.format('Existing', 30.51)}</kml>")
    uses = dict(loaded.table_columns)["layout.csv"]
    assert [(use.column, use.used) for use in uses] == [("plot", False), ("Folder", True)]


MONTHLY = {
    "French": table("Mois;Vitesse moyenne (m/s)", MONTHS.split(), MEANS, mark=";").replace(
        ".", ","
    ),
    "Spanish": table(
        "Mes,Velocidad media (km/h),Temperatura media (°C)",
        *(
            ["ene", "feb", "mar", "abr", "may", "jun", "jul", "ago", "sep", "oct", "nov", "dic"],
            times(MEANS, 3.6),
            MEANS[::-1],
        ),
    ),
    "title": table(
        "Speeds in knots\nMonth,Gust,Mean", range(1, 13), [40] * 12, times(MEANS, 3600 / 1852)
    ),
    "on its side": table("", ["", "Mean speed"], *zip(MONTHS.split(), MEANS, strict=True)),
    "two heights": table("Month,Mean speed 50 m,Mean speed 10 m", range(1, 13), [9] * 12, MEANS),
}


@pytest.mark.parametrize("form", MONTHLY)
def test_every_form_gives_the_same_months(folder, form):
    rows = read_months(text_file(MONTHLY[form], folder), 10, folder)
    assert [row.mean_ms for row in rows] == approx(MEANS)
    assert not folder.warnings


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (table("", range(1, 13), MEANS), {"columns-assumed": False}),
        (table("month,mean", [*range(1, 13), "Annual mean"], [*MEANS, 6]), {"summary-row": False}),
        (table("month,Wind speed at 50m", range(1, 13), MEANS), {"table-height": True}),
    ],
    ids=["no header", "annual row", "other height"],
)
def test_a_doubt_about_months_is_warned_of(folder, text, expected):
    assert [row.mean_ms for row in read_months(text_file(text, folder), 10, folder)] == MEANS
    assert warnings_of(folder) == expected


def test_a_deviation_takes_the_unit_of_the_mean(folder):
    (row,) = read_months(
        text_file("Month, Mean speed (km/h), Std dev\n1, 18, 9\n", folder), 10, folder
    )
    assert (row.mean_ms, row.std_ms) == approx((5, 2.5))


@pytest.mark.parametrize("years_down", [True, False])
def test_a_grid_of_years_and_months(folder, years_down):
    grid = [["Année" if years_down else "Mois", *MONTHS.split(), "Moyenne"]]
    grid += [[2020, *times(MEANS, 3.6), 23], [2019, "", *[18] * 11, 18]]
    text = table("Vent moyen en km/h", *(zip(*grid, strict=True) if years_down else grid))
    rows = read_months(text_file(text, folder), 10, folder)
    assert (rows[0].year, rows[0].month) == (2019, 2)
    assert [row.mean_ms for row in rows] == approx([5] * 11 + MEANS)


def test_a_last_exclusion_with_only_a_sensor_is_no_note(site):
    files = {"out.csv": "Sensor,Start,Stop\nws,,2021-01-01 01:00\nws on the north boom,,\n"}
    folder = site(record(ws=[5, 6]), files=files, quality={"exclusions": "out.csv"})
    assert len(windreport.load_site(folder).exclusions) == 2


def test_sectors_by_compass_point_and_bins_in_other_units(folder):
    text = table(
        "Sector,Weibull-A (km/h),Weibull-k,Freq. [%]", "NESW", [18, 36] * 2, [2] * 4, [25] * 4
    )
    rows, _ = read_sectors(text_file(text, folder), 10, folder)
    assert [(row.centre_deg, row.c_ms) for row in rows] == [(0, 5), (90, 10), (180, 5), (270, 10)]
    text = table("De;À (km/h);Fréquence", [0, 3.6, 7.2], [3.6, 7.2, 10.8], [20, 50, 30], mark=";")
    assert read_bins(text_file(text, folder), folder)[0] == approx([0, 1, 2, 3])


def test_exclusions_in_french_and_in_two_encodings(site):
    content = "Capteur;Début;Fin;Motif;Actif\nws;;2021-01-01 01:00;Câble;oui\n".encode("cp1252")
    content += "ws;2021-01-01 02:00;;Mât baissé;non\n".encode()
    quality = {"exclusions": "out.csv"}
    loaded = windreport.load_site(
        site(record(ws=[5, 6, 7]), files={"out.csv": content}, quality=quality)
    )
    assert [exclusion.reason for exclusion in loaded.exclusions] == ["Câble", "Mât baissé"]
    assert (
        warnings_of(loaded).items() >= {"encoding-assumed": False, "unread-columns": True}.items()
    )


def test_the_appendix_lists_every_column(site):
    data = record(ws=[5, 7], battery=[12, 12])
    reference = {"name": "Model", "files": ["long.csv"], "height_m": 80}
    files = {"curve.csv": CURVES["Cp and force"], "long.csv": record(ws=[5, 7], rain=[0, 1])}
    assessment = windreport.assess(
        windreport.load_site(site(data, files=files, reference=reference))
    )
    block = next(
        b for b in provenance.write(assessment).blocks if getattr(b, "id", "") == "columns"
    )
    unused = [(row[0], row[1]) for row in block.data.rows if row[2].startswith("Not used. ")]
    assert unused == [
        ("Wind data", "battery"),
        ("Long-term reference", "rain"),
        ("curve.csv", "Cp [-]"),
        ("curve.csv", "Thrust [MN]"),
    ]
    assert ("curve.csv", "Power [kW]", "Used", "Power, in kW") in block.full.rows


@pytest.mark.parametrize(
    ("text", "kind", "unused"),
    [
        (CURVES["Cp and force"], "power curve", ["Cp [-]", "Thrust [MN]"]),
        (LAYOUTS["no header"], "layout", ["Column 4"]),
        ("name,lat,lon,evening limit\nA,30.5,-9,35\n", "receptors", ["evening limit"]),
        (MONTHLY["Spanish"], "statistics by month", ["Temperatura media (°C)"]),
        ("Sensor,Start,Stop,By\nAll,2021-01-01,2021-01-02,Al\n", "exclusions", ["By"]),
        (record(ws80=[5, 7], power=[90, 400]).to_csv(), "general table", ["power"]),
    ],
    ids=["curve", "layout", "receptors", "monthly", "exclusions", "series with power"],
)
def test_inspect_accounts_for_every_column(run, tmp_path, text, kind, unused):
    (tmp_path / "t.csv").write_text(text, encoding="utf-8")
    facts = json.loads(run("inspect", "t.csv", "--json").stdout)
    assert facts["format"] == kind
    assert [use["column"] for use in facts["columns"] if not use["used"]] == unused
    assert re.search(rf"Not used:\n  {re.escape(unused[0])}: \w", run("inspect", "t.csv").stdout)


def test_new_takes_monthly_means_a_curve_and_a_layout(run, tmp_path):
    files = {"m.csv": MONTHLY["French"], "c.csv": CURVES["French"], "l.csv": LAYOUTS["UTM"]}
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert "--height" in run("new", "a", "--from", *files, *PLACE).stderr
    assert run("new", "a", "--from", *files, *PLACE, "--height", "10").exit_code == 0
    results = results_of(tmp_path / "sites/a")
    assert [row["mean_ms"] for row in results["published"]["statistics"]] == MEANS
    assert results["turbines"][0]["rated_kw"] == 2000
    assert "#   layout: l.csv" in (tmp_path / "sites/a/site.yaml").read_text(encoding="utf-8")
