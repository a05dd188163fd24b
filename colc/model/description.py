"""A description: one file as it was written, and the whole with its includes merged."""

from dataclasses import dataclass

from colc.model.lexicon import Entry
from colc.model.semantics import Semantics
from colc.model.span import Node
from colc.model.syntax import Rule, Statement
from colc.runtime.diagnostics import Diagnostic
from colc.runtime.source import Source


@dataclass(frozen=True)
class Heading(Node):
    """A line such as `COMPILER name` or `INCLUDE "file.col"`."""

    word: str
    value: str


@dataclass(frozen=True)
class File:
    headings: tuple[Heading, ...]
    lexicon: tuple[Entry, ...]
    syntax: tuple[Rule | Statement, ...]
    semantics: Semantics | None


@dataclass(frozen=True)
class Description:
    """`sources` holds every file that was read, the main one first. `warnings` are those of reading them."""

    name: str
    start: str
    lexicon: tuple[Entry, ...]
    syntax: tuple[Rule | Statement, ...]
    semantics: Semantics | None
    target: Heading | None
    method: Heading | None
    sources: tuple[Source, ...]
    warnings: tuple[Diagnostic, ...] = ()
    prefer: Heading | None = None
    scan: Heading | None = None
