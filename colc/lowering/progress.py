"""Which units of a Syntax Table can end, or come round again, without reading.

IP never goes down but by FR, so a run that goes on for ever has a cycle on which IP does not go up. Both verdicts of
every test are taken as possible: the answer may err toward "it can".
"""

from collections.abc import Iterator
from dataclasses import dataclass

from colc.lowering.graphs import on_cycles
from colc.runtime.descent.table import Table

State = tuple[int, bool]  # a statement, and RF on coming to it


@dataclass(frozen=True)
class Progress:
    """`exits` gives, for a state, the values of RF at each TR that it can come to while IP stands still."""

    table: Table
    exits: dict[State, set[bool]]

    def can_be_empty(self, label: str) -> bool:
        """Whether the unit, called from a rule, can be found with no symbol taken."""
        return True in self.exits.get((self.table.labels[label], True), ())

    def still(self, state: State) -> Iterator[tuple[State | None, bool]]:
        """The states that can come next while IP stands still, each with RF. None stands for TR."""
        number, rf = state
        _, reads, test, _, _ = self.table.statements[number]
        if reads > rf:
            return
        rf = rf and not reads
        for verdict in self.table.verdicts(number):
            afterwards = {rf}
            if verdict and test[:1] == ("item",):
                afterwards = {False} if rf else set()
            elif verdict and test[:1] == ("unit",):
                afterwards = self.exits.get((self.table.labels[test[1]], rf), set())
            actions, following = self.table.actions(number, verdict), self.table.successor(number, verdict)
            for after in sorted({after or ("ON",) in actions for after in afterwards}):
                if following is not None or actions[-1] == ("TR",):
                    yield (None if following is None else (following, after)), after

    def called(self, state: State) -> list[State]:
        number, rf = state
        _, reads, test, _, _ = self.table.statements[number]
        calls = reads <= rf and test[:1] in (("unit",), ("&",), ("!",))
        return [(self.table.labels[test[1]], rf and not reads)] if calls else []

    def endless(self, count: int) -> int | None:
        """The first of the first `count` statements that can come round to itself while IP stands still."""

        edges = {state: [one for one, _ in self.still(state) if one] + self.called(state) for state in self.exits}
        return min((number for number, _ in on_cycles(edges) if number < count), default=None)


def find_progress(table: Table) -> Progress:
    progress = Progress(table, {})
    states = [(number, rf) for number in reversed(range(len(table.statements))) for rf in (False, True)]
    changed = True
    while changed:
        changed = False
        for state in states:
            steps = list(progress.still(state))
            exits = {
                rf for following, after in steps for rf in (progress.exits.get(following, ()) if following else [after])
            }
            changed |= exits != progress.exits.get(state, set())
            progress.exits[state] = exits
    return progress
