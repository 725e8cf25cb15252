"""Turbine classes and turbulence categories, following the method of IEC 61400-1.

They are defined on 10-minute means at hub height. Class S lies beyond them all.
"""

from collections.abc import Iterable, Mapping

# The weakest first.
REFERENCE_SPEEDS_MS = {"III": 37.5, "II": 42.5, "I": 50.0}
REFERENCE_INTENSITIES = {"C": 0.12, "B": 0.14, "A": 0.16, "A+": 0.18}
TROPICAL_REFERENCE_SPEED_MS = 57.0
MEAN_SHARE = 0.2
SPECIAL = "S"
REPRESENTATIVE_DEVIATIONS = 1.28


def speed_class(mean_ms: float, v50_ms: float = 0.0) -> str:
    """The weakest class built for this hub-height mean and 10-minute 50-year speed."""
    needed_ms = max(v50_ms, mean_ms / MEAN_SHARE) - 1e-9
    return next((name for name, ms in REFERENCE_SPEEDS_MS.items() if needed_ms <= ms), SPECIAL)


def intensity_limit(category: str, speed_ms: float) -> float:
    """The normal turbulence model, σ = Iref(0.75v + 5.6), as a share of the speed."""
    return REFERENCE_INTENSITIES[category] * (0.75 * speed_ms + 5.6) / speed_ms


def turbulence_range_ms(class_name: str) -> tuple[float, float]:
    """The speeds at which turbulence is tested: 0.2 to 0.4 of Vref. S takes those of class I."""
    reference_ms = REFERENCE_SPEEDS_MS.get(class_name, REFERENCE_SPEEDS_MS["I"])
    return reference_ms / 5, 2 * reference_ms / 5


def turbulence_category(representative: Mapping[float, float]) -> str:
    """The weakest category whose limit holds at each of these speeds."""
    for category in REFERENCE_INTENSITIES:
        if all(value <= intensity_limit(category, ms) for ms, value in representative.items()):
            return category
    return SPECIAL


def withstands(built_for: str, needed: str) -> bool:
    """Compare two speed classes, or two categories. `built_for` is not S."""
    return strongest((needed, built_for)) == built_for


def strongest(names: Iterable[str]) -> str:
    """Of speed classes, or of categories."""
    return max(names, key=[*REFERENCE_SPEEDS_MS, *REFERENCE_INTENSITIES, SPECIAL].index)
