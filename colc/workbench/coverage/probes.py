"""Puts a probe, which is a mark, into each alternative of a description.

An analyzer takes marks back when it backs up, so the probes in its M-structures are those of the alternatives that
the text was finally read by. A probe ends its alternative, which leaves left recursion and common beginnings alone.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from colc.lowering.grammar import Grammar
from colc.lowering.graphs import reaching
from colc.lowering.paths import sides
from colc.methods.catalogue import DESCENT
from colc.model import syntax as model
from colc.model.description import Description
from colc.model.span import Span
from colc.model.syntax import Action, Expression, Repetition, Rule, Statement

PROBE = "<probe>"


@dataclass(frozen=True)
class Probe(model.Mark):
    """Its item is the number of its alternative.

    All probes are equal, so that what a method makes one unit of, such as equal repetitions, stays one.
    """

    item: str | None = field(default=None, compare=False)


@dataclass(frozen=True, eq=False)
class Alternative:
    """`outer` is the alternative that this one is written in."""

    span: Span
    title: str
    outer: "Alternative | None" = None


def is_classic(method: str) -> bool:
    return method not in (DESCENT, "lr", "general")


def successor(statements: tuple[Statement, ...], labels: dict[str, int], number: int, side: Iterable[Action]) -> int:
    """The statement that follows a side of this one; past the last, if the side returns."""
    match tuple(side)[-1:]:
        case (model.Return(),):
            return len(statements)
        case (model.Jump(label),):
            return labels[label]
    return number + 1


def labels_of(statements: tuple[Statement, ...]) -> dict[str, int]:
    return {one.label: number for number, one in enumerate(statements) if one.label}


class Probing:
    """`description` has the probes, which are numbered as `alternatives` are."""

    def __init__(self, description: Description, grammar: Grammar, method: str) -> None:
        self.alternatives: list[Alternative] = []
        self._method = method
        statements = iter(self._statements(grammar))
        syntax = tuple(self._rule(one) if isinstance(one, Rule) else next(statements) for one in description.syntax)
        self.description = replace(description, syntax=syntax)

    def _probe(self, alternative: Alternative) -> Probe:
        self.alternatives.append(alternative)
        return Probe(PROBE, str(len(self.alternatives) - 1), span=alternative.span)

    def _rule(self, rule: Rule) -> Rule:
        def each(expression: Expression, outer: Alternative | None, what: str) -> Expression:
            alternatives = model.alternatives_of(expression)
            return model.choice(*(one(a, outer, "alternative" if a is not expression else what) for a in alternatives))

        def one(expression: Expression, outer: Alternative | None, what: str) -> Expression:
            span = expression.span if expression.span.source.text else (outer or rule).span
            alternative = Alternative(span, f"this {what} of `{rule.name}`", outer)
            if what == "rule":
                alternative = Alternative(rule.span, f"the rule `{rule.name}`")
            probe = self._probe(alternative)
            parts = model.parts_of(visit(expression, alternative))
            # The classic methods make left recursion of a repetition that ends a rule.
            end = len(parts) - (is_classic(self._method) and len(parts) > 1 and isinstance(parts[-1], Repetition))
            return model.sequence(*parts[:end], probe, *parts[end:])

        def visit(expression: Expression, outer: Alternative | None) -> Expression:
            match expression:
                case model.Lookahead():
                    return expression
                case model.Choice():
                    return each(expression, outer, "alternative")
                case model.Option(body):
                    return replace(expression, body=each(body, outer, "optional part"))
                case Repetition(body, False, separator) if self._method == DESCENT:
                    body = each(body, outer, "repeated part")
                    return replace(expression, body=body, separator=separator and visit(separator, outer))
                case Repetition(body, False) if not is_classic(self._method) and not isinstance(body, model.Choice):
                    # Equal repetitions share a unit, so the probe stays outside it.
                    some = replace(expression, once=True, span=body.span)
                    return model.Option(one(some, outer, "repeated part"), span=expression.span)
                case model.Operators(operand, levels):
                    levels = tuple(
                        replace(level, operators=tuple(one(sign, outer, "operator") for sign in level.operators))
                        for level in levels
                    )
                    return replace(expression, operand=visit(operand, outer), levels=levels)
            return model.rebuild(expression, lambda part: visit(part, outer))

        is_table = isinstance(rule.body, model.Operators)
        return replace(rule, body=visit(rule.body, None) if is_table else each(rule.body, None, "rule"))

    def _statements(self, grammar: Grammar) -> list[Statement]:
        """The alternatives of a statement are its sides, but for one that cannot be taken or can only end in FR."""
        statements, labels = grammar.statements, labels_of(grammar.statements)
        ways = {number: [side for _, side in sides(one)] for number, one in enumerate(statements)}
        onward = {n: [successor(statements, labels, n, side) for side in some] for n, some in ways.items()}

        def leading_to(*ends: Action) -> set[int]:
            return reaching(
                (n for n, some in ways.items() if any(end in side for side in some for end in ends)), onward
            )

        keeps = (model.Return(True), model.Compile())
        keeping, failing = leading_to(*keeps), leading_to(model.Return(False))

        def can_fail(test: model.Test | None) -> bool:
            if not isinstance(test, model.Call):
                return True
            return labels[test.name] in failing if test.name in labels else grammar.leftmost.can_fail(test)

        def probed(number: int, statement: Statement) -> Statement:
            actions = [statement.on_false, statement.on_true]
            for (verdict, side), following in zip(sides(statement), onward[number], strict=True):
                actions[verdict] = side
                if (following in keeping or any(end in side for end in keeps)) and (
                    verdict or can_fail(statement.test)
                ):
                    title = f"the {str(verdict).lower()} side of this statement" if statement.test else "this statement"
                    actions[verdict] = (self._probe(Alternative(statement.span, title)), *side)
            return replace(statement, on_false=actions[False], on_true=actions[True])

        return [probed(number, statement) for number, statement in enumerate(statements)]
