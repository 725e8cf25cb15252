"""HTTP with time-outs, bounded retries and plain errors. A key goes to its own host alone."""

import datetime
import email.utils
import json
import os
import re
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import parse_qsl, quote_plus, urlencode, urljoin, urlsplit

import requests

from windreport import __version__
from windreport.errors import UsageError, WindreportError
from windreport.inputs.files.limits import MAX_FILE_BYTES, MB

ATTEMPTS = 5
LONGEST_WAIT_S = 300
TRY_LATER = "Run the command again later."
_ATTEMPTS_WITHOUT_REPLY = 3
_MAX_REDIRECTS = 5
_TIMEOUTS_PER_REPLY = 10  # bounds a reply that trickles in
_TRANSIENT = (408, 429, 500, 502, 503, 504)
_WEB_PAGE = re.compile(rb"<(?:!doctype html|html|head|body|title)\b", re.IGNORECASE)
_NO_ADDRESS = "pointed to something that is no web address."
_PROXY_CURE = "Sign in to the network, or check HTTPS_PROXY and the firewall."


class FetchError(WindreportError):
    """A download failed. The message gives the cause and the cure."""


@dataclass(frozen=True)
class Reply:
    status: int
    headers: Mapping[str, str]  # by lower-case name
    content: bytes

    @property
    def is_web_page(self) -> bool:
        head = self.content[:500].lstrip(b"\xef\xbb\xbf \t\r\n")
        return head.startswith(b"<") and bool(_WEB_PAGE.search(head))

    @property
    def fields(self) -> dict[str, Any]:
        """The JSON object that the reply holds, or an empty one."""
        try:
            parsed = json.loads(self.content)
        except (ValueError, RecursionError):
            return {}
        return parsed if isinstance(parsed, dict) else {}

    @property
    def reason(self) -> str:
        """The service's own words for an error."""
        fields = self.fields
        names = ("header", "title", "reason", "message", "messages", "detail", "traceback")
        values = (fields[name] for name in names if fields.get(name))
        parts = (" ".join(map(str, v)) if isinstance(v, list) else str(v) for v in values)
        return " ".join(" ".join(dict.fromkeys(parts)).split())


@dataclass(frozen=True)
class Service:
    name: str
    address: str
    address_variable: str  # names a mirror
    cures: Mapping[int, str] = field(default_factory=dict)  # by status
    # The seconds to wait after a refusal that has no Retry-After, where its words say.
    stated_wait_s: Callable[[Reply], float | None] = lambda reply: None


@dataclass(frozen=True)
class Key:
    secret: str = field(repr=False)
    header: str = ""
    parameter: str = ""


def pause(seconds: float) -> None:
    time.sleep(seconds)


