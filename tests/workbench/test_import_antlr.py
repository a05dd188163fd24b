"""Imported ANTLR grammars. The expected values follow ANTLR 4's rules for lexers and for left recursion."""

import itertools
import random
import re

import pytest
import support

from colc.runtime.reading import read_source
from colc.workbench.importing import choosing, import_grammar


@pytest.fixture
def bring(tmp_path):
    def bring(text, method=None, **others):
        for name, content in {"g": text, **others}.items():
            (tmp_path / f"{name}.g4").write_text(content, "utf-8")
        imported = import_grammar(str(tmp_path / "g.g4"))
        assert imported.method == (method or imported.method)
        translate = support.load(imported.text).translate
        return lambda source: None if (result := translate(source)).failed else shown(result.value)

    return bring


def shown(tree):
    """Nodes with one child are left out."""
    if isinstance(tree, str):
        return tree
    inner = " ".join(map(shown, tree.children))
    return inner if len(tree.children) == 1 else f"({inner})"


EXPRESSIONS = """grammar g;
s: e EOF;
e: e '[' e ']' | '-' e | <assoc=right> e '^' e | e ('*' | '/') e | e '+' e | %s e '&' e
 | <assoc=right> e '?' e ':' e | '(' e ')' | ID;
ID: [a-z]; WS: ' ' -> skip;
"""


@pytest.mark.parametrize(
    ("more", "method", "text", "tree"),
    [
        ("", "descent", "a+b*c+d", "((a + (b * c)) + d)"),
        ("", "descent", "a^b^-c[d]", "(a ^ (b ^ (- (c [ d ]))))"),
        ("", "descent", "a?b+c:d?e:f", "(a ? (b + c) : (d ? e : f))"),
        ("'!' e |", "descent", "a*!b+c&d", "((a * (! (b + c))) & d)"),
        ("e '%' |", "descent", "a+b%*c+d&e", "(((((a + b) %) * c) + d) & e)"),
        ("e '%' | e '~' e | e '!' |", None, "a~b!*c%+d~e", "((((((a ~ b) !) * c) %) + d) ~ e)"),
        ("'!' e | e '%' |", None, "!a%*!b+c", "(((! a) %) * (! (b + c)))"),
    ],
)
def test_precedence(bring, more, method, text, tree):
    assert bring(EXPRESSIONS % more, method)(text) == tree


@pytest.mark.parametrize(
    ("token", "texts"),
    [
        ("'a' | 'ab' | 'abb'", "a|ab|abb"),
        ("('a' | 'ab') ('bc' | 'c')?", "(a|ab)(bc|c)?"),
        ("('a' | 'ab')* 'c'?", "(a|ab)+c?|(a|ab)*c"),
        ("('a' | 'a' 'b'+ 'c') 'b'? | [ab] 'a'*", "(a|ab+c)b?|[ab]a*"),
        ("'a' ('b' | 'b' 'b' | 'c' 'b')* 'a'", "a(b|cb)*a"),
        ("'a'? ('ab')?", "a|ab|aab"),
        ("'a' ('bc' | .)*? 'c'", None),
        ("~('a' | [b])+ 'a'..'b'", "c+[ab]"),
    ],
)
def test_a_token_is_the_longest(bring, token, texts):
    parse = bring(f"grammar g; s: T (T | OTHER)* EOF; T: {token}; OTHER: .;")
    if texts is None:  # An escaped closer goes on to a later one, if there is one.
        assert [parse(text) for text in ("acc", "abcc", "abcb")] == ["(ac c)", "abcc", "(abc b)"]
        return
    for text in map("".join, itertools.product("abc", repeat=4)):
        longest = next((text[:end] for end in range(4, 0, -1) if re.fullmatch(texts, text[:end])), None)
        assert (parse(text) or "").strip("()").split(" ")[0] == (longest or ""), text


