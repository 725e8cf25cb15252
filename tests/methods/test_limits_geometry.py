"""Coasts, sound, sun and rotors, where plane geometry gives the answer."""

from math import cos, log10, pi, radians

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from windreport.methods.energy.power_curve import PowerCurve, peak_power_coefficient
from windreport.methods.farm.flicker import Rotors, SunTable
from windreport.methods.farm.noise import OCTAVES_HZ, sound_level_dba
from windreport.methods.farm.sun import sun_path
from windreport.methods.farm.wakes import SPEEDS_MS
from windreport.methods.terrain.coastline import coastlines, distance_offshore_km


def test_the_distance_to_a_straight_coast_is_taken_at_right_angles():
    edges = np.vstack([np.stack([ring[:-1], ring[1:]], axis=1) for ring in coastlines()])
    edges[..., 0] = (edges[..., 0] + 180) % 360 - 180
    in_namibia = ((edges > [11, -26]) & (edges < [16, -18])).all(axis=(1, 2))
    start, end = max(edges[in_namibia], key=lambda edge: np.linalg.norm(edge[1] - edge[0]))
    middle = (start + end) / 2
    km_per_degree = 111.2 * np.array([cos(radians(middle[1])), 1])
    east_km, north_km = (end - start) * km_per_degree
    one_km = np.array([north_km, -east_km]) / np.hypot(east_km, north_km) / km_per_degree
    distances_km = [distance_offshore_km(*(middle + km * one_km)[::-1]) for km in (-2, 2)]
    assert sorted(distances_km) == approx([0, 2], abs=0.01)


def test_antarctica_is_closed_along_one_meridian():
    at_pole = [ring[ring[:, 1] == -90, 0] for ring in coastlines()]
    assert {round(np.ptp(longitudes), 6) for longitudes in at_pole if longitudes.size} == {360}


@pytest.mark.parametrize("longitude", [-179.9, -90, 0, 90, 179.9])
def test_the_land_around_the_south_pole_is_not_sea(longitude):
    assert distance_offshore_km(-88, longitude) == 0


def test_the_octaves_double_from_a_thousand_hertz():
    assert list(OCTAVES_HZ) == approx(1000 * 2.0 ** np.arange(-4, 4), rel=0.01)


@pytest.mark.parametrize(("below_hub_m", "counted_m"), [(0, 1), (1, 1), (2, 2)])
def test_sound_spreads_from_one_metre_outwards(below_hub_m, counted_m):
    origin_m, only_63_hz = np.zeros((1, 3)), [100] + [-100] * 7
    level_dba = sound_level_dba(origin_m, origin_m, only_63_hz, 10, 10 - below_hub_m, 0)
    # ISO 9613-2: spreading takes 20 lg d + 11 dB, and hard ground gives back 3 dB.
    assert level_dba == approx([100 - 20 * log10(counted_m) - 11 + 3], abs=0.001)


@pytest.mark.parametrize("rated_ms", [8.5, 9, 11.5])
def test_the_power_coefficient_of_a_steep_curve_peaks_at_its_rated_speed(rated_ms):
    curve = PowerCurve(np.array([rated_ms - 2, rated_ms, 25]), np.array([0.0, 1000, 1000]), 25)
    wind_kw = 0.5 * 1.225 * pi * 50**2 * rated_ms**3 / 1000
    assert peak_power_coefficient(curve, 100) == approx(1000 / wind_kw)


def test_wakes_are_worked_out_at_every_metre_a_second_up_to_cut_out():
    assert np.all(np.diff(SPEEDS_MS) > 0)
    assert set(range(26)) <= set(SPEEDS_MS)


def test_the_midnight_sun_shines_in_the_first_and_last_minute_of_the_year():
    sun = sun_path(-80, 0, pd.Timestamp("2021-01-01", tz="UTC"), 3)
    assert (sun.minute.min(), sun.minute.max()) == (0, 365 * 24 * 60 - 1)


def test_right_under_a_rotor_the_shadow_falls_while_the_sun_is_within_its_cone():
    sun = sun_path(0, 0, pd.Timestamp("2021-01-01", tz="UTC"), 3)
    rotors = Rotors(np.array([[0.0, 0, 100]]), 100)  # 45° around the zenith
    high_hours = np.sum(sun.direction[:, 2] > cos(pi / 4)) / 60
    assert SunTable(sun).hours_per_year(np.zeros((1, 3)), rotors) == approx([high_hours], rel=0.001)
