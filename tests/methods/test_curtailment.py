"""The choice of noise modes and of flicker stops, on invented numbers."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

from windreport.methods.farm.curtailment import Shading, cheapest_modes, flicker_stops
from windreport.methods.farm.flicker import facing_share
from windreport.methods.farm.sun import MINUTES_PER_DAY, MINUTES_PER_YEAR

DAY = np.arange(MINUTES_PER_YEAR) // MINUTES_PER_DAY
PERIOD = (DAY >= 100).astype(int)
EVEN_KW = np.ones(2)


@pytest.mark.parametrize("seed", range(20))
def test_the_modes_cost_no_more_than_the_best_of_every_combination(seed, capfd):
    random = np.random.default_rng(seed)
    sound = [np.outer([1, 0.7, 0.4, 0], random.uniform(0, 1e4, 4)) for _ in range(5)]
    costs = [np.r_[0, np.sort(random.uniform(0, 300, 2)), 1000] for _ in range(5)]
    headroom = random.uniform(0.2, 1.1) * sum(rows[0] for rows in sound)

    def cost_of(options):
        heard = sum(rows[option] for rows, option in zip(sound, options, strict=True))
        cost = sum(each[option] for each, option in zip(costs, options, strict=True))
        return cost if (heard <= headroom).all() else np.inf

    choice = cheapest_modes(sound, costs, headroom)
    assert cost_of(choice.options) == approx(min(map(cost_of, product(range(4), repeat=5))))
    assert (choice.gap_pct, capfd.readouterr().out) == (0, "")


def test_a_level_a_hair_over_the_limit_is_not_let_through():
    sound, costs = [np.array([[1 + 1e-8], [0.5], [0]])], [np.array([0, 1.0, 9])]
    assert cheapest_modes(sound, costs, np.ones(1)).options == (1,)
    assert cheapest_modes(sound, costs, np.zeros(1)).options == (2,)


def spell(day, first, length):
    return day * MINUTES_PER_DAY + first + np.arange(length)


def stops(shadings, power_kw):
    chosen = flicker_stops(shadings, power_kw, PERIOD, DAY)
    return {rotor: minutes.tolist() for rotor, minutes in chosen.items()}


def test_a_daily_limit_stops_only_the_excess_in_one_stretch():
    shading = Shading({0: np.r_[spell(3, 500, 45), spell(4, 500, 30)]}, 30, 9999)
    assert stops([shading], {0: EVEN_KW}) == {0: spell(3, 530, 15).tolist()}


def test_a_yearly_limit_stops_in_the_season_of_least_wind():
    shading = Shading({0: np.r_[spell(3, 500, 40), spell(200, 500, 40)]}, 60, 40)
    assert stops([shading], {0: np.array([9.0, 1])}) == {0: spell(200, 500, 40).tolist()}
    assert stops([shading], {0: np.array([1.0, 9])}) == {0: spell(3, 500, 40).tolist()}


def test_a_stop_that_helps_two_receptors_is_preferred():
    shared = spell(9, 500, 20)
    shadings = [Shading({0: np.r_[spell(day, 500, 20), shared]}, 60, 20) for day in (1, 2)]
    assert stops(shadings, {0: EVEN_KW}) == {0: shared.tolist()}


def test_a_minute_is_cleared_only_by_stopping_every_rotor_that_shades_it():
    shading = Shading({0: spell(1, 500, 30), 1: spell(1, 520, 10)}, 0, 0)
    assert stops([shading], {0: EVEN_KW, 1: EVEN_KW}) == {
        0: spell(1, 500, 30).tolist(),
        1: spell(1, 520, 10).tolist(),
    }
    # Where the second is someone else's, stopping the first under its shadow gains nothing.
    assert stops([shading], {0: EVEN_KW}) == {0: spell(1, 500, 20).tolist()}


def test_a_rotor_casts_the_shadow_of_an_ellipse():
    """|cos|, whose mean is 2/π over a circle, and sin(w)/w within ±w."""
    west, one, bearings_deg = np.array([270.0]), np.ones(1), np.array([90.0, -30, 0])
    assert facing_share(west, one, 0, bearings_deg) == approx([1, 0.5, 0], abs=1e-9)
    quarter = facing_share(west, one, 90, bearings_deg)[0]
    assert quarter == approx(np.sin(np.pi / 4) / (np.pi / 4), rel=0.002)
    for direction_deg in (np.arange(360.0), np.full(360, np.nan)):
        assert facing_share(direction_deg, np.ones(360), 0, bearings_deg) == approx(2 / np.pi, 1e-4)
