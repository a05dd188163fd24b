"""The way from a description to a package."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from colc.checks.endlessness import check_endings, check_repetitions
from colc.checks.names import check_names
from colc.checks.semantics import check_semantics
from colc.generator.package import generate_descent
from colc.generator.table_text import table_text
from colc.lowering.grammar import Descent, Grammar, lower_descent, lower_grammar
from colc.model.description import Description
from colc.notation.includes import read_description
from colc.runtime.depth import ROOM
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.runtime.reading import read_source
from colc.runtime.source import Source


@dataclass(frozen=True)
class Checked:
    description: Description
    grammar: Grammar
    descent: Descent
    warnings: list[Diagnostic]


def read(path: Path, encoding: str | None = None) -> Description:
    warnings: list[Diagnostic] = []

    def load(file: Path) -> Source:
        source, more = read_source(str(file), encoding)
        warnings.extend(more)
        return source

    with ROOM:
        return replace(read_description(load(path), load), warnings=tuple(warnings))


def check(description: Description, method: str | None = None) -> Checked:
    """Each step relies on those before it, so the first that finds an error is the last."""
    found = list(description.warnings)

    def step(*checks: Iterable[Diagnostic]) -> None:
        found.extend(diagnostic for diagnostics in checks for diagnostic in diagnostics)
        found[:] = {str(one): one for one in sorted(found, key=lambda one: (one.file, one.place))}.values()
        if any(diagnostic.severity == "error" for diagnostic in found):
            raise Refusal(*found)

    with ROOM:
        step(check_names(description), check_semantics(description.semantics) if description.semantics else ())
        grammar = lower_grammar(description)
        step(check_endings(grammar.rules), check_repetitions(grammar.rules, grammar.leftmost))
        descent = lower_descent(grammar)
        step(check_repetitions(descent.rules, descent.leftmost))
    return Checked(description, grammar, descent, found)


def table(checked: Checked) -> str:
    return table_text(checked.description, checked.descent)


def generate(checked: Checked) -> dict[str, str]:
    with ROOM:
        return generate_descent(checked.description, checked.descent)
