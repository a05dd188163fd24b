"""Both language servers, driven over standard input and output by the client of pygls."""

import asyncio
import re
import sys
from pathlib import Path

import pytest
from support import ROOT, run_python

from colc.workbench.project import Project
from colc.workbench.server.completion import complete
from colc.workbench.server.index import Index, references
from colc.workbench.server.renaming import Unfit, rename

types = pytest.importorskip("lsprotocol.types")
clients = pytest.importorskip("pygls.lsp.client")
JsonRpcException = pytest.importorskip("pygls.exceptions").JsonRpcException

MAIN = """\
COMPILER assign
INCLUDE "sums.col"

SYNTAX
  block       = "begin" [OPEN] (declaration /)* statement / (";" statement /)* "end" [CLOSE] /
  declaration = "real" I [DECLARE] @ ";"
  statement   = I [VARIABLE] @ ("😀" | ":=") sum [STORE] | block
SYNTAX END

SEMANTICS
  table names(place) by block

  OPEN:  open names
  CLOSE: close names

  DECLARE @name:
      enter names[name] (place = fresh temporary) else fault E301 "{name} is declared twice"

  VARIABLE @name:
      entry = names[name] else fault E302 "{name} is not declared"
      give entry.place

  STORE(target, value): move(target, source = value)
SEMANTICS END
"""

SUMS = """\
LEXICON
  skip |= /#.*/

SYNTAX
  -- A sum leans *left*.
  sum     = sum "+" primary [ADD] | primary
  primary = I [VARIABLE] @ | N @
SYNTAX END

SEMANTICS
  fresh temporary "t"

  procedure move(target, source):
      code "{target} := {source}"

  ADD(left, right):
      total = fresh temporary
      move(total, "{left} + {right}")
      give total
SEMANTICS END
"""


