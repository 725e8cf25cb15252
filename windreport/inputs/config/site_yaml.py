"""Finds and reads a site's site.yaml, over the defaults that all sites share."""

import os
from codecs import BOM_UTF8
from functools import partial
from pathlib import Path

from windreport.errors import InputError
from windreport.inputs.config.yaml_file import YamlFile
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.files.text import TextFile
from windreport.language import N_, _, use_language
from windreport.language.catalogue import SOURCE_LANGUAGE, languages

CONFIG_NAME = "site.yaml"
DEFAULTS_NAME = "_defaults.yaml"
_MISNAMED = ("_defaults.yml", "_default.yaml", "_default.yml")


def read_site_yaml(folder: SiteFolder) -> YamlFile:
    path = folder.path / CONFIG_NAME
    if not path.is_file():
        misnamed = [entry.name for entry in folder.path.glob("[Ss]ite.*")]
        raise InputError(
            path,
            "The file is missing.",
            f"Rename {misnamed[0]} to {CONFIG_NAME}."
            if misnamed
            else "Write one, or start the folder's name with _ if it is not a site.",
        )
    files = [folder.read_one(CONFIG_NAME, N_("settings"), partial(InputError, path))]
    yaml = YamlFile(files[0])
    if defaults := _defaults_file(folder):
        yaml.inherit(YamlFile(defaults, is_defaults=True))
        files.append(defaults)
    language = yaml.data.get("language")
    with use_language(language if language in languages() else SOURCE_LANGUAGE):
        for file in files:
            warn_of_encoding(file, folder)
    return yaml


def read_defaults(folder: SiteFolder) -> YamlFile | None:
    """The shared defaults alone, for pages that belong to no single site."""
    file = _defaults_file(folder)
    return YamlFile(file, is_defaults=True) if file else None


def warn_of_encoding(file: TextFile, folder: SiteFolder) -> None:
    if file.guessed_encoding:
        folder.warn(
            "encoding-assumed",
            _(
                "{file} is not in UTF-8 and its encoding was guessed, so accented letters in "
                "names may be wrong.",
                file=file.name,
            ),
            "Save it as UTF-8.",
        )


def _defaults_file(folder: SiteFolder) -> TextFile | None:
    shown = Path(os.path.normpath(folder.path / ".." / DEFAULTS_NAME))
    error_at = partial(InputError, shown)
    for path in folder.find("../_[Dd]efault*.y*ml", error_at, required=False):
        # Passed over in silence, a firm's losses and limits would be missing from every report.
        if path.name.lower() in _MISNAMED:
            raise InputError(
                shown.with_name(path.name), "This file is not read.", f"Rename it {DEFAULTS_NAME}."
            )
    for path in folder.find(f"../{DEFAULTS_NAME}", error_at, required=False):
        if folder.read_bytes(path, N_("shared settings")).removeprefix(BOM_UTF8).strip():
            return folder.read(path, N_("shared settings"))
    return None
