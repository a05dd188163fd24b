"""`colc import`: the command, its refusals, and what it names."""

import pytest
import support

import colc
from colc.runtime.source import Source
from colc.workbench.formatting import lay_out
from colc.workbench.importing import import_grammar

LIST = '// A list.\n\nstart: WORD ("," WORD)*  // at least one\n// Letters.\nWORD: /[a-z]+/\n%ignore " "\n'


def test_the_description_checks_clean_and_keeps_names_and_comments(tmp_path):
    (tmp_path / "list.lark").write_text(LIST)
    done = support.run_colc("import", "list.lark", "-o", "list.col", cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    text = (tmp_path / "list.col").read_text()
    assert text.startswith("-- A list.\n")
    assert "  -- Letters.\n  WORD" in text
    assert '[TREE "start"]  -- at least one\n' in text
    assert support.check(text) == []


def test_a_refusal_leaves_earlier_output_and_the_input_whole(tmp_path):
    (tmp_path / "bad.lark").write_text("start: (A\n")
    (tmp_path / "list.lark").write_text(LIST)
    (tmp_path / "out.col").write_text("old")
    done = support.run_colc("import", "bad.lark", "-o", "out.col", cwd=tmp_path)
    assert (done.returncode, (tmp_path / "out.col").read_text()) == (1, "old")
    assert done.stderr.startswith("bad.lark:1:10: error D501: found the end of the line, expected `)`")
    assert "C004" in support.run_colc("import", "list.lark", "-o", "list.lark", cwd=tmp_path).stderr
    assert (tmp_path / "list.lark").read_text() == LIST


@pytest.mark.parametrize(
    ("name", "text", "code", "line"),
    [
        ("g.txt", "hello", "D500", 0),
        ("g.lark", 'start: "a"\nB: /(/\nc: B\n%ignore B', "D501", 2),
        ("g.lark", "start: A\nA: /a*/", "D501", 2),
        ("g.lark", "start: " + "(" * 5000, "D501", 1),
        ("g.lark", 'start: "a"\n%import .missing.X', "D502", 2),
        ("g.lark", 'start: "a"\n%import .g.start -> other', "D502", 2),
        ("g.lark", 'start: "a"\n%import common.NUMBR', "D503", 2),
        ("g.lark", 'start: "a"\n  | strat', "D503", 2),
        ("g.lark", 'start: A\nA: "a" A', "D503", 2),
        ("g.lark", 'start: t{u}\nt{x}: x{"a"}\nu{y}: y', "D503", 1),
        ("g.lark", 'first: "a"', "D505", 1),
        ("g.lark", "", "D505", 1),
        ("g.lark", 'start: "a" loop\nloop: "b" loop', "D205", 2),
        ("g.g4", "grammar g;\ns: 'a'", "D501", 2),
        ("g.g4", "grammar g;\ns: A;\nA: 'a' -> skipp;", "D501", 3),
        ("g.g4", "grammar g;\ns: 'a' {never closed;", "D501", 2),
        ("g.g4", "lexer grammar g;\nA: 'a';", "D502", 1),
        ("g.g4", "parser grammar g;\noptions { tokenVocab = h; }\ns: A;", "D502", 2),
        ("g.g4", "grammar g;\ns: A;\nA: 'a' -> pushMode(M);", "D503", 3),
        ("g.g4", "grammar g;\ns: A;\nA: [\\p{Klingon}];", "D504", 3),
    ],
)
def test_refusals(tmp_path, name, text, code, line):
    (tmp_path / name).write_text(text)
    with pytest.raises(colc.Refusal) as caught:
        import_grammar(str(tmp_path / name))
    assert (code, line) in [(one.code, one.line) for one in caught.value.diagnostics]


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("g.g4", "grammar g;\ns: 'a ID;\nID: 'b';", "this `'` is not closed"),
        ("g.lark", 'start: "a ID\nID: "b"', 'this `"` is not closed'),
        ("g.g4", "grammar g; s: A^ ';'!;", "ANTLR 3"),
        ("g.g4", "grammar g; s: A B -> ^(A B);", "ANTLR 3"),
        ("g.g4", "grammar g; s: (A)=> A;", "ANTLR 3"),
        ("g.g4", "grammar g; tokens { PLUS = '+'; } s: PLUS;", "ANTLR 3"),
        ("g.g4", "tree grammar g; s: A;", "ANTLR 3"),
    ],
)
def test_a_fault_of_notation_is_named(tmp_path, name, text, words):
    (tmp_path / name).write_text(text)
    with pytest.raises(colc.Refusal) as caught:
        import_grammar(str(tmp_path / name))
    assert words in caught.value.diagnostics[0].message


