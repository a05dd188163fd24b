"""From the name of a description to its compiler, through the build cache.

When the cache has the build, no stage of the pipeline is imported.
"""

from __future__ import annotations

import marshal
import os
import re

from . import cache
from .in_memory import compile_package, import_package
from .locate import find_file, require_file
from .runtime.diagnostics import Diagnostic, Refusal
from .runtime.reading import decode_description, read_bytes
from .runtime.source import Source

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from types import ModuleType
    from typing import Any

    from .runtime.compiler import Compiler

    # A build as plain data, in which a file is its number among those read.
    Entry = dict[str, Any]

_INCLUDE = re.compile(r"""INCLUDE[ \t]*(["'])(.*?)\1""")


class Build:
    """A description's compiler, and what the commands need to know of the description."""

    def __init__(self, entry: Entry, sources: list[Source], key: str) -> None:
        self.files = tuple(os.path.abspath(sources[number].name) for number in entry["files"])
        self.warnings = [_unpack(warning, sources) for warning in entry["warnings"]]
        self.target: str | None = entry["target"]
        if self.target not in (None, "tac", "col"):
            beside = os.path.dirname(sources[entry["target file"]].name)
            self.target = os.path.abspath(os.path.join(beside, entry["target"]))

        # The same text in another folder has other Python modules beside it, so it is another package.
        name = f"{entry['name']}_compiler_{cache.key(key.encode(), *map(os.fsencode, self.files))[:12]}"
        self.package: ModuleType = import_package(name, entry["modules"])
        self.compiler: Compiler = self.package._COMPILER
        import_package(f"{name}.translator", entry["modules"]).Translator.description_files = self.files


def load_build(description: str, method: str | None = None, encoding: str | None = None) -> Build:
    path = require_file(description)
    sources, contents = _survey(path, encoding)
    key = cache.key(ascii((os.path.basename(path), method, encoding)).encode(), *contents)
    if sources and (stored := cache.fetch(key)):
        return Build(marshal.loads(stored), sources, key)

    surveyed = len(sources)
    entry = _build(path, method, encoding, sources)
    if len(sources) == surveyed:
        cache.store(key, marshal.dumps(entry))
    else:
        key = cache.key(key.encode(), *(ascii(source.text).encode() for source in sources))
    return Build(entry, sources, key)


def _survey(path: str, encoding: str | None) -> tuple[list[Source], list[bytes]]:
    """The files that a description may read, and what its build depends on: their bytes, and which includes which.

    This looks for includes without parsing, and may err either way. A file too many only makes the key stricter.
    A file too few is noticed after the build, which is then not stored.
    """
    # What is read from a pipe is gone, and must be left to the pipeline.
    paths = [path] if os.path.isfile(path) else []
    numbers = {os.path.realpath(path): 0}
    sources, contents = [], []
    for file in paths:
        try:
            data = read_bytes(os.path.abspath(file))
            source, _ = decode_description(data, file, encoding)
        except Refusal:
            return [], []
        included = []
        for _, name in _INCLUDE.findall(source.text):
            found = find_file(name, os.path.dirname(file))
            if found and os.path.isfile(found):
                included.append(numbers.setdefault(os.path.realpath(found), len(paths)))
                if included[-1] == len(paths):
                    paths.append(found)
            else:
                included.append(-1)
        sources.append(source)
        contents += [data, repr(included).encode()]
    return sources, contents


def _build(path: str, method: str | None, encoding: str | None, sources: list[Source]) -> Entry:
    """Run the pipeline. A text that it read and `sources` lacks is added there."""
    from pathlib import Path

    from . import pipeline

    numbers = {(os.path.realpath(source.name), source.text): number for number, source in enumerate(sources)}

    def number(source: Source) -> int:
        found = numbers.setdefault((os.path.realpath(source.name), source.text), len(sources))
        if found == len(sources):
            sources.append(source)
        return found

    def pack(diagnostics: Iterable[Diagnostic]) -> list[tuple[object, ...]]:
        return [
            (number(one.source) if one.source.text else one.file, one.place, one.severity, one.code, one.message)
            + (pack(one.notes),)
            for one in diagnostics
        ]

    checked = pipeline.check(pipeline.read(Path(path), encoding), method)
    description = checked.description
    return {
        "name": description.name,
        "files": [number(source) for source in description.sources],
        "warnings": pack(checked.warnings),
        "target": description.target and description.target.value,
        "target file": description.target and number(description.target.span.source),
        "modules": compile_package(description.name, pipeline.generate(checked)),
    }


def _unpack(packed: tuple[Any, ...], sources: list[Source]) -> Diagnostic:
    file, place, severity, code, message, notes = packed
    source = sources[file] if isinstance(file, int) else Source("", file)
    return Diagnostic(source, place, severity, code, message, tuple(_unpack(note, sources) for note in notes))