def position(text, marked):
    """Where `^` stands in `marked`, which is otherwise a piece of `text`; counted in UTF-16, as editors do."""
    before = text[: text.index(marked.replace("^", "")) + marked.index("^")].split("\n")
    return types.Position(len(before) - 1, len(before[-1].encode("utf-16-le")) // 2)


def edited(text, edits):
    lines = [line.encode("utf-16-le") for line in text.split("\n")]
    for edit in sorted(edits, key=lambda edit: edit.range.start, reverse=True):
        start, end = edit.range.start, edit.range.end
        new = edit.new_text.encode("utf-16-le")
        lines[start.line : end.line + 1] = [
            lines[start.line][: 2 * start.character] + new + lines[end.line][2 * end.character :]
        ]
    return "\n".join(line.decode("utf-16-le") for line in lines)


class Editor:
    def __init__(self, folder, *arguments):
        self.folder, self.texts, self.said = folder, {}, {}
        self.loop = asyncio.new_event_loop()
        self.client = clients.LanguageClient("test", "1")
        self.client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(
            lambda said: self.said.update({said.uri: said.diagnostics})
        )
        self.wait(self.client.start_io(sys.executable, "-m", "colc", "lsp", *arguments, cwd=folder))
        start = types.InitializeParams(capabilities=types.ClientCapabilities(), root_uri=folder.as_uri())
        self.capabilities = self.wait(self.client.initialize_async(start)).capabilities
        self.tell("initialized", types.InitializedParams())

    def wait(self, work):
        return self.loop.run_until_complete(asyncio.wait_for(work, 120))

    def tell(self, method, parameters):
        async def send():
            getattr(self.client, method)(parameters)

        self.wait(send())

    def uri(self, name):
        return (self.folder / name).as_uri()

    def type(self, name, text):
        """Makes `text` the unsaved content of a file, or closes it for None."""
        uri = self.uri(name)
        self.said.clear()
        if text is None:
            del self.texts[name]
            return self.tell("text_document_did_close", types.DidCloseTextDocumentParams(self.document(name)))
        if name in self.texts:
            change = [types.TextDocumentContentChangeWholeDocument(text)]
            document = types.VersionedTextDocumentIdentifier(version=2, uri=uri)
            self.tell("text_document_did_change", types.DidChangeTextDocumentParams(document, change))
        else:
            item = types.TextDocumentItem(uri, "col", 1, text)
            self.tell("text_document_did_open", types.DidOpenTextDocumentParams(item))
        self.texts[name] = text
        return None

    def diagnostics(self, name, codes):
        """Waits until the server reports just these codes."""

        async def reported():
            while [one.code for one in self.said.get(self.uri(name), [])] != codes or self.uri(name) not in self.said:
                await asyncio.sleep(0.02)
            return self.said[self.uri(name)]

        try:
            return self.wait(reported())
        except TimeoutError:
            pytest.fail(f"{codes} were not reported for {name}: {self.said}")

    def document(self, name):
        return types.TextDocumentIdentifier(self.uri(name))

    def ask(self, method, kind, name, marked=None, **more):
        if marked:
            more["position"] = position(self.texts[name], marked)
        return self.wait(
            getattr(self.client, f"text_document_{method}_async")(kind(text_document=self.document(name), **more))
        )

    def places(self, locations):
        return [(location.uri.rpartition("/")[2], location.range.start) for location in locations]

    def definition(self, name, marked):
        return self.places(self.ask("definition", types.DefinitionParams, name, marked))

    def close(self):
        self.wait(self.client.shutdown_async(None))
        self.tell("exit", None)
        self.wait(self.client.stop())
        self.loop.close()


def save(folder):
    (folder / "assign.col").write_text(MAIN, "utf-8")
    (folder / "sums.col").write_text(SUMS, "utf-8")
    return folder.resolve()


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    editor = Editor(save(tmp_path_factory.mktemp("descriptions")), "--stdio")
    yield editor
    editor.close()


@pytest.fixture
def editor(started):
    started.type("assign.col", MAIN)
    started.type("sums.col", SUMS)
    return started


def test_diagnostics_follow_unsaved_texts_through_includes(editor):
    editor.diagnostics("sums.col", [])  # It uses an M-routine of its includer, and so is checked as a part of that.
    editor.type("sums.col", SUMS.replace("procedure move", "procedure moved").replace("move(total", "moved(total"))
    [fault] = editor.diagnostics("assign.col", ["D304"])
    assert fault.range == types.Range(position(MAIN, "^move("), position(MAIN, "move^("))
    editor.type("sums.col", None)
    editor.diagnostics("assign.col", [])
    editor.type("assign.col", faulty := MAIN.replace(") sum [", ") sum ) [").replace("\n", "\r\n"))
    [fault] = editor.diagnostics("assign.col", ["D001"])
    assert fault.range.start == position(faulty, "sum ^)")


def test_definition(editor):
    assert editor.definition("assign.col", ") s^um") == [("sums.col", position(SUMS, "^sum     ="))]
    assert editor.definition("sums.col", "[^VARIABLE]") == [("assign.col", position(MAIN, "^VARIABLE @name"))]
    assert editor.definition("assign.col", "fresh temporary^") == [("sums.col", position(SUMS, "^temporary"))]
    assert editor.definition("assign.col", "(target, ^source") == [("sums.col", position(SUMS, "^source):"))]
    assert editor.definition("assign.col", "entry.^place") == [("assign.col", position(MAIN, "names(^place"))]
    assert editor.definition("sums.col", "+ {^right}") == [("sums.col", position(SUMS, "left, ^right"))]
    assert editor.definition("assign.col", '"^sums.col"') == [("sums.col", types.Position(0, 0))]
    assert editor.definition("assign.col", '"be^gin"') == []


def test_references(editor):
    context = types.ReferenceContext(include_declaration=False)
    found = editor.ask("references", types.ReferenceParams, "assign.col", "^VARIABLE @name", context=context)
    assert editor.places(found) == [("assign.col", position(MAIN, "[^VARI")), ("sums.col", position(SUMS, "[^VARI"))]


@pytest.mark.parametrize(("marked", "old"), [(") ^sum", "sum"), ("[^VARI", "VARIABLE"), ("^source =", "source")])
def test_rename(editor, marked, old):
    assert editor.ask("prepare_rename", types.PrepareRenameParams, "assign.col", marked)
    changes = editor.ask("rename", types.RenameParams, "assign.col", marked, new_name="other").changes
    for name, text in (("assign.col", MAIN), ("sums.col", SUMS)):
        assert edited(text, changes[editor.uri(name)]) == re.sub(rf"(?<!A )\b{old}\b", "other", text)


@pytest.mark.parametrize(
    ("marked", "name", "reason"),
    [
        (") ^sum", "primary", "has a meaning"),
        (") ^sum", "N", "has a meaning"),
        (") ^sum", "a b", "is no name"),
        ("^entry =", "names", "has a meaning"),
        ("^entry =", "while", "has a meaning"),
        ("^I [DECLARE]", "NAME", "not defined by this"),
        ("entry.^place", "address", "no types"),
    ],
)
def test_a_rename_that_would_change_the_meaning_is_refused(editor, marked, name, reason):
    with pytest.raises(JsonRpcException, match=reason):
        editor.ask("rename", types.RenameParams, "assign.col", marked, new_name=name)


def test_hover(editor):
    shown = editor.ask("hover", types.HoverParams, "assign.col", ") ^sum").contents.value
    assert shown == '```col\nsum     = sum "+" primary [ADD] | primary\n```\nA sum leans \\*left\\*.\n\nsums.col:6'


@pytest.mark.parametrize(
    ("old", "typed", "offered", "not_offered"),
    [
        ("[STORE] | block", "[^", {"ADD", "STORE"}, {"sum"}),
        ("[STORE] | block", "( pri^", {"primary", "I", "declaration"}, {"ADD", "names"}),
        ("give entry.place", "give entry.^", {"place", "key"}, {"give"}),
        ("give entry.place", "give (^", {"entry", "name", "move", "names", "len", "fresh"}, {"target", "primary"}),
        ("COMPILER assign", "COMPILER assign\nMETHOD ^", {"lr"}, {"sum"}),
    ],
)
def test_completion_in_a_text_that_does_not_parse(editor, old, typed, offered, not_offered):
    marked = MAIN.replace(old, typed)
    editor.type("assign.col", marked.replace("^", ""))
    words = {item.label for item in editor.ask("completion", types.CompletionParams, "assign.col", marked)}
    assert words >= offered and not words & not_offered
    assert editor.definition("assign.col", "(^declaration") == [("assign.col", position(marked, "^declaration ="))]


def test_outline(editor):
    symbols = editor.ask("document_symbol", types.DocumentSymbolParams, "sums.col")
    expected = "lexicon skip, rule sum, rule primary, fresh temporary, procedure move, M-routine ADD"
    assert ", ".join(f"{symbol.detail} {symbol.name}" for symbol in symbols) == expected


def test_formatting(editor):
    options = types.FormattingOptions(tab_size=2, insert_spaces=True)
    editor.type("assign.col", untidy := MAIN.replace("       = ", "="))
    assert (
        edited(untidy, editor.ask("formatting", types.DocumentFormattingParams, "assign.col", options=options)) == MAIN
    )
    editor.type("assign.col", "SYNTAX\n(")
    assert editor.ask("formatting", types.DocumentFormattingParams, "assign.col", options=options) is None


@pytest.mark.parametrize("name", ["algol/algol.col", "basic/basic.col", "tac/tac.col", "subset/subset.col"])
def test_each_name_of_a_bundled_language_is_found_where_it_stands(name):
    index = Index(Project({}), str(ROOT / "languages" / name))
    names = [each for path in index.paths for each in index.of(path)]
    assert len(names) > 200
    assert [each for each in names if each.span.text != each.key[1]] == []


def test_a_bundled_name_is_not_renamed_from_outside(tmp_path):
    path = str(tmp_path / "dialect.col")
    project = Project({path: 'INCLUDE "json.col"\nSYNTAX\n  value |= "NaN" [NULL]\nSYNTAX END\n'}, [str(tmp_path)])
    with pytest.raises(Unfit, match="comes with colc"):
        rename(Index(project, path), ("routine", "NULL", None), "NOTHING")


def semantics(text, *includes):
    return "".join(f'INCLUDE "{name}.col"\n' for name in includes) + f"SEMANTICS\n{text}\nSEMANTICS END\n"


NAMESAKES = {
    "base": semantics(
        "procedure own(): give len([])\nprocedure swapped(): give 1\ncell _n = 0\n"
        "A: give own() + swapped() + hook() + _n"
    ),
    "main": semantics(
        "procedure own(): give 2\nreplace procedure swapped(): give 2\nprocedure len(x): give 0\n"
        "procedure hook(): give 3\nA: give own() + swapped() + len(1)\nB: _n = 1; give _n",
        "base",
    ),
    "other": semantics("procedure hook(): give 4\ncell _n = 1\ncell _only = 1", "base"),
}


def asked(folder, name, marked):
    project = Project({str(folder / f"{name}.col"): text for name, text in NAMESAKES.items()})
    for path, text in project.buffers.items():
        Path(path).write_text(text)
    index = Index(project, project.main(path := str(folder / f"{name}.col")))
    return index, index.at(path, NAMESAKES[name].index(marked.replace("^", "")) + marked.index("^")).key


@pytest.mark.parametrize(
    ("name", "marked", "files"),
    [
        ("base", "give ^own", "base base"),
        ("main", "give ^own", "main main"),
        ("main", "+ ^swapped", "base base main main"),
        ("main", "+ ^len", "main main"),
        ("base", "^len", "base"),
        ("base", "+ ^_n", "base base"),
        ("main", "give ^_n", "main main"),
        ("other", "^_n", "other"),
        ("main", "^hook", "base main other"),
    ],
)
def test_names_that_files_keep_apart(tmp_path, name, marked, files):
    found = references(*asked(tmp_path, name, marked))
    assert [Path(each.span.source.name).stem for each in found] == files.split()


def test_a_name_becomes_private_only_if_one_file_has_it(tmp_path):
    assert len(rename(*asked(tmp_path, "base", "give ^own"), "_own")) == 2
    with pytest.raises(Unfit, match="private"):
        rename(*asked(tmp_path, "main", "^hook"), "_hook")


def test_private_names_of_other_files_are_not_offered(tmp_path):
    index, _ = asked(tmp_path, "other", "^_n")
    offers = {name: complete(index, str(tmp_path / f"{name}.col"), NAMESAKES[name].index("give")) for name in NAMESAKES}
    assert "_only" in offers["other"] and "_only" not in offers["base"]


PROGRAM = """\
begin real x; real y;  # 😀 outer
  x 😀 1;
  begin real x; x := y + x end;
  y := x
end
"""


def test_the_server_of_a_described_language(tmp_path):
    editor = Editor(save(tmp_path), "assign.col")
    try:
        editor.type("a.txt", PROGRAM)
        editor.diagnostics("a.txt", [])
        outer, inner = ([("a.txt", position(PROGRAM, marked))] for marked in ("real ^x; real", "real ^x; x"))
        assert editor.definition("a.txt", "^x 😀") == editor.definition("a.txt", "y := ^x") == outer
        assert editor.definition("a.txt", "y + ^x") == editor.definition("a.txt", "real ^x; x") == inner
        assert editor.definition("a.txt", "^y + x") == [("a.txt", position(PROGRAM, "real ^y"))]
        assert editor.definition("a.txt", "^begin") == []

        numbers = editor.ask("semantic_tokens_full", types.SemanticTokensParams, "a.txt").data
        sorts = editor.capabilities.semantic_tokens_provider.legend.token_types
        tokens = [(*numbers[n : n + 3], sorts[numbers[n + 3]]) for n in range(0, len(numbers), 5)]
        assert tokens[:3] == [(0, 0, 5, "keyword"), (0, 6, 4, "keyword"), (0, 5, 1, "variable")]
        assert tokens[7:11] == [
            (0, 3, 10, "comment"),
            (1, 2, 1, "variable"),
            (0, 2, 2, "operator"),
            (0, 3, 1, "number"),
        ]

        editor.type("a.txt", faulty := PROGRAM.replace("real y", "real x").replace("y + x end", "x + end"))
        twice, syntax = editor.diagnostics("a.txt", ["E301", "S001"])
        assert twice.related_information[0].location.range.start == position(faulty, "real ^x")
        assert syntax.range.start == position(faulty, "+ ^end")
        assert editor.definition("a.txt", "^x 😀") == outer

        (tmp_path / "sums.col").write_text(SUMS.replace("| N @", "| N @ | missing"), "utf-8")
        editor.type("a.txt", PROGRAM)
        assert "sums.col:7:" in editor.diagnostics("a.txt", ["D581"])[0].message
    finally:
        editor.close()


ALGOL = """\
begin integer i, long name;
  procedure p(i); value i; integer i;
  begin longname := i; goto out end;
  i := 1; p(i);
out: end
"""


@pytest.mark.parametrize(
    ("use", "declaration"),
    [("^i := 1", "integer ^i,"), ("^longname", "^long name"), ("goto ^out", "^out:"), ("; ^p(i)", "procedure ^p"),
     (":= ^i;", "procedure p(^i")],
)  # fmt: skip
def test_declarations_in_algol(use, declaration):
    import colc
    from colc.runtime.source import Source
    from colc.workbench.server.bindings import Bindings

    use, declaration = (ALGOL.index(one.replace("^", "")) + one.index("^") for one in (use, declaration))
    found = Bindings(colc.load("algol")._COMPILER, Source(ALGOL)).declarations(use)
    assert [each.start for each in found] == [declaration]


def test_without_pygls_the_message_says_what_to_install():
    done = run_python(
        "-c", "import sys; sys.modules['pygls'] = None; from colc.__main__ import main; sys.exit(main())", "lsp"
    )
    assert done.returncode == 1 and "D580" in done.stderr and "colc[lsp]" in done.stderr
