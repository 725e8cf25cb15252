"""Figures, photos and logos in a Word document. SVG becomes PNG, which every reader shows."""

import io
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import resvg_py
from docx.parts.story import StoryPart
from lxml import etree
from PIL import Image

from windreport.model.presentation import Picture
from windreport.publish.word.markup import escape

EMBLEM = "figures/cover.svg"
_DOTS_PER_MM = 220 / 25.4  # the most that Word keeps by default when it saves
_EMU_PER_MM = 36_000
_BOX_KEYS = ("x", "y", "width", "height")
_NUMBER = re.compile(r"-?[\d.]+")
_SLACK_PT = 0.02  # paths are rounded

# Gives the results of calls, in order. They pickle, so it may share them among processes.
RunAll = Callable[[Sequence[Callable[[], bytes]]], list[bytes]]


@dataclass(frozen=True)
class FigureImage:
    png: bytes
    width_mm: float  # that it was drawn for
    height_mm: float


# The last document's figures, by SVG and background. An edition shares most of its maps with it.
_last_painted: dict[tuple[bytes, str], bytes] = {}


def figure_images(
    files: Mapping[str, bytes], cover_colour: str, run_all: RunAll
) -> dict[str, FigureImage]:
    """Each of our own figures among the files, by its path."""
    sources = {
        name: (svg, cover_colour if name == EMBLEM else "white")
        for name, svg in files.items()
        if name.startswith("figures/") and not name.startswith("figures/photo-")
    }
    pngs = dict(_last_painted)
    new = [source for source in sources.values() if source not in pngs]
    calls = [
        partial(to_png, svg, _drawn_size_mm(svg)[0], background, is_ours=True)
        for svg, background in new
    ]
    pngs.update(zip(new, run_all(calls), strict=True))
    _last_painted.clear()
    _last_painted.update((source, pngs[source]) for source in sources.values())
    return {
        name: FigureImage(pngs[source], *_drawn_size_mm(files[name]))
        for name, source in sources.items()
    }


def run_in_turn(calls: Sequence[Callable[[], bytes]]) -> list[bytes]:
    return [call() for call in calls]


def _drawn_size_mm(svg: bytes) -> tuple[float, float]:
    """Of one of our figures, whose units are points."""
    _event, root = next(etree.iterparse(io.BytesIO(svg), events=["start"]))
    width_pt, height_pt = map(float, root.get("viewBox").split()[2:])
    return width_pt / 72 * 25.4, height_pt / 72 * 25.4


def screen_width_mm(picture: Picture) -> float:
    """At 96 pixels an inch, beyond which it would blur."""
    if picture.suffix == "svg":
        return math.inf
    return Image.open(io.BytesIO(picture.content)).width / 96 * 25.4


def to_png(svg: bytes, width_mm: float, background: str | None, *, is_ours: bool) -> bytes:
    root = etree.fromstring(svg, etree.XMLParser(huge_tree=True))
    if is_ours:
        _drop_idle_clips(root)
        # A map's relief looks the same in bilinear as in bicubic, which takes four times as long.
        for image in root.xpath("//*[local-name() = 'image'][not(@style | @image-rendering)]"):
            image.set("style", "image-rendering:smooth")
    return resvg_py.svg_to_bytes(
        svg_string=etree.tostring(root, encoding="unicode"),
        width=max(round(width_mm * _DOTS_PER_MM), 1),
        dpi=96,
        background=background,
        skip_system_fonts=b"<text" not in svg,
    )


def _drop_idle_clips(root: etree._Element) -> None:
    """Matplotlib clips each bar, line and marker to its axes, and resvg paints a whole layer for
    each clip. Most cut nothing."""
    boxes = {
        f"url(#{box.getparent().get('id')})": [float(box.get(key)) for key in _BOX_KEYS]
        for box in root.iterfind(".//{*}clipPath/{*}rect")
    }
    for element in root.iterfind(".//*[@clip-path]"):
        box, points = boxes.get(element.get("clip-path")), _points(element)
        if box and points:
            left, top, width, height = box
            if all(
                abs(x - left - width / 2) <= width / 2 + _SLACK_PT
                and abs(y - top - height / 2) <= height / 2 + _SLACK_PT
                for x, y in points
            ):
                del element.attrib["clip-path"]


def _points(element: etree._Element) -> list[tuple[float, float]]:
    """Those of a plain path, which matplotlib writes as absolute pairs, or of some markers."""
    if "transform" in element.attrib:
        return []
    if len(element) and all(marker.get("x") and marker.tag.endswith("}use") for marker in element):
        return [(float(marker.get("x")), float(marker.get("y"))) for marker in element]
    numbers = [float(number) for number in _NUMBER.findall(element.get("d", ""))]
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def picture(
    part: StoryPart, number: int, content: bytes, size_mm: tuple[float, float], alt: str
) -> str:
    """A run with a PNG or a JPEG in it. `number` must be unique in the document."""
    relationship, _image = part.get_or_add_image(io.BytesIO(content))
    size = 'cx="{}" cy="{}"'.format(*(round(side_mm * _EMU_PER_MM) for side_mm in size_mm))
    name = f'id="{number}" name="Picture {number}" descr="{escape(alt)}"'
    return (
        '<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0">'
        f"<wp:extent {size}/><wp:docPr {name}/>"
        '<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>'
        '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture">'
        f"<pic:pic><pic:nvPicPr><pic:cNvPr {name}/><pic:cNvPicPr/></pic:nvPicPr>"
        f'<pic:blipFill><a:blip r:embed="{relationship}"/><a:stretch><a:fillRect/></a:stretch>'
        f'</pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm>'
        '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic>'
        "</a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )
