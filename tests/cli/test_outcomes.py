"""What the terminal says of each site."""

import pytest
from building import small_site
from support import results_of, windy_year, write_site

from windreport.build.job import Outcome
from windreport.cli.outcomes import OutcomeLog
from windreport.language import wording as say
from windreport.model.caveat import Caveat

GRAVE = Caveat("grave", "It is grave.", "Mend it.", serious=True)
SLIGHT = Caveat("slight", "It is slight.", "Tidy it.")


@pytest.fixture
def tell(capsys):
    def lines(*outcomes, unfold=False):
        log = OutcomeLog(unfold=unfold)
        for outcome in outcomes:
            log.tell_outcome(outcome)
        return [line.strip() for line in capsys.readouterr().err.splitlines()]

    return lines


def test_minor_warnings_are_folded(tell):
    outcome = Outcome("a", warnings=(GRAVE, SLIGHT))
    serious = "serious warning: It is grave. Mend it. [grave]"
    assert tell(outcome) == ["a: built", serious, "1 minor warning: [slight]"]
    assert tell(outcome, unfold=True)[1:] == [serious, "warning: It is slight. Tidy it. [slight]"]


def test_a_warning_that_repeats_is_said_once(tell):
    other = Caveat("grave", "It is graver.", "Mend it.", serious=True)
    assert tell(Outcome("a", warnings=(GRAVE,)), Outcome("b", warnings=(GRAVE, other)))[2:] == [
        "b: built",
        "serious warning: It is graver. Mend it. [grave]",
        "serious warning: As for a. [grave]",
    ]


def test_a_rebuild_shows_only_new_warnings(tell):
    grave, both = Outcome("a", warnings=(GRAVE,)), Outcome("a", warnings=(GRAVE, SLIGHT))
    lines = tell(grave, Outcome("a", "Bad."), both, Outcome("a"), grave)
    assert lines[2:] == [
        *("a: failed", "error: Bad."),
        *("a: built", "1 minor warning: [slight]"),
        "a: built",
        *lines[:2],
    ]


def test_check_and_build_give_the_results_in_english(run, tmp_path):
    report = {"chapters": ["speed"]}
    folder = write_site(tmp_path / "sites/a", windy_year(c_ms=10), language="fr", report=report)
    project = results_of(folder)["project"]
    p50, p90 = (say.significant(project[key]) for key in ("p50_mwh", "p90_mwh"))
    line = f"Feasible; grade B; P50 {p50} and P90 {p90} MWh a year.\n"
    assert f"a: checked. {line}" in run("check").stderr
    assert f"a: built. {line}" in run("build", "--no-pdf", "--jobs=1").stderr
    assert f"a: up to date. {line}" in run("build", "--no-pdf", "--jobs=1").stderr


def test_broken_limits_are_counted(run, tmp_path):
    pytest.importorskip("py_wake")
    houses = "name,latitude,longitude\nNear,31.002,-9\nNearer,31.001,-9\nFar,31.02,-9\n"
    small_site(
        tmp_path / "sites/a",
        c_ms=10,
        files={"layout.csv": "name,latitude,longitude\nT1,31,-9\n", "houses.csv": houses},
        turbines=[{"model": "E-82/2300", "hub_height_m": 80}],
        farm={"layout": "layout.csv"},
        planning={"receptors": "houses.csv", "setback_m": 500},
    )
    assert "Not met: turbine class, setback at 2 of 3 receptors.\n" in run("check").stderr
