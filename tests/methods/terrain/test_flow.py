"""The flow model against closed forms."""

from math import gamma

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from terrain_maps import ORIGIN, surface

from windreport.methods.terrain.flow import FlowModel, SectorFlow
from windreport.methods.terrain.grid import sector_bearings
from windreport.methods.terrain.orography import Orography
from windreport.methods.terrain.roughness_change import boundary_layer_height_m, change_factor
from windreport.methods.terrain.ruggedness import rix_pct
from windreport.methods.terrain.transfer import speed_ratio, transfer_weibulls, turned

BEARINGS = sector_bearings(12).ravel()
FLAT = surface(lambda x, y: 120, cell_m=100)
GRASS = surface(lambda x, y: 0.03, cell_m=1000)
COAST = surface(lambda x, y: np.where(x < -2000, 0.0002, 0.1), half_m=21_000, cell_m=50)
HILL = surface(lambda x, y: 100 * np.exp(-((x / 500) ** 2) - (y / 900) ** 2), cell_m=50)


@pytest.mark.parametrize("height_m", [10, 50, 150])
def test_a_ridge_has_the_potential_flow_of_the_closed_form(height_m, record_property):
    top_m, half_width_m = 100, 400
    ridge = surface(lambda x, y: top_m / (1 + (x / half_width_m) ** 2), 12_000, 50)
    east_m = np.arange(-2000, 2001, 50.0)
    speed_up, _ = Orography(ridge, None).speed_up_and_turning(
        np.c_[east_m, 0 * east_m], height_m, BEARINGS
    )
    depth_m = half_width_m + height_m
    exact = 1 + top_m * half_width_m * (depth_m**2 - east_m**2) / (depth_m**2 + east_m**2) ** 2
    record_property("rms", float(np.sqrt(np.mean((speed_up[:, 9] - exact) ** 2))))
    assert speed_up[:, 9] == approx(exact, abs=0.005)
    assert speed_up[:, 0] == approx(1, abs=0.005)  # along the ridge


def test_a_ridge_turns_an_oblique_wind_across_itself():
    ridge = surface(lambda x, y: 100 / (1 + (x / 400) ** 2), 12_000, 50)
    speed_up, turning_deg = Orography(ridge, None).speed_up_and_turning(
        ORIGIN, 100, np.radians([225, 315])
    )
    across = 1 + 100 * 400 / 500**2
    assert speed_up[0] == approx(np.hypot(across, 1) / np.sqrt(2), abs=0.003)
    turn_deg = np.degrees(np.arctan(across)) - 45
    assert turning_deg[0] == approx([turn_deg, -turn_deg], abs=0.1)


@pytest.mark.parametrize("height_m", [2, 40])  # within the inner layer, and above it
def test_one_wave_is_amplified_by_the_square_of_the_profile(height_m):
    outer_m, z0_m = 200, 0.03
    waves = surface(lambda x, y: 10 * np.cos(x / outer_m), 10_000, 40)
    speed_up, _ = Orography(waves, z0_m).speed_up_and_turning(ORIGIN, height_m, BEARINGS)
    lowest_m = max(height_m, 0.3 * z0_m * (outer_m / z0_m) ** 0.67)
    gain = (np.log(outer_m / z0_m) / np.log(lowest_m / z0_m)) ** 2
    assert speed_up[0, 9] - 1 == approx(10 / outer_m * np.exp(-height_m / outer_m) * gain, rel=0.02)


def test_flat_uniform_ground_changes_nothing():
    points_m = np.array([[0, 0], [1234, -4321.0]])
    flow = FlowModel(FLAT, GRASS).at_points(points_m, 80)
    assert (flow.speed_up == 1).all()
    assert (flow.turning_deg == 0).all()
    assert (flow.rix_pct == 0).all()
    assert flow.roughness_factor == approx(1, abs=1e-12)
    assert speed_ratio(flow.of_point(0), flow, 7.0, 80, 0) == approx(1, abs=1e-12)


def test_each_point_has_its_own_height():
    model = FlowModel(HILL, COAST, sectors=16)
    both = model.at_points(np.zeros((2, 2)), np.array([100, 20.0]))
    assert both.speed_up.shape == (2, 16)
    for index, height_m in enumerate((100, 20)):
        alone = model.at_points(ORIGIN, height_m)
        assert both.speed_up[index] == approx(alone.speed_up[0])
        assert both.roughness_factor[index] == approx(alone.roughness_factor[0])
    assert (both.speed_up[1] > both.speed_up[0]).all()


def test_a_map_agrees_with_its_points():
    model, nodes_m = FlowModel(HILL, COAST), surface(lambda x, y: 0, 520, 65).nodes_m()
    area, exact = model.over_area(nodes_m, 60), model.at_points(nodes_m, 60)
    assert area.speed_up == approx(exact.speed_up)
    assert area.roughness_factor == approx(exact.roughness_factor, abs=0.005)
    assert area.mesoscale_roughness_m == approx(exact.mesoscale_roughness_m, rel=0.2)


