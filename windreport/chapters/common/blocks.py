"""What a chapter is made of. All text is plain: the templates escape it."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

from windreport.figures.drawing import Drawing
from windreport.model.presentation import Photo, Prose

Cell = str | float | None


@dataclass(frozen=True)
class Ref:
    """A live reference to a figure, a table or a chapter, by its id."""

    target: str


class Paragraph:
    """Text and references. `fields` fill the text's {named} placeholders."""

    kind = "paragraph"

    def __init__(self, *parts: str | Ref, **fields: str | Ref) -> None:
        self.parts = tuple(piece for part in parts for piece in _fill_placeholders(part, fields))


def _fill_placeholders(part: str | Ref, fields: dict[str, str | Ref]) -> list[str | Ref]:
    if isinstance(part, Ref) or not fields:
        return [part]
    pieces: list[str | Ref] = []
    for index, text in enumerate(re.split(rf"\{{({'|'.join(fields)})\}}", part)):
        piece = fields[text] if index % 2 else text
        # Unbroken text lets a number stay on a line with its unit.
        if isinstance(piece, str) and pieces and isinstance(pieces[-1], str):
            pieces[-1] += piece
        else:
            pieces.append(piece)
    return pieces


class Finding(Paragraph):
    """The sentences that open a chapter."""

    kind = "finding"

    def __init__(self, *sentences: str) -> None:
        super().__init__(" ".join(filter(None, sentences)))


@dataclass(frozen=True)
class Heading:
    kind: ClassVar[str] = "heading"
    text: str


@dataclass(frozen=True)
class Bullets:
    kind: ClassVar[str] = "bullets"
    items: Sequence[str]


@dataclass(frozen=True)
class Terms:
    """Pairs of a term and what is said of it."""

    kind: ClassVar[str] = "terms"
    items: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Column:
    """A column of numbers if it has a `format`, else of text."""

    title: str
    unit: str = ""
    format: Callable[[Any], str] | None = None
    code: bool = False  # a checksum or the like

    @property
    def heading(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title

    @property
    def style(self) -> str:
        return "n" if self.format else "code" if self.code else "text"

    def show(self, cell: Cell) -> str:
        if cell is None:
            return "–"
        return cell if isinstance(cell, str) else (self.format or str)(cell)


@dataclass(frozen=True)
class Data:
    """Unrounded rows. Each table and each figure exports its own as CSV."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]

    def without_empty_columns(self) -> "Data":
        kept = [
            index
            for index in range(len(self.columns))
            if any(r[index] is not None for r in self.rows)
        ]
        return Data(
            [self.columns[index] for index in kept],
            [[r[index] for index in kept] for r in self.rows],
        )


@dataclass(frozen=True)
class CellMark:
    """What a cell shows beyond its value."""

    text: str = ""  # in place of the value
    detail: str = ""  # a second, fainter line
    style: str = ""  # met, or the level of a verdict
    folder: str = ""  # on the website, the cell links to the report in this folder
    has_pdf: bool = False  # and to its PDF
    order: float | None = None  # what it sorts by, if not its value


@dataclass(frozen=True)
class Table:
    kind: ClassVar[str] = "table"
    id: str
    caption: str
    data: Data
    note: str = ""
    strong_rows: Sequence[int] = ()
    full: Data | None = None  # what is exported, where only a part or a digest is printed
    marks: Mapping[tuple[int, int], CellMark] = field(default_factory=dict)  # by row and column
    sortable: bool = False


@dataclass(frozen=True)
class Dataset:
    """A table too long to print. The website links to its CSV, and the workbook holds it."""

    kind: ClassVar[str] = "dataset"
    id: str
    caption: str
    data: Data


@dataclass(frozen=True)
class Figure:
    kind: ClassVar[str] = "figure"
    id: str
    caption: str
    alt: str
    drawing: Drawing
    data: Data


@dataclass(frozen=True)
class Equation:
    kind: ClassVar[str] = "equation"
    id: str
    alt: str
    drawing: Drawing


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: str
    unit: str
    detail: str


@dataclass(frozen=True)
class KeyFigures:
    kind: ClassVar[str] = "key_figures"
    items: Sequence[KeyFigure]


@dataclass(frozen=True)
class VerdictPanel:
    kind: ClassVar[str] = "verdict"
    level: str
    title: str
    reason: str
    grade: str
    grade_meaning: str


Block = (
    Paragraph
    | Heading
    | Bullets
    | Terms
    | Table
    | Dataset
    | Figure
    | Equation
    | KeyFigures
    | VerdictPanel
    | Prose
    | Photo
)


def exported_tables(blocks: Iterable[Block]) -> Iterator[tuple[str, str, Data]]:
    """The id, the caption and the rows of each block that has data."""
    for block in blocks:
        if isinstance(block, Table):
            yield block.id, block.caption, block.full or block.data
        elif isinstance(block, Dataset | Figure):
            yield block.id, block.caption, block.data


@dataclass(frozen=True)
class Chapter:
    id: str
    title: str
    blocks: Sequence[Block]
    appendix: bool = False
    supporting: Sequence[Block] = ()  # for look-up, so printed in the appendix of tables
