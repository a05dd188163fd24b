"""ANTLR's lexer rules as patterns that take the same text, and that keep the rules' shape and names where they can."""

from dataclasses import replace
from itertools import groupby

from colc.checks.ambiguity import slow_text
from colc.lowering.expansion import Names
from colc.lowering.graphs import reached
from colc.runtime.diagnostics import Diagnostic
from colc.workbench.importing import characters, longest, written
from colc.workbench.importing.antlr_expansion import Expansion, fixed_text, one_set
from colc.workbench.importing.antlr_notation import CASELESS, EOF
from colc.workbench.importing.foreign import Role, Token, quoted
from colc.workbench.importing.written import Characters, Definition, Either, Except, Literal, Name, Part, Repeat, Row

PAIRING_LIMIT = 12
LEGIBLE_SIZE = 240


class Patterns(Expansion):
    def __init__(self, definitions: dict[str, Definition], names: Names, warnings: list[Diagnostic]) -> None:
        super().__init__(definitions)
        self.names, self.warnings = names, warnings
        self.fragments: dict[str, Token] = {}
        # To ANTLR the order of alternatives matters only in a token with a loop that is not greedy.
        lazy = [name for name in definitions if self.is_lazy(Name(name))]
        self.settled = {*reached(lazy, lambda name: self.uses[name]), *self.recursive}

    def forms(self, body: Part, owner: Definition, without: list[Part]) -> list[str]:
        """For the texts of `body` but those `without`.

        The rule's own shape is best. If that takes another text than ANTLR does, or exponential time, a pattern that
        never backs up is made; if that is long, each alternative becomes a form, since the longest form wins.
        """
        if self.recursive.intersection(self.needed(body)):
            return [self.nesting(body, owner)]
        for name in self.needed(body):
            self.arrange(name)
        exact, caseless = self.expand(body, owner), CASELESS in owner.modifiers
        shapely = None
        try:
            without = [rival for rival in without if longest.can_tie(exact, rival)]
            attempts = () if without else (body, self.arranged(body, owner))
            shapely = next((one for one in attempts if longest.agree(exact, self.expand(one, owner))), None)
            if shapely and not slow_text(self.regex(self.expand(shapely, owner))):
                return [self.pattern(shapely, caseless)]
            form = self.pattern(longest.deterministic(exact, without), False)
        except longest.TooLarge:
            form = ""
        if not 0 < len(form) <= LEGIBLE_SIZE and isinstance(body, Either) and not (without or self.is_lazy(body)):
            return [form for part in body.parts for form in self.forms(part, owner, [])]
        if not (form or shapely):
            message = f"the pattern for `{owner.name}` takes its first match, which may not be the longest"
            self.warnings.append(owner.span.warning("D517", message))
        return [form or self.pattern(shapely or self.arranged(body, owner), caseless)]

    def is_lazy(self, part: Part) -> bool:
        bodies = [part, *(self.bodies[name] for name in self.needed(part))]
        return any(isinstance(one, Repeat) and one.lazy for body in bodies for one in written.within(body))

    def arrange(self, name: str) -> None:
        if name not in self.settled:
            self.settled.add(name)
            for used in self.uses[name]:
                self.arrange(used)
            self.bodies[name] = self.arranged(self.bodies[name], self.definitions[name])
            self.expansions.clear()

    def arranged(self, part: Part, owner: Definition) -> Part:
        """With each choice in an order, if one is found, in which the first alternative that fits is the longest."""

        def is_right(*parts: Part) -> bool:
            try:
                return longest.agree(expanded := self.expand(Either(parts), owner), expanded)
            except longest.TooLarge:
                return False

        part = written.changed(part, lambda inner: self.arranged(inner, owner))
        if not isinstance(part, Either) or one_set(part.parts) or is_right(*part.parts):
            return part
        parts = sorted(part.parts, key=lambda one: -_width(self.expand(one, owner)))
        if len(parts) <= PAIRING_LIMIT and not is_right(*parts):
            parts = []
            for one in part.parts:
                beaten = (n for n, other in enumerate(parts) if is_right(one, other) and not is_right(other, one))
                parts.insert(next(beaten, len(parts)), one)
        return replace(part, parts=tuple(parts))

    def nesting(self, body: Part, owner: Definition) -> str:
        """The form of a token that holds itself, or holds a rule that does."""
        name = min(self.recursive.intersection(self.needed(body)))
        if found := self.brackets(body):
            opener, closer, is_usual = found
            form, outcome = f"nested {quoted(opener)} {quoted(closer)}", "it is taken for plain nested brackets"
            if is_usual:
                return form
        else:
            form, outcome = f"/{self.regex(self.expand(body, owner))}/", f"it is written out {self.depth(name)} deep"
        self.warnings.append(owner.span.warning("D514", f"`{name}` holds itself, which a pattern cannot; {outcome}"))
        return form

    def brackets(self, body: Part) -> tuple[str, str, bool] | None:
        """Those of a rule that holds itself, any characters, and nothing else.

        The flag is for the usual shapes, `'(*' (ITSELF | .)*? '*)'` and `'(' (ITSELF | ~[()])* ')'`.
        """
        if isinstance(body, Name) and body.text in self.recursive:
            body = self.bodies[body.text]
        match body:
            case Row((Literal(opener), *middle, Literal(closer))) if opener != closer:
                parts = list(written.within(Row(tuple(middle))))
            case _:
                return None
        names = written.names_in(body)
        if not names or any(self.bodies.get(name.text) != body for name in names):
            return None
        ends = characters.of_text(opener + closer)
        sets = [self.ranges(one) for one in parts if isinstance(one, Characters | Except | Literal)]
        others = [ranges for ranges in sets if characters.union(ranges + ends) != ends]
        if not others or any(characters.complement(characters.union(ranges + ends)) for ranges in others):
            return None
        match middle:
            case [Repeat(Either((Name(), _) | (_, Name())), 0, None, lazy)]:
                single = len(opener + closer) == 2 and sets == [characters.complement(ends)]
                return opener, closer, single or (lazy and sets == [characters.complement(())])
        return (opener, closer, False) if any(isinstance(one, Repeat) and not one.most for one in middle) else None

    def pattern(self, part: Part, caseless: bool) -> str:
        if not caseless and (spelt := self.with_letters(part)) != part and not self.minds_case(part):
            part, caseless = spelt, True
        caseless = caseless and self.minds_case(part)
        return f"/{self.regex(part, caseless)}/{'i' * caseless}"

    def with_letters(self, part: Part) -> Part:
        """With the letter itself for each fragment that is one letter in either case."""
        if isinstance(part, Name) and part.text != EOF:
            text, caseless = fixed_text(self.expand(part))
            return Literal(text) if text and caseless and len(text) == 1 else part
        return written.changed(part, self.with_letters) if not isinstance(part, Except) else part

    def minds_case(self, part: Part) -> bool:
        sets = (one.ranges for one in written.within(self.expand(part)) if isinstance(one, Characters))
        return any(map(characters.minds_case, sets))

    def regex(self, part: Part, caseless: bool = False, tightness: int = 0) -> str:
        """`tightness` is 1 in a row, and 2 under a suffix."""
        match part:
            case Name(name) if name == EOF:
                text, level = r"\Z", 1
            case Name(name):
                text, level = f"{{{self.fragment(name)}}}", 2
                if caseless and self.minds_case(part):
                    text = f"(?-i:{text})"
            case Literal(letters):
                text, level = characters.escaped(letters), 1 + (len(letters) == 1)
            case Characters(ranges):
                text, level = characters.pattern_of(ranges), 1 + (ranges != characters.END_OF_TEXT)
            case Except():
                return self.regex(self.expand(part), caseless, tightness)
            case Row(parts):
                text, level = "".join(self.regex(inner, caseless, 1) for inner in parts), 1
            case Either(parts):
                ways: list[Part] = []
                for _, run in groupby(parts, lambda one: bool(one_set((one,)))):
                    ways += [joined] if (joined := one_set(together := tuple(run))) else together
                if len(ways) == 1:
                    return self.regex(ways[0], caseless, tightness)
                text, level = "|".join(self.regex(inner, caseless) for inner in ways), 0
            case Repeat(body, least, most, lazy):
                text, level = self.regex(body, caseless, 2) + written.suffix(least, most) + "?" * lazy, 1
        return text if level >= tightness else f"(?:{text})"

    def fragment(self, name: str) -> str:
        """A token that others hold is written a second time, as a fragment, since its class may have been changed."""
        if name not in self.fragments:
            definition, small = self.definitions[name], name.lower() if name.isupper() else name[0].lower() + name[1:]
            token = self.fragments[name] = Token(self.names.new(small), definition.span, Role.FRAGMENT)
            token.forms = [self.pattern(self.bodies[name], CASELESS in definition.modifiers)]
            token.remarks = definition.remarks if "fragment" in definition.modifiers else token.remarks
        return self.fragments[name].name


def _width(part: Part) -> float:
    match part:
        case Row(parts):
            return sum(map(_width, parts))
        case Either(parts):
            return max(map(_width, parts), default=0)
        case Repeat(body, _, most):
            return _width(body) * (most or 1000)
    return 1
