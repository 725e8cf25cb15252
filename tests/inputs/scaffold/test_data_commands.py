"""The commands new, inspect, check and schema."""

import csv
import json
import re

import pytest
from pytest import approx
from samples import IEA43, SAMPLES, TAB, WTG, wtg_table
from support import CORPUS, SPEED, needs_corpus, record, results_of, windy_year

import windreport

PLACE = ("--latitude", "31", "--longitude", "-9")
NAMELESS = record(**{"Vitesse du vent": [5, 9]}).to_csv()


@pytest.fixture
def new(run, tmp_path):
    """Run `new` on files with these contents."""

    def command(files, *flags, name="cap-sim"):
        for file, content in files.items():
            (tmp_path / file).parent.mkdir(exist_ok=True)
            (tmp_path / file).write_text(content, encoding="utf-8")
        return run("new", name, "--from", *files, *flags)

    return command


def tree(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.mark.parametrize("name", ["NRG SymphoniePRO", "Ammonit", "ISD", "SAM", "ERA5", "SYNOP"])
def test_the_channels_that_new_writes_read_the_data_in_the_same_way(new, tmp_path, name):
    sample = SAMPLES[name]
    flags = [
        *(["--height", "10"] * (not sample.height_m)),
        *(PLACE * ("latitude" not in sample.facts)),
    ]
    assert new({"file.txt": sample.text}, *flags).exit_code == 0
    path = tmp_path / "sites/cap-sim/site.yaml"

    def channels():
        read = windreport.load_site(path.parent).series.channels
        return [(c.column, c.height_m, c.boom_deg, str(c.values), str(c.gust_ms)) for c in read]

    before = channels()
    text = path.read_text(encoding="utf-8")
    unlisted, count = re.subn(r"(?m)^    channels:\n(      - .*\n)+", "", text)
    assert count == 1
    path.write_text(unlisted, encoding="utf-8")
    assert channels() == before


def test_new_names_every_flag_that_it_needs_and_leaves_nothing(new, tmp_path):
    result = new({"wind.csv": NAMELESS})
    assert result.exit_code == 1
    assert "--height" in result.stderr
    assert "--latitude" in result.stderr
    assert not (tmp_path / "sites").exists()


def test_new_says_when_it_assumes_the_unit(new, tmp_path):
    assert "--unit" in new({"wind.csv": NAMELESS}, "--height", "10", *PLACE).stderr
    told = new({"wind.csv": NAMELESS}, "--height", "10", "--unit", "knots", *PLACE, name="b")
    assert "--unit" not in told.stderr
    assert results_of(tmp_path / "sites/b")["measured"][0]["mean_ms"] == approx(7 * 1852 / 3600)


FLAGS = {
    "--date-format": ("time,WS80\n01/02/2021,5\n02/02/2021,9\n", "%d/%m/%Y"),
    "--station": ("station,time,WS80\n1,2021-01-01,5\n1,2021-01-02,9\n2,2021-01-01,1\n", "1"),
    "--column": ("time,X7\n2021-01-01,5\n2021-01-02,9\n", "X7"),
    "--missing": ("time,WS80\n2021-01-01,5\n2021-01-02,9\n2021-01-03,ERR\n", "ERR"),
    "--time-column": ("n,when,WS80\n1,44197,5\n2,44198,9\n", "when"),
}


@pytest.mark.parametrize("flag", FLAGS)
def test_the_flag_that_is_named_settles_the_question(new, tmp_path, flag):
    text, value = FLAGS[flag]
    refused = new({"wind.csv": text}, "--height", "80", *PLACE)
    assert (refused.exit_code, flag in refused.stderr) == (1, True)
    assert new({"wind.csv": text}, "--height", "80", *PLACE, flag, value).exit_code == 0
    assert results_of(tmp_path / "sites/cap-sim")["measured"][0]["mean_ms"] == 7


def test_new_never_overwrites(new, tmp_path):
    files = {"wind.txt": SAMPLES["ERA5"].text}
    new(files)
    before = tree(tmp_path)
    assert new(files).exit_code == 1
    assert tree(tmp_path) == before


def test_a_failed_copy_leaves_nothing(new, tmp_path, monkeypatch):
    def full_disk(*args):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("shutil.copyfile", full_disk)
    assert "No space left" in new({"wind.txt": SAMPLES["ERA5"].text}).stderr
    assert not (tmp_path / "sites").exists()


@pytest.mark.parametrize(
    ("name", "flags"),
    [
        ("../out", ()),
        ("_data", ()),
        ("a", ("--unit", "furlongs")),
        ("a", ("--latitude", "31")),
        ("a", ("--height", "nan")),
        ("a", ("--latitude", "nan", "--longitude", "3")),
        ("a", ("--timezone", "Mars")),
        ("a", ("--column", "wind gust")),
    ],
    ids=["path", "not a site", "unit", "half a place", "NaN", "nowhere", "zone", "gust"],
)
def test_wrong_usage_of_new(new, tmp_path, name, flags):
    assert new({"wind.txt": SAMPLES["ERA5"].text}, *flags, name=name).exit_code == 2
    assert not (tmp_path / "sites").exists()


def test_new_takes_every_kind_of_file_and_two_of_one_name(new, tmp_path):
    files = {
        "a/wind.csv": record(A=[18, 36]).to_csv(),
        "b/wind.csv": record("2021-01-02", A=[54, 72]).to_csv(),
        "mast.json": IEA43,
        "my: turbine.wtg": WTG.format(wtg_table(1.225, 1000)),
        "out.csv": "Sensor,Start,Stop,Reason\nA,2021-01-02 01:00,2021-01-03,Ice\n",
    }
    assert new(files).exit_code == 0
    results = results_of(tmp_path / "sites/cap-sim")
    assert (results["measured"][0]["height_m"], results["measured"][0]["mean_ms"]) == (61.5, 10)
    assert [(t["name"], t["hub_height_m"]) for t in results["turbines"]] == [("Test 1000", 70)]


def test_new_takes_a_frequency_table(new, tmp_path):
    assert new({"mast.tab": TAB + "3 0 0\n4 0 0\n"}).exit_code == 0
    assert "frequency_table: {file: mast.tab}" in (tmp_path / "sites/cap-sim/site.yaml").read_text()


def test_an_editor_finds_the_schema_beside_site_yaml(new, run, tmp_path):
    new({"wind.txt": SAMPLES["ERA5"].text})
    folder = tmp_path / "sites/cap-sim"
    link = (folder / "site.yaml").read_text().splitlines()[0].partition("$schema=")[2]
    schema = json.loads((folder / link).read_text(encoding="utf-8"))
    assert schema == json.loads(run("schema").stdout)
    assert schema["required"] == ["name", "location", "wind"]
    assert schema["$defs"]["SeriesConfig"]["additionalProperties"] is False


@pytest.mark.parametrize(
    "content",
    [SAMPLES["ERA5"].text, TAB, WTG.format(wtg_table(1.225, 1000)), IEA43],
    ids=["series", "tab", "wtg", "metadata"],
)
def test_inspect_prints_the_same_fields_for_every_file(run, tmp_path, content):
    (tmp_path / "file").write_text(content)
    facts = json.loads(run("inspect", "file", "--json").stdout)
    assert {"format", "rows", "start", "end", "step_s", "channels"} <= set(facts)
    for channel in facts["channels"]:
        assert {"column", "quantity", "height_m", "unit", "valid", "mean"} <= set(channel)
    assert facts["format"] in run("inspect", "file").stdout


def test_check_lists_every_fault_of_every_site_and_writes_nothing(run, site, tmp_path):
    site(windy_year(rows=48))
    site("time,ws\n2021-01-01,x\n", files={"data2.csv": "", "curve.csv": "a,b\n"}, clent="Typo")
    site(record(ws=[float("nan")] * 9), [SPEED])
    before = tree(tmp_path)
    result = run("check")
    assert (result.exit_code, tree(tmp_path)) == (1, before)
    for text in (
        "site0: checked. Feasible",
        "[short-record]",
        "Did you mean 'client'",
        "data.csv, line 2: 'x'",
        "data2.csv: The file is empty",
        "curve.csv, line 1",
        "site2: failed",
    ):
        assert text in result.stderr
    assert [
        run("check", *args).exit_code for args in (["site0"], ["site0", "--strict"], ["x"])
    ] == [0, 1, 2]


@needs_corpus
def test_every_real_series_becomes_a_site(run, tmp_path):
    for row in csv.DictReader((CORPUS / "expected.csv").read_text(encoding="utf-8").splitlines()):
        if not row["valid"]:
            continue
        flags = [*PLACE, *(["--height", "10"] * (not row["height_m"]))]
        assert (
            run("new", row["file"], "--from", str(CORPUS / "files" / row["file"]), *flags).exit_code
            == 0
        )
        site = windreport.load_site(tmp_path / "sites" / row["file"])
        assert float(row["height_m"] or 10) in [speed.height_m for speed in site.series.of("speed")]
