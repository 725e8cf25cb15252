"""Images as people write them, where CommonMark would print the markup itself."""

import html
import re

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline, image

_SUFFIX = r"\.(?:jpe?g|png|webp|svg|gif|bmp|tiff?|heic)"
_ALT = r"\[(?P<alt>(?:[^\[\]]|\[[^\[\]]{0,200}\]){0,1000})\]"
_FORMS = [
    re.compile(form, re.IGNORECASE)
    for form in (
        # Spaces or brackets in the name, a title in any quotes, a size, or no closing bracket.
        rf"(?:!|(?<!\S)! ){_ALT} ?\([ <\"'“]{{0,3}}"
        rf"(?P<src>(?:(?!!\[).){{1,300}}?{_SUFFIX})[>\"'”]?"
        r"(?: =\d{0,5}x\d{0,5})?(?: {1,5}[\"'“\u2018«](?P<title>[^\n]{0,500}?)[\"'”’»])?"
        r" {0,5}(?:\)|(?=\n|$))",
        r"!\[\[(?P<src>[^\]|\n]{1,300})(?:\|(?:[\dx]+|(?P<alt>[^\]\n]{0,500})))?\]\]",  # Obsidian
        rf"<img\s(?=[^>]{{0,1000}}?\bsrc=[\"'](?P<src>[^\"'>]{{1,300}}{_SUFFIX})[\"'])"
        r"(?:(?=[^>]{0,1000}?\balt=(?P<quote>[\"'])(?P<alt>[^>]{0,500}?)(?P=quote)))?[^>]{0,2000}>",
        rf"!{_ALT} ?\((?P<src>[^\n)]{{0,300}})\)",
        # A reference that CommonMark found no file for.
        rf"!{_ALT}\[(?P<label>[^\]\n]{{0,200}})\]",
        rf"!\[(?P<src>[^\]\n]{{1,300}}{_SUFFIX})\]",
        rf"(?<!\S)!{_ALT}(?P<label>)",
    )
]
_SIZE = re.compile(r"\{:? ?(?:width|height)=[^}\n]{0,100}\}")  # Pandoc's; a photo fits the page
_DEFINITION = re.compile(
    rf" {{0,3}}\[(?P<label>[^\]\n]{{1,200}})\]: {{0,5}}(?P<src>[^\n\"]{{1,300}}?{_SUFFIX})"
    r'(?: "(?P<title>[^\n]{0,500})")? {0,9}',
    re.IGNORECASE,
)


def accept_loose_images(parser: MarkdownIt) -> None:
    """An image that CommonMark would print as text gets `is_loose` in its token's `meta`."""
    parser.inline.ruler.at("image", _image)
    parser.block.ruler.after("reference", "loose_definition", _definition)
    parser.block.ruler.before("code", "indented_image", _indented_image)


def _line(state: StateBlock, number: int) -> str:
    return state.src[state.bMarks[number] + state.tShift[number] : state.eMarks[number]]


def _definition(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """`[label]: a name with spaces.jpg`"""
    if match := _DEFINITION.fullmatch(_line(state, start)):
        state.env.setdefault("loose", {})[match["label"].casefold()] = match.groupdict("")
        state.line = start + 1
    return bool(match)


def _indented_image(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """An image after a tab is not a sample of code."""
    line = _line(state, start)
    if not (state.is_code_block(start) and line.startswith("![")):
        return False
    state.push("paragraph_open", "p", 1)
    inline = state.push("inline", "", 0)
    inline.content, inline.map, inline.children = line, [start, start + 1], []
    inline.meta["is_loose"] = True
    state.push("paragraph_close", "p", -1)
    state.line = start + 1
    return True


def _image(state: StateInline, silent: bool) -> bool:
    if state.src[state.pos] not in "!<":
        return False
    if not (image(state, silent) or _loose_image(state, silent)):
        return False
    if size := _SIZE.match(state.src, state.pos, state.posMax):
        state.pos = size.end()
    return True


def _loose_image(state: StateInline, silent: bool) -> bool:
    matches = (form.match(state.src, state.pos, state.posMax) for form in _FORMS)
    match = next(filter(None, matches), None)
    if match is None:
        return False
    if not silent:
        parts = {name: html.unescape(text or "") for name, text in match.groupdict().items()}
        if "label" in parts:
            parts |= state.env.get("loose", {}).get((parts["label"] or parts["alt"]).casefold(), {})
        token = state.push("image", "img", 0)
        token.attrs = {"src": parts.get("src", "").strip(), "title": parts.get("title", "")}
        token.children = state.md.parseInline(parts.get("alt", ""))[0].children
        token.meta["is_loose"] = True
    state.pos = match.end()
    return True
