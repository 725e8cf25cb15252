"""Layouts, receptors and background images, as people have them and as they slip."""

import base64
import io
import json
import random
import re
import sys
import zipfile

import numpy as np
import pytest
import xlsxwriter
from farm_sites import EAST_M, NORTH_M, TURBINE, farm_site, points
from PIL import Image
from pytest import approx
from support import RAMP, change

import windreport
from windreport import InputError
from windreport.chapters.farm import wake_losses as farm_chapter
from windreport.inputs.farm import background
from windreport.inputs.farm.places import locate
from windreport.inputs.farm.point_columns import PLACE_COLUMNS
from windreport.inputs.farm.point_files import read_points
from windreport.model.settings import Location

CHANGES = {
    "farm.background.image": "other.png",
    "farm.background.bounds": [499_000, 3_374_000, 502_000, 3_376_000],
    "farm.background.crs": "+proj=utm +zone=29 +ellps=intl",
    "farm.background.credit": "The survey office",
}
# Two turbines. The first has an elevation.
TABLE = "name,latitude,longitude,elevation_m\nÉté,30.5,-9.01,120\nB,30.51,-9,\n"
KML = """<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>Farm</name><Folder>
<Placemark><name>Été</name>
<ExtendedData><Data name="elevation_m"><value>120</value></Data></ExtendedData>
<Point><coordinates>-9.01,30.5,0</coordinates></Point></Placemark>
<Placemark><name>B</name><Point><altitudeMode>relativeToGround</altitudeMode>
<coordinates> -9, 30.51, 100 </coordinates></Point></Placemark>
</Folder></Document></kml>"""


def geojson(*positions, kind="Point", **members):
    features = [
        {
            "type": "Feature",
            "properties": {"Name": name},
            "geometry": {"type": kind, "coordinates": position},
        }
        for name, position in zip(("Été", "B"), positions, strict=False)
    ]
    return json.dumps({"type": "FeatureCollection", **members, "features": features})


def web_mercator(latitude, longitude):
    return [6_378_137 * np.radians(longitude), 6_378_137 * np.arcsinh(np.tan(np.radians(latitude)))]


