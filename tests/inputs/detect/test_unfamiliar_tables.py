"""Tables that say what they hold somewhere else than in one row of names."""

import pandas as pd
import pytest
from pytest import approx
from samples import KNOT_MS, SAMPLES
from support import SPEED, change, codes, record, results_of

import windreport
from windreport import InputError
from windreport.inputs.scaffold.inspection import inspect_file
from windreport.inputs.scaffold.loose_files import Hints

PLACE = ("--latitude", "31", "--longitude", "-9")
ON = {"automatic": True}


def table(head, row):
    """Two hours, in which {} is 40 and then 60."""
    rows = (f"2021-01-13 0{hour}:00,{row.format(value)}" for hour, value in enumerate((40, 60)))
    return "\n".join((head, *rows, ""))


@pytest.fixture
def inspect(tmp_path):
    def facts(text):
        (tmp_path / "file").write_text(text, encoding="utf-8")
        return inspect_file(tmp_path / "file", Hints())

    return facts


def speeds(facts):
    return {c["height_m"]: c["mean"] for c in facts["channels"] if c["quantity"] == "speed"}


LAYOUTS = {
    "tenths": ("Date,Vitesse du vent (1/10 m/s)", "{}", {None: 5}),
    "tenths of knots": ("Date,Wind speed (tenths of knots)", "{}", {None: 5 * KNOT_MS}),
    "units above": (",km/h,deg\nDate,Wind speed,Direction", "{},90", {None: 50 / 3.6}),
    "statistics above": (",Hi,Wind\nDate,Speed (m/s),Speed (m/s)", "70,{}", {None: 50}),
    "heights above": (",80 m,,40 m,\nDate,Dir,Speed,Dir,Speed", "9,{},9,7", {80: 50, 40: 7}),
    "elevation above": ("Elevation,120 m\nDate,Speed", "{}", {None: 50}),
    "merged name": ("Date,Wind speed (m/s),\n,Max,Avg", "70,{}", {None: 50}),
    "legend": ("wdsp: Mean Wind Speed (knot)\n\ndate,wdsp", "{}", {None: 50 * KNOT_MS}),
    "column of units": ("date,wind speed,unit", "{},km/h", {None: 50 / 3.6}),
    "synthesized": ("Date,Speed 80 m,Speed 120 m Synthesized", "{},70", {80: 50}),
    "only synthesized": ("Date,Speed 120 m Synthesized", "{}", {120: 50}),
    "title of maxima": ("Daily maximum wind speed\nDate,Wind speed", "{}", {}),
    "title of both": ("Daily mean wind and maximum humidity\nDate,Wind speed", "{}", {None: 50}),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_the_speeds_of_a_layout(inspect, name):
    head, row, expected = LAYOUTS[name]
    assert speeds(inspect(table(head, row))) == approx(expected)


def test_excels_xml_leaves_out_empty_cells(inspect):
    rows = (("Date", "Speed 80 m (m/s)"), ("2021-01-13T00:00:00", 4), ("2021-01-13T01:00:00", 6))
    xml = "".join(
        f'<Row><Cell><Data>{time}</Data></Cell><Cell ss:Index="3"><Data>{speed}</Data></Cell></Row>'
        for time, speed in rows
    )
    xml = xml.replace('</Cell><Cell ss:Index="3">', "</Cell><Cell><Data>x</Data></Cell><Cell>", 1)
    text = (
        f'<?xml version="1.0"?>\n<Workbook><Worksheet><Table>{xml}</Table></Worksheet></Workbook>'
    )
    assert speeds(inspect(text)) == {80: 5}


REFUSALS = {
    "wind run": (table("Date,Wind speed (km/day)", "{}"), "labelled km/day"),
    "towns": ("Date,Ville,Vent\n2021-01-13,Safi,4\n2021-01-14,Taza,6\n", "mixes 2 stations"),
    "dated months": ("Date,Wind speed\n2021-01,4\n2021-02,6\n", "wind.statistics.monthly"),
    "JSON": ('{"hourly": {"wind_speed_10m": [9]}}', "This is JSON"),
    "tab": ("Mast\n31 -9 60\n2 1 0\n1 600 500\n2 400 500\n", "frequencies are missing"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_what_would_give_a_wrong_figure_is_refused(inspect, name):
    text, cause = REFUSALS[name]
    with pytest.raises(InputError, match=cause):
        inspect(text)


def test_monthly_means_are_statistics_and_never_a_series(inspect, refusal):
    text = "Year,Month,Wind speed\n2021,1,4\n2021,2,6\n"
    assert [row["mean_ms"] for row in inspect(text)["statistics"]] == [4, 6]
    assert "wind.statistics.monthly" in refusal(text, [{**SPEED, "column": "Wind speed"}])


def test_hhmm_under_an_hour_is_minutes(inspect):
    assert inspect("Date,HHMM,Speed\n20210113,0000,4\n20210113,0010,6\n")["step_s"] == 600


TIMES = {
    "intervals": "13/01/2021;00:00-01:00;4\n13/01/2021;01:00-02:00;6\n",
    "Uhr": "13.01.2021;00:00 Uhr;4\n13.01.2021;01:00 Uhr;6\n",
    "date on the first row": "13/01/2021;00:00;4\n;01:00;6\n",
}


@pytest.mark.parametrize("name", TIMES)
def test_a_column_of_clock_readings(inspect, name):
    facts = inspect(f"Date;Time;Speed\n{TIMES[name]}")
    assert (facts["start"], facts["end"]) == ("2021-01-13T00:00:00", "2021-01-13T01:00:00")


def test_dates_that_a_spreadsheet_swapped_are_put_back(site):
    rows = (
        f"{day:{'%Y-%d-%m' if day.day <= 12 else '%d/%m/%Y'}} 06:00,{day.month}"
        for day in pd.date_range("2021-01-01", "2021-12-31")
    )
    results = results_of(site("\n".join(("time,ws", *rows)), [SPEED]))
    assert [month["mean_ms"] for month in results["monthly"]] == approx(range(1, 13))
    assert "dates-swapped" in codes(results)


@pytest.mark.parametrize(
    ("knots", "valid"),
    [([9, 99.9, 20], 2), ([9, 99, 99, 99, 20], 2), ([85, 99.9, 20], 3), ([9, 9.97e36, 20], 2)],
)
def test_nines_are_a_code_unless_a_storm_comes_near_them(inspect, knots, valid):
    assert inspect(record(**{"Speed (knots)": knots}).to_csv())["channels"][0]["valid"] == valid


@pytest.mark.parametrize("sectors", ["300 100", "75 25"])
def test_a_tab_of_counts_may_give_its_sectors(inspect, sectors):
    facts = inspect(f"Mast\n31 -9 60\n2 1 0\n{sectors}\n1 200 50\n2 100 50\n")
    assert speeds(facts) == approx({60: (250 * 0.5 + 150 * 1.5) / 400})


def test_an_elevation_that_may_be_in_feet_is_not_taken(inspect):
    text = SAMPLES["NRG SymphoniePRO"].text.replace("Time Zone", "Elevation:\t3000\nTime Zone")
    assert inspect(text)["elevation_m"] is None
    assert inspect(text.replace("mph", "m/s"))["elevation_m"] == 3000


def test_an_airport_may_send_two_reports_for_each_hour(inspect):
    rows = (
        f'{time:%Y-%m-%dT%H:%M:%S},{kind},"090,1,N,{tenths:04},1"'
        for time in pd.date_range("2021-01-01", periods=48, freq="h")
        for kind, tenths in (("FM-12", 40), ("FM-15", 41))
    )
    facts = inspect("\n".join(("DATE,REPORT_TYPE,WND", *rows)))
    assert speeds(facts) == approx({None: 4})
    assert facts["dropped"] == {"Repeated rows": 48}


LIDAR = (
    "ID System=WLS7\nTimestamp (end of interval)\t80m Wind Speed (m/s)\t80m Data Availability (%)\n"
    "2021/01/01 00:10\t4\t100\n2021/01/01 00:20\t6\t60\n2021/01/01 00:30\t11\t1\n"
)
CHANGES = {"quality.min_availability_pct": 80}


@pytest.mark.parametrize("key", CHANGES)
@pytest.mark.parametrize("listed", [False, True])
def test_a_lidars_mean_of_few_samples_is_removed(site, key, listed):
    channels = [{"column": "80m Wind Speed (m/s)", "quantity": "speed"}] * listed
    folder = site(LIDAR, channels, quality=ON)
    results = results_of(folder)
    assert results["measured"][0]["mean_ms"] == 5
    assert [(r["rule"], r["records"]) for r in results["data"]["removals"]] == [("availability", 1)]
    change(folder, key, CHANGES[key])
    assert results_of(folder)["measured"][0]["mean_ms"] == 4


def test_the_older_windcube_gives_its_availability_too(site):
    text = (
        "Altitudes(m)=\t40\nDate\tVhm1\tAzim1\tAvail.1\n02/01/2021 00:10:00\t4\t90\t100.00\n"
        "02/01/2021 00:20:00\t6\t90\t84.57\n02/01/2021 00:30:00\t11\t90\t0.16\n"
    )
    assert results_of(site(text, (), quality=ON))["measured"][0]["mean_ms"] == 5


@pytest.mark.parametrize(("modelled", "valid"), [(True, 200), (False, 186)])
def test_a_models_steady_night_is_no_stuck_cup(site, modelled, valid):
    speeds_ms = [round(3 + 0.37 * hour % 6, 2) for hour in range(200)]
    speeds_ms[50:64] = [5.125] * 14
    folder = site(record(ws=speeds_ms), [SPEED], series={"modelled": modelled}, quality=ON)
    assert results_of(folder)["measured"][0]["valid"] == valid


def test_windographers_log_of_flags_serves_as_exclusions(site):
    data = record(ws=[4, 20, 6])
    folder = site(data, [SPEED], quality={"exclusions": "flags.txt"})
    (folder / "flags.txt").write_text(
        "Data Column\tFlag Name\tStart Time\tEnd Time\tTime Steps\n"
        f"ws\tIcing\t{data.index[1]}\t{data.index[2]}\t1\n"
    )
    results = results_of(folder)
    assert results["measured"][0]["mean_ms"] == 5
    assert results["data"]["removals"][0]["reason"] == "Icing"


@pytest.mark.parametrize(("step_deg", "sectors"), [(22.5, 16), (45, 8), (10, 12)])
def test_new_suits_the_sectors_to_the_directions(run, tmp_path, step_deg, sectors):
    data = record(WS80=range(1, 25), WD80=[round(step_deg * step) for step in range(8)] * 3)
    data.to_csv(tmp_path / "wind.csv")
    result = run("new", "cap", "--from", "wind.csv", *PLACE)
    assert "too short" in result.stderr
    assert windreport.load_site(tmp_path / "sites/cap").analysis.sectors == sectors
