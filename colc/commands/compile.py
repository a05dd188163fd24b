"""`colc compile`"""

from __future__ import annotations

from colc.commands.descriptions import add_description, loaded
from colc.runtime.command.main import Job, compile_all
from colc.runtime.command.output import deliver_bytes
from colc.runtime.diagnostics import refuse

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import Namespace

    from colc.runtime.command.options import Parser
    from colc.runtime.command.reporting import Report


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
    build = loaded(options, report)
    job = Job(build.compiler, options.spelling, options.encoding)

    def emit(path: str, output: str | None, report: Report) -> None:
        from colc import load, targets
        from colc.commands.run import program

        if compiled := program(build, job, path, report, native=True):
            content = targets.emit(*compiled, options.emit, load=load)
            deliver_bytes([content], output, 0o777 if options.emit == "executable" else 0o666)

    compile_one = job.compile if options.emit == "code" else emit
    compile_all(options.sources, options.output, compile_one, report, SUFFIXES[options.emit], build.files)
