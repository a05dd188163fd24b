"""What the units that the syntax machine called at the place of an error can begin with."""

from __future__ import annotations

from ..syntax_errors import UNIT
from .table import Table


def expected_units(expected: list[str], table: Table) -> list[tuple[str, set[str]]]:
    """Those that lowering made, which have a dot in their names, are left out."""
    labels = dict.fromkeys(kind.removeprefix(UNIT) for kind in expected if kind.startswith(UNIT) and "." not in kind)
    known: dict[str, tuple[set[str], bool]] = {}
    return [(label, _leftmost(table, label, known)[0]) for label in labels]


def _leftmost(table: Table, label: str, known: dict[str, tuple[set[str], bool]]) -> tuple[set[str], bool]:
    """The kinds that the unit is expected to begin with, and whether it can be empty."""
    if label not in known:
        kinds, empty = known.setdefault(label, (set(), False))
        numbers = [table.labels[label]]
        for number in numbers:
            sort, operand = table.statements[number][2] or ("", "")
            passes = sort not in ("symbol", "item")
            if sort == "unit":
                inner, passes = _leftmost(table, operand, known)
                kinds |= set() if table.hushed(number) else inner
            elif not passes and not table.hushed(number):
                kinds.add(operand)
            for verdict in table.verdicts(number):
                actions, following = table.actions(number, verdict), table.successor(number, verdict)
                if (passes or not verdict) and not any(action[0] == "E" for action in actions):
                    empty |= actions[-1:] == (("TR",),)
                    numbers += [following] if following is not None and following not in numbers else []
        known[label] = (kinds, empty)
    return known[label]
