"""Puts a firm's colour in place of ours, in figures that are already drawn."""

import base64
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from windreport.figures import theme
from windreport.methods.arrays import Floats

_LEAST_CONTRAST = 4.6  # WCAG asks 4.5 for text
_SCALE_STEPS = 256
_WHITE, _BLACK = "#ffffff", "#000000"
_PAINT = re.compile(r"(?:(?<=fill: )|(?<=stroke: ))#[0-9a-f]{6}")
_RASTER = re.compile(r'(?<=data:image/png;base64,)[^"]+')
_PAINT_TOLERANCE = 1  # a scale cut into bands has tones between its usual steps
_RASTER_TOLERANCE = 4  # smoothing and transparency shift a pixel's channels a little

Colours = NDArray[np.int64]


@dataclass(frozen=True)
class Palette:
    brand: str  # as given: for the cover
    on_brand: str  # text on the cover
    accent: str  # the brand colour, darkened if it is too pale for text
    pale: str


def palette(colour: str | None) -> Palette:
    if colour is None:
        return Palette(theme.ACCENT, _WHITE, theme.ACCENT, theme.PALE)
    darkest = (luminance(theme.PALE) + 0.05) / _LEAST_CONTRAST - 0.05
    accent = colour if luminance(colour) <= darkest else _toned(colour, darkest)
    inks = (_WHITE, theme.INK, _BLACK)
    on_brand = next(ink for ink in inks if contrast(ink, colour) >= 4.5)
    return Palette(colour, on_brand, accent, _toned(colour, luminance(theme.PALE)))


def luminance(colour: str) -> float:
    """Relative luminance, as WCAG 2 defines it."""
    rgb = _rgb(colour)
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    return float(linear @ [0.2126, 0.7152, 0.0722])


def contrast(one: str, other: str) -> float:
    darker, lighter = sorted(map(luminance, (one, other)))
    return (lighter + 0.05) / (darker + 0.05)


def recolour(svg: str, colour: str | None) -> str:
    """Each tone keeps its lightness, so the figure reads the same in grey."""
    if colour is None:
        return svg
    paints = sorted(set(_PAINT.findall(svg)))
    swapped = _swapped(_channels(paints), colour, _PAINT_TOLERANCE)
    swaps = {old: f"#{bytes(new.tolist()).hex()}" for old, new in zip(paints, swapped, strict=True)}
    svg = _PAINT.sub(lambda paint: swaps[paint[0]], svg)
    return _RASTER.sub(lambda png: _recolour_raster(png[0], colour), svg)


def recolour_emblem(svg: str, colour: str | None) -> str:
    """The emblem lies on the cover, in tones between the cover's colour and its text's."""
    if colour is None:
        return svg
    ink = palette(colour).on_brand
    svg = re.sub(r"stroke: #\w{6}", f"stroke: {_mix(colour, ink, 0.25)}", svg)
    return re.sub(r"fill: #\w{6}", f"fill: {_mix(colour, ink, 0.8)}", svg)


def _rgb(code: str) -> Floats:
    return _channels([code])[0] / 255  # type: ignore[no-any-return]


def _code(rgb: Floats) -> str:
    return f"#{bytes(round(255 * channel) for channel in rgb).hex()}"


def _mix(one: str, other: str, share: float) -> str:
    return _code((1 - share) * _rgb(one) + share * _rgb(other))


def _toned(colour: str, wanted: float) -> str:
    """The colour, mixed with white or black until it has this luminance."""
    lighten = luminance(colour) < wanted
    towards, low, high = _WHITE if lighten else _BLACK, 0.0, 1.0
    for _ in range(10):
        share = (low + high) / 2
        short = (luminance(_mix(colour, towards, share)) < wanted) == lighten
        low, high = (share, high) if short else (low, share)
    return _mix(colour, towards, high)


@cache
def _swaps(colour: str) -> dict[str, str]:
    accent = palette(colour).accent
    tones = {ours: _toned(colour, luminance(ours)) for ours in (*theme.SCALE_TONES, theme.PALE)}
    # A scale needs even steps, whereas bars and lines take the firm's very colour.
    theirs = _scale([tones[one] for one in theme.SCALE_TONES])
    steps = dict(zip(_scale(theme.SCALE_TONES), theirs, strict=True))
    return steps | tones | {theme.ACCENT: accent}


def _scale(tones: Sequence[str]) -> list[str]:
    """The steps of matplotlib's colour map through these tones."""
    places, stops = np.linspace(0, 1, _SCALE_STEPS), np.linspace(0, 1, len(tones))
    channels = [np.interp(places, stops, channel) for channel in _channels(tones).T / 255]
    return [_code(rgb) for rgb in np.transpose(channels)]


def _swapped(colours: Colours, colour: str, tolerance: int) -> Colours:
    """Rows of red, green and blue. Those that are ours, within the tolerance, become the firm's."""
    ours, theirs = _channels(_swaps(colour)), _channels(_swaps(colour).values())
    colours = colours.copy()
    for start in range(0, len(colours), 4096):
        some = colours[start : start + 4096]
        distances = np.abs(some[:, None] - ours).max(axis=2)
        near = distances.min(axis=1) <= tolerance
        some[near] = theirs[distances.argmin(axis=1)[near]]
    return colours


def _channels(codes: Iterable[str]) -> Colours:
    return np.array([list(bytes.fromhex(code[1:])) for code in codes], dtype=np.int64)


def _recolour_raster(encoded: str, colour: str) -> str:
    pixels = np.array(Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGBA"))
    packed, places = np.unique(pixels[..., :3] @ [1 << 16, 1 << 8, 1], return_inverse=True)
    found = _swapped(packed[:, None] >> np.array([16, 8, 0]) & 255, colour, _RASTER_TOLERANCE)
    pixels[..., :3] = found[places].reshape(*pixels.shape[:2], 3)
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, "PNG")
    return base64.b64encode(file.getvalue()).decode()
