"""What templates see: text, numbers and lists, and no object of the product's.

A consultant's own template runs on this, so it is public (docs/branding.md), and it must hold
nothing through which a file could be reached.
"""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from types import SimpleNamespace as View
from urllib.parse import quote

from markupsafe import Markup

from windreport.chapters.common.blocks import (
    Block,
    Bullets,
    CellMark,
    Chapter,
    Dataset,
    Equation,
    Figure,
    Heading,
    KeyFigures,
    Paragraph,
    Table,
    Terms,
)
from windreport.chapters.report import number_blocks
from windreport.language.script import runs_right_to_left
from windreport.model.presentation import Photo, Prose
from windreport.publish.html.column_widths import ColumnText, fit

_PLAIN = CellMark()
_UNBROKEN_LINES = 7  # a quarter of a page with its caption; a longer table may break
_KEPT_LINES = 16  # up to here, only where keeping it whole would leave a large gap
_CHARACTERS_PER_LINE = 110


def photo_path(photo: Photo) -> str:
    return f"figures/{photo.id}.{photo.picture.suffix}"


def chapter_views(chapters: Sequence[Chapter], width_mm: float) -> list[View]:
    numbers, labels = number_blocks(chapters)
    return [
        View(
            id=chapter.id,
            number=numbers[chapter.id],
            title=chapter.title,
            appendix=chapter.appendix,
            blocks=[
                View(kind=block.kind, **_fields(block, labels, width_mm))
                for block in chapter.blocks
            ],
        )
        for chapter in chapters
    ]


def _fields(block: Block, labels: Mapping[str, str], width_mm: float) -> dict[str, object]:
    match block:
        case Paragraph():
            parts = [
                View(text=part, target=None)
                if isinstance(part, str)
                else View(text=labels[part.target], target=part.target)
                for part in block.parts
            ]
            return {"parts": parts, "rtl": runs_right_to_left("".join(p.text for p in parts))}
        case Heading():
            return {"text": block.text}
        case Bullets() | Terms():
            return {"items": list(block.items)}
        case KeyFigures():
            return {"items": [View(**asdict(item)) for item in block.items]}
        case Prose():
            scrolling = '<div class="scroll" tabindex="0"><table'
            html = block.html.replace("<table", scrolling).replace("</table>", "</table></div>")
            return {"html": Markup(html)}
        case Equation():
            return {"id": block.id, "alt": block.alt, "src": f"figures/{block.id}.svg"}
        case Dataset():
            return {"id": block.id, "caption": block.caption}
        case Figure() | Photo() | Table():
            named = {"id": block.id, "label": labels[block.id], "caption": block.caption}
            if isinstance(block, Table):
                return named | _table(block, width_mm)
            src = photo_path(block) if isinstance(block, Photo) else f"figures/{block.id}.svg"
            return named | {"alt": block.alt, "src": src}
    return asdict(block)


def _table(table: Table, width_mm: float) -> dict[str, object]:
    columns = table.data.columns
    rows = [
        View(
            strong=row in table.strong_rows,
            cells=[_cell(table, row, column_index) for column_index in range(len(columns))],
        )
        for row in range(len(table.data.rows))
    ]
    texts = [
        ColumnText(
            column.style == "n",
            (column.title, column.unit),
            [
                line
                for row in rows
                for cell in [row.cells[column_index]]
                for line in ((cell.text, row.strong or cell.marked), (cell.detail, False))
            ],
        )
        for column_index, column in enumerate(columns)
    ]
    density, widths_pct = fit(texts, width_mm)
    lines = sum(1 + sum(len(c.text) for c in row.cells) // _CHARACTERS_PER_LINE for row in rows)
    lines += sum(any(cell.detail for cell in row.cells) for row in rows)
    return {
        "columns": [
            View(title=column.title, unit=column.unit, style=column.style, width_pct=width_pct)
            for column, width_pct in zip(columns, widths_pct, strict=True)
        ],
        "rows": rows,
        "note": table.note,
        "density": density,
        "long": lines > _UNBROKEN_LINES,
        "kept": _UNBROKEN_LINES < lines <= _KEPT_LINES,
        "sortable": table.sortable,
    }


def _cell(table: Table, row: int, column_index: int) -> View:
    column, value = table.data.columns[column_index], table.data.rows[row][column_index]
    mark = table.marks.get((row, column_index), _PLAIN)
    order = value if mark.order is None else mark.order
    folder = quote(mark.folder, errors="surrogateescape")
    return View(
        text=mark.text or column.show(value),
        detail=mark.detail,
        style=f"{column.style} {mark.style}".strip(),
        marked=bool(mark.style or folder),
        link=f"{folder}/index.html" if folder else None,
        pdf=f"{folder}/report.pdf" if mark.has_pdf else None,
        order=None if order is None or isinstance(order, str) else float(order),
    )
