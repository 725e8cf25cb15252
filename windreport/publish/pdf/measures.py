"""Spares WeasyPrint from working out again what it has just worked out for a like box.

A report is mostly table cells, and like cells share one style object. Each memo keeps the styles
that it has seen, so that no other can take their `id`.
"""

import contextlib
import copy
from collections.abc import Callable, Iterator
from typing import Any

from windreport.publish.pdf.patching import replaced

_SIDES = ("top", "right", "bottom", "left")
_BORDERS = tuple(f"border_{side}_width" for side in _SIDES)
_SIZES = (
    *_BORDERS,
    *(f"{space}_{side}" for space in ("margin", "padding") for side in _SIDES),
    *(bound + axis for bound in ("", "min_", "max_") for axis in ("width", "height")),
)

Function = Callable[..., Any]


@contextlib.contextmanager
def remembered_measures() -> Iterator[None]:
    from weasyprint.layout import inline, table

    resolve = _remembering_sizes(inline.resolve_percentages)
    with (
        replaced(inline, "strut", _remembering_line_heights(inline.strut)),
        replaced(inline, "split_first_line", _remembering_lines(inline.split_first_line)),
        replaced(inline, "resolve_percentages", resolve),
        replaced(table, "resolve_percentages", resolve),
    ):
        yield


def _remembering_line_heights(strut: Function) -> Function:
    known: dict[int, Any] = {}

    def line_height(style: Any) -> Any:
        if id(style) not in known:
            known[id(style)] = strut(style), style
        return known[id(style)][0]

    return line_height


def _remembering_lines(split: Function) -> Function:
    known: dict[object, Any] = {}

    def first_line(text: str, style: Any, *args: Any, **kwargs: Any) -> Any:
        key = text, id(style), args, *kwargs.items()
        if key not in known:
            known[key] = split(text, style, *args, **kwargs), style
        layout, *measures = known[key][0]
        return copy.copy(layout), *measures  # painting may change a layout

    return first_line


def _remembering_sizes(resolve: Function) -> Function:
    from weasyprint.formatting_structure import boxes

    # Flex and grid layout change the styles of other kinds as they go.
    steady = (boxes.TextBox, boxes.LineBox, boxes.TableCellBox, boxes.TableRowBox)
    known: dict[object, Any] = {}

    def set_sizes(box: Any, containing_block: Any) -> None:
        if not isinstance(box, steady) or not isinstance(containing_block, boxes.Box):
            resolve(box, containing_block)
            return
        values = vars(box)
        collapsed_borders = map(values.get, _BORDERS)
        key = id(box.style), containing_block.width, containing_block.height, *collapsed_borders
        if key in known:
            values.update(known[key][0])
        else:
            resolve(box, containing_block)
            known[key] = {name: values[name] for name in _SIZES}, box.style

    return set_sizes
