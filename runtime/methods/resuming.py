"""Reads a text a symbol at a time for `lr` and `general`, reports its errors, and goes on after them.

As under `descent`, no repair is guessed (Richter, 1985): after an error the rest is read as the end of any sentence.
A later error is one that no text before it could have made right. It is reported if a `/` came first.
"""

from __future__ import annotations

from functools import cache, partial

from ..diagnostics import MESSAGE_LIMIT
from ..scanner import END
from ..syntax_errors import LONG, WORTH_A_NAME, Explainer
from .chart import CALLS, READS, WHOLE, Chart
from .readings import Reading, at_unit_end, outward
from .recognizer import hand_over
from .rules import AT_END, REPAIRED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..compiler import Receiver
    from ..diagnostics import Diagnostic
    from ..mstructure import MStructure
    from ..source import Source
    from ..symbols import Lexicon
    from .chart import Edge, Item
    from .expecting import Now, Reader
    from .rules import Rules

RESTART_LIMIT = 1000
# So many error actions may be taken at one symbol. It stops a rule that could take them for ever.
ACTION_LIMIT = 100

chart_of = cache(Chart)


class Analysis(Explainer):
    def __init__(self, rules: Rules, lexicon: Lexicon, source: Source, reader: Reader, receiver: Receiver) -> None:
        super().__init__(source, lexicon, reader, rules.brackets)
        self.rules, self.reader, self.receiver, self.operators = rules, reader, receiver, rules.operators
        self.errors: list[Diagnostic] = []
        self._read: list[str] = []  # the kinds and the error actions that have been taken
        self._edges: list[Edge] = []
        self._charted = 0
        self._missed: dict[int, list[str]] = {}
        self._groups: list[tuple[str, set[str]]] = []
        self._takes: Callable[[str], object] = bool

    def read(
        self, step: Callable[[Now, str], Now | None], now: Now, show: Callable[[str, Now, Now], None] | None = None
    ) -> tuple[bool, Now]:
        """Whether the end was reached, and how things stand there, or before the symbol that does not fit."""
        actions = 0
        while not self._read or self._read[-1] != END:
            if after := self.reader.read(step, now):
                kind, actions = self.reader.kinds[-1], 0
            else:
                self._takes = partial(step, now)
                named = [(action, after) for action in self.rules.errors if (after := step(now, action))]
                if not named or (actions := actions + 1) > ACTION_LIMIT or len(self.errors) > MESSAGE_LIMIT:
                    if whole := self.reader.join():
                        now, self._takes = whole, partial(step, whole)
                        self._read.pop()
                    return False, now
                kind, after = next((one for one in named if step(one[1], self.reader.kinds[-1])), named[0])
                self._report(self._catch_up(), *self.rules.errors[kind])
            if show:
                show(repr(self.reader.texts[-1] if kind == self.reader.kinds[-1] else "")[1:-1] or kind, now, after)
            self._read.append(kind)
            now = after
        return True, now

    def recover(self, edges: list[Edge] | None = None, thinned: bool = False) -> list[Diagnostic]:
        """Follows a `read` that failed. `edges` saves working them out, for a method that has them."""
        edges = edges or self._catch_up()
        if self.rules.incremental:
            hand_over(self._units(edges)[:-1], self.rules, self.receiver)
        self.receiver.mute()
        self._report(edges, thinned=thinned)
        for _ in range(RESTART_LIMIT):
            if not self.rules.incremental or self.reader.kinds[-1] == END or not self._resume():
                return self.errors
            if len(self.errors) > MESSAGE_LIMIT:
                break
        text = "there are too many errors; the rest of the text was not analysed"
        return [*self.errors[:MESSAGE_LIMIT], self.error(len(self.reader.kinds) - 1, "S005", text)]

    def _catch_up(self) -> list[Edge]:
        chart = chart_of(self.rules)
        self._edges = self._edges or chart.start()
        for kind in self._read[self._charted :]:
            self._edges = chart.step(self._edges, kind)
        self._charted = len(self._read)
        return self._edges

    def _units(self, edges: list[Edge]) -> list[MStructure]:
        last = len(self.reader.kinds) - 2
        marks, _ = Reading(chart_of(self.rules)).marks(outward(at_unit_end(edges) or edges[0]), self.reader, last)
        return self.rules.divide(marks, self.reader)

    def _resume(self) -> bool:
        """Reads on from the symbol on offer, and tells whether another error came.

        That symbol may be the fault, so there is a run with it and a run without, which counts if it gets farther.
        """
        chart, reader = chart_of(self.rules), self.reader
        anywhere = chart.anywhere()
        while not (edges := reader.read(chart.step, anywhere)):
            if reader.kinds[-1] == END:
                return False
            reader.take()
        within = chart_of(self.rules, True)
        opening = _opening(chart)
        inside = [edge for edge in within.anywhere() if edge[0].number not in opening]
        runs = [_Run(edges, within.step(inside, reader.kinds[-1])), _Run(anywhere, within.anywhere())]
        opened = not runs[0].inside
        while reader.kinds[-1] != END or runs[-1].edges is anywhere:
            if not (edges := reader.read(chart.step, runs[-1].edges)):
                break
            kind = reader.kinds[-1]
            onward = [chart.step(run.edges, kind) for run in runs[:-1]] + [edges]
            opened = opened and bool(onward[0])
            runs = [_Run(some, self._stay(run.inside, kind)) for run, some in zip(runs, onward, strict=True) if some]
            if not runs[-1].inside and len(runs[0].edges) == len(edges):
                del runs[1:]
        run = runs[0]
        if not edges and reader.kinds[-1] == END and (edges := chart.step(run.edges, END)):
            run.edges = edges
        ended = bool(edges)
        hand_over(self._units(run.edges)[not opened : -1], self.rules, self.receiver)
        if not ended and all(item.sort == WHOLE for item in _reached(within, run.inside, within_unit=True)):
            self._takes = bool
            named = [self.rules.errors[action] for action in self.rules.errors if chart.step(run.edges, action)]
            self._report(run.edges, *(named[0] if len(named) == 1 else ()))
        return not ended

    def _stay(self, inside: list[Edge], kind: str) -> list[Edge]:
        """The edges that are still in the faulty unit: none, if the symbol can follow a `/` there."""
        items, within = chart_of(self.rules).items, chart_of(self.rules, True)
        ended = any(item.ends_unit and kind in items[item.number].ahead for item in _reached(within, inside))
        return [] if ended else within.step(inside, kind)

    def _report(self, edges: list[Edge], code: str = "", text: str | None = None, thinned: bool = False) -> None:
        chart = chart_of(self.rules)
        items = _onward(chart, _reached(chart, edges), lambda item: [])
        kinds = [self.rules.terminals[item.symbol] for item in items if item.sort == READS]
        kinds += [(END,) for item in items if item.symbol == AT_END]
        expected = self._missed.setdefault(position := len(self.reader.kinds) - 1, [])
        expected += [some[0] for some in kinds if some[0] not in self.rules.errors and any(map(self._takes, some))]
        if thinned and _order_matters(chart, _reached(chart, edges), set(expected)):
            items = _onward(chart, _reached(chart, self._catch_up()), lambda item: [])
        self._groups = _groups(chart, items)
        code = "" if code == REPAIRED else code
        error = self.explain(position, expected, code, text)
        if not any(old.place == error.place and code in ("", old.code) for old in self.errors):
            self.errors.append(error)

    def groups(self, expected: list[str]) -> list[tuple[str, set[str]]]:
        return self._groups


