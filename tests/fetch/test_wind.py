"""windreport fetch, against stand-ins for the three sources of wind."""

import datetime
import email.utils
import json
import re
import socket
import time

import pytest
from pytest import approx
from services import KEY, LOGIN_PAGE, Server
from support import codes, page_text, record, results_of

from windreport import load_site
from windreport.fetch import cds

SITE = "name: Cape  # ours\nlocation: {latitude: 31.4, longitude: -9.8}\n"
ONE_YEAR = ("--from-year", "2021", "--to-year", "2021")
THREE_YEARS = ("--from-year", "2019", "--to-year", "2021")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "sites/cape").mkdir(parents=True)
    (tmp_path / "sites/cape/site.yaml").write_text(SITE)
    return tmp_path / "sites/cape"


@pytest.fixture
def fetch(run, services, folder):
    return lambda *options: run("fetch", "cape", *(options or ONE_YEAR))


@pytest.fixture
def with_key(monkeypatch):
    monkeypatch.setenv("CDSAPI_KEY", KEY)
    monkeypatch.setenv("OPEN_METEO_API_KEY", KEY)


def kept(folder):
    return sorted(path.stem for path in folder.glob("fetched/*/*.csv"))


def holds_key(folder):
    return any(KEY.encode() in path.read_bytes() for path in folder.rglob("*") if path.is_file())


@pytest.mark.parametrize(
    ("source", "model", "height_m", "credit"),
    [
        ("power", "MERRA-2", 50, f"Hourly 2.10.5 version on {datetime.date.today():%Y/%m/%d}"),
        ("era5", "ERA5", 100, "Contains modified Copernicus Climate Change Service information"),
        ("open-meteo", "ERA5", 100, "https://open-meteo.com"),
    ],
)
def test_each_source_becomes_the_wind(fetch, folder, with_key, source, model, height_m, credit):
    done = fetch("--wind", source, *ONE_YEAR)
    assert done.exit_code == 0, done.output
    assert "sends the site's coordinates" in done.output
    assert (folder / "site.yaml").read_text().startswith(SITE)
    site = load_site(folder)
    series = site.series
    assert (series.time[0].isoformat(), series.time.size) == ("2021-01-01T00:00:00+00:00", 8760)
    top = series.of("speed")[0]
    assert (top.height_m, top.values.mean(), series.modelled) == (height_m, approx(8, 1e-3), True)
    others = [series.of(name)[0].values.mean() for name in ("direction", "temperature", "pressure")]
    assert others == approx([270, 15, 1000], abs=0.2)
    assert site.warnings == ()
    (origin,) = site.sources
    assert (origin.model, credit in origin.credits[0]) == (model, True)
    assert KEY not in done.output
    assert not holds_key(folder)


@pytest.mark.parametrize("chapters", ["summary, provenance", "summary"])
def test_from_coordinates_to_a_report(run, services, tmp_path, chapters):
    place = ("--latitude", "31.4", "--longitude", "-9.8")
    assert run("new", "cape", *place, "--fetch", *ONE_YEAR).exit_code == 0
    with (tmp_path / "sites/cape/site.yaml").open("a") as settings:
        settings.write(f"report: {{chapters: [{chapters}]}}\n")
    built = run("build", "--no-pdf", "--jobs", "1")
    assert built.exit_code == 0, built.output
    page = page_text((tmp_path / "output/cape/index.html").read_bytes())
    assert "based only on the weather model MERRA-2" in page
    assert "POWER Project's Hourly 2.10.5 version" in page
    results = json.loads((tmp_path / "output/cape/results.json").read_text())
    assert results["verdict"]["evidence_grade"] == "D"
    assert results["data"]["sources"][0]["versions"] == ["2.10.5"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ((), "--latitude D --longitude D --fetch"),
        (("--fetch",), "needs --latitude and --longitude"),
        (("--terrain",), "no effect without --fetch"),
        (("--fetch", "--wind", "era5"), "needs a free Copernicus key"),
        (("--fetch", "--from-year", "1990"), "whole years from 2001"),
        (("--fetch", "--to-year", "2999"), "whole years from 2001"),
        (("--fetch", "--from-year", "2020", "--to-year", "2010"), "is after"),
    ],
)
def test_new_refuses_before_it_writes_or_sends(run, services, tmp_path, options, message):
    assert message in run("new", "cape", *options).output
    assert (services.calls, (tmp_path / "sites").exists()) == ([], False)


