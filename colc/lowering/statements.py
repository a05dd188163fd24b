"""Lowers modified rules to Syntax Statements, and statements to the machine's Syntax Table."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from colc.lowering.expansion import Names
from colc.lowering.leftmost import Leftmost, overlap
from colc.model import syntax as model
from colc.model.syntax import (
    Action,
    Basic,
    Call,
    Choice,
    Delimiter,
    Expression,
    Jump,
    Lookahead,
    On,
    Repetition,
    Return,
    Rule,
    Statement,
    parts_of,
)
from colc.runtime.descent import table

TR, FR = Return(True), Return(False)
LOOK = Statement(None, 1, None, (On(),))  # puts the next symbol into INPUT, with RF on


def lower_rule(rule: Rule, leftmost: Leftmost, names: Names, called_by_statements: bool) -> list[Statement]:
    return _Lowering(rule, leftmost, names).lower(called_by_statements)


class _Lowering:
    """A part that fails does FR. So what must be backed out of, and no farther, becomes a unit of its own."""

    def __init__(self, rule: Rule, leftmost: Leftmost, names: Names) -> None:
        self.rule, self.leftmost, self.names = rule, leftmost, names
        self.statements: list[Statement] = []
        self.units: list[tuple[str, Expression]] = []
        self.labels: list[str] = []  # those of the next statement
        self.same: dict[str, str] = {}
        self.count = 0

    def lower(self, called_by_statements: bool) -> list[Statement]:
        self.units.append((self.rule.name, self.rule.body))
        for name, body in self.units:
            self.labels.append(name)
            if name == self.rule.name and called_by_statements:
                self.expression(body, None)
                self.add(replace(LOOK, on_true=(On(), TR)))
            else:
                self.expression(body, TR)

        def renamed(actions: tuple[Action, ...]) -> tuple[Action, ...]:
            return tuple(Jump(self.same[one.label]) if isinstance(one, Jump) else one for one in actions)

        return [replace(one, on_true=renamed(one.on_true), on_false=renamed(one.on_false)) for one in self.statements]

    def new_label(self) -> str:
        self.count += 1
        return self.names.new(f"{self.rule.name}.{self.count}")

    def add(self, statement: Statement) -> None:
        self.same |= dict.fromkeys(self.labels, next(iter(self.labels), ""))
        self.statements.append(replace(statement, label=next(iter(self.labels), None), span=self.rule.span))
        self.labels = []

    def act(self, action: Action) -> None:
        """Only a statement's true side goes on to the next unlabelled one, so an action can join that side."""
        if self.labels:
            self.add(Statement(None, 0, None))
        self.statements[-1] = replace(self.statements[-1], on_true=(*self.statements[-1].on_true, action))

    def expression(self, expression: Expression, leave: Return | Jump | None, failing: Return | Jump = FR) -> None:
        """`leave` ends each path that succeeds. `failing` is for the first part alone."""
        parts = parts_of(expression)
        for number, part in enumerate(parts):
            if isinstance(part, Choice):
                self.choice(part, leave if number == len(parts) - 1 else None)
            elif isinstance(part, Repetition):
                self.labels.append(again := self.new_label())
                self.attempt(part.body, [model.EMPTY], Jump(again))
            elif isinstance(part, model.Result):
                self.act(part)
            else:
                self.test(part, FR if number else failing)
        if leave and not (parts and isinstance(parts[-1], Choice)):
            self.act(leave)

    def test(self, part: Expression, failing: Return | Jump) -> None:
        match part:
            case Delimiter():
                self.add(Statement(None, 1, part, (), (FR,) if failing == FR else (On(), failing)))
            case Lookahead(model.Question() as question, True):
                self.add(Statement(None, 0, question, (), (failing,)))
            case Lookahead(model.Question() as question, False):
                self.add(Statement(None, 0, question, (failing,), (Jump(after := self.new_label()),)))
                self.labels.append(after)
            case Lookahead(body):
                self.add(Statement(None, 0, replace(part, body=self.unit(body)), (), (failing,)))
            case Call(name) if name not in self.leftmost.rules and name not in dict(self.units):
                self.add(LOOK)
                self.add(Statement(None, 0, part, (), (failing,)))
                self.add(LOOK)
            case Call() | Basic():
                self.add(Statement(None, 0, part, (), (failing,)))

    def unit(self, body: Expression) -> Call:
        if isinstance(body, Call) and body.name in self.leftmost.rules:
            return body
        self.units.append((self.new_label(), body))
        return Call(self.units[-1][0])

    def choice(self, choice: Choice, leave: Return | Jump | None) -> None:
        end = leave or Jump(self.new_label())
        *tried, last = choice.alternatives
        for number, alternative in enumerate(tried):
            self.attempt(alternative, choice.alternatives[number + 1 :], end)
        self.expression(last, end)
        if not leave and isinstance(end, Jump):
            self.labels.append(end.label)

    def attempt(self, alternative: Expression, others: Iterable[Expression], leave: Return | Jump) -> None:
        """If `alternative` is there, leaves. If not, goes on with whatever is lowered next."""
        leftmost, rivals, following = self.leftmost, model.choice(*others), self.new_label()
        head, *rest = parts_of(alternative) or (model.EMPTY,)
        decides = isinstance(head, Delimiter | Basic | Call | Lookahead) and (
            not leftmost.can_fail(model.sequence(*rest))
            or not (
                leftmost.can_be_empty(head)
                or leftmost.can_be_empty(rivals)
                or overlap(leftmost.first(head), leftmost.first(rivals))
            )
        )
        self.expression(alternative if decides else self.unit(alternative), leave, Jump(following))
        self.labels.append(following)


def assemble(statements: Iterable[Statement], kind: Callable[[str], str]) -> tuple["table.Statement", ...]:
    """`kind` gives the kind of a delimiter."""

    def test(test: model.Test | None) -> "table.Operation":
        match test:
            case Delimiter(text):
                return ("symbol", kind(text))
            case Basic(name):
                return ("item", name)
            case Call(name):
                return ("unit", name)
            case Lookahead(Call(name), wanted):
                return ("&" if wanted else "!", name)
            case model.Question(name):
                return ("ask", name)
        return ()

    return tuple(
        (one.label or "", one.reads, test(one.test), _actions(one.on_true), _actions(one.on_false))
        for one in statements
    )


def _actions(actions: tuple[Action, ...]) -> tuple["table.Operation", ...]:
    operations: list[table.Operation] = []
    for action in actions:
        match action:
            case model.Item() if operations and operations[-1][::2] == ("mark", None):
                operations[-1] = ("@", operations[-1][1])
            case model.Item():
                operations.append(("@", None))
            case model.Mark(name, item):
                operations.append(("mark", name, item))
            case model.Error(code, message):
                operations.append(("E", code, message))
            case Jump(label):
                operations.append(("#", label))
            case Return(value):
                operations.append(("TR" if value else "FR",))
            case _:
                operations.append(({model.Compile: "/", On: "ON", model.Again: "AT"}[type(action)],))
    return tuple(operations)
