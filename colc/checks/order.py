"""What can never win, as alternatives are tried in order and repetition gives nothing back (condition a)."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from colc.checks.covering import Covering
from colc.lowering.grammar import Descent
from colc.lowering.graphs import components
from colc.lowering.leftmost import UNKNOWN
from colc.lowering.modification import left_corners
from colc.lowering.paths import Paths
from colc.lowering.sentences import Sentences
from colc.model import syntax as model
from colc.model.description import Description
from colc.model.span import NOWHERE, Span
from colc.model.syntax import (
    Call,
    Choice,
    Expression,
    Option,
    Repetition,
    Rule,
    Sequence,
    alternatives_of,
    parts_of,
    tests_of,
)
from colc.runtime.diagnostics import Diagnostic

RIVAL_LIMIT = 30


def check_order(descent: Descent) -> Iterator[Diagnostic]:
    grammar, leftmost = descent.grammar, descent.leftmost
    corners = {rule.name: [call.name for call in left_corners(rule.body, leftmost)] for rule in grammar.rules}
    cycles = {name: cycle for cycle in components(corners) for name in cycle}
    check = _Check(descent, Covering(leftmost))
    said: set[Span] = set()
    for rule in grammar.rules:
        for span, message, notes, code in check.rule(rule, cycles.get(rule.name, frozenset())):
            if span not in said:  # A rule with parameters is checked once for each use.
                said.add(span)
                yield span.warning(code, message, *notes)


def check_operator_tables(description: Description) -> Iterator[Diagnostic]:
    """A level that repeats its operators takes them all, and so leaves none for a looser one."""
    bodies = (entry.body for entry in description.syntax if isinstance(entry, Rule))
    for table in (part for body in bodies for part in alternatives_of(body) if isinstance(part, model.Operators)):
        taken: dict[tuple[object, ...], Expression] = {}
        for level in (level for level in reversed(table.levels) if level.fixity != "prefix"):
            signs: dict[tuple[object, ...], Expression] = {
                (level.fixity == "postfix", *tests_of(head), *rest): head
                for first, *rest in filter(None, map(tests_of, level.operators))
                for head in alternatives_of(first)
            }
            for sign in (sign for sign in signs if sign in taken):
                note = taken[sign].span.note("it stands here too")
                yield signs[sign].span.warning("D223", "this operator can never win: a tighter level takes it", note)
            taken |= signs if level.fixity != "none" else {}


Finding = tuple[Span, str, list[Diagnostic], str]


def _written(expression: Expression) -> str:
    text = " ".join(expression.span.text.split())
    return f"`{text}`" if len(text) <= 40 else f"`{text[:36]} ...`"


@dataclass
class _Check:
    descent: Descent
    covering: Covering
    name: str = ""
    span: Span = NOWHERE
    stops: dict[str, list[Expression]] = field(default_factory=dict)

    @cached_property
    def sentences(self) -> Sentences:
        return Sentences(Paths(self.descent.grammar))

    def rule(self, rule: Rule, cycle: frozenset[str]) -> Iterator[Finding]:
        """Left recursion becomes `bases tails*`, so a base competes with bases, and a tail with tails."""
        self.name, self.span = rule.name, rule.span
        if not cycle:
            yield from self.visit(rule.body)
            return
        bases: list[tuple[Expression, Expression]] = []
        tails: list[tuple[Expression, Expression]] = []
        both = []
        for alternative in alternatives_of(rule.body):
            parts, tests = parts_of(alternative), tests_of(alternative)
            if not any(call.name in cycle for call in left_corners(alternative, self.descent.leftmost)):
                bases.append((alternative, alternative))
                yield from self.visit(alternative)
                continue
            for part in parts[1:]:
                yield from self.visit(part)
            if parts[0] == Call(rule.name):
                tails.append((alternative, Sequence(parts[1:])))
            if len(tests) > 1 and isinstance(tests[0], Call) and tests[0] == tests[-1]:
                both.append((alternative, tests[0].name))
        if len(cycle) == 1:
            yield from self.choice(bases)
            yield from self.choice(tails)
        for alternative, name in both[:1]:
            message = (
                f"`{name}` stands on both sides here, and the right one takes all that follows: such operators "
                "have no precedence, and group to the right"
            )
            advice = f'an operator table gives levels and associativity: `{name} = operators operand:`, then `left "+"`'
            yield alternative.span, message, [rule.span.note(advice)], "D225"

    def visit(self, expression: Expression) -> Iterator[Finding]:
        if isinstance(expression, Choice):
            yield from self.choice([(one, one) for one in expression.alternatives])
        elif isinstance(expression, Sequence):
            yield from self.sequence(expression.parts)
        for part in model.children(expression):
            yield from self.visit(part)

    def choice(self, alternatives: list[tuple[Expression, Expression]]) -> Iterator[Finding]:
        """Each alternative is given as it was written, and as it competes."""
        leftmost = self.descent.leftmost
        beginning: dict[str, list[int]] = {}
        openings = [self.covering.opening(competing) for _, competing in alternatives]
        for number, (written, competing) in enumerate(alternatives):
            first = leftmost.first(competing)
            near = sorted({one for kind in (*first, UNKNOWN) for one in beginning.get(kind, ())})
            near = [one for one in near if not any(map(frozenset.isdisjoint, openings[one], openings[number]))]
            rivals = [alternatives[one] for one in near[-RIVAL_LIMIT:]]
            winners = [one for one, rival in rivals if self.covering.covers(rival, competing)]
            if len(rivals) > 1 and not winners and self.covering.covers(Choice(tuple(r for _, r in rivals)), competing):
                winners = [one for one, _ in rivals]
            if winners:
                what = f"the alternative {_written(written)}" if written.span.text else "an alternative"
                message = f"in `{self.name}`, {what} can never win: an earlier one fits first{self.example(written)}"
                advice = "this fits first; put the other before it, or join them"
                notes = [one.span.note(advice) for one in winners[:1] if one.span.text]
                yield written.span if written.span.text else self.span, message, notes, "D223"
                continue
            for kind in [UNKNOWN] if leftmost.can_be_empty(competing) else first:
                beginning.setdefault(kind, []).append(number)

    def sequence(self, parts: tuple[Expression, ...]) -> Iterator[Finding]:
        tests = [number for number, part in enumerate(parts) if not isinstance(part, model.Result)]
        for number, following in zip(tests, tests[1:], strict=False):
            part, head, rest = parts[number], parts[following], Sequence(parts[following:])
            wanted: list[tuple[Expression, Expression]] = [(head, rest)]
            if isinstance(head, Option | Repetition):
                wanted.append((head.body, head.body))
            elif isinstance(head, Choice):
                wanted += [(one, one) for one in head.alternatives]
            for greedy in self.stopped(part):
                for written in (written for written, whole in wanted if self.starves(greedy, whole)):
                    message = f"in `{self.name}`, {_written(written)} can never fit here: {_written(part)} has taken it"
                    yield written.span, message + self.example(written), [self.advice(part)], "D224"
                    break
            if isinstance(part, Option) and self.starves(part.body, rest):
                message = (
                    f"in `{self.name}`, {_written(part)} can never be left out: it takes what {_written(head)} needs"
                )
                yield part.span, message + self.example(head), [self.advice(part)], "D224"

    def advice(self, part: Expression) -> Diagnostic:
        return part.span.note("`?`, `*` and `+` give nothing back; a look-ahead such as `!x` can stop them earlier")

    def starves(self, greedy: Expression, expression: Expression) -> bool:
        leftmost = self.descent.leftmost
        return (
            not leftmost.can_be_empty(expression)
            and leftmost.can_fail(greedy)
            and self.covering.covers(greedy, expression)
        )

    def stopped(self, expression: Expression) -> list[Expression]:
        """What is sure to fail at the place where `expression` ends."""
        match expression:
            case Repetition(body, once, separator) if once or not separator:
                return [model.sequence(separator or model.EMPTY, body)]
            case Sequence() if tests := tests_of(expression):
                return self.stopped(tests[-1])
            case Call(name) if name in self.descent.leftmost.rules:
                if name not in self.stops:
                    self.stops[name] = []
                    self.stops[name] = self.stopped(self.descent.leftmost.rules[name])
                return self.stops[name]
        return []

    def example(self, expression: Expression) -> str:
        """A text that needs `expression`, in a whole input if there is one."""
        if (inner := self.sentences.shortest(expression)) is None:
            return ""
        before, after = self.sentences.around(self.name, expression) or ((), ())
        return f", as in {self.sentences.samples.show(before + inner + after)}"
