"""The rules that sentences are made of. Lark and ANTLR bear with a rule that can never end; COL does not."""

from dataclasses import replace

from colc.lowering.graphs import reached
from colc.model.span import Span
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.suggestion import suggest
from colc.workbench.importing import written
from colc.workbench.importing.written import Definition, Either, Name, Part, Repeat, Row


def live_rules(rules: dict[str, Definition], start: str, whole: Span, warnings: list[Diagnostic]) -> list[Definition]:
    """Those that `start` leads to, in their order. They lose the ways that lead into an endless rule."""
    if start not in rules or rules[start].parameters:
        hint = suggest(start, rules.keys() - {start}) or "; name one with --start"
        raise Refusal(whole.error("D505", f"there is no rule `{start}` to start at{hint}"))
    used = _used(rules, start)
    endless = {one.name for one in used if one.branches}
    while ending := {name for name in endless if _ending(rules[name].body, endless)}:
        endless -= ending
    if not endless or start in endless:
        return used
    for one in used:
        if one.name in endless:
            message = f"`{one.name}` can never end, so it never fits; the ways that lead to it are left out"
            warnings.append(one.span.warning("D518", message))
        else:
            bodies = ((branch, _ending(branch.body, endless)) for branch in one.branches)
            one.branches = [replace(branch, body=body) for branch, body in bodies if body]
    return _used(rules, start)


def _used(rules: dict[str, Definition], start: str) -> list[Definition]:
    def calls(name: str) -> list[str]:
        return [used.text for used in written.names_in(rules[name].body) if used.text in rules]

    names = set(reached([start], calls))
    return [one for name, one in rules.items() if name in names]


def _ending(part: Part, endless: set[str]) -> Part | None:
    """The ways through it that call none of the `endless`, if there are any."""
    match part:
        case Name(name) if name in endless:
            return None
        case Row(parts):
            kept = [inner for one in parts if (inner := _ending(one, endless))]
            return replace(part, parts=tuple(kept)) if len(kept) == len(parts) else None
        case Either(parts):
            kept = [inner for one in parts if (inner := _ending(one, endless))]
            return written.either(kept) if kept else None
        case Repeat(body, least):
            return replace(part, body=inner) if (inner := _ending(body, endless)) else None if least else Row()
    return part
