"""Earley's recognizer, with one symbol of look-ahead, and Leo's short cut through right recursion.

It is the method `general`, and for `lr` it is what explains an error and goes on after it.

An *edge* is (item, origin, node). A *node* is how the item's symbols were read: [item, node of the item before,
what was read], and then any other nodes for the same item over the same text. What was read is the node of a unit, or
for a terminal a leaf, which is not a list. Nodes do not refer to origins, so an origin lives only while it is open.
"""

from __future__ import annotations

from itertools import pairwise

from ..scanner import END
from .rules import EDGE, UNIT_END, Neighbours

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from .rules import Production, Rules

    Node = list[Any]
    Edge = tuple["Item", "Origin", Any]
    Predicted = dict[str, list[tuple["Item", Any]]]


class Item:
    """A production with a dot, before `symbol` or at its end. `marks` are those at the dot, the last first.

    `ahead` has the kinds that can come next. Items that share a `key` are the same outcome: a whole unit, or this item.
    """

    __slots__ = (
        "ahead", "dot", "ends_unit", "key", "marks", "next", "number", "production", "recursive", "sort", "symbol",
    )  # fmt: skip
    ahead: frozenset[str]
    next: Item

    def __init__(self, production: Production, dot: int, number: int, rules: Rules) -> None:
        self.production, self.dot, self.number = production, dot, number
        self.symbol = production.right[dot] if dot < len(production.right) else production.left
        self.sort = WHOLE if dot == len(production.right) else READS if self.symbol in rules.terminals else CALLS
        self.key = production.left if self.sort == WHOLE else self
        marks: list[Any] = []
        for part in production.parts:
            dot -= isinstance(part, str)
            marks += rules.lay_out(part) if not dot else ()
        self.marks = tuple(mark for mark in reversed(marks) if mark is not None)
        self.ends_unit = (UNIT_END, None) in self.marks
        self.recursive = False


WHOLE, READS, CALLS = range(3)


class Origin:
    """A place where units begin, with the items that wait for each, already moved past it.

    An `unknown` origin is no one place. A unit from there can hold itself, so only its first node is kept.
    """

    __slots__ = ("links", "predicted", "unknown", "waiting")
    predicted: Predicted

    def __init__(self, unknown: bool = False) -> None:
        self.unknown = unknown
        self.waiting: dict[str, list[Edge]] = {}
        self.links: dict[str, Any] | None = None

    def waiters(self, unit: str) -> list[Edge]:
        return [*self.waiting.get(unit, ()), *((item, self, node) for item, node in self.predicted.get(unit, ()))]


