"""The language server for `.col` files."""

import os
import re
from typing import Any

from lsprotocol import types
from lsprotocol.types import CompletionItemKind, SymbolKind
from pygls.exceptions import JsonRpcException

from colc.model import lexicon, syntax
from colc.model import semantics as s
from colc.model.span import Node, Span
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.runtime.source import Source
from colc.workbench.excerpts import excerpt, remark
from colc.workbench.formatting import lay_out
from colc.workbench.project import Project, included
from colc.workbench.server import completion
from colc.workbench.server.index import Index, references
from colc.workbench.server.names import FIELD, LOCAL, Occurrence
from colc.workbench.server.protocol import Server
from colc.workbench.server.renaming import Unfit, check_renaming, rename

HOVER_LINES = 16

# What each sort of definition is called, and the protocol's nearest kind.
_SORTS: dict[object, tuple[str, str]] = {
    lexicon.Definition: ("lexicon", "Constant"), lexicon.Mode: ("mode", "Module"),
    syntax.Rule: ("rule", "Class"), syntax.Statement: ("label", "Class"),
    s.Routine: ("M-routine", "Method"), s.Procedure: ("procedure", "Function"), s.Import: ("import", "Function"),
    s.Cell: ("cell", "Variable"), s.Stack: ("stack", "Variable"), s.Buffer: ("buffer", "Variable"),
    s.Counter: ("fresh", "Variable"), s.Table: ("table", "Variable"), s.Record: ("record", "Struct"),
    s.Enumeration: ("enum", "Enum"), s.Passes: ("pass", "Event"),
}  # fmt: skip
_WORD_KINDS = {
    completion.KEYWORD: "Keyword", completion.VARIABLE: "Variable", completion.FIELD: "Field",
    completion.CLASS: "Constant", completion.FILE: "File",
}  # fmt: skip


