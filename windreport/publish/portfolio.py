"""The files at the top of the output folder. The page is one file, so no site's folder can
clash with a folder of its own."""

import base64
import datetime
import mimetypes
import posixpath
import re
from collections.abc import Collection, Mapping, Sequence

from windreport.chapters.portfolio.ranked_site import Results
from windreport.chapters.portfolio.ranking import WIDTH_MM, write_portfolio
from windreport.figures.drawing import Draw, draw_serially
from windreport.language import _, use_language
from windreport.language.catalogue import SOURCE_LANGUAGE
from windreport.model.presentation import HouseStyle
from windreport.publish.exports.workbook import to_workbook
from windreport.publish.html.document import Document
from windreport.publish.pdf.render import render_pdf

_STYLE_SHEET = re.compile(r'<link rel="stylesheet" href="(assets/[^"]+)"([^>]*)>')
_FILE = re.compile(r'(?:(?<=<img src=")|(?<=rel="icon" href="))(?:assets|figures)/[^"]+')


def portfolio_files(
    results: Mapping[str, Results],
    with_pdf: Collection[str],
    failed: Sequence[str],
    style: HouseStyle,
    date: datetime.date,
    *,
    pdf: bool,
    draw: Draw = draw_serially,
) -> dict[str, bytes]:
    """`results` are by folder. A date in the house style overrides `date`."""
    languages = {site["site"].get("language", SOURCE_LANGUAGE) for site in results.values()}
    with use_language(
        style.language or (languages.pop() if len(languages) == 1 else SOURCE_LANGUAGE)
    ):
        document = Document(
            "portfolio.html",
            _("Portfolio"),
            _("Wind feasibility reports"),
            style.details.date or date,
            write_portfolio(results, with_pdf, failed),
            style.details,
            style.presentation,
            WIDTH_MM,
            is_portfolio=True,
        )
        downloads = [("portfolio.xlsx", _("All tables (Excel)"))]
        page = document.page("portfolio.pdf" if pdf else None, downloads, links=True)
        parts = document.assets(page) | document.figures(draw)
        files = {
            "index.html": _self_contained(page, parts),
            "portfolio.xlsx": to_workbook(document),
        }
        if pdf:
            printed = document.page(None, (), links=False).encode()
            files["portfolio.pdf"] = render_pdf({"index.html": printed, **parts})
    return files


def _self_contained(page: str, parts: Mapping[str, bytes]) -> bytes:
    """The page with its styles, fonts and figures inside it."""

    def data_url(name: str) -> str:
        if name not in parts:
            return name
        media_type = mimetypes.guess_type(name)[0] or "application/octet-stream"
        return f"data:{media_type};base64,{base64.b64encode(parts[name]).decode()}"

    def style(link: re.Match[str]) -> str:
        css = re.sub(
            r'(?<=url\(")(?!data:|#)[^"]+',
            lambda name: data_url(posixpath.normpath(f"assets/{name[0]}")),
            parts.get(link[1], b"").decode().replace("</", "<\\/"),
        )
        return f"<style{link[2]}>{css}</style>"

    return _STYLE_SHEET.sub(style, _FILE.sub(lambda name: data_url(name[0]), page)).encode()
