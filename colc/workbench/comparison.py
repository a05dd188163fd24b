"""Looks for short texts that two versions of a description analyze differently.

Whether two grammars have one language is undecidable, so finding none proves nothing.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from random import Random

from colc.lowering.grammar import Grammar
from colc.runtime.compiler import Compiler
from colc.runtime.mstructure import show
from colc.runtime.source import Source
from colc.workbench.generation import is_storable
from colc.workbench.generation.texts import RandomSamples
from colc.workbench.generation.walks import Walks

ONLY_OLD, ONLY_NEW, OTHERWISE = "only old", "only new", "otherwise"
WALKS = 1000
STOCK = 60
SHRINKING_LIMIT = 1500
WINDOW_LIMIT = 8
_PIECE = re.compile(r"\s*(?:\w+|\S)|\s+")


@dataclass(frozen=True)
class Version:
    grammar: Grammar
    compiler: Compiler

    def units(self, text: str) -> list[str] | None:
        """None if the text is refused."""
        analysis = self.compiler.analyze(Source(text))
        return None if analysis.failed else [show(unit) for unit in analysis.units]


def tell_apart(old: Version, new: Version, known: Iterable[str], seed: int = 0) -> dict[str, str]:
    """A short text for each way in which the versions were seen to differ. `known` texts are tried too."""

    def verdict(text: str) -> str | None:
        before, after = old.units(text), new.units(text)
        return None if before == after else ONLY_NEW if before is None else ONLY_OLD if after is None else OTHERWISE

    def shortened(text: str, way: str) -> str:
        return shrink(text, lambda shorter: verdict(shorter) == way)

    random, found = Random(str(seed)), dict[str, str]()
    texts = dict.fromkeys((*_proposals(old.grammar, random), *_proposals(new.grammar, random), *known))
    for text in sorted(filter(is_storable, texts), key=len):
        if (way := verdict(text)) and way not in found:
            found[way] = shortened(text, way)
    return found


def _proposals(grammar: Grammar, random: Random) -> Iterator[str]:
    """A shortest text for each place in the syntax, then some that stray more and more from those."""
    walks, samples = Walks(grammar, random), RandomSamples(grammar.lexicon, "plain", random, STOCK)
    samples.plain = True
    for edge in walks.edges:
        yield samples.join(walks.walk(edge, 0, 0))
    samples.plain = False
    for number in range(WALKS if walks.edges else 0):
        yield samples.join(walks.walk(random.choice(walks.edges), 1 + number % 16, random.uniform(0.2, 0.9)))


def shrink(text: str, holds: Callable[[str], bool]) -> str:
    """Leaves out runs of words and signs, and then single characters, for as long as the text `holds`."""
    tries = SHRINKING_LIMIT
    for cut in (_PIECE.findall, list):
        pieces, before = cut(text), None
        while len(pieces) != before and tries > 0:
            before = len(pieces)
            halves = [before >> n for n in range(1, before.bit_length()) if before >> n > WINDOW_LIMIT]
            for size in [1] if cut is list else [*halves, *range(WINDOW_LIMIT, 0, -1)]:
                start = 0
                while start + size <= len(pieces) and tries > 0:
                    if cut is list and pieces[start].isspace():
                        start += 1
                        continue
                    tries -= 1
                    if holds("".join(shorter := pieces[:start] + pieces[start + size :])):
                        pieces = shorter
                    else:
                        start += size if size > WINDOW_LIMIT else 1
        text = "".join(pieces)
    return tidy if holds(tidy := re.sub(r"(?<=\S) +", " ", text).strip(" ")) else text
