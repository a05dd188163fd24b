"""Lark's terminals as entries of a lexicon.

Lark's lexer for LALR takes, of the terminals that its state accepts, the first that fits. `SCAN free` takes the
longest. So classes that can tie are put in Lark's order, and where that overrules length it is a look-ahead.
Where two terminals can meet is told by automata, which may err only toward more meetings.
"""

import re
from dataclasses import dataclass, field
from functools import cached_property, reduce
from itertools import permutations
from operator import or_

from colc.lowering.automata import START, Automaton, letters_of
from colc.lowering.expansion import Names
from colc.lowering.graphs import reached
from colc.runtime.diagnostics import Diagnostic
from colc.runtime.wording import quote
from colc.workbench.importing.foreign import Role, Token, quoted, settle_texts
from colc.workbench.importing.lark_patterns import Composed, Patterns
from colc.workbench.importing.written import Definition


@dataclass(eq=False)
class Terminal:
    """`states` are those of Lark's parser that accept it, and `followers` the terminals that can come after it.

    If `kept`, its text stands in the tree.
    """

    definition: Definition
    pattern: Composed
    token: Token
    kept: bool = False
    states: set[object] = field(default_factory=set)
    followers: set["Terminal"] = field(default_factory=set)

    @property
    def skips(self) -> bool:
        return self.token.role is Role.SKIP

    @property
    def title(self) -> str:
        return quoted(self.pattern.text) if self.pattern.text and not self.token.named else self.token.name

    @cached_property
    def turn(self) -> tuple[int, int, int, str]:
        """When Lark tries it."""
        definition, pattern = self.definition, self.pattern
        return -definition.priority, -pattern.widths(definition.span)[1], -pattern.size, definition.name

    @property
    def rank(self) -> tuple[object, ...]:
        """Who wins between texts of one length."""
        return self.turn[0], not self.pattern.is_string, *self.turn[1:]

    def meets(self, other: "Terminal") -> bool:
        return self.skips or other.skips or not self.states.isdisjoint(other.states)

    def is_wherever(self, other: "Terminal") -> bool:
        return self.skips or (not other.skips and self.states >= other.states)


