"""A `/` that an FR could back over, where backing up would have led to a sentence.

Every syntax error after a `/` is an FR past it, and that is as it should be. So the paths of an attempt and of its
rival are followed side by side, until the attempt comes to a `/`. The rival's text is completed, and counts only if the
syntax machine refuses it, but accepts it without the `/`. The search is bounded, and may err toward silence.
"""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import islice

from colc.checks.trial import Trial
from colc.lowering.grammar import Descent
from colc.lowering.graphs import reached
from colc.lowering.paths import Attempt, Edge, Paths, parts_in
from colc.lowering.sentences import Sentence, Sentences
from colc.model.syntax import Basic, Call, Compile, Delimiter
from colc.runtime.diagnostics import Diagnostic

PAIR_LIMIT = 100
TRIAL_LIMIT = 4
STEP_LIMIT = 150_000
ATTEMPT_STEP_LIMIT = 10_000


@dataclass(frozen=True, eq=False)
class _Stack:
    """The node that a path is at, and those that it will return to. Equal stacks are one object."""

    node: int
    outer: "_Stack | None"


Stack = _Stack | None
Calls = tuple[Edge, ...]  # the calls, innermost first, that a rival has returned to from the attempt's own unit
Step = tuple[Stack, Calls]


def check_finality(descent: Descent) -> Iterator[Diagnostic]:
    grammar = descent.grammar
    if not any(isinstance(part, Compile) for part in parts_in(grammar.rules, grammar.statements)):
        return
    search = _Search(descent)
    said = set()
    for attempt in search.sentences.paths.attempts:
        if attempt.start in search.slashing and search.sentences.reaches(attempt.rival):
            for slash, sentence in islice(search.conflicts(attempt), TRIAL_LIMIT):
                if slash.span not in said and search.is_lost(sentence):
                    said.add(slash.span)
                    text = search.sentences.samples.show(sentence)
                    message = f"this `/` is final, so {text} is refused: analysis would have to back up past it"
                    note = "this is tried first, and fails after the `/`; put the `/` after what decides, or look ahead"
                    yield slash.span.warning("D226", message, *[attempt.span.note(note)] * bool(attempt.span.text))


class _Search:
    def __init__(self, descent: Descent) -> None:
        self.descent, self.steps = descent, STEP_LIMIT
        self.sentences = sentences = Sentences(Paths(descent.grammar, descent.rules))
        self.stack = cache(_Stack)
        self.exits = set(sentences.paths.exits.values())
        self.sites: dict[str, list[Edge]] = {}
        earlier: dict[int, list[int]] = {}
        slashes = []
        for edge in (edge for edges in sentences.edges for edge in edges):
            earlier.setdefault(edge.target, []).append(edge.source)
            if isinstance(edge.part, Call) and sentences.reaches(edge.source):
                self.sites.setdefault(edge.part.name, []).append(edge)
                earlier.setdefault(sentences.paths.entries[edge.part.name], []).append(edge.source)
            elif isinstance(edge.part, Compile):
                slashes.append(edge.source)
        self.slashing = set(reached(slashes, lambda node: earlier.get(node, ())))

    def moves(self, stack: Stack, calls: Calls, attempt: Attempt | None) -> tuple[dict[str, list[Step]], list[Compile]]:
        """Where each kind of symbol leads, and the `/` that can come before it. An `attempt` is followed to its end."""
        paths = self.sentences.paths
        moves: dict[str, list[Step]] = {}
        slashes: list[Compile] = []
        waiting, seen = [(stack, calls)], set()
        for stack, calls in waiting:
            if stack is None or stack in seen or self.steps < 0:
                continue
            self.steps -= 1
            seen.add(stack)
            node, outer = stack.node, stack.outer
            if attempt and node == attempt.end and outer is None:
                continue
            if node in self.exits and (outer or attempt):
                waiting.append((outer, calls))
            elif node in self.exits:
                waiting += [
                    (self.stack(site.target, None), (*calls, site)) for site in self.sites.get(paths.units[node], ())
                ]
            for edge in self.sentences.edges[node]:
                onward = self.stack(edge.target, outer)
                if isinstance(edge.part, Delimiter | Basic):
                    moves.setdefault(paths.grammar.kind(edge.part), []).append((onward, calls))
                elif isinstance(edge.part, Compile) and attempt:
                    slashes.append(edge.part)
                else:
                    called = isinstance(edge.part, Call) and self.stack(paths.entries[edge.part.name], onward)
                    waiting.append((called or onward, calls))
        return moves, slashes

    def conflicts(self, attempt: Attempt) -> Iterator[tuple[Compile, Sentence]]:
        """Each `/` that the attempt can come to on a text that its rival can read too, with the rival's sentence."""
        first, second = self.stack(attempt.start, None), self.stack(attempt.rival, None)
        waiting: list[tuple[Stack, Step, Sentence]] = [(first, (second, ()), ())]
        seen, floor = set(), max(0, self.steps - ATTEMPT_STEP_LIMIT)
        for stack, rival, read in islice(waiting, PAIR_LIMIT):
            if self.steps <= floor:
                return
            moves, slashes = self.moves(stack, (), attempt)
            others = self.moves(*rival, None)[0] if moves or slashes else {}
            for slash in slashes[:1]:
                yield slash, self.completed(attempt, read, rival)
                for kind in list(others)[:2]:
                    yield slash, self.completed(attempt, (*read, kind), others[kind][0])
            for kind in (kind for kind in moves if kind in others):
                for mine, _ in moves[kind][:PAIR_LIMIT]:
                    for theirs in others[kind][:PAIR_LIMIT]:
                        if (mine, theirs[0]) not in seen and self.can_slash(mine):
                            seen.add((mine, theirs[0]))
                            waiting.append((mine, theirs, (*read, kind)))

    def can_slash(self, stack: Stack) -> bool:
        return any(node in self.slashing for node in _nodes(stack))

    def completed(self, attempt: Attempt, read: Sentence, rival: Step) -> Sentence:
        stack, calls = rival
        *inner, last = _nodes(stack)
        *starts, outermost = attempt.rival, *(call.source for call in calls)
        before, after = self.sentences.context(outermost, last)
        for start in reversed(starts):
            before += self.sentences.approach(start)[0]
        return before + read + self.sentences.finish(inner) + after

    def is_lost(self, sentence: Sentence) -> bool:
        final, lenient = self.trials
        return lenient.gains_over(final, sentence)

    @cached_property
    def trials(self) -> tuple[Trial, Trial]:
        table, unslashed = self.descent.table, copy(self.descent.table)
        unslashed.statements = tuple(
            (label, reads, test, tuple(a for a in true if a != ("/",)), tuple(a for a in false if a != ("/",)))
            for label, reads, test, true, false in table.statements
        )
        return Trial(table, self.descent.grammar.lexicon), Trial(unslashed, self.descent.grammar.lexicon)


def _nodes(stack: Stack) -> Iterator[int]:
    while stack:
        yield stack.node
        stack = stack.outer
