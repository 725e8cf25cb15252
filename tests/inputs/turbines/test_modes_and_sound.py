"""A turbine's modes, air densities and sound power."""

from math import log, log10

import pytest
from pytest import approx
from samples import WTG, wtg_table
from support import RAMP, change, codes, page_text, record

import windreport

FULL_POWER = record(ws=[15, 16])
FILE = {"curve": "t.wtg", "hub_height_m": 80}
QUIET_CURVE = "speed_ms,power_kw\n3,0\n13,700\n25,700\n"
OCTAVES_DBA = [84, 92, 96, 98, 98, 95, 90, 80]
CHANGES = {
    "turbines.0.mode": "quiet",
    "turbines.0.sound_power_dba": 103,
    "turbines.0.modes": None,
    "turbines.0.modes.curve": "curve.csv",
    "turbines.0.modes.sound_power_dba": 99,
}


def table(comment, rated_kw, density=1.225):
    text = wtg_table(density, rated_kw)
    return text.replace("<DataTable>", f"<Comments>{comment}</Comments><DataTable>")


def wtg(*tables):
    return {"t.wtg": WTG.format("".join(tables))}


@pytest.fixture
def turbine_of(site):
    def load(turbine, files=None):
        files = {"quiet.csv": QUIET_CURVE, **(files or {})}
        return windreport.load_site(site(FULL_POWER, turbines=[turbine], files=files)).turbines[0]

    return load


@pytest.mark.parametrize("key", CHANGES)
def test_the_option_changes_the_turbine(site, key):
    turbine = {**RAMP, "modes": {"quiet": {"curve": "quiet.csv"}}}
    folder = site(FULL_POWER, turbines=[turbine], files={"quiet.csv": QUIET_CURVE})

    def outcome():
        loaded = windreport.load_site(folder).turbines[0]
        return [(m.curve.power_kw.max(), m.sound_power) for m in (loaded, *loaded.modes)]

    before = outcome()
    change(folder, key.replace("modes.", "modes.quiet."), CHANGES[key])
    assert outcome() != before


@pytest.mark.parametrize(
    ("comments", "mode", "power_kw", "serious"),
    [
        (("Quiet", "Standard mode", "Boost"), "Standard mode", 900, False),
        (("Noise Mode 2", "Noise Mode 0", "PO1"), "Noise Mode 0", 900, False),
        (("", "", ""), "Table 3", 1000, True),
    ],
)
def test_the_standard_mode_is_used_and_the_others_named(assess, comments, mode, power_kw, serious):
    files = wtg(*map(table, comments, (800, 900, 1000)))
    results = assess(FULL_POWER, turbines=[FILE], files=files)
    turbine = results["turbines"][0]
    assert (turbine["mode"], turbine["gross_mwh"]) == (mode, approx(8.76 * power_kw))
    (warning,) = (w for w in results["warnings"] if w["code"] == "mode-assumed")
    assert warning["serious"] is serious
    assert len(turbine["other_modes"]) == 2
    assert all(name in warning["message"] for name in turbine["other_modes"])


def test_a_chosen_mode_keeps_the_rating_and_is_named_in_the_report(assess, run, tmp_path):
    files = wtg(
        table("Noise Mode 0", 1000), table("Noise Mode 1", 600), table("Noise Mode 10", 500)
    )
    results = assess(FULL_POWER, turbines=[{**FILE, "mode": "mode 1"}], files=files)
    assert results["turbines"][0]["gross_capacity_factor_pct"] == approx(60)
    assert "mode-assumed" not in codes(results)
    assert run("build", "--no-pdf").exit_code == 0
    assert "Noise Mode 1" in page_text((tmp_path / "output/site0/index.html").read_bytes())


