"""The editor machine: it rearranges the syntax machine's output as the edit codes in it ask."""

from collections.abc import Iterator
from typing import TypeAlias

from .deck import Instruction

# A symbol, the EDIT instruction that gave a code, or a run of these. Runs save copying.
Piece: TypeAlias = "str | Instruction | list[Piece]"


class TooFewSymbols(Exception):
    def __init__(self, instruction: Instruction) -> None:
        self.instruction = instruction


def edit(stream: list[Piece]) -> str:
    """A line for each W, and one for what is left after the last."""
    lines: list[str] = []
    stack: list[Piece] = []
    for piece in _flatten(stream):
        if isinstance(piece, str):
            stack.append(piece)
        elif piece.data == "W":
            lines.append(_line(stack))
            stack = []
        elif len(stack) < 2:
            raise TooFewSymbols(piece)
        elif piece.data == "X":
            stack[-2:] = stack[-1], stack[-2]
        else:
            stack[-2:] = [stack[-2:]]
    return "".join(lines) + (_line(stack) if stack else "")


def _line(stack: list[Piece]) -> str:
    symbols = ("".join(map(str, _flatten([piece]))) for piece in stack)
    return " ".join(filter(None, symbols)) + "\n"


def _flatten(run: list[Piece]) -> Iterator[str | Instruction]:
    waiting = run[::-1]
    while waiting:
        piece = waiting.pop()
        if isinstance(piece, list):
            waiting += reversed(piece)
        else:
            yield piece
