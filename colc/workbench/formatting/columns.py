"""Sets entries in lines: neighbours of one kind share their columns, and a line that continues one is indented."""

import re
import unicodedata
from dataclasses import dataclass
from itertools import chain, pairwise, repeat
from statistics import median_low

from colc.generator.table_text import WIDEST
from colc.runtime.source import Source

WIDTH = 120
LEAP = 16  # A name that is so much longer than the others does not widen their column.
HANG = 4
OPENERS, CLOSERS = ("(", "[", "{"), (")", "]", "}")
STATEMENT = "statement"

_BLANK_LINE = re.compile(r"\n[ \t\f]*\n")


@dataclass(frozen=True)
class Piece:
    """A token, its place in the old text, and the number of blanks that go before it."""

    text: str
    start: int
    end: int
    blanks: int = 1

    def moved(self, margin: int) -> str:
        """The text as it is written in a line with that margin."""
        return self.text


@dataclass(frozen=True)
class Entry:
    """Entries of one `kind`, unless it is empty, are aligned.

    `signed`: the last cell begins with a sign such as `=`. `bars`: a `|` that begins a line stands out to the left.
    """

    margin: int
    cells: list[list[Piece]]
    kind: str = ""
    signed: bool = False
    bars: bool = False

    @property
    def outdent(self) -> int:
        """The `=` of a `|=` stands under the others."""
        return self.signed and self.cells[-1][0].text == "|="

    @property
    def pieces(self) -> list[Piece]:
        return [piece for cell in self.cells for piece in cell]


@dataclass
class Line:
    """New text for the old from `start` to `end`. It holds line breaks only within a quoted text."""

    text: str
    start: int
    end: int


def width(text: str) -> int:
    """The columns that the text takes on a screen."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def set_entries(source: Source, entries: list[Entry]) -> list[Line]:
    lines = []
    for run in _runs(source, entries):
        for entry, widths in zip(run, _table(run) if run[0].kind == STATEMENT else _column(source, run), strict=True):
            lines += _set(source, entry, widths)
    return sorted(lines, key=lambda line: line.start)


def _runs(source: Source, entries: list[Entry]) -> list[list[Entry]]:
    """A run ends at a blank line, and at an entry of another kind that is not indented further."""
    runs: list[list[Entry]] = []
    unfinished: dict[tuple[int, str], list[Entry]] = {}
    end = 0
    for entry in entries:
        key, pieces = (entry.margin, entry.kind), entry.pieces
        if _BLANK_LINE.search(source.text, end, pieces[0].start):
            unfinished.clear()
        unfinished = {other: run for other, run in unfinished.items() if other[0] < entry.margin or other == key}
        if not entry.kind or key not in unfinished:
            runs.append(unfinished.setdefault(key, []) if entry.kind else [])
        unfinished.get(key, runs[-1]).append(entry)
        end = pieces[-1].end
    return runs


def _table(run: list[Entry]) -> list[list[int]]:
    """The widths of the columns of Syntax Statements, as `colc table` has them."""
    columns = zip(*map(_heads, run), strict=True)
    return [[max((one for one in column if one <= WIDEST), default=0) for column in columns]] * len(run)


def _column(source: Source, run: list[Entry]) -> list[list[int]]:
    """The width that most entries can take. One that is far longer than the others, or would not fit, keeps its own."""
    heads = [sum(_heads(entry)) for entry in run]
    rooms = (WIDTH - max(width(line.text.partition("\n")[0]) for line in _set(source, entry, [])) for entry in run)
    able = [range(head, head + (room if room >= 0 else WIDTH) + 1) for head, room in zip(heads, rooms, strict=True)]
    ordered = sorted(set(heads))
    leaps = (
        shorter for shorter, longer in pairwise(ordered) if longer - shorter > LEAP and shorter >= median_low(heads)
    )
    limit = next(leaps, ordered[-1])
    best = max((head for head in ordered if head <= limit), key=lambda head: sum(head in widths for widths in able))
    return [[best if best in widths else head] for head, widths in zip(heads, able, strict=True)]


def _heads(entry: Entry) -> list[int]:
    cells = ("".join(" " * piece.blanks + piece.text for piece in cell).lstrip() for cell in entry.cells[:-1])
    return [width(cell) + entry.outdent for cell in cells]


def _set(source: Source, entry: Entry, widths: list[int]) -> list[Line]:
    lines = _Setter(source, entry, hanging=False).set(widths)
    if any(width(line.text) > WIDTH for line in lines[1:]) and not entry.bars:
        return _Setter(source, entry, hanging=True).set(widths)
    return lines


class _Setter:
    """A line within brackets stands under the first thing after the opener, or hangs if the opener ends its line."""

    def __init__(self, source: Source, entry: Entry, hanging: bool) -> None:
        self.text, self.entry, self.hanging = source.text, entry, hanging
        first = entry.pieces[0].start
        self.lines = [Line(" " * entry.margin, first, first)]
        self.margin = entry.margin
        # For the entry and each open bracket: the margin of the lines within it, and that of its closer.
        self.open = [(entry.margin + HANG, entry.margin)]

    def set(self, widths: list[int]) -> list[Line]:
        stop, pieces = self.entry.margin, self.entry.pieces
        following = dict(pairwise(pieces))
        for cell, room in zip(self.entry.cells, chain(widths, repeat(0)), strict=False):
            for piece in cell:
                self.put(piece, stop - self.entry.outdent if piece is cell[0] else 0)
                ends_line = piece in following and "\n" in self.text[piece.end : following[piece].start]
                if piece.text in OPENERS:
                    if ends_line or self.hanging:
                        self.open.append((self.margin + HANG, self.margin))
                    else:
                        self.open.append((self.column + following[piece].blanks, self.column - 1))
                elif piece.text in CLOSERS and len(self.open) > 1:
                    self.open.pop()
                elif self.entry.signed and piece is self.entry.cells[-1][0] and len(self.lines) == 1 and not ends_line:
                    self.open[0] = (self.column + 1, 0)
            if cell and self.entry.bars and not self.entry.signed and cell is self.entry.cells[0]:
                self.open[0] = (max(self.column, stop + room) + 1, 0)
            stop += room + (room > 0)
        return self.lines

    @property
    def column(self) -> int:
        return width(self.lines[-1].text.rpartition("\n")[2])

    def put(self, piece: Piece, stop: int) -> None:
        line = self.lines[-1]
        if "\n" in self.text[line.end : piece.start]:
            self.margin = self.margin_for(piece)
            self.lines.append(line := Line(" " * self.margin, piece.start, piece.end))
        else:
            line.text += " " * max(stop - self.column, piece.blanks * (line.end > line.start))
        line.text += piece.moved(self.margin)
        line.end = piece.end

    def margin_for(self, piece: Piece) -> int:
        inner, closing = self.open[-1]
        if piece.text in CLOSERS:
            return closing
        if piece.text == "|" and self.entry.bars:
            return inner - 2
        return inner
