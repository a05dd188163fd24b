"""The target COL: the object code is a description, whose compiler translates standard input."""

from __future__ import annotations

import os
import sys
import tempfile
from collections.abc import Callable
from types import ModuleType

from colc.runtime.command.job import printed
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.runtime.reading import read_source


def run(code: str, name: str, load: Callable[[str], ModuleType]) -> int:
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "object.col")
        with open(path, "w", encoding="utf-8") as file:
            file.write(code)
        try:
            return _translate_input(load(path))
        except Refusal as refusal:
            _rename(refusal.diagnostics, os.path.realpath(path), f"<object code of {name}>")
            raise


def _translate_input(compiler: ModuleType) -> int:
    source, warnings = read_source("-")
    result = compiler.translate(source.text, source.name)
    if result.failed:
        raise Refusal(*warnings, *result.diagnostics)
    for warning in (*warnings, *result.diagnostics):
        sys.stderr.write(f"{warning}\n")
    sys.stdout.buffer.writelines(piece.encode() for piece in printed(result))
    sys.stdout.flush()
    return 0


def _rename(diagnostics: list[Diagnostic], path: str, name: str) -> None:
    for diagnostic in diagnostics:
        if os.path.realpath(diagnostic.source.name) == path:
            diagnostic.source.name = name
        _rename(list(diagnostic.notes), path, name)
