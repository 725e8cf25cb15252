"""results.json. Its field names are public: add to them, never rename."""

import datetime
from dataclasses import asdict

from windreport import __version__
from windreport.model.assessment import Assessment
from windreport.publish.results.conditions import conditions_results
from windreport.publish.results.energy import energy_results
from windreport.publish.results.farm import farm_results
from windreport.publish.results.fields import Json
from windreport.publish.results.flow import flow_results
from windreport.publish.results.long_term import long_term_results
from windreport.publish.results.planning import planning_results
from windreport.publish.results.record import record_results
from windreport.publish.results.steps import steps_and_filling
from windreport.publish.results.wind import wind_results

SCHEMA_VERSION = 1


def results(assessment: Assessment, report_date: datetime.date | None = None) -> Json:
    """The contents of results.json: unrounded, and None where the data gives no value."""
    site, verdict = assessment.site, assessment.verdict
    report_date = report_date or site.report.issue_date
    margins = {thin.criterion.name: thin.margin for thin in verdict.thin_margins}
    return {
        "schema_version": SCHEMA_VERSION,
        "software_version": __version__,
        "site": {
            "name": site.name,
            "client": site.client,
            "synthetic": site.synthetic,
            "language": site.language,
            **site.location.model_dump(),
            "report_date": report_date.isoformat() if report_date else None,
        },
        "warnings": [asdict(caveat) for caveat in assessment.warnings],
        **record_results(assessment),
        **steps_and_filling(assessment),
        **wind_results(assessment),
        **long_term_results(assessment),
        **conditions_results(assessment),
        **energy_results(assessment),
        **flow_results(assessment),
        **farm_results(assessment),
        **planning_results(assessment),
        "verdict": {
            "level": verdict.level,
            "evidence_grade": verdict.evidence_grade,
            "subject_to_measurement": verdict.subject_to_measurement,
            "best_turbine": assessment.best.turbine.name,
            "criteria": [
                {
                    **asdict(criterion),
                    "met": criterion.met,
                    "thin_margin": margins.get(criterion.name),
                }
                for criterion in verdict.criteria
            ],
        },
    }
