"""Reads a SYNTAX. The two notations use the same signs, so the beginning of each line says which one it is in."""

import re
from dataclasses import replace

from lark import Token, v_args
from lark.tree import Meta

from colc.model import syntax as model
from colc.model.span import Span
from colc.model.syntax import Action, Expression
from colc.notation.reading import Builder, join, lines, unquote
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.runtime.mstructure import GATHER, GATHERED
from colc.runtime.wording import either

FIXITIES = ("left", "right", "none", "prefix", "postfix")

_RULE = r"[\w.]+\s*(?:<[\w\s,]*>\s*)?(?:\|?=|::?=|->)"
_BEGINNINGS = {
    "table": re.compile(_RULE + r"\s*operators(?:\s+[\w.]+\s*(?:<.*>)?)?\s*:"),
    "rule": re.compile(_RULE),
    "statement": re.compile(r"[\w.]+\s*:"),
}
_QUOTED = re.compile(r""""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|--.*""")
_RULE_FORM = "a rule is written `name = ...`, and a Syntax Statement `label: test ? actions & actions`"
_COMMENT_FORM = "a comment begins with `--`"
_HABITS = [
    (r"\|=\s*operators\s+\w.*:", "an addition to an operator table names no operand: `name |= operators:`"),
    (r"\A[\w.]+\s*(?:::?=|->)", _RULE_FORM),
    (r"/\S*[\\^$.-]\S*/|\.\.|\[\w-\w", "a pattern belongs in the LEXICON, as a class: `NAME = /pattern/`"),
    (r"//|#|/\*", _COMMENT_FORM),
    (r"->", "an alternative is named by a mark at its end, as in [ADD]"),
    (r"\{\s*\d|~\s*\d", "there are no counts; write the part out, or use ?, * or +"),
    (r";\s*\Z", "a rule ends where the next begins, with no semicolon"),
]


def parse_syntax(part: Span, faults: list[Diagnostic]) -> tuple[model.Rule | model.Statement, ...]:
    entries: list[model.Rule | model.Statement] = []
    for start, span, levels in _split(part):
        try:
            entry = _Entries(span).read(start)
            if start == "table":
                entry = _with_levels(entry, tuple(_Entries(level).read("level") for level in levels))
            entries.append(entry)
        except Refusal as refusal:
            faults.append(_with_advice(refusal.diagnostics[0], span, start))
    return tuple(entries)


def _with_advice(fault: Diagnostic, entry: Span, start: str) -> Diagnostic:
    """A fault that comes from the habits of another notation says how COL writes it."""
    bare = _QUOTED.sub('""', entry.text)
    habits = (
        [(r"[\w.]+\s*:[^&]*\Z", _RULE_FORM), (r"\A(?:#|//|/\*)", _COMMENT_FORM)] if start == "statement" else _HABITS
    )
    for pattern, advice in habits if fault.code == "D001" else ():
        if re.search(pattern, bare):
            return Diagnostic(fault.source, fault.place, "error", fault.code, advice)
    return fault


def _split(part: Span) -> list[tuple[str, Span, list[Span]]]:
    """Each entry's kind and text, and the levels of an operator table."""
    entries: list[tuple[str, Span, list[Span]]] = []
    for line in lines(part):
        start = next((start for start, pattern in _BEGINNINGS.items() if pattern.match(line.text)), None)
        last, span, levels = entries[-1] if entries else ("statement", line, [])
        if start or (last == "statement" and not (entries and line.text.startswith("|"))):
            entries.append((start or last, line, []))
        elif last != "table":
            entries[-1] = (last, join(span, line), levels)
        elif levels and line.text.startswith("|"):
            levels[-1] = join(levels[-1], line)
        else:
            levels.append(line)
    return entries


def _with_levels(rule: model.Rule, levels: tuple[model.Level, ...]) -> model.Rule:
    if not levels:
        raise Refusal(rule.span.error("D201", f"an operator table needs lines that begin {either(list(FIXITIES))}"))
    span = join(rule.span, levels[-1].span)
    return replace(rule, body=model.Operators(rule.body, levels, span=span), span=span)


