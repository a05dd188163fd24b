"""The tables of `lr`, linked: a state is a list, with an entry for each kind and each unit.

The entry for a kind is the next state, or a reduction, or None. The entry for a unit is the state after it.
A reduction is (its function, the unit's index, its production). The function takes the state, the stack and a context,
and gives the stack with the unit on top. There is none where the stack can stay as it is.
"""

from __future__ import annotations

from functools import cache, cached_property
from itertools import repeat

from ..backing_up import Mismatch
from ..scanner import STRAY

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Mapping
    from typing import Any

    from ..scanner import Batch

    State = list[Any]
    Top = Any  # a stack: (the state before a symbol, the symbol's value, the rest), or None
    Function = Callable[[State, Top, Any], Top]
    # The points of a stack from which the reductions do not end in reading a kind. Without them, each try of that kind
    # would go down the whole of a right recursion. A key has the id of the value, a stack, which is thus kept alive.
    Refusals = dict[tuple[int, ...], Any]

LIKE, ELSE = "(like)", "(else)"
# The first entries of a state: two for `lr_scanning`, its name, and one for the kinds that the rules do not have.
QUICK, CAREFUL, NAME, UNKNOWN = range(4)


class States:
    """With `functions`, by the names of productions, a move goes past any state that has nothing to do."""

    def __init__(self, tables: Any, functions: Mapping[str, Function] | None = None) -> None:
        rules = tables.RULES
        kinds = dict.fromkeys([STRAY, *(kinds[0] for kinds in rules.terminals.values())])
        self.indices = {kind: index for index, kind in enumerate(kinds, UNKNOWN + 1)}
        units = {unit: index for index, unit in enumerate(rules.units, UNKNOWN + 1 + len(kinds))}
        indices = units | {terminal: self.indices[kinds[0]] for terminal, kinds in rules.terminals.items()}
        targets: dict[str, Any] = {
            name: ((functions or {}).get(name), units[one.left], one) for name, one in rules.productions.items()
        }
        self.all: list[State] = []
        idle: dict[str, int] = {}  # the states that only rename what was read, and the unit that it becomes
        for name, row in tables.STATES.items():
            default = targets.get(row.get(ELSE))
            self.all.append([{}, {}, name, None, *[default] * len(kinds), *[None] * len(units)])
            if functions is not None and len(row) == 1 and default and not default[0] and len(default[2].right) == 1:
                idle[name] = default[1]
        targets |= {state[NAME]: state for state in self.all}

        def entries(row: dict[str, str]) -> dict[int, str]:
            own = {indices[symbol]: target for symbol, target in row.items() if symbol in indices}
            return beginning(row[LIKE]) | own if LIKE in row else own

        beginning: Callable[[str], dict[int, str]] = cache(lambda title: entries(tables.BEGINNINGS[title]))
        for state, row in zip(self.all, tables.STATES.values(), strict=True):
            for index, target in (moves := entries(row)).items():
                while target in idle:
                    target = moves[idle[target]]
                state[index] = targets[target]
        self.first = self.all[0]
        self._known: dict[int, dict[tuple[int, int], bool]] = {}

    def run(self, batches: Iterable[Batch], context: object) -> Any:
        """Reads symbols that were scanned beforehand, and gives the value of the start. Raises Mismatch."""
        state = self.first
        top: Top = None
        for kinds, texts, _ in batches:
            for kind, text in zip(map(self.indices.get, kinds, repeat(UNKNOWN)), texts, strict=True):
                action = state[kind]
                while type(action) is tuple:
                    function, unit, _ = action
                    if function is not None:
                        top = function(state, top, context)
                    state = top[0][unit]
                    action = state[kind]
                if action is None:
                    raise Mismatch
                top = state, text, top
                state = action
        return top[2][1]

    def may_read(self, state: State, kind: int) -> bool:
        """Whether there is a stack under this state with which its reductions end in reading the kind.

        That is LALR's look-ahead, which the tables leave out: a state's commonest reduction stands for all others.
        """
        if type(action := state[kind]) is not tuple:
            return action is not None
        # Each step of the search is a state, the state under it, and the step that led there.
        waiting: list[Any] = [(state, under, None) for under in self._before[state[NAME]].values() or [state]]
        known, seen = self._known.setdefault(kind, {}), set()
        while waiting:
            state, under, _ = step = waiting.pop()
            if type(action := state[kind]) is list or known.get(key := (id(state), id(under))):
                while step:
                    known[id(step[0]), id(step[1])], step = True, step[2]
                return True
            if action and key not in seen and key not in known:
                seen.add(key)
                _, unit, production = action
                unders: Iterable[State] = [under if production.right else state]
                for _ in production.right[1:]:
                    unders = {name: one for above in unders for name, one in self._before[above[NAME]].items()}.values()
                waiting += [(one[unit], one, step) for one in unders if one[unit]]
        known |= dict.fromkeys(seen, False)
        return False

    @cached_property
    def _before(self) -> dict[str, dict[str, State]]:
        before: dict[str, dict[str, State]] = {state[NAME]: {} for state in self.all}
        for state in self.all:
            for target in state:
                if type(target) is list:
                    before[target[NAME]][state[NAME]] = state
        return before


def reads(state: State, top: Top, kind: int, refusals: Refusals) -> bool:
    """Whether the reductions would end in reading the kind."""
    passed: Refusals = {}
    while type(action := state[kind]) is tuple:
        _, unit, production = action
        if not production.right:
            top = (state, None, top)
        for _ in production.right[1:]:
            top = top[2]
        state = top[0][unit]
        if (key := (id(top[2]), id(top[0]), unit, kind)) in refusals:
            break
        passed[key] = top[2]
    if type(action) is not list:
        refusals |= passed
    return type(action) is list
