"""`colc run`"""

from __future__ import annotations

import os

from colc import load, targets
from colc.commands.descriptions import add_description, loaded
from colc.locate import BUNDLED
from colc.runtime.command.main import Job

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import Namespace

    from colc.loading import Build
    from colc.runtime.command.options import Parser
    from colc.runtime.command.reporting import Report


def declare(parser: Parser) -> None:
    add_description(parser)
    parser.add_source()
    parser.add_argument("--native", action="store_true", help="run three-address code as machine code")


def run(options: Namespace, report: Report) -> None:
    build = loaded(options, report)
    job = Job(build.compiler, options.spelling, options.encoding)

    def execute() -> int | None:
        compiled = program(build, job, options.source, report, native=options.native)
        return compiled and targets.run(*compiled, load=load, native=options.native)

    report.attempt(options.source, execute)


def program(build: Build, job: Job, path: str, report: Report, *, native: bool) -> tuple[str | None, str, str] | None:
    """The target, the object code and the name of a source; or None if it has errors."""
    source = job.read(path, report)
    # The bundled `tac` is itself one of the back ends, so the other one takes its source and not its object code.
    if native and os.path.realpath(build.files[0]) == os.path.realpath(os.path.join(BUNDLED, "tac", "tac.col")):
        return targets.TAC_SOURCE, source.text, source.name
    result = job.translate(source)
    report.add(result.diagnostics)
    return None if result.failed else (build.target, result.code, source.name)
