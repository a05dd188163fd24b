"""Reads the Semantic Statements of a file.

Few words are reserved. Any other is a keyword only where the parser can take it and the next token does not show it
to be a name, so `code = 1` and `table.get(x)` mean what they would in Python.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cache
from importlib.resources import files
from typing import Any

from lark import Lark, Token, UnexpectedToken

from colc.model.semantics import Semantics
from colc.model.span import Span
from colc.notation.semantics_tokens import SIGN, WORD, Lexeme, tokenize
from colc.notation.semantics_tree import build
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.runtime.source import Source
from colc.runtime.wording import either

_VALUES = {"None": None, "True": True, "False": False}
_RESERVED = {
    "and", "or", "not", "in", "is", "if", "elif", "else", "for", "while", "lambda", "as",
    "give", "pass", "break", "continue", "del", "resume",
}  # fmt: skip
_DECLARING = {
    "cell", "constant", "stack", "buffer", "record", "enum", "table", "passes", "from", "procedure", "at", "replace",
}  # fmt: skip
_OPENERS, _CLOSERS = ("(", "[", "{"), (")", "]", "}")
_JOINING = {"to", "with", "at", "note"}
_TITLES = {
    "NAME": "a name", "VALUE": "a number", "TEXT": "a text", "_TEMPLATE": "a template", "INSERTION_END": "`}`",
    "_NEWLINE": "the end of the line", "_INDENT": "an indented block", "_DEDENT": "the end of the block",
    "$END": "the end of the semantics",
}  # fmt: skip
_HINTS = {
    "return": "write `give`",
    "replace": "an M-routine replaces another without that word",
    "def": "write `procedure`",
    "raise": "write `fault` or `fail`",
    "try": "write `else` after the statement that may fail",
    "f": "a text in double quotes is a template already",
    "fault": 'a code comes first, as in `fault E1 "message"`',
}


@cache
def _parser() -> tuple[Lark, dict[str, str]]:
    """The parser, and the terminal for each keyword and sign."""
    grammar = files(__package__).joinpath("semantics.lark").read_text(encoding="utf-8")
    parser = Lark(grammar, parser="lalr", lexer="basic", propagate_positions=True)
    return parser, {terminal.pattern.value: terminal.name for terminal in parser.terminals}


def parse_semantics(source: Source, start: int, end: int) -> Semantics:
    """Reads the text between the lines SEMANTICS and SEMANTICS END."""
    lark, terminals = _parser()
    parser: Any = lark.parse_interactive("")
    lexemes = [*tokenize(source, start, end), Lexeme("$END", "", end, end)]
    after_value = False
    for index, lexeme in enumerate(lexemes):
        kind = lexeme.kind
        value: object = lexeme.value
        if kind == SIGN:
            kind = terminals[str(value)]
        elif kind == WORD:
            kind = _classify(lexemes, index, terminals, parser.choices())
            if kind == terminals["replace"]:
                lexemes[index + 1] = lexemes[index + 1]._replace(heads=True)
            if value in _JOINING and after_value and terminals[str(value)] in parser.accepts():
                kind = terminals[str(value)]
            value = _VALUES[str(value)] if kind == "VALUE" else value
        after_value = kind == "NAME"
        token = Token(kind, value, lexeme.start, 1, 1, 1, 1, lexeme.end)
        try:
            tree = parser.feed_token(token)
        except UnexpectedToken:
            expected = parser.accepts()
            raise Refusal(_explain(source, lexemes[index - 1], lexeme, expected, terminals)) from None
    return replace(build(tree, source), remarks=tuple(_doubtful_comments(source, lexemes)))


def _doubtful_comments(source: Source, lexemes: list[Lexeme]) -> Iterator[Diagnostic]:
    for kind, value, _, end, _ in lexemes:
        is_operand = kind in (WORD, "VALUE", "TEXT", "_TEMPLATE_END") or (kind == SIGN and value in _CLOSERS)
        if is_operand and source.text.startswith("--", end):
            message = "`--` begins a comment; put a blank before it, or write `- -` to subtract a negative"
            yield Span(source, end, end + 2).warning("D315", message)


def _may_be_call(lexemes: list[Lexeme], opener: int) -> bool:
    """After `code(x)`, a `to` or an operator shows the statement. Otherwise it depends on what is declared."""
    depth = 0
    for index in range(opener, len(lexemes) - 1):
        if lexemes[index].kind == SIGN:
            depth += (lexemes[index].value in _OPENERS) - (lexemes[index].value in _CLOSERS)
        if not depth:
            after = lexemes[index + 1]
            return after.kind not in (WORD, SIGN) or after.value in ("else", ";", ".", ",", "(", "[")
    return True


def _classify(lexemes: list[Lexeme], index: int, terminals: dict[str, str], able: Collection[str]) -> str:
    before, word, after = lexemes[index - 1], lexemes[index], lexemes[index + 1]
    text = str(word.value)
    last, following = (each.value if each.kind in (SIGN, WORD) else None for each in (before, after))
    if word.heads:
        declares = (text in _DECLARING or text == "fresh") and following not in ("(", "@", ":", "in")
        return terminals[text] if declares else "NAME"
    if last == "." or (last == "@" and text != "in"):
        return "NAME"
    if text in _VALUES:
        return "VALUE"
    if text in _RESERVED:
        is_field = last in ("(", ",") and following in (",", ")", "=") and text != "resume"
        return "NAME" if is_field else terminals[text]
    keyword = terminals.get(text)
    if keyword is None or keyword not in able:
        return "NAME"
    if "NAME" not in able:
        return keyword
    if text in ("fresh", "enter"):
        return keyword if after.kind == WORD and following not in _RESERVED | _JOINING else "NAME"
    begins = terminals["give"] in able
    is_name = (
        text in _DECLARING
        or following in (".", ",")
        or (after.kind == SIGN and str(following).endswith("="))
        or (following == "[" and after.start == word.end)
        or (following == "(" and after.start == word.end and (not begins or _may_be_call(lexemes, index + 1)))
    )
    return "NAME" if is_name else keyword


def _explain(source: Source, before: Lexeme, found: Lexeme, able: set[str], terminals: dict[str, str]) -> Diagnostic:
    span = Span(source, found.start, found.end)
    if found.kind == "_INDENT":
        return span.error("D301", "this line is indented, but no block begins before it")
    titles = {name: f"`{text}`" for text, name in terminals.items()} | _TITLES
    if terminals["give"] in able:
        wanted = ["a statement"] + (["the end of the line"] if "_NEWLINE" in able else [])
    elif terminals["cell"] in able:
        wanted = ["a declaration", *["an M-routine"] * ("NAME" in able)]
    elif "VALUE" in able:
        wanted = ["an expression"]
    elif terminals["**"] in able:
        ends = ("_NEWLINE", "INSERTION_END", *(terminals[text] for text in (":", ")", "]", "}", "else")))
        wanted = ["an operator", *(titles[name] for name in ends if name in able)]
    else:
        wanted = sorted(titles[name] for name in able if name in titles)
    title = f"`{found.value}`" if found.kind in (WORD, SIGN) else _TITLES.get(found.kind, "a template")
    hint = _HINTS.get(str(before.value)) if before.kind == WORD else None
    if found.kind == SIGN and found.value == "**" and "VALUE" in able:
        hint = "dicts are joined with `a | b`, and are not spread with `**`"
    elif found.kind == SIGN and found.value == "," and before.heads:
        hint = 'a heading names one M-routine; with a fixed item, as in [NAME "x"], one can serve several marks'
    return span.error("D301", f"found {title}, expected {either(wanted)}" + (f"; {hint}" if hint else ""))
