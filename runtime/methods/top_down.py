"""The driver of the method `top-down`: Steps A to D of section 3 of the COL paper.

What comes of a goal at a place is remembered, since the steps alone can take exponential time.
"""

from __future__ import annotations

from .recognizer import Classic, Run
from .rules import EDGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .recognizer import Tree
    from .rules import Production


class Driver(Classic):
    """`r`, `k`, `j` and `E` are the paper's. `found` has the trees of the rule's units, and `back` is where it began.

    A repetitive component is a unit with two productions: itself and one more round, and nothing.
    """

    def reduce(self, run: Run) -> None:
        numbers, repeated, units = self.tables.NUMBERS, set(self.tables.REPEATED), run.rules.units
        E: list[tuple[Production, int, list[Tree], int, int]] = []
        known: dict[tuple[str, int], tuple[Tree, int] | None] = {}
        r, k, j, back, began = run.rules.goal, 1, 1, 1, 1
        found: list[Tree] = []

        def show(step: str, words: str) -> None:
            if run.trace:
                goals = [frame[0].left for frame in E[-20:] if frame[0] is not run.rules.goal] + [r.left] * bool(E)
                state = f"r={numbers.get(r.name, '*' if E else 0)} k={k} j={j}"
                run.show(["*{}" if goal in repeated else goal for goal in goals], j, f"{step:<3}{state:<17} {words}")

        show("A", "begin")
        while E or k < 2:
            component = r.right[k] if k < len(r.right) else None
            if component is None and r.left in repeated:
                show("C4", "repeat")
                found, k, back = [(r, found)], 1, j
                continue
            if component is None:
                show("C5", f"apply rule {numbers[r.name]}")
                known[r.left, began] = ((r, found), j)
            elif component == run.input[j] and component:
                show("C1", f"read {component}")
                k, j = k + 1, j + 1
                continue
            elif component in units and (component, j) not in known:
                show("C3" if component in repeated else "C2", "*{" if component in repeated else f"goal {component}")
                E.append((r, k, found, back, began))
                r, k, found, back, began = units[component][0], 0, [], j, j
                if component in repeated:
                    k, found = 1, [(units[component][1], [])]
                else:
                    show("B", r.name)
                continue
            elif result := known.get((component, j)):
                found.append(result[0])
                k, j = k + 1, result[1]
                continue
            else:
                run.miss(j, [component])
                if not E:
                    raise run.farthest
                show("D1" if r.left in repeated else "D2", f"no {component}")
                if r.left not in repeated and r is not units[r.left][-1]:
                    r, k, found, j = units[r.left][units[r.left].index(r) + 1], 0, [], back
                    continue
                known[r.left, began] = (found[0], back) if r.left in repeated else None
            j = began
            r, k, found, back, began = E.pop()
        if run.input[j] != EDGE:
            run.miss(j, [EDGE])
            raise run.farthest
        applied = run.apply_tree(found[0])
        if run.trace:
            run.trace(
                "rules applied: "
                + " ".join(str(numbers.get(one.name, "*")) for one in applied if one.name in numbers or one.right)
            )
