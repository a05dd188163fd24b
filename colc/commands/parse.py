"""`colc parse`"""

from argparse import Namespace
from itertools import chain

from colc.commands.descriptions import add_description, loaded
from colc.runtime.command.job import Job
from colc.runtime.command.options import Parser
from colc.runtime.command.output import deliver, protect
from colc.runtime.command.reporting import Report
from colc.runtime.mstructure import show


def declare(parser: Parser) -> None:
    add_description(parser)
    parser.add_source()
    parser.add_output()
    parser.add_argument("--trace", action="store_true", help="print each step of the recognizer first")


def run(options: Namespace, report: Report) -> None:
    build = loaded(options, report, options.source)
    protect([options.source, *build.files], [options.output])
    report.attempt(
        options.source, lambda: _parse(Job(build.compiler, options.spelling, options.encoding), options, report)
    )


def _parse(job: Job, options: Namespace, report: Report) -> None:
    """The units that were understood are printed in spite of errors, but replace no file then."""
    to_file = options.output not in (None, "-")
    steps: list[str] = []
    trace = steps.append if to_file else print
    analysis = job.analyze(job.read(options.source, report), trace if options.trace else None)
    if not (to_file and analysis.failed):
        deliver((line + "\n" for line in chain(steps, map(show, analysis.units))), options.output)
    report.add(analysis.diagnostics)
