"""Answers questions about the names of a description, across its files."""

from collections.abc import Callable
from functools import cached_property

from colc.model import semantics as s
from colc.model.scope import Scope
from colc.notation.semantics_merging import meanings
from colc.runtime.source import Source
from colc.workbench.project import Project
from colc.workbench.server.names import DECLARED, Key, Occurrence, occurrences


class Index:
    """The names of the description whose main file is `main`. A file is looked through when it is first asked about."""

    def __init__(self, project: Project, main: str) -> None:
        self.project, self.paths = project, project.family(main)
        self._occurrences: dict[str, list[Occurrence]] = {}

    @cached_property
    def _parts(self) -> dict[str, s.Semantics]:
        return {path: part for path in reversed(self.paths) if (part := self.project.file(path)[0].semantics)}

    @cached_property
    def _meanings(self) -> Callable[[str, Source], int]:
        return meanings(list(self._parts.values()), lambda outer, inner: self.project.includes(outer.name, inner.name))

    def key(self, name: str, path: str) -> Key:
        """That of the declaration which a name stands for in a file. Two files may each have their own."""
        if name.startswith("_"):
            return DECLARED, name, path
        own = self._parts[path].definitions if path in self._parts else ()
        return DECLARED, name, self._meanings(name, own[0].span.source if own else Source("", path))

    def scope(self, path: str) -> Scope:
        """With the declarations that the file sees, and all the M-routines."""
        seen = [
            each
            for home, part in self._parts.items()
            for each in part.definitions
            if not isinstance(each, s.Declaration) or self.key(each.name, home) == self.key(each.name, path)
        ]
        cells = [each for each in seen if isinstance(each, s.Cell)]
        known = {each.name for each in cells if not self.project.includes(each.span.source.name, path)}
        return Scope(s.Semantics(tuple(seen)), foreign=frozenset(each.name for each in cells) - known)

    def of(self, path: str) -> list[Occurrence]:
        if path not in self._occurrences:
            file = self.project.file(path)[0]
            self._occurrences[path] = occurrences(file, self.scope(path), lambda name: self.key(name, path))
        return self._occurrences[path]

    def at(self, path: str, place: int) -> Occurrence | None:
        return next((each for each in reversed(self.of(path)) if each.span.start <= place <= each.span.end), None)

    def find(self, key: Key) -> list[Occurrence]:
        paths = (path for path in self.paths if key[1] in self.project.text(path))
        return [each for path in paths for each in self.of(path) if each.key == key]

    def definitions(self, key: Key) -> list[Occurrence]:
        return [each for each in self.find(key) if each.defines]


def references(index: Index, key: Key) -> list[Occurrence]:
    """Also in each other description that shares a file in which the name stands."""
    found = {
        (each.span.source.name, each.span.start): each for one, its in linked(index, key) for each in one.find(its)
    }
    return [found[place] for place in sorted(found)]


def linked(index: Index, key: Key) -> list[tuple[Index, Key]]:
    """Each of those descriptions, with the key that the name has there."""
    indexes, found = {index.paths[0]: index}, [(index, key)]
    for one, its in found:
        places = {each.span.source.name: each.span.start for each in one.find(its)} if one.definitions(its) else {}
        for path, place in places.items():
            for main in index.project.wholes(path):
                other = indexes.setdefault(main, Index(index.project, main))
                if (there := other.at(path, place)) and (other, there.key) not in found:
                    found.append((other, there.key))
    return found
