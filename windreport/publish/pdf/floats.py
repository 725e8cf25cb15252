"""Fills the foot of a page where the next figure or table does not fit.

CSS can't send a block to the next page and let the text after it move up, as a typesetter does.
So each page is checked as WeasyPrint makes it, and made again if that would fill a large gap.
Figures and tables each keep their numbered order. A page only ever gains content, so what
WeasyPrint has noted of its anchors still holds.
"""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from windreport.publish.pdf.patching import replaced

Box = Any  # of WeasyPrint, whose layout has no public interface
ResumeAt = dict[int, Any] | None  # the path through the boxes to where the next page starts

# Shares of the height of the text.
_LARGE_GAP = 0.2
_GLARING_GAP = 0.25


@contextlib.contextmanager
def floating_blocks() -> Iterator[None]:
    from weasyprint.layout import page as pages

    remake_page = pages.remake_page

    def filled_page(index: int, context: Any, root: Box, html: Any) -> tuple[Box, ResumeAt]:
        page = _Page(root, lambda: remake_page(index, context, root, html))
        if context.page_maker[index + 1][1]["break"] == "any":  # and not forced
            page.fill()
        return page.box, page.resume_at

    with replaced(pages, "remake_page", filled_page):
        yield


class _Page:
    def __init__(self, root: Box, make: Callable[[], tuple[Box, ResumeAt]]) -> None:
        self._root, self._make = root, make
        self.box, self.resume_at = make()

    def _remake(self) -> None:
        self.box, self.resume_at = self._make()

    def fill(self) -> None:
        """Tries the cures in turn, the least intrusive first."""
        cures = (
            (_LARGE_GAP, self._float_in_chapter),
            (_LARGE_GAP, self._split_table),
            (_GLARING_GAP, self._leave_finding),
            (_GLARING_GAP, self._float_to_next_chapter),
        )
        for largest_gap, cure in cures:
            if _gap(self.box) <= largest_gap:
                return
            chapter, first = _next_block(self._root, self.resume_at)
            blocks = chapter.children if chapter else ()
            # Headings and opening sentences may have gone over with the block.
            start = _first(blocks, first, lambda block: not _holds_to_next(block))
            if start < len(blocks) and _kind(blocks[start]):
                cure(chapter, start)

    def _float_in_chapter(self, chapter: Box, start: int) -> None:
        blocks, kind = chapter.children, _kind(chapter.children[start])
        stop = _first(blocks, start, lambda block: _kind(block) != kind)
        if stop == len(blocks) or (_is_heading(blocks[start - 1]) and _is_heading(blocks[stop])):
            return
        chapter.children = [*blocks[:start], *blocks[stop:]]
        if not self._place(blocks[start:stop], chapter, start):
            chapter.children = blocks

    def _split_table(self, chapter: Box, start: int) -> None:
        if _has_class(table := chapter.children[start], "kept"):
            self._release(table, "break_inside")

    def _leave_finding(self, chapter: Box, start: int) -> None:
        if (before := chapter.children[start - 1]).element_tag == "p" and _holds_to_next(before):
            self._release(before, "break_after")

    def _release(self, block: Box, rule: str) -> None:
        block.style = block.style.copy()  # which like blocks share
        block.style[rule] = "auto"
        self._remake()

    def _float_to_next_chapter(self, chapter: Box, start: int) -> None:
        blocks, following = chapter.children, _next_chapter(self._root, self.resume_at, chapter)
        if not following or _is_heading(blocks[start - 1]):
            return
        if any(_kind(block) != "figure" for block in blocks[start:]):
            return
        chapter.children = blocks[:start]
        if not self._place(blocks[start:], following, 0):
            chapter.children = blocks
            self._remake()

    def _place(self, floated: Sequence[Box], chapter: Box, start: int) -> bool:
        """Puts them where the page now ends, if any block from `start` on can come before them."""
        rest = chapter.children
        last = _first(rest, start, lambda block: _kind(block) == _kind(floated[0]))
        while last > start and _is_heading(rest[last - 1]):
            last -= 1
        if last == start:
            return False
        chapter.children = [*rest[:last], *floated, *rest[last:]]
        self._remake()
        reached, place = _next_block(self._root, self.resume_at)
        if reached is chapter and place < last:
            # The page ends at the same index, whichever block now stands there.
            chapter.children = rest if place <= start else [*rest[:place], *floated, *rest[place:]]
            return place > start
        return True


def _first(blocks: Sequence[Box], start: int, test: Callable[[Box], bool]) -> int:
    return next((index for index in range(start, len(blocks)) if test(blocks[index])), len(blocks))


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
    while _is_stack(box):
        if not resume_at:
            return (box if _has_class(box, "chapter") else None), 0
        if len(resume_at) > 1:  # a CSS float runs over the page too
            break
        index, resume_at = min(resume_at.items())
        if _has_class(box, "chapter"):
            return box, index + bool(resume_at)
        box = box.children[index]
    return None, 0


def _is_stack(box: Box) -> bool:
    """A firm's styles may ask for columns or a grid, where a path no longer counts blocks."""
    style = box.style
    in_columns = style["column_count"] != "auto" or style["column_width"] != "auto"
    return style["display"] == ("block", "flow") and not in_columns


def _next_chapter(box: Box, resume_at: ResumeAt, chapter: Box) -> Box:
    """The one that runs on from `chapter`, if it is in the same part of the report."""
    while resume_at:
        index, resume_at = min(resume_at.items())
        if box.children[index] is chapter and index + 1 < len(box.children):
            following = box.children[index + 1]
            same_part = _classes(following) == _classes(chapter)
            runs_on = _is_stack(following) and following.style["break_before"] == "auto"
            return following if same_part and runs_on else None
        box = box.children[index]
    return None


def _classes(box: Box) -> list[str]:
    return [] if box.element is None else str(box.element.get("class", "")).split()


def _has_class(box: Box, name: str) -> bool:
    return name in _classes(box)


def _kind(block: Box) -> str | None:
    if block.element_tag == "figure":
        return "figure"
    return "table" if _has_class(block, "table") else None


def _is_heading(block: Box) -> bool:
    return block.element_tag in ("h2", "h3", "h4")


def _holds_to_next(block: Box) -> bool:
    return bool(block.style["break_after"] == "avoid")
