"""Every name that a file defines or uses, with its place."""

import re
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace

from colc.model import actions as a
from colc.model import lexicon, syntax
from colc.model import semantics as s
from colc.model.description import File
from colc.model.scope import Local, Scope, scope_of
from colc.model.span import Node, Span
from colc.runtime.mstructure import GATHER, GATHERED
from colc.workbench.highlighting.notation import QUOTED

# The sets of names. Rules, labels and classes share the first.
UNIT, FRAGMENT, MODE = "unit", "fragment", "mode"
ROUTINE, DECLARED, PASS, FIELD, LOCAL = "routine", "declared", "pass", "field", "local"

# A set, a name, and what tells it from its namesakes: for a local, the file and the place of what it is local to.
Key = tuple[str, str, Hashable]


@dataclass(frozen=True)
class Occurrence:
    """`defines` is the definition, if this is the name of one."""

    key: Key
    span: Span
    defines: Node | None = None


def occurrences(file: File, scope: Scope, declared: Callable[[str], Key]) -> list[Occurrence]:
    """`scope` holds the declarations that this file sees, and `declared` gives the key of one."""
    found = [Occurrence((UNIT, each.value, None), each.span) for each in file.headings if each.word == "START"]
    for entry in lexicon.flatten(file.lexicon):
        found += _in_lexicon(entry)
    for unit in file.syntax:
        found += _in_syntax(unit)
    for definition in file.semantics.definitions if file.semantics else ():
        found += _Semantic(scope, declared).definition(definition)
    unique = {each.span.start: each for each in reversed(found)}
    return [unique[start] for start in sorted(unique)]


def lexical(name: str) -> Key:
    return UNIT if name[0].isupper() else FRAGMENT, name, None


def _find(span: Span, name: str, last: bool = False) -> Span:
    """The model has the spans of whole parts. This finds a name within one, outside its comments."""
    pattern = re.compile(rf"--.*|{QUOTED}|(?<!\w)({re.escape(name)})(?!\w)")
    places = [found.span(1) for found in pattern.finditer(span.source.text, span.start, span.end) if found[1]]
    return Span(span.source, *places[-1 if last else 0]) if places else Span(span.source, span.start, span.start)


def _after(span: Span, place: int) -> Span:
    return Span(span.source, place, span.end)


def _owner(node: Node) -> tuple[str, int]:
    return node.span.source.name, node.span.start


def _in_lexicon(entry: lexicon.Entry) -> Iterator[Occurrence]:
    span = entry.span
    patterns: list[Node | None] = []
    match entry:
        case lexicon.Mode(name):
            yield Occurrence((MODE, name, None), _find(span, name, last=True), entry)
        case lexicon.Spelling(_, when):
            patterns.append(when)
        case lexicon.Ignore(_, within) if re.search(r"\bin\b", span.text):
            yield from (Occurrence(lexical(name), _find(span, name, last=True)) for name in within)
        case lexicon.Definition() | lexicon.Spelt():
            patterns += entry.forms
            if isinstance(entry, lexicon.Definition):
                yield Occurrence(lexical(entry.name), _find(span, entry.name), entry)
            if mode := entry.move.enter:
                yield Occurrence((MODE, mode, None), Span(span.source, span.end - len(mode), span.end))
    for pattern in patterns:
        if isinstance(pattern, lexicon.Pattern):
            inner = re.compile(r"\\N\{.*?\}|\\.|\[\^?\]?(?:[^\]\\]|\\.)*\]|\{([^\W\d]\w*)\}")
            for found in inner.finditer(span.source.text, pattern.span.start, pattern.span.end):
                if found[1]:
                    yield Occurrence(lexical(found[1]), Span(span.source, *found.span(1)))


def _in_syntax(entry: syntax.Rule | syntax.Statement) -> Iterator[Occurrence]:
    parameters = entry.parameters if isinstance(entry, syntax.Rule) else ()
    if title := entry.name if isinstance(entry, syntax.Rule) else entry.label:
        yield Occurrence((UNIT, title, None), head := _find(entry.span, title), entry)
        for name in parameters:
            span = _find(_after(entry.span, head.end), name)
            yield Occurrence((LOCAL, name, _owner(entry)), span, a.Parameter(name, span=span))
    for part in syntax.contents(entry):
        match part:
            case syntax.Call(name) | syntax.Basic(name) | syntax.Jump(name):
                key = (LOCAL, name, _owner(entry)) if name in parameters else (UNIT, name, None)
                yield Occurrence(key, _find(part.span, name))
            case syntax.Mark(str(name)) | syntax.Question(name) if name not in (GATHER, GATHERED):
                yield Occurrence((ROUTINE, name, None), _find(part.span, name))


