"""Wind feasibility reports. The names in `__all__` are public; all else is private."""

from importlib import import_module
from typing import TYPE_CHECKING

from windreport.errors import InputError, WindreportError

__version__ = "0.1.0"
__all__ = ["InputError", "WindreportError", "assess", "build_sites", "load_site", "results"]

# Loaded on first use, so that `windreport --help` doesn't wait for pandas.
_LAZY_MODULES = {
    "load_site": "windreport.inputs.site",
    "assess": "windreport.assessment.assess",
    "results": "windreport.publish.results",
    "build_sites": "windreport.build.run",
}

if TYPE_CHECKING:
    from windreport.assessment.assess import assess
    from windreport.build.run import build_sites
    from windreport.inputs.site import load_site
    from windreport.publish.results import results
else:  # hidden from type checkers, which would otherwise accept any misspelt name

    def __getattr__(name: str) -> object:
        if name not in _LAZY_MODULES:
            raise AttributeError(f"module 'windreport' has no attribute {name!r}")
        return getattr(import_module(_LAZY_MODULES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
