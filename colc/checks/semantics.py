"""Faults in the Semantic Statements. If there is no error here, the generated translator is valid Python."""

from collections.abc import Iterator

from colc.checks.semantic_expressions import ExpressionCheck, repeated
from colc.checks.semantic_flow import check_flow
from colc.checks.semantic_quotes import check_quotes
from colc.checks.semantic_statements import check_statements
from colc.model import actions as a
from colc.model import semantics as s
from colc.model.scope import ENTRY_FIELDS, TRANSLATOR_FUNCTIONS, VALUES, BuiltIn, Scope
from colc.model.span import Node
from colc.runtime.diagnostics import Diagnostic
from colc.suggestion import suggest

# The text of so many constants may be copied into one default.
_COPY_LIMIT = 10


def check_semantics(semantics: s.Semantics | None) -> list[Diagnostic]:
    if semantics is None:
        return []
    found = [*_repeats(semantics), *_passes(semantics), *_clauses(semantics), *_declarations(semantics)]
    found += check_statements(semantics)
    found += check_flow(semantics)
    found += (*check_quotes(semantics), *semantics.remarks)
    files = list(
        dict.fromkeys([*(each.span.source for each in semantics.definitions), *(each.source for each in found)])
    )
    unique = {(each.source, each.place, each.code): each for each in reversed(found)}
    return sorted(unique.values(), key=lambda each: (files.index(each.source), each.place, each.code))


def _repeats(semantics: s.Semantics) -> Iterator[Diagnostic]:
    seen: dict[object, Node] = {}
    for each in semantics.definitions:
        keys: list[tuple[object, str]] = []
        match each:
            case s.Routine(name):
                passes = dict.fromkeys(s.passes_of(each, semantics.passes))
                keys = [((s.Routine, name, one), f"`{name}`" + f" in the pass `{one}`" * bool(one)) for one in passes]
            case s.Passes():
                keys = [(s.Passes, "`passes`")]
            case s.Procedure(name) if isinstance(semantics.declarations[name], s.Procedure):
                seen.setdefault(name, each)
                keys = [((name, each.record), f"`{name}`" + f" for `{each.record}`" * bool(each.record))]
            case _ if isinstance(each, s.Declaration):
                keys = [(each.name, f"`{each.name}`")]
        for key, title in keys:
            if seen.setdefault(key, each) is not each:
                other = seen[key].span
                may_replace = isinstance(each, s.Passes) or (isinstance(each, s.Procedure) and each.record)
                hint = "; to replace an included one, write `replace` first"
                hint *= bool(may_replace) and other.source is not each.span.source
                yield each.span.error("D303", f"{title} is defined twice{hint}", other.note("it is also defined here"))


def _passes(semantics: s.Semantics) -> Iterator[Diagnostic]:
    signatures = s.signatures(semantics)
    for each in semantics.definitions:
        if isinstance(each, s.Passes) and (s.ALL in each.names or len(set(each.names)) < len(each.names)):
            yield each.span.error("D303", f"passes must have different names, and none may be `{s.ALL}`")
        if isinstance(each, s.Routine | s.Event):
            for name in each.passes:
                if name not in (s.ALL, *semantics.passes):
                    yield each.span.error("D304", f"there is no pass `{name}`{suggest(name, semantics.passes)}")
        if isinstance(each, s.Routine):
            other = signatures[each.name]
            same = (len(each.operands), len(each.items)) == (other.operands, other.items)
            if not same or s.gives(each) not in (0, other.gives):
                message = f"every body of `{each.name}` must take and give as many values as the others"
                yield each.span.error("D308", message, other.span.note("this one differs"))