@pytest.mark.parametrize(
    ("turbine", "expected"),
    [
        ({**FILE, "mode": "Mode 7"}, "Choose from: Mode 0; Mode 1."),
        ({**FILE, "mode": "Mode"}, "no single mode called 'Mode'"),
        ({**FILE, "modes": {"Mode 7": {"sound_power_dba": 99}}}, "Choose from: Mode 0; Mode 1."),
        ({**RAMP, "mode": "Mode 0"}, "It has only one power curve"),
        ({**RAMP, "modes": {"quiet": {}}}, "This mode is empty"),
        ({**RAMP, "modes": {"quiet": {"curv": "t.wtg"}}}, "Did you mean 'curve'"),
        ({**RAMP, "modes": {"quiet": {"curve": "t.wtg"}}}, "t.wtg has no single mode"),
        ({**RAMP, "modes": {"quiet": {"curve": "watts.csv"}}}, "'quiet' peaks at 0.7 kW"),
        ({**RAMP, "sound_power_dba": 45}, "too quiet"),
        ({**RAMP, "sound_power_dba": [90] * 7}, "There are 7 values"),
        ({**RAMP, "sound_power_dba": "105 dB"}, "sound_power_dba"),
        ({**RAMP, "sound_power_dba": "absent.csv"}, "absent.csv"),
    ],
)
def test_an_impossible_mode_or_sound_power(refusal, turbine, expected):
    files = wtg(table("Mode 0", 1000), table("Mode 1", 600))
    files["watts.csv"] = QUIET_CURVE.replace("power_kw", "Power [W]")
    assert expected in refusal(FULL_POWER, turbines=[turbine], files=files)


@pytest.mark.parametrize(("density", "power_kw"), [(0.9, 800), (1, 800), (1.05, 850), (1.3, 1000)])
@pytest.mark.parametrize("comment", ["Mode 0", "Mode 0 ({} kg/m³)", "Air density {}", "v{}x"])
def test_the_tables_of_the_nearest_densities_are_interpolated(assess, comment, density, power_kw):
    files = wtg(table(comment.format(1.2), 1000, 1.2), table(comment.format(1.0), 800, 1.0))
    analysis = {"air_density_kg_m3": density}
    results = assess(FULL_POWER, turbines=[FILE], files=files, analysis=analysis)
    assert results["turbines"][0]["gross_mwh"] == approx(8.76 * power_kw)
    assert "mode-assumed" not in codes(results)


def test_each_mode_has_its_own_densities_and_sound_power(turbine_of):
    tables = [
        table(f"Mode {mode}, {density} kg/m3", 1000 * density - 200 * mode, density).replace(
            "AirDensity", f'MaximumNoiseLevel="{105 - mode}" AirDensity'
        )
        for density in (1.0, 1.2)
        for mode in (0, 1, 2)
    ]
    given = {"mode 2": {"sound_power_dba": OCTAVES_DBA}, "deep": {"curve": "quiet.csv"}}
    turbine = turbine_of({**FILE, "sound_power_dba": 106, "modes": given}, wtg(*tables))
    assert turbine.mode_names == ("Mode 0", "Mode 1", "Mode 2", "deep")
    assert turbine.sound_power.loudest_dba == approx(106)
    assert turbine.in_mode("Mode 1").sound_power.loudest_dba == approx(104)
    assert turbine.in_mode("Mode 2").sound_power.octaves_at(8).tolist() == OCTAVES_DBA
    assert turbine.in_mode("Mode 2").curve.output_kw(FULL_POWER.ws.values, 1.0) == approx(600)
    assert turbine.in_mode("deep").thrust is turbine.thrust


def test_a_damaged_table_is_left_out_with_a_warning(assess):
    files = wtg(table("Mode 0", 1000), table("Mode 1", 600).replace('"12"', '"x"'))
    results = assess(FULL_POWER, turbines=[FILE], files=files)
    assert results["turbines"][0]["other_modes"] == []
    assert "wtg-table-unread" in codes(results)


def sound_table(names, *rows):
    return "\n".join(",".join(map(str, row)) for row in (names, *rows))


