"""Generates translator.py: a class for each record, and a method for each M-routine and procedure."""

from collections import Counter
from collections.abc import Iterator
from pathlib import PurePath

from colc.generator.layout import render
from colc.generator.python_text import comment, indent, literal
from colc.generator.translator_expressions import Expressions
from colc.generator.translator_names import RUNTIME, Names, field_name, local_name, method_name
from colc.generator.translator_statements import Line, effects_text, method_lines, parameter_lines, subject_name
from colc.model import actions as a
from colc.model import semantics as s
from colc.model.description import Description
from colc.model.effects import Effects
from colc.model.scope import BuiltIn, Scope, scope_of
from colc.model.span import Node
from colc.runtime.source import Source

__all__ = ["generate_translator", "method_name", "needs_places", "translator_text"]

_PLACES = {BuiltIn(name) for name in ("here", "mark", "line", "line_text", "column", "place_of", "origin")}


def generate_translator(description: Description) -> dict[str, str]:
    return {"translator.py": translator_text(description.semantics)}


def translator_text(semantics: s.Semantics | None) -> str:
    """The module for semantics that have passed their checks."""
    return render("translator.py", **_Module(semantics or s.Semantics()).parts(semantics is not None))


def needs_places(semantics: s.Semantics | None) -> bool:
    """Whether a translation without faults depends on the driver: on its passes, or on places outside messages."""
    if semantics is None:
        return False
    parts: list[tuple[Scope, list[Node]]] = [(scope_of(body, semantics), [*body.body]) for body in semantics.bodies]
    values = (each.value for each in semantics.definitions if isinstance(each, s.Cell))
    parts.append((Scope(semantics), [*filter(None, values)]))
    for scope, waiting in parts:
        while waiting:
            node = waiting.pop()
            if isinstance(node, a.Name) and scope.meaning(node) in _PLACES:
                return True
            if isinstance(node, a.Call) and scope.callee(node.function) in _PLACES:
                return True
            waiting += () if isinstance(node, a.Report) else a.children(node)
    return len(semantics.passes) > 1


def _quotation(node: Node) -> list[str]:
    margin = node.span.source.text[node.span.start - node.span.source.column(node.span.start) + 1 : node.span.start]
    return comment(margin + node.span.text)


def _may_fail(value: a.Expression | None) -> bool:
    return value is not None and not all(isinstance(node, a.Literal | a.Display | a.Pair) for node in a.walk(value))


def _line(node: Node) -> int:
    return node.span.source.line(node.span.start)


