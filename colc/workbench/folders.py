"""Where descriptions lie: in a user's folders, or among colc's own."""

import os
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from colc.locate import BUNDLED, SUFFIX

_PASSED_OVER = ("node_modules", "site-packages", "__pycache__")


def descriptions_in(folder: str, limit: int | None = None) -> Iterator[str]:
    """In it and below it, in `limit` folders at most. What is hidden or was installed there is passed over."""
    for parent, folders, names in islice(os.walk(folder), limit):
        folders[:] = sorted(name for name in folders if not name.startswith(".") and name not in _PASSED_OVER)
        paths = (os.path.join(parent, name) for name in sorted(names) if name.endswith(SUFFIX) and name[0] != ".")
        yield from filter(os.path.isfile, paths)


def is_bundled(path: str) -> bool:
    return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(BUNDLED))
