"""The target that is a Python module. It defines `run(code)`, which gives an exit status or None."""

from __future__ import annotations

import os
import sys
from types import ModuleType

from colc.runtime.diagnostics import NOWHERE, Diagnostic, Refusal, refuse
from colc.runtime.source import Source


def run(path: str, code: str) -> int:
    try:
        with open(path, "rb") as file:
            text = file.read()
    except OSError as error:
        raise refuse(path, "C022", f"the machine cannot be read: {error.strerror}") from None
    module = sys.modules["colc_machine"] = ModuleType("colc_machine")
    module.__file__ = path
    folder = os.path.dirname(path)
    sys.path.append(folder)
    try:
        exec(compile(text, path, "exec", dont_inherit=True), vars(module))
        if not callable(getattr(module, "run", None)):
            raise refuse(path, "C022", "the machine has no function run(code)")
        status = module.run(code)
    except (Refusal, BrokenPipeError):
        raise
    except SystemExit as ending:
        if not isinstance(ending.code, int | None):
            raise _stopped(path, text, ending, str(ending.code)) from None
        status = ending.code
    except Exception as error:
        raise _stopped(path, text, error, f"{type(error).__name__}: {error}") from None
    finally:
        sys.path.remove(folder)
    if not isinstance(status, int | None):
        raise refuse(path, "C022", f"the machine's run(code) gave a {type(status).__name__}, and no exit status")
    sys.stdout.flush()
    return status or 0


def _stopped(path: str, text: bytes, error: BaseException, reason: str) -> Refusal:
    line = error.lineno if isinstance(error, SyntaxError) and error.filename == path else None
    entry = error.__traceback__
    while entry:
        if entry.tb_frame.f_code.co_filename == path:
            line = entry.tb_lineno
        entry = entry.tb_next
    lines = [each.decode(errors="replace") + "\n" for each in text.splitlines()]
    place = NOWHERE
    if line and line <= len(lines):
        place = sum(map(len, lines[:line])) - max(len(lines[line - 1].lstrip()), 1)
    sys.stdout.flush()
    return Refusal(Diagnostic(Source("".join(lines), path), place, "error", "C023", f"the machine stopped: {reason}"))
