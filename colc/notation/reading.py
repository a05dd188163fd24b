"""What the readers of the three parts share: quoted texts, and Lark's failures put in the notation's words."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, Transformer, Tree, UnexpectedInput, UnexpectedToken
from lark.exceptions import VisitError
from lark.lexer import PatternStr
from lark.tree import Meta

from colc.model.span import Span
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.runtime.source import Source
from colc.runtime.wording import either, name_character

NESTING_LIMIT = 200

_ESCAPE = re.compile(r"\\(x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U00(?:0[0-9a-fA-F]|10)[0-9a-fA-F]{4}|.)", re.DOTALL)
_SIMPLE = {"n": "\n", "t": "\t", "r": "\r", "f": "\f", "\\": "\\", '"': '"', "'": "'"}
_TITLES = {
    "$END": "the end of the line",
    "NAME": "a name",
    "LABEL": "a name",
    "STRING": "a quoted text",
    "PATTERN": "a /pattern/",
    "ERROR": "an error code such as E101",
}


def unquote(quoted: str) -> str:
    """The text that `quoted` stands for. A backslash that begins no escape stands for itself."""

    def meaning(escape: re.Match[str]) -> str:
        return chr(int(escape[1][1:], 16)) if len(escape[1]) > 1 else _SIMPLE.get(escape[1], escape[0])

    return _ESCAPE.sub(meaning, quoted[1:-1])


def explain(error: UnexpectedInput, source: Source, offset: int, parser: Lark) -> Diagnostic:
    """Lark's failure in the text that begins at `offset`."""
    if isinstance(error, UnexpectedToken):
        ended = error.token.type == "$END"
        place = offset + ((error.token.end_pos if ended else error.token.start_pos) or 0)
        found = _TITLES["$END"] if ended else f"`{error.token.splitlines()[0]}`"
        expected = error.accepts or error.expected
    else:
        place = offset + (error.pos_in_stream or 0)
        if source.text[place] in "\"'":
            return Diagnostic(source, place, "error", "D001", "this text has no closing quote on its line")
        found, expected = name_character(source.text[place]), getattr(error, "allowed", None) or set()

    def title(terminal: str) -> str:
        if terminal in _TITLES:
            return _TITLES[terminal]
        pattern = parser.get_terminal(terminal).pattern
        return f"`{pattern.value}`" if isinstance(pattern, PatternStr) else terminal.lower().strip("_")

    titles = sorted({title(terminal) for terminal in expected if terminal not in parser.ignore_tokens})
    return Diagnostic(source, place, "error", "D001", f"found {found}, expected {either(titles)}")


class Builder(Transformer[Token, Any]):
    """Turns the tree of one entry into the model. A subclass names its grammar, and has a method for each rule."""

    grammar: str
    starts: tuple[str, ...]

    def __init__(self, written: Span) -> None:
        super().__init__()
        self.written = written

    def span(self, at: Meta | Token) -> Span:
        if isinstance(at, Meta) and at.empty:
            return self.written
        return Span(
            self.written.source, self.written.start + (at.start_pos or 0), self.written.start + (at.end_pos or 0)
        )

    def symbol_text(self, quoted: Token) -> str:
        if len(quoted) == 2:
            raise Refusal(self.span(quoted).error("D003", "a symbol cannot be empty; in a rule, nothing is written ()"))
        return unquote(quoted)

    def read(self, start: str) -> Any:
        parser = _parser(self.grammar, self.starts)
        try:
            tree = parser.parse(self.written.text, start=start)
        except UnexpectedInput as error:
            raise Refusal(explain(error, self.written.source, self.written.start, parser)) from None
        if _depth(tree) > NESTING_LIMIT:
            raise Refusal(self.written.error("D002", "this is nested too deeply; give its inner parts names"))
        try:
            return self.transform(tree)
        except VisitError as error:
            raise error.orig_exc from None


@cache
def _parser(grammar: str, starts: tuple[str, ...]) -> Lark:
    text = Path(__file__).with_name(grammar).read_text(encoding="utf-8")
    return Lark(text, parser="lalr", start=list(starts), propagate_positions=True)


def _depth(tree: Tree[Token]) -> int:
    depth, level = 0, [tree]
    while level:
        depth, level = depth + 1, [child for node in level for child in node.children if isinstance(child, Tree)]
    return depth


def lines(part: Span) -> list[Span]:
    """The lines of `part` that hold more than a comment, without their indentation."""
    found = re.compile(r"^[ \t\f]*+(?!--)(.+)", re.MULTILINE).finditer(part.source.text, part.start, part.end)
    return [Span(part.source, *line.span(1)) for line in found]


def join(first: Span, last: Span) -> Span:
    return Span(first.source, first.start, last.end)
