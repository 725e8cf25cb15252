"""Fills the templates."""

import base64
import re
from functools import cache

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from windreport import __version__
from windreport.chapters.portfolio import Portfolio
from windreport.chapters.report import Report
from windreport.resources import ASSETS_DIR, TEMPLATES_DIR

GENERATOR_MARK = '<meta name="generator" content="windreport'
_QUANTITY = re.compile(r"(?<!\S)\(?\d[\d,.]* (?:%|m/s|W/m²|kg/m³|MWh|kW|hPa|m)[).,;:]*(?!\S)")


def report_html(report: Report, *, has_pdf: bool) -> str:
    """The one page from which both the website and the PDF are shown."""
    return _environment().get_template("report.html").render(report=report, has_pdf=has_pdf)


def portfolio_html(portfolio: Portfolio) -> str:
    """A single file, with its styles, fonts and figures inside it."""
    css = "".join((ASSETS_DIR / name).read_text("utf-8") for name in ("base.css", "screen.css"))
    css = re.sub(
        r'url\("(fonts/[^"]+)"\)',
        lambda font: f'url("{_data_url((ASSETS_DIR / font[1]).read_bytes(), "font/ttf")}")',
        css,
    )
    template = _environment().get_template("portfolio.html")
    return template.render(portfolio=portfolio, css=Markup(css))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES_DIR),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals["version"] = __version__
    environment.filters["prose"] = _prose
    environment.filters["exponents"] = _exponents
    environment.filters["breakable"] = _breakable
    environment.filters["svg_url"] = lambda svg: _data_url(svg.encode(), "image/svg+xml")
    return environment


def _prose(text: str) -> Markup:
    """Escape text, and keep each number on a line with its unit."""
    return Markup(_QUANTITY.sub(r'<span class="together">\g<0></span>', str(escape(text))))


def _exponents(html: Markup) -> Markup:
    """Raise the number after a caret."""
    return Markup(re.sub(r"\^(−?\d+(?:\.\d+)?)", r"<sup>\1</sup>", str(html)))


def _breakable(text: str, longest_word: int) -> Markup:
    """Escape a cell, and let a very long word wrap rather than widen its table."""
    parts = re.split(rf"(\S{{{longest_word}}})(?=\S)", text)
    return Markup("").join(
        escape(part) + Markup("<wbr>" if at % 2 else "") for at, part in enumerate(parts)
    )


def _data_url(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"
