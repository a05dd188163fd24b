"""The operand check: on every path each M-routine finds its operands and items, and at most one operand is left.

The effect of a stretch of a path is a row of *frames*, with a brace between each and the next: first braces that close
what was open before, then braces that stay open. A frame has a need and a net gain. Each condition bounds a sum over
stretches that are chosen independently, so of all stretches with the same ends and braces, only those matter that have
the greatest need or the least gain in some frame, or the greatest gain in the frame that no brace of theirs bounds.
Once that exceeds the least by two, no more can matter: outside braces, one of the two paths breaks the check.

So the check is exact for the paths of `lowering.paths`. Short stretches come first, and it stops at the first fault.
"""

import heapq
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count

from colc.checks.operand_messages import Trail, explain
from colc.lowering.grammar import Grammar
from colc.lowering.paths import Edge, Part, Paths
from colc.lowering.sentences import Sentences
from colc.model.actions import Give, Report, statements
from colc.model.semantics import Routine, Semantics, Signature, passes_of, signatures
from colc.model.syntax import Basic, Call, Compile, Delimiter, Item, Mark
from colc.runtime.diagnostics import Diagnostic
from colc.runtime.mstructure import GATHER, GATHERED

FAULT_LIMIT = 5
BRACE_LIMIT = 12
STRETCH_LIMIT = 200
SURVEY_LIMIT = 3000
SYMBOL_COST = 100  # Against 1 for a mark or a call, so that the shortest path has the shortest text.

Entry = tuple[str, int]  # a unit, and the number of items that are owed to an M-routine when it is called


@dataclass(frozen=True, slots=True)
class _Effect:
    """`needs` is for the frames of others, innermost first. `gains` is for the last of those, and then its own."""

    needs: tuple[int, ...] = (0,)
    gains: tuple[int, ...] = (0,)

    def then(self, other: "_Effect") -> "_Effect | None":
        """None if `other` reaches below a brace that this one opens."""
        needs, gains = list(self.needs), list(self.gains)
        for closed, need in enumerate(other.needs):
            if closed and len(gains) == 1:
                needs.append(0)
                gains = [0]
            elif closed:
                gains.pop()
            if len(gains) == 1:
                needs[-1] = max(needs[-1], need - gains[0])
            elif need > gains[-1]:
                return None
        gains[-1] += other.gains[0]
        return _Effect(tuple(needs), (*gains, *other.gains[1:]))


# The list that a closing brace gives is counted at the opening one, where nothing can reach it until then.
_NONE, _OPEN, _CLOSE = _Effect(), _Effect((0,), (1, 0)), _Effect((0, 0), (0,))


@dataclass(frozen=True, slots=True)
class _Stretch:
    """A way from the entry of a unit to `node`."""

    entry: Entry
    node: int
    owed: int
    effect: _Effect
    cost: int
    trail: Trail


@dataclass
class _Extremes:
    needs: tuple[int, ...]
    least: tuple[int, ...]
    greatest: int
    count: int = 1

    def widen(self, effect: _Effect) -> bool:
        needs, least = tuple(map(max, self.needs, effect.needs)), tuple(map(min, self.least, effect.gains))
        if (needs, least) == (self.needs, self.least) and not self.greatest < min(effect.gains[0], least[0] + 2):
            return False
        self.needs, self.least, self.greatest = needs, least, max(self.greatest, effect.gains[0])
        self.count += 1
        return True


class _Fault(Exception):
    """`trails` lead from the start to the fault, one for each unit that is open there."""

    def __init__(self, trails: list[Trail], whole: bool) -> None:
        self.trails, self.whole = trails, whole


def check_operands(semantics: Semantics | None, grammar: Grammar) -> Iterator[Diagnostic]:
    """After a fault, the search begins again without the part that is blamed, so that one mistake has one message."""
    if semantics is None:
        return
    known, sentences = signatures(semantics), Sentences(Paths(grammar, mended=True))
    fatal = {Mark(routine.name) for routine in semantics.routines if _always_faults(routine, semantics)}
    edges = (edge for edges in sentences.edges for edge in edges)
    barred = {edge for edge in edges if isinstance(edge.part, Mark) and Mark(edge.part.name) in fatal}
    said = set()  # A shared statement, or a rule with parameters, has an edge for each use.
    for _ in range(FAULT_LIMIT):
        search = _Search(sentences, known, barred)
        try:
            return search.run()
        except _Fault as fault:
            diagnostic, blamed = explain(fault.trails, fault.whole, sentences, known, search.gains())
        if (key := (diagnostic.code, diagnostic.source, diagnostic.place)) not in said:
            said.add(key)
            yield diagnostic
        if blamed is None:
            return
        barred.add(blamed)


def _always_faults(routine: Routine, semantics: Semantics) -> bool:
    """Such a routine is like an error action: nothing after it is translated for results."""
    if semantics.passes[0] not in passes_of(routine, semantics.passes):
        return False
    gives = any(isinstance(statement, Give) for statement in statements(routine.body))
    return not gives and any(isinstance(statement, Report) and statement.word == "fault" for statement in routine.body)


