"""The modifications of section 3 of the COL paper, which make rules fit for analysis from the top down.

Afterwards there is no left recursion, and the only forms are sequence, choice, `*` and look-ahead.
"""

from dataclasses import replace

from colc.lowering.expansion import Names, words_for
from colc.lowering.graphs import on_cycles, reached
from colc.lowering.leftmost import Leftmost, overlap
from colc.model import syntax as model
from colc.model.syntax import (
    EMPTY,
    Call,
    Choice,
    Expression,
    Lookahead,
    Option,
    Repetition,
    Rule,
    Sequence,
    alternatives_of,
    choice,
    parts_of,
    rebuild,
    sequence,
    walk,
)
from colc.runtime.diagnostics import Refusal

COPY_LIMIT = 12  # A larger expression that would be written twice becomes a rule.
DEPTH_LIMIT = 5  # So does one nested more deeply: Python compiles 20 nested blocks at most.
WIDTH_LIMIT = 50  # And a longer choice inside a sequence, since `elif` nests too.
SIZE_LIMIT = 20_000


def modify(rules: tuple[Rule, ...], leftmost: Leftmost, names: Names) -> tuple[Rule, ...]:
    """`leftmost` describes `rules`. Each rule is followed by any that were cut out of it."""
    plain = tuple(made for rule in rules for made in _with_stars(rule, names))
    leftmost = Leftmost({rule.name: rule.body for rule in plain}, leftmost.kinds, leftmost.empty_units)
    bodies = _without_left_recursion(plain, leftmost)
    factored = (replace(rule, body=_factor(bodies[rule.name], leftmost)) for rule in plain)
    return tuple(made for rule in factored for made in _shallow(_without_right_recursion(rule, leftmost), names))


def _size(expression: Expression) -> int:
    return sum(1 for _ in walk(expression))


def _cut_out(expression: Expression, rule: Rule, names: Names, made: list[Rule]) -> Call:
    made.append(Rule(names.new(f"{rule.name}.{words_for(expression)}"), expression, span=expression.span))
    return Call(made[-1].name, span=expression.span)


def _with_stars(rule: Rule, names: Names) -> list[Rule]:
    made: list[Rule] = []

    def visit(expression: Expression) -> Expression:
        match expression := rebuild(expression, visit):
            case Option(body):
                return choice(body, EMPTY)
            case Repetition(body, once, separator) if once or separator:
                body = _cut_out(body, rule, names, made) if _size(body) > COPY_LIMIT else body
                some = sequence(body, Repetition(sequence(separator or EMPTY, body), span=expression.span))
                return some if once else choice(some, EMPTY)
        return expression

    return [replace(rule, body=visit(rule.body)), *made]


def left_corners(expression: Expression, leftmost: Leftmost) -> list[Call]:
    """The calls that `expression` can make before it has read a symbol."""
    if isinstance(expression, Call):
        return [expression]
    inner = leftmost.leading(expression.parts) if isinstance(expression, Sequence) else model.children(expression)
    return [call for part in inner for call in left_corners(part, leftmost)]


def _without_left_recursion(rules: tuple[Rule, ...], leftmost: Leftmost) -> dict[str, Expression]:
    """b. `A = A x | y` becomes `A = y x*`. Where the recursion is indirect, the rules between are written into A."""
    bodies = {rule.name: rule.body for rule in rules}
    corners = {name: [call.name for call in left_corners(body, leftmost)] for name, body in bodies.items()}
    recursive = on_cycles(corners)
    behind = {name: set(reached([name], lambda other: corners.get(other, ()))) for name in recursive}

    def opened(expression: Expression, cycle: set[str]) -> list[tuple[Expression, ...]]:
        """The alternatives of `expression`, multiplied out until each begins with a unit of `cycle` or calls none."""
        if isinstance(expression, Choice):
            return [parts for alternative in expression.alternatives for parts in opened(alternative, cycle)]
        parts = parts_of(expression)
        calls = [call for call in left_corners(expression, leftmost) if call.name in cycle]
        if calls and isinstance(parts[0], Choice):
            return [each for head in parts[0].alternatives for each in opened(sequence(head, *parts[1:]), cycle)]
        if calls and parts[0] is not calls[0]:
            message = f"`{calls[0].name}` calls itself here before it has read a symbol, and not as its very first part"
            raise Refusal(calls[0].span.error("D204", message))
        return [parts]

    def solve(name: str, cycle: set[str], outer: tuple[str, ...]) -> list[tuple[Expression, ...]]:
        """The alternatives of `name`. None begins with a unit of the cycle, but for those in `outer`."""
        bases: list[tuple[Expression, ...]] = []
        tails: list[Expression] = []
        for parts in opened(bodies[name], cycle):
            head = parts[0].name if parts and isinstance(parts[0], Call) else ""
            between = head in cycle and head not in (name, *outer)
            for whole in [(*inner, *parts[1:]) for inner in solve(head, cycle, (*outer, name))] if between else [parts]:
                if whole[:1] == (Call(name),):
                    tails.append(sequence(*whole[1:]))
                else:
                    bases.append(whole)
            if sum(map(_size, tails)) + sum(_size(Sequence(base)) for base in bases) > SIZE_LIMIT:
                message = f"too many rules share the left recursion of `{name}`; use repetition or an operator table"
                raise Refusal(bodies[name].span.error("D204", message))
        if any(map(leftmost.can_be_empty, tails)):
            raise Refusal(
                bodies[name].span.error("D204", f"`{name}` can call itself for ever without reading a symbol")
            )
        if not bases:
            raise Refusal(bodies[name].span.error("D205", f"`{name}` can never end: each alternative begins with it"))
        loop = (Repetition(choice(*tails), span=tails[0].span),) if tails else ()
        if outer:
            return [(*base, *loop) for base in bases]
        return [(choice(*(sequence(*base) for base in bases)), *loop)]

    solved = dict(bodies)
    for name in recursive:
        cycle = {other for other in recursive if other in behind[name] and name in behind[other]}
        solved[name] = sequence(*solve(name, cycle, ())[0])
    # What can be empty may have hidden a second call behind the first.
    hidden = on_cycles({name: [call.name for call in left_corners(solved[name], leftmost)] for name in recursive})
    for name in hidden:
        raise Refusal(bodies[name].span.error("D204", f"`{name}` can call itself for ever without reading a symbol"))
    return solved


