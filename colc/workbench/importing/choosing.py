"""Chooses the fastest method that is right for a grammar, and checks the description that comes of it."""

import re
import string
from dataclasses import dataclass, field, replace
from pathlib import Path

from colc import pipeline
from colc.lowering.grammar import lower_descent, lower_grammar
from colc.methods.lr import conflict_places
from colc.methods.plain import flatten
from colc.model.description import Description
from colc.model.span import Span
from colc.notation.includes import read_description
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.runtime.source import Source
from colc.workbench.importing.determinism import doubtful_rules, longer_first, outer_first
from colc.workbench.importing.foreign import Foreign, Rule
from colc.workbench.importing.writing import Page, write

REORDERING_LIMIT = 12
PRODUCTION_LIMIT = 5000  # Beyond it, the LR automaton can take minutes to make.
LINES_SHOWN = 12
_HAZARDS_OF_ORDER = ("D223", "D224", "D225")


@dataclass
class Chooser:
    foreign: Foreign
    rules: list[Rule]
    semantics: list[list[str]]
    headings: list[str]
    whole: Span
    warnings: list[Diagnostic] = field(default_factory=list)

    def choose(self, wanted: str | None) -> tuple[str, Page]:
        methods = (wanted,) if wanted else self.foreign.methods
        page = self.page("general", self.rules, prefers=True)
        checked = self.check(page)
        if self.has_stray_identifiers(checked):
            self.foreign.settings.append("I = none  -- there are no identifiers")
            checked = self.check(page := self.page("general", self.rules, prefers=True))
        otherwise = f"which may be settled otherwise here: reading on wins, where {self.foreign.otherwise}"
        if "descent" in methods and (ordered := self.by_descent(bool(wanted))):
            if not self.foreign.shifts:
                self.tell_of([rule.span for rule in outer_first(self.foreign.rules)], otherwise)
            return "descent", ordered
        places = self.conflicts(checked, page, wanted == "lr" or ("lr" in methods and self.foreign.shifts))
        if "lr" in methods and (tabled := self.by_lr(places, bool(wanted))):
            return "lr", tabled
        self.warnings += self.traced(checked.warnings, page)
        self.tell_of(places, otherwise)
        return "general", page

    def has_stray_identifiers(self, checked: pipeline.Checked) -> bool:
        """Whether the default class I is in force, and could take a word together with the letters after it."""
        main = checked.grammar.lexicon.spellings["plain"].modes["main"]
        if all(form.kind != "I" for form in main.forms) or any(token.name == "I" for token in self.foreign.tokens):
            return False
        firsts = [form.first for form in main.forms if form.kind != "I"] + [re.escape(text[0]) for text in main.texts]
        return any(re.search(first, string.ascii_letters + "_") for first in firsts)

    def by_descent(self, forced: bool) -> Page | None:
        page = self.page("descent", longer_first(self.rules), prefers=False)
        try:
            page, doubt = self.reordered(longer_first(self.rules))
            if doubt and not forced:
                return None
            warnings = self.check(page).warnings
            if not forced and any(one.code in _HAZARDS_OF_ORDER for one in warnings):
                return None
            self.warnings += self.traced(warnings, page)
        except Refusal as refusal:
            if forced:
                raise Refusal(*self.traced(refusal.diagnostics, page)) from None
            return None
        if doubt or "descent" not in self.foreign.methods:
            reason = (
                f"in `{doubt}`, the first alternative that fits may be wrong"
                if doubt
                else "symbols depend on the state"
            )
            self.warnings.append(
                self.whole.warning("D522", f"`descent` may refuse sentences of this grammar: {reason}")
            )
        return page

    def reordered(self, rules: list[Rule]) -> tuple[Page, str | None]:
        """Moves alternatives of doubtful rules to the front while that helps. Gives a rule that is still in doubt."""

        def doubts(rules: list[Rule]) -> list[str]:
            grammar = lower_grammar(_read(self.page("descent", rules, prefers=False)))
            return [name.split(".")[0] for name in doubtful_rules(lower_descent(grammar))]

        left, tries = doubts(rules), 0
        for number in [number for number, rule in enumerate(rules) if rule.name in left and len(left) <= 4]:
            ways = rules[number].alternatives
            for moved in reversed(range(1, len(ways))):
                if rules[number].name in left and (tries := tries + 1) <= REORDERING_LIMIT:
                    changed = replace(rules[number], alternatives=[ways[moved], *ways[:moved], *ways[moved + 1 :]])
                    attempt = [*rules[:number], changed, *rules[number + 1 :]]
                    if len(fewer := doubts(attempt)) < len(left):
                        rules, left = attempt, fewer
            if rules[number].name in left:
                break
        return self.page("descent", rules, prefers=False), left[0] if left else None

    def conflicts(self, general: pipeline.Checked, page: Page, needed: bool) -> list[Span] | None:
        """Where `lr` cannot decide. Rules with no such place are unambiguous. None, if there are too many to tell."""
        plain = flatten(general.description, general.grammar, "lr")
        try:
            places = conflict_places(plain) if needed or len(plain.productions) <= PRODUCTION_LIMIT else None
        except Refusal:
            return None
        return places and sorted({self.origin(place.source, place.start, page) for place in places}, key=_position)

    def by_lr(self, places: list[Span] | None, forced: bool) -> Page | None:
        if not forced and (places is None or (places and not self.foreign.shifts)):
            return None
        page = self.page("lr", self.rules, prefers=bool(places))
        try:
            self.warnings += self.traced(self.check(page).warnings, page)
        except Refusal:
            if forced:
                raise
            return None
        origin = ", as Lark's LALR does" if self.foreign.shifts else f", where {self.foreign.otherwise}"
        advice = "if the grammar is meant for a parser that tries every reading, import it with --method general"
        self.tell_of(places, f"which `lr` settles by reading on{origin}; {advice}")
        return page

    def tell_of(self, places: list[Span] | None, outcome: str) -> None:
        if places is None:
            self.warnings.append(
                self.whole.warning("D521", f"the rules are too many to search for conflicts, {outcome}")
            )
        elif places:
            lines = list(dict.fromkeys(str(span.source.line(span.start)) for span in places))
            shown = ", ".join(lines[:LINES_SHOWN] + ["..."] * (len(lines) > LINES_SHOWN))
            self.warnings.append(places[0].warning("D521", f"the rules have conflicts (lines: {shown}), {outcome}"))

    def page(self, method: str, rules: list[Rule], prefers: bool) -> Page:
        own = [f"METHOD {method}", f"SCAN {self.foreign.scan}"] * (method != "descent") + ["PREFER first"] * prefers
        return write(self.foreign, rules, self.semantics, self.headings + own)

    def check(self, page: Page) -> pipeline.Checked:
        try:
            return pipeline.check(_read(page))
        except Refusal as refusal:
            errors = [one for one in refusal.diagnostics if one.severity == "error"]
            raise Refusal(*self.traced(errors, page)) from None

    def origin(self, source: Source, place: int, page: Page) -> Span:
        return page.origins[min(source.line(place), len(page.origins)) - 1] or self.whole

    def traced(self, diagnostics: list[Diagnostic], page: Page) -> list[Diagnostic]:
        """What was found in the description, said at the part of the grammar that it comes from."""
        found = []
        for one in diagnostics:
            span = self.origin(one.source, one.place, page) if not one.source.name else None
            found.append(Diagnostic(span.source, span.start, one.severity, one.code, one.message) if span else one)
        return found


def _position(span: Span) -> tuple[str, int]:
    return span.source.name, span.start


def _read(page: Page) -> Description:
    def load(path: Path) -> Source:
        raise AssertionError("an imported description includes nothing")

    return read_description(Source(page.text, ""), load)
