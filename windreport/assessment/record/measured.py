"""Cleans a time series, and turns it into a wind climate."""

from dataclasses import dataclass, replace

from windreport.assessment.quality.cleaning import clean
from windreport.assessment.quality.step_caveats import step_caveat
from windreport.assessment.quality.steps import find_steps
from windreport.assessment.record.air_density import Atmosphere, describe_atmosphere
from windreport.assessment.record.caveats import record_caveats
from windreport.assessment.record.mast import Mast, combine
from windreport.assessment.record.summary import measured_climate, summarise_measurements
from windreport.model.caveat import Caveat
from windreport.model.climate import WindClimate
from windreport.model.record.measurements import MeasurementSummary
from windreport.model.record.series import Series
from windreport.model.site import Site


@dataclass(frozen=True, eq=False)
class Record:
    series: Series  # cleaned
    mast: Mast
    atmosphere: Atmosphere
    climate: WindClimate
    evidence: MeasurementSummary
    warnings: tuple[Caveat, ...]


def assess_record(site: Site, logged: Series) -> Record:
    cleaned = clean(site, logged)
    series = cleaned.sensors.series
    mast = combine(site, cleaned.sensors)
    atmosphere = describe_atmosphere(site, cleaned.sensors)
    climate = measured_climate(site, series, mast, atmosphere)
    evidence = summarise_measurements(site, logged, cleaned, mast, atmosphere, climate)
    steps, comparisons = find_steps(site, cleaned.sensors, mast.direction_deg)
    evidence = replace(evidence, steps=steps, monthly_comparisons=comparisons)
    warnings = (
        *record_caveats(site, logged, mast, evidence, climate),
        *map(step_caveat, steps),
        *mast.warnings,
        *cleaned.warnings,
        *atmosphere.warnings,
    )
    return Record(series, mast, atmosphere, climate, evidence, warnings)
