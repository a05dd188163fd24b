"""Texts for symbols. Each is tried on the scanner, so a sample of a class really scans as that class."""

from collections.abc import Iterable, Iterator
from itertools import islice

from colc.lowering.automata import START, Automaton, letters_of
from colc.model.lexicon import ANY, LAYOUT, MAIN
from colc.runtime.indentation import DEDENT, INDENT, NEWLINE
from colc.runtime.scanner import END, SKIP, Form, Mode, Spelling
from colc.runtime.symbols import Lexicon, delimiter_of

CANDIDATE_LIMIT = 500
STEP_LIMIT = 5000
SHOWN_LIMIT = 30


def candidates(form: Form, mode: Mode, against_all: bool) -> Iterator[str | None]:
    """Texts that may fit `form`, shortest first; then None, if there may be others that matter.

    With `against_all`, there is one for each set of the mode's texts and forms that can fit together with it.
    """
    if form.closer:
        yield from (form.opener + inside + form.closer for inside in ("a", " ", ""))
        return
    regexes = [form.pattern, *(other.pattern for other in mode.forms if against_all and other is not form)]
    letters = "".join(dict.fromkeys(letters_of(regexes) + "".join(mode.texts)))
    automata = [Automaton(regex, letters) for regex in regexes]
    beginnings = {text[:end] for text in mode.texts for end in range(len(text) + 1) if against_all}
    all_masks, in_texts = {mask for automaton in automata for mask in automaton.masks}, set("".join(beginnings))
    sorts: dict[object, int] = {}
    for bit, letter in enumerate(letters):
        sorts.setdefault(
            letter if {letter, letter.lower()} & in_texts else tuple(mask >> bit & 1 for mask in all_masks), bit
        )
    waiting = [("", tuple(frozenset([START]) for _ in automata))]
    seen = set()
    for text, states in islice(waiting, STEP_LIMIT):
        if states[0] & automata[0].final:
            yield text
        onward = [automaton.successors(some) for automaton, some in zip(automata, states, strict=True)]
        masks = {automata[0].masks[state] for state in onward[0]}
        for bit in sorts.values():
            if any(mask >> bit & 1 for mask in masks):
                following = tuple(
                    frozenset(state for state in some if automaton.masks[state] >> bit & 1)
                    for automaton, some in zip(automata, onward, strict=True)
                )
                longer = text + letters[bit]
                if (key := (following, longer if {longer, longer.lower()} & beginnings else None)) not in seen:
                    seen.add(key)
                    waiting.append((longer, following))
    if len(waiting) > STEP_LIMIT or not all(automaton.counts_exactly for automaton in automata):
        yield None


def _moved(modes: list[str], move: tuple[bool, str | None] | None) -> list[str]:
    return [*modes[: max(1, len(modes) - move[0])], *filter(None, move[1:])] if move else modes


class Samples:
    def __init__(self, lexicon: Lexicon, spelling: str = "plain") -> None:
        self.lexicon = lexicon
        self.spelling: Spelling = lexicon.spellings[spelling]
        self._found: dict[tuple[str, str], str | None] = {}
        self._fixed: dict[str, dict[str, list[str]]] = {}

    def texts(self, kind: str, mode: str = MAIN) -> Iterator[str]:
        """Different texts that scan as `kind` in the mode, the plainest first."""
        within, seen = self.spelling.modes[mode], set()
        if mode not in self._fixed:
            self._fixed[mode] = {}
            for text, other in within.texts.items():
                self._fixed[mode].setdefault(other, []).append(text)
        fixed = self._fixed[mode].get(kind, [])
        written = [self.spelling.written.get(kind, delimiter_of(kind))] if fixed else []
        forms = [(form, hard) for hard in (False, True) for form in within.forms if form.kind == kind]
        tried = (text for form, hard in forms for text in islice(candidates(form, within, hard), CANDIDATE_LIMIT))
        for some in (written, fixed, [" "] * (kind == SKIP), tried):
            for one in some:
                if one and one not in seen and self.spelling.longest(one, 0, mode)[:2] == (kind, len(one)):
                    seen.add(one)
                    yield one

    def sample(self, kind: str, mode: str = MAIN) -> str | None:
        if kind == ANY:
            return "?"
        if (kind, mode) not in self._found:
            self._found[kind, mode] = next(self.texts(kind, mode), None)
        return self._found[kind, mode]

    def join(self, kinds: Iterable[str], texts: Iterable[str | None] = ()) -> str:
        """The symbols, kept apart by what the mode skips. `texts` may give the text of some in place of the sample.

        Not every row of symbols can be written; `scans_as` tells whether this one was.
        """
        pieces: list[str] = []
        modes, levels, fresh, given = [MAIN], [0], True, iter(texts)
        for kind in kinds:
            text = next(given, None)
            if kind in LAYOUT and self.spelling.brackets is not None:
                if kind == INDENT:  # Within a line, it follows an opener and a blank.
                    levels.append(levels[-1] + 2 if fresh else len("".join(pieces).rpartition("\n")[2]) + 1)
                elif kind == DEDENT:
                    levels = levels[:-1] or [0]
                pieces += ["\n"] * (kind == NEWLINE)
                fresh = fresh or kind != INDENT
                continue
            if not (text := text or self.sample(kind, modes[-1])):
                skipped, modes = self._skip_to(kind, modes)
                pieces.append(skipped)
                text = self.sample(kind, modes[-1]) or delimiter_of(kind)
            pieces += [" " * levels[-1] if fresh else self.gap(pieces[-1], text, modes[-1]), text]
            fresh = text.endswith("\n")
            modes = _moved(modes, self.spelling.longest(text, 0, modes[-1])[2])
        return "".join(pieces)

    def gap(self, before: str, text: str, mode: str) -> str:
        """What is skipped between two texts."""
        gap = self.sample(SKIP, mode)
        return gap if gap and self.spelling.longest(gap + text, 0, mode) == (SKIP, len(gap), None) else ""

    def _skip_to(self, kind: str, modes: list[str]) -> tuple[str, list[str]]:
        """A skip, which may be empty, that leads to a mode with such a symbol; and the modes after it."""
        for form in self.spelling.modes[modes[-1]].forms:
            if form.kind == SKIP and form.move and self.sample(kind, (after := _moved(modes, form.move))[-1]):
                texts = (text for text in self.texts(SKIP, modes[-1]) if form.end(text, 0) == len(text))
                return next(texts, ""), after
        return "", modes

    def scans_as(self, text: str, kinds: Iterable[str]) -> bool:
        found = [kind for batch in self.spelling.batches(text) for kind in batch[0]]
        wanted = [*kinds, END]
        return len(found) == len(wanted) and all(b in (a, ANY) for a, b in zip(found, wanted, strict=True))

    def show(self, kinds: tuple[str, ...]) -> str:
        """The symbols for a message: on one line, between back quotes, and only the last if there are many."""
        if not kinds:
            return "the empty text"
        text = self.join(kinds)
        if len(kinds) > SHOWN_LIMIT:
            text = "... " + text[len(self.join(kinds[:-SHOWN_LIMIT])) :].lstrip()
        return "`" + "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text) + "`"
