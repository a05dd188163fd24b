"""Runs an example in a process of its own, since a program may crash, or never end."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import IO

from colc.loading import Build
from colc.runtime.diagnostics import refuse

OUTPUT_LIMIT = 64 * 2**20
_GLANCE = 0.05


def message_line(
    source: str, file: str, line: int | None, column: int | None, severity: str, code: str, message: str
) -> str:
    """A line of an .err file: a diagnostic without the name of the source."""
    where = ":".join(str(part) for part in (file * (file != source), line, column) if part)
    return f"{where}{': ' * bool(where)}{severity} {code}: {message}\n"


def execute(build: Build, flags: list[str], path: Path, given: bytes, seconds: float) -> tuple[str, str]:
    """What `colc run` prints, and its messages."""
    if build.target is None:
        raise refuse(
            str(path),
            "C020",
            "the description has no TARGET, so nothing can be run; a .code file holds what `colc compile` prints",
        )
    # -P keeps an example such as re.py from being imported.
    command = [sys.executable, "-P", "-m", "colc", "run", "--format=json", *flags, "--", build.files[0], path.name]
    with tempfile.TemporaryFile() as stdin, tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        stdin.write(given)
        stdin.seek(0)
        with subprocess.Popen(
            command, stdin=stdin, stdout=stdout, stderr=stderr, cwd=path.parent, env=_environment()
        ) as process:
            try:
                excess = _watch(process, (stdout, stderr), seconds)
            finally:
                process.kill()
        if excess:
            raise refuse(str(path), "D534", f"the program was stopped, since it {excess}")
        output, errors = _text(stdout), _text(stderr)
    lines = [_message(line, build, path) for line in errors.splitlines(keepends=True)]
    # An error that colc reports implies its status.
    if process.returncode and not (process.returncode == 1 and any("error " in line for line in lines)):
        lines.append(f"exit status {process.returncode}\n")
    return output, "".join(lines)


def _environment() -> dict[str, str]:
    """The process starts in another folder, where relative paths would mean something else."""
    environment = dict(os.environ)
    if cache := environment.get("COLC_CACHE"):
        environment["COLC_CACHE"] = os.path.abspath(cache)
    if paths := environment.get("PYTHONPATH"):
        environment["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, paths.split(os.pathsep)))
    return environment


def _watch(process: subprocess.Popen[bytes], outputs: tuple[IO[bytes], ...], seconds: float) -> str | None:
    """Waits until the process ends, or passes a limit, which is given in words."""
    deadline = time.monotonic() + seconds
    while True:
        try:
            process.wait(_GLANCE)
        except subprocess.TimeoutExpired:
            if any(os.fstat(output.fileno()).st_size > OUTPUT_LIMIT for output in outputs):
                return f"wrote more than {OUTPUT_LIMIT >> 20} MB"
            if time.monotonic() > deadline:
                return f"ran for more than {seconds:g} s; see --timeout"
        else:
            return None


def _text(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode("utf-8", "backslashreplace")


def _message(line: str, build: Build, path: Path) -> str:
    """Standard error has colc's diagnostics as JSON, among what the program itself wrote there."""
    try:
        fields = json.loads(line)
        parts = [fields[name] for name in ("file", "line", "column", "severity", "code", "message")]
        file, severity, code = os.path.join(path.parent, parts[0]), parts[3], parts[4]
    except (ValueError, TypeError, KeyError, RecursionError):
        return line.removeprefix(f"{path.name}:").removesuffix("\n") + "\n"
    if severity == "warning" and (code == "C010" or os.path.abspath(file) in build.files):
        return ""
    if code in ("C021", "C024") and severity == "error":
        raise refuse(str(path), code, parts[5])
    return message_line(path.name, *parts)
