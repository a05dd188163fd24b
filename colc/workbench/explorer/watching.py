"""A translator that tells of each M-routine that it runs: what that took, what it gave and the code that it wrote."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from colc.runtime.compiler import Compiler
from colc.runtime.source import Source
from colc.runtime.translation.buffers import Buffer, Hole, Unfilled
from colc.runtime.translation.faults import NoValue, Poison
from colc.runtime.translation.records import Record
from colc.runtime.translation.routines import Pass, Routine, idle
from colc.runtime.translation.symbol_tables import Entry

SHOWN = 4  # elements of a list or fields of a record
LONGEST = 60
_BRACKETS: dict[type, tuple[str, str]] = {list: ("[", "]"), tuple: ("(", ")"), set: ("{", "}")}


class Call(NamedTuple):
    """`mark` counts the entries that the translator was handed, from 1; it is 0 where no mark made the call."""

    name: str
    phase: int
    mark: int
    place: int
    took: list[str]
    gave: list[str]
    code: str


@contextlib.contextmanager
def tapped_buffers(written: list[str]) -> Iterator[None]:
    """Meanwhile each text that goes to any buffer is added to `written`. So the ordinary path needs no hook."""
    kind: Any = Buffer
    slot = vars(kind)["write"]

    def tapped(buffer: Buffer) -> Callable[[object], None]:
        append = slot.__get__(buffer)

        def write(piece: object) -> None:
            if type(piece) is str:
                written.append(piece)
            append(piece)

        return write

    kind.write = property(tapped, slot.__set__)
    try:
        yield
    finally:
        kind.write = slot


def watched_translator(compiler: Compiler, source: Source, written: list[str], tell: Callable[[Call], None]) -> Any:
    """The translator does nothing until its `start` is called."""
    base: Any = compiler.module("translator").Translator

    def watch(name: str, routine: Routine, phase: int, marked: bool) -> Routine:
        def method(translator: Any, *taken: Any) -> Any:
            mark, place = translator.mark * (marked and not translator.asking), int(translator.here)
            took, gave = list(map(_brief, taken)), ["(a fault)"]
            try:
                given = routine.method(translator, *taken)
                values = given if routine.gives > 1 and type(given) is tuple else [given][: routine.gives]
                gave = list(map(_brief, values))
                return given
            finally:
                code = "".join(written)
                written.clear()
                if marked or code:
                    tell(Call(name, phase, mark, place, took, gave, code))

        if routine.method is idle:
            return routine
        return Routine(method, routine.operands, routine.items, routine.gives, routine.effects)

    class Watched(base):  # type: ignore[misc]
        asking = False
        plan: Sequence[Pass] = [
            Pass(
                {name: watch(name, routine, phase, True) for name, routine in each.routines.items()},
                [watch("at start", routine, phase, False) for routine in each.at_start],
                [watch("at end", routine, phase, False) for routine in each.at_end],
            )
            for phase, each in enumerate(base.plan, 1)
        ]

        def __init__(self) -> None:
            pass

        def start(self) -> None:
            super().__init__(source)

        def ask(self, name: str, item: str | None) -> bool:
            self.asking = True
            try:
                return bool(super().ask(name, item))
            finally:
                self.asking = False

        def filled(self, code: str) -> str:
            with contextlib.suppress(Unfilled):
                return str(self._holes.resolve(code))
            return "…".join(code.split(self._holes._edge)[::2])

    return Watched()


def _brief(value: Any, depth: int = 2) -> str:
    """The top of a value. It asks nothing of poison, which counts its uses, and nothing of a hole."""
    kind = type(value)
    for opaque in (Poison, Buffer, Hole):
        if issubclass(kind, opaque):
            return f"<{'no value' if kind is NoValue else opaque.__name__.lower()}>"
    if issubclass(kind, Record) and not issubclass(kind, Entry):
        opener, closer, parts = f"{kind.__name__}(", ")", [getattr(value, name) for name in value.__match_args__]
    elif kind in _BRACKETS:
        (opener, closer), parts = _BRACKETS[kind], list(islice(value, SHOWN + 1))
    elif isinstance(value, dict):
        return f"{{{len(value)} keys}}"
    else:
        text = repr(value[:LONGEST] if kind is str else value)
        return text if len(text) <= LONGEST else text[:LONGEST] + "…"
    shown = [_brief(part, depth - 1) for part in parts[:SHOWN]] if depth else []
    return opener + ", ".join(shown + ["…"] * (len(parts) > len(shown))) + closer
