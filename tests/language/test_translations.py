"""Every message is translated, and nothing English is left in a French report."""

import ast
import csv
import datetime
import html
import io
import json
import re
import shutil

import numpy as np
import pytest
from babel import Locale
from babel.messages import Catalog
from matplotlib.text import Text
from report_files import website_files
from support import EXAMPLE, RAMP, ROOT, SPEED, VANE, change, results_of, windy_year, write_site

import windreport
from windreport.language import catalogue, ngettext, update, use_language
from windreport.language import wording as say
from windreport.resources import PACKAGE_DIR

CHANGES = {"language": "fr"}
TRANSLATED = catalogue.languages()[1:]
DATE = datetime.date(2026, 3, 1)
CURE = "Run `python -m windreport.language.update` with the language's code."


@pytest.fixture(scope="module")
def source():
    return update.source_messages()


def keys(messages):
    return {(message.context, message.id) for message in messages if message.id}


def translations(language):
    for message in update.read_catalogue(language):
        if message.id:
            yield from message.string if message.pluralizable else [message.string]


@pytest.mark.parametrize("language", TRANSLATED)
def test_the_catalogue_is_complete_and_holds_nothing_unused(source, language):
    found = update.read_catalogue(language)
    assert keys(source) - keys(found) == set(), CURE
    assert (keys(found) - keys(source)) | keys(found.obsolete.values()) == set(), CURE
    assert list(update.faults(found)) == []


@pytest.mark.parametrize(
    ("message", "translation", "flags", "fault"),
    [
        ("At {height}", "", [], "Not translated"),
        (("{n} day", "{n} days"), ("{n} jour", ""), [], "Not translated"),
        ("At {height}", "À {height}", ["fuzzy"], "Marked fuzzy"),
        ("At {height}", "À {hauteur}", [], "The {places} differ"),
        ("At {height}", "À cette hauteur", [], "The {places} differ"),
        ("At {height}", "À {height} }", [], "The {places} differ"),
        ("At {height}", "À {height.real}", [], "The {places} differ"),
        (("{n} day", "{n} days"), ("un jour", "{n} jours"), [], None),
    ],
)
def test_a_faulty_translation_is_named(message, translation, flags, fault):
    messages = Catalog()
    messages.add(message, translation, flags=flags)
    assert [line.partition(":")[0] for line in update.faults(messages)] == [fault] * bool(fault)


def test_french_typography():
    slips = re.compile(r"['\"“”]|\d\.\d|[^\xa0][:;?!»]|«[^\xa0]|  |^ | $")
    assert [text for text in translations("fr") if slips.search(text)] == []


def test_a_further_language_needs_no_code(source, site, tmp_path, monkeypatch, capsys):
    for module in (catalogue, update):
        monkeypatch.setattr(module, "LOCALES_DIR", tmp_path)
    monkeypatch.setattr(update, "source_messages", lambda: source)
    assert update.main(["french"]) == 2
    assert update.main(["de"]) == 1
    assert f"de.po: {len(source)} to translate" in capsys.readouterr().out

    path = tmp_path / "de.po"
    text = path.read_text().replace('"Conclusions"\nmsgstr ""', '"Conclusions"\nmsgstr "Fazit"')
    path.write_text(f'{text}\nmsgid "No longer used"\nmsgstr "Veraltet"\n')
    update.main(["de"])
    assert path.read_text() == text
    assert str(ROOT) not in text

    folder = site(windy_year(rows=48), language="de")
    page = files_of(folder, draw=lambda drawings: ["<svg/>"] * len(drawings))["index.html"].decode()
    for expected in ('lang="de"', "Fazit", "1. März 2026", "Glossary"):
        assert expected in page


def test_french_numbers_and_dates():
    with use_language("fr"):
        assert say.tenths(-1234.56) == "−1\u202f234,6"
        assert say.percent(0.01) == "moins de 0,1 %"
        assert say.date(datetime.date(2024, 8, 1)) == "1er août 2024"
        assert say.date(datetime.date(2024, 8, 11)) == "11 août 2024"
        assert [say.span(days) for days in (548, 731, 767)] == ["1,5 an", "2 ans", "2,1 ans"]
        assert [ngettext("{n} day", "{n} days", n) for n in (0, 2)] == ["0 jour", "2 jours"]
        assert say.coordinate(np.float64(-9.5), "EW") == "9,5° O"
        assert say.formula("1.28 σ", tex=True) == "1{,}28 σ"
    assert say.date(datetime.date(2024, 8, 1)) == "1 August 2024"
    assert say.formula("1.28 σ", tex=True) == "1.28 σ"


# Which argument of each is printed.
LOOKED_UP = {"_": [0], "N_": [0], "pgettext": [0, 1], "ngettext": [0, 1]}
PRINTED = {"Caveat": 1, "Chapter": 1, "Table": 1, "Figure": 1, "Paragraph": 0, "Finding": 0}


