"""Takes a whole source through the syntax machine, and goes on after a syntax error.

Recovery guesses at no repair (Richter, 1985). After an error the machine starts at every statement that accepts the
next symbol, with empty storages; when a unit ends, it goes on at every statement that calls that unit. A later error
is one that stops all these runs, so no text before it could have made it right. It is reported if a `/` came first.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from ..compiler import Receiver
from ..diagnostics import MESSAGE_LIMIT, Diagnostic
from ..mstructure import flatten
from ..scanner import END
from ..syntax_errors import Explainer
from . import shortcuts
from .expectations import expected_units
from .machine import DEPTH_LIMIT, Halt, Machine, TooDeep
from .table import ANY
from .tracing import Tracer

if TYPE_CHECKING:
    from collections.abc import Callable

    from ..mstructure import MStructure
    from ..source import Source
    from ..symbols import Lexicon, Symbols
    from .table import Table

# A text that goes wrong this often is not in the language at all.
RESTART_LIMIT = 1000
# The error action with no number: the description mends the M-structure itself, so the translator goes on.
REPAIRED = "E"


def analyze(
    table: Table,
    lexicon: Lexicon,
    source: Source,
    symbols: Symbols,
    receiver: Receiver,
    trace: Callable[[str], None] | None = None,
    analyzer: Any = None,
) -> list[Diagnostic]:
    """Hands each incremental unit to `receiver`, and gives the syntax errors. `analyzer` may do part of the work."""

    def run(receiver: Receiver, faults: set[int] | None) -> _Recovering:
        machine = _Recovering(table, lexicon, symbols, _Explainer(source, lexicon, symbols, table), receiver)
        machine.trace = trace and Tracer(machine, trace).step
        machine.shortcuts = None if faults is None else shortcuts.Shortcuts(analyzer, symbols, faults)
        machine.analyze_within_limits()
        return machine

    if analyzer is None or len(symbols.kinds) <= shortcuts.LONG:
        return run(receiver, None).errors
    faults: set[int] = set()
    while True:  # Looking more closely may show that an error lies farther on.
        machine = run(held := shortcuts.Held(), faults)
        faults |= machine.faults
        if not (machine.shortcuts and machine.shortcuts.came_near(faults)):
            held.release(receiver)
            return machine.errors


class _Explainer(Explainer):
    def __init__(self, source: Source, lexicon: Lexicon, symbols: Symbols, table: Table) -> None:
        super().__init__(source, lexicon, symbols, table.brackets)
        self.table, self.operators = table, table.operators

    def groups(self, expected: list[str]) -> list[tuple[str, set[str]]]:
        return expected_units(expected, self.table)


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
        self.faults: set[int] = set()  # the position of every error, reported or not
        self.waiting: list[tuple[int, MStructure]] = []
        self.lost = False
        self.whole_from: int | None = 0  # where the present unit began, unless this run started inside it
        self.handed_to = 0
        self.first_settled = self.last + 1
        self.named: tuple[str, str | None] = ("", None)

    def analyze_within_limits(self) -> None:
        try:
            self.analyze()
        except TooDeep:
            text = f"the text is nested too deeply: more than {DEPTH_LIMIT:,} syntactic units are open"
            self.errors.append(self.explainer.error(self.farthest, "S004", text))
            self.receiver.mute()
        except _Enough:
            text = "there are too many errors; the rest of the text was not analysed"
            self.errors.append(self.explainer.error(self.farthest, "S005", text))

    def analyze(self) -> None:
        try:
            position = self.run(self.table.labels[self.table.start], 1)
            if self.at_end(position):
                self.compile(flatten(self.marks), position)
                self.hand_over(self.last + 2)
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
        if position < self.last:
            self.expect(position, END)
        return position >= self.last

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
        self.hand_over(self.last + 2)
        return self.receiver.ask(name, item)

    def error(self, code: str, text: str | None, position: int) -> None:
        self.expect(position)
        if self.lost:  # This run may be a wrong guess, so its error counts only if no other run gets farther.
            self.named = (code, text)
            raise Halt
        self.report(self.farthest, self.expected, code, text)

    def report(self, position: int, expected: list[str], code: str = "", text: str | None = None) -> None:
        self.faults.add(position)
        self.hand_over(position)
        if code != REPAIRED or self.lost:
            self.receiver.mute()
        error = self.explainer.explain(position, expected, code := "" if code == REPAIRED else code, text)
        if not any(old.place == error.place and code in ("", old.code) for old in self.errors):
            if len(self.errors) >= MESSAGE_LIMIT:
                raise _Enough
            self.errors.append(error)

    def recover(self) -> None:
        self.lost = True
        sites = _Sites(self.table, self.lexicon)
        start = self.farthest
        for _ in range(RESTART_LIMIT):
            while start < self.last and not sites.accepting(self.symbols.kinds[start]):
                start += 1
            if start >= self.last or not (failures := self.resume(sites, start)):
                return
            self.faults.add(position := failures[0].position)
            # Runs differ on where units end. One that has read on in a later unit is believed.
            if position >= max(settled := [failure.settled for failure in failures]) or position > min(settled):
                names = {failure.named for failure in failures}
                code, text = names.pop() if len(names) == 1 else ("", None)
                self.report(position, [kind for failure in failures for kind in failure.expected], code, text)
            start = max(position, start + 1)
        self.farthest = min(start, self.last)
        raise _Enough

    def resume(self, sites: _Sites, start: int) -> list[_Failure]:
        """The runs that got farthest, or none if one came to the end.

        The symbol at `start` may be the fault itself, so the runs that leave it out count if they get farther.
        """
        self.forget()
        seen: set[tuple[int, int]] = set()
        farthest: list[_Failure] = []
        for at in (start, start + 1):
            if (failures := self.run_from(sites, at, seen, sites.opening if at == start else set())) is None:
                return []
            if not farthest or (failures and failures[0].position > farthest[0].position):
                farthest = failures
        return farthest

    def run_from(
        self, sites: _Sites, start: int, seen: set[tuple[int, int]], opening: set[int]
    ) -> list[_Failure] | None:
        """The runs that failed farthest, or None if one came to the end."""
        failures: list[_Failure] = []
        waiting = [
            (number, start + 1, start if number in opening else self.last + 1, number in opening)
            for number in sites.accepting(self.symbols.kinds[start])
        ]
        while waiting:
            number, position, self.first_settled, at_unit = waiting.pop()
            if (number, position) in seen:
                continue
            seen.add((number, position))
            self.farthest, self.expected = min(position, self.last), []
            self.whole_from, self.named = position if at_unit else None, ("", None)
            try:
                position = self.run(number, position, verdict=True)
                if self.table.start in sites.units[number] and self.at_end(position):
                    return None
                onward = (position, self.first_settled, self.whole_from == position)
                waiting += [(caller, *onward) for caller in sites.callers(number)]
            except TooDeep:
                raise
            except Halt:
                pass
            reach = failures[0].position if failures else 0
            if (self.expected or self.named[0] or not waiting) and self.farthest >= reach:
                if self.farthest > reach:
                    failures.clear()
                failures.append(_Failure(self.farthest, self.expected, self.first_settled, self.named))
        return failures


class _Failure(NamedTuple):
    position: int
    expected: list[str]
    settled: int  # the first position that lies in a later unit than the run began in
    named: tuple[str, str | None]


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
        self.opening = self._opening(table)

    def _opening(self, table: Table) -> set[int]:
        """The tests for a delimiter that can come first after a `/`."""
        sides = [(n, v) for n in self.units for v in table.verdicts(n) if ("/",) in table.actions(n, v)]
        seen, tests = set(sides), set()
        for number, verdict in sides:
            onward = []
            if (following := table.successor(number, verdict)) is None:
                onward = [
                    (caller, True) for caller in self.callers(number) if ("TR",) in table.actions(number, verdict)
                ]
            while following is not None:
                sort, operand = table.statements[following][2] or ("", "")
                tests.update([following] * (sort == "symbol"))
                onward += [
                    (following, v) for v in table.verdicts(following) if not (v and sort in ("symbol", "item", "unit"))
                ]
                following = table.labels[operand] if sort == "unit" else None
            sides += [side for side in onward if side not in seen]
            seen.update(onward)
        return tests

    def accepting(self, kind: str) -> list[int]:
        return [] if kind == END else self._tests.get(kind, []) + self._tests.get(ANY, [])

    def callers(self, number: int) -> list[int]:
        return [caller for label in self.units[number] for caller in self._calls[label]]
