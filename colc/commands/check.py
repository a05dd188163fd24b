"""`colc check`"""

import os
from argparse import Namespace

from colc import pipeline
from colc.commands.descriptions import add_description, checked, read
from colc.methods.catalogue import METHODS
from colc.runtime.command.options import Parser
from colc.runtime.command.output import deliver
from colc.runtime.command.reporting import Report
from colc.runtime.diagnostics import NOWHERE, Diagnostic, Refusal
from colc.runtime.source import Source
from colc.workbench.project import Project


def declare(parser: Parser) -> None:
    add_description(parser, "the recognizer, in place of the description's own; or all, to see which take the grammar")


def run(options: Namespace, report: Report) -> None:
    try:
        (_survey if options.method == "all" else checked)(options, report)
    except Refusal as refusal:
        last = refusal.diagnostics[-1]
        last.notes += _whole(options.description, last)
        raise


def _whole(part: str, fault: Diagnostic) -> tuple[Diagnostic, ...]:
    """A note on the description that includes this file, if the fault is none there."""
    path, project = os.path.realpath(part), Project({}, [os.getcwd()])
    if fault.place == NOWHERE or not os.path.isfile(path) or (main := project.main(path)) == path:
        return ()
    if any((one.code, one.place) == (fault.code, fault.place) for one in project.check(main)):
        return ()
    message = f"this includes {part}; a part is checked with the whole"
    return (Diagnostic(Source("", os.path.relpath(main)), NOWHERE, "note", "", message),)


def _survey(options: Namespace, report: Report) -> None:
    """Says of each method whether it takes the grammar. Only a fault that every method finds is an error."""
    description = read(options.description, options.encoding)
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
