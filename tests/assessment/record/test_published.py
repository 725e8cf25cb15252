"""Sites without a time series, against SciPy and closed forms."""

import re
from math import gamma, log

import numpy as np
import pytest
from published_sites import table, write_published
from pytest import approx
from scipy import integrate, stats
from support import RAMP, at_height, change, codes, column, results_of

import windreport
from windreport.assessment.resource.wind import assess_wind
from windreport.chapters.appendices import frequencies
from windreport.chapters.common.blocks import Figure
from windreport.chapters.record import published
from windreport.chapters.resource import direction, height, speed, time
from windreport.errors import InputError

DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH_FITS = [(1.6 + 0.1 * month, 4 + 0.5 * month) for month in range(1, 13)]
MONTHLY = table("month,k,c_ms", [(at, *fit) for at, fit in enumerate(MONTH_FITS, 1)])
YEARLY = table("year,mean_ms,std_ms", [(2020, 6, 3), (2021, 7, 3)])
SECTOR_ROWS = [(0, 10, 2, 5), (90, 20, 2, 6), (180, 30, 2.5, 7), (270, 40, 3, 9)]
SECTORS = table("centre_deg,frequency_pct,k,c_ms", SECTOR_ROWS)
BINS = "from_ms,to_ms,frequency_pct"
SHARES = [2, 6, 10, 14, 18, 17, 13, 10, 6, 4]  # a mean of 5.07 m/s
FREQUENCIES = table(BINS, [(at, at + 1, share) for at, share in enumerate(SHARES)])
TAB = (
    "Mast\n31 -9 40\n4 1 0\n10 20 30 40\n2 500 0 0 0\n4 500 1000 0 0\n6 0 0 1000 500\n8 0 0 0 500\n"
)

CHANGES = {
    "wind.frequency_table.file": "other-frequencies.csv",
    "wind.frequency_table.height_m": 20,
    "wind.frequency_table.source": "An atlas",
    "wind.statistics.height_m": 20,
    "wind.statistics.source": "A paper",
    "wind.statistics.overall.mean_ms": 7,
    "wind.statistics.overall.std_ms": 1,
    "wind.statistics.overall.k": 3,
    "wind.statistics.overall.c_ms": 2,
    "wind.statistics.monthly": "other-monthly.csv",
    "wind.statistics.yearly": "other-yearly.csv",
    "wind.statistics.sectors": "other-sectors.csv",
}


@pytest.fixture
def figures(tmp_path):
    return lambda *args, **kwargs: results_of(write_published(tmp_path / "site", *args, **kwargs))


def weibull(k, c_ms):
    return stats.weibull_min(k, scale=c_ms)


def ramp_mwh(k, c_ms):
    def power(speed_ms):
        return np.interp(speed_ms, [3, 13], [0, 1000]) * weibull(k, c_ms).pdf(speed_ms)

    return (
        8.76 * integrate.fixed_quad(power, 3, 13, n=30)[0]
        + 8760 * np.diff(weibull(k, c_ms).cdf([13, 25]))[0]
    )


def lifted(k, c_ms, to_m):
    """Justus and Mikhail, from 10 m."""
    return k / (1 - 0.0881 * log(to_m / 10)), c_ms * (to_m / 10) ** (0.37 - 0.0881 * log(c_ms))


def messages(results, code):
    return " ".join(w["message"] for w in results["warnings"] if w["code"] == code)


@pytest.mark.parametrize("key", CHANGES)
def test_each_key_changes_the_results(tmp_path, key):
    others = {"frequencies": FREQUENCIES.replace("9,10", "9,11"), "monthly": "month,mean_ms\n1,5\n"}
    others |= {"yearly": YEARLY, "sectors": SECTORS}
    files = {f"other-{name}.csv": text for name, text in others.items()}
    overall = {"mean_ms": 5.2, "k": 2}
    folder = write_published(
        tmp_path / "site", frequencies=FREQUENCIES, overall=overall, files=files
    )
    before = results_of(folder)
    change(folder, key, CHANGES[key])
    assert {**results_of(folder), "data": None} != {**before, "data": None}


