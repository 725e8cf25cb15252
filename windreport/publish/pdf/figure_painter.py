"""Paints matplotlib's SVG straight onto a PDF page.

WeasyPrint's own SVG reader handles any file, and spends a millisecond on each letter. Our figures
use a small part of SVG, which maps one to one onto PDF's operators. Anything else, and any release
of WeasyPrint whose image interface we haven't tried, is left to WeasyPrint.
"""

import base64
import hashlib
import io
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from math import cos, floor, radians, sin
from typing import Any
from xml.etree.ElementTree import Element, fromstring

import pydyf  # type: ignore[import-untyped]
from PIL import Image

_SUPPORTED_RELEASES = ("70.",)
_TAGS = {"svg", "defs", "style", "g", "path", "use", "clipPath", "rect", "image", "pattern"}
_HREF = "{http://www.w3.org/1999/xlink}href"
_CAPS = {"butt": 0, "round": 1, "square": 2}
_JOINS = {"miter": 0, "round": 1, "bevel": 2}
_INITIAL_STYLE = {"fill": "#000000", "stroke": "none"}

Style = Mapping[str, str]


def paintable(svg: bytes, weasyprint_release: str) -> bool:
    tags = {tag.decode() for tag in re.findall(rb"<(\w+)", svg)}
    is_matplotlib = svg.startswith(b"<svg") and b'<g id="figure_1">' in svg[:1000]
    return weasyprint_release.startswith(_SUPPORTED_RELEASES) and is_matplotlib and tags <= _TAGS


def intrinsic_size(width_pt: float, height_pt: float) -> tuple[float, ...]:
    """As WeasyPrint asks it of an image: in CSS pixels, and with their ratio."""
    return width_pt * 4 / 3, height_pt * 4 / 3, width_pt / height_pt


class PaintedFigure:
    """Stands in WeasyPrint's image cache for one SVG file."""

    def __init__(self, svg: bytes) -> None:
        self._root = fromstring(svg)
        for element in self._root.iter():
            element.tag = element.tag.rpartition("}")[2]
        self._by_id = {element.get("id"): element for element in self._root.iter()}
        width_pt, height_pt = map(float, self._root.attrib["viewBox"].split()[2:])
        self.size_pt = width_pt, height_pt
        self._stream: Any = None

    def get_intrinsic_size(self, resolution: float, font_size: float) -> tuple[float, ...]:
        return intrinsic_size(*self.size_pt)

    def draw(self, stream: Any, width: float, height: float, style: object) -> None:
        self._stream = stream
        width_pt, height_pt = self.size_pt
        scale = f"{width / width_pt:f} 0 0 {height / height_pt:f} 0 0 cm"
        frame = f"0 0 {width_pt:f} {height_pt:f} re W n"
        operators = ["q", scale, frame, *self._paint(self._root, _INITIAL_STYLE), "Q"]
        stream.stream.append("\n".join(operators).encode())

    def _paint(self, element: Element, inherited: Style) -> Iterator[str]:
        if element.tag in ("defs", "clipPath", "pattern"):
            return
        declared = _declarations(element.get("style", ""))
        style = {**inherited, **declared} if declared else inherited
        if "opacity" in declared:
            style = {
                **style,
                "opacity": f"{_number(inherited, 'opacity') * float(declared['opacity'])}",
            }
        setting = _transform(element.get("transform", ""))
        if element.tag == "use" and "x" in element.attrib:
            setting += f"1 0 0 1 {element.get('x')} {element.get('y', 0)} cm "
        if clip := element.get("clip-path"):
            setting += f"{_outline(self._by_id[clip[5:-1]][0])} W n"
        if setting:
            yield f"q {setting}"
        if element.tag in ("path", "rect"):
            yield from self._shape(element, style)
        elif element.tag == "image":
            yield self._image(element)
        elif element.tag == "use":
            yield from self._paint(self._by_id[element.attrib[_HREF][1:]], style)
        elif element.tag == "g" and len(element) and all(map(_is_glyph_or_defs, element)):
            yield from self._text(element, style)
        else:
            for child in element:
                yield from self._paint(child, style)
        if setting:
            yield "Q"

    def _text(self, group: Element, style: Style) -> Iterator[str]:
        """Each letter's outline is stored once in the whole PDF."""
        yield f"q {self._alpha(style)} {_colour(style['fill'])} rg"
        for use in group.iterfind("use"):
            glyph = self._by_id[use.attrib[_HREF][1:]]
            if outline := _outline(glyph):
                name, content = _glyph_form(outline, glyph.get("transform", ""))
                if name not in (forms := self._stream._resources["XObject"]):
                    box = pydyf.Array([-500, -500, 500, 500])
                    extra = {"Type": "/XObject", "Subtype": "/Form", "BBox": box}
                    forms[name] = pydyf.Stream([content], extra, compress=True)
                yield f"q {_transform(use.get('transform', ''))}/{name} Do Q"
        yield "Q"

    def _shape(self, element: Element, style: Style) -> Iterator[str]:
        fill, stroke, outline = style["fill"], style["stroke"], _outline(element)
        if fill.startswith("url") and outline:
            yield from self._hatch(self._by_id[fill[5:-1]], outline, style)
            fill = "none"
        filled, stroked = fill != "none", stroke != "none" and _number(style, "stroke-width") > 0
        if not outline or not (filled or stroked):
            return
        yield f"q {self._alpha(style)}"
        if filled:
            yield f"{_colour(fill)} rg"
        if stroked:
            dashes = style.get("stroke-dasharray", "").replace(",", " ")
            yield (
                f"{_colour(stroke)} RG {style.get('stroke-width', 1)} w "
                f"{_CAPS[style.get('stroke-linecap', 'butt')]} J "
                f"{_JOINS[style.get('stroke-linejoin', 'round')]} j "
                f"[{dashes}] {style.get('stroke-dashoffset', 0)} d"
            )
        yield f"{outline} {'B' if filled and stroked else 'f' if filled else 'S'} Q"

    def _hatch(self, pattern: Element, outline: str, style: Style) -> Iterator[str]:
        side = float(pattern.attrib["width"])
        numbers = [float(number) for number in re.findall(r"-?[\d.]+", outline)]
        columns, rows = (
            range(floor(max(min(along), 0) / side), floor(min(max(along), limit) / side) + 1)
            for along, limit in zip((numbers[::2], numbers[1::2]), self.size_pt, strict=True)
        )
        opacity = {key: value for key, value in style.items() if key == "opacity"}
        if "fill-opacity" in style:
            opacity["opacity"] = f"{_number(style, 'opacity') * _number(style, 'fill-opacity')}"
        tile = [
            self._paint(child, {**_INITIAL_STYLE, **opacity, **child.attrib}) for child in pattern
        ]
        content = " ".join(operator for child in tile for operator in child)
        yield f"q {outline} W n"
        for x, y in ((column * side, row * side) for column in columns for row in rows):
            yield f"q 1 0 0 1 {x:f} {y:f} cm 0 0 {side:f} {side:f} re W n {content} Q"
        yield "Q"

    def _image(self, element: Element) -> str:
        from weasyprint.images import RasterImage

        png = base64.b64decode(element.attrib[_HREF].partition(",")[2])
        image = RasterImage(Image.open(io.BytesIO(png)), hashlib.sha256(png).hexdigest()[:16], png)
        name = self._stream.add_image(image, False, 1)
        x, y, width, height = (float(element.get(k, 0)) for k in ("x", "y", "width", "height"))
        return f"q {width:f} 0 0 {-height:f} {x:f} {y + height:f} cm /{name} Do Q"

    def _alpha(self, style: Style) -> str:
        fill, stroke = (
            round(_number(style, "opacity") * _number(style, f"{paint}-opacity"), 3)
            for paint in ("fill", "stroke")
        )
        if fill == stroke == 1:
            return ""
        name = f"o{fill}-{stroke}"
        self._stream._resources["ExtGState"][name] = pydyf.Dictionary({"ca": fill, "CA": stroke})
        return f"/{name} gs"


