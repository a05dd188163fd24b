"""The driver of the method `bounded`: two symbols of the stack and the next terminal decide each step."""

from __future__ import annotations

from .recognizer import Classic, Run, Stuck
from .rules import EDGE, GOAL


class Driver(Classic):
    def reduce(self, run: Run) -> None:
        triples, stack, position = self.tables.TRIPLES, ["", EDGE], 1
        while step := triples.get((*stack[-2:], run.input[position])):
            length, symbol, name = step
            run.show(stack, position, "success" if symbol == GOAL else f"reduce to {symbol}" if length else "push")
            if symbol == GOAL:
                return
            if name:
                run.apply(run.rules.productions[name])
            if length:
                stack[-length:] = [symbol]
            else:
                stack.append(run.input[position])
                position += 1
        raise Stuck(position, (terminal for terminal in run.rules.terminals if (*stack[-2:], terminal) in triples))
