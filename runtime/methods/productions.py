"""The driver of the method `productions`: it runs a program in the production language of Floyd and Evans."""

from __future__ import annotations

from .recognizer import Classic, Run, Stuck
from .rules import EDGE

ANYTHING, SUCCESS = "<σ>", "SUCCESS EXIT"


class Driver(Classic):
    def reduce(self, run: Run) -> None:
        groups, stack, position = self.tables.GROUPS, [EDGE], 0
        label = next(iter(groups))
        while label != SUCCESS:
            lines = [line for line in groups[label] if tuple(stack[-len(line[0]) : -1]) == line[0][:-1]]
            line = next((line for line in lines if line[0][-1] in (stack[-1], ANYTHING)), None)
            if line is None:
                raise Stuck(position, (line[0][-1] for line in lines))
            pattern, name, scans, following = line
            step = f"{label}: {' '.join(pattern)} | {name} | {'*' * scans}{following}"
            run.show(stack, min(position + 1, len(run.input) - 1), step)
            if name:
                run.apply(production := run.rules.productions[name])
                end = len(stack) - (not scans)
                stack[end - len(production.right) : end] = [production.left]
            if scans:
                stack.append(run.input[position := position + 1])
            label = following
