"""Arrays, as lists within lists.

Object code takes a view of an array when it assigns it: the outermost list and the lower bounds. It tests a subscript
against the lower bound alone and leaves the upper to the list, so a bad subscript is an IndexError, which
`bad_subscript` explains afterwards.
"""

from __future__ import annotations

import gc
from math import floor

from .arithmetic import OVERFLOW, fit
from .faults import UNSET, Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping
    from typing import Any

    Bounds = tuple[tuple[int, int], ...]

ELEMENT_LIMIT = 200_000_000
TOO_LARGE = "R005", "the array is too large"

# An index that no list has.
PAST = 1 << 40

# A frame whose inner procedures name each other is a cycle, and Python's collector does not know how large its arrays
# are. It is run whenever this many elements have been made.
_COLLECT_AFTER = 20_000_000


class Array:
    __slots__ = ("bounds", "items", "size")
    in_use = 0
    uncollected = 0

    def __init__(self, start: object, *bounds: tuple[int, int]) -> None:
        self.bounds = bounds
        self.size = 0
        size = 1
        for low, high in bounds:
            size *= max(high - low + 1, 1)
        Array.uncollected += size
        if Array.uncollected > _COLLECT_AFTER or Array.in_use + size > ELEMENT_LIMIT:
            Array.uncollected = 0
            gc.collect()
            if Array.in_use + size > ELEMENT_LIMIT:
                raise Fault(*TOO_LARGE)
        try:
            self.items = _filled(start, bounds) if bounds else []
        except MemoryError:
            raise Fault(*TOO_LARGE) from None
        self.size = size
        Array.in_use += size

    def __del__(self) -> None:
        type(self).in_use -= self.size

    def view(self, rank: int) -> tuple[Any, ...]:
        bounds = self.bounds
        if len(bounds) != rank:
            return (_Misfit(len(bounds), rank), *[0] * rank)
        if rank == 1:
            return self.items, bounds[0][0]
        return (self.items, *[low for low, _ in bounds])

    def place(self, *subscripts: int) -> tuple[list[Any], int]:
        if len(subscripts) != len(self.bounds):
            raise _wrong_rank(len(self.bounds), len(subscripts))
        inner = self.items
        for subscript, (low, high) in zip(subscripts, self.bounds, strict=True):
            if not low <= subscript <= high:
                raise outside(subscript, low, high)
            row, inner = inner, inner[subscript - low]
        return row, subscript - low

    def bound(self, dimension: int, upper: bool) -> int:
        if not self.bounds:
            raise Fault(*UNSET)
        if not 1 <= dimension <= len(self.bounds):
            raise Fault("R003", f"the array has no dimension {dimension}")
        low, high = self.bounds[dimension - 1]
        return max(high, low - 1) if upper else low

    def resized(self, start: object, *bounds: tuple[int, int]) -> Array:
        if bounds == self.bounds:
            return self
        new = Array(start, *bounds)
        if len(bounds) == len(self.bounds):
            _move(self.items, self.bounds, new.items, bounds, None)
        return new

    def copy(self, convert: Callable[[Any], object] | None = None) -> Array:
        if not self.bounds:
            raise Fault(*UNSET)
        new = Array(None, *self.bounds)
        _move(self.items, self.bounds, new.items, self.bounds, convert)
        return new


class _Misfit:
    """Stands for the lists in a view with the wrong number of dimensions, which is a fault only if it is used."""

    def __init__(self, rank: int, subscripts: int) -> None:
        self.ranks = rank, subscripts

    def __getitem__(self, index: int, value: object = None) -> None:
        raise _wrong_rank(*self.ranks)

    __setitem__ = __getitem__


NO_ARRAY = Array(None)


def rounded(x: float) -> int:
    return fit(floor(x + 0.5))


def outside(subscript: int, low: int, high: int) -> Fault:
    return Fault("R003", f"the subscript {subscript} is outside the bounds {low}:{max(high, low - 1)}")


def bad_subscript(variables: Mapping[str, Any]) -> Fault:
    """Explains an IndexError. For the view V, the index last tried in dimension K is V_atK, and its bound V_lowK."""
    for name, index in sorted(variables.items()):
        view, found, dimension = name.rpartition("d_at")
        if not (found and dimension.isdigit()) or index is None:
            continue
        row, low = variables[f"{view}d"], variables[f"{view}d_low{dimension}"]
        if not isinstance(row, list):
            continue
        for _ in range(1, int(dimension)):
            row = row[0] if row else row
        if not -2147483648 <= index + low <= 2147483647:
            return Fault(*OVERFLOW)
        if not 0 <= index < len(row):
            return outside(index + low, low, low + len(row) - 1)
    return Fault("R003", "a subscript is outside its bounds")


def _wrong_rank(rank: int, subscripts: int) -> Fault:
    if rank == 0:
        return Fault(*UNSET)
    return Fault("R003", f"the number of subscripts is {subscripts}, but the array takes {rank}")


def _filled(start: object, bounds: Bounds) -> list[Any]:
    low, high = bounds[0]
    if len(bounds) == 1:
        return [start] * (high - low + 1)
    return [_filled(start, bounds[1:]) for _ in range(low, high + 1)]


def _move(
    old: list[Any], old_bounds: Bounds, new: list[Any], new_bounds: Bounds, convert: Callable[[Any], object] | None
) -> None:
    """Copies the elements whose subscripts both arrays have."""
    (old_low, old_high), (new_low, new_high) = old_bounds[0], new_bounds[0]
    low, end = max(old_low, new_low), min(old_high, new_high) + 1
    if len(old_bounds) > 1:
        for subscript in range(low, end):
            _move(old[subscript - old_low], old_bounds[1:], new[subscript - new_low], new_bounds[1:], convert)
    elif low < end:
        common = old[low - old_low : end - old_low]
        new[low - new_low : end - new_low] = map(convert, common) if convert else common
