"""The driver of the method `bottom-up`: Steps A' to F' of section 4 of the COL paper.

A rule is referred to only if its left side can begin the goal. What comes of a goal at a place is remembered.
"""

from __future__ import annotations

from .recognizer import Classic, Run
from .rules import EDGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .recognizer import Tree
    from .rules import Production


class Driver(Classic):
    """`G`, `k`, `j` and `E` are the paper's. `rules` is r, and the later ones that have its first `k` components.

    `best` is the goal's tree and end, once it has been attained: the paper's REP.
    """

    def reduce(self, run: Run) -> None:
        order = [run.rules.productions[name] for name in self.tables.ORDER]
        numbers = {production: number for number, production in enumerate(order, 1)}
        corners = self.tables.CORNERS
        referred: dict[tuple[str, str], list[Production]] = {}
        for goal, symbols in corners.items():
            for production in (production for production in order if production.left in symbols):
                referred.setdefault((goal, production.right[0]), []).append(production)
        known: dict[tuple[str, int], tuple[Tree, int] | None] = {}
        E: list[Any] = []
        G, rules, k, j, began = "", [run.rules.goal], 1, 1, 1
        found: list[Tree] = []
        best: tuple[Tree, int] | None = None

        def show(step: str, words: str) -> None:
            if run.trace:
                state = f"r={numbers.get(rules[0], 0) if rules else '-'} k={k} j={j}"
                run.show([*(frame[0] for frame in E[-20:]), G], j, f"{step:<4}{state:<17} {words}")

        show("A'", "begin")
        while E or k < 2:
            if not rules:
                if not E:
                    raise run.farthest
                show("E'" if best else "F'", f"{G} is attained" if best else f"give up {G}")
                known[G, began], j = best, began
                G, rules, k, found, best, began = E.pop()
            elif k == len((r := rules[0]).right):
                show("C'3", f"apply rule {numbers[r]}")
                rules, k, found = referred.get((G, r.left), []), 1, [(r, found)]
                best = (found[0], j) if r.left == G else best
                show("D'", f"go on from {r.left}")
            elif (component := r.right[k]) == run.input[j] or (result := known.get((component, j))):
                if component == run.input[j]:
                    show("C'1", f"read {component}")
                    j += 1
                elif result:
                    found, j = [*found, result[0]], result[1]
                rules, k = [one for one in rules if one.right[k : k + 1] == (component,)], k + 1
            elif (component, j) not in known and (component, run.input[j]) in referred:
                show("C'2", f"goal {component}")
                E.append((G, rules, k, found, best, began))
                G, rules, k, found, best, began = component, referred[component, run.input[j]], 1, [], None, j
                show("B'", f"read {run.input[j]}")
                j += 1
            else:
                show("F'", f"no {component}")
                run.miss(j, corners.get(component, [component]))
                rules = [one for one in rules if one.right[k : k + 1] != (component,)]
        if run.input[j] != EDGE:
            run.miss(j, [EDGE])
            raise run.farthest
        applied = run.apply_tree(found[0])
        if run.trace:
            run.trace(f"rules applied: {' '.join(str(numbers[one]) for one in applied)}")
