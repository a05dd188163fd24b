"""What the statements of an M-routine call on: places, messages and object code. `translation` adds the driver."""

from __future__ import annotations

import sys

from ..diagnostics import MESSAGE_LIMIT, Diagnostic
from .buffers import Buffer, Hole, Holes
from .faults import Fault, Misuse, Poison
from .records import Record
from .symbol_tables import Duplicate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from ..source import Source

    # An operand or item and its place. For a gathered list, also the elements that it came with, and their places.
    Taken = tuple[Any, int, Sequence[Any], Sequence[int]]

TOO_MANY = "T004"
_STRETCH = 256


class Place(int):
    """A place as an M-routine holds it. The type tells it from an operand that is a number."""

    __slots__ = ()

    def __bool__(self) -> bool:
        return True

    def __add__(self, distance: int) -> Place:
        return Place(int(self) + distance)

    def __sub__(self, other: int) -> int:
        """The distance from another place, or the place that many characters back."""
        return int(self) - other if type(other) is Place else Place(int(self) - other)


class Vocabulary:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.diagnostics: list[Diagnostic] = []
        self.failed = False
        self.here = 0
        self.output = self._buffer = Buffer()
        self.write: Callable[[str], None] = self.output.write
        self._held: list[Buffer] = []
        self._holes = Holes()
        self._stretch_lines = [1]
        self._muted = False
        self._said: set[tuple[int, str, str]] = set()
        self._counts = {"error": 0, "warning": 0}
        self._poison_uses = [0]
        self._poison = Poison(self._poison_uses)
        self._found: tuple[int, dict[int, list[int]], set[int]] = (-1, {}, set())

    @property
    def mark(self) -> int:
        raise NotImplementedError

    def _taken(self) -> list[Taken]:
        """The operands and items of the running M-routine."""
        raise NotImplementedError

    def mute(self) -> None:
        """From now on nothing is reported."""
        self._muted = self.failed = True

    def report(self, severity: str, code: str, message: str, place: int, notes: tuple[Diagnostic, ...] = ()) -> None:
        """Every error and warning of a translation comes through here."""
        if self._muted or self._poison_uses[0] or (place, code, message) in self._said:
            return
        self.failed = self.failed or severity == "error"
        self._counts[severity] += 1
        if self._counts[severity] <= MESSAGE_LIMIT:
            self._said.add((place, code, message))
            self.diagnostics.append(Diagnostic(self.source, self._offset(place), severity, code, message, notes))
        elif self._counts[severity] == MESSAGE_LIMIT + 1:
            message = f"there are more than {MESSAGE_LIMIT} {severity}s, and the rest are not shown"
            self.diagnostics.append(Diagnostic(self.source, self._offset(place), severity, TOO_MANY, message))
            self._muted = severity == "error"

    def _offset(self, place: int | None) -> int:
        offset = int(self.here if place is None else place)
        return offset if 0 <= offset <= len(self.source.text) else max(0, min(offset, len(self.source.text)))

    def error(self, code: str, message: object, place: int | None = None, *notes: Diagnostic) -> None:
        failure = sys.exception()
        if isinstance(failure, Duplicate):
            place = failure.entry._origin if place is None else place
            notes = notes or (self.note("it was first entered here", failure.earlier._origin),)
        self.report("error", code, str(message), self.here if place is None else place, notes)

    def fault(self, code: str, message: object, place: int | None = None, *notes: Diagnostic) -> Fault:
        self.error(code, message, place, *notes)
        return Fault()

    def warning(self, code: str, message: object, place: int | None = None, *notes: Diagnostic) -> None:
        self.report("warning", code, str(message), self.here if place is None else place, notes)

    def note(self, message: object, place: int | None = None) -> Diagnostic:
        return Diagnostic(self.source, self._offset(place), "note", "", str(message))

    def place(self, index: int | None = None, element: Any = None) -> Place:
        """The place of the running M-routine, or of its parameter `index`, or of an element of that."""
        taken = [] if index is None else self._taken()
        if index is None or index >= len(taken):
            return Place(self.here)
        return self._place_within(taken[index], element)

    def _place_within(self, taken: Taken, element: Any) -> Place:
        value, place, elements, places = taken
        if type(value) is Place:
            return value
        if type(element) is not int or not places or not -len(value) <= element < len(value):
            return Place(place)
        unmoved = len(value) == len(elements) and value[element] is elements[element]
        return Place(places[element]) if unmoved else self.place_of(value[element])

    def place_in(self, index: int, element: int, value: Any) -> Place:
        """The place of `value`, which a loop took from that element of the parameter `index`."""
        is_gathered = index < len(taken := self._taken()) and taken[index][3]
        if not is_gathered or issubclass(type(value), Record | Place):
            return self.place_of(value)
        return self._place_within(taken[index], element)

    def place_of(self, value: Any) -> Place:
        if type(value) is Place:
            return value
        places = self._places_by_identity().get(id(value))
        return Place(places[-1]) if places else self.origin(value)

    def place_of_key(self, key: Any) -> int:
        """Equal short texts are one object, so each time that one is entered, its next occurrence is meant."""
        places = self._places_by_identity().get(id(key))
        if not places:
            return self.here
        entered = self._found[2]
        if id(key) in entered and len(places) > 1:
            places.pop()
        entered.add(id(key))
        return places[-1]

    def _places_by_identity(self) -> dict[int, list[int]]:
        """For each value that the running M-routine took, its places, the first one last."""
        if self._found[0] != (mark := self.mark):
            found: dict[int, list[int]] = {}
            for value, place, elements, places in reversed(self._taken()):
                for element, its_place in reversed(list(zip(elements, places, strict=False))):
                    found.setdefault(id(element), []).append(its_place)
                found.setdefault(id(value), []).append(place)
            self._found = (mark, found, set())
        return self._found[1]

    def origin(self, value: object) -> Place:
        return Place(value._origin if isinstance(value, Record) else self.here)

    def line(self, place: int | None = None) -> int:
        """Counted from the start of its stretch, as a walk over a tree asks for places in any order."""
        text, offset, lines = self.source.text, self._offset(place), self._stretch_lines
        stretch = offset // _STRETCH
        while (known := len(lines)) <= stretch:
            lines.append(lines[-1] + text.count("\n", (known - 1) * _STRETCH, known * _STRETCH))
        return lines[stretch] + text.count("\n", stretch * _STRETCH, offset)

    def column(self, place: int | None = None) -> int:
        return self.source.column(self._offset(place))

    def line_text(self, place: int | None = None) -> str:
        text, offset = self.source.text, self._offset(place)
        end = text.find("\n", offset)
        return text[text.rfind("\n", 0, offset) + 1 : end if end >= 0 else None]

    def put(self, text: str, buffer: Buffer | None = None) -> None:
        (self._buffer if buffer is None else buffer).write(text)

    def hole(self) -> Hole:
        return Hole(self._holes, self.here)

    def fill(self, hole: Hole, value: object) -> None:
        hole.fill(value)
        self.write = self._buffer.write

    def emit(self, value: Buffer | Hole, buffer: Buffer | None = None) -> None:
        if not isinstance(value, Buffer | Hole):
            raise TypeError(f'"emit" takes a buffer or a hole, not {type(value).__name__}')
        piece = value.written() if isinstance(value, Hole) else ("", value.take())
        (self._buffer if buffer is None else buffer).write(piece)
        self.write = self._buffer.write

    def indent(self, margin: str = "    ") -> None:
        self._buffer.indent(str(margin))
        self.write = self._buffer.write

    def dedent(self) -> None:
        try:
            self._buffer.dedent()
        except Misuse:
            # After a fault no code is kept, so holds and indents need not pair off.
            if not self.failed:
                raise
        self.write = self._buffer.write

    def hold(self, buffer: Buffer | None = None) -> None:
        buffer = Buffer() if buffer is None else buffer
        self.write = buffer.write
        self._held.append(self._buffer)
        self._buffer = buffer

    def resume(self) -> Buffer:
        if not self._held:
            if self.failed:
                return Buffer()
            raise Misuse("there is no hold for this resume")
        buffer, self._buffer = self._buffer, self._held.pop()
        self.write = self._buffer.write
        return buffer
