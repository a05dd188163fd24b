"""Tries sentences on the syntax machine, so that a check can show a text that is really refused."""

from types import SimpleNamespace
from typing import cast

from colc.lowering.sentences import Sentence
from colc.runtime.descent.machine import Halt, Machine
from colc.runtime.descent.table import Table
from colc.runtime.scanner import END, START
from colc.runtime.symbols import Lexicon, Symbols


def _symbols(sentence: Sentence) -> Symbols:
    kinds = [START, *sentence, END]
    return cast(Symbols, SimpleNamespace(kinds=kinds, texts=[""] * len(kinds), places=[0] * len(kinds)))


class Trial(Machine):
    """It has no translator, so all the questions in one sentence get the same answer."""

    def __init__(self, table: Table, lexicon: Lexicon) -> None:
        super().__init__(table, lexicon, _symbols(()))
        self.first, self.answer = table.labels[table.start], False

    def accepts(self, sentence: Sentence, answer: bool) -> bool:
        self.symbols, self.last, self.answer = _symbols(sentence), len(sentence) + 1, answer
        self.forget()
        try:
            return self.run(self.first, 1) >= self.last
        except Halt:
            return False

    def gains_over(self, other: "Trial", sentence: Sentence) -> bool:
        """Whether this takes the sentence where the other does not."""
        return any(not other.accepts(sentence, answer) and self.accepts(sentence, answer) for answer in (False, True))

    def compile(self, unit: list[object], position: int) -> None:
        pass

    def error(self, code: str, text: str | None, position: int) -> None:
        raise Halt

    def ask(self, name: str, item: str) -> bool:
        return self.answer
