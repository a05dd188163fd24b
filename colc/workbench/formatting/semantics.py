"""The cells of the Semantic Statements. They are spaced as Python is, but with blanks round every `=`."""

from collections.abc import Iterator
from dataclasses import dataclass

from colc.model import actions as a
from colc.model.semantics import Semantics
from colc.model.span import Span
from colc.notation.semantics_tokens import SIGN, WORD, Lexeme, tokenize
from colc.runtime.diagnostics import Refusal
from colc.runtime.source import Source
from colc.workbench.formatting.columns import CLOSERS, HANG, OPENERS, Entry, Piece

_OPERATOR_WORDS = {"and", "or", "not", "in", "is", "if", "elif", "else", "for", "while", "give"}


@dataclass(frozen=True)
class _Quoted(Piece):
    """A text of several lines. Its common indentation means nothing, so it moves with the line that it begins in."""

    old_margin: int = 0

    def moved(self, margin: int) -> str:
        first, *rest = self.text.split("\n")
        if any(line[: self.old_margin].strip(" ") for line in rest):
            return self.text
        text = "\n".join([first, *(line and " " * margin + line[self.old_margin :] for line in rest)])
        return text if _meaning(text) == _meaning(self.text) else self.text


def _meaning(quoted: str) -> object:
    try:
        return [lexeme[:2] for lexeme in tokenize(Source(quoted + "\n"), 0, len(quoted) + 1)]
    except Refusal:
        return None


def semantic_entries(part: Span, semantics: Semantics | None) -> Iterator[Entry]:
    nodes = a.walk(*semantics.definitions) if semantics else ()
    prefixes = {
        node.span.start
        for node in nodes
        if isinstance(node, a.Starred) or (isinstance(node, a.Unary) and node.operator != "not")
    }
    depth, line = 0, []
    for lexeme in _whole_texts(tokenize(part.source, part.start, part.end)):
        if lexeme.kind in ("_INDENT", "_DEDENT"):
            depth += 1 if lexeme.kind == "_INDENT" else -1
        elif lexeme.kind != "_NEWLINE":
            line.append(lexeme)
        else:
            yield _entry(part.source.text, line, 2 + HANG * depth, prefixes)
            line = []


def _whole_texts(lexemes: list[Lexeme]) -> Iterator[Lexeme]:
    """A template is one token here, with all that is inserted in it."""
    openers: list[int] = []
    for lexeme in lexemes:
        if lexeme.kind == "_TEMPLATE":
            openers.append(lexeme.start)
        elif lexeme.kind == "_TEMPLATE_END":
            lexeme = Lexeme("TEXT", "", openers.pop(), lexeme.end)
        if not openers:
            yield lexeme


def _entry(text: str, line: list[Lexeme], margin: int, prefixes: set[int]) -> Entry:
    """A block that stands on the line of its head is a cell of its own."""
    pieces: list[Piece] = []
    brackets, lambdas = [""], [0]
    body, slicing = 0, False
    several = "\n" in text[line[0].start : line[-1].start]
    for before, lexeme in zip([line[0], *line], line, strict=False):
        written = text[lexeme.start : lexeme.end]
        blanks = int(not slicing and _is_spaced(before, lexeme, prefixes))
        if several and brackets[-1] == "{" and pieces[-1].text == ":":  # The values of a dict may stand in a column.
            blanks = max(1, lexeme.start - before.end) if "\n" not in text[before.end : lexeme.start] else 1
        if "\n" in written:
            head = text[text.rfind("\n", 0, lexeme.start) + 1 : lexeme.start]
            pieces.append(_Quoted(written, lexeme.start, lexeme.end, blanks, len(head) - len(head.lstrip(" "))))
        else:
            pieces.append(Piece(written, lexeme.start, lexeme.end, blanks))
        slicing = False
        if written in OPENERS:
            brackets.append(written)
            lambdas.append(0)
        elif written in CLOSERS:
            del brackets[-1], lambdas[-1]
        elif written == "lambda" or (written == ":" and lambdas[-1]):
            lambdas[-1] += 1 if written == "lambda" else -1
        elif written == ":":
            slicing = brackets[-1] == "["
            body = body or (0 if brackets[-1] else len(pieces))
    if 0 < body < len(pieces) and "\n" not in text[line[0].start : line[body].start]:
        return Entry(margin, [pieces[:body], pieces[body:]], "head")
    return Entry(margin, [pieces])


def _is_spaced(before: Lexeme, lexeme: Lexeme, prefixes: set[int]) -> bool:
    last, sign = (each.value if each.kind == SIGN else None for each in (before, lexeme))
    if before.start in prefixes and last in ("+", "-", "~", "*"):
        return last == sign == "-"  # or they would begin a comment
    if last in (*OPENERS, ".", "@") or sign in (*CLOSERS, ".", ",", ":", ";"):
        return False
    if sign in ("(", "[") and last in (None, *CLOSERS):
        # `code (x)` is a statement and `code(x)` a call, so here the blank is the writer's to choose.
        return before.end < lexeme.start or (before.kind == WORD and before.value in _OPERATOR_WORDS)
    return True
