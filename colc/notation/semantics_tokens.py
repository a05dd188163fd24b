"""The Semantic Statements as tokens. Indentation becomes tokens, and a template its pieces and insertions."""

import math
import re
import sys
from typing import NamedTuple, NoReturn

from colc.model.span import Span
from colc.runtime.diagnostics import Refusal
from colc.runtime.source import Source
from colc.runtime.wording import name_character

WORD, SIGN = "word", "sign"
NESTING_LIMIT = 50

_TOKEN = re.compile(
    r"""(?:[ \t\f]+|--[^\n]*)*
    (?: (?P<text>r?(?:'''|\"\"\"|'|")) | (?P<word>[^\W\d]\w*)
      | (?P<number>0[xX][0-9a-fA-F_]+|0[bo][0-7_]+|[0-9][0-9_]*(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?)
      | (?P<sign>\*\*|(?://|<<|>>|[-+*/%|&^<>=])=?|!=|[~.,:;@()\[\]{}])
      | (?P<line>\n) | (?P<other>.) | \Z)""",
    re.VERBOSE,
)
_MARGIN = re.compile(r"(?:[ \t\f]*(?:--[^\n]*)?\n)*([ \t\f]*)")
_NOTE = re.compile(r"""[ \t]+note +["']""")
_ESCAPE = re.compile(
    r"""\\(?:([ntrf0\\"'])|x([0-9a-fA-F]{2})|u([0-9a-fA-F]{4})|U(000[0-9a-fA-F]{5}|0010[0-9a-fA-F]{4}))"""
)
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "f": "\f", "0": "\0"}
_FORMAT = re.compile(r"[ \t]*((?:![rsa])?(?::[\w <>=^+\-#,.%*]*)?)\}", re.ASCII)
_NO_INSERTION = re.compile(r"\{(?:[ \t]*|[!:][^{}\n\"]*|[0-9]+,|,[0-9]+)\}")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


class Lexeme(NamedTuple):
    """`kind` is WORD, SIGN or a terminal of the grammar. `heads` marks the first token of a definition."""

    kind: str
    value: str | int | float
    start: int
    end: int
    heads: bool = False


def tokenize(source: Source, start: int, end: int) -> list[Lexeme]:
    return _Scanner(source, start, end).lines()


