"""The Semantic Statements: declarations and M-routines. Their bodies are in `actions`."""

from dataclasses import dataclass, field
from functools import cached_property

from colc.model.actions import Block, Call, Expression, Give, Name, Parameter, statements
from colc.model.span import Node, Span
from colc.runtime.diagnostics import Diagnostic

ALL = "all"


@dataclass(frozen=True)
class Replaceable(Node):
    """`replaces` says that the word `replace` stands before it."""

    replaces: bool = field(default=False, kw_only=True)


@dataclass(frozen=True)
class Cell(Replaceable):
    name: str
    value: Expression | None = None
    constant: bool = False


@dataclass(frozen=True)
class Stack(Replaceable):
    name: str


@dataclass(frozen=True)
class Buffer(Replaceable):
    name: str


@dataclass(frozen=True)
class Counter(Replaceable):
    """`fresh name "prefix"`"""

    name: str
    prefix: str


@dataclass(frozen=True)
class Record(Replaceable):
    name: str
    fields: tuple[Parameter, ...]


@dataclass(frozen=True)
class Table(Replaceable):
    name: str
    fields: tuple[Parameter, ...]
    by_block: bool


@dataclass(frozen=True)
class Enumeration(Replaceable):
    name: str
    members: tuple[Parameter, ...]


@dataclass(frozen=True)
class Import(Replaceable):
    name: str
    module: str
    function: str


@dataclass(frozen=True)
class Procedure(Replaceable):
    """A procedure, or with a `pattern` its clause for one kind of first argument.

    `foreign` holds the cells of files that include this one: to assign such a name makes a local.
    """

    name: str
    parameters: tuple[Parameter, ...]
    body: Block
    foreign: frozenset[str] = frozenset()
    pattern: Call | None = None

    @property
    def record(self) -> str | None:
        return self.pattern.function.name if self.pattern and isinstance(self.pattern.function, Name) else None


@dataclass(frozen=True)
class Routine(Node):
    """One body of an M-routine, for the passes named, or else for the last."""

    name: str
    operands: tuple[Parameter, ...]
    items: tuple[Parameter, ...]
    passes: tuple[str, ...]
    body: Block
    foreign: frozenset[str] = frozenset()

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return self.operands + self.items


@dataclass(frozen=True)
class Event(Node):
    """`at start` or `at end`."""

    name: str
    parameters: tuple[Parameter, ...]
    passes: tuple[str, ...]
    body: Block
    foreign: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Passes(Replaceable):
    names: tuple[str, ...]


Declaration = Cell | Stack | Buffer | Counter | Record | Table | Enumeration | Import | Procedure
Body = Procedure | Routine | Event
Definition = Declaration | Routine | Event | Passes


@dataclass(frozen=True)
class Semantics:
    """`remarks` are what was noticed in reading and merging, for the checks to report."""

    definitions: tuple[Definition, ...] = ()
    remarks: tuple[Diagnostic, ...] = field(default=(), compare=False)

    @cached_property
    def declarations(self) -> dict[str, Declaration]:
        """The first declaration of each name."""
        found: dict[str, Declaration] = {}
        for each in self.definitions:
            if isinstance(each, Declaration):
                found.setdefault(each.name, each)
        return found

    @cached_property
    def procedures(self) -> dict[str, list[Procedure]]:
        """The clauses of each procedure."""
        found: dict[str, list[Procedure]] = {}
        for each in self.definitions:
            if isinstance(each, Procedure):
                found.setdefault(each.name, []).append(each)
        return found

    @property
    def routines(self) -> tuple[Routine, ...]:
        return tuple(each for each in self.definitions if isinstance(each, Routine))

    @property
    def bodies(self) -> tuple[Body, ...]:
        return tuple(each for each in self.definitions if isinstance(each, Body))

    @cached_property
    def passes(self) -> tuple[str, ...]:
        """The names of the passes. The only pass of a description that declares none has the empty name."""
        return next((each.names for each in self.definitions if isinstance(each, Passes)), ("",))


@dataclass(frozen=True)
class Signature:
    """How many operands and items an M-routine takes, and how many operands it gives."""

    operands: int
    items: int
    gives: int
    span: Span


def passes_of(body: Routine | Event, passes: tuple[str, ...]) -> tuple[str, ...]:
    return passes if ALL in body.passes else body.passes or passes[-1:]


def gives(body: Body) -> int:
    return max((len(node.values) for node in statements(body.body) if isinstance(node, Give)), default=0)


def signatures(semantics: Semantics) -> dict[str, Signature]:
    """The signature of each M-routine, in the order of the description."""
    found: dict[str, Signature] = {}
    for routine in semantics.routines:
        count = gives(routine)
        if routine.name not in found or count > found[routine.name].gives:
            found[routine.name] = Signature(len(routine.operands), len(routine.items), count, routine.span)
    return found
