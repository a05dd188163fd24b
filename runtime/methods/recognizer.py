"""What the drivers of all methods but `descent` have in common."""

from __future__ import annotations

from ..compiler import Compiler
from ..scanner import START
from ..symbols import Symbols
from .rules import EDGE, FAULT, place_marks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

    from ..compiler import AnyReceiver, Receiver
    from ..diagnostics import Diagnostic
    from ..mstructure import MStructure
    from ..scanner import Spelling
    from ..source import Source
    from .rules import Layout, Production, Rules

    Trace = Callable[[str], None] | None
    Tree = tuple[Production, list["Tree"]]  # a production, and the trees of its units

SHOWN = 12


class Recognizer(Compiler):
    """The package's analyzer.py has the RULES and the method's tables."""

    @property
    def tables(self) -> Any:
        return self.module("analyzer")

    def deliver(
        self,
        source: Source,
        spelling: Spelling,
        fresh: Callable[[], AnyReceiver],
        carefully: bool = False,
        trace: Trace = None,
    ) -> tuple[AnyReceiver, list[Diagnostic]]:
        receiver = fresh()
        return receiver, self.recognize(source, spelling, receiver, trace)

    def recognize(self, source: Source, spelling: Spelling, receiver: Receiver, trace: Trace) -> list[Diagnostic]:
        """Hands the M-structures to `receiver`, and gives the syntax errors."""
        raise NotImplementedError


def hand_over(units: Iterable[MStructure], rules: Rules, receiver: Receiver) -> None:
    for unit in units:
        if rules.errors and FAULT in unit[::3]:
            receiver.mute()
            unit = [element for n, element in enumerate(unit) if unit[n - n % 3] != FAULT]
        if unit:
            receiver.run(unit)


class Stuck(Exception):
    """The method has nothing to do at the symbol with index `position`. It has for those `expected`."""

    def __init__(self, position: int, expected: Iterable[str] = ()) -> None:
        self.position, self.expected = position, list(expected)


class Run:
    """One analysis by a classic method. `input` is the text as terminals, between two ⊥."""

    def __init__(self, rules: Rules, symbols: Symbols, trace: Trace) -> None:
        terminals = {kinds[0]: terminal for terminal, kinds in rules.terminals.items()} | {START: EDGE}
        self.rules, self.texts, self.trace = rules, symbols.texts, trace
        self.input = [terminals.get(kind, "") for kind in symbols.kinds]
        self.layouts: list[Layout] = []
        self.farthest = Stuck(1)

    def apply(self, production: Production) -> None:
        if production.layout is not None:
            self.layouts.append(production.layout)

    def apply_tree(self, tree: Tree) -> list[Production]:
        applied, waiting = [], [tree]
        while waiting:
            production, units = waiting.pop()
            applied.append(production)
            waiting += units
        applied.reverse()
        for production in applied:
            self.apply(production)
        return applied

    def miss(self, position: int, terminals: Iterable[str]) -> None:
        """For a method that backs up: notes what was looked for in vain, if no failure lay farther on."""
        if position > self.farthest.position:
            self.farthest = Stuck(position)
        if position == self.farthest.position:
            self.farthest.expected += terminals

    def show(self, stack: list[str], position: int, step: str) -> None:
        if self.trace:
            shown = ".. " * (len(stack) > SHOWN) + " ".join(filter(None, stack[-SHOWN:]))
            self.trace(f"{shown:<40} {self.spelt(position):<10} {step}")

    def spelt(self, position: int) -> str:
        return repr(self.texts[position])[1:-1] or self.input[position]


class Classic(Recognizer):
    """A method as its paper gives it: the symbols do not depend on the state, and the first error is the last."""

    def recognize(self, source: Source, spelling: Spelling, receiver: Receiver, trace: Trace) -> list[Diagnostic]:
        rules, symbols = self.tables.RULES, Symbols(spelling, source.text)
        try:
            self.reduce(run := Run(rules, symbols, trace))
        except Stuck as stuck:
            from ..syntax_errors import Explainer

            receiver.mute()
            terminals = {*stuck.expected} - {run.input[stuck.position]}
            expected = [rules.terminals[terminal][0] for terminal in terminals if terminal in rules.terminals]
            return [Explainer(source, self.lexicon, symbols, rules.brackets).explain(stuck.position, expected)]
        hand_over(rules.divide(place_marks(run.layouts, symbols), symbols), rules, receiver)
        return []

    def reduce(self, run: Run) -> None:
        """Applies the productions, each after those of its units. Raises Stuck."""
        raise NotImplementedError
