"""Appendix: the equations and the sources of the methods that this report used."""

from windreport.chapters.common.blocks import Bullets, Chapter, Heading
from windreport.chapters.topics import all_notes
from windreport.language import _
from windreport.model.assessment import Assessment


def write(assessment: Assessment) -> Chapter:
    notes = list(all_notes(assessment))
    sources = sorted({source for chapter_notes in notes for source in chapter_notes.sources})
    blocks = [block for chapter_notes in notes for block in chapter_notes.methods]
    blocks += [Heading(_("Sources")), Bullets(sources)]
    return Chapter("methods", _("Methods"), blocks, appendix=True)
