"""Symbols that depend on the state: at each place, the longest of those that the recognizer can take."""

from __future__ import annotations

import re
from collections import deque

from ..dead_ends import DeadEnds
from ..scanner import BLANKS, END, SKIP, STRAY, Spelling
from ..symbols import Lexicon, Symbols

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeVar

    from ..scanner import Form, Move

    Now = TypeVar("Now")
    Fit = tuple[str, int, Move | None]  # a kind, where it ends, and its move
    Rivals = tuple[list[tuple[str, re.Pattern[str]]], list[tuple[Form, re.Pattern[str]]]]
    Modes = tuple[str, Any]  # a linked list, with the present mode first

_WORD = re.compile(r"[^\W\d][\w ]*")
_INSIDE_A_WORD = re.compile(r"(?<=\w)\w")
MAIN: Modes = ("main", None)


def moved(modes: Modes, move: Move | None) -> Modes:
    if move and move[0] and modes[1]:
        modes = modes[1]
    return (move[1], modes) if move and move[1] else modes


def texts_at(character: str, spelling: Spelling, name: str) -> list[tuple[str, str]]:
    """The texts of a mode that can begin with a character, the longest first, each with its pattern."""
    caseless, gap = "" in spelling.caseless, BLANKS if "" in spelling.blankless else ""
    first = character.lower()[:1] if caseless else character
    texts = sorted((text for text in spelling.modes[name].texts if text[0] == first), key=len, reverse=True)
    return [(text, f"(?{'i' * caseless}:{gap.join(map(re.escape, text))})") for text in texts]


