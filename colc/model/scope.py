"""What a name means in the body of an M-routine or a procedure."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from colc.model import actions as a
from colc.model.semantics import Body, Cell, Declaration, Import, Procedure, Record, Semantics

PYTHON_FUNCTIONS = frozenset({
    "abs", "all", "any", "bin", "bool", "chr", "dict", "divmod", "enumerate", "float", "format", "hex", "int",
    "isinstance", "len", "list", "max", "min", "oct", "ord", "range", "repr", "reversed", "round", "set", "sorted",
    "str", "sum", "tuple", "zip",
})  # fmt: skip
PYTHON_TYPES = frozenset({"bool", "dict", "float", "int", "list", "set", "str", "tuple"})
# With the least and the most arguments. The first are in the runtime's built_ins.py, the others the translator's own.
LIBRARY_FUNCTIONS = {
    "ceil": (1, 1), "changed": (1, 1), "escape_bytes": (1, 2), "float_bits": (1, 1), "floor": (1, 1),
    "isfinite": (1, 1), "matches": (2, 2), "quote": (1, 1), "sqrt": (1, 1), "suggestion": (2, 3),
    "unescape": (1, 1), "utf8": (1, 1),
}  # fmt: skip
TRANSLATOR_FUNCTIONS = {
    "buffer": (0, 0), "column": (0, 1), "hole": (0, 0), "line": (0, 1), "line_text": (0, 1),
    "origin": (1, 1), "place_of": (1, 1),
}  # fmt: skip
FUNCTIONS = PYTHON_FUNCTIONS.union(LIBRARY_FUNCTIONS, TRANSLATOR_FUNCTIONS)
VALUES = frozenset({"here", "mark", "source_name"})
TREE = Record("Tree", (a.Parameter("name"), a.Parameter("children")))
ENTRY_FIELDS = ("key", "depth")


@dataclass(frozen=True)
class Local:
    name: str


@dataclass(frozen=True)
class BuiltIn:
    name: str


Meaning = Local | Declaration | BuiltIn | None


@dataclass(frozen=True)
class Scope:
    semantics: Semantics
    locals: frozenset[str] = frozenset()
    foreign: frozenset[str] = frozenset()
    past: frozenset[tuple[str, int]] = frozenset()  # the name and place of each call as in `value = value(tree)`

    def within(self, names: Iterable[str]) -> Scope:
        names = set(names)
        return replace(
            self, locals=self.locals | names, past=frozenset(one for one in self.past if one[0] not in names)
        )

    def declared(self, name: str) -> Declaration | BuiltIn | None:
        """What the name means if no local hides it."""
        if name in self.semantics.declarations:
            return self.semantics.declarations[name]
        if name == TREE.name:
            return TREE
        return BuiltIn(name) if name in FUNCTIONS or name in VALUES else None

    def meaning(self, node: a.Expression | None) -> Meaning:
        """What the expression names, if it is a name."""
        if not isinstance(node, a.Name):
            return None
        return Local(node.name) if node.name in self.locals else self.declared(node.name)

    def callee(self, node: a.Expression) -> Meaning:
        """A local does not hide the function that gives it its first value."""
        if isinstance(node, a.Name) and (node.name, node.span.start) in self.past:
            found = self.declared(node.name)
            if isinstance(found, Procedure | Record | Import) or (
                isinstance(found, BuiltIn) and node.name in FUNCTIONS
            ):
                return found
        return self.meaning(node)

    def cell(self, name: str) -> Cell | None:
        found = self.semantics.declarations.get(name)
        return found if isinstance(found, Cell) and name not in self.foreign else None

    def captures(self, pattern: a.Expression) -> Iterator[a.Name]:
        """The names that a pattern binds, each as often as it stands there."""
        match pattern:
            case a.Name(name):
                if name != "_" and not names_a_constant(name):
                    yield pattern
            case a.Call(_, parts) | a.Display(_, parts) | a.Operation(parts):
                for part in parts:
                    yield from self.captures(part)
            case a.Keyword(_, inner) | a.Starred(inner):
                yield from self.captures(inner)
            case a.Alias(inner, name):
                yield from self.captures(inner)
                yield name


def names_a_constant(name: str) -> bool:
    """In a pattern, a name is a constant if its first letter is a capital."""
    return name.lstrip("_")[:1].isupper()


def targets(target: a.Expression) -> Iterator[a.Expression]:
    """What an assignment or a loop sets, one by one."""
    match target:
        case a.Display("list" | "tuple", elements) | a.Chain(elements):
            for element in elements:
                yield from targets(element)
        case a.Starred(inner):
            yield from targets(inner)
        case _:
            yield target


def target_names(target: a.Expression) -> list[str]:
    return [each.name for each in targets(target) if isinstance(each, a.Name)]


def is_pattern(target: a.Expression) -> bool:
    """Whether the left of `=` is to be matched, and not merely assigned."""
    return not all(isinstance(each, a.Name | a.Field | a.Index) for each in targets(target))


def assigned_names(body: Body, scope: Scope) -> set[str]:
    """The locals that the statements of a body set."""
    names: set[str] = set()
    for node in a.statements(body.body):
        match node:
            case a.Assign(target) if not is_pattern(target):
                names.update(name for name in target_names(target) if not scope.cell(name))
            case a.Assign(pattern) | a.Case(pattern):
                names.update(each.name for each in scope.captures(pattern))
            case a.For(target):
                names.update(target_names(target))
    return names


def given_names(body: Body, scope: Scope) -> list[str]:
    """The locals that have values when a body begins."""
    pattern = body.pattern if isinstance(body, Procedure) else None
    return [each.name for each in (*body.parameters, *(scope.captures(pattern) if pattern else ()))]


def scope_of(body: Body, semantics: Semantics) -> Scope:
    scope = Scope(semantics, foreign=body.foreign)
    given = given_names(body, scope)
    return replace(
        scope.within([*given, *assigned_names(body, scope)]), past=frozenset(_calls_past_locals(body, given))
    )


def _calls_past_locals(body: Body, given: list[str]) -> Iterator[tuple[str, int]]:
    """A local's own name, called in what is assigned to it, as long as it has been given no value in another way."""
    otherwise = set(given)
    for node in a.statements(body.body):
        if isinstance(node, a.Assign | a.For):
            value = node.value if isinstance(node, a.Assign) else node.source
            for name in set(target_names(node.target)) - otherwise:
                calls = [one for one in a.walk(value) if isinstance(one, a.Call) and one.function == a.Name(name)]
                yield from ((name, one.function.span.start) for one in calls)
                otherwise.update(() if calls else [name])
