"""What generated analyzers fail and back up with."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .mstructure import MStructure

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


def attempt(unit: Callable[[int], int], ip: int, marks: MStructure, registers: list[int], keep: bool = True) -> int:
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
