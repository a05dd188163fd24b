"""Writes out rules with parameters and operator tables. What remains suits any method of analysis."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace

from colc.model import syntax as model
from colc.model.syntax import Call, Expression, Rule, choice, parts_of, rebuild, sequence, walk
from colc.runtime.diagnostics import Refusal

INSTANCE_LIMIT = 2000
ARGUMENT_LIMIT = 300


def expand(entries: tuple[Rule | model.Statement, ...]) -> tuple[Rule, ...]:
    """The rules, each followed by those that were made for it. A made rule is named after what it was made from."""
    templates = {entry.name: entry for entry in entries if isinstance(entry, Rule) and entry.parameters}
    names = Names(map(model.name_of, entries))
    instances: dict[Call, str] = {}
    waiting: list[Rule] = []

    def instantiate(expression: Expression) -> Expression:
        if not (isinstance(expression, Call) and expression.arguments):
            return rebuild(expression, instantiate)
        if expression not in instances:
            template = templates[expression.name]
            if len(instances) >= INSTANCE_LIMIT or sum(1 for _ in walk(expression)) > ARGUMENT_LIMIT:
                message = f"`{template.name}` calls itself with ever new arguments"
                raise Refusal(expression.span.error("D203", message))
            instances[expression] = names.new(".".join([template.name, *map(words_for, expression.arguments)]))
            values = dict(zip(template.parameters, expression.arguments, strict=True))
            waiting.append(Rule(instances[expression], _substitute(template.body, values), span=template.span))
        return Call(instances[expression], span=expression.span)

    rules: list[Rule] = []
    for entry in entries:
        if isinstance(entry, Rule) and not entry.parameters:
            waiting.append(entry)
        while waiting:
            rule = waiting.pop(0)
            rules += _without_operators(replace(rule, body=_passing_delimiters(instantiate(rule.body))), names)
    return tuple(rules)


class Names:
    """Gives names that are not yet taken. `joint` stands before a number that sets one apart."""

    def __init__(self, taken: Iterable[str], joint: str = ".") -> None:
        self.taken, self.joint = set(taken), joint

    def new(self, wanted: str) -> str:
        name, count = wanted, 1
        while name in self.taken:
            name = f"{wanted}{self.joint}{(count := count + 1)}"
        self.taken.add(name)
        return name


def words_for(expression: Expression) -> str:
    """A piece of a name that recalls the first symbol or unit in `expression`."""
    for part in walk(expression):
        if isinstance(part, Call | model.Basic):
            return part.name
        if isinstance(part, model.Delimiter):
            signs = (c if re.match(r"(?a)\w", c) else f" {unicodedata.name(c, 'sign')} " for c in part.text[:12])
            return "_".join(re.findall(r"\w+", "".join(signs).replace(" SIGN ", " "))).lower()
    return "empty"


def _substitute(expression: Expression, values: dict[str, Expression]) -> Expression:
    if isinstance(expression, Call) and expression.name in values:
        return values[expression.name]
    return rebuild(expression, lambda part: _substitute(part, values))


def _passing_delimiters(expression: Expression) -> Expression:
    """`@` directly after a delimiter, or after a choice that can end in one, becomes a fixed item."""

    def passed(part: Expression, item: Expression) -> Expression:
        *before, last = parts_of(part) or (part,)
        if isinstance(last, model.Choice):
            return sequence(*before, choice(*(passed(alternative, item) for alternative in last.alternatives)))
        return sequence(
            part, model.Mark(None, last.text, span=item.span) if isinstance(last, model.Delimiter) else item
        )

    def ends_in_delimiter(part: Expression) -> bool:
        last = (parts_of(part) or (part,))[-1]
        inner = last.alternatives if isinstance(last, model.Choice) else ()
        return isinstance(last, model.Delimiter) or any(map(ends_in_delimiter, inner))

    expression = rebuild(expression, _passing_delimiters)
    if not isinstance(expression, model.Sequence):
        return expression
    parts: list[Expression] = []
    for part in expression.parts:
        passes = isinstance(part, model.Item) and parts and ends_in_delimiter(parts[-1])
        parts += parts_of(passed(parts.pop(), part)) if passes else [part]
    return expression if tuple(parts) == expression.parts else replace(sequence(*parts), span=expression.span)


def _without_operators(rule: Rule, names: Names) -> list[Rule]:
    made: list[Rule] = []

    def ladder(table: model.Operators, top: str) -> Expression:
        """A rule for each level but the first, whose body is given. Each takes its operands from the next."""
        calls = [Call(top, span=table.span)]
        for level in table.levels[1:]:
            calls.append(Call(names.new(f"{rule.name}.{words_for(level.operators[0])}"), span=level.span))
        operands: list[Expression] = [*calls[1:], table.operand]
        bodies = [_level(*each) for each in zip(table.levels, calls, operands, strict=True)]
        made.extend(Rule(call.name, body, span=call.span) for call, body in zip(calls[1:], bodies[1:], strict=True))
        return bodies[0]

    def visit(expression: Expression) -> Expression:
        if not isinstance(expression, model.Operators):
            return rebuild(expression, visit)
        name = names.new(f"{rule.name}.operators")
        made.append(Rule(name, ladder(expression, name), span=expression.span))
        return Call(name, span=expression.span)

    body = ladder(rule.body, rule.name) if isinstance(rule.body, model.Operators) else visit(rule.body)
    return [replace(rule, body=body), *made]


def _level(level: model.Level, itself: Call, tighter: Expression) -> Expression:
    def taking(operand: Expression) -> Expression:
        return choice(*(_with_operand(operator, operand) for operator in level.operators))

    match level.fixity:
        case "left":
            return sequence(tighter, model.Repetition(taking(tighter), span=level.span))
        case "right":
            return sequence(tighter, model.Option(taking(itself), span=level.span))
        case "none":
            return sequence(tighter, model.Option(taking(tighter), span=level.span))
        case "prefix":
            return choice(taking(itself), tighter)
    return sequence(tighter, model.Repetition(taking(model.EMPTY), span=level.span))


def _with_operand(operator: Expression, operand: Expression) -> Expression:
    parts = parts_of(operator)
    if model.Operand() in parts:
        return sequence(*(operand if part == model.Operand() else part for part in parts))
    end = len(parts)
    while end and isinstance(parts[end - 1], model.Mark | model.Item):
        end -= 1
    while end < len(parts) and not getattr(parts[end], "name", None):  # A bare item stays with its operator.
        end += 1
    return sequence(*parts[:end], operand, *parts[end:])