class Nestings:
    """Where the symbols of `nested` forms end in one text. Following one tells the ends of all that open inside it."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._ends: dict[Form, dict[int, int]] = {}

    def end(self, form: Form, place: int) -> int:
        """The same as `form.end(text, place)`."""
        text, ends = self._text, self._ends.setdefault(form, {})
        if place not in ends and text.startswith(form.opener, place):
            search = re.compile(f"({re.escape(form.closer)})|{form.pattern}").search
            opened, at = [place], place + len(form.opener)
            while opened and at >= 0 and (found := search(text, at)):
                at = found.end()
                if found[1]:
                    ends[opened.pop()] = at
                elif found.start() in ends:
                    at = ends[found.start()]
                else:
                    opened.append(found.start())
            ends |= dict.fromkeys(opened, -1)
        return ends.get(place, -1)


class Reader(Symbols):
    """The lists grow by a symbol at a time. The last may be one that nothing has taken yet."""

    def __init__(self, spelling: Spelling, lexicon: Lexicon, text: str, scan: str) -> None:
        super().__init__(spelling, "")
        del self.kinds[1:], self.texts[1:], self.places[1:]
        self.text, self.lexicon, self.scan = text, lexicon, scan
        self.place, self.last_end, self.modes = 0, 0, MAIN
        self.ready: deque[tuple[str, int, int]] = deque()  # symbols whose kind, place and end are beyond doubt
        self._layout = spelling.layout(text)
        self._dead, self._nestings = DeadEnds(text), Nestings(text)
        self._openers = {name: tuple(f.opener for f in one.forms if f.closer) for name, one in spelling.modes.items()}
        self._soft = {word for words in lexicon.soft.values() for word in words}
        self._rivals: dict[tuple[str, str], Rivals] = {}
        self._longest: Fit | None = None
        self._offered = False
        self._cut: tuple[int, Any, Fit, Modes] = (-1, None, (END, 0, None), MAIN)

    def read(self, step: Callable[[Now, str], Now | None], now: Now) -> Now | None:
        """What `step` makes of the next symbol. If it takes none, the longest stays on offer."""
        while True:
            if not self._offered:
                self._offer()
            if after := step(now, self.kinds[-1]):
                self.take()
                return after
            if self._longest is None:
                return None
            for fit in () if self.scan == "fixed" else self.fits(self.place, self.modes[0]):
                if fit[0] == SKIP:
                    del self.kinds[-1], self.texts[-1], self.places[-1]
                    self._offered = False
                    self._skip(fit)
                    break
                if fit != self._longest and (after := step(now, fit[0])):
                    self._cut = (len(self.kinds), now, self._longest, self.modes)
                    self._longest = fit
                    self.take()
                    return after
            else:
                self._note(self._longest)
                return None

    def join(self) -> Any:
        """If the symbol on offer is the rest of a delimiter that was cut in two, offers that whole again.

        Gives what stood before it then, or else None.
        """
        count, before, longest, modes = self._cut
        if count != len(self.kinds) - 1 or self.places[-1] >= longest[1] or longest[0] in self.lexicon.titles:
            return None
        del self.kinds[-1], self.texts[-1], self.places[-1]
        self.place, self.modes = self.places[-1], modes
        self._note(longest)
        return before

    def _note(self, fit: Fit) -> None:
        """A symbol gets its text only when it is taken or nothing is, as one that is passed over may be very long."""
        self._longest, self.kinds[-1] = fit, fit[0]
        self.texts[-1] = self.spelling.edit(fit[0], self.text[self.place : fit[1]])

    def take(self) -> None:
        """Goes past the symbol on offer."""
        if self._longest:
            self._note(self._longest)
            kind, end, move = self._longest
            if self._layout:
                self._layout.before(kind, self.place, self.last_end)
            self.place, self.last_end, self.modes = end, end, moved(self.modes, move)
        self._offered = False

    def fits(self, place: int, name: str) -> list[Fit]:
        """Every symbol and skip that may stand at `place`, the longest first.

        A reserved word is not cut out of a longer word, and where it stands whole, it is nothing else.
        """
        fits = [fit for fit in self._matches(place, name) if fit[1] >= place]
        if self.scan != "free":
            fits = [fit for fit in fits if not (self._reserved(fit[0]) and _INSIDE_A_WORD.match(self.text, fit[1]))]
            return next((fits[: n + 1] for n, fit in enumerate(fits) if self._reserved(fit[0])), fits)
        return fits

    def _matches(self, place: int, name: str) -> list[Fit]:
        """The longest first. A `nested` form that is not closed ends at -1."""
        text, mode = self.text, self.spelling.modes[name]
        texts, forms = self.rivals(name, text[place])
        fits = [(kind, found.end(), mode.moves.get(kind)) for kind, one in texts if (found := one.match(text, place))]
        for form, pattern in forms:
            if (
                found := self._dead.attempt(form.runaway, pattern.match, place)
                if form.runaway
                else pattern.match(text, place)
            ):
                fits.append((form.kind, self._nestings.end(form, place) if form.closer else found.end(), form.move))
        return sorted(fits, key=lambda fit: -fit[1])

    def _of_lexicon(self) -> Fit:
        """The lexicon's own symbol at the present place. Its scanner would follow each `nested` form afresh."""
        place, name = self.place, self.modes[0]
        if self.text.startswith(self._openers[name], place) and (fits := self._matches(place, name)):
            return fits[0] if fits[-1][1] >= 0 else (STRAY, len(self.text), None)
        return self.spelling.longest(self.text, place, name, self._dead)

    def _reserved(self, kind: str) -> bool:
        return kind not in self.lexicon.titles and kind not in self._soft and bool(_WORD.fullmatch(kind.lstrip("`")))

    def rivals(self, name: str, character: str) -> Rivals:
        if (name, character) not in self._rivals:
            mode = self.spelling.modes[name]
            texts = [(mode.texts[text], re.compile(one)) for text, one in texts_at(character, self.spelling, name)]
            forms = [(form, re.compile(form.pattern)) for form in mode.forms if re.match(form.first, character)]
            self._rivals[name, character] = (texts, forms)
        return self._rivals[name, character]

    def _skip(self, fit: Fit) -> None:
        if self._layout:
            self._layout.skip(self.place, fit[1])
        self.place, self.modes = fit[1], moved(self.modes, fit[2])

    def _offer(self) -> None:
        self._longest = None
        while not (self.ready or self._longest):
            if self.place >= len(self.text):
                closing = self._layout.close(self.last_end) if self._layout else []
                self.ready += [(kind, self.last_end, 0) for kind in (*closing, END)]
            elif (fit := self._of_lexicon())[0] == SKIP:
                self._skip(fit)
            elif self._layout and (extra := self._layout.before("", self.place, self.last_end)):
                self.ready += [(kind, place, 0) for kind, place in extra]
            else:
                self._longest = fit
        kind, place, end = (self._longest[0], self.place, self.place) if self._longest else self.ready.popleft()
        self.kinds.append(kind)
        self.texts.append(self.spelling.edit(kind, self.text[place:end]))
        self.places.append(place)
        self.places[0] = self.places[1]
        self._offered = True
