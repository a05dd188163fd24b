"""Random texts for symbols."""

import re
import string
from functools import lru_cache
from itertools import islice
from random import Random
from typing import Any

from colc.lowering import patterns
from colc.lowering.automata import letters_of
from colc.lowering.samples import Samples
from colc.model.lexicon import ANY, MAIN
from colc.runtime.scanner import SKIP, Form
from colc.runtime.symbols import Lexicon

# A small stock makes names recur, as a question of the syntax may need.
STOCK = 8
TRIES = 40
LENGTH_LIMIT = 5000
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

    def gap(self, before: str, text: str, mode: str) -> str:
        """Where symbols depend on the state, a blank may be skipped although some class would take it too."""
        if (gap := super().gap(before, text, mode)) or not before[-1:].isalnum():
            return gap
        skips = (form for form in self.spelling.modes[mode].forms if form.kind == SKIP and not form.move)
        return " " if any(form.end(" ", 0) == 1 for form in skips) and self._random.random() < 0.9 else ""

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
        tree = patterns.parse(form.pattern)
        return [_Drawing(letters, random).sequence(tree, 0) for _ in range(count)]


class _Drawing:
    """One text for a pattern. Look-around and anchors are passed over, so the text may not fit."""

    def __init__(self, letters: str, random: Random) -> None:
        self._letters, self._random, self._room = letters, random, LENGTH_LIMIT
        self._groups: dict[int, str] = {}

    def sequence(self, tree: patterns.Tree, flags: int) -> str:
        return "".join(self._node(operation, argument, flags) for operation, argument in tree)

    def _node(self, operation: Any, argument: Any, flags: int) -> str:
        self._room -= 1
        if self._room < 0:
            return ""
        if operation.name in ("LITERAL", "NOT_LITERAL", "ANY", "IN"):
            fitting = _fitting(patterns.character_pattern(operation, argument, flags), self._letters)
            return self._random.choice(fitting or "?")
        if operation.name == "GROUPREF":
            return self._groups.get(argument, "")
        if not (branches := patterns.branches(operation, argument)):
            return ""
        count = 1
        if operation.name.endswith("REPEAT"):
            count = min(argument[0], self._room)
            while count < argument[1] and self._random.random() < 0.45:
                count += 1
        flags = patterns.flags_within(operation, argument, flags)
        text = "".join(self.sequence(self._random.choice(branches), flags) for _ in range(count))
        if operation.name == "SUBPATTERN":
            self._groups[argument[0]] = text
        return text


@lru_cache(maxsize=1024)
def _fitting(character: str, letters: str) -> str:
    """Letters and digits are made the likeliest, and what does not print is left out unless there is no other."""
    fitting = re.findall(character, letters)
    visible = [letter for letter in fitting if letter.isascii() and letter.isprintable()]
    visible = visible or [letter for letter in fitting if letter.isprintable()]
    return "".join(3 * [letter for letter in visible if letter.isalnum()] + visible or fitting)
