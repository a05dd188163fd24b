"""Finds the patterns that can run over any text before they fail, as those of strings and comments do.

The scanner gets their automata, so that it does not go the same way from each opener (see the runtime's dead_ends.py).
To miss such a pattern costs time alone.
"""

import re
from functools import cache

from colc.lowering import patterns
from colc.lowering.automata import START, Automaton, letters_of
from colc.lowering.graphs import components, reached

STATE_LIMIT = 60


@cache
def runaway_automaton(pattern: str) -> tuple[tuple[str, tuple[int, ...]], ...]:
    """Its states up to the first final ones; or nothing, unless a loop among them takes prose and the first letter."""
    if patterns.parse(pattern).state.groups > 1:  # The automaton knows no back reference.
        return ()
    if not (patterns.can_hold(pattern, " ") and patterns.can_hold(pattern, "%")):
        return ()
    letters = letters_of([pattern])
    automaton = Automaton(pattern, letters)

    def onward(state: int) -> list[int]:
        return [] if state in automaton.final else sorted(automaton.follow[state])

    def takes(states: frozenset[int] | list[int]) -> str:
        return "".join(letter for letter in letters if any(re.match(automaton.classes[n], letter) for n in states))

    states = sorted(reached([START], onward))
    loops = map(takes, components({state: onward(state) for state in states}))
    first = set(takes(onward(START)))
    if len(states) > STATE_LIMIT or not any({" ", "%"} <= set(loop) and first & set(loop) for loop in loops):
        return ()
    return tuple((automaton.classes[state], tuple(map(states.index, onward(state)))) for state in states)
