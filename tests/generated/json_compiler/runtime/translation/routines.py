"""What the driver knows of each M-routine in each pass. A generated translator ends with a table of these."""

from __future__ import annotations

from ..mstructure import GATHER, GATHERED
from .faults import NoValue

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    Shapes = dict[str, tuple[int, Any]]

# A routine's shape is ten times the operands that it takes, plus what it gives, or else one of these.
MANY, CAREFUL, OPENS_LIST, CLOSES_LIST = -1, -2, -3, -4
_PLAIN_SHAPES = {0, 1, 10, 11, 20, 21}
_ITEM_SHAPES = {0, 1, 11, 21}


class _NoValues(dict[str, NoValue]):
    def __missing__(self, name: str) -> NoValue:
        return self.setdefault(name, NoValue(name))


_NO_VALUES = _NoValues()


def idle(translation: Any, *_: object) -> NoValue:
    """A routine in a pass for which it has no body."""
    return _NO_VALUES[translation._name]


class Routine:
    """`effects` says by how much it always changes the depth of the tables and stacks that it works on."""

    __slots__ = ("effects", "gives", "items", "method", "operands")

    def __init__(
        self,
        method: Callable[..., Any] | None,
        operands: int = 0,
        items: int = 0,
        gives: int = 0,
        effects: dict[str, int] | None = None,
    ) -> None:
        self.method = method or idle
        self.operands = operands
        self.items = items
        self.gives = gives
        self.effects = effects or {}

    def shape(self, items: int) -> tuple[int, Any]:
        """How to call it when that many items come in the same entry as its mark."""
        shape = 10 * self.operands + self.gives
        if self.effects or self.items != items or self.gives > 1:
            return CAREFUL, self.method
        return shape if shape in (_ITEM_SHAPES if items else _PLAIN_SHAPES) else MANY, self.method


class Pass:
    def __init__(
        self, routines: dict[str, Routine], at_start: Sequence[Routine] = (), at_end: Sequence[Routine] = ()
    ) -> None:
        self.routines = routines
        self.at_start = at_start
        self.at_end = at_end
        self.plain: Shapes = {name: routine.shape(0) for name, routine in routines.items()}
        self.plain |= {GATHER: (OPENS_LIST, None), GATHERED: (CLOSES_LIST, None)}
        self.with_item: Shapes = {name: routine.shape(1) for name, routine in routines.items()}
