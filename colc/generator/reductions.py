"""Generates fused.py for `lr`: a function for each production, which runs its M-routines when it is reduced.

Each symbol on the parser's stack has a value: a terminal its text, and a unit the operands that it gives, as a list
unless there is always just one. A mark thus runs after all the units of its production, even if it stands before one.
The module is left out wherever that, or the lack of places, could change a result.
"""

import ast
from collections.abc import Iterator
from dataclasses import dataclass, field

from colc.generator.formulas import Formula, formulas
from colc.generator.layout import render
from colc.generator.python_data import block
from colc.generator.python_text import indent, literal
from colc.generator.translator import method_name, needs_places
from colc.generator.translator_names import RUNTIME
from colc.lowering.graphs import reached
from colc.model.semantics import Semantics, Signature, signatures
from colc.runtime.methods.rules import Production, Rules
from colc.runtime.mstructure import GATHER, GATHERED
from colc.runtime.translation.records import Tree

# A unit that gives more operands is taken to give any number.
COUNT_LIMIT = 8
# The operand that lies below a unit on the stack, as in `term ("+" term [ADD])*`, where the repetition is a unit.
_OUTER = "top[1]"


class _Unfit(Exception):
    """What a production does cannot be done when it is reduced."""


class _Lacking(_Unfit):
    """A production takes more operands than its own symbols give."""


@dataclass
class _Units:
    """`gives` has the count of each unit's operands, or None if it varies. Those in `taking` take the one below."""

    rules: Rules
    signatures: dict[str, Signature]
    formulas: dict[str, Formula]
    gives: dict[str, int | None] = field(default_factory=dict)
    taking: set[str] = field(default_factory=set)
    _known: dict[object, "_Reduction"] = field(default_factory=dict)

    def reductions(self) -> list["_Reduction"]:
        """The counts only rise, from unknown to a number to None, so this ends. It starts afresh for each new taker."""
        while True:
            before, found = dict(self.gives), []
            for production in self.sound():
                try:
                    found.append(reduction := self.reduction(production))
                except _Lacking:
                    if production.left in self.taking or production.left == self.rules.start:
                        raise
                    self.taking.add(production.left)
                    self.gives.clear()
                    break
                if self.gives.setdefault(production.left, reduction.count) != reduction.count:
                    self.gives[production.left] = None
            else:
                if self.gives == before:
                    return found

    def reduction(self, production: Production) -> "_Reduction":
        if (key := (production, len(self.taking), *map(self.gives.get, production.right))) not in self._known:
            self._known[key] = _Reduction(production, self)
        return self._known[key]

    def sound(self) -> Iterator[Production]:
        """Those that a text without errors can have, as far as is known. Inner units tend to be written last."""
        for production in reversed(list(self.rules.productions.values())[1:]):
            symbols = (symbol for symbol in production.right if symbol not in self.gives)
            if all(symbol in self.rules.terminals and symbol not in self.rules.errors for symbol in symbols):
                yield production

    def with_effects(self) -> set[str]:
        """The units in which a routine may run that is not pure."""
        callers: dict[str, list[str]] = {}
        for production in self.rules.productions.values():
            for part in production.parts:
                if isinstance(part, str) or part[0] in ("mark", "@"):
                    callers.setdefault(part if isinstance(part, str) else f"[{part[1]}]", []).append(production.left)
        impure = [f"[{name}]" for name in self.signatures if not self.is_pure(name)]
        return set(reached(impure, lambda name: callers.get(name, ())))

    def is_pure(self, routine: str) -> bool:
        formula = self.formulas.get(method_name(routine))
        return formula is not None and formula.pure


