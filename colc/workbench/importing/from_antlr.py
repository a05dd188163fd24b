"""An ANTLR grammar in COL's terms. The tree holds every token but EOF, so that its leaves spell the text."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from colc.lowering.expansion import Names, words_for
from colc.lowering.graphs import reached
from colc.methods.plain import END_TEST
from colc.model import syntax as model
from colc.model.span import Span
from colc.model.syntax import Call, Expression
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.runtime.source import Source
from colc.workbench.importing import written
from colc.workbench.importing.antlr_expansion import Expansion
from colc.workbench.importing.antlr_lexer import Lexeme, Lexer, mode_name
from colc.workbench.importing.antlr_notation import CASELESS, EOF, Module, is_token, read_antlr
from colc.workbench.importing.characters import of_text
from colc.workbench.importing.foreign import (
    NONE,
    Alternative,
    Foreign,
    Role,
    Rule,
    Shape,
    Token,
    expression_of,
)
from colc.workbench.importing.layout import BRACKETS, find_layout, indentation
from colc.workbench.importing.liveness import live_rules
from colc.workbench.importing.longest import Machine
from colc.workbench.importing.written import (
    Branch,
    Characters,
    Definition,
    Either,
    Except,
    Literal,
    Name,
    Part,
    Repeat,
    Row,
)

# A name with arguments, which ANTLR does not have, notes a loop and what ends it.
UNTIL = "until"


def from_antlr(source: Source, load: Callable[[Path], Source], start: str | None, method: str | None) -> Foreign:
    module = read_antlr(source, load)
    rules = {name: one for name, one in module.definitions.items() if not is_token(name)}
    calls = {name: [used.text for used in written.names_in(one.body)] for name, one in rules.items()}
    called = {used for name in rules for used in calls[name] if used != name}
    likeliest = min(rules, key=lambda name: name in called or EOF not in calls[name], default="start")
    start = start or likeliest
    live = live_rules(rules, start, Span(source, 0, 0), module.warnings)
    translation = _Translation(module, live)
    made = list(map(translation.rule, live))
    lexer = translation.lexer
    idle = lexer.drop_catch_all(translation.read)
    tokens = lexer.tokens() + translation.missing
    read = {part.text for rule in made for part in model.walk(rule.body) if isinstance(part, model.Delimiter)}
    for token in tokens:
        if token.role is Role.DELIMITER and token.text not in read and not token.remarks.beside:
            token.remarks.beside.append("-- reserved")
        token.mode = token.mode and mode_name(token.mode)
    return Foreign(
        start,
        tokens,
        made + list(translation.helpers.values()),
        "fixed",
        ("descent", "lr", "general"),
        "ANTLR takes the first alternative that leads to a parse",
        settings=lexer.settings + [indentation(tokens)] * bool(translation.layout),
        preamble=module.preamble,
        unused=[one for one in rules.values() if one not in live] + idle + lexer.idle_fragments(),
        warnings=module.warnings,
    )


class _Translation:
    def __init__(self, module: Module, live: list[Definition]) -> None:
        self.module, self.names = module, Names(module.definitions, "_")
        self.rules = {one.name: one for one in live}
        used = {name.text for one in live for name in written.names_in(one.body)}
        literals = [
            Definition(f"'{part.text}'", part.span, [Branch(part, part.span)], one.modifiers & {CASELESS})
            for one in module.definitions.values()
            if not is_token(one.name)
            for part in written.within(one.body)
            if isinstance(part, Literal)
        ]
        tokens = {name: one for name, one in module.definitions.items() if is_token(name)}
        self.layout = _take_layout(tokens, used, module.warnings)
        brackets = {name for name, one in tokens.items() if self.layout and one.body in list(map(Literal, BRACKETS))}
        self.lexer = Lexer(tokens, used - brackets, literals, module.warnings)
        self.read: set[str] = set()
        self.helpers: dict[object, Rule] = {}
        self.missing: list[Token] = []
        self.makers: dict[str, list[Lexeme]] = {}
        self.beginnings: dict[Lexeme, list[Lexeme]] = {}
        for lexeme in self.lexer.lexemes:
            if "more" in lexeme.commands:
                self.follow_more(lexeme)
            elif lexeme.token.role is not Role.SKIP:
                self.makers.setdefault(lexeme.kind, []).append(lexeme)

    def follow_more(self, piece: Lexeme) -> None:
        """A piece of a token is a symbol that the syntax joins to the rest. A piece of a skip is skipped."""
        lexemes = self.lexer.lexemes

        def next_ones(one: Lexeme) -> list[Lexeme]:
            leaves, _, entered = one.token.move.partition("enter ")
            mode = entered or mode_name(one.token.mode)
            fitting = [other for other in lexemes if (leaves and not entered) or mode_name(other.token.mode) == mode]
            return fitting if "more" in one.commands else []

        ends = [one for one in reached([piece], next_ones) if "more" not in one.commands]
        if any(one.token.role is Role.SKIP for one in ends):
            token = piece.token
            if token.role is Role.DELIMITER:
                token.forms = self.lexer.patterns.forms(piece.body, piece.definition, [])
            token.role = Role.SKIP
            if not all(one.token.role is Role.SKIP for one in ends):
                message = f"the text of `{piece.definition.name}` is skipped, and is no part of the token that follows"
                self.module.warnings.append(token.span.warning("D516", message))
        else:
            for end in ends:
                self.beginnings.setdefault(end, []).append(piece)

    def rule(self, definition: Definition) -> Rule:
        bodies = [branch.body for branch in definition.branches]
        if Name(EOF) in _last_parts(definition.body) and self.ends_the_text(definition.name):
            bodies = [_without_last_eof(body) for body in bodies]
        alternatives = []
        for branch, body in zip(definition.branches, bodies, strict=True):
            body = _reluctant(body, Name(definition.name))
            for loop in (one for one in written.within(body) if isinstance(one, Repeat) and one.lazy):
                message = "this is taken to be greedy; the same texts are accepted, but the tree may differ"
                self.module.warnings.append(loop.span.warning("D513", message))
            alternatives.append(Alternative(self.expression(body), branch.label, branch.right, branch.remarks))
        return Rule(
            definition.name, definition.span, alternatives, definition.name, ranked=True, above=definition.above
        )

    def expression(self, part: Part) -> Expression:
        return expression_of(part, self.leaf, self.module.warnings)

    def ends_the_text(self, name: str, open_rules: tuple[str, ...] = ()) -> bool:
        """Whether nothing can follow the rule."""
        for caller, definition in self.rules.items():
            count = sum(one.text == name for one in written.names_in(definition.body))
            if count and count > sum(last == Name(name) for last in _last_parts(definition.body)):
                return False
            if count and caller not in open_rules and not self.ends_the_text(caller, (*open_rules, name)):
                return False
        return True

    def leaf(self, part: Part) -> Expression:
        match part:
            case Name(_, (body, end)):
                return self.until(body, end, part.span)
            case Name(name) if name in self.layout:
                return model.sequence(model.Basic(self.layout[name]), model.Mark(None, name))
            case Name(name) if name == EOF:
                return END_TEST
            case Name(name) if not is_token(name):
                return Call(name)
            case Except(parts):
                excluded = [self.kind(one) for one in parts if one != Name(EOF)]
                wanted = "not_" + "_".join(filter(str.isidentifier, excluded[:2])) if excluded else "any_symbol"
                others = [kind for kind in self.makers if kind not in excluded]
                bodies = [self.symbol(one, part.span) for one in others]
                return self.helper(part, wanted.rstrip("_"), part.span, bodies)
        return self.symbol(self.kind(part), part.span)

    def until(self, body: Part, end: Part, span: Span) -> Call:
        """A loop that stops as soon as it can."""
        stop, step = self.expression(end), self.expression(body)
        if (stop, step) not in self.helpers:
            itself = self.helper((stop, step), f"until_{words_for(stop)}", span, [stop])
            self.helpers[stop, step].alternatives.append(Alternative(model.sequence(step, itself)))
        return Call(self.helpers[stop, step].name)

    def kind(self, part: Part) -> str:
        if isinstance(part, Literal):
            return self.lexer.by_text[part.text]
        if isinstance(part, Name) and is_token(part.text):
            return part.text
        raise Refusal(part.span.error("D501", "`~` in a rule excludes tokens only"))

    def symbol(self, kind: str, span: Span) -> Expression:
        self.read.add(kind)
        if kind not in self.makers:
            token = Token(self.lexer.names.new(f"NO_{kind}" if kind.isidentifier() else "NONE"), span, forms=[NONE])
            self.missing.append(token)
            self.makers[kind] = [Lexeme(Definition(kind, span), Row(), {}, token)]
            self.module.warnings.append(
                span.warning("D518", f"no lexer rule gives {kind} to the parser, so it never fits")
            )
        tests: list[Expression] = []
        for maker in self.makers[kind]:
            if pieces := self.beginnings.get(maker):
                beginning = model.Repetition(model.choice(*(piece.token.test(True) for piece in pieces)))
                whole = [model.sequence(beginning, maker.token.test(True))]
                tests.append(self.helper(maker, f"whole_{maker.definition.name}", maker.token.span, whole, Shape.TEXT))
            else:
                tests.append(maker.token.test(True))
        if len(tests) < 3:
            return model.choice(*tests)
        return self.helper(kind, f"any_{kind}" if kind.isidentifier() else "any_literal", span, tests)

    def helper(
        self, key: object, name: str, span: Span, bodies: list[Expression], shape: Shape = Shape.CHILDREN
    ) -> Call:
        if not bodies:
            raise Refusal(span.error("D504", "no token is left that could fit here"))
        if key not in self.helpers:
            self.helpers[key] = Rule(self.names.new(name), span, [Alternative(body) for body in bodies], shape=shape)
        return Call(self.helpers[key].name)


def _take_layout(tokens: dict[str, Definition], used: set[str], warnings: list[Diagnostic]) -> dict[str, str]:
    """Finds the tokens of indentation, and makes a skip of the one that ends a line."""
    expansion, called = Expansion(tokens), [one for name, one in tokens.items() if name in used]
    layout = find_layout(called, lambda one, text: Machine(expansion.expand(one.body, one)).takes(text), warnings)
    line_end = Row((Repeat(Literal("\r"), 0, 1), Literal("\n"), Repeat(Characters(of_text("\t ")), 0, None)))
    for one in (tokens[name] for name, kind in layout.items() if kind == "NEWLINE"):
        tokens[one.name] = replace(one, branches=[Branch(line_end, one.span, commands=(("skip", ""),))])
    return layout


def _reluctant(part: Part, itself: Name) -> Part:
    """Joins each loop that is not greedy to the part that ends it. An operand of the rule `itself` stays apart."""
    part = written.changed(part, lambda inner: _reluctant(inner, itself))
    if not isinstance(part, Row):
        return part
    parts: list[Part] = []
    for one in reversed(part.parts):
        if isinstance(one, Repeat) and one.lazy and not one.most and parts not in ([], [itself]):
            parts[:1] = [*[one.body] * one.least, Name(UNTIL, (one.body, parts[0]), span=one.span)]
        else:
            parts.insert(0, one)
    return written.row(parts)


def _last_parts(part: Part) -> list[Part]:
    match part:
        case Row((*_, last)) | Repeat(last, _, 1):
            return _last_parts(last)
        case Either(parts):
            return [last for inner in parts for last in _last_parts(inner)]
    return [part]


def _without_last_eof(part: Part) -> Part:
    match part:
        case Row((*before, Repeat(lazy=True) as loop, last)) if last == Name(EOF):
            return written.row([*before, replace(loop, lazy=False)])
        case Row((*before, last)):
            return written.row([one for one in (*before, _without_last_eof(last)) if one != Row()])
        case Either() | Repeat(_, _, 1):
            return written.changed(part, _without_last_eof)
    return Row() if part == Name(EOF) else part