def kmz(text):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo("doc.kml"), text, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def quarters(kind="PNG", size=200):
    """White, but for a black quarter at the top left."""
    image, saved = Image.new("RGB", (size, size), "white"), io.BytesIO()
    image.paste("black", (0, 0, size // 2, size // 2))
    image.save(saved, kind)
    return saved.getvalue()


FORMS = {
    "table": TABLE,
    "spreadsheet": "A\n\nNom;Lat;Long;Altitude (m)\nÉté;30,5;-9,01;120\nB;30,51;-9;\n;;;\n".encode(
        "cp1252"
    ),
    "minutes": "name\tlat\tlon\tz\nÉté\t30°30'N\t9° 0' 36\" W\t120\nB\tN 30°30.6'\t9°W\t\n",
    "geojson": geojson([-9.01, 30.5, 120], [-9, 30.51, 0]),
    "mercator": geojson(
        [*web_mercator(30.5, -9.01), 120],
        web_mercator(30.51, -9),
        crs={"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}},
    ),
    "kml": KML,
    "kmz": kmz(KML),
}


@pytest.fixture
def load(site):
    return lambda *args, **kwargs: windreport.load_site(site(**farm_site(*args, **kwargs)))


@pytest.fixture
def refused(load):
    def message(*args, **kwargs):
        with pytest.raises(InputError) as error:
            load(*args, **kwargs)
        return str(error.value)

    return message


@pytest.mark.parametrize("crs", [None, "EPSG:32629"])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_layout(load, form, crs):
    loaded = load(FORMS[form], farm={"crs": crs})
    layout = loaded.farm.layout
    assert [(place.name, place.elevation_m) for place in layout] == [("Été", 120), ("B", None)]
    degrees = [value for place in layout for value in (place.latitude, place.longitude)]
    assert degrees == approx([30.5, -9.01, 30.51, -9], abs=1e-6)
    assert [warning.code for warning in loaded.warnings] == ["encoding-assumed"] * (
        form == "spreadsheet"
    )


def test_a_workbook_grouped_digits_and_other_headers_are_read(load):
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Turbine", "Easting", "Northing"])
        sheet.write_row(1, 0, ["A", EAST_M + 600, NORTH_M])
    grouped = ('x,y\n"500,600","3,375,000"\n', "x;y\n500.600,0;3.375.000,0\n")
    (expected,) = load(points((600, 0))).farm.layout
    exported = [
        f"{header}\nA,{EAST_M + 600},{NORTH_M}\n"
        for header in (
            "Turbine ID,Easting (m),Northing (m)",
            "Turbine name,X [m],Y [m]",
            "Name,X(East),Y(North)",
            "Name,POINT_X,POINT_Y",
        )
    ]
    for layout in (saved.getvalue(), *grouped, *exported):
        (place,) = load(layout).farm.layout
        assert (place.latitude, place.longitude) == (expected.latitude, expected.longitude)


SLIPS = {
    "swapped degrees": ("latitude,longitude\n-9,30.5\n", {}, "line 2: .* swapped"),
    "swapped metres": (f"x_m,y_m\n{NORTH_M},{EAST_M}\n", {}, "swapped: x is the easting"),
    "swapped GeoJSON": (geojson([30.5, -9]), {}, "feature 1: .* longitude comes first"),
    "swapped but near": (
        "latitude,longitude\n31.5,31.1\n",
        {"location": {"latitude": 31.1, "longitude": 31.5}},
        "swapped",
    ),
    "west as east": ("latitude,longitude\n30.5,9\n", {}, "west and south are negative"),
    "next zone": (None, {"farm": {"crs": "EPSG:32630"}}, "57. km from .* fits EPSG:32629"),
    "metres as degrees": (None, {"farm": {"crs": "EPSG:4326"}}, "not on Earth"),
    "metres as feet": (None, {"farm": {"crs": "+proj=utm +zone=29 +units=ft"}}, "is the foot"),
    "kilometres": ("x,y\n500,3375\n", {}, "seem to be kilometres"),
    "degrees as metres": ("X,Y\n-9,30.5\n", {}, "Name the columns longitude and latitude"),
    "no system": (None, {"farm": {"crs": None}}, "Set farm.crs. .* EPSG:32629"),
    "unknown system": (None, {"farm": {"crs": "EPSG:99999"}}, "farm.crs: .* not a known"),
    "system of heights": (None, {"farm": {"crs": "EPSG:5773"}}, "farm.crs: "),
    "system by name": (None, {"farm": {"crs": "UTM 29"}}, "such as EPSG:32629"),
    "one digit": (points((0, 0), (300_000, 0)), {}, "line 3: .*'T2'.* typing mistake"),
    "one spot": (points((0, 0), (500, 0), (0, 0)), {}, "line 4: .*'T1' and 'T3' .* same spot"),
    "blades touch": (points((0, 0), (60, 0)), {}, "60 m apart, too close for rotors of 90 m"),
    "no coordinates": ("name,a,b\nT1,1,2\n", {}, "no pair of coordinate columns"),
    "empty coordinate": ("name,x_m,y_m\nT1,500000,\n", {}, "line 2: y is empty"),
    "words": ("name,x_m,y_m\nT1,500000,north\n", {}, "'north' is not a coordinate"),
    "elevation code": (points((0, 0, -9999), columns="elevation_m"), {}, "not a possible elev"),
    "only lines": (geojson([[-9, 30.5], [-9, 30.6]], kind="LineString"), {}, "holds no points"),
    "cut JSON": (FORMS["geojson"][:-9], {}, "line 1: This is not valid JSON"),
    "deep JSON": ('{"a":' * 100_000, {}, "not valid JSON"),
    "cut KML": (KML[:-9], {}, "not valid XML"),
    "entities": ('<!DOCTYPE k [<!ENTITY a "b">]><kml>&a;</kml>', {}, "XML entities"),
    "packed too far": (kmz("<kml>" + " " * 21_000_000), {}, "over 20 MB"),
    "too many": (points(*((100 * index, 0) for index in range(501))), {}, "over the limit of 500"),
    "no rotor": (None, {"turbines": [RAMP, TURBINE]}, r"turbines\[1\]: .* rotor_diameter_m"),
}


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_in_the_layout_is_named(refused, slip):
    layout, settings, expected = SLIPS[slip]
    assert re.search(expected, refused(layout, **settings))


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"farm": None}, "planning: Noise, flicker and setbacks need the positions"),
        ({"planning": {"noise": {"sound_power_dba": [90] * 7}}}, "There are 7 values"),
        ({"planning": {"noise": {"sound_power_dba": 45}}}, "too quiet"),
        ({"planning": {"flicker": {"timezone": "Paris"}}}, "'Paris' is not a time zone"),
        ({"receptors": points((0, 900, 35), columns="limit_dba")}, "sound power is not given"),
        ({"receptors": points((0, 900, "far"), columns="setback_m")}, "line 2: 'far' is not"),
        ({"planning": {"setback_m": 0.5}}, "setback_m: 0.5 m is too short"),
        ({"receptors": points((0, 900, 3), columns="setback_m")}, "line 2: 3 m is too short"),
        ({"receptors": points(*((index, 900) for index in range(2001)))}, "limit of 2,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_slip_in_planning_is_named(refused, settings, expected):
    assert expected in refused(**{"receptors": points((0, 900)), **settings})


def test_what_is_left_unread_is_warned_of(load):
    fence = "<Placemark><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark>"
    layout = KML.replace("</Folder>", f"{fence}</Folder>")
    loaded = load(layout, points((0, 900, 35, "Smith"), columns="night limit,owner"))
    messages = {caveat.code: caveat.message for caveat in loaded.warnings}
    assert messages["not-points"].startswith("1 feature of layout.csv")
    assert messages["unread-columns"].endswith("receptors.csv were not used: night limit.")


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["T1", "Met_mast2"], True),
        (["Mast Hill 1", "Mast Hill 2"], False),
        (["T1", "Master"], False),
    ],
    ids=["mast", "farm's name", "other word"],
)
def test_a_mast_in_the_layout_is_warned_of(load, names, expected):
    rows = "".join(f"{name},{EAST_M + 400 * index},{NORTH_M}\n" for index, name in enumerate(names))
    codes = [warning.code for warning in load(f"name,x,y\n{rows}").warnings]
    assert codes == ["not-a-turbine"] * expected


