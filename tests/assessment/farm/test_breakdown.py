"""A farm's yield by loss and by month."""

from math import prod

import numpy as np
import pandas as pd
import pytest
from farm_sites import TURBINE, farm_site, points
from pytest import approx
from support import results_of

import windreport
from windreport.chapters.energy import aep

LOSSES = {"availability": 10, "electrical": 20, "performance": 0, "environmental": 0}
# In a west wind, the second of two turbines 5 diameters apart has Jensen's deficit.
WAKED_MS = 8 * (1 - 0.5 / (1 + 2 * 0.075 * 5) ** 2)


def two_months():
    times = pd.date_range("2021-01-01", "2021-03-01", freq="h", name="time", inclusive="left")
    ripple = np.resize([-0.01, 0.01], len(times))
    return pd.DataFrame(
        {"ws": np.where(times.month == 1, 8, 5.5) + ripple, "wd": 9 * ripple}, times
    )


def test_the_losses_lead_from_the_farms_gross_to_its_net(site):
    data = two_months()[:240] + np.array([0, 270])
    losses = {**LOSSES, "curtailment": 0}
    folder = site(**farm_site(points((0, 0), (450, 0)), data=data, losses_pct=losses))
    farm = results_of(folder)["farm"]
    wake_pct = 100 * (8 - WAKED_MS) / 10
    steps = {step["name"]: step for step in farm["losses"]}
    assert [step["loss_pct"] for step in steps.values()] == approx(
        [wake_pct, 10, 20, 0, 0, 0], 0.01
    )
    assert steps["electrical"]["lost_mwh"] == approx(8760 * (1 - wake_pct / 100) * 0.9 * 0.2, 0.01)
    assert steps["curtailment"]["remaining_mwh"] == approx(farm["net_mwh"])

    chapter = aep.write(windreport.assess(windreport.load_site(folder)))
    first = next(block for block in chapter.blocks if block.kind == "table")
    assert first.caption == "Wind farm: gross to net yield."
    assert first.data.rows[1][:2] == ("Wakes", "Modelled")
    assert first.data.rows[-1][-1] == approx(farm["net_mwh"])


@pytest.mark.parametrize("losses", [LOSSES, {**LOSSES, "curtailment": 2}])
def test_curtailment_for_neighbours_is_counted_once(site, losses):
    planning = {"noise": {"limit_dba": 60, "night_limit_dba": 20, "curtail": True}}
    turbines = [{**TURBINE, "sound_power_dba": 105}]
    settings = farm_site(None, points((500, 0)), two_months(), turbines=turbines, planning=planning)
    farm = results_of(site(**settings, losses_pct=losses))["farm"]
    shares = {step["name"]: 1 - step["loss_pct"] / 100 for step in farm["losses"]}
    assert shares["noise"] == approx(2 / 3, 0.001)  # stopped for 8 hours of the 24
    assert shares["curtailment"] == approx(0.98 if "curtailment" in losses else 0.972 / 0.99)
    assert farm["gross_mwh"] * prod(shares.values()) == approx(farm["net_mwh"])


def test_the_months_are_those_of_the_whole_farm(site):
    """Side by side in a north wind, each turbine gives 500 kW in January and 250 kW in February."""
    layout, losses = points((0, 0), (900, 0)), {**LOSSES, "curtailment": 0}
    farm = results_of(site(**farm_site(layout, data=two_months(), losses_pct=losses)))["farm"]
    factors_pct = {month["month"]: month["net_capacity_factor_pct"] for month in farm["monthly"]}
    assert factors_pct == approx({1: 50 * 0.72, 2: 25 * 0.72}, 0.01)
    assert farm["monthly"][0]["net_mwh"] == approx(744 * 0.72, 0.01)
