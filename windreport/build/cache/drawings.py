"""Draws figures: from the cache where possible, and the rest side by side with any helpers."""

import contextlib
import time
from collections.abc import Sequence
from concurrent.futures import Executor, wait

from windreport.build.cache import serialise
from windreport.build.cache.store import Cache
from windreport.build.workers import WorkerLost
from windreport.figures.drawing import Drawing, SizePt, sizes_pt

_PATIENCE_S = 1.0  # loading matplotlib takes over half of that, and must have time to repay itself


class Svgs(Sequence[str]):
    """Helpers start on the figures at once, in order. Each is waited for when it is taken out.

    With `for_pages`, this process has a PDF to lay out. It is told the figures' sizes first, and
    draws figures itself only after a long wait.
    """

    def __init__(
        self,
        drawings: Sequence[Drawing],
        cache: Cache,
        helpers: Executor | None = None,
        *,
        for_pages: bool = False,
    ) -> None:
        self._cache, self._patience_s = cache, _PATIENCE_S if for_pages else 0.0
        self._keys = [_key(drawing, cache) for drawing in drawings]
        self._drawings = dict(zip(self._keys, drawings, strict=True))
        self._ready = {key: entry.decode() for key in self._drawings if (entry := cache.get(key))}
        missing = [key for key in self._drawings if key not in self._ready]
        self._sizes = None  # in the order of the futures
        if helpers and missing and for_pages:
            self._sizes = helpers.submit(sizes_pt, [self._drawings[key] for key in missing])
        self._futures = (
            {key: helpers.submit(self._drawings[key].svg) for key in missing} if helpers else {}
        )

    def __len__(self) -> int:
        return len(self._keys)

    def size_pt(self, index: int) -> SizePt | None:
        with contextlib.suppress(WorkerLost):
            if self._sizes and (key := self._keys[index]) in self._futures:
                return self._sizes.result()[list(self._futures).index(key)]
        return None

    def __getitem__(self, index: int) -> str:  # type: ignore[override]  # no slices
        key = self._keys[index]
        if self._patience_s > 0 and key in self._futures and key not in self._ready:
            started = time.monotonic()
            wait([self._futures[key]], self._patience_s)
            self._patience_s -= time.monotonic() - started
        # Rather than wait longer, take figures back from the far end of the helpers' queue.
        for last in reversed(self._futures):
            if key not in self._futures or self._futures[key].done():
                break
            if last not in self._ready and self._futures[last].cancel():
                self._keep(last, self._drawings[last].svg())
        if key not in self._ready and key in self._futures:
            with contextlib.suppress(WorkerLost):
                self._keep(key, self._futures[key].result())
        if key not in self._ready:
            self._keep(key, self._drawings[key].svg())
        return self._ready[key]

    def _keep(self, key: str, svg: str) -> None:
        self._ready[key] = svg
        self._cache.put(key, svg.encode())


def _key(drawing: Drawing, cache: Cache) -> str:
    try:
        return cache.key("figure", serialise.dump(drawing))
    except (
        serialise.NotSerialisable
    ):  # still correct, but equal arguments may then give different keys
        return cache.key("figure", drawing)
