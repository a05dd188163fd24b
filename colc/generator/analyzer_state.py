"""What the functions of one analyzer share: their names, the registers that they need, and their sets of terminals."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from colc.generator.python_text import identifiers, literal
from colc.lowering.grammar import Descent
from colc.lowering.graphs import reaching
from colc.lowering.leftmost import NONE, Kinds, union
from colc.model import syntax as model
from colc.model.syntax import Call, Expression, walk

WRITTEN_OUT = 3  # A rule with more leftmost terminals has them under a name, so that a new one changes one line.

# The names that generated functions use for themselves.
OWN_NAMES = """
    ip op kind kinds texts places marks symbols state registers saved start after stp symbol hand_over len
    Mismatch Faulty State Unit START REMEMBERS ITEM RF attempt found restore syntactic_units
    annotations int dict str self stack bases base gathered translate value_ Translator l O I
""".split()  # noqa: SIM905


@dataclass
class Shared:
    descent: Descent
    taken: Iterable[str] = ()
    keeps_item: bool = False
    keeps_rf: bool = False
    needs: set[str] = field(default_factory=set)  # which of keeps_item and keeps_rf the code turned out to need
    sets: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        table = self.descent.table
        written = range(len(self.descent.grammar.statements))
        calls = (statement[2] for statement in table.statements)
        called = {table.start, *(test[1] for test in calls if test[:1] in (("unit",), ("&",), ("!",)))}
        self.labels = [label for number in written if (label := table.statements[number][0]) in called]
        units = [*(rule.name for rule in self.descent.rules), *self.labels]
        self.names = identifiers(units, [*OWN_NAMES, *self.taken, *(f"FIRST_{name}" for name in units)])
        bodies = {label: [table.statements[number] for number in table.body(label)] for label in sorted(called)}
        self.calls = {
            label: [one[2][1] for one in body if one[2][1:] and one[2][0] in ("unit", "&", "!")]
            for label, body in bodies.items()
        }

        def doing(*words: str) -> set[str]:
            own = (
                label for label, body in bodies.items() if any(a[0] in words for one in body for a in one[3] + one[4])
            )
            return reaching(own, self.calls)

        self.compiling, self.marking = doing("/"), doing("mark", "@")

    def saves_registers(self, expression: Expression) -> bool:
        """Whether backing out of `expression` must RESTORE more than IP and OP."""
        return self.keeps_item or self.keeps_rf or _does(expression, model.Compile, self.compiling)

    def marks(self, expression: Expression) -> bool:
        return _does(expression, (model.Mark, model.Item), self.marking)

    def begins(self, symbol: str, expression: Expression) -> list[str]:
        """Conditions, one of which holds if `symbol` is a leftmost terminal of `expression`."""
        names, kinds = self._terms(expression)
        return [*([among(symbol, kinds)] if kinds or not names else []), *(f"{symbol} in {name}" for name in names)]

    def _terms(self, expression: Expression) -> tuple[list[str], Kinds]:
        leftmost = self.descent.leftmost
        if len(first := leftmost.first(expression)) <= WRITTEN_OUT or isinstance(
            expression, model.Delimiter | model.Basic
        ):
            return [], first
        if isinstance(expression, Call):
            name = f"FIRST_{self.names[expression.name]}"
            if name not in self.sets:
                names, kinds = self._terms(leftmost.rules[expression.name])
                self.sets[name] = " | ".join([*names, *([_set(kinds)] if kinds else [])])
            return [name], NONE
        parts = (
            leftmost.leading(expression.parts) if isinstance(expression, model.Sequence) else model.children(expression)
        )
        if union(map(leftmost.first, parts)) != first:  # A look-ahead narrows it.
            return [], first
        terms = [self._terms(part) for part in parts]
        return list(dict.fromkeys(name for names, _ in terms for name in names)), union(kinds for _, kinds in terms)

    def definitions(self) -> list[str]:
        """The named sets, each after those that it is made of, and otherwise in an order that no use affects."""
        ordered: dict[str, str] = {}

        def add(name: str) -> None:
            if name in self.sets and name not in ordered:
                for term in self.sets[name].partition("{")[0].split(" | "):
                    add(term)
                ordered[name] = f"{name} = {self.sets[name]}"

        for rule in self.descent.rules:
            add(f"FIRST_{self.names[rule.name]}")
        return list(ordered.values())


def _does(expression: Expression, kinds: type | tuple[type, ...], units: set[str]) -> bool:
    return any(isinstance(part, kinds) or (isinstance(part, Call) and part.name in units) for part in walk(expression))


def _set(kinds: Kinds) -> str:
    return "{" + ", ".join(map(literal, sorted(kinds))) + "}" if kinds else "()"


def among(symbol: str, kinds: Kinds, wanted: bool = True) -> str:
    if len(kinds) == 1:
        return f"{symbol} {'==' if wanted else '!='} {literal(*kinds)}"
    return f"{symbol} {'in' if wanted else 'not in'} {_set(kinds)}"


def at(offset: int) -> str:
    return f"ip {'+' if offset > 0 else '-'} {abs(offset)}" if offset else "ip"


class Marks:
    """Writes results as entries of the M-structure."""

    def result(self, name: str | None, item: str | None, index: str) -> list[str]:
        """`item` is the Python for the item, if there is one. `index` is that of the symbol whose place it has."""
        return [f"marks.extend(({'None' if name is None else literal(name)}, {item}, places[{index}]))"]

    def flush(self) -> list[str]:
        """What must be done before control goes elsewhere."""
        return []
