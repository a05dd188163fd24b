"""ANTLR's token is the longest that fits; a pattern of Python's takes the first. Automata tell when that differs.

Both follow all ways at once, in order of preference. When a way accepts, Python drops all later ones, and ANTLR only
those that have passed a loop that is not greedy.
"""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass

from colc.lowering.graphs import reached, reaching
from colc.workbench.importing import characters, written
from colc.workbench.importing.written import Characters, Either, Part, Ranges, Repeat, Row

STATE_LIMIT = 3000
WRITING_LIMIT = 5000
ACCEPT = 0
Ways = tuple[tuple[int, bool], ...]


class TooLarge(Exception):
    """The automaton, or the pattern that is made from it."""


@dataclass
class _Fork:
    targets: list[int]
    lazy: bool = False


class Machine:
    """Runs a part that holds no names, and characters only as sets."""

    def __init__(self, part: Part, as_python: bool = False) -> None:
        self.as_python = as_python
        self.nodes: list[_Fork | tuple[Ranges, int]] = [_Fork([])]
        self.start = self.close([(self.build(part, ACCEPT), False)])

    def add(self, node: _Fork | tuple[Ranges, int]) -> int:
        self.nodes.append(node)
        return len(self.nodes) - 1

    def build(self, part: Part, after: int) -> int:
        match part:
            case Characters(ranges):
                return self.add((ranges, after))
            case Either(parts):
                return self.add(_Fork([self.build(inner, after) for inner in parts]))
            case Repeat(body, least, most, lazy):
                number = self.add(fork := _Fork([], lazy))
                entry = self.build(body, after if most else number)
                fork.targets = [after, entry] if lazy else [entry, after]
                return entry if least else number
            case Row(parts):
                for inner in reversed(parts):
                    after = self.build(inner, after)
        return after

    def close(self, ways: list[tuple[int, bool]]) -> Ways:
        found, seen, waiting, accepted = [], set(), ways[::-1], False
        while waiting and not (accepted and self.as_python):
            if (way := waiting.pop()) in seen:
                continue
            seen.add(way)
            node = self.nodes[way[0]]
            if way[0] == ACCEPT:
                found += [(ACCEPT, False)] * (not accepted)
                accepted = True
            elif isinstance(node, _Fork):
                waiting += [(target, way[1] or node.lazy) for target in reversed(node.targets)]
            elif not (accepted and way[1]):
                found.append(way)
        return tuple(found)

    def exits(self, ways: Ways) -> list[tuple[Ranges, int, bool]]:
        return [(*node, lazy) for number, lazy in ways if isinstance(node := self.nodes[number], tuple)]

    def step(self, ways: Ways, code: int) -> Ways:
        return self.close([(target, lazy) for ranges, target, lazy in self.exits(ways) if _holds(ranges, code)])

    def takes(self, text: str, caseless: bool = False) -> bool:
        """If `caseless`, whether it takes the text in any spelling."""
        states = {self.start}
        for character in text:
            spellings = {character, character.swapcase()[0]} if caseless else {character}
            states = {after for ways in states for one in spellings if (after := self.step(ways, ord(one)))}
        return any(map(_accepts, states))


def _holds(ranges: Ranges, code: int) -> bool:
    at = bisect_left(ranges, (code + 1, 0))
    return at > 0 and ranges[at - 1][1] >= code


def _accepts(ways: Ways) -> bool:
    return (ACCEPT, False) in ways


def _cut(sets: Iterable[Ranges]) -> list[Ranges]:
    """Sets within which these tell no characters apart."""
    sets = list(dict.fromkeys(sets))
    edges = sorted({edge for ranges in sets for first, last in ranges for edge in (first, last + 1)})
    groups: dict[tuple[bool, ...], list[tuple[int, int]]] = {}
    for first, beyond in zip(edges, edges[1:], strict=False):
        groups.setdefault(tuple(_holds(ranges, first) for ranges in sets), []).append((first, beyond - 1))
    return [tuple(ranges) for ranges in groups.values()]


