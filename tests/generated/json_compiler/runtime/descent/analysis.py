"""What a generated analyzer works on."""

from __future__ import annotations

from collections.abc import Callable

from ..backing_up import UNITS, Mismatch
from ..mstructure import flatten, fold

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..compiler import Receiver
    from ..mstructure import MStructure
    from ..symbols import Symbols

Unit = Callable[[int], int]


class State:
    """`analyzer` is the generated module."""

    def __init__(self, analyzer: Any, symbols: Symbols, receiver: Receiver) -> None:
        self.symbols, self.receiver = symbols, receiver
        self.marks: MStructure = []
        self.registers = [0, 0, 0]
        self.results: dict[tuple[object, ...], tuple[int, MStructure, list[int]] | None] = {}
        self.take = flatten if analyzer.REMEMBERS else list.copy
        self.units: dict[str, Unit] = analyzer.syntactic_units(self)
        self.start = self.units[analyzer.START]

    def analyze(self) -> None:
        self.hand_over(self.symbols.end(self.start(1)))

    def hand_over(self, ip: int) -> int:
        """`/`. Gives the index of the same symbol, which changes when the window moves on."""
        if self.marks:
            self.receiver.run(self.take(self.marks))
            self.marks.clear()
        self.results.clear()
        self.registers[UNITS] += 1
        return self.symbols.slide(ip) if ip > self.symbols.edge else ip

    def remember(self, unit: Unit) -> Unit:
        """Keeps the results, until the next `/`, of a unit that may be tried twice at one place."""
        marks, registers, results = self.marks, self.registers, self.results

        def remembered(ip: int) -> int:
            key = (unit, ip, *registers)
            if key not in results:
                op = len(marks)
                results[key] = None
                ip = unit(ip)
                if registers[UNITS] == key[2]:
                    results[key] = (ip, fold(marks, op), registers[:])
                return ip
            if (result := results[key]) is None:
                raise Mismatch
            ip, found, registers[:] = result
            marks.extend(found)
            return ip

        return remembered
