"""How messages put texts and lists."""

from __future__ import annotations

_ESCAPES = {"\n": "\\n", "\t": "\\t", "\r": "\\r", "\f": "\\f", "\\": "\\\\"}


def either(titles: list[str]) -> str:
    return " or ".join(filter(None, (", ".join(titles[:-1]), *titles[-1:])))


def quote(text: str) -> str:
    """The text as a description writes it."""
    mark = "'" if '"' in text and "'" not in text else '"'
    return mark + "".join(_escape(character, mark) for character in text) + mark


def _escape(character: str, mark: str) -> str:
    if character == mark:
        return "\\" + mark
    if character in _ESCAPES:
        return _ESCAPES[character]
    if character.isprintable():
        return character
    code = ord(character)
    return f"\\x{code:02x}" if code < 0x100 else f"\\u{code:04x}" if code < 0x10000 else f"\\U{code:08x}"


def name_character(character: str) -> str:
    """The character, with its name if it could be taken for another or cannot be seen."""
    if character.isascii() and character.isprintable():
        return f"the character {quote(character)}"
    import unicodedata

    code = f"U+{ord(character):04X} {unicodedata.name(character, '')}".rstrip()
    if character in "\u2018\u2019\u201a\u201c\u201d\u201e":
        return f"the typographic quote {character} ({code})"
    if character in "\u00a0\u2007\u202f":
        return f"a no-break space ({code})"
    return f"the character {character} ({code})" if character.isprintable() else f"the character {code}"
