"""LR(1) (Knuth, 1965): the actions of each state, or the conflicts."""

from collections import Counter
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count
from zlib import crc32

from colc.methods.automaton import Automaton, Core, State
from colc.methods.conflicts import Input, Shortest, Situation, conflict, refuse, refuse_circles
from colc.methods.construction import Construction, columns
from colc.methods.continuations import scanned_by_states
from colc.methods.plain import Plain
from colc.methods.twins import clashing_twins, without_twins
from colc.model.span import Span
from colc.runtime.diagnostics import Diagnostic
from colc.runtime.methods.lr_states import ELSE, LIKE
from colc.runtime.methods.rules import AT_END, Production

Actions = dict[State, dict[str, State | Production]]
Rows = dict[str, dict[str, str]]


def construct_lr(plain: Plain) -> Construction:
    automaton, twins = _automaton(plain)
    actions = decide(automaton, "lr")
    names = _names(automaton, list(actions))
    order = sorted(actions, key=lambda state: (state.core.kernel, names[state]))
    rows = {names[state]: _row(actions[state], names) for state in order}
    if AT_END in plain.rules.units or (plain.rules.prefer and plain.neighbours.empty):
        _refuse_endless(automaton.plain, rows)
    tables = {**_shared(automaton, order, rows), "TWINS": twins, "CONTINUATIONS": scanned_by_states(plain)}
    return Construction(plain, "methods.lr", tables, lambda: _show(automaton, order, actions, names))


def conflict_places(plain: Plain) -> list[Span]:
    """The ends of the productions at which `lr` cannot decide without a preference."""
    automaton, _ = _automaton(plain)
    return [
        automaton.plain.spans[automaton.productions[number]][-1]
        for state in _states(automaton)
        if (kinds := state.conflicts(True))
        for number, ahead in state.reductions().items()
        if ahead & kinds
    ]


def _automaton(plain: Plain) -> tuple[Automaton, dict[str, str]]:
    twins = clashing_twins(automaton := Automaton(plain))
    return Automaton(without_twins(plain, twins)) if twins else automaton, twins


def _states(automaton: Automaton) -> list[State]:
    """LALR's, split where two productions could end. A conflict with reading on is one of canonical LR(1) too."""
    states = automaton.states()
    doubtful = [(state.core, kinds) for state in states if (kinds := state.conflicts(False) & ~state.core.shifts)]
    return automaton.states(doubtful) if doubtful else states


def decide(automaton: Automaton, method: str) -> Actions:
    """Under `PREFER first`, reading on beats ending a unit, and an earlier production beats a later one."""
    refuse_circles(automaton.plain, method)
    states = _states(automaton)
    if not automaton.plain.rules.prefer:
        refuse(_conflicts(automaton, states, method))
    actions: Actions = {}
    for state in states:
        row = actions[state] = dict(state.moves)
        for number, kinds in state.reductions().items():
            for terminal in automaton.terminals(kinds):
                row.setdefault(terminal, automaton.productions[number])
    return actions


def _conflicts(automaton: Automaton, states: list[State], method: str) -> Iterator[Diagnostic]:
    plain, shortest = automaton.plain, Shortest(automaton.plain)
    reported = set()
    for core, kinds in ((state.core, kinds) for state in states if (kinds := state.conflicts(True))):
        if (
            places := frozenset(plain.spans[automaton.productions[number]][-1] for number in core.reductions)
        ) in reported:
            continue
        reported.add(places)
        before, state, terminal = _nearest(automaton, shortest, core, kinds)
        ending = [number for number, some in state.reductions().items() if some & automaton.bits[terminal]]
        sides = [(one := automaton.productions[number], len(one.right), "could end there") for number in ending]
        for number, dot in core.moves[terminal][0].kernel if terminal in core.moves else ():
            sides.append((automaton.productions[number], dot - 1, "could read on"))
        yield conflict(
            plain,
            f"`{method}` cannot decide",
            [(Situation(production, dot, before, terminal), action) for production, dot, action in sides[:4]],
            "change the rules, or settle it with `PREFER first`, or use the method `general`",
        )


def _nearest(automaton: Automaton, shortest: Shortest, core: Core, kinds: int) -> tuple[Input, State, str]:
    """A shortest input after which canonical LR(1) has the conflict too."""
    terminal = automaton.terminals(kinds)[0]
    bit = automaton.bits[terminal]
    ways = approaches(automaton.states([(core, bit)])[0], shortest)
    return next((text, state, terminal) for state, text in ways if state.core is core and state.conflicts(True) & bit)


def approaches(first: State, shortest: Shortest) -> Iterator[tuple[State, Input]]:
    """Each state with a shortest input that leads to it, the nearest first."""
    order, seen = count(), set()
    heap = [(Input().size, next(order), Input(), first)]
    while heap:
        _, _, before, state = heappop(heap)
        if state not in seen:
            seen.add(state)
            yield state, before
            for symbol, target in state.moves.items():
                text = before + shortest[symbol]
                heappush(heap, (text.size, next(order), text, target))


