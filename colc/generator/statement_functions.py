"""Writes the function for a unit of Syntax Statements. It takes IP and gives the new IP, or -1 for FR.

Here `ip` is the index of the next symbol that a test would take, so `*` always adds one. RF then matters only to `ON`
and to a delimiter with no `*`, and nearly always its value there is known when the code is written.
"""

from collections import Counter

from colc.generator.analyzer_state import Marks, Shared, among
from colc.generator.python_text import indent, literal
from colc.runtime.descent.table import ANY
from colc.runtime.scanner import END

NESTING_LIMIT = 8


class StatementWriter:
    """A statement that can be reached in one way is written in place. The others are the cases of one loop."""

    def __init__(self, shared: Shared, marks: Marks, label: str) -> None:
        self.shared, self.marks, self.label = shared, marks, label
        self.table = table = shared.descent.table
        self.entry, self.body = table.labels[label], table.body(label)
        ways = Counter(table.successor(number, verdict) for number in self.body for verdict in table.verdicts(number))
        ways[self.entry] += 1
        self.cases = {number for number in self.body if ways[number] > 1}
        self.rf = self.find_rf()
        self.fails = any(self.table.actions(n, v)[-1:] == (("FR",),) for n in self.body for v in table.verdicts(n))
        self.saves = shared.keeps_item or shared.keeps_rf or label in shared.compiling

    def find_rf(self) -> dict[int, bool | None]:
        """RF on coming to each statement, or None where it can be either."""
        known: dict[int, bool | None] = {self.entry: None}
        waiting = [self.entry]
        while waiting:
            number = waiting.pop()
            for verdict in self.table.verdicts(number):
                rf = self.after_test(number, known[number], verdict)
                if ("ON",) in self.table.actions(number, verdict):
                    rf = None if rf is None else True
                following = self.table.successor(number, verdict)
                if following is not None and (following not in known or known[following] not in (rf, None)):
                    known[following] = None if following in known else rf
                    waiting.append(following)
        return known

    def after_test(self, number: int, rf: bool | None, verdict: bool) -> bool | None:
        _, reads, test, _, _ = self.table.statements[number]
        if verdict and test[:1] == ("unit",):
            return True if test[1] in self.shared.descent.leftmost.rules else None
        return False if reads or (verdict and test[:1] == ("item",)) else rf

    def function(self) -> list[str]:
        lines = ["op = len(marks)"] * (self.fails and self.label in self.shared.marking)
        lines += ["saved = registers[:]"] * (self.fails and self.saves)
        if not self.cases and len(self.body) <= NESTING_LIMIT:
            return lines + self.statement(self.entry, 0)
        self.cases.add(self.entry)
        written: dict[int, list[str]] = {}
        while waiting := sorted(self.cases - set(written)):
            written[waiting[0]] = self.statement(waiting[0], 0)
        if len(written) == 1:
            body = [line for line in written[self.entry] if not line.lstrip().startswith("stp = ")]
            return lines + (["while True:", *indent(body)] if any(map(_jumps, body)) else body)
        cases = (line for n in sorted(written) for line in (f"if stp == {self.name(n)}:", *indent(written[n])))
        return [*lines, f"stp = {self.name(self.entry)}", "while True:", *indent(cases)]

    def name(self, number: int) -> str:
        return literal(self.table.name(number))

    def statement(self, number: int, depth: int) -> list[str]:
        """The side that goes on to the next statement is written last, and not indented."""
        lines: list[str] = []
        while True:
            lines += self.read(number)
            main = len(self.table.verdicts(number)) == 1 or self.table.successor(number, False) != number + 1
            before, passed, failed = self.test(number)
            lines += before
            if passed:
                side, following = self.actions(number, not main, depth + 1)
                side += [] if following is None else self.statement(following, depth + 1)
                lines += [f"if {failed if main else passed}:", *indent(side)]
            side, following = self.actions(number, main, depth)
            lines += side
            if following is None:
                return lines
            number = following

    def read(self, number: int) -> list[str]:
        _, reads, test, _, _ = self.table.statements[number]
        lines = [f"ip += {reads}", *self.set_rf(False)] if reads else []
        if reads and test[:1] != ("symbol",):
            lines += ["if ip > len(kinds):", "    raise IndexError"]
        return lines

    def set_rf(self, value: bool) -> list[str]:
        return [f"registers[RF] = {value}"] * self.shared.keeps_rf

    def test(self, number: int) -> tuple[list[str], str, str]:
        """What comes before the test, the condition that it passes, and the condition that it fails."""
        _, reads, test, _, _ = self.table.statements[number]
        shared, rf = self.shared, False if reads else self.rf[number]
        match test:
            case ("symbol", kind):
                shared.needs.update(["rf"] * (rf is None))
                index = {True: "ip", False: "ip - 1", None: "ip - 1 + registers[RF]"}[rf]
                kinds = shared.descent.grammar.lexicon.accepted(kind)
                return [], among(f"kinds[{index}]", kinds), among(f"kinds[{index}]", kinds, False)
            case ("item", name):
                kinds = frozenset([END]) if name == ANY else shared.descent.grammar.lexicon.accepted(name)
                return [], among("kinds[ip]", kinds, name != ANY), among("kinds[ip]", kinds, name == ANY)
            case ("ask", name):
                shared.needs.add("item")
                question = f"state.receiver.ask({literal(name)}, texts[registers[ITEM]])"
                return [], question, f"not {question}"
            case (sort, label):
                call = f"{shared.names[label]}(ip)"
                if sort != "unit" or label in shared.descent.leftmost.rules:
                    call = f"attempt({shared.names[label]}, ip, marks, registers{', keep=False' * (sort != 'unit')})"
                verdicts = ("after < 0", "after >= 0") if sort == "!" else ("after >= 0", "after < 0")
                return [f"after = {call}"], *verdicts
        return [], "", ""

    def actions(self, number: int, verdict: bool, depth: int) -> tuple[list[str], int | None]:
        """The lines, and the statement to be written in place after them, if any."""
        sort, operand = self.table.statements[number][2] or ("", "")
        shared, rf, lines = self.shared, self.after_test(number, self.rf[number], verdict), []
        item = None
        if verdict and sort == "item":
            lines += ["registers[ITEM] = ip"] * shared.keeps_item + ["ip += 1", *self.set_rf(False)]
            item = "ip - 1"
        elif verdict and sort == "unit":
            lines += ["ip = found(after, kinds)", *self.set_rf(True)] if rf else ["ip = after"]
        for action in self.table.actions(number, verdict):
            match action:
                case ("mark", name, text):
                    lines += self.marks.result(name, text if text is None else literal(text), "ip - 1")
                case ("@", name):
                    shared.needs.update(["item"] * (not item))
                    lines += self.marks.result(name, f"texts[{item or 'registers[ITEM]'}]", item or "registers[ITEM]")
                case ("ON",) if rf is None:
                    shared.needs.add("rf")
                    lines += ["if ip > 1 and not registers[RF]:", "    ip -= 1", "    registers[RF] = True"]
                    item = None
                case ("ON",) if not rf:
                    lines += ["ip -= 1", *self.set_rf(True)]
                    rf, item = True, item and "ip"
                case ("/",):
                    lines.append("ip = hand_over(ip)")
                case ("E", _, _):
                    return ["raise Faulty"], None
                case ("TR",):
                    return [*lines, "return ip"], None
                case ("FR",):
                    lines += ["del marks[op:]"] * (self.label in shared.marking)
                    return [*lines, *["restore(registers, saved)"] * self.saves, "return -1"], None
        following = self.table.successor(number, verdict)
        assert following is not None
        if depth > NESTING_LIMIT:
            self.cases.add(following)
        return (
            ([*lines, f"stp = {self.name(following)}", "continue"], None)
            if following in self.cases
            else (lines, following)
        )


def _jumps(line: str) -> bool:
    return line.strip() == "continue"
