"""What the body of an M-routine or a procedure is made of: expressions and statements.

Patterns and the targets of assignments are expressions too, as they are written alike.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from colc.model.span import Node

_LEVELS = (
    ("or",), ("and",), ("not",), ("<", ">", "==", "!=", "<=", ">=", "in", "not in", "is", "is not"),
    ("|",), ("^",), ("&",), ("<<", ">>"), ("+", "-"), ("*", "/", "//", "%"), ("~",), ("**",),
)  # fmt: skip
# How tightly each operator binds, as in Python. `~` stands for the prefix signs.
BINDING = {operator: level for level, operators in enumerate(_LEVELS, 1) for operator in operators}


@dataclass(frozen=True)
class Expression(Node):
    pass


@dataclass(frozen=True)
class Parameter(Node):
    """A parameter, an operand, an item, a field or a member, where it is declared."""

    name: str
    default: Expression | None = None


@dataclass(frozen=True)
class Literal(Expression):
    value: str | int | float | bool | None


@dataclass(frozen=True)
class Name(Expression):
    name: str


@dataclass(frozen=True)
class Insertion(Node):
    """`{value}` in a template. `format` is what follows the value, such as `:>4` or `!r`."""

    value: Expression
    format: str = ""


@dataclass(frozen=True)
class Template(Expression):
    parts: tuple[str | Insertion, ...]


@dataclass(frozen=True)
class Display(Expression):
    """A list, tuple, set or dict, as `kind` says. A dict holds Pairs."""

    kind: str
    elements: tuple[Expression, ...]


@dataclass(frozen=True)
class Pair(Expression):
    key: Expression
    value: Expression


@dataclass(frozen=True)
class Clause(Node):
    target: Expression
    source: Expression
    tests: tuple[Expression, ...]


@dataclass(frozen=True)
class Comprehension(Expression):
    """`kind` is as in a Display; a tuple stands for a generator."""

    kind: str
    element: Expression
    clauses: tuple[Clause, ...]


@dataclass(frozen=True)
class Field(Expression):
    owner: Expression
    name: str


@dataclass(frozen=True)
class Index(Expression):
    owner: Expression
    key: Expression


@dataclass(frozen=True)
class Slice(Expression):
    bounds: tuple[Expression | None, ...]


@dataclass(frozen=True)
class Call(Expression):
    function: Expression
    arguments: tuple[Expression, ...]


@dataclass(frozen=True)
class Keyword(Expression):
    name: str
    value: Expression


@dataclass(frozen=True)
class Starred(Expression):
    value: Expression


@dataclass(frozen=True)
class Alias(Expression):
    """`pattern as name`"""

    pattern: Expression
    name: Name


@dataclass(frozen=True)
class Chain(Expression):
    """The targets of `a = b = value`."""

    targets: tuple[Expression, ...]


@dataclass(frozen=True)
class Unary(Expression):
    operator: str
    operand: Expression


@dataclass(frozen=True)
class Operation(Expression):
    """Operands in a row, with operators of one level between them."""

    operands: tuple[Expression, ...]
    operators: tuple[str, ...]


@dataclass(frozen=True)
class Conditional(Expression):
    then: Expression
    test: Expression
    otherwise: Expression


@dataclass(frozen=True)
class Lambda(Expression):
    parameters: tuple[Parameter, ...]
    value: Expression


@dataclass(frozen=True)
class Fresh(Expression):
    counter: Name


@dataclass(frozen=True)
class Enter(Expression):
    table: Name
    key: Expression
    arguments: tuple[Expression, ...]


@dataclass(frozen=True)
class Resume(Expression):
    pass


@dataclass(frozen=True)
class Statement(Node):
    pass


Block = tuple[Statement, ...]


@dataclass(frozen=True)
class Assign(Statement):
    """`operator` is `=`, `+=` or the like."""

    target: Expression
    operator: str
    value: Expression


@dataclass(frozen=True)
class Evaluate(Statement):
    value: Expression


@dataclass(frozen=True)
class Give(Statement):
    values: tuple[Expression, ...]


@dataclass(frozen=True)
class Command(Statement):
    """A statement that is a word and at most two values.

    These are pass, break, continue, fail, del, open, close, code, write, emit, fill, hold, indent and dedent.
    `other` is what follows `to` or `with`.
    """

    word: str
    value: Expression | None = None
    other: Expression | None = None


@dataclass(frozen=True)
class Message(Node):
    text: Expression
    place: Expression | None


@dataclass(frozen=True)
class Report(Statement):
    """`word` is fault, error or warning. The messages after the first are notes."""

    word: str
    code: str
    messages: tuple[Message, ...]


@dataclass(frozen=True)
class Guarded(Statement):
    """`statement else handler`"""

    statement: Statement
    handler: Block


@dataclass(frozen=True)
class Branch(Node):
    test: Expression | None
    body: Block


@dataclass(frozen=True)
class If(Statement):
    branches: tuple[Branch, ...]


@dataclass(frozen=True)
class While(Statement):
    test: Expression
    body: Block


@dataclass(frozen=True)
class For(Statement):
    target: Expression
    source: Expression
    body: Block


@dataclass(frozen=True)
class Case(Node):
    pattern: Expression
    guard: Expression | None
    body: Block


@dataclass(frozen=True)
class Match(Statement):
    subject: Expression
    cases: tuple[Case, ...]


@dataclass(frozen=True)
class Attempt(Statement):
    body: Block


def children(node: Node) -> list[Node]:
    found: list[Node] = []
    values: Any = vars(node).values()
    for value in values:
        if isinstance(value, Node):
            found.append(value)
        elif isinstance(value, tuple):
            found += (each for each in value if isinstance(each, Node))
    return found


def walk(*nodes: Node) -> Iterator[Node]:
    """The nodes and all within them, in the order of the text."""
    waiting = list(reversed(nodes))
    while waiting:
        yield (found := waiting.pop())
        waiting += reversed(children(found))


def statements(block: Block) -> Iterator[Statement | Branch | Case]:
    """Like `walk`, without going into expressions."""
    waiting: list[Node] = list(reversed(block))
    while waiting:
        if isinstance(found := waiting.pop(), Statement | Branch | Case):
            yield found
            waiting += reversed(children(found))
