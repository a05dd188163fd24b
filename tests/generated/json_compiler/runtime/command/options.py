"""The options that colc's commands share with a generated compiler. Only a call that has options imports this."""

from __future__ import annotations

import argparse

from .reporting import WRONG_CALL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn


class Parser(argparse.ArgumentParser):
    def __init__(self, prog: str, description: str) -> None:
        # Abbreviations would be frozen with the options. A fixed width saves importing shutil to measure the terminal.
        super().__init__(
            prog=prog,
            description=description,
            allow_abbrev=False,
            formatter_class=lambda prog: argparse.HelpFormatter(prog, max_help_position=26, width=80),
        )
        self.set_defaults(format="text")

    def error(self, message: str) -> NoReturn:
        self.exit(WRONG_CALL, f"{self.prog}: error C001: {message}\n{self.format_usage()}")

    def read(self, arguments: list[str]) -> argparse.Namespace:
        """Options may stand among the operands, but for those after `--`."""
        return self.parse_args(arguments) if "--" in arguments else self.parse_intermixed_args(arguments)

    def add_sources(self) -> None:
        self.add_path("sources", "SOURCE", "a file, or - for standard input", "+")
        self.add_output("the file for the result, or the folder for those of several sources", "PATH")
        self.add_spelling()

    def add_source(self) -> None:
        self.add_path("source", "SOURCE", "a file, or - for standard input")
        self.add_spelling()

    def add_output(self, purpose: str = "write the result to this file", metavar: str = "FILE") -> None:
        self.add_argument("-o", dest="output", type=_path, metavar=metavar, help=purpose)

    def add_spelling(self) -> None:
        self.add_argument("--spelling", metavar="NAME", help="the spelling of the source, in place of recognising it")

    def add_common(self) -> None:
        """For every command that reads files and reports on them."""
        common = self.add_argument_group("files and diagnostics")
        common.add_argument(
            "--encoding", type=_encoding, metavar="NAME", help="the encoding of files that are not UTF-8"
        )
        common.add_argument(
            "--format", choices=("text", "json"), metavar="FORMAT", help="how diagnostics are written: text or json"
        )

    def add_path(self, name: str, metavar: str, purpose: str, nargs: str | None = None) -> None:
        self.add_argument(name, type=_path, nargs=nargs, metavar=metavar, help=purpose)


def _path(path: str) -> str:
    if not path:
        raise argparse.ArgumentTypeError("the path is empty")
    return path


def _encoding(name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise argparse.ArgumentTypeError(f"{name!r} is no encoding; try utf-8, cp1252, latin-1 or utf-16") from None
    return name
