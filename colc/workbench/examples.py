"""The examples beside a description: sources, each with the results that are expected of it."""

import difflib
import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from colc.loading import Build
from colc.runtime.command.main import Job
from colc.runtime.command.output import deliver, unwritable
from colc.runtime.command.printing import pieces
from colc.runtime.command.rendering import visible
from colc.runtime.diagnostics import Refusal, refuse
from colc.runtime.mstructure import show
from colc.runtime.reading import read_bytes, read_source
from colc.runtime.source import Source
from colc.workbench.examples_running import execute, message_line

UNITS, CODE, OUTPUT, MESSAGES, INPUT = ".units", ".code", ".out", ".err", ".in"
RESULTS = (MESSAGES, OUTPUT, CODE, UNITS)
DIFFERENCE_LIMIT = 200
# difflib can take time that is quadratic in the number of lines.
COMPARED_LIMIT = 5000

Results = dict[str, str]  # by suffix


@dataclass(frozen=True)
class Example:
    path: Path

    def beside(self, suffix: str) -> Path:
        return self.path.with_suffix(suffix)

    def expected(self) -> Results:
        return {
            suffix: read_bytes(str(self.beside(suffix))).decode("utf-8-sig", "backslashreplace").replace("\r\n", "\n")
            for suffix in RESULTS
            if self.beside(suffix).is_file()
        }

    def update(self, suffix: str, text: str | None) -> None:
        """None removes the file."""
        path = self.beside(suffix)
        if text is not None:
            deliver([text], str(path))
            return
        try:
            path.unlink()
        except OSError as error:
            raise unwritable(str(path), error) from None


def folder_of(description: Path) -> Path:
    shared = description.parent / "examples"
    return shared / description.stem if (shared / description.stem).is_dir() else shared


def find_examples(description: Path) -> list[Example]:
    folder = folder_of(description)
    others = {description.parent / "examples" / other.stem for other in description.parent.glob("*.col")}
    named: dict[Path, list[Path]] = {}
    for parent, folders, files in os.walk(folder):
        folders[:] = [name for name in folders if _counts(name) and Path(parent, name) not in others]
        for path in (Path(parent, name) for name in sorted(files) if _counts(name)):
            named.setdefault(path.with_suffix(""), []).append(path)
    examples, faults = [], []
    for _, paths in sorted(named.items()):
        match [path for path in paths if path.suffix not in (*RESULTS, INPUT)]:
            case [source]:
                examples.append(Example(source))
            case []:
                faults += refuse(str(paths[0]), "D531", "there is no source of this name beside it").diagnostics
            case [first, second, *_]:
                message = f"this would share its results with {first.name}; rename one of them"
                faults += refuse(str(second), "D531", message).diagnostics
    if faults:
        raise Refusal(*faults)
    return examples


def _counts(name: str) -> bool:
    return not name.startswith((".", "README", "__pycache__")) and not name.endswith("~")


@dataclass(frozen=True)
class Subject:
    """A compiler under test. `arguments` are those that have `colc run` use the same one."""

    build: Build
    arguments: tuple[str, ...]
    encoding: str | None
    seconds: float

    def read(self, example: Example) -> Source:
        """Under its bare name, so that no result depends on where the folder is."""
        return Source(read_source(str(example.path), self.encoding)[0].text, example.path.name)

    def results(self, example: Example, wanted: Iterable[str]) -> Results:
        """What is wanted, and the messages of the last stage that it needs."""
        wanted, found = set(wanted), {}
        job, source = Job(self.build.compiler), self.read(example)
        if UNITS in wanted:
            analysis = job.analyze(source)
            found[UNITS] = "".join(show(unit) + "\n" for unit in analysis.units)
            diagnostics = analysis.diagnostics
        if CODE in wanted or not wanted & {UNITS, OUTPUT}:
            result = job.translate(source)
            if CODE in wanted:
                found[CODE] = result.code if result.code or result.value is None else "".join(pieces(result.value))
            diagnostics = result.diagnostics
        if OUTPUT in wanted:
            given = read_bytes(str(example.beside(INPUT))) if example.beside(INPUT).is_file() else b""
            found[OUTPUT], messages = execute(self.build, self.arguments, example.path, given, self.seconds)
        else:
            messages = "".join(
                message_line(source.name, one.file, one.line, one.column, one.severity, one.code, one.message)
                for one in diagnostics
            )
        folders = sorted({os.path.dirname(file) + os.sep for file in self.build.files}, key=len, reverse=True)
        for folder in (folder for folder in folders if len(folder) > 2):
            messages = messages.replace(folder, "")
        return {suffix: _as_stored(text) for suffix, text in (found | {MESSAGES: messages}).items()}


def _as_stored(text: str) -> str:
    return text.encode("utf-8", "backslashreplace").decode().replace("\r\n", "\n").removeprefix("\ufeff")


def difference(old: str, new: str, old_name: str, new_name: str) -> str:
    """A unified diff that is fit for a terminal. Of a long one, only the beginning."""
    before, after = _lines(old), _lines(new)
    same = next((n for n, pair in enumerate(zip(before, after, strict=False)) if pair[0] != pair[1]), None)
    end = (min(len(before), len(after)) if same is None else same) + COMPARED_LIMIT
    lines = "\n".join(difflib.unified_diff(before[:end], after[:end], old_name, new_name, lineterm="")).split("\n")
    if len(lines) > DIFFERENCE_LIMIT or max(len(before), len(after)) > end:
        lines[DIFFERENCE_LIMIT:] = ["\\ The rest is not shown"]
    return "".join(visible(line) + "\n" for line in lines)


def _lines(text: str) -> list[str]:
    *whole, rest = text.split("\n")
    return whole + [f"{rest}\n\\ No newline at end of file"] * bool(rest)
