"""What the grammar shows of its delimiters, for messages alone: which are brackets, and which are operators."""

from collections.abc import Callable, Mapping

from colc.lowering.leftmost import UNKNOWN, Leftmost, union
from colc.model import syntax as model
from colc.model.syntax import Basic, Call, Delimiter, Expression, alternatives_of, tests_of, walk

_BRACKETS = {")": "(", "]": "[", "}": "{"}
_PUNCTUATION = frozenset(";.:,\n").union(_BRACKETS, _BRACKETS.values())
CLOSER_LIMIT = 3


def find_brackets(rules: Mapping[str, Expression], kind: Callable[[Delimiter | Basic], str]) -> dict[str, str]:
    """The opener of each closer: the usual ones, and those that only ever stand at the two ends of an alternative."""

    def ends(expression: Expression, within: set[str]) -> list[Expression]:
        """The symbols that `expression` ends with. Any other part among them means that it is not known."""
        if isinstance(expression, Call) and expression.name in rules.keys() - within and len(within) < CLOSER_LIMIT:
            return ends(rules[expression.name], within | {expression.name})
        if isinstance(expression, model.Choice):
            return [end for alternative in expression.alternatives for end in ends(alternative, within)]
        return (
            ends(read[-1], within)
            if isinstance(expression, model.Sequence) and (read := tests_of(expression))
            else [expression]
        )

    parts = [part for body in rules.values() for part in walk(body)]
    openers: dict[str, set[str]] = {}
    paired: set[int] = set()
    for read in (tests_of(part) for part in parts if isinstance(part, model.Sequence)):
        if len(read) > 2 and isinstance(opener := read[0], Delimiter):
            found = ends(read[-1], set())
            closers = [end for end in found if isinstance(end, Delimiter | Basic)]
            if closers == found and any(isinstance(closer, Delimiter) for closer in closers):
                paired.update(map(id, (opener, *closers)))
                for closer in closers:
                    openers.setdefault(kind(closer), set()).add(kind(opener))
    loose = _PUNCTUATION | {kind(one) for one in parts if isinstance(one, Delimiter | Basic) and id(one) not in paired}
    pairs = {closer: min(found) for closer, found in openers.items() if len(found) == 1}
    return _BRACKETS | {
        closer: opener for closer, opener in pairs.items() if closer != opener and not {closer, opener} & loose
    }


def find_operators(leftmost: Leftmost) -> frozenset[str]:
    """The kinds that stand between two units, in a modified rule of the shape `unit (symbol unit)*`."""
    found: set[str] = set()
    for parts in (tests_of(alternative) for body in leftmost.rules.values() for alternative in alternatives_of(body)):
        if not any(isinstance(part, Delimiter) for part in parts):
            for part in filter(leftmost.can_be_empty, parts[1:]):
                repeats = isinstance(part, model.Repetition)
                steps = map(tests_of, alternatives_of(model.children(part)[0] if repeats else part))
                kinds = union(
                    leftmost.first(step[0]) for step in steps if len(step) == 2 and isinstance(step[1], Call | Basic)
                )
                # One optional word, such as `else`, begins a clause.
                found.update(kind for kind in kinds if repeats or len(kinds) > 1 or not kind.isalpha())
    return frozenset(found - _PUNCTUATION - {UNKNOWN})
