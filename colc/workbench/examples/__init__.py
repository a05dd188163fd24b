"""The examples beside a description: sources, each with the results that are expected of it."""

import codecs
import os
from dataclasses import dataclass
from pathlib import Path

from colc.runtime.command.output import deliver, unwritable
from colc.runtime.diagnostics import Refusal, refuse
from colc.runtime.reading import read_bytes
from colc.workbench.folders import refuse_unreadable

UNITS, CODE, OUTPUT, MESSAGES, INPUT = ".units", ".code", ".out", ".err", ".in"
RESULTS = (MESSAGES, OUTPUT, CODE, UNITS)

Results = dict[str, str]  # by suffix


@dataclass(frozen=True)
class Example:
    path: Path

    def beside(self, suffix: str) -> Path:
        return self.path.with_suffix(suffix)

    def expected(self) -> Results:
        return {suffix: _stored(self.beside(suffix)) for suffix in RESULTS if self.beside(suffix).is_file()}

    def update(self, suffix: str, text: str | None) -> None:
        """None removes the file."""
        path = self.beside(suffix)
        if text is not None:
            deliver([text], str(path))
            return
        try:
            path.unlink()
        except OSError as error:
            raise unwritable(str(path), error) from None


def _stored(path: Path) -> str:
    """A result is compared to the letter, so only what a shell or a checkout on Windows does to it is undone."""
    data = read_bytes(str(path))
    codec = "utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    return data.decode(codec, "backslashreplace").replace("\r\n", "\n")


def folder_of(description: Path) -> Path:
    shared = description.parent / "examples"
    return shared / description.stem if (shared / description.stem).is_dir() else shared


def find_examples(description: Path) -> list[Example]:
    folder = folder_of(description)
    others = {description.parent / "examples" / other.stem for other in description.parent.glob("*.col")}
    named: dict[Path, list[Path]] = {}
    for parent, folders, files in os.walk(folder, onerror=refuse_unreadable) if folder.is_dir() else ():
        folders[:] = [name for name in folders if _counts(name) and Path(parent, name) not in others]
        for path in (Path(parent, name) for name in sorted(files) if _counts(name)):
            named.setdefault(path.with_suffix(""), []).append(path)
    examples, faults = [], []
    for _, paths in sorted(named.items()):
        match [path for path in paths if path.suffix not in (*RESULTS, INPUT)]:
            case [source]:
                examples.append(Example(source))
            case []:
                faults += refuse(str(paths[0]), "D531", "there is no source of this name beside it").diagnostics
            case [first, second, *_]:
                message = f"this would share its results with {first.name}; rename one of them"
                faults += refuse(str(second), "D531", message).diagnostics
    if faults:
        raise Refusal(*faults)
    return examples


def _counts(name: str) -> bool:
    return not name.startswith((".", "README", "__pycache__", "Thumbs.db", "desktop.ini")) and not name.endswith(
        ("~", "#")
    )
