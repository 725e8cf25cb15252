"""Fills the foot of a page where the next figure or table does not fit.

CSS can't send a block to the next page and let the text after it move up, as a typesetter does.
So each page is checked as WeasyPrint makes it, and made again if that would fill a large gap. A
block stays in its chapter, and figures and tables each keep their numbered order.
"""

import contextlib
from collections.abc import Callable, Iterator
from typing import Any

Box = Any  # of WeasyPrint, whose layout has no public interface
ResumeAt = dict[int, Any] | None  # the path through the boxes to where the next page starts

_LARGEST_GAP = 0.2  # of the height of the text


@contextlib.contextmanager
def floating_blocks() -> Iterator[None]:
    from weasyprint.layout import page as pages

    remake_page = pages.remake_page

    def filled_page(index: int, context: Any, root: Box, html: Any) -> tuple[Box, ResumeAt]:
        page, resume_at = remake_page(index, context, root, html)
        is_forced = context.page_maker[index + 1][1]["break"] != "any"
        if is_forced or _gap(page) <= _LARGEST_GAP:
            return page, resume_at
        return _fill(root, page, resume_at, lambda: remake_page(index, context, root, html))

    pages.remake_page = filled_page
    try:
        yield
    finally:
        pages.remake_page = remake_page


def _fill(
    root: Box, page: Box, resume_at: ResumeAt, remake: Callable[[], tuple[Box, ResumeAt]]
) -> tuple[Box, ResumeAt]:
    """A remade page only ever gains content, so what WeasyPrint noted of its anchors holds."""
    chapter, first = _next_block(root, resume_at)
    blocks = list(chapter.children) if chapter else []
    # Headings and the opening sentences may have gone over with the block.
    start = next((i for i in range(first, len(blocks)) if not _holds_to_next(blocks[i])), None)
    if start is None or not (kind := _kind(blocks[start])):
        return page, resume_at
    stop = next((i for i in range(start, len(blocks)) if _kind(blocks[i]) != kind), len(blocks))
    floated, rest = blocks[start:stop], blocks[:start] + blocks[stop:]
    last = next((i for i in range(start, len(rest)) if _kind(rest[i]) == kind), len(rest))
    while last > start and _holds_to_next(rest[last - 1]):
        last -= 1
    if last > start and not (_is_heading(rest[start - 1]) and _is_heading(rest[start])):
        chapter.children = [*rest[:last], *floated, *rest[last:]]
        page, resume_at = remake()
        reached, place = _next_block(root, resume_at)
        if reached is not chapter or place >= last:
            return page, resume_at
        place = max(place, start)
        chapter.children = [*rest[:place], *floated, *rest[place:]]
        if place > start:
            return page, resume_at
    if _has_class(blocks[start], "kept"):
        blocks[start].style["break_inside"] = "auto"
        return remake()
    return page, resume_at


def _gap(page: Box) -> float:
    """The blank share of the page under its last chapter."""
    box = page.children[0]
    while not _has_class(box, "chapter") and getattr(box, "children", None):
        box = box.children[-1]
    if not getattr(box, "children", None):
        return 0.0
    bottom = box.children[-1].border_box_y() + box.children[-1].border_height()
    return float(1 - (bottom - page.content_box_y()) / page.height)


def _next_block(box: Box, resume_at: ResumeAt) -> tuple[Box, int]:
    """The chapter that the next page starts in, and the first of its blocks not yet begun."""
    while resume_at:
        index, resume_at = min(resume_at.items())
        if _has_class(box, "chapter"):
            return box, index + bool(resume_at)
        box = box.children[index]
    return (box if _has_class(box, "chapter") else None), 0


def _has_class(box: Box, name: str) -> bool:
    return box.element is not None and name in box.element.get("class", "").split()


def _kind(block: Box) -> str | None:
    if block.element_tag == "figure":
        return "figure"
    return "table" if _has_class(block, "table") else None


def _is_heading(block: Box) -> bool:
    return block.element_tag in ("h2", "h3", "h4")


def _holds_to_next(block: Box) -> bool:
    return bool(block.style["break_after"] == "avoid")
