"""The M-structure: all that an analyzer tells a translator about one incremental unit.

It is one flat list, three elements to an entry, since a tuple for each entry costs up to a quarter of the time:

    name, None, place     the M-routine `name`
    None, item, place     an item, which is a text
    name, item, place     short for the two entries above, in that order

An M-routine takes as many of the items that follow it as it declares. Any other item is an operand.
A place is an offset in the source: that of the item, or else of the symbol that was read last.
"""

from __future__ import annotations

import re

from .wording import quote

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    MStructure = list[Any]

# The operands that are given between these two marks become one list.
GATHER = "{"
GATHERED = "}"

# An item whose end shows: a word that begins like no mark and no string, or one whole string.
_PLAIN_ITEM = r"""[^ \["'][^ ]*|"(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'"""


def entries(unit: MStructure) -> Iterator[tuple[Any, str | None, int]]:
    elements = iter(unit)
    return zip(elements, elements, elements, strict=True)


def show(unit: MStructure) -> str:
    """The unit on one line, in the form of the paper's Example 9: `[P] x [LEFT] [N] 1 [RITH]`."""
    return " ".join(words(unit))


def words(unit: MStructure) -> Iterator[str]:
    """Each name and item. An item that could be misread is written as a rule writes a fixed one: `["two words"]`."""
    for name, item, _ in entries(unit):
        if name is not None:
            yield f"[{name}]"
        if item is not None:
            yield item if item.isprintable() and re.fullmatch(_PLAIN_ITEM, item) else f"[{quote(item)}]"


def fold(marks: MStructure, start: int) -> MStructure:
    """Makes the marks from `start` on into one entry, and gives it, so that using them again copies nothing.

    Folded entries stay inside the analyzer: `flatten` opens them before the unit is handed over.
    """
    if len(marks) > start + 3:
        marks[start:] = (marks[start:], None, 0)
    return marks[start:]


def flatten(marks: MStructure) -> MStructure:
    unit: MStructure = []
    waiting = [entries(marks)]
    while waiting:
        for entry in waiting[-1]:
            if isinstance(entry[0], list):
                waiting.append(entries(entry[0]))
                break
            unit += entry
        else:
            waiting.pop()
    return unit
