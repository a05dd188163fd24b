"""The descriptions in some folders: their texts, saved or still in an editor, and which files make a whole."""

import os
import re
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from colc import pipeline
from colc.locate import find_file
from colc.model.description import File
from colc.notation.file import parse_file
from colc.notation.includes import read_description
from colc.runtime.depth import ROOM
from colc.runtime.diagnostics import Diagnostic, Refusal, refuse
from colc.runtime.reading import read_source
from colc.runtime.source import Source
from colc.workbench.folders import descriptions_in, is_bundled
from colc.workbench.highlighting.notation import PARTS

FOLDER_LIMIT = 2000
REPAIR_LIMIT = 8

_INCLUDE = re.compile(r"""^[ \t]*INCLUDE[ \t]*(["'])(.+?)\1""", re.MULTILINE)
_COMPILER = re.compile(r"^[ \t]*COMPILER[ \t]+\w", re.MULTILINE)


@dataclass
class Project:
    """A file is known by its real path. One Project serves one request, and reads each file once."""

    buffers: dict[str, str]
    folders: list[str] = field(default_factory=list)
    _texts: dict[str, str] = field(default_factory=dict)
    _families: dict[str, list[str]] = field(default_factory=dict)
    _found: dict[str, list[str]] = field(default_factory=dict)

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
        """The file, and all that it includes, directly or not. Backwards, this is the order of merging."""
        if path not in self._families:
            seen, merged = {path}, []

            def visit(file: str) -> None:
                for _, name in _INCLUDE.findall(self.text(file)):
                    if (inner := included(file, name)) and inner not in seen:
                        seen.add(inner)
                        visit(inner)
                merged.append(file)

            visit(path)
            self._families[path] = merged[::-1]
        return self._families[path]

    def includes(self, outer: str, inner: str) -> bool:
        return inner != outer and inner in self.family(outer)

    def _near(self, folder: str) -> list[str]:
        if folder not in self._found:
            found = descriptions_in(folder, FOLDER_LIMIT if folder in self.folders else 1)
            self._found[folder] = list(map(os.path.realpath, found))
        return self._found[folder]

    def includers(self, path: str) -> list[str]:
        """The files whose family has this one. They are looked for beside it, just above it, and in the folders."""
        beside = os.path.dirname(path)
        near = {file for folder in {beside, os.path.dirname(beside), *self.folders} for file in self._near(folder)}
        return sorted(file for file in near | self.buffers.keys() | {path} if path in self.family(file))

    def wholes(self, path: str) -> list[str]:
        """Those of its includers that no other includes."""
        files = self.includers(path)
        return [file for file in files if not any(self.includes(other, file) for other in files)]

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
        return [os.path.basename(file) for file in descriptions_in(os.path.dirname(path), 1) if file != path]

    def is_foreign(self, path: str) -> bool:
        """Whether it is a bundled file, and the editor was not opened on those."""
        return is_bundled(path) and not any(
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
