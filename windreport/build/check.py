"""Finds every error in the inputs of some sites, and writes nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from windreport.assessment.assess import assess
from windreport.build.headline import headline
from windreport.build.selection import find_sites, select
from windreport.errors import InputError, WindreportError
from windreport.inputs.config.salvage import valid_settings
from windreport.inputs.config.site_yaml import read_site_yaml
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.site import read_files, read_site
from windreport.model.caveat import Caveat
from windreport.publish.pdf.missing_characters import warn_of_missing_characters


@dataclass(frozen=True)
class CheckResult:
    site: str
    errors: tuple[str, ...]
    warnings: tuple[Caveat, ...]
    headline: str = ""


def check_sites(sites_dir: Path, wanted: Sequence[str]) -> Iterator[CheckResult]:
    # Nothing is written, so the output folder is one that can't be in anything's way.
    names = find_sites(sites_dir, sites_dir / ".unused")
    for name in select(wanted, names, sites_dir):
        yield check_site(sites_dir / name)


def check_site(path: Path) -> CheckResult:
    folder, errors = SiteFolder(path), list[str]()
    try:
        try:
            assessment = warn_of_missing_characters(assess(read_site(folder)))
            return CheckResult(path.name, (), assessment.warnings, headline(assessment))
        except WindreportError as error:
            errors += str(error).splitlines()
        errors += _errors_behind_bad_keys(path)
    except OSError as error:
        errors.append(f"{error.filename or path}: It can't be read ({error.strerror}).")
    except Exception as error:  # one site must not hide the errors of the others
        errors.append(f"windreport itself failed ({error!r}). Please report this as a bug.")
    return CheckResult(path.name, tuple(dict.fromkeys(errors)), tuple(folder.warnings))


def _errors_behind_bad_keys(path: Path) -> list[str]:
    """A build stops at an invalid site.yaml. The files that its valid keys name are read here."""
    folder = SiteFolder(path)
    try:
        yaml = read_site_yaml(folder)
        if config := valid_settings(yaml.data):
            read_files(config, folder, yaml)
    except InputError as error:
        return str(error).splitlines()
    return []
