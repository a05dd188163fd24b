"""Generates fused.py, in which the analyzer runs each M-routine itself and makes no marks.

That is right if no mark is ever backed out of, nothing depends on places, and each routine's item is at its mark.
"""

from colc.generator.analyzer import code_of, mentions, quotation, sources_of
from colc.generator.analyzer_state import OWN_NAMES, Marks, Shared
from colc.generator.inlining import BUILT_IN, Method, small_methods
from colc.generator.layout import render
from colc.generator.python_text import identifiers, indent
from colc.generator.rule_functions import RETURN, RuleWriter
from colc.generator.translator import method_name, needs_places
from colc.lowering.decisions import Plan
from colc.model.semantics import Semantics, Signature, signatures
from colc.model.syntax import Question, contents
from colc.runtime.mstructure import GATHER, GATHERED


class _Apart(Exception):
    """A routine's items do not come with its mark."""


def generate_fused(analyzer: Shared, plan: Plan, semantics: Semantics | None, translator: str) -> dict[str, str]:
    """The module, or nothing where it would not be right. `translator` is the text of translator.py."""
    descent = analyzer.descent
    if (
        semantics is None
        or needs_places(semantics)
        or descent.grammar.statements
        or analyzer.keeps_item
        or plan.remembered
        or any(analyzer.marks(tried) or analyzer.saves_registers(tried) for tried in plan.tried)
        or any(isinstance(part, Question) for rule in descent.rules for part in contents(rule))
    ):
        return {}
    methods = {name: one for name, one in small_methods(translator).items() if one.free.isdisjoint(_PRIVATE)}
    shared = Shared(descent, taken={name for method in methods.values() for name in method.free})
    calls = _Calls(signatures(semantics), methods, {*OWN_NAMES, *shared.names.values()})
    try:
        functions = [
            [
                *quotation(spans),
                f"def {shared.names[rule.name]}(ip):",
                *indent(RuleWriter(shared, calls).steps(plan.rules[rule.name], RETURN)),
            ]
            for rule, spans in zip(descent.rules, sources_of(descent.rules), strict=True)
        ]
    except _Apart:
        return {}
    code = code_of(functions)
    wanted = {
        "runtime.backing_up": [name for name in ("Faulty", "Mismatch") if mentions(code, name)],
        "translator": sorted(calls.free - BUILT_IN),
    }
    imports = [f"from .{module} import {', '.join(names)}" for module, names in wanted.items() if names]
    start = shared.names[descent.table.start]
    return {
        "fused.py": render("fused.py", imports=imports, sets=shared.definitions(), functions=functions, start=start)
    }


_PRIVATE = frozenset(OWN_NAMES) - BUILT_IN


class _Calls(Marks):
    """What a routine gives is held as an expression, so that the next routine can take it without the stack."""

    def __init__(self, signatures: dict[str, Signature], methods: dict[str, Method], taken: set[str]) -> None:
        self.signatures, self.methods, self.taken = signatures, methods, taken
        self.given: str | None = None
        self.free: set[str] = set()

    def flush(self) -> list[str]:
        given, self.given = self.given, None
        return [f"stack.append({given})"] if given else []

    def result(self, name: str | None, item: str | None, index: str) -> list[str]:
        if name == GATHER:
            return [*self.flush(), "bases.append(len(stack))"]
        if name == GATHERED:
            lines = [*self.flush(), "base = bases.pop()", "gathered = stack[base:]", "del stack[base:]"]
            self.given = "gathered"
            return lines
        items = [] if item is None else [item]
        lines = []
        if name is not None:
            signature = self.signatures[name]
            if signature.items > len(items):
                raise _Apart
            lines = self.routine(method_name(name), signature, items[: signature.items])
        if items and not (name and self.signatures[name].items):
            lines += self.flush()
            self.given = item
        return lines

    def routine(self, name: str, signature: Signature, items: list[str]) -> list[str]:
        lines = [] if signature.operands else self.flush()
        operands = ["stack.pop()"] * signature.operands
        if self.given:
            operands[-1], self.given = self.given, None
        if (method := self.methods.get(name)) and signature.gives <= 1:
            self.free |= method.free
            names = identifiers(sorted(method.own), self.taken | {n for m in self.methods.values() for n in m.free})
            body, self.given = method.inline(operands + items, bool(signature.gives), names)
            return [*lines, *(line for line in body if line.split(" = ")[1:] != line.split(" = ")[:1])]
        if len(operands) > 1:
            lines.append(f"value_ = {operands[-1]}")
            operands = [*(f"stack.pop({-n})" for n in range(len(operands) - 1, 0, -1)), "value_"]
        call = f"self.{name}({', '.join(operands + items)})"
        if signature.gives == 1:
            self.given = call
        return lines + {0: [call], 1: []}.get(signature.gives, [f"stack.extend({call})"])
