"""Imported Lark grammars are held to Lark itself: the same texts, and the same trees."""

import itertools
import random
import re

import lark
import pytest
import support

from colc.runtime.reading import read_source
from colc.workbench.importing import import_grammar


def plain(tree):
    if isinstance(tree, str):
        return str(tree)
    return (str(tree.data if isinstance(tree, lark.Tree) else tree.name), *map(plain, tree.children))


def both(path, start="start", method=None, **options):
    """Gives the method, and for Lark and for the import a function from a text to its tree or None."""
    imported = import_grammar(str(path), start, method)
    package = support.load(imported.text)
    parser = "earley" if imported.method == "general" else "lalr"
    peer = lark.Lark.open(str(path), start=start, parser=parser, maybe_placeholders=False, **options)

    def theirs(text):
        try:
            return plain(peer.parse(text))
        except lark.UnexpectedInput:
            return None

    def ours(text):
        result = package.translate(text)
        return None if result.failed else plain(result.value)

    return imported.method, theirs, ours


# A grammar, the method that it must get, and the pieces from which all short texts are made.
CASES = {
    "shapes": (
        '?start: sum\n?sum: sum "+" atom -> add | atom\n?atom: N | "(" sum ")" | neg\n!neg: "-" atom\nN: /[0-9]+/',
        "descent",
        "1 + - ( )",
    ),
    "one or more": ('?start: N (_op N)*\n!_op: "+" | "-"\nN: /[0-9]/', "descent", "1 + -"),
    "hidden left recursion": ('?start: (start "+")? N\nN: /[0-9]/', "descent", "1 +"),
    "inline recursion": ('start: _list ";"\n_list: _list "," N | N\nN: /[0-9]/', "descent", "1 , ;"),
    "templates": (
        'start: "[" _sep{N, ","} "]" | two{"+"}\n_sep{x, s}: x (s x)*\n!two{x}: x x\nN: /1/',
        "descent",
        "[ 1 , ] +",
    ),
    "counts": ('start: N~2..3 "+"~2 [M]\nN: /[0-9]/\nM: "-"~1..2', "descent", "1 + -"),
    "a prefix comes first": ('start: N | N "+" N | \nN: /[0-9]/', "descent", "1 +"),
    "giving back": ('start: N* N "+"\nN: /[0-9]/', "lr", "1 +"),
    "far decision": ('start: a ";" | b "."\na: N+\nb: N+\nN: /[0-9]/', "lr", "1 ; ."),
    "keywords": ('start: "if" NAME | "+" NAME\nNAME: /[a-z]+/\n%ignore " "', "lr", "if i f + ␣"),
    "letters": ('start: ("a" | "b" "b")+', "descent", "a b ␣"),
    "any case": ('start: ("go"i | "to"i | "X" | N)+\nN: /[0-9]/', "descent", "go GO To X x 1"),
    "case in the tree": ('start: (GO | to | "x"i)+\nGO: "go"i\n!to: "to"i', "descent", "go Go TO to X"),
    "flags": ('start: (A | B)+\nA: "ab"i | "a"i\nB: ("+" | "-") /c/i', "descent", "a A B + c C"),
    "the letter i": ('start: ("i" | "n" "n")+', "descent", "i n"),
    "an endless rule": ('start: N loop? ("+" | "-" loop) | loop\nloop: "-" loop\nN: /[0-9]/', None, "1 + -"),
    "twins": ('start: "+" A | "-" B\nA: /[a-z]/\nB: /[a-z]/', "descent", "+ - a"),
    "priority": ("start: (A | B)+\nA.2: /ab/\nB: /[ab]+/", "descent", "a b"),
    "rule priority": ("start: a | b\na: N\nb.2: N\nN: /[0-9]/", "lr", "1"),
    "skip with priority": ('start: R+\nR: /#[a#]*#/\nC.2: "#a#"\n%ignore C', None, "# a"),
    "line ends before blanks": (
        "start: (N NEWLINE)+\nN: /[0-9]/\n%import common (NEWLINE, WS)\n%ignore WS",
        "lr",
        "1 ␣ ␤",
    ),
    "first, not longest": ('start: (A | B | C)+\nA: /[a]+[a]*/\nB: /[ab]+/\nC: "c c"\n%ignore " "', None, "a b c ␣"),
    "shifts": ('start: start "+" start | N\nN: /[0-9]/', None, "1 +"),
    "widest first": ('start: OP+\nOP: "<" | "<=" | "=" | "0".."1"', "descent", "< = 1"),
    "bare patterns": ('start: A+\nA: /a|b/ "c"', "descent", "a b c"),
    "odd patterns": (
        "start: (A | B | C)+\nA: /{x}\\/[[&&]/\nB: / b  # a comment\n c /x\nC: /(?P<q>['`])z(?P=q)/",
        "descent",
        "{x}/ [ & bc 'z ' `",
    ),
    "reserved names": ("start: ANY _SKIP\nANY: WORDS+\nWORDS: /[a-z]/\n_SKIP: /[;]/", "descent", "a ;"),
    "changes": (
        'start: x\nx: INT\n%import common.INT\n%extend x: "-" x\n%override start: x "+"?\n%extend INT: "z"',
        "descent",
        "1 z - +",
    ),
    "numbers": ('start: FLOAT | "=" SIGNED_NUMBER\n%import common (FLOAT, SIGNED_NUMBER)', None, "1 . e - ="),
    "strings": ("start: ESCAPED_STRING+\n%import common.ESCAPED_STRING", "descent", '" \\ a'),
    "ignored and used": ('start: N+ C? | " " "+"\nN: /[0-9]/\nC: /#1*/\n%ignore C\n%ignore " "', None, "1 # ␣ +"),
    "earley": ('start: a "+" "+" | b "+" "-"\na: N\nb: N\nN: /[0-9]/', "general", "1 + -"),
}


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("name", CASES)
def test_all_short_texts(tmp_path, name):
    grammar, expected, pieces = CASES[name]
    (tmp_path / "g.lark").write_text(grammar + "\n")
    method, theirs, ours = both(tmp_path / "g.lark")
    assert method == (expected or method)
    pieces = [piece.replace("␣", " ").replace("␤", "\n") for piece in pieces.split()]
    texts = ("".join(row) for count in range(8) for row in itertools.product(pieces, repeat=count))
    trees = {text: theirs(text) for text in itertools.islice(texts, 900)}
    assert any(trees.values()) and not all(trees.values())
    assert {text: ours(text) for text in trees} == trees