@pytest.mark.parametrize(
    ("overall", "method", "k", "mean_ms"),
    [
        ({"mean_ms": 6}, "rayleigh", 2, 6),
        ({"mean_ms": 6, "std_ms": 2}, "standard_deviation", 3**1.086, 6),
        ({"mean_ms": 6, "k": 3}, "given", 3, 6),
        ({"k": 2, "c_ms": 8}, "given", 2, 8 * gamma(1.5)),
        ({"mean_ms": 6.8, "k": 2, "c_ms": 8}, "given", 2, 8 * gamma(1.5)),
    ],
    ids=["mean", "deviation", "mean and k", "k and c", "4.3 % apart"],
)
def test_a_row_gives_the_best_distribution_that_it_can(figures, overall, method, k, mean_ms):
    results = figures(overall=overall)
    fit = results["weibull"]
    assert (fit["method"], fit["k"]) == (method, approx(k))
    assert fit["c_ms"] * gamma(1 + 1 / k) == approx(mean_ms) == at_height(results, 10)["mean_ms"]
    assert "inconsistent-statistics" not in codes(results)


def test_a_mean_over_5_pct_from_k_and_c_is_kept_with_k(figures):
    results = figures(overall={"mean_ms": 6.7, "k": 2, "c_ms": 8})
    assert (results["weibull"]["k"], results["weibull"]["c_ms"]) == approx((2, 6.7 / gamma(1.5)))
    assert re.search(
        r"8 m/s.*7\.1.m/s.*6\.7 m/s.*7\.56", messages(results, "inconsistent-statistics")
    )


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"overall": {"mean_ms": 6, "k": 2, "std_ms": 1}}, "standard deviation"),
        ({"overall": {"mean_ms": 6, "c_ms": 3}}, "scale c of 3"),
        ({"overall": {"mean_ms": 9}, "monthly": MONTHLY}, "follow the monthly table"),
        ({"frequencies": FREQUENCIES, "sectors": SECTORS}, "follow the frequency table"),
        (
            {
                "monthly": table("month,year,mean_ms", [(at, 2020, 5) for at in range(1, 13)]),
                "yearly": table("year,mean_ms", [(2020, 6), (2021, 4)]),
            },
            "given for 2020",
        ),
    ],
    ids=["deviation", "c without k", "overall", "sectors", "a year"],
)
def test_contradictions_are_named(figures, given, words):
    assert words in messages(figures(**given), "inconsistent-statistics")


def test_nothing_is_scored_or_observed_that_was_not_seen(figures):
    results = figures(sectors=SECTORS)
    fits = results["weibull"]["fits"]
    assert {fit["r2"] for fit in fits.values()} == {None}
    assert "individual speeds" in fits["maximum_likelihood"]["not_applicable"]
    assert "observed frequencies" in fits["modified_maximum_likelihood"]["not_applicable"]
    assert (
        set(column(results["rose"]["sectors"], "max_ms")) == {results["rose"]["calm_pct"]} == {None}
    )
    assert results["monthly"] == results["yearly"] == results["hourly"] == []
    fits = figures(overall={"mean_ms": 6})["weibull"]["fits"]
    assert {name for name, fit in fits.items() if fit["k"]} == {
        "wind_variability",
        "moroccan",
        "linear",
        "rayleigh",
    }


def test_the_chosen_estimator_shapes_a_row_only_if_it_has_no_k(figures):
    linear = {"weibull_method": "linear"}
    results = figures(overall={"mean_ms": 7}, analysis=linear)
    assert (results["weibull"]["method"], results["weibull"]["k"]) == ("linear", approx(2.3))
    results = figures(overall={"mean_ms": 7, "k": 3}, analysis=linear)
    assert results["weibull"]["k"] == 3
    assert "published k" in messages(results, "estimator-not-applicable")


@pytest.mark.parametrize(("k", "c_ms"), [(1.2, 9), (2, 6), (2.8, 13), (5, 8)])
def test_yield_is_the_integral_with_its_tail(figures, k, c_ms):
    turbine = figures(80, overall={"k": k, "c_ms": c_ms})["turbines"][0]
    assert turbine["gross_mwh"] == approx(ramp_mwh(k, c_ms), rel=1e-4)


def test_a_year_is_the_mixture_of_its_months_each_moved_by_itself(figures):
    results = figures(monthly=MONTHLY)
    assert [(month["k"], month["c_ms"]) for month in results["monthly"]] == MONTH_FITS
    for height_m in (10, 80):
        months = [weibull(*lifted(*fit, height_m)) for fit in MONTH_FITS]
        level = at_height(results, height_m)
        mean_ms = np.average([month.mean() for month in months], weights=DAYS)
        cube = np.average([month.moment(3) for month in months], weights=DAYS)
        above = np.average([month.sf(mean_ms) for month in months], weights=DAYS)
        assert (level["mean_ms"], level["power_density_wm2"]) == approx(
            (mean_ms, 0.6125 * cube), rel=1e-5
        )
        fitted = weibull(level["k"], level["c_ms"])  # the mixture's WAsP fit
        assert (fitted.moment(3), fitted.sf(mean_ms)) == approx((cube, above), rel=1e-5)
        assert column(level["monthly"], "mean_ms") == approx([m.mean() for m in months], rel=1e-5)
    gross_mwh = np.average([ramp_mwh(*lifted(*fit, 80)) for fit in MONTH_FITS], weights=DAYS)
    assert results["turbines"][0]["gross_mwh"] == approx(gross_mwh, rel=1e-4)


