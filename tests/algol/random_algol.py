"""Seeded, well-typed ALGOL programs that always end, each with the output that the Report gives it.

Every piece is made twice over: as text, and as a function of the scope that does what the text means. A scope maps each
name to its quantity. A variable is a function that gives its place, a list and an index, which is also how a parameter
is called by name.
"""

import math
import operator
import random
from typing import NamedTuple

TYPES = ("integer", "real", "Boolean")
RELATIONS = {"<": operator.lt, "<=": operator.le, "=": operator.eq, "!=": operator.ne, ">": operator.gt}
LOGIC = {"&": operator.and_, "|": operator.or_, "->": operator.le, "==": operator.eq}
ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul}


class Fault(Exception):
    """The program stops with a message."""


class Unfit(Exception):
    """The program runs for too long, or its numbers grow to where an unspecified integer would differ."""


class Jump(Exception):
    """A go to statement is under way to the label that is its argument."""


class Name(NamedTuple):
    kind: str
    type: str | None
    text: str
    formals: tuple = ()


def converted(value, type):
    if abs(value) > 10**9:
        raise Unfit
    return math.floor(value + 0.5) if type == "integer" else float(value) if type == "real" else value


def quotient(a, b):
    if b == 0:
        raise Fault
    return int(a / b)


def fetch(place):
    return place[0][place[1]]


def store(place, value):
    place[0][place[1]] = value


def variable(value):
    place = [value], 0
    return lambda: place


