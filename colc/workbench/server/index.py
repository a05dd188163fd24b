"""Answers questions about the names of a description, across its files."""

import re
from functools import cached_property

from colc.model import lexicon
from colc.model import semantics as s
from colc.workbench.server.names import FIELD, MODE, UNIT, Key, Occurrence, lexical, occurrences
from colc.workbench.server.project import Project

_FIXED = {
    *(lexical(each.name) for each in lexicon.DEFAULTS),
    *map(lexical, (lexicon.WORDS, lexicon.ANY, *lexicon.LAYOUT)),
    (MODE, lexicon.MAIN, None),
}


class Unfit(Exception):
    """A name cannot be changed, for the reason given."""


class Index:
    """The names of the description whose main file is `main`. A file is looked through when it is first asked about."""

    def __init__(self, project: Project, main: str) -> None:
        self.project, self.paths = project, project.family(main)
        self._occurrences: dict[str, list[Occurrence]] = {}

    def _definitions(self, path: str) -> tuple[s.Definition, ...]:
        semantics = self.project.file(path)[0].semantics
        return semantics.definitions if semantics else ()

    @cached_property
    def semantics(self) -> s.Semantics:
        return s.Semantics(tuple(each for path in reversed(self.paths) for each in self._definitions(path)))

    def of(self, path: str) -> list[Occurrence]:
        if path not in self._occurrences:
            above: set[str] = set()
            known: set[str] = set()
            for other in self.paths:
                cells = above if other != path and path in self.project.family(other) else known
                cells.update(each.name for each in self._definitions(other) if isinstance(each, s.Cell))
            self._occurrences[path] = occurrences(self.project.file(path)[0], self.semantics, frozenset(above - known))
        return self._occurrences[path]

    def at(self, path: str, place: int) -> Occurrence | None:
        return next((each for each in reversed(self.of(path)) if each.span.start <= place <= each.span.end), None)

    def find(self, key: Key) -> list[Occurrence]:
        paths = (path for path in self.paths if key[1] in self.project.text(path))
        return [each for path in paths for each in self.of(path) if each.key == key]

    def definitions(self, key: Key) -> list[Occurrence]:
        return [each for each in self.find(key) if each.defines]


def references(project: Project, index: Index, key: Key) -> list[Occurrence]:
    """Also in each other description that includes a definition of the name."""
    found = {
        (each.span.source.name, each.span.start): each
        for one in _sharing(project, index, key)
        for each in one.find(key)
    }
    return [found[place] for place in sorted(found)]


def _sharing(project: Project, index: Index, key: Key) -> list[Index]:
    homes = {each.span.source.name for each in index.definitions(key)}
    files = {file for home in homes for file in project.includers(home)}
    mains = (file for file in sorted(files) if not any(file in project.family(other)[1:] for other in files))
    return [index, *(Index(project, main) for main in mains if main != index.paths[0])]


def check_renaming(project: Project, index: Index, key: Key) -> None:
    """Raises Unfit unless the name is the writer's to change."""
    definitions = index.definitions(key)
    if key[0] == FIELD:
        raise Unfit("Values have no types, so the uses of a field or a member cannot be told from others of its name.")
    if not definitions or key in _FIXED or any(isinstance(each.defines, s.Import) for each in definitions):
        raise Unfit(f"`{key[1]}` is not defined by this description.")
    for path in {each.span.source.name for each in definitions}:
        if project.is_foreign(path):
            raise Unfit(f"`{key[1]}` is defined in {path}, which comes with colc.")


def rename(project: Project, index: Index, key: Key, name: str) -> list[Occurrence]:
    """The places to change. The change is tried first: every name must then mean what it meant."""
    check_renaming(project, index, key)
    if not re.fullmatch(r"[^\W\d]\w*(?:\.\w+)*" if key[0] == UNIT else r"[^\W\d]\w*", name):
        raise Unfit(f"`{name}` is no name.")
    in_lexicon = any(isinstance(each.defines, lexicon.Definition) for each in index.definitions(key))
    if in_lexicon and name[0].isupper() != key[1][0].isupper():
        raise Unfit("The name of a class begins with a capital, and that of a fragment does not.")
    if (key[0], name, None) in _FIXED:
        raise Unfit(f"`{name}` has a meaning already.")
    places = references(project, index, key)
    texts: dict[str, str] = {}
    for each in reversed(places):
        text = texts.setdefault(path := each.span.source.name, project.text(path))
        texts[path] = text[: each.span.start] + name + text[each.span.end :]
    changed = project.changed(texts)
    for before in _sharing(project, index, key):
        if broken := [path for path in before.paths if not project.file(path)[1]]:
            raise Unfit(f"{broken[0]} has a fault of syntax, which may hide a use of the name.")
        after = Index(changed, before.paths[0])
        if not all(changed.file(path)[1] for path in texts) or _shape(before) != _shape(after):
            raise Unfit(f"`{name}` has a meaning already.")
    return places


def _shape(index: Index) -> list[int]:
    """Which occurrences go together, whatever they are called."""
    numbers: dict[Key, int] = {}
    return [numbers.setdefault(each.key, len(numbers)) for path in index.paths for each in index.of(path)]
