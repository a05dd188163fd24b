"""The LR(1) automaton, at about the size of LALR's.

The LR(0) states get their look-ahead by propagation, which is LALR. Where that leaves a conflict, the kinds at fault
are traced back to the items that they come through, and states are told apart by those kinds at those items alone.
For that conflict this is the canonical construction, and everywhere else it is LALR.

A set of kinds is an integer, with a bit for each. An item is (production's number, dot).
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from colc.methods.plain import Plain
from colc.runtime.diagnostics import Refusal
from colc.runtime.methods.rules import AT_END, EDGE

STATE_LIMIT = 30_000

Item = tuple[int, int]
# Where an item's look-ahead comes from: kinds that it always has, and the kernel items whose own it takes over.
Flow = tuple[int, tuple[int, ...]]


@dataclass(eq=False)
class Core:
    """An LR(0) state. A move is on a unit, or on the terminal that has a kind for its own."""

    kernel: tuple[Item, ...]
    moves: dict[str, tuple["Core", list[Flow]]] = field(default_factory=dict)
    reductions: dict[int, Flow] = field(default_factory=dict)
    shifts: int = 0


@dataclass(eq=False)
class State:
    core: Core
    ahead: list[int]
    moves: dict[str, "State"] = field(default_factory=dict)

    def reductions(self) -> dict[int, int]:
        return {number: _value(flow, self.ahead) for number, flow in self.core.reductions.items()}

    def conflicts(self, with_shifts: bool) -> int:
        seen, twice = self.core.shifts * with_shifts, 0
        for kinds in self.reductions().values():
            twice |= seen & kinds
            seen |= kinds
        return twice


def _value(flow: Flow, ahead: list[int]) -> int:
    kinds, sources = flow
    for source in sources:
        kinds |= ahead[source]
    return kinds


class Automaton:
    def __init__(self, plain: Plain) -> None:
        self.plain, self.productions = plain, plain.productions
        terminals = plain.rules.terminals
        own = {kinds[0]: terminal for terminal, kinds in terminals.items()}
        self.bits = {terminal: 1 << number for number, terminal in enumerate(terminals)}
        self._taken_as = {terminal: [own[kind] for kind in kinds] for terminal, kinds in terminals.items()}
        self._numbers: dict[str, list[int]] = {}
        self._rests: dict[Item, tuple[int, bool]] = {}
        for number, production in enumerate(self.productions):
            self._numbers.setdefault(production.left, []).append(number)
            for dot in range(len(production.right)):
                rest = production.right[dot + 1 :]
                first = {taken for one in plain.neighbours.beginning(rest) for taken in self._taken_as[one]}
                self._rests[number, dot] = (sum(self.bits[one] for one in first), plain.neighbours.can_be_empty(rest))
        self._known: dict[tuple[Item, ...], Core] = {((0, 1),): Core(((0, 1),))}
        self.cores = list(self._known.values())
        for core in self.cores:
            self._close(core)

    def terminals(self, kinds: int) -> list[str]:
        return [terminal for terminal, bit in self.bits.items() if kinds & bit]

    def _close(self, core: Core) -> None:
        units: dict[str, tuple[int, int]] = {}  # the kinds that follow each, and the kernel items as bits
        waiting = [(item, 0, 1 << index) for index, item in enumerate(core.kernel)]
        for (number, dot), kinds, sources in waiting:
            right = self.productions[number].right
            if dot < len(right) and (unit := right[dot]) in self._numbers:
                first, empty = self._rests[number, dot]
                old = units.get(unit, (0, 0))
                if (new := (old[0] | first | kinds * empty, old[1] | sources * empty)) != old:
                    units[unit] = new
                    waiting += [((inner, 0), *new) for inner in self._numbers[unit]]
        flows: dict[Item, Flow] = {item: (0, (index,)) for index, item in enumerate(core.kernel)}
        for unit, (kinds, sources) in units.items():
            flow = (kinds, tuple(index for index in range(len(core.kernel)) if sources >> index & 1))
            flows |= {(number, 0): flow for number in self._numbers[unit]}
        moves: dict[str, dict[Item, Flow]] = {}
        for (number, dot), flow in sorted(flows.items()):
            if dot == len(right := self.productions[number].right):
                core.reductions[number] = (self.bits[EDGE], ()) if self.productions[number].left == AT_END else flow
                continue
            for symbol in self._taken_as.get(right[dot], right[dot : dot + 1]):
                moves.setdefault(symbol, {})[number, dot + 1] = flow
                core.shifts |= self.bits.get(symbol, 0)
        for symbol, items in moves.items():
            if (kernel := tuple(items)) not in self._known:
                self.cores.append(self._known.setdefault(kernel, Core(kernel)))
                self._limit(len(self.cores))
            core.moves[symbol] = (self._known[kernel], list(items.values()))

    def _limit(self, count: int) -> None:
        if count > STATE_LIMIT:
            text = f"the LR automaton has more than {STATE_LIMIT:,} states; the method `general` needs none"
            raise Refusal(self.plain.spans[self.productions[0]][0].error("D404", text))

    def states(self, conflicts: Iterable[tuple[Core, int]] = ()) -> list[State]:
        """The states, split until the look-ahead of each core in `conflicts` is exact for the kinds given with it."""
        telling = self._trace(conflicts)
        first = State(self.cores[0], [0])
        states: dict[object, State] = {None: first}
        waiting = {first: None}
        while waiting:
            del waiting[state := next(iter(waiting))]
            for symbol, (core, flows) in state.core.moves.items():
                ahead = [_value(flow, state.ahead) for flow in flows]
                key = (core, *map(int.__and__, ahead, telling.get(core, ())))
                if (target := states.get(key)) is None:
                    target = states[key] = State(core, [0] * len(ahead))
                    waiting[target] = None
                    self._limit(len(states))
                state.moves[symbol] = target
                if (merged := list(map(int.__or__, ahead, target.ahead))) != target.ahead:
                    target.ahead = merged
                    waiting[target] = None
        return list(states.values())

    def _trace(self, conflicts: Iterable[tuple[Core, int]]) -> dict[Core, list[int]]:
        """For the kernel items of each core, the kinds that can flow from there into one of the conflicts."""
        telling: dict[Core, list[int]] = {}
        waiting = [(core, flow, kinds) for core, kinds in conflicts for flow in core.reductions.values()]
        entries: dict[Core, list[tuple[Core, list[Flow]]]] = {}
        for source, target, flows in self._edges() if waiting else ():
            entries.setdefault(target, []).append((source, flows))
        while waiting:
            core, (always, sources), kinds = waiting.pop()
            masks = telling.setdefault(core, [0] * len(core.kernel))
            for index in sources:
                if new := kinds & ~always & ~masks[index]:
                    masks[index] |= new
                    waiting += [(source, flows[index], new) for source, flows in entries.get(core, ())]
        return telling

    def _edges(self) -> Iterator[tuple[Core, Core, list[Flow]]]:
        return ((core, *move) for core in self.cores for move in core.moves.values())