def test_the_first_table_present_gives_the_distribution(figures):
    given = {"frequencies": FREQUENCIES, "sectors": SECTORS, "monthly": MONTHLY, "yearly": YEARLY}
    origins = ["frequency_table", "sectors", "monthly", "yearly", "overall"]
    for at, origin in enumerate(origins):
        results = figures(**dict(list(given.items())[at:]), overall={"mean_ms": 6})
        assert results["distribution"]["origin"] == origin
        assert (len(results["monthly"]), len(results["yearly"])) == (12 * (at < 3), 2 * (at < 4))
        assert len(results["rose"]["sectors"]) == 4 * (at < 2)


def test_rows_by_month_and_year_give_both_tables_and_each_month_counts_once(figures):
    rows = [*((at, 2020, 5) for at in range(1, 13)), (1, 2021, 9)]
    weighted = {"seasonal_weighting": True}
    results = figures(monthly=table("month,year,mean_ms", rows), analysis=weighted)
    assert results["monthly"][0]["mean_ms"] == approx(7)
    assert column(results["yearly"], "mean_ms") == approx([5, 9])
    assert column(results["yearly"], "months") == [12, 1]
    assert results["distribution"]["mean_ms"] == approx(5 + 2 * 31 / 365.25)


def test_a_mean_in_another_unit_is_doubted(figures):
    assert "implausible-speed" in codes(figures(overall={"mean_ms": 22}))


def test_without_a_density_the_air_is_the_standard_atmosphere(figures):
    given = {"overall": {"mean_ms": 6}, "analysis": {"air_density_kg_m3": None}}
    results = figures(**given, location={"elevation_m": 990})
    assert results["air_density_kg_m3"] == approx(1.1116, abs=1e-4)  # ISO 2533, at 1,000 m
    assert "elevation-assumed" not in codes(results)
    assert "elevation-assumed" in codes(figures(**given, location={"elevation_m": None}))


def test_missing_months_are_warned_of(figures):
    results = figures(
        monthly="month,mean_ms\n" + "".join(f"{at},6\n" for at in range(1, 11)) + "11,\n"
    )
    assert "November and December" in messages(results, "months-not-given")


def test_statistics_for_another_height_are_moved_to_the_tables(tmp_path):
    folder = write_published(tmp_path / "site", 40, frequencies=FREQUENCIES, monthly=MONTHLY)
    change(folder, "wind.statistics.height_m", 10)
    july, expected = results_of(folder)["monthly"][6], lifted(*MONTH_FITS[6], 40)
    assert (july["k"], july["c_ms"], july["mean_ms"]) == approx(
        (*expected, weibull(*expected).mean()), rel=1e-5
    )


def test_sectors_give_the_rose(figures):
    sectors = figures(sectors=SECTORS)["rose"]["sectors"]
    energy = np.array([share * weibull(k, c).moment(3) for _, share, k, c in SECTOR_ROWS])
    assert column(sectors, "frequency_pct") == approx([10, 20, 30, 40])
    assert column(sectors, "energy_pct") == approx(100 * energy / energy.sum(), rel=1e-5)
    assert sectors[0]["mean_ms"] == approx(weibull(2, 5).mean())
    assert sectors[0]["band_frequency_pct"][1] == approx(
        10 * np.diff(weibull(2, 5).cdf([4, 8]))[0], rel=1e-4
    )


def test_sectors_are_shared_out_by_angle_on_request(figures):
    rose = figures(sectors=SECTORS, analysis={"sectors": 8})["rose"]
    assert column(rose["sectors"], "frequency_pct") == approx(
        [5, 7.5, 10, 12.5, 15, 17.5, 20, 12.5]
    )
    assert rose["regrouped_from"] == 4


