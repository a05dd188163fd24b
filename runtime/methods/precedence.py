"""The driver of the methods `precedence` and `extended`: it finds the tail of the handle, and then its head."""

from __future__ import annotations

from .recognizer import Classic, Run, Stuck
from .rules import EDGE


class Driver(Classic):
    """TAILS and HEADS give a verdict for a pair of symbols, or else for three."""

    def reduce(self, run: Run) -> None:
        tails, heads = self.tables.TAILS, self.tables.HEADS
        productions = {production.right: production for production in run.rules.productions.values()}
        stack, position = ["", EDGE], 1

        def ends(ahead: str) -> bool | None:
            verdict: bool | None = tails.get((*stack[-2:], ahead), tails.get((stack[-1], ahead)))
            return verdict

        while stack[2:3] != [run.rules.start] or len(stack) > 3 or run.input[position] != EDGE:
            ahead = run.input[position]
            if (tail := ends(ahead)) is None or (not tail and ahead == EDGE):
                raise Stuck(position, (terminal for terminal in run.rules.terminals if ends(terminal) is not None))
            if not tail:
                run.show(stack, position, "push")
                stack.append(ahead)
                position += 1
                continue
            head, following = len(stack) - 1, ahead
            while heads.get((*(pair := (stack[head - 1], stack[head])), following), heads.get(pair)) is False:
                head, following = head - 1, stack[head]
            if (production := productions.get(tuple(stack[head:]))) is None:
                raise Stuck(position)
            run.show(stack, position, f"reduce {production.name}")
            run.apply(production)
            stack[head:] = [production.left]
        run.show(stack, position, "success")
