"""A consultant's Markdown becomes prose and numbered photos. Raw HTML stays text."""

import posixpath
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.token import Token

from windreport.errors import InputError
from windreport.inputs.branding.loose_images import accept_loose_images
from windreport.inputs.branding.pictures import read_picture
from windreport.inputs.files.folder import ErrorAt, SiteFolder
from windreport.language import N_, _
from windreport.language.script import runs_right_to_left
from windreport.model.presentation import Photo, Prose

MAX_CHARACTERS = 200_000
MAX_PHOTOS = 60  # in one chapter
_PHOTO_PIXELS = 1400  # 210 dots an inch across the page
_ADDRESS = re.compile(r"[a-z][a-z0-9+.-]+:|//", re.IGNORECASE)
_LINK = re.compile(r"https?://|mailto:|tel:", re.IGNORECASE)


@dataclass(frozen=True)
class Source:
    text: str
    start: str  # where the paths of its images start, from the site's folder
    error_at_line: Callable[[int], ErrorAt]  # by line


def read_markdown(source: Source, chapter: str, folder: SiteFolder) -> tuple[Prose | Photo, ...]:
    if len(source.text) > MAX_CHARACTERS:
        raise source.error_at_line(1)(
            f"The text is over the limit of {MAX_CHARACTERS:,} characters.", "Shorten it."
        )
    parser = MarkdownIt("commonmark", {"html": False, "xhtmlOut": False})
    parser.enable(["table", "strikethrough"])
    accept_loose_images(parser)
    tokens = parser.parse(source.text)
    _fit_headings(tokens)
    blocks: list[Prose | Photo] = []
    photos = 0
    for group in _top_level(tokens):
        images = list(_take_images(group, source))
        if runs_right_to_left(" ".join(token.content for token in group)):
            group[0].attrSet("dir", "rtl")
        html = parser.renderer.render(group, parser.options, {})
        if not re.fullmatch(r"<p[^>]*>(?:\s|<br>)*</p>\s*", html):
            blocks.append(Prose(html))
        for image, error_at in images:
            try:
                if photos == MAX_PHOTOS:
                    raise error_at(f"The chapter has over {MAX_PHOTOS} images.", "Leave some out.")
                name = f"photo-{chapter}-{photos + 1}"
                blocks.append(_photo(image, name, source, folder, error_at))
                photos += 1
            except InputError as error:
                if not image.meta.get("is_loose"):
                    raise
                # To CommonMark it is only text, so it is no reason to refuse the site.
                message = _("An image in the consultant’s text could not be shown.")
                folder.warn("image-not-shown", message, str(error))
    return tuple(blocks)


def _fit_headings(tokens: list[Token]) -> None:
    """The chapter has the second level, so the text's own headings start at the third."""
    headings = [token for token in tokens if token.type.startswith("heading_")]
    top = min((token.tag for token in headings), default="")
    for token in headings:
        token.tag = "h3" if token.tag == top else "h4"


def _top_level(tokens: list[Token]) -> Iterator[list[Token]]:
    start = 0
    for end, token in enumerate(tokens, 1):
        if token.level == 0 and token.nesting <= 0:
            yield tokens[start:end]
            start = end


def _take_images(group: list[Token], source: Source) -> Iterator[tuple[Token, ErrorAt]]:
    """Remove the images, which follow their paragraph as figures, and check the links."""
    line = 1
    for token in group:
        line = token.map[0] + 1 if token.map else line
        for child in token.children or ():
            line += child.type in ("softbreak", "hardbreak")
            if child.type == "image":
                child.meta |= token.meta
                yield child, source.error_at_line(line)
            elif child.type == "link_open" and not _LINK.match(str(child.attrs["href"])):
                raise source.error_at_line(line)(
                    f"The link to '{child.attrs['href']}' would lead nowhere from the report.",
                    "Give an address that starts with https:// or mailto:, or remove the link.",
                )
        if token.children:
            token.children = [child for child in token.children if child.type != "image"]


def _photo(image: Token, name: str, source: Source, folder: SiteFolder, error_at: ErrorAt) -> Photo:
    path = unquote(str(image.attrs["src"])).replace("\\", "/")
    if not path:
        raise error_at("This image names no file.", "Write it as ![What it shows](photo.jpg).")
    if _ADDRESS.match(path):
        raise error_at(
            f"'{path[:60]}' is an address, and a build fetches nothing.",
            "Save the image beside the text, and give its file's name.",
        )
    alt = "".join(child.content or " " * ("break" in child.type) for child in image.children or ())
    caption = str(image.attrs.get("title", "")).strip() or alt.strip()
    if not caption:
        raise error_at("This image has no caption.", f"Write it as ![What it shows]({path}).")
    pattern = posixpath.normpath(posixpath.join(source.start, path))
    picture = read_picture(pattern, N_("photo"), _PHOTO_PIXELS, folder, error_at)
    return Photo(name, caption, alt.strip() or caption, picture)
