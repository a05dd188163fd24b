"""Makes a description from a grammar of Lark or ANTLR 4."""

import re
from dataclasses import dataclass
from pathlib import Path

from colc.lowering.expansion import Names
from colc.model.span import Span
from colc.runtime.depth import ROOM
from colc.runtime.diagnostics import Diagnostic, Refusal, refuse
from colc.runtime.reading import read_source
from colc.runtime.source import Source
from colc.workbench.formatting import lay_out
from colc.workbench.importing.choosing import Chooser
from colc.workbench.importing.emptiness import Emptiness
from colc.workbench.importing.foreign import with_symbols_together
from colc.workbench.importing.from_antlr import from_antlr
from colc.workbench.importing.from_lark import from_lark
from colc.workbench.importing.line_ends import carriage_returns
from colc.workbench.importing.precedence import with_tables
from colc.workbench.importing.trees import Trees

_READERS = {".lark": from_lark, ".g4": from_antlr}


@dataclass(frozen=True)
class Imported:
    """`files` are all that were read."""

    text: str
    method: str
    files: list[str]
    warnings: list[Diagnostic]


def import_grammar(
    path: str, start: str | None = None, method: str | None = None, encoding: str | None = None
) -> Imported:
    files: list[str] = []
    warnings: list[Diagnostic] = []

    def load(file: Path | str) -> Source:
        source, more = read_source(str(file), encoding)
        files.append(source.name)
        warnings.extend(more)
        return source

    source = load(path)
    if (reader := _READERS.get(Path(path).suffix.lower())) is None:
        if Path(path).suffix == ".col" or not re.search(r"(?m)^\s*(?:[?!]*\w+\s*:|(?:\w+\s+)?grammar\s)", source.text):
            raise refuse(source.name, "D500", "this is no grammar of Lark (.lark) or of ANTLR 4 (.g4)")
        reader = from_antlr if re.search(r"(?m)^\s*(?:\w+\s+)?grammar\s+\w+\s*;", source.text) else from_lark
    with ROOM:
        foreign = reader(source, load, start, method)
        warnings += foreign.warnings
        if unused := [one for one in foreign.unused if "fragment" not in one.modifiers]:
            names = ", ".join(f"`{one.name}`" for one in unused)
            message = f"`{foreign.start}` has no use for these, which are kept as comments: {names}"
            warnings.append(unused[0].span.warning("D523", message))
        plain = list(map(with_symbols_together, Emptiness(foreign.rules).mended()))
        trees, taken = Trees(plain), Names((rule.name for rule in plain), "_")
        rules = [made for rule in plain for made in with_tables(trees.marked(rule), taken)]
        origin = f"-- Imported from {Path(source.name).name}. The result is a Tree, with texts for leaves."
        chooser = Chooser(foreign, rules, trees.semantics(), [origin, f"START {foreign.start}"], Span(source, 0, 0))
        try:
            chosen, page = chooser.choose(method)
        except Refusal as refusal:
            raise Refusal(*_in_order(warnings + refusal.diagnostics)) from None
        warnings += carriage_returns(foreign)
    return Imported(lay_out(Source(page.text, source.name)), chosen, files, _in_order(warnings + chooser.warnings))


def _in_order(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """Each once. That a token which no rule makes is never scanned says nothing new."""
    unmade = {(one.file, one.place) for one in diagnostics if one.code == "D518"}
    diagnostics = [one for one in diagnostics if one.code != "D121" or (one.file, one.place) not in unmade]
    return list({str(one): one for one in sorted(diagnostics, key=lambda one: (one.file, one.place))}.values())
