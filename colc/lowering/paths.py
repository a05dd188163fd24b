"""Rules and Syntax Statements alike as graphs: one for each unit, with a path for each way that it can be found.

Every run of an analyzer that finds a unit with no error is a path. The converse does not hold, since the order of
alternatives, look-ahead and questions are not considered. A path that ends in FR leaves nothing, so it has no end here.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from colc.lowering.grammar import Grammar
from colc.lowering.leftmost import Kinds
from colc.model import syntax as model
from colc.model.lexicon import ANY
from colc.model.span import Span
from colc.model.syntax import Action, Basic, Call, Delimiter, Expression, Rule, Statement, contents
from colc.runtime.descent.recovery import REPAIRED

Part = Delimiter | Basic | Call | model.Mark | model.Item | model.Compile
REFUSALS_KEPT = 3
NODE_LIMIT = 20_000  # Each unit has its own copy of statements that it shares. Past this, it calls them if it can.


@dataclass(frozen=True, eq=False)
class Edge:
    source: int
    target: int
    part: Part | None


@dataclass(frozen=True)
class Attempt:
    """What is tried from the node `start` to `end`. If it fails, analysis goes on at the node `rival`."""

    start: int
    end: int
    rival: int
    span: Span


@dataclass(frozen=True)
class _Input:
    """What is known of INPUT at a statement. If `owed`, it has been read and no edge has said so yet."""

    again: bool = False
    owed: bool = False
    symbol: Delimiter | None = None
    refused: tuple[Kinds, ...] = ()


def parts_in(rules: Iterable[Rule], statements: Iterable[Statement]) -> list[Expression | Action]:
    entries: list[Rule | Statement] = [*rules, *statements]
    return [part for entry in entries for part in contents(entry)]


def sides(statement: Statement) -> list[tuple[bool, tuple[Action, ...]]]:
    """Each verdict that the statement can have, with its actions, AT written out."""
    on_false = statement.on_false
    if on_false[-1:] == (model.Again(),):
        on_false = on_false[:-1] + statement.on_true
    return [(True, statement.on_true), (False, on_false)][: 2 if statement.test else 1]


class Paths:
    """`rules` are the grammar's, as written or as modified. Nodes are numbers; `units` names the unit of each.

    With `mended`, paths go on through `[error E]`, as the translator does.
    """

    def __init__(self, grammar: Grammar, rules: Iterable[Rule] | None = None, mended: bool = False) -> None:
        self.grammar, self.mended = grammar, mended
        self.edges: list[list[Edge]] = []
        self.units: list[str] = []
        self.entries: dict[str, int] = {}
        self.exits: dict[str, int] = {}
        self.attempts: list[Attempt] = []
        self.around: dict[tuple[str, int], tuple[int, int]] = {}  # by the rule and the id() of an expression
        rules = grammar.rules if rules is None else tuple(rules)
        for rule in rules:
            self._expression(rule.body, *self._unit(rule.name))
        self._labels = {one.label: number for number, one in enumerate(grammar.statements) if one.label}
        self._sure = self._sure_labels()
        parts = parts_in(rules, grammar.statements)
        called = [grammar.start, *(part.name for part in parts if isinstance(part, Call))] if self._labels else []
        self._called = {self._labels[label]: label for label in called if label in self._labels}
        self._node_limit = len(self.units) + NODE_LIMIT
        for label in self._called.values():
            self._statements(label)

    def _stops(self, part: Expression | Action) -> bool:
        return isinstance(part, model.Error) and not (self.mended and part.code == REPAIRED)

    def _node(self, unit: str) -> int:
        self.edges.append([])
        self.units.append(unit)
        return len(self.units) - 1

    def _unit(self, name: str) -> tuple[int, int]:
        self.entries[name], self.exits[name] = self._node(name), self._node(name)
        return self.entries[name], self.exits[name]

    def _edge(self, source: int, part: Part | None = None, target: int | None = None) -> int:
        target = self._node(self.units[source]) if target is None else target
        self.edges[source].append(Edge(source, target, part))
        return target

    def _expression(self, expression: Expression, source: int, target: int) -> None:
        """Makes no edge into `source` and none out of `target`."""
        unit = self.units[source]
        self.around[unit, id(expression)] = (source, target)
        match expression:
            case model.Sequence((*parts, last)):
                for part in parts:
                    self._expression(part, source, source := self._node(unit))
                self._expression(last, source, target)
            case model.Choice((*alternatives, last)):
                for alternative in alternatives:
                    source = self._attempt(alternative, source, target)
                self._expression(last, source, target)
            case model.Option(body):
                self._edge(self._attempt(body, source, target), None, target)
            case model.Repetition(body, once, separator):
                start, end = self._edge(source), self._node(unit)
                self._expression(body, start, end)
                again = self._edge(end) if separator is None else self._node(unit)
                if separator:
                    self._expression(separator, end, again)
                self._edge(again, None, start)
                self._edge(end, None, target)
                if not once:
                    self.attempts.append(Attempt(start, end, self._edge(source), body.span))
                    self._edge(self.attempts[-1].rival, None, target)
            case _ if isinstance(expression, Part):
                self._edge(source, expression, target)
            case _ if not self._stops(expression):
                self._edge(source, None, target)

    def _attempt(self, expression: Expression, source: int, target: int) -> int:
        attempt = Attempt(self._edge(source), target, self._edge(source), expression.span)
        self.attempts.append(attempt)
        self._expression(expression, attempt.start, target)
        return attempt.rival

    def _sides(self, number: int, sure: set[str]) -> list[tuple[bool, tuple[Action, ...]]]:
        """Those sides of a statement that can be taken, and report no error."""
        statement = self.grammar.statements[number]
        test = statement.test
        can_fail = not isinstance(test, Call) or (test.name not in sure and self.grammar.leftmost.can_fail(test))
        return [
            (verdict, actions)
            for verdict, actions in sides(statement)
            if (verdict or can_fail) and not any(map(self._stops, actions))
        ]

    def _successor(self, number: int, actions: tuple[Action, ...]) -> int | None:
        match actions[-1:]:
            case (model.Return(),):
                return None
            case (model.Jump(label),):
                return self._labels[label]
        return number + 1

    def _sure_labels(self) -> set[str]:
        """The labels that come to no FR, unless after an error."""
        sure, before = set(self._labels), -1
        failing: set[int] = set()
        while before != (before := len(failing)):
            for number in reversed(range(len(self.grammar.statements))):
                if number not in failing and any(
                    actions[-1:] == (model.Return(False),) or self._successor(number, actions) in failing
                    for _, actions in self._sides(number, sure)
                ):
                    failing.add(number)
                    sure.discard(self.grammar.statements[number].label or "")
        return sure

    def _statements(self, label: str) -> None:
        """A statement has a node for each state of INPUT, so that two tests of one symbol do not contradict."""
        entry, exit = self._unit(label)
        nodes = {(self._labels[label], _Input()): entry}
        for number, before in (waiting := list(nodes)):
            statement = self.grammar.statements[number]
            source, known = nodes[number, before], before
            for _ in range(statement.reads):
                source = self._pay(source, known, statement)
                known = _Input(False, True, known.symbol, known.refused) if known.again else _Input(owed=True)
            starts, ends = [], []
            for verdict, actions in self._sides(number, self._sure):
                starts.append(self._edge(source))
                if (tested := self._test(statement, verdict, model.On() in actions, starts[-1], known)) is None:
                    continue
                node, after = tested
                ends.append(node)
                for action in actions:
                    if isinstance(action, model.On):
                        after = _Input(True, False, after.symbol, after.refused)
                    elif isinstance(action, Part):
                        node = self._edge(node, action)
                following = self._successor(number, actions)
                if following in self._called and len(self.units) > self._node_limit:
                    call = Call(self._called[following], span=statement.span)
                    self._edge(self._pay(node, after, statement), call, exit)
                elif following is not None:
                    if (following, after) not in nodes:
                        nodes[following, after] = self._node(label)
                        waiting.append((following, after))
                    self._edge(node, None, nodes[following, after])
                elif actions[-1] == model.Return(True):
                    self._edge(self._pay(node, after, statement), None, exit)
            if isinstance(statement.test, Call) and len(starts) == 2:
                self.attempts.append(Attempt(starts[0], ends[0], starts[1], statement.test.span))

    def _pay(self, node: int, known: _Input, statement: Statement) -> int:
        return self._edge(node, known.symbol or Basic(ANY, span=statement.span)) if known.owed else node

    def _test(
        self, statement: Statement, verdict: bool, puts_back: bool, node: int, known: _Input
    ) -> tuple[int, _Input] | None:
        """Where the verdict leads and what is known there, or None if the test cannot have it."""
        test = statement.test
        if isinstance(test, Basic | Call) and verdict:
            node = self._pay(node, known, statement)
            return node if puts_back and isinstance(test, Basic) else self._edge(node, test), _Input()
        if not isinstance(test, Delimiter):
            return node, known
        kinds, possible = self.grammar.kinds(test), known.symbol and self.grammar.kinds(known.symbol)
        if not verdict:
            refused = () if possible else tuple(dict.fromkeys((kinds, *known.refused)))[:REFUSALS_KEPT]
            return (
                None
                if possible and possible <= kinds
                else (node, _Input(known.again, known.owed, known.symbol, refused))
            )
        if kinds in known.refused or (possible and not possible & kinds):
            return None
        if known.owed and not puts_back:
            return self._edge(node, test), _Input(symbol=test)
        return node, _Input(known.again, known.owed, test)
