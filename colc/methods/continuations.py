"""With which characters the symbols of a form can go on, so that a scanner can often see that one is the longest.

Only ASCII is told apart. The sets may err only toward more, and the scanner then compares the symbols themselves.
"""

import re

from colc.lowering import patterns
from colc.lowering.automata import START, Automaton
from colc.lowering.graphs import reached
from colc.methods.plain import Plain
from colc.runtime.methods.lr_rivals import ASCII
from colc.runtime.scanner import SKIP, Form, Spelling


def scanned_by_states(plain: Plain) -> dict[str, list[dict[str, tuple[str, str]]]]:
    """The continuations of each form, for the spellings in which each state of `lr` scans for itself."""
    free, spellings = plain.rules.scan == "free", plain.grammar.lexicon.spellings
    return {
        name: [*map(_continuations, one.modes["main"].forms)] for name, one in spellings.items() if _suits(one, free)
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
    """
    if patterns.parse(form.pattern).state.groups > 1 or (
        form.kind == SKIP and patterns.depends_on_context(form.pattern)
    ):
        return {}
    automaton, firsts = Automaton(form.pattern, ASCII), dict[tuple[int, int], int]()

    def characters(states: list[int]) -> int:
        mask = 0
        for state in states:
            mask |= automaton.masks[state]
        return mask

    for state in automaton.follow[START]:
        seconds = list(automaton.follow[state])
        key = characters(seconds), characters(list(reached(seconds, automaton.follow.__getitem__)))
        firsts[key] = firsts.get(key, 0) | automaton.masks[state]
    merged: dict[int, tuple[int, int]] = {}
    for (second, later), first in firsts.items():
        old = merged.get(first, (0, 0))
        merged[first] = (old[0] | second, old[1] | later)
    return {_spelt(first): (_spelt(second), _spelt(later)) for first, (second, later) in sorted(merged.items())}


def _spelt(mask: int) -> str:
    """The inside of a pattern's set."""

    def spelt(code: int) -> str:
        return re.escape(chr(code)) if " " < chr(code) <= "~" else f"\\x{code:02x}"

    runs = re.finditer("1+", f"{mask:b}"[::-1])
    return "".join(spelt(run.start()) + f"-{spelt(run.end() - 1)}" * (len(run[0]) > 1) for run in runs)
