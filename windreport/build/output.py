"""Replaces a site's output whole or not at all, and keeps the files that others put there."""

import contextlib
import ctypes
import json
import os
import shutil
import sys
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path, PurePosixPath
from typing import Any

from windreport.build.cache.fingerprint import bytes_hash, file_hash
from windreport.errors import InputError

MANIFEST = ".windreport.json"
_GENERATOR_MARK = b'<meta name="generator" content="windreport'
_NEW, _OLD = ".windreport-new", ".windreport-old"


def read_manifest(folder: Path) -> dict[str, Any]:
    """What an earlier build noted in this folder; nothing if that is absent or damaged."""
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    return manifest if isinstance(manifest, dict) else {}


def written_files(folder: Path) -> dict[str, str]:
    """The files that a build wrote here, each with its checksum."""
    files = read_manifest(folder).get("files")
    return files if isinstance(files, dict) else {}


def checksums(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: bytes_hash(files[name]) for name in sorted(files)}


def holds(folder: Path, files: Mapping[str, str]) -> bool:
    """Whether a build wrote just these files here, and they are untouched."""
    return written_files(folder) == files and all(
        file_hash(folder / name) == digest for name, digest in files.items()
    )


def is_our_page(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as page:
        return _GENERATOR_MARK in page.read(1000)


def replace_folder(folder: Path, files: Mapping[str, bytes]) -> dict[str, str]:
    """Put these files in place of those of the last build, and return their checksums."""
    replaceable = _replaceable_paths(folder, files)
    manifest = {"files": checksums(files)}
    staging, previous = _temporary_path(folder, _NEW), _temporary_path(folder, _OLD)
    try:
        if folder.exists():
            _copy_foreign_files(folder, staging, replaceable)
        for name, content in {**files, MANIFEST: json.dumps(manifest, indent=1).encode()}.items():
            (staging / name).parent.mkdir(parents=True, exist_ok=True)
            (staging / name).write_bytes(content)
        if not folder.exists():
            staging.rename(folder)
        elif not _exchange(staging, folder):
            folder.rename(previous)
            staging.rename(folder)
    finally:
        _recover_folder(folder)
    return manifest["files"]


def _replaceable_paths(folder: Path, names: Collection[str]) -> set[Path]:
    """What the build may replace. Raises InputError if anything else is in the way."""
    for part in {part for name in names for part in PurePosixPath(name).parents}:
        if (folder / part).is_symlink() or (folder / part).is_file():
            cure = "Move it, or use another --output."
            raise InputError(folder / part, "This is not a plain folder.", cure)
    written: Collection[str] = written_files(folder)
    if not written and is_our_page(folder / "index.html"):  # a copy that lost its hidden files
        linked_pdf = b'"report.pdf"' in (folder / "index.html").read_bytes()
        written = [*names, "report.pdf"] if linked_pdf else names
    replaceable = {folder / name for name in (*written, MANIFEST) if not (folder / name).is_dir()}
    for name in names:
        if folder / name not in replaceable and is_in_the_way(folder / name):
            raise not_ours(folder / name)
    return replaceable | {folder / name for name in names}


def is_in_the_way(path: Path) -> bool:
    """Whether writing here would destroy something. A power cut can leave our files empty."""
    return path.is_symlink() or path.is_dir() or (path.exists() and path.stat().st_size > 0)


def _copy_foreign_files(folder: Path, staging: Path, replaceable: set[Path]) -> None:
    """Give the new folder every file that is not ours."""
    shutil.copytree(
        folder,
        staging,
        symlinks=True,
        ignore=lambda parent, names: [name for name in names if Path(parent, name) in replaceable],
        copy_function=_link_or_copy,
    )
    our_folders = {
        path.parent.relative_to(folder)
        for path in replaceable
        if path.is_relative_to(folder) and ".." not in path.parts[len(folder.parts) :]
    }
    for part in sorted(our_folders - {Path()}, reverse=True):
        with contextlib.suppress(OSError):  # someone else's file is in it
            (staging / part).rmdir()


def _link_or_copy(source: str, target: str) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


def _exchange(first: Path, second: Path) -> bool:
    """Swap two folders in one step, so that neither is ever absent. False where that can't be."""
    if sys.platform == "win32":
        return False
    libc, paths = ctypes.CDLL(None), (os.fsencode(first), os.fsencode(second))
    from_working_folder, swap = -100, 2
    if hasattr(libc, "renameat2"):  # Linux
        return not libc.renameat2(
            from_working_folder, paths[0], from_working_folder, paths[1], swap
        )
    return hasattr(libc, "renamex_np") and not libc.renamex_np(*paths, swap)  # macOS


def recover(output_dir: Path) -> None:
    """Finish or undo every replacement that a killed build left halfway."""
    for suffix in (_NEW, _OLD):
        for temporary in list(output_dir.glob(f".?*{suffix}")):
            if temporary.is_file():
                temporary.unlink()
            else:
                _recover_folder(output_dir / temporary.name[1 : -len(suffix)])


def _recover_folder(folder: Path) -> None:
    staging, previous = _temporary_path(folder, _NEW), _temporary_path(folder, _OLD)
    if previous.exists() and not folder.exists():
        previous.rename(folder)
    for temporary in (staging, previous):
        if temporary.exists():
            _remove_tree(temporary)


def _remove_tree(folder: Path) -> None:
    try:
        shutil.rmtree(folder)
    except PermissionError:  # someone else's folder in it is read-only
        for parent, _folders, _files in os.walk(folder):
            Path(parent).chmod(0o700)
        shutil.rmtree(folder)


def replace_file(path: Path, content: bytes) -> None:
    staging = _temporary_path(path, _NEW)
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


@contextlib.contextmanager
def locked(folder: Path, on_wait: Callable[[], None]) -> Iterator[None]:
    """Make a second build of the same output wait for the first. Windows has no such lock."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        with contextlib.suppress(OSError):  # nor have some network file systems
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                on_wait()
                fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)


def _temporary_path(path: Path, suffix: str) -> Path:
    return path.with_name(f".{path.name}{suffix}")
