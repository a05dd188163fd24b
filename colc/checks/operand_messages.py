"""Runs a path that breaks the operand check, to say where it breaks and what is most likely at fault."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeAlias

from colc.lowering.paths import Edge
from colc.lowering.sentences import Sentences
from colc.model.semantics import Signature
from colc.model.span import NOWHERE, Span
from colc.model.syntax import Basic, Call, Compile, Delimiter, Item, Mark
from colc.runtime.diagnostics import Diagnostic
from colc.runtime.mstructure import GATHER, GATHERED

# The way so far, the last edge, and for a call the way through the unit.
Trail: TypeAlias = "tuple[Trail, Edge, Trail] | None"
STEP_LIMIT = 100_000
MARKS_SHOWN = 24


def explain(
    trails: list[Trail],
    whole: bool,
    sentences: Sentences,
    known: Mapping[str, Signature],
    gains: Mapping[str, set[int]],
) -> tuple[Diagnostic, Edge | None]:
    """The message, and the edge that is blamed. The trails make a whole text if `whole`, else a beginning of one."""
    run = _Run(sentences, known, gains)
    for edge in islice(_edges(trails), STEP_LIMIT):
        if fault := run.step(edge) if edge else run.leave():
            return fault
    if whole and (fault := run.end()):
        return fault
    if len(run.braces) > 1:
        return run.error(run.braces[-1][1], "D355", "braces can open here again and again before any is closed"), None
    return run.error(run.last, "D352", "the number of operands here has no bound that colc can find"), None


def _edges(trails: list[Trail]) -> Iterator[Edge | None]:
    """The edges in order, with None where a unit that was called ends."""
    waiting: list[Trail | Edge] = [trail for trail in reversed(trails) if trail]
    while waiting:
        if isinstance(next_one := waiting.pop(), tuple):
            before, edge, inner = next_one
            waiting += [None] * isinstance(edge.part, Call)
            waiting += filter(None, (inner, edge, before))
        else:
            yield next_one


def _number(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'s' * (count != 1)}"


def _span(edge: Edge | None) -> Span:
    return edge.part.span if edge and edge.part else NOWHERE


@dataclass
class _Run:
    """Each operand is the edge that gave it.

    `ended` holds the units found since the last open brace, each with its gain and the last of its own edges.
    """

    sentences: Sentences
    known: Mapping[str, Signature]
    gains: Mapping[str, set[int]]
    calls: list[tuple[str, int, Edge]] = field(default_factory=list)
    ended: list[list[tuple[str, int, Edge]]] = field(default_factory=lambda: [[]])
    operands: list[Edge] = field(default_factory=list)
    braces: list[tuple[int, Edge]] = field(default_factory=list)
    owed: int = 0
    routine: tuple[str, Edge] | None = None
    symbols: list[str] = field(default_factory=list)
    marks: list[str] = field(default_factory=list)
    item: str = ""
    last: Edge | None = None

    def step(self, edge: Edge) -> tuple[Diagnostic, Edge] | None:
        self.last = edge
        match part := edge.part:
            case Call(name):
                self.calls.append((name, len(self.operands), edge))
            case Delimiter() | Basic():
                self.symbols.append(self.sentences.grammar.kind(part))
                if isinstance(part, Basic):
                    self.item = self.sentences.samples.sample(part.name) or part.name
            case Item():
                self.take(self.item or "@", edge)
            case Compile():
                self.marks.append("/")
                return self.lacks_items()
            case Mark(name, item):
                if name is not None and (fault := self.mark(name, edge)):
                    return fault
                if item is not None:
                    self.take(item, edge)
        return None

    def leave(self) -> tuple[Diagnostic, Edge] | None:
        name, height, call = self.calls.pop()
        self.ended[-1].append((name, len(self.operands) - height, self.last or call))
        self.last = call
        return None

    def suspect(self, sign: int) -> tuple[list[Diagnostic], Edge | None]:
        """The innermost unit that left fewer operands than it can, if `sign` is -1, or more, if it is 1."""
        for name, gain, edge in self.ended[-1]:
            others = [other for other in self.gains.get(name, ()) if (gain - other) * sign > 0]
            usual = gain < 0 or (sign < 0 and gain == 1)
            if others and not usual and (other := min(others, key=lambda other: abs(other - 1))) >= 0:
                written = name if name in _span(edge).source.text else name.partition(".")[0]
                message = (
                    f"`{written}` leaves {_number(gain, 'operand')} when it ends here, but {other} on another path"
                )
                return [_span(edge).note(message)], edge
        return [], None

    def take(self, item: str, edge: Edge) -> None:
        self.marks.append(item if item.isprintable() and item.strip() else repr(item))
        if self.owed:
            self.owed -= 1
        else:
            self.operands.append(edge)

    def mark(self, name: str, edge: Edge) -> tuple[Diagnostic, Edge] | None:
        self.marks.append(f"[{name}]")
        if fault := self.lacks_items():
            return fault
        if name == GATHER:
            self.braces.append((len(self.operands), edge))
            self.ended.append([])
        elif name == GATHERED:
            if not self.braces:
                return self.error(edge, "D355", "this brace closes none"), edge
            start, opener = self.braces.pop()
            self.ended.pop()
            self.operands[start:] = [opener]
        else:
            routine, floor = self.known[name], self.braces[-1][0] if self.braces else 0
            if routine.operands > (found := len(self.operands) - floor):
                message = f"`{name}` takes {_number(routine.operands, 'operand')}, but can find {found or 'none'}"
                notes, blamed = self.suspect(-1)
                notes = notes or [_span(one).note("it finds what this gives") for one in self.operands[floor:][:3]]
                if floor:
                    notes.append(_span(self.braces[-1][1]).note("it cannot reach what was given before this brace"))
                notes.append(routine.span.note(f"`{name}` is defined here"))
                return self.error(edge, "D352", message, *notes), blamed or edge
            self.operands[len(self.operands) - routine.operands :] = [edge] * routine.gives
            self.owed, self.routine = routine.items, (name, edge)
        return None

    def lacks_items(self) -> tuple[Diagnostic, Edge] | None:
        if not self.owed or not self.routine:
            return None
        name, edge = self.routine
        routine = self.known[name]
        found = routine.items - self.owed or "none"
        message = f"`{name}` takes {_number(routine.items, 'item')}, but can find {found}; `@` passes one"
        return self.error(edge, "D353", message, routine.span.note(f"`{name}` is defined here")), edge

    def end(self) -> tuple[Diagnostic, Edge] | None:
        if fault := self.lacks_items():
            return fault
        if self.braces:
            return self.error(self.braces[-1][1], "D355", "this brace can stay open"), self.braces[-1][1]
        if len(self.operands) < 2:
            return None
        first, *others = self.operands
        message = f"nothing takes the operand that this gives: {len(self.operands)} can be left, and one at most may be"
        notes, blamed = self.suspect(1)
        notes = notes or [_span(one).note("this gives another") for one in dict.fromkeys(others) if one is not first]
        if isinstance(first.part, Item) and len(set(self.operands)) == 1:
            notes.append(_span(first).note("an item that no M-routine declares, as `NAME @item:` does, is an operand"))
        return self.error(first, "D354", message, *notes[:3]), blamed or first

    def error(self, edge: Edge | None, code: str, message: str, *notes: Diagnostic) -> Diagnostic:
        marks = " ".join(["..."] * (len(self.marks) > MARKS_SHOWN) + self.marks[-MARKS_SHOWN:])
        text = self.sentences.samples.show(tuple(self.symbols))
        return _span(edge).error(code, f"{message} (after {text}, the marks are `{marks}`)", *notes)
