"""The sets of the Semantic Statements. They keep their order, so that object code is the same on every run."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any


class OrderedSet(set["Any"]):
    """Tests and comparisons are those of `set`. `_order` has the same members, in the order of their coming."""

    __slots__ = ("_order",)
    _order: dict[Any, None]

    def __init__(self, members: Iterable[Any] = ()) -> None:
        self._order = order = dict.fromkeys(members)
        set.update(self, order)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._order)

    def __reversed__(self) -> Iterator[Any]:
        members: Iterator[Any] = reversed(self._order)
        return members

    def __repr__(self) -> str:
        return "{" + ", ".join(map(repr, self)) + "}" if self else "set()"

    def __reduce__(self) -> tuple[type, tuple[list[Any]]]:
        return OrderedSet, (list(self),)

    def add(self, member: Any) -> None:
        self._order[member] = None
        set.add(self, member)

    def remove(self, member: Any) -> None:
        del self._order[member]
        set.remove(self, member)

    def discard(self, member: Any) -> None:
        if member in self:
            self.remove(member)

    def pop(self) -> Any:
        if not self:
            raise IndexError("pop from an empty set")
        member, _ = self._order.popitem()
        set.remove(self, member)
        return member

    def clear(self) -> None:
        self._order.clear()
        set.clear(self)

    def copy(self) -> OrderedSet:
        return OrderedSet(self._order)

    def update(self, *others: Iterable[Any]) -> None:
        for other in others:
            members = dict.fromkeys(other)
            self._order.update(members)
            set.update(self, members)

    def difference_update(self, *others: Iterable[Any]) -> None:
        for other in others:
            for member in set.intersection(self, other):
                self.remove(member)

    def intersection_update(self, *others: Iterable[Any]) -> None:
        self.difference_update(set.difference(self, set.intersection(self, *others)))

    def symmetric_difference_update(self, other: Iterable[Any]) -> None:
        members = dict.fromkeys(other)
        common = set.intersection(self, members)
        self.update(members)
        self.difference_update(common)

    def union(self, *others: Iterable[Any]) -> OrderedSet:
        result = self.copy()
        result.update(*others)
        return result

    def difference(self, *others: Iterable[Any]) -> OrderedSet:
        return self._only(set.difference(self, *others))

    def intersection(self, *others: Iterable[Any]) -> OrderedSet:
        return self._only(set.intersection(self, *others))

    def symmetric_difference(self, other: Iterable[Any]) -> OrderedSet:
        result = self.copy()
        result.symmetric_difference_update(other)
        return result

    def _only(self, kept: set[Any]) -> OrderedSet:
        return OrderedSet(filter(kept.__contains__, self._order) if len(kept) > 1 else kept)

    def __or__(self, other: Any) -> Any:
        return self.union(other) if isinstance(other, set) else NotImplemented

    def __and__(self, other: Any) -> Any:
        return self.intersection(other) if isinstance(other, set) else NotImplemented

    def __sub__(self, other: Any) -> Any:
        return self.difference(other) if isinstance(other, set) else NotImplemented

    def __xor__(self, other: Any) -> Any:
        return self.symmetric_difference(other) if isinstance(other, set) else NotImplemented

    def __ior__(self, other: Any) -> Any:
        return self._after(OrderedSet.update, other)

    def __iand__(self, other: Any) -> Any:
        return self._after(OrderedSet.intersection_update, other)

    def __isub__(self, other: Any) -> Any:
        return self._after(OrderedSet.difference_update, other)

    def __ixor__(self, other: Any) -> Any:
        return self._after(OrderedSet.symmetric_difference_update, other)

    def _after(self, change: Any, other: Any) -> Any:
        if not isinstance(other, set):
            return NotImplemented
        change(self, other)
        return self
