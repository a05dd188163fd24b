"""Python names for the names of the Semantic Statements. A name is kept as it is wherever that clashes with nothing."""

import keyword

from colc.model.scope import LIBRARY_FUNCTIONS, PYTHON_FUNCTIONS, scope_of
from colc.model.semantics import Body, Event, Procedure, Record, Routine, Semantics, Table, passes_of
from colc.runtime.source import Source
from colc.runtime.translation.driver import Translation

# The runtime's names that generated code may import, by module.
RUNTIME = {
    "translation.buffers": ("Buffer",),
    "translation.calls": ("call_keyed", "call_spread"),
    "translation.faults": ("Failure", "failures", "no_clause", "used"),
    "translation.built_ins": (*LIBRARY_FUNCTIONS, "all_hold", "any_hold"),
    "translation.records": ("DEFAULT", "Record", "Tree"),
    "translation.routines": ("Pass", "Routine"),
    "translation.sets": ("OrderedSet",),
    "translation.symbol_tables": ("TABLE_FAILURES", "Entry", "Stack", "Table"),
    "translation.driver": ("Translation",),
}
_KEYWORDS = frozenset({*keyword.kwlist, "self"})
_GLOBALS = _KEYWORDS.union(PYTHON_FUNCTIONS, *RUNTIME.values(), ("CLAUSES", "Translator", "count", "map", "next"))
_MEMBERS = _KEYWORDS.union(dir(Translation(Source(""))))


def _plain(name: str) -> str:
    """Python takes some different letters for the same, so only ASCII is kept."""
    return "".join(
        each if each.isascii() and (each.isalnum() or each == "_") else f"u{ord(each):04x}_" for each in name
    )


def _avoiding(name: str, taken: frozenset[str]) -> str:
    """Names that end in `_` already get one more, so that two names never become one."""
    return _plain(name) + "_" * (name.rstrip("_") in taken)


def method_name(routine_name: str) -> str:
    """The method of an M-routine, in the last pass."""
    name = _plain(routine_name)
    is_free = name[:1].isupper() and name not in _KEYWORDS and not name.startswith("M_")
    return name if is_free else f"M_{name}"


def local_name(name: str) -> str:
    return _avoiding(name, _GLOBALS - {"count", "map"})


def field_name(name: str) -> str:
    return _avoiding(name, _KEYWORDS)


class Names:
    """The names that depend on the whole description. It also notes what the generated code needs to import."""

    def __init__(self, semantics: Semantics) -> None:
        self.used: set[str] = set()
        self._members = set(_MEMBERS.union(method_name(routine.name) for routine in semantics.routines))
        self.attributes = {name: self._member(name) for name in semantics.declarations}
        self._methods = {id(body): self._method(body, semantics) for body in semantics.bodies}
        taken = set(_GLOBALS).union(*(map(local_name, scope_of(each, semantics).locals) for each in semantics.bodies))
        self._classes: dict[str, str] = {}
        for kind, suffix in ((Record, ""), (Table, "_entry")):
            for name, declaration in semantics.declarations.items():
                if isinstance(declaration, kind):
                    self._classes[name] = _free(name + suffix, taken)

    def method(self, body: Body) -> str:
        return self._methods[id(body)]

    def class_of(self, name: str) -> str:
        """The class of a record, or of a table's entries."""
        return self._classes.get(name) or self.runtime(name)

    def runtime(self, name: str) -> str:
        self.used.add(name)
        return name

    def _member(self, name: str) -> str:
        return _free(name, self._members)

    def _method(self, body: Body, semantics: Semantics) -> str:
        match body:
            case Routine(name) if semantics.passes[-1] in passes_of(body, semantics.passes):
                return method_name(name)
            case Routine(name):
                return self._member(f"{method_name(name)}_in_{body.passes[0]}")
            case Event(name):
                return self._member(f"at_{name}")
            case Procedure(name) if any(clause.record for clause in semantics.procedures[name]):
                return self._member(f"{name}_of_{body.record or 'other'}")
        return self.attributes[body.name]


def _free(name: str, taken: set[str]) -> str:
    name = _plain(name)
    while name in taken:
        name += "_"
    taken.add(name)
    return name
