"""What can be told about a pattern of Python's `re` without running it."""

import re
import re._parser as sre  # type: ignore[import-not-found]
import warnings
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import takewhile
from typing import Any

# The pieces of a pattern's text: a set, an escape, the opening of a group, a count, a {name}, or one character.
PIECE = re.compile(
    r"\[\^?+\]?+(?:[^\]\\]|\\.)*+\]|\\(?:x..|u.{4}|U.{8}|N\{.*?\}|[0-7]{3}|\d\d?|.)"
    r"|\(\?(?:P<\w+>|P=\w+\)|\(\w+\)|#.*?\)|<[=!]|[=!>]|[-a-zA-Z]*[:)])|\{(?:\d+,?\d*|,\d+|[^\W\d]\w*)\}|.",
    re.DOTALL,
)
_BACK_REFERENCE = re.compile(r"\\[1-9]\d?|\(\?P=.*|\(\?\(.*")
_CATEGORIES = {"DIGIT": r"\d", "NOT_DIGIT": r"\D", "SPACE": r"\s", "NOT_SPACE": r"\S", "WORD": r"\w", "NOT_WORD": r"\W"}
_FLAGS = {"a": re.ASCII, "i": re.IGNORECASE, "s": re.DOTALL}
_CHARACTERS = {"LITERAL", "NOT_LITERAL", "ANY", "IN"}
_CONTEXT = {"AT", "ASSERT", "ASSERT_NOT", "GROUPREF", "GROUPREF_EXISTS", "FAILURE"}
# ASCII, and one of each sort of other character that \d, \s, \w and letter case tell apart.
_SORTS = "".join(map(chr, range(128))) + "\x85\xa0\xb2\xc9\xd7\xe9\u0130\u0131\u017f\u0663\u2003\u212a\u4e2d\U0001f600"

Tree = list[tuple[Any, Any]]


