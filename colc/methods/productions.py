"""Floyd-Evans productions, made from the grammar after Earley (1965).

The group X0 is entered where the unit X must begin, and X1 when X lies under the symbol that was scanned last. The
lines are held against the LR(1) automaton: whichever could match first must do what that does.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from colc.methods.automaton import Automaton, Item, State
from colc.methods.conflicts import Shortest, Situation, conflict, refuse
from colc.methods.construction import Construction, columns
from colc.methods.contexts import Symbols, require_proper
from colc.methods.lr import approaches, decide
from colc.methods.plain import Plain
from colc.runtime.diagnostics import Diagnostic
from colc.runtime.methods.productions import ANYTHING, SUCCESS
from colc.runtime.methods.rules import EDGE, GOAL, Production

# What the top of the stack must be, the production to reduce by or "", whether to scan, and the next label.
Line = tuple[Symbols, str, bool, str]


@dataclass(frozen=True)
class _Case:
    """With `head` and `ahead` on the stack, `action` is a production to reduce by, or None to go on reading."""

    head: Symbols
    ahead: str
    action: Production | None
    item: Item = field(compare=False)
    state: State = field(compare=False)


def construct_productions(plain: Plain) -> Construction:
    require_proper(plain, "productions")
    maker = _Maker(plain)
    groups: dict[str, list[Line]] = {f"{GOAL}0": [((EDGE,), "", True, f"{plain.rules.start}0")]}
    labels = [f"{plain.rules.start}0"]
    for label in labels:
        groups[label] = list(maker.beginning(label[:-1]) if label[-1] == "0" else maker.after(label[:-1]))
        labels += [new for new in dict.fromkeys(line[3] for line in groups[label]) if new not in (*labels, SUCCESS)]
    refuse(maker.faults)
    order = [f"{symbol}{digit}" for digit in "01" for symbol in (GOAL, *plain.symbols)]
    groups = {label: groups[label] for label in order if label in groups}
    return Construction(plain, "methods.productions", {"GROUPS": groups}, lambda: _show(plain, groups))


class _Maker:
    def __init__(self, plain: Plain) -> None:
        self.plain, self.productions = plain, plain.productions
        self.actions = decide(Automaton(plain), "productions")
        self.before = dict(approaches(next(iter(self.actions)), Shortest(plain)))
        self.faults: list[Diagnostic] = []
        self._tops: dict[Symbols, set[State]] = {(): set(self.actions), (EDGE,): {next(iter(self.actions))}}

    def tops(self, head: Symbols) -> set[State]:
        """The states in which the stack can end with these symbols."""
        if head not in self._tops:
            self._tops[head] = {state.moves[head[-1]] for state in self.tops(head[:-1]) if head[-1] in state.moves}
        return self._tops[head]

    def scanned(self, pattern: Symbols, items: Iterable[Item]) -> Line:
        """The line for a terminal that has brought analysis to these items."""
        rests = {(self.productions[number], self.productions[number].right[dot : dot + 1]) for number, dot in items}
        production, rest = next(iter(rests))
        if len(rests) == 1 and not rest and len(production.right) <= len(pattern):
            if production.left == GOAL:
                return pattern, "", False, SUCCESS
            return pattern, production.name, True, f"{production.left}1"
        if rest and all(other == rest for _, other in rests) and not self.plain.is_terminal(rest[0]):
            return pattern, "", True, f"{rest[0]}0"
        return pattern, "", True, f"{pattern[-1]}1"

    def beginning(self, unit: str) -> Iterator[Line]:
        corners = self.plain.corners(unit)
        openers = [(number, one.right[0]) for number, one in enumerate(self.productions) if one.left in corners]
        for terminal in (terminal for terminal in self.plain.terminals if terminal in corners):
            yield self.scanned((terminal,), [(number, 1) for number, first in openers if first == terminal])

    def after(self, symbol: str) -> Iterator[Line]:
        """A reduction takes any symbol ahead, unless some line would then match where it should not."""
        needed = [case for state in self.before if state in self.tops((symbol,)) for case in self._cases(state)]
        exact = sorted(dict.fromkeys(needed), key=lambda case: (-len(case.head), case.item))
        loose = [case for case in exact if not case.action]
        loose += dict.fromkeys(_Case(c.head, ANYTHING, c.action, c.item, c.state) for c in exact if c.action)
        cases = exact if any(self._clashes(needed, loose)) else loose
        for pair in self._clashes(needed, cases):
            claim = f"`productions` cannot tell from the top of the stack what to do with {symbol} {pair[0].ahead}"
            self.faults.append(conflict(self.plain, claim, map(self._side, pair)))
        for case in cases:
            pattern = (*case.head, case.ahead)
            if case.action:
                yield pattern, case.action.name, False, f"{case.action.left}1"
            else:
                yield self.scanned(pattern, (item for state in self.tops(pattern) for item in state.core.kernel))

    def _cases(self, state: State) -> Iterator[_Case]:
        for number, dot in state.core.kernel:
            one = self.productions[number]
            reading = self.plain.neighbours.beginning(one.right[dot:])
            for ahead in self.plain.terminals:
                if ahead in reading or (dot == len(one.right) and self.actions[state].get(ahead) is one):
                    yield _Case(one.right[:dot], ahead, None if ahead in reading else one, (number, dot), state)

    def _clashes(self, needed: list[_Case], cases: list[_Case]) -> Iterator[tuple[_Case, _Case]]:
        for wanted in needed:
            for case in cases:
                if case.ahead in (wanted.ahead, ANYTHING) and wanted.state in self.tops(case.head):
                    if case.action is not wanted.action:
                        yield wanted, case
                    if wanted.head[-len(case.head) :] == case.head:
                        break

    def _side(self, case: _Case) -> tuple[Situation, str]:
        situation = Situation(self.productions[case.item[0]], case.item[1], self.before[case.state], case.ahead)
        return situation, "would end there" if case.action else "would read on"


def _show(plain: Plain, groups: dict[str, list[Line]]) -> list[str]:
    labels: dict[tuple[Line, ...], list[str]] = {}
    for label, lines in groups.items():
        labels.setdefault(tuple(lines), []).append(label)
    rows = []
    for alike, names in labels.items():
        title = ":".join(names) + ":"
        for pattern, name, scans, label in alike:
            result = [plain.rules.productions[name].left, *pattern[-1:] * (not scans)] if name else []
            rows.append(
                [title, " ".join(pattern), "|", " ".join(["->", *result]) * bool(name), "|", "*" * scans + label]
            )
            title = ""
        rows.append(["", ANYTHING, "|", "", "|", "ERROR EXIT"])
    return columns(rows)
