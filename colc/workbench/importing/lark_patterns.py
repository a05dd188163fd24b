"""Lark's terminals as patterns: each as Lark puts it together, and as COL writes it, with {names}."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from colc.lowering import patterns
from colc.model.span import Span
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.workbench.importing import characters, written
from colc.workbench.importing.lark_notation import Module
from colc.workbench.importing.properties import PROPERTY, having
from colc.workbench.importing.written import Definition, Either, Literal, Name, Part, Regex, Repeat, Row

SIZE_LIMIT = 100_000
_EXPONENT = "[eE][+-]?[0-9]+"
_FLOAT = rf"(?:[0-9]+\.[0-9]*|\.[0-9]+)(?:{_EXPONENT})?|[0-9]+{_EXPONENT}"
_NUMBER = rf"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:{_EXPONENT})?"
# Terminals of common.lark, each as one pattern that takes the same.
_COMMON = {
    "HEXDIGIT": "[0-9A-Fa-f]",
    "LETTER": "[A-Za-z]",
    "WORD": "[A-Za-z]+",
    "CNAME": "[A-Za-z_][A-Za-z0-9_]*",
    "INT": "[0-9]+",
    "SIGNED_INT": "[+-]?[0-9]+",
    "FLOAT": _FLOAT,
    "SIGNED_FLOAT": f"[+-]?(?:{_FLOAT})",
    "NUMBER": _NUMBER,
    "SIGNED_NUMBER": f"[+-]?{_NUMBER}",
    "WS_INLINE": r"[ \t]+",
    "NEWLINE": r"(?:\r?\n)+",
}
# The two are alike only as whole terminals: inside another, Lark's can go on past a quote.
_LARKS_STRING, _STRING = r'".*?(?<!\\)(\\\\)*?"', r'"[^"\\\n]*(?:\\.[^"\\\n]*)*"'
_PIECE = re.compile(f"{PROPERTY}|{patterns.PIECE.pattern}", re.DOTALL)


@dataclass(frozen=True)
class Composed:
    """`regex` is for `re`. `size` is the length of Lark's own text, by which it orders terminals of one width."""

    regex: str
    size: int
    flags: str = ""
    text: str | None = None
    is_string: bool = False

    @property
    def whole(self) -> str:
        return f"(?{self.flags}:{self.regex})" if self.flags else self.regex

    @property
    def whole_size(self) -> int:
        return (len(re.escape(self.text)) if self.is_string and self.text else self.size) + 5 * len(self.flags)

    def widths(self, span: Span) -> tuple[int, int]:
        try:
            least, most = patterns.parse(self.whole).getwidth()
        except re.error as error:
            raise Refusal(span.error("D501", f"this pattern is faulty: {error.msg}")) from None
        return least, most