class _Reduction:
    """Follows a production's parts over a stack of Python expressions. One with a star stands for any number."""

    def __init__(self, production: Production, units: _Units) -> None:
        self.production, self.units = production, units
        self.lines: list[str] = []
        self.free: set[str] = set()
        self.read: set[int] = set()
        self.passed: list[tuple[str, str]] = []  # each routine, with each unit that it now runs after
        self.operands = [_OUTER] * (production.left in units.taking)
        self._bases: list[int] = []
        self._routines: list[str] = []
        number = 0
        for part in production.parts:
            if isinstance(part, str):
                number += 1
                if part in units.gives:
                    self._unit(part, number)
            elif part[0] == "mark":
                self._result(part[1], None if part[2] is None else literal(part[2]))
            elif part[0] == "@":
                self.read.add(number)
                self._result(part[1], f"s{number}")
            elif part[0] != "/":
                raise _Unfit
        if self._bases:
            raise _Unfit
        counted = len(self.operands) <= COUNT_LIMIT and all(one[0] != "*" for one in self.operands)
        self.count = len(self.operands) if counted else None

    def _unit(self, unit: str, number: int) -> None:
        if unit in self.units.taking:
            below = _OUTER if number == 1 else f"s{number - 1}"
            if self._take(1) != [below] or self._routines or self.lines:
                raise _Unfit
        self.passed += [(routine, unit) for routine in self._routines]
        if (count := self.units.gives[unit]) != 0:
            self.read.add(number)
        if count is None or count == 1:
            self.operands.append(f"{'*' * (count is None)}s{number}")
        else:
            self.operands += [f"s{number}[{index}]" for index in range(count)]

    def _take(self, count: int) -> list[str]:
        start = len(self.operands) - count
        taken = self.operands[max(start, 0) :]
        if any(one[0] == "*" for one in taken) or (self._bases and start < self._bases[-1]):
            raise _Unfit
        if start < 0:
            raise _Lacking
        del self.operands[start:]
        return taken

    def _result(self, name: str | None, item: str | None) -> None:
        items = [] if item is None else [item]
        if name == GATHER:
            self._bases.append(len(self.operands))
        elif name == GATHERED:
            if not self._bases:
                raise _Unfit
            gathered = self._take(0) + self.operands[(base := self._bases.pop()) :]
            self.operands[base:] = [self._named(self._list(gathered))]
        elif name is not None:
            signature = self.units.signatures[name]
            if signature.items > len(items):
                raise _Unfit
            self._call(name, signature.gives, self._take(signature.operands) + items[: signature.items])
            del items[: signature.items]
        self.operands += items

    def _call(self, name: str, gives: int, arguments: list[str]) -> None:
        self._routines.append(name)
        formula = self.units.formulas.get(method_name(name))
        if formula and gives == 1 and formula.suits(arguments):
            self.free |= formula.free
            call = self._made(formula.written_out(arguments))
        else:
            call = f"self.{method_name(name)}({', '.join(arguments)})"
        if gives > 1:
            self.operands += (names := [f"r{len(self.lines) + 1}_{index}" for index in range(gives)])
            self.lines.append(f"{', '.join(names)} = {call}")
        elif gives:
            self.operands.append(self._named(call))
        else:
            self.lines.append(call)

    def _made(self, value: ast.expr) -> str:
        """A Tree is filled in here, in half the time that its __init__ would take."""
        match value:
            case ast.Call(ast.Name(Tree.__name__), [_, _, _] as arguments, []):
                tree = self._named(f"new({Tree.__name__})")
                fields = zip((*Tree.__match_args__, "_origin"), arguments, strict=True)
                self.lines += [f"{tree}.{name} = {ast.unparse(argument)}" for name, argument in fields]
                return tree
        return ast.unparse(value)

    def _named(self, value: str) -> str:
        if value.isidentifier():
            return value
        self.lines.append(f"{(name := f'r{len(self.lines) + 1}')} = {value}")
        return name

    def _list(self, operands: list[str]) -> str:
        """A list that comes first is added to, so that left recursion takes linear time."""
        if not operands or operands[0][0] != "*":
            return f"[{', '.join(operands)}]"
        first = operands[0][1:]
        self.lines += [f"{first} += {one[1:]}" if one[0] == "*" else f"{first}.append({one})" for one in operands[1:]]
        return first

    def copied(self) -> list[tuple[str, bool]]:
        """The units whose lists go into this unit's list, and whether each is copied for that."""
        starred = ((index, one) for index, one in enumerate(self.operands) if one[0] == "*")
        return [(self.production.right[int(one[2:]) - 1], index > 0) for index, one in starred]

    def body(self) -> tuple[str, ...]:
        """Nothing, if the stack can stay as it is."""
        count, length = self.units.gives[self.production.left], len(self.production.right)
        value = "None" if count == 0 else self.operands[0] if count == 1 else self._list(self.operands)
        lines = list(self.lines)
        if length == 1 and not lines and (count == 0 or value == "s1"):
            return ()
        if lines and lines[-1].startswith(f"{value} = "):
            value = lines.pop().removeprefix(f"{value} = ")
        pops = []
        for number in range(length, 0, -1):
            names = ("state" if number == 1 else "_", f"s{number}" if number in self.read else "_")
            if names != ("_", "_"):
                pops.append(f"{', '.join(names)}, top = top")
            elif pops and pops[-1].startswith("top = ") and len(pops[-1]) < 80:
                pops[-1] += "[2]"
            else:
                pops.append("top = top[2]")
        return (*pops, *lines, f"return state, {value}, top")


def generate_reductions(rules: Rules, semantics: Semantics | None, translator: str) -> dict[str, str]:
    """The module, or nothing. `translator` is the text of translator.py."""
    if semantics is None or needs_places(semantics):
        return {}
    units = _Units(rules, signatures(semantics), formulas(translator))
    try:
        reductions = units.reductions()[::-1]
    except _Unfit:
        return {}
    if rules.start not in units.gives or not _keeps_order(reductions, units) or not _is_linear(reductions):
        return {}
    shared: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    for reduction in reductions:
        if body := reduction.body():
            shared.setdefault((reduction.production.left, body), []).append(literal(reduction.production.name))
    functions = [
        [
            *(block("@reduces(", names, ")").split("\n") if names[1:] else [f"@reduces({names[0]})"]),
            "def _(state, top, self):",
            *indent(body),
        ]
        for (_, body), names in shared.items()
    ]
    operands = "[]" if (count := units.gives[rules.start]) == 0 else "[value]" if count == 1 else "value"
    imports = _imports({name for one in reductions for name in one.free})
    style = [line for line in translator.split("\n") if line.startswith("# ruff: noqa")]
    return {"fused.py": render("reductions.py", imports=imports, functions=functions, operands=operands, style=style)}


def _imports(names: set[str]) -> list[str]:
    modules = {f"runtime.{module}": names.intersection(some) for module, some in sorted(RUNTIME.items())}
    modules["translator"] = names.difference(*modules.values())
    return [f"from .{module} import {', '.join(sorted(some))}" for module, some in modules.items() if some]


def _keeps_order(reductions: list[_Reduction], units: _Units) -> bool:
    """A routine may wait for a unit with only pure routines, and for any unit if it is pure and takes no operand."""
    effects = units.with_effects()
    return all(
        unit not in effects or (units.is_pure(routine) and not units.signatures[routine].operands)
        for reduction in reductions
        for routine, unit in reduction.passed
    )


def _is_linear(reductions: list[_Reduction]) -> bool:
    """Whether no list is copied at each level of a recursion."""
    sources: dict[str, list[str]] = {}
    for reduction in reductions:
        sources.setdefault(reduction.production.left, []).extend(unit for unit, _ in reduction.copied())
    return not any(
        reduction.production.left in reached([unit], sources.__getitem__)
        for reduction in reductions
        for unit, copied in reduction.copied()
        if copied
    )
