"""Sets windreport's estimates beside what real farms and lidars measured."""

import json
from functools import cache

from support import CORPUS, results_of

Z_95 = 1.645  # of a 90 % interval
FARMS = {
    "horns-rev-1": ("Horns Rev 1", "ERA5"),
    "horns-rev-2": ("Horns Rev 2", "ERA5"),
    "la-haute-borne-era5": ("La Haute Borne", "ERA5"),
    "la-haute-borne-merra2": ("La Haute Borne", "MERRA-2"),
    "kelmarsh": ("Kelmarsh", "Its nacelles"),
    "penmanshiel": ("Penmanshiel", "Its nacelles"),
}
LIDARS = ("lidar-1", "lidar-2", "lidar-3")


@cache
def case(name):
    folder = CORPUS / "production" / name
    return results_of(folder), json.loads((folder / "truth.json").read_text())


def error(estimate, measured):
    return f"{100 * (estimate / measured - 1):+.1f}".replace("-", "−")


def inside(estimate, measured, uncertainty_pct):
    return "Yes" if abs(measured / estimate - 1) <= Z_95 * uncertainty_pct / 100 else "**No**"


def real_farms():
    yield (
        "Farm",
        "Wind from",
        "P50, MWh",
        "Measured, MWh",
        "Error, %",
        "Uncertainty, %",
        "In the 90 % interval",
    )
    for name, labels in FARMS.items():
        results, truth = case(name)
        p50_mwh, spread_pct = (results["project"][key] for key in ("p50_mwh", "uncertainty_pct"))
        pair = p50_mwh, truth["actual_mwh"]
        energies = (f"{round(mwh, -2):,.0f}" for mwh in pair)
        yield *labels, *energies, error(*pair), f"{spread_pct:.0f}", inside(*pair, spread_pct)


def withheld_heights():
    yield (
        "Lidar",
        "From, m",
        "To, m",
        "Shear exponent",
        "Error in speed, %",
        "Vertical uncertainty, %",
        "In the 90 % interval",
    )
    for number, name in enumerate(LIDARS, 1):
        results, truth = case(name)
        turbine = results["turbines"][0]
        terms_pct = {term["name"]: term["value_pct"] for term in turbine["uncertainty_terms"]}
        pair, spread_pct = (turbine["hub_mean_ms"], truth["mean_ms"]), terms_pct["vertical"]
        yield (
            *(number, f"{results['weibull']['height_m']:g}", f"{truth['height_m']:g}"),
            *(f"{results['shear']['alpha']:.2f}", error(*pair), f"{spread_pct:.1f}"),
            inside(*pair, spread_pct),
        )


def single_steps():
    yield "Step", "windreport", "Measured"
    results, truth = case("turbine-beside-mast")
    energies = (f"{source['gross_mwh']:,.0f} MWh" for source in (results["turbines"][0], truth))
    yield "Gross AEP of one turbine beside a 96 m mast", *energies
    results, truth = case("lillgrund-wakes")
    losses = (f"{source['wake_loss_pct']:.1f} %" for source in (results["farm"], truth))
    yield "Wake loss at Lillgrund, at 9 m/s", *losses


TABLES = {rows.__name__: rows for rows in (real_farms, withheld_heights, single_steps)}
