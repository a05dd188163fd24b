"""Adds the lines of `name |= operators:` to the operator table of that name."""

from dataclasses import replace

from colc.model.syntax import (
    Delimiter,
    Expression,
    Level,
    Operand,
    Operators,
    alternatives_of,
    choice,
    parts_of,
    tests_of,
)
from colc.runtime.diagnostics import Diagnostic


def with_operators(body: Expression, addition: Operators, faults: list[Diagnostic]) -> Expression:
    """The table is the rule's body, or its last alternative if others have been added."""
    *added, table = alternatives_of(body)
    assert isinstance(table, Operators)
    levels, at = list(table.levels), -1
    for line in addition.levels:
        first, *rest = line.operators
        named = [number for number, level in enumerate(levels) if _names(line, level)]
        at = named[0] if named else at + 1
        if named:
            kept = [old for old in levels[at].operators if _read(old) not in map(_read, rest)]
            levels[at] = replace(levels[at], operators=(*rest, *kept))
            continue
        if isinstance(first, Delimiter) and any(len(tests_of(one)) < len(parts_of(one)) for one in rest):
            message = f"no `{line.fixity}` level of the table has this operator; if it is a new one, give it a mark"
            faults.append(first.span.error("D010", message))
        levels.insert(at, line)
    return choice(*added, replace(table, levels=tuple(levels)))


def _read(operator: Expression) -> list[Expression]:
    return [test for test in tests_of(operator) if not isinstance(test, Operand)]


def _names(line: Level, level: Level) -> bool:
    """Whether the line begins with a bare delimiter with which an operator of the level begins."""
    heads = [head for operator in level.operators for test in tests_of(operator)[:1] for head in alternatives_of(test)]
    signs = [test for head in heads for test in tests_of(head)[:1]]
    return line.fixity == level.fixity and isinstance(line.operators[0], Delimiter) and line.operators[0] in signs
