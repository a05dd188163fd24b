"""The built-in functions of the Semantic Statements that need no translator."""

from __future__ import annotations

import re

from .records import Record

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

_ESCAPE = (
    r"(?s)\\(?:u([dD][89abAB][0-9a-fA-F]{2})\\u([dD][c-fC-F][0-9a-fA-F]{2})"
    r"|(u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|x[0-9a-fA-F]{2})|([0-7]{1,3})|(.?))"
)
_LETTERS = dict(zip("abfnrtv\\\"'/?", "\a\b\f\n\r\t\v\\\"'/?", strict=True))
_QUOTED = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t", "\r": "\\r"}


def unescape(text: str) -> str:
    return re.sub(_ESCAPE, _unescaped, text) if "\\" in text else text


def _unescaped(found: re.Match[str]) -> str:
    high, low, hexadecimal, octal, letter = found.groups()
    if high:
        return chr(0x10000 + ((int(high, 16) - 0xD800) << 10) + int(low, 16) - 0xDC00)
    if hexadecimal or octal:
        return chr(int(hexadecimal[1:], 16) if hexadecimal else int(octal, 8))
    if letter not in _LETTERS:
        raise ValueError(f"{found[0]} is no escape")
    return _LETTERS[letter]


def quote(text: str) -> str:
    return (
        '"' + "".join(_QUOTED.get(each) or (each if each.isprintable() else ascii(each)[1:-1]) for each in text) + '"'
    )


def utf8(text: str) -> list[int]:
    return list(text.encode("utf-8", "surrogatepass"))


def escape_bytes(codes: Iterable[int], prefix: str = "\\x") -> str:
    return "".join(chr(b) if 32 <= b < 127 and b not in b'"\\' else f"{prefix}{b:02X}" for b in bytes(codes))


def float_bits(number: float) -> int:
    import struct

    return int.from_bytes(struct.pack(">d", number))


def ceil(number: float) -> int:
    return -floor(-number)


def floor(number: float) -> int:
    return int(number // 1)


def isfinite(number: float) -> bool:
    return number - number == 0


def sqrt(number: float) -> float:
    import math

    return math.sqrt(number)


def matches(pattern: str, text: str) -> list[str | None] | None:
    found = re.fullmatch(pattern, text)
    return None if found is None else [found[0], *found.groups()]


def suggestion(word: str, words: Iterable[str], form: str = "; did you mean {}?") -> str:
    import difflib

    return "".join(form.replace("{}", close) for close in difflib.get_close_matches(word, list(words), n=1))


def changed(record: Record, /, **fields: Any) -> Record:
    import copy

    if not isinstance(record, Record):
        raise TypeError(f"changed() takes a record, not {type(record).__name__}")
    other = copy.copy(record)
    for name, value in fields.items():
        setattr(other, name, value)
    return other


# These make each test outside the generator that yields it, so that a recursive test uses no C stack.


def any_hold(tests: Iterable[Callable[[], object]]) -> bool:
    for test in tests:  # noqa: RUF100, SIM110
        if test():
            return True
    return False


def all_hold(tests: Iterable[Callable[[], object]]) -> bool:
    for test in tests:  # noqa: RUF100, SIM110
        if not test():
            return False
    return True
