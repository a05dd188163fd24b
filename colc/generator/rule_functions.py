"""Writes the function for a rule. It takes IP and gives the new IP; FR is the exception Mismatch."""

from dataclasses import replace

from colc.generator.analyzer_state import WRITTEN_OUT, Marks, Shared, among, at
from colc.generator.python_text import indent, literal
from colc.lowering.decisions import Branch, Check, Decision, Peek, Step
from colc.lowering.leftmost import union
from colc.lowering.modification import WIDTH_LIMIT
from colc.model import syntax as model
from colc.model.lexicon import ANY
from colc.model.syntax import Basic, Call, Delimiter, Expression, Lookahead
from colc.runtime.scanner import END
from colc.runtime.symbols import KEPT

RETURN = "return"


class RuleWriter:
    """Symbols are counted in `offset`, and added to `ip` only where control goes elsewhere.

    `known` holds the checks that have been passed since then, and `item` where the last basic item stands, if that
    is the same on every path. Both count from `ip`.
    """

    def __init__(self, shared: Shared, marks: Marks) -> None:
        self.shared, self.marks = shared, marks
        self.offset, self.depth = 0, 0
        self.known: list[Check] = []
        self.item: int | None = None
        self.named: int | None = None  # the offset of the symbol whose kind is in the variable `kind`

    def steps(self, steps: tuple[Step, ...], leave: str | None) -> list[str]:
        """`leave` is the statement that ends each path. With none, all come out at the end, with `ip` moved on."""
        lines: list[str] = []
        for number, step in enumerate(steps):
            last = number == len(steps) - 1
            if last and leave and isinstance(step, Decision) and not step.repeats:
                return lines + self.choice(step, leave)
            if last and leave == RETURN and isinstance(step, Call):
                return [*lines, *self.before_call(step), f"return {self.call(step)}"]
            if isinstance(step, model.Error):
                return [*lines, *self.marks.flush(), "raise Faulty"]
            if isinstance(step, model.Item):
                before = steps[number - 1] if number else None
                index = self.item_index()
                name = before.name if isinstance(before, model.Mark) and before.item is None else None
                lines += self.marks.result(name, f"texts[{index}]", index)
            elif not (
                isinstance(step, model.Mark) and step.item is None and steps[number + 1 :][:1] == (model.Item(),)
            ):
                lines += self.step(step)
        if leave == RETURN:
            return [*lines, *self.marks.flush(), f"return {at(self.offset)}"]
        return lines + self.move_on() + ([leave] if leave else [])

    def step(self, step: Step) -> list[str]:
        match step:
            case Delimiter() | Basic():
                kinds = frozenset([END]) if step == Basic(ANY) else self.shared.descent.grammar.kinds(step)
                lines = self.require(Check(0, kinds, step != Basic(ANY)))
                if isinstance(step, Basic):
                    self.item = self.offset
                    lines += [f"registers[ITEM] = {at(self.offset)}"] * self.shared.keeps_item
                self.offset += 1
                return lines
            case Check():
                return self.require(step)
            case Call():
                lines = [*self.before_call(step), f"ip = {self.call(step)}"]
                self.forget(None)
                return lines
            case model.Mark(name, item):
                return self.marks.result(name, item if item is None else literal(item), at(self.offset - 1))
            case model.Compile():
                lines = [*self.marks.flush(), f"ip = hand_over({at(self.offset)})"]
                self.forget(None if self.item is None or self.offset - self.item > KEPT else self.item - self.offset)
                return lines
            case Lookahead(model.Question(name), wanted):
                question = f"state.receiver.ask({literal(name)}, texts[{self.item_index()}])"
                return [f"if {'not ' * wanted}{question}:", "    raise Mismatch"]
            case Peek():
                return self.peek(step)
            case Decision(repeats=True):
                return self.repetition(step)
            case Decision():
                return self.choice(step, None)
        raise AssertionError(step)

    def item_index(self) -> str:
        if self.item is None:
            self.shared.needs.add("item")
            return "registers[ITEM]"
        return at(self.item)

    def forget(self, item: int | None) -> None:
        self.offset, self.known, self.item, self.named = 0, [], item, None

    def move_on(self) -> list[str]:
        lines, offset = self.marks.flush(), self.offset
        if offset:
            known = [replace(check, offset=check.offset - offset) for check in self.known if check.offset >= offset]
            self.forget(None if self.item is None else self.item - offset)
            self.known = known
        return lines + [f"ip += {offset}"] * bool(offset)

    def before_call(self, call: Call) -> list[str]:
        crosses = self.shared.keeps_rf and call.name not in self.shared.descent.leftmost.rules
        return self.marks.flush() + ["registers[RF] = True"] * crosses

    def call(self, call: Call) -> str:
        written = f"{self.shared.names[call.name]}({at(self.offset)})"
        return written if call.name in self.shared.descent.leftmost.rules else f"found({written}, kinds)"

    def symbol(self, offset: int) -> str:
        return "kind" if offset == self.named else f"kinds[{at(offset)}]"

    def holds(self, check: Check) -> bool:
        return any(
            known.offset == check.offset
            and not known.after
            and (
                known == check
                or (known.wanted and (known.kinds <= check.kinds if check.wanted else not known.kinds & check.kinds))
            )
            for known in self.known
        )

    def require(self, check: Check) -> list[str]:
        check = replace(check, offset=self.offset)
        if self.holds(check):
            return []
        self.known.append(check)
        return [f"if {among(self.symbol(self.offset), check.kinds, not check.wanted)}:", "    raise Mismatch"]

    def condition(self, branch: Branch) -> str:
        """The branch's guard, or nothing if that is known to hold."""
        conditions = []
        for check in (check for check in branch.guard if not self.holds(check)):
            symbol = self.symbol(check.offset)
            either = [among(symbol, check.kinds, check.wanted)]
            if check.after:
                either.insert(0, among(self.symbol(0), check.after, False))
            elif check == Check(0, self.shared.descent.leftmost.first(branch.written)):
                either = self.shared.begins(symbol, branch.written)
            conditions.append(either)
        return " and ".join(
            f"({' or '.join(one)})" if len(one) > 1 < len(conditions) else " or ".join(one) for one in conditions
        )

    def name_kind(self, branches: tuple[Branch, ...]) -> list[str]:
        if self.named == 0 or sum(self.condition(branch).count("kinds[ip]") for branch in branches) < 2:
            return []
        self.named = 0
        return ["kind = kinds[ip]"]

    def branch(self, branch: Branch, leave: str | None) -> tuple[list[str], int | None]:
        """The branch's body, and where the last item stands after it. The writer's own state stays as it was."""
        known, item, named = self.known, self.item, self.named
        self.known = [*known, *branch.guard]
        if branch.backs_up:
            save, restore = self.saving(branch.written)
            self.depth += 1
            body = self.steps(branch.body, leave)
            self.depth -= 1
            lines = [*save, "try:", *indent(body), "except Mismatch:", *indent(restore)]
        else:
            lines = self.steps(branch.body, leave)
        after = self.item
        self.offset, self.known, self.item, self.named = 0, known, item, None if branch.backs_up else named
        return lines, after

    def saving(self, tried: Expression) -> tuple[list[str], list[str]]:
        """RESERVE and RESTORE, of what `tried` can change."""
        suffix = f"_{self.depth + 1}" * bool(self.depth)
        save, restore = [f"start{suffix} = ip"], [f"ip = start{suffix}"]
        if self.shared.marks(tried):
            save.append(f"op{suffix} = len(marks)")
            restore.append(f"del marks[op{suffix}:]")
        if self.shared.saves_registers(tried):
            save.append(f"saved{suffix} = registers[:]")
            restore.append(f"restore(registers, saved{suffix})")
        return save, restore

    def choice(self, decision: Decision, leave: str | None) -> list[str]:
        lines = self.move_on() + self.name_kind(decision.branches)
        if leave:
            *some, last = decision.branches
            if len(some) > 2 and last.written == model.EMPTY and (check := self.among_few(tuple(some))):
                self.known = [*self.known, check]
                lines += [f"if {among(self.symbol(0), check.kinds)}:", *indent(self.chain(tuple(some))[0])]
                self.forget(None)
                return lines + self.steps((), leave)
            return lines + self.in_turn(decision.branches, leave)[0]
        if any(branch.backs_up for branch in decision.branches):
            body, items = self.in_turn(decision.branches, "break")
            lines += ["while True:", *indent(body)]
        else:
            body, items = self.chain(decision.branches)
            lines += body
        self.forget(items.pop() if len(items) == 1 else None)
        return lines

    def chain(self, branches: tuple[Branch, ...]) -> tuple[list[str], set[int | None]]:
        """Branches that do not back up, as `if` and `elif`."""
        lines: list[str] = []
        items = set()
        for branch in branches:
            condition = self.condition(branch)
            body, item = self.branch(branch, None)
            items.add(item)
            if not condition:
                return lines + (["else:", *indent(body)] if lines and body else body), items
            lines += [f"{'elif' if lines else 'if'} {condition}:", *indent(body or ["pass"])]
            self.rule_out(branch)
        return lines, items

    def rule_out(self, branch: Branch) -> None:
        """Notes that the branch's guard did not hold."""
        match branch.guard:
            case (Check(0, kinds, True),):
                self.known = [
                    replace(check, kinds=check.kinds - kinds) if check.wanted and not check.offset else check
                    for check in self.known
                ]

    def among_few(self, branches: tuple[Branch, ...]) -> Check | None:
        """One check for all the branches, if each is chosen by the next symbol alone and these are few."""
        guards = [branch.guard[0] for branch in branches if len(branch.guard) == 1 and not branch.backs_up]
        simple = [
            check.kinds for check in guards if check.wanted and not check.offset and len(check.kinds) <= WRITTEN_OUT
        ]
        return Check(0, union(simple)) if len(simple) == len(branches) <= WIDTH_LIMIT else None

    def in_turn(self, branches: tuple[Branch, ...], leave: str) -> tuple[list[str], set[int | None]]:
        """One branch after the other. Each that succeeds ends with `leave`."""
        lines: list[str] = []
        items = set()
        for branch in branches:
            condition = self.condition(branch)
            body, item = self.branch(branch, leave)
            items.add(item)
            lines += [f"if {condition}:", *indent(body)] if condition else body
            if not condition and not branch.backs_up:
                break
        return lines, items

    def repetition(self, decision: Decision) -> list[str]:
        lines, branches = self.move_on(), decision.branches
        self.forget(None)
        if len(branches) == 1 and not branches[0].backs_up:
            lines += [f"while {self.condition(branches[0]) or True}:", *indent(self.branch(branches[0], None)[0])]
        elif one_symbol := self.among_few(branches):
            self.named, self.known = 0, [one_symbol]
            lines += [f"while {among('(kind := kinds[ip])', one_symbol.kinds)}:", *indent(self.chain(branches)[0])]
        else:
            body = [*self.name_kind(branches), *self.in_turn(branches, "continue")[0], "break"]
            lines += ["while True:", *indent(body)]
        self.forget(None)
        return lines

    def peek(self, peek: Peek) -> list[str]:
        lines = self.move_on()
        save, restore = self.saving(peek.written.body)
        known, item = self.known, self.item
        self.known, self.depth = list(known), self.depth + 1
        body = self.steps(peek.body, None) or ["pass"]
        self.forget(item)
        self.known, self.depth = known, self.depth - 1
        if peek.written.wanted:
            return [*lines, *save, *body, *restore]
        return [
            *lines,
            *save,
            "try:",
            *indent(body),
            "except Mismatch:",
            *indent(restore),
            "else:",
            "    raise Mismatch",
        ]
