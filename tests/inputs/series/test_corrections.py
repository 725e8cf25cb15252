"""quality.corrections changes values and times over a period, and accounts for it."""

import numpy as np
import pandas as pd
import pytest
from support import SPEED, VANE, codes, page_text, record, results_of, write_site

import windreport
from windreport.errors import InputError

HEADER = "Sensor,Start,Stop,Scale,Offset,Shift_hours,Reason"
CUP = {**SPEED, "std": "sd", "max": "gust"}
HOURS = np.arange(96)
DATA = record(ws=4 + HOURS / 10, sd=0.5, gust=6 + HOURS / 10, wd=300 + HOURS / 2)
SECOND_DAY = (HOURS >= 24) & (HOURS < 48)


@pytest.fixture
def corrected(tmp_path):
    def write(*rows, header=HEADER, exclusions=None, **series):
        files = {"corrections.csv": "\n".join([header, *rows, ""])}
        quality = {"corrections": "corrections.csv"}
        if exclusions:
            files["out.csv"] = f"Sensor,Start,Stop,Reason\n{exclusions}\n"
            quality["exclusions"] = "out.csv"
        folder = tmp_path / "sites/mast"
        write_site(folder, DATA, (CUP, VANE), files=files, quality=quality, series=series)
        return folder

    return write


def channels_of(folder):
    return windreport.load_site(folder).series.channels


def test_a_speed_takes_its_deviation_and_gust_along(corrected):
    folder = corrected("ws,2021-01-02,2021-01-03,1.1,0.2,,Wrong slope")
    cup, _vane = channels_of(folder)
    assert cup.values == pytest.approx(np.where(SECOND_DAY, 1.1 * DATA.ws + 0.2, DATA.ws))
    assert cup.std == pytest.approx(np.where(SECOND_DAY, 0.55, 0.5))
    assert cup.gust_ms == pytest.approx(np.where(SECOND_DAY, 1.1 * DATA.gust + 0.2, DATA.gust))
    assert results_of(folder)["data"]["corrections"] == [
        {
            "sensor": "ws",
            "start": "2021-01-02T00:00:00",
            "end": "2021-01-03T00:00:00",
            "scale": 1.1,
            "offset": 0.2,
            "shift_hours": 0,
            "reason": "Wrong slope",
            "records": 24,
            "mean_before": pytest.approx(8.75),
            "mean_after": pytest.approx(8.75 + (0.1 * 7.55 + 0.2) / 4, abs=1e-3),
        }
    ]


def test_directions_wrap_and_speeds_stop_at_zero(corrected):
    cup, vane = channels_of(corrected("wd,,,,50,,", "ws,,,,-5,,"))
    assert vane.values[[0, 20, 40]] == pytest.approx([350, 0, 10])
    assert cup.values[[0, 20]] == pytest.approx([0, 1])


def test_an_offset_is_in_the_unit_that_its_heading_names(corrected):
    cup, _vane = channels_of(corrected("ws;;;1,8", header="Sensor;Start;Stop;Offset (km/h)"))
    assert cup.values == pytest.approx(DATA.ws.to_numpy() + 0.5)


def test_the_certificate_replaces_the_logger(corrected):
    header = "Sensor,Start,Stop,Logger slope,Logger offset,Certificate slope,Certificate offset"
    cup, _vane = channels_of(corrected("ws,,,0.05,0.3,0.046,0.24", header=header))
    frequency_hz = (DATA.ws.to_numpy() - 0.3) / 0.05
    assert cup.values == pytest.approx(0.046 * frequency_hz + 0.24)


@pytest.mark.parametrize("zone", [None, "Europe/Paris"])
def test_a_shift_moves_records_and_their_exclusions(corrected, zone):
    folder = corrected(
        "All,2021-01-03,,,,2,Clock reset",
        exclusions="ws,2021-01-04 00:00,2021-01-04 01:00,Ice",
        timestamp={"timezone": zone},
    )
    site = windreport.load_site(folder)
    assert list(site.series.clock) == list(DATA.index + pd.to_timedelta(2 * (HOURS >= 48), "h"))
    assert list(site.series.written_clock) == list(DATA.index)
    assert site.series.channels[0].values == pytest.approx(DATA.ws.to_numpy())
    assert list(site.series.clock[site.exclusions[0].records]) == [pd.Timestamp("2021-01-04 02:00")]


