"""Input and output."""

from __future__ import annotations

import os
import sys

from .arithmetic import OVERFLOW, fit
from .faults import Fault, Stop
from .strings import BLANKS, number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_DIGITS = b"0123456789"
# What a shell reports of a program that SIGPIPE ended.
_PIPE_CLOSED = 141


class _Input:
    def __init__(self, channel: int, file: Any) -> None:
        self.channel = channel
        self.file = file
        self.data = b""
        self.position = 0

    def peek(self) -> int:
        if self.position == len(self.data):
            # Whoever supplies the input may be waiting for a prompt.
            flush(1)
            try:
                self.data, self.position = self.file.read1(4096), 0
            except (OSError, AttributeError):
                raise _unusable(self.channel, "read") from None
            if not self.data:
                return -1
        return self.data[self.position]

    def take(self, wanted: bytes, most: int = -1) -> bytes:
        taken = bytearray()
        while len(taken) != most and (ahead := self.peek()) >= 0 and ahead in wanted:
            taken.append(ahead)
            self.position += 1
        return bytes(taken)

    def expect_more(self) -> None:
        if self.peek() < 0:
            raise Fault("R006", f"end of input on channel {self.channel}")

    def signed_digits(self) -> bytes:
        return self.take(b"+-", 1) + self.take(_DIGITS)


_inputs: dict[int, _Input] = {}
_outputs: dict[int, Any] = {}


def write(channel: int, data: bytes) -> None:
    try:
        (_outputs.get(channel) or _output(channel)).write(data)
    except OSError as error:
        raise _not_written(channel, error) from None


def peek(channel: int) -> int:
    return _input(channel).peek()


def read(channel: int) -> int:
    source = _input(channel)
    ahead = source.peek()
    source.position += ahead >= 0
    return ahead


def readint(channel: int) -> int:
    value = number(_at_number(channel).signed_digits())
    if abs(value) > 1e10:
        raise Fault(*OVERFLOW)
    return fit(int(value))


def readreal(channel: int) -> float:
    source = _at_number(channel)
    text = source.signed_digits() + source.take(b".", 1) + source.take(_DIGITS)
    if mark := source.take(b"eE#", 1):
        text += mark + source.signed_digits()
    return number(text)


def readline(channel: int) -> bytes:
    _input(channel).expect_more()
    line = bytearray()
    while (ahead := read(channel)) not in (-1, 10):
        line.append(ahead)
    return bytes(line.removesuffix(b"\r"))


def flush(channel: int) -> None:
    try:
        if channel in _outputs:
            _outputs[channel].flush()
    except OSError as error:
        raise _not_written(channel, error) from None


def close_all() -> None:
    for channel in sorted({*_inputs, *_outputs}):
        _close(channel)


def _close(channel: int) -> None:
    source, sink = _inputs.pop(channel, None), _outputs.pop(channel, None)
    if source and channel != 0:
        source.file.close()
    try:
        if sink:
            sink.close()
    except OSError as error:
        raise _not_written(channel, error) from None


def _at_number(channel: int) -> _Input:
    source = _input(channel)
    source.take(BLANKS)
    source.expect_more()
    return source


def _input(channel: int) -> _Input:
    if channel not in _inputs:
        _inputs[channel] = _Input(channel, _open(channel, "rb", "read"))
    return _inputs[channel]


def _output(channel: int) -> Any:
    _outputs[channel] = _open(channel, "wb", "written")
    return _outputs[channel]


def _open(channel: int, mode: str, use: str) -> Any:
    try:
        if (channel, mode) == (0, "rb"):
            return sys.stdin.buffer
        if (channel, mode) == (1, "wb"):
            return open(1, mode, buffering=0 if os.isatty(1) else -1, closefd=False)
        if 2 <= channel <= 15:
            _close(channel)
            return open(os.environ.get(f"FILE_{channel}", f"FILE_{channel}"), mode)
    except (OSError, AttributeError):
        pass
    raise _unusable(channel, use)


def _not_written(channel: int, error: OSError) -> Exception:
    return Stop(_PIPE_CLOSED) if isinstance(error, BrokenPipeError) else _unusable(channel, "written")


def _unusable(channel: int, use: str) -> Fault:
    return Fault("R007", f"channel {channel} cannot be {use}")
