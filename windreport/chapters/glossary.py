"""Appendix: the terms that a client or a planning officer may not know."""

from windreport.chapters.blocks import Chapter, Terms
from windreport.model.findings import Assessment

_TERMS = (
    ("Anemometer", "The instrument that measures wind speed. A vane measures direction."),
    ("Capacity factor", "A year’s yield as a share of what a year at rated power would give."),
    ("Coverage", "The share of a period for which a sensor has valid data."),
    ("Cut-out speed", "The wind speed above which a turbine stops to protect itself."),
    ("Energy density", "The wind’s energy through one square metre over a period."),
    (
        "Evidence grade",
        "A: a year or more, measured at two thirds of hub height or higher, and corrected to "
        "the long term. B: the same, uncorrected. C: a year or more, lower down. D: anything less.",
    ),
    ("Gross and net yield", "A turbine’s energy before and after losses. 1 MWh is 1,000 kWh."),
    ("Hub height", "The height of the centre of the rotor above the ground."),
    ("P90", "The yield that has a 90 % chance of being exceeded."),
    ("Power class", "A scale from 1 (lowest) to 7 for the power density at 50 m."),
    ("Power density", "The wind’s mean power through one square metre that faces it."),
    (
        "R², RMSE, χ²",
        "Scores of a fit. A perfect one has an R² of 1, and its RMSE and χ² are 0.",
    ),
    ("Shear", "The change of wind speed with height. The 1/7 power law is its usual first guess."),
    (
        "Weibull distribution",
        "A curve of how often each speed occurs. Its scale c grows with the mean speed; the "
        "higher its shape k, the steadier the wind.",
    ),
)


def write(_: Assessment) -> Chapter:
    return Chapter("glossary", "Glossary", [Terms(_TERMS)], appendix=True)
