"""Finds the lexicons that one pattern can scan."""

import re
from itertools import combinations

from colc.lowering import patterns
from colc.runtime import scanner


# An order of the mode's symbols in which the first that fits is the longest, or () if none can be proved.
#
# No two patterns may begin with the same character. That leaves a pattern against a text. If the pattern, run on the
# text alone, takes all of it or nothing, then wherever both fit it takes at least as much, since a match that looks at
# no context can change only by reading on: it goes first. If it takes a part, the text goes first, provided that the
# pattern can never get through it. Skips go before all, so they must take nothing of any text.
def plain_order(mode: scanner.Mode, caseless: bool) -> tuple[str, ...]:
    if mode.moves or any(
        form.move or form.closer or patterns.parse(form.pattern).state.groups > 1 for form in mode.forms
    ):
        return ()
    letters = patterns.alphabet(form.first for form in mode.forms)
    firsts = [{letter for letter in letters if re.match(form.first, letter)} for form in mode.forms]
    if any(one & other for one, other in combinations(firsts, 2)):
        return ()
    if caseless and not all(text.isascii() for text in mode.texts):
        return ()
    before, after = [], []
    for text in sorted(mode.texts, key=lambda text: (-len(text), text)):
        writings = {text, text.upper(), text.title(), text.title().swapcase()} if caseless else {text}
        rivals = [form for form in mode.forms if any(re.match(form.first, writing) for writing in writings)]
        if len(rivals) > 1 or any(patterns.depends_on_context(form.pattern) for form in rivals):
            return ()
        ends = {form.end(writing, 0) for form in rivals for writing in writings}
        if ends <= {-1}:
            after.append(text)
        elif len(ends) > 1 or rivals[0].kind == scanner.SKIP:
            return ()
        elif ends != {len(text)}:
            if all(patterns.can_hold(rivals[0].pattern, character) for character in text):
                return ()
            before.append(text)
    if any(text.startswith(other) for text in after for other in before):
        return ()
    # The scanner looks a symbol's class up by its first character, in small letters where case does not count.
    if caseless and any({c.lower()[0] for c in first if c.isascii()} - first for first in firsts):
        return ()

    def listed(texts: list[str]) -> list[str]:
        return [f"(?ai:{re.escape(text)})" if caseless and text.upper() != text else re.escape(text) for text in texts]

    free = [
        text for text in after if not any(re.match(form.first, c) for form in mode.forms for c in (text, text.upper()))
    ]
    single = [
        text
        for text in free
        if len(text) == 1 and text.upper() == text and not any(t != text and t[0] == text for t in mode.texts)
    ]
    return (
        *([f"[{''.join(map(re.escape, single))}]"] if single else []),
        *listed(before),
        *(form.pattern for form in mode.forms if form.kind != scanner.SKIP),
        *listed([text for text in after if text not in single]),
    )
