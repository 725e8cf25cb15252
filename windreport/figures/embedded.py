"""Pictures within a map, kept small."""

import base64
import io
from typing import Any

from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from PIL import Image

from windreport.methods.arrays import Floats


class Picture(Artist):
    """A JPEG, or a PNG if it has transparency, between two corners.

    Matplotlib would resample it and embed a PNG, which for a photograph is ten times larger.
    """

    zorder = 0

    def __init__(self, image: Image.Image, corners_pt: Floats, top_pt: float) -> None:
        super().__init__()
        kind, file = "png" if image.mode == "RGBA" else "jpeg", io.BytesIO()
        options: dict[str, Any] = {} if kind == "png" else {"quality": 55}
        image.save(file, kind, **options)
        (left, bottom), (right, top) = corners_pt
        box = {"x": left, "y": top_pt - top, "width": right - left, "height": top - bottom}
        self._attributes = {
            **{name: f"{value:.2f}" for name, value in box.items()},
            "preserveAspectRatio": "none",
            "xlink:href": f"data:image/{kind};base64,{base64.b64encode(file.getvalue()).decode()}",
        }

    def draw(self, renderer: RendererBase) -> None:
        if writer := getattr(renderer, "writer", None):
            writer.element("image", attrib=self._attributes)
