"""Sets our values beside published and measured ones. Run it to rewrite the docs' tables."""

import re
import tempfile
from calendar import month_abbr
from dataclasses import dataclass
from functools import cache
from math import log
from pathlib import Path

import printed
import production
from published_sites import table, write_published
from support import CORPUS, ROOT, at_height, column, results_of

PAGE = ROOT / "docs" / "validation.md"
MONTHS = month_abbr[1:]
TAZA_SLIPS = {"Jun": [3], "Jul": [0, 1], "Oct": [0, 1], "Nov": [0, 1]}  # columns of its table


@dataclass(frozen=True)
class Pair:
    """A printed figure and ours. They agree if `within` is set, to that much."""

    printed: str
    ours: float
    within: float | None = None

    def __str__(self):
        places = len(self.printed.partition(".")[2])
        ours = f"{self.ours:.{max(places, 2 if self.ours < 20 else 1)}f}"
        ours = str(self.ours) if isinstance(self.ours, int) else ours
        return f"{self.printed} / {ours if self.within is not None else f'**{ours}**'}"


@cache
def site(name):
    return results_of(ROOT / "sites" / name)


def assess(height_m, **settings):
    """The results of printed figures that no site in sites/ is made of."""
    with tempfile.TemporaryDirectory() as sites:
        return results_of(write_published(Path(sites, "site"), height_m, **settings))


def by_period(key, first, rows):
    return table(f"{key},k,c_ms", [(index, *row[:2]) for index, row in enumerate(rows, first)])


def el_khchine_estimators():
    yield "Month", "Variability k", "Variability c", "Moroccan k", "Moroccan c"
    for name, rows in (("Dakhla", printed.DAKHLA), ("Taza", printed.TAZA)):
        months = assess(50, monthly=by_period("month", 1, rows))["monthly"]
        for label, row, month in zip(MONTHS, rows, months, strict=True):
            fits = [month["fits"][method] for method in ("wind_variability", "moroccan")]
            ours = [fit[key] for fit in fits for key in ("k", "c_ms")]
            # To 0.01 once both are rounded, as the mean comes from rounded figures itself.
            pairs = [Pair(text, value, 0.015) for text, value in zip(row[2:], ours, strict=True)]
            for index in TAZA_SLIPS.get(label, ()) if name == "Taza" else ():
                pairs[index] = Pair(row[2 + index], ours[index])
            yield f"{name}, {label}", *pairs


def el_khchine_power():
    dakhla, taza = site("dakhla"), site("taza")
    power = "power_density_wm2"
    yield "Figure", "Value"
    yield "Dakhla, July, W/m² at 50 m", Pair("565.26", dakhla["monthly"][6][power], 0.05)
    yield "Taza, February, W/m² at 50 m", Pair("173.52", taza["monthly"][1][power], 1)
    yield "Dakhla, July, W/m² at 100 m", Pair("803.49", at_height(dakhla, 100)["monthly"][6][power])
    yield "Taza, February, W/m² at 100 m", Pair("265.79", at_height(taza, 100)["monthly"][1][power])
    for name, results, k, c, wm2 in (
        ("Dakhla", dakhla, "4.3", "8.8", "435.96"),
        ("Taza", taza, "1.75", "4.8", "122.91"),
    ):
        yield f"{name}, year, k", Pair(k, results["weibull"]["k"])
        yield f"{name}, year, c", Pair(c, results["weibull"]["c_ms"])
        yield f"{name}, year, W/m² at 50 m", Pair(wm2, at_height(results, 50)[power])
    yield "Taza, power class", Pair("1", taza["power_class"]["class"], 0)


def el_khchine_turbines():
    yield "Turbine", "Gross capacity factor, %", "GWh", "GWh at the printed capacity factor"
    for name, first in (("taza", 0), ("dakhla", 2)):
        for turbine in site(name)["turbines"]:
            factor, gwh = printed.TURBINES[turbine["name"]][first : first + 2]
            our_factor, our_gwh = turbine["gross_capacity_factor_pct"], turbine["gross_mwh"] / 1000
            yield (
                f"{name.title()}, {turbine['name']}",
                Pair(factor, our_factor),
                Pair(gwh, our_gwh),
                Pair(gwh, our_gwh * float(factor) / our_factor, 0.012),
            )


@cache
def annaba_from_k_and_c():
    months, years = printed.ANNABA_MONTHS, printed.ANNABA_YEARS
    tables = {"monthly": by_period("month", 1, months), "yearly": by_period("year", 2007, years)}
    return assess(10, **tables, analysis={"heights_m": [60]})


def berrezzek_periods():
    yield (
        "Period",
        "W/m² from k and c",
        "kWh/m² from k and c",
        "Site’s k",
        "Site’s c",
        "Site’s W/m²",
    )
    given, ours = annaba_from_k_and_c(), site("annaba")
    for label, (k, c, wm2, kwh), theirs, period in zip(
        [*MONTHS, *range(2007, 2018)],
        printed.ANNABA_MONTHS + printed.ANNABA_YEARS,
        given["monthly"] + given["yearly"],
        ours["monthly"] + ours["yearly"],
        strict=True,
    ):
        yield (
            str(label),
            Pair(wm2, theirs["power_density_wm2"], 0.001 * float(wm2)),
            Pair(kwh, theirs["energy_density_kwh_m2"], 0.001 * float(kwh)),
            Pair(k, period["k"]),
            Pair(c, period["c_ms"]),
            Pair(wm2, period["power_density_wm2"]),
        )


