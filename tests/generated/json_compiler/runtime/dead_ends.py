"""Keeps the scanning of unclosed strings and comments linear, after Reps (1998).

Such a pattern may run to the end of the text before it fails, and then again from each opener on the way. So after a
failure its automaton goes the same way, and notes where it has been. A later run that meets that trail must fail too.
The automaton takes all that the pattern does, and may take more, so no symbol is ever lost.
"""

from __future__ import annotations

import re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    Match = Callable[[str, int], re.Match[str] | None]
    # For each state, a pattern for the character that leads into it, and the states that can follow. 0 is the start.
    Automaton = tuple[tuple[str, tuple[int, ...]], ...]

STRIDE = 32  # A trail is noted at the places that are multiples of this.


class DeadEnds:
    """Where patterns have failed in one text. None of them has looked beyond `horizon`."""

    def __init__(self, text: str) -> None:
        self._text, self.horizon = text, 0
        self._trails: dict[int, _Trails] = {}

    def attempt(self, automaton: Automaton, match: Match, place: int) -> re.Match[str] | None:
        """The same as `match(text, place)`."""
        trails = self._trails.get(id(automaton))
        if trails is None or place >= trails.horizon or trails.may_fit(place):
            if found := match(self._text, place):
                return found
            if trails is None:
                trails = self._trails[id(automaton)] = _Trails(automaton, self._text)
            trails.may_fit(place)
        self.horizon = max(self.horizon, trails.horizon)
        return None


class _Trails:
    def __init__(self, automaton: Automaton, text: str) -> None:
        self._automaton, self._text = automaton, text
        self._moves: dict[tuple[frozenset[int], str], frozenset[int] | None] = {}
        self._trails: set[tuple[int, frozenset[int]]] = set()
        self.horizon = 0

    def may_fit(self, place: int) -> bool:
        states, text, moves = frozenset([0]), self._text, self._moves
        trail = []
        while states and place < len(text):
            if not place % STRIDE:
                if (place, states) in self._trails:
                    break
                trail.append((place, states))
            if (key := (states, text[place])) not in moves:
                moves[key] = self._move(*key)
            if (following := moves[key]) is None:
                return True
            states, place = following, place + 1
        self._trails.update(trail)
        self.horizon = max(self.horizon, place)
        return False

    def _move(self, states: frozenset[int], character: str) -> frozenset[int] | None:
        """None if the symbol can end here: a state that nothing follows is final."""
        automaton = self._automaton
        reached = frozenset(n for state in states for n in automaton[state][1] if re.match(automaton[n][0], character))
        return reached if all(automaton[state][1] for state in reached) else None
