"""Finds the lexicons that one pattern can scan: those with an order in which the first symbol that fits is the longest.

One form may go before another if it is never the shorter where both fit. That is so if none of its texts begins a
longer text of the other. It is also so for a pattern that, run on a fixed text alone, takes all of it or nothing, since
a match that looks at no context can change only by reading on. A skip goes before all symbols and loses ties, so it
must be the longer. Each test may err only toward finding no order.
"""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from colc.lowering import patterns
from colc.lowering.automata import START, Automaton, letters_of
from colc.lowering.graphs import reached
from colc.runtime import scanner


@dataclass(frozen=True)
class _Rival:
    """A form, or else a fixed text with the ways in which it may be written."""

    pattern: str
    letters: str
    form: scanner.Form | None = None
    writings: tuple[str, ...] = ()

    @cached_property
    def automaton(self) -> Automaton:
        return Automaton(self.pattern, self.letters)

    @cached_property
    def first(self) -> set[str]:
        if not self.form:
            return {writing[0] for writing in self.writings}
        return {letter for letter in self.letters if re.match(self.form.first, letter)}

    @property
    def skips(self) -> bool:
        return self.form is not None and self.form.kind == scanner.SKIP

    def ends(self, text: "_Rival") -> set[int]:
        """How much of a fixed text the form takes, or nothing if that cannot be told from the text alone."""
        if not self.form or patterns.depends_on_context(self.pattern):
            return set()
        return {self.form.end(writing, 0) for writing in text.writings}

    def may_precede(self, other: "_Rival") -> bool:
        if other.skips and not self.skips:
            return False
        if not self.form and not other.form:
            return len(self.writings[0]) >= len(other.writings[0]) or not other.writings[0].startswith(self.writings[0])
        strictly = self.skips and not other.skips
        if (ends := self.ends(other)) and ends <= ({-1} if strictly else {-1, len(other.writings[0])}):
            return True
        one, two = self.automaton, other.automaton

        def onward(pair: tuple[int, int]) -> list[tuple[int, int]]:
            return [(a, b) for a in one.follow[pair[0]] for b in two.follow[pair[1]] if one.masks[a] & two.masks[b]]

        return not any(a in one.final and (strictly or two.follow[b]) for a, b in reached([(START, START)], onward))


def plain_order(mode: scanner.Mode, caseless: bool) -> scanner.Plain | None:
    if mode.moves or any(
        form.move or form.closer or patterns.parse(form.pattern).state.groups > 1 for form in mode.forms
    ):
        return None
    if caseless and not all(text.isascii() for text in mode.texts):
        return None
    letters = letters_of([*(form.pattern for form in mode.forms), re.escape("".join(sorted({*"".join(mode.texts)})))])
    forms = [_Rival(form.pattern, letters, form) for form in mode.forms]
    # The scanner finds a symbol's kind from its text alone.
    for one, other in combinations((form for form in forms if not form.skips), 2):
        if one.first & other.first and any(patterns.depends_on_context(form.pattern) for form in (one, other)):
            return None
    texts = [_text(text, letters, caseless) for text in sorted(mode.texts, key=lambda text: (-len(text), text))]
    texts = [text for text in texts if not any(not f.skips and f.ends(text) == {len(text.writings[0])} for f in forms)]

    # Of two that may stand either way, the cheaper test goes first.
    waiting = sorted([*forms, *texts], key=lambda rival: (not rival.skips, not _is_single(rival), not rival.form))
    behind: dict[int, set[int]] = {number: set() for number in range(len(waiting))}
    for (m, one), (n, other) in combinations(enumerate(waiting), 2):
        if one.first & other.first:
            behind[m].update([n] * (not one.may_precede(other)))
            behind[n].update([m] * (not other.may_precede(one)))
    order: list[_Rival] = []
    while behind:
        if (free := next((number for number, others in behind.items() if others.isdisjoint(behind)), None)) is None:
            return None
        order.append(waiting[free])
        del behind[free]
    symbols = [rival for rival in order if not rival.skips]
    count = next((number for number, rival in enumerate(symbols) if not _is_single(rival)), len(symbols))
    runaways = [(n, patterns.beginning(one.pattern)) for n, one in enumerate(order) if one.form and one.form.runaway]

    def guard(rival: _Rival) -> str:
        """Where an opener is not closed, no later symbol may fit, so that the scanner takes over."""
        begun = (text for number, text in runaways if number < order.index(rival) and text[:1] in rival.first)
        return "".join(f"(?!{re.escape(text)})" for text in begun)

    singles = [rival for rival in symbols[:count] if not guard(rival)]
    ordered = [f"[{''.join(rival.pattern for rival in singles)}]"] * bool(singles)
    ordered += [
        f"{guard(one)}(?:{one.pattern})" if guard(one) else one.pattern for one in symbols if one not in singles
    ]
    skips = [rival for rival in order if rival.skips]
    # A text can be cut after any line break if no form looks across one or takes one, but for a run of blanks.
    crossing = (
        one for one in order if patterns.can_hold(one.pattern, "\n") or patterns.depends_on_context(one.pattern)
    )
    by_lines = all(one.skips and _run_of(one.pattern) for one in crossing)
    return scanner.Plain(_all_skips(skips), tuple(ordered), by_lines, tuple(text for _, text in runaways if text))


def _run_of(pattern: str) -> str | None:
    """For a pattern such as `[ \\t]+`, that for one of its characters."""
    pieces = patterns.PIECE.findall(pattern)
    is_run = "".join(pieces[1:]) in ("", "+", "++") and not patterns.can_be_empty(pattern)
    return pieces[0] if is_run else None


def _all_skips(skips: list[_Rival]) -> str:
    """Any number of skips. Blanks are by far the commonest, and `re` repeats one character much faster than a group."""
    for blanks in skips:
        others = [other for other in skips if other is not blanks]
        if (character := _run_of(blanks.pattern)) and not any(blanks.first & other.first for other in others):
            rest = f"(?:(?:{'|'.join(other.pattern for other in others)}){character}*+)*+" if others else ""
            return f"{character}*+{rest}"
    return f"(?:{'|'.join(skip.pattern for skip in skips)})*+"


def _text(text: str, letters: str, caseless: bool) -> _Rival:
    if caseless and text.upper() != text:
        return _Rival(
            f"(?ai:{re.escape(text)})", letters, None, (text, text.upper(), text.title(), text.title().swapcase())
        )
    return _Rival(re.escape(text), letters, None, (text,))


def _is_single(rival: _Rival) -> bool:
    return [len(writing) for writing in rival.writings] == [1]
