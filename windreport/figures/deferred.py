"""The figures of `catalogue`, without loading matplotlib, which takes half a second.

A build has no need of it where the cache or a helper supplies the figures.
"""

from typing import TYPE_CHECKING

from windreport.figures.drawing import defer

if TYPE_CHECKING:
    from windreport.figures.catalogue import *  # noqa: F403
else:  # hidden from type checkers, which would otherwise accept any misspelt name

    def __getattr__(name: str) -> object:
        if name.startswith("_"):
            raise AttributeError(name)
        return defer("windreport.figures.catalogue", name)
