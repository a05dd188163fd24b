"""The ways in which a running program leaves the straight path."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn

NOTHING = ("nothing", None)
UNSET = "R010", "an array, place, procedure or label is used before it has a value"


class Fault(Exception):
    """Its arguments are a code and a message."""


class Stop(Exception):
    """The program ends early; the argument is its status."""


class Jump(Exception):
    """A jump to a label value, on its way to the label's frame."""


def jump(label: tuple[object, int] | None) -> Exception:
    return Fault(*UNSET) if label is None else Jump(*label)


def stop() -> NoReturn:
    raise Stop(0)


def fault(message: bytes) -> NoReturn:
    raise Fault("R012", message.decode(errors="surrogateescape"))


def no_such_label(index: int, count: int) -> Fault:
    return Fault("R011", f"there is no label number {index} among the {count} of this jump")


def unpack(value: tuple[str, object], needed: str) -> object:
    """The slow path of `as`, for an `any` that does not hold exactly the type that is needed."""
    found, held = value
    if needed == "real" and found == "int" and isinstance(held, int):
        return float(held)
    raise Fault("R009", f"found {found} where {needed} is needed")