class Chart:
    """With `within_unit`, no reading goes past a `/`. `rivals` counts the nodes that were not an item's first."""

    def __init__(self, rules: Rules, within_unit: bool = False) -> None:
        self.rules, self.neighbours = rules, Neighbours(rules)
        self.items: list[Item] = []
        self.openers: dict[Production, Item] = {}
        for production in rules.productions.values():
            row = [Item(production, n, len(self.items) + n, rules) for n in range(len(production.right) + 1)]
            for item, following in pairwise(row):
                item.next = following
            self.openers[production] = row[0]
            self.items += row
        self._look_ahead(within_unit)
        self.empty = self._empty_nodes(self.neighbours.empty)
        self._empty_at_end = self._empty_nodes(self.neighbours.empty_at_end)
        self._predictions: dict[tuple[str, ...], tuple[Predicted, list[tuple[Item, Node]]]] = {}
        self._keeps_all, self.rivals = bool(rules.prefer), 0

    def _look_ahead(self, within_unit: bool) -> None:
        near, shared = self.neighbours, dict[frozenset[str], frozenset[str]]()
        for item in self.items:
            rest = item.production.right[item.dot :]
            terminals = near.beginning(rest) | (near.follow[item.production.left] if near.can_be_empty(rest) else set())
            key = frozenset(() if within_unit and item.ends_unit else terminals)
            item.ahead = shared[key] = shared.get(key) or frozenset(self.kinds(key))
        lasts = {unit: {one.right[-1] for one in some if one.right} for unit, some in self.rules.units.items()}
        recursive = on_cycles(lasts)
        for item in self.items:
            item.recursive = item.sort == WHOLE and item.symbol in recursive and not item.ends_unit

    def kinds(self, terminals: Iterable[str]) -> set[str]:
        return {kind for terminal in terminals for kind in self.rules.terminals[terminal]}

    def _empty_nodes(self, units: dict[str, list[Production]]) -> dict[str, Node]:
        def node_of(production: Production) -> Node:
            node: Node = [item := self.openers[production], None, None]
            for symbol in production.right:
                node = [item := item.next, node, nodes[symbol]]
            return node

        nodes: dict[str, Node] = {}
        for unit, productions in units.items():
            nodes[unit] = node_of(productions[0])
        for unit, productions in units.items():
            nodes[unit] += map(node_of, productions[1:])
        return nodes

    def start(self) -> list[Edge]:
        origin, item = Origin(), self.openers[self.rules.goal].next
        origin.predicted = {}
        return [(item, origin, [item, None, None])]

    def anywhere(self) -> list[Edge]:
        """Edges for every way to go on with a terminal, whatever came before."""
        origin = Origin(unknown=True)
        origin.predicted = {}
        for item in self.items:
            if item.sort == CALLS:
                origin.waiting.setdefault(item.symbol, []).append((item.next, origin, None))
        return [(item, origin, None) for item in self.items if item.sort == READS and item.symbol != EDGE]

    def step(self, edges: list[Edge], kind: str, leaf: object = None) -> list[Edge]:
        """The edges after a symbol of this kind: none, if it cannot come next."""
        work = [edge for edge in edges if kind in edge[0].ahead]
        here, after, empty = Origin(), [], self._empty_at_end if kind == END else self.empty
        waiting = here.waiting
        seen: dict[object, Node] = {}
        for item, origin, node in work:
            sort = item.sort
            if sort == READS:
                after.append((item := item.next, origin, [item, node, leaf]))
                continue
            unit = item.symbol
            if sort == CALLS:
                waiter = (item.next, origin, node)
                if unit in waiting:
                    waiting[unit].append(waiter)
                else:
                    waiting[unit] = [waiter]
                if unit not in empty:
                    continue
                moving, node = [waiter], empty[unit]
            elif item.recursive and (link := _link(origin, unit)) and link[1]:
                moving, node = [link[2]], (link, node)
            else:
                moving = [
                    (item, origin, before) for item, before in origin.predicted.get(unit, ()) if kind in item.ahead
                ]
                if unit in origin.waiting:
                    moving = origin.waiting[unit] + moving
            for item, origin, before in moving:
                if kind in item.ahead:
                    new = [item, before, node]
                    known = seen.setdefault((item.key, origin), new)
                    if known is new:
                        work.append((item, origin, new))
                    elif (len(known) == 3 or self._keeps_all) and not origin.unknown:
                        known.append(new)
                        self.rivals += 1
        if waiting:
            key = (kind, *waiting)
            here.predicted, reading = self._predictions.get(key) or self._predict(key, empty)
            for item, node in reading:
                after.append((item, here, [item, node, leaf]))
        return after

    def _predict(self, key: tuple[str, ...], empty: dict[str, Node]) -> tuple[Predicted, list[tuple[Item, Node]]]:
        """The items that begin at a place depend only on the next kind and the units awaited, so they are shared."""
        kind, *units = key
        predicted: Predicted = {}
        reading = []
        for production in (production for unit in units for production in self.rules.units[unit]):
            node: Node = [item := self.openers[production], None, None]
            while item.sort != WHOLE and kind in item.ahead:
                if item.sort == READS:
                    reading.append((item.next, node))
                    break
                predicted.setdefault(item.symbol, []).append((item.next, node))
                if item.symbol not in units:
                    units.append(item.symbol)
                if item.symbol not in empty:
                    break
                node = [item.next, node, empty[item.symbol]]
                item = item.next
        return self._predictions.setdefault(key, (predicted, reading))


def _link(origin: Origin, unit: str) -> Any:
    """Where `unit` can only end one other unit, and that another: (the one waiter, the link above, the last waiter)."""
    path = []
    while True:
        links = origin.links = origin.links or {}
        if unit in links:
            break
        links[unit] = None
        waiters = origin.waiters(unit)
        if len(waiters) != 1 or not waiters[0][0].recursive:
            break
        path.append((links, unit, waiters[0]))
        origin, unit = waiters[0][1], waiters[0][0].symbol
    link = links[unit]
    for links, unit, waiter in reversed(path):
        link = links[unit] = (waiter, link, link[2] if link else waiter)
    return link


def child(node: Node) -> Any:
    """What was read last, with the nodes that a short cut left out."""
    if type(node[2]) is tuple:
        link, below = node[2]
        while link[1]:
            (item, _, before), link, _ = link
            below = [item, before, below]
        node[2] = below
    return node[2]


def on_cycles(edges: dict[str, set[str]]) -> set[str]:
    found = set()
    for start, successors in edges.items():
        seen, waiting = set(), list(successors)
        while waiting and start not in seen:
            if (vertex := waiting.pop()) not in seen:
                seen.add(vertex)
                waiting += edges.get(vertex, ())
        found |= seen & {start}
    return found
