"""Takes a whole source through the syntax machine, and goes on after a syntax error.

Recovery guesses at no repair (Richter, 1985). After an error the machine starts at every statement that accepts the
next symbol, with empty storages; when a unit ends, it goes on at every statement that calls that unit. A later error
is one that stops all these runs, so no text before it could have made it right. It is reported if a `/` came first.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from .diagnostics import MESSAGE_LIMIT, Diagnostic
from .machine import DEPTH_LIMIT, Halt, Machine, TooDeep
from .mstructure import flatten
from .scanner import END
from .syntax_errors import Explainer
from .table import ANY
from .tracing import Tracer

if TYPE_CHECKING:
    from collections.abc import Callable

    from .compiler import Receiver
    from .mstructure import MStructure
    from .source import Source
    from .symbols import Lexicon, Symbols
    from .table import Table

# A text that goes wrong this often is not in the language at all.
RESTART_LIMIT = 1000


def analyze(
    table: Table,
    lexicon: Lexicon,
    source: Source,
    symbols: Symbols,
    receiver: Receiver,
    trace: Callable[[str], None] | None = None,
) -> list[Diagnostic]:
    """Hands each incremental unit to `receiver`, and gives the syntax errors."""
    machine = _Recovering(table, lexicon, symbols, Explainer(source, lexicon, symbols, table.brackets), receiver)
    machine.trace = trace and Tracer(machine, trace).step
    try:
        machine.analyze()
    except TooDeep:
        text = f"the text is nested too deeply: more than {DEPTH_LIMIT:,} syntactic units are open"
        machine.errors.append(machine.explainer.error(machine.farthest, "S004", text))
        receiver.mute()
    except _Enough:
        text = "there are too many errors; the rest of the text was not analysed"
        machine.errors.append(machine.explainer.error(machine.farthest, "S005", text))
    return machine.errors


class _Enough(Exception):
    pass


class _Recovering(Machine):
    """A unit is *settled* from the first position at which an error cannot be its own.

    That is its end, or the symbol after the last that it tried: `x := a + ;` may hand over `x := a`. Units wait until
    they are settled, so that the translator reports nothing about what is only the beginning of a faulty unit.
    """

    def __init__(
        self, table: Table, lexicon: Lexicon, symbols: Symbols, explainer: Explainer, receiver: Receiver
    ) -> None:
        super().__init__(table, lexicon, symbols)
        self.explainer, self.receiver = explainer, receiver
        self.errors: list[Diagnostic] = []
        self.waiting: list[tuple[int, MStructure]] = []
        self.lost = False
        self.whole_from: int | None = 0  # where the present unit began, unless this run started inside it
        self.handed_to = 0
        self.first_settled = self.past_the_end = len(symbols.kinds)
        self.named: tuple[int, str, str | None] | None = None

    def analyze(self) -> None:
        try:
            position = self.run(self.table.labels[self.table.start], 1)
            if self.at_end(position):
                self.compile(flatten(self.marks), position)
                self.hand_over(self.past_the_end + 1)
                return
        except TooDeep:
            raise
        except Halt:
            pass
        self.report(self.farthest, self.expected)
        self.waiting.clear()
        if any(("/",) in statement[3] + statement[4] for statement in self.table.statements):
            self.recover()

    def at_end(self, position: int) -> bool:
        if position < self.past_the_end - 1:
            self.expect(position, END)
        return position >= self.past_the_end - 1

    def compile(self, unit: MStructure, position: int) -> None:
        settled = max(position, self.farthest + bool(self.expected))
        if not self.lost:
            self.waiting.append((settled, unit))
            self.hand_over(position)
            return
        self.first_settled = min(self.first_settled, settled)
        if unit and self.whole_from is not None and self.whole_from >= self.handed_to:
            self.receiver.run(unit)
            self.handed_to = max(position, self.whole_from + 1)
        self.whole_from = position

    def hand_over(self, position: int) -> None:
        count = next((n for n, (settled, _) in enumerate(self.waiting) if settled > position), len(self.waiting))
        for _, unit in self.waiting[:count]:
            if unit:
                self.receiver.run(unit)
        del self.waiting[:count]

    def ask(self, name: str, item: str) -> bool:
        self.hand_over(self.past_the_end + 1)
        return self.receiver.ask(name, item)

    def error(self, code: str, text: str | None, position: int) -> None:
        self.expect(position)
        if self.lost:  # This run may be a wrong guess, so its error counts only if no other run gets farther.
            self.named = (self.farthest, code, text)
            raise Halt
        self.report(self.farthest, self.expected, code, text)

    def report(self, position: int, expected: list[str], code: str = "", text: str | None = None) -> None:
        self.hand_over(position)
        self.receiver.mute()
        error = self.explainer.explain(position, expected, code, text)
        if not any(old.place == error.place and code in ("", old.code) for old in self.errors):
            if len(self.errors) >= MESSAGE_LIMIT:
                raise _Enough
            self.errors.append(error)

    def recover(self) -> None:
        self.lost = True
        sites = _Sites(self.table, self.lexicon)
        start = self.farthest
        for _ in range(RESTART_LIMIT):
            while start < self.past_the_end - 1 and not sites.accepting(self.symbols.kinds[start]):
                start += 1
            if start >= self.past_the_end - 1 or (failure := self.resume(sites, start)) is None:
                return
            position, expected = failure
            if position >= self.first_settled:
                self.report(position, expected, *(self.named[1:] if self.named and self.named[0] == position else ()))
            start = max(position, start + 1)
        self.farthest = min(start, self.past_the_end - 1)
        raise _Enough

    def resume(self, sites: _Sites, start: int) -> tuple[int, list[str]] | None:
        """Tries every way to go on at `start`, or at the next symbol, since that at `start` may be the fault.

        Gives the place where the last of them failed and what was expected there, or None if one came to the end.
        """
        kinds = self.symbols.kinds
        waiting: list[tuple[int, int, int | None]]
        waiting = [(number, at + 1, None) for at in (start + 1, start) for number in sites.accepting(kinds[at])]
        seen = {(number, position) for number, position, _ in waiting}
        farthest, expected = start, []
        self.first_settled, self.named = self.past_the_end, None
        self.forget()
        while waiting:
            number, position, self.whole_from = waiting.pop()
            self.farthest, self.expected = min(position, self.past_the_end - 1), []
            try:
                position = self.run(number, position, verdict=True)
                if self.table.start in sites.units[number] and self.at_end(position):
                    return None
                for caller in sites.callers(number):
                    if (caller, position) not in seen:
                        seen.add((caller, position))
                        waiting.append((caller, position, position if self.whole_from == position else None))
            except TooDeep:
                raise
            except Halt:
                pass
            if self.farthest > farthest:
                farthest, expected = self.farthest, []
            if self.farthest == farthest:
                expected += self.expected
        return farthest, expected


class _Sites:
    """Where in the table each kind of symbol is tested for, and each unit is called."""

    def __init__(self, table: Table, lexicon: Lexicon) -> None:
        self.units: dict[int, list[str]] = {}
        self._calls: dict[str, list[int]] = {table.start: []}
        self._tests: dict[str, list[int]] = {}
        waiting = [table.start]
        while waiting:
            for number in table.body(label := waiting.pop()):
                self.units.setdefault(number, []).append(label)
                sort, operand = table.statements[number][2] or ("", "")
                if sort == "unit":
                    waiting += [operand] * (operand not in self._calls)
                    self._calls.setdefault(operand, []).append(number)
                for kind in lexicon.accepted(operand) if sort in ("symbol", "item") else ():
                    self._tests.setdefault(kind, []).append(number)

    def accepting(self, kind: str) -> list[int]:
        return [] if kind == END else self._tests.get(kind, []) + self._tests.get(ANY, [])

    def callers(self, number: int) -> list[int]:
        return [caller for label in self.units[number] for caller in self._calls[label]]
