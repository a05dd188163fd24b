"""The symbols that compete at one character, and the quickest way to tell which of them is the longest."""

from __future__ import annotations

import re
from functools import cache, cached_property

from .expecting import texts_at

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Container
    from typing import Any

    from ..dead_ends import Automaton, Match
    from ..scanner import Spelling

    # A form's kind, and for ranges of first characters, those that can come second and those that can come later.
    Continuations = tuple[str, dict[str, tuple[str, str]]]
    # (kind, enders, match, kinds). The character is a symbol of that `kind` if there is no `match`, or if one of the
    # `enders` follows it. Or else `match` may find the symbol, as a group whose number tells which of the `kinds` it
    # has. If it does not, the rivals must be compared; they stand first in `kinds`.
    Way = tuple[int, frozenset[str] | None, Match | None, tuple[Any, ...]]

ASCII = "".join(map(chr, range(128)))
_RUN = re.compile(r"\[(?: |\\[tnrfv])+\]\+")


class Rival:
    """A text or a form. `second` and `later` have the ASCII characters with which it may go on.

    One that is `apart` may refer to its own groups, and so cannot be part of a larger pattern.
    """

    def __init__(self, kind: int, pattern: str, text: str | None, second: set[str], later: set[str]) -> None:
        self.kind, self.pattern, self.text, self.second, self.later = kind, pattern, text, second, later
        self.apart = False
        self.runaway: Automaton = ()

    @cached_property
    def match(self) -> Match:
        return re.compile(self.pattern).match


def rivals_at(
    character: str, spelling: Spelling, continuations: list[Continuations], index: Callable[[str], int]
) -> list[Rival]:
    """In the order in which they win a tie."""
    mode, rivals = spelling.modes["main"], []
    for text, pattern in texts_at(character, spelling, "main"):
        capitals = text[1:].upper() * ("" in spelling.caseless)
        later = {*text[1:], *capitals, *capitals.lower(), *" \t" * ("" in spelling.blankless)}
        rivals.append(Rival(index(mode.texts[text]), pattern, text, later, later))
    for form, (_, onward) in zip(mode.forms, continuations, strict=True):
        known = onward and character in ASCII
        rows = [row for first, row in onward.items() if not known or character in members(first)]
        if rows if known else re.match(form.first, character):
            second, later = (members("".join(row[n] for row in rows)) if onward else set(ASCII) for n in (0, 1))
            rivals.append(rival := Rival(index(form.kind), form.pattern, None, second, later))
            rival.apart = not onward and re.compile(form.pattern).groups > 0
            rival.runaway = () if form.runaway and rival.match(character, 0) else form.runaway
    return rivals


def ranges(characters: Container[str]) -> str:
    """The ASCII characters among them, three letters to a range: `0-9_-_`."""
    runs = re.finditer("1+", "".join("01"[one in characters] for one in ASCII))
    return "".join(f"{ASCII[run.start()]}-{ASCII[run.end() - 1]}" for run in runs)


@cache
def members(ranges: str) -> set[str]:
    ends = zip(ranges[::3], ranges[2::3], strict=True)
    return {one for low, high in ends for one in ASCII[ord(low) : ord(high) + 1]}


def slow_way(rivals: list[Rival]) -> Way:
    return 0, None, _never, (rivals,)


def _never(text: str, place: int) -> None:
    return None


def quickest_way(character: str, rivals: list[Rival], skips: dict[str, Rival]) -> Way:
    """`skips` has the blanks that can only begin a skip after any of the rivals, so that one match can take both."""
    alone = next((rival for rival in rivals if rival.text == character), None)
    if alone and len(rivals) == 1:
        return alone.kind, None, None, ()
    if len(rivals) == 1 and not rivals[0].kind and rivals[0].match(character, 0):
        alone = rivals[0]
    enders = frozenset(ASCII).difference(*(one.second for one in rivals)) if alone else None
    match = re.compile(symbol + _skipping(skips)).match if (symbol := _longest(rivals)) else _never
    return alone.kind if alone else 0, enders, match, (rivals, *(rival.kind for rival in rivals))


def _longest(rivals: list[Rival]) -> str | None:
    """A pattern with a group for each. A symbol is the longest if no rival could go on with the character after it."""
    if not rivals or any(rival.apart for rival in rivals):
        return None
    if len(rivals) == 1:
        return f"({rivals[0].pattern})"
    enders = ranges(set(ASCII).difference(*(rival.later for rival in rivals)))
    ending = "".join(one if number % 3 == 1 else re.escape(one) for number, one in enumerate(enders))
    either = "|".join(f"((?>{rival.pattern}))" if rival.text is None else f"({rival.pattern})" for rival in rivals)
    return f"(?:{either})(?=[{ending}])" if ending and not any(rival.runaway for rival in rivals) else None


def _skipping(skips: dict[str, Rival]) -> str:
    blanks: dict[str, str] = {}
    for blank, skip in skips.items():
        if not (skip.apart or skip.runaway):
            blanks[skip.pattern] = blanks.get(skip.pattern, "") + blank
    either = "|".join(f"(?=[{some}])(?:{pattern})" for pattern, some in blanks.items())
    if len(blanks) != 1:
        return either and f"(?:{either})*+"
    # `re` repeats one character much faster than it enters a group.
    [(pattern, some)] = blanks.items()
    is_run = _RUN.fullmatch(pattern) and set(re.findall(pattern[:-1], ASCII)) == set(some)
    return f"[{some}]*+" if is_run else f"(?:{either}|)"
