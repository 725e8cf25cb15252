"""Reads and assesses a site, taking from the cache whatever an edit has left as it was."""

import contextlib
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, TypeVar

from windreport.assessment.assess import assess
from windreport.build.cache import serialise
from windreport.build.cache.fingerprint import file_hash
from windreport.build.cache.store import Cache
from windreport.build.workers import InProcess
from windreport.inputs.files.folder import SiteFolder
from windreport.language.catalogue import current_language
from windreport.model.assessment import Assessment
from windreport.model.site import Site

T = TypeVar("T")

# The fields of a Site that the assessment never reads. A test holds it to that.
WORDING = (
    *("name", "client", "description", "report", "presentation"),
    *("files", "settings", "table_columns", "sources"),
)


class CachingFolder(SiteFolder):
    """`on_miss` is called before any long work, so that helpers can get ready for the figures.

    `writer` stores the entries. Checksums and writes release the GIL, so a thread gains time.
    """

    def __init__(
        self,
        path: Path,
        cache: Cache,
        on_miss: Callable[[], None],
        *,
        keep_data: bool,
        writer: Executor | None = None,
    ) -> None:
        super().__init__(path)
        self._cache, self._on_miss, self._keep_data = cache, on_miss, keep_data
        self._writer = writer or InProcess()
        self._derived: dict[str, object] = {}

    def derive(self, work: Callable[[], T], paths: Sequence[Path], *settings: object) -> T:
        digests = {path.resolve(): file_hash(path) for path in paths}
        named = [(str(path), str(path.resolve()), digests[path.resolve()]) for path in paths]
        key = self._key("data", (str(self.path), named, settings, current_language()))
        entry = self._load(key)
        if entry is None:
            self._on_miss()
            entry = self._with_side_effects(work)
            if any(digests.get(Path(real)) != file.sha256 for real, file in entry[1].items()):
                key = None  # a file changed while it was being read
            if self._keep_data:
                self._store(key, entry)
        value: T = entry[0]
        for real, file in entry[1].items():
            self.files.setdefault(Path(real), file)
        self.warnings += [warning for warning in entry[2] if warning not in self.warnings]
        if key:
            self._derived[key] = value
        return value

    def assess(self, site: Site) -> Assessment:
        names = [
            field.name for field in fields(site) if field.name not in (*WORDING, "config_path")
        ]
        assessed_values = [getattr(site, name) for name in names]
        # The data's keys stand for the data, which would be slow to checksum again.
        key = self._key("assessment", (list(self._derived), assessed_values), self._derived)
        assessment: Assessment | None = self._load(key, assessed_values)
        if assessment is None:
            self._on_miss()
            assessment = assess(site)
            self._store(key, replace(assessment, site=None), assessed_values)  # type: ignore[arg-type]
        return replace(assessment, site=site)

    def _with_side_effects(self, work: Callable[[], object]) -> tuple[Any, ...]:
        """Its result, and the files and warnings that it noted in the folder."""
        earlier = self.files, self.warnings
        self.files, self.warnings = {}, []
        try:
            return work(), {str(real): file for real, file in self.files.items()}, self.warnings
        finally:
            self.files, self.warnings = earlier

    def _key(self, kind: str, value: object, known: object = None) -> str | None:
        with contextlib.suppress(serialise.NotSerialisable):
            return self._cache.key(kind, serialise.dump(value, known))
        return None

    def _load(self, key: str | None, known: object = None) -> Any:
        with contextlib.suppress(serialise.NotSerialisable):
            if key and (entry := self._cache.get(key)):
                return serialise.load(entry, known)
        return None

    def _store(self, key: str | None, value: object, known: object = None) -> None:
        with contextlib.suppress(serialise.NotSerialisable):
            if key:
                self._writer.submit(self._cache.put, key, serialise.dump(value, known))
