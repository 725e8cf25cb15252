"""The files of one site's website, each by its path within the site's folder."""

import datetime
import json
from collections.abc import Iterable
from pathlib import PurePosixPath

from windreport.chapters.common.blocks import exported_tables
from windreport.chapters.report import write_report
from windreport.figures.drawing import Draw
from windreport.figures.theme import WIDTH_MM
from windreport.language import _, use_language
from windreport.model.assessment import Assessment
from windreport.publish.editions import PLANNING_FOLDER, public_layers
from windreport.publish.exports.area_maps import area_map_files
from windreport.publish.exports.csv_tables import to_csv
from windreport.publish.exports.geojson import geojson_files
from windreport.publish.exports.workbook import to_workbook
from windreport.publish.html.document import Document
from windreport.publish.pdf.pending_figures import PendingFigures
from windreport.publish.results import results


def report_document(assessment: Assessment, date: datetime.date) -> Document:
    site = assessment.site
    with use_language(site.language):
        report = write_report(assessment, date)
        return Document(
            "report.html",
            site.name,
            _("Wind feasibility report"),
            date,
            report.chapters,
            site.report,
            site.presentation,
            WIDTH_MM,
            site.client,
            site.synthetic,
            report.emblem,
        )


def start_website(
    assessment: Assessment, document: Document, *, pdf: bool, draw: Draw
) -> tuple[dict[str, bytes], PendingFigures]:
    """The files that are ready, and the figures, which another process may still be drawing."""
    with use_language(assessment.site.language):
        figures = document.pending_figures(draw)
        layers = geojson_files(assessment) | area_map_files(assessment)
        results_json = json.dumps(
            results(assessment, document.date), indent=1, allow_nan=False, ensure_ascii=False
        )
        downloads = [("results.json", _("All results (JSON)")), *_by_file_name(layers)]
        if assessment.site.report.editions:
            downloads.append((f"{PLANNING_FOLDER}/index.html", _("Planning edition")))
        files = {
            "results.json": f"{results_json}\n".encode(),
            **layers,
            **_document_files(document, downloads, pdf=pdf),
        }
    return files, figures


def start_planning_website(
    assessment: Assessment, document: Document, *, pdf: bool, draw: Draw
) -> tuple[dict[str, bytes], PendingFigures]:
    """The same for the planning edition. With no results.json, its PDF has no attachment."""
    with use_language(assessment.site.language):
        figures = document.pending_figures(draw)
        layers = public_layers(assessment)
        return layers | _document_files(document, _by_file_name(layers), pdf=pdf), figures


def _by_file_name(paths: Iterable[str]) -> list[tuple[str, str]]:
    return [(path, PurePosixPath(path).name) for path in paths]


def _document_files(
    document: Document, downloads: list[tuple[str, str]], *, pdf: bool
) -> dict[str, bytes]:
    """The page, and the files that come from the document alone."""
    blocks = (block for chapter in document.chapters for block in chapter.blocks)
    downloads = [("tables.xlsx", _("All tables (Excel)")), *downloads]
    page = document.page("report.pdf" if pdf else None, downloads, links=True)
    return {
        "index.html": page.encode(),
        "tables.xlsx": to_workbook(document),
        **{f"tables/{name}.csv": to_csv(data) for name, _caption, data in exported_tables(blocks)},
        **document.assets(page),
        **document.photos(),
    }
