"""How a command speaks and ends: diagnostics on standard error, and an exit status that follows from them."""

from __future__ import annotations

import io
import os
import sys

from ..diagnostics import Refusal, refuse
from .output import unwritable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from ..diagnostics import Diagnostic

FAULT = 1
WRONG_CALL = 2
# What a shell reports of a program that SIGINT or SIGPIPE ended.
INTERRUPTED = 130
PIPE_CLOSED = 141

_WRONG_CALLS = ("C001", "C002", "C003", "C004")


class Report:
    """Writes diagnostics as text or as JSON, and keeps the exit status that they call for."""

    def __init__(self, style: str = "text") -> None:
        self.style = style
        self.status = 0
        self.terminal = style == "text" and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self.write: Callable[[str], object] = sys.stderr.write

    def add(self, diagnostics: Iterable[Diagnostic]) -> None:
        for diagnostic in diagnostics:
            from .rendering import as_json, as_text

            if diagnostic.severity == "error":
                self.status = max(self.status, WRONG_CALL if diagnostic.code in _WRONG_CALLS else FAULT)
            if self.style == "json":
                self.write(as_json(diagnostic))
            else:
                self.write(as_text(diagnostic, self.terminal and not os.environ.get("NO_COLOR")))

    def attempt(self, name: str, work: Callable[[], int | None]) -> None:
        """Do the work on the file `name`, and report a refusal or an exhausted resource."""
        try:
            status = work() or 0
        except Refusal as refusal:
            diagnostics = refusal.diagnostics
        except MemoryError:
            diagnostics = None
        except RecursionError:
            diagnostics = refuse(name, "C014", "the text is nested too deeply").diagnostics
        else:
            self.status = max(self.status, status)
            return
        # Only here, with the exception gone, is the memory that its frames held free again.
        self.status = max(self.status, FAULT)
        self.add(diagnostics or refuse(name, "C013", "there is not enough memory to finish").diagnostics)


def conduct(command: Callable[[], int]) -> int:
    """Run a whole command with streams that do not depend on the locale, and end quietly when told to."""
    _settle_streams()
    try:
        try:
            return command()
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        _abandon_output()
        return PIPE_CLOSED
    except OSError as error:
        _abandon_output()
        report = Report()
        report.add(_explain(error).diagnostics)
        return report.status


def _explain(error: OSError) -> Refusal:
    """Files are written where their names are known. So this is about a path that was looked at, or has no name."""
    if error.filename:
        return refuse(str(error.filename), "C002", f"cannot be read: {error.strerror}")
    if isinstance(error, FileNotFoundError):
        return refuse(".", "C002", "the current folder is not there any more")
    return unwritable("<stdout>", error)


def _settle_streams() -> None:
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
        stream = getattr(sys, name)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    sys.set_int_max_str_digits(0)


def _abandon_output() -> None:
    """Python flushes its streams once more at exit, and would complain."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
