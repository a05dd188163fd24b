"""What generated analyzers fail and back up with."""

from __future__ import annotations

from .mstructure import fold

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .mstructure import MStructure

    Unit = Callable[[int], int]

# An analyzer's registers: the count of incremental units, the index of the last basic item, and RF.
UNITS, ITEM, RF = range(3)


class Mismatch(Exception):
    """FR: what is being tried is not here."""


class Faulty(Exception):
    """The text has a syntax error. A generated analyzer keeps nothing for messages, and leaves it to the machine."""


def restore(registers: list[int], saved: list[int]) -> None:
    if registers[UNITS] != saved[UNITS]:
        raise Faulty
    registers[:] = saved


def found(ip: int, kinds: list[str]) -> int:
    """Crosses between a rule and a unit of Syntax Statements, which gives -1 for FR and may read the end symbol."""
    if ip < 0:
        raise Mismatch
    if ip >= len(kinds):
        raise IndexError
    return ip


def attempt(unit: Unit, ip: int, marks: MStructure, registers: list[int], keep: bool = True) -> int:
    """A unit, as a Syntax Statement or a look-ahead calls it. Unless `keep`, it leaves nothing behind."""
    op, saved = len(marks), registers[:]
    try:
        ip = unit(ip)
    except Mismatch:
        ip = -1
    if ip < 0 or not keep:
        del marks[op:]
        restore(registers, saved)
    return ip


class Memory:
    """The results of the units that may be tried twice at one place, since the last `/`."""

    def __init__(self, marks: MStructure, registers: list[int]) -> None:
        self.marks, self.registers = marks, registers
        self.results: dict[tuple[object, ...], tuple[int, MStructure, list[int]] | None] = {}

    def remember(self, unit: Unit) -> Unit:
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
