"""Faults along the paths through a body: what it gives, locals without a value, and what is never reached or used.

Every branch is taken to be possible, so "may have no value" can err toward a warning, and never toward silence, with
one exception: for locals, a `match` is trusted to cover its subject. A call ends a path if the procedure never returns.
"""

from collections.abc import Iterator
from dataclasses import replace

from colc.model import actions as a
from colc.model import semantics as s
from colc.model.scope import Local, Scope, given_names, is_pattern, scope_of, target_names, targets
from colc.model.span import Node
from colc.runtime.diagnostics import Diagnostic
from colc.suggestion import suggest

# The locals that have values, or None where no path leads.
Known = frozenset[str] | None
# What is known at each `break` and `continue` of a loop.
Jumps = list[tuple[str, Known]]
_ROUNDS = 4


def check_flow(semantics: s.Semantics) -> Iterator[Diagnostic]:
    scopes = {id(body): scope_of(body, semantics) for body in semantics.bodies}
    endless: set[str] = set()
    suspects = {
        name: clauses
        for name, clauses in semantics.procedures.items()
        if not any(isinstance(node, a.Give) for clause in clauses for node in a.statements(clause.body))
    }
    for _ in range(_ROUNDS):
        more = {
            name
            for name, clauses in suspects.items()
            if name not in endless and not any(_Flow(each, scopes[id(each)], endless).reaches_end() for each in clauses)
        }
        if not more:
            break
        endless |= more
    for body in semantics.bodies:
        yield from _Flow(body, scopes[id(body)], endless).diagnostics()


def _meet(ends: list[Known]) -> Known:
    reached = [end for end in ends if end is not None]
    return reached[0].intersection(*reached) if reached else None


def _is_never_empty(source: a.Expression) -> bool:
    match source:
        case a.Call(a.Name("range"), (a.Literal(int(count)),)):
            return count > 0
    return isinstance(source, a.Display) and any(not isinstance(each, a.Starred) for each in source.elements)


