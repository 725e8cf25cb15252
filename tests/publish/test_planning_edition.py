"""The planning edition stands alone, and gives no price, cost, P-value or measured wind."""

import datetime
import html
import http.client
import io
import json
import re
import shutil
import threading
import zipfile
from dataclasses import replace

import pytest
from building import PATIENCE_S, wait_for
from farm_sites import LOCATION, TURBINE, farm_site, points
from pictures import image
from pypdf import PdfReader
from support import change, page_text, windy_year, write_site
from terrain_maps import write_raster

import windreport
from windreport.build.run import build_sites
from windreport.chapters.common.blocks import Figure, Table
from windreport.chapters.planning.public_project import public_project
from windreport.methods.farm.geodesy import LocalFrame
from windreport.model.caveat import Caveat
from windreport.publish import editions
from windreport.publish.bundle import start_planning_website
from windreport.serve.preview import Preview
from windreport.serve.server import PreviewServer

CHANGES = {"report.editions": ["planning"], "report.planning_text": "notes.md"}
FINANCE = {
    "currency": "XTS",
    "capex_per_kw": 1873.61,
    "opex_per_kw_year": 57.739,
    "tariff_per_mwh": 683.27,
    "discount_rate_pct": 6.837,
    "grid_co2_t_per_mwh": 0.5,
}
SECRET = "Zanzibar"  # in every text and file name that is for the client alone
DATE = datetime.date(2026, 3, 2)


