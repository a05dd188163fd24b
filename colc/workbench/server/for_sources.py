"""The language server for the sources of a described language."""

import re
from collections.abc import Callable

from lsprotocol import types

from colc.runtime.command.job import Job
from colc.runtime.compiler import Compiler
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.runtime.source import Source
from colc.runtime.symbols import Symbols
from colc.workbench.highlighting.sources import SORTS, stretches
from colc.workbench.server.bindings import Bindings
from colc.workbench.server.protocol import Server

_LINE = re.compile(r"\S(?:.*\S)?")


class SourceServer(Server):
    """`load` gives the compiler. It is called for each check, so the server follows a description that is edited."""

    def __init__(self, load: Callable[[], Compiler]) -> None:
        super().__init__()
        self.load, self.compiler = load, load()
        self._checked: dict[tuple[Compiler, str, str], list[Diagnostic]] = {}
        self.on(types.TEXT_DOCUMENT_DEFINITION, self.definition)
        self.on(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, self.colours, types.SemanticTokensLegend(list(SORTS), []))

    def check(self, buffers: dict[str, str]) -> list[Diagnostic]:
        try:
            self.compiler = self.load()
        except Refusal as refusal:
            message = f"the description has a fault: {refusal.diagnostics[0]}"
            return [Diagnostic(Source(text, path), 0, "error", "D581", message) for path, text in buffers.items()]
        checked = {}
        for path, text in buffers.items():
            known = self._checked.get(key := (self.compiler, path, text))
            checked[key] = Job(self.compiler).translate(Source(text, path)).diagnostics if known is None else known
        self._checked = checked
        return [one for found in checked.values() for one in found]

    def _source(self, document: types.TextDocumentIdentifier) -> Source:
        path = self.path(document.uri)
        return Source(self.buffers.get(path, ""), path)

    def definition(self, request: types.DefinitionParams) -> list[types.Location]:
        source = self._source(request.text_document)
        bindings = Bindings(self.compiler, Job(self.compiler).completed(source))
        found = bindings.declarations(self.place(source.text, request.position))
        return [self.location(source, each.start, each.end) for each in found]

    def colours(self, request: types.SemanticTokensParams) -> types.SemanticTokens:
        text, lexicon = self._source(request.text_document).text, self.compiler.lexicon
        numbers: list[int] = []
        last = types.Position(0, 0)
        for stretch in stretches(text, Symbols(lexicon.spelling(text), text), lexicon):
            for line in _LINE.finditer(text, stretch.start, stretch.end) if stretch.sort else ():
                at = self.position(text, line.start())
                across = at.character - last.character * (at.line == last.line)
                numbers += at.line - last.line, across, self.length(line[0]), SORTS.index(stretch.sort), 0
                last = at
        return types.SemanticTokens(numbers)