def test_repeating_what_can_be_empty(tmp_path):
    (tmp_path / "g.lark").write_text('start: (a | "x"? "y"?)* "."\na: N*\nN: /[0-9]/\n')
    _, theirs, ours = both(tmp_path / "g.lark", method="general")
    for text in (".", "1.", "12yx.", "x", "", ".1"):
        assert bool(ours(text)) == bool(theirs(text)), text


def test_imports_from_beside(tmp_path):
    (tmp_path / "parts.lark").write_text('pair: key "=" key\nkey: WORD\n%import common.WORD\n')
    (tmp_path / "g.lark").write_text("start: entry key\nkey: /[0-9]/\n%import .parts.pair -> entry\n")
    _, theirs, ours = both(tmp_path / "g.lark")
    assert ours("a=bc1") == theirs("a=bc1") is not None


def test_larks_grammar_of_python():
    from lark.indenter import PythonIndenter

    from colc.workbench.importing.lark_notation import LIBRARY

    _, theirs, ours = both(LIBRARY / "python.lark", "file_input", postlex=PythonIndenter())
    text = "def f(a, *b):\n    # why\n    if a:\n\n        return [x ** 2\n for x in b]\n    print('a', 0x1f)\nf(1.5)\n"
    assert ours(text) == theirs(text) is not None
    assert ours(text.replace("a:", "a")) is None


@pytest.mark.parametrize(
    "line_end",
    [
        r"(/\r?\n[\t ]*/ | /#[^\n]*/)+",
        r"(/\r?\n[\t ]*/ | NOTE)+",
        r'(("#" /.*/)? /\n */)+',
        r"/(\r?\n[\t ]*|#[^\n]*)+/",
    ],
)
def test_indentation_with_comments_in_the_line_end(tmp_path, line_end):
    from lark.indenter import Indenter

    class Blocks(Indenter):
        NL_type, INDENT_type, DEDENT_type, tab_len = "_END", "_INDENT", "_UNINDENT", 8
        OPEN_PAREN_types, CLOSE_PAREN_types = ["OPEN"], ["SHUT"]

    rules = "start: item+\nitem: (W | OPEN W* SHUT) _END [_INDENT item+ _UNINDENT]\n%declare _INDENT _UNINDENT\n"
    terminals = f'_END: {line_end}\nW: /[a-z]/\nOPEN: "("\nSHUT: ")"\nNOTE: /#.*/\n%ignore " "\n'
    (tmp_path / "g.lark").write_text(rules + terminals)
    _, theirs, ours = both(tmp_path / "g.lark", postlex=Blocks())
    text = "a # one\n  b\n# two\n\n  (c\nd)\n    e\nf\n"
    assert ours(text) == theirs(text) is not None
    assert ours("a b\n") is theirs("a b\n") is None


