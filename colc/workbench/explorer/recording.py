"""Records a run of the syntax machine and the translator, as plain data for the page.

A step holds numbers only. The tails of the storages and the M-structure are chains whose links the steps share, so a
step costs the same at any depth, and the page can show any step without replaying those before it.
"""

from __future__ import annotations

import contextlib
import os
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from colc.model.lexicon import LAYOUT
from colc.runtime.compiler import Compiler
from colc.runtime.depth import ROOM
from colc.runtime.descent.machine import Halt, Machine
from colc.runtime.methods.recognizer import Recognizer
from colc.runtime.mstructure import entries, flatten, show
from colc.runtime.source import Source
from colc.runtime.symbols import Symbols
from colc.workbench.explorer.watching import Call, tapped_buffers, watched_translator
from colc.workbench.highlighting.sources import stretches

if TYPE_CHECKING:
    from colc.runtime.mstructure import MStructure

STEP_LIMIT = 1_000_000
FALSE, TRUE, ENTER, ROUTINE = range(4)
NONE = -1


class _Full(BaseException):
    """This is no Exception, which the translator would take for a fault of an M-routine."""


class _Recorder:
    """Stands between the analyzer and the translator."""

    def __init__(self, compiler: Compiler, source: Source) -> None:
        # A step is its kind; its statement or call; 2 * IP + RF; its last mark; its top frame; the frames erased.
        self.steps: list[tuple[int, ...]] = []
        self.state = (2, NONE, NONE, 0)
        self.marks: list[tuple[int, str | None, str | None, int, int]] = []  # the one before, name, item, place, OP
        self.frames: list[tuple[int, int, int, int]] = []  # the one below, IP, OP, STP
        self.handed: list[int] = []  # the marks that the translator was given
        self.units: list[int] = []  # where each unit begins among those
        self.calls: list[Call] = []
        self.chain: list[int] = []
        self.written: list[str] = []
        self.translator = watched_translator(compiler, source, self.written, self.called)

    def step(self, kind: int, subject: int) -> None:
        if len(self.steps) >= STEP_LIMIT:
            raise _Full
        self.steps.append((kind, subject, *self.state))

    def called(self, call: Call) -> None:
        self.step(ROUTINE, len(self.calls))
        self.calls.append(call)

    def follow(self, marks: MStructure) -> int:
        """Brings the chain into line with `marks`, and gives its last link."""
        del self.chain[len(marks) // 3 :]
        for name, item, place in entries(marks[3 * len(self.chain) :]):
            last = self.chain[-1] if self.chain else NONE
            count = self.count(last) + (name is not None) + (item is not None)
            self.chain.append(len(self.marks))
            self.marks.append((last, name, None if item is None else show([None, item, place]), place, count))
        return self.chain[-1] if self.chain else NONE

    def count(self, mark: int) -> int:
        """OP as the paper counts it: names and items."""
        return 0 if mark == NONE else self.marks[mark][4]

    def run(self, unit: MStructure) -> None:
        if unit:
            self.follow(unit)
            self.units.append(len(self.handed))
            self.handed += self.chain
            self.chain = []
            self.translator.run(unit)

    def ask(self, name: str, item: str) -> bool:
        return bool(self.translator.ask(name, item))

    def mute(self) -> None:
        self.translator.mute()


class _Machine(Machine):
    """It goes on after an error action, and stops at any other syntax error."""

    def __init__(self, compiler: Compiler, symbols: Symbols, recorder: _Recorder) -> None:
        super().__init__(compiler.module("table").TABLE, compiler.lexicon, symbols)
        self.recorder, self.trace = recorder, self.step
        self.open: list[int] = []

    def analyze(self) -> None:
        position = self.run(self.table.labels[self.table.start], 1)
        if position < self.last:
            raise Halt
        self.compile(flatten(self.marks), position)

    def step(self, number: int, verdict: bool | None) -> None:
        recorder, depth, (ip, rf, _) = self.recorder, len(self.STP.tail), self.IP.head
        mark = recorder.follow(self.marks)
        del self.open[depth - (verdict is None) :]
        if verdict is None:
            recorder.frames.append((self.open[-1] if self.open else NONE, ip - 1, recorder.count(mark), number))
            self.open.append(len(recorder.frames) - 1)
        recorder.state = (2 * ip + rf, mark, self.open[-1] if self.open else NONE, depth - len(self.IP.tail))
        recorder.step(ENTER if verdict is None else int(verdict), number)

    def compile(self, unit: MStructure, position: int) -> None:
        self.recorder.state = (*self.recorder.state[:3], len(self.STP.tail))
        self.recorder.run(unit)

    def error(self, code: str, text: str | None, position: int) -> None:
        if code != "E":
            self.recorder.mute()

    def ask(self, name: str, item: str) -> bool:
        return self.recorder.ask(name, item)


def record(compiler: Compiler, source: Source, spelling: str | None) -> dict[str, Any]:
    """The steps of a translation. Under a method with no Syntax Table they are those of the translator alone."""
    chosen = compiler.lexicon.spelling(source.text, spelling)
    symbols, recorder = Symbols(chosen, source.text), _Recorder(compiler, source)
    machine = None if isinstance(compiler, Recognizer) else _Machine(compiler, symbols, recorder)
    cut = False
    with ROOM, tapped_buffers(recorder.written), contextlib.suppress(Halt):
        try:
            recorder.translator.start()
            if machine:
                machine.analyze()
            else:
                receiver: Any = recorder
                compiler.deliver(source, chosen, lambda: receiver)
            recorder.translator.finish()
        except _Full:
            cut = True
    table = machine and machine.table
    numbers = range(len(table.statements) if table else 0)
    return {
        "name": os.path.basename(source.name),
        "pieces": _pieces(source.text, symbols, compiler),
        "places": _differences(symbols.places),
        "layout": {number: kind for number, kind in enumerate(symbols.kinds) if kind in LAYOUT},
        "table": [(table.statements[n][0], table.name(n), *table.show(n)) for n in numbers if table],
        "steps": [_differences(column) for column in zip(*recorder.steps, strict=True)] or [[]] * 6,
        "frames": [_differences(column) for column in zip(*recorder.frames, strict=True)] or [[]] * 4,
        "marks": recorder.marks,
        "handed": recorder.handed,
        "units": recorder.units,
        "calls": [call._replace(code=recorder.translator.filled(call.code)) for call in recorder.calls],
        "cut": cut,
    }


def _differences(numbers: Any) -> list[int]:
    """Neighbours are close, so this is far shorter to write."""
    return [later - earlier for earlier, later in pairwise((0, *numbers))]


def _pieces(text: str, symbols: Symbols, compiler: Compiler) -> list[Any]:
    """Blanks, and texts with their sort and symbol. Places would not do: JavaScript counts in UTF-16."""
    pieces: list[Any] = []
    end = 0
    for stretch in stretches(text, symbols, compiler.lexicon):
        pieces += [text[end : stretch.start], (text[stretch.start : stretch.end], stretch.sort, stretch.symbol)]
        end = stretch.end
    return [piece for piece in (*pieces, text[end:]) if piece]
