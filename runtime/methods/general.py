"""The driver of the method `general`, for any context-free grammar.

The first pass takes symbols that were scanned beforehand. A text that fails there is taken again, with symbols that
depend on what can come next. Under `PREFER first`, a text with many readings is left to a search for the preferred one.
"""

from __future__ import annotations

from functools import partial
from heapq import heappop, heappush

from ..diagnostics import MESSAGE_LIMIT, Diagnostic
from ..mstructure import words
from ..scanner import END, SKIP
from ..symbols import Symbols
from .chart import Chart, child
from .expecting import MAIN, Reader, moved
from .readings import Reading, outward
from .recognizer import Recognizer, hand_over
from .resuming import Analysis, chart_of
from .search import Search
from .thinning import Thinning

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from ..compiler import Receiver
    from ..scanner import Spelling
    from ..source import Source
    from .chart import Edge, Node
    from .expecting import Modes
    from .recognizer import Trace

SHOWN = 10
PATIENCE = 20  # for each symbol of the text, so many steps in a row may bring a search no farther


class Driver(Recognizer):
    def recognize(self, source: Source, spelling: Spelling, receiver: Receiver, trace: Trace) -> list[Diagnostic]:
        rules = self.tables.RULES
        chart, errors = chart_of(rules), []
        symbols = Symbols(spelling, source.text)
        node = _read(chart, symbols.kinds)
        if trace or not node:
            symbols = reader = Reader(spelling, self.lexicon, source.text, rules.scan)
            if not node and rules.scan == "free" and spelling.brackets is None:
                _choose_symbols(chart, reader)
            analysis = Analysis(rules, self.lexicon, source, reader, receiver)
            # A trace, a `/` and an error action all need the whole chart.
            thinning = Thinning(chart)
            step = chart.step if trace or rules.incremental or rules.errors or not rules.prefer else thinning.step
            whole, edges = analysis.read(step, chart.start(), partial(_show, trace) if trace else None)
            if not whole:
                return analysis.recover(edges, thinning.tangled)
            node = _read(chart, symbols.kinds) if thinning.tangled else edges[0][2]
            errors = analysis.errors
        assert node
        reading = Reading(chart)
        marks, _ = reading.marks([node], symbols, len(symbols.kinds) - 2)
        if reading.doubts:
            receiver.mute()
            return errors or _Doubts(chart, source, symbols).report(reading.doubts)
        hand_over(rules.divide(marks, symbols), rules, receiver)
        return errors


def _read(chart: Chart, kinds: list[str]) -> Node | None:
    """The node of the text, if it is a sentence.

    A search that is stuck is probably for a reading that is not there, which a thinned chart finds out sooner.
    """
    if not chart.rules.prefer:
        return _last_node(chart.step, chart.start(), kinds[1:])
    thinning, edges, rest = Thinning(chart), chart.start(), iter(kinds[1:])
    for kind in rest:
        if not (edges := thinning.step(edges, kind)):
            return None
        if thinning.tangled:
            search = Search(chart, kinds)
            node = search.run(PATIENCE * len(kinds))
            if not node and _last_node(thinning.step, edges, rest):
                node = search.run() or _last_node(chart.step, chart.start(), kinds[1:])
            return node
    return _last_node(chart.step, edges, rest)


def _last_node(step: Callable[[list[Edge], str], list[Edge]], edges: list[Edge], kinds: Iterable[str]) -> Node | None:
    for kind in kinds:
        if not (edges := step(edges, kind)):
            return None
    node: Node = edges[0][2]
    return node


def _show(trace: Callable[[str], None], symbol: str, before: list[Edge], after: list[Edge]) -> None:
    """The items that have just read the symbol."""
    for number, item in enumerate(dict.fromkeys(edge[0] for edge in after)):
        trace(f"{'' if number else symbol:<10} {item.production.dotted(item.dot)}")


