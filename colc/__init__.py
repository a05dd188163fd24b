"""colc turns the description of a language into a whole compiler."""

from __future__ import annotations

import os

from .runtime.diagnostics import Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import ModuleType

__all__ = ["Refusal", "load"]
__version__ = "0.1.0"


def load(description: str | os.PathLike[str], *, method: str | None = None, encoding: str | None = None) -> ModuleType:
    """The generated package for a path or a bundled language. A faulty description raises `Refusal`."""
    from .loading import load_build

    return load_build(os.fspath(description), method, encoding).package