class Program:
    """`text` prints `output`, and then stops with a fault if `faults`. Raises Unfit for some seeds."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.count = self.steps = 0
        self.output = ""
        self.faults = False
        self.text, run = self.block([], 3)
        try:
            run({})
        except Fault:
            self.faults = True

    def name(self, kind, type, formals=()):
        self.count += 1
        return Name(kind, type, f"{kind[0]}{self.count}", formals)

    def pick(self, names, kinds, type=None):
        fitting = [name for name in names if name.kind in kinds and type in (None, name.type)]
        return self.random.choice(fitting[-5:]) if fitting else None

    def step(self):
        self.steps += 1
        if self.steps > 2000:
            raise Unfit

    def place(self, names, type, depth):
        name = self.pick(names, ("variable", "array") if depth > 0 else ("variable",), type)
        if name.kind == "variable":
            return name.text, lambda scope: scope[name.text]()
        text, index = self.expression(names, "integer", depth - 1)
        return f"{name.text}[sign({text})]", lambda scope: (scope[name.text], 1 + max(-1, min(1, index(scope))))

    def expression(self, names, type, depth):
        form = self.random.choice(["constant", "place", "formal"] + ["operation", "place", "choice", "call"] * depth)
        if form == "formal" and (formal := self.pick(names, ("expression",), type)):
            return formal.text, lambda scope: scope[formal.text]()
        if form == "place":
            text, place = self.place(names, type, depth)
            return text, lambda scope: fetch(place(scope))
        if form == "operation":
            return self.operation(names, type, depth - 1)
        if form == "choice":
            (c, test), (a, first), (b, second) = (self.expression(names, t, depth - 1) for t in ("Boolean", type, type))
            return f"(if {c} then {a} else {b})", lambda scope: first(scope) if test(scope) else second(scope)
        if form == "call" and (function := self.pick(names, ("procedure",), type)):
            return self.call(names, function, depth - 1)
        return self.constant(type)

    def constant(self, type):
        number = self.random.randrange(1, 20)
        value = {"integer": number, "real": number / 8, "Boolean": number < 10}[type]
        return str(value).lower(), lambda scope: value

    def operation(self, names, type, depth):
        if type == "Boolean":
            signs, types = self.random.choice([(RELATIONS, self.random.choices(TYPES[:2], k=2)), (LOGIC, [type] * 2)])
        elif type == "integer":
            signs, types = ARITHMETIC | {"%": quotient}, [type] * 2
        else:
            signs, types = ARITHMETIC, self.random.sample([type, self.random.choice(TYPES[:2])], 2)
        (a, left), (b, right) = (self.expression(names, operand, depth) for operand in types)
        sign = self.random.choice(list(signs))
        return f"({a} {sign} {b})", lambda scope: converted(signs[sign](left(scope), right(scope)), type)

    def source(self, names, type, depth):
        """An expression that can be assigned to a variable of the type."""
        text, value = self.expression(names, type if type == "Boolean" else self.random.choice(TYPES[:2]), depth)
        return text, lambda scope: converted(value(scope), type)

    def actual(self, names, formal, passing, depth):
        if formal.kind == "array":
            text = self.pick(names, ("array",), formal.type).text
            return text, lambda scope: list(scope[text]) if passing == "value" else scope[text]
        if passing == "value":
            text, value = self.source(names, formal.type, depth)
            return text, lambda scope: variable(value(scope))
        text, thunk = (self.place if formal.kind == "variable" else self.expression)(names, formal.type, depth)
        return text, lambda scope: lambda: thunk(scope)

    def call(self, names, procedure, depth):
        actuals = {formal.text: self.actual(names, formal, passing, depth) for formal, passing in procedure.formals}
        texts = ", ".join(text for text, _ in actuals.values())
        return procedure.text + (f"({texts})" if texts else ""), lambda scope: scope[procedure.text](
            {formal: actual(scope) for formal, (_, actual) in actuals.items()}
        )

    def statement(self, names, depth):
        forms = [self.assignment, self.write, self.procedure_statement] * 6 + [self.go_to]
        return self.random.choice(forms + [self.conditional, self.loop, self.block] * 3 * (depth > 0))(names, depth - 1)

    def procedure_statement(self, names, depth):
        procedure = self.pick(names, ("procedure",))
        return self.call(names, procedure, 1) if procedure else self.write(names, depth)

    def go_to(self, names, depth):
        label = self.pick(names, ("label",)).text

        def run(scope):
            raise Jump(scope[label])

        return f"goto {label}", run

    def write(self, names, depth):
        text, value = self.expression(names, self.random.choice(TYPES[:2]), 2)

        def run(scope):
            number = value(scope) + 0.0
            self.output += f"{number:.12g} "

        return f"outreal(1, {text} + 0.0)", run

    def assignment(self, names, depth):
        type = self.random.choice(TYPES)
        targets = [self.place(names, type, 1) for _ in range(self.random.choice([1, 1, 2]))]
        text, source = self.source(names, type, 2)

        def run(scope):
            places, value = [place(scope) for _, place in targets], source(scope)
            for place in places:
                store(place, value)

        return " := ".join([*(target for target, _ in targets), text]), run

    def conditional(self, names, depth):
        c, test = self.expression(names, "Boolean", 2)
        (a, first), (b, second) = self.statement(names, depth), self.statement(names, depth)
        return f"if {c} then begin {a} end else {b}", lambda scope: first(scope) if test(scope) else second(scope)

    def loop(self, names, depth):
        v, place = self.place(names, "integer", 1)
        (a, first), (b, step), (c, limit), (d, last) = (self.expression(names, "integer", n) for n in (1, 0, 1, 1))
        text, body = self.statement(names, depth)
        listed = self.random.random() < 0.4

        def run(scope):
            store(place(scope), first(scope))
            by = step(scope)
            while (fetch(place(scope)) - limit(scope)) * by <= 0:
                self.step()
                body(scope)
                by = step(scope)
                store(place(scope), converted(fetch(place(scope)) + by, "integer"))
            if listed:
                store(place(scope), last(scope))
                body(scope)

        return f"for {v} := {a} step {b} until {c}{f', {d}' if listed else ''} do {text}", run

    def procedure(self, names, depth):
        formals = []
        for _ in range(self.random.randrange(4)):
            kind = self.random.choice(["variable", "variable", "expression", "array"])
            passing = self.random.choice(["name", "name", "unspecified"] + ["value"] * 2 * (kind != "expression"))
            formals.append((self.name(kind, self.random.choice(TYPES)), passing))
        procedure = self.name("procedure", self.random.choice([*TYPES, None]), tuple(formals))
        inner = names + [formal for formal, _ in formals]
        text, body = self.block(inner, depth - 1)
        result = self.source(inner, procedure.type, 2) if procedure.type else ("", lambda scope: None)
        heading = f"{procedure.type or ''} procedure {procedure.text}"
        heading += f"({', '.join(formal.text for formal, _ in formals)}); " if formals else "; "
        if values := [formal.text for formal, passing in formals if passing == "value"]:
            heading += f"value {', '.join(values)}; "
        for formal, passing in formals:
            if passing != "unspecified":
                heading += f"{formal.type} {'array ' * (formal.kind == 'array')}{formal.text}; "

        def run(scope):
            self.step()
            body(scope)
            return result[1](scope)

        ending = f"{procedure.text} := {result[0]}" if procedure.type else ""
        return procedure, f"{heading}\nbegin {text}; {ending} end", run

    def block(self, names, depth):
        data = [self.name(kind, type) for kind in ("variable", "array") for type in TYPES if self.wanted(names)]
        data.append(self.name("variable", "integer"))
        label = self.name("label", None)
        names = [*names, *data, label]
        lines = [f"{n.type} {n.text}" if n.kind == "variable" else f"{n.type} array {n.text}[-1:1]" for n in data]
        procedures = {}
        for _ in range(self.random.randint(depth // 2, depth) if depth > 0 else 0):
            name, text, procedures[name.text] = self.procedure(names, depth - 1)
            names = [*names, name]
            lines.insert(self.random.randrange(len(lines) + 1), text)
        starts = {name: self.constant(name.type) for name in data}
        for name, (text, _) in starts.items():
            parts = [name.text] if name.kind == "variable" else [f"{name.text}[{i}]" for i in (-1, 0, 1)]
            lines.append(" := ".join([*parts, text]))
        statements = [self.statement(names, depth) for _ in range(2 + 2 * max(depth, 0))]

        def run(outer):
            scope = outer | {label.text: object()}
            for name, (_, start) in starts.items():
                scope[name.text] = variable(start(scope)) if name.kind == "variable" else [start(scope)] * 3
            for name, body in procedures.items():
                scope[name] = lambda actuals, body=body: body(scope | actuals)
            try:
                for _, statement in statements:
                    statement(scope)
            except Jump as jump:
                if jump.args[0] is not scope[label.text]:
                    raise

        return "begin " + ";\n".join([*lines, *(text for text, _ in statements), f"{label.text}: end"]), run

    def wanted(self, names):
        return not names or self.random.random() < 0.2
