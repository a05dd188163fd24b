"""The driver of the method `lr`.

A first pass keeps nothing for messages. It runs the M-routines itself if the package has a fused.py, and otherwise
notes the productions, from which the marks are made. A text that fails there is taken again, a symbol at a time.
"""

from __future__ import annotations

from functools import cached_property, partial

from ..backing_up import Mismatch
from ..symbols import Symbols
from .lr_states import CAREFUL, NAME, QUICK, UNKNOWN, States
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
    from .lr_states import Function, Refusals, State, Top
    from .recognizer import Trace
    from .rules import Layout, Production, Rules

    # The states and the productions so far, as linked lists that have the latest first.
    Stack = tuple[Any, Any]


class Driver(Recognizer):
    @cached_property
    def _states(self) -> States:
        return States(self.tables)

    @cached_property
    def _passes(self) -> dict[tuple[Spelling, bool], tuple[States, Scanning | None]]:
        return {}

    def _first_pass(self, spelling: Spelling, fused: bool) -> tuple[States, Scanning | None]:
        """Without a scanning, the symbols are scanned beforehand: one that is read is the longest that could be."""
        if (spelling, fused) not in self._passes:
            tables, scanning = self.tables, None
            states = States(tables, self.module("fused").REDUCTIONS if fused else _noting(tables.RULES, tables.TWINS))
            name = next(name for name, one in self.lexicon.spellings.items() if one is spelling)
            if name in tables.CONTINUATIONS:
                from .lr_scanning import Scanning

                scanning = Scanning(states, spelling, tables.CONTINUATIONS[name], tables.RULES.scan == "free")
            self._passes[spelling, fused] = states, scanning
        return self._passes[spelling, fused]

    def _manners(self, scanning: Scanning | None) -> tuple[int, ...]:
        return (QUICK, CAREFUL) if scanning and self.tables.RULES.scan == "free" else (QUICK,)

    def fuse(self, source: Source, spelling: Spelling, fresh: Callable[[], Any]) -> tuple[Any, bool]:
        states, scanning = self._first_pass(spelling, fused=True)
        for manner in self._manners(scanning):
            translator = fresh()
            try:
                if scanning:
                    value = scanning.run(source.text, manner, translator)
                else:
                    value = states.run(spelling.batches(source.text, places=False, at_once=True), translator)
                translator.operands += self.module("fused").operands(value)
                translator.finish()
            except Mismatch:
                continue
            except Exception:  # noqa: BLE001 (an M-routine may raise anything)
                return None, False
            return None if translator.diagnostics else translator, False
        return None, True

    def _note(self, text: str, spelling: Spelling) -> tuple[Symbols, list[Any]] | None:
        """The symbols, and what the reductions noted, if the first pass takes the text."""
        states, scanning = self._first_pass(spelling, fused=False)
        for manner in self._manners(scanning):
            noted: list[Any] = []
            try:
                if scanning:
                    return scanning.symbols(text, manner, noted), noted
                symbols = Symbols(spelling, text)
                states.run([(symbols.kinds[1:], symbols.texts[1:], [])], noted)
            except Mismatch:
                continue
            return symbols, noted
        return None

    def recognize(self, source: Source, spelling: Spelling, receiver: Receiver, trace: Trace) -> list[Diagnostic]:
        rules = self.tables.RULES
        if not trace and (taken := self._note(source.text, spelling)):
            symbols, noted = taken
            layouts = _layouts(rules, noted) if self.tables.TWINS else noted
            hand_over(rules.divide(place_marks(layouts, symbols), symbols), rules, receiver)
            return []
        from .expecting import Reader
        from .resuming import Analysis

        reader = Reader(spelling, self.lexicon, source.text, rules.scan)
        analysis = Analysis(rules, self.lexicon, source, reader, receiver)
        step, start = partial(_step, self._states.indices, {}), ((self._states.first, None), None)
        whole, (_, applied) = analysis.read(step, start, partial(_show, trace) if trace else None)
        if not whole:
            return analysis.recover()
        hand_over(rules.divide(place_marks(_layouts(rules, _listed(applied, None)), reader), reader), rules, receiver)
        return analysis.errors


def _noting(rules: Rules, twins: dict[str, str]) -> dict[str, Function]:
    """Functions that note the layout of each production, or with twins the production."""

    def noting(note: object, length: int) -> Function:
        def of_none(state: State, top: Top, noted: list[object]) -> Top:
            noted.append(note)
            return state, None, top

        def of_some(state: State, top: Top, noted: list[object]) -> Top:
            noted.append(note)
            for _ in others:
                top = top[2]
            return top

        others = (None,) * (length - 1)
        return of_some if length else of_none

    notes = ((one, one if twins else one.layout) for one in rules.productions.values())
    return {one.name: noting(note, len(one.right)) for one, note in notes if note is not None}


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


def _step(indices: dict[str, int], refusals: Refusals, now: Stack, kind: str) -> Stack | None:
    """What comes of reading a symbol of this kind, if it can be read. `now` stays as it is."""
    (states, applied), index = now, indices.get(kind, UNKNOWN)
    passed: Refusals = {}
    while type(action := states[0][index]) is tuple:
        _, unit, production = action
        for _ in production.right:
            states = states[1]
        if (key := (id(states), unit, index)) in refusals:
            break
        passed[key] = states
        states, applied = (states[0][unit], states), (production, applied)
    if type(action) is list:
        return (action, states), applied
    refusals |= passed
    return None


def _listed(linked: Any, end: Any) -> list[Any]:
    elements = []
    while linked is not end:
        element, linked = linked
        elements.append(element)
    return elements[::-1]


def _show(trace: Callable[[str], None], symbol: str, before: Stack, after: Stack) -> None:
    for production in _listed(after[1], before[1]):
        trace(f"{symbol:<10} reduce  {production.name}")
    trace(f"{symbol:<10} shift   {after[0][0][NAME]}")
