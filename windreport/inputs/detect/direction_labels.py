"""Converts directions that are labelled as radians, or as where the wind blows to."""

import re
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from windreport.methods.arrays import Floats

_RADIANS = re.compile(r"\brad(?:ians?|ianes|ianos|iant)?\b")
_TOWARDS = re.compile(
    r"\bto dir|\bdir(?:ection)? to(?: deg\w*| rad\w*| [\d.]+ ?m?)*$|\bto which\b|\boceanographic\b"
    r"|\b(?:going|blowing|blows|heading) to\b|\bwohin\b"
    r"|\b(?:towards?|vers|hacia)\b(?! (?:the |true |le |l |el )*(?:nor|east|est|s[ou]|[wo]u?est))"
)
_NEGATION = re.compile(r"\bnot\b.*")
_FULL_TURN_RAD = 6.3  # as rounded


def direction_repair(labels: Iterable[str]) -> Callable[[Floats], Floats] | None:
    """The conversion to degrees that the wind blows from, if `labels` (plain words) need one."""
    affirmed = [_NEGATION.sub("", label) for label in labels]
    towards = any(label == "to" or _TOWARDS.search(label) for label in affirmed)
    if towards or any(map(_RADIANS.search, affirmed)):
        return partial(_as_bearings, turn_deg=180 if towards else 0)
    return None


def _as_bearings(values: Floats, turn_deg: float) -> Floats:
    """Codes for a gap stay as they are. So do degrees under a label of radians."""
    is_angle = (values >= -180) & (values <= 360)
    magnitudes = np.abs(values[is_angle & ~np.isin(np.abs(values), (99, 99.9, 99.99))])
    if magnitudes.size and np.mean(magnitudes <= _FULL_TURN_RAD) > 0.95 and np.any(magnitudes % 1):
        is_angle = np.abs(values) <= _FULL_TURN_RAD
        return np.where(is_angle, (np.degrees(values) + turn_deg) % 360, np.nan)
    return np.where(is_angle, (values + turn_deg) % 360, values) if turn_deg else values
