"""The user's own map or photograph, redrawn small in the farm's frame."""

import io
import warnings
from collections.abc import Callable
from itertools import pairwise, product
from pathlib import Path, PurePath, PurePosixPath
from typing import TYPE_CHECKING, Self

import numpy as np
from pydantic import model_validator

from windreport.errors import InputError
from windreport.inputs.config.yaml_file import YamlFile
from windreport.inputs.farm.crs import Crs, find_crs
from windreport.inputs.files.folder import SiteFolder
from windreport.language import N_
from windreport.methods.arrays import Floats
from windreport.methods.farm.geodesy import LocalFrame
from windreport.model.farm import Background
from windreport.model.settings import Block, Label, Text

if TYPE_CHECKING:
    from PIL.Image import Image

MAX_PIXELS = 50_000_000
_MARGIN_M = 3000  # around the turbines, which is further than a map reaches
_MAX_SIDE_PIXELS = 1800
_MESH = 8
_KEY = ("farm", "background")


class BackgroundConfig(Block):
    image: Text
    bounds: tuple[float, ...] | None = None
    crs: Text | None = None
    credit: Label | None = None

    @model_validator(mode="after")
    def _bounds_in_order(self) -> Self:
        edges = self.bounds
        if edges is not None and (len(edges) != 4 or edges[0] >= edges[2] or edges[1] >= edges[3]):
            raise ValueError("The bounds are not a box. Give them as [west, south, east, north].")
        return self


def read_background(
    config: BackgroundConfig,
    farm_crs: Crs | None,
    frame: LocalFrame,
    layout_m: Floats,
    folder: SiteFolder,
    yaml: YamlFile,
) -> Background:
    path = folder.find_one(config.image, yaml.error_at(*_KEY, "image"))
    content = folder.read_bytes(path, N_("background"))
    image, crs_name = _open(path, content), config.crs
    # From a share of the image's width and height, measured from its top left, to x and y.
    if config.bounds:
        west, south, east, north = config.bounds
        axes, corner = np.diag([east - west, south - north]), np.array([west, north])
    elif world := _world_file(config.image, folder, yaml):
        pixel, centre = world
        axes, corner = pixel * np.c_[list(image.size)], centre - pixel.sum(axis=0) / 2
    else:
        pixel, corner, stated = _geotiff_tags(path, content, yaml)
        axes, crs_name = pixel * np.c_[list(image.size)], crs_name or stated
    if crs_name:
        crs = find_crs(crs_name, frame, yaml.error_at(*_KEY, "crs"))
    elif farm_crs and np.abs(corner).max() > 360:
        crs = farm_crs
    else:
        crs = find_crs("WGS 84", frame, yaml.error_at(*_KEY))

    with np.errstate(all="ignore"):  # a wrong system puts the corners at infinity
        corners = corner + np.array([(0, 0), (1, 0), (0, 1), (1, 1)]) @ axes
        corners_m = frame.to_metres(*crs.to_degrees(*corners.T))
        low_m = np.maximum(corners_m.min(axis=0), layout_m.min(axis=0) - _MARGIN_M)
        high_m = np.minimum(corners_m.max(axis=0), layout_m.max(axis=0) + _MARGIN_M)
    if not (high_m - low_m > 10).all():
        raise yaml.error_at(*_KEY)(
            f"Read in {crs.name}, the image lies nowhere near the turbines.",
            "Check its bounds or its world file, and set farm.background.crs to their system.",
        )

    def source_pixels(points_m: Floats) -> Floats:
        shares = (crs.from_degrees(*frame.to_degrees(points_m)) - corner) @ np.linalg.inv(axes)
        return np.asarray(shares * image.size)

    jpeg = io.BytesIO()
    _reproject(image, low_m, high_m, source_pixels).save(jpeg, "JPEG", quality=85)
    return Background(jpeg.getvalue(), (*low_m.tolist(), *high_m.tolist()), config.credit)


