"""One checksum over all that a site's output depends on."""

import datetime
import hashlib
from functools import cache
from importlib.metadata import version

from windreport.model.site import Site
from windreport.resources import PACKAGE_DIR, TEMPLATES_DIR

_LIBRARIES = (
    *("jinja2", "matplotlib", "numpy", "pandas", "pydantic"),
    *("scipy", "tzdata", "weasyprint", "windpowerlib"),
)


def fingerprint(site: Site, date: datetime.date, *, pdf: bool) -> str:
    return hashlib.sha256(repr((_product(), site.files, date, pdf)).encode()).hexdigest()


@cache
def _product() -> str:
    digest = hashlib.sha256(repr([version(name) for name in _LIBRARIES]).encode())
    for root in (PACKAGE_DIR, TEMPLATES_DIR):
        for path in sorted(root.rglob("*")):
            if path.is_file() and "__pycache__" not in path.relative_to(root).parts:
                digest.update(path.relative_to(root).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()