class _Scanner:
    def __init__(self, source: Source, start: int, end: int) -> None:
        self.source = source
        self.text = source.text[:end]
        self.place = start
        self.found: list[Lexeme] = []
        self.brackets: list[int] = []

    def refuse(self, place: int, message: str, code: str = "D300") -> NoReturn:
        raise Refusal(Span(self.source, place, place).error(code, message))

    def add(self, kind: str, value: str | int | float, start: int, end: int) -> None:
        self.found.append(Lexeme(kind, value, start, end))

    def mark(self, kind: str) -> None:
        """Layout stands at the end of the last token, so that no definition's span takes in what follows it."""
        end = self.found[-1].end
        self.add(kind, "", end, end)

    def lines(self) -> list[Lexeme]:
        margins: list[int] = []
        while (blank := _MARGIN.match(self.text, self.place)) and not self.at_end(blank.end()):
            self.place = blank.end()
            margin = len(blank[1].expandtabs())
            if not margins:
                margins.append(margin)
            elif margin > margins[-1]:
                margins.append(margin)
                self.add("_INDENT", "", self.place, self.place)
            while margin < margins[-1] and len(margins) > 1:
                margins.pop()
                self.mark("_DEDENT")
            if margin != margins[-1]:
                self.refuse(self.place, "this line is not indented like any block that it could belong to")
            first = len(self.found)
            self.line()
            self.found[first] = self.found[first]._replace(heads=len(margins) == 1)
            self.mark("_NEWLINE")
        for _ in margins[1:]:
            self.mark("_DEDENT")
        return self.found

    def at_end(self, place: int) -> bool:
        return place == len(self.text) or self.text.startswith("--", place)

    def line(self) -> None:
        while self.token() and (
            self.brackets or self.text[self.place - 1] != "\n" or _NOTE.match(self.text, self.place)
        ):
            pass
        if self.brackets:
            self.refuse(self.brackets[-1], f"this `{self.text[self.brackets[-1]]}` is never closed")

    def token(self) -> bool:
        """Reads one token or line break. False at the end of the text."""
        found = _TOKEN.match(self.text, self.place)
        assert found
        self.place = found.end()
        if (kind := found.lastgroup) is None:
            return False
        text, start = found[kind], found.start(kind)
        if kind == "text":
            self.quoted(text, start)
        elif kind == "number":
            self.add("VALUE", self.number(text, start), start, self.place)
        elif kind == "other":
            hint = "; a comment begins with `--`" if text == "#" else ""
            self.refuse(start, f"{name_character(text)} has no meaning here{hint}")
        elif kind != "line":
            self.add(kind, text, start, self.place)
            if text in _CLOSERS:
                self.enter(start)
            elif text in _CLOSERS.values() and self.brackets:
                opener = self.brackets.pop()
                if _CLOSERS[self.text[opener]] != text:
                    self.refuse(opener, f"this `{self.text[opener]}` is never closed")
        return True

    def enter(self, place: int) -> None:
        self.brackets.append(place)
        if len(self.brackets) > NESTING_LIMIT:
            self.refuse(place, f"brackets are nested more than {NESTING_LIMIT} deep", "D302")

    def number(self, text: str, start: int) -> int | float:
        is_real = re.fullmatch(r"[0-9_]+[.eE].*", text)
        try:
            value = float(text) if is_real else int(text, 0 if text[1:2].isalpha() else 10)
        except ValueError:
            value = math.inf
        if value > sys.float_info.max:
            self.refuse(start, "this number is malformed or too large")
        return value

    def quoted(self, opener: str, start: int) -> None:
        text, quote = self.text, opener.lstrip("r")
        raw, first = opener != quote, len(self.found)
        template = not raw and quote[0] == '"'
        margin, stop = self.layout(quote) if len(quote) == 3 else (0, -1)
        piece: list[str] = []
        while not text.startswith(quote, self.place):
            character = text[self.place : self.place + 1]
            if self.place == stop:
                self.place = text.index(quote, stop)
            elif not character or (character == "\n" and len(quote) == 1):
                self.refuse(start, "this text is never closed")
            elif character == "\\" and not raw:
                piece.append(self.escape())
            elif template and text.startswith(("{{", "}}"), self.place):
                piece.append(character)
                self.place += 2
            elif template and character == "{":
                self.add("PIECE", "".join(piece), self.place, self.place)
                piece.clear()
                self.insertion(len(quote) == 3)
            else:
                piece.append(character)
                self.place += 1
                if character == "\n":
                    self.skip_margin(margin)
        self.place += len(quote)
        if len(self.found) == first:
            self.add("TEXT", "".join(piece), start, self.place)
        else:
            self.found.insert(first, Lexeme("_TEMPLATE", "", start, start + len(opener)))
            self.add("PIECE", "".join(piece), self.place, self.place)
            self.add("_TEMPLATE_END", "", self.place - 1, self.place)

    def layout(self, quote: str) -> tuple[int, int]:
        """For a text of several lines: skips its first line break, and finds its margin and its last line break."""
        end = self.text.find(quote, self.place)
        lines = self.text[self.place : max(end, 0)].split("\n")
        if len(lines) == 1:
            return 0, -1
        margin = min((len(line) - len(line.lstrip(" \t")) for line in lines[1:] if line.strip(" \t")), default=0)
        stop = -1 if lines[-1].strip(" \t") else end - len(lines[-1]) - 1
        if not lines[0].strip(" \t"):
            self.place += len(lines[0])
            if self.place != stop:
                self.place += 1
                self.skip_margin(margin)
        return margin, stop

    def skip_margin(self, margin: int) -> None:
        head = self.text[self.place : self.place + margin]
        self.place += len(head) - len(head.lstrip(" \t"))

    def escape(self) -> str:
        if not (found := _ESCAPE.match(self.text, self.place)):
            self.refuse(self.place, r"this is no escape; write \\ for a backslash, or use r'...'")
        self.place = found.end()
        return _ESCAPES.get(found[1], found[1]) if found[1] else chr(int(found[2] or found[3] or found[4], 16))

    def insertion(self, spans_lines: bool) -> None:
        start = self.place
        if empty := _NO_INSERTION.match(self.text, start):
            self.refuse(start, f"`{empty[0]}` inserts nothing; to keep braces, double them or write the text in '...'")
        self.place += 1
        self.add("_INSERTION", "", start, self.place)
        self.enter(start)
        depth = len(self.brackets)
        while True:
            ahead = _TOKEN.match(self.text, self.place)
            assert ahead
            if len(self.brackets) == depth:
                if end := _FORMAT.match(self.text, self.place):
                    self.place = end.end()
                    self.add("INSERTION_END", end[1], self.place - 1, self.place)
                    self.brackets.pop()
                    return
                if ahead["sign"] in (":", "}"):
                    message = "an insertion ends with `}`, or with a fixed format as in `{n:>4}`"
                    self.refuse(ahead.start("sign"), f"{message}; for one that is worked out, call `format`")
            # A quote that nothing closes on its line is the template's own.
            rest = self.text[ahead.end() : self.text.find("\n", ahead.end())] if ahead["text"] else ""
            stray = ahead["text"] and (ahead["text"][-1] not in rest)
            if stray or (ahead["line"] and not spans_lines) or not self.token():
                if "--" in ahead[0]:
                    self.refuse(start, "this `{` is never closed, since `--` begins a comment in it")
                self.refuse(start, "this `{` is never closed; write `{{` for a brace, or use a plain text in '...'")
