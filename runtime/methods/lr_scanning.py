"""The first pass of `lr` under `SCAN free`, where the lexicon alone is seldom right: each state scans for itself.

A state tries only the symbols that could come next in some text. If the longest of them is then read, it is the
longest that can come next in this text. If it is not, the reductions are undone and the others are tried.
"""

from __future__ import annotations

import re

from ..scanner import END, SKIP
from .rules import Neighbours

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..scanner import Spelling
    from .expecting import Reader
    from .lr import State
    from .rules import Rules

    # A pattern's `match`, and its kind, or a kind for each of its groups. With no pattern, the character is the symbol.
    Rival = tuple[Any, Any]


def suits(spelling: Spelling) -> bool:
    """Whether a symbol depends on nothing but the state and the text at its place."""
    mode = spelling.modes["main"]
    return spelling.brackets is None and not mode.moves and not any(form.move or form.closer for form in mode.forms)


class Scanning:
    """For one spelling. A state gets its rivals for a character when it first meets it."""

    def __init__(self, rules: Rules) -> None:
        follow = Neighbours(rules).follow
        self._following = {
            unit: {kind for one in follow[unit] for kind in rules.terminals[one]} for unit in rules.units
        }
        self._rivals: dict[str, dict[str, list[Rival]]] = {}

    def reduce(self, state: State, reader: Reader) -> list[Any] | None:
        """As `by_lr.reduce`, while it fills the reader's lists."""
        text, kinds, texts, places, tables = reader.text, reader.kinds, reader.texts, reader.places, self._rivals
        place, last_end, size = 0, 0, len(text)
        below: Any = None
        noted: list[Any] = []
        others = None
        while True:
            kind, end = "", place
            if others is not None:
                kind, end, _ = next(others, ("", 0, None))
            elif place == size:
                kind = END
            else:
                try:
                    rivals = tables[state[None]][text[place]]
                except KeyError:
                    rivals = self._find_rivals(state, text[place], reader)
                for match, which in rivals:
                    if match is None:
                        kind, end = which, place + 1
                    elif (found := match(text, place)) and (stop := found.end()) > end:
                        kind, end = which if type(which) is str else which[found.lastindex - 1], stop
            if kind == SKIP:
                place, others = end, None
                continue
            if not kind:
                return None
            top, under, count = state, below, len(noted)
            action = top.get(kind)
            while type(action) is tuple:
                length, unit, note, _ = action
                if note is not None:
                    noted.append(note)
                    if not length:
                        under = (top, under)
                    while length > 1:
                        under, length = under[1], length - 1
                top = under[0][unit]
                action = top.get(kind)
            if action is None:
                del noted[count:]
                others = others or iter(reader.fits(place, "main") if place < size else ())
                continue
            state, below, others = action, (top, under), None
            kinds.append(kind)
            texts.append(text[place:end])
            if kind == END:
                break
            places.append(place)
            place = last_end = end
        places.append(last_end)
        places[0] = places[1]
        if reader.spelling.caseless or reader.spelling.blankless:
            texts[:] = map(reader.spelling.edit, kinds, texts)
        return noted

    def _find_rivals(self, state: State, character: str, reader: Reader) -> list[Rival]:
        def may_come(kind: str) -> bool:
            action = state.get(kind)
            return kind in self._following[action[3].left] if type(action) is tuple else action is not None

        texts, forms = reader.rivals("main", character)
        texts = [(kind, pattern) for kind, pattern in texts if may_come(kind)]
        rivals: list[Rival] = []
        if len(texts) == 1 and texts[0][1].pattern == re.escape(character):
            rivals.append((None, texts[0][0]))
        elif texts:
            either = re.compile("|".join(f"({pattern.pattern})" for _, pattern in texts), texts[0][1].flags)
            rivals.append((either.match, [kind for kind, _ in texts]))
        rivals += [(pattern.match, form.kind) for form, pattern in forms if form.kind == SKIP or may_come(form.kind)]
        self._rivals.setdefault(state[None], {})[character] = rivals
        return rivals