def test_a_frequency_table_takes_its_directions_from_the_sectors(tmp_path):
    folder = write_published(tmp_path / "site", frequencies=FREQUENCIES, sectors=SECTORS)
    climate = assess_wind(windreport.load_site(folder)).profile.top
    assert (climate.sample.mean_ms, climate.sector_width_deg) == approx((5.07, 90))
    in_bin = [share * np.diff(weibull(k, c).cdf([8, 9]))[0] for _, share, k, c in SECTOR_ROWS]
    weight = climate.weight[climate.speed_ms == 8.5]
    assert weight / weight.sum() == approx(np.array(in_bin) / sum(in_bin), abs=0.002)


def test_a_frequency_table_is_taken_at_its_middles(figures):
    results = figures(frequencies=FREQUENCIES)
    middles_ms, fit = np.arange(10) + 0.5, results["weibull"]
    assert results["distribution"]["mean_ms"] == approx(5.07)
    fitted = weibull(fit["k"], fit["c_ms"])
    assert fitted.moment(3) == approx(np.average(middles_ms**3, weights=SHARES))
    assert fitted.sf(5.07) == approx(0.5 - 0.07 * 0.17)  # interpolated within its bin
    assert fit["fits"]["maximum_likelihood"]["k"] is None


def test_a_wasp_table_brings_its_height_its_bins_and_its_rose(tmp_path):
    folder = write_published(tmp_path / "site", None, frequencies=TAB)
    results = results_of(folder)
    assert results["weibull"]["height_m"] == 40
    assert column(results["distribution"]["bins"], "frequency_pct") == approx([5, 25, 50, 20])
    assert column(results["rose"]["sectors"], "mean_ms") == approx([2, 3, 5, 6])
    change(folder, "wind.frequency_table.height_m", 60)
    assert "table-height" in codes(results_of(folder))


@pytest.mark.parametrize(
    "rows",
    [
        [(at, at + 1, share / 100) for at, share in enumerate(SHARES)],
        [(at, at + 1, 10 * share) for at, share in enumerate(SHARES)],
        [(at, at + 1, f"{share} %") for at, share in enumerate(SHARES)][::-1],
        [*((at, at + 0.9, share) for at, share in enumerate(SHARES[:-1])), (9, 10, 4)],
        [(at, at + 0.99, share) for at, share in enumerate(SHARES)],
        [*((at, at + 1, share) for at, share in enumerate(SHARES[:-1])), (9, "", 4)],
    ],
    ids=["fractions", "per mille", "signs, reversed", "to 0.9", "to 0.99", "open end"],
)
def test_a_frequency_table_as_people_write_it(figures, rows):
    assert figures(frequencies=table(BINS, rows))["distribution"]["mean_ms"] == approx(
        5.07, abs=0.001
    )


def test_calms_and_empty_bins(figures):
    results = figures(
        frequencies=table(BINS, [(0, 0, 10), (0, 2, 30), (2, 4, 40), (4, 6, 15), (8, 10, 5)])
    )
    assert results["rose"]["calm_pct"] == approx(10)
    assert results["distribution"]["mean_ms"] == approx(0.3 + 1.2 + 0.75 + 0.45)
    assert column(results["distribution"]["bins"], "frequency_pct") == approx([40, 40, 15, 0, 5])


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ([(0, 2, 30), (2, 4, 40), (4, 6, 24)], "frequency-sum"),
        ([(0, 2, 30), (2, 4, 40), (4, "", 30)], "open-bin"),
        ([(0, 5, 30), (5, 10, 40), (10, 15, 30)], "wide-bins"),
    ],
    ids=["sum", "open", "wide"],
)
def test_a_rough_frequency_table_is_warned_of(figures, rows, code):
    assert code in codes(figures(frequencies=table(BINS, rows)))


@pytest.mark.parametrize(
    "names",
    [
        "January February March April May June July August September October November December",
        "JAN feb Mar Apr May Jun Jul Aug Sept Oct Nov Dec",
        "janv. févr. mars avr. mai juin juil. aout sept. oct. nov. Décembre",
        "01 02 03 04 05 06 07 08 09 10 11.0 12",
    ],
    ids=["English", "short", "French", "numbers"],
)
def test_months_by_name(figures, names):
    rows = [f"{name};{at},5" for at, name in enumerate(names.split(), 1)]
    months = figures(monthly="\n".join(["Mois;mean_ms", *reversed(rows)]))["monthly"]
    assert column(months, "mean_ms") == approx(np.arange(12) + 1.5)


