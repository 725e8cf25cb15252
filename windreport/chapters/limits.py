"""The warnings, and what the report leaves out."""

from windreport.chapters.blocks import Block, Bullets, Chapter, Finding, Heading, Terms
from windreport.model.findings import Assessment

_NEVER_COVERED = (
    (
        "Terrain",
        "No terrain flow modelling was done. The figures hold at the point of measurement; a "
        "turbine elsewhere needs a flow model or a measurement of its own.",
    ),
    (
        "Long term",
        "The measured period may have been windier or calmer than usual. A correction needs ten "
        "years or more of a nearby station or a reanalysis, overlapping the record.",
    ),
    (
        "Uncertainty",
        "The yields are central estimates. A P90 needs an uncertainty budget for the "
        "measurement, the long term, the height, the power curve and the losses.",
    ),
    (
        "Site conditions",
        "Turbulence and extreme wind were not classed, so no turbine is shown to suit the site. "
        "That needs 10-minute deviations near hub height and a 50-year wind speed.",
    ),
    (
        "Economics",
        "The verdict is on the wind alone. Whether the project pays needs its costs, tariff and "
        "grid connection.",
    ),
    (
        "Farm and neighbours",
        "Wakes, noise, shadow flicker and setbacks were not modelled. They need a layout and "
        "the positions of nearby dwellings.",
    ),
    (
        "Sensor faults",
        "Icing, drift and a wrong calibration are not detected automatically. Finding them needs "
        "a review of the record and of the mast’s service log.",
    ),
)


def write(assessment: Assessment) -> Chapter:
    blocks: list[Block] = [
        Finding(
            "This is a feasibility assessment of the wind at one point.",
            "It supports a decision on further study, and is not enough to finance a project.",
        )
    ]
    if assessment.warnings:
        blocks += [Heading("Warnings"), Bullets([one.message for one in assessment.warnings])]
    blocks += [Heading("What is not covered"), Terms([*_gaps(assessment), *_NEVER_COVERED])]
    return Chapter("limits", "Limits", blocks)


def _gaps(assessment: Assessment) -> list[tuple[str, str]]:
    """What this site's own evidence lacks."""
    gaps = []
    if not assessment.rose.sectors:
        gaps.append(("Direction", "No record has a direction. A wind rose needs a working vane."))
    if not assessment.periods.hourly:
        gaps.append(("Time of day", "The daily cycle needs records at most six hours apart."))
    if not assessment.shear.measured:
        text = (
            "The change of wind with height is assumed. Measuring it needs two anemometers "
            "at well-separated heights."
        )
        gaps.append(("Shear", text))
    if assessment.air.origin != "measured":
        text = (
            "The air density is wholly or partly assumed. Measuring it needs a thermometer "
            "and a barometer."
        )
        gaps.append(("Air density", text))
    return gaps
