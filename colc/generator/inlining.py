"""Writes a small M-routine out where it is called, from the method that translator.py has for it."""

import ast
from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass

from colc.model.scope import PYTHON_FUNCTIONS

STATEMENT_LIMIT = 8
# No record has one of these names. It may have that of any other built-in, as `Warning` does.
BUILT_IN = PYTHON_FUNCTIONS | {"next"}


@dataclass(frozen=True)
class Method:
    """`body` has no `return` but at the ends of its paths. `free` are the names that it takes from its module."""

    parameters: tuple[str, ...]
    body: list[ast.stmt]
    own: frozenset[str]
    free: frozenset[str]

    def inline(self, arguments: list[str], gives: bool, names: dict[str, str]) -> tuple[list[str], str | None]:
        """The lines, and the expression for what it gives, unless the lines push that themselves.

        The arguments are evaluated last first, as they come off a stack. `names` renames the method's own variables.
        """
        body = [deepcopy(statement) for statement in self.body]
        nodes = [node for statement in body for node in ast.walk(statement)]
        values: dict[str, ast.expr] = {}
        lines = []
        for parameter, argument in reversed(list(zip(self.parameters, arguments, strict=True))):
            uses = [node for node in nodes if isinstance(node, ast.Name) and node.id == parameter]
            value = ast.parse(argument, mode="eval").body
            steady = isinstance(value, ast.Constant) or (argument.startswith("texts[") and argument.count("[") == 1)
            steady = steady and argument.endswith(("]", '"', "'")) and not any(isinstance(n, _SCOPES) for n in nodes)
            steady = steady and not (isinstance(value, ast.Constant) and parameter in inspected_names(nodes))
            if steady and len(uses) <= 1 and all(isinstance(use.ctx, ast.Load) for use in uses):
                values[parameter] = value
            else:
                lines.append(f"{names[parameter]} = {argument}")
        rewriter = _Rewriter(names, values, gives)
        last = body[-1]
        given = rewriter.visit(last.value) if gives and isinstance(last, ast.Return) and last.value else None
        statements = [rewriter.visit(statement) for statement in body[: len(body) - bool(given)]]
        lines += [line for one in statements if not isinstance(one, ast.Pass) for line in _text(one).split("\n")]
        return lines, given and _text(given)


_SCOPES = (ast.JoinedStr, ast.comprehension)


def inspected_names(nodes: Iterable[ast.AST]) -> set[str]:
    """Those that are called, indexed or tested with `is`. Python warns if a constant stands there."""
    found: list[ast.expr] = []
    for node in nodes:
        match node:
            case ast.Call(subject) | ast.Subscript(subject):
                found.append(subject)
            case ast.Compare(left, signs, others) if any(isinstance(sign, ast.Is | ast.IsNot) for sign in signs):
                found += left, *others
    return {one.id for one in found if isinstance(one, ast.Name)}


def methods_of(module: str) -> list[ast.FunctionDef]:
    """Those of the class Translator."""
    classes = (node for node in ast.parse(module).body if isinstance(node, ast.ClassDef) and node.name == "Translator")
    return [node for one in classes for node in one.body if isinstance(node, ast.FunctionDef)]


def small_methods(module: str) -> dict[str, Method]:
    """Those methods of the class Translator that are worth writing out."""
    methods = {}
    for function in methods_of(module):
        nodes = [node for statement in function.body for node in ast.walk(statement)]
        # A lambda would share its variables with the next call. Python versions lay out an f-string in different ways.
        unfit = (ast.Lambda, ast.JoinedStr, ast.For, ast.While, ast.Try, ast.With, ast.Match, ast.GeneratorExp)
        if sum(isinstance(node, ast.stmt) for node in nodes) > STATEMENT_LIMIT or any(
            isinstance(n, unfit) for n in nodes
        ):
            continue
        if (body := _with_returns_last(function.body)) is not None:
            parameters = tuple(argument.arg for argument in function.args.args[1:])
            names = [node for node in nodes if isinstance(node, ast.Name)]
            own = frozenset({*parameters, *(name.id for name in names if not isinstance(name.ctx, ast.Load))})
            methods[function.name] = Method(
                parameters, body, own, frozenset(name.id for name in names) - own - {"self"}
            )
    return methods


def _with_returns_last(body: list[ast.stmt]) -> list[ast.stmt] | None:
    for number, statement in enumerate(body):
        if isinstance(statement, ast.Return):
            return body[: number + 1]
        if isinstance(statement, ast.If) and any(isinstance(node, ast.Return) for node in ast.walk(statement)):
            rest = body[number + 1 :]
            if rest and not isinstance(statement.body[-1], ast.Return | ast.Raise):
                return None
            then, otherwise = _with_returns_last(statement.body), _with_returns_last(statement.orelse + rest)
            return (
                None if then is None or otherwise is None else [*body[:number], ast.If(statement.test, then, otherwise)]
            )
    return body


class _Rewriter(ast.NodeTransformer):
    def __init__(self, names: dict[str, str], values: dict[str, ast.expr], gives: bool) -> None:
        self.names, self.values, self.gives = names, values, gives

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return self.values.get(node.id) or ast.Name(self.names.get(node.id, node.id), node.ctx)

    def visit_Return(self, node: ast.Return) -> ast.stmt:
        if not self.gives or node.value is None:
            return ast.Pass()
        return ast.Expr(ast.Call(ast.parse("stack.append", mode="eval").body, [self.visit(node.value)], []))


def _text(node: ast.AST) -> str:
    return ast.unparse(ast.fix_missing_locations(node))