class _Run:
    """`inside` has the edges of the readings that have not yet passed a `/`."""

    def __init__(self, edges: list[Edge], inside: list[Edge]) -> None:
        self.edges, self.inside = edges, inside


def _onward(chart: Chart, items: list[Item], callers: Callable[[Item], list[Item]]) -> list[Item]:
    """The items, and all that they come to with no symbol read."""
    seen = set(items)
    for item in items:
        onward = callers(item) if item.sort == WHOLE else _called(chart, item)
        items += [one for one in onward if one not in seen]
        seen.update(onward)
    return items


def _called(chart: Chart, item: Item) -> list[Item]:
    if item.sort != CALLS:
        return []
    openers = [chart.openers[one] for one in chart.rules.units[item.symbol] if one.right]
    return openers + [item.next] * (item.symbol in chart.empty)


@cache
def _opening(chart: Chart) -> set[int]:
    """The numbers of the items that read a delimiter first after a `/`."""
    callers: dict[str, list[Item]] = {}
    for item in chart.items:
        callers.setdefault(item.symbol, []).extend([item.next] if item.sort == CALLS else [])
    items = _onward(chart, [item for item in chart.items if item.ends_unit], lambda item: callers[item.symbol])
    return {item.number for item in items if item.sort == READS and item.symbol[0] in "\"'"}


def _reached(chart: Chart, edges: list[Edge], within_unit: bool = False) -> list[Item]:
    """The items that the edges come to as units end, whatever comes next."""
    work = [(item, origin) for item, origin, _ in edges]
    seen, items = set(work), dict["Item", None]()
    for item, origin in work:
        if not (within_unit and item.ends_unit):
            items[item] = None
            onward = [edge[:2] for edge in origin.waiters(item.symbol)] if item.sort == WHOLE else []
            onward += [(item.next, origin)] if item.sort == CALLS and item.symbol in chart.empty else []
            work += [one for one in onward if one not in seen]
            seen.update(onward)
    return list(items)


def _groups(chart: Chart, items: list[Item]) -> list[tuple[str, set[str]]]:
    """Each of the description's own units that the items call, and the kinds that it can begin with."""
    groups = []
    called = (item.symbol for item in items if item.sort == CALLS and item.symbol != AT_END)
    for unit in dict.fromkeys(unit for unit in called if "." not in unit):
        first = chart.neighbours.first[unit]
        kinds = {chart.rules.terminals[terminal][0] for terminal in first if terminal not in chart.rules.errors}
        groups.append((unit, kinds))
    return groups


def _order_matters(chart: Chart, items: list[Item], expected: set[str]) -> bool:
    """Whether the order of these items may decide which unit a message names. It may say so in vain.

    The larger groups are named first, then those that fewer calls lead to, and none that lies within an earlier one.
    """
    ranked: dict[str, tuple[tuple[int, int], set[str]]] = {}
    seen, depth = set(items), 0
    while items and len(expected) > LONG:
        for unit, kinds in _groups(chart, items):
            if len(kinds) >= WORTH_A_NAME and kinds <= expected:
                ranked.setdefault(unit, ((-len(kinds), depth), kinds))
        items, depth = list({one for item in items for one in _called(chart, item)} - seen), depth + 1
        seen.update(items)
    groups = ranked.values()
    ranks = [rank for rank, kinds in groups if not any(other < rank and kinds <= more for other, more in groups)]
    return len(set(ranks)) < len(ranks)
