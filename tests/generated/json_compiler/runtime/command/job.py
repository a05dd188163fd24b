"""The work on one source, as every command does it: from its file to its result."""

from __future__ import annotations

import os

from ..diagnostics import refuse
from ..reading import legible, read_source
from ..source import Source
from .output import deliver, unwritable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import TextIO, TypeVar

    from ..compiler import Analysis, Compiler, Result
    from ..symbols import Lexicon
    from .reporting import Report

    Outcome = TypeVar("Outcome", Analysis, Result)

# The object code of a longer source goes through a temporary file, so that memory stays flat.
SPOOLED = 2**18


class Job:
    """A compiler, with the way in which its sources are to be read."""

    def __init__(self, compiler: Compiler, spelling: str | None = None, encoding: str | None = None) -> None:
        require_spelling(compiler.name, compiler.lexicon, spelling)
        self.compiler = compiler
        self.spelling = spelling
        self.encoding = encoding

    def read(self, path: str, report: Report) -> Source:
        source, warnings = read_source(path, self.encoding)
        # The name may find its way into the object code.
        source.name = legible(source.name)
        report.add(warnings)
        return source

    def translate(self, source: Source, out: TextIO | None = None) -> Result:
        return _with_last_line_end(source, lambda text: self.compiler.translate(text, self.spelling, out))[1]

    def analyze(self, source: Source, trace: Callable[[str], None] | None = None) -> Analysis:
        source, analysis = _with_last_line_end(source, lambda text: self.compiler.analyze(text, self.spelling))
        return self.compiler.analyze(source, self.spelling, trace) if trace else analysis

    def completed(self, source: Source) -> Source:
        """The source as it is analyzed: with a last line end, if the language misses one."""
        if source.text.endswith("\n"):
            return source
        return _with_last_line_end(source, lambda text: self.compiler.analyze(text, self.spelling))[0]

    def compile(self, path: str, output: str | None, report: Report) -> None:
        """After an error, nothing is delivered."""
        source = self.read(path, report)
        if len(source.text) <= SPOOLED:
            self._deliver(source, None, output, report)
            return
        import tempfile

        try:
            spool = tempfile.TemporaryFile("w+", encoding="utf-8", errors="backslashreplace", newline="")  # noqa: SIM115
        except OSError as error:
            raise unwritable("<temporary file>", error) from None
        with spool:
            self._deliver(source, spool, output, report)

    def _deliver(self, source: Source, spool: TextIO | None, output: str | None, report: Report) -> None:
        try:
            result = self.translate(source, spool)
            spooled = spool is not None and spool.seek(0, os.SEEK_END) > 0
        except OSError as error:
            raise unwritable("<temporary file>", error) from None
        report.add(result.diagnostics)
        if result.failed:
            return
        if spool is not None and spooled:
            spool.seek(0)
            deliver(iter(lambda: spool.read(2**16), ""), output)
        else:
            deliver(printed(result), output)


def require_spelling(language: str, lexicon: Lexicon, spelling: str | None) -> None:
    spellings = dict.fromkeys((*lexicon.spellings, "plain"))
    if spelling is not None and spelling not in spellings:
        raise refuse(language, "C001", f"there is no spelling {spelling!r}; choose from {', '.join(spellings)}")


def printed(result: Result) -> Iterable[str]:
    """The object code, or the value where there is no code."""
    if result.code or result.value is None:
        return [result.code]
    from .printing import pieces

    return pieces(result.value)


def _with_last_line_end(source: Source, attempt: Callable[[Source], Outcome]) -> tuple[Source, Outcome]:
    """Supply the line end that an editor left off a file, if the language misses it.

    It cannot just be added to every file, since a language may have no place for one.
    """

    def errors(outcome: Outcome) -> list[int]:
        return [one.place for one in outcome.diagnostics if one.severity == "error"]

    outcome = attempt(source)
    last_line = source.text.rfind("\n") + 1
    if last_line < len(source.text) and max(errors(outcome), default=-1) >= last_line:
        ended = Source(source.text + "\n", source.name)
        other = attempt(ended)
        if len(errors(other)) < len(errors(outcome)):
            return ended, other
    return source, outcome
