"""Answers a browser on this machine with the preview's files, and with nothing else."""

import errno
import json
import mimetypes
import sys
from dataclasses import replace
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from socketserver import ThreadingTCPServer
from typing import Any
from urllib.parse import parse_qs, quote, unquote

from windreport.errors import WindreportError
from windreport.serve.overlay import ASSETS, PREFIX, add_overlay, bare_page
from windreport.serve.preview import PORTFOLIO, Preview

ADDRESS = "127.0.0.1"
# Another site can point its own name at this machine, but the browser then sends that name.
_OUR_HOSTS = (ADDRESS, "localhost")
_TYPES = mimetypes.MimeTypes()  # Python's own table: Windows' registry can call a script plain text


class PreviewServer(ThreadingTCPServer):
    allow_reuse_address = sys.platform != "win32"  # where it would share a port that is in use
    daemon_threads = True
    request_queue_size = 64

    def __init__(self, preview: Preview, port: int) -> None:
        self.preview = preview
        try:
            super().__init__((ADDRESS, port), _Handler)
        except OSError as error:
            in_use = error.errno == errno.EADDRINUSE
            cause = "is in use" if in_use else f"can't be opened ({error.strerror})"
            raise WindreportError(f"Port {port} {cause}. Choose another with --port.") from None

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # a tab was closed or reloaded
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: PreviewServer

    def do_GET(self) -> None:
        if self.headers.get("Host", "").partition(":")[0].lower() not in _OUR_HOSTS:
            self.send_error(HTTPStatus.FORBIDDEN, f"The preview answers only to {ADDRESS}")
            return
        preview = self.server.preview
        path, _mark, query = self.path.partition("?")
        site, slash, name = unquote(path).removeprefix("/").partition("/")
        if site == PREFIX:
            self._send_preview_file(name, query)
        elif slash:
            self._send_built(site, name + "index.html" if path.endswith("/") else name)
        elif preview.knows(site):
            self._send(HTTPStatus.FOUND, "", b"", Location=f"/{quote(site)}/")
        else:
            self._send_built(PORTFOLIO, site or "index.html")

    def do_HEAD(self) -> None:
        self.do_GET()

    def log_message(self, format: str, *args: Any) -> None:
        """The terminal is for the builds."""

    def _send_preview_file(self, name: str, query: str) -> None:
        preview = self.server.preview
        if name == "status":
            status = preview.status(parse_qs(query).get("site", [PORTFOLIO])[0])
            answer = {"version": status.version, "building": preview.building}
            self._send(HTTPStatus.OK, "status.json", json.dumps(answer).encode())
        elif name in ASSETS:
            self._send(HTTPStatus.OK, name, ASSETS[name].read_bytes())
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def _send_built(self, site: str, name: str) -> None:
        preview = self.server.preview
        # Taken first: if a rebuild ends in between, the page is merely loaded once more.
        building, status = preview.building, preview.status(site)
        try:
            wants_pdf = preview.can_print(site, name)
            content = preview.pdf(site, name) if wants_pdf else preview.read(site, name)
        except WindreportError as error:
            page = bare_page("There is no PDF.", site, replace(status, errors=(str(error),)))
            self._send(HTTPStatus.INTERNAL_SERVER_ERROR, "index.html", page)
            return
        if content is not None:
            is_page = name.endswith(".html")
            self._send(
                HTTPStatus.OK, name, add_overlay(content, site, status) if is_page else content
            )
            return
        if name == "index.html" and status.errors:
            code, message = HTTPStatus.OK, "There is no report yet."
        elif name == "index.html" and building:
            code, message = HTTPStatus.SERVICE_UNAVAILABLE, "Building the reports…"
        else:
            code, message = HTTPStatus.NOT_FOUND, "There is no such page."
        self._send(code, "index.html", bare_page(message, site, status))

    def _send(self, code: HTTPStatus, name: str, content: bytes, **headers: str) -> None:
        media_type = _TYPES.guess_type(name)[0] or "application/octet-stream"
        charset = "; charset=utf-8" if media_type.startswith("text/") else ""
        headers |= {
            "Content-Type": media_type + charset,
            "Content-Length": str(len(content)),
            "Cache-Control": "no-store",
            "X-Content-Type-Options": "nosniff",
            "Cross-Origin-Resource-Policy": "same-origin",
        }
        self.send_response(code)
        for header, value in headers.items():
            self.send_header(header, value)
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(content)
