"""Patterns that can take exponential time.

That needs a state of the pattern's automaton with two ways round to itself on one text. Each such text is then tried,
many times over, on a matcher that backs up as `re` does and counts its steps. So what is reported is real, and
possessive, atomic and look-ahead forms that prevent it are understood.
"""

from collections.abc import Iterator
from itertools import islice

from colc.checks.counted_matching import takes_longer
from colc.lowering.automata import START, Automaton, letters_of
from colc.lowering.grammar import Grammar
from colc.lowering.graphs import reached, reaching
from colc.model.description import Description
from colc.model.lexicon import Definition, Pattern, Spelling, Spelt, flatten
from colc.model.span import Span
from colc.runtime.diagnostics import Diagnostic
from colc.runtime.scanner import SKIP
from colc.runtime.wording import quote

PUMPS = 14  # Each has two ways, so at least doubles the steps.
TRIAL_LIMIT = 24
PAIR_LIMIT = 20_000
ENDINGS = ("", "!", "\n", "a", "0", " ", "\0")

Pair = tuple[int, int, bool]  # two states, and whether the ways to them differ


def check_patterns(description: Description, grammar: Grammar) -> Iterator[Diagnostic]:
    owners: dict[str, tuple[str, str | None]] = {}
    for name, spelling in reversed(grammar.lexicon.spellings.items()):
        for form in (form for mode in spelling.modes.values() for form in mode.forms):
            owners.setdefault(form.pattern, (name, form.kind))
        if spelling.when:
            owners.setdefault(spelling.when, (name, None))
    said: set[Span] = set()
    for regex, owner in owners.items():
        if (slow := slow_text(regex)) and (span := _place(description, regex, *owner)) not in said:
            said.add(span)
            before, pump, after = slow
            text = ", then ".join(
                filter(None, (before and quote(before), f"{quote(pump)} many times", after and quote(after)))
            )
            advice = "let each text fit in one way only, or use a possessive form such as `a++`"
            yield span.warning("D123", f"this pattern takes exponential time on {text}; {advice}")


def _place(description: Description, regex: str, spelling: str, kind: str | None) -> Span:
    """The pattern as it was written, or else the first of its kind of symbol."""
    own = [entry for entry in description.lexicon if isinstance(entry, Spelling) and entry.name == spelling]
    forms = [entry.when for entry in own if entry.when and kind is None]
    for entry in flatten((*own, *description.lexicon)):
        if (isinstance(entry, Definition) and entry.name == ("skip" if kind == SKIP else kind)) or (
            isinstance(entry, Spelt) and entry.text in (kind, (kind or "").removeprefix("`"))
        ):
            forms += [form for form in entry.forms if isinstance(form, Pattern)]
    spans = [
        form.span
        for form in sorted(forms, key=lambda form: form.regex.replace("(", "(?:").replace("(?:?", "(?") not in regex)
    ]
    return spans[0] if spans else Span(description.sources[0], 0, 0)


def slow_text(regex: str) -> tuple[str, str, str] | None:
    """A beginning, a text to repeat and an ending, on which matching takes exponential time."""
    automaton = Automaton(regex, letters_of([regex]), peering=True)
    for before, pump in islice(_pumps(automaton), TRIAL_LIMIT):
        for after in ENDINGS:
            if takes_longer(regex, before + pump * PUMPS + after, 2**PUMPS + (PUMPS * len(pump)) ** 2):
                return before, pump, after
    return None


def _pumps(automaton: Automaton) -> Iterator[tuple[str, str]]:
    """Texts that lead to a state, each with one that leads from there back to it in two ways."""
    follow, masks = automaton.follow, automaton.masks
    approach = {START: ""}
    for state in (order := [START]):
        for following in follow[state]:
            if following not in approach and masks[following]:
                approach[following] = approach[state] + automaton.letter(masks[following])
                order.append(following)
    # States are numbered from left to right, so every cycle has an edge to a state that is no later.
    heads = sorted({following for state in approach for following in follow[state] if following <= state})
    edges = dict(enumerate(follow))
    done: set[int] = set()
    seen: set[tuple[str, str]] = set()
    for head in (head for head in heads if head in approach and head not in done):
        cycle = set(reached([head], edges.__getitem__)) & reaching([head], edges)
        if (pump := _two_ways(automaton, head, cycle)) is None:
            done |= cycle
        elif (found := (approach[head], pump)) not in seen:
            seen.add(found)
            yield found


def _two_ways(automaton: Automaton, head: int, cycle: set[int]) -> str | None:
    follow, masks = automaton.follow, automaton.masks
    texts: dict[Pair, str] = {(head, head, False): ""}
    for pair in islice(waiting := list(texts), PAIR_LIMIT):
        one, other, apart = pair
        for left in sorted(follow[one].keys() & cycle):
            for right in follow[other]:
                if right in cycle and (shared := masks[left] & masks[right]):
                    parted = apart or left != right or follow[one][left] > 1
                    if (following := (min(left, right), max(left, right), parted)) not in texts:
                        texts[following] = texts[pair] + automaton.letter(shared)
                        waiting.append(following)
        if (head, head, True) in texts:
            return texts[head, head, True]
    return None
