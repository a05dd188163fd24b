"""Generates analyzer.py, with a function for each syntactic unit, and table.py, with the Syntax Table."""

import re

from colc.generator.analyzer_state import Marks, Shared
from colc.generator.layout import render
from colc.generator.python_data import block, mapping, rows
from colc.generator.python_text import comment, indent, literal
from colc.generator.rule_functions import RETURN, RuleWriter
from colc.generator.statement_functions import StatementWriter
from colc.lowering.decisions import Plan
from colc.lowering.grammar import Descent
from colc.lowering.graphs import on_cycles, reached
from colc.model.span import Span
from colc.model.syntax import Rule, alternatives_of
from colc.runtime.descent.table import Table

_BACKING_UP = ("ITEM", "RF", "Faulty", "Mismatch", "attempt", "found", "restore")


def generate_table(table: Table) -> dict[str, str]:
    parts = [literal(table.start), rows(table.statements), f"brackets={mapping(sorted(table.brackets.items()))}"]
    parts.append(f"operators={rows(table.operators)}")
    return {"table.py": render("table.py", table=block("Table(", parts, ")"))}


def generate_analyzer(descent: Descent, plan: Plan) -> tuple[str, Shared]:
    """Registers are kept up only if some function reads them, which is known when all have been written once."""
    shared = Shared(descent)
    functions = _functions(shared, plan)
    if shared.needs:
        shared = Shared(descent, keeps_item="item" in shared.needs, keeps_rf="rf" in shared.needs)
        functions = _functions(shared, plan)
    code = code_of(functions)
    used = [name for name in _BACKING_UP if mentions(code, name)]
    imports = [
        "from .runtime.descent.analysis import State, Unit",
        *[f"from .runtime.backing_up import {', '.join(used)}"] * bool(used),
    ]
    parts = {
        "imports": imports,
        "start": literal(descent.table.start),
        "remembers": "@state.remember" in code,
        "sets": shared.definitions(),
        "functions": functions,
        "units": [f"{literal(unit)}: {shared.names[unit]}" for unit in (*shared.labels, *plan.rules)],
    }
    return render("analyzer.py", **parts), shared


def code_of(functions: list[list[str]]) -> str:
    """The functions' text without comments and literals."""
    text = "\n".join(line for lines in functions for line in lines if not line.startswith("#"))
    return re.sub(r""""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'""", "", text)


def mentions(code: str, name: str) -> bool:
    return re.search(rf"(?<![\w.]){name}\b", code) is not None


def _functions(shared: Shared, plan: Plan) -> list[list[str]]:
    descent, functions = shared.descent, []
    # A unit of Syntax Statements may be tried again wherever an FR backs over a call, so recursive ones are remembered.
    recursive = set(on_cycles(shared.calls)) if shared.labels else set()
    for label in shared.labels:
        writer = StatementWriter(shared, Marks(), label)
        spans = [descent.statements[number].span for number in writer.body]
        remembered = label in recursive and _backs_over_recursion(shared, label, recursive)
        functions.append(_function(shared.names[label], spans, remembered, writer.function()))
    for rule, spans in zip(descent.rules, sources_of(descent.rules), strict=True):
        body = RuleWriter(shared, Marks()).steps(plan.rules[rule.name], RETURN)
        functions.append(_function(shared.names[rule.name], spans, rule.name in plan.remembered, body))
    return functions


def _backs_over_recursion(shared: Shared, label: str, recursive: set[str]) -> bool:
    """Whether the unit can call a recursive unit and then come to FR, or looks ahead at one."""
    table = shared.descent.table

    def successors(number: int) -> list[int]:
        following = (table.successor(number, verdict) for verdict in table.verdicts(number))
        return [successor for successor in following if successor is not None]

    def fails(number: int, verdict: bool) -> bool:
        following = table.successor(number, verdict)
        later = reached([] if following is None else [following], successors)
        ends = [table.actions(number, verdict), *(table.actions(n, v) for n in later for v in table.verdicts(n))]
        return any(actions[-1:] == (("FR",),) for actions in ends)

    tests = ((number, table.statements[number][2]) for number in table.body(label))
    calls = [(number, test[0]) for number, test in tests if test[1:] and test[1] in recursive]
    return any(sort in ("&", "!") or (sort == "unit" and fails(number, True)) for number, sort in calls)


def sources_of(rules: tuple[Rule, ...]) -> list[list[Span]]:
    """For each rule, the text that it came from, with what other files added to it."""
    return [
        [
            *(
                one.span
                for one in alternatives_of(rule.body)
                if one.span.text and one.span.source is not rule.span.source
            ),
            rule.span,
        ]
        for rule in rules
    ]


def quotation(spans: list[Span]) -> list[str]:
    margins = (" " * (span.source.column(span.start) - 1) for span in spans)
    return comment("\n".join(margin + span.text for margin, span in zip(margins, spans, strict=True)))


def _function(name: str, spans: list[Span], remembered: bool, body: list[str]) -> list[str]:
    return [*quotation(spans), *["@state.remember"] * remembered, f"def {name}(ip: int) -> int:", *indent(body)]
