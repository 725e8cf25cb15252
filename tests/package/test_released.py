"""What users stored with a released version still opens whole.

released/v1 holds sites and template overrides as version 1 took them, and the results.json that it
wrote for each. Never edit them.
"""

import gzip
import json
import re

import pytest
from pytest import approx
from support import ROOT, page_text

import windreport
from windreport.chapters.portfolio.ranking import write_portfolio

V1 = ROOT / "tests" / "released" / "v1"
STORED = {
    name: json.loads(gzip.decompress((V1 / "results" / f"{name}.json.gz").read_bytes()))
    for name in ("synthetic-mast", "tantan")
}
CHAPTER_IDS = {
    *("summary", "site", "data", "speed", "time", "direction", "height", "long_term"),
    *("conditions", "energy", "economics", "farm", "neighbours", "conclusion", "limits"),
    *("methods", "frequencies", "provenance"),
}


@pytest.fixture(scope="module")
def output(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released") / "output"
    windreport.build_sites(sites_dir=V1 / "sites", output_dir=folder, pdf=False)
    return folder


def fields(value, path=""):
    """The path of each field that has a value, with its kind."""
    if isinstance(value, dict):
        return {field for key, item in value.items() for field in fields(item, f"{path}.{key}")}
    if isinstance(value, list):
        return {field for item in value for field in fields(item, f"{path}[]")}
    kinds = {int: "number", float: "number", str: "text", bool: "flag"}
    return set() if value is None else {(path, kinds[type(value)])}


@pytest.mark.parametrize("name", STORED)
def test_every_field_of_the_results_is_still_written(output, name):
    now, then = json.loads((output / name / "results.json").read_text()), STORED[name]
    assert now["schema_version"] == 1
    assert fields(then) - fields(now) == set()
    assert now["project"]["net_mwh"] == approx(then["project"]["net_mwh"], rel=1e-6)


def test_a_template_override_and_the_chapter_ids_still_work(output):
    text = page_text((output / "synthetic-mast" / "index.html").read_bytes())
    assert "Signed by The wind team on 2" in text
    assert "turbine is the client's choice" in text
    assert set(re.findall(r"\[(\w+)\]", text)) >= CHAPTER_IDS


def test_the_portfolio_ranks_stored_results_by_their_projects():
    table = write_portfolio(STORED, (), ())[0].blocks[-1]
    titles = [column.title for column in table.data.columns]
    yields_mwh = [row[titles.index("Net yield")] for row in table.data.rows]
    assert yields_mwh == [STORED[name]["project"]["net_mwh"] for name in sorted(STORED)[::-1]]