def planted_site():
    """A curtailed farm beside an existing turbine, with a secret wherever one can be put."""
    quiet = {"curve": f"{SECRET}-low.csv", "sound_power_dba": 101}
    return farm_site(
        points((0, 0, "proposed"), (0, 600, "proposed"), (0, 2500, "existing"), columns="status"),
        points((500, 0), (-1500, 300)),
        windy_year(c_ms=13.1, rows=480),
        {
            f"{SECRET}-low.csv": "speed_ms,power_kw\n3,0\n13,817\n25,817\n",
            f"{SECRET}.png": image(),
            "public.png": image(),
            "notes.md": "Access is from the north.\n\n![The track](public.png)",
            "custom.css": f"/* {SECRET} */",
        },
        turbines=[{**TURBINE, "sound_power_dba": 105, "modes": {"low": quiet}}],
        planning={
            "noise": {"limit_dba": 45, "night_limit_dba": 38, "curtail": True},
            "flicker": {"limit_hours_per_year": 8, "curtail": True, "sunshine_pct": 63},
            "setback_m": 450,
        },
        finance=FINANCE,
        description=f"{SECRET} is windy.",
        report={
            "editions": ["planning"],
            "planning_text": "notes.md",
            "firm": "Firm & Co",
            "checked_by": "A. Checker",
            "disclaimer": f"For {SECRET} only.",
            "revisions": [{"revision": "B", "date": "2026-03-02", "description": SECRET}],
            "text": dict.fromkeys(
                ("summary", "site", "neighbours", "limits", "methods"),
                f"{SECRET} pays. ![{SECRET}]({SECRET}.png) See above.",
            ),
            "templates": ".",
        },
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_site(tmp_path_factory.mktemp("edition") / "sites" / "a", **planted_site())


@pytest.fixture(scope="module")
def assessment(folder):
    return windreport.assess(windreport.load_site(folder))


@pytest.fixture(scope="module")
def output(folder):
    """The full report is cut to two chapters, since its PDF is not the subject."""
    root = folder.parents[1]
    short = shutil.copytree(folder, root / "short" / "a")
    change(short, "report.chapters", ["limits", "provenance"])
    [outcome] = build_sites(short.parent, root / "output", docx=True, jobs=1).outcomes
    assert outcome.error is None
    return root / "output" / "a"


def assessed(site, **settings):
    return windreport.assess(windreport.load_site(site(**settings)))


def edition_files(assessment):
    """With each figure's arguments in place of its drawing, which is slow."""
    document = editions.planning_document(assessment, DATE)
    files, _figures = start_planning_website(assessment, document, pdf=False, draw=list)
    return files


def readable_texts(name, content):
    """What a file says, with that of the files inside it."""
    if name.endswith((".xlsx", ".docx")):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for member in archive.namelist():
                yield from readable_texts(f"{name}/{member}", archive.read(member))
    elif name.endswith(".pdf"):
        pdf = PdfReader(io.BytesIO(content))
        yield name, " ".join(page.extract_text() for page in pdf.pages)
        yield name, " ".join(pdf.metadata.values())
        yield from readable_texts(f"{name}/xmp.xml", pdf.xmp_metadata.stream.get_data())
        for attached, (data, *_others) in pdf.attachments.items():
            yield from readable_texts(f"{name}/{attached}", data)
    elif name.endswith((".html", ".xml", ".svg")):
        markup = content.decode()
        words = re.findall(r'\b(?:alt|content|descr|title|aria-label)="([^"]*)"', markup)
        yield name, html.unescape(" ".join([re.sub(r"<[^>]*>", " ", markup), *words]))
    elif name.endswith((".csv", ".json", ".geojson", "theme.css", "custom.css")):
        yield name, content.decode().replace(",", " ")
    else:  # only a kind of file that is known to hold no text of the site's
        assert name.endswith((".png", ".jpg", ".rels", ".css", ".ttf", ".woff2", ".txt")), name


def texts_in(folder, pattern):
    paths = [path for path in folder.glob(pattern) if path.is_file()]
    return [text for path in paths for text in readable_texts(path.name, path.read_bytes())]


def roundings(value):
    """To three digits or more, also in thousands and millions. Two would match by chance."""
    rounded = (
        float(f"{value / scale:.{digits}g}")
        for digits in range(3, 18)
        for scale in (1, 1e3, 1e6)
        if scale == 1 or abs(value) > scale
    )
    return {
        abs(number)
        for number in rounded
        if len(f"{abs(number):.10f}".replace(".", "").strip("0")) > 2
    }


def numbers_in(text):
    return {
        float(number.replace(",", "")) for number in re.findall(r"\d+(?:,\d{3})*(?:\.\d+)?", text)
    }


def private_figures(assessment):
    project, farm = assessment.project_results.project, assessment.farm
    return {
        **{
            key: value
            for key, value in FINANCE.items()
            if key not in ("currency", "grid_co2_t_per_mwh")
        },
        "P50": project.net_mwh,
        "P90": project.p90_mwh,
        "NPV": project.at_p50.npv,
        "LCOE": project.at_p50.lcoe_per_mwh,
        "capex": project.at_p50.capex,
        "CO2": project.at_p50.avoided_co2_t_per_year,
        "gross": farm.gross_mwh,
        "capacity factor": farm.net_capacity_factor_pct,
        "wake loss": farm.wake_loss_pct,
        "noise loss": farm.noise_loss_pct,
        "flicker loss": farm.flicker_loss_pct,
        "T1 net": farm.places[0].net_mwh,
        "T1 noise loss": farm.places[0].noise_loss_pct,
        "T1 wake loss": farm.places[0].wake_loss_pct,
        "T1 mean speed": farm.places[0].hub_mean_ms,
        "power density": assessment.levels[100].power_density_wm2,
        "expected flicker": assessment.neighbours.impacts[0].expected_flicker_hours_per_year,
    }


def leaks(texts, assessment):
    secrets = {key: roundings(value) for key, value in private_figures(assessment).items()}
    words = rf"{SECRET}|XTS|\bP[5-9]\d\b|m/s|Weibull|tariff|NPV|capacity factor|\.csv\b|site\.yaml"
    return {
        (name, leak)
        for name, text in texts
        for numbers in [numbers_in(text)]
        for leak in [
            *(key for key, forms in secrets.items() if forms & numbers),
            *re.findall(words, text, re.IGNORECASE),
        ]
    }


def test_no_file_of_the_edition_holds_a_planted_figure(output, assessment):
    texts = texts_in(output / "planning", "**/*")
    searched = {name for name, _text in texts}
    assert {"report.pdf", "report.docx/word/document.xml", "layout.geojson"} <= searched
    assert {"tables.xlsx/xl/sharedStrings.xml", "night-modes.csv", "noise-map.svg"} <= searched
    assert leaks(texts, assessment) == set()
    for path in (output / "planning").rglob("*.*"):
        assert SECRET not in path.name
        assert SECRET.encode() not in path.read_bytes()


def test_the_same_search_finds_them_all_in_the_full_reports_pdf(output, assessment):
    found = {leak for _name, leak in leaks(texts_in(output, "report.pdf"), assessment)}
    assert found >= {*private_figures(assessment), SECRET, "XTS"}


def test_other_wind_and_prices_change_not_a_byte(site):
    """So nothing of them is there, in any form. Only curtailment and the energy may follow them."""

    def files(data, tariff):
        settings = planted_site() | {"data": data, "finance": FINANCE | {"tariff_per_mwh": tariff}}
        settings["planning"]["flicker"]["curtail"] = False
        assessment = assessed(site, **settings)
        document = editions.planning_document(assessment, DATE)
        blocks = [block for chapter in document.chapters for block in chapter.blocks]
        drawings = [document.emblem, *(b.drawing for b in blocks if isinstance(b, Figure))]
        return assessment.farm.net_mwh, edition_files(assessment), [repr(d.args) for d in drawings]

    data = windy_year(c_ms=13.1, rows=480)
    first_mwh, *first = files(data, 50)
    second_mwh, *second = files(data.assign(ws=data.ws * 1.002, wd=(data.wd + 180) % 360), 90)
    assert first_mwh != second_mwh
    assert first == second


def test_the_edition_stands_alone_and_the_report_links_to_it(output):
    page = (output / "planning" / "index.html").read_text()
    links = [link for link in re.findall(r'(?:href|src)="([^"]*)"', page) if link[0] != "#"]
    assert {"report.pdf", "tables.xlsx", "gis/receptors.geojson"} <= set(links)
    assert all(".." not in link and (output / "planning" / link).is_file() for link in links)
    assert 'href="planning/index.html"' in (output / "index.html").read_text()
    pdf = PdfReader(output / "planning" / "report.pdf")
    assert (pdf.metadata.title, dict(pdf.attachments)) == ("Test site: planning report", {})
    assert "A. Checker" in pdf.pages[1].extract_text()
    assert re.search(r"(?s)Non-technical summary.*Scope of this", pdf.pages[2].extract_text())
    assert "Site and project" in pdf.pages[3].extract_text()


def test_it_holds_what_a_planning_officer_needs(assessment):
    files = edition_files(assessment)
    text, energy_mwh = page_text(files["index.html"]), round(assessment.farm.net_mwh, -2)
    assert 1000 < energy_mwh < 10_000
    for expected in (
        "2 wind turbines, with a total capacity of 2 MW.",
        f"about {energy_mwh:,.0f} MWh a year",
        f"about {round(energy_mwh / 2 + 1e-9, -2):,.0f} t of CO₂",
        "are met, provided that turbines are slowed or stopped",
        "500 m from a proposed turbine. The limits are met at every receptor.",
        "Access is from the north.",
    ):
        assert expected in text.replace("\xa0", " ")
    assert files["tables/turbines.csv"].decode().splitlines()[1].endswith(",100.0,90.0,145.0")
    assert {"tables/flicker-stop-times.csv", "figures/photo-planning_text-1.png"} <= set(files)
    turbine = json.loads(files["gis/layout.geojson"])["features"][0]["properties"]
    assert (turbine["name"], turbine["hub_height_m"], turbine["night_mode"]) == ("T1", 100, "low")


def test_what_is_added_later_stays_out(assessment, monkeypatch):
    caveats = [Caveat(code, f"{code} says {SECRET}") for code in ("new-code", "none-proposed")]
    warned = replace(assessment, warnings=(*caveats, Caveat("receptor-far", "R9 is far.")))
    reworded, kept = public_project(warned).warnings
    assert (reworded[:22], kept) == ("No point of the layout", "R9 is far.")
    feature = {"geometry": None, "properties": {"name": "T1", "new_field": 1}}
    layer = json.dumps({"features": [feature]}).encode()
    layers = {"gis/layout.geojson": layer, "gis/new.geojson": layer}
    monkeypatch.setattr(editions, "geojson_files", lambda _assessment: layers)
    [public] = editions.public_layers(assessment).values()
    assert json.loads(public)["features"][0]["properties"] == {"name": "T1"}


def test_the_summary_names_a_receptor_over_its_limit(site):
    settings = farm_site(None, points((300, 0), (0, 900)), planning={"setback_m": 450})
    text = page_text(edition_files(assessed(site, **settings))["index.html"])
    assert "are not met at 1 receptor." in text
    assert "from a proposed turbine. A limit is not met at R1." in text
    assert "case is R1: 300 m, against a limit of 450 m." in text
    assert "Noise was not assessed." in text
    assert "CO₂" not in text


def test_with_terrain_it_has_the_visibility_but_not_the_resource_map(site):
    settings = planted_site() | {"terrain": {"elevation": f"{SECRET}.tif", "roughness": 0.03}}
    folder = site(**settings)
    frame = LocalFrame(LOCATION["latitude"], LOCATION["longitude"])
    raster = {"crs": "EPSG:32629", "cell": 100, "cells": (60, 60), "frame": frame}
    # A ridge between the turbines and the western receptor.
    write_raster(folder / f"{SECRET}.tif", lambda east, _: 300 * (abs(east + 1100) < 150), **raster)
    assessment = windreport.assess(windreport.load_site(folder))
    files = edition_files(assessment)
    rasters = {name for name in files if name.startswith("gis/") and "json" not in name}
    assert assessment.resource_map
    assert rasters == {"gis/visible-hubs.tif", "gis/visible-tips.tif"}
    assert "tables/visibility.csv" in files
    assert "Receptors with such a view: 1 out of 2." in page_text(files["index.html"])
    texts = [text for name in files.keys() - rasters for text in readable_texts(name, files[name])]
    assert leaks(texts, assessment) == set()


def test_a_site_with_no_layout_has_an_edition_that_says_what_it_lacks(site):
    document = editions.planning_document(assessed(site, data=windy_year(rows=48)), DATE)
    assert [chapter.id for chapter in document.chapters] == ["summary", "site", "limits"]
    assert "distance from homes were not assessed" in document.chapters[0].blocks[0].parts[0]
    assert not any(isinstance(b, Table) for chapter in document.chapters for b in chapter.blocks)


@pytest.mark.parametrize(
    ("report", "expected"),
    [({"editions": ["public"]}, "'planning'"), ({"planning_text": "Hello there."}, "no effect")],
)
def test_a_wrong_setting_is_refused(refusal, report, expected):
    assert expected in refusal(windy_year(rows=48), report=report)


def test_the_preview_serves_it_and_it_goes_when_it_is_no_longer_asked_for(site, tmp_path):
    folder = site(windy_year(rows=48), report={"editions": ["planning"], "chapters": ["limits"]})
    preview, answers = Preview(folder.parent, tmp_path / "scratch", jobs=1), []

    def get(path):
        connection = http.client.HTTPConnection(*server.server_address, timeout=PATIENCE_S)
        connection.request("GET", f"/site0/{path}")
        with connection.getresponse() as response:
            return response.status, response.read()

    with PreviewServer(preview, 0) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            preview.rebuild(lambda _: None, pytest.fail)
            assert b"Non-technical summary" in get("planning/")[1]
            threading.Thread(target=lambda: answers.append(get("planning/report.pdf"))).start()
            wait_for(lambda: preview.print_requested() or answers)
            change(folder, "report.editions", [])
            preview.rebuild(lambda _: None, pytest.fail)
            assert (get("planning/")[0], get("planning/report.pdf")[0]) == (404, 404)
            assert b"planning/" not in get("")[1]
        finally:
            server.shutdown()
    assert PdfReader(io.BytesIO(answers[0][1])).metadata.title == "Test site: planning report"
    assert not (tmp_path / "scratch/web/site0/planning").exists()
