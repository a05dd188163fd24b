"""The body of an M-routine or a procedure as the lines of a Python method."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple

from colc.generator.python_text import literal
from colc.generator.translator_expressions import Expressions, as_operand
from colc.generator.translator_names import Names, field_name, local_name
from colc.model import actions as a
from colc.model import semantics as s
from colc.model.effects import Effects
from colc.model.scope import Local, Scope, assigned_names, is_pattern, scope_of, target_names
from colc.model.span import Node


class Line(NamedTuple):
    """A line of Python, and the part of the description that it came from."""

    text: str
    origin: Node


def indented(lines: Iterator[Line] | list[Line], levels: int = 1) -> Iterator[Line]:
    return (Line("    " * levels + text, origin) for text, origin in lines)


def effects_text(effects: dict[str, int], names: Names) -> str:
    return "{" + ", ".join(f'"{names.attributes[name]}": {change}' for name, change in effects.items()) + "}"


def parameter_lines(
    parameters: tuple[a.Parameter, ...], spelt: list[str], names: Names, semantics: s.Semantics
) -> tuple[list[str], list[Line]]:
    """The parameters as they stand after `def`, and the lines that work out the defaults that are no literals."""
    expressions = Expressions(names, Scope(semantics), in_default=True)
    written, lines = [], []
    for parameter, name in zip(parameters, spelt, strict=True):
        if parameter.default is None:
            written.append(name)
        elif isinstance(parameter.default, a.Literal | a.Field):
            written.append(f"{name}={expressions.write(parameter.default)}")
        else:
            written.append(f"{name}={names.runtime('DEFAULT')}")
            value = expressions.tight(parameter.default, 1)
            lines.append(Line(f"{name} = {value} if {name} is DEFAULT else {name}", parameter))
    return written, lines


def subject_name(scope: Scope) -> str:
    name = "subject"
    while name in scope.locals:
        name += "_"
    return name


def method_lines(body: s.Body, names: Names, semantics: s.Semantics, effects: Effects) -> list[Line]:
    scope = scope_of(body, semantics)
    positions = {} if isinstance(body, s.Procedure) else {each.name: n for n, each in enumerate(body.parameters)}
    if isinstance(body, s.Routine) and body.items:
        # The first item stands at `here`, which takes no search.
        positions[body.items[0].name] = -1
    for name in assigned_names(body, scope):
        positions.pop(name, None)
    spelt = [local_name(each.name) if each.name != "_" else f"_{n}_" for n, each in enumerate(body.parameters)]
    unpacking: list[Line] = []
    if isinstance(body, s.Procedure) and body.pattern:
        spelt[0] = subject_name(scope) if body.parameters[0].name == "_" else spelt[0]
        record = scope.declared(body.record or "")
        assert isinstance(record, s.Record)
        for index, part in enumerate(body.pattern.arguments):
            name, value = (part.name, part.value) if isinstance(part, a.Keyword) else (record.fields[index].name, part)
            if isinstance(value, a.Name) and value.name != "_":
                unpacking.append(Line(f"{local_name(value.name)} = {spelt[0]}.{field_name(name)}", body))
    parameters, defaults = parameter_lines(body.parameters, spelt, names, semantics)
    statements = _Statements(Expressions(names, scope, positions), body, effects)
    heading = Line(f"def {names.method(body)}({', '.join(['self', *parameters])}):", body)
    return [heading, *indented(defaults + unpacking), *statements.block(body.body)]


@dataclass(frozen=True)
class _Statements:
    expressions: Expressions
    body: s.Body
    effects: Effects

    def block(self, block: a.Block, levels: int = 1) -> Iterator[Line]:
        for statement in block:
            yield from indented(self.statement(statement), levels)

    def statement(self, node: a.Statement) -> Iterator[Line]:
        expressions, names = self.expressions, self.expressions.names
        match node:
            case a.If(branches):
                for branch in branches:
                    word = "if" if branch is branches[0] else "elif"
                    yield Line(f"{word} {expressions.write(branch.test)}:" if branch.test else "else:", branch)
                    yield from self.block(branch.body)
            case a.While(test, block):
                yield Line(f"while {expressions.write(test)}:", node)
                yield from self.block(block)
            case a.For():
                yield from self.loop(node)
            case a.Match(subject, cases):
                yield Line(f"match {expressions.bare(subject)}:", node)
                for case in cases:
                    yield Line(f"    {expressions.case(case.pattern, case.guard)}", case)
                    yield from self.block(case.body, 2)
            case a.Attempt(block):
                effects = self.effects.of(self.body, block)
                yield Line(f"with self.attempt({effects_text(effects, names) if effects else ''}):", node)
                yield from self.block(block)
            case a.Guarded(statement, handler):
                yield Line("try:", node)
                yield from replace(self, expressions=replace(expressions, guarded=True)).block((statement,))
                yield Line(f"except {self.failures(statement)}:", node)
                yield from self.block(handler)
            case a.Assign(target, _, value) if is_pattern(target):
                yield Line(f"match {expressions.bare(value)}:", node)
                yield Line(f"    {expressions.case(target)}", node)
                yield Line("        pass", node)
                yield Line("    case _:", node)
                yield Line(f'        raise {names.runtime("Failure")}("the value does not fit the pattern")', node)
            case _:
                yield Line(self.simple(node), node)

    def loop(self, node: a.For) -> list[Line]:
        """Equal texts may be one object, so a loop over an operand counts its rounds if a place is asked for."""
        expressions = self.expressions
        source = expressions.write(node.source)
        plain = Line(f"for {expressions.bare(node.target)} in {source}:", node)
        if not isinstance(node.source, a.Name) or (position := expressions.positions.get(node.source.name, -1)) < 0:
            return [plain, *self.block(node.body)]
        names = (f"turn{number}" for number in count(1))
        turn = next(name for name in names if name not in self.body.span.text and name not in expressions.scope.locals)
        steady = set(target_names(node.target)) - assigned_names(replace(self.body, body=node.body), expressions.scope)
        looped = {**expressions.looped, **dict.fromkeys(steady, (position, turn))}
        lines = list(replace(self, expressions=replace(expressions.within([turn]), looped=looped)).block(node.body))
        if not any(f", {turn}, " in line.text for line in lines):
            return [plain, *lines]
        return [Line(f"for {turn}, {expressions.write(node.target)} in enumerate({source}):", node), *lines]

    def failures(self, node: a.Statement) -> str:
        scope, runtime = self.expressions.scope, self.expressions.names.runtime
        for part in a.walk(node):
            if isinstance(part, a.Enter) or (
                isinstance(part, a.Index) and isinstance(scope.meaning(part.owner), s.Table)
            ):
                return runtime("TABLE_FAILURES")
        return f"{runtime('failures')}()"

    def simple(self, node: a.Statement) -> str:
        expressions = self.expressions
        match node:
            case a.Assign(target, operator, value):
                return f"{expressions.bare(target)} {operator} {expressions.bare(as_operand(value, operator[:-1]))}"
            case a.Evaluate(value):
                return expressions.write(value)
            case a.Give((a.Starred(),) as values):
                return f"return ({expressions.all(values)},)"
            case a.Give(values):
                return f"return {expressions.all(values)}".strip()
            case a.Report(word, code, (message, *notes)):
                arguments = [literal(code), self.message(message)]
                arguments += ["None"] * bool(notes and not message.place)
                arguments += (f"self.note({self.message(note)})" for note in notes)
                return f"{'raise ' * (word == 'fault')}self.{word}({', '.join(arguments)})"
            case a.Command():
                return self.command(node)
        raise AssertionError(node)

    def message(self, message: a.Message) -> str:
        text = self.expressions.write(message.text)
        return f"{text}, {self.expressions.place(message.place)}" if message.place else text

    def command(self, node: a.Command) -> str:
        expressions, other = self.expressions, node.other
        match node.word, node.value:
            case ("pass" | "break" | "continue", _):
                return node.word
            case "fail", _:
                return f"raise {expressions.names.runtime('Failure')}"
            case "del", a.Expression() as value:
                return f"del {expressions.write(value)}"
            case "code" | "write", a.Expression() as value:
                text = expressions.as_text(value, "\n" if node.word == "code" else "")
                if self.may_redirect(value):
                    return f"self.put({text}{f', {expressions.write(other)}' if other else ''})"
                return f"{expressions.tight(other) if other else 'self'}.write({text})"
            case "open", a.Name(table) if not other and len(expressions.scope.semantics.passes) > 1:
                return f"{expressions.attribute(table)}.reopen(self.occasion())"
            case "open" | "close", a.Name(table):
                return f"{expressions.attribute(table)}.{node.word}({expressions.write(other) if other else ''})"
        return f"self.{node.word}({expressions.all(filter(None, (node.value, other)))})"

    def may_redirect(self, value: a.Expression) -> bool:
        """Whether working out the value may change where code goes. Python would look `write` up before that."""
        callees = (self.expressions.scope.callee(node.function) for node in a.walk(value) if isinstance(node, a.Call))
        resumes = any(isinstance(node, a.Resume) for node in a.walk(value))
        return resumes or any(isinstance(callee, s.Procedure | s.Cell | Local) for callee in callees)
