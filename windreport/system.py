"""System packages that pip can't install. The Makefile runs this before pip, so it
uses the standard library alone."""

import ctypes.util
import importlib.util
import os
import shutil
import subprocess
import sys

_PDF_COMMANDS = {
    "apt-get": (
        "apt-get update",
        "apt-get install -y libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    ),
    "dnf": ("dnf install -y pango harfbuzz",),
    "zypper": ("zypper install -y libpango-1_0-0 libharfbuzz-subset0",),
    "pacman": ("pacman -S --needed --noconfirm pango harfbuzz",),
    "apk": ("apk add pango harfbuzz-subset",),
    "brew": ("brew install pango",),
}
_PDF_LIBRARIES = ("pango-1.0", "pangoft2-1.0", "harfbuzz-subset")


def pdf_commands() -> list[str]:
    """The commands that install the PDF libraries here; none on an unknown system."""
    for manager, commands in _PDF_COMMANDS.items():
        if shutil.which(manager):
            return list(commands) if manager == "brew" else _as_root(commands)
    return []


def pdf_advice() -> str:
    """What to tell a user whose system lacks the PDF libraries."""
    if commands := pdf_commands():
        return f"Install it with: {' && '.join(commands)}"
    if sys.platform == "darwin":
        return "Install Homebrew, then run: brew install pango"
    if sys.platform == "win32":
        return "Install MSYS2, then run in its shell: pacman -S mingw-w64-x86_64-pango"
    return "Install Pango and HarfBuzz with this system's package manager."


def _as_root(commands: tuple[str, ...]) -> list[str]:
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    return [command if is_root else f"sudo {command}" for command in commands]


def _run_without_password(commands: list[str]) -> bool:
    """Run the commands; true if the last one succeeded."""
    succeeded = False
    for command in commands:
        print(command, file=sys.stderr)
        words = command.replace("sudo ", "sudo -n ").split()
        try:
            succeeded = subprocess.run(words, stdin=subprocess.DEVNULL).returncode == 0
        except OSError:
            return False
    return succeeded


def ensure_pdf_libraries() -> str | None:
    """Install Pango where that needs no password; else return what to do."""
    missing = [name for name in _PDF_LIBRARIES if not ctypes.util.find_library(name)]
    if not missing or _run_without_password(pdf_commands()):
        return None
    if missing == ["harfbuzz-subset"]:
        # WeasyPrint works without it, so it needn't stop a build.
        print(f"Reproducible PDFs need HarfBuzz's subsetter. {pdf_advice()}", file=sys.stderr)
        return None
    return f"Writing a PDF needs Pango, which is missing. {pdf_advice()}"


def ensure_venv_module() -> str | None:
    """Debian and Ubuntu ship Python without the part that creates environments."""
    if importlib.util.find_spec("ensurepip"):
        return None
    package = f"python{sys.version_info.major}.{sys.version_info.minor}-venv"
    commands = _as_root(("apt-get update", f"apt-get install -y {package}"))
    if _run_without_password(commands):
        return None
    return f"This Python can't create environments. Run: {' && '.join(commands)}"


if __name__ == "__main__":
    sys.exit({"pdf": ensure_pdf_libraries, "venv": ensure_venv_module}[sys.argv[1]]())
