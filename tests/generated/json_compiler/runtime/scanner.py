"""Cuts a text into symbols. At each place the longest symbol wins; a text beats a pattern, then the earlier wins.

A symbol is a kind, a text and a place, kept in three lists: there are no symbol objects. The kind of a basic item is
its class, and the kind of a delimiter is the delimiter. Where colc has proved that the first form that fits is also
the longest, a mode is *plain*, and one pattern scans it without returning to Python for each symbol.
"""

from __future__ import annotations

import re
from itertools import islice

from .dead_ends import DeadEnds
from .indentation import Indentation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from .dead_ends import Automaton, Match

    Batch = tuple[list[str], list[str], list[int]]
    Move = tuple[bool, str | None]

START, END, STRAY, SKIP = "<start>", "<end>", "<stray>", "<skip>"
BATCH = 8192
BLANKS = "[ \t]*"


class Form:
    """A pattern for symbols of one kind. `first` fits the characters that they can begin with.

    With a `closer`, the symbol goes on to the closer that matches it. `opener` is a text that all of them begin with.
    A pattern that can run far before it fails has its automaton as `runaway`.
    """

    def __init__(
        self,
        kind: str,
        pattern: str,
        first: str,
        opener: str = "",
        closer: str = "",
        move: Move | None = None,
        runaway: Automaton = (),
    ) -> None:
        self.kind, self.pattern, self.first = kind, pattern, first
        self.opener, self.closer, self.move, self.runaway = opener, closer, move, runaway

    def end(self, text: str, place: int) -> int:
        """Where the symbol at `place` ends, or -1."""
        if not self.closer:
            return found.end() if (found := re.compile(self.pattern).match(text, place)) else -1
        depth = 0
        if text.startswith(self.opener, place):
            for found in re.compile(f"({re.escape(self.closer)})|{self.pattern}").finditer(
                text, place + len(self.opener)
            ):
                if found[1] and not depth:
                    return found.end()
                depth += -1 if found[1] else 1
        return -1


class Plain:
    """`skip` fits any number of skips, and the first of `symbols` that fits is the longest.

    If `by_lines`, each line can be scanned by itself. Nothing fits where one of the `openers` is not closed.
    """

    def __init__(self, skip: str, symbols: tuple[str, ...], by_lines: bool, openers: tuple[str, ...] = ()) -> None:
        self.skip, self.symbols, self.by_lines, self.openers = skip, symbols, by_lines, openers


class Mode:
    """`texts` gives the kind of each fixed text."""

    def __init__(
        self,
        texts: dict[str, str],
        forms: tuple[Form, ...],
        moves: dict[str, Move] | None = None,
        plain: Plain | None = None,
    ) -> None:
        self.texts, self.forms, self.moves, self.plain = texts, forms, moves or {}, plain


