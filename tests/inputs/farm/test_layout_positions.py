"""Each position's type, hub height, status and night mode, and the folders of a KML file."""

import json

import pytest
from farm_sites import LOCATION, TURBINE, farm_site, points
from pytest import approx
from support import change

import windreport
from windreport.errors import InputError
from windreport.inputs.farm.point_kinds import kind_of

BIG = {**TURBINE, "name": "Big", "rotor_diameter_m": 110, "hub_height_m": 120}
TYPES = [{**TURBINE, "name": "Small"}, BIG]
CHANGES = {
    "farm.proposed_folders": ["North"],
    "farm.existing_folders": ["North"],
    "planning.receptor_folders": ["North"],
}


@pytest.fixture
def load(site):
    def load(layout, receptors=None, **settings):
        settings = {"turbines": TYPES, **settings}
        return windreport.load_site(site(**farm_site(layout, receptors, **settings)))

    return load


def row(columns, *cells):
    """Turbines 500 m apart, each with its own further cells."""
    return points(*((500 * n, 0, cell) for n, cell in enumerate(cells)), columns=columns)


def kml(folders, north_deg=0.0):
    """One point for each folder, named by its number. A slash nests the folders."""
    parts = []
    for n, path in enumerate(folders):
        position = f"{LOCATION['longitude'] + n / 200},{LOCATION['latitude'] + north_deg}"
        text = f"<Placemark><name>P{n}</name><Point><coordinates>{position}</coordinates></Point>"
        text += "</Placemark>"
        for name in filter(None, reversed(path.split("/"))):
            text = f"<Folder><name>{name}</name>{text}</Folder>"
        parts.append(text)
    return f"<kml><Document><name>New project</name>{''.join(parts)}</Document></kml>"


def standing(loaded):
    return [(placed.type_name, placed.turbine.hub_height_m) for placed in loaded.farm.turbines]


def names(turbines):
    return [turbine.place.name for turbine in turbines]


def warning(loaded, code):
    return next(caveat for caveat in loaded.warnings if caveat.code == code)


def serious(loaded):
    return [caveat.code for caveat in loaded.warnings if caveat.serious]


@pytest.mark.parametrize(
    "heading",
    ["turbine", "type", "Model", "WTG type", "turbine_model", "Type d'éolienne", "Anlagentyp"],
)
def test_the_type_is_read_under_its_usual_names(load, heading):
    loaded = load(row(heading, "big", "", "Small"))
    assert standing(loaded) == [("Big", 120), ("Small", 100), ("Small", 100)]
    assert not serious(loaded)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("hub_height_m", "91.4"),
        ("Hub height (m)", "91.4 m"),
        ("HH", "91.4"),
        ("Nabenhöhe", '"91,4"'),
        ("Hauteur de moyeu", "91.4"),
        ("HubHeight [ft]", "300"),
    ],
)
def test_the_hub_height_is_read_under_its_usual_names(load, heading, cell):
    loaded = load(row(heading, cell, ""))
    assert standing(loaded) == [("Small", approx(91.4)), ("Small", 100)]
    assert not serious(loaded)


@pytest.mark.parametrize(
    ("header", "rows", "expected"),
    [
        ("turbine", ["A", "B"], [("A", "Small"), ("B", "Small")]),
        ("id,turbine", ["1,A", "2,B"], [("A", "Small"), ("B", "Small")]),
        ("turbine", ["Big", "Small"], [("T1", "Big"), ("T2", "Small")]),
        ("id,turbine", ["A,Big", "B,Big"], [("A", "Big"), ("B", "Big")]),
        ("turbine,model", ["A,Big", "B,Small"], [("A", "Big"), ("B", "Small")]),
    ],
)
def test_a_column_turbine_is_the_name_unless_it_holds_types(load, header, rows, expected):
    lines = [f"{cells},{500_000 + 500 * n},3375000" for n, cells in enumerate(rows)]
    loaded = load("\n".join([f"{header},x_m,y_m", *lines]))
    assert [(p.place.name, p.type_name) for p in loaded.farm.turbines] == expected
    assert not serious(loaded)


@pytest.mark.parametrize("cell", ["V112/3450", "Vestas V112-3.45 MW", "v112-3450"])
def test_a_library_model_needs_no_entry(load, cell):
    loaded = load(row("model,hub", f"{cell},94", "Small,"))
    assert standing(loaded) == [("V112/3450", 94), ("Small", 100)]
    assert [turbine.name for turbine in loaded.turbines] == ["Small", "Big", "V112/3450"]
    assert not serious(loaded)
    assert serious(load(row("model", cell, "Small"))) == ["hub-height-assumed"]


def test_a_layout_of_library_models_needs_no_default_turbines(load):
    loaded = load(row("model,hub", "E-82/2000,98", "E-82/2000,108"), turbines=[])
    assert standing(loaded) == [("E-82/2000", 98), ("E-82/2000", 108)]
    assert [turbine.hub_height_m for turbine in loaded.turbines] == [98, 108]
    assert not loaded.default_turbines


def test_the_hub_height_chooses_among_entries_of_one_model(load):
    entries = [{"model": "E-82/2000", "hub_height_m": height_m} for height_m in (78, 98)]
    loaded = load(row("type,hub", "E-82/2000,98", ",98", "E-82/2000,78"), turbines=entries)
    low, high = loaded.turbines
    assert [placed.turbine for placed in loaded.farm.turbines] == [high, high, low]


def test_a_rotor_column_is_harmless_only_where_it_agrees_with_the_type(load):
    assert not serious(load(row("type,rotor", "Big,110", "Small,90")))
    assert serious(load(row("type,rotor", "Big,110", "Small,110"))) == ["unread-columns"]


