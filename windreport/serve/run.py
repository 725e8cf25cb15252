"""Serves the reports, and rebuilds them whenever the sites folder changes."""

import contextlib
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import watchfiles

from windreport.build.cache.store import cache_folder
from windreport.build.job import Outcome
from windreport.build.selection import find_sites
from windreport.build.user_errors import as_user_error
from windreport.serve.preview import Preview
from windreport.serve.server import ADDRESS, PreviewServer

_IDLE_MS = 100  # how soon a request for a PDF is noticed


def serve_sites(
    sites_dir: Path,
    port: int,
    *,
    jobs: int,
    on_ready: Callable[[str], None],
    on_outcome: Callable[[Outcome], None],
    on_error: Callable[[str], None],
) -> None:
    """Runs until it is interrupted. `on_ready` gets the address to open."""
    with (
        as_user_error(sites_dir),
        tempfile.TemporaryDirectory(prefix="windreport-preview-") as scratch,
    ):
        find_sites(sites_dir, Path(scratch))
        preview = Preview(sites_dir, Path(scratch), jobs)
        our_folders = {Path(scratch).resolve(), cache_folder()}
        with PreviewServer(preview, port) as server:
            threading.Thread(target=server.serve_forever, args=[0.1], daemon=True).start()
            try:
                on_ready(f"http://{ADDRESS}:{server.server_address[1]}/")
                for changed in _watch(sites_dir, our_folders):
                    if changed:
                        preview.rebuild(on_outcome, on_error)
                    preview.print_requested()
            finally:
                server.shutdown()


def _watch(folder: Path, ignored: set[Path | None]) -> Iterator[bool]:
    """Several times a second, whether anything may have changed. The build tells what has.

    A watch stays with the folder that it began on, so it starts again if that is replaced.
    """
    while True:
        identity, root = _identity(folder), folder.resolve()
        events = watchfiles.watch(
            root,
            watch_filter=lambda _change, path: ignored.isdisjoint(Path(path).parents),
            rust_timeout=_IDLE_MS,
            yield_on_timeout=True,
            ignore_permission_denied=True,
        )
        with contextlib.suppress(FileNotFoundError), contextlib.closing(events):
            for count, changes in enumerate(events):
                # The first build waits for the watch to begin, so that no edit falls in between.
                yield bool(changes) or count == 0
                deleted = (watchfiles.Change.deleted, str(root)) in changes  # inodes are reused
                if deleted or _identity(folder) != identity:
                    break
        if _identity(folder) is None:
            yield True
        while _identity(folder) is None:
            time.sleep(_IDLE_MS / 1000)
            yield False


def _identity(folder: Path) -> tuple[int, int] | None:
    try:
        status = folder.stat()
    except OSError:
        return None
    return status.st_dev, status.st_ino
