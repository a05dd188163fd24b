"""Object code on its way out.

A buffer is a list of pieces. A piece is a text, a hole, or a margin with a list of pieces. So to write is to append,
whatever the indentation, and to move a buffer takes the same time whatever its size. Margins are applied at the end.
"""

from __future__ import annotations

import os
from itertools import groupby

from .faults import Misuse

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    Pieces = list[Any]


class Buffer:
    __slots__ = ("_levels", "_margins", "_within_line", "write")

    def __init__(self) -> None:
        self._levels: list[Pieces] = [[]]
        self._margins: list[str] = []
        self._within_line = False
        self.write: Callable[[Any], None] = self._levels[0].append

    def indent(self, margin: str) -> None:
        pieces: Pieces = []
        self.write((margin, pieces))
        self._levels.append(pieces)
        self._margins.append(margin)
        self.write = pieces.append

    def dedent(self) -> None:
        if not self._margins:
            raise Misuse("there is no indent for this dedent")
        del self._levels[-1], self._margins[-1]
        self.write = self._levels[-1].append

    def take(self) -> Pieces:
        """The pieces, leaving the buffer empty at the same indentation. This changes `write`."""
        pieces, margins = self._levels[0], self._margins
        self._levels, self._margins = [[]], []
        self.write = self._levels[0].append
        for margin in margins:
            self.indent(margin)
        return pieces

    def drain(self) -> str:
        """Takes the code as text. Later code goes on where this ends, even within a line."""
        text = _render(self.take(), self._within_line)
        if text:
            self._within_line = not text.endswith("\n")
        return text

    def __bool__(self) -> bool:
        return any(text for _, text in _runs(self._levels[0]))

    def __str__(self) -> str:
        return _render(self._levels[0], False)


class Hole:
    """Until it is filled, it stands in a text as a marker, which no source can hold as it has a random part."""

    __slots__ = ("_holes", "_marker", "origin", "pieces")

    def __init__(self, holes: Holes, origin: int) -> None:
        self._holes = holes
        self._marker = ""
        self.origin = origin
        self.pieces: Pieces | None = None

    def fill(self, value: object) -> None:
        if self.pieces is not None:
            raise Misuse("this hole is filled already")
        self.pieces = value.take() if isinstance(value, Buffer) else [str(value)]
        self._holes.unfilled.discard(self)

    def written(self) -> Hole:
        if self.pieces is None:
            self._holes.unfilled.add(self)
        return self

    def __str__(self) -> str:
        if self.pieces is not None:
            return _render(self.pieces, False)
        self._marker = self._marker or self._holes.marker(self.written())
        return self._marker

    __repr__ = __str__


class Holes:
    def __init__(self) -> None:
        self.unfilled: set[Hole] = set()
        self._marked: list[Hole] = []
        self._edge = ""

    def marker(self, hole: Hole) -> str:
        self._edge = self._edge or f"<{int.from_bytes(os.urandom(8))}>"
        self._marked.append(hole)
        return f"{self._edge}{len(self._marked) - 1}{self._edge}"

    def resolve(self, text: str) -> str:
        """The text with the filling of each hole in place of its marker."""
        if not self._marked:
            return text
        done: list[str] = []
        path: dict[Hole | None, Iterator[tuple[int, str]]] = {None: enumerate(text.split(self._edge))}
        while path:
            for index, part in next(reversed(path.values())):
                if index % 2 == 0:
                    done.append(part)
                    continue
                if not (part.isdecimal() and len(part) < 20 and int(part) < len(self._marked)):
                    raise Unfilled(self._marked[0], "a text was cut or changed while it held a hole")
                hole = self._marked[int(part)]
                if hole in path or hole.pieces is None:
                    raise Unfilled(hole)
                path[hole] = enumerate(str(hole).split(self._edge))
                break
            else:
                path.popitem()
        return "".join(done)


class Unfilled(Exception):
    """A hole in the code cannot be given its filling."""

    def __init__(self, hole: Hole, message: str = "") -> None:
        super().__init__(message or f"a hole is {'never filled' if hole.pieces is None else 'filled with itself'}")
        self.hole = hole


def _runs(pieces: Pieces) -> Iterator[tuple[str, str]]:
    """Each run of texts, with its margin."""
    path: list[tuple[str, Hole | None, Iterator[Any]]] = [("", None, _grouped(pieces))]
    within = set()
    while path:
        margin, _, rest = path[-1]
        for piece in rest:
            if type(piece) is tuple:
                path.append((margin + piece[0], None, _grouped(piece[1])))
                break
            if type(piece) is str or piece.pieces is None:
                yield margin, str(piece)
                continue
            if piece in within:
                raise Unfilled(piece)
            within.add(piece)
            last = piece.pieces[-1] if piece.pieces else None
            ending = ["\n"] if type(last) is str and last and not last.endswith("\n") else []
            path.append((margin, piece, _grouped(piece.pieces + ending)))
            break
        else:
            within.discard(path.pop()[1])


def _grouped(pieces: Pieces) -> Iterator[Any]:
    for kind, group in groupby(pieces, type):
        if kind is str:
            yield "".join(group)
        else:
            yield from group


def _render(pieces: Pieces, within_line: bool) -> str:
    try:
        return "".join(pieces)
    except TypeError:
        done = []
    for margin, text in _runs(pieces):
        if margin:
            lines = text.split("\n")
            first = lines[0]
            lines = [line and margin + line for line in lines]
            if within_line:
                lines[0] = first
            done.append("\n".join(lines))
        else:
            done.append(text)
        if text:
            within_line = not text.endswith("\n")
    return "".join(done)
