"""A grammar as Lark or ANTLR writes it. Rules and terminals have the same kinds of part."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from colc.model.span import Node, Span

Ranges = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Name(Node):
    text: str
    arguments: tuple["Part", ...] = ()


@dataclass(frozen=True)
class Literal(Node):
    text: str
    flags: str = ""


@dataclass(frozen=True)
class Regex(Node):
    text: str
    flags: str = ""


@dataclass(frozen=True)
class Characters(Node):
    ranges: Ranges


@dataclass(frozen=True)
class Except(Node):
    """Any character, or in a rule any symbol, but for these."""

    parts: tuple["Part", ...] = ()


@dataclass(frozen=True)
class Row(Node):
    parts: tuple["Part", ...] = ()


@dataclass(frozen=True)
class Either(Node):
    parts: tuple["Part", ...]


@dataclass(frozen=True)
class Repeat(Node):
    body: "Part"
    least: int
    most: int | None
    lazy: bool = False


Part = Name | Literal | Regex | Characters | Except | Row | Either | Repeat
SUFFIXES = {"?": (0, 1), "*": (0, None), "+": (1, None)}


@dataclass
class Remarks:
    """Lines of comment. An empty one `above` is a blank line."""

    above: list[str] = field(default_factory=list)
    beside: list[str] = field(default_factory=list)


@dataclass
class Branch:
    """An outermost alternative. `commands` are those of ANTLR's lexer, each with its argument."""

    body: Part
    span: Span
    label: str | None = None
    right: bool = False
    commands: tuple[tuple[str, str], ...] = ()
    remarks: Remarks = field(default_factory=Remarks)


@dataclass(eq=False)
class Definition:
    """A rule or a terminal. One that was only declared has no branches."""

    name: str
    span: Span
    branches: list[Branch] = field(default_factory=list)
    modifiers: set[str] = field(default_factory=set)
    parameters: tuple[str, ...] = ()
    priority: int = 0
    mode: str | None = None
    above: list[str] = field(default_factory=list)

    @property
    def body(self) -> Part:
        return either([branch.body for branch in self.branches])

    @property
    def remarks(self) -> Remarks:
        """All its comments, for where it takes one line."""
        above = [line for branch in self.branches for line in branch.remarks.above]
        return Remarks(self.above + above, [line for branch in self.branches for line in branch.remarks.beside])


def row(parts: list[Part]) -> Part:
    return parts[0] if len(parts) == 1 else Row(tuple(parts))


def either(parts: list[Part]) -> Part:
    return parts[0] if len(parts) == 1 else Either(tuple(parts))


def suffix(least: int, most: int | None) -> str:
    """As a pattern writes it."""
    signs = (sign for sign, counts in SUFFIXES.items() if counts == (least, most))
    return next(signs, f"{{{least}}}" if least == most else f"{{{least},{most}}}")


def within(part: Part) -> Iterator[Part]:
    yield part
    match part:
        case Name(_, parts) | Except(parts) | Row(parts) | Either(parts):
            for inner in parts:
                yield from within(inner)
        case Repeat(body):
            yield from within(body)


def names_in(part: Part) -> list[Name]:
    return [inner for inner in within(part) if isinstance(inner, Name)]


def changed(part: Part, change: Callable[[Part], Part]) -> Part:
    """The part with `change` applied to each of its own parts."""
    match part:
        case Name(_, arguments):
            return replace(part, arguments=tuple(map(change, arguments)))
        case Except(parts) | Row(parts) | Either(parts):
            return replace(part, parts=tuple(map(change, parts)))
        case Repeat(body):
            return replace(part, body=change(body))
    return part
