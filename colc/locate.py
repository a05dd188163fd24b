"""Finds the file that the name of a description stands for."""

from __future__ import annotations

import os

from . import languages
from .runtime.diagnostics import refuse

TYPE_CHECKING = False
if TYPE_CHECKING:
    from pathlib import Path

BUNDLED = os.path.dirname(os.path.abspath(languages.__file__))
SUFFIX = ".col"


def find_description(name: str, beside: Path | None = None) -> Path | None:
    """The file `name` in the folder `beside` (or beside that file, or in the current folder), else a bundled one."""
    from pathlib import Path

    folder = "" if beside is None else os.fspath(beside)
    found = find_file(name, os.path.dirname(folder) if os.path.isfile(folder) else folder)
    return None if found is None else Path(found)


def find_file(name: str, folder: str = "") -> str | None:
    """`find_description` without pathlib, which takes as long to import as Python takes to start."""
    path = os.path.join(folder, name)
    bundled = _bundled_file(name)
    if not os.path.exists(path) or os.path.isdir(path):
        return bundled
    # A program that was compiled to ./algol is no description.
    if bundled and not name.endswith(SUFFIX) and os.access(path, os.X_OK):
        return bundled
    return path


def require_file(name: str) -> str:
    """The file of a description that the user named."""
    if name == "-":
        raise refuse("<stdin>", "C001", "a description must be a file")
    if found := find_file(name):
        return found
    from difflib import get_close_matches

    folder = name if os.path.isdir(name) else os.path.dirname(name)
    try:
        near = [os.path.join(folder, file) for file in sorted(os.listdir(folder or ".")) if file.endswith(SUFFIX)]
    except (OSError, ValueError):
        near = []
    close = get_close_matches(name + SUFFIX, near, 1, 0.85) or get_close_matches(name.lower(), bundled_languages(), 1)
    if os.path.isdir(name):
        reason, close = "this is a folder, not a description", near[:1] if len(near) == 1 else close
    else:
        reason = "there is no such file, and no bundled language of that name"
    raise refuse(name, "C002", reason + (f"; did you mean `{close[0]}`?" if close else ""))


def bundled_languages() -> dict[str, str]:
    """The name and the file of each bundled language."""
    files = {name: os.path.join(BUNDLED, name, name + SUFFIX) for name in sorted(os.listdir(BUNDLED))}
    return {name: file for name, file in files.items() if os.path.isfile(file)}


def _bundled_file(name: str) -> str | None:
    parts = name.removesuffix(SUFFIX).split("/")
    if any(part in ("", ".", "..") or "\\" in part or ":" in part for part in parts):
        return None
    path = os.path.join(BUNDLED, *(parts * 2 if len(parts) == 1 else parts)) + SUFFIX
    return path if os.path.isfile(path) else None
