"""A fault in site.yaml is tied to its line and key."""

import pytest
from support import record, results_of

from windreport import InputError

GOOD = """\
name: Cap Sim
location: {latitude: 31.4, longitude: -9.8}
wind:
  series:
    files: [data.csv]
    channels:
      - {column: ws, quantity: speed, height_m: 80}
"""


@pytest.fixture
def with_yaml(site):
    return lambda text: site(record(ws=[6, 8]), files={"site.yaml": text})


@pytest.mark.parametrize(
    ("text", "place", "cure"),
    [
        (GOOD + "analysys: {}", "line 8, analysys: This key is unknown", "Did you mean 'analysis'"),
        (GOOD + "analysis:\n  calm: 1", "line 9, analysis.calm:", "Did you mean 'calm_ms'"),
        (
            GOOD.replace("height_m", "hight_m"),
            "line 7, wind.series.channels[1].hight_m",
            "'height_m'",
        ),
        (GOOD.replace(", height_m: 80", ""), "line 7, wind.series.channels[1]:", "Set height_m"),
        (GOOD.replace("80", "80 m"), "line 7, wind.series.channels[1].height_m", "no unit"),
        (GOOD.replace("80", "true"), "line 7, wind.series.channels[1].height_m", "not a number"),
        (GOOD.replace("80", "80, unit: hPa"), "line 7, wind.series.channels[1]:", "km/h"),
        (GOOD.replace("speed", "sped"), "line 7, wind.series.channels[1].quantity", "'speed'?"),
        (GOOD.replace("speed", "direction"), "line 4, wind.series:", "quantity: speed"),
        (GOOD.replace("80", "80, std: sd"), "line 7, wind.series.channels[1].std", "time, ws"),
        (GOOD.replace("31.4", "131.4"), "line 2, location.latitude", "at most 90"),
        (GOOD.replace("31.4", "nan"), "line 2, location.latitude", "finite"),
        (GOOD.replace("latitude: 31.4, ", ""), "line 2, location.latitude", "Add 'latitude:'"),
        (GOOD.replace("data.csv", "dat.csv"), "line 5, wind.series.files[1]", "'data.csv'?"),
        (GOOD.replace("data.csv", ""), "line 5, wind.series.files", "Give it a value"),
        (GOOD.replace("data.csv", "../../x.csv"), "line 5, wind.series.files[1]", "outside"),
        (GOOD.replace("data.csv", "/x.csv"), "line 5, wind.series.files[1]", "absolute"),
        (GOOD + "name: Again", "line 8, name: This key is given twice", "Keep one"),
        (GOOD + "\tclient: Tab", "line 8: This is not valid YAML", "Indent with spaces"),
        (GOOD + "turbines: V90", "line 8, turbines:", "square brackets"),
        (GOOD + "losses_pct: {electrical: 100}", "line 8, losses_pct.electrical", "below 100"),
        (GOOD + "analysis: {weibull_method: wsap}", "line 8, analysis.weibull_method", "'wasp'?"),
        (GOOD + "losses_pct: {availability: 97}", "line 8, losses_pct.availability", "such as 3"),
        (GOOD + "analysis: {shear: {alpha: 0,14}}", "line 8, analysis.shear", "decimal point"),
        (GOOD + "    timestamp: {format: '%H %p'}", "line 8, wind.series.timestamp", "Use %I"),
        (GOOD + "report: {date: 2026}", "line 8, report.date", "2026-03-31"),
        (
            GOOD + "    timestamp: {timezone: Rabat}",
            "line 8, wind.series.timestamp.timez",
            "UTC+01",
        ),
        (GOOD + "    timestamp: {format: '%Q'}", "line 8, wind.series.timestamp.format", "%d/%m"),
        (GOOD + "analysis: {shear: {method: log_law}}", "analysis.shear", "Give roughness_m"),
    ],
)
def test_the_message_names_the_place_and_the_cure(with_yaml, text, place, cure):
    with pytest.raises(InputError) as refused:
        results_of(with_yaml(text))
    assert f"site.yaml, {place}" in str(refused.value)
    assert cure in str(refused.value)


def test_all_faults_of_the_keys_come_at_once(with_yaml):
    with pytest.raises(InputError, match=r"(?s)location.latitude.*\n.*clint"):
        results_of(with_yaml(GOOD.replace("31.4", "north") + "clint: X"))


@pytest.mark.parametrize("text", ["- a list", "just words", "# only a comment", "a: &a [*a]"])
def test_a_file_that_is_no_site(with_yaml, text):
    with pytest.raises(InputError, match=r"site\.yaml"):
        results_of(with_yaml(text))


def test_three_keys_are_enough_and_an_empty_block_is_absent(with_yaml):
    results = results_of(with_yaml(GOOD + "analysis:\n  # sectors: 16\nturbines:\n"))
    small, medium, large = (turbine["rated_kw"] for turbine in results["turbines"])
    assert small < medium < large


def test_anchors_and_merges(with_yaml):
    text = (
        GOOD + "turbines:\n- &v {model: V80/2000, hub_height_m: 80}\n- {<<: *v, hub_height_m: 90}"
    )
    names = [turbine["name"] for turbine in results_of(with_yaml(text))["turbines"]]
    assert names == ["V80/2000 at 80 m", "V80/2000 at 90 m"]


def test_a_link_cannot_lead_out_of_the_sites_folder(with_yaml, tmp_path):
    folder = with_yaml(GOOD)
    (folder / "data.csv").rename(tmp_path / "private.csv")
    (folder / "data.csv").symlink_to(tmp_path / "private.csv")
    with pytest.raises(InputError, match="leads outside the sites folder"):
        results_of(folder)