class DescriptionServer(Server):
    def __init__(self) -> None:
        super().__init__()
        self._checked: dict[tuple[tuple[str, str], ...], list[Diagnostic]] = {}
        self.on(types.TEXT_DOCUMENT_DEFINITION, self.definition)
        self.on(types.TEXT_DOCUMENT_REFERENCES, self.references)
        self.on(types.TEXT_DOCUMENT_PREPARE_RENAME, self.prepare_rename)
        self.on(types.TEXT_DOCUMENT_RENAME, self.rename)
        self.on(types.TEXT_DOCUMENT_HOVER, self.hover)
        self.on(types.TEXT_DOCUMENT_COMPLETION, self.complete, types.CompletionOptions(trigger_characters=["[", "."]))
        self.on(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, self.outline)
        self.on(types.TEXT_DOCUMENT_FORMATTING, self.format)

    def project(self, buffers: dict[str, str]) -> Project:
        uris = [*self.workspace.folders] or filter(None, [self.workspace.root_uri])
        return Project(buffers, [self.path(uri) for uri in uris])

    def check(self, buffers: dict[str, str]) -> list[Diagnostic]:
        """Each description that has an open file, unless none of its files has changed."""
        project, checked = self.project(buffers), {}
        for main in dict.fromkeys(map(project.main, buffers)):
            texts = tuple((path, project.text(path)) for path in project.family(main))
            checked[texts] = self._checked[texts] if texts in self._checked else project.check(main)
        self._checked = checked
        return [one for found in checked.values() for one in found]

    def _ask(self, request: Any) -> tuple[Index, str, int]:
        project, path = self.project(self.buffers), self.path(request.text_document.uri)
        place = self.place(project.text(path), request.position) if hasattr(request, "position") else 0
        return Index(project, project.main(path)), path, place

    def _at(self, request: Any) -> tuple[Index, Occurrence | None]:
        index, path, place = self._ask(request)
        return index, index.at(path, place)

    def _location(self, span: Span) -> types.Location:
        return self.location(span.source, span.start, span.end)

    def definition(self, request: types.DefinitionParams) -> list[types.Location]:
        index, path, place = self._ask(request)
        for heading in index.project.file(path)[0].headings:
            if heading.word == "INCLUDE" and heading.span.start <= place <= heading.span.end:
                file = included(path, heading.value)
                return [self.location(Source("", file), 0, 0)] if file else []
        name = index.at(path, place)
        return [self._location(each.span) for each in index.definitions(name.key)] if name else []

    def references(self, request: types.ReferenceParams) -> list[types.Location]:
        index, name = self._at(request)
        found = references(index, name.key) if name else []
        return [self._location(each.span) for each in found if request.context.include_declaration or not each.defines]

    def prepare_rename(self, request: types.PrepareRenameParams) -> types.Range | None:
        index, name = self._at(request)
        if name is None:
            return None
        try:
            check_renaming(index, name.key)
        except Unfit as reason:
            raise _failure(reason) from None
        return self._location(name.span).range

    def rename(self, request: types.RenameParams) -> types.WorkspaceEdit | None:
        index, name = self._at(request)
        if name is None:
            return None
        try:
            places = rename(index, name.key, request.new_name)
        except Unfit as reason:
            raise _failure(reason) from None
        changes: dict[str, list[types.TextEdit]] = {}
        for location in (self._location(each.span) for each in places):
            changes.setdefault(location.uri, []).append(types.TextEdit(location.range, request.new_name))
        return types.WorkspaceEdit(changes)

    def hover(self, request: types.HoverParams) -> types.Hover | None:
        index, name = self._at(request)
        if name is None or name.key[0] == LOCAL:
            return None
        shown = [_describe(each.defines) for each in index.definitions(name.key)[:4] if each.defines]
        for default in lexicon.DEFAULTS:
            if not shown and default.name == name.key[1] and isinstance(form := default.forms[0], lexicon.Pattern):
                shown.append(f"```col\n{default.name} = /{form.regex}/\n```\nthe default")
        if not shown:
            return None
        content = types.MarkupContent(types.MarkupKind.Markdown, "\n\n---\n\n".join(shown))
        return types.Hover(content, self._location(name.span).range)

    def complete(self, request: types.CompletionParams) -> list[types.CompletionItem]:
        items = []
        for word, meaning in completion.complete(*self._ask(request)).items():
            if isinstance(meaning, str):
                kind, detail = _WORD_KINDS.get(meaning, "Function"), meaning
            else:
                kind, detail = _SORTS[type(meaning)][1], " ".join(meaning.span.text.partition("\n")[0].split())
            items.append(types.CompletionItem(word, kind=CompletionItemKind[kind], detail=detail))
        return items

    def outline(self, request: types.DocumentSymbolParams) -> list[types.DocumentSymbol]:
        index, path, _ = self._ask(request)
        symbols = []
        for name in index.of(path):
            if name.defines and name.key[0] not in (LOCAL, FIELD):
                title, kind = _SORTS[type(name.defines)]
                whole, own = (self._location(span).range for span in (name.defines.span, name.span))
                title = "constant" if getattr(name.defines, "constant", False) else title
                symbols.append(types.DocumentSymbol(name.key[1], SymbolKind[kind], whole, own, title))
        return symbols

    def format(self, request: types.DocumentFormattingParams) -> list[types.TextEdit] | None:
        """A text with a fault is left alone; its diagnostics say why."""
        path = self.path(request.text_document.uri)
        text = self.project(self.buffers).text(path)
        try:
            laid_out = lay_out(Source(text, path))
        except Refusal:
            return None
        return [types.TextEdit(self.range(text, 0, len(text)), laid_out)] if laid_out != text else []


def _failure(reason: Unfit) -> JsonRpcException:
    return JsonRpcException(str(reason), types.LSPErrorCodes.RequestFailed.value)


def _describe(node: Node) -> str:
    lines = excerpt(node.span).split("\n")
    text = "\n".join(lines[:HOVER_LINES] + ["..."] * (len(lines) > HOVER_LINES))
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    source = node.span.source
    prose = f"{remark(node.span)}\n\n{os.path.basename(source.name)}:{source.line(node.span.start)}".strip()
    return f"{fence}col\n{text}\n{fence}\n" + re.sub(r"[\\*_<>\[\]#!]", r"\\\g<0>", prose)
