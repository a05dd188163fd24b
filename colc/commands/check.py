"""`colc check`"""

from __future__ import annotations

from colc.commands.descriptions import add_description, checked
from colc.locate import require_file
from colc.runtime.command.output import deliver
from colc.runtime.diagnostics import Diagnostic, Refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import Namespace

    from colc.runtime.command.options import Parser
    from colc.runtime.command.reporting import Report


def declare(parser: Parser) -> None:
    add_description(parser)


def run(options: Namespace, report: Report) -> None:
    if options.method == "all":
        _survey(options, report)
    else:
        checked(options, report)


def _survey(options: Namespace, report: Report) -> None:
    """Says of each method whether it takes the grammar. Only a fault that every method finds is an error."""
    from pathlib import Path

    from colc import pipeline
    from colc.methods.catalogue import METHODS

    description = pipeline.read(Path(require_file(options.description)), options.encoding)
    found: dict[str, list[Diagnostic]] = {}
    for method in METHODS:
        try:
            found[method] = pipeline.check(description, method).warnings
        except Refusal as refusal:
            found[method] = refusal.diagnostics
    everywhere = set.intersection(*({*map(str, some)} for some in found.values()))
    report.add(common := [one for one in found[METHODS[0]] if str(one) in everywhere])
    if not any(one.severity == "error" for one in common):
        deliver((f"{method:<12} {_verdict(some, everywhere)}\n" for method, some in found.items()), None)


def _verdict(diagnostics: list[Diagnostic], everywhere: set[str]) -> str:
    own = sorted((one for one in diagnostics if str(one) not in everywhere), key=lambda one: one.severity)
    if not own:
        return "yes"
    return f"{'no ' if own[0].severity == 'error' else 'yes'}  {own[0]}"
