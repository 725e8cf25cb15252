"""Replaces a site's output whole or not at all, and keeps the files that others put there."""

import contextlib
import hashlib
import json
import os
import shutil
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from windreport.errors import InputError

MANIFEST = ".windreport.json"


def read_manifest(folder: Path) -> dict[str, Any]:
    """What an earlier build noted in this folder; nothing if that is absent or damaged."""
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
    except (OSError, ValueError):
        return {}
    return manifest if isinstance(manifest, dict) else {}


def written_files(folder: Path) -> dict[str, str]:
    """The files that a build wrote here, each with its checksum."""
    files = read_manifest(folder).get("files")
    return files if isinstance(files, dict) else {}


def is_current(folder: Path, fingerprint: str) -> bool:
    """Whether the folder holds, untouched, the output for these very inputs."""
    files = written_files(folder)
    if not files or read_manifest(folder).get("fingerprint") != fingerprint:
        return False
    return all(is_intact(folder / name, digest) for name, digest in files.items())


def is_intact(path: Path, digest: str | None) -> bool:
    return path.is_file() and _digest(path.read_bytes()) == digest


def replace_folder(folder: Path, files: Mapping[str, bytes], fingerprint: str) -> None:
    if folder.is_symlink() or folder.is_file():
        raise InputError(folder, "This is not a plain folder.", "Move it, or use another --output.")
    ours = {folder / name for name in (*written_files(folder), MANIFEST)}
    for name in files:
        if os.path.lexists(folder / name) and folder / name not in ours:
            raise not_ours(folder / name)

    staging, previous = _spare_folders(folder)
    manifest = {"fingerprint": fingerprint, "files": {n: _digest(c) for n, c in files.items()}}
    try:
        if folder.exists():
            shutil.copytree(
                folder,
                staging,
                symlinks=True,
                ignore=lambda parent, names: [n for n in names if Path(parent, n) in ours],
            )
        for name, content in {**files, MANIFEST: json.dumps(manifest, indent=1).encode()}.items():
            (staging / name).parent.mkdir(parents=True, exist_ok=True)
            (staging / name).write_bytes(content)
        if folder.exists():
            folder.rename(previous)
        staging.rename(folder)
    finally:
        recover(folder)


def recover(folder: Path) -> None:
    """Finish or undo a replacement, even one that was killed halfway."""
    staging, previous = _spare_folders(folder)
    if previous.exists() and not folder.exists():
        previous.rename(folder)
    for spare in (staging, previous):
        if spare.exists():
            shutil.rmtree(spare)


def replace_file(path: Path, content: bytes) -> None:
    staging = path.with_name(f".{path.name}.windreport-new")
    try:
        staging.write_bytes(content)
        staging.replace(path)
    finally:
        staging.unlink(missing_ok=True)


def not_ours(path: Path) -> InputError:
    return InputError(
        path,
        "The build would overwrite this file, which windreport has no record of writing.",
        "Move it, or use another --output.",
    )


def disk_fault(error: OSError, folder: Path) -> str:
    return (
        f"{error.filename or folder}: {error.strerror or error}. "
        "Check the path, its permissions and the free disk space."
    )


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Make a second build of the same output wait for the first. Windows has no such lock."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        with contextlib.suppress(OSError):  # nor have some network file systems
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)


def _spare_folders(folder: Path) -> tuple[Path, Path]:
    staging, previous = (folder.with_name(f".{folder.name}.windreport-{n}") for n in ("new", "old"))
    return staging, previous


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
