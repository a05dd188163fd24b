"""The method `descent`: the generated analyzer, and for a faulty text the syntax machine."""

from __future__ import annotations

from ..backing_up import Faulty, Mismatch
from ..compiler import Compiler
from ..symbols import Symbols

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..compiler import AnyReceiver
    from ..diagnostics import Diagnostic
    from ..scanner import Spelling
    from ..source import Source


class Driver(Compiler):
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