class _Module:
    def __init__(self, semantics: s.Semantics) -> None:
        self.semantics = semantics
        self.names = Names(semantics)
        self.effects = Effects(semantics)
        self.origins: list[str] = []
        self.clauses: list[str] = []
        self.headings: dict[Source, list[tuple[str, int]]] = {}

    def parts(self, translates: bool) -> dict[str, object]:
        records = (each for each in self.semantics.definitions if isinstance(each, s.Record | s.Table))
        classes = [self.record(each) for each in records]
        methods = [*self.preparation(), *self.methods()] if translates else []
        tables = [self.plan()] if translates else []
        tables += [["CLAUSES = {", *indent(self.clauses), "}"]] if self.clauses else []
        tables += [["Translator.origins = {", *indent(self.origins), "}"]] if self.origins else []
        return {"classes": classes, "methods": methods, "tables": tables, "imports": self.imports()}

    def imports(self) -> list[str]:
        used = self.names.used | {"Translation"}
        lines = ["from itertools import count", ""] if "count" in used else []
        for module, names in RUNTIME.items():
            wanted = sorted(used.intersection(names), key=lambda name: (not name.isupper(), name))
            line = f"from .runtime.{module} import {', '.join(wanted)}"
            if len(line) > 88:
                lines += [f"from .runtime.{module} import (", *(f"    {name}," for name in wanted), ")"]
            elif wanted:
                lines.append(line)
        return lines

    def record(self, record: s.Record | s.Table) -> list[str]:
        fields = [field_name(each.name) for each in record.fields]
        parameters, defaults = parameter_lines(record.fields, fields, self.names, self.semantics)
        base = self.names.runtime("Record" if isinstance(record, s.Record) else "Entry")
        listed = ", ".join(map(literal, fields)) + "," * (len(fields) == 1)
        return [
            *_quotation(record),
            f"class {self.names.class_of(record.name)}({base}):",
            f"    __slots__ = __match_args__ = ({listed})",
            "",
            f"    def __init__({', '.join(['self', *parameters, '_origin=0'])}):",
            *indent(indent(line.text for line in defaults)),
            *(f"        self.{name} = {name}" for name in (*fields, "_origin")),
        ]

    def preparation(self) -> Iterator[list[str]]:
        """Cells come last, as their values may use all the rest."""
        expressions, runtime = Expressions(self.names, Scope(self.semantics)), self.names.runtime
        lines = []
        for each in sorted(self.semantics.declarations.values(), key=lambda each: isinstance(each, s.Cell)):
            match each:
                case s.Cell(_, value):
                    made = expressions.write(value) if value else "None"
                case s.Stack() | s.Buffer() | s.Table():
                    made = f"{runtime(type(each).__name__)}()"
                case s.Counter(_, prefix):
                    pattern = prefix.replace("{", "{{").replace("}", "}}") + "{}"
                    made = f"map({literal(pattern)}.format, {runtime('count')}(1))"
                case s.Import(_, module, function):
                    made = f"self.host({literal(module)}, {literal(function)})"
                case _:
                    continue
            lines.append(f"{expressions.attribute(each.name)} = {made}")
            if isinstance(each, s.Import) or (isinstance(each, s.Cell) and _may_fail(each.value)):
                self.origins.append(self.origin(self.names.attributes[each.name], each, [Line(made, each)]))
        yield ["def prepare(self):", *indent(lines or ["pass"])]

    def methods(self) -> Iterator[list[str]]:
        for body in self.semantics.bodies:
            if isinstance(body, s.Procedure):
                clauses = self.semantics.procedures[body.name]
                if body is clauses[0] and any(clause.record for clause in clauses):
                    yield self.dispatcher(clauses)
            lines = method_lines(body, self.names, self.semantics, self.effects)
            self.origins.append(self.origin(self.names.method(body), body, lines))
            yield [*_quotation(body), *(line.text for line in lines)]

    def dispatcher(self, clauses: list[s.Procedure]) -> list[str]:
        """It passes its arguments one by one, since a call with `*` would use the C stack."""
        first, method = clauses[0], self.names.attributes[clauses[0].name]
        subject = subject_name(scope_of(first, self.semantics))
        spelt = [local_name(each.name) if each.name != "_" else f"_{n}_" for n, each in enumerate(first.parameters)]
        spelt[0] = subject
        parameters, defaults = parameter_lines(first.parameters, spelt, self.names, self.semantics)
        other = next((f"Translator.{self.names.method(each)}" for each in clauses if not each.record), None)
        chosen = (each for each in clauses if each.record)
        self.clauses += [
            f'"{method}": {{',
            *(
                f"    {self.names.class_of(each.record or '')}: Translator.{self.names.method(each)},"
                for each in chosen
            ),
            "},",
        ]
        return [
            f"def {method}({', '.join(['self', *parameters])}):",
            *indent(line.text for line in defaults),
            f'    return CLAUSES["{method}"].get({subject}.__class__, {other or self.names.runtime("no_clause")})'
            f"({', '.join(['self', *spelt])})",
        ]

    def origin(self, member: str, definition: Node, lines: list[Line]) -> str:
        """What the runtime's origins.py needs to find a line of this method or attribute in the description."""
        source, first = definition.span.source, _line(definition)
        if source not in self.headings:
            seen: Counter[str] = Counter()
            self.headings[source] = []
            for text in map(str.strip, source.text.split("\n")):
                self.headings[source].append((text, seen[text]))
                seen[text] += 1
        heading, earlier = self.headings[source][first - 1]
        distances = " ".join(str(_line(line.origin) - first) for line in lines)
        return f'"{member}": ({literal(PurePath(source.name).name)}, {literal(heading)}, {earlier}, "{distances}"),'

    def plan(self) -> list[str]:
        signatures, passes = s.signatures(self.semantics), self.semantics.passes
        lines = []
        for name in passes:
            bodies = [
                each for each in self.semantics.bodies
                if not isinstance(each, s.Procedure) and name in s.passes_of(each, passes)
            ]  # fmt: skip
            routines = {each.name: each for each in bodies if isinstance(each, s.Routine)}
            steps = [f"{literal(key)}: {self.step(routines.get(key), each)}," for key, each in signatures.items()]
            parts = ["{", *indent(steps), "},"]
            for when in ("start", "end"):
                events = [each for each in bodies if isinstance(each, s.Event) and each.name == when]
                if when == "end":
                    sources = list(dict.fromkeys(each.span.source for each in events))
                    events.sort(key=lambda each: -sources.index(each.span.source))  # noqa: B023
                steps = [
                    self.step(each, s.Signature(len(each.parameters), 0, s.gives(each), each.span)) for each in events
                ]
                parts += [f"at_{when}=[{', '.join(steps)}],"] if steps else []
            lines += [*(comment(name) if name else ()), f"{self.names.runtime('Pass')}(", *indent(parts), "),"]
        return ["Translator.plan = [", *indent(lines), "]"]

    def step(self, body: s.Body | None, signature: s.Signature) -> str:
        counts = {"operands": signature.operands, "items": signature.items, "gives": signature.gives}
        arguments = [f"Translator.{self.names.method(body)}" if body else "None"]
        arguments += (f"{name}={count}" for name, count in counts.items() if count)
        if body and (effects := self.effects.of(body, body.body)):
            arguments.append(f"effects={effects_text(effects, self.names)}")
        return f"{self.names.runtime('Routine')}({', '.join(arguments)})"
