"""(1,1) bounded context, after Eickel and others (1963).

Right parts are cut to two symbols at most, by a new symbol for each head. Then the two symbols on top of the stack and
the next terminal must decide each step.
"""

from colc.methods.construction import Construction, columns
from colc.methods.contexts import Symbols, Table, contexts, require_proper, whole_head
from colc.methods.plain import Plain
from colc.runtime.methods.rules import GOAL

# How many symbols are reduced, to which, and by which production if they end one. No symbols: read the next.
Step = tuple[int, str, str]
_READ: Step = (0, "", "")


def construct_bounded(plain: Plain) -> Construction:
    require_proper(plain, "bounded")
    table = Table[tuple[str, str, str], Step](plain)
    for context in contexts(plain, whole_head):
        one, below = context.production, _symbol(context.left)
        for dot in range(1, len(one.right) + (one.left != GOAL)):
            head, whole = one.right[:dot], dot == len(one.right)
            reduction = (min(dot, 2), one.left, one.name) if whole else (2, _symbol(head), "")
            for ahead in context.ahead(dot):
                situation = context.at(dot, ahead)
                if one.left == GOAL and dot == 2:
                    table.put((head[0], head[1], ahead), (2, GOAL, ""), situation, "would end the text")
                    continue
                if whole or dot > 1:
                    key = (_symbol(head[:-1]) if dot > 1 else below, head[-1], ahead)
                    table.put(key, reduction, situation, f"would reduce to {reduction[1]}")
                if not whole:
                    table.put((below, _symbol(head), ahead), _READ, situation, "would read on")
    triples = dict(sorted(table.decided(lambda key: f"`bounded` has two things to do for {' '.join(key)}").items()))
    rows = [[*key, _words(key, step)] for key, step in triples.items()]
    return Construction(plain, "methods.triples", {"TRIPLES": triples}, lambda: columns([["S1", "S2", "T", ""], *rows]))


def _symbol(head: Symbols) -> str:
    return head[0] if len(head) == 1 else f"[{' '.join(head)}]"


def _words(key: Symbols, step: Step) -> str:
    length, symbol, _ = step
    return "success" if symbol == GOAL else f"reduce {symbol} = {' '.join(key[2 - length : 2])}" if length else "push"
