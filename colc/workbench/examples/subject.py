"""What a compiler makes of an example, in the form of the files that hold results."""

import os
from collections.abc import Iterable
from dataclasses import dataclass

from colc.loading import Build
from colc.runtime.command.job import Job, printed
from colc.runtime.mstructure import show
from colc.runtime.reading import read_bytes, read_source
from colc.runtime.source import Source
from colc.workbench.examples import CODE, INPUT, MESSAGES, OUTPUT, UNITS, Example, Results
from colc.workbench.examples.running import execute, message_line


@dataclass(frozen=True)
class Subject:
    """A compiler under test, with the options that it was built with and that its programs run under."""

    build: Build
    seconds: float
    encoding: str | None = None
    method: str | None = None
    native: bool = False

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
                found[CODE] = "".join(printed(result))
            diagnostics = result.diagnostics
        if OUTPUT in wanted:
            given = read_bytes(str(example.beside(INPUT))) if example.beside(INPUT).is_file() else b""
            found[OUTPUT], messages = execute(self.build, self._flags(), example.path, given, self.seconds)
        else:
            messages = "".join(
                message_line(source.name, one.file, one.line, one.column, one.severity, one.code, one.message)
                for one in diagnostics
            )
        folders = sorted({os.path.dirname(file) + os.sep for file in self.build.files}, key=len, reverse=True)
        for folder in (folder for folder in folders if len(folder) > 2):
            messages = messages.replace(folder, "")
        return {suffix: _as_stored(text) for suffix, text in (found | {MESSAGES: messages}).items()}

    def _flags(self) -> list[str]:
        given = {"--method": self.method, "--encoding": self.encoding}
        return [f"{flag}={value}" for flag, value in given.items() if value] + ["--native"] * self.native


def _as_stored(text: str) -> str:
    return text.encode("utf-8", "backslashreplace").decode().replace("\r\n", "\n").removeprefix("\ufeff")
