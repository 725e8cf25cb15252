"""Keeps the portfolio in step with the sites' folders, at every moment of a build."""

import contextlib
import json
import re
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor, Future
from pathlib import Path

from windreport.build import output, tasks
from windreport.build.cache import reuse
from windreport.build.cache.fingerprint import bytes_hash
from windreport.build.job import Job, Outcome
from windreport.build.user_errors import as_user_error
from windreport.errors import WindreportError

_INDEX = "index.html"
_NOTICE = b"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="generator" content="windreport">
<title>Portfolio</title>
<body><p>The portfolio is out of date, and the build that would replace it has not finished.
Run <code>windreport build</code> again if it has stopped.</p></body>
</html>
"""


class Portfolio:
    """The top of the output folder. Its manifest lists the failed and unfinished sites."""

    def __init__(self, folder: Path, names: list[str], job: Job) -> None:
        self._folder, self._names, self._job = folder, names, job
        if output.is_in_the_way(folder / _INDEX) and not output.is_our_page(folder / _INDEX):
            raise output.not_ours(folder / _INDEX)
        manifest = output.read_manifest(folder)
        self._failed = self._listed(manifest.get("failed"))
        self._unfinished = self._listed(manifest.get("unfinished"))
        self._files = _our_files(folder)
        self._prepared: tuple[tasks.PortfolioContents, Future[reuse.BuiltSite]] | None = None

    def begin(self, names: Iterable[str]) -> None:
        """Note these sites as unfinished first, since a killed build can note nothing after."""
        self._unfinished.update(names)
        with self._withdrawn_on_failure():
            self._save()

    def note(self, outcome: Outcome) -> None:
        if outcome.error is None:
            self._failed.discard(outcome.site)
        elif outcome.site not in self._failed:
            self._withdraw()
            self._failed.add(outcome.site)
        self._unfinished.discard(outcome.site)
        with contextlib.suppress(OSError):  # on disk it stays unfinished, which is safe
            self._save()

    def prepare(self, executor: Executor, name: str, results: bytes) -> None:
        """Start on the portfolio early, assuming that this site's PDF will succeed."""
        contents = self._contents({name: results})
        self._prepared = contents, executor.submit(tasks.make_portfolio, self._job, contents)

    def write(self, executor: Executor) -> None:
        """Rank every site with a current report, unless the pages already do."""
        with self._withdrawn_on_failure():
            contents = self._contents({})
            if reuse.recall(self._job, self._folder, contents) is not None:
                return
            expected, future = self._prepared or (None, None)
            if future and expected == contents and not future.exception():
                built = future.result()
            else:
                built = executor.submit(tasks.make_portfolio, self._job, contents).result()
            self._replace(built.files)
            reuse.remember(self._job, built, self._files, contents)

    def _contents(self, pending: Mapping[str, bytes]) -> tasks.PortfolioContents:
        failed = (self._failed | self._unfinished) - pending.keys()
        results = {
            name: results_json
            for name in self._names
            if name not in failed and (results_json := pending.get(name) or self._results(name))
        }
        with_pdf = [
            name
            for name in results
            if name in pending or "report.pdf" in output.written_files(self._folder / name)
        ]
        return tasks.PortfolioContents(results, with_pdf, sorted(failed))

    def _results(self, name: str) -> bytes | None:
        """A site's results, provided that they are as a build wrote them."""
        path = self._folder / name / "results.json"
        results_json = path.read_bytes() if path.is_file() else b""
        intact = bytes_hash(results_json) == output.written_files(path.parent).get(path.name)
        return results_json if intact else None

    def _replace(self, files: Mapping[str, bytes]) -> None:
        for name in files.keys() - self._files.keys() - {_INDEX}:
            if output.is_in_the_way(self._folder / name):
                raise output.not_ours(self._folder / name)
        self._delete(self._files.keys() - files.keys())
        self._files = output.checksums(files)
        self._save()  # first, so that no file of ours is ever unlisted
        for name in sorted(files, key=lambda name: name == _INDEX):
            output.replace_file(self._folder / name, files[name])

    def _withdraw(self) -> None:
        """Replace the portfolio with a notice now, in case the build is killed before it ends."""
        index = self._folder / _INDEX
        with contextlib.suppress(OSError):
            self._delete(self._files.keys() - {_INDEX})
            self._files = {}
            try:
                output.replace_file(index, _NOTICE)
            except OSError:  # deleting works on a full disk too
                index.unlink()
                output.replace_file(index, _NOTICE)

    @contextlib.contextmanager
    def _withdrawn_on_failure(self) -> Iterator[None]:
        try:
            with as_user_error(self._folder / _INDEX):
                yield
        except WindreportError:
            self._withdraw()
            with contextlib.suppress(OSError):
                self._save()
            raise

    def _delete(self, names: Iterable[str]) -> None:
        for name in names:
            (self._folder / name).unlink(missing_ok=True)

    def _save(self) -> None:
        manifest = {
            "failed": sorted(self._failed),
            "unfinished": sorted(self._unfinished),
            "files": self._files,
        }
        if manifest != output.read_manifest(self._folder):
            content = json.dumps(manifest, indent=1).encode()
            output.replace_file(self._folder / output.MANIFEST, content)

    def _listed(self, names: object) -> set[str]:
        return {name for name in self._names if isinstance(names, list) and name in names}


def _our_files(folder: Path) -> dict[str, str]:
    files = output.written_files(folder)
    if not files and (folder / _INDEX).exists():  # a copy that lost its hidden files
        page = (folder / _INDEX).read_text("utf-8", errors="replace")
        files = dict.fromkeys(re.findall(r'href="(portfolio\.\w+)"', page), "")
    return {name: digest for name, digest in files.items() if name == Path(name).name}


def orphans(output_dir: Path, names: list[str]) -> list[Path]:
    """Reports whose site is gone. They stay, since a client may still be reading them."""
    return sorted(
        folder
        for folder in output_dir.glob("[!.]*")
        if folder.name not in names and _is_report(folder)
    )


def _is_report(folder: Path) -> bool:
    try:  # a copy may have lost its hidden files
        return bool(output.written_files(folder)) or output.is_our_page(folder / _INDEX)
    except OSError:  # someone else's folder, such as lost+found
        return False
