"""A report's branding: the logo, the consultant's text, and their own templates."""

import glob
import re
from functools import partial
from typing import Any

from pydantic import BaseModel

from windreport.errors import InputError, did_you_mean, raise_together
from windreport.inputs.config.site_yaml import read_defaults, warn_of_encoding
from windreport.inputs.config.yaml_file import YamlFile
from windreport.inputs.files.folder import SiteFolder
from windreport.language import N_
from windreport.language.catalogue import languages
from windreport.model.presentation import (
    HouseStyle,
    Override,
    Passage,
    Picture,
    Presentation,
    ReportDetails,
    WordStyles,
)

_OVERRIDES = ("report.html", "portfolio.html", "page.html", "blocks.html", "custom.css")
_LOGO_PIXELS = 900
# Any other value is the text itself.
_FILE_NAME = re.compile(r".*\.(?:md|markdown|txt)|\S*[./\\]\w+", re.IGNORECASE)
_DOCUMENT_NAME = re.compile(r".*\.(?:docx?|odt|rtf|pages|pdf|xlsx?|jpe?g|png)", re.IGNORECASE)
_EXTERNAL_RESOURCE = re.compile(
    r"(?:\b(?:src|srcset|poster)\s*=|<(?:link|base|image|use|object)\b[^>]{0,200}\b(?:href|data)\s*="
    r"""|url\(|image-set\(|@import)[\s"']*(?:/|\.\.|(?!data:)\w+:)""",
    re.IGNORECASE,
)


class _SharedBranding(BaseModel):
    language: Any = None  # each site reports a wrong one
    report: ReportDetails | None = None


def read_presentation(details: ReportDetails, folder: SiteFolder, yaml: YamlFile) -> Presentation:
    errors, passages = [], {}
    for chapter, value in details.text.items():
        if value and chapter in details.printed_chapters:
            try:
                passages[chapter] = _passage(("text", chapter), value, folder, yaml)
            except InputError as error:
                errors.append(error)
    raise_together(errors)
    logo, overrides = _logo(details, folder, yaml), _overrides(details, folder, yaml)
    styles, public_text = _word_styles(details, folder, yaml), _planning_text(details, folder, yaml)
    return Presentation(logo, passages, overrides, styles, public_text)


def read_house_style(folder: SiteFolder) -> HouseStyle:
    """From the defaults alone. `folder` is any site's."""
    yaml = read_defaults(folder)
    if yaml is None:
        return HouseStyle()
    shared = yaml.validate(_SharedBranding)
    details = shared.report or ReportDetails()
    presentation = Presentation(_logo(details, folder, yaml), {}, _overrides(details, folder, yaml))
    return HouseStyle(
        shared.language if shared.language in languages() else None, details, presentation
    )


def _logo(details: ReportDetails, folder: SiteFolder, yaml: YamlFile) -> Picture | None:
    if details.logo is None:
        return None
    from windreport.inputs.branding.pictures import read_picture

    return read_picture(
        details.logo, N_("logo"), _LOGO_PIXELS, folder, yaml.error_at("report", "logo")
    )


def _word_styles(details: ReportDetails, folder: SiteFolder, yaml: YamlFile) -> WordStyles | None:
    if details.word_styles is None:
        return None
    from windreport.inputs.branding.word_styles import read_word_styles

    return read_word_styles(details.word_styles, folder, yaml.error_at("report", "word_styles"))


def _planning_text(details: ReportDetails, folder: SiteFolder, yaml: YamlFile) -> Passage | None:
    if details.planning_text and details.editions:
        return _passage(("planning_text",), details.planning_text, folder, yaml)
    if details.planning_text and not yaml.is_inherited("report", "planning_text"):
        raise yaml.error_at("report", "planning_text")(
            "This has no effect without the planning edition.",
            "Add editions: [planning] under report, or remove the text.",
        )
    return None


def _passage(keys: tuple[str, ...], value: str, folder: SiteFolder, yaml: YamlFile) -> Passage:
    from windreport.inputs.branding.markdown import Source, read_markdown

    key = ("report", *keys)
    error_at, inherited = yaml.error_at(*key), yaml.is_inherited(*key)
    if _DOCUMENT_NAME.fullmatch(value):
        raise error_at(
            f"'{value}' is not a Markdown file.",
            "Save the text as .md or .txt. In it, show a photo with ![Caption](photo.jpg). "
            "If this is the text itself, end it with a full stop.",
        )
    if _FILE_NAME.fullmatch(value):
        path = folder.find_one(value, error_at)
        file = folder.read(path, N_("text"))
        warn_of_encoding(file, folder)
        start = path.parent.relative_to(folder.path).as_posix()
        source = Source(file.text, start, lambda line: partial(InputError, file.path, line=line))
    else:
        # The start is given here, so error_at is wrapped to stop SiteFolder adding it again.
        source = Source(value, ".." if inherited else ".", lambda line: partial(error_at))
    return Passage(read_markdown(source, keys[-1], folder), inherited)


def _overrides(details: ReportDetails, folder: SiteFolder, yaml: YamlFile) -> dict[str, Override]:
    if details.templates is None:
        return {}
    error_at = yaml.error_at("report", "templates")
    start = glob.escape(details.templates.rstrip("/\\"))
    paths = [
        path
        for suffix in ("html", "css")
        for path in folder.find(f"{start}/*.{suffix}", error_at, required=False)
    ]
    cure = f"Name a folder that holds one of: {', '.join(_OVERRIDES)}."
    if not paths:
        raise error_at(f"'{details.templates}' holds no template.", cure)
    for path in paths:
        # A name with an underscore in front is a part for the others to include.
        if path.name not in _OVERRIDES and not path.match("_*.html"):
            raise error_at(
                f"{path.name} overrides nothing.",
                f"{did_you_mean(path.name, _OVERRIDES)}The names are {', '.join(_OVERRIDES)}, "
                "and _*.html for parts that these include.",
            )
    files = {path.name: folder.read(path, N_("template")) for path in paths}
    for file in files.values():
        if match := _EXTERNAL_RESOURCE.search(file.text):
            raise InputError(
                file.path,
                "This loads a file from outside the report, which must stand alone.",
                "Remove it, or embed the file as a data: address.",
                line=file.text.count("\n", 0, match.end()) + 1,
            )
    return {name: Override(file.path, file.text) for name, file in files.items()}
