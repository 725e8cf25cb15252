"""Warns of a site's characters that no font has, which the PDF leaves out."""

import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass, replace

from pydantic import BaseModel

from windreport.errors import WindreportError
from windreport.language import ngettext, use_language
from windreport.language import wording as say
from windreport.model.assessment import Assessment
from windreport.model.caveat import Caveat
from windreport.publish.pdf.render import missing_characters

_MOST_NAMED = 5
_CONTEXT_CHARACTERS = 20


def warn_of_missing_characters(assessment: Assessment) -> Assessment:
    """Apart from the assessment, since it depends on the machine's fonts and on the wording."""
    texts = list(_texts(assessment.site))
    try:
        missing = missing_characters("".join(texts))
    except WindreportError:  # without Pango there is no PDF to lose them from
        return assessment
    if not missing:
        return assessment
    codes = [f"U+{ord(character):04X}" for character in missing[:_MOST_NAMED]]
    with use_language(assessment.site.language):
        message = ngettext(
            "The PDF leaves out {n} character that no font has: {codes}.",
            "The PDF leaves out {n} characters that no font has, such as {codes}.",
            len(missing),
            codes=say.listing(codes),
        )
    before, first, after = next(text for text in texts if missing[0] in text).partition(missing[0])
    context = " ".join(
        (before[-_CONTEXT_CHARACTERS:] + first + after[:_CONTEXT_CHARACTERS]).split()
    )
    cure = (
        f"{codes[0]} ({unicodedata.name(first, 'unnamed').lower()}) is in {context!r}. "
        "Remove it, or install a font that has it, such as Noto, and build with --force."
    )
    caveat = Caveat("character-without-font", message, cure)
    return replace(assessment, warnings=(*assessment.warnings, caveat))


def _texts(value: object) -> Iterator[str]:
    """Every string in a record, however deep, since a name from any file may be printed."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping):
        yield from _texts(list(value.items()))
    elif isinstance(value, tuple | list | BaseModel):
        for item in value:
            yield from _texts(item)
    elif is_dataclass(value):
        yield from _texts([getattr(value, field.name) for field in fields(value)])
