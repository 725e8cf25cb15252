"""The one class that covers every turbine position of a farm."""

from types import SimpleNamespace

import pytest

from windreport.chapters.conditions.positions import class_in_wakes
from windreport.model.turbine import IecClass


def sentence(*classes):
    hubs = [SimpleNamespace(turbine=None, iec_class=name and IecClass(*name)) for name in classes]
    ambient = SimpleNamespace(iec_class=IecClass("III", "C"))
    positions = [SimpleNamespace(hub=hub) for hub in hubs]
    return class_in_wakes(SimpleNamespace(positions=positions, of=lambda turbine: ambient))


def test_speed_and_turbulence_may_each_come_from_another_position():
    assert sentence(("III", "A"), ("II", "C"), ("III", "B")).endswith(" is IIA.")
    assert sentence(("I", "A"), ("II", "A+")).endswith(" is IA+.")


@pytest.mark.parametrize("beyond", [("S", "C"), ("III", "S")])
def test_one_position_can_call_for_the_special_class(beyond):
    assert sentence(("III", "C"), beyond).endswith("the special class S.")


@pytest.mark.parametrize(
    "classes", [[], [("III", "C")], [("II", "B"), None], [("II", None), ("II", None)]]
)
def test_nothing_is_claimed_without_wakes_or_without_every_class(classes):
    assert sentence(*classes) == ""