def unmarked(node):
    """Whether the value is, or holds, words that the extractor can't see."""
    match node:
        case ast.Constant(value=str(text)):
            return bool(re.search("[A-Za-z][a-z]{2}", text))
        case ast.Dict(values=parts) | ast.Tuple(elts=parts) | ast.JoinedStr(values=parts):
            return any(map(unmarked, parts))
        case ast.IfExp(body=one, orelse=other) | ast.BinOp(left=one, right=other):
            return unmarked(one) or unmarked(other)
    return False


def escapes(code):
    """The lines at which a message would escape the catalogue."""
    tree = ast.parse(code)
    constants = {
        ast.unparse(node.targets[0]): node.value
        for node in tree.body
        if isinstance(node, ast.Assign)
    }

    def lost(argument, function):
        if isinstance(argument, ast.Constant):
            return False
        # Only `_` takes a message that was marked elsewhere.
        if function != "_" or not isinstance(argument, ast.Name | ast.Attribute | ast.Subscript):
            return True
        name = argument.value if isinstance(argument, ast.Subscript) else argument
        return unmarked(constants.get(ast.unparse(name)))

    for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
        name = getattr(call.func, "id", None)
        printed = call.args[PRINTED[name] :][:1] if name in PRINTED else []
        if any(lost(call.args[at], name) for at in LOOKED_UP.get(name, ())):
            yield call.lineno
        yield from (argument.lineno for argument in printed if unmarked(argument))


@pytest.mark.parametrize(
    "code",
    [
        '_(f"At {height}")',
        '_("Yes" if met else "No")',
        '_("At {}".format(height))',
        "ngettext(one, many, 2)",
        'NAMES = {1: N_("One"), 2: "Two"}; _(NAMES[n])',
        'Caveat("a-code", f"Only {share} is valid.", "Measure.")',
    ],
)
def test_a_message_that_cannot_be_extracted_is_seen(code):
    assert list(escapes(code)) == [1]


def test_every_message_can_be_extracted():
    # It hands on the templates' messages, which are extracted from the templates.
    paths = sorted(set(PACKAGE_DIR.rglob("*.py")) - {PACKAGE_DIR / "publish/html/templates.py"})
    assert [f"{path}:{line}" for path in paths for line in escapes(path.read_bytes())] == []