class _Semantic:
    def __init__(self, outermost: Scope, declared: Callable[[str], Key]) -> None:
        self.outermost, self.declared = outermost, declared
        self.owners: dict[str, tuple[str, int]] = {}
        self.seen: set[Key] = set()

    def definition(self, node: s.Definition) -> Iterator[Occurrence]:
        span, scope = node.span, self.outermost
        rest = _after(span, span.start + len(span.text.split(maxsplit=1)[0]))
        if isinstance(node, s.Passes):
            yield from (Occurrence((PASS, name, None), _find(rest, name), node) for name in node.names)
        elif isinstance(node, s.Routine):
            yield Occurrence((ROUTINE, node.name, None), _find(span, node.name), node)
        elif not isinstance(node, s.Event):
            yield Occurrence(self.declared(node.name), _find(rest, node.name, last=isinstance(node, s.Import)), node)
        if isinstance(node, s.Routine | s.Event):
            head = Span(span.source, span.start, node.body[0].span.start)
            yield from (Occurrence((PASS, name, None), _find(head, name, last=True)) for name in node.passes)
        if isinstance(node, s.Body):
            scope = scope_of(replace(node, foreign=scope.foreign), scope.semantics)
            self.owners = dict.fromkeys(scope.locals, _owner(node))
        for child in a.children(node):
            if isinstance(child, a.Parameter) and not isinstance(node, s.Body):
                yield Occurrence((FIELD, child.name, None), _find(child.span, child.name), node)
                yield from self.within(child.default, scope)
            else:
                yield from self.within(child, scope)

    def local(self, name: str, span: Span) -> Occurrence:
        key = (LOCAL, name, self.owners[name])
        first = key not in self.seen
        self.seen.add(key)
        return Occurrence(key, span, a.Parameter(name, span=span) if first else None)

    def within(self, node: Node | None, scope: Scope) -> Iterator[Occurrence]:
        match node:
            case a.Name(name) if name != "_":
                local = isinstance(scope.meaning(node), Local)
                span = _find(node.span, name)
                yield self.local(name, span) if local else Occurrence(self.declared(name), span)
            case a.Parameter(name, default) if name != "_":
                yield self.local(name, _find(node.span, name, last=default is None))
                yield from self.within(default, self.outermost)
            case a.Call(a.Name(name) as function, arguments):
                callee = scope.callee(function)
                yield from self.within(function, scope if isinstance(callee, Local) else self.outermost)
                for argument in arguments:
                    if isinstance(argument, a.Keyword) and isinstance(callee, s.Procedure):
                        yield Occurrence((LOCAL, argument.name, _owner(callee)), _find(argument.span, argument.name))
                    yield from self.within(argument, scope)
            case a.Keyword(name, value):
                yield Occurrence((FIELD, name, None), _find(node.span, name))
                yield from self.within(value, scope)
            case a.Field(owner, name):
                yield from self.within(owner, scope)
                yield Occurrence((FIELD, name, None), _find(node.span, name, last=True))
            case a.Fresh(counter):
                yield from self.within(counter, self.outermost)
            case a.Lambda() | a.Comprehension():
                yield from self.inner(node, scope)
            case Node():
                for child in a.children(node):
                    yield from self.within(child, scope)

    def inner(self, node: a.Lambda | a.Comprehension, scope: Scope) -> Iterator[Occurrence]:
        """These have names of their own. The first source of a comprehension lies outside it."""
        outer, parts = self.owners, a.children(node)
        if isinstance(node, a.Lambda):
            names = [each.name for each in node.parameters]
        else:
            first, *others = node.clauses
            yield from self.within(first.source, scope)
            names = [each.name for one in node.clauses for each in a.walk(one.target) if isinstance(each, a.Name)]
            parts = [first.target, *first.tests, *others, node.element]
        self.owners = outer | dict.fromkeys(names, _owner(node))
        for part in parts:
            yield from self.within(part, scope.within(names))
        self.owners = outer
