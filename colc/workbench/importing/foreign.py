"""A grammar on its way in: its symbols and rules in COL's terms, with no marks yet that build nodes."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import Enum

from colc.model import syntax as model
from colc.model.span import Span
from colc.model.syntax import Expression, sequence
from colc.runtime.diagnostics import Diagnostic
from colc.workbench.importing import written
from colc.workbench.importing.characters import escaped
from colc.workbench.importing.written import Part, Remarks

COUNT_LIMIT = 40
NONE = "none"
RESERVED = (
    "ANY", "LEXICON", "SYNTAX", "SEMANTICS",
    "skip", "words", "soft", "ignore", "mode", "spelling", "indentation", "nested", "none", "as",
)  # fmt: skip


class Role(Enum):
    CLASS = "class"
    DELIMITER = "delimiter"
    FRAGMENT = "fragment"
    SKIP = "skip"


@dataclass(eq=False)
class Token:
    """An entry of the lexicon. `text` is set if it is one fixed text that wins against patterns of its length."""

    name: str
    span: Span
    role: Role = Role.CLASS
    text: str | None = None
    caseless: bool = False
    named: bool = True
    forms: list[str] = field(default_factory=list)
    mode: str | None = None
    move: str = ""
    remarks: Remarks = field(default_factory=Remarks)

    def test(self, kept: bool) -> Expression:
        if self.role is Role.DELIMITER and self.text:
            return sequence(model.Delimiter(self.text), *[model.Mark(None, self.text)] * kept)
        return sequence(model.Basic(self.name), *[model.Item()] * kept)


class Shape(Enum):
    """What a rule gives: a node; a node, or its child if there is just one; the children; their texts, joined."""

    NODE = "node"
    OR_CHILD = "or child"
    CHILDREN = "children"
    TEXT = "text"


@dataclass
class Alternative:
    body: Expression
    label: str | None = None
    right: bool = False
    remarks: Remarks = field(default_factory=Remarks)


@dataclass
class Rule:
    """If `ranked`, earlier alternatives bind tighter, as in ANTLR. `node` names its nodes, where no label does."""

    name: str
    span: Span
    alternatives: list[Alternative]
    node: str = ""
    shape: Shape = Shape.NODE
    parameters: tuple[str, ...] = ()
    ranked: bool = False
    above: list[str] = field(default_factory=list)

    @property
    def body(self) -> Expression:
        return model.choice(*(alternative.body for alternative in self.alternatives))


@dataclass
class Foreign:
    """`methods` are those that may be right, the fastest first. If `shifts`, the origin reads on at a conflict.

    `otherwise` tells how the origin chooses between the readings of a text, where `PREFER first` may not.
    """

    start: str
    tokens: list[Token]
    rules: list[Rule]
    scan: str
    methods: tuple[str, ...]
    otherwise: str
    shifts: bool = False
    settings: list[str] = field(default_factory=list)
    preamble: list[str] = field(default_factory=list)
    unused: list[written.Definition] = field(default_factory=list)
    warnings: list[Diagnostic] = field(default_factory=list)


def is_passed_symbol(expression: Expression) -> bool:
    match model.parts_of(expression):
        case (model.Basic() | model.Delimiter(), model.Item() | model.Mark(None)):
            return True
    return False


def with_symbols_together(rule: Rule) -> Rule:
    """A rule that only lists symbols, as keywords and operators are listed, needs its mark once."""
    ways = rule.alternatives
    if all(is_passed_symbol(one.body) and not one.label and one.remarks == Remarks() for one in ways):
        return replace(rule, alternatives=[Alternative(rule.body)])
    return rule


def quoted(text: str) -> str:
    quote = "'" if '"' in text and "'" not in text else '"'
    return quote + escaped(text, f"\\{quote}") + quote


def name_for(text: str) -> str:
    """For a class that is one text, and had no name."""
    words = re.fullmatch(r"(?a)[^\W\d_][\w -]*", text) and re.findall(r"\w+", text)
    return "_".join(words).upper() if words else "LITERAL"


def settle_texts(tokens: list[Token]) -> list[str]:
    """Makes a delimiter or a class of each fixed text. Gives the entry `ignore case`, if most words want it.

    Those that want it otherwise become patterns, as do those with a blank, which in a delimiter fits any blanks.
    A text that rules call only by its name keeps the name, as a class.
    """
    texts = [(token, token.text) for token in tokens if token.text and token.role is Role.CLASS]
    words = [token.caseless for token, text in texts if text.lower() != text.upper()]
    caseless = sum(words) * 2 > len(words)
    for token, text in texts:
        if (token.caseless != caseless and text.lower() != text.upper()) or " " in text:
            token.forms, token.text = [f"/{escaped(text)}/{'i' * token.caseless}"], None
        elif caseless or not token.named:
            token.role, token.name = Role.DELIMITER, quoted(text)
        else:
            token.forms = [quoted(text)]
    return ["ignore case in words"] * caseless


def expression_of(part: Part, leaf: Callable[[Part], Expression], warnings: list[Diagnostic]) -> Expression:
    match part:
        case written.Row(parts):
            return sequence(*(expression_of(inner, leaf, warnings) for inner in parts))
        case written.Either(parts):
            return model.choice(*(expression_of(inner, leaf, warnings) for inner in parts))
        case written.Repeat(inner, least, most):
            body = expression_of(inner, leaf, warnings)
            if least > 25 * COUNT_LIMIT or (most and most - least > COUNT_LIMIT):
                least, most = min(least, COUNT_LIMIT), None
                warnings.append(part.span.warning("D515", f"this count is too large; {least} or more are accepted"))
            if most is None:
                return sequence(*[body] * (least - 1), model.Repetition(body, bool(least)))
            rest: Expression = model.EMPTY
            for _ in range(most - least):
                rest = model.Option(sequence(body, rest))
            return sequence(*[body] * least, rest)
    return leaf(part)
