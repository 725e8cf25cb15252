"""Which folders are sites, and which of them were asked for."""

from collections.abc import Sequence
from pathlib import Path

from windreport.errors import UsageError, did_you_mean


def find_sites(sites_dir: Path, output_dir: Path) -> list[str]:
    if not sites_dir.is_dir():
        raise UsageError(f"There is no folder {sites_dir}. Name the sites folder with --sites.")
    output = output_dir.resolve()
    if sites_dir.resolve().is_relative_to(output):
        raise UsageError(
            f"The output folder {output_dir} contains the sites, so publishing it would publish "
            "their data. Choose another --output."
        )
    names = sorted(
        entry.name
        for entry in sites_dir.iterdir()
        if entry.is_dir() and not entry.name.startswith(("_", ".")) and entry.resolve() != output
    )
    if (sites_dir / "site.yaml").is_file() and not any(
        (sites_dir / name / "site.yaml").is_file() for name in names
    ):
        raise UsageError(f"{sites_dir} is one site. Give --sites the folder that holds it.")
    if not names:
        raise UsageError(f"{sites_dir} holds no site. Add a folder with a site.yaml in it.")
    return names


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
