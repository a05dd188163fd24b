"""Where descriptions lie: in a user's folders, or among colc's own."""

import os
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from colc.locate import BUNDLED, SUFFIX
from colc.runtime.diagnostics import refuse

_PASSED_OVER = ("node_modules", "site-packages", "__pycache__")


def refuse_unreadable(error: OSError) -> None:
    """For `os.walk`, which would pass over the folder in silence, and let a check of it succeed."""
    raise refuse(error.filename, "C002", f"cannot be read: {error.strerror}")


def descriptions_in(folder: str, limit: int | None = None) -> Iterator[str]:
    """In it and below it, but for what is hidden or was installed there.

    With a `limit` on the number of folders, this is a search, which also passes over those that cannot be read.
    """
    for parent, folders, names in islice(os.walk(folder, onerror=None if limit else refuse_unreadable), limit):
        folders[:] = sorted(name for name in folders if not name.startswith(".") and name not in _PASSED_OVER)
        paths = (os.path.join(parent, name) for name in sorted(names) if name.endswith(SUFFIX) and name[0] != ".")
        yield from filter(os.path.isfile, paths)


def is_bundled(path: str) -> bool:
    return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(BUNDLED))
