"""The method `descent`: the generated analyzer, and for a faulty text the syntax machine."""

from __future__ import annotations

from ..backing_up import Faulty, Mismatch
from ..compiler import Compiler
from ..symbols import Symbols

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ..compiler import AnyReceiver
    from ..diagnostics import Diagnostic
    from ..scanner import Spelling
    from ..source import Source
    from ..symbols import Lexicon


class Driver(Compiler):
    """`window`: the analyzer never looks back past a `/`.

    `registers`: its units hand on the basic item or RF, and so cannot be run one by one.
    """

    def __init__(
        self, name: str, package: str, lexicon: Lexicon, window: bool = False, registers: bool = False, **options: bool
    ) -> None:
        super().__init__(name, package, lexicon, **options)
        self.window, self.registers = window, registers

    def fuse(self, source: Source, spelling: Spelling, fresh: Callable[[], Any]) -> tuple[Any, bool]:
        translate = self.module("fused").translate
        for window in dict.fromkeys((self.window, False)):
            symbols, translator = Symbols(spelling, source.text, window, places=False), fresh()
            try:
                translate(symbols, translator)
                translator.finish()
                return None if translator.diagnostics else translator, False
            except (Mismatch, Faulty):
                return None, True
            except Exception as error:  # noqa: BLE001 (an M-routine may raise anything)
                if symbols.whole or not isinstance(error, IndexError):
                    break
        return None, False

    def deliver(
        self,
        source: Source,
        spelling: Spelling,
        fresh: Callable[[], AnyReceiver],
        carefully: bool = False,
        trace: Callable[[str], None] | None = None,
    ) -> tuple[AnyReceiver, list[Diagnostic]]:
        from .analysis import State

        symbols = Symbols(spelling, source.text, window=self.window and not carefully)
        while not carefully:
            try:
                State(self.module("analyzer"), symbols, receiver := fresh()).analyze()
                return receiver, []
            except IndexError:
                carefully = symbols.whole
            except (Mismatch, Faulty, RecursionError):
                carefully = True
            if self.window:
                symbols = Symbols(spelling, source.text)
        from .recovery import analyze

        table, receiver = self.module("table").TABLE, fresh()
        analyzer = None if trace or self.asks or self.registers else self.module("analyzer")
        return receiver, analyze(table, self.lexicon, source, symbols, receiver, trace, analyzer)
