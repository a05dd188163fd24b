"""The symbols of a source in any language, each with its extent and the sort of colour that suits it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from colc.runtime.scanner import STRAY
from colc.runtime.symbols import Lexicon, Symbols

SORTS = ("keyword", "operator", "variable", "number", "string", "comment")
_SKIPPED = re.compile(r"\S(?:.*\S)?", re.DOTALL)


class Stretch(NamedTuple):
    """`symbol` is an index into the Symbols, or 0 for a comment. The `sort` of a stray character is empty."""

    start: int
    end: int
    sort: str
    symbol: int


def stretches(text: str, symbols: Symbols, lexicon: Lexicon) -> Iterator[Stretch]:
    """In the order of the text. Whatever is skipped and is not blank counts as a comment."""
    end = 0
    for index in range(1, len(symbols.kinds) - 1):
        kind, item, start = symbols.kinds[index], symbols.texts[index], symbols.places[index]
        if not item:
            continue
        if skipped := _SKIPPED.search(text, end, start):
            yield Stretch(*skipped.span(), "comment", 0)
        end = _end(text, start, item)
        yield Stretch(start, end, _sort(kind, item, lexicon), index)
    if skipped := _SKIPPED.search(text, end):
        yield Stretch(*skipped.span(), "comment", 0)


def _end(text: str, start: int, item: str) -> int:
    """An item may have lost its capitals and its blanks."""
    if text.startswith(item, start):
        return start + len(item)
    end, left = start, len("".join(item.split()))
    while left > 0 and end < len(text):
        left -= not text[end].isspace()
        end += 1
    return end


def _sort(kind: str, item: str, lexicon: Lexicon) -> str:
    if kind == STRAY:
        return ""
    if kind not in lexicon.titles:
        return "keyword" if re.search(r"[^\W\d_]", kind) else "operator"
    words = f"{kind} {lexicon.titles[kind]}".lower()
    if "comment" in words or "remark" in words:
        return "comment"
    if kind == "N" or re.match(r"[-+.]?\d", item):
        return "number"
    if kind == "G" or "string" in words or item[0] in "\"'`‘“":
        return "string"
    return "variable" if re.match(r"\W?\w", item) else "operator"