FAULTS = {
    "no speed": ({"overall": {"k": 2}}, "overall: These figures don't fix the wind speed"),
    "deviation of means": ({"overall": {"mean_ms": 7, "std_ms": 0.2}}, "No wind with a mean of 7"),
    "month": ({"monthly": "month,mean_ms\n1,5\n13,5\n"}, "line 3: '13' is not a month"),
    "jui": ({"monthly": "month,mean_ms\njui,5\n"}, "'jui' is not a month"),
    "month twice": (
        {"monthly": "month,mean_ms\n1,5\nJan,6\n"},
        "line 3: This month is given twice",
    ),
    "some years": ({"monthly": "month,year,mean_ms\n1,2020,5\n2,,6\n"}, "line 3: year is empty"),
    "text": ({"monthly": "month,mean_ms\n1,five\n"}, "line 2: 'five' is not a possible mean_ms"),
    "other unit": ({"monthly": "month,mean (Beaufort)\n1,4\n"}, "can't be converted"),
    "no figures": ({"yearly": "year,rain\n2020,5\n"}, "The columns are: year, rain"),
    "c alone": ({"yearly": "year,c_ms\n2020,5\n"}, "line 2: These figures don't fix"),
    "north twice": (
        {"sectors": SECTORS + "360,0,2,5\n"},
        "line 6: The sector at 0° is given twice",
    ),
    "uneven": ({"sectors": SECTORS.replace("\n90,", "\n70,")}, "equal sectors"),
    "sum": ({"sectors": SECTORS.replace("270,40", "270,4")}, "add up to 64"),
    "overlap": (
        {"frequencies": FREQUENCIES.replace("3,4,14", "2.5,4,14")},
        "line 5: This bin starts",
    ),
    "backwards": ({"frequencies": FREQUENCIES.replace("3,4,14", "3,3,14")}, "does not end above"),
    "negative": ({"frequencies": FREQUENCIES.replace(",14", ",-14")}, "line 5: '-14' is not"),
    "cumulative": (
        {"frequencies": table(BINS, [(0, 1, 20), (1, 2, 70), (2, 3, 100)])},
        "up to 190",
    ),
    "gaps": ({"frequencies": table(BINS, [(0, 1, 20), (2, 3, 50), (4, 5, 30)])}, "No bin holds"),
    "no height": ({"height_m": None, "frequencies": FREQUENCIES}, "at what height"),
    "no roughness": (
        {"overall": {"mean_ms": 5}, "analysis": {"shear": {"method": "log_law"}}},
        "Give roughness_m",
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_faults_are_named(figures, fault):
    given, words = FAULTS[fault]
    with pytest.raises(InputError, match=re.escape(words)):
        figures(**given)


def test_the_three_laws_stand_side_by_side(figures):
    results = figures(overall={"k": 2, "c_ms": 6}, turbines=[RAMP])
    point = next(point for point in results["profile"] if point["height_m"] == 80)
    mean_ms, by_rule = weibull(2, 6).mean(), weibull(2.448576, 9.326918).mean()
    assert point["mean_by_law_ms"] == approx(
        {
            "power_law": mean_ms * 8 ** (1 / 7),
            "log_law": mean_ms * log(80 / 0.03) / log(10 / 0.03),
            "justus_mikhail": by_rule,
        }
    )
    assert point["gain_pct"] == approx(100 * (by_rule / mean_ms - 1), rel=1e-5)
    assert results["power_class_10m"]["class"] == 3  # 176 W/m²


KINDS = {
    "a calm mean": {"overall": {"mean_ms": 1.5}},
    "years": {"yearly": YEARLY},
    "one month": {"monthly": "month,mean_ms\n7,5\n"},
    "everything": {
        "frequencies": FREQUENCIES,
        "sectors": SECTORS,
        "monthly": MONTHLY,
        "yearly": YEARLY,
    },
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_chapters_claim_no_record(tmp_path, kind):
    assessment = windreport.assess(
        windreport.load_site(write_published(tmp_path / "site", **KINDS[kind]))
    )
    written = [
        one.write(assessment) for one in (published, speed, time, direction, height, frequencies)
    ]
    assert written[0]
    words = []
    for block in (block for chapter in written if chapter for block in chapter.blocks):
        words += [part for part in getattr(block, "parts", ()) if isinstance(part, str)]
        words += [getattr(block, name, "") for name in ("caption", "note")]
        words += column_titles(block)
        if isinstance(block, Figure) and kind == "everything":
            assert block.drawing.svg().startswith("<svg")
    text = " ".join(words).replace("not measured", "")
    assert not re.search(r"[Mm]easured|[Rr]ecords?\b|Highest|None|\bnan\b|[{}]", text)
    assert ("need not agree" in text) == (kind == "everything")


def column_titles(block):
    return [one.title for one in block.data.columns] if hasattr(block, "data") else []
