"""The way from a description to a package."""

from dataclasses import dataclass, replace
from pathlib import Path

from colc.checks.findings import Findings
from colc.generator.package import generate_descent
from colc.generator.table_text import table_text
from colc.lowering.grammar import Descent, Grammar, lower_descent, lower_grammar
from colc.model.description import Description
from colc.notation.includes import read_description
from colc.runtime.depth import ROOM
from colc.runtime.diagnostics import Diagnostic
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
    findings = Findings(description)
    with ROOM:
        findings.check_description()
        grammar = lower_grammar(description)
        findings.check_grammar(grammar)
        descent = lower_descent(grammar)
        findings.check_descent(descent)
    return Checked(description, grammar, descent, findings.found)


def table(checked: Checked) -> str:
    return table_text(checked.description, checked.descent)


def generate(checked: Checked) -> dict[str, str]:
    with ROOM:
        return generate_descent(checked.description, checked.descent)
