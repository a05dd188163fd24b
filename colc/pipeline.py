"""The way from a description to a package."""

from dataclasses import dataclass, replace
from pathlib import Path

from colc.checks.findings import Findings
from colc.generator.package import generate_descent
from colc.generator.recognizer import generate_recognizer
from colc.generator.table_text import table_text
from colc.lowering.grammar import Descent, Grammar, lower_descent, lower_grammar
from colc.methods.catalogue import DESCENT, choose, construct
from colc.methods.construction import Construction
from colc.model.description import Description
from colc.notation.includes import read_description
from colc.runtime.depth import ROOM
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.runtime.reading import decode_description, read_bytes
from colc.runtime.source import Source


@dataclass(frozen=True)
class Checked:
    description: Description
    grammar: Grammar
    method: str
    recognizer: Descent | Construction
    warnings: list[Diagnostic]


def read(path: Path, encoding: str | None = None) -> Description:
    warnings: list[Diagnostic] = []

    def load(file: Path) -> Source:
        source, more = decode_description(read_bytes(str(file)), str(file), encoding)
        warnings.extend(more)
        return source

    try:
        with ROOM:
            return replace(read_description(load(path), load), warnings=tuple(warnings))
    except Refusal as refusal:
        raise Refusal(*warnings, *refusal.diagnostics) from None


def check(description: Description, method: str | None = None) -> Checked:
    findings, method = Findings(description), choose(description, method)
    with ROOM:
        findings.check_description()
        findings.check_grammar(grammar := lower_grammar(description))
        if method != DESCENT:
            return Checked(description, grammar, method, construct(method, description, grammar), findings.found)
        findings.check_descent(descent := lower_descent(grammar))
    return Checked(description, grammar, method, descent, findings.found)


def table(checked: Checked) -> str:
    if isinstance(checked.recognizer, Descent):
        return table_text(checked.description, checked.recognizer)
    return "".join(f"{line}\n" for line in checked.recognizer.show())


def generate(checked: Checked) -> dict[str, str]:
    with ROOM:
        if isinstance(checked.recognizer, Descent):
            return generate_descent(checked.description, checked.recognizer)
        return generate_recognizer(checked.description, checked.method, checked.recognizer)
