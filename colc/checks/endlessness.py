"""Rules that can never end, and repetitions that would never stop."""

from collections.abc import Iterator

from colc.lowering.graphs import on_cycles
from colc.lowering.leftmost import Leftmost
from colc.model import syntax as model
from colc.model.syntax import Call, Choice, Compile, Expression, Lookahead, Repetition, Rule, Sequence, walk
from colc.runtime.diagnostics import Diagnostic


def check_endings(rules: tuple[Rule, ...]) -> Iterator[Diagnostic]:
    endless = {rule.name for rule in rules}

    def ends(expression: Expression) -> bool:
        match expression:
            case Call(name):
                return name not in endless
            case Sequence(parts):
                return all(map(ends, parts))
            case Choice(alternatives):
                return any(map(ends, alternatives))
            case Repetition(body, once=True):
                return ends(body)
        return True

    while ending := [rule.name for rule in reversed(rules) if rule.name in endless and ends(rule.body)]:
        endless.difference_update(ending)
    # Those that merely call such a rule are not at fault.
    calls = {r.name: [p.name for p in walk(r.body) if isinstance(p, Call) and p.name in endless] for r in rules}
    at_fault = set(on_cycles({name: calls[name] for name in calls if name in endless}))
    for rule in rules:
        if rule.name in at_fault:
            yield rule.span.error("D205", f"`{rule.name}` can never end: every way through it comes back to it")


def check_repetitions(rules: tuple[Rule, ...], leftmost: Leftmost) -> Iterator[Diagnostic]:
    for part in (part for rule in rules for part in walk(rule.body)):
        if isinstance(part, Repetition) and leftmost.can_be_empty(
            model.sequence(part.separator or model.EMPTY, part.body)
        ):
            what = f"`{part.body.name}`" if isinstance(part.body, Call) else "this"
            yield part.span.error("D210", f"{what} can be empty, so repeating it would never stop")
        if isinstance(part, Lookahead):
            for inner in walk(part.body):
                if isinstance(inner, Compile):
                    yield inner.span.error("D211", "a look-ahead reads nothing, so it cannot end an incremental unit")
