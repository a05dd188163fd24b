"""`colc compile`"""

from argparse import Namespace
from collections.abc import Callable

from colc.commands.descriptions import add_description, loaded
from colc.loading import Build
from colc.runtime.command.job import Job
from colc.runtime.command.main import compile_all
from colc.runtime.command.options import Parser
from colc.runtime.command.output import deliver_bytes
from colc.runtime.command.reporting import Report
from colc.runtime.diagnostics import refuse

SUFFIXES = {"code": ".code", "llvm": ".ll", "object": ".o", "executable": ""}


def declare(parser: Parser) -> None:
    add_description(parser)
    parser.add_sources()
    parser.add_argument(
        "--emit",
        choices=SUFFIXES,
        default="code",
        metavar="KIND",
        help="code (the default), or from three-address code: llvm, object or executable",
    )


def run(options: Namespace, report: Report) -> None:
    if options.emit in ("object", "executable") and options.output is None:
        raise refuse(options.sources[0], "C001", f"--emit {options.emit} writes no text: add -o FILE")
    build = loaded(options, report, options.sources[-1])
    job = Job(build.compiler, options.spelling, options.encoding)
    compile_one = job.compile if options.emit == "code" else _emitter(build, job, options)
    compile_all(options.sources, options.output, compile_one, report, SUFFIXES[options.emit], build.files)


def _emitter(build: Build, job: Job, options: Namespace) -> Callable[[str, str | None, Report], None]:
    from colc import load, targets
    from colc.commands.programs import program, require_target

    target = require_target(build, options.description, native=True)

    def emit(path: str, output: str | None, report: Report) -> None:
        if compiled := program(target, job, path, report):
            content = targets.emit(target, *compiled, options.emit, load=load)
            deliver_bytes([content], output, 0o777 if options.emit == "executable" else 0o666)

    return emit
