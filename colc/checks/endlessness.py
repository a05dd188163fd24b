"""Rules that can never end, and repetitions that would never stop."""

from collections.abc import Iterator

from colc.lowering.grammar import Grammar
from colc.lowering.graphs import components, reaching
from colc.lowering.leftmost import Leftmost
from colc.lowering.paths import parts_in
from colc.model import syntax as model
from colc.model.syntax import Call, Choice, Compile, Expression, Lookahead, Repetition, Rule, Sequence, calls_of, walk
from colc.runtime.diagnostics import Diagnostic


def _calls(rules: tuple[Rule, ...]) -> dict[str, list[str]]:
    return {rule.name: calls_of(rule.body) for rule in rules}


def check_endings(rules: tuple[Rule, ...]) -> Iterator[Diagnostic]:
    calls, bodies = _calls(rules), {rule.name: rule.body for rule in rules}
    endless = set(bodies)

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

    callers: dict[str, dict[str, None]] = {}
    for name, called in calls.items():
        for other in called:
            callers.setdefault(other, {})[name] = None
    for name in (waiting := list(reversed(bodies))):
        if name in endless and ends(bodies[name]):
            endless.remove(name)
            waiting += callers.get(name, ())
    # Those that merely call such a rule are not at fault.
    cycles = {name: cycle for cycle in components({name: calls[name] for name in endless}) for name in cycle}
    for rule in (rule for rule in rules if rule.name in cycles):
        if all(
            other in cycles[rule.name] or other not in endless for name in cycles[rule.name] for other in calls[name]
        ):
            message = f"`{rule.name}` can never end: every way through it comes back to it"
            inner = (part for part in walk(rule.body) if isinstance(part, Call) and part.name in cycles[rule.name])
            note = next(inner).span.note("give it an alternative that does without this, or make this optional")
            yield rule.span.error("D205", message, note)


def check_repetitions(rules: tuple[Rule, ...], leftmost: Leftmost) -> Iterator[Diagnostic]:
    spans = {rule.name: rule.span for rule in rules}
    for part in (part for rule in rules for part in walk(rule.body)):
        if isinstance(part, Repetition) and leftmost.can_be_empty(
            model.sequence(part.separator or model.EMPTY, part.body)
        ):
            name = part.body.name if isinstance(part.body, Call) else ""
            notes = [spans[name].note(f"`{name}` is defined here")] if name in spans else []
            what = f"`{name}`" if name else "this"
            yield part.span.error("D210", f"{what} can be empty, so repeating it would never stop", *notes)


def check_lookaheads(grammar: Grammar) -> Iterator[Diagnostic]:
    """A `/` inside a look-ahead, or in a rule that one calls."""
    parts = parts_in(grammar.rules, grammar.statements)
    for lookahead in (part for part in parts if isinstance(part, Lookahead)):
        for inner in walk(lookahead.body):
            if isinstance(inner, Compile):
                yield inner.span.error("D211", "a look-ahead reads nothing, so it cannot end an incremental unit")
    looked = [inner for part in parts if isinstance(part, Lookahead) for inner in walk(part) if isinstance(inner, Call)]
    ending = [rule.name for rule in grammar.rules if looked and Compile() in walk(rule.body)]
    reach = reaching(ending, _calls(grammar.rules)) if ending else set()
    for call in (call for call in looked if call.name in reach):
        message = f"`{call.name}` can come to a `/`, which a look-ahead cannot back over: such a text is refused"
        yield call.span.warning("D227", message)
