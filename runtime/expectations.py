"""Shortens a long list of expected symbols, by naming a unit or saying "an operator" in place of many."""

from __future__ import annotations

from .table import Table

UNIT = "<unit>"  # Before a label, among the expected kinds: that unit was called at this place.
LONG = 7
WORTH_A_NAME = 4


def shorten(expected: list[str], table: Table) -> tuple[list[str], set[str]]:
    """Titles that stand for several kinds each, and the kinds that remain."""
    kinds = {kind for kind in expected if not kind.startswith(UNIT)}
    labels = dict.fromkeys(kind.removeprefix(UNIT) for kind in expected if kind.startswith(UNIT) and "." not in kind)
    known: dict[str, tuple[set[str], bool]] = {}
    groups = [(_title(label), _leftmost(table, label, known)[0]) for label in labels] if len(kinds) > LONG else []
    groups = sorted((group for group in groups if group[1] <= kinds), key=lambda group: -len(group[1]))
    titles: list[str] = []
    for title, members in (*groups, ("an operator", set(table.operators))):
        if len(kinds) > LONG - len(titles) and len(members & kinds) >= WORTH_A_NAME:
            titles.append(title)
            kinds -= members
    return titles, kinds


def _title(label: str) -> str:
    words = label.replace("_", " ").strip()
    return f"{'an' if words[:1].lower() in 'aeiou' else 'a'} {words}"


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
