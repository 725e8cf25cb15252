"""The part of results.json that lists the steps in the record, and the gaps that were filled."""

from dataclasses import asdict

from windreport.assessment.quality.step_caveats import correction_rows
from windreport.model.assessment import Assessment
from windreport.model.record.steps import SensorStep
from windreport.publish.results.fields import Json


def steps_and_filling(assessment: Assessment) -> Json:
    summary, long_term = assessment.evidence, assessment.long_term
    steps = [*(summary.steps if summary else ()), *(long_term.clock_steps if long_term else ())]
    comparisons = summary.monthly_comparisons if summary else ()
    return {
        "steps": [_step(step) for step in steps],
        "monthly_comparisons": [asdict(comparison) for comparison in comparisons],
        "filled_gaps": asdict(summary.filling) if summary and summary.filling else None,
    }


def _step(step: SensorStep) -> Json:
    return {
        "quantity": step.quantity,
        "start": step.start.isoformat() if step.start else None,
        "stop": step.stop.isoformat() if step.stop else None,
        "causes": [
            {
                "columns": list(cause.columns),
                "size": cause.size,
                "rows": correction_rows(step, cause),
            }
            for cause in step.causes
        ],
    }
