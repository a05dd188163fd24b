"""ANTLR's lexer rules as entries of a lexicon.

Both take the longest symbol. Between equals ANTLR takes the earlier rule, where COL puts fixed texts first and skips
last; so a token gives up the texts that an earlier rule would take from it.
"""

import re
from dataclasses import dataclass

from colc.lowering.expansion import Names
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.workbench.importing import longest, written
from colc.workbench.importing.antlr_expansion import fixed_text, one_set
from colc.workbench.importing.antlr_patterns import Patterns
from colc.workbench.importing.foreign import RESERVED, Role, Token, name_for, settle_texts
from colc.workbench.importing.written import Definition, Literal, Part, Row


@dataclass(eq=False)
class Lexeme:
    """A lexer rule, or those of its branches that have the same commands. `kind` is what the parser sees."""

    definition: Definition
    body: Part
    commands: dict[str, str]
    token: Token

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
        self.definitions, self.warnings, self.names = definitions, warnings, Names(RESERVED, "_")
        self.patterns = Patterns(definitions, self.names, warnings)
        self.by_text: dict[str, str] = {}
        for name, body in self.patterns.bodies.items():
            if isinstance(body, Literal) and "fragment" not in definitions[name].modifiers:
                self.by_text.setdefault(body.text, name)
        quoting = {body.text: one for one in literals if isinstance(body := one.body, Literal)}
        implicit = [one for text, one in quoting.items() if self.by_text.setdefault(text, one.name) == one.name]
        self.names.taken.update(definitions)
        self.lexemes = [lexeme for one in (*implicit, *definitions.values()) for lexeme in self.split(one)]
        by_name = called - {self.by_text[text] for text in quoting}
        self.find_texts(by_name)
        self.settings = settle_texts([lexeme.token for lexeme in self.lexemes])
        for lexeme in self.lexemes:
            if not lexeme.token.forms and lexeme.token.role is not Role.DELIMITER:
                self.write(lexeme)
            if lexeme.token.role is Role.SKIP or (lexeme.token.role is Role.DELIMITER and lexeme.kind in definitions):
                lexeme.token.remarks.beside.insert(0, f"-- {lexeme.definition.name}")

    def write(self, lexeme: Lexeme) -> None:
        token, earlier = lexeme.token, self.lexemes[: self.lexemes.index(lexeme)]
        skips = [one for one in earlier if one.token.role is Role.SKIP and one.token.mode == token.mode]
        rivals = [
            self.expanded(one) for one in skips if token.role is Role.CLASS and not self.patterns.brackets(one.body)
        ]
        may_be_empty = token.role is Role.SKIP and token.move == "leave"
        token.forms = self.patterns.forms(lexeme.body, lexeme.definition, rivals + [Row()] * (not may_be_empty))

    def expanded(self, lexeme: Lexeme) -> Part:
        return self.patterns.expand(lexeme.body, lexeme.definition)

    def tokens(self) -> list[Token]:
        """In the order of the grammar. Where a class came out the same as its fragment, patterns hold the class."""
        own: dict[str, list[Token]] = {name: [] for name in self.definitions}
        implicit: list[Token] = []
        for lexeme in self.lexemes:
            own.get(lexeme.definition.name, implicit).append(lexeme.token)
        classes = {}
        for name, fragment in self.patterns.fragments.items():
            if same := [one for one in own[name] if (one.role, one.forms) == (Role.CLASS, fragment.forms)]:
                classes[f"{{{fragment.name}}}"] = f"{{{same[0].name}}}"
            else:
                own[name].insert(0, fragment)
        tokens = implicit + [token for tokens in own.values() for token in tokens]
        for token in tokens:
            token.forms = [_renamed(form, classes) for form in token.forms]
        return tokens

    def drop_catch_all(self, read: set[str]) -> list[Definition]:
        """A last rule such as `ERROR: .;`, if the parser has no use for it, does what a stray character does."""
        last_ones = {lexeme.token.mode: lexeme for lexeme in self.lexemes if lexeme is not self.lexemes[0]}
        idle = [one for one in last_ones.values() if one.kind not in read and not one.commands]
        idle = [one for one in idle if one.token.role is Role.CLASS and one_set((self.expanded(one),))]
        self.lexemes = [one for one in self.lexemes if one not in idle]
        return [one.definition for one in idle]

    def idle_fragments(self) -> list[Definition]:
        needed = self.patterns.needed(Row(tuple(lexeme.body for lexeme in self.lexemes)))
        return [one for name, one in self.definitions.items() if "fragment" in one.modifiers and name not in needed]

    def split(self, definition: Definition) -> list[Lexeme]:
        groups: dict[tuple[tuple[str, str], ...], list[Part]] = {}
        for branch in definition.branches if "fragment" not in definition.modifiers else ():
            groups.setdefault(branch.commands, []).append(branch.body)
        lexemes: list[Lexeme] = []
        for commands, bodies in groups.items():
            name, known = definition.name, dict(commands)
            if lexemes or name not in self.definitions or name in RESERVED:
                name = self.names.new(name if name in self.definitions else name_for(name[1:-1]))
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
        """Those that may win against every pattern of their length."""
        patterns: list[tuple[str | None, longest.Machine]] = []
        alike: dict[str, list[Token]] = {}
        for lexeme in self.lexemes:
            token, body = lexeme.token, self.expanded(lexeme)
            text, caseless = fixed_text(body)
            text = lexeme.body.text if text and isinstance(lexeme.body, Literal) else text
            beaten = text and any(mode == token.mode and one.takes(text, caseless) for mode, one in patterns)
            if text and token.role is Role.CLASS and not beaten:
                token.text, token.caseless, token.named = text, caseless, lexeme.definition.name in by_name
                alike.setdefault(text.lower(), []).append(token)
            else:
                patterns.append((token.mode, longest.Machine(body)))
        for tokens in alike.values():  # A delimiter is one kind in all modes, and minds case as all the others do.
            texts, mixed = set(), len({token.caseless for token in tokens}) > 1
            for token in tokens:
                text = token.text.lower() if token.text and token.caseless else token.text
                token.text = None if mixed or text in texts else token.text
                texts.add(text)


def mode_name(mode: str | None) -> str:
    return "main" if mode in (None, "DEFAULT_MODE") else str(mode) + "_" * (mode in ("main", "leave", "enter"))


def _renamed(form: str, names: dict[str, str]) -> str:
    return re.sub(r"\\.|\{\w+\}", lambda found: names.get(found[0], found[0]), form) if form[0] == "/" else form