def test_an_order_of_terminals_that_does_not_carry_over_is_shown(tmp_path):
    (tmp_path / "g.lark").write_text("start: INT LABEL | LABEL\nINT: /[0-9][0-9]*/\nLABEL: /[1a]+/\n")
    (warning,) = import_grammar(str(tmp_path / "g.lark")).warnings
    assert (warning.code, warning.line) == ("D519", 2)
    assert 'as in "1a"' in warning.message
    _, theirs, ours = both(tmp_path / "g.lark", method="general")
    assert ours("1a") and theirs("1a")


@pytest.mark.parametrize(
    ("rule", "text"),
    [('NAME "." NAME -> attr | "self." NAME -> own', "self.x"), ('NAME "(" ")" -> call | "input()" -> ask', "input()")],
)
def test_a_literal_that_lark_cuts_short_is_shown(tmp_path, rule, text):
    (tmp_path / "g.lark").write_text(f"start: {rule}\nNAME: /[a-z]+/\n")
    _, theirs, ours = both(tmp_path / "g.lark")
    assert ours(text) != theirs(text)
    (warning,) = import_grammar(str(tmp_path / "g.lark")).warnings
    assert warning.code == "D519" and f'as in "{text.removesuffix("x")}"' in warning.message


@pytest.mark.parametrize(
    ("rule", "warns"),
    [
        ('e "-" e -> sub | N', False),
        ('N | e "+" e -> add | e "-" e -> sub | "-" e -> neg', True),
        ('e ("+" | "-") e | N', True),
    ],
)
def test_operators_lean_left_as_under_earley(tmp_path, rule, warns):
    (tmp_path / "g.lark").write_text(f"start: e\n?e: {rule}\nN: /[0-9]/\n")
    warnings = import_grammar(str(tmp_path / "g.lark"), method="general").warnings
    assert [(one.code, one.line) for one in warnings] == [("D521", 2)] * warns
    _, theirs, ours = both(tmp_path / "g.lark", method="general")
    for text in ("1-2-3-4", "1+2+3", "1-2+3", "-1-2"):
        assert ours(text) == theirs(text)


# LALR offers its lexer terminals that cannot come next, so Lark refuses `structName`, though the rules derive it.
MISCUT_BY_LARK = {"lark-gotran-ode": 1, "lark-mapfile": 2, "lark-ros-idl": 1}


def corpus_grammars():
    index = (support.CORPUS / "grammars/INDEX.tsv").read_text().splitlines()[1:] if support.CORPUS else []
    return [line.split("\t")[:2] for line in index if line.startswith("lark")]


def damaged(samples, times):
    draw = random.Random(1969)
    for _ in range(times):
        pieces = re.findall(r"\w+|\s+|.", draw.choice(samples))
        at = draw.randrange(len(pieces) - 1)
        first, second = pieces[at : at + 2]
        ways = [
            [second],
            [draw.choice(pieces), first, second],
            [second, first],
            [first[1:], second],
            [first] * 2 + [second],
        ]
        yield "".join(pieces[:at] + draw.choice(ways) + pieces[at + 2 :])


@pytest.mark.parametrize(("folder", "start"), corpus_grammars())
def test_corpus(corpus, folder, start):
    _, theirs, ours = both(corpus / "grammars" / folder / "grammar.lark", start)
    samples = sorted(
        (read_source(str(file))[0].text for file in (corpus / "grammars" / folder).glob("samples/*")), key=len
    )
    for sample in samples:
        assert ours(sample) == theirs(sample) is not None
    short = samples[:1] + [sample for sample in samples[1:] if len(sample) < 2500]
    differing = [text for text in damaged(short, 60) if bool(ours(text)) != bool(theirs(text))]
    assert not any(map(theirs, differing))
    assert len(differing) <= MISCUT_BY_LARK.get(folder, 0)