def _open(path: Path, content: bytes) -> "Image":
    """The image, with white where it is transparent."""
    from PIL import Image

    too_large = InputError(
        path, f"The image has over {MAX_PIXELS // 10**6} million pixels.", "Crop or shrink it."
    )
    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(content), formats=("PNG", "JPEG", "TIFF", "WEBP"))
            if image.width * image.height > MAX_PIXELS:
                raise too_large
            if image.mode in ("I", "F") or image.mode.startswith("I;"):
                raise InputError(
                    path, "The image holds values, not colours.", "Export it as a rendered image."
                )
            layer = image.convert("RGBA")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError, EOFError, TypeError):
        raise InputError(
            path, "This is not a whole PNG, JPEG, TIFF or WebP image.", "Export it again."
        ) from None
    del image
    flat = Image.new("RGB", layer.size, "white")
    flat.paste(layer, mask=layer)
    return flat


def _world_file(image: str, folder: SiteFolder, yaml: YamlFile) -> tuple[Floats, Floats] | None:
    """The steps in x and y of a column and of a row, and the centre of the top left pixel."""
    name, error_at = PurePosixPath(image.replace("\\", "/")), yaml.error_at(*_KEY, "image")
    endings = _world_endings(name)
    for ending in (*endings, *map(str.upper, endings)):
        for path in folder.find(str(name.with_suffix(f".{ending}")), error_at, required=False):
            file = folder.read(path, N_("background"))
            try:
                terms = np.array(file.text.replace(",", ".").split(), dtype=float).reshape(3, 2)
            except ValueError:
                terms = np.zeros((3, 2))
            if not (np.abs(terms) < 1e9).all() or abs(np.linalg.det(terms[:2])) < 1e-20:
                raise InputError(
                    file.path, "This is not a world file of six numbers.", "Export it again."
                )
            return terms[:2], terms[2]
    return None


def _world_endings(image: PurePath) -> list[str]:
    kind = image.suffix[1:].lower()
    return [f"{kind[:1]}{kind[-1:]}w", f"{kind}w", "wld"]


def _geotiff_tags(path: Path, content: bytes, yaml: YamlFile) -> tuple[Floats, Floats, str | None]:
    """The steps of a column and of a row, the top left corner, and any coordinate system."""
    from windreport.inputs.terrain.rasters import georeference

    error_at = yaml.error_at(*_KEY, "image")
    try:
        if content.startswith((b"II", b"MM")) and (tags := georeference(path, content)):
            return tags
    except ImportError:
        raise error_at(
            "A GeoTIFF's own coordinates need rasterio, which could not be loaded.",
            "Install it with: pip install 'windreport[terrain]'. Or give a world file or bounds.",
        ) from None
    raise error_at(
        "Nothing says where the image lies.",
        f"Put its world file, {path.stem}.{_world_endings(path)[0]}, beside it, "
        "or give bounds: [west, south, east, north].",
    )


def _reproject(
    image: "Image", low_m: Floats, high_m: Floats, source_pixels: Callable[[Floats], Floats]
) -> "Image":
    """North up and in true metres. Within a cell of the mesh, any projection is linear."""
    from PIL import Image

    span_m = high_m - low_m
    diagonal_pixels = float(
        np.linalg.norm(np.diff(source_pixels(np.array([low_m, high_m])), axis=0))
    )
    pixels_per_m = diagonal_pixels / float(np.linalg.norm(span_m))
    output_pixels_per_m = min(
        max(pixels_per_m, 400 / span_m.max()), _MAX_SIDE_PIXELS / span_m.max()
    )
    width, height = (max(round(side_m * output_pixels_per_m), _MESH) for side_m in span_m)
    shrink = max(int(pixels_per_m / output_pixels_per_m), 1)  # a warp alone would skip pixels
    columns, rows = (np.linspace(0, n, _MESH + 1).astype(int).tolist() for n in (width, height))
    mesh = []
    for (left, right), (top, bottom) in product(pairwise(columns), pairwise(rows)):
        quad = np.array([(left, top), (left, bottom), (right, bottom), (right, top)])
        quad_m = [low_m[0], high_m[1]] + quad / [width, -height] * span_m
        mesh.append(((left, top, right, bottom), (source_pixels(quad_m) / shrink).ravel().tolist()))
    return image.reduce(shrink).transform(
        (width, height), Image.Transform.MESH, mesh, Image.Resampling.BICUBIC, fillcolor="white"
    )
