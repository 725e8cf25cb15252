"""Appendix: the equations and the sources of the methods that this report used."""

import re

from windreport.chapters.common.blocks import Bullets, Chapter, Heading
from windreport.chapters.topics import all_notes
from windreport.language import _
from windreport.language import wording as say
from windreport.model.assessment import Assessment

_BEFORE_LAST_AUTHOR = re.compile(r"(?<=\b[A-Z]\.) and ")


def write(assessment: Assessment) -> Chapter:
    notes = list(all_notes(assessment))
    sources = sorted({source for each in notes for source in each.sources}, key=str.casefold)
    blocks = [block for chapter_notes in notes for block in chapter_notes.methods]
    blocks += [Heading(_("Sources")), Bullets([_citation(source) for source in sources])]
    return Chapter("methods", _("Methods and sources"), blocks, appendix=True)


def _citation(source: str) -> str:
    """The authors are joined in the report's language, and the title stays as published."""
    return say.listing(_BEFORE_LAST_AUTHOR.split(source, maxsplit=1))
