"""`colc check`"""

from __future__ import annotations

from colc.commands.descriptions import add_description, checked

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import Namespace

    from colc.runtime.options import Parser
    from colc.runtime.reporting import Report


def declare(parser: Parser) -> None:
    add_description(parser)


def run(options: Namespace, report: Report) -> None:
    checked(options, report)
