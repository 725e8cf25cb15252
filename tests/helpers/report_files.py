"""A site's output in memory, by path, without a build's cache or output folder."""

from windreport.figures.drawing import draw_serially
from windreport.publish.bundle import report_document, start_website
from windreport.publish.editions import planning_document
from windreport.publish.pdf.pending_figures import finished_figures
from windreport.publish.pdf.render import render_pdf


def website_files(assessment, date, *, pdf, draw=draw_serially):
    """All but the PDF. `pdf` says whether the page links to one."""
    files, figures = start_website(
        assessment, report_document(assessment, date), pdf=pdf, draw=draw
    )
    if assessment.site.report.editions:  # only the page that the report links to
        edition = planning_document(assessment, date)
        files["planning/index.html"] = edition.page(None, [], links=True).encode()
    return files | finished_figures(figures)


def site_files(assessment, date, *, pdf):
    files = website_files(assessment, date, pdf=pdf)
    return files | {"report.pdf": render_pdf(files)} if pdf else files
