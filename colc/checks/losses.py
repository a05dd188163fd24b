"""Sentences that are refused because an earlier alternative fits their beginning, though the later can win elsewhere.

For each alternative that begins like an earlier one, a few short sentences are made that need it. One counts only if
the syntax machine refuses it, but accepts it with that alternative first. The search may err toward silence.
"""

import heapq
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import count

from colc.checks.trial import Trial
from colc.lowering.grammar import Descent, lower_descent
from colc.lowering.leftmost import UNKNOWN
from colc.lowering.paths import Paths
from colc.lowering.sentences import Sentence, Sentences
from colc.model import syntax as model
from colc.model.syntax import Basic, Call, Choice, Delimiter, Expression, Rule, Sequence, rebuild, tests_of, ways_of
from colc.runtime.diagnostics import Diagnostic, Refusal

KIND_LIMIT = 3
PHRASE_LIMIT = 4
STEP_LIMIT = 120
TRIAL_LIMIT = 600
LOWERING_LIMIT = 5


def check_losses(descent: Descent) -> Iterator[Diagnostic]:
    search = _Search(descent)
    said = set()  # A rule with parameters is checked once for each use.
    for rule in descent.grammar.rules:
        for choice in (part for part in model.walk(rule.body) if isinstance(part, Choice)):
            for number, later in enumerate(choice.alternatives):
                if later.span.text and later.span not in said and (sentence := search.lost(rule, choice, number)):
                    said.add(later.span)
                    text = search.sentences.samples.show(sentence)
                    message = f"{text} is refused: it needs this alternative, but an earlier one fits its beginning"
                    yield later.span.warning("D230", message + "; put this one first, or look ahead in the other")


class _Search:
    def __init__(self, descent: Descent) -> None:
        self.descent, self.leftmost = descent, descent.leftmost
        self.trials, self.lowerings = TRIAL_LIMIT, LOWERING_LIMIT

    @cached_property
    def sentences(self) -> Sentences:
        return Sentences(Paths(self.descent.grammar))

    @cached_property
    def machine(self) -> Trial:
        return Trial(self.descent.table, self.descent.grammar.lexicon)

    def lost(self, rule: Rule, choice: Choice, number: int) -> Sentence | None:
        later, earlier = choice.alternatives[number], Choice(choice.alternatives[:number])
        shared = sorted((self.leftmost.first(earlier) & self.leftmost.first(later)) - {UNKNOWN})
        if not shared or min(self.trials, self.lowerings) <= 0 or tests_of(later)[:1] == [Call(rule.name)]:
            return None
        if (around := self.sentences.around(rule.name, later)) is None:
            return None
        candidates = [around[0] + one + around[1] for kind in shared[:KIND_LIMIT] for one in self.phrases(later, kind)]
        self.trials -= len(candidates)
        refused = [one for one in candidates if not any(self.machine.accepts(one, answer) for answer in (False, True))]
        if not refused or (other := self.with_first(rule, choice, number)) is None:
            return None
        return next((one for one in sorted(refused, key=len) if other.gains_over(self.machine, one)), None)

    def phrases(self, expression: Expression, kind: str) -> list[Sentence]:
        """Some short rows of symbols that `expression` can take, and that begin with `kind`."""
        found: dict[Sentence, None] = {}
        order = count()
        waiting: list[tuple[int, int, Sentence, tuple[Expression, ...]]] = [(0, 0, (), (expression,))]
        for _ in range(STEP_LIMIT):
            if not waiting or len(found) >= PHRASE_LIMIT:
                break
            cost, _, read, row = heapq.heappop(waiting)
            if read and (rest := self.sentences.shortest(Sequence(row))) is not None:
                found[read + rest] = None
            if not row or isinstance(head := row[0], model.Error):
                continue
            if isinstance(head, Delimiter | Basic):
                if read or kind in self.leftmost.kinds(head):
                    symbol = self.descent.grammar.kind(head) if read else kind
                    heapq.heappush(waiting, (cost, next(order), (*read, symbol), row[1:]))
                continue
            ways = [head.parts] if isinstance(head, Sequence) else [(way,) for way in self.ways(head)]
            for way in ways:  # Only a choice costs, so that a long chain of calls is followed to its end.
                if read or kind in self.leftmost.first(Sequence(way + row[1:])):
                    heapq.heappush(waiting, (cost + (len(ways) > 1), next(order), read, way + row[1:]))
        return list(found)

    def ways(self, expression: Expression) -> tuple[Expression, ...]:
        if isinstance(expression, model.Result | model.Lookahead):
            return (model.EMPTY,)
        return ways_of(expression, self.descent.grammar.bodies)

    def with_first(self, rule: Rule, choice: Choice, number: int) -> Trial | None:
        def moved(part: Expression) -> Expression:
            return Choice(tuple(ways)) if part is choice else rebuild(part, moved)

        ways = list(choice.alternatives)
        ways.insert(0, ways.pop(number))
        self.lowerings -= 1
        grammar = self.descent.grammar
        rules = tuple(replace(one, body=moved(one.body)) if one is rule else one for one in grammar.rules)
        try:
            return Trial(lower_descent(replace(grammar, rules=rules)).table, grammar.lexicon)
        except Refusal:
            return None
