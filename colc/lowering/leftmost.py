"""The leftmost terminals of an expression (the paper's LT), and whether it can be empty or can fail.

Each answer may err only toward "it can": more terminals, can be empty, can fail. So where the next symbol is not among
the leftmost terminals of an expression that cannot be empty, that expression fails, and does nothing before it does.
To keep the last clause true, whatever acts before it has read a symbol (`/`, an error) has the terminal UNKNOWN, which
stands for all. So have Syntax Statements, which are not looked into.
"""

from collections.abc import Callable, Iterable, Mapping

from colc.lowering.graphs import reaching
from colc.model import syntax as model
from colc.model.lexicon import ANY
from colc.model.syntax import Basic, Call, Choice, Delimiter, Expression, Lookahead, Option, Repetition, Sequence

Kinds = frozenset[str]
UNKNOWN = "<unknown>"
NO_MORE = "<no more>"
NONE: Kinds = frozenset()


def overlap(one: Kinds, other: Kinds) -> Kinds:
    return one if UNKNOWN in other else other if UNKNOWN in one else one & other


def union(sets: Iterable[Kinds]) -> Kinds:
    return NONE.union(*sets)


class Leftmost:
    """`kinds` gives the kinds of symbol that a test accepts. `empty_units` are the labels that may read nothing."""

    def __init__(
        self,
        rules: Mapping[str, Expression],
        kinds: Callable[[Delimiter | Basic], Kinds],
        empty_units: Iterable[str] = (),
    ) -> None:
        self.rules, self.kinds = rules, kinds
        self.empty_units = frozenset(empty_units)
        self._empty = set(self.empty_units)
        self._sure: set[str] = set()
        self._first = dict.fromkeys(rules, NONE)
        self._second: dict[tuple[str, str], Kinds] = {}
        self._quiet = set(rules)
        calls = {name: model.calls_of(body) for name, body in rules.items()}
        self._quiet -= reaching([name for name, body in rules.items() if self._acts(body)], calls)
        changed = True
        while changed:
            changed = False
            for name, body in reversed(list(rules.items())):
                before = (name in self._empty, name in self._sure, self._first[name])
                self._empty.update([name] * self.can_be_empty(body))
                self._sure.update([name] * (not self.can_fail(body)))
                self._first[name] = self.first(body)
                changed |= before != (name in self._empty, name in self._sure, self._first[name])

    def can_be_empty(self, expression: Expression) -> bool:
        match expression:
            case Delimiter() | Basic():
                return False
            case Call(name):
                return name in self._empty
            case Sequence(parts):
                return all(map(self.can_be_empty, parts))
            case Choice(alternatives):
                return any(map(self.can_be_empty, alternatives))
            case Repetition(body, once=True):
                return self.can_be_empty(body)
        return True

    def can_fail(self, expression: Expression) -> bool:
        """Backing up past a `/` does not count: it ends the analysis."""
        match expression:
            case Delimiter() | Basic() | Lookahead():
                return True
            case Call(name):
                return name not in self._sure
            case Sequence(parts):
                return any(map(self.can_fail, parts))
            case Choice(alternatives):
                return all(map(self.can_fail, alternatives))
            case Repetition(body, once=True):
                return self.can_fail(body)
        return False

    def leading(self, parts: Iterable[Expression]) -> list[Expression]:
        """Those parts of a sequence that can be reached before a symbol is read."""
        found = []
        for part in parts:
            found.append(part)
            if not self.can_be_empty(part):
                break
        return found

    def first(self, expression: Expression) -> Kinds:
        match expression:
            case Basic(name) if name == ANY:
                return frozenset([UNKNOWN])
            case Delimiter() | Basic():
                return self.kinds(expression)
            case Call(name):
                return self._first.get(name, frozenset([UNKNOWN]))
            case Sequence(parts):
                return self._first_of(self.leading(parts))
            case Lookahead(body) if self._acts(body):
                return self.first(body)
            case Choice(alternatives):
                return union(map(self.first, alternatives))
            case Repetition(body, _, separator) if separator:
                return self.first(model.sequence(body, separator))
            case Option(body) | Repetition(body):
                return self.first(body)
            case model.Compile() | model.Error():
                return frozenset([UNKNOWN])
        return NONE

    def _first_of(self, leading: list[Expression]) -> Kinds:
        """After a look-ahead, only what it lets through can be first."""
        first = NONE
        for part in reversed(leading):
            if isinstance(part, Lookahead) and part.wanted and not self.can_be_empty(part.body):
                first = overlap(first, self.first(part.body))
            first |= self.first(part)
        return first

    def _acts(self, expression: Expression) -> bool:
        return any(
            isinstance(part, model.Compile | model.Error) or (isinstance(part, Call) and part.name not in self._quiet)
            for part in model.walk(expression)
        )

    def second(self, expression: Expression, kind: str) -> Kinds:
        """What can come second in `expression` when `kind` is first; NO_MORE if that can be all.

        This is for modified rules, which have no left recursion.
        """
        first = self.first(expression)
        if UNKNOWN in first:
            return frozenset([UNKNOWN])
        if kind not in first:
            return NONE
        match expression:
            case Lookahead():
                return frozenset([UNKNOWN])
            case Call(name):
                if (name, kind) not in self._second:
                    self._second[name, kind] = self.second(self.rules[name], kind)
                return self._second[name, kind]
            case Sequence(parts):
                leading = enumerate(self.leading(parts))
                return union(self.then(self.second(part, kind), Sequence(parts[n + 1 :])) for n, part in leading)
            case Choice(alternatives):
                return union(self.second(alternative, kind) for alternative in alternatives)
            case Repetition(body):
                return self.then(self.second(body, kind), expression)
        return frozenset([NO_MORE])

    def then(self, kinds: Kinds, rest: Expression) -> Kinds:
        """`kinds`, with what `rest` begins with in place of NO_MORE."""
        if NO_MORE not in kinds:
            return kinds
        return (kinds if self.can_be_empty(rest) else kinds - {NO_MORE}) | self.first(rest)
