"""The build cache: a file for each key, in a folder that is the user's own.

An entry is written in one step and carries a checksum, so builds need no lock, and one that is damaged is just not
there. A cache that cannot be used costs time and nothing else.
"""

from __future__ import annotations

import contextlib
import functools
import hashlib
import os
import sys

from . import __version__, runtime
from .runtime.command.output import replace_file

ENTRY_LIMIT = 256

_SUFFIX = ".build"
_DIGEST_SIZE = 16


def key(*parts: bytes) -> str:
    """The key for what this very colc, on this Python, makes of `parts`."""
    return _digest(_identity(), *parts).hex()


def fetch(key: str) -> bytes | None:
    try:
        path = os.path.join(_folder(), key + _SUFFIX)
        with open(path, "rb") as file:
            checksum, content = file.read(_DIGEST_SIZE), file.read()
    except OSError:
        return None
    with contextlib.suppress(OSError):
        os.utime(path)
    return content if checksum == _digest(key.encode(), content) else None


def store(key: str, content: bytes) -> None:
    with contextlib.suppress(OSError):
        folder = _folder()
        replace_file(os.path.join(folder, key + _SUFFIX), [_digest(key.encode(), content), content], 0o600)
        _prune(folder)


def _folder() -> str:
    """Entries hold code that will be run, so a folder that others can write to is refused, by OSError."""
    base = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME", "")
    if not os.path.isabs(base):
        base = os.path.expanduser("~/.cache")
    folder = os.environ.get("COLC_CACHE")
    if not folder:
        if not os.path.isabs(base):
            raise FileNotFoundError(base)
        folder = os.path.join(base, "colc")
    os.makedirs(folder, 0o700, exist_ok=True)
    status = os.stat(folder)
    if hasattr(os, "geteuid") and (status.st_uid != os.geteuid() or status.st_mode & 0o022):
        raise PermissionError(folder)
    return folder


def _prune(folder: str) -> None:
    """Keep the entries that were used last. The drafts of killed builds age out with them."""
    with os.scandir(folder) as files:
        entries = [file for file in files if _is_ours(file.name)]
    if len(entries) > ENTRY_LIMIT:
        entries.sort(key=lambda entry: entry.stat().st_mtime_ns)
        for entry in entries[:-ENTRY_LIMIT]:
            os.unlink(entry.path)


def _is_ours(name: str) -> bool:
    return name.startswith(".colc-") or (name.endswith(_SUFFIX) and len(name) == 2 * _DIGEST_SIZE + len(_SUFFIX))


def _digest(*parts: bytes) -> bytes:
    digest = hashlib.blake2b(digest_size=_DIGEST_SIZE)
    for part in parts:
        digest.update(b"%d:" % len(part))
        digest.update(part)
    return digest.digest()


@functools.cache
def _identity() -> bytes:
    """The versions, and the size and time of each of colc's own files, which a checkout changes between versions."""
    facts: list[object] = [__version__, sys.version, sys.flags.optimize]
    folders = [os.path.dirname(__file__), os.path.dirname(runtime.__file__)]
    for folder in folders:
        with os.scandir(folder) as files:
            for file in sorted(files, key=lambda file: file.name):
                if file.name.startswith(".") or file.name in ("__pycache__", "runtime", "languages"):
                    continue
                if file.is_dir():
                    folders.append(file.path)
                else:
                    status = file.stat()
                    facts.append((file.path, status.st_size, status.st_mtime_ns))
    return ascii(facts).encode()