class Lexer:
    """Without `contextual`, any terminal may stand wherever the rules allow, as under Earley's method."""

    def __init__(
        self, terminals: list[Terminal], patterns: Patterns, contextual: bool, names: Names, warnings: list[Diagnostic]
    ) -> None:
        self.patterns, self.contextual, self.names, self.warnings = patterns, contextual, names, warnings
        self.terminals = self.merged(terminals)
        self.skips = [one for one in self.terminals if one.skips]
        letters = letters_of(one.pattern.whole for one in self.terminals)
        self.automata = {one: Automaton(one.pattern.whole, letters) for one in self.terminals}
        self.first = {one: _after(automaton, START) for one, automaton in self.automata.items()}
        pairs = (pair for pair in permutations(self.terminals, 2) if self.first[pair[0]] & self.first[pair[1]])
        self.overlaps = {pair: self.overlap(*pair) for pair in pairs}
        self.rivals: dict[Terminal, list[Terminal]] = {one: [] for one in self.terminals}
        for (one, other), (ties, _) in self.overlaps.items():
            if ties and one.rank < other.rank and (one.meets(other) or not contextual):
                self.rivals[other].append(one)
        self.entries: dict[Token, None] = {}
        self.fragments: dict[Definition, Token] = {}
        self.guards = {one: self.overruling(one) for one in self.terminals}
        texts: set[str] = set()
        for one in sorted(self.terminals, key=lambda one: one.rank):
            text = one.pattern.text
            beaten = contextual and any(re.fullmatch(rival.pattern.whole, text or "") for rival in self.rivals[one])
            varies = one.kept and "i" in one.pattern.flags and text and text.lower() != text.upper()
            if text and not (one.skips or beaten or varies or text in texts or self.guards[one]):
                one.token.text, one.token.caseless = text, "i" in one.pattern.flags
                texts.add(text)
        self.settings = settle_texts([one.token for one in self.terminals])
        for one in self.terminals:
            self.enter(one)

    def merged(self, terminals: list[Terminal]) -> list[Terminal]:
        """Terminals with one pattern are one class, unless a state must choose between them."""
        kept: list[Terminal] = []
        for one in terminals:
            twins = (other for other in kept if other.pattern.whole == one.pattern.whole and other.skips == one.skips)
            apart = (other for other in twins if one.skips or not self.must_tell(one, other, terminals))
            if twin := next((other for other in apart if other.definition.priority == one.definition.priority), None):
                twin.token.remarks.above += one.token.remarks.above
                twin.token.remarks.beside += [f"-- also {one.token.name}"] * one.token.named + one.token.remarks.beside
                twin.kept |= one.kept
                twin.states |= one.states
                twin.followers |= one.followers
                one.token, twin.token.named = twin.token, twin.token.named and not one.pattern.text
            else:
                kept.append(one)
        self.aliases = {one: next(other for other in kept if other.token is one.token) for one in terminals}
        return kept

    def must_tell(self, one: Terminal, twin: Terminal, terminals: list[Terminal]) -> bool:
        higher = [other for other in terminals if other.definition.priority > one.definition.priority]
        overruled = not one.pattern.text and any(other.is_wherever(one) != other.is_wherever(twin) for other in higher)
        return self.contextual and (one.meets(twin) or overruled)

    def overlap(self, one: Terminal, other: Terminal) -> tuple[bool, int]:
        """Whether they can fit one text, and the letters by which `other` can go on from a text of `one`."""
        a, b = self.automata[one], self.automata[other]

        def onward(pair: tuple[int, int]) -> list[tuple[int, int]]:
            return [(m, n) for m in a.follow[pair[0]] for n in b.follow[pair[1]] if a.masks[m] & b.masks[n]]

        ends, letters = [n for m, n in reached([(START, START)], onward) if m in a.final], 0
        for end in ends:
            letters |= _after(b, end)
        return not b.final.isdisjoint(ends), letters

    def overruling(self, one: Terminal) -> list[Terminal]:
        """Those that Lark tries before `one`, and that would lose to it here, being shorter or skips.

        Where a look-ahead would be wrong in some state, or would leave `one` no text, there is a warning instead.
        """
        found = []
        for other in self.terminals if self.contextual else ():
            ties, longer = self.overlaps.get((other, one), (False, 0))
            if not (longer or (ties and other.skips)) or not other.meets(one) or (one.skips and other.skips):
                continue
            higher = other.definition.priority > one.definition.priority
            if not higher and other.turn > one.turn:
                continue
            if other.is_wherever(one) and (higher or (not one.pattern.text and self.escapes(one, other))):
                found.append(other)
            elif other not in self.cutting(one) and (example := self.parting(other, one)):
                title = "what is ignored" if one.skips else f"`{one.title}`"
                message = (
                    f"Lark tries `{other.title}` before {title}, but here the longer wins, "
                    f"as in {quote(example)}; --method general tries both"
                )
                self.warnings.append(other.definition.span.warning("D519", message))
        return found

    def parting(self, one: Terminal, other: Terminal) -> str | None:
        """A text of `other` that begins with a shorter one of `one`, from which a sentence can go on."""
        a, b = self.automata[one], self.automata[other]
        texts: dict[tuple[int | None, int], str] = {(START, START): ""}  # With None, `one` has ended.
        for m, n in (waiting := list(texts)):
            text = texts[m, n]
            if m is None and n in b.final:
                short, long = (re.match(each.pattern.whole, text) for each in (one, other))
                if short and long and short.end() < long.end():
                    return text
            for after in b.follow[n]:
                ways = [(k, a.masks[k]) for k in a.follow[m]] if m is not None else []
                others = ~_after(a, m) & self.onward(one) if m is not None and m in a.final else 0
                for k, mask in (*ways, (None, -1 if m is None else others)):
                    if mask & b.masks[after] and (k, after) not in texts:
                        texts[k, after] = text + b.letter(mask & b.masks[after])
                        waiting.append((k, after))
        return None

    def onward(self, one: Terminal) -> int:
        """The letters by which a sentence can go on from it."""
        followers = self.terminals if one.skips else [self.aliases[each] for each in one.followers]
        return reduce(or_, (self.first[each] for each in (*followers, *self.skips)), 0)

    def escapes(self, one: Terminal, other: Terminal) -> bool:
        """Whether `one` has a text that none of `other` begins. If not, the grammar was not meant for this lexer."""
        a, b = self.automata[one], self.automata[other]

        def onward(pair: tuple[int, frozenset[int]]) -> list[tuple[int, frozenset[int]]]:
            pairs, rivals = [], b.successors(pair[1])
            for state in a.follow[pair[0]]:
                letters = (1 << n for n in range(len(a.letters)) if a.masks[state] >> n & 1)
                sets = {frozenset(rival for rival in rivals if b.masks[rival] & letter) for letter in letters}
                pairs += [(state, states) for states in sets if b.final.isdisjoint(states)]
            return pairs

        return any(state in a.final for state, _ in reached([(START, frozenset([START]))], onward))

    def needs_no_state(self) -> bool:
        """Whether the longest of all symbols is, in every sentence, also the one that Lark's parser gets.

        It is if a terminal loses only to one that its states accept too, or to a text that goes on as no sentence can.
        """
        order = {token: (token.text is None, number) for number, token in enumerate(self.entries)}
        for (one, other), (ties, longer) in self.overlaps.items():
            loses = ties and (one.skips or order[other.token] < order[one.token])
            if (loses or (longer and longer & self.onward(one))) and not other.is_wherever(one):
                return False
        return True

    def enter(self, one: Terminal) -> None:
        token = one.token
        if token in self.entries:
            return
        for rival in self.rivals[one]:
            self.enter(rival)
        if not token.forms and token.role is not Role.DELIMITER:
            token.forms = [self.patterns.form(one.definition, self.name_of)]
        if self.guards[one]:
            regex, _, flags = token.forms[0][1:].rpartition("/")
            guard = "|".join(f"{{{self.name_of(other.definition)}}}" for other in self.guards[one])
            token.forms = [f"/(?!{guard})(?{flags}:{regex})/"]
        if cutting := [f"{{{self.name_of(other.definition)}}}" for other in self.cutting(one)]:
            regex, _, flags = token.forms[0][1:].rpartition("/")
            token.forms = [f"/{'|'.join(cutting)}|(?{flags}:{regex})/"]
        self.entries[token] = None

    def cutting(self, skip: Terminal) -> list[Terminal]:
        """Classes that Lark tries before a run of blanks, and that hold only such blanks, as a line end may.

        The skip must stop where they do, so that they win the tie wherever they can stand.
        """
        blanks = self.automata[skip]
        if not skip.skips or not self.contextual or len(blanks.masks) != 2 or not blanks.follow[1]:
            return []
        earlier = (one for one in self.terminals if not (one.skips or one.pattern.text) and one.turn < skip.turn)
        return [one for one in earlier if not any(mask & ~blanks.masks[1] for mask in self.automata[one].masks)]

    def name_of(self, definition: Definition) -> str:
        for one in self.terminals:
            plain = one.token.role is Role.CLASS and not self.guards[one]
            if one.definition is definition and plain:
                return one.token.name
        if definition not in self.fragments:
            token = Token(self.names.new(short_name(definition.name).lower()), definition.span, Role.FRAGMENT)
            if not any(one.definition is definition for one in self.aliases):
                token.remarks = definition.remarks
            token.forms = [self.patterns.form(definition, self.name_of)]
            self.fragments[definition], self.entries[token] = token, None
        return self.fragments[definition].name


def short_name(name: str) -> str:
    """Without the names of the files that it came through."""
    short = name.rpartition("__")[2].lstrip("_")
    return short if short[:1].isalpha() else f"T{name}"


def _after(automaton: Automaton, state: int) -> int:
    letters = 0
    for following in automaton.follow[state]:
        letters |= automaton.masks[following]
    return letters
