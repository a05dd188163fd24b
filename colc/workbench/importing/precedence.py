"""ANTLR's left-recursive rules as operator tables.

In a table the operands of a level are of the tighter levels. ANTLR is more lenient: a prefix operator may begin any
operand, as in `a * not b`, and tighter operators may follow a postfix one, as in `a is null + b`. So such a prefix
operator goes among the primaries, and such a postfix operator is followed by a rule for the tighter ones.
"""

from dataclasses import dataclass, replace

from colc.lowering.expansion import Names, words_for
from colc.model import syntax as model
from colc.model.syntax import Call, Expression, Mark, Operand, Option, Repetition, parts_of, sequence
from colc.runtime.mstructure import GATHER, GATHERED
from colc.workbench.importing.foreign import Alternative, Rule


@dataclass
class Level:
    fixity: str
    operators: list[Alternative]


@dataclass
class Table(Rule):
    """Its one alternative is the operand. The loosest level is first."""

    levels: tuple[Level, ...] = ()


def with_tables(rule: Rule, names: Names) -> list[Rule]:
    """The rule has its marks already."""
    sorted_out = [_classify(one, Call(rule.name)) for one in rule.alternatives]
    fixities = {fixity for fixity, _ in sorted_out}
    if (
        not rule.ranked
        or None not in fixities
        or not (fixities & {"left", "right"} or {"prefix", "postfix"} <= fixities)
    ):
        return [rule]
    levels: list[Level] = []  # The tightest is first.
    loose: dict[int, int] = {}
    for number, (fixity, one) in enumerate(sorted_out):
        if fixity in ("prefix", "postfix") and levels and levels[-1].fixity == fixity:
            levels[-1].operators.append(one)
        elif fixity == "prefix" and any(level.fixity != "postfix" for level in levels):
            loose[number] = len(levels)
        elif fixity:
            levels.append(Level(fixity, [one]))
    entries = {0: names.new(f"{rule.name}_primary"), len(levels): rule.name}

    def title(level: Level) -> str:
        return level.operators[0].label or words_for(level.operators[0].body)

    def taking(operator: Alternative, count: int) -> Expression:
        """With an operand that is made of the first `count` levels."""
        if count not in entries:
            entries[count] = names.new(f"{rule.name}_{title(levels[count - 1])}")
        return sequence(*(Call(entries[count]) if part == Operand() else part for part in parts_of(operator.body)))

    def onward(number: int) -> Expression:
        level = levels[number]
        body = model.choice(*(taking(one, number + (level.fixity == "right")) for one in level.operators))
        return Option(body) if level.fixity == "right" else Repetition(body)

    tails: list[Rule] = []
    covered = 0  # the levels that the last tail has
    for number, level in enumerate(levels):
        tighter = [n for n in range(covered, number) if levels[n].fixity != "prefix"]
        if level.fixity == "postfix" and tighter:
            body, covered = sequence(*(Call(one.name) for one in tails[-1:]), *map(onward, tighter)), number
            tails.append(Rule(names.new(f"{rule.name}_after_{title(level)}"), rule.span, [Alternative(body)]))
            level.operators = [replace(one, body=sequence(one.body, Call(tails[-1].name))) for one in level.operators]
    primaries = [
        replace(one, body=taking(one, loose[number])) if fixity else one
        for number, (fixity, one) in enumerate(sorted_out)
        if not fixity or number in loose
    ]
    cuts = sorted(entries, reverse=True)
    tables: list[Rule] = [
        Table(entries[high], rule.span, [Alternative(Call(entries[low]))], levels=tuple(levels[low:high][::-1]))
        for high, low in zip(cuts, cuts[1:], strict=False)
    ]
    tables[0].above = rule.above
    return [*tables, Rule(entries[0], rule.span, primaries), *tails]


def _classify(alternative: Alternative, itself: Call) -> tuple[str | None, Alternative]:
    """Its fixity, and the alternative without its left operand and with `_` for its right one."""
    parts = list(parts_of(alternative.body))
    read = [number for number, part in enumerate(parts) if not (isinstance(part, Mark) and part.name)]
    if len(read) < 2:
        return None, alternative
    left, right = parts[read[0]] == itself, parts[read[-1]] == itself
    if right:
        parts[read[-1]] = Operand()
    if left:
        del parts[read[0]]
    binary = "right" if alternative.right else "left"
    fixity = binary if left and right else "postfix" if left else "prefix" if right else None
    return fixity, replace(alternative, body=sequence(*parts))


def tersely(operator: Expression) -> Expression:
    """Without its `_`, if that stands where the table would put the operand."""
    match parts_of(operator):
        case (*before, last, Operand(), Mark(name) as mark) if name not in (GATHER, GATHERED):
            if not (isinstance(last, Mark) and last.name):
                return sequence(*before, last, mark)
    return operator
