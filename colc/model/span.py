"""Where a part of the model was written."""

from dataclasses import dataclass, field

from colc.runtime.diagnostics import Diagnostic
from colc.runtime.source import Source


@dataclass(frozen=True)
class Span:
    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    def error(self, code: str, message: str, *notes: Diagnostic) -> Diagnostic:
        return Diagnostic(self.source, self.start, "error", code, message, notes)

    def warning(self, code: str, message: str, *notes: Diagnostic) -> Diagnostic:
        return Diagnostic(self.source, self.start, "warning", code, message, notes)

    def note(self, message: str) -> Diagnostic:
        return Diagnostic(self.source, self.start, "note", "", message)


NOWHERE = Span(Source("", "<built in>"), 0, 0)


@dataclass(frozen=True)
class Node:
    """A part of a description. Two parts that say the same are equal, wherever they stand."""

    span: Span = field(default=NOWHERE, compare=False, repr=False, kw_only=True)
