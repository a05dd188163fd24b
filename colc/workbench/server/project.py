"""The descriptions in an editor's folders: their texts, saved or not, and which files make a whole."""

import os
import re
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice
from pathlib import Path

from colc import pipeline
from colc.locate import BUNDLED, SUFFIX, find_file
from colc.model.description import File
from colc.notation.file import parse_file
from colc.notation.includes import read_description
from colc.runtime.depth import ROOM
from colc.runtime.diagnostics import Diagnostic, Refusal, refuse
from colc.runtime.reading import read_source
from colc.runtime.source import Source
from colc.workbench.highlighting.notation import PARTS

FOLDER_LIMIT = 2000
REPAIR_LIMIT = 8

_INCLUDE = re.compile(r"""^[ \t]*INCLUDE[ \t]*(["'])(.+?)\1""", re.MULTILINE)
_COMPILER = re.compile(r"^[ \t]*COMPILER[ \t]+\w", re.MULTILINE)
_PASSED_OVER = ("node_modules", "site-packages", "__pycache__")


@dataclass
class Project:
    """A file is known by its real path. One Project serves one request, and reads each file once."""

    buffers: dict[str, str]
    folders: list[str] = field(default_factory=list)
    _texts: dict[str, str] = field(default_factory=dict)
    _families: dict[str, list[str]] = field(default_factory=dict)

    def changed(self, texts: dict[str, str]) -> "Project":
        """The files as they were read, but for these."""
        return Project(self.buffers | texts, self.folders, self._texts | texts)

    def text(self, path: str) -> str:
        if path not in self._texts:
            try:
                self._texts[path] = self.source(path).text
            except Refusal:
                self._texts[path] = ""
        return self._texts[path]

    def source(self, path: str) -> Source:
        if path in self.buffers:
            return Source(self.buffers[path], path)
        if not os.path.isfile(path):
            raise refuse(path, "C002", "cannot be read: it is no file")
        return read_source(path)[0]

    def family(self, path: str) -> list[str]:
        """The file, and all that it includes, directly or not."""
        if path not in self._families:
            found = self._families[path] = [path]
            for file in found:
                for _, name in _INCLUDE.findall(self.text(file)):
                    if (inner := included(file, name)) and inner not in found:
                        found.append(inner)
        return self._families[path]

    def includers(self, path: str) -> list[str]:
        """The files whose family has this one. They are looked for beside it, and in the editor's folders."""
        near = {file for folder in {os.path.dirname(path), *self.folders} for file in _files(folder, self.folders)}
        return sorted(file for file in near | self.buffers.keys() | {path} if path in self.family(file))

    def main(self, path: str) -> str:
        """The description that a file is part of: the nearest that has a COMPILER, or else the largest."""
        if _COMPILER.search(self.text(path)):
            return path

        def distance(file: str) -> tuple[bool, int, int]:
            named = bool(_COMPILER.search(self.text(file)))
            shared = len(os.path.commonprefix([os.path.dirname(file) + os.sep, path]))
            return not named, -shared if named else 0, len(self.family(file)) * (1 if named else -1)

        return min(self.includers(path), key=distance)

    def beside(self, path: str) -> list[str]:
        """The names of the other descriptions in a file's folder."""
        return [os.path.basename(file) for file in _files(os.path.dirname(path), []) if file != path]

    def is_foreign(self, path: str) -> bool:
        """Whether it is a bundled file, and the editor was not opened on those."""
        return Path(path).is_relative_to(os.path.realpath(BUNDLED)) and not any(
            Path(path).is_relative_to(folder) and "site-packages" not in Path(path).relative_to(folder).parts
            for folder in self.folders
        )

    def check(self, main: str) -> list[Diagnostic]:
        """What `colc check` would report if all were saved."""

        def load(path: Path) -> Source:
            return self.source(os.path.realpath(path))

        try:
            with ROOM:
                return list(pipeline.check(read_description(self.source(main), load)).warnings)
        except Refusal as refusal:
            return refusal.diagnostics

    def file(self, path: str) -> tuple[File, bool]:
        """The file's model, and whether that is all of it."""
        return _parse(path, self.text(path))


def included(file: str, name: str) -> str | None:
    found = None if "\0" in name else find_file(name, os.path.dirname(file))
    return found and os.path.realpath(found)


def _files(folder: str, deep: list[str]) -> list[str]:
    found = []
    for inner, folders, names in islice(os.walk(folder), FOLDER_LIMIT if folder in deep else 1):
        folders[:] = sorted(name for name in folders if not name.startswith(".") and name not in _PASSED_OVER)
        found += [os.path.realpath(os.path.join(inner, name)) for name in names if name.endswith(SUFFIX)]
    return found


@lru_cache(256)
def _parse(path: str, text: str) -> tuple[File, bool]:
    """While one is typing there is mostly a fault. Its entry is blanked out, so that all others keep their places."""
    for attempt in range(REPAIR_LIMIT):
        try:
            with ROOM:
                return parse_file(Source(text, path)), not attempt
        except Refusal as refusal:
            for fault in refusal.diagnostics:
                if fault.code == "D004" and (part := re.search(r"no line (\w+ END)", fault.message)):
                    text += f"\n{part[1]}\n"
                    continue
                start, end = entry_at(text, fault.place)
                text = text[:start] + re.sub(".", " ", text[start:end]) + text[end:]
    return File((), (), (), None), False


def entry_at(text: str, place: int) -> tuple[int, int]:
    """The extent of the entry at `place`: a line at the margin of its part, with those that are indented below it."""
    before = text[:place].rstrip()
    if before.endswith(":") and "\n" in text[len(before) : place]:  # A block is missing.
        place = len(before)
    start, margin = 0, None
    for line in re.finditer(r"^([ \t]*)(?![\s)\]}]|--)(.*)", text, re.MULTILINE):
        border = not line[1] and line[2].startswith(PARTS)
        if border or margin is None or len(line[1]) <= margin:
            if line.start() > place:
                return start, line.start()
            start, margin = line.start(), None if border else len(line[1])
    return start, len(text)
