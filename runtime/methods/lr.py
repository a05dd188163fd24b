"""The driver of the method `lr`.

The first pass takes symbols that were scanned beforehand. If each of them fits, each is also the longest that its
state accepts, so the state need not be asked. Any other text is taken again, a symbol at a time.
"""

from __future__ import annotations

from functools import cache, cached_property, partial

from ..scanner import STRAY
from ..symbols import Symbols
from .recognizer import Recognizer, hand_over
from .rules import place_marks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ..compiler import Receiver
    from ..diagnostics import Diagnostic
    from ..scanner import Spelling
    from ..source import Source
    from .lr_scanning import Scanning
    from .recognizer import Trace
    from .rules import Layout, Production, Rules

    # For a kind: the next state, or a reduction (length, number of the unit, what to note, production).
    # For the number of a unit: the state after it. For None: the state's name.
    State = dict[Any, Any]
    Rows = dict[str, dict[str, str]]
    # The states and the productions so far, as linked lists that have the latest first.
    Stack = tuple[Any, Any]

LIKE, ELSE = "(like)", "(else)"


class Driver(Recognizer):
    @cached_property
    def _first(self) -> State:
        return link(self.tables.RULES, self.tables.STATES, self.tables.BEGINNINGS, self.tables.TWINS)

    @cached_property
    def _scanning(self) -> dict[Spelling, Scanning]:
        from .lr_scanning import Scanning, suits

        return {
            spelling: Scanning(self.tables.RULES) for spelling in self.lexicon.spellings.values() if suits(spelling)
        }

    def _hurry(self, text: str, spelling: Spelling) -> tuple[Symbols, list[Any] | None]:
        if self.tables.RULES.scan != "free" or spelling not in self._scanning:
            return (symbols := Symbols(spelling, text)), reduce(self._first, symbols.kinds)
        from .expecting import Reader

        reader = Reader(spelling, self.lexicon, text, "free")
        return reader, self._scanning[spelling].reduce(self._first, reader)

    def recognize(self, source: Source, spelling: Spelling, receiver: Receiver, trace: Trace) -> list[Diagnostic]:
        rules, first = self.tables.RULES, self._first
        if not trace:
            symbols, noted = self._hurry(source.text, spelling)
            if noted is not None:
                layouts = _layouts(rules, noted) if self.tables.TWINS else noted
                hand_over(rules.divide(place_marks(layouts, symbols), symbols), rules, receiver)
                return []
        from .expecting import Reader
        from .resuming import Analysis

        reader = Reader(spelling, self.lexicon, source.text, rules.scan)
        analysis = Analysis(rules, self.lexicon, source, reader, receiver)
        whole, (_, applied) = analysis.read(step, ((first, None), None), partial(_show, trace) if trace else None)
        if not whole:
            return analysis.recover()
        hand_over(rules.divide(place_marks(_layouts(rules, _listed(applied, None)), reader), reader), rules, receiver)
        return analysis.errors


def link(rules: Rules, rows: Rows, beginnings: Rows, twins: dict[str, str]) -> State:
    """The first state, with references in the place of names."""
    keys: dict[str, Any] = {unit: number for number, unit in enumerate(rules.units)}
    keys |= {terminal: kinds[0] for terminal, kinds in rules.terminals.items()}
    states: dict[str, State] = {name: {None: name} for name in rows}
    targets: dict[str, Any] = {
        name: (len(one.right), keys[one.left], one if twins else one.layout, one)
        for name, one in rules.productions.items()
    }
    targets |= states
    kinds = [STRAY, *(kinds[0] for kinds in rules.terminals.values())]

    def linked(row: dict[str, str]) -> State:
        own = {keys[symbol]: targets[target] for symbol, target in row.items() if symbol in keys}
        return beginning(row[LIKE]) | own if LIKE in row else own

    beginning: Callable[[str], State] = cache(lambda title: linked(beginnings[title]))
    for name, row in rows.items():
        if ELSE in row:
            states[name] |= dict.fromkeys(kinds, targets[row[ELSE]])
        states[name] |= linked(row)
    return next(iter(states.values()))


def reduce(state: State, kinds: list[str]) -> list[Any] | None:
    """What the reductions note, or None if the symbols are no sentence. One that notes nothing has the length 1."""
    below: list[State] = []
    noted: list[Any] = []
    symbols = iter(kinds)
    next(symbols)
    try:
        for kind in symbols:
            action = state[kind]
            while type(action) is tuple:
                length, unit, note, _ = action
                if note is not None:
                    noted.append(note)
                    if length > 1:
                        del below[1 - length :]
                    elif not length:
                        below.append(state)
                state = below[-1][unit]
                action = state[kind]
            below.append(state)
            state = action
    except KeyError:
        return None
    return noted


def _layouts(rules: Rules, applied: list[Production]) -> list[Layout]:
    """Twin units differ only in their marks, and the states know one of them. What it is part of tells which it is."""
    numbers = {production: n for productions in rules.units.values() for n, production in enumerate(productions)}
    layouts, units = [], [rules.start]
    for known in reversed(applied):
        production = rules.units[units.pop()][numbers[known]]
        units += [symbol for symbol in production.right if symbol in rules.units]
        if production.layout is not None:
            layouts.append(production.layout)
    return layouts[::-1]


def step(now: Stack, kind: str) -> Stack | None:
    """What comes of reading a symbol of this kind, if it can be read. `now` stays as it is."""
    states, applied = now
    while type(action := states[0].get(kind)) is tuple:
        length, unit, _, production = action
        for _ in range(length):
            states = states[1]
        states, applied = (states[0][unit], states), (production, applied)
    return action and ((action, states), applied)


def _listed(linked: Any, end: Any) -> list[Any]:
    elements = []
    while linked is not end:
        element, linked = linked
        elements.append(element)
    return elements[::-1]


def _show(trace: Callable[[str], None], symbol: str, before: Stack, after: Stack) -> None:
    for production in _listed(after[1], before[1]):
        trace(f"{symbol:<10} reduce  {production.name}")
    trace(f"{symbol:<10} shift   {after[0][0][None]}")
