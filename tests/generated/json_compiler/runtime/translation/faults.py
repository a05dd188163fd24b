"""How an M-routine is cut short, and the value that stands for what it would have given."""

from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

# A loop that tests poison may never end, so a routine that uses it this often is given up.
_USE_LIMIT = 100_000


class Fault(Exception):
    """Ends an M-routine or an attempt. What there was to say has been reported."""


class Failure(Exception):
    """`fail`, or a pattern that does not fit."""


class Misuse(ValueError):
    """A statement for object code is out of turn."""


class Unsound(Exception):
    """A fault of the description, which no `else` takes."""


def failures() -> type[BaseException]:
    """What an `else` takes if its statement uses no table. Python asks this only once something has been raised.

    A missing key or an unfit value counts in the statement itself. In a procedure that it calls, that is a fault of
    the description.
    """
    error = sys.exception()
    if not isinstance(error, LookupError | ValueError | ArithmeticError | TypeError | AttributeError):
        return Failure
    if isinstance(error, TypeError) and any(kind.__name__ in str(error) for kind in (Poison, NoValue)):
        return Failure
    trace = error.__traceback__
    home = trace and trace.tb_frame.f_globals
    while trace and (trace := trace.tb_next):
        if trace.tb_frame.f_globals is home and not trace.tb_frame.f_code.co_name.startswith("<"):
            return Failure
    return type(error)


class Poison:
    """Absorbs any operation, and counts them, so that the translator knows which routines depend on a fault."""

    __slots__ = ("_uses",)
    _uses: list[int]

    def __init__(self, uses: list[int]) -> None:
        object.__setattr__(self, "_uses", uses)

    def _count(self) -> None:
        self._uses[0] += 1
        if self._uses[0] > _USE_LIMIT:
            raise Fault

    def _use(self, *_: object, **__: object) -> Any:
        self._count()
        return self

    __getattr__ = __call__ = __getitem__ = __setitem__ = __delitem__ = _use
    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = __neg__ = __pos__ = __abs__ = __invert__ = __round__ = _use
    __add__ = __sub__ = __mul__ = __truediv__ = __floordiv__ = __mod__ = __pow__ = _use
    __radd__ = __rsub__ = __rmul__ = __rtruediv__ = __rfloordiv__ = __rmod__ = __rpow__ = _use
    __and__ = __or__ = __xor__ = __lshift__ = __rshift__ = _use
    __rand__ = __ror__ = __rxor__ = __rlshift__ = __rrshift__ = _use

    def __setattr__(self, name: str, value: object) -> None:
        self._use()

    # isinstance() and patterns ask for this when the type itself is not the one that they want.
    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return type(self._use())

    def __index__(self) -> int:
        self._use()
        return 0

    __hash__ = __len__ = __index__

    def __iter__(self) -> Iterator[Any]:
        self._use()
        return iter(())

    def __format__(self, _: str = "") -> str:
        self._use()
        return "?"

    def __repr__(self) -> str:
        return format(self)


class NoValue(Poison):
    """What a routine gives in a pass for which it has no body. It may be handed on, but not used."""

    __slots__ = ("_routine",)
    _routine: str

    def __init__(self, routine: str) -> None:
        object.__setattr__(self, "_routine", routine)

    def _count(self) -> None:
        raise Unsound(f"it uses what {self._routine} gave in a pass for which that has no body; `in all` gives it one")

    def __repr__(self) -> str:
        return f"<no value from {self._routine}>"


def used(value: Any) -> Any:
    """For the operands of `is`, which asks nothing of them."""
    return value() if type(value) is NoValue else value


def no_clause(_: object, subject: object, *__: object) -> Any:
    raise Failure(f"the procedure has no clause for {'None' if subject is None else type(subject).__name__}")
