"""`colc lsp`"""

from argparse import Namespace
from importlib.util import find_spec

from colc.loading import load_build
from colc.runtime.command.options import Parser
from colc.runtime.command.reporting import Report
from colc.runtime.diagnostics import refuse


def declare(parser: Parser) -> None:
    parser.add_path("description", "DESCRIPTION", "serve the sources of this language, and not .col files", "?")
    parser.add_argument("--stdio", action="store_true", help="changes nothing; some editors pass it")


def run(options: Namespace, report: Report) -> None:
    if find_spec("pygls") is None:
        message = "a language server needs pygls; install the extra colc[lsp], or run: pip install pygls"
        raise refuse("colc", "D580", message)
    if options.description is None:
        from colc.workbench.server.for_descriptions import DescriptionServer

        DescriptionServer().serve()
    else:
        from colc.workbench.server.for_sources import SourceServer

        SourceServer(lambda: load_build(options.description).compiler).serve()
