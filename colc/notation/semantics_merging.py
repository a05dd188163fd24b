"""Merges the Semantic Statements of several files.

A declaration without `replace` is its file's own, even if an included file has one of that name. The two are kept
apart by giving the included one another name, so that later stages know one set of names.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

from colc.model import semantics as s
from colc.model.scope import Scope
from colc.notation.semantics_privacy import with_private_names_apart
from colc.notation.semantics_rewriting import free_names, renamed, with_commands
from colc.runtime.diagnostics import Diagnostic
from colc.runtime.source import Source

Includes = Callable[[Source, Source], bool]
REPLACED = "replaced"
_BUILT_IN = -1
_built_in = Scope(s.Semantics()).declared


def merge_semantics(parts: list[s.Semantics], includes: Includes) -> s.Semantics:
    """One whole from the parts, which stand included first. `includes(a, b)` says that file a includes file b.

    A replacement takes the place of what it replaces. Definitions that clash are all kept, for the checks to report.
    """
    parts = with_private_names_apart(parts)
    files = _Files([each for part in parts for each in part.definitions], includes)
    remarks = [
        *(each for part in parts for each in part.remarks),
        *files.idle_replacements(),
        *files.doubtful_namesakes(),
        *files.hidden_built_ins(),
    ]
    definitions = files.kept_apart()
    passes = next((each.names for each in reversed(definitions) if isinstance(each, s.Passes)), ("",))
    groups: dict[object, list[s.Definition]] = {}
    for definition in definitions:
        group = groups.setdefault(_key(definition), [])
        gone = [
            earlier
            for earlier in group
            if files.is_above(definition.span.source, earlier.span.source) and _replaces(definition, earlier, passes)
        ]
        group[:] = [earlier for earlier in group if not any(earlier is each for each in gone)]
        group += (rest for earlier in gone for rest in _other_passes(earlier, definition, passes))
        group += files.with_replaced(definition, gone[-1]) if gone else [definition]

    foreign = cache(lambda source: files.foreign(source, definitions))
    merged = _after_their_needs([each for group in groups.values() for each in group], definitions)
    whole = s.Semantics(
        tuple(replace(each, foreign=foreign(each.span.source)) if isinstance(each, s.Body) else each for each in merged)
    )
    return s.Semantics(tuple(with_commands(each, whole) for each in whole.definitions), tuple(remarks))


def _after_their_needs(merged: list[s.Definition], written: list[s.Definition]) -> Iterator[s.Definition]:
    """A replacement stands early, so the cells that its value uses and that were written before it move up too."""
    ranks = {id(each.span): rank for rank, each in enumerate(written)}
    scope, placed = Scope(s.Semantics(tuple(merged))), set[int]()
    for each in merged:
        group = {id(each): each}
        waiting = [each] if isinstance(each, s.Cell) and each.replaces else []
        for user in waiting:
            for cell in filter(None, map(scope.cell, free_names(user, scope))):
                if id(cell) not in group and id(cell) not in placed and ranks[id(cell.span)] < ranks[id(user.span)]:
                    group[id(cell)] = cell
                    waiting.append(cell)
        yield from sorted((one for one in group.values() if id(one) not in placed), key=lambda one: ranks[id(one.span)])
        placed.update(group)


def meanings(parts: list[s.Semantics], includes: Includes) -> Callable[[str, Source], int]:
    """For editors: what a public name means in a file, as a number. Equal numbers mean one declaration."""
    files = _Files([each for part in parts for each in part.definitions], includes)
    return lambda name, source: files.level(name, source) if name in files.levels else 0


class _Files:
    """Each meaning of a name has a level: 0 for the first, and one more for a declaration that hides another."""

    def __init__(self, definitions: list[s.Definition], includes: Includes) -> None:
        self.includes = includes
        self.definitions: dict[Source, list[s.Definition]] = {}
        self.declared: dict[str, dict[Source, list[s.Declaration]]] = {}
        for each in definitions:
            self.definitions.setdefault(each.span.source, []).append(each)
            if isinstance(each, s.Declaration):
                self.declared.setdefault(each.name, {}).setdefault(each.span.source, []).append(each)
        self.levels = {name: self._levels(name) for name in self.declared}
        self.shared = [name for name, levels in self.levels.items() if any(levels.values()) or _built_in(name)]
        self.taken = set(self.declared)
        self.scope = cache(self._scope)
        self.uses = cache(self._uses)

    def is_above(self, outer: Source, inner: Source) -> bool:
        return outer is not inner and self.includes(outer, inner)

    def _levels(self, name: str) -> dict[Source, int]:
        levels: dict[Source, int] = {}
        for source, own in self.declared[name].items():
            below = [other for other in levels if self.is_above(source, other)]
            nearest = max(below, key=levels.__getitem__, default=None)
            levels[source] = levels[nearest] + _hides(own, self.declared[name][nearest]) if nearest else 0
        return levels

    def level(self, name: str, source: Source) -> int:
        """A file sees what it declares or includes; or else what the nearest file that includes it sees."""
        levels = self.levels[name]
        replaced = any(each.replaces for own in self.declared[name].values() for each in own)
        if _built_in(name) and not replaced and all(self.is_above(one, source) for one in levels):
            return _BUILT_IN
        for viewer in (source, *(other for other in self.definitions if self.is_above(other, source))):
            if seen := [level for other, level in levels.items() if other is viewer or self.is_above(viewer, other)]:
                return max(seen)
        return 0

    def _scope(self, source: Source) -> Scope:
        levels = {name: self.level(name, source) for name in self.shared}
        seen = [
            each
            for name, files in self.declared.items()
            for other in reversed(files)
            if self.levels[name][other] == levels.get(name, 0)
            for each in files[other]
        ]
        return Scope(s.Semantics(tuple(seen)), foreign=self.foreign(source, [*seen]))

    def _uses(self, source: Source, name: str) -> bool:
        """Whether the file uses the name outside the declarations of it."""
        others = (each for each in self.definitions[source] if each not in self.declared[name].get(source, ()))
        return any(name in free_names(each, self.scope(source)) for each in others if name in each.span.text)

    def foreign(self, source: Source, definitions: list[s.Definition]) -> frozenset[str]:
        """The cells that only files above this one declare."""
        cells = [each for each in definitions if isinstance(each, s.Cell)]
        known = {each.name for each in cells if not self.is_above(each.span.source, source)}
        return frozenset(each.name for each in cells) - known

    def kept_apart(self) -> list[s.Definition]:
        """The last meaning of a name keeps it, unless a file uses the built-in of that name."""
        spellings: dict[Source, dict[str, str]] = {source: {} for source in self.definitions}
        for name in self.shared:
            levels = {source: self.level(name, source) for source in self.definitions}
            keeps = any(level == _BUILT_IN and self.uses(source, name) for source, level in levels.items())
            keeps = keeps or any(self.calls_built_in(each) for own in self.declared[name].values() for each in own)
            for level in range(max(levels.values()) + keeps):
                spelling = self.unused(name)
                for source in (source for source in levels if levels[source] == level):
                    spellings[source][name] = spelling
        return [
            renamed(each, self.scope(source), spellings[source] | self.calls_built_in(each))
            if spellings[source]
            else each
            for source, definitions in self.definitions.items()
            for each in definitions
        ]

    def calls_built_in(self, definition: s.Definition) -> dict[str, str]:
        """The spelling of `replaced`, if the definition uses that for the built-in that it replaces."""
        if not (isinstance(definition, s.Declaration) and definition.replaces and _built_in(definition.name)):
            return {}
        source = definition.span.source
        if REPLACED in self.declared or any(self.is_above(source, other) for other in self.declared[definition.name]):
            return {}
        return {REPLACED: definition.name} if REPLACED in free_names(definition, self.scope(source)) else {}

    def unused(self, spelling: str) -> str:
        while spelling in self.taken or any(spelling in source.text for source in self.definitions):
            spelling += "_"
        self.taken.add(spelling)
        return spelling

    def with_replaced(self, later: s.Definition, earlier: s.Definition) -> list[s.Definition]:
        """If `later` speaks of what it replaces, that stays, under another name."""
        if (
            not isinstance(earlier, s.Procedure | s.Cell)
            or REPLACED in self.declared
            or REPLACED not in later.span.text
        ):
            return [later]
        scope = self.scope(later.span.source)
        if REPLACED not in free_names(later, scope):
            return [later]
        kept = replace(earlier, name=self.unused(f"{REPLACED}_{earlier.name}"))
        return [kept, renamed(later, scope, {REPLACED: kept.name})]

    def idle_replacements(self) -> Iterator[Diagnostic]:
        passes = [each.span.source for own in self.definitions.values() for each in own if isinstance(each, s.Passes)]
        for source, definitions in self.definitions.items():
            for each in definitions:
                if isinstance(each, s.Replaceable) and each.replaces:
                    name = each.name if isinstance(each, s.Declaration) else "passes"
                    others = self.declared[name] if isinstance(each, s.Declaration) else passes
                    if not _built_in(name) and not any(self.is_above(source, other) for other in others):
                        message = f"no included file has `{name}`, so there is nothing to replace"
                        if name.startswith("_"):
                            message = "a name that begins with `_` belongs to its file alone, and cannot be replaced"
                        yield each.span.error("D304", message)

    def doubtful_namesakes(self) -> Iterator[Diagnostic]:
        """One that nothing uses was probably meant to replace the other, and so was a constant beside a constant."""
        for name in self.shared:
            levels = self.levels[name]
            for level in range(1, max(levels.values()) + 1):
                new, old = (
                    next(self.declared[name][one][0] for one in levels if levels[one] == its)
                    for its in (level, level - 1)
                )
                if all(isinstance(each, s.Cell) and each.constant for each in (new, old)) or not any(
                    self.level(name, one) == level and self.uses(one, name) for one in self.definitions
                ):
                    message = f"the included files do not see this `{name}`; write `replace` first, or rename it"
                    yield new.span.warning("D314", message, old.span.note("they see this one"))

    def hidden_built_ins(self) -> Iterator[Diagnostic]:
        """Files side by side share their names, so one can take a built-in from another that knows nothing of it."""
        for name in filter(_built_in, self.shared):
            own = [each for declared in self.declared[name].values() for each in declared]
            for source in self.definitions if not any(each.replaces for each in own) else ():
                sees = any(one is source or self.is_above(source, one) for one in self.declared[name])
                if not sees and self.level(name, source) != _BUILT_IN and self.uses(source, name):
                    message = f"this hides the built-in `{name}` from {source.name} too; write `replace`, or rename it"
                    yield own[0].span.warning("D314", message)


def _hides(own: list[s.Declaration], included: list[s.Declaration]) -> bool:
    adds = isinstance(included[0], s.Procedure) and all(isinstance(each, s.Procedure) and each.record for each in own)
    return (
        not adds and not any(each.replaces for each in own) and not (isinstance(own[0], s.Import) and own == included)
    )


def _key(definition: s.Definition) -> object:
    """Definitions with one key may replace each other."""
    match definition:
        case s.Routine(name):
            return s.Routine, name
        case s.Event():
            return id(definition)
        case s.Passes():
            return s.Passes
        case s.Procedure(name) if definition.record:
            return name, definition.record
    return definition.name


def _are_alike(one: s.Routine, other: s.Routine) -> bool:
    return len(one.operands) == len(other.operands) and len(one.items) == len(other.items)


def _other_passes(earlier: s.Definition, later: s.Definition, passes: tuple[str, ...]) -> list[s.Definition]:
    """What is left of a replaced M-routine: its body, in the passes that the later one does not run in."""
    if not (isinstance(later, s.Routine) and isinstance(earlier, s.Routine) and _are_alike(later, earlier)):
        return []
    left = tuple(name for name in s.passes_of(earlier, passes) if name not in s.passes_of(later, passes))
    return [replace(earlier, passes=left)] if left else []


def _replaces(later: s.Definition, earlier: s.Definition, passes: tuple[str, ...]) -> bool:
    if isinstance(later, s.Routine) and isinstance(earlier, s.Routine):
        shared = set(s.passes_of(later, passes)) & set(s.passes_of(earlier, passes))
        return bool(shared) or not _are_alike(later, earlier)
    if isinstance(later, s.Declaration) and isinstance(earlier, s.Declaration) and later.name != earlier.name:
        return False
    return isinstance(later, s.Import) or (isinstance(later, s.Replaceable) and later.replaces)
