"""`colc explore`"""

from __future__ import annotations

from colc.commands.descriptions import add_description, checked
from colc.loading import load_build
from colc.runtime.command.main import Job
from colc.runtime.command.output import deliver, protect
from colc.runtime.command.printing import pieces
from colc.runtime.command.rendering import as_text
from colc.runtime.diagnostics import NOWHERE, Diagnostic
from colc.runtime.source import Source
from colc.workbench.explorer import page, recording

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import Namespace
    from typing import Any

    from colc.runtime.command.options import Parser
    from colc.runtime.command.reporting import Report


def declare(parser: Parser) -> None:
    add_description(parser)
    parser.add_argument("source", nargs="?", metavar="SOURCE", help="a text to step through, or - for standard input")
    parser.add_spelling()
    parser.add_output("write the page to this file")


def run(options: Namespace, report: Report) -> None:
    description = checked(options, report).description
    protect([options.source or "-", *(source.name for source in description.sources)], [options.output])
    deliver([page(description, _record(options, report) if options.source else None)], options.output)


def _record(options: Namespace, report: Report) -> dict[str, Any]:
    """A faulty source is reported as usual, and has a page all the same: that is when one is wanted most."""
    compiler = load_build(options.description, options.method, options.encoding).compiler
    job = Job(compiler, options.spelling, options.encoding)
    source = job.read(options.source, report)
    result = job.translate(source)
    if not result.failed and not source.text.endswith("\n") and compiler.analyze(source, job.spelling).failed:
        source = Source(source.text + "\n", source.name)  # as the job did
    recorded = recording.record(compiler, source, job.spelling)
    report.add(result.diagnostics)
    if recorded["cut"]:
        message = f"the page holds the first {recording.STEP_LIMIT:,} steps only"
        report.add([Diagnostic(source, NOWHERE, "warning", "D570", message)])
    errors = (one for one in result.diagnostics if one.severity == "error")
    return recorded | {
        "diagnostics": [as_text(one, False).rstrip() for one in result.diagnostics],
        "failure": next((f"Line {one.line}: error {one.code}: {one.message}" for one in errors), ""),
        "result": result.code or ("" if result.value is None else "".join(pieces(result.value))),
    }
