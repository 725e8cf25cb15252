"""The colours, fonts and width that the pages and the figures share."""

from importlib.util import find_spec
from pathlib import Path
from typing import Any

from windreport.resources import FONTS_DIR

ACCENT = "#0e5a7a"
MID = "#4f93ad"
LIGHT = "#a5c8d6"
PALE = "#e7f0f4"
INK = "#1c2730"
MUTED = "#56636d"
RULE = "#d5dce0"
# Lightness falls steadily, so the scale survives grey print and colour blindness.
SCALE_TONES = ("#f1f6f8", LIGHT, MID, ACCENT, "#082f41")
# Lines differ in dash as well as in tone, for the same reason.
LINES: tuple[dict[str, Any], ...] = (
    {"color": ACCENT, "linestyle": "-", "linewidth": 2.0},
    {"color": INK, "linestyle": (0, (5, 2)), "linewidth": 1.3},
    {"color": MID, "linestyle": (0, (1, 1.3)), "linewidth": 2.0},
    {"color": MUTED, "linestyle": (0, (6, 2, 1, 2)), "linewidth": 1.3},
    {"color": MID, "linestyle": "-", "linewidth": 1.1},
    {"color": INK, "linestyle": (0, (1, 2.5)), "linewidth": 1.3},
)

WIDTH_MM = 170  # the text width of the PDF


def _matplotlib_data() -> Path:
    """Found without importing matplotlib, unless a distribution has moved it."""
    spec = find_spec("matplotlib")
    if spec and spec.origin and (folder := Path(spec.origin).with_name("mpl-data")).is_dir():
        return folder
    import matplotlib

    return Path(matplotlib.get_data_path())


# By weight. Matplotlib ships DejaVu Sans, which has the Arabic and Hebrew that Inter lacks.
FONTS = {400: FONTS_DIR / "Inter-Regular.ttf", 600: FONTS_DIR / "Inter-SemiBold.ttf"}
_DEJAVU_DIR = _matplotlib_data() / "fonts" / "ttf"
FALLBACK_FONTS = {400: _DEJAVU_DIR / "DejaVuSans.ttf", 600: _DEJAVU_DIR / "DejaVuSans-Bold.ttf"}
FALLBACK_NOTICE = _DEJAVU_DIR / "LICENSE_DEJAVU"
