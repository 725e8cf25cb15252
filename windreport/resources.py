"""Where the files that ship with the product lie."""

from pathlib import Path

PACKAGE_DIR = Path(__file__).parent

# A wheel holds the templates inside the package; a checkout holds them beside it.
TEMPLATES_DIR = (
    PACKAGE_DIR / "templates"
    if (PACKAGE_DIR / "templates").is_dir()
    else PACKAGE_DIR.parent / "templates"
)
ASSETS_DIR = TEMPLATES_DIR / "assets"
FONTS_DIR = ASSETS_DIR / "fonts"