class Patterns:
    def __init__(self, module: Module, warnings: list[Diagnostic]) -> None:
        self.scopes, self.common, self.warnings = module.scopes, module.common, warnings
        self.known: dict[Definition, Composed | None] = {}

    def of(self, definition: Definition) -> Composed:
        if definition not in self.known:
            self.known[definition] = None
            self.known[definition] = self.compose(definition.body, definition)
        if (composed := self.known[definition]) is None:
            raise Refusal(definition.span.error("D503", f"the terminal `{definition.name}` holds itself"))
        if len(composed.regex) > SIZE_LIMIT:
            raise Refusal(definition.span.error("D504", f"`{definition.name}` is too long when written out"))
        return composed

    def compose(self, part: Part, owner: Definition) -> Composed:
        match part:
            case Name(name):
                return self.of(self.scopes[owner][name])
            case Literal(text, flags):
                return Composed(characters.escaped(text), len(text), flags, text, True)
            case Regex(regex, flags):
                if inline := re.match(r"\(\?([imsxu]+)\)", regex):
                    flags += inline[1]
                clean = _cleaned(regex[inline.end() if inline else 0 :], "x" in flags, part.span, self.warnings)
                fixed = re.fullmatch(r"(?:[^][\\.^$*+?{}|()]|\\[^\w])+", clean) and re.sub(r"\\(.)", r"\1", clean)
                return Composed(clean, len(regex), "".join(sorted(set(flags) & set("ims"))), fixed or None)
            case Repeat(body, least, most):
                inner, suffix = self.compose(body, owner), written.suffix(least, most)
                return Composed(f"(?:{inner.whole}){suffix}", inner.whole_size + 4 + len(suffix), inner.flags)
            case Either(parts) if parts:
                inners = [self.compose(inner, owner) for inner in self.ordered(parts, owner)]
                size = sum(inner.whole_size + 1 for inner in inners) + 3
                return Composed(f"(?:{'|'.join(inner.whole for inner in inners)})", size)
            case Row(parts):
                inners = [self.compose(inner, owner) for inner in parts]
                return Composed("".join(inner.whole for inner in inners), sum(inner.whole_size for inner in inners))
        return Composed(r"[^\s\S]", 0)

    def ordered(self, parts: tuple[Part, ...], owner: Definition) -> list[Part]:
        """Lark tries the widest alternative first."""

        def rank(part: Part) -> tuple[int, int, int]:
            composed = self.compose(part, owner)
            least, most = composed.widths(owner.span)
            return -most, -least, -composed.size

        return sorted(parts, key=rank)

    def form(self, definition: Definition, name_of: Callable[[Definition], str]) -> str:
        """`name_of` gives the name by which a pattern may hold another terminal."""
        flags = self.common_flags(definition)

        def is_bare_text(other: Definition) -> bool:
            return bool(self.of(other).text) and other.remarks == written.Remarks()

        def show(part: Part, owner: Definition, tightness: int) -> str:
            match part:
                case Name(name):
                    other = self.scopes[owner][name]
                    if not _stands_alone(self.of(other).whole) or "__MORE_" in name or is_bare_text(other):
                        return show(other.body, other, tightness)
                    return f"{{{name_of(other)}}}"
                case Repeat(body, least, most):
                    text, level = show(body, owner, 2) + written.suffix(least, most), 1
                case Either(parts) if parts and all(_is_sign(one) for one in parts):
                    signs = "".join(one.text for one in parts if isinstance(one, Literal))
                    text, level = characters.pattern_of(characters.of_text(signs)), 2
                case Either(parts) if parts:
                    text, level = "|".join(show(inner, owner, 0) for inner in self.ordered(parts, owner)), 0
                case Row(parts):
                    text, level = "".join(show(inner, owner, 1) for inner in parts), 1
                case _:  # Lark puts no brackets round a pattern in a row.
                    text = self.compose(part, owner).regex if flags else self.compose(part, owner).whole
                    level = 1 + (len(_PIECE.findall(text)) == 1)
            return text if level >= tightness else f"(?:{text})"

        if self.of(definition).whole == _LARKS_STRING:
            return f"/{_STRING}/"
        if regex := _COMMON.get(self.common.get(definition, "")):
            return f"/{regex}/"
        return f"/{show(definition.body, definition, 0)}/{flags}"

    def common_flags(self, definition: Definition) -> str:
        """Those that all its pieces have, and that can so stand after the whole."""
        pieces = [one for one in written.within(definition.body) if isinstance(one, Name | Literal | Regex)]
        if len(pieces) > 1 and not all(isinstance(one, Literal) for one in pieces):
            return ""
        flags = {"" if isinstance(one, Name) else self.compose(one, definition).flags for one in pieces}
        return flags.pop() if len(flags) == 1 and (len(pieces) > 1 or pieces == [definition.body]) else ""


def _is_sign(part: Part) -> bool:
    return isinstance(part, Literal) and len(part.text) == 1 and not part.flags


def _stands_alone(regex: str) -> bool:
    """Whether it means the same with brackets round it."""
    depth = 0
    for piece in _PIECE.findall(regex):
        depth += (piece[0] == "(" and piece[-1] != ")") - (piece == ")")
        if depth < 0 or (piece == "|" and not depth):
            return False
    try:
        return bool(patterns.parse(regex).state.groups == 1 or patterns.without_captures(regex) != regex)
    except re.error:
        return False


def _cleaned(regex: str, verbose: bool, span: Span, warnings: list[Diagnostic]) -> str:
    """The same pattern on one line, with nothing in it that COL or a later Python would read otherwise."""

    def character(piece: str, in_set: bool) -> str:
        if re.fullmatch(PROPERTY, piece):
            ranges = having(piece, span, warnings)
            return characters.members(ranges) if in_set else characters.pattern_of(ranges)
        if len(piece) == 2 and piece[0] == "\\" and not piece[1].isprintable():
            return characters.legible(piece[1])
        return characters.escaped(piece, "/[" if in_set else "/") if len(piece) == 1 else piece

    pieces, in_comment = [], False
    while regex:
        piece = found[0] if (found := _PIECE.match(regex)) and not in_comment else regex[0]
        regex = regex[len(piece) :]
        if verbose and (in_comment or piece == "#" or piece.isspace()):
            in_comment = (in_comment or piece == "#") and piece != "\n"
        elif piece[0] == "[" and len(piece) > 1:
            inside = "".join(character(one, True) for one in re.findall(rf"(?s){PROPERTY}|\\.|.", piece[1:-1]))
            pieces.append("[" + re.sub(r"\\.|([&|~])\1|--", _undoubled, inside) + "]")
        elif re.fullmatch(r"\{[^\W\d]\w*\}", piece):
            pieces.append(f"\\{piece[:-1]}\\}}")
        elif not piece.startswith("(?#"):
            pieces.append(character(piece, False))
    return "".join(pieces)


def _undoubled(found: re.Match[str]) -> str:
    if found[0] == "--":
        return r"\--" if found.string[: found.start()] in ("", "^") else r"-\-"
    return f"{found[1]}\\{found[1]}" if found[1] else found[0]
