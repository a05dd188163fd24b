"""Where each production can stand in a sentential form. The classic tables are all read off from that.

Every entry of a table thus comes with a shortest input that needs it, which is shown if two entries clash.
"""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count, pairwise
from typing import Generic, TypeVar

from colc.methods.conflicts import Input, Shortest, Situation, after, conflict, refuse, refuse_circles
from colc.methods.plain import Plain
from colc.runtime.methods.rules import EDGE, Production

Key = TypeVar("Key", bound=Hashable)
Action = TypeVar("Action", bound=Hashable)
Symbols = tuple[str, ...]


@dataclass(frozen=True)
class Context:
    """After the input `before`, the production can stand between `left` and the terminal `after`."""

    production: Production
    left: Symbols
    after: str
    before: Input
    plain: Plain
    shortest: Shortest

    def ahead(self, dot: int) -> list[str]:
        rest, near = self.production.right[dot:], self.plain.neighbours
        return sorted(near.beginning(rest)) + [self.after] * near.can_be_empty(rest)

    def at(self, dot: int, ahead: str | None = None) -> Situation:
        before = self.before + self.shortest.of(self.production.right[:dot])
        return Situation(self.production, dot, before, ahead or self.ahead(dot)[0])


def contexts(plain: Plain, left: Callable[[Symbols, int], Symbols]) -> Iterator[Context]:
    """`left` says what a method knows of the left of a symbol, from the right part and its index there, if not 0."""
    shortest, order = Shortest(plain), count()
    heap: list[tuple[int, int, Input, tuple[str, Symbols, str]]] = [
        (0, 0, Input(), (plain.rules.goal.left, ("",), EDGE))
    ]
    lengths = {heap[0][3]: 0}
    while heap:
        length, _, before, key = heappop(heap)
        for production in plain.rules.units[key[0]] if length == lengths[key] else ():
            yield (context := Context(production, *key[1:], before, plain, shortest))
            text = before
            for dot, symbol in enumerate(production.right):
                for ahead in () if plain.is_terminal(symbol) else context.ahead(dot + 1):
                    inner = (symbol, left(production.right, dot) if dot else context.left, ahead)
                    if text.length < lengths.get(inner, text.length + 1):
                        lengths[inner] = text.length
                        heappush(heap, (text.length, next(order), text, inner))
                text += shortest[symbol]


def last_symbol(right: Symbols, dot: int) -> Symbols:
    return right[dot - 1 : dot]


def whole_head(right: Symbols, dot: int) -> Symbols:
    return right[:dot]


class Table(Generic[Key, Action]):
    """A table in the making, whose entries may still clash."""

    def __init__(self, plain: Plain) -> None:
        self.plain = plain
        self.entries: dict[Key, dict[Action, tuple[Situation, str]]] = {}

    def put(self, key: Key, action: Action, situation: Situation, words: str) -> None:
        entry = self.entries.setdefault(key, {})
        if action not in entry or situation.before.length < entry[action][0].before.length:
            entry[action] = (situation, words)

    def decided(self, claim: Callable[[Key], str]) -> dict[Key, Action]:
        """The one action for each key. `claim` words the refusal for a key that has more."""
        clashes = [(key, list(entry.values())[:2]) for key, entry in self.entries.items() if len(entry) > 1]
        clashes.sort(key=lambda clash: sum(situation.before.length for situation, _ in clash[1]))
        refuse(conflict(self.plain, claim(key), sides) for key, sides in clashes)
        return {key: next(iter(entry)) for key, entry in self.entries.items()}


def require_proper(plain: Plain, method: str) -> None:
    """No classic method but `top-down` can reduce the empty text."""
    _refuse_shapes(plain, method, {one: (0, "it is empty") for one in plain.productions if not one.right})
    refuse_circles(plain, method)


def require_operator_grammar(plain: Plain, method: str) -> None:
    require_proper(plain, method)
    adjacent = {
        production: (dot, f"`{one}` and `{other}` have no terminal between them")
        for production in plain.productions
        for dot, (one, other) in enumerate(pairwise(production.right), 1)
        if not plain.is_terminal(one) and not plain.is_terminal(other)
    }
    _refuse_shapes(plain, method, adjacent)


def _refuse_shapes(plain: Plain, method: str, faults: dict[Production, tuple[int, str]]) -> None:
    nearest: dict[Production, Input] = {}
    for context in contexts(plain, lambda right, dot: ()) if faults else ():
        if context.production in faults:
            nearest.setdefault(context.production, context.at(faults[context.production][0], EDGE).before)
    refuse(
        plain.spans[one][dot].error("D403", f"`{method}` cannot take {one.name}, {after(plain, nearest[one])}: {why}")
        for one, (dot, why) in faults.items()
    )
