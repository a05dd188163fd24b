"""Faults in single statements of M-routines and procedures."""

import re
from dataclasses import replace

from colc.checks.semantic_expressions import ExpressionCheck, repeated
from colc.model import actions as a
from colc.model import semantics as s
from colc.model.scope import BuiltIn, Local, Scope, given_names, is_pattern, scope_of, target_names, targets
from colc.runtime.diagnostics import Diagnostic

# Python allows 20 loops and handlers inside each other, and its compiler recurses on `elif`.
_BLOCK_LIMIT = 18
_BRANCH_LIMIT = 200


def check_statements(semantics: s.Semantics) -> list[Diagnostic]:
    found: list[Diagnostic] = []
    for body in semantics.bodies:
        check = ExpressionCheck(scope_of(body, semantics), found)
        check = replace(check, kinds=_kinds(body, check))
        if isinstance(body, s.Procedure) and body.pattern:
            _clause(body, body.pattern, check)
        if isinstance(body, s.Routine):
            _calls_of_operands(body, check)
        _block(body.body, check, 0, False)
    return found


def _calls_of_operands(body: s.Routine, check: ExpressionCheck) -> None:
    hiding = {
        each.name for each in body.parameters if isinstance(check.scope.declared(each.name), s.Procedure | BuiltIn)
    }
    for node in a.walk(*body.body) if hiding else ():
        if isinstance(node, a.Call) and isinstance(node.function, a.Name) and node.function.name in hiding:
            message = f"this calls the parameter, which hides the procedure `{node.function.name}`; rename it"
            check.found.append(node.span.warning("D314", message))


def _clause(body: s.Procedure, pattern: a.Call, check: ExpressionCheck) -> None:
    check.pattern(pattern)
    if not isinstance(check.scope.declared(body.record or ""), s.Record):
        message = f"a clause is chosen by a record, and `{body.record}` is none; other values need `match` in the body"
        check.error(pattern.function, "D304", message)
    captures = [a.Parameter(each.name, span=each.span) for each in check.scope.captures(pattern)]
    check.found.extend(repeated(each for each in (*body.parameters, *captures) if each.name != "_"))
    for part in pattern.arguments:
        if not check.fits_all(part.value if isinstance(part, a.Keyword) else part):
            check.error(part, "D310", "a clause is chosen by its record alone; test for this constant in the body")


def _kinds(body: s.Body, check: ExpressionCheck) -> dict[str, s.Record | s.Table]:
    """The locals that get all their values from one record or one table."""
    scope: Scope = check.scope
    values: list[tuple[str, object]] = [(name, None) for name in given_names(body, scope)]
    if isinstance(body, s.Procedure) and body.record:
        values[0] = (values[0][0], scope.declared(body.record))
    for node in a.statements(body.body):
        match node:
            case a.Assign(a.Name(name), "=", value):
                values.append((name, check.kind(value)))
            case a.Assign(target) | a.For(target) if not is_pattern(target):
                values += ((name, None) for name in target_names(target))
            case a.Assign(pattern) | a.Case(pattern):
                values += ((each.name, None) for each in scope.captures(pattern))
    kinds = dict(values)
    mixed = {name for name, kind in values if kind is not kinds[name] or name not in scope.locals}
    return {name: kind for name, kind in kinds.items() if name not in mixed and isinstance(kind, s.Record | s.Table)}


def _block(block: a.Block, check: ExpressionCheck, depth: int, in_loop: bool) -> None:
    if depth > _BLOCK_LIMIT:
        check.error(block[0], "D302", "loops and handlers are nested too deeply; move a part into a procedure")
        return
    for node in block:
        match node:
            case a.If(branches):
                if len(branches) > _BRANCH_LIMIT:
                    check.error(node, "D302", f"this has more than {_BRANCH_LIMIT} branches; use `match` or a dict")
                for branch in branches:
                    if branch.test:
                        check.value(branch.test)
                    _block(branch.body, check, depth, in_loop)
            case a.While(head, inner) | a.For(_, head, inner):
                check.value(head)
                if isinstance(node, a.For):
                    check.target(node.target, only_names=True)
                    for name in (each for each in targets(node.target) if isinstance(each, a.Name)):
                        check.hiding(name, in_loop=True)
                _block(inner, check, depth + 1, True)
            case a.Match(subject, cases):
                check.value(subject)
                for case in cases:
                    check.pattern(case.pattern)
                    if case.guard:
                        check.value(case.guard)
                    elif case is not cases[-1] and check.fits_all(case.pattern):
                        check.error(case.pattern, "D310", "this fits everything, so it must be the last case")
                    _block(case.body, check, depth, in_loop)
            case a.Attempt(inner):
                _block(inner, check, depth + 1, in_loop)
            case a.Guarded(statement, handler):
                _block((statement,), replace(check, guarded=True), depth + 1, in_loop)
                _block(handler, check, depth + 2, in_loop)
            case a.Command("break" | "continue" as word) if not in_loop:
                check.error(node, "D310", f"`{word}` is in no loop")
            case _:
                _simple(node, check)


def _simple(node: a.Statement, check: ExpressionCheck) -> None:
    match node:
        case a.Assign(target, operator, value):
            check.value(value)
            if operator != "=" and not isinstance(target, a.Name | a.Field | a.Index):
                check.error(target, "D310", f"`{operator}` changes one name, field or element")
            elif is_pattern(target):
                check.pattern(target)
                if check.fits_all(target):
                    check.error(target, "D310", "this pattern fits everything; assign a plain name")
            else:
                check.target(target)
        case a.Evaluate(value):
            check.value(value)
            acts = any(isinstance(each, a.Call | a.Enter | a.Resume | a.Fresh) for each in a.walk(value))
            if not acts and not (check.guarded and isinstance(value, a.Index)):
                check.error(node, "D312", "this value is not used; did you mean to `give` it, or to assign?")
        case a.Give(values):
            for value in values:
                check.value(value)
        case a.Report(_, code, messages):
            if not re.fullmatch("[A-Za-z][A-Za-z0-9_]*", code):
                check.error(node, "D310", "a code is made of ASCII letters, digits and `_`")
            for part in (part for message in messages for part in (message.text, message.place) if part):
                check.value(part)
        case a.Command():
            _command(node, check)


def _command(node: a.Command, check: ExpressionCheck) -> None:
    word, value, other = node.word, node.value, node.other
    if other:
        check.value(other)
    if value is None:
        return
    if word in ("open", "close"):
        table = check.scope.declared(value.name) if isinstance(value, a.Name) else None
        if check.declared(value, s.Table) and isinstance(table, s.Table) and not table.by_block:
            check.error(value, "D311", f"`{table.name}` has no blocks; declare it `by block`")
    elif word == "del":
        if isinstance(value, a.Index):
            check.target(value)
        else:
            check.error(value, "D310", "`del` takes an element of a list or a dict")
    else:
        check.value(value)
    for buffer in (value if word in ("hold", "emit") else None, other if word in ("code", "write", "emit") else None):
        meaning = check.scope.meaning(buffer)
        is_other = meaning is not None and not isinstance(meaning, Local | s.Cell | s.Buffer)
        if buffer and (is_other or isinstance(buffer, a.Literal | a.Template | a.Display)):
            check.error(buffer, "D311", "this is no buffer" + "; write text with `code`" * (word == "emit"))
