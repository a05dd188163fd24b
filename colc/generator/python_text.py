"""Users' text as Python text: in a literal, a comment or a name, it stays text."""

import keyword
import textwrap
import unicodedata
from collections.abc import Iterable


def literal(text: str) -> str:
    if text.isprintable() and "\\" in text and not text.endswith("\\"):
        for mark in "\"'":
            if mark not in text:
                return f"r{mark}{text}{mark}"
    written = repr(text)
    return f'"{written[1:-1]}"' if '"' not in text and "'" not in text else written


def comment(text: str) -> list[str]:
    """Comment lines that show `text`. The bar keeps tools from reading them as directives, such as `# type:`."""
    shown = ("".join(c if c.isprintable() else ascii(c)[1:-1] for c in line) for line in text.expandtabs().split("\n"))
    return [f"# | {line}".replace("noqa", "no qa").rstrip() for line in textwrap.dedent("\n".join(shown)).split("\n")]


def identifiers(names: Iterable[str], taken: Iterable[str]) -> dict[str, str]:
    """A Python name for each name, as like it as can be, and none of them in `taken`."""
    used, result = {*taken, *keyword.kwlist}, {}
    for name in sorted(names, key=lambda name: not name.isidentifier()):
        plain = "".join(c if _is_plain(c) else "_" if c == "." else f"u{ord(c):04x}" for c in name)
        plain = plain if plain.isidentifier() and not plain.startswith("__") else f"u{plain}"
        while plain in used:
            plain += "_"
        used.add(plain)
        result[name] = plain
    return result


def _is_plain(character: str) -> bool:
    return f"a{character}".isidentifier() and unicodedata.is_normalized("NFKC", character)


def indent(lines: Iterable[str]) -> list[str]:
    return [f"    {line}" if line else line for line in lines]
