"""A chart that tells what can come next in an ambiguous text, and not how the text is read.

Of two edges with one item, the second adds nothing to that if whatever waits for its unit also waits for the first's,
and so on outward. Such an edge is dropped. The same kinds are then taken, and the same items come to, though perhaps
in another order. The test may miss an edge that could be dropped, and never errs the other way.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .chart import Chart, Edge, Item, Origin

# A text is tangled where one symbol brings more rival nodes than RIVALS, or more edges than both WIDE and the items.
RIVALS, WIDE = 8, 100
# The test is made with so many edges of an item, and so far outward. That keeps it cheap where it finds nothing.
TRIED, DEPTH = 4, 100


class Thinning:
    """Until the text is found to be `tangled`, the chart is whole, and its nodes can be used."""

    def __init__(self, chart: Chart) -> None:
        self.tangled = False
        self._chart, self._wide = chart, max(WIDE, len(chart.items))
        self._thinned: set[Origin] = set()
        self._known: dict[tuple[Origin, Origin, str], bool] = {}

    def step(self, edges: list[Edge], kind: str) -> list[Edge]:
        chart = self._chart
        before, edges = chart.rivals, chart.step(edges, kind)
        if not self.tangled and chart.rivals - before <= RIVALS and len(edges) <= self._wide:
            return edges
        self.tangled = True
        if edges and (newest := edges[-1][1]) not in self._thinned:
            self._thinned.add(newest)
            newest.waiting = {unit: self._thin(waiters) for unit, waiters in newest.waiting.items()}
        return self._thin(edges)

    def _thin(self, edges: list[Edge]) -> list[Edge]:
        kept: dict[Item, list[Edge]] = {}
        for edge in edges:
            item, origin, _ = edge
            if (some := kept.get(item)) is None:
                kept[item] = [edge]
            elif not self._covered(origin, item, some, DEPTH):
                unit = item.production.left
                some[:TRIED] = [one for one in some[:TRIED] if not self._covers(origin, one[1], unit, DEPTH)]
                some.append(edge)
        return edges if len(kept) == len(edges) else [edge for some in kept.values() for edge in some]

    def _covered(self, origin: Origin, item: Item, edges: list[Edge], depth: int) -> bool:
        others = [edge[1] for edge in edges if edge[0] is item]
        return origin in others or any(self._covers(one, origin, item.production.left, depth) for one in others[:TRIED])

    def _covers(self, wide: Origin, narrow: Origin, unit: str, depth: int) -> bool:
        """Whether all that can follow `unit` from the origin `narrow` can follow it from `wide`."""
        if (key := (wide, narrow, unit)) not in self._known:
            self._known[key] = depth > 0 and self._compare(wide, narrow, unit, depth - 1)
        return self._known[key]

    def _compare(self, wide: Origin, narrow: Origin, unit: str, depth: int) -> bool:
        units = [unit]
        for ending in units:
            items = {item for item, _ in narrow.predicted.get(ending, ())}
            if wide.predicted is not narrow.predicted and items - {item for item, _ in wide.predicted.get(ending, ())}:
                return False
            for item, origin, _ in narrow.waiting.get(ending, ()):
                if not self._covered(origin, item, wide.waiting.get(ending, []), depth):
                    return False
            units += {item.production.left for item in items}.difference(units)
        return True
