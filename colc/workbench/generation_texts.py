"""Random texts for symbols."""

import string
from itertools import islice
from random import Random

from colc.lowering.automata import START, Automaton, letters_of
from colc.lowering.samples import Samples
from colc.model.lexicon import ANY, MAIN
from colc.runtime.scanner import SKIP, Form
from colc.runtime.symbols import Lexicon

# A small stock makes names recur, as a question of the syntax may need.
STOCK = 8
TRIES = 40
LENGTH_LIMIT = 200
_PLAIN = string.ascii_letters + string.digits


class RandomSamples(Samples):
    """While `plain` is set, each symbol has its plainest text."""

    def __init__(self, lexicon: Lexicon, spelling: str, random: Random, stock: int = STOCK) -> None:
        super().__init__(lexicon, spelling)
        self.plain = False
        self._random, self._stock = random, stock
        self._stocks: dict[tuple[str, str], list[str]] = {}

    def sample(self, kind: str, mode: str = MAIN) -> str | None:
        within = self.spelling.modes[mode]
        if kind == ANY:
            kinds = {*within.texts.values(), *(form.kind for form in within.forms)} - {SKIP}
            return self.sample(self._random.choice(sorted(kinds)), mode) if kinds else super().sample(ANY, mode)
        if kind == SKIP:
            return super().sample(kind, mode)
        if (kind, mode) not in self._stocks:
            self._stocks[kind, mode] = self._gather(kind, mode)
        if not (stock := self._stocks[kind, mode]):
            return None
        usual = self.plain or (kind in within.texts.values() and self._random.random() < 0.8)
        return stock[0] if usual else self._random.choice(stock)

    def _gather(self, kind: str, mode: str) -> list[str]:
        """Texts that scan as the kind. If there is none, those that fit it, for methods that scan by the state."""
        within = self.spelling.modes[mode]
        fixed = sum(other == kind for other in within.texts.values())
        forms = [form for form in within.forms if form.kind == kind]
        found = list(islice(self.texts(kind, mode), 1 if forms and not fixed else fixed + 1))
        drawn = [text for form in forms for text in self._draw(form) if text and form.end(text, 0) == len(text)]
        self._random.shuffle(drawn)
        found += [text for text in drawn if self.spelling.longest(text, 0, mode)[:2] == (kind, len(text))]
        return list(dict.fromkeys(found or drawn))[: fixed + self._stock]

    def _draw(self, form: Form) -> list[str]:
        random, count = self._random, TRIES + self._stock
        if form.closer:
            return [form.opener + "".join(random.choices(_PLAIN, k=n % 5)) + form.closer for n in range(count)]
        letters = "".join(dict.fromkeys(_PLAIN + string.punctuation + " " + letters_of([form.pattern])))
        automaton = Automaton(form.pattern, letters)
        choices = [_most_legible([c for n, c in enumerate(letters) if mask >> n & 1]) for mask in automaton.masks]
        texts = []
        for _ in range(count):
            state, text = START, ""
            while len(text) < LENGTH_LIMIT and not (text and state in automaton.final and random.random() < 0.45):
                onward = [following for following in automaton.follow[state] if choices[following]]
                if not onward:
                    break
                state = random.choices(onward, [1 if choices[one][0].isspace() else 8 for one in onward])[0]
                text += random.choice(choices[state])
            texts.append(text)
        return texts


def _most_legible(letters: list[str]) -> list[str]:
    """Letters and digits are made the likeliest, and what does not print is left out unless there is no other."""
    visible = [letter for letter in letters if letter.isascii() and letter.isprintable()]
    visible = visible or [letter for letter in letters if letter.isprintable()]
    return 3 * [letter for letter in visible if letter.isalnum()] + visible or letters
