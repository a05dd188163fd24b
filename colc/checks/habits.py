"""What is legal, but was probably written with another notation in mind."""

from collections.abc import Iterator

from colc.model import syntax as model
from colc.model.description import Description
from colc.model.semantics import signatures
from colc.model.syntax import (
    Call,
    Delimiter,
    Expression,
    Mark,
    Rule,
    Sequence,
    alternatives_of,
    calls_of,
    tests_of,
    walk,
)
from colc.runtime.diagnostics import Diagnostic
from colc.runtime.mstructure import GATHER, GATHERED


def check_habits(description: Description) -> Iterator[Diagnostic]:
    rules = {entry.name: entry.body for entry in description.syntax if isinstance(entry, Rule)}
    parts = [part for body in rules.values() for part in walk(body)]
    called = {description.start, *(name for body in rules.values() for name in calls_of(body))}
    routines = signatures(description.semantics) if description.semantics else {}
    for part in parts:
        if isinstance(part, Mark) and part.name in rules.keys() - called and part.name not in routines:
            message = f"this marks an M-routine, and does not call the rule; an optional part is written `{part.name}?`"
            yield part.span.warning("D228", message)
    for body in rules.values():
        reads_items = any(isinstance(part, model.Basic) for part in walk(body))
        for row in (part.parts for part in walk(body) if isinstance(part, Sequence)):
            yield from _braces(row)
            yield from _items(row, rules, reads_items)
    yield from _slashes(rules, description.start, parts)


def _slashes(rules: dict[str, Expression], start: str, parts: list[Expression]) -> Iterator[Diagnostic]:
    """`a / b` is a choice in a PEG. One who means it so writes no `|`, and ends nothing with a `/`."""
    rows = [part.parts for part in parts if isinstance(part, Sequence)]
    if any(isinstance(part, model.Choice) for part in parts) or any(row[-1:] == (model.Compile(),) for row in rows):
        return
    has_marks = any(isinstance(part, Mark | model.Item) for part in parts)
    for name, body in rules.items():
        if (name != start or not has_marks) and model.Compile() in (row := model.parts_of(body)):
            slash = row[row.index(model.Compile())]
            yield slash.span.warning("D228", "`/` ends an incremental unit; between alternatives, write `|`")


def _braces(row: tuple[Expression, ...]) -> Iterator[Diagnostic]:
    """`x {"," x}` is Wirth's way to write a repetition."""
    for start in (number for number, part in enumerate(row) if part == Mark(GATHER)):
        before = tests_of(Sequence(row[:start]))
        inside = tests_of(Sequence(row[start : row.index(Mark(GATHERED), start)]))
        if (
            len(inside) == 2
            and before[-1:] == inside[1:]
            and all(_is_delimiter(one) for one in alternatives_of(inside[0]))
        ):
            yield row[start].span.warning("D228", "braces gather operands, and do not repeat; write `(...)*`")


def _is_delimiter(expression: Expression) -> bool:
    return list(map(type, tests_of(expression))) == [Delimiter]


def _items(row: tuple[Expression, ...], rules: dict[str, Expression], reads_items: bool) -> Iterator[Diagnostic]:
    """`@` after a delimiter that is the only symbol in sight, or that is one of several and follows a passed item."""

    def unfolded(part: Expression) -> Expression:
        return rules.get(part.name, part) if isinstance(part, Call) else part

    for number in (number for number, part in enumerate(row) if number and part == model.Item()):
        *earlier, last = [at for at in range(number) if not isinstance(row[at], model.Result)] or [-1]
        if last < 0 or (last == number - 1 and not isinstance(row[last], Call | model.Option)):
            continue
        sign = unfolded(row[last])
        ways = alternatives_of(sign.body if isinstance(sign, model.Option) else sign)
        if not all(map(_is_delimiter, ways)):
            continue
        before = (inner for part in row[earlier[-1] : last] for inner in walk(unfolded(part))) if earlier else ()
        varies = len(ways) > 1 or isinstance(sign, model.Option)
        if (varies and model.Item() in before) or not (earlier or reads_items):
            message = "this passes the last basic item, not the delimiter; for that, write @ directly after its quotes"
            yield row[number].span.warning("D229", message)
