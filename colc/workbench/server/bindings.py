"""Which declaration each name of a source means, as the language's own symbol tables say.

The source is translated with tables that note what is entered and what is found. Nothing here knows any language.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import Any

from colc.runtime.compiler import Compiler
from colc.runtime.depth import ROOM
from colc.runtime.source import Source
from colc.runtime.symbols import Symbols
from colc.runtime.translation.symbol_tables import Entry, Table
from colc.workbench.highlighting.sources import Stretch, stretches


class Bindings:
    def __init__(self, compiler: Compiler, source: Source) -> None:
        spelling = compiler.lexicon.spelling(source.text)
        symbols = Symbols(spelling, source.text)
        self._text = source.text
        found = stretches(source.text, symbols, compiler.lexicon)
        self._items = [
            each for each in found if symbols.kinds[each.symbol] in compiler.lexicon.titles or each.sort == "keyword"
        ]
        self._starts = [each.start for each in self._items]
        self._written: dict[str, list[Stretch]] = {}
        for item in self._items:
            self._written.setdefault(_plain(source.text[item.start : item.end]), []).append(item)
        self._meant: dict[Stretch, Stretch] = {}
        self._declared: dict[str, list[Stretch]] = {}
        self._declarations: dict[Entry, Stretch] = {}
        with ROOM:
            compiler.deliver(source, spelling, lambda: self._translator(compiler, source))[0].finish()

    def declarations(self, place: int) -> list[Stretch]:
        """Where no look-up was seen at this very name, every declaration that is written like it."""
        item = self._items[number - 1] if (number := bisect_right(self._starts, place)) else None
        if item is None or place > item.end:
            return []
        if item in self._meant:
            return [self._meant[item]]
        return sorted(set(self._declared.get(_plain(self._text[item.start : item.end]), ())))

    def _named(self, key: object, place: int, exactly: bool) -> Stretch | None:
        """The item at `place` if it spells `key`, or else the nearest that does."""
        items = self._written.get(_plain(key), []) if type(key) in (str, int) else []
        number = bisect_left(items, place, key=lambda item: item.start)
        nearest = min(items[max(number - 1, 0) : number + 1], key=lambda item: abs(item.start - place), default=None)
        return None if exactly and nearest and nearest.start != place else nearest

    def _entered(self, entry: Entry) -> None:
        if item := self._named(entry.key, entry._origin, exactly=False):
            self._declarations[entry] = self._meant[item] = item
            self._declared.setdefault(_plain(entry.key), []).append(item)

    def _found(self, entry: Entry, place: int) -> None:
        item = self._named(entry.key, place, exactly=True)
        if item and entry in self._declarations and self._meant.get(item) != item:
            self._meant[item] = self._declarations[entry]

    def _translator(self, compiler: Compiler, source: Source) -> Any:
        bindings, base = self, compiler.module("translator").Translator
        self._meant.clear()
        self._declared.clear()

        class Noting(Table):
            __slots__ = ()

            def enter(self, key: Any, entry: Entry, once: bool = False) -> Entry:
                super().enter(key, entry, once)
                bindings._entered(entry)
                return entry

            def __getitem__(self, key: Any) -> Entry:
                entry = super().__getitem__(key)
                bindings._found(entry, translator.place_of(key))
                return entry

            def get(self, key: Any, default: Any = None) -> Any:
                return self[key] if key in self else default  # noqa: SIM401

            def __contains__(self, key: Any) -> bool:
                if there := super().__contains__(key):
                    self.__getitem__(key)
                return there

        translator = base(source)
        for table in vars(translator).values():
            if type(table) is Table:
                table.__class__ = Noting
        return translator


def _plain(name: object) -> str:
    """Languages differ in whether case, blanks and leading zeros count, so here they do not."""
    text = "".join(str(name).split()).casefold()
    return text.lstrip("0") or text[:1]