def test_new_says_how_to_go_on_after_a_failure(run, services):
    services.interfere = lambda call, reply: (200, {}, LOGIN_PAGE)
    failed = run("new", "cape", "--latitude", "31", "--longitude", "-9", "--fetch", *ONE_YEAR)
    command = re.search("Finish it with: windreport (.*)", failed.output)[1]
    assert (failed.exit_code, command) == (1, f"fetch cape {' '.join(ONE_YEAR)}")
    services.interfere = lambda call, reply: reply
    assert run(*command.split()).exit_code == 0


def test_the_default_is_twenty_whole_years_of_era5_where_there_is_a_key(
    run, services, folder, tmp_path, monkeypatch
):
    (tmp_path / "rc").write_text(f"url: {services.address}/api\nkey: {KEY}\n")
    monkeypatch.setenv("CDSAPI_RC", str(tmp_path / "rc"))
    services.interfere = lambda call, reply: (400, {}, {})
    run("fetch", "cape")
    last = (datetime.date.today() - datetime.timedelta(days=7)).year - 1
    assert services.calls[0].body["inputs"]["date"] == [f"{last - 19}-01-01/{last}-12-31"]
    assert services.calls[0].headers["private-token"] == KEY


def test_a_site_with_its_own_wind_gets_a_reference(run, services, site):
    folder = site(record(ws=[5, 7, 9]))
    before = json.loads((folder / "site.yaml").read_text())
    assert run("fetch", folder.name, *ONE_YEAR).exit_code == 0
    after = json.loads((folder / "site.yaml").read_text())
    assert after.pop("reference")["name"] == "MERRA-2 (NASA POWER)"
    assert after == before
    assert results_of(folder)["reference"]["mean_ms"] == approx(8, 1e-3)


def test_a_reference_of_the_user_s_is_replaced_only_on_request(run, services, site):
    channels = [{"column": "ws", "quantity": "speed"}]
    reference = {"files": ["data.csv"], "channels": channels, "min_r2": 0.7}
    folder = site(record(ws=[5, 7, 9]), reference=reference)
    assert "name a source with --wind" in run("fetch", folder.name).output
    assert services.calls == []
    run("fetch", folder.name, "--wind", "power", *ONE_YEAR)
    reference = load_site(folder).reference
    assert (reference.series.formats, reference.settings.min_r2) == (("NASA POWER",), 0.7)


def test_the_free_open_meteo_is_said_to_be_non_commercial(fetch, folder, services):
    assert "not for commercial use" in fetch("--wind", "open-meteo", *ONE_YEAR).output
    assert "non-commercial-data" in codes(results_of(folder))
    defaults = {"models": "era5", "cell_selection": "nearest", "timezone": "GMT"}
    assert defaults.items() <= services.calls[0].query.items()


def test_a_restart_fetches_nothing_twice(fetch, folder, services):
    services.interfere = lambda call, reply: None if "2021" in call.query["start"] else reply
    assert fetch(*THREE_YEARS).exit_code == 1
    assert (kept(folder), (folder / "site.yaml").read_text()) == (["2019", "2020"], SITE)
    services.interfere = lambda call, reply: reply
    services.calls.clear()
    fetch(*THREE_YEARS)
    settings = (folder / "site.yaml").read_text()
    assert fetch(*THREE_YEARS).exit_code == 0
    assert [call.query["start"] for call in services.calls] == ["20210101"]
    assert (folder / "site.yaml").read_text() == settings


def test_a_site_that_moves_gets_new_data(fetch, folder):
    fetch()
    path = folder / "site.yaml"
    path.write_text(path.read_text().replace("latitude: 31.4", "latitude: -31.4"))
    fetch()
    site = load_site(folder)
    assert (site.warnings, site.reference) == ((), None)
    assert [file.name for file in site.files if ".csv" in file.name] == [
        "fetched/power_31.4000S_9.8000W/2021.csv"
    ]


def test_a_stop_keeps_the_job_s_place_in_the_queue(fetch, services, with_key, monkeypatch, folder):
    def interrupt(seconds):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr("windreport.fetch.client.pause", interrupt)
        assert (fetch().exit_code, holds_key(folder)) == (130, False)
    with monkeypatch.context() as patch:
        services.jobs["job-0"]["statuses"] += ["running"]
        patch.setattr(cds, "LONGEST_QUEUE_S", -1)
        assert "keeps its place in the queue" in fetch().output
    assert (fetch().exit_code, list(services.jobs)) == (0, ["job-0"])


