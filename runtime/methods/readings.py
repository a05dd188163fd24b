"""Takes one reading out of a chart's nodes, and puts down its marks."""

from __future__ import annotations

from .chart import WHOLE, Chart, child, on_cycles
from .rules import GOAL, TEXT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..mstructure import MStructure
    from ..symbols import Symbols
    from .chart import Edge, Node


class Reading:
    """Where there are several, the preferred one is taken if the rules have a preference.

    If they have none, `doubts` gets each such node, with the index of its last symbol.
    """

    def __init__(self, chart: Chart) -> None:
        self.prefers = bool(chart.rules.prefer)
        self.doubts: list[tuple[Node, int]] = []
        self._chart = chart
        self._circular: set[str] | None = None

    def marks(self, nodes: list[Node], symbols: Symbols, ip: int) -> tuple[MStructure, int]:
        """The marks of nodes that end at the symbol with index `ip`, and the index of the symbol before them."""
        texts, places = symbols.texts, symbols.places
        marks: MStructure = []
        waiting = list(nodes)
        while waiting:
            node = waiting.pop()
            while node is not None:
                if len(node) > 3:
                    self.settle(node, ip)
                for mark in node[0].marks:
                    if type(mark) is int:
                        ip -= 1
                    else:
                        name, item = mark
                        marks += places[ip], texts[ip] if item is TEXT else item, name
                if node[2] is None or type(node[2]) is int:
                    node = node[1]
                else:
                    waiting.append(node[1])
                    node = child(node)
        marks.reverse()
        return marks, ip

    def leaves(self, nodes: list[Node]) -> list[int]:
        leaves: list[int] = []
        waiting: list[Any] = list(nodes)
        while waiting:
            if type(node := waiting.pop()) is int:
                leaves.append(node)
            elif node is not None:
                self.settle(node)
                waiting += node[1], child(node)
        return leaves[::-1]

    def settle(self, node: Node, ip: int = 0) -> None:
        if not self.prefers:
            self.doubts += [(node, ip)] * (len(node) > 3)
        elif len(node) > 3 and node[0].production.left not in self.circular:
            best, others = node[:3], node[3:]
            for other in others:
                if self._compare(other, best) < 0:
                    best = other
            node[:] = best

    @property
    def circular(self) -> set[str]:
        """Units that can stand for themselves. Only the reading that was found first is sure to come to an end."""
        if self._circular is None:
            alone, units = self._chart.neighbours.alone, self._chart.rules.units
            self._circular = on_cycles({unit: {s for one in units[unit] for s in alone(one)} for unit in units})
        return self._circular

    def _compare(self, one: Node, other: Node) -> int:
        """Below zero if `one` is preferred. Both begin at one place, and the first difference from the left decides.

        There, the reading that goes on beats the one that ends, and otherwise the earlier alternative wins.
        """
        for a, b in zip(*(paths := self._apart(one, other)), strict=False):
            if a[0].production.right[a[0].dot - 1] != b[0].production.right[b[0].dot - 1]:
                return int(a[0].number - b[0].number)
            x, y = child(a), child(b)
            if type(x) is list and x is not y:
                self.settle(x)
                self.settle(y)
                if order := self._compare(x, y):
                    return order
            elif type(x) is int and x != y:
                return int(x - y)
        differing = (a[0].number - b[0].number for a, b in zip(*paths, strict=False) if a[0] is not b[0])
        return len(paths[1]) - len(paths[0]) or int(next(differing, one[0].number - other[0].number))

    def _apart(self, one: Node, other: Node) -> tuple[list[Node], list[Node]]:
        """The symbols that each has read since they parted. Left recursion counts as repetition."""
        paths: tuple[list[Node], list[Node]] = ([], [])
        seen: tuple[dict[int, int], dict[int, int]] = ({}, {})
        nodes: list[Any] = [one, other]
        while any(nodes):
            for side in (0, 1):
                if (node := nodes[side]) is None:
                    continue
                if id(node) in seen[1 - side]:
                    del paths[1 - side][seen[1 - side][id(node)] :]
                    return paths[0][::-1], paths[1][::-1]
                seen[side][id(node)] = len(paths[side])
                item = node[0]
                if item.dot == 1 and item.production.right[0] == item.production.left:
                    nodes[side] = child(node)
                else:
                    nodes[side] = node[1]
                    paths[side].extend([node] * bool(item.dot))
                if nodes[side]:
                    self.settle(nodes[side])
        return paths[0][::-1], paths[1][::-1]


def outward(edge: Edge) -> list[Node]:
    """The nodes of one way in which a text can begin and come to this edge, the outermost first."""
    item, origin, node = edge
    nodes = [node]
    while item.production.left != GOAL:
        ways: list[tuple[str, list[Node]]] = [(item.production.left, [])]
        for unit, inner in ways:
            if unit in origin.waiting:
                break
            for waiter, before in origin.predicted[unit]:
                if all(waiter.production.left != known for known, _ in ways):
                    ways.append((waiter.production.left, [*inner, before]))
        item, origin, node = origin.waiting[unit][0]
        nodes += [*inner, node]
        if node is None:
            break
    return [node for node in reversed(nodes) if node]


def at_unit_end(edges: list[Edge]) -> Edge | None:
    """An edge at a `/`, if the last symbol leads to one whatever comes next."""
    seen = set()
    while edges:
        if ending := [edge for edge in edges if edge[0].ends_unit]:
            return ending[0]
        if any(edge[0].sort != WHOLE for edge in edges):
            break
        onward = []
        for item, origin, node in edges:
            if (item.symbol, origin) not in seen:
                seen.add((item.symbol, origin))
                onward += [(one, at, [one, before, node]) for one, at, before in origin.waiters(item.symbol)]
        edges = onward
    return None
