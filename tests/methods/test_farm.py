"""Geometry, wakes, noise and flicker, against pyproj, pvlib and closed forms."""

from math import exp, log10, radians, sin, sqrt

import numpy as np
import pandas as pd
import pytest
from pvlib.solarposition import get_solarposition
from pyproj import Proj
from pytest import approx

from windreport.methods.farm import flicker, geodesy, noise, wakes
from windreport.methods.farm.contours import trace_contours
from windreport.methods.farm.sun import sun_path
from windreport.methods.terrain.coastline import distance_offshore_km

START = pd.Timestamp("2021-01-01", tz="UTC")


def floats(*values):
    return np.array(values, float)


def test_the_local_frame_is_the_azimuthal_equidistant_projection():
    frame, latitude, longitude = geodesy.LocalFrame(52, 5), floats(52.1, 51.95), floats(5.2, 4.9)
    peer = Proj(proj="aeqd", lat_0=52, lon_0=5, ellps="WGS84")
    points_m = np.column_stack(peer(longitude, latitude))
    assert frame.to_metres(latitude, longitude) == approx(points_m)
    assert np.array(frame.to_degrees(points_m)) == approx(np.array([latitude, longitude]))
    centre = frame.centred_on(latitude, longitude)
    assert peer(centre.longitude, centre.latitude) == approx(points_m.mean(axis=0))
    assert frame.distance_m(floats(91, 52, 52), floats(5, 365, 5)) == approx([np.inf, np.inf, 0])


def test_the_ground_weighs_by_the_inverse_cube_of_distance():
    known_m = floats((0, 0, 100), (180, 240, 190))
    assert geodesy.ground_m(floats((0, 0), (60, 80)), known_m) == approx([100, 110])
    assert geodesy.ground_m(floats((9, 9)), floats((0, 0, 70), (5, 5, 70))) == approx([70])


def test_the_contours_of_a_cone_are_circles():
    def cone(points_m):
        return 1000 - np.hypot(*(points_m - [300, -200]).T)

    levels = trace_contours(cone, floats((300, -200)), 2000, [200, 700], 10)
    for (ring_m,), level in zip(levels, [200, 700], strict=True):
        assert cone(ring_m) == approx(level, abs=0.2)
        assert ring_m[0] == approx(ring_m[-1])


def test_a_state_is_shared_among_the_cells_around_it():
    table = wakes.frequency_table(floats(8.1, 8), floats(359.25, np.nan), floats(1, 2))
    column = list(wakes.SPEEDS_MS).index(8)
    expected = np.outer([0.75, 0.25], [0.8 + 2, 0.2])
    assert table[[359, 0], column : column + 2] == approx(expected)
    assert table.sum() == approx(3)


def test_a_sector_is_spread_evenly_and_keeps_its_speed():
    table = wakes.frequency_table(floats(23.4), floats(0), floats(30), sector_deg=30)
    assert np.roll(table.sum(axis=1), 16)[:33] == approx([0, 0.5, *[1] * 29, 0.5, 0])
    assert table.sum(axis=0) @ wakes.SPEEDS_MS == approx(30 * 23.4)


def test_one_wake_follows_jensen():
    machine = wakes.WakeTurbine(100, 80, lambda ms: 100 * ms, lambda ms: np.full_like(ms, 0.75))
    table = wakes.frequency_table(floats(8), floats(270), floats(2))
    layout = wakes.WakeLayout(floats((0, 0), (500, 0)), (machine, machine), "jensen", 0.05)
    output = wakes.waked_output(layout, [wakes.Inflow(table, np.ones(360))] * 2)
    deficit = (1 - sqrt(1 - 0.75)) / (1 + 2 * 0.05 * 5) ** 2
    assert output.sum(axis=1) == approx([1600, 1600 * (1 - deficit)])


@pytest.mark.parametrize(
    ("band", "absorption_db_km"), list(enumerate([0.1, 0.4, 1.0, 1.9, 3.7, 9.7, 32.8, 117]))
)
def test_each_octave_over_hard_ground(band, absorption_db_km):
    """ISO 9613-2, with the absorption of its Table 2. The path is 400 m along and 300 m down."""
    octaves_dba = np.where(np.arange(8) == band, 100, -200)
    level_dba = noise.sound_level_dba(
        floats((0, 0, 10)), floats((240, 320, 214)), octaves_dba, 100, 4, 0
    )
    expected_dba = 100 - (20 * log10(500) + 11) - absorption_db_km / 2 + 3
    assert level_dba == approx([expected_dba], abs=0.025 if band < 7 else 0.25)


