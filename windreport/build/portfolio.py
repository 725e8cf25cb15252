"""Keeps output/index.html in step with the sites' folders."""

import json
from collections.abc import Sequence
from pathlib import Path

from windreport.build import output
from windreport.build.one_site import Outcome
from windreport.chapters.portfolio import Results, write_portfolio
from windreport.publish.html import GENERATOR_MARK, portfolio_html


def require_own_index(output_dir: Path) -> None:
    index = output_dir / "index.html"
    if index.exists() and GENERATOR_MARK.encode() not in index.read_bytes()[:1000]:
        raise output.not_ours(index)


def update_portfolio(output_dir: Path, names: list[str], outcomes: Sequence[Outcome]) -> None:
    """Rank every site with a report. One whose last build failed shows no figures."""
    earlier = output.read_manifest(output_dir).get("failed")
    errors = {outcome.site: outcome.error for outcome in outcomes}
    failed = [
        name for name in names if errors.get(name, isinstance(earlier, list) and name in earlier)
    ]
    results = {
        name: numbers
        for name in names
        if name not in failed and (numbers := _read_results(output_dir / name))
    }
    with_pdf = {name for name in results if (output_dir / name / "report.pdf").is_file()}
    page = portfolio_html(write_portfolio(results, with_pdf, failed))
    output.replace_file(output_dir / "index.html", page.encode())
    output.replace_file(output_dir / output.MANIFEST, json.dumps({"failed": failed}).encode())


def orphans(output_dir: Path, names: list[str]) -> list[Path]:
    """Reports whose site is gone. They stay, since a client may still be reading them."""
    return sorted(
        folder
        for folder in output_dir.glob("[!.]*")
        if folder.name not in names and output.written_files(folder)
    )


def _read_results(folder: Path) -> Results | None:
    """A site's results, provided that they are as a build wrote them."""
    path = folder / "results.json"
    if not output.is_intact(path, output.written_files(folder).get(path.name)):
        return None
    numbers: Results = json.loads(path.read_bytes())
    return numbers
