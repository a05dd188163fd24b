"""Indentation. Lark and ANTLR leave it to code beside the grammar, so it is told by the tokens that no rule makes."""

import re
from collections.abc import Callable

from colc.runtime.diagnostics import Diagnostic
from colc.workbench.importing.foreign import Role, Token, quoted
from colc.workbench.importing.written import Definition

_PAIRS = ("()", "[]", "{}")
BRACKETS = tuple("".join(_PAIRS))


def find_layout(
    called: list[Definition], fits: Callable[[Definition, str], bool], warnings: list[Diagnostic]
) -> dict[str, str]:
    """Of the tokens that rules call, those of indentation, each with COL's name for it."""
    declared = [one for one in called if not one.branches]
    dedents = [one for one in declared if re.search("DEDENT|UNINDENT|DEINDENT|OUTDENT", one.name.upper())]
    indents = [one for one in declared if "INDENT" in one.name.upper() and one not in dedents]
    if len(indents) != 1 or len(dedents) != 1:
        return {}
    if not (line_ends := [one for one in called if one.branches and fits(one, "\n")]):
        return {}
    line_end = min(line_ends, key=lambda one: not re.search("NEWLINE|NL|EOL", one.name.upper()))
    message = (
        f"`{indents[0].name}`, `{dedents[0].name}` and `{line_end.name}` are taken for the work of an indenter, "
        "and become `indentation` outside brackets"
    )
    warnings.append(indents[0].span.warning("D520", message))
    return {indents[0].name: "INDENT", dedents[0].name: "DEDENT", line_end.name: "NEWLINE"}


def indentation(tokens: list[Token]) -> str:
    """The entry of the lexicon."""
    texts = {one.text for one in tokens if one.role is Role.DELIMITER}
    pairs = " ".join(quoted(bracket) for pair in _PAIRS if texts >= set(pair) for bracket in pair)
    return f"indentation outside {pairs}" if pairs else "indentation"
