"""A site's results in one line, for the terminal."""

from collections.abc import Iterator

from windreport.chapters.summary.verdict_text import failed_criteria, verdict_title
from windreport.language import use_language
from windreport.language import wording as say
from windreport.model.assessment import Assessment


def headline(assessment: Assessment) -> str:
    """In English, as errors and cures are, and rounded as in the report."""
    verdict = assessment.verdict
    with use_language("en"):
        title = verdict_title(verdict.level, verdict.subject_to_measurement)
        line = f"{title}; grade {verdict.evidence_grade}; {_energy(assessment)}."
        unmet = ", ".join(_unmet_criteria(assessment))
    return f"{line} Not met: {unmet}." if unmet else line


def _energy(assessment: Assessment) -> str:
    project = assessment.project_results.project
    if assessment.no_turbine_suits:
        return "no turbine suits the site"
    p50 = f"P50 {say.significant(project.net_mwh)}"
    if project.p90_mwh is None:
        return f"{p50} MWh a year, with no P90"
    return f"{p50} and P90 {say.significant(project.p90_mwh)} MWh a year"


def _unmet_criteria(assessment: Assessment) -> Iterator[str]:
    impacts = assessment.neighbours.impacts if assessment.neighbours else ()
    unmet = (criterion.name for criterion in assessment.verdict.criteria if not criterion.met)
    for topic in dict.fromkeys(failed_criteria([name]) for name in unmet):
        broken_count = sum(
            any(
                not criterion.met and failed_criteria([name]) == topic
                for name, criterion in impact.criteria.items()
            )
            for impact in impacts
        )
        receptors = f"{len(impacts)} receptor{'s' * (len(impacts) > 1)}"
        yield f"{topic} at {broken_count} of {receptors}" if broken_count else topic
