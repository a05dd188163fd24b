"""Symbol tables and stacks: the state whose depth the translator puts right after a fault."""

from __future__ import annotations

from .faults import Failure
from .records import Record

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Entry(Record):
    """What a table knows of a key. Its origin is the place of the key where it was entered."""

    __slots__ = ("depth", "key")
    key: Any
    depth: int

    __hash__ = object.__hash__

    def __eq__(self, other: object) -> bool:
        return self is other or NotImplemented

    def __repr__(self) -> str:
        return f"<entry {self.key}>"


class Duplicate(KeyError):
    """The innermost block has the key already."""

    def __init__(self, entry: Entry, earlier: Entry) -> None:
        super().__init__(entry.key)
        self.entry = entry
        self.earlier = earlier


class Absent(KeyError):
    """No open block has the key."""


# What an `else` takes if its statement has an `enter` or a look-up.
TABLE_FAILURES = (Failure, Duplicate, Absent)


class Table(dict["Any", Entry]):
    """As a dict it holds the entries that are in sight, so a look-up costs the same at any depth."""

    __slots__ = ("_hidden", "_opened", "_outer", "block", "depth")

    def __init__(self) -> None:
        self.block: dict[Any, Entry] = {}
        self.depth = 0
        self._hidden: dict[Any, Entry] = {}
        self._outer: list[tuple[dict[Any, Entry], dict[Any, Entry]]] = []
        self._opened: dict[object, dict[Any, Entry]] = {}

    def __missing__(self, key: Any) -> Entry:
        raise Absent(key)

    def open(self, block: dict[Any, Entry] | None = None) -> None:
        hidden = {key: self[key] for key in block if key in self} if block else {}
        self._outer.append((self.block, self._hidden))
        self.block = block if type(block) is dict else {}
        self._hidden = hidden
        self.depth += 1
        self.update(self.block)

    def reopen(self, occasion: object) -> None:
        """Opens the block that was opened on this occasion in an earlier pass, or else a new one."""
        self.open(self._opened.setdefault(occasion, {}))

    def close(self) -> None:
        if not self._outer:
            raise IndexError("no block is open")
        for key in self.block:
            self.pop(key, None)
        self.update(self._hidden)
        self.block, self._hidden = self._outer.pop()
        self.depth -= 1

    def enter(self, key: Any, entry: Entry, once: bool = False) -> Entry:
        entry.key = key
        entry.depth = self.depth
        if key not in self.block:
            if key in self:
                self._hidden[key] = self[key]
        elif once:
            raise Duplicate(entry, self.block[key])
        self[key] = self.block[key] = entry
        return entry

    def settle(self, depth: int, filler: object) -> None:
        while self.depth > max(depth, 0):
            self.close()
        while self.depth < depth:
            self.open()


class Stack(list["Any"]):
    __slots__ = ()

    push = list.append

    @property
    def top(self) -> Any:
        return self[-1]

    @top.setter
    def top(self, value: Any) -> None:
        self[-1] = value

    @property
    def depth(self) -> int:
        return len(self)

    def settle(self, depth: int, filler: object) -> None:
        del self[max(depth, 0) :]
        self.extend([filler] * (depth - len(self)))
