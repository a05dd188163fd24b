"""From a generated translator back to its description: the line that failed, and the modules that lie beside it.

Generated code holds no line numbers, as they would shift. For each method it holds the name of its file, its first
line there, and for each of its own lines the distance from that one. The file is read only when something has failed.
"""

from __future__ import annotations

import os
import sys

from ..diagnostics import Diagnostic, Refusal
from ..source import Source
from .faults import Failure, Misuse, Unsound
from .records import Record
from .symbol_tables import Entry

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    # The file's name; the first line of the definition, and how many lines like it stand before it; the distances.
    Origin = tuple[str, str, int, str]

_FRAMES_SEARCHED = 1000


def describe(error: BaseException) -> str:
    if isinstance(error, KeyError) and error.args:
        return f"there is no key {error.args[0]!r:.80}"
    if isinstance(error, AttributeError) and type(error.obj).__name__ == "Translator":
        return f"`{error.name}` has no value yet; declare it earlier"
    if isinstance(error, RecursionError):
        return "procedures are nested too deeply"
    if isinstance(error, MemoryError):
        return "there is not enough memory"
    if isinstance(error, Failure | Misuse | Unsound):
        return str(error) or 'it reached "fail"'
    return f"{type(error).__name__}: {error!s:.200}"


def locate(
    error: BaseException, translator: object, origins: dict[str, Origin], files: Sequence[str]
) -> tuple[str, tuple[Diagnostic, ...]]:
    """Where in the description the innermost method of the translator failed: in words, and as a note."""
    kind = type(translator)
    methods = {id(getattr(kind, name).__code__): name for name in (*origins, "prepare") if hasattr(kind, name)}
    name, line, home = None, 0, ""
    trace = error.__traceback__
    while trace is not None:
        if id(code := trace.tb_frame.f_code) in methods:
            name, line, home = methods[id(code)], trace.tb_lineno - code.co_firstlineno, code.co_filename
        trace = trace.tb_next
    if name == "prepare":
        name, line = next((name for name in origins if not hasattr(translator, name)), None), 0
    if name is None:
        return "", ()
    file, heading, earlier, distances = origins[name]
    distance = int(distances.split()[line])
    beside = os.path.dirname(os.path.dirname(home))
    for path in [*(path for path in files if os.path.basename(path) == file), os.path.join(beside, file), file]:
        if (source := _read(path)) is None:
            continue
        lines = source.text.split("\n")
        starts = [number for number, text in enumerate(lines) if text.strip() == heading]
        if earlier < len(starts) and (number := starts[earlier] + distance) < len(lines):
            place = sum(len(text) + 1 for text in lines[: number + 1]) - len(lines[number].lstrip()) - 1
            return f" at {file}:{number + 1}", (Diagnostic(source, place, "note", "", "this statement failed"),)
    return f' in {file}, at line {distance + 1} of "{heading}"', ()


def place_in_source(error: BaseException, translator: object, here: int, earliest: int) -> int:
    """In a walk over a tree, the origin of the innermost record that a procedure was given; otherwise `here`.

    A record from before `earliest`, such as a type that was declared long ago, says less than `here` does.
    """
    frames, trace = [], error.__traceback__
    while trace is not None:
        frames.append(trace.tb_frame)
        trace = trace.tb_next
    for frame in reversed(frames[-_FRAMES_SEARCHED:]):
        code = frame.f_code
        if code.co_qualname.startswith(type(translator).__name__ + "."):
            for name in code.co_varnames[: code.co_argcount]:
                value: Any = frame.f_locals.get(name)
                if issubclass(type(value), Record) and not isinstance(value, Entry) and value._origin >= earliest:
                    return int(value._origin)
    return here


def _read(path: str) -> Source | None:
    from ..reading import read_source

    try:
        return read_source(path)[0] if os.path.isfile(path) else None
    except (OSError, Refusal):
        return None


def host_function(module: str, name: str, files: Sequence[str]) -> Any:
    """A module beside a description is imported under a name of its own, so two descriptions may each have one."""
    import importlib.util

    for folder in dict.fromkeys(os.path.dirname(os.path.abspath(file)) for file in files):
        stem = os.path.join(folder, module.partition(".")[0])
        for path in (os.path.join(stem, "__init__.py"), stem + ".py"):
            if not os.path.isfile(path):
                continue
            alias = "_beside_" + stem.encode(errors="replace").hex()
            if alias not in sys.modules and (spec := importlib.util.spec_from_file_location(alias, path)):
                assert spec.loader
                sys.modules[alias] = importlib.util.module_from_spec(spec)
                sys.path.insert(0, folder)
                try:
                    spec.loader.exec_module(sys.modules[alias])
                except BaseException:
                    del sys.modules[alias]
                    raise
                finally:
                    sys.path.remove(folder)
            return getattr(importlib.import_module(".".join([alias, *module.split(".")[1:]])), name)
    return getattr(importlib.import_module(module), name)