BANDS = ["63 Hz", "125 Hz", "250 Hz", "500 Hz", "1 kHz", "2 kHz", "4 kHz", "8 kHz"]
THIRDS = [50, 63, 80, *(hz * n for n in (1, 10) for hz in (100, 125, 160, 200, 250, 315, 400))]
THIRDS += [500, 630, 800, 5000, 6300, 8000, 10000]


@pytest.mark.parametrize(
    ("text", "totals_dba"),
    [
        ("speed_ms,sound_power_dba\n10,105\n6,99\n", [99, 105]),
        ("Wind speed [m/s];LWA [dB(A)]\n2;-\n6;99,5\n10;105\n", [99.5, 105]),
        ("Wind speed at hub height (m/s),6,10\nSound power level dB(A),99,105\n", [99, 105]),
        (sound_table(["ws", *BANDS], [6, *[90] * 8], [10, *[95] * 8]), [99.03, 104.03]),
        (
            "speed_ms,63,125,250,500,1000,2000,4000,8000,Total\n"
            + sound_table([6, *[90] * 8, 99], [10, *[95] * 8, 104]),
            [99.03, 104.03],
        ),
        (sound_table(["Wind speed", 6, 10], *([band, 90, 95] for band in BANDS)), [99.03, 104.03]),
        (
            sound_table(
                ["Frequency [Hz]", "6 m/s", "10 m/s"],
                *([hz, 90, 95] for hz in (63, 125, 250, 500, 1000, 2000, 4000, 8000)),
            ),
            [99.03, 104.03],
        ),
        (sound_table(["Band", 6, 10], *([band, 90, 95] for band in BANDS)), [99.03, 104.03]),
        (sound_table(["ws", *THIRDS], [6, *[85] * 24], [10, *[90] * 24]), [98.80, 103.80]),
    ],
    ids=[
        "plain",
        "European",
        "on its side",
        "octaves",
        "with a total",
        "bands in rows",
        "as printed",
        "bare speeds",
        "thirds",
    ],
)
def test_a_table_of_sound_power(site, text, totals_dba):
    turbines = [{**RAMP, "sound_power_dba": "sound.csv"}]
    loaded = windreport.load_site(site(FULL_POWER, turbines=turbines, files={"sound.csv": text}))
    sound = loaded.turbines[0].sound_power
    assert sound.speed_ms == (6, 10)
    assert [10 * log10(sum(10 ** (sound.octaves_at(ms) / 10))) for ms in (6, 10)] == approx(
        totals_dba, abs=0.01
    )
    assert not loaded.warnings


def test_speeds_at_10_m_are_moved_to_the_hub(turbine_of):
    files = {"sound.csv": "v10,LWA\n6,99\n8,105\n"}
    sound = turbine_of({**RAMP, "sound_power_dba": "sound.csv"}, files).sound_power
    assert sound.speed_ms[0] == approx(6 * log(80 / 0.05) / log(10 / 0.05))


def test_bands_that_miss_their_total_are_warned_of(assess):
    files = {"sound.csv": sound_table(["ws", *BANDS, "LWA"], [8, *[100] * 8, 104])}
    results = assess(FULL_POWER, turbines=[{**RAMP, "sound_power_dba": "sound.csv"}], files=files)
    assert "octaves-differ-from-total" in codes(results)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("speed_ms,LWA\n6,99\n8,loud\n10,105\n", "line 3: 'loud' is not a possible LWA"),
        ("speed_ms,LWA\n6,99\n6,101\n", "line 3: 6 m/s is given twice"),
        ("speed_ms,LWA\n6,39\n8,42\n", "line 3: 42 dB(A) is not a possible sound power"),
        ("speed_ms,63 Hz,125 Hz\n6,90,95\n", "Give all eight octave bands"),
        ("speed_ms,power_kw\n6,90\n8,100\n", "There is no column 'sound_power_dba'"),
    ],
)
def test_a_bad_table_of_sound_power(refusal, text, expected):
    turbines = [{**RAMP, "sound_power_dba": "sound.csv"}]
    assert expected in refusal(FULL_POWER, turbines=turbines, files={"sound.csv": text})
