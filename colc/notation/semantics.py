"""Reads the Semantic Statements of a file, and merges those of several files.

Few words are reserved. Any other is a keyword only where the parser can take it and the next token does not show it
to be a name, so `code = 1` and `table.get(x)` mean what they would in Python.
"""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cache
from importlib.resources import files
from typing import Any

from lark import Lark, Token, UnexpectedToken

from colc.model.semantics import Body, Cell, Definition, Event, Passes, Procedure, Routine, Semantics, passes_of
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
_DECLARING = {"cell", "constant", "stack", "buffer", "record", "enum", "table", "passes", "from", "procedure", "at"}
_JOINING = {"to", "with", "at", "note"}
_TITLES = {
    "NAME": "a name", "VALUE": "a number", "TEXT": "a text", "_TEMPLATE": "a template", "INSERTION_END": "`}`",
    "_NEWLINE": "the end of the line", "_INDENT": "an indented block", "_DEDENT": "the end of the block",
    "$END": "the end of the semantics",
}  # fmt: skip
_HINTS = {
    "return": "write `give`",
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
            kind = _classify(lexemes[index - 1], lexeme, lexemes[index + 1], terminals, parser.choices())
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
    return build(tree, source)


def _classify(before: Lexeme, word: Lexeme, after: Lexeme, terminals: dict[str, str], able: Collection[str]) -> str:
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
    is_name = (
        text in _DECLARING
        or following in (".", ",")
        or (after.kind == SIGN and str(following).endswith("="))
        or (following in ("(", "[") and after.start == word.end)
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
        wanted = ["a declaration", "an M-routine"]
    elif "VALUE" in able:
        wanted = ["an expression"]
    elif terminals["**"] in able:
        ends = ("_NEWLINE", "INSERTION_END", *(terminals[text] for text in (":", ")", "]", "}", "else")))
        wanted = ["an operator", *(titles[name] for name in ends if name in able)]
    else:
        wanted = sorted(titles[name] for name in able if name in titles)
    title = f"`{found.value}`" if found.kind in (WORD, SIGN) else _TITLES.get(found.kind, "a template")
    hint = _HINTS.get(str(before.value)) if before.kind == WORD else None
    return span.error("D301", f"found {title}, expected {either(wanted)}" + (f"; {hint}" if hint else ""))


def merge_semantics(parts: list[Semantics], overrides: Callable[[Source, Source], bool]) -> Semantics:
    """One whole from the parts, which stand included first. `overrides(a, b)` says that file a includes file b.

    A replacement takes the place of what it replaces. Definitions that clash are all kept, for the checks to report.
    """
    definitions = [each for part in parts for each in part.definitions]
    passes = next((each.names for each in reversed(definitions) if isinstance(each, Passes)), ("",))
    groups: dict[object, list[Definition]] = {}
    for definition in definitions:
        group = groups.setdefault(_key(definition), [])
        group[:] = [
            earlier
            for earlier in group
            if earlier.span.source is definition.span.source
            or not overrides(definition.span.source, earlier.span.source)
            or not _replaces(definition, earlier, passes)
        ]
        group.append(definition)

    cells: dict[Source, set[str]] = {}
    for definition in definitions:
        if isinstance(definition, Cell):
            cells.setdefault(definition.span.source, set()).add(definition.name)

    @cache
    def foreign(source: Source) -> frozenset[str]:
        above = {other for other in cells if other is not source and overrides(other, source)}
        known = {name for other in cells.keys() - above for name in cells[other]}
        return frozenset(name for other in above for name in cells[other] - known)

    merged = (each for group in groups.values() for each in group)
    return Semantics(
        tuple(replace(each, foreign=foreign(each.span.source)) if isinstance(each, Body) else each for each in merged)
    )


def _key(definition: Definition) -> object:
    """Definitions with one key may replace each other."""
    match definition:
        case Routine(name):
            return Routine, name
        case Event():
            return id(definition)
        case Passes():
            return Passes
        case Procedure(name) if definition.record:
            return name, definition.record
    return definition.name


def _replaces(later: Definition, earlier: Definition, passes: tuple[str, ...]) -> bool:
    if isinstance(later, Routine) and isinstance(earlier, Routine):
        same = len(later.operands) == len(earlier.operands) and len(later.items) == len(earlier.items)
        return not same or bool(set(passes_of(later, passes)) & set(passes_of(earlier, passes)))
    return True
