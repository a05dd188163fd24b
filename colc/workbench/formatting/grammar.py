"""The cells of headings, of the lexicon's entries, of rules and of Syntax Statements."""

import re
from collections.abc import Iterator
from dataclasses import replace

from colc.model import lexicon, syntax
from colc.model.span import Span
from colc.workbench.formatting.columns import CLOSERS, OPENERS, STATEMENT, Entry, Piece
from colc.workbench.highlighting.notation import HEADINGS, PATTERN, QUOTED

_HEADING = re.compile(rf"--.*|(^(?:{'|'.join(HEADINGS)})|{QUOTED}|(?:(?!--)\S)+)")
_LEXICON = re.compile(rf"--.*|({QUOTED}|{PATTERN}|\w+|\|=|->|\S)")
_SYNTAX = re.compile(rf"--.*|({QUOTED}|[\w.]+|\|=|\S)")


def _pieces(span: Span, pattern: re.Pattern[str], none_after: str = "", none_before: str = "") -> list[Piece]:
    pieces: list[Piece] = []
    for found in pattern.finditer(span.text):
        if text := found[1]:
            close = text in set(none_before) or (bool(pieces) and pieces[-1].text in set(none_after))
            pieces.append(Piece(text, span.start + found.start(), span.start + found.end(), not close))
    return pieces


def heading_entry(line: Span) -> Entry:
    return Entry(0, [_pieces(line, _HEADING)])


def lexicon_entries(entries: tuple[lexicon.Entry, ...], margin: int = 2) -> Iterator[Entry]:
    for entry in entries:
        pieces = _pieces(entry.span, _LEXICON, none_before=",:")
        if pieces[1:] and pieces[1].text in ("=", "|=", "->"):
            yield Entry(margin, [pieces[:1], pieces[1:]], type(entry).__name__, signed=True, bars=True)
        else:
            yield Entry(margin, [pieces])
        if isinstance(entry, lexicon.Mode | lexicon.Spelling):
            yield from lexicon_entries(entry.entries, margin + 2)


def syntax_entries(entries: tuple[syntax.Rule | syntax.Statement, ...], margin: int) -> Iterator[Entry]:
    for entry in entries:
        if isinstance(entry, syntax.Statement):
            yield _statement(entry, margin)
            continue
        levels = entry.body.levels if isinstance(entry.body, syntax.Operators) else ()
        pieces = _rule_pieces(Span(entry.span.source, entry.span.start, levels[0].span.start) if levels else entry.span)
        sign = next(n for n, piece in enumerate(pieces) if piece.text in ("=", "|="))
        yield Entry(margin, [pieces[:sign], pieces[sign:]], "rule", signed=True, bars=True)
        for level in levels:
            pieces = _rule_pieces(level.span)
            yield Entry(margin + 2, [pieces[:1], pieces[1:]], "level", bars=True)


def _rule_pieces(span: Span) -> list[Piece]:
    """Brackets round alternatives that begin lines are set off, and such lines keep the columns that they have."""
    pieces = _pieces(span, _SYNTAX, none_after="([{<&!", none_before=")]}<>?*+,:")
    text, set_off = span.source.text, set()
    openers: list[int] = []
    several = "\n" in text[pieces[0].start : pieces[-1].end]
    for number, piece in enumerate(pieces[1:], 1):
        gap = text[pieces[number - 1].end : piece.start]
        if piece.text == "|" and "\n" in gap:
            set_off.update(openers[-1:])
        elif several and piece.text in ("|", "[") and piece.blanks and pieces[number - 1].text not in ("=", "|=", "|"):
            pieces[number] = replace(piece, blanks=max(1, gap.count(" ") * ("\n" not in gap)))
        if piece.text in OPENERS:
            openers.append(number)
        elif piece.text in CLOSERS and (opener := openers.pop()) in set_off:
            pieces[opener + 1], pieces[number] = replace(pieces[opener + 1], blanks=1), replace(piece, blanks=1)
    return pieces


def _statement(statement: syntax.Statement, margin: int) -> Entry:
    pieces = _pieces(statement.span, _SYNTAX, none_after="([{*!#", none_before=")]},:")
    texts = [piece.text for piece in pieces]
    test, true = 2 * bool(statement.label), texts.index("?")
    false = texts.index("&", true)
    if "&" in texts[:true]:
        opener = texts.index("&") + 1
        pieces[opener] = replace(pieces[opener], blanks=0)
    pieces[true] = replace(pieces[true], blanks=1)
    return Entry(margin, [pieces[:test], pieces[test:true], pieces[true:false], pieces[false:]], STATEMENT)
