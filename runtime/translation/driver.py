"""The driver of a translator: it runs M-structures over a stack of operands, with the place of each beside it.

An M-routine is a plain method, which knows nothing of the stack. Its operands stay there while it runs, so that their
places can be found if it asks, and so that one handler can put things right if it is cut short.
"""

from __future__ import annotations

from ..mstructure import GATHER, GATHERED
from ..source import Source
from .buffers import Unfilled
from .faults import Fault, NoValue
from .routines import CAREFUL, CLOSES_LIST, MANY, OPENS_LIST, Pass, Routine, idle
from .vocabulary import TOO_MANY, Vocabulary

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any, ClassVar, TextIO

    from ..mstructure import MStructure
    from .origins import Origin
    from .routines import Shapes
    from .vocabulary import Taken

    Entries = Iterator[tuple[Any, Any, int]]

_FLUSH_EVERY = 256
_NOTHING = (type(None), NoValue)


class Translation(Vocabulary):
    """With `out`, finished code goes there and is not kept."""

    plan: Sequence[Pass] = ()
    origins: ClassVar[dict[str, Origin]] = {}
    description_files: Sequence[str] = ()

    def __init__(self, source: Source | str, out: TextIO | None = None) -> None:
        super().__init__(Source(source) if isinstance(source, str) else source)
        self.code = ""
        self.value: Any = None
        self.operands: list[Any] = []
        self._out = out
        self._places: list[int] = []
        self._gathering: list[int] = []
        self._gathered: dict[int, tuple[list[Any], list[Any], list[int]]] = {}
        self._units: list[MStructure] | None = [] if len(self.plan) > 1 else None
        self._unflushed = 0
        self._name = ""
        self._event: Routine | None = None
        self._items: Sequence[tuple[Any, int]] | None = None
        self._passed = 0
        self._cursor: Any = iter(())
        self._occasion = (-1, 0)
        self._pass = Pass({})
        self._plain: Shapes = {}
        self._with_item: Shapes = {}
        if self.plan:
            self._happen(Routine(type(self).prepare), "a declaration")
        if self.failed:
            self.plan = ()
        elif self.plan:
            self._begin(self.plan[0])

    def prepare(self) -> None:
        """Makes the state that the description declares."""

    def run(self, unit: MStructure) -> None:
        if self._units is not None:
            self._units.append(unit)
        if self.plan:
            self._execute(unit)

    def ask(self, name: str, item: str | None) -> bool:
        routine = self._pass.routines.get(name)
        if routine is None:
            return False
        if routine.method is idle:
            routine = self.plan[-1].routines[name]
        self._name, self._items = name, [(item, self.here)] * routine.items
        try:
            return bool(routine.method(self, *[item] * routine.items))
        except Exception as error:  # noqa: BLE001
            self._cut_short(error)
            return False
        finally:
            self._items = None
            self._poison_uses[0] = 0

    def flush(self) -> None:
        """Writes the finished code to `out`, if there is one, and no hole is open."""
        if self._out is not None and not self._holes.unfilled:
            self._flush()

    def finish(self) -> None:
        for later in (*self.plan[1:], None) if self.plan else ():
            if not self._muted:
                self._end()
            if later and not self._muted:
                self._begin(later)
                for unit in self._units or ():
                    self._execute(unit)
        self._units = None
        if self._held and not self.failed:
            self.report("error", "T002", 'a "hold" is never resumed, so its code is lost', self.here)
        self._flush()
        left = self.operands[-1] if self.operands and not self.failed else None
        self.value = None if type(left) is NoValue else left
        self.diagnostics.sort(key=lambda diagnostic: (diagnostic.code == TOO_MANY, diagnostic.place))

    @property
    def mark(self) -> int:
        """Worked out from how far the unit has been read, so that it costs nothing unless it is used."""
        return int(self._passed - self._cursor.__length_hint__() // 3)

    def occasion(self) -> tuple[int, int]:
        """Tells apart the times that this is called in a pass, in the same way in each pass."""
        mark, count = self._occasion
        self._occasion = (mark, count + 1) if mark == self.mark else (self.mark, 0)
        return self._occasion

    def attempt(self, effects: dict[str, int] | None = None) -> _Attempt:
        return _Attempt(self, effects or {})

    def host(self, module: str, name: str) -> Any:
        from .origins import host_function

        return host_function(module, name, self.description_files)

    def _begin(self, which: Pass) -> None:
        self._pass = which
        self._plain, self._with_item = dict(which.plain), dict(which.with_item)
        if self.failed:
            self._take_care()
        del self.operands[:], self._places[:], self._gathering[:]
        self.here = self._passed = 0
        self._occasion, self._found = (-1, 0), (-1, {}, set())
        for index, routine in enumerate(which.at_start):
            self._passed = index - len(which.at_start) - 1
            self._happen(routine, '"at start"')
        self._passed = 0

    def _end(self) -> None:
        for routine in self._pass.at_end:
            self._passed += 1
            del self._places[len(self.operands) :]
            if not self.operands:
                self.operands.append(None)
            self._places += [self.here] * (len(self.operands) - len(self._places))
            left = self.operands[-1], self._places[-1]
            self._happen(routine, '"at end"')
            if routine.operands > routine.gives:
                self.operands.append(left[0])
                self._places.append(left[1])

    def _happen(self, routine: Routine, title: str) -> None:
        self._name, self._event = title, routine
        self._call(routine, (), self.here)
        self._event = None

    def _execute(self, unit: MStructure) -> None:
        self._passed += len(unit) // 3
        self._cursor = cursor = iter(unit)
        entries = zip(cursor, cursor, cursor, strict=False)
        while True:
            try:
                self._hurry(entries)
                break
            except Exception as error:  # noqa: BLE001
                routine = self._pass.routines[self._name]
                self._cut_short(error)
                self._replace(routine, [self._poison] * routine.gives)
                self._poison_uses[0] = 0
        if self._out is not None:
            self._unflushed += 1
            if self._unflushed >= _FLUSH_EVERY:
                self.flush()

    def _hurry(self, entries: Entries) -> None:
        """Calls the common shapes of routine directly. `_take_care` turns all of them into CAREFUL."""
        plain, with_item, careful = self._plain.get, self._with_item.get, (CAREFUL, None)
        operands, places = self.operands, self._places
        for name, item, place in entries:
            self._name = name
            if item is None:
                shape, method = plain(name, careful)
                if shape >= 10 and len(places) >= shape // 10:
                    if shape == 21:
                        self.here = places[-2]
                        operands[-2] = method(self, operands[-2], operands[-1])
                    elif shape == 11:
                        self.here = places[-1]
                        operands[-1] = method(self, operands[-1])
                        continue
                    elif shape == 10:
                        self.here = places[-1]
                        method(self, operands[-1])
                    else:
                        self.here = places[-2]
                        method(self, operands[-2], operands[-1])
                        del operands[-1], places[-1]
                    del operands[-1], places[-1]
                elif shape == 0:
                    self.here = place
                    method(self)
                elif shape == 1:
                    self.here = place
                    operands.append(method(self))
                    places.append(place)
                elif shape == OPENS_LIST:
                    self._gathering.append(len(operands))
                elif shape == CLOSES_LIST:
                    start = min(self._gathering.pop() if self._gathering else 0, len(operands))
                    self._gathered[start] = gathered = operands[start:], operands[start:], places[start:]
                    operands[start:] = (gathered[0],)
                    places[start:] = gathered[2][:1] or (place,)
                else:
                    self._other(shape, item, place, entries)
            elif name is None:
                operands.append(item)
                places.append(place)
            else:
                shape, method = with_item(name, careful)
                self.here = place
                if shape == 1:
                    operands.append(method(self, item))
                    places.append(place)
                elif shape == 0:
                    method(self, item)
                elif shape == 11 and places:
                    operands[-1] = method(self, operands[-1], item)
                elif shape == 21 and len(places) > 1:
                    operands[-2] = method(self, operands[-2], operands[-1], item)
                    del operands[-1], places[-1]
                else:
                    self._other(shape, item, place, entries)

    def _other(self, shape: int, item: str | None, place: int, entries: Entries) -> None:
        operands, places = self.operands, self._places
        routine = self._pass.routines.get(self._name)
        if routine and shape == MANY and (start := len(operands) - routine.operands) >= 0:
            if item is None:
                self.here = places[start]
                given = routine.method(self, *operands[start:])
            else:
                given = routine.method(self, *operands[start:], item)
            operands[start:] = (given,) if routine.gives else ()
            del places[start + routine.gives :]
            return
        items: list[tuple[Any, int]] = [] if item is None else [(item, place)]
        if routine:
            while len(items) < routine.items and (entry := next(entries, None)):
                if entry[0] is not None:
                    self._lack("items")
                    self._call(routine, [(self._poison, place)] * routine.items, place)
                    self._name = entry[0]
                    self._other(CAREFUL, entry[1], entry[2], entries)
                    return
                items.append(entry[1:])
            if len(items) < routine.items:
                self._lack("items")
                items += [(self._poison, place)] * (routine.items - len(items))
            self._call(routine, items[: routine.items], place)
            del items[: routine.items]
        elif self._name in (GATHER, GATHERED):
            self._hurry(iter([(self._name, None, place)]))
        for untaken, its_place in items:
            operands.append(untaken)
            places.append(its_place)

    def _lack(self, what: str) -> None:
        if not self.failed:
            self.report("error", "T003", f"the M-routine {self._name} does not find its {what}", self.here)
        self._take_care()

    def _call(self, routine: Routine, items: Sequence[tuple[Any, int]], place: int) -> None:
        """The general way to run a routine, which also sees to poison and to the depth of tables and stacks."""
        operands, places = self.operands, self._places
        if (missing := routine.operands - len(operands)) > 0:
            self.here = place
            self._lack("operands")
            operands[:0], places[:0] = [self._poison] * missing, [place] * missing
        start = len(operands) - routine.operands
        self.here = items[0][1] if items else places[start] if routine.operands else place
        self._items = items
        depths = self._depths(routine.effects) if routine.effects else ()
        try:
            given = routine.method(self, *operands[start:], *[item for item, _ in items])
            results: Any = [given] * routine.gives if routine.gives < 2 or type(given) in _NOTHING else given
        except Exception as error:  # noqa: BLE001
            self._cut_short(error)
            self._poison_uses[0] += 1
        if self._poison_uses[0]:
            self._poison_uses[0] = 0
            results = [self._poison] * routine.gives
            for state, depth in depths:
                state.settle(depth, self._poison)
        self._items = None
        self._replace(routine, results)

    def _replace(self, routine: Routine, results: Sequence[Any]) -> None:
        start = len(self.operands) - routine.operands
        self.operands[start:] = results
        self._places[start:] = [self._places[start] if routine.operands else self.here] * len(results)

    def _depths(self, effects: dict[str, int]) -> list[tuple[Any, int]]:
        return [(state := getattr(self, name), state.depth + change) for name, change in effects.items()]

    def _taken(self) -> list[Taken]:
        routine = self._event or self._pass.routines.get(self._name)
        if routine is None or len(self._places) < routine.operands:
            return []
        taken: list[Taken] = []
        for index in range(len(self._places) - routine.operands, len(self._places)):
            gathered, elements, places = self._gathered.get(index, (None, (), ()))
            value = self.operands[index]
            taken.append((value, self._places[index], elements, places if value is gathered else ()))
        return taken + [(item, place, (), ()) for item, place in self._items or ()]

    def _cut_short(self, error: Exception) -> None:
        """After an error, any failure may be a result of it, so only the first is reported."""
        if not isinstance(error, Fault) and not self.failed:
            from .origins import describe, locate, place_in_source

            where, notes = locate(error, self, self.origins, self.description_files)
            place = place_in_source(error, self, self.here, 1 if self._event else max(self.here, 1))
            self.report("error", "T001", f"{self._name} failed{where}: {describe(error)}", place, notes)
        self.failed = True
        self._take_care()

    def _take_care(self) -> None:
        if self._with_item:
            self._with_item.clear()
            for name in self._pass.routines:
                del self._plain[name]

    def _flush(self) -> None:
        self._unflushed = 0
        try:
            if self.failed:
                self.output.take()
            elif self._out is None:
                self.code = self._holes.resolve(self.output.drain())
            else:
                self._out.write(self._holes.resolve(self.output.drain()))
        except Unfilled as error:
            self.report("error", "T002", str(error), error.hole.origin)
        self.write = self._buffer.write


class _Attempt:
    """A fault ends this block alone, and poison that is used in it does not silence what comes after."""

    def __init__(self, translation: Translation, effects: dict[str, int]) -> None:
        self._translation = translation
        self._depths = translation._depths(effects)
        self._uses = translation._poison_uses[0]

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> bool:
        translation = self._translation
        translation._poison_uses[0] = self._uses
        if not isinstance(error, Exception) or not translation.failed:
            return False
        translation._take_care()
        for state, depth in self._depths:
            state.settle(depth, translation._poison)
        return True
