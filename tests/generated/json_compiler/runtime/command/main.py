"""The command line of a generated compiler, which `colc compile` shares.

A call that only names a source imports no more than it needs, since start-up is most of its time.
"""

from __future__ import annotations

import os
import sys

from ..diagnostics import refuse
from ..reading import legible, read_source
from ..source import Source
from .output import deliver, protect, unwritable
from .reporting import Report, conduct

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import NoReturn, TextIO, TypeVar

    from ..compiler import Analysis, Compiler, Result

    Outcome = TypeVar("Outcome", Analysis, Result)

# The object code of a longer source goes through a temporary file, so that memory stays flat.
SPOOLED = 2**18


def main(compiler: Compiler) -> NoReturn:
    sys.exit(conduct(lambda: _command(compiler, sys.argv[1:])))


def _command(compiler: Compiler, arguments: list[str]) -> int:
    name = f"{compiler.name}_compiler"
    if len(arguments) == 1 and (arguments[0] == "-" or not arguments[0].startswith("-")):
        report = Report()
        report.attempt(arguments[0], lambda: Job(compiler).compile(arguments[0], None, report))
        return report.status

    from .options import Parser

    parser = Parser(f"python -m {name}", f"Compile {compiler.name} programs.")
    parser.add_sources()
    parser.add_encoding()
    options = parser.read(arguments)
    report = Report(options.format)

    def work() -> None:
        job = Job(compiler, options.spelling, options.encoding)
        compile_all(options.sources, options.output, job.compile, report)

    report.attempt(name, work)
    return report.status


def compile_all(
    sources: list[str],
    output: str | None,
    compile_one: Callable[[str, str | None, Report], None],
    report: Report,
    suffix: str = ".code",
    other_inputs: tuple[str, ...] = (),
) -> None:
    """Compile one source to a file or to standard output, or any number into a folder."""
    if output and output != "-" and (len(sources) > 1 or os.path.isdir(output) or output.endswith(("/", os.sep))):
        from .batch import compile_many

        compile_many(sources, output, suffix, compile_one, report)
    elif len(sources) > 1:
        raise refuse(sources[1], "C001", "several sources need a folder for their results: add -o DIR")
    else:
        protect([*sources, *other_inputs], [output])
        report.attempt(sources[0], lambda: compile_one(sources[0], output, report))


class Job:
    """A compiler, with the way in which its sources are to be read."""

    def __init__(self, compiler: Compiler, spelling: str | None = None, encoding: str | None = None) -> None:
        spellings = dict.fromkeys((*compiler.spellings, "plain"))
        if spelling is not None and spelling not in spellings:
            raise refuse(
                compiler.name, "C001", f"there is no spelling {spelling!r}; choose from {', '.join(spellings)}"
            )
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

    def compile(self, path: str, output: str | None, report: Report) -> None:
        """Deliver the object code, or the value where there is no code. After an error, deliver nothing."""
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
        elif result.code or result.value is None:
            deliver([result.code], output)
        else:
            from .printing import pieces

            deliver(pieces(result.value), output)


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
