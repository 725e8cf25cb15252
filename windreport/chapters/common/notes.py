"""What a chapter adds to the limits, the methods, the sources and the glossary."""

from collections.abc import Sequence
from dataclasses import dataclass

from windreport.chapters.common.blocks import Block, Equation
from windreport.figures.deferred import equation
from windreport.language import wording as say


@dataclass(frozen=True)
class Notes:
    """A chapter's module gives these from `notes(assessment)`, even if the chapter is absent."""

    gaps: Sequence[tuple[str, str]] = ()  # for Limits: a topic, and what it would take
    methods: Sequence[Block] = ()  # for the appendix, under a heading of their own
    sources: Sequence[str] = ()
    terms: Sequence[tuple[str, str]] = ()  # for the glossary


def formula(name: str, alt: str, tex: str) -> Equation:
    return Equation(f"equation-{name}", say.formula(alt), equation(say.formula(tex, tex=True)))