# e. `p x | p y` becomes `p (x | y)`. That is sound because `p` does the same each time that it is tried at one place.
# An alternative may move up to its like only past those that no text can share with it.
def _factor(expression: Expression, leftmost: Leftmost) -> Expression:
    expression = rebuild(expression, lambda part: _factor(part, leftmost))
    if not isinstance(expression, Choice):
        return expression
    groups: list[list[Expression]] = []
    last_with: dict[tuple[Expression, ...], int] = {}
    for alternative in expression.alternatives:
        head = _head(alternative)
        at = last_with.get(head) if head else None
        if at is not None and all(
            _exclusive(alternative, one, leftmost) for group in groups[at + 1 :] for one in group
        ):
            groups[at].append(alternative)
        else:
            last_with[head] = len(groups)
            groups.append([alternative])
    factored = []
    for group in groups:
        head = _head(group[0])
        rests = choice(*(sequence(*parts_of(one)[len(head) :]) for one in group))
        factored.append(sequence(*head, _factor(rests, leftmost)) if len(group) > 1 else group[0])
    return choice(*factored)


def _head(alternative: Expression) -> tuple[Expression, ...]:
    """The first part. A mark is never parted from its item."""
    parts = parts_of(alternative)
    return parts[:2] if parts[1:2] == (model.Item(),) and isinstance(parts[0], model.Mark) else parts[:1]


def _exclusive(one: Expression, other: Expression, leftmost: Leftmost) -> bool:
    can_be_empty = leftmost.can_be_empty(one) or leftmost.can_be_empty(other)
    return not can_be_empty and not overlap(leftmost.first(one), leftmost.first(other))


def _without_right_recursion(rule: Rule, leftmost: Leftmost) -> Rule:
    """c. `B = p (x B | y)` becomes `B = p (x p)* y`, if `y` is nothing, or the next symbol tells it from `x`."""
    *before, last = parts_of(rule.body) or (EMPTY,)
    alternatives = alternatives_of(last)
    again = [one for one in alternatives if parts_of(one)[-1:] == (Call(rule.name),)]
    others = [one for one in alternatives if one not in again]
    if not again or not others or _size(sequence(*before)) > COPY_LIMIT:
        return rule
    steps = [sequence(*parts_of(one)[:-1]) for one in again]
    if alternatives == (*again, EMPTY) and len(again) == 1:
        sound = not leftmost.can_be_empty(sequence(steps[0], *before))
    else:
        rivals = [*steps, choice(*others)]
        sound = all(_exclusive(one, other, leftmost) for n, one in enumerate(rivals) for other in rivals[:n])
    if not sound:
        return rule
    loop = Repetition(sequence(choice(*steps), *before), span=last.span)
    return replace(rule, body=sequence(*before, loop, choice(*others)))


def _shallow(rule: Rule, names: Names) -> list[Rule]:
    made: list[Rule] = []

    def visit(expression: Expression, depth: int) -> Expression:
        nests = isinstance(expression, Choice | Repetition | Lookahead)
        wide = len(alternatives_of(expression)) > WIDTH_LIMIT and expression is not rule.body
        if (nests and depth >= DEPTH_LIMIT) or wide:
            return _cut_out(expression, rule, names, made)
        return rebuild(expression, lambda part: visit(part, depth + nests))

    return [replace(rule, body=visit(rule.body, 0)), *(inner for one in made for inner in _shallow(one, names))]