@pytest.mark.parametrize(
    ("receptors", "serious"),
    [
        ("x,y\n1420000,550500\n", [False]),
        ("latitude,longitude\n23.5,-6.2\n", [True]),
    ],
    ids=["one system", "two systems"],
)
def test_a_datum_with_no_known_shift_is_warned_of(load, receptors, serious):
    """EPSG's shift for Merchich doesn't reach the southern Lambert zones, and is 280 m."""
    location = {"latitude": 23.8, "longitude": -6.2}
    loaded = load("x,y\n1420000,550000\n", receptors, farm={"crs": "EPSG:26195"}, location=location)
    assert [
        warning.serious for warning in loaded.warnings if warning.code == "rough-datum"
    ] == serious


def test_a_farm_across_the_edge_of_a_datum_shift_stays_whole(load):
    """The shift's area ends at 27.66° N. A hundredth of a degree of latitude is 1,108 m there."""
    layout, location = "lat,lon\n27.655,-13\n27.665,-13\n", {"latitude": 27.7, "longitude": -13}
    loaded = load(layout, farm={"crs": "EPSG:4261"}, location=location)
    south, north = loaded.farm.layout
    apart_m = (north.east_m - south.east_m, north.north_m - south.north_m)
    assert apart_m == approx((0, 1108), abs=1)
    assert not loaded.warnings


def test_names_are_made_distinct(load):
    rows = "".join(
        f"{name},{EAST_M + 100 * index},{NORTH_M}\n" for index, name in enumerate(["A", "A", ""])
    )
    assert [p.name for p in load(f"name,x,y\n{rows}").farm.layout] == ["A", "A (2)", "T3"]


@pytest.mark.parametrize("library", ["py_wake", "pvlib", "pyproj"])
def test_without_the_extra_a_farm_gets_the_install_command(refused, monkeypatch, library):
    monkeypatch.setitem(sys.modules, library, None)
    assert "pip install 'windreport[farm]'" in refused()


def mutants(content, count):
    rng = random.Random(6)
    pieces = [
        b"",
        b'"',
        b",",
        b"\n",
        b"-",
        b"9e999",
        b"[",
        b"{}",
        b"null",
        b"<",
        b"\xff",
        b"\\ud800",
    ]
    for _ in range(count):
        offset = rng.randrange(len(content))
        yield content[:offset] + rng.choice(pieces) + content[offset + rng.choice((0, 1, 1, 5)) :]


