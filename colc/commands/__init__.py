"""The command line. Each command is a module here, which is imported only when it is called.

A command's module has `declare(parser)`, which adds its arguments, and `run(options, report)`. `run` raises Refusal
or adds diagnostics to the report, from which the exit status follows; it may also return a status.
"""

from __future__ import annotations

import importlib
import keyword
import sys

from colc import __version__
from colc.runtime.command.options import Parser
from colc.runtime.command.reporting import WRONG_CALL, Report

COMMANDS = {
    "new": "start a project: a small language with its examples and tests",
    "build": "write a description's compiler as a standalone Python package",
    "compile": "compile sources to object code",
    "run": "compile a source and execute its object code",
    "parse": "print the M-structures of a source",
    "table": "print the Syntax Table of a description",
    "check": "report the faults and hazards of a description",
    "explore": "write a page with diagrams and a stepper",
    "fmt": "lay out descriptions",
    "lsp": "serve an editor, for descriptions or for a described language",
    "test": "run a description's examples, and name what none reaches",
    "generate": "write random sentences that cover every alternative",
    "diff": "show what two versions of a description do differently",
    "import": "make a description from a Lark or ANTLR grammar",
    "languages": "list the bundled languages",
}

USAGE = "usage: colc COMMAND [ARGUMENT ...]\n"


def dispatch(arguments: list[str]) -> int:
    match arguments:
        case ["-h" | "--help", *_] | ["help"]:
            sys.stdout.write(_overview())
        case ["--version", *_]:
            print(f"colc {__version__}")
        case ["help", name, *_]:
            return dispatch([name, "--help"])
        case [name, *rest] if name in COMMANDS:
            return _call(name, rest)
        case [name, *_]:
            from colc.suggestion import suggest

            hint = suggest(name, COMMANDS) or f"; choose from {', '.join(COMMANDS)}"
            sys.stderr.write(f"colc: error C001: {name!r} is no command{hint}\n{USAGE}")
            return WRONG_CALL
        case _:
            sys.stderr.write(_overview())
            return WRONG_CALL
    return 0


def _call(name: str, arguments: list[str]) -> int:
    command = importlib.import_module(f"{__name__}.{name}{'_' if keyword.iskeyword(name) else ''}")
    summary = COMMANDS[name]
    parser = Parser(f"colc {name}", f"{summary[0].upper()}{summary[1:]}.")
    command.declare(parser)
    options = parser.read(arguments)
    report = Report(options.format)
    report.attempt(getattr(options, "description", None) or "colc", lambda: command.run(options, report))
    return report.status


def _overview() -> str:
    commands = "".join(f"  {name:<11}{summary}\n" for name, summary in COMMANDS.items())
    return (
        f"{USAGE}\ncolc turns the description of a language into a whole compiler.\n\n{commands}\n"
        "A description is a .col file, or a bundled language: colc run algol prog.alg\n"
        "See also: colc COMMAND --help, colc --version\n"
    )