@lru_cache(maxsize=512)
def _glyph_form(outline: str, transform: str) -> tuple[str, str]:
    content = f"{_transform(transform)}{outline} f"
    return f"g{hashlib.sha256(content.encode()).hexdigest()[:10]}", content


def _is_glyph_or_defs(element: Element) -> bool:
    """A marker has a style of its own, and a letter has none."""
    return element.tag == "defs" or (element.tag == "use" and "style" not in element.attrib)


def _number(style: Style, key: str) -> float:
    return float(style.get(key, 1))


@lru_cache(maxsize=512)
def _declarations(style: str) -> dict[str, str]:
    pairs = (declaration.partition(":") for declaration in style.split(";") if declaration.strip())
    return {name.strip(): value.strip() for name, _colon, value in pairs}


def _colour(code: str) -> str:
    return " ".join(f"{channel / 255:.4f}" for channel in bytes.fromhex(code[1:]))


@lru_cache(maxsize=4096)  # labels repeat, and so do the places of their letters
def _transform(steps: str) -> str:
    operators = ""
    for name, arguments in re.findall(r"(\w+)\(([^)]*)\)", steps):
        values = [float(value) for value in arguments.replace(",", " ").split()]
        if name == "translate":
            values = [1, 0, 0, 1, *[*values, 0][:2]]
        elif name == "scale":
            values = [values[0], 0, 0, values[-1], 0, 0]
        elif name == "rotate":
            angle_rad = radians(values[0])
            values = [cos(angle_rad), sin(angle_rad), -sin(angle_rad), cos(angle_rad), 0, 0]
        operators += " ".join(f"{round(value, 6):f}".rstrip("0") for value in values) + " cm "
    return operators


def _outline(shape: Element) -> str:
    if shape.tag == "rect":
        return " ".join(shape.get(key, "0") for key in ("x", "y", "width", "height")) + " re"
    return _path(shape.get("d", ""))


@lru_cache(maxsize=512)  # letters and markers repeat
def _path(data: str) -> str:
    """Matplotlib writes only absolute M, L, Q, C and z."""
    operators, current_point = [], "0 0"
    for command, arguments in re.findall(r"([MLQCz])([^MLQCz]*)", data):
        values = arguments.split()
        if command == "Q":  # PDF has only cubic curves
            x0, y0, x1, y1, x2, y2 = map(float, (*current_point.split(), *values))
            controls = (x0 + 2 * x1, y0 + 2 * y1, x2 + 2 * x1, y2 + 2 * y1)
            values = [*(f"{value / 3:.2f}" for value in controls), *values[2:]]
        operators.append(" ".join([*values, {"M": "m", "L": "l", "z": "h"}.get(command, "c")]))
        current_point = " ".join(values[-2:]) or current_point
    return " ".join(operators)
