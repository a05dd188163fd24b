"""A first pass of `lr` in which each state scans for itself, by the character that comes next.

Under `SCAN free` a state tries only the symbols that could come next in some text. If the longest of them is then
read, it is the longest that can come next in this text. If it is not, a careful pass asks of each whether it would be.
"""

from __future__ import annotations

from functools import partial
from operator import itemgetter

from ..backing_up import Mismatch
from ..dead_ends import DeadEnds
from ..scanner import END, SKIP, STRAY
from ..symbols import Symbols
from .lr_rivals import quickest_way, rivals_at, slow_way
from .lr_states import CAREFUL, UNKNOWN, reads

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

    from ..scanner import Spelling
    from .lr_rivals import Continuations, Rival, Way
    from .lr_states import State, States, Top

    Test = Callable[[State, Top, int], bool]

BLANKS = " \t\n\r\f\v"
_END = itemgetter(0)


class Scanning:
    """For one spelling. Each of the `states`, which must be its own, keeps a way for each character that it has met.

    A kind is its index in a state, and 0 for a skip.
    """

    def __init__(self, states: States, spelling: Spelling, continuations: list[Continuations], free: bool) -> None:
        self._states, self._spelling, self._continuations, self._free = states, spelling, continuations, free
        self._indices = {SKIP: 0, **states.indices}
        self._kinds = {index: kind for kind, index in states.indices.items()}
        self._edited = {index for index, kind in self._kinds.items() if kind in spelling.caseless | spelling.blankless}
        self._all: dict[str, list[Rival]] = {}
        self._ways: dict[object, Way] = {}
        self._skips: dict[tuple[int, str], Rival | None] = {}

    def symbols(self, text: str, manner: int, context: object) -> Symbols:
        """Runs, and gives the symbols that were read."""
        symbols = Symbols(self._spelling, "")
        kinds, texts, places = symbols.kinds, symbols.texts, symbols.places
        del kinds[1:], texts[1:], places[1:]
        self.run(text, manner, context, symbols)
        places[-1] = places[-2] + len(texts[-2])
        places[0] = places[1]
        if self._edited:
            texts[:] = map(self._spelling.edit, kinds, texts)
        return symbols

    def run(self, text: str, manner: int, context: object, symbols: Symbols | None = None) -> Any:
        """As `States.run`. `manner` is QUICK or CAREFUL. The lists of `symbols` get the symbols that are read."""
        state, kind, place, end = self._states.first, 0, 0, self._indices[END]
        edited, more = self._edited, bool(self._edited or symbols)
        longest = partial(
            self._longest, text, DeadEnds(text), partial(reads, refusals={}) if manner == CAREFUL else None
        )
        top: Top = None
        while True:
            start = place
            try:
                kind, enders, match, kinds = state[manner][value := text[place]]
                if match is None or (enders and text[place + 1] in enders):
                    place += 1
                elif found := match(text, place):
                    value = found[group := found.lastindex]
                    kind, place = kinds[group], found.end()
                else:
                    kind, value = longest(kinds[0], place, state, top)
                    place += len(value)
            except KeyError:
                state[manner][value] = self._way(state, value, manner)
                continue
            except IndexError:
                if place < len(text):
                    kind, value = longest(kinds[0], place, state, top)
                    place += 1
                elif kind == end:
                    return top[2][1]
                else:
                    kind, value = end, ""
            if not kind:
                continue
            if more:
                if symbols is not None:
                    symbols.kinds.append(self._kinds.get(kind, STRAY))
                    symbols.places.append(start)
                    symbols.texts.append(value)
                if kind in edited:
                    value = self._spelling.edit(self._kinds[kind], value)
            action = state[kind]
            while type(action) is tuple:
                function, unit, _ = action
                if function is not None:
                    top = function(state, top, context)
                state = top[0][unit]
                action = state[kind]
            if action is None:
                raise Mismatch
            top = state, value, top
            state = action

    def _longest(
        self, text: str, dead: DeadEnds, takes: Test | None, rivals: list[Rival], place: int, state: State, top: Top
    ) -> tuple[int, str]:
        """The kind and text of the longest symbol. Given a test, that is the longest that passes it.

        A test that passes may cost as much as reading the symbol, so only that of the winner is made.
        """
        fits = []
        for rival in rivals:
            found = dead.attempt(rival.runaway, rival.match, place) if rival.runaway else rival.match(text, place)
            if found and found.end() > place:
                fits.append((found.end(), rival.kind))
        fits.sort(key=_END, reverse=True)
        for end, kind in fits:
            if not (takes and kind) or takes(state, top, kind):
                return kind, text[place:end]
        if any(rival.runaway or rival.match(text, place) for rival in self._all[text[place]]):
            raise Mismatch
        return self._indices[STRAY], text[place]

    def _way(self, state: State, character: str, manner: int) -> Way:
        rivals = self._rivals(state, character)
        if manner == CAREFUL and len(rivals) > 1:
            return slow_way(rivals)
        skips: dict[str, Rival] = {}
        for blank in BLANKS if rivals else ():
            sure = (self._skip_after(one.kind, blank) if one.kind else self._skip(state, blank) for one in rivals)
            skips |= {blank: skip} if (skip := _unanimous(sure)) else {}
        if (key := (character, *rivals, *skips.items())) not in self._ways:
            self._ways[key] = quickest_way(character, rivals, skips)
        return self._ways[key]

    def _rivals(self, state: State, character: str) -> list[Rival]:
        if character not in self._all:
            self._all[character] = rivals_at(character, self._spelling, self._continuations, self._index)
        return [
            one
            for one in self._all[character]
            if not (self._free and one.kind) or self._states.may_read(state, one.kind)
        ]

    def _index(self, kind: str) -> int:
        return self._indices.get(kind, UNKNOWN)

    def _skip(self, state: State, blank: str) -> Rival | None:
        """The skip that the state has to try at a blank, if it has nothing else to try there."""
        rivals = self._rivals(state, blank)
        return rivals[0] if len(rivals) == 1 and not rivals[0].kind else None

    def _skip_after(self, kind: int, blank: str) -> Rival | None:
        if (kind, blank) not in self._skips:
            after = {id(one): one for state in self._states.all if type(one := state[kind]) is list}
            self._skips[kind, blank] = _unanimous(self._skip(state, blank) for state in after.values())
        return self._skips[kind, blank]


def _unanimous(skips: Iterable[Rival | None]) -> Rival | None:
    """They are all the same skip, or None."""
    skip = None
    for skip in skips:
        if skip is None:
            break
    return skip
