"""Records. They may nest to any depth and refer to themselves, so nothing here recurses on them."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Stands for an argument that was left out, where the default must be worked out afresh.
DEFAULT: Any = object()
_HASH_DEPTH = 4


class Record:
    """`_origin` is the place in the source where it was made."""

    __slots__ = ("_origin",)
    __match_args__: tuple[str, ...] = ()
    _origin: int

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        return self is other or _equal(self, other)

    def __hash__(self) -> int:
        return _hash(self, _HASH_DEPTH)

    def __repr__(self) -> str:
        return _show(self)


class Tree(Record):
    __slots__ = __match_args__ = ("name", "children")

    def __init__(self, name: Any, children: Any, _origin: int = 0) -> None:
        self.name = name
        self.children = children
        self._origin = _origin


def _fields(record: Record) -> list[Any]:
    return [getattr(record, name) for name in record.__match_args__]


def _is_compared_by_fields(value: object) -> bool:
    return type(value).__eq__ is Record.__eq__


def _equal(first: object, second: object) -> bool:
    waiting: list[tuple[Any, Any]] = [(first, second)]
    seen = set()
    while waiting:
        left, right = waiting.pop()
        kind = type(left)
        if left is right:
            continue
        if kind is not type(right) or not (kind in (list, tuple, dict) or _is_compared_by_fields(left)):
            if left != right:
                return False
        elif (pair := (id(left), id(right))) not in seen:
            seen.add(pair)
            if kind is dict:
                if left.keys() != right.keys():
                    return False
                waiting += ((left[key], right[key]) for key in left)
            elif kind is list or kind is tuple:
                if len(left) != len(right):
                    return False
                waiting += zip(left, right, strict=True)
            else:
                waiting += zip(_fields(left), _fields(right), strict=True)
    return True


def _hash(value: Any, depth: int) -> int:
    """Looks at the top of a tree only. That is sound, as equal trees have equal tops."""
    if _is_compared_by_fields(value):
        parts = _fields(value)
    elif isinstance(value, list | tuple):
        parts = list(value)
    else:
        return 0 if type(value).__hash__ is None else hash(value)
    return hash((type(value).__name__, *(_hash(part, depth - 1) for part in parts if depth)))


def _show(record: Record) -> str:
    pieces: list[str] = []
    within: set[int] = set()
    # Each step is a text to write, then a value to show, or the end of a value's parts.
    waiting: list[tuple[str, Any, bool]] = [("", record, False)]
    while waiting:
        text, value, ends = waiting.pop()
        pieces.append(text)
        kind = type(value)
        if ends:
            within.remove(id(value))
        elif id(value) in within:
            pieces.append("...")
        elif kind in (list, tuple, dict) or _is_compared_by_fields(value):
            within.add(id(value))
            if kind is dict:
                opener, closer, parts = "{", "}", [(f"{key!r}: ", part) for key, part in value.items()]
            else:
                opener = "[" if kind is list else "(" if kind is tuple else f"{kind.__name__}("
                closer = "]" if kind is list else ",)" if kind is tuple and len(value) == 1 else ")"
                parts = [("", part) for part in (value if kind in (list, tuple) else _fields(value))]
            pieces.append(opener)
            waiting.append((closer, value, True))
            waiting += reversed([(", " * (n > 0) + label, part, False) for n, (label, part) in enumerate(parts)])
        else:
            pieces.append(repr(value))
    return "".join(pieces)
