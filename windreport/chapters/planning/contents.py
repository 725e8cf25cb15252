"""The planning edition's chapters in order, with its limitations, methods and glossary."""

from windreport.chapters.appendices.glossary import glossary
from windreport.chapters.common.blocks import Block, Bullets, Chapter, Finding, Heading, Terms
from windreport.chapters.common.notes import Notes
from windreport.chapters.farm import noise_and_flicker
from windreport.chapters.farm.noise_and_flicker_notes import assessed_notes
from windreport.chapters.planning import project_description, summary
from windreport.chapters.planning.public_project import PublicProject
from windreport.chapters.terrain import visibility
from windreport.language import _


def planning_chapters(project: PublicProject) -> list[Chapter]:
    chapters = [summary.write(project), project_description.write(project)]
    farm, planning, neighbours = project.farm, project.planning, project.neighbours
    terrain, zone = project.terrain, project.visibility
    notes = assessed_notes(farm, planning, neighbours, terrain)
    if farm is None or planning is None or neighbours is None:
        if farm and (blocks := visibility.blocks(farm, terrain, zone, None)):
            untitled = [block for block in blocks if not isinstance(block, Heading)]
            chapters.append(Chapter("neighbours", _("Visibility"), untitled))
        return [*chapters, _limitations(project, notes)]
    methods = [*notes.methods, Heading(_("Sources")), Bullets(sorted(notes.sources))]
    tip_height = _("The height of the tip of a blade at the top of its turn.")
    return [
        *chapters,
        noise_and_flicker.chapter(farm, planning, neighbours, terrain=terrain, zone=zone),
        _limitations(project, notes),
        Chapter("methods", _("Methods and sources"), methods, appendix=True),
        glossary({_("Tip height"): tip_height, **dict(notes.terms)}, project.location),
    ]


def _limitations(project: PublicProject, notes: Notes) -> Chapter:
    blocks: list[Block] = [
        Finding(
            _(
                "This report gives predictions from calculation, at the feasibility stage. It is "
                "not a full environmental impact assessment."
            )
        )
    ]
    if project.warnings:
        blocks += [Heading(_("Warnings")), Bullets(project.warnings)]
    gaps = list(notes.gaps)
    if project.neighbours and project.neighbours.criteria:
        text = _(
            "The limits are those adopted for this assessment. Meeting them does not by itself "
            "show that the project complies with the law or with a permit."
        )
        gaps.append((_("Compliance"), text))
    if project.energy_mwh:
        text = _(
            "The annual energy is a rounded estimate, and single years will differ from it. The "
            "wind study behind it is not part of this edition."
        )
        gaps.append((_("Energy"), text))
    if project.visibility is None:
        gaps.append((_("Visibility"), _("The visibility of the turbines was not assessed.")))
    text = _(
        "Effects on wildlife, landscape character, heritage, water, aviation, radio links and "
        "traffic were not assessed, nor were ice throw and the effects of construction."
    )
    gaps.append((_("Other effects"), text))
    blocks += [Heading(_("Outside the scope of this assessment")), Terms(gaps)]
    return Chapter("limits", _("Limitations"), blocks)
