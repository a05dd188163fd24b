"""`colc import`"""

from argparse import Namespace

from colc.runtime.command.options import Parser
from colc.runtime.command.output import deliver, protect
from colc.runtime.command.reporting import Report
from colc.workbench.importing import import_grammar


def declare(parser: Parser) -> None:
    parser.add_path("description", "FILE", "a grammar of Lark (.lark) or of ANTLR 4 (.g4)")
    parser.add_argument("--start", metavar="RULE", help="the rule that must take the whole text")
    parser.add_argument(
        "--method",
        choices=("descent", "lr", "general"),
        metavar="NAME",
        help="descent, lr or general, in place of the fastest that is right",
    )
    parser.add_output("write the description to this file", "OUT.col")
    parser.add_common()


def run(options: Namespace, report: Report) -> None:
    imported = import_grammar(options.description, options.start, options.method, options.encoding)
    report.add(imported.warnings)
    protect(imported.files, [options.output])
    deliver([imported.text], options.output)
