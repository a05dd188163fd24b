"""Proves that one expression succeeds wherever another does, with alternatives tried in order.

The other is followed along all its paths, which are more than it can take. The one is followed only where its way is
certain. Two equal parts do the same at one place, so they cancel. The answer may err only toward "not proved".
"""

from colc.lowering.leftmost import UNKNOWN, Kinds, Leftmost, overlap
from colc.lowering.modification import left_corners
from colc.model import syntax as model
from colc.model.lexicon import ANY
from colc.model.syntax import EMPTY, Basic, Call, Delimiter, Expression, Lookahead, Sequence

Row = tuple[Expression, ...]
STEP_LIMIT = 150
OPENING_LIMIT = 4


class Covering:
    """`leftmost` describes the modified rules, which have no left recursion."""

    def __init__(self, leftmost: Leftmost) -> None:
        self.leftmost = leftmost
        self._steps = 0
        self._assumed: list[tuple[Row, Row]] = []
        self._corners: dict[str, set[str]] = {}

    def covers(self, one: Expression, other: Expression) -> bool:
        self._steps = STEP_LIMIT
        return self._covers((one,), (other,))

    def opening(self, expression: Expression) -> tuple[Kinds, ...]:
        """The first few symbols of `expression`, as far as there is no choice about them."""
        found: list[Kinds] = []
        row: Row = (expression,)
        while len(found) < OPENING_LIMIT and (row := _opened(row)):
            if isinstance(row[0], Call) and row[0].name in self.leftmost.rules:
                row = (self.leftmost.rules[row[0].name], *row[1:])
            elif isinstance(row[0], Delimiter | Basic) and row[0] != Basic(ANY):
                found.append(self.leftmost.kinds(row[0]))
                row = row[1:]
            else:
                break
        return tuple(found)

    def corners(self, name: str) -> set[str]:
        """The units that `name` can call before it has read a symbol."""
        if name not in self._corners:
            called = {call.name for call in left_corners(self.leftmost.rules.get(name, EMPTY), self.leftmost)}
            self._corners[name] = called.union(*map(self.corners, called))
        return self._corners[name]

    def _covers(self, one: Row, other: Row) -> bool:
        one, other = _opened(one), _opened(other)
        while one and other and one[0] == other[0]:
            one, other = _opened(one[1:]), _opened(other[1:])
        if not self.leftmost.can_fail(Sequence(one)):
            return True
        self._steps -= 1
        if self._steps < 0 or not other or self._apart(Sequence(one), other):
            return False
        if (one, other) in self._assumed:  # A symbol has been read since, so this is induction on the text.
            return True
        self._assumed.append((one, other))
        try:
            return self._unfolded(one, other)
        finally:
            self._assumed.pop()

    def _unfolded(self, one: Row, other: Row) -> bool:
        mine, theirs = one[0], other[0]
        if isinstance(theirs, Lookahead):
            return self._covers(one, other[1:])
        if isinstance(theirs, Delimiter | Basic) and isinstance(mine, Delimiter | Basic):
            fits = mine == Basic(ANY) or self.leftmost.kinds(theirs) <= self.leftmost.kinds(mine)
            return fits and self._covers(one[1:], other[1:])
        if isinstance(theirs, Call) and (theirs.name not in self.leftmost.rules or self._begins(mine, theirs.name)):
            if self._covers_by_ways(one, other):
                return True
        elif isinstance(theirs, Delimiter | Basic):
            return self._covers_by_ways(one, other)
        ways = model.ways_of(theirs, self.leftmost.rules)
        return bool(ways) and all(self._covers(one, (way, *other[1:])) for way in ways)

    def _begins(self, expression: Expression, name: str) -> bool:
        calls = left_corners(expression, self.leftmost)
        return any(call.name == name or name in self.corners(call.name) for call in calls)

    def _covers_by_ways(self, one: Row, other: Row) -> bool:
        """A way that succeeds keeps the later ones from being tried, which matters only if what follows can fail."""
        fragile = self.leftmost.can_fail(Sequence(one[1:]))
        for way in model.ways_of(one[0], self.leftmost.rules):
            if not self._apart(way, other):
                if self._covers((way, *one[1:]), other):
                    return True
                if fragile:
                    return False
        return False

    def _apart(self, expression: Expression, row: Row) -> bool:
        """Whether `expression` fails wherever `row` succeeds."""
        leftmost, whole = self.leftmost, Sequence(row)
        if leftmost.can_be_empty(expression) or leftmost.can_be_empty(whole):
            return False
        firsts = leftmost.first(expression), leftmost.first(whole)
        return not overlap(*firsts) and UNKNOWN not in firsts[0] | firsts[1]


def _opened(row: Row) -> Row:
    """The same row, beginning with something that tests."""
    while row and isinstance(row[0], Sequence | model.Result):
        row = (*model.children(row[0]), *row[1:])
    return row
