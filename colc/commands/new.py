"""`colc new`"""

import os
import shlex
from argparse import Namespace
from pathlib import Path

from colc.runtime.command.options import Parser
from colc.runtime.command.output import deliver, make_folder, unwritable
from colc.runtime.command.reporting import Report
from colc.runtime.diagnostics import refuse
from colc.workbench.starter import NAME, starter


def declare(parser: Parser) -> None:
    parser.add_path("name", "NAME", "the folder to make, whose name the language takes")


def run(options: Namespace, report: Report) -> None:
    folder, name = Path(options.name), os.path.basename(os.path.abspath(options.name))
    if not NAME.fullmatch(name):
        message = "a name begins with a letter, and has at most 64 ASCII letters, digits, - and _"
        raise refuse(options.name, "C001", message)
    files = {folder / path: text for path, text in starter(name).items()}
    for path in files:
        if os.path.lexists(path):
            raise refuse(str(path), "C004", "this is there already, so nothing was written")
    make_folder(options.name)
    _write(files)
    description, example = (shlex.quote(str(folder / path)) for path in (f"{name}.col", "examples/primes.txt"))
    deliver([f"Try:\n    colc run {description} {example}\n    colc test {description}\n"], None)


def _write(files: dict[Path, str]) -> None:
    """All the files, or none."""
    written: list[Path] = []
    for path, text in files.items():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("x", encoding="utf-8", newline="") as file:
                written.append(path)
                file.write(text)
        except OSError as error:
            for one in written:
                one.unlink(missing_ok=True)
            raise unwritable(str(path), error) from None
