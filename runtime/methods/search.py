"""Finds the reading that `PREFER first` chooses without making the others: depth first, the preferred way first.

A unit that is called at a place gives its ends one at a time, as callers ask for more, each with the first reading
that came to it. The productions of a unit are read side by side, and left recursion is a loop. No way is followed
twice, so the work is at worst that of a chart, and it is linear where the preferred way seldom fails.

Why this is the reading that `Reading` takes from a chart: a rival of any of its nodes makes another reading of the
whole text, which the search had not come to. So where the two part, the search had put the rival's way later, and it
orders ways as `Reading._compare` does. A node that beats each rival is chosen, in whatever order they are compared.
Where that comparison gives the ways no fixed order, the search gives up.
"""

from __future__ import annotations

from functools import cache
from itertools import groupby

from .chart import READS, WHOLE
from .readings import Reading

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .chart import Chart, Item, Node

    # An item that ends first, if any. Then the unit that is called, or None for a terminal, and the state after it.
    # With no such state, the unit ends.
    Way = tuple[Item | None, "_State | None", "_State | None"]


class _State:
    """Items of one unit that have read the same symbols. `loops` are its left-recursive items, after the recursion."""

    __slots__ = ("items", "loops", "ways")

    def __init__(self, items: tuple[Item, ...], loops: tuple[Item, ...]) -> None:
        self.items, self.loops = items, loops
        self.ways: dict[str, list[Way] | None] = {}


@cache
class _States:
    """The states of a grammar, made as they are needed."""

    def __init__(self, chart: Chart) -> None:
        self.chart, self.circular = chart, Reading(chart).circular
        self.state = cache(_State)

    def opening(self, unit: str) -> _State:
        openers = [self.chart.openers[production] for production in self.chart.rules.units[unit]]
        loops = tuple(item.next for item in openers if item.production.right[:1] == (unit,))
        return self.state(tuple(item for item in openers if item.production.right[:1] != (unit,)), loops)

    def onward(self, state: _State, kind: str) -> list[Item]:
        """The items that can go on with this kind, in the order of the rules."""
        items = state.items + state.loops * any(item.sort == WHOLE for item in state.items)
        return sorted((one for one in items if one.sort != WHOLE and kind in one.ahead), key=lambda one: one.number)

    def ways(self, state: _State, kind: str, onward: list[Item]) -> list[Way] | None:
        """The ways on, the preferred one last. None if their order depends on what comes later, or on the chart.

        That is so where the items with one symbol are not neighbours, or only some of them begin a new round of the
        loop, or a new round comes before an item that may read nothing more; and in a unit that can stand for itself.
        """
        whole = next((item for item in state.items if item.sort == WHOLE), None)
        ways: list[Way] = []
        symbols, looped = set(), False
        for (symbol, loops), some in groupby(onward, lambda item: (item.symbol, item not in state.items)):
            items = list(some)
            if symbol in symbols or (looped and not loops and any(map(self._may_end, items))):
                return None
            symbols.add(symbol)
            looped |= loops
            called = None if items[0].sort == READS else self.opening(symbol)
            ways.append((whole if loops else None, called, self.state(tuple(one.next for one in items), state.loops)))
        if whole and kind in whole.ahead:
            ways.append((whole, None, None))
        return None if any(item.production.left in self.circular for item in state.items) else ways[::-1]

    def _may_end(self, item: Item) -> bool:
        return all(symbol in self.chart.neighbours.empty_at_end for symbol in item.production.right[item.dot :])


class _Call:
    """A unit at a place. `ends` has each end that was found, with its node, and `seen` the states that were come to.

    `untried` is a stack of (way, place, what was read, how many ends of the unit that it calls were tried).
    What was read is a linked list, the last first. A state stands in for its ways until they are known.
    """

    __slots__ = ("busy", "ends", "seen", "untried")

    def __init__(self, state: _State, at: int) -> None:
        self.busy = False
        self.ends: list[tuple[int, Node]] = []
        self.seen: set[tuple[_State | None, int]] | None = None
        self.untried: list[tuple[Any, int, Any, int]] = [(state, at, None, 0)]


class Search:
    """One text, as kinds between two edges."""

    def __init__(self, chart: Chart, kinds: list[str]) -> None:
        self._items, self._states, self._kinds = chart.items, _States(chart), kinds
        self._calls: list[dict[_State, _Call]] = [{} for _ in kinds]
        goal = chart.openers[chart.rules.goal].next
        self._goal = _Call(self._states.state((goal,), ()), 1)
        self._stack = [self._goal]

    def run(self, patience: int = -1) -> Node | None:
        """The node of the whole text, unless there is none or the search gives up.

        It also stops when `patience` steps in a row bring it no farther in the text, and can then be run again.
        """
        stack, calls, kinds, last = self._stack, self._calls, self._kinds, len(self._kinds) - 1
        farthest, steps = 0, patience
        while stack and steps:
            steps -= 1
            call = stack[-1]
            if not (untried := call.untried):
                stack.pop().busy, call.seen = False, None
                continue
            way, at, read, tried = entry = untried.pop()
            if type(way) is _State:
                self._open(call, entry)
                continue
            whole, called, state = way
            if whole:
                read = (None, self._node(whole, read))
            if called:
                if (inner := calls[at].get(called)) is None:
                    inner = calls[at][called] = _Call(called, at)
                if inner.busy or tried == len(inner.ends):
                    if inner.busy or inner.untried:
                        untried.append(entry)
                        self._enter(inner)
                    continue
                if inner.untried or tried + 1 < len(inner.ends):
                    untried.append((*entry[:3], tried + 1))
                at, node = inner.ends[tried]
                read = (read, node)
            elif state:
                if at == last:
                    return self._node(state.items[0], (read, None))
                at, read = at + 1, (read, None)
                if at > farthest:
                    farthest, steps = at, patience
            if call.seen and (state, at) in call.seen:
                continue
            if untried:
                call.seen = call.seen or set()
                call.seen.add((state, at))
            if not state:
                call.ends.append((at, read[1]))
                stack.pop().busy = False
            elif (ways := state.ways.get(kinds[at])) is None:
                untried.append((state, at, read, 0))
            else:
                for way in ways:
                    untried.append((way, at, read, 0))
        return None

    def _enter(self, call: _Call) -> None:
        """Gives up if the call waits for itself, by left recursion through another unit or after an empty one."""
        if call.busy:
            self._stack.clear()
        else:
            call.busy = True
            self._stack.append(call)

    def _open(self, call: _Call, entry: tuple[_State, int, Any, int]) -> None:
        """Puts a state's ways in its place. If they have no order, the items that cannot end from here are left out."""
        state, at, read, _ = entry
        states, kind = self._states, self._kinds[at]
        if kind not in state.ways:
            state.ways[kind] = states.ways(state, kind, states.onward(state, kind))
        if (ways := state.ways[kind]) is None:
            alive = []
            for item in states.onward(state, kind):
                alone = states.state((item,), ())
                trial = self._calls[at].setdefault(alone, _Call(alone, at))
                if trial.ends:
                    alive.append(item)
                elif trial.busy or trial.untried:
                    call.untried.append(entry)
                    self._enter(trial)
                    return
            if (ways := states.ways(state, kind, alive)) is None:
                self._stack.clear()
                return
        call.untried += [(way, at, read, 0) for way in ways]

    def _node(self, item: Item, read: Any) -> Node:
        """The node of an item, as a chart has it."""
        node: Node = [item, None, None]
        last = node
        while read:
            read, last[2] = read
            last[1] = [item := self._items[item.number - 1], None, None]
            last = last[1]
        return node
