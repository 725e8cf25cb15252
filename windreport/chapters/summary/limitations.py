"""The warnings, and what the report leaves out."""

from windreport.chapters.common.blocks import Block, Bullets, Chapter, Finding, Heading, Terms
from windreport.chapters.terrain.flow_notes import flow_limit
from windreport.chapters.topics import all_notes
from windreport.language import _
from windreport.model.assessment import Assessment


def write(assessment: Assessment) -> Chapter:
    blocks: list[Block] = [
        Finding(
            _("This is a feasibility assessment, based on the wind at several masts.")
            if assessment.site.masts
            else _("This is a feasibility assessment, based on wind data from one location."),
            _(
                "It supports a decision on further study, and is not sufficient for project "
                "financing."
            ),
        )
    ]
    if assessment.warnings:
        blocks += [
            Heading(_("Warnings")),
            Bullets([warning.message for warning in assessment.warnings]),
        ]
    terrain = _(
        "No terrain flow modelling was done. The wind is known at one point; its variation across "
        "the site requires a flow model or further measurements."
    )
    sea = _(
        "The wind is known at one point, and its change with distance from the coast was not "
        "modelled. Waves, currents, the seabed and access by sea were not assessed."
    )
    setting = (
        (_("Marine conditions"), sea)
        if assessment.site.location.offshore
        else (_("Terrain"), terrain)
    )
    if limit := flow_limit(assessment.site):
        at_sea = _("Waves, currents, the seabed and access by sea were not assessed.")
        setting = setting[0], f"{limit} {at_sea}" if assessment.site.location.offshore else limit
    gaps = [gap for notes in all_notes(assessment) for gap in notes.gaps]
    blocks += [Heading(_("Outside the scope of this assessment")), Terms([setting, *gaps])]
    return Chapter("limits", _("Limitations"), blocks)
