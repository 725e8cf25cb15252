"""An error in site.yaml is tied to its line and key, and _defaults.yaml fills its gaps."""

import random
from pathlib import Path

import pytest
from support import record, results_of

from windreport import InputError, load_site
from windreport.inputs.config.site_config import SiteConfig
from windreport.inputs.config.site_yaml import read_site_yaml
from windreport.inputs.config.yaml_file import YamlFile
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.files.text import TextFile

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
        (GOOD + "firm: Ours", "line 8, firm: This key is unknown", "Indent it under 'report'"),
        (
            GOOD + "report: {text: {site: my notes.docx}}",
            "line 8, report.text.site",
            "Save the text as .md",
        ),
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


@pytest.mark.parametrize(
    "saved",
    [
        pytest.param(lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"), id="notepad"),
        pytest.param(lambda text: text.encode("utf-16"), id="utf-16"),
        pytest.param(lambda text: text.replace("  ", "\xa0\xa0"), id="pasted-indents"),
        pytest.param(lambda text: text.replace(": ", ":\xa0"), id="pasted-after-keys"),
        pytest.param(lambda text: f"---\n{text}---\n", id="dashes-around"),
        pytest.param(lambda text: text.replace("\n", "  # note\n\n").rstrip(), id="comments"),
    ],
)
def test_yaml_as_people_save_it(with_yaml, saved):
    site = load_site(with_yaml(saved(GOOD)))
    assert (site.name, site.location.latitude) == ("Cap Sim", 31.4)
    assert [channel.height_m for channel in site.series.of("speed")] == [80]


LAUGHS = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12)
)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param(LAUGHS, "nests or repeats too much", id="aliases"),
        pytest.param("a: " + "[" * 30 + "]" * 30, "nests or repeats too much", id="nesting"),
        pytest.param("- " * 5000 + "a", "nests or repeats too much", id="deep-nesting"),
        pytest.param("# padding\n" * 30_000, "over the limit of 200,000", id="size"),
        pytest.param(GOOD + "---\nname: B", "line 9: A second document", id="two-documents"),
        pytest.param(GOOD + 'client: "data\\2023"', "line 8.*with / in place", id="backslash"),
        pytest.param(GOOD + 'client: "data\\backup"', "line 8, client.*with /", id="escape"),
        pytest.param(GOOD + 'client: "\\ud800"', "can't be printed", id="surrogate"),
        pytest.param(GOOD + "client: a\x07b", "line 8.*can't be printed", id="control"),
    ],
)
def test_limits_and_slips(with_yaml, text, expected):
    with pytest.raises(InputError, match=expected):
        load_site(with_yaml(text))


@pytest.mark.parametrize("seed", range(8))
def test_a_mutated_file_gives_settings_or_a_clear_error(seed):
    rng = random.Random(seed)
    pieces = [*"[]{}:,-#&*!|>'\"%@`?\t\n \\\x85\u2028", "<<: ", "&a ", "*a", "null", "1e999", "---"]
    valid = GOOD + "report:\n  colour: #123456\n  omit: [site]\n  text: {site: Some words}\n"
    outcomes = set()
    for _ in range(60):
        text = valid
        for _ in range(rng.randint(1, 3)):
            offset = rng.randrange(len(text))
            text = (
                text[:offset] + rng.choice(["", *pieces]) + text[offset + rng.choice([0, 1, 9]) :]
            )
        try:
            yaml = YamlFile(TextFile(Path("site.yaml"), "site.yaml", text))
            yaml.inherit(YamlFile(TextFile(Path("_defaults.yaml"), "_defaults.yaml", GOOD)))
            outcomes.add(type(yaml.validate(SiteConfig)))
        except InputError as error:
            outcomes.add(str(error).partition(".yaml")[0])
    assert {SiteConfig, "site"} <= outcomes <= {SiteConfig, "site", "_defaults"}


DEFAULTS = """\
client: Shared client
losses_pct: {availability: 4, electrical: 1}
analysis:
  heights_m: [30, 40]
report: {firm: Firm, draft: true}
"""


@pytest.fixture
def with_defaults(with_yaml):
    def load(defaults, own=""):
        folder = with_yaml(GOOD + own)
        (folder.parent / "_defaults.yaml").write_text(defaults)
        return load_site(folder)

    return load


def test_blocks_merge_key_by_key_and_a_list_is_replaced(with_defaults):
    site = with_defaults(DEFAULTS, "losses_pct: {electrical: 3}\nanalysis: {heights_m: [60]}")
    assert (site.losses_pct.availability, site.losses_pct.electrical) == (4, 3)
    assert (site.analysis.heights_m, site.client) == ((60,), "Shared client")
    assert "_defaults.yaml" in [file.name for file in site.files]


def test_null_undoes_a_default_and_an_empty_block_does_not(with_defaults):
    site = with_defaults(DEFAULTS, "client: null\nreport: {draft: ~}\nlosses_pct:\n  # wake: 3")
    assert (site.client, site.report.draft, site.report.firm) == (None, False, "Firm")
    assert site.losses_pct.availability == 4


@pytest.mark.parametrize(
    ("defaults", "own", "place"),
    [
        (DEFAULTS.replace(": 4", ": x"), "losses_pct: {wake: 1}", "_defaults.yaml, line 2, losses"),
        (DEFAULTS, "losses_pct: {wake: x}", "site.yaml, line 8, losses_pct.wake"),
        (DEFAULTS.replace("40", "0"), "", r"_defaults.yaml, line 4, analysis.heights_m\[2\]"),
        (DEFAULTS + "clint: X", "", "_defaults.yaml, line 6, clint"),
        (
            DEFAULTS + "quality: {exclusions: no.csv}",
            "",
            "_defaults.yaml, line 6.*the sites folder",
        ),
        ("quality: {exclusions: ../x.csv}", "", "_defaults.yaml, line 1.*outside"),
        ("a: [", "", "_defaults.yaml, line 1: This is not valid YAML"),
    ],
)
def test_a_fault_names_the_file_that_the_value_came_from(with_defaults, defaults, own, place):
    with pytest.raises(InputError, match=place):
        with_defaults(defaults, own)


def test_a_path_in_the_defaults_starts_from_the_sites_folder(with_defaults, tmp_path):
    (tmp_path / "sites").mkdir()
    (tmp_path / "sites/curve.csv").write_text("speed_ms,power_kw\n3,0\n13,500\n25,500\n")
    turbines = "turbines: [{name: T, curve: curve.csv, hub_height_m: 80}]"
    assert with_defaults(turbines).turbines[0].rated_kw == 500
    assert with_defaults(turbines, turbines).turbines[0].rated_kw == 1000  # the site's own file


@pytest.mark.parametrize("text", ["", "\n", "# nothing yet"])
def test_empty_defaults_are_none(with_defaults, text):
    assert with_defaults(text).client is None


def test_the_absence_of_defaults_is_recorded_and_a_misnamed_file_is_refused(with_yaml):
    folder = SiteFolder(with_yaml(GOOD))
    read_site_yaml(folder)
    assert folder.lookups["../_defaults.yaml"] == ()
    (folder.path.parent / "_defaults.yml").write_text(DEFAULTS)
    with pytest.raises(InputError, match=r"_defaults\.yml.*Rename it _defaults\.yaml"):
        read_site_yaml(folder)
