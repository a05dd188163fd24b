"""Lets the syntax machine leave the sound parts of a long text to the generated analyzer, which is far quicker.

The analyzer notes nothing of what it expected. So the text is taken once to find where it goes wrong, and again with
the machine doing all the work near those places.
"""

from __future__ import annotations

from bisect import bisect_left
from itertools import islice
from traceback import walk_tb
from typing import TYPE_CHECKING, Any

from ..backing_up import UNITS, Faulty, Mismatch
from ..compiler import Receiver
from .analysis import State

if TYPE_CHECKING:
    from ..mstructure import MStructure
    from ..symbols import Symbols

LONG = 20_000  # symbols; a shorter text is left to the machine alone
NEAR = 200
WASTE = 8  # Units that turn out to hold an error may cost this many times the text, and then there are no more tries.
DEEP = 1000  # An error inside this many units would be met again by each of them, so it too ends the tries.


class Held(Receiver):
    """Keeps what a run hands over, until the run is known to be the last."""

    sound: int | None = None  # the number of units before the first error

    def mute(self) -> None:
        self.sound = len(self.units) if self.sound is None else self.sound

    def release(self, receiver: Receiver) -> None:
        for number, unit in enumerate([*self.units, None]):
            if number == self.sound:
                receiver.mute()
            if unit is not None:
                receiver.run(unit)


class Shortcuts(State):
    """`faults` are the positions at which the text is known to go wrong."""

    def __init__(self, analyzer: Any, symbols: Symbols, faults: set[int]) -> None:
        super().__init__(analyzer, symbols, Receiver())
        self.faults = sorted(faults)
        self.budget = WASTE * len(symbols.kinds)
        self.ends: list[int] = []  # of all the units that were taken
        self.ended: list[tuple[MStructure, int]] = []

    def hand_over(self, ip: int) -> int:
        self.ended.append((self.marks[:], ip))
        self.marks.clear()
        self.results.clear()
        self.registers[UNITS] += 1
        return ip

    def is_near(self, position: int) -> bool:
        following = bisect_left(self.faults, position - 1)
        return following < len(self.faults) and self.faults[following] <= position + NEAR

    def came_near(self, faults: set[int]) -> bool:
        """Whether a unit was taken that the machine must do itself, now that these faults are known."""
        self.faults = sorted(faults)
        return any(map(self.is_near, self.ends))

    def take_unit(self, label: str, start: int) -> int | None:
        """Where the unit ends, if the analyzer may take it. `ended` then has each `/` with the marks before it."""
        if self.budget <= 0 or label not in self.units or self.is_near(start):
            return None
        self.marks.clear()
        self.results.clear()
        self.ended = []
        try:
            end = self.units[label](start)
            if 0 <= end < len(self.symbols.kinds) and not self.is_near(end):
                self.ends.append(end)
                return end
        except (Mismatch, Faulty, IndexError, RecursionError) as error:
            frames = [frame for frame, _ in islice(walk_tb(error.__traceback__), DEEP)]
            end = max(frame.f_locals.get("ip", start) for frame in frames)
            self.budget *= len(frames) < DEEP
        self.budget -= max(end - start, 0)
        return None
