"""The Syntax Table as the syntax machine holds it.

A statement is (label, reads, test, true actions, false actions). Tests and actions are tuples that begin with a word:

    ("symbol", kind)  ("item", class)  ("unit", label)  ("&", label)  ("!", label)  ("ask", M-routine)  ()
    ("mark", name, item)  ("@", name)  ("/",)  ("ON",)  ("E", code, text)  ("#", label)  ("TR",)  ("FR",)  ("AT",)

`("@", name)` with a name is `(name) @`.
"""

from __future__ import annotations

from ..symbols import delimiter_of
from ..wording import quote

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Operation = tuple[Any, ...]
    Statement = tuple[str, int, Operation, tuple[Operation, ...], tuple[Operation, ...]]

ANY = "ANY"
TRANSFERS = ("#", "TR", "FR")


class Table:
    """For messages, `brackets` gives the opener of each closing delimiter, and `operators` stand between operands."""

    def __init__(
        self, start: str, statements: tuple[Statement, ...], brackets: dict[str, str], operators: tuple[str, ...]
    ) -> None:
        self.start, self.statements, self.brackets, self.operators = start, statements, brackets, operators
        self.labels = {statement[0]: number for number, statement in enumerate(statements) if statement[0]}

    def actions(self, number: int, verdict: bool) -> tuple[Operation, ...]:
        """What the statement does after this verdict, with AT written out."""
        _, _, _, on_true, on_false = self.statements[number]
        return on_true if verdict else on_false[:-1] + on_true if on_false[-1:] == (("AT",),) else on_false

    def hushed(self, number: int) -> bool:
        """Whether what the statement tests for is not what is expected: under `!`, or before an error action."""
        _, _, test, on_true, _ = self.statements[number]
        return test[:1] == ("!",) or any(action[0] == "E" for action in on_true[:1])

    def verdicts(self, number: int) -> tuple[bool, ...]:
        return (True, False) if self.statements[number][2] else (True,)

    def successor(self, number: int, verdict: bool) -> int | None:
        """The statement that comes next within the unit, or None after TR and FR."""
        last = (("",), *self.actions(number, verdict))[-1]
        return self.labels[last[1]] if last[0] == "#" else None if last[0] in TRANSFERS else number + 1

    def body(self, label: str) -> list[int]:
        """The statements that a call of `label` can come to, without those of the units that it calls."""
        found, waiting = set(), [self.labels[label]]
        while waiting:
            if (number := waiting.pop()) not in found:
                found.add(number)
                successors = (self.successor(number, verdict) for verdict in self.verdicts(number))
                waiting += [successor for successor in successors if successor is not None]
        return sorted(found)

    def name(self, number: int) -> str:
        """The statement's label, or else the label before it and the distance."""
        labelled = next(n for n in range(number, -1, -1) if self.statements[n][0])
        return self.statements[labelled][0] + (f"+{number - labelled}" if labelled < number else "")

    def show(self, number: int) -> tuple[str, str, str]:
        """The statement's test, true actions and false actions, as a description writes them."""
        _, reads, test, on_true, on_false = self.statements[number]
        return "*" * reads + _show(test), ", ".join(map(_show, on_true)), ", ".join(map(_show, on_false))


def _show(operation: Operation) -> str:
    match operation:
        case ("symbol", kind):
            return quote(delimiter_of(kind))
        case ("unit", label):
            return f"({label})"
        case ("&" | "!" as sign, label):
            return f"{sign}({label})"
        case ("ask", name):
            return f"[{name}]"
        case ("mark", name, item):
            return f"({' '.join(filter(None, (name, item if item is None else quote(item))))})"
        case ("@", name) if name:
            return f"({name}) @"
        case ("E", code, text):
            return f"{code} {quote(text)}" if text else str(code)
        case ("#", label):
            return f"#{label}"
        case ("item", word) | (word, *_):
            return str(word)
    return ""
