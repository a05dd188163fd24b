"""Shortest sentences: of a unit, of a part of a rule, and of the whole language round any place in the syntax.

A sentence is a tuple of kinds of symbol, which `Samples` turns into text. It follows a path (see `paths`), so order,
look-ahead or a question may keep an analyzer from accepting it.
"""

import heapq
from collections.abc import Iterable
from functools import cached_property

from colc.lowering.paths import Edge, Paths
from colc.lowering.samples import Samples
from colc.model import syntax as model
from colc.model.syntax import Basic, Call, Delimiter, Expression

Sentence = tuple[str, ...]
LENGTH_LIMIT = 1000  # The shortest sentence can be exponential in the grammar's size. A longer one is cut off.


class Sentences:
    """`distance` has each node from which the end of its unit can be reached; `edges` are those on such ways."""

    def __init__(self, paths: Paths) -> None:
        self.paths, self.grammar = paths, paths.grammar
        self.samples = Samples(paths.grammar.lexicon)
        self.distance: dict[int, int] = {}
        self._onward: dict[int, Edge | None] = {}
        self.edges: list[list[Edge]] = [[] for _ in paths.edges]
        self._measure()

    def _needs(self, edge: Edge) -> list[int]:
        return [edge.target, self.paths.entries[edge.part.name]] if isinstance(edge.part, Call) else [edge.target]

    def _length(self, edge: Edge) -> int:
        if isinstance(edge.part, Call):
            return self.distance[self.paths.entries[edge.part.name]]
        return int(isinstance(edge.part, Delimiter | Basic))

    def _measure(self) -> None:
        """Knuth's form of Dijkstra's algorithm. Between ways of one length, the one that was written first wins."""
        edges = [edge for edges in self.paths.edges for edge in edges]
        needing: list[list[int]] = [[] for _ in self.paths.edges]
        missing = []
        for number, edge in enumerate(edges):
            missing.append(len(needs := self._needs(edge)))
            for node in needs:
                needing[node].append(number)
        waiting = sorted((0, -1, node) for node in self.paths.exits.values())
        while waiting:
            length, way, node = heapq.heappop(waiting)
            if node not in self.distance:
                self.distance[node], self._onward[node] = length, edges[way] if way >= 0 else None
                for number in needing[node]:
                    missing[number] -= 1
                    if not missing[number]:
                        edge = edges[number]
                        heapq.heappush(waiting, (self._length(edge) + self.distance[edge.target], number, edge.source))
        for edge, count in zip(edges, missing, strict=True):
            self.edges[edge.source] += [edge] * (not count)

    @cached_property
    def _approach(self) -> dict[int, Edge | None]:
        """For each node that the start leads to, the edge before it in a shortest sentence; for an entry, the call."""
        found: dict[int, Edge | None] = {}
        ways: list[Edge | None] = [None]
        waiting = [(0, 0, self.paths.entries[self.grammar.start])]
        while waiting:
            length, way, node = heapq.heappop(waiting)
            if node not in found and node in self.distance:
                found[node] = ways[way]
                for edge in self.edges[node]:
                    through = length + self._length(edge) + self.distance[edge.target] - self.distance[node]
                    ways.append(edge)
                    for following in self._needs(edge):
                        heapq.heappush(waiting, (through, len(ways) - 1, following))
        return found

    def reaches(self, node: int) -> bool:
        return node in self._approach

    def finish(self, nodes: Iterable[int]) -> Sentence:
        """What leads from each of the nodes in turn to the end of its unit."""
        found: list[str] = []
        waiting = list(nodes)[::-1]
        while waiting and len(found) < LENGTH_LIMIT:
            if self.distance[node := waiting.pop()] and (edge := self._onward[node]):
                waiting += self._needs(edge)
                if isinstance(edge.part, Delimiter | Basic):
                    found.append(self.grammar.kind(edge.part))
        return tuple(found)

    def approach(self, node: int) -> tuple[Sentence, Edge | None]:
        """What leads from the entry of its unit to a node that is reached, and the call of that unit, if any."""
        pieces: list[Sentence] = []
        entry = self.paths.entries[self.paths.units[node]]
        while node != entry and (edge := self._approach[node]):
            pieces.append((edge.part and self.shortest(edge.part)) or ())
            node = edge.source
        return tuple(kind for piece in reversed(pieces) for kind in piece), self._approach[entry]

    def context(self, start: int, end: int) -> tuple[Sentence, Sentence]:
        """What stands before the node `start`, which is reached, and after `end`, which is in the same unit."""
        before, call = self.approach(start)
        returns = [end]
        while call:
            returns.append(call.target)
            outer, call = self.approach(call.source)
            before = (outer + before)[-LENGTH_LIMIT:]
        return before, self.finish(returns)

    def around(self, rule: str, expression: Expression | None = None) -> tuple[Sentence, Sentence] | None:
        """What stands before and after a unit, or this very part of its body. None if no sentence has it."""
        ends = self.paths.entries[rule], self.paths.exits[rule]
        start, end = ends if expression is None else self.paths.around.get((rule, id(expression)), (-1, -1))
        return self.context(start, end) if self.reaches(start) and end in self.distance else None

    def shortest(self, expression: Expression) -> Sentence | None:
        """None if every way through `expression` has an error action."""
        match expression:
            case Delimiter() | Basic():
                return (self.grammar.kind(expression),)
            case Call(name):
                return self.finish([entry]) if (entry := self.paths.entries[name]) in self.distance else None
            case model.Sequence(parts):
                pieces = [self.shortest(part) for part in parts]
                return None if None in pieces else tuple(kind for piece in pieces for kind in piece or ())
            case model.Choice(alternatives):
                return min((one for one in map(self.shortest, alternatives) if one is not None), key=len, default=None)
            case model.Repetition(body, once=True):
                return self.shortest(body)
            case model.Error():
                return None
        return ()