@pytest.mark.parametrize(
    ("rules", "method", "results"),
    [
        ("s: X* EOF; WS: ' '+ -> skip; X: ~[,]+;", None, {"  ": "()", " a": " a"}),
        ("s: K | ID '.'; ID: [a-z]+; K: 'k';", None, {"k": None, "k.": "(k .)"}),
        ("s: ('a' 'b')+;", "descent", {"abab": "(a b a b)", "a b": None}),
        ("s: X+; X: [a-z]; C: '/*' (C | .)*? '*/' -> channel(HIDDEN);", None, {"a/*/*b*/c*/d": "(a d)", "a/*": None}),
        (
            "options { caseInsensitive = true; } s: 'go' X; X: [a-z]+; W: ' ' -> skip;",
            None,
            {"GO Ab": "(go Ab)", "go gO": None},
        ),
        ("s: GO X; GO: G O; fragment G: [gG]; fragment O: 'o' | 'O'; X: [0-9];", None, {"gO1": "(go 1)", "g1": None}),
        ("s: '(' ~(')' | X)* . EOF; X: 'x'; Y: 'y'; Z: ')';", None, {"(yy)": "(( y y ))", "(x)": None}),
        ("s: X+; X: [\\p{Lu}\\u{1F600}] | '\\u00e9';", None, {"Ä😀é": "(Ä 😀 é)", "ä": None}),
        ("s: X; X: 'x'; C: '#' ~[\\n]* ('\\n' | EOF) -> skip;", None, {"#a\nx#b": "x"}),
        ("s: 'i' s | 'i' s 'e' s | X; X: [0-9];", "descent", {"ii1e2": "(i (i 1 e 2))"}),
        ("s: a | X '=' s; a: X ('<' X)?; X: [0-9];", "descent", {"1=2<3": "(1 = (2 < 3))"}),
        ("s: I+ 'n'?; I: 'i'; J: 'j'; t: 'i';", None, {"iin": "(i i n)"}),
        ("s: A | B '.'; A: [aA]; B: 'A';", None, {"A": "A", "A.": None}),
        ("s: A '.' | B; A: 'Go' | '1'; B: [gG] [oO];", None, {"Go": None, "Go.": "(Go .)", "GO": "GO"}),
        ("s: X+; X: A B? | '1'; fragment A: [aA]; fragment B: 'b' | 'B';", None, {"aB1A": "(aB 1 A)"}),
        ("s: X+; X: A 'b'; fragment A: [aA];", None, {"Ab": "Ab", "AB": None}),
        ("s: X+; X: [a-z]; C: '(*' (C | ~'*' | '*' ~')')* '*)' -> skip;", None, {"a" + "(*" * 20 + "*)" * 20: "a"}),
        ("s: X+; X: '[' N ']'; fragment N: '=' N '=' | '[' .*? ']';", None, {"[=[]]]=][[a]]": "([=[]]]=] [[a]])"}),
        ("s: q+; q: '<' .*? '>'; X: [a-z];", None, {"<a><<b>": "((< a >) (< < b >))"}),
        ("s: (q | '.')+; q: '<' ('.' | X)+? '.'; X: [0-9];", None, {"<1..": "(< 1 . .)", "<.": None}),
        ("s: X+; X: [\\p{ID_Start}] [\\p{ID_Continue}]*; Y: [\\p{Ps}];", None, {"℘a·1": "℘a·1", "1a": None}),
        ("s: X+; X: [\\p{Script=Greek}\\p{Han}];", None, {"α中": "(α 中)", "я": None}),
        ("s: (X (';' | EOF))+; X: [0-9];", None, {"1;2": "(1 ; 2)", "1;": "(1 ;)", "12": None}),
        ("s: (X? e)* EOF; e: ';' | EOF; X: [0-9];", None, {";1;2": "(; 1 ; 2 ())", "": "()", "12": None}),
        ("s: X e+ X?; e: ';' | EOF; X: [0-9];", None, {"1;2": "(1 ; 2)", "1": "1", "12": None}),
        ("s: 'a b'+;", None, {"a b": "a b", "a  b": None}),
        ("s: a* a a EOF; a: X; X: [0-9];", "general", {"123": "(1 2 3)", "1": None}),
        ("s: a ';' | b '.'; a: X+; b: X+; X: [0-9];", "lr", {"12.": "((1 2) .)"}),
        ("s: a ';' | b '.'; a: X | a X; b: X | b X; X: [0-9];", "general", {"12.": "((1 2) .)"}),
        ("s: (a? b?)* EOF; a: X*; b: ';'; X: [0-9];", None, {"12;;": "((1 2) ; ;)"}),
    ],
)
def test_notation(bring, rules, method, results):
    parse = bring(f"grammar g; {rules}", method)
    assert {text: parse(text) for text in results} == results


def leaves(tree):
    return tree if isinstance(tree, str) else "".join(map(leaves, tree.children))


def drawn(draw, depth):
    """A part of a rule, and one of its texts."""
    if not depth or draw.random() < 0.25:
        return draw.choice([("'a'", "a"), ("B", "b"), ("';'", ";"), ("t", "1"), ("~';'", "b")])
    (one, text), (other, more) = drawn(draw, depth - 1), drawn(draw, depth - 1)
    ways = [(f"{one} {other}", text + more), (f"({one} | {other})", more), (f"({one})? {other}", more)]
    return draw.choice([*ways, (f"({one} {other})?", text + more), (f"({one})*", text * 2)])


