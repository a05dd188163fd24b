"""Puts a syntax error into words: what was found, what was expected, and what is still open."""

from __future__ import annotations

import re
from collections.abc import Iterable

from .dead_ends import DeadEnds
from .diagnostics import Diagnostic
from .indentation import MISALIGNED
from .scanner import END, SKIP, STRAY
from .source import Source
from .symbols import Lexicon, Symbols, delimiter_of
from .wording import either, name_character, quote

UNIT = "<unit>"  # Before a label, among the expected kinds: that unit was called at this place.
SHOWN = 30
LONG = 7
WORTH_A_NAME = 4


class Explainer:
    operators: tuple[str, ...] = ()

    def __init__(self, source: Source, lexicon: Lexicon, symbols: Symbols, brackets: dict[str, str]) -> None:
        self.source, self.lexicon, self.symbols, self.brackets = source, lexicon, symbols, brackets
        self._scanned, self._dead = 0, DeadEnds(source.text)
        self._modes: list[tuple[str, int, str]] = []  # each open mode, and the place and kind of what entered it

    def groups(self, expected: list[str]) -> list[tuple[str, set[str]]]:
        """The units that were expected, each with the kinds that it can begin with. Each method has its own way."""
        return []

    def _shorten(self, expected: list[str], found: str) -> tuple[list[str], set[str]]:
        """In a long list, the name of a unit or "an operator" stands for many kinds. Gives these, and the rest."""
        kinds, titles = {kind for kind in expected if not kind.startswith(UNIT)}, list[str]()
        units = [(name, first) for name, first in self.groups(expected) if first <= kinds] if len(kinds) > LONG else []
        operator = "operator other than this" if found in self.operators else "operator"
        for name, members in (*sorted(units, key=lambda unit: -len(unit[1])), (operator, set(self.operators))):
            if len(kinds) > LONG - len(titles) and len(members & kinds) >= WORTH_A_NAME:
                words = name.replace("_", " ").strip()
                titles.append(f"{'an' if words[:1].lower() in 'aeiou' else 'a'} {words}")
                kinds -= members
        return titles, kinds

    def explain(self, position: int, expected: Iterable[str], code: str = "", text: str | None = None) -> Diagnostic:
        """The error at the symbol with index `position`. An error that the description names has a `code`."""
        groups, kinds = self._shorten(expected := list(expected), self.symbols.kinds[position])
        if not code and (unclosed := self._unclosed(position)):
            return unclosed
        if not code and self.symbols.kinds[position] == MISALIGNED:
            return self.error(position, "S003", "this line's indentation matches that of no line around it")
        if text is None:
            titles = sorted({*groups, *map(self._title, kinds)}, key=lambda title: (title[0] in "\"'", title))
            text = f"found {self._found(position)}, " + (
                f"expected {either(titles)}" if titles else "which cannot stand here"
            )
            if self.symbols.kinds[position] == STRAY and quote(self.symbols.texts[position][:1]) in titles:
                text += "; the present mode of the lexicon does not list it"
        notes = self._opened(position, set(expected)) or self._entered(position, set(expected))
        return self.error(position, code or "S001", text, *notes)

    def error(self, position: int, code: str, text: str, *notes: Diagnostic) -> Diagnostic:
        return Diagnostic(self.source, self.symbols.places[position], "error", code, text, notes)

    def _title(self, kind: str) -> str:
        return self.lexicon.titles.get(kind) or quote(self.symbols.spelling.written.get(kind, delimiter_of(kind)))

    def _found(self, position: int) -> str:
        kind, text = self.symbols.kinds[position], self.symbols.texts[position]
        if kind == STRAY:
            return "the end of the line" if text[0] == "\n" else name_character(text[0])
        if kind == END or not text or text.isspace():
            return self._title(kind)
        if self._title(kind)[0] in "\"'":
            return quote(text) if len(text) <= SHOWN and "\n" not in text else self._title(kind)
        shown = text if len(text) <= SHOWN else text[:SHOWN] + "..."
        shown = shown if shown[0] in "\"'" and shown.isprintable() else quote(shown)
        return f"{re.sub('^an? ', 'the ', self._title(kind))} {shown}"

    def _unclosed(self, position: int) -> Diagnostic | None:
        """A string or comment that has no end is scanned as other symbols, and fails at the first or second."""
        text = self.source.text
        for at in range(max(position - 1, 1), position + 1):
            place = self.symbols.places[at]
            forms = [form for mode in self.symbols.spelling.modes.values() for form in mode.forms]
            begun = [form for form in forms if form.opener and text.startswith(form.opener, place)]
            split = self.symbols.kinds[at] == STRAY or any(len(f.opener) > len(self.symbols.texts[at]) for f in begun)
            if begun and split and self.symbols.kinds[at] != END and all(form.end(text, place) < 0 for form in begun):
                title = re.sub("^an? ", "", self.lexicon.titles.get(begun[0].kind, "comment"))
                return self.error(at, "S002", f"the {title} that opens here is not closed, or holds what it may not")
        return None

    def _opened(self, position: int, expected: set[str]) -> list[Diagnostic]:
        """Where the innermost open bracket is, if its closer was expected."""
        closers = {closer: opener for closer, opener in self.brackets.items() if closer in expected}
        depths = dict.fromkeys(closers.values(), 0)
        for at in range(position - 1, 0, -1) if closers else ():
            kind = self.symbols.kinds[at]
            if self.brackets.get(kind) in depths:
                depths[self.brackets[kind]] += 1
            elif depths.get(kind):
                depths[kind] -= 1
            elif kind in depths:
                return [self._still_open(self.symbols.places[at], kind)]
        return []

    def _entered(self, position: int, expected: set[str]) -> list[Diagnostic]:
        """Where the present mode was entered, if a symbol that leaves it was expected. Errors come in order."""
        spelling, modes = self.symbols.spelling, self._modes
        while len(spelling.modes) > 1 and self._scanned < self.symbols.places[position]:
            mode = modes[-1][0] if modes else "main"
            kind, end, move = spelling.longest(self.source.text, self._scanned, mode, self._dead)
            if move:
                del modes[max(len(modes) - move[0], 0) :]
                modes += [(move[1], self._scanned, kind)] if move[1] else []
            self._scanned = end
        for name, place, kind in modes[-1:]:
            moves = {form.kind: form.move for form in spelling.modes[name].forms} | spelling.modes[name].moves
            if kind != SKIP and any(move and move[0] and leaver in expected for leaver, move in moves.items()):
                return [self._still_open(place, kind)]
        return []

    def _still_open(self, place: int, kind: str) -> Diagnostic:
        return Diagnostic(
            self.source, place, "note", "", f"this {re.sub('^an? ', '', self._title(kind))} is still open"
        )
