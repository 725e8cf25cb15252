"""What the preview adds to a page as it is sent: errors, warnings, and a script to reload it."""

from html import escape
from pathlib import Path

from windreport.serve.preview import Status

PREFIX = "_preview"  # no site's name starts so
ASSETS = {name: Path(__file__).with_name(name) for name in ("overlay.css", "overlay.js")}


def add_overlay(page: bytes, site: str, status: Status) -> bytes:
    before, end, after = page.rpartition(b"</body>")
    if not end:  # a user's own template may leave it out
        before, after = page, b""
    overlay = _overlay(site, status, has_report=True)
    return before + _encode(overlay) + end + after


def bare_page(message: str, site: str, status: Status) -> bytes:
    """In place of a report that isn't there. It reloads itself once there is one."""
    return _encode(
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        '<link rel="icon" href="data:,"><title>windreport preview</title>'
        f'<body class="preview-bare"><main><h1>{escape(message)}</h1></main>'
        f"{_overlay(site, status, has_report=False)}</body></html>"
    )


def _overlay(site: str, status: Status, *, has_report: bool) -> str:
    parts = []
    if status.errors:
        stale = " The report behind this message is out of date." if has_report and site else ""
        lines = (line for error in status.errors for line in error.splitlines())
        parts.append(
            f'<div role="alert"><strong>The build failed.{stale}</strong>'
            f"{''.join(f'<p>{escape(line)}</p>' for line in lines)}</div>"
        )
    if count := len(status.warnings):
        items = (f"{caveat.message} {caveat.cure} [{caveat.code}]" for caveat in status.warnings)
        parts.append(
            f"<details><summary>{count} warning{'s' * (count > 1)}</summary>"
            f"{''.join(f'<p>{escape(item)}</p>' for item in items)}</details>"
        )
    links = ['<span role="status">Preview</span>']
    if site:
        links.append('<a href="/">All sites</a>')
    if site and has_report and not status.errors:
        links.append('<a href="report.pdf" target="_blank">Make the PDF</a>')
    return (
        f'<link rel="stylesheet" href="/{PREFIX}/overlay.css">'
        f'<aside id="preview" lang="en" aria-label="Preview" data-site="{escape(site)}" '
        f'data-version="{status.version}">{"".join(parts)}<footer>{"".join(links)}</footer></aside>'
        f'<script src="/{PREFIX}/overlay.js"></script>'
    )


def _encode(html: str) -> bytes:
    return html.encode(errors="replace")  # an error may quote a file's name that is not Unicode
