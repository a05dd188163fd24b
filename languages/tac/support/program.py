"""Runs a program, and reports its faults at the lines of its source.

Python checks much by itself, at no cost, so most faults arrive as Python's own exceptions.
"""

from __future__ import annotations

import gc
import os
import sys
from collections import deque

from . import channels
from .arithmetic import INFINITE_ANGLE, OVERFLOW, ZERO_DIVISOR
from .arrays import bad_subscript
from .faults import UNSET, Fault, Jump, Stop
from .strings import NO_MEMORY

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence
    from types import FrameType, TracebackType

CALL_LIMIT = 2_500_000
_CALLS_KEPT = 10_000
TOO_DEEP = "R004", "the recursion is too deep"


class Program:
    """`lines` has the source's line for each line of Python, and `recursions` for each recursive function."""

    def __init__(self, source: bytes, lines: Sequence[int], recursions: dict[str, int]) -> None:
        self.source = source
        self.lines = lines
        self.recursions = recursions

    def run(self, main: Callable[[], None]) -> int:
        self.globals = main.__globals__
        limit, thresholds = sys.getrecursionlimit(), gc.get_threshold()
        sys.setrecursionlimit(CALL_LIMIT)
        gc.set_threshold(100_000, 50, 100)
        try:
            status, closing = self._status(main), self._status(channels.close_all)
            return status or closing
        finally:
            sys.setrecursionlimit(limit)
            gc.set_threshold(*thresholds)

    def warn(self, message: bytes) -> None:
        channels.flush(1)
        line = next((line for line in self._calling_lines(sys._getframe()) if line), 0)
        self._report(line, b"warning R012", message)

    def _status(self, action: Callable[[], None]) -> int:
        try:
            action()
        except Stop as stop:
            return int(stop.args[0])
        except Exception as error:
            line, (code, message) = self._explain(error)
            try:  # noqa: SIM105 - contextlib is slow to import
                channels.flush(1)
            except (Fault, Stop):
                pass
            self._report(line, f"error {code}".encode(), message.encode(errors="surrogateescape"))
            return 1
        return 0

    def _calling_lines(self, frame: FrameType | None) -> Iterator[int]:
        while frame:
            if frame.f_globals is self.globals:
                yield self.lines[frame.f_lineno - 1]
            frame = frame.f_back

    def _last_calls(self, error: Exception) -> Sequence[TracebackType]:
        calls: deque[TracebackType] = deque(maxlen=_CALLS_KEPT)
        entry = error.__traceback__
        while entry:
            if entry.tb_frame.f_globals is self.globals:
                calls.append(entry)
            entry = entry.tb_next
        return calls

    def _explain(self, error: Exception) -> tuple[int, tuple[str, ...]]:
        calls = self._last_calls(error)
        line = next(filter(None, (self.lines[call.tb_lineno - 1] for call in reversed(calls))), 0)
        match error:
            case Fault():
                return line, error.args
            case RecursionError() | MemoryError() | SystemError() if len(calls) == _CALLS_KEPT:
                # The very last calls may be those of an innocent recursion that the endless one uses.
                headings = (self.recursions.get(call.tb_frame.f_code.co_name) for call in calls)
                return next(filter(None, headings), line), TOO_DEEP
            case MemoryError():
                return line, NO_MEMORY
            case IndexError():
                return line, bad_subscript({**self.globals, **calls[-1].tb_frame.f_locals}).args
            case ZeroDivisionError():
                return line, ZERO_DIVISOR
            case OverflowError():
                return line, OVERFLOW
            case ValueError():
                return line, OVERFLOW if "NaN" in str(error) else INFINITE_ANGLE
            case TypeError() | Jump():
                return line, UNSET
        raise error

    def _report(self, line: int, kind: bytes, message: bytes) -> None:
        place = b"%s:%d" % (self.source, line) if line else self.source
        try:  # noqa: SIM105
            os.write(2, b"%s: %s: %s\n" % (place, kind, message))
        except OSError:
            pass
