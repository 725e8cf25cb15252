"""Which folders are sites, and which of them were asked for."""

import os
from collections.abc import Sequence
from pathlib import Path

from windreport.errors import UsageError, did_you_mean


def find_sites(sites_dir: Path, output_dir: Path) -> list[str]:
    if not sites_dir.is_dir():
        raise UsageError(f"There is no folder {sites_dir}. Name the sites folder with --sites.")
    output = output_dir.resolve()
    folders = [
        entry
        for entry in sites_dir.iterdir()
        if entry.is_dir() and not entry.name.startswith(("_", "."))
    ]
    _require_separate(sites_dir, folders, output_dir)
    names = sorted(entry.name for entry in folders if not output.is_relative_to(entry.resolve()))
    if _has_site_yaml(sites_dir) and not any(map(_has_site_yaml, folders)):
        raise UsageError(f"{sites_dir} is one site. Give --sites the folder that holds it.")
    if not names:
        raise UsageError(f"{sites_dir} holds no site. Add a folder with a site.yaml in it.")
    return names


def _require_separate(sites_dir: Path, folders: list[Path], output_dir: Path) -> None:
    output = output_dir.resolve()
    sites = {entry.name: entry.resolve() for entry in folders if _has_site_yaml(entry)}
    for name, site in sites.items():
        if output.is_relative_to(site):
            raise UsageError(
                f"The output folder {output_dir} is inside the site {name}, where reports would "
                "mix with its data. Choose another --output."
            )
    if any(folder.is_relative_to(output) for folder in (sites_dir.resolve(), *sites.values())):
        raise UsageError(
            f"The output folder {output_dir} contains the sites, so publishing it would publish "
            "their data. Choose another --output."
        )


def _has_site_yaml(folder: Path) -> bool:
    # Path.is_file would fail on one unreadable folder, and so stop every site.
    return os.path.isfile(folder / "site.yaml")  # noqa: PTH113


def any_site(sites_dir: Path, names: list[str]) -> Path:
    """A site from which `..` leads to the sites folder, as it may not from a link."""
    return min((sites_dir / name for name in names), key=Path.is_symlink)


def select(wanted: Sequence[str], names: list[str], sites_dir: Path) -> list[str]:
    """All sites if none is named. A path such as sites/taza/ counts as its last part."""
    chosen = list(dict.fromkeys(Path(name).name for name in wanted))
    for name in chosen:
        if name not in names:
            raise UsageError(
                f"{sites_dir} has no site '{name}'. {did_you_mean(name, names)}"
                f"Its sites are: {', '.join(names)}."
            )
    return chosen or names
