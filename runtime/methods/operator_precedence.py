"""The driver of the method `operator`: it reduces the leftmost prime phrase (Floyd, 1963)."""

from __future__ import annotations

from .recognizer import Classic, Run, Stuck
from .rules import EDGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .recognizer import Tree
    from .rules import Production

    # The relations know nothing of units, so an operand holds a tree for each unit that it can be.
    Operand = dict[str, Tree]


class Driver(Classic):
    def reduce(self, run: Run) -> None:
        relations, rules = self.tables.RELATIONS, run.rules
        shapes: dict[tuple[str, ...], list[Production]] = {}
        for production in rules.productions.values():
            shapes.setdefault(tuple("" if one in rules.units else one for one in production.right), []).append(
                production
            )
        stack: list[str] = [EDGE]
        operands: list[Operand] = [{}]  # beside the stack; a terminal has an empty one
        position = 1
        while True:
            top, ahead = len(stack) - 1 - bool(operands[-1]), run.input[position]
            if (relation := relations.get((stack[top], ahead))) is None:
                raise Stuck(position, (other for one, other in relations if one == stack[top]))
            if relation != ">" and ahead != EDGE:
                run.show(stack, position, f"{stack[top]} {relation} {ahead}: push")
                stack.append(ahead)
                operands.append({})
                position += 1
                continue
            if relation != ">":
                if rules.start not in operands[-1]:
                    raise Stuck(position)
                run.show(stack, position, f"{EDGE} = {EDGE}: success")
                run.apply_tree(operands[-1][rules.start])
                return
            while relations[stack[below := top - 1 - bool(operands[top - 1])], stack[top]] == "=":
                top = below
            phrase, taken = stack[below + 1 :], operands[below + 1 :]
            shape = tuple("" if operand else symbol for symbol, operand in zip(phrase, taken, strict=True))
            if not (operand := _operand(shapes.get(shape, []), taken, shapes.get(("",), []))):
                raise Stuck(position)
            run.show(stack, position, f"reduce {' '.join(phrase)} to {(unit := next(iter(operand)))}")
            stack[below + 1 :], operands[below + 1 :] = [unit], [operand]


def _operand(productions: list[Production], taken: list[Operand], chains: list[Production]) -> Operand:
    made: Operand = {}
    for production in productions:
        pairs = [(symbol, operand) for symbol, operand in zip(production.right, taken, strict=True) if operand]
        if all(symbol in operand for symbol, operand in pairs):
            made.setdefault(production.left, (production, [operand[symbol] for symbol, operand in pairs]))
    while more := [one for one in chains if one.right[0] in made and one.left not in made]:
        for production in more:
            made.setdefault(production.left, (production, [made[production.right[0]]]))
    return made
