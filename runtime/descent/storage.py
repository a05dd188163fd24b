"""The push-down storage of the COL paper, with its five operations."""

from __future__ import annotations

from typing import Generic, TypeVar

Value = TypeVar("Value")


class Storage(Generic[Value]):
    __slots__ = ("head", "tail")

    def __init__(self, head: Value) -> None:
        self.head = head
        self.tail: list[Value] = []

    def reserve(self) -> None:
        self.tail.append(self.head)

    def restore(self) -> None:
        self.head = self.tail.pop()

    def rewrite(self) -> None:
        self.head = self.tail[-1]

    def lose(self) -> None:
        del self.tail[-1:]

    def erase(self) -> None:
        self.tail.clear()
