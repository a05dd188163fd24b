"""`colc table`"""

from argparse import Namespace

from colc import pipeline
from colc.commands.descriptions import add_description, checked
from colc.runtime.command.options import Parser
from colc.runtime.command.output import deliver, protect
from colc.runtime.command.reporting import Report


def declare(parser: Parser) -> None:
    add_description(parser)
    parser.add_output()


def run(options: Namespace, report: Report) -> None:
    description = checked(options, report)
    protect([source.name for source in description.description.sources], [options.output])
    deliver([pipeline.table(description)], options.output)
