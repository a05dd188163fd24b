"""ANTLR's lexer rules written out: with no names, and with a set for each character."""

from colc.lowering.graphs import reached
from colc.runtime.diagnostics import Refusal
from colc.workbench.importing import characters, written
from colc.workbench.importing.antlr_notation import CASELESS, EOF
from colc.workbench.importing.written import (
    Characters,
    Definition,
    Either,
    Except,
    Literal,
    Name,
    Part,
    Ranges,
    Repeat,
    Row,
)

DEPTH_LIMIT = 8
SIZE_LIMIT = 3000
_NO_TEXT = Characters(())


class Expansion:
    def __init__(self, definitions: dict[str, Definition]) -> None:
        self.definitions = definitions
        self.bodies = {name: definition.body for name, definition in definitions.items()}
        self.uses = {name: _names(body) for name, body in self.bodies.items()}
        self.recursive = {name for name, body in self.bodies.items() if name in self.needed(body)}
        self.expansions: dict[str, Part] = {}

    def needed(self, part: Part) -> list[str]:
        return reached(_names(part), lambda name: self.uses[name])

    def expand(self, part: Part, owner: Definition | None = None, depth: int | None = None) -> Part:
        """The `owner` says whether case counts."""
        cased = characters.in_both_cases if owner and CASELESS in owner.modifiers else tuple
        match part:
            case Name(name) if name == EOF:
                return Characters(characters.END_OF_TEXT)
            case Name(name) if name in self.recursive:
                inner = self.depth(name) - 1 if depth is None else depth - 1
                return self.expand(self.bodies[name], self.definitions[name], inner) if inner >= 0 else _NO_TEXT
            case Name(name):
                if name not in self.expansions:
                    definition = self.definitions[name]
                    self.expansions[name] = self.expand(self.bodies[name], definition)
                    if not _is_small(self.expansions[name], 30 * SIZE_LIMIT):
                        raise Refusal(definition.span.error("D504", f"`{name}` is too long when written out"))
                return self.expansions[name]
            case Literal(text):
                return written.row([Characters(cased(characters.of_text(letter))) for letter in text])
            case Characters(ranges):
                return Characters(cased(ranges))
            case Except(parts):
                if not (excluded := one_set(tuple(self.expand(one, owner) for one in parts))):
                    raise Refusal(part.span.error("D501", "`~` in a token excludes single characters only"))
                return Characters(characters.complement(excluded.ranges))
        return _plain(written.changed(part, lambda inner: self.expand(inner, owner, depth)))

    def ranges(self, part: Part) -> Ranges:
        """All the characters that a part can hold."""
        sets = (one for one in written.within(self.expand(part)) if isinstance(one, Characters))
        return characters.union(pair for one in sets for pair in one.ranges)

    def depth(self, name: str) -> int:
        """How deep a rule that holds itself is written out."""
        depth = 1
        while depth < DEPTH_LIMIT and _is_small(self.expand(Name(name), depth=depth + 1), SIZE_LIMIT):
            depth += 1
        return depth


def one_set(parts: tuple[Part, ...]) -> Characters | None:
    """The choice between these, if each is one character."""
    ranges: list[tuple[int, int]] = []
    for part in parts:
        if isinstance(part, Literal) and len(part.text) == 1:
            ranges += characters.of_text(part.text)
        elif isinstance(part, Characters):
            ranges += part.ranges
        else:
            return None
    return Characters(characters.union(ranges))


def fixed_text(part: Part) -> tuple[str | None, bool]:
    """The one text of a part that is written out, and whether it may be in either case."""
    text, cases = "", set()
    for inner in part.parts if isinstance(part, Row) else (part,):
        piece, caseless = fixed_text(inner) if isinstance(inner, Row) else _fixed_character(inner)
        if piece is None:
            return None, False
        text += piece
        cases |= {caseless} if piece.lower() != piece.upper() else set()
    return text if text and len(cases) < 2 else None, True in cases


def _fixed_character(part: Part) -> tuple[str | None, bool]:
    ranges = part.ranges if isinstance(part, Characters) else ()
    if not 0 < sum(last - first + 1 for first, last in ranges) <= 2 or ranges[-1][1] > characters.LAST:
        return None, False
    low, high = chr(ranges[0][0]), chr(ranges[-1][1])
    return high if high in (low, low.swapcase()) else None, high != low


def _plain(part: Part) -> Part:
    """Without the ways that fit no text, and with one set for a choice of sets."""
    match part:
        case Row(parts) if _NO_TEXT in parts:
            return _NO_TEXT
        case Either(parts):
            return one_set(parts) or written.either([one for one in parts if one != _NO_TEXT] or [_NO_TEXT])
        case Repeat(body, least) if body == _NO_TEXT:
            return _NO_TEXT if least else Row()
    return part


def _names(part: Part) -> list[str]:
    return [name.text for name in written.names_in(part) if name.text != EOF]


def _is_small(part: Part, limit: int) -> bool:
    return all(number < limit for number, _ in enumerate(written.within(part)))
