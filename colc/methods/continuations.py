"""With which characters the symbols of a form can go on, so that a scanner can often see that one is the longest.

Only ASCII is told apart. The sets may err only toward more, and the scanner then compares the symbols themselves.
"""

import re
from collections.abc import Iterable

from colc.lowering import patterns
from colc.lowering.automata import START, Automaton
from colc.lowering.graphs import reached
from colc.methods.plain import Plain
from colc.runtime.methods.lr_rivals import ASCII, ranges
from colc.runtime.scanner import SKIP, Form, Spelling


def scanned_by_states(plain: Plain) -> dict[str, list[tuple[str, object]]]:
    """The kind and the continuations of each form, for the spellings in which each state of `lr` scans for itself."""
    free, spellings = plain.rules.scan == "free", plain.grammar.lexicon.spellings
    return {
        name: [(form.kind, _continuations(form)) for form in one.modes["main"].forms]
        for name, one in spellings.items()
        if _suits(one, free)
    }


def _suits(spelling: Spelling, free: bool) -> bool:
    """A symbol must depend on nothing but the state and the text at its place.

    The lexicon's own symbols are left to its scanner where one pattern finds them, or its texts have many writings.
    """
    mode = spelling.modes["main"]
    if not free and (mode.plain or "" in spelling.caseless | spelling.blankless):
        return False
    return spelling.brackets is None and not mode.moves and not any(form.move or form.closer for form in mode.forms)


def _continuations(form: Form) -> dict[str, tuple[str, str]]:
    """For sets of first characters: those that can come second, and those that can come anywhere after the first.

    A skip that looks at its context gets none, as it cannot be told from one character whether it fits.
    Under `ignore blanks` a pattern fits at a blank too, where the form itself does not begin.
    """
    if patterns.parse(form.pattern).state.groups > 1 or (
        form.kind == SKIP and patterns.depends_on_context(form.pattern)
    ):
        return {}
    automaton = Automaton(form.pattern, ASCII)

    def characters(states: Iterable[int]) -> set[str]:
        masks = [automaton.masks[state] for state in states]
        return {one for number, one in enumerate(ASCII) if any(mask >> number & 1 for mask in masks)}

    openers = set(filter(re.compile(form.first).match, ASCII))
    firsts: dict[str, list[int]] = {}
    for state in automaton.follow[START]:
        firsts.setdefault(ranges(characters([state]) & openers), []).extend(automaton.follow[state])
    return {
        first: (ranges(characters(seconds)), ranges(characters(reached(seconds, automaton.follow.__getitem__))))
        for first, seconds in firsts.items()
    }
