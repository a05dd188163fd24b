"""Shows each step of the syntax machine: the statement, INPUT, RF, TEST and the three storages."""

from __future__ import annotations

from collections.abc import Callable

from ..scanner import END, START
from .machine import Machine

SHOWN = 4
WIDTHS = (14, 44, 10, 3, 5, 14, 14, 0)


class Tracer:
    """A line shows the state after a statement's test and before its actions. A call has a line on the way in too."""

    def __init__(self, machine: Machine, write: Callable[[str], None]) -> None:
        self.machine, self.write = machine, write
        self._line("LABEL", "STATEMENT", "INPUT", "RF", "TEST", "IP", "OP", "STP")

    def step(self, number: int, verdict: bool | None) -> None:
        machine, table = self.machine, self.machine.table
        ip, rf, _ = machine.IP.head
        kind, text = machine.symbols.kinds[ip - 1], machine.symbols.texts[ip - 1]
        self._line(
            table.name(number),
            " ".join("{} ? {} & {}".format(*table.show(number)).split()),
            "" if kind == START else kind if kind == END or not text else repr(text)[1:-1],
            "on" if rf else "off",
            "" if verdict is None else str(verdict).lower(),
            _storage(str(ip - 1), [str(saved - 1) for saved, _, _ in machine.IP.tail[-SHOWN - 1 :]]),
            _storage(self._length(machine.OP.head), [self._length(saved) for saved in machine.OP.tail[-SHOWN - 1 :]]),
            _storage(table.name(number), [table.name(saved) for saved in machine.STP.tail[-SHOWN - 1 :]]),
        )

    def _length(self, elements: int) -> str:
        """OP as the paper counts it: names and items."""
        return str(elements // 3 * 2 - self.machine.marks[:elements].count(None))

    def _line(self, *cells: str) -> None:
        self.write(" ".join(cell.ljust(width) for cell, width in zip(cells, WIDTHS, strict=True)).rstrip())


def _storage(head: str, tail: list[str]) -> str:
    return f"{head}|{' '.join(tail[::-1][:SHOWN])}{' ..' * (len(tail) > SHOWN)}"
