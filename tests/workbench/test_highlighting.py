"""The Pygments lexer, the TextMate grammar and the pre-commit hooks."""

import json
import re
import shlex
import tomllib
from importlib.metadata import EntryPoint

import pytest
from support import ROOT, run_colc

from colc.model.scope import FUNCTIONS
from colc.model.span import Span
from colc.notation.file import divide
from colc.notation.semantics_tokens import tokenize
from colc.runtime.source import Source
from colc.workbench.highlighting import notation

GRAMMAR = (ROOT / "colc/workbench/highlighting/col.tmLanguage.json").read_text("utf-8")

SAMPLE = """\
COMPILER demo  -- a comment
LEXICON
  DASHES = /--"[/]/i -> enter inner
SYNTAX
  sum = "--" term [ADD] / | [error E205 'no']
  A: *"x" ? (X) #A & FR
SYNTAX END
SEMANTICS
  ADD(a) @b:
      code = len(a)
      code "{a["k"]:>4} -- {{" to data
SEMANTICS END
"""


@pytest.fixture(scope="module")
def lexer():
    pytest.importorskip("pygments")
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["entry-points"]["pygments.lexers"]
    return EntryPoint("col", declared["col"], "pygments.lexers").load()()


def test_the_tokens_of_pygments(lexer):
    tokens = [(text, str(kind).removeprefix("Token.")) for kind, text in lexer.get_tokens(SAMPLE) if text.strip()]
    rest = iter(tokens)
    for expected in [
        ("COMPILER", "Keyword.Namespace"), ("-- a comment", "Comment.Single"), ('/--"[/]/i', "Literal.String.Regex"),
        ("enter", "Keyword"), ("sum", "Name.Class"), ('"--"', "Literal.String"), ("ADD", "Name.Function"),
        ("E205", "Name.Exception"), ("#A", "Name.Label"), ("FR", "Keyword"), ("ADD", "Name.Function"), ("code", "Name"),
        ("len", "Name.Builtin"), ("code", "Keyword"), ("a", "Name"), ("k", "Literal.String.Double"),
        (":>4}", "Literal.String.Interpol"), (" -- ", "Literal.String.Double"), ("{{", "Literal.String.Escape"),
        ("to", "Keyword"), ("SEMANTICS END", "Keyword.Namespace"),
    ]:  # fmt: skip
        assert expected in rest, tokens


@pytest.mark.parametrize("path", sorted(ROOT.glob("languages/[lt]*/**/*.col")), ids=lambda path: path.name)
def test_pygments_sees_texts_where_the_notation_does(lexer, path):
    source = Source(path.read_text("utf-8"))
    kinds = [str(kind) for _, kind, text in lexer.get_tokens_unprocessed(source.text) for _ in text]
    assert len(kinds) == len(source.text) and "Token.Error" not in kinds
    part = dict(divide(source)).get("SEMANTICS", Span(source, 0, 0))
    for lexeme in tokenize(source, part.start, part.end):
        if lexeme.kind in ("word", "sign", "TEXT", "_TEMPLATE"):
            assert ("String" in kinds[lexeme.start]) == (lexeme.kind in ("TEXT", "_TEMPLATE")), source.line(
                lexeme.start
            )


def test_the_lists_of_words_are_those_of_the_notation():
    def keywords(name):
        text = (ROOT / "colc/notation" / name).read_text("utf-8")
        return set(re.findall(r'"([A-Za-z]+)"', re.sub(r"(?m)^//.*", "", text)))

    assert keywords("lexicon.lark") == set(notation.LEXICON_WORDS)
    assert keywords("syntax.lark") == {*notation.ACTIONS, "operators"}
    assert keywords("semantics.lark") == {*notation.DECLARING, *notation.RESERVED, *notation.SOFT}
    headings = re.findall(r"(?m)^\| `([A-Z]+) ", (ROOT / "docs/descriptions.md").read_text("utf-8"))
    assert set(headings) == set(notation.HEADINGS)


def test_the_textmate_grammar_is_whole_and_has_every_word():
    patterns, included = [], set()

    def note(rule):
        patterns.extend(rule[key] for key in ("match", "begin", "end") if key in rule)
        included.update(rule[key][1:] for key in ("include",) if key in rule)
        return rule

    assert json.loads(GRAMMAR, object_hook=note)["repository"].keys() == included
    compiled = [re.compile(pattern) for pattern in patterns]
    words = [*notation.HEADINGS, *notation.LEXICON_WORDS, *notation.ACTIONS, *notation.DECLARING, *notation.RESERVED]
    for text in [f"{word} x" for word in (*words, *notation.SOFT)] + [f"{name}(" for name in FUNCTIONS]:
        word = re.match(r"\w+", text)[0]
        assert any(re.search(rf"\b{word}\b", one.pattern) and one.match(text) for one in compiled), word


def test_the_hooks_fail_until_all_is_up_to_date(tmp_path):
    hooks = dict(re.findall(r"(?s)- id: (\S+).*?entry: colc ([^\n]*)", (ROOT / ".pre-commit-hooks.yaml").read_text()))
    (tmp_path / "a.col").write_text('a="x"\nSYNTAX END\n')
    assert list(hooks) == ["colc-fmt", "colc-build"]
    for check in map(shlex.split, hooks.values()):
        calls = (check, check[:1], check)
        assert [run_colc(*call, "a.col", cwd=tmp_path).returncode for call in calls] == [1, 0, 0]
