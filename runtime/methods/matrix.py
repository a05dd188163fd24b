"""The driver of the method `matrix`: the top of the stack and the next terminal choose a subroutine (Gries, 1967)."""

from __future__ import annotations

from .recognizer import Classic, Run, Stuck
from .rules import EDGE


class Driver(Classic):
    def reduce(self, run: Run) -> None:
        matrix, subroutines, productions = self.tables.MATRIX, self.tables.SUBROUTINES, run.rules.productions
        stack, operand, position = [EDGE], "", 1
        while True:
            number = matrix.get((stack[-1], run.input[position]))
            if operand not in subroutines.get(number, ()):
                row = (key[1] for key, other in matrix.items() if key[0] == stack[-1] and operand in subroutines[other])
                raise Stuck(position, row)
            verb, target, *chain = subroutines[number][operand]
            if run.trace:
                run.show([*(f"[{head}]" for head in stack[-20:]), operand], position, f"{number}: {verb} {target}")
            for name in chain:
                run.apply(productions[name])
            if verb == "accept":
                return
            if verb not in ("push", "take"):
                stack.pop()
            if verb in ("push", "replace"):
                stack.append(target)
                operand = ""
            else:
                run.apply(productions[target])
                operand = productions[target].left
            position += verb != "pop"