@pytest.mark.parametrize("distance_m", [60, 600])
def test_ground_attenuation_follows_table_3_of_iso_9613_2(distance_m):
    g, near, far = 0.6, 1 - exp(-distance_m / 50), 1 - exp(-2.8e-6 * distance_m**2)

    def region_db(h):
        a = 1.5 + 3.0 * exp(-0.12 * (h - 5) ** 2) * near + 5.7 * exp(-0.09 * h**2) * far
        b = 1.5 + 8.6 * exp(-0.09 * h**2) * near
        c = 1.5 + 14.0 * exp(-0.46 * h**2) * near
        d = 1.5 + 5.0 * exp(-0.9 * h**2) * near
        return -1.5 + g * floats(0, a, b, c, d, 1.5, 1.5, 1.5)

    q = {60: 0, 600: 0.425}[distance_m]  # 1 − 30 × 11.5 / distance, if positive
    expected_db = region_db(10) + region_db(1.5) - 3 * q * floats(1, *[1 - g] * 7)
    assert noise.ground_attenuation_db(floats(distance_m), 10, 1.5, g)[:, 0] == approx(expected_db)


def test_the_reference_spectrum_keeps_its_shape_and_the_sound_power():
    bands_dba = np.array(noise.reference_octaves_dba(105))
    assert 10 * log10(np.sum(10 ** (bands_dba / 10))) == approx(105)
    assert bands_dba - 105 == approx([-20.3, -11.9, -7.7, -5.5, -6, -8, -12, -20], abs=0.1)


@pytest.fixture(scope="module")
def sun():
    """In the south, where shadows cross north."""
    return sun_path(-35, 20, START, flicker.LOWEST_SUN_DEG)


def test_the_sun_agrees_with_pvlib(sun):
    times = START + pd.to_timedelta(sun.minute[::997], unit="min")
    peer = get_solarposition(times, -35, 20)
    assert np.degrees(sun.azimuth[::997]) == approx(peer["azimuth"].to_numpy(), abs=0.05)
    elevation_deg = np.degrees(np.arcsin(sun.direction[:, 2]))
    assert elevation_deg[::997] == approx(peer["elevation"].to_numpy(), abs=0.01)
    assert elevation_deg.min() == approx(3, abs=0.01)


@pytest.mark.parametrize("point_m", [(0, -110, 2), (500, -50, 30), (-700, 150, 90), (5, 5, 2)])
def test_flicker_agrees_with_a_test_of_every_minute(sun, point_m):
    rotors = flicker.Rotors(floats((0, 0, 100), (-60, 20, 110)), radius_m=50)
    minutes = []
    for towards_m in rotors.hubs_m - point_m:
        # The cosine of atan(radius / distance) is distance / hypot(distance, radius).
        distance_m = np.linalg.norm(towards_m)
        behind = sun.direction @ towards_m > distance_m**2 / np.hypot(distance_m, 50)
        minutes.append(set(sun.minute[behind].tolist()))
    shaded = flicker.shaded_minutes(floats(*point_m), rotors, sun)
    assert [set(shaded.get(rotor, ())) for rotor in (0, 1)] == minutes
    hours = flicker.SunTable(sun).hours_per_year(floats(point_m, point_m), rotors)
    assert hours == approx(len(set.union(*minutes)) / 60, rel=0.01, abs=0.3)


def test_the_reach_of_a_shadow(sun):
    hubs_m, point_m = floats((0, 0, 100)), floats(500, 0, 2)
    assert flicker.Rotors(hubs_m, 50).reach_m(20) == approx(130 / sin(radians(3)))
    assert flicker.Rotors(hubs_m, 50, 500).reach_m(20) == 500
    assert flicker.shaded_minutes(point_m, flicker.Rotors(hubs_m, 50, 500), sun)
    assert not flicker.shaded_minutes(point_m, flicker.Rotors(hubs_m, 50, 499), sun)


@pytest.mark.parametrize(
    ("latitude", "longitude", "expected_km"),
    [(47, 2, 0), (-25, 135, 0), (-89, 100, 0), (66.8, -177, 0), (-16.0, -7.0, 130)],
)
def test_the_distance_offshore(latitude, longitude, expected_km):
    """The point at sea lies 1.22° west of Saint Helena, whose coast is at 5.78° W."""
    assert distance_offshore_km(latitude, longitude) == approx(expected_km, rel=0.05)