@pytest.mark.parametrize(
    ("heading", "cell", "code", "choices"),
    [
        ("type", "Huge", "unknown-turbine-type", "Small, Big"),
        ("turbine", "Huge", "unknown-turbine-type", "Small, Big"),
        ("status", "perhaps", "unknown-status", "proposed or existing"),
        ("night_mode", "whisper", "unknown-night-mode", "stop"),
        ("hub_height_m", "30", "unusable-hub-height", "radius"),
        ("hub_height_m", "tall", "unusable-hub-height", "radius"),
    ],
)
def test_an_unknown_value_is_named_with_its_line_and_the_choices(
    load, heading, cell, code, choices
):
    loaded = load(row(heading, "", cell))
    caveat = warning(loaded, code)
    assert caveat.serious
    assert f"{cell} (line 3)" in caveat.message
    assert choices in caveat.cure
    assert standing(loaded) == [("Small", 100)] * 2
    assert not loaded.farm.existing


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("status", ("existing", "proposed", "")),
        ("Statut", ("En service", "Projetée", "projet")),
        ("Status", ("Bestand", "geplant", "neu")),
        ("existing", ("yes", "no", "")),
        ("proposed", ("0", "1", "1")),
        ("type", ("Existing turbine", "turbine", "New turbine")),
    ],
)
def test_the_status_is_read_as_people_write_it(load, heading, cells):
    loaded = load(row(heading, *cells))
    assert (names(loaded.farm.proposed), names(loaded.farm.existing)) == (["T2", "T3"], ["T1"])
    assert not serious(loaded)
    assert "T1" in warning(loaded, "existing-type-assumed").message


def test_a_farm_that_is_all_built_is_still_assessed(load):
    loaded = load(row("status", "operational", "operational"))
    assert len(loaded.farm.proposed) == 2
    assert serious(loaded) == ["none-proposed"]


def test_night_modes_are_read(load):
    layout, receptors = row("Night mode", "Off", "normal", ""), points((0, 900))
    assert [p.night_mode for p in load(layout, receptors).farm.turbines] == ["stop", None, None]
    assert serious(load(layout)) == ["night-mode-unused"]


def test_geojson_properties_and_kml_data_are_columns(load):
    properties = {"type": "Big", "hub_height": 130, "status": "existing"}
    features = [
        {"geometry": {"type": "Point", "coordinates": [-9 + n / 200, 30.5]}, "properties": given}
        for n, given in enumerate(({}, properties))
    ]
    data = "".join(f'<Data name="{k}"><value>{v}</value></Data>' for k, v in properties.items())
    for layout in (
        json.dumps({"type": "FeatureCollection", "features": features}),
        kml(["", ""]).replace("P1</name>", f"P1</name><ExtendedData>{data}</ExtendedData>"),
    ):
        loaded = load(layout)
        assert standing(loaded) == [("Small", 100), ("Big", 130)]
        assert len(loaded.farm.existing) == 1
        assert not serious(loaded)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Existing dwellings", "receptor"),
        ("Proposed met mast", "other"),
        ("Red House wind farm (operational)", "existing"),
        ("Éoliennes existantes", "existing"),
        ("Existing and proposed", None),
        ("not built", None),
        ("Decommissioned turbines", "other"),
    ],
)
def test_what_a_name_says(text, kind):
    assert kind_of(text) == kind


@pytest.mark.parametrize(
    ("folders", "proposed", "existing", "doubts"),
    [
        (["Proposed", "Existing farm", "Dwellings", "Met masts"], ["P0"], ["P1"], []),
        (["Layout v3", "Neighbours/Turbines", "Houses/Existing"], ["P0"], ["P1"], []),
        (["New site/Phase A", "New site/Operational"], ["P0"], ["P1"], []),
        (["", "Existing"], ["P0"], ["P1"], []),
        (["Mast Hill", "Mast Hill"], ["P0", "P1"], [], []),
        (["North", "South"], ["P0", "P1"], [], ["folders-unclear"]),
        (["Proposed", "Ridge"], ["P0", "P1"], [], ["folders-unclear"]),
        (["Proposed option 1", "Proposed option 2"], ["P0", "P1"], [], ["folders-unclear"]),
    ],
)
def test_folders_say_what_their_points_are(load, folders, proposed, existing, doubts):
    loaded = load(kml(folders))
    assert (names(loaded.farm.proposed), names(loaded.farm.existing)) == (proposed, existing)
    assert serious(loaded) == doubts


def test_one_file_may_hold_the_turbines_and_the_receptors(load):
    both = kml(["Proposed", "Existing farm", "Dwellings", "Masts"])
    loaded = load(both, both)
    assert names(loaded.planning.receptors) == ["P2"]
    assert not serious(loaded)


@pytest.mark.parametrize(
    ("key", "expected"),
    [
        ("farm.proposed_folders", (["P0"], [], ["P0", "P1"])),
        ("farm.existing_folders", (["P1"], ["P0"], ["P0", "P1"])),
        ("planning.receptor_folders", (["P0", "P1"], [], ["P0"])),
    ],
)
def test_keys_choose_the_folders(site, key, expected):
    folder = site(**farm_site(kml(["North/Row", "South"]), kml(["North", "South"], 0.01)))
    change(folder, key, CHANGES[key])
    loaded = windreport.load_site(folder)
    groups = loaded.farm.proposed, loaded.farm.existing, loaded.planning.receptors
    assert tuple(map(names, groups)) == expected
    assert serious(loaded) == ["folders-unclear"]  # of the other file


def test_a_key_that_names_no_folder_is_refused(load):
    with pytest.raises(InputError, match="Its folders are: North, South"):
        load(kml(["North", "South"]), farm={"proposed_folders": "West"})