def _together(
    machines: list[Machine], leading: int = 1
) -> dict[tuple[Ways, ...], list[tuple[Ranges, tuple[Ways, ...]]]]:
    """The machines run side by side, while one of the `leading` first ones can go on."""
    letters = _cut(node[0] for machine in machines for node in machine.nodes if isinstance(node, tuple))
    moves: dict[tuple[Ways, ...], list[tuple[Ranges, tuple[Ways, ...]]]] = {}

    def onward(state: tuple[Ways, ...]) -> list[tuple[Ways, ...]]:
        if len(moves) > STATE_LIMIT:
            raise TooLarge
        steps = (
            (letter, tuple(one.step(ways, letter[0][0]) for one, ways in zip(machines, state, strict=True)))
            for letter in letters
        )
        moves[state] = [(letter, target) for letter, target in steps if any(target[:leading])]
        return [target for _, target in moves[state]]

    reached([tuple(machine.start for machine in machines)], onward)
    return moves


def agree(token: Part, pattern: Part) -> bool:
    """Whether Python takes with `pattern` what ANTLR takes with `token`."""
    states = _together([Machine(token), Machine(pattern, as_python=True)], leading=2)
    return all(_accepts(one) == _accepts(other) for one, other in states)


def can_tie(one: Part, other: Part) -> bool:
    return any(all(map(_accepts, state)) for state in _together([Machine(one), Machine(other)]))


def deterministic(token: Part, without: list[Part]) -> Part:
    """A pattern for the texts of `token` but those `without`, in which the next character makes every choice.

    Going on is preferred to stopping, so its first match is the longest.
    """
    moves = _together([Machine(part) for part in (token, *without)])
    final = {state for state in moves if _accepts(state[0]) and not any(map(_accepts, state[1:]))}
    live = reaching(final, {state: [target for _, target in exits] for state, exits in moves.items()})
    blocks = {state: int(state in final) for state in moves if state in live}
    while True:
        signs = {
            state: (block, *((letter, blocks[target]) for letter, target in moves[state] if target in live))
            for state, block in blocks.items()
        }
        numbers = {sign: number for number, sign in enumerate(dict.fromkeys(signs.values()))}
        stable, blocks = len(numbers) == len(set(blocks.values())), {one: numbers[signs[one]] for one in blocks}
        if stable:
            break
    edges: dict[int, dict[int, Ranges]] = {}
    for state, block in blocks.items():
        exits = edges[block] = {}
        for letter, target in moves[state]:
            if target in live:
                exits[blocks[target]] = characters.union(exits.get(blocks[target], ()) + letter)
    ends, budget = {blocks[state] for state in final}, iter(range(WRITING_LIMIT))

    def paths(state: int, goal: int | None, passed: frozenset[int]) -> list[Part]:
        """The ways on from `state` to `goal`, or else to an end, that enter none of the states `passed`."""
        if next(budget, None) is None:
            raise TooLarge
        found: list[Part] = []
        for target, ranges in edges[state].items():
            if target == goal:
                found.append(Characters(ranges))
            elif target not in passed and (rest := onward(target, goal, passed | {target})):
                found.append(_then(Characters(ranges), rest))
        return found

    def onward(state: int, goal: int | None, passed: frozenset[int]) -> Part | None:
        exits, stops = paths(state, goal, passed), goal is None and state in ends
        if not exits and not stops:
            return None
        around = reached(edges[state], lambda other: () if other in passed else edges[other])
        loops = paths(state, state, passed) if state in around else []
        parts: list[Part] = [Repeat(written.either(loops), 0, None)] if loops else []
        if exits:
            parts.append(Repeat(written.either(exits), 0, 1) if stops else written.either(exits))
        return written.row(parts)

    return (onward(0, None, frozenset([0])) if blocks else None) or Characters(())


def _then(first: Part, rest: Part) -> Part:
    parts = list(rest.parts if isinstance(rest, Row) else (rest,))
    if parts[:1] == [Repeat(first, 0, None)]:
        return written.row([Repeat(first, 1, None), *parts[1:]])
    return written.row([first, *parts])