def _choose_symbols(chart: Chart, reader: Reader) -> None:
    """Follows every symbol that fits at each place, and gives the reader those of the reading that gets farthest."""
    leaves: list[tuple[str, int, int]] = []
    places, size = [0], len(reader.text)
    # A stack of modes is made once, and known by its id, as to hash it would take as long as it is deep.
    stacks: dict[tuple[str, int], Modes] = {(MAIN[0], id(MAIN[1])): MAIN}
    open_at: dict[int, dict[int, tuple[Modes, dict[int, Edge]]]] = {0: {id(MAIN): (MAIN, {0: chart.start()[0]})}}
    farthest: tuple[int, Modes, list[Edge]] = (0, MAIN, chart.start())
    while places:
        ways = list(open_at.pop(place := heappop(places)).values())
        for modes, some in ways:
            edges = list(some.values())
            if place == size and (whole := chart.step(edges, END)):
                farthest = (size, modes, whole)
                break
            farthest = (place, modes, edges)
            for kind, end, move in reader.fits(place, modes[0]) if place < size else ():
                after = edges if kind == SKIP else chart.step(edges, kind, len(leaves))
                leaves.append((kind, place, end))
                onward = moved(modes, move)
                onward = stacks.setdefault((onward[0], id(onward[1])), onward)
                if end == place:
                    ways += [(onward, some)] * bool(modes[1])
                elif after:
                    if end not in open_at:
                        heappush(places, end)
                    _, known = open_at.setdefault(end, {}).setdefault(id(onward), (onward, {}))
                    known.update({id(edge): edge for edge in after})
    reader.place, reader.modes, edges = farthest
    reader.ready += [leaves[number] for number in Reading(chart).leaves(outward(edges[0]))]
    reader.last_end = reader.ready[-1][2] if reader.ready else 0


class _Doubts:
    """Puts ambiguity into words."""

    def __init__(self, chart: Chart, source: Source, symbols: Symbols) -> None:
        self.chart, self.source, self.symbols = chart, source, symbols

    def report(self, doubts: list[tuple[Node, int]]) -> list[Diagnostic]:
        """One error for each ambiguous part of the text that lies in no other. They come from right to left."""
        errors: list[Diagnostic] = []
        before = len(self.symbols.kinds)
        for node, ip in doubts:
            if ip < before or ip == before > self._before(node, ip):
                one, other = node, node[3]
                while one[0] is other[0] and one[1] is other[1] and type(child(one)) is type(child(other)) is list:
                    one, other = child(one), child(other)
                before = self._before(node, ip)
                errors.append(self._error(one, other, ip))
        return errors[::-1][:MESSAGE_LIMIT]

    def _before(self, node: Node, ip: int) -> int:
        return Reading(self.chart).marks([node], self.symbols, ip)[1]

    def _error(self, one: Node, other: Node, ip: int) -> Diagnostic:
        before = self._before(one, ip)
        place = self.symbols.places[before + 1]
        rows = [Reading(self.chart).marks([node], self.symbols, ip)[0] for node in (one, other)]
        rows = [[part for unit in self.chart.rules.divide(row, self.symbols) for part in unit] for row in rows]
        notes = []
        for title, node, row in zip(("one reading", "another"), (one, other), rows, strict=True):
            gives = f", which gives {_few([*words(row)], 3 * SHOWN) or 'no marks'}" * (rows[0] != rows[1])
            text = f"{title} is {self._grouped(node, ip)}, by {node[0].production.name}{gives}"
            notes.append(Diagnostic(self.source, place, "note", "", text))
        what = f"`{self._text(before, ip)}`" if before < ip else "the empty text here"
        text = f"{what} is ambiguous: it can be read as `{one[0].production.left.split('.')[0]}` in two ways"
        return Diagnostic(self.source, place, "error", "S006", text, tuple(notes))

    def _grouped(self, node: Node, ip: int) -> str:
        groups = []
        while node[0].dot:
            unit = child(node)
            before = self._before(unit, ip) if unit else ip - 1
            groups.append(f"({self._text(before, ip)})" if unit and ip - before != 1 else self._text(before, ip))
            node, ip = node[1], before
        return f"`{' '.join(reversed(groups))}`" if groups else "nothing"

    def _text(self, before: int, last: int) -> str:
        return _few([repr(text)[1:-1] for text in self.symbols.texts[before + 1 : last + 1] if text], 2 * SHOWN)


def _few(parts: list[str], count: int) -> str:
    return " ".join(parts if len(parts) <= count else [*parts[: count // 2], "...", *parts[-count // 2 :]])
