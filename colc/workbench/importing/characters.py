"""Sets of characters, as sorted ranges of their codes, and how patterns write them."""

import unicodedata
from collections.abc import Iterable
from functools import cache

from colc.workbench.importing.written import Ranges

LAST = 0x10FFFF
END_OF_TEXT: Ranges = ((LAST + 1, LAST + 1),)
_CONTROLS = {"\n": r"\n", "\t": r"\t", "\r": r"\r", "\f": r"\f"}


def union(ranges: Iterable[tuple[int, int]]) -> Ranges:
    merged: list[tuple[int, int]] = []
    for first, last in sorted(ranges):
        if merged and first <= merged[-1][1] + 1:
            merged[-1] = (merged[-1][0], max(last, merged[-1][1]))
        else:
            merged.append((first, last))
    return tuple(merged)


def of_text(text: str) -> Ranges:
    return union((ord(character), ord(character)) for character in text)


def complement(ranges: Ranges) -> Ranges:
    edges = [-1, *(code for pair in ranges if pair[0] <= LAST for code in pair), LAST + 1]
    return tuple((low + 1, high - 1) for low, high in zip(edges[::2], edges[1::2], strict=True) if high - low > 1)


@cache
def in_both_cases(ranges: Ranges) -> Ranges:
    letters = (chr(code) for first, last in ranges for code in range(first, min(last, 0x1E943) + 1))
    others = (other for letter in letters if len(other := letter.swapcase()) == 1 and other.swapcase() == letter)
    return union([*ranges, *((ord(other), ord(other)) for other in others)])


def minds_case(ranges: Ranges) -> bool:
    """Whether it has a letter in one case only."""
    fewer = complement(ranges) if ranges and ranges[-1][1] >= LAST else ranges
    return in_both_cases(fewer) != fewer


def legible(character: str) -> str:
    """The character, or its escape if it cannot be seen. Texts and patterns write that alike."""
    if character.isprintable() and not unicodedata.category(character).startswith("M"):
        return character
    code = ord(character)
    return _CONTROLS.get(character) or (
        f"\\x{code:02x}" if code < 0x100 else f"\\u{code:04x}" if code < 0x10000 else f"\\U{code:08x}"
    )


def escaped(text: str, signs: str = r"\.^$*+?{}[]|()/") -> str:
    return "".join(f"\\{character}" if character in signs else legible(character) for character in text)


def members(ranges: Ranges) -> str:
    """What stands between the brackets of a set."""
    ends = [[escaped(chr(code), r"\[]^-/") for code in dict.fromkeys(pair)] for pair in ranges]
    return "".join(("-" * (last - first > 1)).join(both) for (first, last), both in zip(ranges, ends, strict=True))


def pattern_of(ranges: Ranges) -> str:
    if ranges and ranges[-1][1] > LAST:
        rest = tuple((first, min(last, LAST)) for first, last in ranges if first <= LAST)
        return f"(?:{pattern_of(rest)}|\\Z)" if rest else r"\Z"
    if len(ranges) == 1 and ranges[0][0] == ranges[0][1]:
        return escaped(chr(ranges[0][0]))
    if not ranges:
        return r"[^\s\S]"
    if ranges[0][0] == 0 and ranges[-1][1] == LAST:
        return f"[^{members(others)}]" if (others := complement(ranges)) else r"[\s\S]"
    return f"[{members(ranges)}]"
