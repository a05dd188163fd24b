"""Sets of characters, as sorted ranges of their codes, and how patterns write them."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cache
from itertools import groupby

from colc.model.span import Span
from colc.runtime.diagnostics import Refusal
from colc.workbench.importing.written import Ranges

LAST = 0x10FFFF
END_OF_TEXT: Ranges = ((LAST + 1, LAST + 1),)
_CONTROLS = {"\n": r"\n", "\t": r"\t", "\r": r"\r", "\f": r"\f"}
_CATEGORIES = {
    "letter": "L", "uppercaseletter": "Lu", "lowercaseletter": "Ll", "titlecaseletter": "Lt", "modifierletter": "Lm",
    "otherletter": "Lo", "mark": "M", "nonspacingmark": "Mn", "spacingmark": "Mc", "enclosingmark": "Me",
    "number": "N", "decimalnumber": "Nd", "digit": "Nd", "letternumber": "Nl", "othernumber": "No",
    "punctuation": "P", "connectorpunctuation": "Pc", "dashpunctuation": "Pd", "symbol": "S", "mathsymbol": "Sm",
    "currencysymbol": "Sc", "othersymbol": "So", "separator": "Z", "spaceseparator": "Zs", "control": "Cc",
    "format": "Cf", "other": "C",
}  # fmt: skip
_TESTS: dict[str, Callable[[str], bool]] = {
    "whitespace": lambda character: character.isspace() and not "\x1c" <= character <= "\x1f",
    "upper": str.isupper,
    "uppercase": str.isupper,
    "lower": str.islower,
    "lowercase": str.islower,
    "xidstart": lambda character: character.isidentifier() and character != "_",
    "xidcontinue": lambda character: f"a{character}".isidentifier(),
    "ascii": str.isascii,
}


def union(ranges: Iterable[tuple[int, int]]) -> Ranges:
    merged: list[tuple[int, int]] = []
    for first, last in sorted(ranges):
        if merged and first <= merged[-1][1] + 1:
            merged[-1] = (merged[-1][0], max(last, merged[-1][1]))
        else:
            merged.append((first, last))
    return tuple(merged)


def complement(ranges: Ranges) -> Ranges:
    edges = [-1, *(code for pair in ranges if pair[0] <= LAST for code in pair), LAST + 1]
    return tuple((low + 1, high - 1) for low, high in zip(edges[::2], edges[1::2], strict=True) if high - low > 1)


@cache
def in_both_cases(ranges: Ranges) -> Ranges:
    letters = (chr(code) for first, last in ranges for code in range(first, min(last, 0x1E943) + 1))
    others = (other for letter in letters if len(other := letter.swapcase()) == 1 and other.swapcase() == letter)
    return union([*ranges, *((ord(other), ord(other)) for other in others)])


def having(escape: str, span: Span) -> Ranges:
    """The characters of `\\p{...}` or `\\P{...}`."""
    name = re.sub(r"[-_ ]", "", escape[3:-1].lower()).removeprefix("generalcategory=").removeprefix("gc=")
    if name in _TESTS:
        ranges = tuple(pair for holds, pair in _runs(_TESTS[name]) if holds)
    else:
        category = _CATEGORIES.get(name, name.title()) or "none"
        ranges = union(pair for its, pair in _runs(unicodedata.category) if str(its).startswith(category))
    if not ranges:
        raise Refusal(span.error("D504", f"Python does not know the characters of `{escape}`; write their ranges"))
    return ranges if escape[1] == "p" else complement(ranges)


@cache
def _runs(test: Callable[[str], object]) -> list[tuple[object, tuple[int, int]]]:
    runs, first = [], 0
    for value, run in groupby(map(test, map(chr, range(LAST + 1)))):
        last = first + len(list(run)) - 1
        runs.append((value, (first, last)))
        first = last + 1
    return runs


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
