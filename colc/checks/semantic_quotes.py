"""Texts whose quotes are probably of the wrong kind."""

import re
from collections.abc import Iterator

from colc.model import actions as a
from colc.model import semantics as s
from colc.model.scope import Scope, scope_of, target_names
from colc.runtime.diagnostics import Diagnostic

_INSERTION = re.compile(r"(?<!\{)\{([^\W\d]\w*)(?:[.\[(!:][^{}\n]*| [-+*/%] [^{}\n]*)?\}")


def check_quotes(semantics: s.Semantics) -> Iterator[Diagnostic]:
    nodes = [(each, list(a.walk(each))) for each in semantics.definitions if "{" in each.span.text]
    formats = [node for node in a.walk(*semantics.definitions) if _is_format(node)] if nodes else []
    filled = {each.name for call in formats for each in a.children(call) if isinstance(each, a.Keyword)}
    for definition, parts in nodes:
        scope = scope_of(definition, semantics) if isinstance(definition, s.Body) else Scope(semantics)
        known = {*scope.locals, *(each.name for each in parts if isinstance(each, a.Parameter) and scope.locals)}
        known.update(name for each in parts if isinstance(each, a.Clause) for name in target_names(each.target))
        for node in parts:
            match node:
                case a.Literal(str(text)) if node.span.text.lstrip("( \t\n").startswith("'"):
                    for found in _INSERTION.finditer(text):
                        if found[1] not in filled and (found[1] in known or found[1] in semantics.declarations):
                            advice = "write \"...\" to insert it, or r'...' to keep the braces"
                            yield node.span.warning("D313", f"in '...', `{found[0]}` is plain text; {advice}")
                case a.Insertion(value) if _is_count(value):
                    message = f"`{node.span.text}` inserts a number; to keep the braces, write the text in '...'"
                    yield node.span.warning("D313", message)


def _is_format(node: object) -> bool:
    return isinstance(node, a.Call) and isinstance(node.function, a.Field) and node.function.name == "format"


def _is_count(value: a.Expression) -> bool:
    """As in the `{3}` or `{1,3}` of a pattern, or the `{0}` of a format."""
    parts = value.elements if isinstance(value, a.Display) and value.kind == "tuple" else (value,)
    return bool(parts) and all(isinstance(each, a.Literal) and type(each.value) is int for each in parts)
