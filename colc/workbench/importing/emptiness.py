"""Rewrites what COL has no use for: a repetition of what can be empty, and left recursion behind an option."""

from dataclasses import replace
from itertools import takewhile

from colc.lowering.expansion import Names
from colc.lowering.graphs import reached
from colc.methods.plain import END_TEST
from colc.model import syntax as model
from colc.model.syntax import Call, Choice, Expression, Lookahead, Option, Repetition, Sequence, parts_of, sequence
from colc.workbench.importing.foreign import Alternative, Rule


class Emptiness:
    def __init__(self, rules: list[Rule]) -> None:
        self.rules = {rule.name: rule for rule in rules}
        self.names = Names(self.rules, "_")
        self.filled: dict[str, str] = {}
        self.empty: dict[bool, set[str]] = {False: set(), True: set()}
        for at_end, names in self.empty.items():
            while more := {rule.name for rule in rules if self.can_be_empty(rule.body, at_end)} - names:
                names |= more

    def can_be_empty(self, expression: Expression, at_end: bool = True) -> bool:
        """A test for the end of the text reads nothing, but holds only `at_end`."""
        match expression:
            case Sequence(parts):
                return all(self.can_be_empty(part, at_end) for part in parts)
            case Choice(alternatives):
                return any(self.can_be_empty(one, at_end) for one in alternatives)
            case Repetition(body, once):
                return not once or self.can_be_empty(body, at_end)
            case Call(name):
                return name in self.empty[at_end]
            case Lookahead():
                return at_end
        return not isinstance(expression, model.Basic | model.Delimiter)

    def mended(self) -> list[Rule]:
        rules = list(self.rules.values())
        for rule in rules:
            opened = [each for one in rule.alternatives for each in _opened(one, rule)]
            rule.alternatives = [replace(one, body=self.mend(one.body)) for one in opened]
            rules += list(self.rules.values())[len(rules) :]
        return rules

    def mend(self, expression: Expression) -> Expression:
        expression = model.rebuild(expression, self.mend)
        if isinstance(expression, Repetition) and self.can_be_empty(expression.body):
            pieces = list(dict.fromkeys(self.pieces(expression.body)))
            if expression.once and not self.can_be_empty(expression.body, at_end=False):
                return model.choice(*self.not_empty(expression), END_TEST)
            return Repetition(model.choice(*pieces)) if pieces else model.EMPTY
        if isinstance(expression, Option) and not isinstance(expression.body, Call):
            return expression.body if self.can_be_empty(expression.body, at_end=False) else expression
        return expression

    def pieces(self, expression: Expression) -> list[Expression]:
        """What cannot be empty, and gives the same texts when it is repeated."""
        if self.can_be_empty(expression, at_end=False) and not isinstance(expression, Call):
            return [piece for part in model.children(expression) for piece in self.pieces(part)]
        return self.not_empty(expression)

    def not_empty(self, expression: Expression) -> list[Expression]:
        """Alternatives for all its texts but the empty one."""
        if not self.can_be_empty(expression):
            return [expression]
        match expression:
            case Sequence(parts):
                count = 1 + len(list(takewhile(lambda part: self.can_be_empty(part, at_end=False), parts)))
                firsts = enumerate(parts[:count])
                return [sequence(one, *parts[n + 1 :]) for n, part in firsts for one in self.not_empty(part)]
            case Lookahead():
                return []
            case Repetition(body):
                pieces = self.pieces(body)
                return [Repetition(model.choice(*pieces), once=True)] if pieces else []
            case Call(name):
                return [replace(expression, name=self.filled_rule(self.rules[name]))] * self.reads(name)
        return [one for part in model.children(expression) for one in self.not_empty(part)]

    def reads(self, name: str) -> bool:
        def calls(one: str) -> list[str]:
            return [part.name for part in parts(one) if isinstance(part, Call)]

        def parts(one: str) -> list[Expression]:
            return list(model.walk(self.rules[one].body)) if one in self.rules else [model.Basic(one)]

        tests = (part for one in reached([name], calls) for part in parts(one) if part != END_TEST.body)
        return any(isinstance(part, model.Basic | model.Delimiter) for part in tests)

    def filled_rule(self, rule: Rule) -> str:
        if rule.name not in self.filled and self.reads(rule.name):
            name = self.filled[rule.name] = self.names.new(f"{rule.name}_not_empty")
            ways = [Alternative(way, one.label) for one in rule.alternatives for way in self.not_empty(one.body)]
            self.rules[name] = replace(rule, name=name, alternatives=ways, above=[], ranked=False)
        return self.filled.get(rule.name, rule.name)


def _opened(alternative: Alternative, rule: Rule) -> list[Alternative]:
    """`sum = (sum "+")? term` has two alternatives."""
    first, *rest = parts_of(alternative.body) or (model.EMPTY,)
    if isinstance(first, Option) and parts_of(first.body)[:1] == (Call(rule.name),) and not rule.ranked:
        return [replace(alternative, body=sequence(first.body, *rest)), Alternative(sequence(*rest), alternative.label)]
    return [alternative]
