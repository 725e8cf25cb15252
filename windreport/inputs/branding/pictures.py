"""Logos and photos. Each is written anew, so that nothing but the picture is published."""

import contextlib
import io
import warnings

from PIL import Image, ImageFile, ImageOps

from windreport.inputs.branding.svg_picture import MIN_WHITE_LEVEL, sanitise_svg
from windreport.inputs.files.folder import ErrorAt, SiteFolder
from windreport.model.presentation import Picture

MAX_BYTES = 40_000_000
MAX_PIXELS = 80_000_000
_FORMATS = ("PNG", "JPEG", "WEBP")
_LARGEST_PNG_BYTES = 250_000  # a larger one is a photograph, which JPEG suits better
_SAVE_AGAIN = "Save it as PNG, JPEG or SVG."


def read_picture(
    pattern: str, role: str, longest_side: int, folder: SiteFolder, error_at: ErrorAt
) -> Picture:
    path = folder.find_one(pattern, error_at)

    def picture_error(cause: str, cure: str) -> Exception:
        return error_at(f"{path.name} {cause}", cure)

    content = folder.read_bytes(path, role)
    if len(content) > MAX_BYTES:
        raise picture_error(
            f"is over the limit of {MAX_BYTES // 10**6} MB.", "Save a smaller copy."
        )
    try:
        if path.suffix.lower() == ".svg" or content.lstrip(b"\xef\xbb\xbf \r\n").startswith(b"<"):
            return sanitise_svg(content, lambda raster: _raster(raster, longest_side))
        return _raster(content, longest_side)
    except ValueError as error:
        raise picture_error(*error.args) from None


def _raster(content: bytes, longest_side: int) -> Picture:
    """Raises ValueError with a cause and a cure."""
    # Importing WeasyPrint tells Pillow to accept a file that is cut short.
    lenient, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of damaged metadata, which is dropped anyway
            image: Image.Image = Image.open(io.BytesIO(content), formats=_FORMATS)
            if image.width * image.height > MAX_PIXELS:
                raise Image.DecompressionBombError
            is_photo = image.format in ("JPEG", "MPO")
            image.draft(None, (longest_side, longest_side))
            image = _in_srgb(ImageOps.exif_transpose(image))
            image.thumbnail((longest_side, longest_side), Image.Resampling.LANCZOS)
    except Image.DecompressionBombError:
        cause = f"is over the limit of {MAX_PIXELS // 10**6} million pixels."
        raise ValueError(cause, "Save a smaller copy.") from None
    except Exception:  # a damaged file can fail in any part of a decoder
        raise ValueError("is damaged, or is no image that can be read.", _SAVE_AGAIN) from None
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = lenient
    image.info = {}
    aspect = image.width / image.height
    if image.mode == "RGBA" and image.getchannel("A").getextrema()[0] == 255:
        image = image.convert("RGB")
    if not is_photo:
        image.save(file := io.BytesIO(), "PNG")
        if file.tell() <= _LARGEST_PNG_BYTES or image.mode == "RGBA":
            return Picture(file.getvalue(), "png", aspect, _is_white(image))
    image.save(file := io.BytesIO(), "JPEG", quality=80, optimize=True)
    return Picture(file.getvalue(), "jpg", aspect)


def _is_white(image: Image.Image) -> bool:
    """Whether most of what is drawn on a clear ground is nearly white."""
    if image.mode != "RGBA":
        return False
    drawn = image.getchannel("A").point(lambda alpha: 255 * (alpha > 127))
    counts = image.convert("L").histogram(drawn)
    return sum(counts[MIN_WHITE_LEVEL:]) > 0.7 * sum(counts)


def _in_srgb(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):  # 16 bits, which a plain conversion would clip to white
        image = image.point(lambda value: value / 256).convert("L")
    mode = "RGBA" if image.has_transparency_data else "RGB"
    if profile := image.info.get("icc_profile"):
        from PIL import ImageCms

        with contextlib.suppress(ImageCms.PyCMSError):  # then the colours are taken as they are
            srgb = ImageCms.createProfile("sRGB")
            image = ImageCms.profileToProfile(image, io.BytesIO(profile), srgb, 0, mode) or image  # type: ignore[arg-type]
    return image.convert(mode)