def troubled_site(folder):
    """Poor, short, low and faulty, with settings that are hard to believe."""
    data = windy_year(c_ms=3.4, rows=2500)
    data = data.assign(twin=data.ws * 1.3, wd=data.wd // 20 * 20, hpa=850.0 + data.ws)
    data.iloc[100:200, 0] = 3.3
    data.iloc[500, 0] = 99
    data.iloc[900:1800] = np.nan
    low = {**SPEED, "height_m": 10}
    sheet = {"rated_kw": 900, "cut_in_ms": 3, "rated_ms": 12, "cut_out_ms": 25, "hub_height_m": 60}
    costs = {"capex_per_kw": 15000, "opex_per_kw_year": 400, "tariff_per_mwh": 700}
    return write_site(
        folder,
        data,
        [low, {**low, "column": "twin"}, VANE, {"column": "hpa", "quantity": "pressure"}],
        quality={"automatic": True, "exclusions": "exclusions.csv"},
        analysis={"air_density_kg_m3": None, "seasonal_weighting": True},
        turbines=[RAMP, sheet],
        losses_pct={"availability": 0.03},
        finance={"currency": "MAD", "discount_rate_pct": 0.07, **costs},
        files={"exclusions.csv": "Sensor,Start,Stop,Reason\nws,2021-01-02,2021-01-03,\n"},
    )


# What each site's own files say, which is printed as it was given.
OWN_WORDS = {
    "synthetic-mast": (
        "Example|Mast lowered for service|Lighthouse|East farm|Harbour houses|School|Landowner"
        r"|Wind analyst|Senior engineer|Technical director|First issue|\bstatus\b"
    ),
    "tantan": "Tantan",
    "troubled": r"\b(Ramp|twin|hpa)\b",
}
ENGLISH_NAMES = "Open Energy Database|DTU Wind Energy|Natural Earth|Gamesa"
GIS_FILES = (".geojson", ".tif", ".wrg")
UNITS_AND_SYMBOLS = "atan deg epsg eur exp hpa iref kwh log mad maxe meur mmad mwh pxx ref utc"


def files_of(folder, **options):
    return website_files(windreport.assess(windreport.load_site(folder)), DATE, pdf=True, **options)


@pytest.fixture(scope="module", params=OWN_WORDS)
def french(request, tmp_path_factory):
    """A site's folder, its files in French, the text of its figures, and its English results."""
    folder = tmp_path_factory.mktemp("sites") / request.param
    if request.param == "troubled":
        troubled_site(folder)
    else:
        shutil.copytree(EXAMPLE.parent / request.param, folder)
    english = results_of(folder)
    (folder.parent / "_defaults.yaml").write_text("language: fr")
    labels = []

    def read(figure):
        for axes in figure.axes:
            axes.get_xticklabels(), axes.get_yticklabels()  # which fills them in
        labels.extend(text.get_text() for text in figure.findobj(Text))
        return "<svg/>"

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("windreport.figures.svg.to_svg", read)
        return folder, files_of(folder), labels, english


def printed(folder, files, labels):
    """Each piece of text that a reader meets, less what is rightly the same in any language."""
    page = files["index.html"].decode()
    as_given = r'<(script|style)\b.*?</\1>|<h3>Sources</h3>.*?</ul>|<div id="settings".*?</table>'
    page = re.sub(as_given, "", page, flags=re.S).replace("<wbr>", "")
    page = re.sub(r'<span class="together">(.*?)</span>', r"\1", page)
    texts = [*re.findall(r'(?:alt|aria-label|title)="([^"]*)"', page), *re.split("<[^>]*>", page)]
    texts = [*map(html.unescape, texts), *(re.sub(r"\\[A-Za-z]+", " ", text) for text in labels)]
    results = json.loads(files["results.json"])
    texts += [warning["message"] for warning in results["warnings"]]
    for name in (name for name in files if name.endswith(".csv")):
        texts += next(csv.reader(io.StringIO(files[name].decode("utf-8-sig"))))

    site = windreport.load_site(folder)
    given = [one.value for one in site.settings if one.key.endswith((".name", ".source"))]
    given += [site.name, site.client, site.description, site.report.firm, windreport.__version__]
    given += [text for file in site.files for text in (file.name, file.sha256)]
    given += [name.rpartition("/")[2] for name in files if name.endswith(GIS_FILES)]
    tables = [uses for _name, uses in site.table_columns]
    tables += [
        series.columns
        for series in (site.series, site.reference and site.reference.series)
        if series
    ]
    given += [use.column for uses in tables for use in uses if re.search("[_A-Z]", use.column)]
    given += [f"{use.column}, " for uses in tables for use in uses]
    longest_first = sorted((" ".join(text.split()) for text in given if text), key=len)[::-1]
    own = re.compile(
        "|".join([*map(re.escape, longest_first), ENGLISH_NAMES, OWN_WORDS[folder.name]])
    )
    return {own.sub(" ", " ".join(text.split())) for text in texts}


def words(text):
    """Of three letters or more. A name with digits in it is none, nor is an IEC class."""
    return set(re.findall(r"\b(?!i+[abc]\b)[a-zà-ÿœ]{3,}\b", text.lower()))


def test_every_word_of_a_french_report_is_french(french):
    folder, files, labels, _english = french
    months = Locale("fr").months["format"]
    known = [*translations("fr"), *months["wide"].values(), *months["abbreviated"].values()]
    vocabulary = words(
        re.sub(rf"\{{\w+\}}|{ENGLISH_NAMES}", " ", " ".join([*known, UNITS_AND_SYMBOLS]))
    )
    texts = printed(folder, files, labels)
    assert {"Recommandation", "Vitesse du vent (m/s)"} <= texts  # of the page, and of a figure
    assert {word: text for text in texts for word in words(text) - vocabulary} == {}


def test_a_french_report_has_no_decimal_point_and_no_unfilled_place(french):
    texts = printed(*french[:3])
    assert [text for text in texts if re.search(r"\d\.\d|^[^$]*\{\w+\}", text)] == []


def leaves(value, path=""):
    if not isinstance(value, dict | list):
        return {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {key: leaf for at, item in items for key, leaf in leaves(item, f"{path}.{at}").items()}


def test_the_results_differ_only_in_their_sentences(french):
    folder, files, _labels, english = french
    results = json.loads(files["results.json"])
    for one in (results, english):
        del one["data"]["files"], one["site"]["report_date"]  # French has its _defaults.yaml
    before, after = leaves(english), leaves(results)
    assert list(before) == list(after)
    changed = {key.rpartition(".")[2] for key in before if before[key] != after[key]}
    # The one name that is translated is that of a turbine which was given none.
    sentences = {"message", "reason", "basis", "not_applicable", "name", "turbine", "best_turbine"}
    assert {"language", "message"} <= changed <= {"language", *sentences}
    assert folder.name != "troubled" or len(results["warnings"]) >= 8


@pytest.mark.parametrize("key", CHANGES)
def test_the_language_changes_a_warning_but_not_its_code(site, key):
    folder = site(windy_year(rows=48))
    before = results_of(folder)["warnings"][0]
    change(folder, key, CHANGES[key])
    after = results_of(folder)["warnings"][0]
    assert after["code"] == before["code"]
    assert after["message"] != before["message"]
