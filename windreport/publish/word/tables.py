"""Native tables, for data and for panels."""

from collections.abc import Sequence
from dataclasses import dataclass

from windreport.publish.word.markup import escape, shading, twips


@dataclass(frozen=True)
class Cell:
    content: str  # one paragraph or more
    fill: str = ""


def table(
    style_id: str,
    widths_mm: Sequence[float],
    rows: Sequence[Sequence[Cell]],
    *,
    has_heading: bool = False,
    padding_mm: tuple[float, float] = (0, 1.2),
    least_height_mm: float = 0,
) -> str:
    """The heading row repeats on each page. `padding_mm` is above and below, then at the sides."""
    widths = [twips(width_mm) for width_mm in widths_mm]
    padding = "".join(
        f'<w:{side} w:w="{twips(length_mm)}" w:type="dxa"/>'
        for side, length_mm in zip(("top", "left", "bottom", "right"), padding_mm * 2, strict=True)
    )
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    height = f'<w:trHeight w:val="{twips(least_height_mm)}"/>' if least_height_mm else ""
    body = ""
    for index, row in enumerate(rows):
        is_heading = has_heading and not index
        alignment = "bottom" if is_heading else "center" if least_height_mm else "top"
        cells = "".join(
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{cell.fill and shading(cell.fill)}'
            + f'<w:vAlign w:val="{alignment}"/>' * (has_heading and alignment != "top")
            + f"</w:tcPr>{cell.content}</w:tc>"
            for cell, width in zip(row, widths, strict=True)
        )
        properties = "<w:tblHeader/>" if is_heading else height
        body += f"<w:tr><w:trPr><w:cantSplit/>{properties}</w:trPr>{cells}</w:tr>"
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{escape(style_id)}"/>'
        f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
        f"<w:tblCellMar>{padding}</w:tblCellMar>"
        f'<w:tblLook w:val="{"0620" if has_heading else "0600"}" w:firstRow="{has_heading:d}"/>'
        f"</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{body}</w:tbl>"
    )