ANTLR_LOSSES = """grammar g;
@members { int n = '}'; }
s returns [int v]: first=A
  { n++; }
  { n > 0 }? t
  (EOF | B) A;
t: DECLARED | A;
idle: A;
A: 'a';
B: '<' (B | 'x') 'y' | '<>';
"""
LARK_LOSSES = 'start: e OUTSIDE? "x"~1..900\ne: e "+" e | "1"\n%declare OUTSIDE\nIDLE: "i"\n'


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("g.g4", ANTLR_LOSSES, "D510:2 D510:3 D512:3 D510:4 D511:5 D518:7 D523:8 D514:10"),
        ("g.lark", LARK_LOSSES, "D515:1 D521:2 D518:3 D523:4"),
        ("g.g4", "grammar g;\ns: A;\nA: [\\p{Alpha}];", "D524:3"),
        ("g.g4", "grammar g;\ns: 'a' | 'b' loop;\nloop: 'c' loop;", "D518:3 D523:3"),
        ("g.g4", "grammar g;\ns: t 'b'*? EOF;\nt: 'a'*? 'c'\n 'b'*?;", "D521:3 D513:4"),
        ("g.g4", "grammar g;\ns: X;\nX: A;\nfragment A: [aA];\nfragment B: [bB];", ""),
        ("g.g4", "grammar g;\ns: (X END)+;\nX: 'x';\nEND: CR '\\n';\nfragment CR: '\\r';", "D518:4"),
        ("g.g4", "grammar g;\ns: 'x' '\\r' '\\n';", "D518:2"),
        ("g.g4", "grammar g;\ns: 'x' '\\r'? '\\n' ('\\r\\n' | '\\n');\nR: '#' '\\r' -> skip;", ""),
        ("g.lark", 'start: ("x" END)+\nEND: "\\r\\n"', "D518:2"),
        ("g.lark", 'start: "x" END\nEND: /\\r?\\n/\n%ignore /#.*\\r\\n/', "D518:3"),
        ("g.lark", 'start: "x" NOTE?\nNOTE: /#.*/\n%ignore NOTE', "D518:2"),
    ],
)
def test_what_cannot_carry_over_is_named_with_its_line(tmp_path, name, text, expected):
    (tmp_path / name).write_text(text)
    assert " ".join(f"{one.code}:{one.line}" for one in import_grammar(str(tmp_path / name)).warnings) == expected


def test_a_method_that_is_forced_comes_with_a_warning(tmp_path):
    (tmp_path / "g.g4").write_text("grammar g; s: A* A EOF; A: [0-9];")
    imported = import_grammar(str(tmp_path / "g.g4"), method="descent")
    assert imported.method == "descent"
    assert "D522" in [one.code for one in imported.warnings]


TO_KEEP = r"""grammar g;
s: (sign | NUMBER | OPCODE | BLOB | STRING | long)* EOF;
sign: '+' | '-';
long: LONG;
NUMBER: WHOLE | WHOLE '.' DIGIT* | '0x' DIGIT+;
OPCODE: A D | A D D;
BLOB: 'x' STRING;
STRING: '"' ([a-z0-9] | '\\' DIGIT DIGIT?)* '"';
fragment WHOLE: DIGIT+;
fragment DIGIT: [0-9];
fragment A: [aA];
fragment D: 'd' | 'D';
ERROR: .;
""".replace("LONG", " ".join(f"('<' NUMBER ('(' | STRING)? '{word}')" + "?" * (word != "p") for word in "pqrstuvw"))


def test_the_description_is_one_to_keep(tmp_path):
    (tmp_path / "g.g4").write_text(TO_KEEP)
    text = import_grammar(str(tmp_path / "g.g4")).text
    lines = [" ".join(line.split()) for line in text.splitlines()]
    assert 'sign = ("+" | "-") @ [TREE1 "sign"]' in lines
    assert r"NUMBER = /{whole}\.{digit}*|0x{digit}+|{whole}/" in lines
    assert "OPCODE = /add|ad/i" in lines
    assert "skip = none" in lines
    assert max(map(len, text.splitlines())) <= 120
    assert lay_out(Source(text, "g.col")) == text
    assert support.check(text) == []
