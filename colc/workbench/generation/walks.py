"""Random walks through a grammar, which give rows of kinds of symbol.

A walk knows nothing of the order of alternatives, look-ahead or questions, so only an analyzer can say whether its
row is a sentence.
"""

from random import Random

from colc.lowering.grammar import Grammar
from colc.lowering.graphs import reached
from colc.lowering.paths import Edge, Paths
from colc.lowering.sentences import Sentences
from colc.model.syntax import Basic, Call, Delimiter

STEP_LIMIT = 5000


class Walks:
    """`edges` are those that lie on the way of some sentence, and read or mark something."""

    def __init__(self, grammar: Grammar, random: Random) -> None:
        self._grammar, self._random = grammar, random
        self._sentences = sentences = Sentences(paths := Paths(grammar))
        self._entries, self._start = paths.entries, paths.entries[grammar.start]
        self._steps: dict[int, tuple[list[Edge | None], list[Edge | None]]] = {}
        # For each node, the edges that lead to it or call it. The first is on a shortest way from the start.
        self._before: dict[int, list[tuple[Edge, bool]]] = {}
        self.edges: list[Edge] = []
        for node in reached(
            [self._start], lambda node: (n for edge in sentences.edges[node] for n in self._ends(edge))
        ):
            for edge in sentences.edges[node]:
                self.edges += [edge] * (edge.part is not None)
                for following in self._ends(edge):
                    self._before.setdefault(following, []).append((edge, following != edge.target))

    def _ends(self, edge: Edge) -> list[int]:
        return [edge.target, self._entries[edge.part.name]] if isinstance(edge.part, Call) else [edge.target]

    def walk(self, through: Edge | None, liberties: int, often: float) -> list[str]:
        """A walk takes shortest ways. Each choice is free with the chance `often`, until `liberties` have been."""
        self._liberties, self._often, self._row = liberties, often, list[str]()
        returns = [through.target if through else self._start]
        for edge, enters in [*self._route(through.source), (through, False)] if through else ():
            if enters:
                returns.insert(-1, edge.target)
            else:
                self._finish(self._take(edge))
        self._finish(returns)
        return self._row

    def _is_free(self) -> bool:
        free = self._liberties > 0 and self._random.random() < self._often
        self._liberties -= free
        return free

    def _route(self, node: int) -> list[tuple[Edge, bool]]:
        """The edges from the start to a node, each with whether the route goes on inside the unit that it calls."""
        route = []
        while node != self._start or (node in self._before and self._is_free()):
            ways = self._before[node]
            route.append(self._random.choice(ways) if len(ways) > 1 and self._is_free() else ways[0])
            node = route[-1][0].source
        return route[::-1]

    def _take(self, edge: Edge) -> list[int]:
        """Gives the entry of the unit that is to be walked first, if any."""
        if isinstance(edge.part, Delimiter | Basic):
            self._row.append(self._grammar.kind(edge.part))
        return self._ends(edge)[1:]

    def _finish(self, nodes: list[int]) -> None:
        """Walks from each node to the end of its unit, the last first."""
        for _ in range(STEP_LIMIT):
            if not nodes:
                return
            steps, shortest = self._steps_from(nodes.pop())
            if edge := self._random.choice(steps if len(steps) > 1 and self._is_free() else shortest):
                nodes += [edge.target, *self._take(edge)]
        self._row += self._sentences.finish(reversed(nodes))

    def _steps_from(self, node: int) -> tuple[list[Edge | None], list[Edge | None]]:
        """What can come next, past empty edges, and those of them that begin a shortest way. None ends the unit."""
        if node not in self._steps:
            edges, distance = self._sentences.edges, self._sentences.distance
            near = reached([node], lambda one: (edge.target for edge in edges[one] if edge.part is None))
            lengths: dict[Edge | None, int] = {None: 0} if any(not edges[one] for one in near) else {}
            for edge in (edge for one in near for edge in edges[one] if edge.part is not None):
                lengths[edge] = isinstance(edge.part, Delimiter | Basic) + sum(
                    map(distance.__getitem__, self._ends(edge))
                )
            self._steps[node] = list(lengths), [edge for edge, length in lengths.items() if length == distance[node]]
        return self._steps[node]
