"""Keeps the results of earlier work, by a checksum of all that they depend on.

An entry is compressed data under a checksum, and is never run or unpickled. One that is
missing, damaged or can't be written only costs the time to do the work again.
"""

import contextlib
import hashlib
import os
import re
import sys
import threading
import zlib
from dataclasses import dataclass
from pathlib import Path

from windreport.build.cache.fingerprint import content_hash, product_hash

MAX_BYTES = 400_000_000  # of small entries, and again of large ones
_LARGE_BYTES = 1_000_000
_ENTRY_NAME = re.compile(r"[0-9a-f]{64}(\.\d+-\d+)?")
_CHECKSUM_BYTES = 32


@dataclass(frozen=True)
class Cache:
    folder: Path | None  # None keeps nothing
    product: str  # so that another version of windreport, or of a library, finds no entry
    reuse: bool = True

    def key(self, *parts: object) -> str:
        return content_hash((self.product, *parts))

    def get(self, key: str) -> bytes | None:
        if self.folder is None or not self.reuse:
            return None
        try:
            entry = (self.folder / key).read_bytes()
        except OSError:
            return None
        checksum, packed = entry[:_CHECKSUM_BYTES], memoryview(entry)[_CHECKSUM_BYTES:]
        if checksum != _checksum(key, packed):
            return None
        with contextlib.suppress(OSError):
            os.utime(self.folder / key)  # for `trim`; times play no part in what is reused
        return zlib.decompress(packed)

    def put(self, key: str, content: bytes) -> None:
        if self.folder is None:
            return
        packed = zlib.compress(content, 1 if len(content) < _LARGE_BYTES else 0)
        staging = self.folder / f"{key}.{os.getpid()}-{threading.get_ident()}"
        with contextlib.suppress(OSError):
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            try:
                staging.write_bytes(_checksum(key, packed) + packed)
                staging.replace(self.folder / key)
            finally:
                staging.unlink(missing_ok=True)

    def trim(self, max_bytes: int = MAX_BYTES) -> None:
        """Delete the entries that have gone unused for longest, down to this size.

        Large ones are counted apart, so that a few masts' data can't push out every figure.
        """
        if self.folder is None:
            return
        with contextlib.suppress(OSError):
            entries = [
                (p.stat(), p) for p in self.folder.iterdir() if _ENTRY_NAME.fullmatch(p.name)
            ]
            totals = {False: 0, True: 0}
            for status, path in sorted(entries, key=lambda entry: -entry[0].st_mtime_ns):
                is_large = status.st_size >= _LARGE_BYTES
                totals[is_large] += status.st_size
                if totals[is_large] > max_bytes:
                    path.unlink()


def open_cache(output_dir: Path, *, reuse: bool) -> Cache:
    """The user's cache, unless it would be published with this output."""
    folder = cache_folder()
    if folder and folder.is_relative_to(output_dir.resolve()):
        folder = None
    return Cache(folder, product_hash(), reuse)


def cache_folder() -> Path | None:
    try:
        return _user_folder().resolve()
    except (RuntimeError, OSError):  # no home folder
        return None


def _user_folder() -> Path:
    if chosen := os.environ.get("WINDREPORT_CACHE_DIR"):
        return Path(chosen)
    if base := os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"):
        return Path(base, "windreport")
    return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache") / "windreport"


def _checksum(key: str, packed: bytes | memoryview) -> bytes:
    digest = hashlib.sha256(key.encode())
    digest.update(packed)
    return digest.digest()
