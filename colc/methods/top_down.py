"""Top-down analysis, from section 3 of the COL paper: rules modified by b, c and e1, grouped and numbered."""

from collections.abc import Iterator

from colc.lowering.expansion import words_for
from colc.lowering.modification import modify
from colc.methods.conflicts import refuse_circles
from colc.methods.construction import Construction
from colc.methods.plain import Flattener, Plain, Way
from colc.model.span import Span
from colc.model.syntax import Call, Choice, Expression, Repetition, alternatives_of, parts_of
from colc.runtime.methods.rules import Production


def construct_top_down(original: Plain) -> Construction:
    refuse_circles(original, "top-down")
    grammar = original.grammar
    flattener = Flattener(original.description, grammar, classic=True)
    used = tuple(flattener.used(grammar.rules, "top-down"))
    repeated: list[str] = []

    def group(name: str, body: Expression, span: Span) -> None:
        flattener.ways[name] = []
        flattener.ways[name] += [(components(one, name, span), span) for one in alternatives_of(body)]

    def components(expression: Expression, owner: str, span: Span) -> Way:
        return tuple(component(part, owner, span) for part in parts_of(expression))

    def component(part: Expression, owner: str, span: Span) -> Expression:
        """A choice becomes a group of its own. So does `*{ }`, which the driver repeats in place."""
        if len(ways := flattener.terminal(part)) == 1 and not isinstance(part, Choice | Repetition):
            return ways[0][0]
        call = Call(flattener.names.new(f"{owner}.{words_for(part)}"), span=span)
        if isinstance(part, Repetition):
            repeated.append(call.name)
            flattener.ways[call.name] = [((call, *components(part.body, owner, span)), span), ((), span)]
        elif isinstance(part, Choice):
            group(call.name, part, span)
        else:
            flattener.ways[call.name] = [(way, span) for way in ways]
        return call

    for rule in sorted(modify(used, grammar.leftmost, flattener.names), key=lambda rule: rule.name != grammar.start):
        group(rule.name, rule.body, rule.span)
    plain = flattener.finish()
    numbered = [one for one in plain.productions[1:] if one.left not in repeated]
    tables = {"NUMBERS": {one.name: number for number, one in enumerate(numbered, 1)}, "REPEATED": repeated}
    return Construction(plain, "methods.top_down", tables, lambda: _show(plain, numbered, repeated))


def _show(plain: Plain, numbered: list[Production], repeated: list[str]) -> Iterator[str]:
    def written(symbols: tuple[str, ...]) -> str:
        inner = (
            f"*{{ {written(plain.rules.units[one][0].right[1:])} }}" if one in repeated else one for one in symbols
        )
        return " ".join(inner) or "()"

    return (f"{number}. {one.left} -> {written(one.right)}" for number, one in enumerate(numbered, 1))
