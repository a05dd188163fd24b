"""What a reduction needs to know of the methods of translator.py: which are pure, and which are one expression."""

import ast
import re
from copy import deepcopy
from dataclasses import dataclass

from colc.generator.inlining import BUILT_IN, inspected_names, methods_of

_TAKEN = re.compile(r"state|top|_|reduces|new|operands|REDUCTIONS|[rs]\d+(_\d+)?")
# These have variables of their own, or are laid out in different ways by Python's versions.
_UNFIT = (ast.Lambda, ast.comprehension, ast.NamedExpr, ast.JoinedStr)


@dataclass(frozen=True)
class Formula:
    """A `pure` method neither reads nor changes the translator's state. `free` are the names from its module."""

    pure: bool
    parameters: tuple[str, ...]
    value: ast.expr | None
    free: frozenset[str]

    def suits(self, arguments: list[str]) -> bool:
        """Whether it can be written out with these arguments."""
        if self.value is None:
            return False
        inspected = inspected_names(ast.walk(self.value))
        return not any(
            name in inspected and isinstance(ast.parse(one, mode="eval").body, ast.Constant)
            for name, one in zip(self.parameters, arguments, strict=True)
        )

    def written_out(self, arguments: list[str]) -> ast.expr:
        """Each argument must be a name, a constant or an element, which may be evaluated any number of times."""
        values = {name: ast.parse(one, mode="eval").body for name, one in zip(self.parameters, arguments, strict=True)}
        assert self.value
        written: ast.expr = _Substitution(values).visit(deepcopy(self.value))
        return written


class _Substitution(ast.NodeTransformer):
    def __init__(self, values: dict[str, ast.expr]) -> None:
        self.values = values

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return self.values.get(node.id, node)


def formulas(module: str) -> dict[str, Formula]:
    return {method.name: _formula(method) for method in methods_of(module)}


def _formula(method: ast.FunctionDef) -> Formula:
    nodes = [node for statement in method.body for node in ast.walk(statement)]
    names = [node.id for node in nodes if isinstance(node, ast.Name)]
    # A record is given the place where it is made, which only messages use.
    places = sum(isinstance(node, ast.Attribute) and ast.unparse(node) == "self.here" for node in nodes)
    parameters = tuple(argument.arg for argument in method.args.args[1:])
    free = frozenset(names) - {"self", *parameters} - BUILT_IN
    first = method.body[0]
    fits = not any(isinstance(node, _UNFIT) for node in nodes) and not any(map(_TAKEN.fullmatch, free))
    value = first.value if isinstance(first, ast.Return) and len(method.body) == 1 and fits else None
    return Formula(names.count("self") == places, parameters, value, free)
