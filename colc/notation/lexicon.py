"""Reads a LEXICON."""

import re
from dataclasses import replace

from lark import Token, v_args
from lark.tree import Meta

from colc.model import lexicon as model
from colc.model.span import Span
from colc.notation.reading import Builder, join, lines, unquote
from colc.runtime.diagnostics import Diagnostic, Refusal

_CONTINUATION = re.compile(r"\||->|as\s*[\"']")
_IGNORED_IN = {"case": (model.WORDS, "I"), "blanks": (model.WORDS, "I", "N")}


def parse_lexicon(part: Span, faults: list[Diagnostic]) -> tuple[model.Entry, ...]:
    spans: list[Span] = []
    for line in lines(part):
        if spans and _CONTINUATION.match(line.text):
            spans[-1] = join(spans[-1], line)
        else:
            spans.append(line)
    entries = []
    for span in spans:
        try:
            entries.append(_Entries(span).read("entry"))
        except Refusal as refusal:
            faults += refusal.diagnostics
    return _nest(entries, (model.Mode, model.Spelling), faults)


def _nest(entries: list[model.Entry], allowed: tuple[type, ...], faults: list[Diagnostic]) -> tuple[model.Entry, ...]:
    """Puts under each mode and spelling the entries that are indented below it."""
    nested, waiting = [], entries[::-1]
    while waiting:
        entry = waiting.pop()
        if isinstance(entry, model.Mode | model.Spelling):
            inner = []
            while waiting and _indentation(waiting[-1]) > _indentation(entry):
                inner.append(waiting.pop())
            if not isinstance(entry, allowed):
                faults.append(entry.span.error("D101", "only a mode can stand inside another entry, a spelling"))
                continue
            entry = replace(entry, entries=_nest(inner, (model.Mode,) * isinstance(entry, model.Spelling), faults))
        nested.append(entry)
    return tuple(nested)


def _indentation(entry: model.Entry) -> int:
    text, start = entry.span.source.text, entry.span.start
    return len(text[text.rfind("\n", 0, start) + 1 : start].expandtabs())


@v_args(meta=True, inline=True)
class _Entries(Builder):
    grammar, starts = "lexicon.lark", ("entry",)

    def entry(self, meta: Meta, entry: model.Entry) -> model.Entry:
        return entry

    def definition(
        self, meta: Meta, name: Token, sign: Token, forms: tuple[model.Form, ...], title: Token | None, move: model.Move
    ) -> model.Definition:
        return model.Definition(str(name), forms, title and unquote(title), move, sign == "|=", span=self.span(meta))

    def absent(self, meta: Meta, name: Token, _: Token) -> model.Definition:
        return model.Definition(str(name), (), span=self.span(meta))

    def spelt(
        self, meta: Meta, text: Token, _: Token | None, forms: tuple[model.Form, ...] | None, move: model.Move
    ) -> model.Spelt:
        return model.Spelt(self.symbol_text(text), forms or (), move, span=self.span(meta))

    def soft(self, meta: Meta, *words: Token) -> model.Soft:
        return model.Soft(tuple(map(self.symbol_text, words)), span=self.span(meta))

    def ignore(self, meta: Meta, what: Token, *names: Token) -> model.Ignore:
        return model.Ignore(str(what), tuple(map(str, names)) or _IGNORED_IN[what], span=self.span(meta))

    def indentation(self, meta: Meta, brackets: tuple[str, ...], openers: tuple[str, ...]) -> model.Indentation:
        return model.Indentation(tuple(zip(brackets[::2], brackets[1::2], strict=True)), openers, span=self.span(meta))

    def texts(self, meta: Meta, *texts: Token) -> tuple[str, ...]:
        return tuple(map(self.symbol_text, texts))

    def mode(self, meta: Meta, name: Token) -> model.Mode:
        return model.Mode(str(name), (), span=self.span(meta))

    def spelling(self, meta: Meta, name: Token, when: model.Pattern | None) -> model.Spelling:
        return model.Spelling(str(name), when, (), span=self.span(meta))

    def forms(self, meta: Meta, *forms: model.Form) -> tuple[model.Form, ...]:
        return forms

    def text(self, meta: Meta, text: Token) -> model.Text:
        return model.Text(self.symbol_text(text), span=self.span(meta))

    def nested(self, meta: Meta, opener: Token, closer: Token) -> model.Nested:
        return model.Nested(self.symbol_text(opener), self.symbol_text(closer), span=self.span(meta))

    def pattern(self, meta: Meta, written: Token) -> model.Pattern:
        regex, _, flags = written[1:].rpartition("/")
        if set(flags) - set("isma"):
            raise Refusal(self.span(meta).error("D102", f"the flags of a pattern are i, s, m and a, not `{flags}`"))
        return model.Pattern(regex, "".join(sorted(set(flags))), span=self.span(meta))

    def move(self, meta: Meta, *words: Token) -> model.Move:
        names = [str(word) for word in words if word.type == "NAME"]
        return model.Move(len(words) > len(names), names[0] if names else None)
