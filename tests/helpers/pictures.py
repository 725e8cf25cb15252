"""Images and text with which a consultant might dress a report."""

import io

from PIL import Image

LOGO = """\
<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 240 60">
  <style>.mark { fill: #c0392b }</style>
  <circle class="mark" cx="30" cy="30" r="28"/><path d="M70 15h160v12H70zM70 35h110v10H70z"/>
</svg>"""
ARABIC = "مزرعة رياح طنجة"
NOTES = f"""\
# Access

The track is **steep**; see [the survey](https://example.org/survey). <script>alert(1)</script>

![The mast, from the south](photo.jpg)

| Route | Length |
|---|--:|
| North | 4 km |

1. Grade the track.
2. Widen the bend.
   - Ask the *owner* first.

يقع الموقع على بعد 12 كم من المدينة، والطريق إليه معبّدة. {ARABIC} هي الأقرب.
"""


def image(size=(60, 40), kind="PNG", mode="RGB", **options):
    """Blue, with a red left half."""
    picture = Image.new("RGB", size, "blue")
    picture.paste("red", (0, 0, size[0] // 2, size[1]))
    picture.convert(mode).save(file := io.BytesIO(), kind, **options)
    return file.getvalue()