@pytest.mark.parametrize(("z0_m", "distance_m"), [(0.0002, 20_000), (0.03, 1000), (5, 50)])
def test_the_boundary_layer_solves_its_equation(z0_m, distance_m):
    ratio = boundary_layer_height_m(np.array(z0_m), np.array(distance_m)) / z0_m
    assert ratio * (np.log(ratio) - 1) == approx(0.9 * distance_m / z0_m, rel=1e-6)


def test_one_change_of_roughness_has_three_layers():
    sea_m, land_m = 0.0002, 0.1
    layer_m = land_m * brentq(lambda t: t * (np.log(t) - 1) - 0.9 * 3000 / land_m, 3, 1e6)
    heights_m = layer_m * np.array([0.05, 0.09, np.sqrt(0.09 * 0.3), 0.3, 2])
    speeds = np.log(heights_m / land_m) * np.log(layer_m / sea_m) / np.log(layer_m / land_m)
    speeds[3:] = np.log(heights_m[3:] / sea_m)
    speeds[2] = (speeds[1] + speeds[3]) / 2
    factors = change_factor(np.array(sea_m), np.array(land_m), np.array(layer_m), heights_m)
    assert factors == approx(speeds / np.log(heights_m / sea_m))


def test_a_coast_counts_only_upwind_and_less_with_distance():
    flow = FlowModel(FLAT, COAST).at_points(ORIGIN, 30)
    assert flow.roughness_factor[0, 1:6] == approx(1)
    assert flow.roughness_factor[0, 9] < 0.9
    assert flow.mesoscale_roughness_m[0, 3] == approx(0.1)
    weakened_m = 0.1 * (0.0002 / 0.1) ** np.exp(-2000 / 10_000)
    assert flow.mesoscale_roughness_m[0, 9] == approx(weakened_m, rel=0.1)


def test_the_wind_never_recovers_inland():
    east_m = np.arange(-500, 500, 50.0)
    factors = FlowModel(FLAT, COAST).at_points(np.c_[east_m, 0 * east_m], 60).roughness_factor
    assert (np.diff(factors[:, 9]) <= 0).all()
    assert factors[-1, 9] < factors[0, 9] - 0.03


def test_a_low_mast_in_a_city_still_has_a_wind():
    city = surface(lambda x, y: np.where(x > 100, 5, 0.0002), cell_m=50)
    flow = FlowModel(HILL, city).at_points(np.array([[0, 0], [300, 0.0]]), 2)
    ratio = speed_ratio(flow.of_point(0), flow, 0.0, 2, 0)
    assert (np.isfinite(ratio) & (ratio > 0)).all()


@pytest.mark.parametrize("slope", [0.29, 0.6, 1.0])
def test_rix_of_a_plane_is_the_share_of_steep_bearings(slope):
    by_sector = rix_pct(surface(lambda x, y: slope * x, cell_m=500), ORIGIN, 12)[0]
    assert by_sector.mean() == approx(100 * np.arccos(min(0.3 / slope, 1)) / (np.pi / 2), abs=2.8)
    assert by_sector[[0, 3]] == approx([0, 100 * (slope > 0.3)])


def test_rix_of_a_cone_is_its_share_of_the_radius():
    cone = surface(lambda x, y: np.maximum(350 - 0.5 * np.hypot(x, y), 0), cell_m=10, half_m=3600)
    assert rix_pct(cone, ORIGIN, 8) == approx(100 * 700 / 3500, abs=0.5)


def uniform(z0_m, speed_up=1.0):
    return SectorFlow(*(np.array([[value]], float) for value in (speed_up, 0, 1, z0_m, 0)))


def test_the_transfer_keeps_the_geostrophic_wind():
    coriolis = 2 * 7.292e-5 * np.sin(np.radians(55))

    def speed_ms(z0_m):
        def excess_ms(friction):
            return friction / 0.4 * np.hypot(np.log(friction / coriolis / z0_m) - 1.8, 4.5) - 12

        return brentq(excess_ms, 0.01, 5) / 0.4 * np.log(80 / z0_m)

    mast_ms = 1.2 * speed_ms(0.4)
    ratio = speed_ratio(uniform(0.4, 1.2), uniform(0.0002, 0.9), mast_ms, 80, -55)
    assert ratio[0, 0] * mast_ms == approx(0.9 * speed_ms(0.0002))


def test_turning_moves_a_share_into_the_next_sector():
    north = np.eye(12)[0]
    shares = turned(north, np.array([[6.0], [-3], [45]]) * np.ones(12))
    assert shares[0, :2] == approx([0.8, 0.2])
    assert shares[1, [11, 0]] == approx([0.1, 0.9])
    assert shares[2, 1:3] == approx([0.5, 0.5])


def test_turned_weibulls_keep_the_scaled_mean():
    frequency, c_ms, k = np.array([[0.7, 0.3, 0, 0], [9, 5, 1, 1], [2, 3, 2, 2]])
    shares, new_c_ms, new_k = transfer_weibulls(
        frequency, c_ms, k, np.full((1, 4), 1.1), np.full((1, 4), 9.0)
    )
    assert shares[0] == approx([0.63, 0.34, 0.03, 0])
    mean_ms = (shares * new_c_ms * np.vectorize(gamma)(1 + 1 / new_k)).sum()
    assert mean_ms == approx(1.1 * (0.7 * 9 * gamma(1.5) + 0.3 * 5 * gamma(4 / 3)))
