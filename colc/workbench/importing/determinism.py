"""Proves that taking the first alternative that fits, and never giving back, loses no sentence of the rules.

That is so if no text of an alternative begins what a later one reads, together with whatever can follow; a repetition
is its body or else nothing. Both sides are followed for a few symbols, and a rule may return to any of its callers,
so the proof may fail for rules that are safe, but never holds for others.

One meeting is harmless: that of an alternative with itself, met again outside, as with the dangling `else`. The outer
one can hand its text to the inner, and the sentence stays the same.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations

from colc.lowering.grammar import Descent
from colc.lowering.graphs import reached
from colc.model import syntax as model
from colc.model.syntax import Basic, Call, Choice, Delimiter, Expression, Option, Repetition, Sequence
from colc.runtime.scanner import END
from colc.workbench.importing.emptiness import Emptiness
from colc.workbench.importing.foreign import Rule

DEPTH_LIMIT = 3
WORK_LIMIT = 2_000_000
Way = tuple[int, tuple[int, ...]]  # a state, and those to return to


def doubtful_rules(descent: Descent) -> list[str]:
    """The rules for which there is no proof."""
    network, found = _Network(descent), []
    for name, entries, join in network.decisions:
        for number, entry in enumerate(entries[:-1]):
            if name not in found:
                later = network.close([(other, ()) for other in entries[number + 1 :]], barred=entry)
                found += [name] * (not network.part(network.close([(entry, ())], join), later, join, DEPTH_LIMIT))
    return found


class _Network:
    def __init__(self, descent: Descent) -> None:
        self.grammar, self.size, self.work = descent.grammar, 0, 0
        self.free: dict[int, list[int]] = {}
        self.reads: dict[int, tuple[Iterable[str], int]] = {}
        self.calls: dict[int, tuple[str, int]] = {}
        self.decisions: list[tuple[str, list[int], int]] = []
        self.ends = {self.new(): rule.name for rule in descent.rules}
        self.returns: dict[str, list[int]] = {self.grammar.start: [last := self.new()]}
        self.reads[last] = ([END], last)
        self.starts = {
            rule.name: self.build(rule.body, end, rule.name) for rule, end in zip(descent.rules, self.ends, strict=True)
        }

    def new(self, *targets: int) -> int:
        self.size += 1
        self.free[self.size] = list(targets)
        return self.size

    def build(self, expression: Expression, after: int, rule: str) -> int:
        state = self.new()
        match expression:
            case Basic() | Delimiter():
                self.reads[state] = (self.grammar.kinds(expression), after)
            case model.Lookahead():
                # It is `!ANY`. The end is taken to be read as often as it is asked for.
                self.reads[state] = ([END], after)
            case Call(name):
                self.calls[state] = (name, after)
                self.returns.setdefault(name, []).append(after)
            case Sequence(parts):
                for part in reversed(parts):
                    after = self.build(part, after, rule)
                self.free[state] = [after]
            case Choice() | Repetition():
                loops = isinstance(expression, Repetition)
                join = self.new(state if loops else after)
                ways = model.alternatives_of(expression.body if isinstance(expression, Repetition) else expression)
                self.free[state] = [self.build(way, join, rule) for way in ways] + [after] * loops
                self.decisions.append((rule, self.free[state], join))
            case _:
                assert isinstance(expression, model.Result), "the modified rules have no options"
                self.free[state] = [after]
        return state

    def close(self, ways: list[Way], stop: int | None = None, barred: int | None = None) -> list[Way]:
        """The ways at which a symbol is read next, and any that has come to `stop`."""

        def onward(way: Way) -> list[Way]:
            state, stack = way
            if state == barred or way == (stop, ()):
                return []
            if state in self.calls:
                name, after = self.calls[state]
                return [(self.starts[name], (*stack, after))]
            if state in self.ends:
                return (
                    [(stack[-1], stack[:-1])]
                    if stack
                    else [(one, ()) for one in self.returns.get(self.ends[state], ())]
                )
            return [(target, stack) for target in self.free[state]]

        found = reached(ways, onward)
        self.work += len(found)
        return [way for way in found if (way[0] in self.reads and way[0] != barred) or way == (stop, ())]

    def part(self, ways: list[Way], rivals: list[Way], join: int, depth: int) -> bool:
        """Whether the two sides come to read different symbols before the first is through."""
        if not rivals:
            return True
        if (join, ()) in ways or not depth or self.work > WORK_LIMIT:
            return False
        own, theirs = self.steps(ways), self.steps(rivals)
        shared = dict.fromkeys((tuple(own[kind]), tuple(theirs[kind])) for kind in sorted(own.keys() & theirs.keys()))
        return all(self.part(self.close([*one], join), self.close([*other]), join, depth - 1) for one, other in shared)

    def steps(self, ways: list[Way]) -> dict[str, list[Way]]:
        steps: dict[str, list[Way]] = {}
        for state, stack in ways:
            kinds, after = self.reads[state]
            for kind in kinds:
                steps.setdefault(kind, []).append((after, stack))
        return steps


def outer_first(rules: list[Rule]) -> list[Rule]:
    """Those such as `s: 'if' s 'else' s | 'if' s`. The first alternative gives an `else` to the outer `if`."""
    ends = {rule.name: _last_calls(rule.body) for rule in rules}

    def dangles(rule: Rule, longer: list[Expression], shorter: list[Expression]) -> bool:
        begins = len(shorter) < len(longer) and longer[: len(shorter)] == shorter
        return begins and rule.name in reached(_last_calls(model.sequence(*shorter)), ends.__getitem__)

    choices = ((rule, one) for rule in rules for one in model.walk(rule.body) if isinstance(one, Choice))
    pairs = ((rule, combinations(map(model.tests_of, one.alternatives), 2)) for rule, one in choices)
    return [rule for rule, its in pairs if any(dangles(rule, *pair) for pair in its)]


def _last_calls(expression: Expression) -> list[str]:
    if isinstance(expression, Call):
        return [expression.name]
    parts = model.children(expression)
    return [name for part in parts[-1 if isinstance(expression, Sequence) else 0 :] for name in _last_calls(part)]


def longer_first(rules: list[Rule]) -> list[Rule]:
    """An alternative goes behind those that it begins, and one that can be empty goes last."""
    emptiness = Emptiness(rules)

    def order(bodies: list[Expression]) -> list[int]:
        rows = list(map(model.tests_of, bodies))

        def rank(number: int) -> tuple[bool, int, int]:
            row = rows[number]
            last = max(n for n, other in enumerate(rows) if n == number or (other[: len(row)] == row and other != row))
            return emptiness.can_be_empty(bodies[number]), last, -len(row)

        return sorted(range(len(bodies)), key=rank)

    def visit(expression: Expression) -> Expression:
        expression = model.rebuild(expression, visit)
        if not isinstance(expression, Choice):
            return expression
        ways = [expression.alternatives[number] for number in order(list(expression.alternatives))]
        return Option(model.choice(*ways[:-1])) if ways[-1] == model.EMPTY else model.choice(*ways)

    def reordered(rule: Rule) -> Rule:
        ways = [replace(one, body=visit(one.body)) for one in rule.alternatives]
        return replace(rule, alternatives=[ways[number] for number in order([one.body for one in ways])])

    return list(map(reordered, rules))
