"""The verdict at and around each limit in docs/verdict.md."""

from types import SimpleNamespace as Stub

import pytest
from pytest import approx

from windreport.assessment.energy.verdict import grade_evidence, rank_candidates, reach_verdict
from windreport.model.settings import Thresholds
from windreport.model.turbine import IecClass
from windreport.model.verdict import Criterion

CONDITIONS = Stub(of=lambda turbine: turbine)  # each stand-in turbine holds its own suitability


def verdict(
    at_50_m=(450, None),
    at_hub=(450, None),
    factor_pct=(40, None),
    *,
    top_m=90,
    npv=None,
    suitability="suits",
    limit=None,
    allowance_db=0,
    grade="B",
    **thresholds,
):
    """Each pair is a value and its check under the one-seventh law. The hub is at 90 m."""
    levels = {
        height_m: Stub(
            height_m=height_m, power_density_wm2=own, one_seventh_power_density_wm2=check
        )
        for height_m, (own, check) in {50: at_50_m, 90: at_hub}.items()
    }
    turbine = Stub(name="Ramp", hub_height_m=90, suitability=suitability)
    project = Stub(
        turbine=turbine,
        types=[turbine],
        net_capacity_factor_pct=factor_pct[0],
        one_seventh_net_capacity_factor_pct=factor_pct[1],
        at_p50=None if npv is None else Stub(npv=npv),
    )
    planning = Stub(noise=Stub(allowance_db=allowance_db))
    site = Stub(thresholds=Thresholds(**thresholds), planning=planning)
    neighbours = limit and Stub(criteria=(limit,))
    return reach_verdict(site, levels, top_m, project, CONDITIONS, neighbours, grade)


def ceiling(name, value, threshold):
    return Criterion(name, value, None, threshold, is_ceiling=True)


POOR = {"at_50_m": (300, None), "at_hub": (300, None)}


@pytest.mark.parametrize(
    ("case", "level"),
    [
        ({"factor_pct": (25, None)}, "feasible"),
        ({"factor_pct": (24.9, None)}, "marginal"),
        ({"factor_pct": (40, 24.9)}, "marginal"),
        ({"factor_pct": (24.9, 40)}, "marginal"),
        (POOR, "marginal"),
        (POOR | {"factor_pct": (24.9, None)}, "not_feasible"),
        (POOR | {"at_50_m": (301, None)}, "feasible"),
        (POOR | {"at_50_m": (301, 300)}, "marginal"),
        (POOR | {"at_hub": (301, None), "top_m": 60}, "feasible"),
        (POOR | {"at_hub": (301, None), "top_m": 59}, "marginal"),
        ({"npv": 0}, "feasible"),
        ({"npv": -0.01}, "marginal"),
        ({"suitability": "unsuited"}, "marginal"),
        ({"suitability": "unknown"}, "feasible"),
        ({"limit": ceiling("noise_dba", 40, 40)}, "feasible"),
        ({"limit": ceiling("noise_dba", 40.1, 40)}, "marginal"),
    ],
)
def test_the_level(case, level):
    result = verdict(**case)
    assert result.level == level
    assert result.turbine_ruled_out == (case.get("suitability") == "unsuited")


def test_the_class_is_that_at_50_m_unless_only_the_hub_meets_it():
    assert verdict().power_class.height_m == verdict(**POOR).power_class.height_m == 50
    assert verdict(at_50_m=(300, None)).power_class.height_m == 90


@pytest.mark.parametrize(
    ("case", "margins"),
    [
        (POOR | {"at_50_m": (329.7, None)}, [9.9]),
        (POOR | {"at_50_m": (330.3, None)}, []),
        (POOR | {"at_50_m": (450, 315)}, [5]),
        ({"at_50_m": (303, None), "at_hub": (315, None)}, [5]),
        ({"at_50_m": (303, None), "top_m": 50}, [1]),
        ({"min_power_class": 1}, []),
        ({"factor_pct": (40, 26.2)}, [4.8]),
        ({"factor_pct": (26.3, None)}, []),
        ({"factor_pct": (24.9, None)}, []),
        ({"limit": ceiling("flicker_hours_per_year", 95.1, 100)}, [4.9]),
        ({"limit": ceiling("flicker_hours_per_year", 94.9, 100)}, []),
        ({"limit": ceiling("flicker_max_minutes_per_day", 95.1, 100)}, [4.9]),
        ({"limit": ceiling("flicker_max_minutes_per_day", 94.9, 100)}, []),
        ({"limit": Criterion("setback_m", 1019, None, 1000)}, [1.9]),
        ({"limit": Criterion("setback_m", 1021, None, 1000)}, []),
        ({"limit": ceiling("noise_dba", 38.1, 40)}, [1.9]),
        ({"limit": ceiling("noise_dba", 38, 40)}, []),
        ({"limit": ceiling("noise_dba", 39.5, 40), "allowance_db": 1}, [0.5]),
        ({"limit": ceiling("noise_dba", 39, 40), "allowance_db": 1}, []),
    ],
)
def test_thin_margins(case, margins):
    assert [thin.margin for thin in verdict(**case).thin_margins] == approx(margins)


@pytest.mark.parametrize(
    ("modelled", "full_year", "top_m", "applied", "grade"),
    [
        (False, True, 60, True, "A"),
        (False, True, 60, False, "B"),
        (False, True, 59.9, True, "C"),
        (False, False, 90, True, "D"),
        (True, True, 90, True, "D"),
    ],
)
def test_the_grade(modelled, full_year, top_m, applied, grade):
    evidence = Stub(modelled=modelled, full_year=full_year)
    assert grade_evidence(evidence, Stub(applied=applied), top_m, 90) == grade
    assert verdict(grade=grade).subject_to_measurement == (grade in ("C", "D"))
    assert not verdict(**POOR, factor_pct=(10, None), grade=grade).subject_to_measurement


def test_the_order_of_candidates():
    def candidate(factor_pct, suitability="suits", speed="II", beyond_betz=False):
        turbine = Stub(
            suitability=suitability, iec_classes=[IecClass(speed)], beyond_betz=beyond_betz
        )
        return Stub(turbine=turbine, cautious_capacity_factor_pct=factor_pct)

    best_first = (
        candidate(30),
        candidate(20, "unknown", "S"),
        candidate(40, beyond_betz=True),
        candidate(50, "unsuited", "S"),
        candidate(60, "unsuited"),
    )
    assert rank_candidates(best_first[::-1], CONDITIONS) == best_first
