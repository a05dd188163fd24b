"""The syntax, in its two notations: rules and Syntax Statements. They share their tests and their results."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

from colc.model.span import Node


@dataclass(frozen=True)
class Delimiter(Node):
    text: str


@dataclass(frozen=True)
class Basic(Node):
    """A basic item: a symbol of the class I, N or G, or of another class of the lexicon."""

    name: str


@dataclass(frozen=True)
class Call(Node):
    """A syntactic unit: a rule or a label."""

    name: str
    arguments: tuple["Expression", ...] = ()


@dataclass(frozen=True)
class Question(Node):
    """A test on the translator's state: the M-routine is shown the last basic item, and what it gives decides."""

    name: str


@dataclass(frozen=True)
class Mark(Node):
    """`[NAME]`, `[NAME "item"]` or `["item"]`. Braces are the marks GATHER and GATHERED."""

    name: str | None
    item: str | None = None


@dataclass(frozen=True)
class Item(Node):
    """`@`"""


@dataclass(frozen=True)
class Compile(Node):
    """`/`, the end of an incremental unit."""


@dataclass(frozen=True)
class Error(Node):
    code: str
    message: str | None = None


@dataclass(frozen=True)
class Sequence(Node):
    parts: tuple["Expression", ...] = ()


@dataclass(frozen=True)
class Choice(Node):
    alternatives: tuple["Expression", ...]


@dataclass(frozen=True)
class Option(Node):
    body: "Expression"


@dataclass(frozen=True)
class Repetition(Node):
    """`body*`, or `body+` if `once`; with `% separator` if there is one."""

    body: "Expression"
    once: bool = False
    separator: "Expression | None" = None


@dataclass(frozen=True)
class Lookahead(Node):
    """`&body` if `wanted`, else `!body`."""

    body: "Expression"
    wanted: bool


@dataclass(frozen=True)
class Operand(Node):
    """`_`, where an operator's operand stands among its marks."""


@dataclass(frozen=True)
class Level(Node):
    """One line of an operator table. `fixity` is left, right, none, prefix or postfix."""

    fixity: str
    operators: tuple["Expression", ...]


@dataclass(frozen=True)
class Operators(Node):
    """An operator table, with its loosest level first."""

    operand: "Expression"
    levels: tuple[Level, ...]


Result = Mark | Item | Compile | Error
Expression = (
    Delimiter | Basic | Call | Question | Result
    | Sequence | Choice | Option | Repetition | Lookahead | Operand | Operators
)  # fmt: skip
EMPTY = Sequence()


@dataclass(frozen=True)
class Rule(Node):
    name: str
    body: Expression
    parameters: tuple[str, ...] = ()
    adds: bool = False


@dataclass(frozen=True)
class On(Node):
    """`ON`"""


@dataclass(frozen=True)
class Again(Node):
    """`AT`"""


@dataclass(frozen=True)
class Return(Node):
    """`TR` if `value`, else `FR`."""

    value: bool


@dataclass(frozen=True)
class Jump(Node):
    label: str


Action = Result | On | Again | Return | Jump
Test = Delimiter | Basic | Call | Question | Lookahead


@dataclass(frozen=True)
class Statement(Node):
    """`label: * test ? on_true & on_false`. No test counts as true. A Lookahead here holds a Call."""

    label: str | None
    reads: int
    test: Test | None
    on_true: tuple[Action, ...] = ()
    on_false: tuple[Action, ...] = ()


def name_of(entry: Rule | Statement) -> str:
    """A rule's name or a statement's label; "" if it has none."""
    return entry.name if isinstance(entry, Rule) else entry.label or ""


def sequence(*parts: Expression) -> Expression:
    """The parts in a row, with no sequence directly inside another and none of one part."""
    flat = tuple(inner for part in parts for inner in parts_of(part))
    return flat[0] if len(flat) == 1 else Sequence(flat, span=flat[0].span if flat else EMPTY.span)


def choice(*alternatives: Expression) -> Expression:
    flat = tuple(inner for alternative in alternatives for inner in alternatives_of(alternative))
    return flat[0] if len(flat) == 1 else Choice(flat, span=flat[0].span if flat else EMPTY.span)


def parts_of(expression: Expression) -> tuple[Expression, ...]:
    return expression.parts if isinstance(expression, Sequence) else (expression,)


def alternatives_of(expression: Expression) -> tuple[Expression, ...]:
    return expression.alternatives if isinstance(expression, Choice) else (expression,)


def tests_of(expression: Expression) -> list[Expression]:
    """The parts of a sequence that look at the text: all but its results."""
    return [part for part in parts_of(expression) if not isinstance(part, Result)]


def ways_of(expression: Expression, rules: Mapping[str, Expression]) -> tuple[Expression, ...]:
    """What a call, a choice, an option or a repetition unfolds to in one step, in the order in which it is tried."""
    match expression:
        case Call(name) if name in rules:
            return (rules[name],)
        case Choice(alternatives):
            return alternatives
        case Option(body):
            return body, EMPTY
        case Repetition(body, False, None):
            return Sequence((body, expression)), EMPTY
        case Repetition(body, once, separator):
            some = Sequence((body, Repetition(sequence(separator or EMPTY, body))))
            return (some,) if once else (some, EMPTY)
    return ()


def children(expression: Expression) -> tuple[Expression, ...]:
    match expression:
        case Sequence(inner) | Choice(inner) | Call(_, inner):
            return inner
        case Option(body) | Lookahead(body) | Repetition(body, _, None):
            return (body,)
        case Repetition(body, _, separator) if separator is not None:
            return (body, separator)
        case Operators(operand, levels):
            return (operand, *(operator for level in levels for operator in level.operators))
    return ()


def walk(expression: Expression) -> Iterator[Expression]:
    """The expression and all within it, in the order of the text."""
    waiting = [expression]
    while waiting:
        yield (found := waiting.pop())
        waiting += reversed(children(found))


def calls_of(expression: Expression) -> list[str]:
    """The names of the units that the expression calls, in the order of the text."""
    return [part.name for part in walk(expression) if isinstance(part, Call)]


def rebuild(expression: Expression, change: Callable[[Expression], Expression]) -> Expression:
    """The expression with `change` applied to each of its children."""
    match expression:
        case Sequence(parts):
            changed = sequence(*map(change, parts))
            return replace(changed, span=expression.span) if isinstance(changed, Sequence) else changed
        case Choice(alternatives):
            return choice(*map(change, alternatives))
        case Call(_, arguments) if arguments:
            return replace(expression, arguments=tuple(map(change, arguments)))
        case Option(body) | Lookahead(body):
            return replace(expression, body=change(body))
        case Repetition(body, _, separator):
            return replace(expression, body=change(body), separator=separator and change(separator))
        case Operators(operand, levels):
            levels = tuple(replace(level, operators=tuple(map(change, level.operators))) for level in levels)
            return replace(expression, operand=change(operand), levels=levels)
    return expression


def contents(entry: Rule | Statement) -> Iterator[Expression | Action]:
    """All that a rule or a statement holds."""
    if isinstance(entry, Rule):
        yield from walk(entry.body)
    else:
        yield from walk(entry.test) if entry.test else ()
        yield from entry.on_true + entry.on_false