class _Flow:
    def __init__(self, body: s.Body, scope: Scope, endless: set[str]) -> None:
        self.body = body
        self.scope = scope
        self.endless = endless
        self.found: list[Diagnostic] = []
        self.used: set[str] = set()
        self.unset: dict[str, a.Name] = {}
        self.trusting = True
        self.reading = False

    def reaches_end(self) -> bool:
        self.trusting = self.reading = False
        return self.block(self.body.body, frozenset(), []) is not None

    def diagnostics(self) -> Iterator[Diagnostic]:
        body, self.reading = self.body, True
        self.block(body.body, frozenset(given_names(body, self.scope)), [])
        for name, node in self.unset.items():
            hint = "; that name is local here, as this body assigns it" if self.scope.declared(name) else ""
            yield node.span.warning("D309", f"`{name}` may have no value here{hint}")
        cells = [name for name in self.scope.semantics.declarations if self.scope.cell(name)]
        for statement in a.statements(body.body):
            match statement:
                case a.Assign(a.Name(name), "=") if name in self.scope.locals and name not in self.used and name != "_":
                    self.used.add(name)
                    hint = "; the cell belongs to a file that includes this one" if name in body.foreign else ""
                    yield statement.span.warning(
                        "D312", f"`{name}` is set and never used{hint or suggest(name, cells)}"
                    )
        if not isinstance(body, s.Procedure):
            yield from self.gives()
        yield from self.found

    def gives(self) -> Iterator[Diagnostic]:
        body = self.body
        gives = [node for node in a.statements(body.body) if isinstance(node, a.Give)]
        most = max(gives, key=lambda give: len(give.values), default=None)
        if most is None or not most.values:
            return
        if isinstance(body, s.Event) and len(most.values) > (body.name == "end"):
            yield most.span.error("D308", "`at start` gives no value, and `at end` at most one")
        note = most.span.note(f"this gives {len(most.values)}")
        for give in gives:
            if len(give.values) != len(most.values):
                message = f"every path must give as many values, but this gives {len(give.values)}"
                yield give.span.error("D308", message, note)
        if self.reaches_end():
            yield body.span.error("D308", f"a path reaches the end of `{body.name}` without a `give`", note)

    def read(self, node: Node | None, known: frozenset[str], scope: Scope | None = None) -> None:
        """`scope` leaves out the names that a comprehension or a lambda binds."""
        if not self.reading or node is None:
            return
        scope = scope or self.scope
        parts = a.children(node)
        match node:
            case a.Name(name) if name in scope.locals:
                self.used.add(name)
                if name not in known:
                    self.unset.setdefault(name, node)
            case a.Call(a.Name() as function) if not isinstance(scope.callee(function), Local):
                parts = parts[1:]
            case a.Fresh() | a.Enter() | a.Command("open" | "close"):
                parts = parts[1:]
            case a.Lambda(parameters):
                scope = replace(scope, locals=scope.locals - {each.name for each in parameters})
            case a.Comprehension(_, element, clauses):
                parts = [element]
                for clause in clauses:
                    self.read(clause.source, known, scope)
                    scope = replace(scope, locals=scope.locals.difference(target_names(clause.target)))
                    parts += clause.tests
        for part in parts:
            self.read(part, known, scope)

    def block(self, block: a.Block, known: Known, jumps: Jumps) -> Known:
        for before, statement in zip((None, *block), block, strict=False):
            if known is None:
                if self.reading and isinstance(before, a.Give | a.Report | a.Command):
                    self.found.append(statement.span.warning("D312", "this statement is never reached"))
                self.read(statement, self.scope.locals)
            else:
                known = self.statement(statement, known, jumps)
        return known

    def statement(self, node: a.Statement, known: frozenset[str], jumps: Jumps) -> Known:
        its_jumps: Jumps = []
        match node:
            case a.If(branches):
                for branch in branches:
                    self.read(branch.test, known)
                ends = [self.block(branch.body, known, jumps) for branch in branches]
                return _meet([*ends, known if branches[-1].test else None])
            case a.Match(subject, cases):
                self.read(subject, known)
                ends = []
                for case in cases:
                    bound = known | self.bound(case.pattern)
                    self.read(case.guard, bound)
                    ends.append(self.block(case.body, bound, jumps))
                last = cases[-1].pattern
                covers = isinstance(last, a.Name) and not cases[-1].guard and (last.name == "_" or self.bound(last))
                trusted = self.trusting and any(end is not None for end in ends)
                return _meet([*ends, None if covers or trusted else known])
            case a.While(test, inner):
                self.read(test, known)
                self.block(inner, known, its_jumps)
                ends = [end for word, end in its_jumps if word == "break"]
                return _meet([*ends, None if isinstance(test, a.Literal) and test.value else known])
            case a.For(target, source, inner):
                self.read(source, known)
                end = self.block(inner, known.union(target_names(target)), its_jumps)
                return _meet([end, *(end for _, end in its_jumps), None if _is_never_empty(source) else known])
            case a.Attempt(inner):
                end = self.block(inner, known, jumps)
                return end or known if self.trusting else known
            case a.Guarded(statement, handler):
                return _meet([self.statement(statement, known, jumps), self.block(handler, known, jumps)])
            case a.Assign(target, "=", value):
                self.read(value, known)
                if is_pattern(target):
                    return known | self.bound(target)
                for part in targets(target):
                    self.read(None if isinstance(part, a.Name) else part, known)
                return known.union(target_names(target))
            case _:
                self.read(node, known)
                if isinstance(node, a.Command) and node.word in ("break", "continue"):
                    jumps.append((node.word, known))
                if self.ends_path(node):
                    return None
        return known

    def bound(self, pattern: a.Expression) -> set[str]:
        return {each.name for each in self.scope.captures(pattern)}

    def ends_path(self, node: a.Statement) -> bool:
        match node:
            case a.Evaluate(a.Call(a.Name(name))):
                return name in self.endless
            case a.Give() | a.Report("fault") | a.Command("fail" | "break" | "continue"):
                return True
        return False