@pytest.mark.parametrize("form", FORMS)
def test_a_damaged_file_gives_sound_points_or_a_clear_error(form, tmp_path):
    content = FORMS[form] if isinstance(FORMS[form], bytes) else FORMS[form].encode()
    location, refusals = Location(latitude=30.5, longitude=-9), 0
    for mutant in mutants(content, 80):
        try:
            spots = locate(read_points(tmp_path, "x", mutant, PLACE_COLUMNS), "T", None, location)
        except InputError:
            refusals += 1
        else:
            assert spots.latitude == approx(30.5, abs=1)
            assert "".join(spots.names).encode()
    assert refusals


WORLD_FILE = f"10\n0\n0\n-10\n{EAST_M - 995}\n{NORTH_M + 995}\n"
BOUNDS = [EAST_M - 1000, NORTH_M - 1000, EAST_M + 1000, NORTH_M + 1000]


def with_image(settings=None, **files):
    files = {"map.png": quarters(), **{k.replace("_", "."): v for k, v in files.items()}}
    return {"files": files, "farm": {"background": {"image": "map.png", **(settings or {})}}}


def dark_quarter(jpeg):
    """The row and the column of the one dark quarter."""
    tones = np.array(Image.open(io.BytesIO(jpeg)).convert("L").resize((2, 2), Image.Resampling.BOX))
    return np.argwhere(tones < 128).tolist()


@pytest.mark.parametrize(
    ("arguments", "quarter"),
    [
        (with_image(map_pgw=WORLD_FILE), [0, 0]),
        (with_image({"bounds": BOUNDS}), [0, 0]),
        (with_image({"bounds": [-9.01042, 30.49827, -8.98958, 30.51632]}), [0, 0]),
        # Its columns run south and its rows west, from the north-east corner.
        (with_image(map_wld=f"0 -10 -10 0 {EAST_M + 995} {NORTH_M + 995}"), [0, 1]),
    ],
    ids=["world file", "bounds", "degrees", "turned"],
)
def test_a_background_lies_where_it_is_said_to(load, arguments, quarter):
    farm_map = load(**arguments).farm.background
    assert farm_map.bounds_m == approx([-1000, -1000, 1000, 1000], abs=12)
    assert dark_quarter(farm_map.jpeg) == [quarter]


def layout_figure(folder):
    return farm_chapter.write(windreport.assess(windreport.load_site(folder))).blocks[2]


def test_the_map_embeds_the_background_as_a_jpeg(site):
    svg = layout_figure(site(**farm_site(**with_image(map_pgw=WORLD_FILE)))).drawing.svg()
    (embedded,) = re.findall(r"data:image/jpeg;base64,([^\"]+)", svg)
    assert dark_quarter(base64.b64decode(embedded)) == [[0, 0]]


@pytest.mark.parametrize("key", CHANGES)
def test_the_option_changes_the_map(site, key):
    arguments = with_image({"bounds": BOUNDS}, other_png=quarters(size=3))
    folder = site(**farm_site(**arguments))
    before = layout_figure(folder)
    change(folder, key, CHANGES[key])
    after = layout_figure(folder)
    assert (after.caption, after.drawing.svg()) != (before.caption, before.drawing.svg())


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (with_image(), "Put its world file, map.pgw, beside it"),
        (with_image(map_pgw="1\n2\n3\n"), "not a world file"),
        (with_image({"bounds": [0, 0, 1, 1]}), "nowhere near the turbines"),
        (with_image({"bounds": [0, 0, 1e30, 1e30]}), "nowhere near the turbines"),
        (with_image({"bounds": BOUNDS[::-1]}), "west, south, east, north"),
        (with_image({"bounds": BOUNDS}, map_png=quarters()[:150]), "not a whole PNG"),
        (with_image({"bounds": BOUNDS}, map_png=quarters(size=400)), "million pixels"),
        (with_image({"bounds": BOUNDS, "image": "../../map.png"}), "outside the sites folder"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_slip_in_the_background_is_named(refused, monkeypatch, arguments, expected):
    monkeypatch.setattr(background, "MAX_PIXELS", 100_000)
    assert expected in refused(**arguments)


@pytest.mark.parametrize("name", ["map.png", "map.pgw"])
def test_a_damaged_background_gives_an_image_or_a_clear_error(site, name):
    folder, refusals = site(**farm_site(**with_image(map_pgw=WORLD_FILE))), 0
    for mutant in mutants((folder / name).read_bytes(), 16):
        (folder / name).write_bytes(mutant)
        try:
            assert windreport.load_site(folder).farm.background.jpeg
        except InputError:
            refusals += 1
    assert refusals
