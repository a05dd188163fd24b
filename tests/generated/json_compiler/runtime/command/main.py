"""The command line of a generated compiler, which `colc compile` shares.

A call that only names a source imports no more than it needs, since start-up is most of its time.
"""

from __future__ import annotations

import sys

from ..diagnostics import refuse
from .job import Job
from .output import names_a_folder, protect
from .reporting import Report, conduct

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import NoReturn

    from ..compiler import Compiler


def main(compiler: Compiler) -> NoReturn:
    sys.exit(conduct(lambda: _command(compiler, sys.argv[1:])))


def _command(compiler: Compiler, arguments: list[str]) -> int:
    name = f"{compiler.name}_compiler"
    if len(arguments) == 1 and (arguments[0] == "-" or arguments[0][:1] not in ("", "-")):
        report = Report()
        report.attempt(arguments[0], lambda: Job(compiler).compile(arguments[0], None, report))
        return report.status

    from .options import Parser

    parser = Parser(f"python -m {name}", f"Compile {compiler.name} programs.")
    parser.add_sources()
    parser.add_common()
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
    if output and output != "-" and (len(sources) > 1 or names_a_folder(output)):
        from .batch import compile_many

        compile_many(sources, output, suffix, compile_one, report, other_inputs)
    elif len(sources) > 1:
        raise refuse(sources[1], "C001", "several sources need a folder for their results: add -o DIR")
    else:
        protect([*sources, *other_inputs], [output])
        report.attempt(sources[0], lambda: compile_one(sources[0], output, report))
