"""`colc build`"""

from argparse import Namespace

from colc import folder, pipeline
from colc.commands.descriptions import add_description, checked
from colc.runtime.command.options import Parser
from colc.runtime.command.output import deliver
from colc.runtime.command.reporting import Report
from colc.runtime.diagnostics import refuse


def declare(parser: Parser) -> None:
    add_description(parser)
    parser.add_output("the package's folder (default: NAME_compiler)", "DIR")
    parser.add_argument("--check", action="store_true", help="write nothing; print a diff if DIR is out of date")


def run(options: Namespace, report: Report) -> None:
    if options.output == "-":
        raise refuse("<stdout>", "C001", "a package is a folder, and cannot go to standard output")
    description = checked(options, report)
    files = pipeline.generate(description)
    path = options.output or f"{description.description.name}_compiler"
    if not options.check:
        folder.write(path, files)
    elif difference := folder.difference(path, files):
        deliver([difference], None)
        raise refuse(path, "C016", "the package is out of date; build it without --check")
