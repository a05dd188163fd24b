"""From Lark's tree of the Semantic Statements to the model. A method has the name of the rule that it builds."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from lark import Token, Tree

from colc.model import actions as a
from colc.model import semantics as s
from colc.model.span import Node, Span
from colc.runtime.diagnostics import Refusal
from colc.runtime.source import Source

DEPTH_LIMIT = 60
# These rules have the parts of their node, in its order.
_DIRECT: dict[str, Any] = {
    "while_": a.While, "for_": a.For, "attempt": a.Attempt, "case": a.Case, "alias": a.Alias,
    "evaluate": a.Evaluate, "assign": a.Assign, "message": a.Message, "starred": a.Starred,
    "conditional": a.Conditional, "index": a.Index, "call": a.Call, "fresh": a.Fresh,
    "resume": a.Resume, "pair": a.Pair,
}  # fmt: skip
_NAMED: dict[str, Any] = {"cell": s.Cell, "stack": s.Stack, "buffer": s.Buffer, "keyword": a.Keyword}
_DISPLAYS = {"tuple", "list", "set", "dict"}
Arguments = tuple[a.Expression, ...]
Names = tuple[a.Name, ...]


def build(tree: Tree[Token], source: Source) -> s.Semantics:
    builder = _Builder(source)
    return s.Semantics(builder.block(tree, *(builder.build(child, 0) for child in tree.children)))


def _refusal(node: Node, message: str) -> Refusal:
    return Refusal(node.span.error("D301", message))


def _parameters(arguments: Arguments | None, defaults: bool = True) -> tuple[a.Parameter, ...]:
    found = []
    for argument in arguments or ():
        match argument:
            case a.Name(name):
                found.append(a.Parameter(name, span=argument.span))
            case a.Keyword(name, value) if defaults:
                found.append(a.Parameter(name, value, span=argument.span))
            case _:
                raise _refusal(argument, "expected a name" + (", with or without a default" if defaults else ""))
    return tuple(found)


def _texts(names: Names | None) -> tuple[str, ...]:
    return tuple(name.name for name in names or ())


def _limit(span: Span, depth: int) -> None:
    if depth > DEPTH_LIMIT:
        raise Refusal(span.error("D302", "this is nested too deeply; give a part of it a name"))


class _Row:
    """Operands and signs in a row, put together by precedence climbing."""

    def __init__(self, parts: list[Any], spans: list[Span]) -> None:
        self.parts = [*parts, ""]
        self.spans = spans
        self.next = 0

    def since(self, first: int) -> Span:
        return replace(self.spans[first], end=self.spans[self.next - 1].end)

    def operation(self, least: int, depth: int) -> a.Expression:
        first = self.next
        found = self.operand(least, depth)
        while (level := a.BINDING.get(self.parts[self.next], 0)) >= least:
            operands, operators = [found], []
            while a.BINDING.get(sign := self.parts[self.next]) == level:
                self.next += 1
                if sign == "is" and self.parts[self.next] == "not":
                    sign, self.next = "is not", self.next + 1
                operators.append(sign)
                operands.append(self.operation(level - 1 if sign == "**" else level + 1, depth + 1))
            found = a.Operation(tuple(operands), tuple(operators), span=self.since(first))
        return found

    def operand(self, least: int, depth: int) -> a.Expression:
        first, part = self.next, self.parts[self.next]
        self.next += 1
        _limit(self.spans[first], depth)
        if isinstance(part, a.Expression):
            return part
        level = a.BINDING["not" if part == "not" else "~"]
        if level < least:
            raise Refusal(self.spans[first].error("D301", "`not` needs brackets here"))
        return a.Unary(part, self.operation(level, depth + 1), span=self.since(first))


class _Builder:
    def __init__(self, source: Source) -> None:
        self.source = source

    def span(self, tree: Any) -> Span:
        return Span(self.source, getattr(tree.meta, "start_pos", 0), getattr(tree.meta, "end_pos", 0))

    def build(self, tree: Any, depth: int) -> Any:
        if not isinstance(tree, Tree):
            return tree
        rule = str(tree.data)
        if rule.endswith(("_sign", "_word")) or rule == "assigner":
            return " ".join(map(str, tree.children))
        span = self.span(tree)
        _limit(span, depth)
        parts = [self.build(child, depth + 1) for child in tree.children]
        if rule in _DIRECT:
            return _DIRECT[rule](*parts, span=span)
        if rule in _NAMED:
            return _NAMED[rule](parts[0].name, *parts[1:], span=span)
        if rule == "row":
            return _Row(parts, [self.span(child) for child in tree.children]).operation(1, depth)
        if rule in _DISPLAYS:
            return a.Display(rule, tuple(parts), span=span)
        return getattr(self, rule)(span, *parts)

    def several(self, span: Span, *parts: Node) -> tuple[Node, ...]:
        return parts

    def block(self, span: object, *parts: Any) -> tuple[Any, ...]:
        return tuple(each for part in parts for each in (part if isinstance(part, tuple) else (part,)))

    def name(self, span: Span, token: Token) -> a.Name:
        return a.Name(token.value, span=span)

    def replacement(self, span: Span, declared: Any) -> tuple[s.Replaceable, ...]:
        return tuple(replace(each, replaces=True) for each in self.block(span, declared))

    def constant(self, span: Span, name: a.Name, value: a.Expression) -> s.Cell:
        return s.Cell(name.name, value, constant=True, span=span)

    def counter(self, span: Span, name: a.Name, prefix: Token) -> s.Counter:
        return s.Counter(name.name, prefix.value, span=span)

    def record(self, span: Span, name: a.Name, fields: Arguments | None) -> s.Record:
        return s.Record(name.name, _parameters(fields), span=span)

    def enumeration(self, span: Span, name: a.Name, members: Arguments) -> s.Enumeration:
        return s.Enumeration(name.name, _parameters(members, defaults=False), span=span)

    def by_block(self, span: Span) -> bool:
        return True

    def table(self, span: Span, name: a.Name, fields: Arguments | None, by_block: bool | None) -> s.Table:
        return s.Table(name.name, _parameters(fields), bool(by_block), span=span)

    def passes(self, span: Span, names: Names) -> s.Passes:
        return s.Passes(_texts(names), span=span)

    def imports(self, span: Span, module: Names, names: Names) -> tuple[s.Import, ...]:
        return tuple(s.Import(name.name, ".".join(_texts(module)), name.name, span=span) for name in names)

    def procedure(self, span: Span, name: a.Name, arguments: Arguments | None, body: a.Block) -> s.Procedure:
        if not arguments or not isinstance(arguments[0], a.Call | a.Alias):
            return s.Procedure(name.name, _parameters(arguments), body, span=span)
        pattern: a.Expression = arguments[0]
        subject = a.Name("_", span=pattern.span)
        if isinstance(pattern, a.Alias):
            subject, pattern = pattern.name, pattern.pattern
        if not (isinstance(pattern, a.Call) and isinstance(pattern.function, a.Name)):
            raise _refusal(pattern, "expected a name, or a record with names for its fields")
        for part in pattern.arguments:
            if not isinstance(part.value if isinstance(part, a.Keyword) else part, a.Name):
                raise _refusal(part, "a clause is chosen by its record alone, so write a name; the body can `match`")
        return s.Procedure(name.name, _parameters((subject, *arguments[1:])), body, pattern=pattern, span=span)

    def event(self, span: Span, name: a.Name, taken: Arguments | None, passes: Names | None, body: a.Block) -> s.Event:
        if name.name not in ("start", "end"):
            raise _refusal(name, "expected `start` or `end`")
        if taken and len(taken) > (name.name == "end"):
            raise _refusal(taken[-1], "`at start` takes no operand, and `at end` at most one")
        return s.Event(name.name, _parameters(taken, defaults=False), _texts(passes), body, span=span)

    def routine(
        self, span: Span, name: a.Name, operands: Arguments | None, items: Names, passes: Names | None, body: a.Block
    ) -> s.Routine:
        taken = _parameters(operands, defaults=False)
        return s.Routine(name.name, taken, _parameters(items), _texts(passes), body, span=span)

    def if_(self, span: Span, *branches: a.Branch | None) -> a.If:
        return a.If(tuple(filter(None, branches)), span=span)

    def before(self, node: Node) -> str:
        """What stands on its line before it."""
        text, start = self.source.text, node.span.start
        return text[text.rfind("\n", 0, start) + 1 : start].strip()

    def branch(self, span: Span, test: a.Expression, body: a.Block) -> a.Branch:
        if isinstance(body[-1], a.Guarded) and self.before(body[0]):
            advice = "begin a line with it if it belongs to the `if`, or with its statement if it takes a failure"
            raise _refusal(body[-1].handler[0], f"an `else` on the line of an `if` is unclear; {advice}")
        return a.Branch(test, body, span=span)

    def guarded(self, span: Span, statement: a.Statement, handler: a.Block) -> a.Guarded:
        if len(handler) > 1 and self.before(handler[0]).endswith("else"):
            advice = "begin a line with this, or write `else:` to run it only after a failure"
            raise _refusal(handler[1], f"a `;` after `else` is unclear; {advice}")
        return a.Guarded(statement, handler, span=span)

    def else_branch(self, span: Span, body: a.Block) -> a.Branch:
        return a.Branch(None, body, span=span)

    def match(self, span: Span, subject: a.Expression, *cases: a.Case) -> a.Match:
        return a.Match(subject, cases, span=span)

    def chain(self, span: Span, *parts: a.Expression) -> a.Assign:
        target = parts[0] if len(parts) == 2 else a.Chain(parts[:-1], span=span)
        return a.Assign(target, "=", parts[-1], span=span)

    def give(self, span: Span, *values: a.Expression | None) -> a.Give:
        return a.Give(tuple(filter(None, values)), span=span)

    def command(self, span: Span, word: str, *values: a.Expression | None) -> a.Command:
        command = a.Command(word, *values, span=span)
        if word == "fill" and command.other is None:
            raise _refusal(command, "write `fill HOLE with VALUE`")
        return command

    def report(self, span: Span, word: str, code: a.Name, *messages: a.Message) -> a.Report:
        return a.Report(word, code.name, messages, span=span)

    def lambda_(self, span: Span, names: Names | None, value: a.Expression) -> a.Lambda:
        return a.Lambda(_parameters(names), value, span=span)

    def field(self, span: Span, owner: a.Expression, name: a.Name) -> a.Field:
        return a.Field(owner, name.name, span=span)

    def enter(self, span: Span, table: a.Name, key: a.Expression, arguments: Arguments | None) -> a.Enter:
        return a.Enter(table, key, arguments or (), span=span)

    def slice(self, span: Span, *bounds: a.Expression | None) -> a.Slice:
        return a.Slice(bounds if len(bounds) == 3 and bounds[2] else bounds[:2], span=span)

    def literal(self, span: Span, token: Token) -> a.Literal:
        return a.Literal(token.value, span=span)

    def template(self, span: Span, *parts: Token | a.Insertion) -> a.Template:
        pieces: list[str | a.Insertion] = [part.value if isinstance(part, Token) else part for part in parts]
        return a.Template(tuple(filter(None, pieces)), span=span)

    def insertion(self, span: Span, value: a.Expression, end: Token) -> a.Insertion:
        return a.Insertion(value, end.value, span=span)

    def clause(self, span: Span, target: a.Expression, source: a.Expression, *tests: a.Expression) -> a.Clause:
        return a.Clause(target, source, tests, span=span)

    def generator(self, span: Span, element: a.Expression, *clauses: a.Clause) -> a.Comprehension:
        return a.Comprehension("tuple", element, clauses, span=span)

    def sole_generator(self, span: Span, element: a.Expression, *clauses: a.Clause) -> Arguments:
        return (self.generator(span, element, *clauses),)

    def list_comprehension(self, span: Span, element: a.Expression, *clauses: a.Clause) -> a.Comprehension:
        return replace(self.generator(span, element, *clauses), kind="list")

    def brace_comprehension(self, span: Span, element: a.Expression, *clauses: a.Clause) -> a.Comprehension:
        return replace(self.generator(span, element, *clauses), kind="dict" if isinstance(element, a.Pair) else "set")
