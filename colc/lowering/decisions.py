"""Decides how a generated analyzer chooses: by the next symbols alone, or by trying and backing up.

The syntax machine backs out of every alternative that fails. An analyzer need not, where nothing else could go on from
the same symbols: the machine would then fail a little later, to the same effect. That holds unless, in between, the
machine leaves an alternative that it might have backed out of, or acts. So the end of such an alternative is a *wall*,
which anything is taken to follow; and within one, so is a `/` or an error action. Outside all of them, a failure and
an error action alike mean that the text is faulty.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from colc.lowering.grammar import Descent
from colc.lowering.graphs import reached
from colc.lowering.leftmost import NO_MORE, NONE, UNKNOWN, Kinds, Leftmost, overlap, union
from colc.model import syntax as model
from colc.model.lexicon import ANY
from colc.model.syntax import (
    EMPTY,
    Basic,
    Call,
    Choice,
    Delimiter,
    Expression,
    Lookahead,
    Repetition,
    Sequence,
    alternatives_of,
    calls_of,
    contents,
    parts_of,
)
from colc.runtime.scanner import END

GUARD_LIMIT = 3


@dataclass(frozen=True)
class Check:
    """The symbol at `offset` is among `kinds`, or is not `wanted` there. With `after`, only if the first is in that."""

    offset: int
    kinds: Kinds
    wanted: bool = True
    after: Kinds | None = None


@dataclass(frozen=True)
class Branch:
    guard: tuple[Check, ...]
    body: tuple["Step", ...]
    backs_up: bool
    written: Expression


@dataclass(frozen=True)
class Decision:
    """The first branch whose guard holds is taken. If `repeats`, again and again until none does."""

    branches: tuple[Branch, ...]
    repeats: bool


@dataclass(frozen=True)
class Peek:
    body: tuple["Step", ...]
    written: Lookahead


Step = Decision | Peek | Check | Delimiter | Basic | Call | Lookahead | model.Result


@dataclass(frozen=True)
class Plan:
    """`remembered` are the rules that back up, and may themselves be backed out of: only they need a memory."""

    rules: dict[str, tuple[Step, ...]]
    remembered: frozenset[str]
    tried: tuple[Expression, ...]


@dataclass(frozen=True)
class _Context:
    """What comes after an expression: `rest`, then whatever follows the rule `end`, or a wall if that is None."""

    rest: tuple[Expression, ...]
    end: str | None
    tentative: bool


class _Lenient(Leftmost):
    """Leftmost terminals on the way to success, for where nothing is ever backed out of."""

    def can_be_empty(self, expression: Expression) -> bool:
        return not isinstance(expression, model.Error) and super().can_be_empty(expression)

    def first(self, expression: Expression) -> Kinds:
        return NONE if isinstance(expression, model.Compile | model.Error) else super().first(expression)


def decide(descent: Descent) -> Plan:
    """Each round knows where rules are called from the round before, and can only find more walls.

    Backing up that only a wall asks for has no rival that reads the same text again, so it needs no memory.
    """
    strict = descent.leftmost
    lenient = _Lenient(strict.rules, strict.kinds, strict.empty_units)
    final: set[str] = set()
    while more := [rule.name for rule in descent.rules if rule.name not in final and _is_final(rule.body, final)]:
        final.update(more)
    from_table = [part.name for one in descent.grammar.statements for part in contents(one) if isinstance(part, Call)]

    def plan(sites: dict[str, list[_Context]], tentative: set[str], walls: bool) -> _Planner:
        found = {name: [_Context((), None, True)] for name in from_table}
        planner = _Planner(strict, lenient, final, walls, sites, found)
        for name, body in strict.rules.items():
            planner.rules[name] = planner.steps(body, _Context((), name, name in tentative), name)
        return planner

    planner = rivalry = plan(plan({}, set(), walls=False).found, set(), walls=False)
    tentative: set[str] = set()
    while planner.tried or from_table:
        before = (planner.found, tentative)
        starts = [
            *from_table,
            *(name for tried in planner.tried.values() for one in tried for name in _open_calls(one, final)),
        ]
        tentative = tentative.union(reached(starts, lambda name: _open_calls(strict.rules.get(name, EMPTY), final)))
        if planner.walls and (planner.sites, tentative) == before:
            break
        planner = plan(planner.found, tentative, walls=True)
    backing = {name for name, expressions in rivalry.tried.items() if any(map(calls_of, expressions))}
    tried = tuple(expression for expressions in planner.tried.values() for expression in expressions)
    return Plan(planner.rules, frozenset(backing & tentative), tried)


def _is_final(expression: Expression, final: set[str]) -> bool:
    """Whether `expression` cannot succeed without passing a `/`. `final` are the rules of which that is known."""
    match expression:
        case Sequence(parts):
            return any(_is_final(part, final) for part in parts)
        case Choice(alternatives):
            return all(_is_final(alternative, final) for alternative in alternatives)
    return isinstance(expression, model.Compile) or (isinstance(expression, Call) and expression.name in final)


def _open_calls(expression: Expression, final: set[str]) -> list[str]:
    """The units that `expression` can call before it has passed a `/`."""
    names = [expression.name] if isinstance(expression, Call) else []
    for part in model.children(expression):
        names += _open_calls(part, final)
        if isinstance(expression, Sequence) and _is_final(part, final):
            break
    return names


@dataclass
class _Planner:
    strict: Leftmost
    lenient: Leftmost
    final: set[str]
    walls: bool
    sites: dict[str, list[_Context]]
    found: dict[str, list[_Context]]
    rules: dict[str, tuple[Step, ...]] = field(default_factory=dict)
    tried: dict[str, list[Expression]] = field(default_factory=dict)
    follows: dict[str | None, Kinds] = field(default_factory=lambda: {None: frozenset([UNKNOWN])})

    def steps(self, expression: Expression, context: _Context, rule: str) -> tuple[Step, ...]:
        steps: list[Step] = []
        parts, tentative = parts_of(expression), context.tentative
        for number, part in enumerate(parts):
            after = _Context(parts[number + 1 :] + context.rest, context.end, tentative)
            tentative = tentative and not _is_final(part, self.final)
            match part:
                case Choice(alternatives):
                    steps.append(self.decision(alternatives, after, after, rule))
                case Repetition(body):
                    inner = _Context((part, *after.rest), after.end, after.tentative)
                    steps.append(self.decision((*alternatives_of(body), EMPTY), inner, after, rule))
                case Lookahead(model.Question()) | Delimiter() | Basic():
                    steps.append(part)
                case Lookahead(body, wanted):
                    check = self.check(body, 0, wanted)
                    steps.append(check or Peek(self.walled(body, rule), part))
                case Call(name):
                    self.found.setdefault(name, []).append(replace(after, tentative=tentative))
                    steps.append(part)
                case model.Error():
                    return (*steps, part)  # The text is faulty, whatever comes after.
                case model.Mark() | model.Item() | model.Compile():
                    steps.append(part)
        return tuple(steps)

    def walled(self, expression: Expression, rule: str, after: _Context | None = None) -> tuple[Step, ...]:
        """What has passed a `/` can no longer be backed out of, so it needs no wall."""
        self.tried.setdefault(rule, []).append(expression)
        if after and (_is_final(expression, self.final) or not self.walls):
            return self.steps(expression, replace(after, tentative=self.walls), rule)
        return self.steps(expression, _Context((), None, True), rule)

    def decision(self, alternatives: tuple[Expression, ...], inner: _Context, after: _Context, rule: str) -> Decision:
        """`inner` follows an alternative and `after` the whole. They differ for a repetition, which ends with EMPTY."""
        repeats, branches = inner is not after, []
        for number, alternative in enumerate(alternatives[: len(alternatives) - repeats]):
            others = alternatives[number + 1 :]
            if not others or not self.strict.can_fail(alternative):
                branches.append(Branch((), self.steps(alternative, inner, rule), False, alternative))
                break
            rivals = [
                _Context((other, *inner.rest), after.end, after.tentative) for other in others[: len(others) - repeats]
            ]
            guard, decisive = self.guard(alternative, rivals + [after] * repeats)
            body = self.steps(alternative, inner, rule) if decisive else self.walled(alternative, rule, inner)
            branches.append(Branch(guard, body, not decisive, alternative))
        return Decision(tuple(branches), repeats)

    def guard(self, alternative: Expression, rivals: list[_Context]) -> tuple[tuple[Check, ...], bool]:
        """Checks that hold wherever `alternative` can succeed, and whether its rivals cannot where they hold."""
        checks, rest = self.leading_checks(alternative)
        exact = bool(checks) and not self.strict.can_fail(rest)
        first = self.strict.first(alternative)
        if self.strict.can_be_empty(alternative) or UNKNOWN in first:
            return checks, exact
        peeks = isinstance(parts_of(alternative)[0], Lookahead)
        if exact and (peeks or len(checks) == 1):
            return checks, True
        plain = (Check(0, first), *(check for check in checks if peeks and not check.offset))
        shared = overlap(first, union(map(self.first, rivals)))
        if shared:  # The same alternative, met again at the same place, fails again: that is the dangling `else`.
            rivals = [_without(context, alternative) for rival in rivals for context in self.onward(rival)]
            shared = overlap(first, union(self.own_first(rival) for rival in rivals))
        if not shared or exact:
            return checks if shared else plain, True
        seconds = union(self.strict.second(alternative, kind) for kind in shared)
        if seconds & {NO_MORE, UNKNOWN}:
            return plain, False
        decisive = not any(overlap(seconds, self.second(rival, kind)) for rival in rivals for kind in shared)
        if not decisive and len(seconds) > GUARD_LIMIT:
            return plain, False
        return (*plain, Check(1, seconds, after=None if shared == first else shared)), decisive

    def leading_checks(self, alternative: Expression) -> tuple[tuple[Check, ...], Expression]:
        """The single symbols that `alternative` begins with, and what remains after them."""
        checks: list[Check] = []
        parts, offset = list(parts_of(alternative)), 0
        while parts and offset < GUARD_LIMIT:
            part = parts[0]
            if isinstance(part, Lookahead) and (check := self.check(part.body, offset, part.wanted)):
                checks.append(check)
            elif check := self.check(part, offset, True):
                checks.append(check)
                offset += 1
            elif isinstance(part, model.Error):
                return tuple(checks), EMPTY
            elif not isinstance(part, model.Mark | model.Item):
                break
            del parts[0]
        return tuple(checks), Sequence(tuple(parts))

    def check(self, expression: Expression, offset: int, wanted: bool) -> Check | None:
        """The check for `expression`, if that is one symbol."""
        if expression == Basic(ANY):
            return Check(offset, frozenset([END]), not wanted)
        return Check(offset, self.strict.first(expression), wanted) if self.is_symbol(expression) else None

    def is_symbol(self, expression: Expression) -> bool:
        if isinstance(expression, Call):
            return expression.name in self.strict.rules and self.is_symbol(self.strict.rules[expression.name])
        if isinstance(expression, Choice):
            return all(map(self.is_symbol, expression.alternatives))
        head, *rest = parts_of(expression) or (EMPTY,)
        marked = all(isinstance(part, model.Mark | model.Item) for part in rest)
        return marked and isinstance(head, Delimiter | Basic) and head != Basic(ANY)

    def leftmost(self, context: _Context) -> Leftmost:
        return self.strict if context.tentative else self.lenient

    def passes(self, context: _Context) -> bool:
        return self.leftmost(context).can_be_empty(Sequence(context.rest))

    def onward(self, context: _Context) -> Iterator[_Context]:
        """The context, and all that can follow it before a symbol is read."""
        yield context
        for name in self.tail_callers(context.end) if self.passes(context) else ():
            yield from self.sites.get(name or "", ())

    def tail_callers(self, rule: str | None) -> list[str | None]:
        return reached([rule], lambda name: [site.end for site in self.sites.get(name or "", ()) if self.passes(site)])

    def own_first(self, context: _Context) -> Kinds:
        walled = context.end is None and self.passes(context)
        return self.follows[None] if walled else self.leftmost(context).first(Sequence(context.rest))

    def follow(self, rule: str | None) -> Kinds:
        if rule not in self.follows:
            self.follows[rule] = union(map(self.own_first, self.onward(_Context((), rule, True))))
        return self.follows[rule]

    def first(self, context: _Context) -> Kinds:
        return self.own_first(context) | (self.follow(context.end) if self.passes(context) else NONE)

    def second(self, context: _Context, kind: str) -> Kinds:
        if UNKNOWN in self.own_first(context):
            return self.follows[None]
        seconds = self.leftmost(context).second(Sequence(context.rest), kind)
        return seconds | self.follow(context.end) if NO_MORE in seconds else seconds


def _without(context: _Context, alternative: Expression) -> _Context:
    """The context, in which `alternative` cannot be the first thing read."""

    def taken_out(expression: Expression) -> Expression:
        inner = expression.body if isinstance(expression, Repetition) else expression
        if not isinstance(expression, Choice | Repetition) or alternative not in alternatives_of(inner):
            return expression
        others = Choice(tuple(other for other in alternatives_of(inner) if other != alternative))
        return Choice((Sequence((others, expression)), EMPTY)) if isinstance(expression, Repetition) else others

    # A later part may also be reached second, so it is changed only while the parts before it can read nothing.
    rest = list(context.rest)
    for number, part in enumerate(rest):
        rest[number] = taken_out(part)
        if not isinstance(part, model.Result) and rest[number] != Choice((EMPTY,)):
            break
    return _Context(tuple(rest), context.end, context.tentative)
