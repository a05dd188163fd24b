"""`colc run`"""

from argparse import Namespace

from colc import load, targets
from colc.commands.descriptions import add_description, loaded
from colc.commands.flags import add_native
from colc.commands.programs import program, require_target
from colc.runtime.command.job import Job
from colc.runtime.command.options import Parser
from colc.runtime.command.reporting import Report


def declare(parser: Parser) -> None:
    add_description(parser)
    parser.add_source()
    add_native(parser)


def run(options: Namespace, report: Report) -> None:
    build = loaded(options, report, options.source)
    job = Job(build.compiler, options.spelling, options.encoding)
    target = require_target(build, options.description, native=options.native)

    def execute() -> int | None:
        compiled = program(target, job, options.source, report)
        return compiled and targets.run(target, *compiled, load=load, native=options.native)

    report.attempt(options.source, execute)
