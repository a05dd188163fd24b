"""The DESCRIPTION argument: how it is declared, and the ways in which commands take it."""

from __future__ import annotations

import contextlib
import os
from argparse import Namespace
from collections.abc import Iterator

from colc.loading import Build, load_build
from colc.locate import SUFFIX, require_file
from colc.runtime.command.options import Parser
from colc.runtime.command.reporting import Report
from colc.runtime.diagnostics import Refusal, refuse
from colc.runtime.reading import read_bytes

# With a warm cache, `colc compile` must not pay for importing the pipeline.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from colc.model.description import Description
    from colc.pipeline import Checked

PURPOSE = "a .col file, or the name of a bundled language"


def add_description(parser: Parser, methods: str = "the recognizer, in place of the description's own") -> None:
    parser.add_path("description", "DESCRIPTION", PURPOSE)
    parser.add_argument("--method", metavar="NAME", help=methods)
    parser.add_common()


def read(name: str, encoding: str | None) -> Description:
    from pathlib import Path

    from colc import pipeline

    return pipeline.read(Path(require_file(name)), encoding)


def checked(options: Namespace, report: Report) -> Checked:
    """The description, read and checked. None of its Python is run."""
    from colc import pipeline

    result = pipeline.check(read(options.description, options.encoding), options.method)
    report.add(result.warnings)
    return result


def loaded(options: Namespace, report: Report, source: str = "") -> Build:
    """The description's compiler, from the cache if it is there. `source` is the argument that follows it."""
    try:
        build = load_build(options.description, options.method, options.encoding)
    except Refusal as refusal:
        # D004: it does not even begin like a description.
        if refusal.diagnostics[-1].code == "D004" and source.endswith(SUFFIX) and SUFFIX not in options.description:
            raise refuse(options.description, "C001", f"this is no description; name {source} first") from None
        raise
    report.add(build.warnings)
    return build


@contextlib.contextmanager
def as_file(name: str) -> Iterator[str]:
    """For a command that reads a description twice, which a pipe, as from `git show`, does not allow."""
    if os.path.isfile(path := require_file(name)):
        yield path
        return
    import tempfile

    with tempfile.TemporaryDirectory() as folder:
        with open(copy := os.path.join(folder, "piped" + SUFFIX), "wb") as file:
            file.write(read_bytes(path))
        yield copy
