"""`colc explore`"""

from argparse import Namespace
from typing import Any

from colc.commands.descriptions import add_description, as_file, checked
from colc.loading import load_build
from colc.runtime.command.job import Job, printed
from colc.runtime.command.options import Parser
from colc.runtime.command.output import deliver, protect
from colc.runtime.command.rendering import as_text
from colc.runtime.command.reporting import Report
from colc.runtime.diagnostics import NOWHERE, Diagnostic
from colc.workbench.explorer import page, recording


def declare(parser: Parser) -> None:
    add_description(parser)
    parser.add_path("source", "SOURCE", "a text to step through, or - for standard input", "?")
    parser.add_spelling()
    parser.add_output("write the page to this file")


def run(options: Namespace, report: Report) -> None:
    with as_file(options.description) as options.description:
        description = checked(options, report).description
        protect([options.source or "-", *(source.name for source in description.sources)], [options.output])
        deliver([page(description, _record(options, report) if options.source else None)], options.output)


def _record(options: Namespace, report: Report) -> dict[str, Any]:
    """A faulty source is reported as usual, and has a page all the same: that is when one is wanted most."""
    compiler = load_build(options.description, options.method, options.encoding).compiler
    job = Job(compiler, options.spelling, options.encoding)
    source = job.completed(job.read(options.source, report))
    result = job.translate(source)
    recorded = recording.record(compiler, source, job.spelling)
    report.add(result.diagnostics)
    if recorded["cut"]:
        message = f"the page holds the first {recording.STEP_LIMIT:,} steps only"
        report.add([Diagnostic(source, NOWHERE, "warning", "D570", message)])
    errors = [one for one in result.diagnostics if one.severity == "error"]
    return recorded | {
        "diagnostics": [as_text(one, False).rstrip() for one in result.diagnostics],
        "faults": [one.place for one in errors if one.file == source.name],
        "failure": next((f"Line {one.line}: error {one.code}: {one.message}" for one in errors), ""),
        "result": "".join(printed(result)),
    }