def _clauses(semantics: s.Semantics) -> Iterator[Diagnostic]:
    for name, (first, *others) in semantics.procedures.items():
        names = {each.name for each in first.parameters[1:]} - {"_"}
        for clause in others:
            if len(clause.parameters) != len(first.parameters) and clause.record != first.record:
                message = f"every clause of `{name}` must have as many parameters as the first"
                yield clause.span.error("D306", message, first.span.note("this is the first"))
            for own, its in zip(clause.parameters[1:], first.parameters[1:], strict=False):
                if (own.name != its.name and own.name in names) or own.default not in (None, its.default):
                    message = f"the order and the defaults of the first clause of `{name}` hold for all"
                    yield own.span.error("D306", message, first.span.note("this is the first"))


def _declarations(semantics: s.Semantics) -> Iterator[Diagnostic]:
    scope = Scope(semantics)
    check = ExpressionCheck(scope, [])
    unset = {each.name for each in semantics.definitions if isinstance(each, s.Cell)}
    for each in semantics.definitions:
        if isinstance(each, s.Declaration):
            check.new_name(each.name, each)
        match each:
            case s.Cell(name, value):
                if value:
                    check.value(value)
                    for node in _free_names(value):
                        if node.name in unset:
                            yield node.span.error("D309", f"`{node.name}` has no value yet; declare it before `{name}`")
                unset.discard(name)
            case s.Record(_, parameters) | s.Table(_, parameters) | s.Enumeration(_, parameters):
                yield from _parameters(parameters, check)
                for field in parameters:
                    if field.name.startswith("_"):
                        yield field.span.error("D310", "a field or a member cannot begin with `_`")
                    elif isinstance(each, s.Table) and field.name in ENTRY_FIELDS:
                        yield field.span.error("D303", f"every entry has the field `{field.name}` already")
            case s.Procedure() | s.Routine() | s.Event():
                yield from _parameters(each.parameters, check)
    yield from check.found


def _free_names(value: a.Expression) -> list[a.Name]:
    """The names in a value, but for those that it may bind itself."""
    nodes = list(a.walk(value))
    binders = (part for node in nodes if isinstance(node, a.Clause) for part in a.walk(node.target))
    bound = {each.name for each in binders if isinstance(each, a.Name)}
    bound |= {each.name for each in nodes if isinstance(each, a.Parameter)}
    return [node for node in nodes if isinstance(node, a.Name) and node.name not in bound]


def _parameters(parameters: tuple[a.Parameter, ...], check: ExpressionCheck) -> Iterator[Diagnostic]:
    yield from repeated(each for each in parameters if each.name != "_")
    optional = False
    for parameter in parameters:
        check.new_name(parameter.name, parameter)
        if parameter.default:
            optional = True
            check.value(parameter.default)
            if not _is_fixed(parameter.default, check.scope):
                message = "a default may use only literals, records, enumerations, pure built-ins and plain constants"
                yield parameter.default.span.error("D310", message)
        elif optional:
            yield parameter.span.error("D306", f"`{parameter.name}` needs a default, as one before it has one")


def _is_fixed(value: a.Expression, scope: Scope) -> bool:
    """Whether the value can be worked out with no translator at hand."""
    for node in a.walk(value):
        if isinstance(node, a.Resume | a.Comprehension | a.Lambda):
            return False
        match scope.meaning(node) if isinstance(node, a.Name) else None:
            case None | s.Record() | s.Enumeration():
                pass
            case s.Cell(_, a.Expression() as inner, True) if _is_plain(inner, scope):
                pass
            case BuiltIn("buffer"):
                pass
            case BuiltIn(name) if name not in TRANSLATOR_FUNCTIONS and name not in VALUES:
                pass
            case _:
                return False
    return True


def _is_plain(value: a.Expression, scope: Scope) -> bool:
    """Whether the value cannot be changed, and needs nothing else, so that a copy of its text serves as well."""
    nodes, constants = list(a.walk(value)), 0
    for node in nodes:
        match scope.meaning(node) if isinstance(node, a.Name) else node:
            case a.Literal() | a.Unary() | a.Operation() | a.Field() | a.Display("tuple") | s.Enumeration():
                pass
            case s.Cell(_, a.Expression() as inner, True) if (constants := constants + 1) <= _COPY_LIMIT:
                nodes += a.walk(inner)
            case _:
                return False
    return True
