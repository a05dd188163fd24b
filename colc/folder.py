"""A generated package on disk: replaced in one step, or compared with what it should be.

The folder keeps a list of the files that colc wrote. No other file is ever replaced or removed.
"""

import contextlib
import ctypes
import difflib
import glob
import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from colc.runtime.command.output import unwritable
from colc.runtime.diagnostics import refuse

MANIFEST = ".colc-files"


def write(path: str, files: dict[str, str]) -> None:
    folder = Path(os.path.realpath(path))
    wanted = _contents(files)
    try:
        if folder.exists() and not folder.is_dir():
            raise refuse(path, "C003", "cannot be written: it is a file, and a folder is needed")
        folder.parent.mkdir(parents=True, exist_ok=True)
        with _locked(folder.parent):
            ours = _listed(folder)
            _discard_drafts(folder, ours | wanted.keys())
            changed = {name for name in ours | wanted.keys() if not _holds(folder / name, wanted.get(name))}
            for name in sorted(changed - ours):
                if os.path.lexists(folder / name):
                    message = "colc did not write this file, and will not replace it; move it, or build elsewhere"
                    raise refuse(os.path.join(path, name), "C004", message)
            try:
                if changed and not _swap(folder, wanted, ours):
                    _update(folder, wanted, ours, changed)
            finally:
                _discard_drafts(folder, ours | wanted.keys())
    except OSError as error:
        raise unwritable(path, error) from None


def difference(path: str, files: dict[str, str]) -> str:
    """A unified diff from the package in `path` to `files`. Line ends that a checkout changed do not count."""
    lines: list[str] = []
    try:
        for name in sorted(_listed(Path(path)) - {MANIFEST} | files.keys()):
            file = Path(path, name)
            old = file.read_text("utf-8", "replace") if file.is_file() else None
            new = files.get(name)
            if old != new:
                lines.append(f"--- {'/dev/null' if old is None else file.as_posix()}\n")
                lines.append(f"+++ {'/dev/null' if new is None else file.as_posix()}\n")
                lines += list(difflib.unified_diff(_lines(old), _lines(new)))[2:]
    except OSError as error:
        raise refuse(error.filename or path, "C002", f"cannot be read: {error.strerror}") from None
    return "".join(lines)


def _lines(text: str | None) -> list[str]:
    *whole, rest = (text or "").split("\n")
    return [line + "\n" for line in whole] + ([f"{rest}\n\\ No newline at end of file\n"] if rest else [])


def _contents(files: dict[str, str]) -> dict[str, bytes]:
    return {name: text.encode() for name, text in files.items()} | {MANIFEST: _manifest(set(files))}


def _manifest(names: set[str]) -> bytes:
    heading = "# The files that colc wrote here. It replaces and removes no others.\n"
    return (heading + "".join(f"{name}\n" for name in sorted(names - {MANIFEST}))).encode()


def _listed(folder: Path) -> set[str]:
    """The files that an earlier build wrote, but for any name that leads out of the folder."""
    if not (folder / MANIFEST).is_file():
        return set()
    names = (folder / MANIFEST).read_text("utf-8", "replace").split("\n")
    root = folder.resolve()
    return {MANIFEST} | {
        name
        for name in names
        if name and name.isprintable() and name[0] != "#" and (root / name).parent.resolve().is_relative_to(root)
    }


def _holds(file: Path, content: bytes | None) -> bool:
    return not os.path.lexists(file) if content is None else file.is_file() and file.read_bytes() == content


@contextlib.contextmanager
def _locked(parent: Path) -> Iterator[None]:
    """Let builds into one folder take turns, where the system can lock. The lock ends with its process."""
    with contextlib.ExitStack() as stack:
        if sys.platform != "win32":
            import fcntl

            with contextlib.suppress(OSError):
                descriptor = os.open(parent, os.O_RDONLY)
                stack.callback(os.close, descriptor)
                fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield


def _draft(path: Path) -> Path:
    return path.parent / f".{path.name}.colc-draft"


def _discard_drafts(folder: Path, names: set[str]) -> None:
    """Those of this build, or of one that was killed."""
    shutil.rmtree(_draft(folder), ignore_errors=True)
    for place in {(folder / name).parent for name in names}:
        for draft in place.glob(_draft(Path("*")).name):
            with contextlib.suppress(OSError):
                draft.unlink()


def _swap(folder: Path, wanted: dict[str, bytes], ours: set[str]) -> bool:
    """Write the package beside the folder, with links to the user's files, and exchange the two.

    False if that cannot be done, or would pull the folder from under someone who works in it.
    """
    others = _others(folder, ours | wanted.keys())
    if others is None or Path.cwd().is_relative_to(folder):
        return False
    draft = _draft(folder)
    try:
        for name, content in wanted.items():
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            (draft / name).write_bytes(content)
        for name in others:
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            os.link(folder / name, draft / name, follow_symlinks=False)
        if not folder.exists():
            draft.rename(folder)
            return True
        shutil.copymode(folder, draft)
        return os.access(folder, os.W_OK) and _exchange(draft, folder)
    except OSError:
        shutil.rmtree(draft, ignore_errors=True)
        return False


def _others(folder: Path, ours: set[str]) -> list[str] | None:
    """The user's files among the package's; or None if the user has folders there too."""
    known = {parent.as_posix() for name in ours for parent in Path(name).parents}
    others = []
    for place in sorted(known):
        for file in (folder / place).iterdir() if (folder / place).is_dir() else ():
            name = file.relative_to(folder).as_posix()
            if not file.is_dir():
                others += [] if name in ours else [name]
            elif file.is_symlink():
                return None
            elif file.name == "__pycache__":
                if any(inner.suffix != ".pyc" for inner in file.iterdir()):
                    return None
            elif name not in known:
                return None
    return others


def _exchange(one: Path, other: Path) -> bool:
    """Python has no call for this, but Linux and macOS do."""
    if sys.platform == "win32":
        return False
    system = ctypes.CDLL(None)
    here, exchange = -100, 2
    if hasattr(system, "renameat2"):
        return bool(system.renameat2(here, bytes(one), here, bytes(other), exchange) == 0)
    return hasattr(system, "renamex_np") and system.renamex_np(bytes(one), bytes(other), exchange) == 0


def _update(folder: Path, wanted: dict[str, bytes], ours: set[str], changed: set[str]) -> None:
    """Write all the new files first, so that a full disk changes nothing, then move each into its place."""
    for name in (changed & wanted.keys()) - {MANIFEST}:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        _draft(folder / name).write_bytes(wanted[name])
    # Should the build be killed, the next one must know old and new files alike as its own.
    _draft(folder / MANIFEST).write_bytes(_manifest(ours | wanted.keys()))
    _draft(folder / MANIFEST).replace(folder / MANIFEST)
    _draft(folder / MANIFEST).write_bytes(wanted[MANIFEST])
    for name in [*sorted(changed - {MANIFEST}), MANIFEST]:
        file = folder / name
        # Python would take these for current if size and second happened to be the same.
        for compiled in file.parent.glob(f"__pycache__/{glob.escape(file.stem)}.*.pyc"):
            compiled.unlink(missing_ok=True)
        if name in wanted:
            _draft(file).replace(file)
        elif not file.is_dir():
            file.unlink()
