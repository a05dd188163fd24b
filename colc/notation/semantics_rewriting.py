"""Changes to definitions that can be made only when the names of all files are known."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from colc.model import actions as a
from colc.model import semantics as s
from colc.model.scope import Local, Scope, scope_of, target_names
from colc.model.span import Node

AnyNode = TypeVar("AnyNode", bound=Node)
_COMMANDS = ("code", "write", "emit", "hold", "indent", "open", "close")
_CALL_OF_COMMAND = re.compile(rf"\b(?:{'|'.join(_COMMANDS)})\(")


def _rebuilt(node: AnyNode, change: Callable[[Any], Node]) -> AnyNode:
    parts: dict[str, Any] = {}
    for field, value in vars(node).items():
        if isinstance(value, Node):
            parts[field] = change(value)
        elif isinstance(value, tuple):
            parts[field] = tuple(change(each) if isinstance(each, Node) else each for each in value)
    return replace(node, **parts)


def with_commands(definition: s.Definition, semantics: s.Semantics) -> s.Definition:
    """`code(x)` is the statement `code (x)`, unless there is something named `code` to call."""
    if not isinstance(definition, s.Body) or not _CALL_OF_COMMAND.search(definition.span.text):
        return definition
    scope = scope_of(definition, semantics)

    def visit(node: Node) -> Node:
        match node:
            case a.Evaluate(a.Call(a.Name(word) as function, (value,))) if (
                word in _COMMANDS and not isinstance(value, a.Keyword) and not scope.callee(function)
            ):
                return a.Command(word, value, span=node.span)
        return node if isinstance(node, a.Expression) else _rebuilt(node, visit)

    return _rebuilt(definition, visit)


def renamed(definition: s.Definition, scope: Scope, spellings: Mapping[str, str]) -> s.Definition:
    """With other names for some declarations. Locals, fields and parameters of the same names stay as they are."""
    if not any(name in definition.span.text for name in spellings):
        return definition
    definition = _respelt(definition, scope, lambda use: replace(use, name=spellings.get(use.name, use.name)))
    if isinstance(definition, s.Declaration) and definition.name in spellings:
        return replace(definition, name=spellings[definition.name])
    return definition


def free_names(definition: s.Definition, scope: Scope) -> dict[str, a.Name]:
    """The names in a definition that stand for no local, each with its first use."""
    found: dict[str, a.Name] = {}
    _respelt(definition, scope, lambda use: found.setdefault(use.name, use))
    return found


def _respelt(definition: s.Definition, outermost: Scope, spell: Callable[[a.Name], a.Name]) -> s.Definition:
    def visit(node: Node, scope: Scope) -> Node:
        head: Node
        match node:
            case a.Name(name):
                return node if name in scope.locals else spell(node)
            case a.Parameter():
                return _rebuilt(node, lambda part: visit(part, outermost))
            case a.Call(a.Name() as head) if not isinstance(scope.callee(head), Local):
                return _rebuilt(node, lambda part: visit(part, outermost if part is head else scope))
            case a.Fresh(head) | a.Enter(head) | a.Command("open" | "close", a.Name() as head):
                return _rebuilt(node, lambda part: visit(part, outermost if part is head else scope))
            case a.Lambda(parameters):
                scope = scope.within(each.name for each in parameters)
            case a.Comprehension(_, element, clauses):
                done = []
                for clause in clauses:
                    source: Any = visit(clause.source, scope)
                    scope = scope.within(target_names(clause.target))
                    tests: Any = tuple(visit(test, scope) for test in clause.tests)
                    done.append(replace(clause, source=source, tests=tests))
                result: Any = visit(element, scope)
                return replace(node, element=result, clauses=tuple(done))
        return _rebuilt(node, lambda part: visit(part, scope))

    inner = outermost
    if isinstance(definition, s.Body):
        inner = scope_of(replace(definition, foreign=outermost.foreign), outermost.semantics)
    return _rebuilt(definition, lambda part: visit(part, inner))
