"""The symbols that compete at one character, and the quickest way to tell which of them is the longest."""

from __future__ import annotations

import re

from ..scanner import BLANKS
from .expecting import texts_at

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ..scanner import Spelling

    Continuations = dict[str, tuple[str, str]]
    # (kind, enders, match, kinds). The character is a symbol of that `kind` if there is no `match`, or if one of the
    # `enders` follows it. Or else `match` may find the symbol, as a group whose number tells which of the `kinds` it
    # has. If it does not, the rivals must be compared; they stand first in `kinds`.
    Way = tuple[int, frozenset[str] | None, Callable[[str, int], re.Match[str] | None] | None, tuple[Any, ...]]

ASCII = "".join(map(chr, range(128)))


class Rival:
    """A text or a form. `second` and `later` have the ASCII characters with which it may go on."""

    def __init__(self, kind: int, pattern: str, text: str | None, second: set[str], later: set[str]) -> None:
        self.kind, self.pattern, self.text, self.second, self.later = kind, pattern, text, second, later
        self.match, self.groups = re.compile(pattern).match, re.compile(pattern).groups


def rivals_at(
    character: str, spelling: Spelling, continuations: list[Continuations], index: Callable[[str], int]
) -> list[Rival]:
    """In the order in which they win a tie."""
    mode, rivals = spelling.modes["main"], []
    for text, pattern in texts_at(character, spelling, "main"):
        later = _members(re.escape(text[1:]) + " \t" * (BLANKS in pattern), re.IGNORECASE)
        rivals.append(Rival(index(mode.texts[text]), pattern, text, later, later))
    for form, onward in zip(mode.forms, continuations, strict=True):
        if re.match(form.first, character):
            rows = [row for first, row in onward.items() if character not in ASCII or character in _members(first)]
            second, later = (_members("".join(row[n] for row in rows)) if onward else set(ASCII) for n in (0, 1))
            rivals.append(Rival(index(form.kind), form.pattern, None, second, later))
    return rivals


def _members(inside: str, flags: int = 0) -> set[str]:
    return set(re.findall(f"[{inside}]", ASCII, flags)) if inside else set()


def slow_way(rivals: list[Rival]) -> Way:
    return 0, None, re.compile("(?!)").match, (rivals,)


def quickest_way(character: str, rivals: list[Rival], skips: dict[str, Rival]) -> Way:
    """A symbol is the longest if no rival could go on with the character that follows it.

    `skips` has the blanks that can only begin a skip after any of the rivals, so that one match can take both.
    """
    if not rivals or any(rival.groups for rival in rivals):
        return slow_way(rivals)
    alone = next((rival for rival in rivals if rival.text == character), None)
    if alone and len(rivals) == 1:
        return alone.kind, None, None, ()
    if len(rivals) == 1 and not rivals[0].kind and rivals[0].match(character):
        alone = rivals[0]
    enders = frozenset(ASCII).difference(*(one.second for one in rivals)) if alone else None
    if len(rivals) == 1:
        pattern = f"({rivals[0].pattern})"
    else:
        ending = re.escape("".join(sorted(set(ASCII).difference(*(one.later for one in rivals)))))
        either = "|".join(f"((?>{rival.pattern}))" for rival in rivals)
        pattern = f"(?:{either})(?=[{ending}])" if ending else "(?!)"
    blanks: dict[str, str] = {}
    for blank, skip in skips.items():
        if not skip.groups:
            blanks[skip.pattern] = blanks.get(skip.pattern, "") + blank
    if blanks:
        pattern += f"(?:{''.join(f'(?=[{some}])(?:{skip})|' for skip, some in blanks.items())})"
    return alone.kind if alone else 0, enders, re.compile(pattern).match, (rivals, *(rival.kind for rival in rivals))