class Client:
    def __init__(
        self,
        service: Service,
        timeout_s: float,
        tell: Callable[[str], None],
        key: Key | None = None,
    ) -> None:
        self.service, self.tell = service, tell
        self._timeout_s, self._key = timeout_s, key
        self.address = (os.environ.get(service.address_variable) or service.address).rstrip("/")
        if not _origin(self.address):
            raise UsageError(
                f"{service.address_variable} is not a web address. Write it as "
                "https://host, or unset it."
            )
        self._session = requests.Session()
        self._session.headers["User-Agent"] = f"windreport/{__version__}"

    @property
    def host(self) -> str:
        return urlsplit(self.address).netloc.rpartition("@")[2]

    def close(self) -> None:
        self._session.close()

    def request(
        self,
        path: str,
        query: Mapping[str, object] | None = None,
        *,
        body: object = None,
        headers: Mapping[str, str] | None = None,
        expected: tuple[int, ...] = (),
    ) -> Reply:
        """GET, or POST with a body. An error status raises FetchError, unless it is `expected`."""
        url = self.address + path if path.startswith("/") else path
        url += f"?{urlencode(query, safe=',')}" if query else ""
        for attempt in range(1, ATTEMPTS + 1):
            wait_s: float | None = None
            try:
                reply = self._follow(url, body, headers or {})
            except (requests.RequestException, TimeoutError) as failure:
                error = self._unanswered(failure)
                is_final = isinstance(failure, requests.exceptions.SSLError)
                if is_final or attempt >= _ATTEMPTS_WITHOUT_REPLY:
                    raise error from None  # the library's message may quote a key
            except ValueError:  # of a redirect that can't be parsed
                raise self.error(_NO_ADDRESS, TRY_LATER) from None
            else:
                if reply.status in expected or (reply.status < 300 and not reply.is_web_page):
                    return reply
                error = self.refusal(reply)
                if reply.status not in _TRANSIENT or attempt == ATTEMPTS:
                    raise error
                wait_s = _retry_after_s(reply) or self.service.stated_wait_s(reply)
            wait_s = wait_s or 2.0 ** (attempt - 1)
            if wait_s > LONGEST_WAIT_S:
                raise FetchError(f"{error} It asks for a wait of {wait_s / 60:,.0f} minutes.")
            self.tell(f"{self.service.name} did not deliver. Trying again in {wait_s:.0f} s.")
            pause(wait_s)
        raise AssertionError("the last attempt returns or raises")

    def error(self, cause: str, cure: str) -> FetchError:
        return FetchError(self.without_key(f"{self.service.name} {cause} {cure}"))

    def without_key(self, text: str) -> str:
        """A service may quote the request back."""
        for spelling in (self._key.secret, quote_plus(self._key.secret)) if self._key else ():
            text = text.replace(spelling, "[key]")
        return text

    def quoted(self, reply: Reply) -> str:
        reason = "".join(filter(str.isprintable, self.without_key(reply.reason)))
        return f': "{reason[:400]}"' if reason else ""

    def refusal(self, reply: Reply) -> FetchError:
        if reply.status == 407 or (reply.is_web_page and reply.status not in _TRANSIENT):
            return self.error(
                f"was not reached: a web page came in place of the data (HTTP {reply.status}), "
                "as from a proxy or a network's sign-in page.",
                _PROXY_CURE,
            )
        if reply.status == 429:
            cause, cure = "is limiting requests", TRY_LATER
        elif reply.status in _TRANSIENT:
            cause, cure = "is overloaded or out of order", TRY_LATER
        else:
            cause = "refused the request"
            cure = f"Check the site's location, and {self.service.address_variable} if it is set."
        return self.error(
            f"{cause} (HTTP {reply.status}){self.quoted(reply)}.",
            self.service.cures.get(reply.status, cure),
        )

    def _follow(self, url: str, body: object, headers: Mapping[str, str]) -> Reply:
        # Not left to the library, which would pass a key's header on to any host.
        for _redirect in range(_MAX_REDIRECTS + 1):
            if not _origin(url):
                raise self.error(_NO_ADDRESS, TRY_LATER)
            reply = self._exchange(url, body, headers)
            if reply.status not in (301, 302, 303, 307, 308) or "location" not in reply.headers:
                return reply
            url = urljoin(url, reply.headers["location"])
            body = body if reply.status in (307, 308) else None
        raise self.error("redirects without end.", _PROXY_CURE)

    def _exchange(self, url: str, body: object, headers: Mapping[str, str]) -> Reply:
        url, key_headers = self._with_key(url)
        deadline = time.monotonic() + _TIMEOUTS_PER_REPLY * self._timeout_s
        with self._session.request(
            "GET" if body is None else "POST",
            url,
            json=body,  # type: ignore[arg-type]
            headers={**headers, **key_headers},
            timeout=self._timeout_s,
            allow_redirects=False,
            stream=True,
        ) as response:
            content = bytearray()
            for piece in response.iter_content(8192):
                content += piece
                if time.monotonic() > deadline:
                    raise TimeoutError
                if len(content) > MAX_FILE_BYTES:
                    raise self.error(f"sent over {MAX_FILE_BYTES // MB} MB.", TRY_LATER)
            named = {name.lower(): value for name, value in response.headers.items()}
            return Reply(response.status_code, named, bytes(content))

    def _with_key(self, url: str) -> tuple[str, dict[str, str]]:
        """The address and the headers: with the key for the service's own host, else without."""
        key, is_own = self._key, _origin(url) == _origin(self.address)
        if key is None:
            return url, {}
        if key.parameter:
            parts = urlsplit(url)
            query = [pair for pair in parse_qsl(parts.query, True) if pair[0] != key.parameter]
            query += [(key.parameter, key.secret)] * is_own
            url = parts._replace(query=urlencode(query, safe=",")).geturl()
        if not is_own and self.without_key(url) != url:
            raise self.error("pointed to another host, with your key in the address.", TRY_LATER)
        return url, {key.header: key.secret} if key.header and is_own else {}

    def _unanswered(self, failure: Exception) -> FetchError:
        errors = requests.exceptions
        if isinstance(failure, errors.SSLError):
            return self.error(
                f"has no certificate that this computer trusts, at {self.host}.",
                "If a proxy inspects your traffic, name its certificate in REQUESTS_CA_BUNDLE.",
            )
        if isinstance(failure, errors.ProxyError):
            return self.error("can't be reached through the proxy.", _PROXY_CURE)
        if isinstance(failure, errors.Timeout | TimeoutError) or "timed out" in str(failure):
            return self.error(
                f"did not answer in time ({self._timeout_s:g} s).",
                "Run the command again, with a longer --timeout if the connection is slow.",
            )
        if isinstance(failure, errors.ChunkedEncodingError | errors.ContentDecodingError):
            return self.error("sent a reply that was cut short.", TRY_LATER)
        return self.error(
            f"can't be reached at {self.host}.",
            "Check the network connection, and set HTTPS_PROXY if you need a proxy.",
        )


def _origin(url: str) -> tuple[str, str, int | None] | None:
    try:
        parts = urlsplit(url)
        is_web = parts.scheme in ("http", "https")
        return (parts.scheme, parts.hostname, parts.port) if is_web and parts.hostname else None
    except ValueError:
        return None


def _retry_after_s(reply: Reply) -> float | None:
    """The header holds seconds or a date (RFC 9110, section 10.2.3)."""
    value = reply.headers.get("retry-after", "").strip()
    if re.fullmatch(r"[0-9]{1,9}(?:\.[0-9]+)?", value):
        return float(value)
    try:
        moment = email.utils.parsedate_to_datetime(value)
    except ValueError:
        return None
    moment = moment if moment.tzinfo else moment.replace(tzinfo=datetime.UTC)
    return max(moment.timestamp() - time.time(), 0)
