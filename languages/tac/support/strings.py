"""Strings, and numbers as strings."""

from __future__ import annotations

import re

from .arrays import outside
from .faults import Fault

LENGTH_LIMIT = 100_000_000
NO_MEMORY = "R005", "there is no memory left"
BLANKS = b" \t\n\v\f\r"


def join(s: bytes, t: bytes) -> bytes:
    if len(s) + len(t) > LENGTH_LIMIT:
        raise Fault("R005", "the string is too long")
    return s + t


def byte(s: bytes, i: int) -> int:
    if 0 < i <= len(s):
        return s[i - 1]
    raise outside(i, 1, len(s))


def char(n: int) -> bytes:
    if 0 <= n <= 255:
        return bytes((n,))
    raise Fault("R008", f"there is no byte {n}")


def part(s: bytes, i: int, j: int) -> bytes:
    return s[max(i, 1) - 1 : max(j, 0)]


def formatted(form: bytes, x: float, digits: int) -> bytes:
    if 0 <= digits <= 99:
        return form % (digits, x)
    raise Fault("R008", f"a number cannot be written with {digits} digits")


def number(s: bytes) -> float:
    s = re.sub(rb"^([-+]?)#", rb"\g<1>1#", s.strip(BLANKS))
    if not re.fullmatch(rb"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE#][-+]?[0-9]+)?", s):
        raise Fault("R007", "a number is expected")
    return float(s.replace(b"#", b"e"))
