"""What both servers do: keep the open texts, turn places into positions, and report diagnostics while one types."""

import asyncio
import os
import re
import sys
from bisect import bisect_right
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache

from lsprotocol import types
from pygls.exceptions import FeatureNotificationError
from pygls.lsp.server import LanguageServer
from pygls.uris import from_fs_path, to_fs_path

from colc import __version__
from colc.runtime.diagnostics import Diagnostic
from colc.runtime.reading import clean
from colc.runtime.source import Source

PAUSE = 0.15  # seconds without a key, after which the text is checked

_WORD = re.compile(r"""\w+|"[^"\n]*"|.?""")
_UNITS = {"utf-8": ("utf-8", 1), "utf-32": ("utf-32-le", 4)}


class Server(LanguageServer):
    """A subclass says how texts are checked. That is done on another thread, so that requests need not wait for it."""

    def __init__(self) -> None:
        # Whole texts are sent, since pygls would end a line at a form feed, and the protocol does not.
        super().__init__("colc", __version__, types.TextDocumentSyncKind.Full)
        self.buffers: dict[str, str] = {}
        self._uris: dict[str, str] = {}
        self._published: dict[str, list[types.Diagnostic]] = {}
        self._stale = False
        self._checking: asyncio.Task[None] | None = None
        self._worker = ThreadPoolExecutor(1)
        self.on(
            types.TEXT_DOCUMENT_DID_OPEN, lambda said: self._change(said.text_document.uri, said.text_document.text)
        )
        self.on(
            types.TEXT_DOCUMENT_DID_CHANGE,
            lambda said: self._change(said.text_document.uri, said.content_changes[-1].text),
        )
        self.on(types.TEXT_DOCUMENT_DID_CLOSE, lambda said: self._change(said.text_document.uri, None))
        self.on(types.TEXT_DOCUMENT_DID_SAVE, lambda _: self._recheck())
        self.on(types.WORKSPACE_DID_CHANGE_WATCHED_FILES, lambda _: self._recheck())

    def on(self, method: str, handler: Callable[..., object], options: object = None) -> None:
        # pygls sets attributes on a handler, which a method would not take.
        self.feature(method, options)(lambda parameters: handler(parameters))

    def serve(self) -> None:
        """Whatever else is written to standard output, as by a description's Python, goes to standard error."""
        sys.stdout.flush()
        with open(os.dup(1), "wb") as channel:
            os.dup2(2, 1)
            self.start_io(sys.stdin.buffer, channel)
        # A check may be running, and nobody waits for it now.
        sys.stderr.flush()
        os._exit(0)

    def check(self, buffers: dict[str, str]) -> list[Diagnostic]:
        raise NotImplementedError

    def _change(self, uri: str, text: str | None) -> None:
        path = self.path(uri)
        self._uris[path] = uri
        if text is None:
            self.buffers.pop(path, None)
        else:
            self.buffers[path] = clean(text)
        self._recheck()

    def _recheck(self) -> None:
        self._stale = True
        if self._checking is None or self._checking.done():
            self._checking = asyncio.ensure_future(self._check_until_fresh())

    async def _check_until_fresh(self) -> None:
        while self._stale:
            self._stale = False
            await asyncio.sleep(PAUSE)
            if not self._stale:
                try:
                    found = await asyncio.wrap_future(self._worker.submit(self.check, dict(self.buffers)))
                except Exception as error:  # The editor is told, and the next change is checked as usual.
                    self.report_server_error(error, FeatureNotificationError)
                    continue
                if not self._stale:
                    self._publish(found)

    def _publish(self, found: list[Diagnostic]) -> None:
        by_file: dict[str, list[types.Diagnostic]] = {path: [] for path in self.buffers}
        for one in {str(one): one for one in found}.values():
            by_file.setdefault(one.file, []).append(self._diagnostic(one))
        for path in sorted(by_file.keys() | self._published.keys()):
            self.text_document_publish_diagnostics(
                types.PublishDiagnosticsParams(self.uri(path), by_file.get(path, []))
            )
        self._published = by_file

    def _diagnostic(self, one: Diagnostic) -> types.Diagnostic:
        def location(said: Diagnostic) -> types.Location:
            word = _WORD.match(said.source.text, max(said.place, 0))
            assert word
            return self.location(said.source, *word.span())

        return types.Diagnostic(
            location(one).range,
            one.message,
            types.DiagnosticSeverity.Error if one.severity == "error" else types.DiagnosticSeverity.Warning,
            one.code,
            source="colc",
            related_information=[
                types.DiagnosticRelatedInformation(location(note), note.message) for note in one.notes
            ],
        )

    def path(self, uri: str) -> str:
        """A text that has no file yet goes by its URI."""
        path = to_fs_path(uri) if uri.startswith("file:") else None
        return os.path.realpath(path) if path else uri

    def uri(self, path: str) -> str:
        return self._uris.get(path) or from_fs_path(os.path.abspath(path)) or path

    def length(self, text: str) -> int:
        """In the units that were agreed with the editor."""
        encoding = self.workspace.position_encoding
        codec, size = _UNITS.get(getattr(encoding, "value", encoding or ""), ("utf-16-le", 2))
        return len(text.encode(codec, "surrogatepass")) // size

    def position(self, text: str, place: int) -> types.Position:
        line = bisect_right(starts := _line_starts(text), place) - 1
        return types.Position(line, self.length(text[starts[line] : place]))

    def place(self, text: str, position: types.Position) -> int:
        starts = _line_starts(text)
        place, left = starts[position.line] if position.line < len(starts) else len(text), position.character
        while left > 0 and text[place : place + 1] not in ("", "\n"):
            left -= self.length(text[place])
            place += 1
        return place

    def range(self, text: str, start: int, end: int) -> types.Range:
        return types.Range(self.position(text, start), self.position(text, end))

    def location(self, source: Source, start: int, end: int) -> types.Location:
        return types.Location(self.uri(source.name), self.range(source.text, start, end))


@lru_cache(32)
def _line_starts(text: str) -> list[int]:
    return [0, *(found.end() for found in re.finditer("\n", text))]
