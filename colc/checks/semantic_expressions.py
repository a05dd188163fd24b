"""Faults in expressions and patterns: names, fields, arguments, and forms that stand where they cannot."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from colc.model import actions as a
from colc.model import scope as names
from colc.model import semantics as s
from colc.model.scope import BuiltIn, Local, Scope
from colc.model.span import Node
from colc.runtime.diagnostics import Diagnostic
from colc.suggestion import suggest

_METHODS = frozenset(
    name for kind in (str, bytes, int, float, list, dict, set) for name in dir(kind) if not name.startswith("_")
)
_TABLE_FIELDS = frozenset({"block", "depth", "get", "items", "keys", "values"})
_STACK_FIELDS = frozenset({"push", "top", "depth", *(name for name in dir(list) if not name.startswith("_"))})
_ARITIES = names.LIBRARY_FUNCTIONS | names.TRANSLATOR_FUNCTIONS | dict.fromkeys(("abs", "chr", "len", "ord"), (1, 1))
_ADVICE = {
    **{word: f"`{word}` is a statement, and takes a blank after it here" for word in (
        "code", "write", "emit", "fill", "hold", "open", "close", "indent",
    )},
    **{word: f'a code comes first, as in `{word} E1 "message"`' for word in ("fault", "error", "warning")},
    "print": 'write `code "..."` for object code, or `warning W0 "{x!r}"` to see a value',
    "replaced": "it is known only in a procedure, constant or cell that replaces an included one",
    "map": "write `[f(x) for x in values]`",
    "filter": "write `[x for x in values if test(x)]`",
    "type": "write `isinstance(x, int)`, or use `match`",
    "next": "write `[x for x in values if test(x)][0]`",
    "iter": "go through the values with `for`",
    "pow": "write `a ** b`",
    "frozenset": "write `set` or `tuple`",
    "getattr": "write `x.field`, or keep the values in a dict",
    "hasattr": "write `isinstance(x, Record)`, or use `match`",
    "exit": 'write `fault E1 "message"`',
    "self": "a cell is used by its name alone",
}  # fmt: skip
_KINDS: dict[type, str] = {s.Counter: "counter, declared by `fresh`,", s.Table: "table"}
# Python's compiler recurses on a row of operators.
_ROW_LIMIT = 200


def repeated(nodes: Iterable[a.Parameter | a.Keyword]) -> Iterator[Diagnostic]:
    seen = set()
    for node in nodes:
        if node.name in seen:
            yield node.span.error("D303", f"`{node.name}` stands twice")
        seen.add(node.name)


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def fields_of(kind: s.Record | s.Table) -> list[str]:
    return [each.name for each in kind.fields] + list(names.ENTRY_FIELDS if isinstance(kind, s.Table) else ())


@dataclass(frozen=True)
class ExpressionCheck:
    """Adds what it finds to `found`. `kinds` holds the locals that are always one kind of record or entry."""

    scope: Scope
    found: list[Diagnostic]
    kinds: Mapping[str, s.Record | s.Table] = field(default_factory=dict)
    guarded: bool = False

    def error(self, node: Node, code: str, message: str) -> None:
        self.found.append(node.span.error(code, message))

    def within(self, bound: list[str]) -> ExpressionCheck:
        kinds = {name: kind for name, kind in self.kinds.items() if name not in bound}
        return replace(self, scope=self.scope.within(bound), kinds=kinds)

    def new_name(self, name: str, node: Node) -> None:
        if name.startswith("__"):
            self.error(node, "D310", "a name cannot begin with `__`")

    def declared(self, node: a.Expression, kind: type) -> bool:
        """Whether the expression names a declaration of that kind, as it must."""
        if isinstance(node, a.Name) and isinstance(self.scope.declared(node.name), kind):
            return True
        known = [name for name, each in self.scope.semantics.declarations.items() if isinstance(each, kind)]
        text = node.span.text.partition("\n")[0]
        self.error(node, "D304", f"there is no {_KINDS[kind]} named `{text}`{suggest(text, known)}")
        return False

    def value(self, node: a.Expression) -> None:
        match node:
            case a.Name():
                self.name(node)
            case a.Field():
                self.field(node)
            case a.Call():
                self.call(node)
            case a.Display(kind, elements):
                for element in elements:
                    self.value(element.value if isinstance(element, a.Starred) and kind != "dict" else element)
            case a.Comprehension(_, element, clauses):
                inner = self
                for clause in clauses:
                    inner.value(clause.source)
                    inner = inner.within(names.target_names(clause.target))
                    inner.target(clause.target, only_names=True)
                    for test in clause.tests:
                        inner.value(test)
                inner.value(element)
            case a.Lambda(parameters, value):
                self.found.extend(repeated(parameters))
                for parameter in parameters:
                    self.new_name(parameter.name, parameter)
                self.within([each.name for each in parameters]).value(value)
            case a.Fresh(counter):
                self.declared(counter, s.Counter)
            case a.Enter(table, key, arguments):
                self.value(key)
                self.arguments(arguments)
                if self.declared(table, s.Table) and isinstance(found := self.scope.declared(table.name), s.Table):
                    self.fit(node, table.name, found.fields, arguments, "field")
            case a.Starred():
                self.error(node, "D310", "`*` can stand only in a call, a list, a tuple or a set")
            case a.Alias():
                self.error(node, "D310", "`as` can stand only in a pattern")
            case _:
                self.form(node)
                for child in a.children(node):
                    assert isinstance(child, a.Expression | a.Insertion)
                    self.value(child.value if isinstance(child, a.Insertion) else child)

    def form(self, node: a.Expression) -> None:
        match node:
            case a.Index(owner) if isinstance(table := self.scope.meaning(owner), s.Table) and not self.guarded:
                advice = f"say what happens then with `else`, or use `{table.name}.get(...)`"
                self.error(node, "D307", f"this look-up may fail; {advice}")
            case a.Index(a.Literal(value)) if not isinstance(value, str):
                self.error(node, "D311", "this value has no elements")
            case a.Operation(operands, _) if len(operands) > _ROW_LIMIT:
                self.error(node, "D302", f"more than {_ROW_LIMIT} operands stand in a row; give a part a name")
            case a.Operation(operands, operators):
                for operator, *sides in zip(operators, operands, operands[1:], strict=False):
                    if operator in ("is", "is not") and any(map(self.is_plain_value, sides)):
                        self.error(node, "D311", "`is` cannot compare texts or numbers; write `==`")

    def is_plain_value(self, node: a.Expression) -> bool:
        if isinstance(node, a.Field):
            return isinstance(self.scope.meaning(node.owner), s.Enumeration)
        return isinstance(node, a.Literal) and node.value is not None and not isinstance(node.value, bool)

    def name(self, node: a.Name) -> None:
        meaning = self.scope.meaning(node)
        if node.name == "_":
            self.error(node, "D310", "`_` has no value")
        elif isinstance(meaning, s.Counter):
            self.error(node, "D311", f"`{node.name}` is a counter; write `fresh {node.name}`")
        elif meaning is None:
            known = {*self.scope.locals, *self.scope.semantics.declarations, *names.FUNCTIONS, *names.VALUES}
            hint = suggest(node.name, known | {"None", "True", "False"})
            if node.name in _ADVICE:
                hint = f"; {_ADVICE[node.name]}"
            elif any(routine.name == node.name for routine in self.scope.semantics.routines):
                hint = "; an M-routine cannot be called, but a procedure can"
            self.error(node, "D304", f"`{node.name}` is not defined{hint}")

    def field(self, node: a.Field, called: bool = False) -> None:
        self.value(node.owner)
        meaning, declarations = self.scope.meaning(node.owner), self.scope.semantics.declarations.values()
        known: Iterable[str]
        match meaning:
            case s.Enumeration(name, members):
                known, lack = [each.name for each in members], f"`{name}` has no member"
            case s.Table(name) | s.Stack(name):
                known, lack = _TABLE_FIELDS if isinstance(meaning, s.Table) else _STACK_FIELDS, f"`{name}` has no"
            case _ if kind := self.kind(node.owner):
                known, lack = fields_of(kind), f"`{kind.name}` has no field"
            case _:
                kinds = [each for each in (*declarations, names.TREE) if isinstance(each, s.Record | s.Table)]
                known = {name for each in kinds for name in fields_of(each)} | {"block", "depth", "top"}
                known |= _METHODS | {"push"} if called or isinstance(meaning, BuiltIn) else set()
                lack = "nothing has a method or field" if called else "no record or table has a field"
                # What a Python function gives may have any field.
                if any(isinstance(each, s.Import) for each in declarations) and not node.name.startswith("_"):
                    return
        if node.name not in known:
            place = replace(node.span, start=node.span.end - len(node.name))
            self.found.append(place.error("D305", f"{lack} `{node.name}`{suggest(node.name, known)}"))

    def kind(self, node: a.Expression) -> s.Record | s.Table | None:
        """The record or table that a value is known to belong to."""
        found: names.Meaning = None
        match node:
            case a.Name(name):
                return self.kinds.get(name)
            case a.Enter(table):
                found = self.scope.declared(table.name)
            case a.Index(owner) | a.Call(a.Field(owner, "get"), (_,)):
                found = self.scope.meaning(owner)
            case a.Call(function):
                found = self.scope.callee(function)
        return found if isinstance(found, s.Record | s.Table) else None

    def call(self, node: a.Call) -> None:
        self.arguments(node.arguments)
        match self.scope.callee(node.function):
            case s.Record(name, fields):
                self.fit(node, name, fields, node.arguments, "field")
            case s.Procedure(name, parameters):
                self.fit(node, name, parameters, node.arguments, "parameter")
            case BuiltIn(name) if name in _ARITIES:
                least, most = _ARITIES[name]
                given = [each for each in node.arguments if not (isinstance(each, a.Keyword) and name == "changed")]
                if any(isinstance(each, a.Keyword | a.Starred) for each in given):
                    self.error(node, "D306", f"the arguments of `{name}` are written out, with no `*` and no names")
                elif not least <= len(given) <= most:
                    self.error(node, "D306", f"`{name}` takes {'at most ' * (least < most)}{_count(most, 'argument')}")
                for each in node.arguments:
                    if isinstance(each, a.Keyword) and name == "changed":
                        place = replace(each.span, end=each.span.start + len(each.name))
                        self.field(a.Field(node.arguments[0] if given else a.Literal(None), each.name, span=place))
            case BuiltIn(name) if name in names.FUNCTIONS:
                pass
            case Local() | s.Cell() | s.Import():
                pass
            case None if isinstance(node.function, a.Field) and not self.is_plain_value(node.function):
                self.field(node.function, called=True)
            case None if isinstance(node.function, a.Name | a.Index | a.Call | a.Conditional | a.Lambda | a.Operation):
                self.value(node.function)
            case _:
                self.error(node.function, "D311", "this cannot be called")

    def arguments(self, arguments: Sequence[a.Expression]) -> None:
        for argument in arguments:
            self.value(argument.value if isinstance(argument, a.Keyword | a.Starred) else argument)
        self.order(arguments)

    def order(self, arguments: Sequence[a.Expression]) -> None:
        keywords = [each for each in arguments if isinstance(each, a.Keyword)]
        self.found.extend(repeated(keywords))
        for keyword in keywords:
            self.new_name(keyword.name, keyword)
        for before, argument in zip(arguments, arguments[1:], strict=False):
            if isinstance(before, a.Keyword) and not isinstance(argument, a.Keyword):
                self.error(argument, "D306", "this needs a name, as the one before it has one")

    def fit(
        self, node: Node, name: str, wanted: Sequence[a.Parameter], given: Sequence[a.Expression], noun: str | None
    ) -> None:
        """Matches arguments to parameters. With no `noun` they are a pattern's, which may leave fields out."""
        order = [each.name for each in wanted]
        keywords = [each for each in given if isinstance(each, a.Keyword)]
        starred = sum(isinstance(each, a.Starred) for each in given)
        count = len(given) - len(keywords) - starred
        if count > len(order):
            self.error(node, "D306", f"`{name}` has {_count(len(order), noun or 'field')}, but is given {count}")
        before = len(self.found)
        for each in keywords:
            if each.name not in order:
                self.error(each, "D305", f"`{name}` has no {noun or 'field'} `{each.name}`{suggest(each.name, order)}")
            elif each.name in order[:count]:
                self.error(each, "D306", f"`{each.name}` is given twice")
        named = {each.name for each in keywords}
        missing = [f"`{each.name}`" for each in wanted[count:] if each.name not in named and not each.default]
        if noun and missing and not starred and len(self.found) == before:
            self.error(node, "D306", f"`{name}` is not given {', '.join(missing)}")

    def target(self, node: a.Expression, only_names: bool = False) -> None:
        match node:
            case a.Display("list" | "tuple", elements):
                self.one_star(elements)
                for element in elements:
                    self.target(element.value if isinstance(element, a.Starred) else element, only_names)
            case a.Chain(targets):
                for target in targets:
                    self.target(target)
            case a.Name(name):
                self.new_name(name, node)
                if isinstance(meaning := self.scope.meaning(node), s.Cell) and meaning.constant:
                    self.error(node, "D311", f"`{name}` is a constant; declare it as a `cell` to change it")
                elif isinstance(state := self.scope.declared(name), s.Stack | s.Buffer) and (
                    state.span.source is node.span.source and not only_names
                ):
                    message = f"this makes a local, and leaves the {type(state).__name__.lower()} `{name}` as it is"
                    self.found.append(node.span.warning("D314", f"{message}; rename it, or declare a `cell`"))
            case a.Index(owner) | a.Field(owner) if not only_names:
                if isinstance(meaning := self.scope.meaning(owner), s.Table | s.Enumeration):
                    advice = "; use `enter`" * isinstance(meaning, s.Table)
                    self.error(node, "D311", f"`{meaning.name}` cannot be changed in this way{advice}")
                else:
                    self.value(node)
            case _:
                self.error(node, "D310", "expected a name" if only_names else "this cannot be assigned")

    def one_star(self, elements: Sequence[a.Expression]) -> None:
        for extra in [each for each in elements if isinstance(each, a.Starred)][1:]:
            self.error(extra, "D310", "only one `*` can stand here")

    def fits_all(self, pattern: a.Expression) -> bool:
        match pattern:
            case a.Name(name):
                return name == "_" or any(self.scope.captures(pattern))
            case a.Alias(inner):
                return self.fits_all(inner)
        return isinstance(pattern, a.Operation) and any(map(self.fits_all, pattern.operands))

    def pattern(self, node: a.Expression) -> None:
        match node:
            case a.Literal() | a.Unary("-", a.Literal(int() | float())) if not _is_negated_truth(node):
                pass
            case a.Name(name):
                self.new_name(name, node)
                self.name_pattern(node)
            case a.Field() if self.is_plain_value(node):
                self.field(node)
            case a.Call(a.Name() as function, arguments):
                self.class_pattern(node, function, arguments)
            case a.Display("list" | "tuple", elements):
                self.one_star(elements)
                for each in elements:
                    is_rest = (
                        isinstance(each, a.Starred) and isinstance(each.value, a.Name) and self.fits_all(each.value)
                    )
                    self.pattern(each.value if isinstance(each, a.Starred) and is_rest else each)
            case a.Alias(inner, name) if name.name != "_" and self.fits_all(name):
                self.pattern(inner)
                self.pattern(name)
            case a.Operation(alternatives, operators) if operators[0] == "|":
                self.form(node)
                bound = [Counter(each.name for each in self.scope.captures(one)) for one in alternatives]
                for alternative, its in zip(alternatives, bound, strict=True):
                    self.pattern(alternative)
                    if its != bound[0]:
                        self.error(alternative, "D310", "the alternatives of a pattern must bind the same names")
                    elif self.fits_all(alternative) and alternative is not alternatives[-1]:
                        self.error(alternative, "D310", "this fits everything, so it must be the last alternative")
            case _:
                self.error(node, "D310", "this is no pattern")

    def name_pattern(self, node: a.Name) -> None:
        name, meaning = node.name, self.scope.meaning(node)
        if not names.names_a_constant(name):
            self.hiding(node)
        elif isinstance(meaning, s.Record):
            self.error(node, "D311", f"write `{name}()` to match the record")
        elif not (isinstance(meaning, s.Cell) and meaning.constant):
            known = [
                each.name for each in self.scope.semantics.definitions if isinstance(each, s.Cell) and each.constant
            ]
            hint = suggest(name, known) or "; a name that a pattern binds does not begin with a capital"
            self.error(node, "D304", f"there is no constant named `{name}`{hint}")

    def hiding(self, node: a.Name, in_loop: bool = False) -> None:
        """A loop or a pattern looks as if it set the cell of that name, or compared with it."""
        if cell := self.scope.cell(node.name):
            message = f"this makes a local, which hides the {'constant' if cell.constant else 'cell'} `{node.name}`"
            advice = "give it another name" + ("" if in_loop else ", or compare in an `if`")
            self.found.append(
                node.span.warning("D314", f"{message}; {advice}", cell.span.note("that is declared here"))
            )

    def class_pattern(self, node: a.Call, function: a.Name, arguments: Sequence[a.Expression]) -> None:
        self.order(arguments)
        for argument in arguments:
            self.pattern(argument.value if isinstance(argument, a.Keyword) else argument)
        match self.scope.callee(function):
            case s.Record(name, fields):
                self.fit(node, name, fields, arguments, None)
            case BuiltIn(name) if name in names.PYTHON_TYPES:
                self.fit(node, name, [a.Parameter("")], arguments, None)
            case _:
                known = [name for name, each in self.scope.semantics.declarations.items() if isinstance(each, s.Record)]
                self.error(
                    function, "D304", f"there is no record named `{function.name}`{suggest(function.name, known)}"
                )


def _is_negated_truth(node: a.Expression) -> bool:
    return isinstance(node, a.Unary) and isinstance(node.operand, a.Literal) and isinstance(node.operand.value, bool)
