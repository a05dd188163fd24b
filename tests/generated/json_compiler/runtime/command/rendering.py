"""A diagnostic as people read it, with its line and a caret, and as tools read it."""

from __future__ import annotations

import unicodedata

from ..diagnostics import NOWHERE, Diagnostic
from ..reading import legible

INDENT = "    "
TAB = 8
# A longer line is cut round the caret, to about this many characters.
WINDOW = 120

_COLOURS = {"error": "1;31", "warning": "1;35", "note": "1;36"}
_BOLD = "1"
# Written as they are, these would be invisible, move the cursor, or turn the line round.
_HIDDEN = ("Cc", "Cf", "Cs", "Zl", "Zp")


def as_text(diagnostic: Diagnostic, colour: bool = False) -> str:
    def paint(style: str, text: str) -> str:
        return f"\x1b[{style}m{text}\x1b[0m" if colour else text

    style = _COLOURS.get(diagnostic.severity, _BOLD)
    kind = f"{diagnostic.severity} {diagnostic.code}".rstrip()
    message = "\n".join(map(visible, legible(diagnostic.message).split("\n")))
    text = f"{paint(_BOLD, visible(legible(diagnostic.where)) + ':')} {paint(style, kind + ':')} {message}\n"
    if diagnostic.place != NOWHERE and diagnostic.source.text:
        line, offset = _excerpt(diagnostic.source.text, diagnostic.place)
        text += f"{(INDENT + line).rstrip(' ')}\n{INDENT}{' ' * offset}{paint(style, '^')}\n"
    return text + "".join(as_text(note, colour) for note in diagnostic.notes)


def as_json(diagnostic: Diagnostic) -> str:
    import json

    return json.dumps(_fields(diagnostic)) + "\n"


def visible(text: str) -> str:
    """`text` with the characters that a terminal would obey or hide written as their numbers."""
    if text.isprintable():
        return text
    return "".join(f"<U+{ord(character):04X}>" if _is_hidden(character) else character for character in text)


def _is_hidden(character: str) -> bool:
    return character != "\t" and unicodedata.category(character) in _HIDDEN


def _fields(diagnostic: Diagnostic) -> dict[str, object]:
    return {
        "file": legible(diagnostic.file),
        "line": diagnostic.line or None,
        "column": diagnostic.column or None,
        "severity": diagnostic.severity,
        "code": diagnostic.code or None,
        "message": legible(diagnostic.message),
        "notes": [_fields(note) for note in diagnostic.notes],
    }


def _excerpt(text: str, place: int) -> tuple[str, int]:
    """The line that holds `place` as it is shown, and the number of terminal cells before that place."""
    before = text[max(place - WINDOW - 1, 0) : place].rpartition("\n")[2]
    after = text[place : place + WINDOW + 1].partition("\n")[0]
    if len(before) + len(after) > WINDOW:
        left = min(len(before), max(WINDOW // 2, WINDOW - len(after)))
        if len(before) > left:
            before = "..." + before[-left:]
        if len(after) > WINDOW - left:
            after = after[: WINDOW - left] + "..."
    head, offset = _lay_out(before, 0)
    return head + _lay_out(after, offset)[0], offset


def _lay_out(text: str, cell: int) -> tuple[str, int]:
    shown = []
    for character in visible(text):
        if character == "\t":
            shown.append(" " * (TAB - cell % TAB))
            cell += len(shown[-1])
        else:
            shown.append(character)
            if unicodedata.category(character) not in ("Mn", "Me"):
                cell += 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1
    return "".join(shown), cell