def _kernel(automaton: Automaton, state: State) -> list[str]:
    return [automaton.productions[number].dotted(dot) for number, dot in state.core.kernel]


def _names(automaton: Automaton, states: list[State]) -> dict[State, str]:
    """A state is named after its first item, and after more of what it holds only if that does not tell it apart."""

    def choices(state: State) -> Iterator[str]:
        kernel = _kernel(automaton, state)
        yield kernel[0]
        yield (two := " | ".join(kernel[:2]))
        yield f"{two} #{crc32(ascii(kernel).encode()):08x}" if kernel[2:] else two
        content = [[automaton.productions[number].name for number, _ in state.core.kernel], kernel]
        yield f"{two} #{crc32(ascii([content, *map(automaton.terminals, state.ahead)]).encode()):08x}"
        yield f"{two} #{states.index(state)}"

    names: dict[State, str] = {}
    nameless = {state: choices(state) for state in states}
    while nameless:
        wanted = {state: next(more) for state, more in nameless.items()}
        counts = Counter([*wanted.values(), *names.values()])
        names |= {state: name for state, name in wanted.items() if counts[name] == 1}
        nameless = {state: more for state, more in nameless.items() if state not in names}
    return names


def _row(actions: dict[str, State | Production], names: dict[State, str]) -> dict[str, str]:
    """The commonest reduction stands for every terminal that is not listed. That never lets a wrong symbol be read."""
    reductions = Counter(one.name for one in actions.values() if isinstance(one, Production) and one.left != AT_END)
    default = max(sorted(reductions), key=reductions.__getitem__, default=None)
    row = {symbol: names[action] if isinstance(action, State) else action.name for symbol, action in actions.items()}
    row = {symbol: target for symbol, target in sorted(row.items()) if target != default}
    return row | {ELSE: default} if default else row


def _shared(automaton: Automaton, states: list[State], rows: Rows) -> dict[str, Rows]:
    """States that wait for the same units share the moves that begin them, and those rows build on each other.

    So a new alternative changes few lines.
    """
    titles: dict[str, str] = {}
    common: dict[str, set[tuple[str, str]]] = {}
    for state, (name, row) in zip(states, rows.items(), strict=True):
        awaited = {s for number, dot in state.core.kernel for s in automaton.productions[number].right[dot : dot + 1]}
        titles[name] = title = " ".join(sorted(awaited & automaton.plain.rules.units.keys()))
        moves = {(symbol, row[symbol]) for symbol in state.moves if symbol not in awaited}
        common[title] = common.get(title, moves) & moves
    largest = sorted((title for title in common if title and common[title]), key=lambda one: (-len(common[one]), one))

    def built_on(title: str | None, row: dict[str, str]) -> dict[str, str]:
        if not title or not common[title]:
            return row
        return {LIKE: title} | {symbol: to for symbol, to in row.items() if (symbol, to) not in common[title]}

    beginnings = {}
    for title in sorted(largest):
        base = next((other for other in largest if common[other] < common[title]), None)
        beginnings[title] = built_on(base, dict(sorted(common[title])))
    return {"STATES": {name: built_on(titles[name], row) for name, row in rows.items()}, "BEGINNINGS": beginnings}


def _refuse_endless(plain: Plain, rows: Rows) -> None:
    """A preference can choose an empty production again and again, where left recursion hides behind it.

    So can `!ANY`, and with no conflict, as nothing else is taken at the end of the text.
    """
    productions = plain.rules.productions

    def endless(name: str, terminal: str) -> Production | None:
        stack = [name]
        while (one := productions.get(rows[stack[-1]].get(terminal) or rows[stack[-1]].get(ELSE, ""))) is not None:
            if len(one.right) >= len(stack):
                break
            del stack[len(stack) - len(one.right) :]
            stack.append(rows[stack[-1]][one.left])
            if stack[-1] in stack[:-1]:
                return one
        return None

    found = (
        endless(name, terminal)
        for name, row in rows.items()
        for terminal in (*row, ELSE)
        if terminal not in plain.rules.units
    )
    refuse(
        plain.spans[one][-1].error("D403", f"`lr` would take {one.name} for ever without reading a symbol")
        for one in found
        if one
    )


def _show(automaton: Automaton, states: list[State], actions: Actions, names: dict[State, str]) -> Iterator[str]:
    yield f"{len(states)} states; LALR has {len(automaton.cores)}"
    for state in states:
        yield from ("", f"state {names[state]}")
        kernel = _kernel(automaton, state)
        yield from (f"  item {item}" for item in kernel if len(kernel) > 1)
        symbols: dict[tuple[str, str], list[str]] = {}
        for symbol, action in actions[state].items():
            verb = "shift" if automaton.plain.is_terminal(symbol) else "go to"
            key = (verb, names[action]) if isinstance(action, State) else ("reduce", action.name)
            symbols.setdefault(key, []).append(symbol)
        rows = [[verb, target, "on " + " ".join(some)] for (verb, target), some in symbols.items()]
        yield from (f"  {line}" for line in (columns(rows) or ["accept"]))
