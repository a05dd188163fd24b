"""ANTLR's lexer rules as entries of a lexicon.

Both take the longest symbol. Between equals ANTLR takes the earlier rule, where COL puts fixed texts first and skips
last; so a token gives up the texts that an earlier rule would take from it.
"""

from dataclasses import dataclass, replace
from functools import cached_property

from colc.lowering.graphs import reached
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.workbench.importing import characters, longest, written
from colc.workbench.importing.antlr_notation import CASELESS, EOF
from colc.workbench.importing.foreign import NOTHING, Names, Role, Token, quoted, settle_texts
from colc.workbench.importing.written import Characters, Definition, Either, Except, Literal, Name, Part, Repeat, Row

DEPTH_LIMIT = 8
SIZE_LIMIT = 3000
_SIGNS = {counts: sign for sign, counts in written.SUFFIXES.items()}


@dataclass(eq=False)
class Lexeme:
    """A lexer rule, or those of its branches that have the same commands. `kind` is what the parser sees."""

    definition: Definition
    body: Part
    commands: dict[str, str]
    token: Token
    fixed: str | None = None

    @property
    def kind(self) -> str:
        return self.commands.get("type", self.definition.name)


class Lexer:
    """`called` are the tokens that rules name, and `literals` the strings that they quote."""

    def __init__(
        self,
        definitions: dict[str, Definition],
        called: set[str],
        literals: list[Definition],
        warnings: list[Diagnostic],
    ) -> None:
        self.definitions, self.warnings, self.names = definitions, warnings, Names()
        self.bodies = {name: definition.body for name, definition in definitions.items()}
        self.expansions: dict[str, Part] = {}
        self.fragments: dict[str, Token] = {}
        self.by_text: dict[str, str] = {}
        for name, body in self.bodies.items():
            if isinstance(body, Literal) and "fragment" not in definitions[name].modifiers:
                self.by_text.setdefault(body.text, name)
        quoting = {body.text: one for one in literals if isinstance(body := one.body, Literal)}
        implicit = [one for text, one in quoting.items() if self.by_text.setdefault(text, one.name) == one.name]
        self.names.taken |= {name for name in definitions if name not in self.names.taken}
        self.lexemes = [lexeme for one in (*implicit, *definitions.values()) for lexeme in self.split(one)]
        by_name = called - {self.by_text[text] for text in quoting}
        self.find_texts(by_name)
        self.settings = settle_texts([lexeme.token for lexeme in self.lexemes])
        for number, lexeme in enumerate(self.lexemes):
            if not lexeme.token.forms and lexeme.token.role is not Role.DELIMITER:
                lexeme.token.forms = [self.form(lexeme, self.lexemes[:number])]
        for lexeme in self.lexemes:
            if lexeme.token.role is Role.SKIP or (lexeme.token.role is Role.DELIMITER and lexeme.kind in definitions):
                lexeme.token.remarks.beside.insert(0, f"-- {lexeme.definition.name}")

    @property
    def tokens(self) -> list[Token]:
        """In the order of the grammar."""
        own = {name: [self.fragments[name]] if name in self.fragments else [] for name in self.definitions}
        implicit: list[Token] = []
        for lexeme in self.lexemes:
            own.get(lexeme.definition.name, implicit).append(lexeme.token)
        return implicit + [token for tokens in own.values() for token in tokens]

    def idle_fragments(self) -> list[Definition]:
        needed = self.needed(Row(tuple(lexeme.body for lexeme in self.lexemes)))
        return [one for name, one in self.definitions.items() if "fragment" in one.modifiers and name not in needed]

    def split(self, definition: Definition) -> list[Lexeme]:
        groups: dict[tuple[tuple[str, str], ...], list[Part]] = {}
        for branch in definition.branches if "fragment" not in definition.modifiers else ():
            groups.setdefault(branch.commands, []).append(branch.body)
        lexemes: list[Lexeme] = []
        for commands, bodies in groups.items():
            name, known = definition.name, dict(commands)
            if lexemes or name not in self.definitions or name in Names().taken:
                name = self.names.new(name if name in self.definitions else "LITERAL")
            hidden = "skip" in known or known.get("channel", "0") not in ("0", "DEFAULT_TOKEN_CHANNEL")
            token = Token(name, definition.span, Role.SKIP if hidden else Role.CLASS, mode=definition.mode)
            token.move, token.remarks = self.move(commands, definition), definition.remarks
            lexemes.append(Lexeme(definition, written.either(bodies), known, token))
        return lexemes

    def move(self, commands: tuple[tuple[str, str], ...], definition: Definition) -> str:
        modes = {one.mode for one in self.definitions.values()} | {"DEFAULT_MODE"}
        leaves = 0
        entered: list[str] = []
        for command, mode in commands:
            if command in ("popMode", "mode"):
                leaves, entered = leaves + (not entered), entered[:-1]
            if command in ("pushMode", "mode"):
                if mode not in modes:
                    raise Refusal(definition.span.error("D503", f"there is no mode `{mode}`"))
                entered.append(f"enter {mode_name(mode)}")
        if leaves > 1 or len(entered) > 1:
            message = f"a symbol can leave one mode and enter one; the other moves of `{definition.name}` are left out"
            self.warnings.append(definition.span.warning("D516", message))
        return ", ".join(["leave"][:leaves] + entered[-1:])

    def find_texts(self, by_name: set[str]) -> None:
        patterns: list[tuple[str | None, longest.Machine]] = []
        texts: dict[str, list[Token]] = {}
        for lexeme in self.lexemes:
            token, body = lexeme.token, self.expand(lexeme.body, lexeme.definition)
            lexeme.fixed, caseless = _fixed(body)
            if lexeme.fixed and CASELESS in lexeme.definition.modifiers and isinstance(lexeme.body, Literal):
                lexeme.fixed = lexeme.body.text
            beaten = lexeme.fixed and any(mode == token.mode and one.takes(lexeme.fixed) for mode, one in patterns)
            if lexeme.fixed and token.role is Role.CLASS and not beaten:
                token.text, token.caseless, token.named = lexeme.fixed, caseless, lexeme.definition.name in by_name
                texts.setdefault(lexeme.fixed.lower() if caseless else lexeme.fixed, []).append(token)
            else:
                patterns.append((token.mode, longest.Machine(body)))
        for _, *others in texts.values():  # A delimiter is one kind in all modes.
            for token in others:
                token.text = None

    @cached_property
    def recursive(self) -> set[str]:
        uses = {name: [used.text for used in written.names_in(body)] for name, body in self.bodies.items()}
        return {name for name in uses if name in reached(uses[name], lambda other: uses.get(other, ()))}

    def expand(self, part: Part, owner: Definition, depth: int | None = None) -> Part:
        """The part with its names written out, and with sets for all its characters."""
        cased = characters.in_both_cases if CASELESS in owner.modifiers else tuple
        match part:
            case Name(name) if name == EOF:
                return Characters(characters.END_OF_TEXT)
            case Name(name) if name in self.recursive:
                inner = self.depth(name) - 1 if depth is None else depth - 1
                return self.expand(self.bodies[name], self.definitions[name], inner) if inner >= 0 else Characters(())
            case Name(name):
                if name not in self.expansions:
                    self.expansions[name] = self.expand(self.bodies[name], self.definitions[name])
                    if not _is_small(self.expansions[name], 30 * SIZE_LIMIT):
                        raise Refusal(
                            self.definitions[name].span.error("D504", f"`{name}` is too long when written out")
                        )
                return self.expansions[name]
            case Literal(text):
                return written.row([Characters(cased(((ord(letter), ord(letter)),))) for letter in text])
            case Characters(ranges):
                return Characters(cased(ranges))
            case Except(parts):
                sets = [inner for one in parts for inner in written.within(self.expand(one, owner))]
                if not all(isinstance(inner, Characters | Either) for inner in sets):
                    raise Refusal(part.span.error("D501", "`~` in a token excludes single characters only"))
                ranges = characters.union(pair for one in sets if isinstance(one, Characters) for pair in one.ranges)
                return Characters(characters.complement(ranges))
        return written.changed(part, lambda inner: self.expand(inner, owner, depth))

    def depth(self, name: str) -> int:
        """How deep a rule that holds itself is written out."""
        depth = 1
        while depth < DEPTH_LIMIT and _is_small(self.expand(Name(name), self.definitions[name], depth + 1), SIZE_LIMIT):
            depth += 1
        return depth

    def form(self, lexeme: Lexeme, earlier: list[Lexeme]) -> str:
        definition, body = lexeme.definition, lexeme.body
        if brackets := self.brackets(body):
            return f"nested {quoted(brackets[0])} {quoted(brackets[1])}"
        exact, caseless = self.expand(body, definition), CASELESS in definition.modifiers
        if deep := self.recursive.intersection(self.needed(body)):
            message = (
                f"`{min(deep)}` holds itself, which a pattern cannot; it is written out {self.depth(min(deep))} deep"
            )
            self.warnings.append(definition.span.warning("D514", message))
            return f"/{self.regex(exact, caseless)}/"
        skips = [one for one in earlier if one.token.role is Role.SKIP and one.token.mode == lexeme.token.mode]
        rivals = [self.expand(one.body, one.definition) for one in skips if not self.brackets(one.body)]
        may_be_empty = lexeme.token.role is Role.SKIP and lexeme.token.move == "leave"
        rivals = (rivals if lexeme.token.role is Role.CLASS else []) + [Row()] * (not may_be_empty)
        try:
            rivals = [rival for rival in rivals if longest.can_tie(exact, rival)]
            for attempt in () if rivals else (body, self.longest_first(body, definition)):
                if longest.agree(exact, self.expand(attempt, definition)):
                    return self.pattern(attempt, caseless)
            return self.pattern(longest.deterministic(exact, rivals), False)
        except longest.TooLarge:
            message = f"the pattern for `{definition.name}` takes its first match, which may not be the longest"
            self.warnings.append(definition.span.warning("D517", message))
            return self.pattern(self.longest_first(body, definition), caseless)

    def needed(self, part: Part) -> list[str]:
        def used(body: Part) -> list[str]:
            return [name.text for name in written.names_in(body) if name.text != EOF]

        return reached(used(part), lambda name: used(self.bodies[name]))

    def brackets(self, body: Part) -> tuple[str, str] | None:
        """Those of `'(*' (ITSELF | .)*? '*)'`, or of `'(' (ITSELF | ~[()])* ')'`."""
        match body:
            case Name(name) if name in self.recursive and not isinstance(self.bodies[name], Name):
                return self.brackets(self.bodies[name])
            case Row((Literal(opener), Repeat(Either((one, other)), 0, None, lazy), Literal(closer))):
                inner, rest = (one, other) if isinstance(one, Name) else (other, one)
                if isinstance(inner, Name) and self.bodies.get(inner.text) == body and isinstance(rest, Except):
                    ends = characters.complement(characters.union((ord(c), ord(c)) for c in opener + closer))
                    plain = len(opener + closer) == 2 and self.expand(rest, self.definitions[inner.text]) == Characters(
                        ends
                    )
                    return (opener, closer) if plain or (lazy and not rest.parts) else None
        return None

    def longest_first(self, part: Part, owner: Definition) -> Part:
        part = written.changed(part, lambda inner: self.longest_first(inner, owner))
        if isinstance(part, Either):
            return replace(part, parts=tuple(sorted(part.parts, key=lambda one: -_width(self.expand(one, owner)))))
        return part

    def pattern(self, part: Part, caseless: bool) -> str:
        if isinstance(part, Literal) and not caseless and not part.text.isalnum():
            return f"/{characters.escaped(part.text)}/"
        return f"/{self.regex(part, caseless)}/{'i' * caseless}"

    def regex(self, part: Part, caseless: bool, tightness: int = 0) -> str:
        """`tightness` is 1 in a row, and 2 under a suffix."""
        match part:
            case Name(name) if name == EOF:
                text, level = r"\Z", 1
            case Name(name):
                text, level = f"{{{self.fragment(name)}}}", 2
                if caseless and CASELESS not in self.definitions[name].modifiers:
                    text = f"(?-i:{text})"
            case Literal(letters):
                text, level = characters.escaped(letters), 1 + (len(letters) == 1)
            case Characters(ranges):
                text, level = characters.pattern_of(ranges), 1 + (ranges != characters.END_OF_TEXT)
            case Except():
                return self.regex(self.expand(part, Definition("", part.span)), caseless, tightness)
            case Row(parts):
                text, level = "".join(self.regex(inner, caseless, 1) for inner in parts), 1
            case Either(parts) if sets := _one_set(parts):
                return self.regex(sets, caseless, tightness)
            case Either(parts):
                text, level = "|".join(self.regex(inner, caseless) for inner in parts) or NOTHING[1:-1], 0
            case Repeat(body, least, most, lazy):
                text, level = self.regex(body, caseless, 2) + _SIGNS[least, most] + "?" * lazy, 1
        return text if level >= tightness else f"(?:{text})"

    def fragment(self, name: str) -> str:
        """A token that others hold is written a second time, as a fragment, since its class may have been changed."""
        if name not in self.fragments:
            definition = self.definitions[name]
            token = Token(
                self.names.new(name.lower() if name.isupper() else name[0].lower() + name[1:]), definition.span
            )
            token.role, self.fragments[name] = Role.FRAGMENT, token
            token.forms = [self.pattern(definition.body, CASELESS in definition.modifiers)]
            token.remarks = definition.remarks if "fragment" in definition.modifiers else token.remarks
        return self.fragments[name].name