def berrezzek_height():
    energy = column(at_height(annaba_from_k_and_c(), 60)["monthly"], "energy_density_kwh_m2")
    yield "Figure", "Value"
    yield "Least monthly kWh/m² at 60 m (October)", Pair("108", min(energy), 0.5)
    yield "Most monthly kWh/m² at 60 m (July)", Pair("195", max(energy), 0.5)
    yield "Mean speed, m/s", Pair("3.505", site("annaba")["distribution"]["mean_ms"], 0.002)
    yield "Power class at 10 m", Pair("1", site("annaba")["power_class_10m"]["class"], 0)


def daoudi_provinces():
    turbines = column(site("fezouata")["turbines"], "name")
    yield "Site", "k", "c", *(f"{name}, %" for name in turbines)
    for name, (k, c, *factors) in printed.PROVINCES.items():
        results = site(name)
        ours = column(results["turbines"], "gross_capacity_factor_pct")
        yield (
            results["site"]["name"],
            Pair(k, results["weibull"]["k"], 1e-9),
            Pair(c, results["weibull"]["c_ms"], 1e-9),
            *map(Pair, factors, ours),
        )


def sadouk_parameters():
    yield "Site", "k", "c", "Most probable speed", "Speed of most energy", "W/m²"
    for name, (k, c, probable, energetic, wm2) in printed.TETUAN.items():
        results = site(name)
        fit = results["weibull"]
        yield (
            results["site"]["name"],
            Pair(k, fit["k"], 0.01),
            Pair(c, fit["c_ms"], 0.01),
            Pair(probable, fit["most_probable_ms"]),
            Pair(energetic, fit["max_energy_ms"]),
            Pair(wm2, results["distribution"]["power_density_wm2"]),
        )


def sadouk_heights():
    heights_m = printed.TETUAN_HEIGHTS_M
    yield "Site", *(f"{height_m} m" for height_m in heights_m)
    for name, (mean_ms, *speeds) in printed.TETUAN_SPEEDS.items():
        shear = {"alpha": 0.37 - 0.088 * log(float(printed.TETUAN[name][1]))}
        analysis = {"shear": shear, "heights_m": list(heights_m)}
        results = assess(10, overall={"mean_ms": mean_ms}, analysis=analysis)
        ours = [at_height(results, height_m)["mean_ms"] for height_m in heights_m]
        within = None if name == "el-haouma" else 0.015
        pairs = (Pair(text, value, within) for text, value in zip(speeds, ours, strict=True))
        yield site(name)["site"]["name"], *pairs


def daoudi_tantan():
    results = site("tantan")
    fit, months = results["weibull"]["fits"]["modified_maximum_likelihood"], results["monthly"]
    yield "Figure", "Value"
    yield "Mean speed, abstract", Pair("6.4", results["distribution"]["mean_ms"])
    yield "Mean speed, Table II", Pair("5.4", results["distribution"]["mean_ms"])
    yield "Mean speed in July, Table II", Pair("6.4", months[6]["mean_ms"], 1e-6)
    yield "k, Table II", Pair("1.90", results["weibull"]["k"])
    yield "c, Table II", Pair("2.52", results["weibull"]["c_ms"])
    yield "c in July, Table II", Pair("2.38", months[6]["c_ms"])
    yield "k in July, Table II, against equation 7", Pair("2.03", months[6]["fits"]["linear"]["k"])
    yield "k behind Table III, against modified likelihood", Pair("2.15", fit["k"], 0.01)
    yield "c behind Table III, against modified likelihood", Pair("5.75", fit["c_ms"])


def daoudi_tantan_bins():
    yield "Speed, m/s", "Weibull, % of the time"
    bins = site("el-ouatia")["distribution"]["bins"]
    for text, speed_bin in zip(printed.TANTAN_WEIBULL, bins, strict=False):
        yield (
            f"{speed_bin['from_ms']:g} to {speed_bin['to_ms']:g}",
            Pair(text, speed_bin["fitted_pct"], 0.011),
        )


TABLES = {
    rows.__name__: cache(lambda rows=rows: list(rows()))
    for rows in (
        *(el_khchine_estimators, el_khchine_power, el_khchine_turbines),
        *(berrezzek_periods, berrezzek_height, daoudi_provinces),
        *(sadouk_parameters, sadouk_heights, daoudi_tantan, daoudi_tantan_bins),
    )
}


def with_fresh_tables(page, tables):
    """Each table stands under a comment that names it. Those not in `tables` stay."""

    def fresh(match):
        if match[1] not in tables:
            return match[0]
        header, *rows = tables[match[1]]()
        lines = [f"| {' | '.join(map(str, row))} |\n" for row in (header, *rows)]
        lines.insert(1, "|---" * len(header) + "|\n")
        return f"<!-- {match[1]} -->\n{''.join(lines)}"

    return re.sub(r"<!-- (\w+) -->\n(?:\|.*\n)*", fresh, page)


if __name__ == "__main__":
    if not CORPUS.exists():
        print("Without WINDREPORT_CORPUS, the tables of real farms stay as they are.")
    available = TABLES | production.TABLES if CORPUS.exists() else TABLES
    PAGE.write_text(with_fresh_tables(PAGE.read_text("utf-8"), available), "utf-8")