@v_args(meta=True, inline=True)
class _Entries(Builder):
    grammar, starts = "syntax.lark", ("rule", "table", "level", "statement")

    def rule(self, meta: Meta, name: Token, parameters: tuple[str, ...], sign: Token, body: Expression) -> model.Rule:
        return model.Rule(str(name), body, parameters, sign == "|=", span=self.span(meta))

    table = rule

    def parameters(self, meta: Meta, *names: Token) -> tuple[str, ...]:
        return tuple(map(str, names))

    def level(self, meta: Meta, fixity: Token, operators: Expression) -> model.Level:
        if fixity not in FIXITIES:
            raise Refusal(self.span(fixity).error("D201", f"found `{fixity}`, expected {either(list(FIXITIES))}"))

        def placed(operator: Expression) -> Expression:
            parts = model.parts_of(operator)
            return model.sequence(*(model.Operand(span=p.span) if p == model.Call("_") else p for p in parts))

        return model.Level(str(fixity), tuple(map(placed, model.alternatives_of(operators))), span=self.span(meta))

    def choice(self, meta: Meta, *alternatives: Expression) -> Expression:
        if self.written.text[self.span(meta).start - self.written.start :].startswith("|"):
            alternatives = alternatives[1:]  # A bar may stand before the first alternative too.
        return replace(model.choice(*alternatives), span=self.span(meta))

    def sequence(self, meta: Meta, *parts: Expression) -> Expression:
        return parts[0] if len(parts) == 1 else replace(model.sequence(*parts), span=self.span(meta))

    def option(self, meta: Meta, body: Expression) -> Expression:
        return model.Option(body, span=self.span(meta))

    def star(self, meta: Meta, body: Expression, separator: Expression | None) -> Expression:
        return model.Repetition(body, False, separator, span=self.span(meta))

    def plus(self, meta: Meta, body: Expression, separator: Expression | None) -> Expression:
        return model.Repetition(body, True, separator, span=self.span(meta))

    def wanted(self, meta: Meta, body: Expression) -> model.Lookahead:
        if isinstance(body, model.Mark) and body.name and body.item is None:
            body = model.Question(body.name, span=body.span)
        return model.Lookahead(body, True, span=self.span(meta))

    def unwanted(self, meta: Meta, body: Expression) -> model.Lookahead:
        lookahead: model.Lookahead = self.wanted(meta, body)
        return replace(lookahead, wanted=False)

    def gather(self, meta: Meta, body: Expression) -> Expression:
        span = self.span(meta)
        closer = Span(span.source, span.end - 1, span.end)
        return replace(
            model.sequence(model.Mark(GATHER, span=span), body, model.Mark(GATHERED, span=closer)), span=span
        )

    def named_error(self, meta: Meta, word: Token, code: Token, message: Token | None) -> model.Error:
        if word != "error" or not re.fullmatch("E[A-Za-z0-9]*", code):
            advice = 'brackets hold one M-routine, as in [ADD], or an error, as in [error E205 "text"]'
            raise Refusal(self.span(meta).error("D001", advice))
        error: model.Error = self.error(meta, code, message)
        return error

    def call(self, meta: Meta, name: Token, *arguments: Expression) -> model.Call:
        return model.Call(str(name), arguments, span=self.span(meta))

    def unit(self, meta: Meta, name: Token) -> model.Call:
        return model.Call(str(name), span=self.span(name))

    def delimiter(self, meta: Meta, text: Token) -> model.Delimiter:
        return model.Delimiter(self.symbol_text(text), span=self.span(meta))

    def basic(self, meta: Meta, name: Token) -> model.Basic:
        return model.Basic(str(name), span=self.span(meta))

    def question(self, meta: Meta, name: Token) -> model.Question:
        return model.Question(str(name), span=self.span(name))

    def mark(self, meta: Meta, *words: Token) -> model.Mark:
        name = None if words[0].type == "STRING" else str(words[0])
        return model.Mark(name, unquote(words[-1]) if words[-1].type == "STRING" else None, span=self.span(words[0]))

    def item(self, meta: Meta, _: Token) -> model.Item:
        return model.Item(span=self.span(meta))

    def compile(self, meta: Meta, _: Token) -> model.Compile:
        return model.Compile(span=self.span(meta))

    def error(self, meta: Meta, code: Token, message: Token | None) -> model.Error:
        return model.Error(str(code), message and unquote(message), span=self.span(meta))

    def jump(self, meta: Meta, label: Token) -> model.Jump:
        return model.Jump(str(label), span=self.span(label))

    def on(self, meta: Meta) -> model.On:
        return model.On(span=self.span(meta))

    def again(self, meta: Meta) -> model.Again:
        return model.Again(span=self.span(meta))

    def true_return(self, meta: Meta) -> model.Return:
        return model.Return(True, span=self.span(meta))

    def false_return(self, meta: Meta) -> model.Return:
        return model.Return(False, span=self.span(meta))

    def reads(self, meta: Meta, *stars: Token) -> int:
        return len(stars)

    def actions(self, meta: Meta, *actions: Action) -> tuple[Action, ...]:
        # The paper's grammar lets AT follow a transfer, where it could never be reached.
        for action, following in zip(actions, actions[1:], strict=False):
            if isinstance(action, model.Return | model.Jump | model.Again):
                raise Refusal(following.span.error("D202", "no action can follow TR, FR, AT or a jump"))
        return actions

    def statement(
        self,
        meta: Meta,
        label: Token | None,
        reads: int,
        test: model.Test | None,
        on_true: tuple[Action, ...],
        on_false: tuple[Action, ...],
    ) -> model.Statement:
        if on_true and isinstance(on_true[-1], model.Again):
            raise Refusal(on_true[-1].span.error("D202", "AT can stand only among the false actions, after the &"))
        return model.Statement(label and str(label), reads, test, on_true, on_false, span=self.span(meta))