def mode_name(mode: str | None) -> str:
    return "main" if mode in (None, "DEFAULT_MODE") else str(mode) + "_" * (mode in ("main", "leave", "enter"))


def _one_set(parts: tuple[Part, ...]) -> Characters | None:
    ranges: list[tuple[int, int]] = []
    for part in parts:
        if isinstance(part, Literal) and len(part.text) == 1:
            ranges.append((ord(part.text), ord(part.text)))
        elif isinstance(part, Characters):
            ranges += part.ranges
        else:
            return None
    return Characters(characters.union(ranges))


def _fixed(part: Part) -> tuple[str | None, bool]:
    """The one text of a part that is written out, and whether it may be in either case."""
    text, cases = "", set()
    for inner in part.parts if isinstance(part, Row) else (part,):
        if isinstance(inner, Row):
            piece, caseless = _fixed(inner)
        elif found := _one_set(inner.parts if isinstance(inner, Either) else (inner,)):
            if (
                not 0 < sum(last - first + 1 for first, last in found.ranges) <= 2
                or found.ranges[-1][1] > characters.LAST
            ):
                return None, False
            low, high = chr(found.ranges[0][0]), chr(found.ranges[-1][1])
            piece, caseless = high if high in (low, low.swapcase()) else None, high != low
        else:
            return None, False
        if piece is None:
            return None, False
        text += piece
        cases |= {caseless} if piece.lower() != piece.upper() else set()
    return text if text and len(cases) < 2 else None, True in cases


def _width(part: Part) -> float:
    match part:
        case Row(parts):
            return sum(map(_width, parts))
        case Either(parts):
            return max(map(_width, parts), default=0)
        case Repeat(body, _, most):
            return _width(body) * (most or 1000)
    return 1


def _is_small(part: Part, limit: int) -> bool:
    return all(number < limit for number, _ in enumerate(written.within(part)))