def test_a_job_over_the_cost_limit_is_split(fetch, services, with_key, folder):
    services.most_years = 2
    fetch(*THREE_YEARS)
    spans = [job["inputs"]["date"] for job in services.jobs.values()]
    assert spans == [["2019-01-01/2019-12-31"], ["2020-01-01/2021-12-31"]]
    assert kept(folder) == ["2019", "2020", "2021"]


@pytest.mark.parametrize("status", ["failed", "rejected", "dismissed", "deleted"])
def test_a_job_that_ends_badly_is_submitted_anew(fetch, services, with_key, status):
    services.interfere = lambda call, reply: (
        (200, {}, {"status": status}) if call.path.endswith("job-0") else reply
    )
    assert f"ended as '{status}'" in fetch().output
    assert (fetch().exit_code, len(services.jobs)) == (0, 2)


@pytest.mark.parametrize(
    ("source", "reply", "message", "calls"),
    [
        ("power", (422, {}, {"header": "Failed", "messages": ["Bad date"]}), "Failed Bad date", 1),
        ("power", (429, {}, {"header": "Too many"}), "limiting requests", 5),
        ("power", (500, {}, {"message": "Oops"}), "out of order", 5),
        ("power", (503, {"Retry-After": 7200}, {}), "a wait of 120 minutes", 1),
        ("power", (200, {}, LOGIN_PAGE), "a web page came in place of the data", 1),
        ("power", (403, {}, LOGIN_PAGE), "HTTPS_PROXY", 1),
        ("power", (200, {"Content-Length": 900}, b"-BEGIN"), "cut short", 3),
        ("power", (302, {"Location": "/again"}, b""), "redirects without end", 6),
        ("power", (302, {"Location": "elsewhere:nothing"}, b""), "no web address", 1),
        ("power", None, "Check the network connection", 3),
        ("open-meteo", (400, {}, {"reason": f"Key {KEY} is invalid"}), "Key [key] is invalid", 1),
        ("open-meteo", (401, {}, {"reason": "Key required"}), "OPEN_METEO_API_KEY", 1),
        ("open-meteo", (403, {}, {"reason": "Plan"}), "Professional plan", 1),
        ("open-meteo", (429, {}, {"reason": "Daily API request limit exceeded."}), "later", 1),
        ("open-meteo", None, "can't be reached", 3),
        ("era5", (401, {}, {"title": "Authentication failed"}), "Copy your API token", 1),
        ("era5", (403, {}, {"title": "required licences not accepted"}), "accept the licence", 1),
        ("era5", (403, {}, {"title": "cost limits exceeded"}), "even one year too large", 1),
        ("era5", (403, {}, LOGIN_PAGE), "a web page came", 1),
        ("era5", (200, {}, b"[]"), "names no job", 1),
    ],
)
def test_errors_name_their_cure(fetch, services, folder, with_key, source, reply, message, calls):
    services.interfere = lambda call, _reply: reply
    failed = fetch("--wind", source, *ONE_YEAR)
    assert (failed.exit_code, len(services.calls), kept(folder)) == (1, calls, [])
    assert message in failed.output
    assert KEY not in failed.output


def test_no_network(fetch, monkeypatch):
    with socket.socket() as closed_port:
        closed_port.bind(("127.0.0.1", 0))
        monkeypatch.setenv(
            "WINDREPORT_POWER_URL", f"http://127.0.0.1:{closed_port.getsockname()[1]}"
        )
        assert "can't be reached at 127.0.0.1" in fetch().output


def test_a_silent_service_times_out(fetch, services):
    services.interfere = lambda call, reply: time.sleep(0.5)
    assert "did not answer in time" in fetch(*ONE_YEAR, "--timeout", "0.1").output


def test_waits_double_unless_the_service_states_one(fetch, services):
    date = email.utils.formatdate(time.time() + 200, usegmt=True)
    refusals = [{}, {}, {"Retry-After": 17}, {"Retry-After": date}]
    services.interfere = lambda call, reply: (503, refusals.pop(0), {}) if refusals else reply
    assert fetch().exit_code == 0
    assert services.waits == [1, 2, 17, approx(170, abs=30)]


