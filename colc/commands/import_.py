"""`colc import`"""

from __future__ import annotations

from colc.runtime.command.output import deliver, protect
from colc.workbench.importing import import_grammar

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import Namespace

    from colc.runtime.command.options import Parser
    from colc.runtime.command.reporting import Report


def declare(parser: Parser) -> None:
    parser.add_argument("description", metavar="FILE", help="a grammar of Lark (.lark) or of ANTLR 4 (.g4)")
    parser.add_argument("--start", metavar="RULE", help="the rule that must take the whole text")
    parser.add_argument(
        "--method",
        choices=("descent", "lr", "general"),
        metavar="NAME",
        help="descent, lr or general, in place of the fastest that is right",
    )
    parser.add_output("write the description to this file", "OUT.col")
    parser.add_encoding()


def run(options: Namespace, report: Report) -> None:
    imported = import_grammar(options.description, options.start, options.method, options.encoding)
    report.add(imported.warnings)
    protect(imported.files, [options.output])
    deliver([imported.text], options.output)