@cache
def parse(pattern: str) -> Any:
    """Raises re.error. The result is a list of (operation, argument)."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            re.compile(pattern)
        except (Warning, OverflowError, RecursionError) as fault:
            raise re.error(str(fault)) from None
        return sre.parse(pattern)


def without_captures(pattern: str) -> str:
    """The same pattern with groups that capture nothing, unless it refers back to them."""
    pieces = PIECE.findall(pattern)
    if any(map(_BACK_REFERENCE.fullmatch, pieces)):
        return pattern
    return "".join("(?:" if piece == "(" or piece.startswith("(?P<") else piece for piece in pieces)


def with_blanks(pattern: str, blanks: str) -> str:
    """The pattern with blanks allowed before each character. A symbol never begins with them."""
    pieces, looking = [], [False]
    for piece in PIECE.findall(pattern):
        if piece[0] == "(" and not piece.endswith(")"):
            looking.append(looking[-1] or piece.startswith("(?<"))
        elif piece == ")":
            looking.pop()
        elif not looking[-1] and not re.fullmatch(r"[|*+?^$]|\{.+\}|\\[AbBZ]|\(.*", piece):
            piece = f"(?:{blanks}{piece})"
        pieces.append(piece)
    return "".join(pieces)


def branches(operation: Any, argument: Any) -> list[Tree]:
    """The parts that a node matches one of."""
    match operation.name:
        case "BRANCH":
            return list(argument[1])
        case "SUBPATTERN" | "MAX_REPEAT" | "MIN_REPEAT" | "POSSESSIVE_REPEAT":
            return [argument[-1]]
        case "ATOMIC_GROUP":
            return [argument]
        case "GROUPREF_EXISTS":
            return [argument[1], argument[2] or []]
    return []


def _nodes(tree: Tree, flags: int = 0) -> Iterator[tuple[Any, Any, int]]:
    for operation, argument in tree:
        yield operation, argument, flags
        for branch in branches(operation, argument):
            yield from _nodes(branch, flags_within(operation, argument, flags))


def flags_within(operation: Any, argument: Any, flags: int) -> int:
    return int((flags | argument[1]) & ~argument[2]) if operation.name == "SUBPATTERN" else flags


def character_pattern(operation: Any, argument: Any, flags: int) -> str:
    """The text of a node that matches one character."""

    def member(operation: Any, argument: Any) -> str:
        match operation.name:
            case "NEGATE":
                return "^"
            case "RANGE":
                return "-".join(re.escape(chr(code)) for code in argument)
            case "CATEGORY":
                return _CATEGORIES[argument.name.removeprefix("CATEGORY_")]
        return re.escape(chr(argument))

    match operation.name:
        case "ANY":
            text = "."
        case "IN":
            text = f"[{''.join(member(*each) for each in argument)}]"
        case "NOT_LITERAL":
            text = f"[^{re.escape(chr(argument))}]"
        case _:
            text = re.escape(chr(argument))
    letters = "".join(letter for letter, flag in _FLAGS.items() if flags & flag)
    return f"(?{letters}:{text})" if letters else text


# The characters that a match can begin with, and whether it can be empty. Look-around is taken to hold always, so both
# may err only toward more: a form may be tried in vain, but is never passed over.
def _leftmost(tree: Tree, flags: int) -> tuple[list[str], bool]:
    found: list[str] = []
    for operation, argument in tree:
        if operation.name in _CHARACTERS:
            return [*found, character_pattern(operation, argument, flags)], False
        if operation.name == "GROUPREF":
            found.append("(?s:.)")
        inner = [
            _leftmost(branch, flags_within(operation, argument, flags)) for branch in branches(operation, argument)
        ]
        found += [character for characters, _ in inner for character in characters]
        if (
            inner
            and not any(empty for _, empty in inner)
            and not (operation.name.endswith("REPEAT") and not argument[0])
        ):
            return found, False
    return found, True


def can_be_empty(pattern: str) -> bool:
    return _leftmost(parse(pattern), 0)[1]


def first(pattern: str) -> str:
    """A pattern that matches each character that a match of `pattern` can begin with."""
    characters, empty = _leftmost(parse(pattern), 0)
    return "" if empty else "|".join(dict.fromkeys(characters))


def can_hold(pattern: str, character: str) -> bool:
    nodes = _nodes(parse(pattern))
    return any(re.match(character_pattern(*node), character) for node in nodes if node[0].name in _CHARACTERS)


def depends_on_context(pattern: str) -> bool:
    """Whether a match may depend on more than the text that it takes."""
    tree = parse(pattern)
    return tree.state.groups > 1 or any(operation.name in _CONTEXT for operation, _, _ in _nodes(tree))


def _outermost(pattern: str) -> Tree:
    tree = list(parse(pattern))
    while len(tree) == 1 and tree[0][0].name == "SUBPATTERN":
        tree = list(tree[0][1][-1])
    return tree


def beginning(pattern: str) -> str:
    """The text that every match begins with, but for letter case."""
    return "".join(chr(code) for _, code in takewhile(lambda node: node[0].name == "LITERAL", _outermost(pattern)))


def opener(pattern: str) -> str:
    """The beginning, if something of any length and then a closer must follow it."""
    names = [operation.name for operation, _ in _outermost(pattern)]
    closed = names[-1:] == ["LITERAL"] and any(name.endswith("REPEAT") for name in names)
    return beginning(pattern) if closed else ""


def alphabet(patterns: Iterable[str]) -> set[str]:
    """Characters that stand for all others, as far as these patterns can tell them apart."""
    codes: set[int] = set()
    for operation, argument, _ in (node for pattern in patterns for node in _nodes(parse(pattern))):
        for kind, value in argument if operation.name == "IN" else [(operation, argument)]:
            codes.update(value if kind.name == "RANGE" else [value] if kind.name.endswith("LITERAL") else [])
    near = {chr(code + step) for code in codes for step in (-1, 0, 1) if 0 <= code + step < 0x110000}
    return {*_SORTS, *near, *(character.swapcase()[0] for character in near)}