class Spelling:
    """A whole lexicon, for texts that begin with `when`.

    `caseless` and `blankless` hold the kinds whose items lose their capitals or their blanks, and "" if texts do.
    `brackets`, unless None, turns indentation into symbols outside them, and after the `openers`.
    `written` is how messages show delimiters.
    """

    def __init__(
        self,
        when: str | None,
        modes: dict[str, Mode],
        caseless: tuple[str, ...] = (),
        blankless: tuple[str, ...] = (),
        brackets: dict[str, str] | None = None,
        written: dict[str, str] | None = None,
        openers: tuple[str, ...] = (),
    ) -> None:
        self.when, self.modes, self.written = when, modes, written or {}
        self.brackets, self.openers = brackets, openers
        self.caseless, self.blankless = frozenset(caseless), frozenset(blankless)
        self._rivals: dict[str, dict[str, list[tuple[Match, Form | None]]]] = {}
        # The characters at which one pattern alone can fit, with its kind, or none for that of the texts.
        self._sole: dict[str, dict[str, tuple[Match, str]]] = {}

    def edit(self, kind: str, text: str) -> str:
        """The inner representation of an item."""
        if kind in self.blankless:
            text = "".join(text.split())
        return text.lower() if kind in self.caseless else text

    def layout(self, text: str) -> Indentation | None:
        return None if self.brackets is None else Indentation(text, self.brackets, self.openers)

    def batches(self, text: str, places: bool = True, at_once: bool = False) -> Iterator[Batch]:
        """The symbols, some thousands at a time, ending with the end symbol. Places may be left out if not wanted."""
        plain = self.modes["main"].plain
        return self._plain(text, plain, places, at_once) if plain else self._general(text)

    def _plain(self, text: str, plain: Plain, placed: bool, at_once: bool) -> Iterator[Batch]:
        """A character that fits no symbol is matched outside the group, and so has an empty text.

        So is all from an opener that is not closed, and that is scanned in the general way.
        """
        mode, skip = self.modes["main"], re.compile(plain.skip).match
        unclosed = "".join(f"{re.escape(opener)}(?s:.*)|" for opener in plain.openers)
        symbol = re.compile(f"(?:({'|'.join(plain.symbols) or '(?!)'})|{unclosed}(?s:.)){plain.skip}")
        fixed, by_first, end = mode.texts.get, _Classes(mode.forms, whole=False), 0

        def classify(texts: list[str]) -> tuple[list[str], list[str]]:
            by_text = _Classes(mode.forms, whole=True)
            if "" in self.caseless:
                kinds = [fixed(text.lower()) or by_first[text[0]] or by_text[text] for text in texts]
            else:
                kinds = [fixed(text) or by_first[text[0]] or by_text[text] for text in texts]
            if self.caseless - {""}:
                pairs = zip(kinds, texts, strict=True)
                texts = [text.lower() if kind in self.caseless else text for kind, text in pairs]
            return kinds, texts

        start = 0
        while start < len(text):
            stop = (plain.by_lines and text.find("\n", start + 4 * BATCH) + 1) or len(text)
            start = skipped.end() if (skipped := skip(text, start, stop)) else start
            if not placed and (at_once or stop - start < 64 * BATCH):
                try:
                    batch = classify(symbol.findall(text, start, stop))
                    yield *batch, []
                    start = stop
                except IndexError:
                    pass
            matches = symbol.finditer(text, start, stop)
            while found := list(islice(matches, BATCH)):
                unclosed_at = found.pop().start() if not found[-1][1] and found[-1][0].startswith(plain.openers) else -1
                kinds, texts = classify([match[1] or "\0" for match in found])
                if "\0" in texts:
                    for n in (n for n, match in enumerate(found) if not match[1]):
                        kinds[n], texts[n] = STRAY, found[n][0][0]
                if found:
                    end = found[-1].start() + len(found[-1][1] or " ")
                    yield kinds, texts, [match.start() for match in found] if placed else []
                if unclosed_at >= 0:
                    yield from self._general(text, unclosed_at)
                    return
            start = stop
        yield [END], [""], [end]

    def longest(self, text: str, place: int, name: str, dead: DeadEnds | None = None) -> tuple[str, int, Move | None]:
        """The kind and end of the symbol at `place` in the mode `name`, and its move. `dead` lasts for the text."""
        mode, kind, end, move = self.modes[name], STRAY, -1, None
        rivals = self._rivals.setdefault(name, {})
        if (character := text[place : place + 1]) not in rivals:
            rivals[character] = self._find_rivals(mode, character)
            for match, form in rivals[character] if len(rivals[character]) == 1 else ():
                if not (form.move or form.closer if form else mode.moves):
                    self._sole.setdefault(name, {})[character] = (match, form.kind if form else "")
        for match, form in rivals[character]:
            found = dead.attempt(form.runaway, match, place) if dead and form and form.runaway else match(text, place)
            if found is None:
                continue
            if form is None:
                key = found[0] if found[0] in mode.texts else self.edit("", found[0])
                if key in mode.texts:
                    kind, end = mode.texts[key], found.end()
                    move = mode.moves.get(kind)
            elif (stop := form.end(text, place) if form.closer else found.end()) > end:
                kind, end, move = form.kind, stop, form.move
            elif stop < 0:
                return STRAY, len(text), None
        return (kind, end, move) if end >= 0 else (STRAY, place + 1, None)

    def _find_rivals(self, mode: Mode, character: str) -> list[tuple[Match, Form | None]]:
        """What can fit at this character: one pattern for the texts, which has no form, and then the forms."""
        rivals: list[tuple[Match, Form | None]] = []
        first = character.lower()[:1] if "" in self.caseless else character
        if texts := sorted((text for text in mode.texts if text[0] == first), key=len, reverse=True):
            gap = BLANKS if "" in self.blankless else ""
            pattern = "|".join(gap.join(map(re.escape, text)) for text in texts)
            rivals.append((re.compile(pattern, re.IGNORECASE if "" in self.caseless else 0).match, None))
        return rivals + [
            (re.compile(form.pattern).match, form) for form in mode.forms if re.match(form.first, character)
        ]

    def _general(self, text: str, place: int = 0) -> Iterator[Batch]:
        kinds: list[str] = []
        texts: list[str] = []
        places: list[int] = []
        modes, last_end, size, dead = ["main"], 0, len(text), DeadEnds(text)
        longest, edited = self.longest, self.caseless | self.blankless
        layout = self.layout(text)
        sole, fixed = self._sole.setdefault("main", {}), self.modes["main"].texts
        while place < size:
            if (only := place >= dead.horizon and sole.get(text[place])) and (found := only[0](text, place)):
                kind, end, move = only[1] or fixed.get(found[0], ""), found.end(), None
            if not (only and found and kind):
                kind, end, move = longest(text, place, modes[-1], dead)
            if move:
                if move[0] and len(modes) > 1:
                    modes.pop()
                if move[1]:
                    modes.append(move[1])
                sole, fixed = self._sole.setdefault(modes[-1], {}), self.modes[modes[-1]].texts
            if kind != SKIP:
                if layout:
                    for extra, at in layout.before(kind, place, last_end):
                        kinds.append(extra)
                        texts.append("")
                        places.append(at)
                kinds.append(kind)
                texts.append(self.edit(kind, text[place:end]) if kind in edited else text[place:end])
                places.append(place)
                last_end = end
                if len(kinds) >= BATCH:
                    yield kinds, texts, places
                    kinds, texts, places = [], [], []
            elif layout:
                layout.skip(place, end)
            place = end
        closing = [*(layout.close(last_end) if layout else ()), END]
        yield kinds + closing, texts + [""] * len(closing), places + [last_end] * len(closing)


class _Classes(dict[str, str]):
    """A plain symbol's kind: by its `whole` text, or by its first character, and then "" if that cannot tell."""

    def __init__(self, forms: tuple[Form, ...], whole: bool) -> None:
        self.whole = whole
        self.tests = [(f.kind, re.compile(f.pattern if whole else f.first).match) for f in forms if f.kind != SKIP]

    def __missing__(self, text: str) -> str:
        kinds = [kind for kind, match in self.tests if (found := match(text)) and found.end() == len(text)] or [STRAY]
        self[text] = kinds[0] if self.whole or len(set(kinds)) == 1 else ""
        return self[text]
