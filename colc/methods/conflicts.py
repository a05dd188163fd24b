"""Says in the grammar's words why a method cannot take it: the rules at odds, and a shortest input that leads there."""

from collections.abc import Iterable
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count

from colc.lowering.graphs import on_cycles
from colc.methods.plain import Plain
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.runtime.methods.rules import AT_END, EDGE, Production

REPORT_LIMIT = 10
KEPT = 24


@dataclass(frozen=True, order=True)
class Input:
    """A row of terminals, of which only the last are kept: a shortest one can be of exponential length.

    One that has `ended`, by a test for the end of the text, counts as longer than any that can go on.
    """

    length: int = 0
    last: tuple[str, ...] = ()
    ended: bool = False

    @property
    def size(self) -> tuple[bool, int]:
        return self.ended, self.length

    def __add__(self, other: "Input") -> "Input":
        return Input(self.length + other.length, (self.last + other.last)[-KEPT:], self.ended or other.ended)


@dataclass(frozen=True)
class Situation:
    """After the input `before`, with the terminal `ahead` next, analysis can be at this dot of this production."""

    production: Production
    dot: int
    before: Input
    ahead: str


class Shortest(dict[str, Input]):
    """A shortest input for each symbol."""

    def __init__(self, plain: Plain) -> None:
        super().__init__({terminal: Input(1, (terminal,)) for terminal in plain.rules.terminals} | {EDGE: Input()})
        self[AT_END] = Input(ended=True)
        users: dict[str, list[Production]] = {}
        for production in plain.productions:
            for symbol in production.right:
                users.setdefault(symbol, []).append(production)
        heap: list[tuple[tuple[bool, int], int, str, Input]] = []
        order, ready = count(), plain.productions
        while True:
            for production in ready:
                if all(symbol in self for symbol in production.right):
                    text = self.of(production.right)
                    heappush(heap, (text.size, next(order), production.left, text))
            if not heap:
                break
            _, _, unit, text = heappop(heap)
            ready = [] if unit in self else users.get(unit, [])
            self.setdefault(unit, text)

    def of(self, symbols: Iterable[str]) -> Input:
        return sum((self[symbol] for symbol in symbols), Input())


def after(plain: Plain, text: Input) -> str:
    shown = plain.samples.show(tuple(plain.rules.terminals[terminal][0] for terminal in text.last))
    return f"after {'`... ' + shown[1:] if text.length > KEPT else shown}" if text.length else "at the start"


def where(plain: Plain, situation: Situation) -> str:
    ahead = "the end of the text" if situation.ahead == EDGE else situation.ahead
    return f"{after(plain, situation.before)}, with {ahead} next"


def conflict(plain: Plain, claim: str, sides: Iterable[tuple[Situation, str]], advice: str = "") -> Diagnostic:
    """Each side is a situation, and what the method would do in it."""
    situations = list(sides)
    first = situations[0][0]
    same = len({(one.before, one.ahead) for one, _ in situations}) == 1
    notes = [
        plain.spans[one.production][one.dot].note(
            f"{'' if same else where(plain, one) + ', '}{one.production.dotted(one.dot)} {action}"
        )
        for one, action in situations
    ]
    text = f"{claim}{' ' + where(plain, first) if same else ''}{advice and '; '}{advice}"
    return plain.spans[first.production][first.dot].error("D402", text, *notes)


def refuse(faults: Iterable[Diagnostic]) -> None:
    """Of the faults between the same places, the first is enough."""
    places: dict[frozenset[tuple[str, int]], Diagnostic] = {}
    for fault in faults:
        places.setdefault(frozenset((one.file, one.place) for one in (fault, *fault.notes)), fault)
        if len(places) == REPORT_LIMIT:
            break
    if places:
        raise Refusal(*places.values())


def refuse_circles(plain: Plain, method: str) -> None:
    alone, units = plain.neighbours.alone, plain.rules.units
    edges = {one: [other for unit in alone(one) for other in units.get(unit, ())] for one in plain.productions}
    refuse(
        plain.spans[one][-1].error(
            "D403", f"`{method}` cannot take {one.name}: by it `{one.left}` can stand for itself, in endless ways"
        )
        for one in on_cycles(edges)
    )
