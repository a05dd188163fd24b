"""Gries's transition matrix. A row is a *quoted symbol*: the head of a right part, up to a terminal."""

from collections import Counter
from collections.abc import Iterator

from colc.methods.construction import Construction, matrix
from colc.methods.contexts import Table, contexts, require_operator_grammar, whole_head
from colc.methods.plain import Plain
from colc.runtime.methods.rules import GOAL
from colc.runtime.wording import either

# A verb, a quoted symbol or a production, and the productions that make of the operand the unit that is wanted.
Step = tuple[str, ...]
Subroutine = dict[str, Step]

_WORDS = {
    "push": "push [{}], scan",
    "replace": "replace the top by [{}], scan",
    "take": "reduce {}, scan",
    "close": "pop, reduce {}, scan",
    "pop": "pop, reduce {}",
    "accept": "success",
}


def construct_matrix(plain: Plain) -> Construction:
    require_operator_grammar(plain, "matrix")
    table = Table[tuple[str, str, str], Step](plain)
    heads = Counter(one.right[:dot] for one in plain.productions for dot in range(1, len(one.right) + 1))
    chains = {unit: _chains(plain, unit) for unit in plain.rules.units} | {"": [("", ())]}
    for context in contexts(plain, whole_head):
        one, top, wanted, pushed = context.production, " ".join(context.left), "", False
        for dot, symbol in enumerate((*one.right, context.after)):
            if not plain.is_terminal(symbol):
                wanted = symbol
                continue
            head = one.right[: dot + 1]
            if dot == len(one.right):
                step = ("pop", one.name)
            elif head == one.right and heads[head] == 1:
                step = ("accept" if one.left == GOAL else "close" if pushed else "take", one.name)
            else:
                step = ("replace" if pushed else "push", " ".join(head))
            for operand, chain in chains[wanted] if top and (pushed or step[0] != "pop") else ():
                words = f"would {_WORDS[step[0]].format(step[1])}" + "".join(f", after {name}" for name in chain)
                table.put((top, symbol, operand), (*step, *chain), context.at(dot, symbol), words)
            if step[0] not in ("push", "replace"):
                break
            top, wanted, pushed = step[1], "", True
    cells: dict[tuple[str, str], Subroutine] = {}
    for (top, symbol, operand), action in sorted(table.decided(_claim).items()):
        cells.setdefault((top, symbol), {})[operand] = action
    tops = {top for top, _ in cells}
    rows = [row for row in map(" ".join, heads) if row in tops]
    order = [(row, column) for column in plain.terminals for row in rows if (row, column) in cells]
    subroutines = [dict(items) for items in dict.fromkeys(tuple(cells[key].items()) for key in order)]
    numbers = {key: subroutines.index(cells[key]) + 1 for key in order}
    tables = {"MATRIX": numbers, "SUBROUTINES": dict(enumerate(subroutines, 1))}
    return Construction(
        plain, "methods.matrix", tables, lambda: (*matrix(numbers, rows, plain.terminals), "", *_show(subroutines))
    )


def _claim(key: tuple[str, str, str]) -> str:
    return f"`matrix` has two things to do for [{key[0]}] {' '.join(filter(None, (key[2], key[1])))}"


def _chains(plain: Plain, wanted: str) -> list[tuple[str, tuple[str, ...]]]:
    """The units that can stand for `wanted`, and by which productions. Two ways are enough to show a clash."""
    found: list[tuple[str, tuple[str, ...]]] = [(wanted, ())]
    counts: Counter[str] = Counter()
    for unit, chain in found:
        for one in plain.rules.units[unit]:
            if len(one.right) == 1 and not plain.is_terminal(inner := one.right[0]) and counts[inner] < 2:
                counts[inner] += 1
                found.append((inner, (one.name, *chain)))
    return found


def _show(subroutines: list[Subroutine]) -> Iterator[str]:
    for number, subroutine in enumerate(subroutines, 1):
        operands: dict[Step, list[str]] = {}
        for operand, step in subroutine.items():
            operands.setdefault(step[:2], []).append(operand or "empty")
        cases = (f"if U is {either(some)}: {_WORDS[verb].format(target)}" for (verb, target), some in operands.items())
        yield f"{number}: {'; '.join(cases)}"
