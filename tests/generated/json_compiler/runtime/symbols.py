"""The symbols of one source, as the three lists that an analyzer reads. IP is an index into them."""

from __future__ import annotations

import re

from .backing_up import Mismatch
from .scanner import BATCH, END, START, Spelling

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Container

KEPT = 16
AHEAD = 4 * BATCH


def kind_of(delimiter: str, classes: Container[str]) -> str:
    """The delimiter itself, unless that could be taken for a class or for one of the scanner's own kinds."""
    clashes = delimiter in classes or delimiter[0] == "`" or (delimiter[0] == "<" and delimiter[1:-1].isalpha())
    return f"`{delimiter}" if clashes else delimiter


def delimiter_of(kind: str) -> str:
    return kind.removeprefix("`")


class Lexicon:
    """`titles` names each class in messages. `soft` lists the soft words that a test for a kind also accepts."""

    def __init__(
        self, spellings: dict[str, Spelling], titles: dict[str, str], soft: dict[str, tuple[str, ...]]
    ) -> None:
        self.spellings, self.titles, self.soft = spellings, titles, soft

    def accepted(self, kind: str) -> frozenset[str]:
        return frozenset((kind, *self.soft.get(kind, ())))

    def spelling(self, text: str, name: str | None = None) -> Spelling:
        if name is None:
            fitting = (one for one in self.spellings.values() if one.when is not None and re.match(one.when, text))
            return next(fitting, self.spellings["plain"])
        if name not in self.spellings:
            raise ValueError(f"there is no spelling {name!r}; there are: {', '.join(self.spellings)}")
        return self.spellings[name]


class Symbols:
    """Index 0 holds a start symbol, so there is always a symbol before IP.

    With `window`, the lists hold only the symbols near IP, and move on at each `/`. An incremental unit that runs off
    the window raises IndexError, and the text is then taken again whole.
    """

    def __init__(self, spelling: Spelling, text: str, window: bool = False, places: bool = True) -> None:
        self.spelling = spelling
        self.kinds, self.texts, self.places = [START], [""], [0]
        self._batches = spelling.batches(text, places, at_once=not window)
        self._fill(2 * AHEAD if window else None)
        self.places[0] = self.places[:2][-1]

    @property
    def whole(self) -> bool:
        """Whether the end symbol is in the lists."""
        return self.kinds[-1] == END

    def end(self, ip: int) -> int:
        """Checks that the outermost unit, which gave `ip`, took the whole text."""
        if ip < len(self.kinds) - 1:
            raise Mismatch
        if not self.whole:
            raise IndexError
        return ip

    def slide(self, ip: int) -> int:
        """Forgets what lies before `ip`, which an analyzer may do past `edge`, and gives that symbol's new index."""
        del self.kinds[: ip - KEPT], self.texts[: ip - KEPT], self.places[: ip - KEPT]
        self._fill(2 * AHEAD)
        return KEPT

    def _fill(self, count: int | None) -> None:
        for kinds, texts, places in self._batches:
            self.kinds += kinds
            self.texts += texts
            self.places += places
            if count and len(self.kinds) >= count:
                break
        self.edge = len(self.kinds) - (0 if self.whole else AHEAD)
