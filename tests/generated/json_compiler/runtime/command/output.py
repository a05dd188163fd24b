"""Delivers a result. A file is replaced in one step, so a reader sees the old content or the new, and never a part."""

from __future__ import annotations

import os
import stat
import sys

from ..diagnostics import Refusal, refuse

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable


def deliver(pieces: Iterable[str], path: str | None) -> None:
    """Write a text to the file `path`, or to standard output for None or "-"."""
    deliver_bytes((piece.encode("utf-8", "backslashreplace") for piece in pieces), path)


def deliver_bytes(pieces: Iterable[bytes], path: str | None, mode: int = 0o666) -> None:
    try:
        if path is None or path == "-" or _is_standard_output(path):
            sys.stdout.flush()
            # Under PYTHONUNBUFFERED, sys.stdout would drop the rest of a write that a full disk cut short.
            with open(sys.stdout.fileno(), "wb", closefd=False) as stream:
                stream.writelines(pieces)
        elif names_a_folder(path):
            raise refuse(path, "C003", "cannot be written: it names a folder, and a file is needed")
        elif os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as device:
                device.writelines(pieces)
        else:
            replace_file(os.path.realpath(path), pieces, mode)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise unwritable("<stdout>" if path is None or path == "-" else path, error) from None


def names_a_folder(path: str) -> bool:
    return os.path.isdir(path) or path.endswith(("/", os.sep))


def make_folder(path: str) -> None:
    try:
        os.makedirs(path, exist_ok=True)
    except FileExistsError:
        raise refuse(path, "C003", "cannot be written: it is a file, and a folder is needed") from None
    except OSError as error:
        raise unwritable(path, error) from None


def replace_file(path: str, pieces: Iterable[bytes], mode: int = 0o666) -> None:
    """A file that is there keeps its permissions, and gains those to execute if `mode` has them."""
    draft = os.path.join(os.path.dirname(path), f".colc-{os.urandom(6).hex()}")
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            file.writelines(pieces)
        if os.path.isfile(path):
            os.chmod(draft, stat.S_IMODE(os.stat(path).st_mode) | os.stat(draft).st_mode & 0o111)
        os.replace(draft, path)
    finally:
        if os.path.lexists(draft):
            os.unlink(draft)


def protect(inputs: Iterable[str], outputs: Iterable[str | None]) -> None:
    """Refuse to write a result over a file that it is made from."""
    read = {_identity(path) for path in inputs} - {None}
    for path in outputs:
        if path is not None and _identity(path) in read:
            raise refuse(path, "C004", "the result would replace this file, which is an input")


def unwritable(path: str, error: OSError) -> Refusal:
    return refuse(path, "C003", f"cannot be written: {error.strerror or error}")


def _identity(path: str) -> tuple[int, int] | None:
    if path == "-" or not os.path.isfile(path):
        return None
    status = os.stat(path)
    return status.st_dev, status.st_ino


def _is_standard_output(path: str) -> bool:
    """Replacing the file behind /dev/stdout would lose what else is written to it."""
    try:
        return os.path.samestat(os.stat(path), os.fstat(sys.stdout.fileno()))
    except (OSError, ValueError):
        return False