@dataclass
class _Search:
    sentences: Sentences
    known: Mapping[str, Signature]
    barred: set[Edge]
    waiting: list[tuple[int, int, _Stretch]] = field(default_factory=list)
    order: Iterator[int] = field(default_factory=count)
    extremes: dict[tuple[Entry, int, int, int, int], _Extremes] = field(default_factory=dict)
    callers: dict[Entry, list[tuple[_Stretch, Edge]]] = field(default_factory=dict)
    found: dict[Entry, list[_Stretch]] = field(default_factory=dict)

    def run(self) -> None:
        """The whole text is the unit with the empty name, whose first frame is empty."""
        start = self.sentences.grammar.start
        root = _Stretch(("", 0), -1, 0, _Effect((0,), (0, 0)), 0, None)
        self.call(root, Edge(-1, -1, Call(start)), start)
        while self.waiting:
            self.step()

    def step(self) -> None:
        stretch = heapq.heappop(self.waiting)[2]
        if stretch.node < 0:
            if stretch.owed or len(stretch.effect.gains) != 2 or stretch.effect.gains[1] > 1:
                raise _Fault([stretch.trail], True)
        elif self.matters(stretch):
            if stretch.node == self.sentences.paths.exits[stretch.entry[0]]:
                self.found[stretch.entry].append(stretch)
                for caller, edge in self.callers[stretch.entry]:
                    self.resume(caller, edge, stretch)
            for edge in self.sentences.edges[stretch.node]:
                if edge not in self.barred:
                    self.follow(stretch, edge)

    def gains(self) -> dict[str, set[int]]:
        """Numbers of operands that each unit can leave, as far as a little more search finds them."""
        for _ in range(SURVEY_LIMIT):
            if self.waiting:
                with suppress(_Fault):
                    self.step()
        return {unit: {one.effect.gains[0] for one in found} for (unit, owed), found in self.found.items() if not owed}

    def matters(self, stretch: _Stretch) -> bool:
        needs, gains = stretch.effect.needs, stretch.effect.gains
        key = (stretch.entry, stretch.node, stretch.owed, len(needs), len(gains))
        if (extremes := self.extremes.get(key)) is None:
            extremes = self.extremes[key] = _Extremes(needs, gains, gains[0])
        elif not extremes.widen(stretch.effect):
            return False
        if extremes.count > STRETCH_LIMIT or len(needs) + len(gains) > BRACE_LIMIT:
            raise self.fault(stretch.entry, stretch.trail)
        return True

    def fault(self, entry: Entry, trail: Trail) -> _Fault:
        trails = [trail]
        while entry[0]:
            caller = self.callers[entry][0][0]
            trails.append(caller.trail)
            entry = caller.entry
        return _Fault(trails[::-1], False)

    def push(self, stretch: _Stretch) -> None:
        heapq.heappush(self.waiting, (stretch.cost, next(self.order), stretch))

    def call(self, caller: _Stretch, edge: Edge, unit: str) -> None:
        if (entry := (unit, caller.owed)) not in self.callers:
            self.callers[entry], self.found[entry] = [], []
            self.push(_Stretch(entry, self.sentences.paths.entries[unit], caller.owed, _NONE, 0, None))
        self.callers[entry].append((caller, edge))
        for inner in self.found[entry]:
            self.resume(caller, edge, inner)

    def resume(self, caller: _Stretch, edge: Edge, inner: _Stretch) -> None:
        self.extend(caller, edge, (inner.effect, inner.owed), inner.cost + 1, inner.trail)

    def follow(self, stretch: _Stretch, edge: Edge) -> None:
        if edge.part is None:
            self.push(_Stretch(stretch.entry, edge.target, stretch.owed, stretch.effect, stretch.cost, stretch.trail))
        elif isinstance(edge.part, Call):
            self.call(stretch, edge, edge.part.name)
        else:
            cost = SYMBOL_COST if isinstance(edge.part, Delimiter | Basic) else 1
            self.extend(stretch, edge, self.effect(edge.part, stretch.owed), cost, None)

    def extend(self, stretch: _Stretch, edge: Edge, step: tuple[_Effect, int] | None, cost: int, inner: Trail) -> None:
        trail = (stretch.trail, edge, inner)
        effect = step and (stretch.effect if step[0] is _NONE else stretch.effect.then(step[0]))
        if step is None or effect is None:
            raise self.fault(stretch.entry, trail)
        if not stretch.entry[0] and len(step[0].needs) > 1:
            raise _Fault([trail], True)
        self.push(_Stretch(stretch.entry, edge.target, step[1], effect, stretch.cost + cost, trail))

    def effect(self, part: Part, owed: int) -> tuple[_Effect, int] | None:
        """What `part` does, and how many items are owed after it. None if it comes where an item must."""
        match part:
            case Item() | Mark(None):
                return (_NONE, owed - 1) if owed else (_Effect((0,), (1,)), 0)
            case Mark() | Compile() if owed:
                return None
            case Mark(name) if name in (GATHER, GATHERED):
                return _OPEN if name == GATHER else _CLOSE, 0
            case Mark(str(name), item):
                routine = self.known[name]
                owed = routine.items - (item is not None)
                return _Effect((routine.operands,), (routine.gives - routine.operands + (owed < 0),)), max(owed, 0)
        return _NONE, owed
