"""Runs a generated compiler: the quickest way first, and a more careful way when that meets a fault.

1. The fused pass, where the description allows one, makes no marks and keeps no places.
2. The analyzer hands M-structures to the translator, which reports faults of meaning.
3. The syntax machine explains syntax errors, and goes on after them.

Each way starts afresh, with a new translator.
"""

from __future__ import annotations

import sys

from .depth import ROOM
from .source import Source

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TextIO, TypeVar

    from .diagnostics import Diagnostic
    from .mstructure import MStructure
    from .scanner import Spelling
    from .symbols import Lexicon

    AnyReceiver = TypeVar("AnyReceiver", bound="Receiver")


class Receiver:
    """Keeps the M-structures that it is handed. A translator has the same three methods."""

    def __init__(self, translator: Receiver | None = None) -> None:
        self.units: list[MStructure] = []
        self._translator = translator

    def run(self, unit: MStructure) -> None:
        self.units.append(unit)
        if self._translator:
            self._translator.run(unit)

    def ask(self, name: str, item: str) -> bool:
        return self._translator is not None and self._translator.ask(name, item)

    def mute(self) -> None:
        """There has been a syntax error."""


class _Outcome:
    def __init__(self, diagnostics: list[Diagnostic]) -> None:
        self.diagnostics = diagnostics
        self.failed = any(diagnostic.severity == "error" for diagnostic in diagnostics)


class Analysis(_Outcome):
    def __init__(self, units: list[MStructure], diagnostics: list[Diagnostic]) -> None:
        super().__init__(diagnostics)
        self.units = units


class Result(_Outcome):
    """After an error there is no code and no value."""

    def __init__(self, code: str, value: Any, diagnostics: list[Diagnostic]) -> None:
        super().__init__(diagnostics)
        self.code = "" if self.failed else code
        self.value: Any = None if self.failed else value


class Compiler:
    """`fused`: the package has a fused pass. `asks`: the syntax has questions."""

    def __init__(self, name: str, package: str, lexicon: Lexicon, fused: bool = False, asks: bool = False) -> None:
        self.name, self.package, self.lexicon, self.fused, self.asks = name, package, lexicon, fused, asks
        self.spellings = tuple(lexicon.spellings)

    def translate_text(self, text: str, name: str = "<text>", spelling: str | None = None) -> Result:
        """Gives the object `code`, the `value` and the `diagnostics`. `name` stands for the text in messages."""
        return self.translate(_source(text, name), spelling)

    def analyze_text(self, text: str, name: str = "<text>", spelling: str | None = None) -> Analysis:
        """Gives the M-structures as `units`, and the `diagnostics` of syntax."""
        return self.analyze(_source(text, name), spelling)

    def translate(self, source: Source, spelling: str | None = None, out: TextIO | None = None) -> Result:
        """With `out`, a file of its own that can be written over, the code goes there."""
        chosen = self.lexicon.spelling(source.text, spelling)

        def fresh() -> Any:
            if out is not None:
                out.seek(0)
                out.truncate()
            return self.module("translator").Translator(source, out)

        with ROOM:
            translator, faulty = self.fuse(source, chosen, fresh) if self.fused else (None, False)
            errors: list[Diagnostic] = []
            if translator is None:
                translator, errors = self.deliver(source, chosen, fresh, faulty)
                translator.finish()
        return Result(
            translator.code, translator.value, sorted(translator.diagnostics + errors, key=lambda one: one.place)
        )

    def analyze(
        self, source: Source, spelling: str | None = None, trace: Callable[[str], None] | None = None
    ) -> Analysis:
        def fresh() -> Receiver:
            translator = self.module("translator").Translator(source) if self.asks else None
            return Receiver(translator)

        with ROOM:
            receiver, errors = self.deliver(
                source, self.lexicon.spelling(source.text, spelling), fresh, bool(trace), trace
            )
        return Analysis(receiver.units, errors)

    def module(self, name: str) -> Any:
        __import__(f"{self.package}.{name}")
        return sys.modules[f"{self.package}.{name}"]

    def deliver(
        self,
        source: Source,
        spelling: Spelling,
        fresh: Callable[[], AnyReceiver],
        carefully: bool = False,
        trace: Callable[[str], None] | None = None,
    ) -> tuple[AnyReceiver, list[Diagnostic]]:
        """A receiver that has been handed all the M-structures, and the syntax errors. Each method has its own way.

        `carefully` says that a quick pass would be in vain.
        """
        raise NotImplementedError

    def fuse(self, source: Source, spelling: Spelling, fresh: Callable[[], Any]) -> tuple[Any, bool]:
        """Runs the fused pass. Gives the finished translator, if nothing was amiss; and whether the syntax was."""
        raise NotImplementedError


def _source(text: str, name: str) -> Source:
    from .reading import clean

    if not isinstance(text, str):
        raise TypeError(f"the text must be a str, not {type(text).__name__}")
    return Source(clean(text), name)
