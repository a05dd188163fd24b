"""The DESCRIPTION argument: how it is declared, and the two ways in which commands take it."""

from __future__ import annotations

from colc.locate import require_file

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import Namespace

    from colc.loading import Build
    from colc.pipeline import Checked
    from colc.runtime.command.options import Parser
    from colc.runtime.command.reporting import Report


def add_description(parser: Parser) -> None:
    parser.add_argument("description", metavar="DESCRIPTION", help="a .col file, or the name of a bundled language")
    parser.add_argument("--method", metavar="NAME", help="the recognizer, in place of the description's own")
    parser.add_encoding()


def checked(options: Namespace, report: Report) -> Checked:
    """The description, read and checked. None of its Python is run."""
    from pathlib import Path

    from colc import pipeline

    result = pipeline.check(pipeline.read(Path(require_file(options.description)), options.encoding), options.method)
    report.add(result.warnings)
    return result


def loaded(options: Namespace, report: Report) -> Build:
    """The description's compiler, from the cache if it is there."""
    from colc.loading import load_build

    build = load_build(options.description, options.method, options.encoding)
    report.add(build.warnings)
    return build
