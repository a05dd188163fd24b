"""A pattern as Glushkov's automaton, which has a state for each place where the pattern takes a character.

It errs toward more: look-around and anchors are taken to hold, possessive and atomic forms to give back, and a large
count to be any number. So whatever is found in it must be confirmed on the pattern itself.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from colc.lowering import patterns

START = 0
UNROLLING_LIMIT = 2000
COUNT_LIMIT = 64
UNBOUNDED = 2**30
Ways = dict[int, int]  # states, each with the number of ways to it; 2 stands for any more


def letters_of(regexes: Iterable[str]) -> str:
    """Characters that stand for all others, those that read best in a message first."""

    def rank(letter: str) -> tuple[bool, ...]:
        return not letter.isprintable(), not letter.isascii(), not letter.isalnum(), not letter.islower(), letter == "0"

    letters = (letter for letter in sorted(patterns.alphabet(regexes)) if not "\ud800" <= letter <= "\udfff")
    return "".join(sorted(letters, key=rank))


@cache
def _mask(character: str, letters: str) -> int:
    return sum(1 << found.start() for found in re.finditer(character, letters))


@dataclass(frozen=True)
class _Piece:
    first: Ways
    last: Ways
    empty: int


_NOTHING = _Piece({}, {}, 1)


def _plus(ways: Ways, more: Ways, times: int = 1) -> Ways:
    return ways | {state: min(2, ways.get(state, 0) + count * times) for state, count in more.items() if times}


class Automaton:
    """`masks` has for each state a bit for each of `letters` that leads into it, and `classes` a pattern for them.

    With `peering`, the inside of a look-ahead is there too, as a dead end, and every upper count is taken as none.
    """

    def __init__(self, regex: str, letters: str, peering: bool = False) -> None:
        self.letters, self.peering = letters, peering
        self.counts_exactly = True
        self.masks, self.classes = [0], [""]
        self.follow: list[Ways] = [{}]
        self.final = set(self._then(_Piece({}, {START: 1}, 0), self._sequence(patterns.parse(regex), 0)).last)

    def letter(self, mask: int) -> str:
        return self.letters[(mask & -mask).bit_length() - 1]

    def successors(self, states: Iterable[int]) -> set[int]:
        return {following for state in states for following in self.follow[state]}

    def _then(self, one: _Piece, other: _Piece) -> _Piece:
        for state, count in one.last.items():
            self.follow[state] = _plus(self.follow[state], other.first, count)
        first, last = _plus(one.first, other.first, one.empty), _plus(other.last, one.last, other.empty)
        return _Piece(first, last, min(2, one.empty * other.empty))

    def _sequence(self, tree: patterns.Tree, flags: int) -> _Piece:
        piece = _NOTHING
        for operation, argument in tree:
            name, inner = operation.name, patterns.branches(operation, argument)
            if name in ("LITERAL", "NOT_LITERAL", "ANY", "IN"):
                self.classes.append(patterns.character_pattern(operation, argument, flags))
                self.masks.append(_mask(self.classes[-1], self.letters))
                self.follow.append({})
                piece = self._then(piece, _Piece({len(self.masks) - 1: 1}, {len(self.masks) - 1: 1}, 0))
            elif name.endswith("REPEAT"):
                piece = self._then(piece, self._repeat(argument[0], argument[1], argument[2], flags))
            elif name.startswith("ASSERT") and argument[0] > 0 and self.peering:
                piece = self._then(piece, _Piece(self._sequence(argument[1], flags).first, {}, 1))
            elif inner:
                pieces = [self._sequence(one, patterns.flags_within(operation, argument, flags)) for one in inner]
                first = {state: count for one in pieces for state, count in one.first.items()}
                last = {state: count for one in pieces for state, count in one.last.items()}
                piece = self._then(piece, _Piece(first, last, min(2, sum(one.empty for one in pieces))))
        return piece

    def _repeat(self, least: int, most: int, tree: patterns.Tree, flags: int) -> _Piece:
        piece, copies = _NOTHING, 1
        while copies < min(least, UNROLLING_LIMIT) and len(self.masks) < UNROLLING_LIMIT:
            piece, copies = self._then(piece, self._sequence(tree, flags)), copies + 1
        if not most:
            return piece
        body = self._sequence(tree, flags)
        if copies < most <= COUNT_LIMIT and not self.peering and len(self.masks) < UNROLLING_LIMIT:
            body = self._then(body, self._repeat(0, most - copies, tree, flags))
        elif most > copies:
            self.counts_exactly &= copies >= least and most > UNBOUNDED
            self._then(body, body)
        return self._then(piece, body if least else _Piece(body.first, body.last, 1))
