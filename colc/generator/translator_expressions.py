"""Expressions and patterns of the Semantic Statements as Python."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from colc.generator.python_text import literal
from colc.generator.translator_names import Names, field_name, local_name
from colc.model import actions as a
from colc.model import semantics as s
from colc.model.scope import LIBRARY_FUNCTIONS, PYTHON_FUNCTIONS, BuiltIn, Local, Meaning, Scope, target_names

_PRIMARY = max(a.BINDING.values()) + 1
_BRACKETS = {"list": "[]", "tuple": "()", "set": "{}", "dict": "{}"}
_SORTING = [BuiltIn(name) for name in ("sorted", "min", "max")]
_BUILT_IN = {"here": "self.place()", "source_name": "self.source.name"}


def _binding(node: a.Expression) -> int:
    match node:
        case a.Conditional() | a.Lambda():
            return 0
        case a.Operation(_, operators):
            return a.BINDING[operators[0]]
        case a.Unary(operator):
            return a.BINDING["not" if operator == "not" else "~"]
        case a.Literal(int() | float()):
            return _PRIMARY - 1
    return _PRIMARY


def as_operand(node: a.Expression, operator: str) -> a.Expression:
    """Python would make a set without an order of `a.keys() - b.keys()`."""
    match node:
        case a.Call(a.Field(_, "keys" | "items"), ()) if operator in ("|", "&", "-", "^"):
            return a.Display("set", (a.Starred(node),))
    return node


@dataclass(frozen=True)
class Expressions:
    """`positions` numbers the parameters of an M-routine that it never assigns, whose places are known by number.

    `looped` has, for a name that a loop takes from such a parameter, that number and the loop's counter.
    """

    names: Names
    scope: Scope
    positions: Mapping[str, int] = field(default_factory=dict)
    looped: Mapping[str, tuple[int, str]] = field(default_factory=dict)
    guarded: bool = False
    in_template: bool = False
    in_default: bool = False

    def within(self, names: list[str]) -> Expressions:
        positions = {name: index for name, index in self.positions.items() if name not in names}
        looped = {name: where for name, where in self.looped.items() if name not in names}
        return replace(self, scope=self.scope.within(names), positions=positions, looped=looped)

    def all(self, nodes: Iterable[a.Expression]) -> str:
        return ", ".join(map(self.write, nodes))

    def bare(self, node: a.Expression) -> str:
        """Where a tuple needs no brackets."""
        is_tuple = isinstance(node, a.Display) and node.kind == "tuple" and len(node.elements) > 1
        return self.write(node)[1:-1] if is_tuple else self.write(node)

    def tight(self, node: a.Expression, level: int = _PRIMARY) -> str:
        return self.write(node) if _binding(node) >= level else f"({self.write(node)})"

    def text(self, value: str) -> str:
        return repr(value) if self.in_template else literal(value)

    def write(self, node: a.Expression) -> str:
        match node:
            case a.Literal(value):
                return self.text(value) if isinstance(value, str) else repr(value)
            case a.Name():
                return self.name(self.scope.meaning(node))
            case a.Template(parts):
                return self.template(parts)
            case a.Display("set") | a.Comprehension("set"):
                return f"{self.names.runtime('OrderedSet')}({self.write(replace(node, kind='list'))})"
            case a.Display(kind, elements):
                comma = "," if kind == "tuple" and len(elements) == 1 else ""
                return f"{_BRACKETS[kind][0]}{self.all(elements)}{comma}{_BRACKETS[kind][1]}"
            case a.Pair(key, value):
                return f"{self.tight(key, 1)}: {self.write(value)}"
            case a.Comprehension(kind):
                return self.comprehension(
                    node, _BRACKETS["list" if kind == "tuple" and self.may_recurse(node) else kind]
                )
            case a.Field(owner, name):
                meaning = self.scope.meaning(owner)
                if isinstance(meaning, s.Enumeration):
                    return self.text(name)
                is_top = isinstance(meaning, s.Stack) and name == "top"
                return self.tight(owner) + ("[-1]" if is_top else f".{field_name(name)}")
            case a.Index(owner, key):
                return f"{self.tight(owner)}[{self.write(key)}]"
            case a.Slice(bounds):
                return ":".join(self.tight(bound, 1) if bound else "" for bound in bounds)
            case a.Call():
                return self.call(node)
            case a.Keyword(name, value):
                return f"{field_name(name)}={self.write(value)}"
            case a.Chain(targets):
                return " = ".join(map(self.bare, targets))
            case a.Starred(value):
                return f"*{self.tight(value, a.BINDING['|'])}"
            case a.Unary(operator, operand):
                return operator + " " * (operator == "not") + self.tight(operand, _binding(node))
            case a.Operation((left, a.Display("set", elements)), ("in" | "not in" | "==" | "!=" as sign,)):
                return f"{self.tight(left, _binding(node) + 1)} {sign} {{{self.all(elements)}}}"
            case a.Operation((a.Name(name) as left, right), ("is" | "is not" as sign,)) if (
                self.positions.get(name, -1) >= 0 and len(self.scope.semantics.passes) > 1
            ):
                return f"{self.names.runtime('used')}({self.write(left)}) {sign} {self.tight(right)}"
            case a.Operation(operands, operators):
                first, *rest = (self.tight(as_operand(each, operators[0]), _binding(node) + 1) for each in operands)
                return first + "".join(f" {sign} {operand}" for sign, operand in zip(operators, rest, strict=True))
            case a.Conditional(then, test, otherwise):
                return f"{self.tight(then, 1)} if {self.tight(test, 1)} else {self.write(otherwise)}"
            case a.Lambda(parameters, value):
                names = [parameter.name for parameter in parameters]
                return f"lambda {', '.join(map(local_name, names))}".strip() + f": {self.within(names).write(value)}"
            case a.Fresh(counter):
                return f"next({self.attribute(counter.name)})"
            case a.Enter(table, key, arguments):
                return self.enter(table.name, key, arguments)
            case a.Resume():
                return "self.resume()"
        raise AssertionError(node)

    def attribute(self, name: str) -> str:
        return f"self.{self.names.attributes[name]}"

    def name(self, meaning: Meaning) -> str:
        match meaning:
            case Local(name):
                return local_name(name)
            case s.Record(name):
                return self.names.class_of(name)
            case s.Enumeration(_, members):
                return self.write(a.Display("tuple", tuple(a.Literal(member.name) for member in members)))
            case s.Cell(_, a.Expression() as value) if self.in_default:
                return self.tight(value)
            case BuiltIn("set"):
                return self.names.runtime("OrderedSet")
            case BuiltIn("buffer"):
                return self.names.runtime("Buffer")
            case BuiltIn(name) if name in LIBRARY_FUNCTIONS:
                return self.names.runtime(name)
            case BuiltIn(name):
                return name if name in PYTHON_FUNCTIONS else _BUILT_IN.get(name, f"self.{name}")
        assert meaning
        return self.attribute(meaning.name)

    def call(self, node: a.Call) -> str:
        callee, arguments = self.scope.callee(node.function), node.arguments
        match callee, arguments:
            case BuiltIn("place_of"), (value,):
                return self.place(value)
            case BuiltIn("line" | "line_text" | "column" as name), (value,):
                return f"self.{name}({self.place(value)})"
            case s.Record(name, fields), _ if not self.in_default:
                return self.construction(name, len(fields), arguments, "self.here")
            case BuiltIn("any" | "all" as name), (a.Comprehension("tuple") as tests,) if self.may_recurse(tests):
                delayed = replace(tests, element=a.Lambda((), tests.element))
                return f"{self.names.runtime(name + '_hold')}{self.comprehension(delayed, '()')}"
            case _ if self.may_call_back(node.function) and any(isinstance(each, a.Starred) for each in arguments):
                spell = local_name if isinstance(callee, s.Procedure) else field_name
                values = self.all(each for each in arguments if not isinstance(each, a.Keyword))
                named = (
                    f"{spell(each.name)}={self.write(each.value)}" for each in arguments if isinstance(each, a.Keyword)
                )
                return f"{self.names.runtime('call_spread')}({', '.join([self.function(node), f'[{values}]', *named])})"
            case _ if self.key_may_recurse(node):
                return f"{self.names.runtime('call_keyed')}({self.function(node)}, {self.all(arguments)})"
            case s.Procedure(), _:
                written = ", ".join(
                    f"{local_name(each.name)}={self.write(each.value)}"
                    if isinstance(each, a.Keyword)
                    else self.write(each)
                    for each in arguments
                )
            case _, (a.Comprehension("tuple") as generator,) if not self.may_recurse(generator):
                written = self.write(generator)[1:-1]
            case _:
                written = self.all(arguments)
        return f"{self.function(node)}({written})"

    def function(self, node: a.Call) -> str:
        callee = self.scope.callee(node.function)
        return self.name(callee) if callee else self.tight(node.function)

    def construction(self, name: str, fields: int, arguments: tuple[a.Expression, ...], origin: str) -> str:
        by_position = len(arguments) == fields and not any(
            isinstance(each, a.Keyword | a.Starred) for each in arguments
        )
        written = [*map(self.write, arguments), origin if by_position else f"_origin={origin}"]
        return f"{self.names.class_of(name)}({', '.join(written)})"

    def enter(self, table: str, key: a.Expression, arguments: tuple[a.Expression, ...]) -> str:
        declaration = self.scope.declared(table)
        assert isinstance(declaration, s.Table)
        origin = "self.here"
        if isinstance(key, a.Name) and (key.name in self.positions or key.name in self.looped):
            origin = self.place(key)
        elif isinstance(self.scope.meaning(key), Local):
            origin = f"self.place_of_key({self.write(key)})"
        elif isinstance(key, a.Field) and isinstance(self.scope.meaning(key.owner), Local):
            origin = self.place(key.owner)
        entry = self.construction(table, len(declaration.fields), arguments, origin)
        return f"{self.attribute(table)}.enter({self.write(key)}, {entry}{', once=True' * self.guarded})"

    def place(self, node: a.Expression) -> str:
        match node:
            case a.Name(name) if name in self.positions:
                return "self.place()" if self.positions[name] < 0 else f"self.place({self.positions[name]})"
            case a.Name(name) if name in self.looped:
                return "self.place_in({}, {}, {})".format(*self.looped[name], self.write(node))
            case a.Index(a.Name(name), key) if self.positions.get(name, -1) >= 0 and not isinstance(key, a.Slice):
                return f"self.place({self.positions[name]}, {self.write(key)})"
            case a.Call(function) if self.scope.callee(function) in (BuiltIn("origin"), BuiltIn("place_of")):
                return self.write(node)
        return f"self.place_of({self.write(node)})"

    def may_call_back(self, function: a.Expression) -> bool:
        """Whether to call this may be to call a procedure or a lambda."""
        if isinstance(function, a.Field):
            kinds = (each for each in self.scope.semantics.definitions if isinstance(each, s.Record | s.Table))
            return function.name == "top" or any(each.name == function.name for kind in kinds for each in kind.fields)
        return not isinstance(self.scope.callee(function), BuiltIn | s.Record | s.Import)

    def key_may_recurse(self, node: a.Call) -> bool:
        is_sort = isinstance(node.function, a.Field) and node.function.name == "sort"
        if not is_sort and self.scope.callee(node.function) not in _SORTING:
            return False
        keys = (each.value for each in node.arguments if isinstance(each, a.Keyword) and each.name == "key")
        return any(self.may_recurse(key) if isinstance(key, a.Lambda) else self.may_call_back(key) for key in keys)

    def may_recurse(self, generator: a.Expression) -> bool:
        """Recursion through a generator uses the C stack, which a deep tree would overflow, so it is avoided."""
        calls = (node for node in a.walk(generator) if isinstance(node, a.Call))
        return any(self.may_call_back(call.function) or self.key_may_recurse(call) for call in calls)

    def comprehension(self, node: a.Comprehension, brackets: str) -> str:
        inner, clauses = self, ""
        for clause in node.clauses:
            source = inner.tight(clause.source, 1)
            inner = inner.within(target_names(clause.target))
            clauses += f" for {inner.bare(clause.target)} in {source}"
            clauses += "".join(f" if {inner.tight(test, 1)}" for test in clause.tests)
        return f"{brackets[0]}{inner.write(node.element)}{clauses}{brackets[1]}"

    def template(self, parts: tuple[str | a.Insertion, ...]) -> str:
        """An f-string where Python 3.11 allows one, which rules out quotes and backslashes in its insertions."""
        inner = replace(self, in_template=True)
        values = [inner.tight(part.value, 1) for part in parts if isinstance(part, a.Insertion)]
        if not values:
            return self.text("".join(map(str, parts)))
        quote = "'" if self.in_template else '"'
        inline = not any(sign in value for value in values for sign in (quote, '"', "\\", "#"))
        waiting = iter(f" {value} " if value.startswith("{") else value for value in values)
        pieces = []
        for part in parts:
            if isinstance(part, str):
                escaped = "".join(f"\\{each}" if each == quote else repr(each)[1:-1] for each in part)
                pieces.append(escaped.replace("{", "{{").replace("}", "}}"))
            else:
                pieces.append("{" + (next(waiting) if inline else "") + part.format + "}")
        text = quote + "".join(pieces) + quote
        return f"f{text}" if inline else f"{text}.format({', '.join(values)})"

    def as_text(self, node: a.Expression, ending: str) -> str:
        if isinstance(node, a.Literal) and isinstance(node.value, str):
            return self.template((node.value, ending))
        return self.template((*(node.parts if isinstance(node, a.Template) else (a.Insertion(node),)), ending))

    def case(self, pattern: a.Expression, guard: a.Expression | None = None) -> str:
        """A name that stands again is bound under another name, and compared in the guard."""
        repeats: dict[str, str] = {}
        written = self.pattern(pattern, Counter(), repeats)
        tests = [f"{first} == {again}" for again, first in repeats.items()]
        if guard:
            tests.append(self.tight(guard, a.BINDING["and"] if tests else 0))
        return f"case {written}{' if ' * bool(tests)}{' and '.join(tests)}:"

    def pattern(self, node: a.Expression, seen: Counter[str], repeats: dict[str, str]) -> str:
        def inner(*parts: a.Expression) -> str:
            return ", ".join(self.pattern(part, seen, repeats) for part in parts)

        match node:
            case a.Name("_"):
                return "_"
            case a.Name(name) if not any(self.scope.captures(node)):
                return self.attribute(name)
            case a.Name(name):
                seen[name] += 1
                if seen[name] == 1:
                    return local_name(name)
                again = f"{local_name(name)}_{seen[name]}"
                while again in self.scope.locals:
                    again += "_"
                repeats[again] = local_name(name)
                return again
            case a.Call(function, arguments):
                return f"{self.name(self.scope.callee(function))}({inner(*arguments)})"
            case a.Keyword(name, value):
                return f"{field_name(name)}={inner(value)}"
            case a.Display(_, elements):
                return f"[{inner(*elements)}]"
            case a.Starred(value):
                return f"*{inner(value)}"
            case a.Alias(value, name):
                return f"({inner(value)} as {inner(name)})"
            case a.Operation(alternatives):
                counts = [seen.copy() for _ in alternatives]
                written = [self.pattern(each, count, repeats) for each, count in zip(alternatives, counts, strict=True)]
                seen |= counts[0]
                return " | ".join(written)
        return self.write(node)