@pytest.mark.parametrize(
    ("source", "pattern", "replacement", "message"),
    [
        ("power", rb"latitude  31", b"latitude  -31", "another place"),
        ("power", rb"in UTC", b"in LST", "UTC clock"),
        ("power", rb"\(kPa\)", b"(hPa)", "PS in kPa"),
        ("power", rb"\n2021,", b"\n2022,", "another period"),
        ("power", rb"(?s)2021,12,31,20.*", b"", "8,756 of the 8,760 hours"),
        ("power", rb"(2021,12,31,23,\d).*", rb"\1", "cut short"),
        ("power", rb"(\n2021,[1-3],\d+,\d+,)[\d.]+", rb"\1-999", "gaps in 25 %"),
        ("power", rb"(\n2021,5,5,5,)[\d.]+", rb"\g<1>300", "values of WS50M"),
        ("power", rb"(?s).+", b"", "not one of its tables"),
        ("open-meteo", rb"\(m/s\)", b"(km/h)", "no column wind_speed_100m (m/s)"),
        ("open-meteo", rb",0,GMT", b",3600,CET", "UTC clock"),
        ("open-meteo", rb"\n31.5,", b"\n33.5,", "another place"),
        ("era5", rb"(?s)^(PK.{5000}).*", rb"\1", "damaged or cut short"),
    ],
)
def test_a_wrong_reply_is_not_kept(
    fetch, services, folder, with_key, source, pattern, replacement, message
):
    def spoil(call, reply):
        is_data = isinstance(reply[2], bytes)
        return (*reply[:2], re.sub(pattern, replacement, reply[2])) if is_data else reply

    services.interfere = spoil
    assert message in fetch("--wind", source, *ONE_YEAR).output
    assert (kept(folder), (folder / "site.yaml").read_text()) == ([], SITE)


def test_a_few_gaps_are_told_and_stay_gaps(fetch, services, folder):
    day = re.compile(rb"(\n2021,5,5,\d+,)[\d.]+")
    services.interfere = lambda call, reply: (*reply[:2], day.sub(rb"\1-999.0", reply[2]))
    assert "gaps in 24 hours" in fetch().output
    assert results_of(folder)["measured"][0]["valid"] == 8760 - 24


@pytest.mark.parametrize("source", ["era5", "open-meteo"])
@pytest.mark.parametrize("by_redirect", [True, False])
def test_a_key_never_reaches_another_host(fetch, services, with_key, source, by_redirect):
    replies = []

    def redirect(call, reply):
        replies.append(reply)
        query = "&".join(map("=".join, call.query.items()))
        return 307, {"Location": f"{other.address}{call.path}?{query}"}, b""

    def answer(call):
        return replies.pop() if by_redirect else (200, {}, services.job_file(call))

    with Server(answer) as other:
        if by_redirect:
            services.interfere = redirect
        else:
            services.download_address = other.address
        assert fetch("--wind", source, *ONE_YEAR).exit_code == 0
    assert KEY in repr(services.calls)
    assert bool(other.calls) == (by_redirect or source == "era5")
    assert KEY not in repr(other.calls)


def test_the_requests_are_those_of_pvlib_s_clients(fetch, services, with_key, monkeypatch):
    from pvlib import iotools

    fetch("--wind", "era5", *ONE_YEAR)
    ours, services.calls[:] = list(services.calls), []
    monkeypatch.setattr("pvlib.iotools.era5.time.sleep", lambda seconds: None)
    variables, url = ours[0].body["inputs"]["variable"], f"{services.address}/api/retrieve/v1/"
    iotools.get_era5(31.4, -9.8, "2021-01-01", "2021-12-31", variables, KEY, url=url)
    assert [(c.method, c.path, c.body) for c in ours] == [
        (c.method, c.path.replace("job-1", "job-0"), c.body) for c in services.calls
    ]

    fetch("--wind", "power", *ONE_YEAR)
    ours = services.calls[-1]
    parameters, url = ours.query["parameters"].split(","), services.address + ours.path
    with pytest.raises(ValueError, match="Expecting value"):  # it asks for JSON, and gets CSV
        iotools.get_nasa_power(31.4, -9.8, "2021-01-01", "2021-12-31", parameters, url=url)
    theirs = services.calls[-1].query
    assert theirs.pop("header") == "True"  # the default
    place = {key: str(float(ours.query[key])) for key in ("latitude", "longitude")}
    assert theirs == ours.query | place | {"format": "json"}
