"""Sanitises an SVG: only drawing elements are kept, and no external reference."""

import base64
import re
from collections.abc import Callable
from xml.etree.ElementTree import Element, ParseError, tostring

from defusedxml.ElementTree import fromstring
from PIL import ImageColor

from windreport.model.presentation import Picture

MAX_ELEMENTS = 20_000  # with each <use> counted as all that it repeats
MAX_DEPTH = 40
MIN_WHITE_LEVEL = 230  # of 255
_SVG, _XLINK = "http://www.w3.org/2000/svg", "http://www.w3.org/1999/xlink"
_DRAWING = {
    *("svg", "g", "defs", "symbol", "use", "image", "style", "text", "tspan", "textPath"),
    *("path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "marker"),
    *("linearGradient", "radialGradient", "stop", "pattern", "clipPath", "mask"),
}
_WRAPPERS = {"a", "switch"}
# An escape could spell any of the others.
_EXTERNAL_REFERENCE = re.compile(r"\\|@import|image-set|src\(|url\(\s*(?![\s'\"]*#)", re.IGNORECASE)
_EMBEDDED = re.compile(r"data:image/(?:png|jpe?g|webp);base64,([\w+/=\s]+)")
_DOCTYPE = re.compile(rb"<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>", re.DOTALL)
_PAINT = re.compile(r'\b(?:fill|stroke)(?:="|:)\s*(rgb\([^)]{0,30}\)|[#\w]+)')
_UNITS = {"": 1, "px": 1, "pt": 4 / 3, "pc": 16, "mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96}
_EXPORT_AGAIN = "Export it as plain SVG, or as PNG."

Rewrite = Callable[[bytes], Picture]


def sanitise_svg(content: bytes, rewrite_raster: Rewrite) -> Picture:
    """Raises ValueError with a cause and a cure."""
    try:
        source = fromstring(_without_doctype(content))
    except (ParseError, ValueError, LookupError):
        raise ValueError("is not valid SVG.", _EXPORT_AGAIN) from None
    if _local(source.tag) != "svg":
        raise ValueError("is not an SVG image.", _EXPORT_AGAIN)
    root = _safe_copy(source, rewrite_raster, 0)
    _limit_expansion(root)
    width, height = _size(root)
    root.attrib.setdefault("viewBox", f"0 0 {width:g} {height:g}")
    root.attrib |= {"width": f"{width:g}", "height": f"{height:g}"}
    root.attrib |= {"xmlns": _SVG, "xmlns:xlink": _XLINK}
    svg = tostring(root, encoding="unicode")
    return Picture(svg.encode(), "svg", width / height, _is_white(svg))


def _is_white(svg: str) -> bool:
    """Whether it names colours, and all of them nearly white."""
    greys = []
    for colour in set(_PAINT.findall(svg)) - {"none"}:
        try:
            greys.append(ImageColor.getcolor(colour, "L"))
        except ValueError:  # a gradient, say
            return False
    return bool(greys) and all(isinstance(grey, int) and grey >= MIN_WHITE_LEVEL for grey in greys)


def _without_doctype(content: bytes) -> bytes:
    """Illustrator declares its namespaces as entities. Short, plain ones are written out."""
    doctype = _DOCTYPE.search(content[:10_000])
    if doctype is None:
        return content
    plain = dict(re.findall(rb'<!ENTITY\s+(\w+)\s+"([^"&<]{0,200})"', doctype[0]))
    content = content.replace(doctype[0], b"", 1)
    return re.sub(rb"&(\w+);", lambda use: plain.get(use[1], use[0]), content, count=MAX_ELEMENTS)


def _local(tag: str) -> str:
    return tag.removeprefix(f"{{{_SVG}}}")


def _safe_copy(source: Element, rewrite_raster: Rewrite, depth: int) -> Element:
    if depth > MAX_DEPTH:
        raise ValueError(f"nests more than {MAX_DEPTH} levels deep.", _EXPORT_AGAIN)
    tag = _local(source.tag)
    copy = Element("g" if tag in _WRAPPERS else tag)
    for name, value in source.attrib.items():
        if name in ("href", f"{{{_XLINK}}}href"):
            if tag == "image":
                copy.set("xlink:href", _embedded(value, rewrite_raster))
            elif value.startswith("#") and tag not in _WRAPPERS:
                copy.set("xlink:href", value)
        elif name == "style":
            kept = [rule for rule in value.split(";") if not _EXTERNAL_REFERENCE.search(rule)]
            copy.set(name, ";".join(kept))
        elif not re.match(r"\{|on|data-", name, re.IGNORECASE) and not _EXTERNAL_REFERENCE.search(
            value
        ):
            copy.set(name, value)
    if tag == "style":
        rules = re.split(r"(?<=[;{}])|(?=\})", source.text or "")
        copy.text = "".join(rule for rule in rules if not _EXTERNAL_REFERENCE.search(rule))
        if _EXTERNAL_REFERENCE.search(copy.text):
            copy.text = ""
        return copy
    has_text = tag in ("text", "tspan", "textPath")
    copy.text = source.text if has_text else None
    for child in source:
        if _local(child.tag) in _DRAWING | _WRAPPERS:
            copy.append(_safe_copy(child, rewrite_raster, depth + 1))
            copy[-1].tail = child.tail if has_text else None
    return copy


def _embedded(address: str, rewrite_raster: Rewrite) -> str:
    match = _EMBEDDED.fullmatch(address.strip())
    if match is None:
        raise ValueError("links to another image.", "Embed that image in it, or export it as PNG.")
    try:
        content = base64.b64decode(match[1])
    except ValueError:
        raise ValueError("holds a damaged image.", _EXPORT_AGAIN) from None
    picture = rewrite_raster(content)
    kind = "jpeg" if picture.suffix == "jpg" else "png"
    return f"data:image/{kind};base64,{base64.b64encode(picture.content).decode()}"


def _limit_expansion(root: Element) -> None:
    """A few lines that refer to each other can draw a billion shapes, or never end."""
    by_id = {element.get("id"): element for element in root.iter()}
    pending, count = [root], 0
    while pending:
        element = pending.pop()
        names = re.findall(r"url\([\s'\"]*#([^)'\"\s]+)", " ".join(element.attrib.values()))
        names.append(element.get("xlink:href", "")[1:])
        pending += [*element, *(by_id[name] for name in names if name in by_id)]
        count += 1
        if count + len(pending) > MAX_ELEMENTS:
            raise ValueError(f"draws more than {MAX_ELEMENTS:,} shapes.", "Export it as PNG.")


def _size(root: Element) -> tuple[float, float]:
    try:
        if box := root.get("viewBox"):
            width, height = map(float, box.replace(",", " ").split()[2:])
        else:
            sides = [re.split(r"(?<=\d)(?=[a-z]*$)", root.attrib[k]) for k in ("width", "height")]
            width, height = (float(number) * _UNITS[unit] for number, unit in sides)
        if 0 < width < 1e9 and 0 < height < 1e9:
            return width, height
    except (KeyError, ValueError):
        pass
    raise ValueError("has no size.", "Give its <svg> a viewBox, or export it as PNG.")