@pytest.mark.parametrize("seed", range(12))
def test_the_leaves_spell_the_text_so_no_two_texts_have_one_tree(tmp_path, seed):
    draw = random.Random(seed)
    parts, texts = zip(*(drawn(draw, 3) for _ in range(3)), strict=True)
    ways = [f"'a' {part}" for part in parts] + ["e ';' e", "e B t? B t?"]
    rule = " | ".join(way + " # same" * (seed % 2) for way in ways)
    (tmp_path / "g.g4").write_text(f"grammar g; s: e EOF; e: {rule}; t: N; B: 'b'; N: [0-9];")
    translate = support.load(import_grammar(str(tmp_path / "g.g4")).text).translate
    sentences = [f"a{text}{tail}" for text in texts for tail in ("", "b1b", "bb1", f";a{texts[0]}")]
    assert [leaves(translate(text).value) for text in sentences] == sentences


@pytest.mark.parametrize(
    ("rules", "method", "warns"),
    [
        ("s: a '!'? EOF; a: X | X '!';", None, True),  # ANTLR takes `a: X`.
        ("s: a '!'? EOF; a: X | X '!';", "lr", True),
        ("s: 'i' s 'e' s | 'i' s | X;", None, True),  # ANTLR gives `e` to the outer `i`.
        ("s: 'i' s | 'i' s 'e' s | X;", None, False),
        ("s: X '+' s | X;", None, False),
        ("s: s '*' s | s '+' s | X;", "general", False),
    ],
)
def test_readings_that_may_differ_are_told_of(tmp_path, rules, method, warns):
    (tmp_path / "g.g4").write_text(f"grammar g;\n{rules}\nX: [0-9];")
    warnings = [one for one in import_grammar(str(tmp_path / "g.g4"), method=method).warnings if one.code == "D521"]
    assert [one.line for one in warnings] == [2] * warns
    assert all("ANTLR" in one.message and "Lark" not in one.message for one in warnings)


def test_no_lr_automaton_is_made_for_very_many_rules(tmp_path, monkeypatch):
    monkeypatch.setattr(choosing, "PRODUCTION_LIMIT", 3)
    (tmp_path / "g.g4").write_text("grammar g; s: a ';' | b '.'; a: X+; b: X+; X: [0-9];")
    imported = import_grammar(str(tmp_path / "g.g4"))
    assert (imported.method, [one.code for one in imported.warnings]) == ("general", ["D521"])
    assert import_grammar(str(tmp_path / "g.g4"), method="lr").warnings == []


def test_split_lexers_imports_and_modes(bring):
    lexer = """lexer grammar L;
        import Base;
        OPEN: '"' -> pushMode(TEXT);
        RAW_START: '<' -> more, mode(RAW);
        SHUT: '}' -> popMode;
        mode TEXT;
        CLOSE: '"' -> popMode;
        CODE: '{' -> pushMode(DEFAULT_MODE);
        LETTERS: ~["{]+ -> type(ID);
        mode RAW;
        RAW_END: '>' -> mode(DEFAULT_MODE);
        INSIDE: . -> more;
    """
    parser = "parser grammar g; options { tokenVocab = L; } s: ID | RAW_END | OPEN (ID | '{' s '}')* CLOSE;"
    parse = bring(parser, "descent", L=lexer, Base="lexer grammar Base; ID: [a-z]+; WS: ' ' -> skip;")
    assert parse('"a b{ <x "y> } c"') == '(" a b { <x "y> }  c ")'
    assert parse('"a{') is None


def test_declared_indents(bring):
    parse = bring("""grammar g;
        tokens { INDENT, DEDENT }
        s: item+ EOF;
        item: (W | OPEN W* SHUT) NEWLINE (INDENT item+ DEDENT)?;
        NEWLINE: '\\r'? '\\n' ' '* { onNewLine(); };
        W: [a-z]; OPEN: '('; SHUT: ')'; BLANK: (' ' | '#' ~[\\n]*) -> skip;
    """)
    tree = "((a NEWLINE INDENT (b NEWLINE) (( c d ) NEWLINE) DEDENT) (e NEWLINE))"
    assert parse("a # one\n  b\n\n  (c\nd)\ne\n") == tree
    assert parse("a\n    b\n  c\n") is None


def corpus_grammars():
    index = (support.CORPUS / "grammars/INDEX.tsv").read_text().splitlines()[1:] if support.CORPUS else []
    return [line.split("\t")[:2] for line in index if line.startswith("antlr")]


@pytest.mark.parametrize(("folder", "start"), corpus_grammars())
def test_corpus(corpus, folder, start):
    folder = corpus / "grammars" / folder
    translate = support.load(import_grammar(str(min(folder.glob("*.g4"))), start).text).translate
    results = [translate(read_source(str(sample))[0].text) for sample in folder.glob("samples/*")]
    assert {(result.failed, result.value and result.value.name) for result in results} == {(False, start)}
