"""Errors and warnings, each at a place in a text."""

from __future__ import annotations

from .source import Source

MESSAGE_LIMIT = 100

# The place of what is said of a file as a whole, such as that it cannot be read. Its line and column are 0.
NOWHERE = -1


class Diagnostic:
    """An error, a warning, or a note that belongs to one."""

    def __init__(
        self, source: Source, place: int, severity: str, code: str, message: str, notes: tuple[Diagnostic, ...] = ()
    ) -> None:
        self.source = source
        self.place = place
        self.severity = severity
        self.code = code
        self.message = message
        self.notes = notes

    @property
    def file(self) -> str:
        return self.source.name

    @property
    def line(self) -> int:
        return 0 if self.place == NOWHERE else self.source.line(self.place)

    @property
    def column(self) -> int:
        return 0 if self.place == NOWHERE else self.source.column(self.place)

    @property
    def where(self) -> str:
        return self.file if self.place == NOWHERE else f"{self.file}:{self.line}:{self.column}"

    def __str__(self) -> str:
        kind = f"{self.severity} {self.code}".rstrip()
        return f"{self.where}: {kind}: {self.message}"

    def __repr__(self) -> str:
        return f"<{self}>"


class Refusal(Exception):
    """The work cannot go on, for the reasons in `diagnostics`."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__("\n".join(map(str, diagnostics)))
        self.diagnostics = list(diagnostics)

    def __reduce__(self) -> tuple[type[Refusal], tuple[Diagnostic, ...]]:
        return type(self), tuple(self.diagnostics)


def refuse(name: str, code: str, message: str) -> Refusal:
    """A refusal that concerns the file `name` as a whole."""
    return Refusal(Diagnostic(Source("", name), NOWHERE, "error", code, message))
