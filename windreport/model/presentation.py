"""A report's branding, text and templates. None of it bears on a number."""

import datetime
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, StringConstraints, field_validator, model_validator

from windreport.errors import did_you_mean
from windreport.language import N_
from windreport.model.settings import Block, Label, Text

# By id. The title stands over a consultant's text where the evidence gives no such chapter.
CHAPTER_TITLES = {
    "summary": N_("Executive summary"),
    "site": N_("Site and project"),
    "data": N_("Measurement campaign"),
    "speed": N_("Wind speed distribution"),
    "time": N_("Seasonal and daily variation"),
    "direction": N_("Wind direction"),
    "height": N_("Wind shear and air density"),
    "long_term": N_("Long-term correction (MCP)"),
    "flow": N_("Flow modelling"),
    "conditions": N_("Site suitability"),
    "farm": N_("Layout and wake losses"),
    "energy": N_("Energy yield (AEP)"),
    "economics": N_("Economics"),
    "neighbours": N_("Noise and shadow flicker"),
    "conclusion": N_("Conclusions"),
    "limits": N_("Limitations"),
    "methods": N_("Methods and sources"),
    "frequencies": N_("Wind statistics"),
    "glossary": N_("Glossary"),
    "provenance": N_("Inputs and settings"),
}


def _check_iso_date(value: Any) -> Any:
    # Pydantic would read a number as seconds since 1970.
    if not re.fullmatch(r"\d{4}-\d\d-\d\d", str(value)):
        raise ValueError(f"'{value}' is not a date. Write it as 2026-03-31.")
    return value


IsoDate = Annotated[datetime.date, BeforeValidator(_check_iso_date)]


class Revision(Block):
    revision: Label
    date: IsoDate
    description: Annotated[Text, StringConstraints(max_length=500)] | None = None
    prepared_by: Label | None = None
    checked_by: Label | None = None
    approved_by: Label | None = None


class ReportDetails(Block):
    firm: Label | None = None
    logo: Text | None = None
    colour: str | None = None
    author: Label | None = None
    date: IsoDate | None = None
    reference: Label | None = None
    revision: Label | None = None
    prepared_by: Label | None = None
    checked_by: Label | None = None
    approved_by: Label | None = None
    revisions: tuple[Revision, ...] = ()
    draft: bool = False
    disclaimer: Annotated[Text, StringConstraints(max_length=3000)] | None = None
    paper: Literal["A4", "Letter"] = "A4"
    chapters: tuple[Text, ...] | None = Field(None, min_length=1)
    omit: tuple[Text, ...] = ()
    text: dict[str, Text | None] = Field(default_factory=dict)
    templates: Text | None = None
    word_styles: Text | None = None
    editions: tuple[Literal["planning"], ...] = ()
    planning_text: Text | None = None

    @property
    def printed_chapters(self) -> list[str]:
        return [name for name in self.chapters or CHAPTER_TITLES if name not in self.omit]

    @property
    def current_revision(self) -> str | None:
        """As given, or else the latest in the list, whichever way that runs."""
        latest = max(reversed(self.revisions), key=lambda entry: entry.date, default=None)
        return self.revision or (latest.revision if latest else None)

    @property
    def issue_date(self) -> datetime.date | None:
        """As given, or else that of the current revision, so that the cover and the list agree."""
        dates = [entry.date for entry in self.revisions if entry.revision == self.current_revision]
        return self.date or max(dates, default=None)

    @field_validator("colour")
    @classmethod
    def _normalise_colour(cls, colour: str) -> str:
        digits = colour.strip().lower().removeprefix("#")
        if not re.fullmatch(r"[0-9a-f]{3}|[0-9a-f]{6}", digits):
            raise ValueError(f"'{colour}' is not a colour. Write it as \"#0e5a7a\".")
        return "#" + (digits if len(digits) == 6 else "".join(2 * digit for digit in digits))

    @field_validator("paper", mode="before")
    @classmethod
    def _normalise_paper(cls, paper: Any) -> Any:
        return paper.capitalize() if isinstance(paper, str) else paper

    @field_validator("chapters", "omit", "text")
    @classmethod
    def _known_chapters(cls, names: Collection[str]) -> Collection[str]:
        for name in names:
            if name not in CHAPTER_TITLES:
                raise ValueError(
                    f"'{name}' is not a chapter. {did_you_mean(name, CHAPTER_TITLES)}"
                    f"The chapters are: {', '.join(CHAPTER_TITLES)}."
                )
            if list(names).count(name) > 1:
                raise ValueError(f"'{name}' is listed twice. Keep one.")
        return names

    @model_validator(mode="after")
    def _check_chapters_remain(self) -> Self:
        if not self.printed_chapters:
            raise ValueError("Every chapter is left out. Take one off 'omit'.")
        return self

    @model_validator(mode="after")
    def _check_revision_is_listed(self) -> Self:
        listed = [entry.revision for entry in self.revisions]
        if listed and self.current_revision not in listed:
            raise ValueError(
                f"The revision is '{self.revision}', but 'revisions' lists {', '.join(listed)}. "
                "Add it there, or remove 'revision' to show the latest."
            )
        return self


@dataclass(frozen=True)
class Picture:
    """An image that is fit to publish: with no scripts, of modest size and with no metadata."""

    content: bytes
    suffix: str  # png, jpg or svg
    aspect: float  # width over height
    is_white: bool = False  # made for a dark ground, and so lost on paper


@dataclass(frozen=True)
class Prose:
    """A consultant's Markdown, as HTML in which every character of theirs is escaped."""

    kind: ClassVar[str] = "prose"
    html: str


@dataclass(frozen=True)
class Photo:
    kind: ClassVar[str] = "photo"
    id: str
    caption: str
    alt: str
    picture: Picture


@dataclass(frozen=True)
class Passage:
    blocks: tuple[Prose | Photo, ...]
    inherited: bool  # from the defaults, and so not written for this site


@dataclass(frozen=True)
class Override:
    """A consultant's own template or style sheet."""

    path: Path  # for error messages only
    text: str


@dataclass(frozen=True)
class WordStyles:
    """The XML of those parts of a firm's Word file that set its look."""

    styles: bytes
    theme: bytes | None


@dataclass(frozen=True, eq=False)
class Presentation:
    """The contents of the files that `report` names."""

    logo: Picture | None = None
    passages: Mapping[str, Passage] = field(default_factory=dict)  # by chapter
    overrides: Mapping[str, Override] = field(default_factory=dict)  # by file name
    word_styles: WordStyles | None = None
    planning_text: Passage | None = None


@dataclass(frozen=True, eq=False)
class HouseStyle:
    """The branding in the defaults file, which the portfolio page uses."""

    language: str | None = None
    details: ReportDetails = field(default_factory=ReportDetails)
    presentation: Presentation = field(default_factory=Presentation)
