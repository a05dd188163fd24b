"""Bottom-up analysis, from section 4 of the COL paper: rules grouped by their first symbols, and attainability.

The steps never go back on a component that they have recognized. So they find every sentence if, for each goal, the
components so far and the next terminal decide what comes next; and any other grammar is refused.
"""

from collections.abc import Iterator

from colc.methods.construction import Construction, matrix
from colc.methods.contexts import Symbols, Table, contexts, require_proper
from colc.methods.plain import Plain
from colc.runtime.methods.rules import GOAL, Production


def construct_bottom_up(plain: Plain) -> Construction:
    require_proper(plain, "bottom-up")
    if not plain.rules.prefer:
        _require_decided(plain)
    groups: dict[str, list[Production]] = {}
    for production in plain.productions[1:]:
        groups.setdefault(production.right[0], []).append(production)
    order = [one for group in groups.values() for one in sorted(group, key=lambda one: -len(one.right))]
    corners = {unit: tuple(plain.corners(unit)) for unit in list(plain.rules.units)[1:]}
    tables = {"ORDER": [one.name for one in order], "CORNERS": corners}
    return Construction(plain, "methods.bottom_up", tables, lambda: _show(plain, order))


def _require_decided(plain: Plain) -> None:
    table = Table[tuple[str, Symbols, str], object](plain)
    for context in contexts(plain, lambda right, dot: right[dot : dot + 1]):
        one, goal = context.production, context.left[0]
        for dot in range(1, len(one.right) + (one.left != GOAL)):
            head, whole = one.right[:dot], dot == len(one.right)
            for ahead in (*context.ahead(dot), *[""] * whole):
                action, words = (one, "would end there") if whole else (one.right[dot], "would go on")
                table.put((goal, head, ahead), action, context.at(dot, ahead), words)
        for dot, unit in enumerate(one.right[1:], 2):
            for ahead in () if plain.is_terminal(unit) else context.ahead(dot):
                table.put((unit, (unit,), ahead), None, context.at(dot, ahead), f"would take `{unit}` as it is")
    table.decided(lambda key: f"`bottom-up` has two ways toward the goal `{key[0]}` from {' '.join(key[1])}")


def _show(plain: Plain, order: list[Production]) -> Iterator[str]:
    yield from (f"{number}. {' '.join(one.right)} -> {one.left}" for number, one in enumerate(order, 1))
    units = list(plain.rules.units)[1:]
    cells = {(one.right[0], unit): 2 for unit in units for one in order if one.left in plain.corners(unit)}
    cells |= {(symbol, one.left): 1 for one in order for symbol in one.right}
    yield from (
        "",
        *matrix(cells, [symbol for symbol in plain.symbols if any((symbol, u) in cells for u in units)], units),
    )