def test_one_sensor_shifts_alone_and_gives_way_to_unshifted_records(corrected):
    folder = corrected("wd,2021-01-03,,,,-2,")
    cup, vane = channels_of(folder)
    assert cup.values == pytest.approx(DATA.ws.to_numpy())
    expected = [*DATA.wd[:48], *DATA.wd[50:], np.nan, np.nan]
    assert vane.values == pytest.approx(expected, nan_ok=True)
    assert "shifted-records-dropped" in codes(results_of(folder))


@pytest.mark.parametrize("seed", range(8))
def test_a_correction_followed_by_its_inverse_changes_nothing(corrected, seed):
    random = np.random.default_rng(seed)
    rows = []
    for sensor, widest in (("ws", 6), ("wd", 300)):
        start, stop = np.sort(random.choice(DATA.index, 2, replace=False)).astype("datetime64[m]")
        scale, offset = random.uniform(0.5, 2), random.uniform(-widest, widest)
        shift = random.integers(-30, 30)
        rows += [
            f"{sensor},{start},{stop},{scale},{offset},{shift},",
            f"{sensor},{start},{stop},{1 / scale},{-offset / scale},{-shift},",
        ]
    plain = windreport.load_site(corrected()).series
    undone = windreport.load_site(corrected(*rows)).series
    assert len(undone.corrections) == 4
    assert undone.time.equals(plain.time)
    for before, after in zip(plain.channels, undone.channels, strict=True):
        for field in ("values", "std", "gust_ms", "hours"):
            assert np.array_equal(getattr(before, field), getattr(after, field))


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["ws,,2021-01-03,1.02,,,", "ws,2021-01-02,,1.03,,,"], ["corrections-overlap"]),
        (["ws,,2021-01-03,1.02,,,", "ws,2021-01-03,,1.03,,,", "All,,,,,1,"], []),
        (["wz,,,1.02,,,"], ["unknown-sensor"]),
        (["sd,,,1.02,,,"], ["correction-unused"]),
        (["ws,2022-01-01,,1.02,,,"], ["correction-unused"]),
        (["ws,,,,,,"], ["correction-unused"]),
        (["ws,,,2,,,"], ["correction-implausible"]),
        (["ws,,,,3,,"], ["correction-implausible"]),
        (["All,,,,,60,"], ["correction-implausible"]),
    ],
)
def test_doubtful_rows_are_warned_of(corrected, rows, expected):
    site = windreport.load_site(corrected(*rows))
    assert [warning.code for warning in site.warnings] == expected


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("ws,,,2%,,,", "not a number"),
        ("ws,,,0,,,", "Scale of 0"),
        ("All,,,1.02,,,", "direction and speed"),
        ("wd,,,,,0.5,", "between the records"),
        ("All,,,,,1e9,", "No clock"),
        ("ws,2021-01-03,2021-01-02,1.02,,,", "Stop is not after Start"),
    ],
)
def test_an_impossible_row_is_refused_at_its_line(corrected, row, expected):
    with pytest.raises(InputError, match=rf"(?s)corrections\.csv\D+2.*{expected}"):
        windreport.load_site(corrected(row))


def test_the_report_lists_each_with_its_effect(corrected, run, tmp_path):
    corrected("ws,,,1.2,,,Wrong <slope>", "All,2021-01-03,,,,1,Clock reset", "wd,,,,-10,,")
    assert run("build", "--no-pdf").exit_code == 0
    text = page_text((tmp_path / "output/mast/index.html").read_bytes())
    table = text[text.index("Corrections, in the order") :]
    for expected in ("×1.2", "Wrong <slope>", "8.75", "10.50", "From 3 Jan 2021", "+1 h", "−10°"):
        assert expected in table[:3000]
