"""Reads one `.col` file: finds its headings and its parts, and hands each part to its reader."""

import re
from collections.abc import Iterator

from colc.model.description import File, Heading
from colc.model.span import Span
from colc.notation.lexicon import parse_lexicon
from colc.notation.reading import lines, unquote
from colc.notation.syntax import parse_syntax
from colc.runtime.diagnostics import MESSAGE_LIMIT, Diagnostic, Refusal
from colc.runtime.source import Source

_REST = r"\s*(?:--.*)?"
_BORDER = re.compile(r"(LEXICON|SYNTAX|SEMANTICS)(\s+END)?" + _REST)
_HEADING = re.compile(r"(COMPILER|INCLUDE|START|TARGET|METHOD|PREFER|SCAN)(?![\w.])(?!\s*(?::|\|?=|<))\s*(.*)")
_PATH = r""""(?:[^"\\]|\\.)+"|'(?:[^'\\]|\\.)+'"""
_VALUES = {
    "COMPILER": (r"[A-Za-z_][A-Za-z0-9_]*", "a name of letters, digits and underscores"),
    "INCLUDE": (_PATH, "a path in quotes"),
    "START": (r"[\w.]+", "a rule or a label"),
    "TARGET": (rf"tac|col|{_PATH}", "tac, col or the path of a Python module in quotes"),
    "METHOD": (r"[a-z]+(?:-[a-z]+)*", "the name of a method"),
    "PREFER": ("first", "the word first"),
    "SCAN": ("fixed|state|free", "fixed, state or free"),
}


def parse_file(source: Source) -> File:
    faults: list[Diagnostic] = []
    headings: list[Heading] = []
    parts: dict[str, Span] = {}
    for word, span in divide(source):
        if word in parts or (word != "INCLUDE" and any(word == heading.word for heading in headings)):
            faults.append(span.error("D005", f"a file has one {word}, and this is the second"))
        elif word in _VALUES:
            headings += _heading(word, span, faults)
        else:
            parts[word] = span
    lexicon = parse_lexicon(parts["LEXICON"], faults) if "LEXICON" in parts else ()
    syntax = parse_syntax(parts["SYNTAX"], faults) if "SYNTAX" in parts else ()
    semantics = None
    if part := parts.get("SEMANTICS"):
        from colc.notation.semantics import parse_semantics

        try:
            semantics = parse_semantics(source, part.start, part.end)
        except Refusal as refusal:
            faults += refusal.diagnostics
    if faults:
        raise Refusal(*sorted(faults, key=lambda fault: fault.place)[:MESSAGE_LIMIT])
    return File(tuple(headings), lexicon, syntax, semantics)


def divide(source: Source) -> Iterator[tuple[str, Span]]:
    """Each heading's word with its line, and each part's word with the text between its borders."""
    written = lines(Span(source, 0, len(source.text)))
    borders = [
        (n, found[1], bool(found[2])) for n, line in enumerate(written) if (found := _BORDER.fullmatch(line.text))
    ]
    number = 0
    while number < len(written):
        line = written[number]
        if heading := _HEADING.fullmatch(line.text):
            yield heading[1], line
            number += 1
            continue
        opening = _BORDER.fullmatch(line.text)
        word = opening[1] if opening else "SYNTAX"
        if opening and opening[2]:
            raise Refusal(line.error("D004", f"no {word} is open here"))
        later = [border for border in borders if border[0] > number]
        if word == "SEMANTICS":  # Its templates may hold any line, so it ends at the last line that could end it.
            later = [border for border in later if border[1:] == (word, True)][-1:]
        closed = bool(later) and later[0][1:] == (word, True)
        if not closed and not opening:
            message = "expected a heading such as COMPILER, or LEXICON, SYNTAX or SEMANTICS"
            raise Refusal(line.error("D004", f"{message}; `colc import` reads the grammars of Lark and ANTLR"))
        if not closed and word != "LEXICON":
            raise Refusal(line.error("D004", f"this part has no line {word} END"))
        number = later[0][0] if later else len(written)
        start = min(line.end + 1, len(source.text)) if opening else _line_start(line)
        yield word, Span(source, start, _line_start(written[number]) if later else len(source.text))
        number += closed


def _line_start(line: Span) -> int:
    return line.source.text.rfind("\n", 0, line.start) + 1


def _heading(word: str, line: Span, faults: list[Diagnostic]) -> list[Heading]:
    pattern, title = _VALUES[word]
    if not (found := re.fullmatch(rf"{word}\s*({pattern}){_REST}", line.text)):
        faults.append(line.error("D001", f"{word} is followed by {title}"))
        return []
    value = unquote(found[1]) if found[1][0] in "\"'" else found[1]
    return [Heading(word, value, span=Span(line.source, line.start + found.start(1), line.start + found.end(1)))]
