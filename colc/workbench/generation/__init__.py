"""Random sentences that cover the alternatives of a description.

A walk through the grammar proposes a text, and the analyzer decides: whether it is a sentence, and which alternatives
it was read by. So order, look-ahead, questions and the scanner need no second account here.
"""

from collections.abc import Iterator
from random import Random

from colc.lowering.paths import Edge
from colc.runtime.diagnostics import Diagnostic
from colc.runtime.reading import clean
from colc.runtime.source import Source
from colc.workbench.coverage import Coverage, Reach
from colc.workbench.coverage.probes import Probe
from colc.workbench.generation.texts import RandomSamples
from colc.workbench.generation.walks import Walks

# The liberties of the walks that are tried in turn. A short text has fewer chances to be refused.
_TRIES = (30, 30, 15, 15, 8, 8, 4, 4, 0, 0, *(1, 2, 3, 4, 6, 10) * 15)
_OFTEN = (0.3, 0.5, 0.8)
_BLANK_AFTER = 20  # A blank text shows nothing, so it is a last resort.


def is_storable(text: str) -> bool:
    """Whether a file with this text is read as the same text."""
    return clean(text) == text and "\0" not in text and not any("\ud800" <= c <= "\udfff" for c in text)


class Generator:
    """The same seed gives the same sentences."""

    def __init__(self, coverage: Coverage, seed: int = 0, spelling: str | None = None) -> None:
        self.reach = Reach()
        self._coverage, self._spelling, self._random = coverage, spelling, Random(str(seed))
        self._walks = Walks(coverage.grammar, self._random)
        self._samples = RandomSamples(coverage.grammar.lexicon, spelling or "plain", self._random)
        self._written: set[str] = set()
        # The alternatives that a text can reach without an error.
        self.goals: dict[int, list[Edge]] = {}
        for edge in self._walks.edges:
            if isinstance(edge.part, Probe) and (number := int(edge.part.item or "")) in coverage.alternatives:
                self.goals.setdefault(number, []).append(edge)

    def covering(self) -> Iterator[str]:
        """Each sentence reaches an alternative that none before it did."""
        for goal in sorted(self.goals):
            if goal not in self.reach.probes and (sentence := self._find(goal)) is not None:
                yield sentence

    def further(self) -> Iterator[str]:
        """Other sentences, until no new one turns up."""
        while (sentence := self._find(None)) is not None:
            yield sentence

    def missed(self) -> list[Diagnostic]:
        missed = [self._coverage.alternatives[goal] for goal in sorted(self.goals.keys() - self.reach.probes)]
        outermost = [one for one in missed if one.outer not in missed]
        return [one.span.warning("D540", f"no sentence was found that reaches {one.title}") for one in outermost]

    def _find(self, goal: int | None) -> str | None:
        goals = sorted(self.goals.keys() & self.reach.probes) if goal is None else [goal]
        for number, liberties in enumerate(_TRIES if goals else ()):
            through = self._random.choice(self.goals[self._random.choice(goals)])
            self._samples.plain = number > 4 and number % 3 == 0
            text = self._samples.join(self._walks.walk(through, liberties, self._random.choice(_OFTEN)))
            if number < _BLANK_AFTER and not text.strip():
                continue
            if (reach := self._reach(text)) and (goal is None or goal in reach.probes):
                self._written.add(text)
                # A file should end its last line, if the language lets it.
                if not text.endswith("\n") and self._reach(text + "\n") == reach:
                    text += "\n"
                self.reach |= reach
                return text
        return None

    def _reach(self, text: str) -> Reach | None:
        if text in self._written or not is_storable(text):
            return None
        return self._coverage.accepts(Source(text), self._spelling)
