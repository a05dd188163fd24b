"""The syntax machine. It executes a Syntax Table, and so defines what every analyzer does.

IP counts the symbols read, and is saved together with RF and the basic item. OP counts the elements of the
M-structure. STP is the number of the present statement. A `/` ERASEs the tails of IP and OP, so an FR that would back
up past it finds nothing to RESTORE.

A unit is remembered only when it is called on text that the machine has already backed over. So each unit analyses
each place twice at most, and a text that needs no backing up costs no memory.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..mstructure import flatten, fold
from ..scanner import END
from ..syntax_errors import UNIT
from .storage import Storage
from .table import ANY, Table

if TYPE_CHECKING:
    from collections.abc import Callable

    from ..mstructure import MStructure
    from ..symbols import Lexicon, Symbols
    from .shortcuts import Shortcuts
    from .table import Operation

    Reading = tuple[int, bool, int]  # IP, RF, and the index of the basic item
    Instruction = tuple[int, str, str, frozenset[str], int, bool, tuple[tuple[Operation, ...], ...]]

DEPTH_LIMIT = 1_000_000


class Halt(Exception):
    """Ends a run: the text is no sentence."""


class TooDeep(Halt):
    pass


class Machine:
    """What happens at `/`, at an error action and at a question is left to a subclass."""

    def __init__(self, table: Table, lexicon: Lexicon, symbols: Symbols) -> None:
        self.table, self.lexicon, self.symbols = table, lexicon, symbols
        self.IP: Storage[Reading] = Storage((1, False, 0))
        self.OP = Storage(0)
        self.STP = Storage(0)
        self.marks: MStructure = []
        self.trace: Callable[[int, bool | None], None] | None = None
        self.shortcuts: Shortcuts | None = None
        self.farthest, self.last = 1, len(symbols.kinds) - 1
        self.expected: list[str] = []
        self._backed_over = 0
        self._remembered: dict[tuple[int, Reading, bool], tuple[Reading, MStructure] | None] = {}
        self._refused: dict[int, tuple[Reading, bool]] = {}
        self._program = [self._load(number) for number in range(len(table.statements))]

    def _load(self, number: int) -> Instruction:
        _, reads, test, _, _ = self.table.statements[number]
        sort, operand = test or ("", "")
        target = self.table.labels[operand] if sort in ("unit", "&", "!") else -1
        actions = (self.table.actions(number, False), self.table.actions(number, True))
        return reads, sort, operand, self.lexicon.accepted(operand), target, self.table.hushed(number), actions

    def compile(self, unit: MStructure, position: int) -> None:
        raise NotImplementedError

    def error(self, code: str, text: str | None, position: int) -> None:
        raise NotImplementedError

    def ask(self, name: str, item: str) -> bool:
        raise NotImplementedError

    def expect(self, position: int, kind: str | None = None) -> None:
        """Notes that the symbol at `position` was reached, and that it is not of `kind`."""
        position = min(position, self.last)
        if position > self.farthest:
            self.farthest, self.expected = position, []
        if position == self.farthest and kind:
            self.expected.append(kind)

    def forget(self) -> None:
        self._remembered.clear()
        self._refused.clear()

    def run(self, stp: int, position: int, verdict: bool | None = None) -> int:
        """Runs from statement `stp` to the outermost TR, and gives the index of the next symbol. Raises Halt.

        With a `verdict`, the statement's own test is taken as done.
        """
        IP, OP, STP, marks, program, labels = self.IP, self.OP, self.STP, self.marks, self._program, self.table.labels
        kinds, texts, places, trace = self.symbols.kinds, self.symbols.texts, self.symbols.places, self.trace
        remembered, refused, last, shortcuts = self._remembered, self._refused, self.last, self.shortcuts
        for storage in (IP, OP, STP):
            storage.erase()
        marks.clear()
        ip, rf, item = position, False, 0
        quiet = 0  # how many hushed calls are open
        while True:
            reads, sort, operand, accepted, target, hush, actions = program[stp]
            if verdict is None:
                if reads:
                    ip, rf = ip + reads - rf, False
                if ip - (rf or sort != "item") > last:
                    self.expect(last, operand if sort in ("symbol", "item") else None)
                    raise Halt
                if sort == "symbol":
                    if not (verdict := kinds[ip - 1] in accepted) and ip > self.farthest and not (quiet or hush):
                        self.expect(ip - 1, operand)
                elif sort == "item":
                    if verdict := kinds[ip - rf] in accepted or (operand == ANY and kinds[ip - rf] != END):
                        ip, rf, item = ip - rf + 1, False, ip - rf
                    elif not (quiet or hush):
                        self.expect(ip - rf, operand)
                elif target < 0:
                    verdict = not sort or self.ask(operand, texts[item])
                else:
                    reading, hushed = (ip, rf, item), bool(quiet or hush)
                    if ip - rf >= self.farthest and not hushed:
                        self.expect(ip - rf, UNIT + operand)
                    if refused.get(target) == (reading, hushed):
                        verdict = sort == "!"
                    elif ip - rf < self._backed_over and (target, reading, hushed) in remembered:
                        result = remembered[target, reading, hushed]
                        verdict = (result is None) == (sort == "!")
                        if result and sort == "unit":
                            ip, rf, item = result[0]
                            marks += result[1]
                    elif shortcuts and sort == "unit" and (end := shortcuts.take_unit(operand, ip - rf)):
                        for unit, slash in shortcuts.ended:
                            marks += unit
                            self._end_unit(slash)
                        marks += shortcuts.marks
                        ip, rf, verdict = end, False, True
                    else:
                        IP.head, OP.head, STP.head = reading, len(marks), stp
                        IP.reserve()
                        OP.reserve()
                        STP.reserve()
                        if len(STP.tail) > DEPTH_LIMIT:
                            self.farthest = min(ip - rf, last)
                            raise TooDeep
                        if trace:
                            trace(stp, None)
                        stp, quiet = target, quiet + hush
                        continue
            if trace:
                IP.head, OP.head, STP.head = (ip, rf, item), len(marks), stp
                trace(stp, verdict)
            stp, chosen, tested, verdict = stp + 1, actions[1 if verdict else 0], ip - (rf or sort == "symbol"), None
            for action in chosen:
                word = action[0]
                if word == "ON":
                    rf = ip > 1
                elif word == "#":
                    stp = labels[action[1]]
                elif word == "mark":
                    marks += action[1], action[2], places[ip - rf - 1]
                elif word == "@":
                    marks += action[1], texts[item], places[item]
                elif word == "/":
                    self._end_unit(ip - rf)
                elif word == "E":
                    self.error(action[1], action[2], tested)
                elif not STP.tail and word == "TR":
                    return ip - rf
                else:
                    if word == "FR" and tested > self.farthest and not quiet:
                        self.expect(tested - (sort == "ask"))
                    IP.head, OP.head = (ip, rf, item), len(marks)
                    verdict, quiet = self._leave(word == "TR", quiet)
                    (ip, rf, item), stp = IP.head, STP.head

    def _end_unit(self, position: int) -> None:
        self.IP.erase()
        self.OP.erase()
        self.forget()
        self.compile(flatten(self.marks), position)
        self.marks.clear()

    def _leave(self, found: bool, quiet: int) -> tuple[bool, int]:
        """TR or FR. Gives the verdict of the calling statement, and how many hushed calls are still open."""
        IP, OP, STP, marks = self.IP, self.OP, self.STP, self.marks
        position = IP.head[0] - IP.head[1]
        if not IP.tail and not (found and self._program[STP.tail[-1]][1] == "unit"):
            raise Halt
        STP.restore()
        _, sort, _, _, target, hush, _ = self._program[STP.head]
        if IP.tail and not self.trace:
            entry = IP.tail[-1]
            if entry[0] - entry[1] < self._backed_over:
                result = (IP.head, fold(marks, OP.tail[-1])) if found else None
                self._remembered[target, entry, bool(quiet)] = result
            elif not found:
                self._refused[target] = (entry, bool(quiet))
        if found and sort == "unit":
            IP.lose()
            OP.lose()
            return True, quiet - hush
        if found:
            IP.rewrite()
            OP.rewrite()
            IP.lose()
            OP.lose()
        else:
            IP.restore()
            OP.restore()
        del marks[OP.head :]
        # One symbol back is no backing up: it is how a test that fails puts INPUT back.
        if position - 1 > IP.head[0] - IP.head[1]:
            self._backed_over = max(self._backed_over, position)
        if found and sort == "!" and quiet == 1:
            self.expect(IP.head[0] - IP.head[1])
        return found != (sort == "!"), quiet - hush
