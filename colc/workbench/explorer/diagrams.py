"""Railroad diagrams of rules and Syntax Statements, as they were written. Each name links to its definition."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import railroad

from colc.model import syntax as model
from colc.runtime.mstructure import GATHER, GATHERED
from colc.runtime.wording import quote

WIDTH = 760  # A longer row is folded.

Item = Any  # an item of the library, which has no annotations


class Drawer:
    """`anchors` are those that the page has. `users` comes to hold, for each, the units that link to it."""

    def __init__(self, anchors: set[str]) -> None:
        self.anchors = anchors
        self.users: dict[str, dict[str, None]] = {}
        self.unit = ""
        self.parameters: tuple[str, ...] = ()

    def draw(self, name: str, entries: Sequence[model.Rule | model.Statement], following: str) -> str:
        """SVG for a rule, or for the statements from a label up to the label `following`."""
        self.unit, first = name, entries[0]
        self.parameters = first.parameters if isinstance(first, model.Rule) else ()
        if isinstance(first, model.Rule):
            item = self.item(first.body)
        else:
            item = self.statements([each for each in entries if isinstance(each, model.Statement)], following)
        pieces: list[str] = []
        alignment, railroad.INTERNAL_ALIGNMENT = railroad.INTERNAL_ALIGNMENT, "left"
        try:
            railroad.Diagram(item, type="complex").format(8, 2).writeSvg(pieces.append)
        finally:
            railroad.INTERNAL_ALIGNMENT = alignment
        # The library writes the text of a link twice.
        return re.sub(r"(<text[^>]*>[^<]*</text>)\1", r"\1", "".join(pieces).replace("\n", ""))

    def link(self, anchor: str) -> str | None:
        if anchor not in self.anchors:
            return None
        self.users.setdefault(anchor, {})[self.unit] = None
        return f"#{anchor}"

    def item(self, part: model.Expression | model.Action) -> Item:
        match part:
            case model.Delimiter(text):
                return railroad.Terminal(text if text.isprintable() and text.strip() else quote(text))
            case model.Basic(name):
                return railroad.Terminal(name, self.link(f"class-{name}"), cls="class")
            case model.Call(name) if name in self.parameters:
                return railroad.NonTerminal(name, cls="parameter")
            case model.Call(name, arguments):
                call = railroad.NonTerminal(name, self.link(f"unit-{name}"))
                given = (railroad.Group(self.item(argument), "with") for argument in arguments)
                return railroad.Group(_row([call, *given])) if arguments else call
            case model.Sequence(parts):
                return _row(map(self.item, parts))
            case model.Choice(alternatives):
                return railroad.Choice(0, *map(self.item, alternatives))
            case model.Option(body):
                return railroad.Optional(self.item(body))
            case model.Repetition(body, once, separator):
                repeat = railroad.OneOrMore if once else railroad.ZeroOrMore
                return repeat(self.item(body), separator and self.item(separator))
            case model.Lookahead(body, wanted):
                return railroad.Group(self.item(body), "if next" if wanted else "unless next")
            case model.Operators(operand, levels):
                return railroad.Choice(0, *(self.level(level) for level in levels), self.item(operand))
        return self.result(part)

    def result(self, part: model.Expression | model.Action) -> Item:
        """What reads nothing is written on the track."""
        match part:
            case model.Mark(name, item) if name not in (GATHER, GATHERED):
                text = " ".join(filter(None, (name, None if item is None else quote(item))))
                return railroad.Comment(f"[{text}]", self.link(f"mark-{name}"), cls="mark")
            case model.Mark(name):
                return railroad.Comment(name, cls="mark")
            case model.Question(name):
                return railroad.Comment(f"[{name}]?", self.link(f"mark-{name}"), cls="mark")
            case model.Error(code, message):
                return railroad.Comment(f"error {code}", title=message, cls="error")
            case model.Jump(label):
                return railroad.NonTerminal(f"#{label}", self.link(f"unit-{label}"), cls="jump")
            case model.Return(value):
                return railroad.Comment("TR" if value else "FR", cls="note")
            case model.On():
                return railroad.Comment("ON", cls="note")
            case model.Operand():
                return self.operand()
        return railroad.Comment("@" if isinstance(part, model.Item) else "/", cls="mark")

    def operand(self) -> Item:
        return railroad.NonTerminal("operand", cls="parameter")

    def level(self, level: model.Level) -> Item:
        ways = []
        for operator in level.operators:
            parts = list(model.parts_of(operator))
            if level.fixity != "postfix" and model.Operand() not in parts:
                read = [n for n, part in enumerate(parts) if not isinstance(part, model.Result)]
                parts.insert(max(read, default=-1) + 1, model.Operand())
            ways.append(_row(map(self.item, parts)))
        left = [] if level.fixity == "prefix" else [self.operand()]
        return railroad.Sequence(railroad.Comment(level.fixity, cls="note"), *left, railroad.Choice(0, *ways))

    def statements(self, statements: list[model.Statement], following: str) -> Item:
        """From the last to the first. A way that is nothing but FR is left out, as it is in a rule."""
        rest: list[Item] | None = None
        for statement in reversed(statements):
            onward: list[list[Item]] = []
            ending: list[list[Item]] = []
            for head, actions in self.ways(statement):
                row = [*head, *map(self.item, actions)]
                (ending if _ends(actions) else onward).append(row)
            if onward:
                rest = rest if rest is not None else [self.item(model.Jump(following))] if following else []
                joint = onward[0] if len(onward) == 1 else [railroad.Choice(0, *map(_row, onward))]
                ending.insert(len(ending) * _ends(statement.on_true), joint + rest)
            rest = ending[0] if len(ending) == 1 else [railroad.Choice(0, *map(_row, ending))]
        return _row(rest or ())

    def ways(self, statement: model.Statement) -> list[tuple[list[Item], tuple[model.Action, ...]]]:
        reads = [railroad.Comment("*" * statement.reads, cls="note")] if statement.reads else []
        if statement.test is None:
            return [(reads, statement.on_true)]
        ways = [([*reads, self.item(statement.test)], statement.on_true)]
        if (other := statement.on_false) != (model.Return(False),):
            other = other[:-1] + statement.on_true if other[-1:] == (model.Again(),) else other
            ways.append(([railroad.Comment("else", cls="note")], other))
        return ways


def _ends(actions: tuple[model.Action, ...]) -> bool:
    return bool(actions) and isinstance(actions[-1], model.Return | model.Jump)


def _row(items: Iterable[Item]) -> Item:
    rows: list[list[Item]] = [[]]
    for item in items:
        # A mark stays with what it follows.
        if rows[-1] and sum(each.width + 20 for each in (*rows[-1], item)) > WIDTH and item.up > 8:
            rows.append([])
        rows[-1].append(item)
    if len(rows) > 1:
        return railroad.Stack(*(railroad.Sequence(*row) for row in rows))
    return railroad.Sequence(*rows[0]) if rows[0] else railroad.Skip()
