"""Tells, without reading a site, that an output is still what a build would write."""

import contextlib
import datetime
import json
import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from windreport.build import output
from windreport.build.cache.fingerprint import file_hash
from windreport.build.job import Job, Outcome
from windreport.inputs.files.folder import SiteFolder
from windreport.model.caveat import Caveat

_QUICK_TO_HASH_BYTES = 100_000


@dataclass(frozen=True)
class Inputs:
    """All that a build saw of the sites folder."""

    lookups: dict[str, dict[str, str]]  # by pattern: each name that it matched, and its real path
    files: dict[str, str]  # the checksum of each file that was read, by real path

    @classmethod
    def seen_by(cls, folder: SiteFolder) -> "Inputs":
        return cls(
            {pattern: _real_paths(folder, names) for pattern, names in folder.lookups.items()},
            {str(path): file.sha256 for path, file in folder.files.items()},
        )

    def still_hold(self, site_dir: Path) -> bool:
        folder = SiteFolder(site_dir)
        return all(
            _real_paths(folder, folder.matches(pattern)) == real_paths
            for pattern, real_paths in self.lookups.items()
        ) and all(file_hash(Path(path)) == digest for path, digest in self.files.items())


def _real_paths(folder: SiteFolder, names: tuple[str, ...]) -> dict[str, str]:
    return {name: os.path.realpath(folder.path / name) for name in names}


@dataclass(frozen=True)
class BuiltSite:
    """The finished files of a site or of the portfolio, and what they were made from."""

    files: dict[str, bytes]
    inputs: Inputs
    today: datetime.date | None  # None where the settings fix the report's date
    warnings: tuple[Caveat, ...] = ()
    headline: str = ""


def remember(
    job: Job, built: BuiltSite, checksums: Mapping[str, str], subject: object = None
) -> None:
    """Note what an output was made from: in the cache, since paths and cures are not for clients.

    `subject` is whatever else it depends on, beside the job and its input files.
    """
    note = {
        "inputs": asdict(built.inputs),
        "today": built.today and built.today.isoformat(),
        "output": checksums,
        "headline": built.headline,
        "warnings": [
            {**asdict(caveat), "serious": bool(caveat.serious)} for caveat in built.warnings
        ],
    }
    job.cache.put(_key(job, subject), json.dumps(note).encode())


def recall(job: Job, folder: Path, subject: object = None) -> Outcome | None:
    """The outcome of the build that wrote this folder; None if anything has changed since."""
    entry = job.cache.get(_key(job, subject))
    if entry is None:
        return None
    note = json.loads(entry)
    try:
        unchanged = (
            note["today"] in (None, job.today.isoformat())
            and Inputs(**note["inputs"]).still_hold(job.site_dir)
            and output.holds(folder, note["output"])
        )
    except OSError:  # the build will say what is wrong
        return None
    if not unchanged:
        return None
    warnings = tuple(Caveat(**warning) for warning in note["warnings"])
    return Outcome(job.name, warnings=warnings, reused=True, headline=note["headline"])


def is_outdated(job: Job, folder: Path) -> bool:
    """Whether the inputs are known to have changed since this folder was built.

    It decides only whether the user is told. So large files that have lain untouched since are
    taken on trust, or building one site would read the data of all.
    """
    written = output.written_files(folder)
    as_built = replace(job, pdf="report.pdf" in written, docx="report.docx" in written)
    entry = job.cache.get(_key(as_built, None))
    if not written or entry is None:
        return False
    note = json.loads(entry)
    with contextlib.suppress(OSError):
        built_ns = (folder / output.MANIFEST).stat().st_mtime_ns
        to_verify = {
            path: digest
            for path, digest in note["inputs"]["files"].items()
            if (status := Path(path).stat()).st_size < _QUICK_TO_HASH_BYTES
            or max(status.st_ctime_ns, status.st_mtime_ns) >= built_ns
        }
        return not Inputs(note["inputs"]["lookups"], to_verify).still_hold(job.site_dir)
    return True


def _key(job: Job, subject: object) -> str:
    # Both the path as typed, which a warning may quote, and where it leads.
    place = str(job.site_dir), os.path.realpath(job.site_dir.parent)
    return job.cache.key("output", place, job.pdf, job.docx, subject)
