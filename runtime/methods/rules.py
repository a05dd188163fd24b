"""A grammar as plain productions, which is how every method but `descent` holds it.

A symbol is spelt as a description spells it: `"if"`, `I`, `statement`. The results of a production stand among its
symbols, as tuples, and play no part in recognition:

    ("mark", name, item)   ("/",)
    ("@", name)            passes the symbol just before it
    ("read",) ("last", name)   note a basic item, and pass the one that was noted last
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from ..mstructure import MStructure
    from ..symbols import Symbols

    Part = str | tuple[Any, ...]
    # A mark is (name, item). A number stands for so many symbols, and None for a unit.
    Layout = tuple[tuple[Any, Any] | int | None, ...]

GOAL, EDGE = "<text>", "⊥"
# A unit with one production, which is empty, and is taken only where the end of the text comes next.
AT_END = "!ANY"
# An error action with this code mends the M-structure, so the translator goes on.
REPAIRED = "E"
# Names of marks that never leave the analyzer, and the item that stands for the text of the symbol before the mark.
UNIT_END, READ, LAST, FAULT, TEXT = 1, 2, 3, 4, ...


class Production:
    """`layout` is None where the production has the marks of its one unit, and no others."""

    __slots__ = ("layout", "left", "name", "parts", "right")

    def __init__(self, name: str, left: str, parts: Sequence[Part], rules: Rules) -> None:
        self.name, self.left, self.parts = name, left, tuple(parts)
        self.right = tuple(part for part in parts if isinstance(part, str))
        layout: list[Any] = []
        for element in (element for part in parts for element in rules.lay_out(part)):
            if element == 1 and layout and isinstance(layout[-1], int):
                layout[-1] += 1
            else:
                layout.append(element)
        self.layout: Layout | None = None if layout == [None] else tuple(layout)

    def dotted(self, dot: int) -> str:
        return " ".join((self.left, "=", *self.right[:dot], "•", *self.right[dot:]))


class Rules:
    """`terminals` gives the kinds that each accepts, its own first. The first production is `<text> = ⊥ start ⊥`.

    An error action is a terminal too, which is put in where the text has nothing that fits; `errors` has its code and
    its words. `brackets` and `operators` are for messages. `scan` and `prefer` are the description's headings.
    """

    def __init__(
        self,
        terminals: dict[str, tuple[str, ...]],
        productions: dict[str, tuple[Any, ...]],
        errors: dict[str, tuple[str, str | None]],
        brackets: dict[str, str],
        operators: tuple[str, ...],
        scan: str,
        prefer: str | None,
    ) -> None:
        self.terminals, self.errors, self.brackets, self.operators = terminals, errors, brackets, operators
        self.scan, self.prefer = scan, prefer
        self.productions = {name: Production(name, row[0], row[1:], self) for name, row in productions.items()}
        self.goal = next(iter(self.productions.values()))
        self.start = self.goal.right[1]
        self.units: dict[str, list[Production]] = {}
        for production in self.productions.values():
            self.units.setdefault(production.left, []).append(production)
        words = {part[0] for row in productions.values() for part in row if isinstance(part, tuple)}
        self.incremental, self._remembers = "/" in words, "last" in words

    def lay_out(self, part: Part) -> Layout:
        if part in self.errors:
            return () if self.errors[part][0] == REPAIRED else ((FAULT, None),)
        if isinstance(part, str):
            return () if part == EDGE else (1,) if part in self.terminals else (None,)
        if part[0] == "mark":
            return (part[1:],)
        name = part[-1]
        return ({"@": (name, TEXT), "read": (READ, TEXT), "last": (LAST, name), "/": (UNIT_END, None)}[part[0]],)

    def divide(self, marks: MStructure, symbols: Symbols) -> list[MStructure]:
        """The marks before each `/`, and those after the last."""
        if self._remembers:
            noted, elements, marks = ("", symbols.places[0]), iter(marks), []
            for name, item, place in zip(elements, elements, elements, strict=True):
                if name == READ:
                    noted = (item, place)
                else:
                    marks += (item, *noted) if name == LAST else (name, item, place)
        if not self.incremental:
            return [marks]
        names, units, start = [*marks[::3], UNIT_END], [], 0
        while start < len(names):
            end = names.index(UNIT_END, start)
            units.append(marks[3 * start : 3 * end])
            start = end + 1
        return units


def place_marks(layouts: Sequence[Layout], symbols: Symbols) -> MStructure:
    """The marks of a whole text, from the layouts of its productions in the order in which they were reduced.

    Read backwards, that order is a rightmost derivation, so every mark can be put down as its place goes by.
    """
    texts, places, ip = symbols.texts, symbols.places, len(symbols.kinds) - 2
    marks: MStructure = []
    waiting: list[Any] = [None]
    for layout in reversed(layouts):
        waiting += layout
        while (element := waiting.pop()) is not None:
            if type(element) is int:
                ip -= element
            else:
                name, item = element
                marks += places[ip], texts[ip] if item is TEXT else item, name
    marks.reverse()
    return marks


class Neighbours:
    """Which units can be empty, and which terminals each symbol can begin with, or be followed by.

    `empty` gives the productions by which a unit is empty, and `empty_at_end` those at the end of the text.
    Elsewhere AT_END is not empty, and counts as a unit that begins with ⊥.
    """

    def __init__(self, rules: Rules) -> None:
        productions = list(rules.productions.values())
        self.empty = _empty([one for one in productions if one.left != AT_END])
        self.empty_at_end = _empty(productions)
        self.first: dict[str, set[str]] = {one: {one} for one in rules.terminals}
        self.first |= {one: {EDGE} if one == AT_END else set() for one in rules.units}
        _spread(self.first, [(symbol, one.left) for one in productions for symbol in self.leading(one.right)])
        self.follow: dict[str, set[str]] = {symbol: set() for symbol in self.first}
        for production in productions:
            for dot, symbol in enumerate(production.right, 1):
                self.follow[symbol] |= self.beginning(production.right[dot:])
        _spread(self.follow, [(one.left, symbol) for one in productions for symbol in self.leading(one.right[::-1])])

    def can_be_empty(self, symbols: Iterable[str]) -> bool:
        return all(symbol in self.empty for symbol in symbols)

    def alone(self, production: Production) -> list[str]:
        """The symbols of a production beside which all others can be empty."""
        solid = [symbol for symbol in production.right if symbol not in self.empty_at_end]
        return [] if solid[1:] else solid or list(production.right)

    def leading(self, symbols: Sequence[str]) -> Sequence[str]:
        """The symbols up to the first that cannot be empty."""
        return next((symbols[: n + 1] for n, symbol in enumerate(symbols) if symbol not in self.empty), symbols)

    def beginning(self, symbols: Sequence[str]) -> set[str]:
        return {terminal for symbol in self.leading(symbols) for terminal in self.first[symbol]}


def _empty(productions: list[Production]) -> dict[str, list[Production]]:
    """The first production of each unit does not lead back to it."""
    empty: dict[str, list[Production]] = {}
    found: set[Production] = set()
    while more := [one for one in productions if one not in found and all(symbol in empty for symbol in one.right)]:
        for production in more:
            empty.setdefault(production.left, []).append(production)
        found.update(more)
    return empty


def _spread(sets: dict[str, set[str]], edges: list[tuple[str, str]]) -> None:
    """Makes the set at the end of each edge hold that at its beginning."""
    onward: dict[str, set[str]] = {}
    for source, target in edges:
        onward.setdefault(source, set()).add(target)
    waiting = dict.fromkeys(onward)
    while waiting:
        source = waiting.popitem()[0]
        for target in onward.get(source, ()):
            if not sets[source] <= sets[target]:
                sets[target] |= sets[source]
                waiting[target] = None
