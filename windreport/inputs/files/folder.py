"""A site's folder: finds the files that site.yaml names, and notes each one it reads."""

import glob
import hashlib
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from windreport.errors import InputError, did_you_mean
from windreport.inputs.files.limits import MAX_FILE_BYTES, MB
from windreport.inputs.files.text import TextFile, decode, decode_all
from windreport.model.caveat import Caveat
from windreport.model.record.columns import ColumnUse

if TYPE_CHECKING:
    from windreport.model.site import InputFile

# Makes an error from a cause and a cure, placed at the key that is at fault.
ErrorAt = Callable[[str, str], InputError]
T = TypeVar("T")


class SiteFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.warnings: list[Caveat] = []
        self.files: dict[Path, InputFile] = {}  # by resolved path
        self.columns: dict[str, tuple[ColumnUse, ...]] = {}  # of each small table, by its name
        # With `files`, all that a build depends on: each pattern, and what `matches` gave for it.
        self.lookups: dict[str, tuple[str, ...]] = {}
        # The parent as named, so that a site which is a link can't widen the bounds.
        self._sites_dir = Path(os.path.abspath(path)).parent.resolve()  # noqa: PTH100

    def matches(self, pattern: str) -> tuple[str, ...]:
        """The names, from the site's folder, of the files that a name or a pattern matches."""
        pattern = pattern.replace("\\", "/")
        # Unlike Path.glob, this leaves out the hidden files that editors and macOS add.
        names = (
            [pattern]
            if os.path.isfile(self.path / pattern)  # noqa: PTH113
            else glob.glob(pattern, root_dir=self.path, recursive=True)  # noqa: PTH207
        )
        file_names = tuple(name for name in sorted(names) if (self.path / name).is_file())
        self.lookups[pattern] = file_names
        return file_names

    def find(self, pattern: str, error_at: ErrorAt, *, required: bool = True) -> list[Path]:
        """The files that a name or a wildcard pattern matches, in name order."""
        pattern = pattern.replace("\\", "/")
        if "\0" in pattern or any(len(part.encode()) > 255 for part in pattern.split("/")):
            raise error_at("This can't be a file's name.", "Give a path from the site's folder.")
        if Path(pattern).is_absolute():
            raise error_at(f"'{pattern}' is an absolute path.", "Give it from the site's folder.")
        shared = getattr(error_at, "in_defaults", False)  # such a path starts from the sites folder
        start = "../" if shared else ""
        literal = self.path / start / pattern
        self._require_inside(literal, pattern, error_at)
        if literal.is_dir():
            raise error_at(
                f"'{pattern}' is a folder.", f"Name its files: {pattern.rstrip('/')}/*.csv"
            )
        matches = [self.path / name for name in self.matches(start + pattern)]
        if required and not matches:
            sibling_names = [entry.name for entry in literal.parent.glob("*")]
            raise error_at(
                f"No file matches '{pattern}'.",
                f"{did_you_mean(literal.name, sibling_names)}Paths start from the "
                + ("sites folder." if shared else "site's folder."),
            )
        for match in matches:
            self._require_inside(match, pattern, error_at)
        return matches

    def find_one(self, pattern: str, error_at: ErrorAt) -> Path:
        paths = self.find(pattern, error_at)
        if len(paths) > 1:
            raise error_at(f"'{pattern}' matches {len(paths)} files.", "Name one.")
        return paths[0]

    def read_one(self, pattern: str, role: str, error_at: ErrorAt) -> TextFile:
        return self.read(self.find_one(pattern, error_at), role)

    def read(self, path: Path, role: str) -> TextFile:
        return decode(_display_path(path), self._name(path), self.read_bytes(path, role))

    def read_all(self, path: Path, role: str) -> list[TextFile]:
        """As `read`, but a zip archive gives each of its files."""
        return decode_all(_display_path(path), self._name(path), self.read_bytes(path, role))

    def read_bytes(self, path: Path, role: str) -> bytes:
        """The content of a file that `find` gave, as it is on disk."""
        from windreport.model.site import InputFile  # late, so that `matches` needs no pandas

        content = read_limited(path)
        digest = hashlib.sha256(content).hexdigest()
        self.files.setdefault(
            path.resolve(), InputFile(self._name(path), role, len(content), digest)
        )
        return content

    def note(self, path: Path, role: str) -> None:
        """Note a file that is read in place and in part, and so may be of any size."""
        from windreport.model.site import InputFile

        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
            noted = InputFile(self._name(path), role, file.tell(), digest)
        self.files.setdefault(path.resolve(), noted)

    def derive(self, work: Callable[[], T], paths: Sequence[Path], *settings: object) -> T:
        """What `work` makes of these files and settings, and of nothing else. A build caches it."""
        return work()

    def warn(self, code: str, message: str, cure: str = "", *, serious: bool = False) -> None:
        caveat = Caveat(code, message, cure, serious)
        if caveat not in self.warnings:
            self.warnings.append(caveat)

    def _name(self, path: Path) -> str:
        # A path through another folder could name another client's site.
        if ".." in path.parts[len(self.path.parts) :]:
            return path.name
        return path.relative_to(self.path).as_posix()

    def _require_inside(self, path: Path, pattern: str, error_at: ErrorAt) -> None:
        if not Path(os.path.realpath(path)).is_relative_to(self._sites_dir):
            raise error_at(
                f"'{pattern}' leads outside the sites folder.",
                "Copy the file into the site's folder, or into a shared one such as _data.",
            )


def read_limited(path: Path) -> bytes:
    try:
        if (size := path.stat().st_size) > MAX_FILE_BYTES:
            raise InputError(
                _display_path(path),
                f"The file holds {size / MB:,.0f} MB, over the limit of {MAX_FILE_BYTES // MB} MB.",
                "Split it, or leave out the columns that are not needed.",
            )
        return path.read_bytes()
    except OSError as error:
        raise InputError(
            _display_path(path),
            f"The file can't be read ({error.strerror}).",
            "Check its permissions.",
        ) from None


def _display_path(path: Path) -> Path:
    return Path(os.path.normpath(path))
