"""Puts the chapters in order, adds the consultant's own text, and numbers it all."""

import datetime
import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from string import ascii_uppercase

from windreport.chapters.common.blocks import Block, Bullets, Chapter, Figure, Paragraph, Ref, Table
from windreport.chapters.common.origin import credit_blocks
from windreport.chapters.contents import CHAPTERS
from windreport.figures.deferred import emblem
from windreport.figures.drawing import Drawing
from windreport.language import N_, _
from windreport.model.assessment import Assessment
from windreport.model.presentation import CHAPTER_TITLES, Photo
from windreport.model.site import Site

_LABELS = {
    "chapter": N_("Chapter {number}"),
    "appendix": N_("Appendix {number}"),
    "figure": N_("Figure {number}"),
    "table": N_("Table {number}"),
}
_TABLES_APPENDIX = "frequencies"
# Mark references while a paragraph is split into sentences. Both are Unicode noncharacters.
_OMITTED_REF, _REF_DELIMITER = "\ufdd0", "\ufdd1"
_SENTENCE_END = re.compile(r"(?<=[.?!]) +")


@dataclass(frozen=True)
class Report:
    site: Site
    date: datetime.date
    emblem: Drawing
    chapters: tuple[Chapter, ...]
    numbers: dict[str, str]  # by id: "3", "B"
    labels: dict[str, str]  # by id: "Figure 3", "Appendix B"

    def blocks(self) -> Iterator[Block]:
        return (block for chapter in self.chapters for block in chapter.blocks)


def write_report(assessment: Assessment, date: datetime.date) -> Report:
    site = assessment.site
    printed = site.report.printed_chapters
    written = _place_supporting_blocks(
        {name: write(assessment) for name, write in CHAPTERS.items()}, printed
    )
    chapters = list(filter(None, (_with_passage(name, written[name], site) for name in printed)))
    if "limits" not in printed and assessment.warnings:
        # Warnings are printed even when the Limits chapter is left out.
        messages = Bullets([caveat.message for caveat in assessment.warnings])
        chapters.append(Chapter("warnings", _("Warnings"), [messages]))
    if "provenance" not in printed and site.sources:
        # The providers require their credits, so these too are printed.
        chapters.append(Chapter("credits", _("Data credits"), credit_blocks(site), appendix=True))
    chapters.sort(key=lambda chapter: chapter.appendix)
    omitted = [chapter for name, chapter in written.items() if chapter and name not in printed]
    if absent := number_blocks(omitted)[1].keys():
        chapters = [_without_links(chapter, absent) for chapter in chapters]
    return Report(site, date, emblem(assessment.rose), tuple(chapters), *number_blocks(chapters))


def number_blocks(chapters: Sequence[Chapter]) -> tuple[dict[str, str], dict[str, str]]:
    """The number and the label of each chapter, figure and table, by its id."""
    seen: Counter[str] = Counter()
    numbers, labels = {}, {}
    for chapter in chapters:
        kinds = [(chapter.id, "appendix" if chapter.appendix else "chapter")]
        for block in chapter.blocks:
            if isinstance(block, Figure | Photo | Table):
                kinds.append((block.id, "table" if isinstance(block, Table) else "figure"))
        for name, kind in kinds:
            assert name not in labels, f"two blocks have the id {name}"
            seen[kind] += 1
            count = seen[kind]
            numbers[name] = ascii_uppercase[count - 1] if kind == "appendix" else str(count)
            labels[name] = _(_LABELS[kind], number=numbers[name])
    return numbers, labels


def _place_supporting_blocks(
    written: dict[str, Chapter | None], printed: Collection[str]
) -> dict[str, Chapter | None]:
    """Move them to the appendix. If it or their chapter is left out, they stay with the chapter."""
    placed = dict(written)
    for name, chapter in written.items():
        if chapter and chapter.supporting:
            target = _TABLES_APPENDIX if name in printed and _TABLES_APPENDIX in printed else name
            host = placed[target]
            assert host
            placed[target] = replace(host, blocks=[*host.blocks, *chapter.supporting])
    return placed


def _with_passage(name: str, chapter: Chapter | None, site: Site) -> Chapter | None:
    passage = site.presentation.passages.get(name)
    if passage is None or (chapter is None and passage.inherited):
        return chapter
    chapter = chapter or Chapter(name, _(CHAPTER_TITLES[name]), ())
    return replace(chapter, blocks=[*chapter.blocks, *passage.blocks])


def _without_links(chapter: Chapter, absent: Collection[str]) -> Chapter:
    """Drop each reference to an omitted block: its brackets if it has any, else its sentence."""
    blocks: list[Block] = []
    for block in chapter.blocks:
        if isinstance(block, Paragraph) and any(Ref(name) in block.parts for name in absent):
            text = "".join(
                part
                if isinstance(part, str)
                else _OMITTED_REF
                if part.target in absent
                else _encode_ref(part)
                for part in block.parts
            )
            sentences = _SENTENCE_END.split(text.replace(f" ({_OMITTED_REF})", ""))
            if kept := " ".join(sentence for sentence in sentences if _OMITTED_REF not in sentence):
                pieces = enumerate(kept.split(_REF_DELIMITER))
                blocks.append(
                    Paragraph(*(Ref(piece) if index % 2 else piece for index, piece in pieces))
                )
        else:
            blocks.append(block)
    return replace(chapter, blocks=blocks)


def _encode_ref(ref: Ref) -> str:
    return f"{_REF_DELIMITER}{ref.target}{_REF_DELIMITER}"
