"""Adds the marks that build the tree, and writes the M-routines that they name.

Where the children can be counted, a routine takes them as they are. Others are gathered, from as late as need be to
leave left recursion and common beginnings in sight.
"""

import math
from dataclasses import dataclass, replace

from colc.lowering.graphs import reached
from colc.model import syntax as model
from colc.model.syntax import Call, Choice, Expression, Mark, Option, Repetition, Sequence, parts_of, sequence
from colc.runtime.mstructure import GATHER, GATHERED
from colc.workbench.importing.foreign import Alternative, Rule, Shape

COUNTED_LIMIT = 4
JOIN = "JOIN"
Count = tuple[float, float]


@dataclass(frozen=True, order=True)
class Routine:
    """Makes a node of `counted` operands, and if `more` of a list after them."""

    or_child: bool
    more: bool
    counted: int

    @property
    def name(self) -> str:
        count = str(self.counted) + "_MORE" * self.more if self.counted or not self.more else ""
        return f"TREE{count}{'_OR_CHILD' * self.or_child}"

    @property
    def lines(self) -> list[str]:
        operands = [chr(ord("a") + n) if self.counted < 27 else f"a{n}" for n in range(self.counted)]
        children = f"[{', '.join(operands + ['*more'] * self.more)}]" if operands or not self.more else "children"
        operands += ["more" if operands else "children"] * self.more
        head = f"{self.name}({', '.join(operands)}) @name:" if operands else f"{self.name} @name:"
        node = f"Tree(name, {children})"
        if self.or_child:
            node = f"{node} if more else a" if self.counted else f"children[0] if len(children) == 1 else {node}"
        return [head, f"give {node}"]


class Trees:
    def __init__(self, rules: list[Rule]) -> None:
        self.rules = {rule.name: rule for rule in rules}
        self.routines: set[Routine] = set()
        self.counts: dict[str, Count] = {}
        self.beginnings = {rule.name: _first_calls(rule.body) for rule in rules}

    def semantics(self) -> list[list[str]]:
        """The head and the body of each routine."""
        joins = any(rule.shape is Shape.TEXT for rule in self.rules.values())
        return [routine.lines for routine in sorted(self.routines)] + [
            [f"{JOIN}(texts):", 'give "".join(texts)']
        ] * joins

    def count(self, expression: Expression) -> Count:
        """The fewest and the most children that it can give."""
        match expression:
            case Sequence(parts) | Choice(parts):
                fewest, most = zip(*map(self.count, parts), strict=True) if parts else ((0,), (0,))
                return (sum(fewest), sum(most)) if isinstance(expression, Sequence) else (min(fewest), max(most))
            case Option(body):
                return 0, self.count(body)[1]
            case Repetition(body, once):
                low, high = self.count(body)
                return low * once, high and math.inf
            case Call(name) if name in self.rules and self.rules[name].shape is not Shape.CHILDREN:
                return 1, 1
            case Call(name):
                if name not in self.counts:
                    self.counts[name] = (0, math.inf)
                    self.counts[name] = self.count(self.rules[name].body) if name in self.rules else (0, math.inf)
                return self.counts[name]
        return (1, 1) if isinstance(expression, Mark | model.Item) else (0, 0)

    def marked(self, rule: Rule) -> Rule:
        firsts = [parts_of(one.body)[:1] for one in rule.alternatives]
        alternatives = []
        for one, first in zip(rule.alternatives, firsts, strict=True):
            recurs = rule.name in reached(_first_calls(one.body), lambda name: self.beginnings.get(name, ()))
            alternatives.append(replace(one, body=self.node(one, rule, recurs or firsts.count(first) > 1)))
        return replace(rule, alternatives=alternatives)

    def node(self, alternative: Alternative, rule: Rule, late: bool) -> Expression:
        body, name = alternative.body, alternative.label or rule.node
        if rule.shape is Shape.CHILDREN:
            return body
        if rule.shape is Shape.TEXT:
            return sequence(Mark(GATHER), body, Mark(GATHERED), Mark(JOIN))
        fewest, most = self.count(body)
        or_child = rule.shape is Shape.OR_CHILD and not alternative.label and fewest <= 1 <= most
        if or_child and fewest == most:
            return body
        *before, last = parts = parts_of(body) or (body,)
        if or_child and self.count(sequence(*before)) == (1, 1) and isinstance(last, Option | Repetition):
            taken = last.body if isinstance(last, Option) else replace(last, once=True)
            if self.count(taken)[0]:
                return sequence(*before, Option(self.finish(1, parts_of(taken), name, False, True)))
        return self.finish(0, parts, name, or_child, late)

    def finish(self, given: int, parts: tuple[Expression, ...], name: str, or_child: bool, late: bool) -> Expression:
        counts = [self.count(part) for part in parts]
        cut = next((number for number, (fewest, most) in enumerate(counts) if fewest != most), len(parts))
        if not late and (cut < len(parts) or sum(most for _, most in counts) > COUNTED_LIMIT):
            cut = 0
        routine = Routine(or_child, cut < len(parts), given + int(sum(most for _, most in counts[:cut])))
        self.routines.add(routine)
        gathered = (Mark(GATHER), *parts[cut:], Mark(GATHERED)) if routine.more else ()
        return sequence(*parts[:cut], *gathered, Mark(routine.name, name))


def _first_calls(expression: Expression) -> list[str]:
    if isinstance(expression, Call):
        return [expression.name]
    parts = model.children(expression)
    return [name for part in parts[: 1 if isinstance(expression, Sequence) else None] for name in _first_calls(part)]
