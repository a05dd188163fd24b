"""`lr` and `general` beside `descent`: the same lexicon, notation, messages and recovery."""

import json
import random
import re

import pytest
import support
from benchmarks import jobs

import colc
from colc.runtime.mstructure import show

STATEMENTS = support.ROOT / "tests" / "benchmarks" / "statements.col"


@pytest.fixture(params=["lr", "general"])
def method(request):
    return request.param


def described(syntax, lexicon="", heading=""):
    return f"{heading}\nLEXICON\n{lexicon}\nSYNTAX\n{syntax}\nSYNTAX END\n"


def outcome(compiler, text):
    analysis = compiler.analyze(text)
    return [*map(show, analysis.units)], [str(one) for error in analysis.diagnostics for one in (error, *error.notes)]


def marks(description, method, text):
    units, errors = outcome(support.load(description, method=method), text)
    return errors or " / ".join(units)


@pytest.mark.parametrize("description, job", [("json", jobs.json_job), (STATEMENTS, jobs.statements_job)])
def test_the_jobs(method, description, job):
    text, expected = job(20_000)
    assert colc.load(description, method=method).translate(text).value == expected
    assert colc.load(description, method=method).analyze(text).units == colc.load(description).analyze(text).units


def test_the_json_corpus(method, corpus):
    files = sorted((corpus / "json").glob("y_*.json"))
    assert files
    for file in files:
        text = file.read_text("utf-8")
        assert colc.load("json", method=method).translate(text).value == json.loads(text), file


@pytest.mark.parametrize("description, job", [("json", jobs.json_job), (STATEMENTS, jobs.statements_job)])
def test_damaged_texts_get_the_messages_of_descent(method, description, job):
    ours, theirs, chance = colc.load(description, method=method), colc.load(description), random.Random(7)
    words = re.findall(r'"(?:[^"\\]|\\.)*"|[\w.]+|[:<>=]+|\S', job(300)[0])
    counts = set()
    for _ in range(100):
        damaged = list(words)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(damaged))
            damaged[at : at + chance.randint(0, 1)] = chance.sample(words, chance.randint(0, 1))
        text = " ".join(damaged)
        expected = [*map(str, theirs.translate(text).diagnostics)]
        assert [*map(str, ours.translate(text).diagnostics)] == expected, text
        counts.add(len(expected))
    assert counts >= ({0, 1} if description == "json" else {0, 1, 2})


SAME_AS_DESCENT = {
    "operator table": (
        described("""
  e = operators p:
    left    "or" [SKIP] _ [JOIN]
    none    "<" [LESS]
    left    "+" [ADD] | "-" [SUBTRACT]
    prefix  "-" [NEGATE]
    right   "^" [POWER]
    postfix "!" [FACTORIAL] | "(" {e* % ","} ")" [CALL]
  p = N [NUMBER] @ | I [NAME] @ | "(" e ")"
"""),
        ["a or 1 < - - b - c - 2 ^ 3 ^ f(1, g())!", "a < b < c", "f(1", "2 ^ -1"],
    ),
    "parameters": (
        described('s = pair<I @, list<N @>>\npair<a, b> = a ":" b [PAIR]\nlist<x> = {x+ % ","}'),
        ["a: 1, 2", "a: 1,"],
    ),
    "a far item": (described('s = [S] @ (name ":" [LABEL] @ / | "." @)*\nname = I | N'), ["a: . 1: .", ".", ""]),
    "soft words": (
        described('s = ("match" I [MATCH] @ | I @ "=" I @ [SET])+ % ";"', 'soft "match"'),
        ["match match; match = match", "match"],
    ),
    "any symbol": (described('s = "<" ANY @ ANY @ ">" | "if"'), ["< if ? >", "<>>>", "< a"]),
    "the end of the text": (
        described('s = (line /)*\nline = I @ I? end [LINE] | "(" s ")" !ANY [LAST] !ANY\nend = ";" | !ANY [END]'),
        ["a; b c", "a;", "", "(a;)", "(a)"],
    ),
    "modes": (
        described(
            """v = I [NAME] @ | '"' (TEXT [TEXT] @ | "{" v "}")* '"' [JOIN]""",
            """'"' -> enter s\n"{" -> enter main\n"}" -> leave\nmode s:\n  TEXT = /[^"{]+/\n"""
            """  "{" -> enter main\n  '"' -> leave""",
        ),
        ['"a {"b {c}"} d"', '"a {b c}"'],
    ),
    "indentation": (
        described(
            's = (line /)+\nline = I @ (NEWLINE | ":" NEWLINE INDENT s DEDENT [BLOCK])', 'indentation outside "(" ")"'
        ),
        ["a:\n  b\n  c:\n    d\ne\n", "a:\n    b\n  c\n", "a:\nb\n"],
    ),
    "case": (described('s = "if" I @', "ignore case"), ["IF Ab", "If iF"]),
    "unclosed": (described("s = G @ | I", 'skip |= nested "(*" "*)"'), ['"abc', "(* (* *) a"]),
    "error actions": (
        described("""
  s = (I @ "=" p (";" | [error E1 "a semicolon is missing"]) [SET] /)*
  p = N @ | "(" p (")" | [error E2]) | [error E3 "no operand"] [ZERO]
"""),
        ["a = 1; b = (2 c = ; d = ((", "a = 1 ) b = 2;"],
    ),
    "recovery where a list may have no unit ends": (
        described('s = (t /)+ % ";"\nt = I @ "=" N @ | "(" t+ % ";" ")"'),
        ["a = = 1; b = 2; c 3; d = 4"],
    ),
    "recovery": (
        described('s = (t /)*\nt = "let" I @ "=" N @ ";" | "{" s "}" [BLOCK]'),
        ["let a = 1; let b 2 3 4; let c = 3; let = ; let d = 4;", "let a = 1 let b = ;", "{ let a = 1; ", "} } let"],
    ),
}


@pytest.mark.parametrize("case", SAME_AS_DESCENT)
def test_same_as_descent(method, case):
    description, texts = SAME_AS_DESCENT[case]
    ours, theirs = support.load(description, method=method), support.load(description)
    for text in texts:
        assert outcome(ours, text)[1] == outcome(theirs, text)[1], text
        assert outcome(ours, text)[0] == outcome(theirs, text)[0] or theirs.analyze(text).failed, text


@pytest.mark.parametrize(
    "text, errors",
    [
        ("a b c", ['1:5: error S001: found the identifier "c", expected the end of the text or ";"']),
        ("(a;) b", ['1:6: error S001: found the identifier "b", expected the end of the text']),
    ],
)
def test_the_end_of_the_text_is_among_what_is_expected(method, text, errors):
    assert marks(SAME_AS_DESCENT["the end of the text"][0], method, text) == [f"<text>:{one}" for one in errors]


def test_whole_units_are_handed_over_on_both_sides_of_an_error(method):
    compiler = support.load(SAME_AS_DESCENT["recovery"][0], method=method)
    assert outcome(compiler, "let a = 1; let b 2 3; let c = 3; let d = 4 let e = 5;")[0] == ["a 1", "c 3", "e 5"]


def test_faults_of_meaning_are_reported_up_to_the_first_syntax_error(method):
    description = described('s = (I [USE] @ ";" /)*') + 'SEMANTICS\n  USE @name: fault E1 "{name}"\nSEMANTICS END\n'
    result = support.load(description, method=method).translate("a; b c; d;")
    assert [(one.code, one.column) for one in result.diagnostics] == [("E1", 1), ("S001", 6)]


def test_errors_come_to_an_end(method):
    errors = support.load(SAME_AS_DESCENT["recovery"][0], method=method).analyze("let a = ; " * 500).diagnostics
    assert (len(errors), errors[-1].code) == (101, "S005")


@pytest.mark.parametrize(
    "syntax, text, expected",
    [
        ('s = [A] I [B] @ "x" | [C] I [D] t @\nt = "y"', "a y", "[C] [D] a"),
        ('s = (I [A] @)+ "x" | (I [B] @)+ "y"', "a b y", "[B] a [B] b"),
        ('s = ("(" (I [A])* ")")+ "x" | ([C] "(" (I @)* ")")+ "y"', "(a b) () y", "[C] a b [C]"),
        ('s = {I @}? I @ "x" | I / I [B] "y"', "a b y", "[B]"),
        ('s = "a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? I @ | "a" "c" N @', "a c 1", "1"),
        ("s = " + " ".join(f'("k{n}" [M{n}])?' for n in range(40)), "k3 k39", "[M3] [M39]"),
        ('s = I+ % "," ","? [LIST]', "a, b,", "[LIST]"),
    ],
)
def test_marks_options_and_repetitions_cause_no_conflict(method, syntax, text, expected):
    assert marks(described(syntax), method, text) == expected


@pytest.mark.parametrize(
    "syntax, text, expected",
    [
        ('s = "if" s [IF] | "if" s "else" s [ELSE] | I @', "if if a else b", "a b [ELSE] [IF]"),
        ('s = "if" s "else" s [ELSE] | "if" s [IF] | I @', "if if a else b", "a b [ELSE] [IF]"),
        ('e = e "-" e [SUBTRACT] | N @', "1 - 2 - 3", "1 2 3 [SUBTRACT] [SUBTRACT]"),
        ("s = a | b\na = I [A]\nb = I [B]", "x", "[A]"),
        ("s = x+\nx = N @ | {(I @)+}", "1 a b 2 c", "1 [{] a b [}] 2 [{] c [}]"),
        ("s = (I [A])* (I [B])*", "a b", "[A] [A]"),
    ],
)
def test_prefer_first(method, syntax, text, expected):
    assert marks(described(syntax, heading="PREFER first"), method, text) == expected


GENERICS = 's = I @ ("<" s ">" [OF])? | N @ ">>" N @'
SETTINGS = ('s = (KEY @ "=" VALUE @ | "end" [END])+', "KEY = /[a-z]+/\nVALUE = /[^ \\n][^\\n]*/")


@pytest.mark.parametrize(
    "scan, syntax, lexicon, text, expected",
    [
        ("state", GENERICS, "", "a<b<c>>", "a b c [OF] [OF]"),
        ("fixed", GENERICS, "", "a<b<c>>", 6),
        ("state", *SETTINGS, "a = b = c\nd = e\nend", 'a ["b = c"] d e [END]'),
        ("state", *SETTINGS, "a = end", 5),
        ("free", GENERICS, "", "a<b<c>>", "a b c [OF] [OF]"),
        ("free", 's = "a" x "<" "=" | "b" x "<="\nx = N [X]', "", "a 1 <=", "[X]"),
        ("free", 's = "if" I @ N @', "ignore case", "IF If 1", "if 1"),
        ("free", *SETTINGS, "a = end", "a end"),
        ("state", *SETTINGS[:1], SETTINGS[1] + '\nsoft "end"', "a = end", "a end"),
        ("state", 's = "if" I @', "", "iffy", 1),
        ("free", 's = "if" I @', "", "iffy", "fy"),
        ("state", 's = A @ ":" B @', "A = /[0-9]+/\nB = /[0-9a-f]+/", "1:2", "1 2"),
        ("state", 's = I @ "<" I @ | N "<=" N', "", "a <= b", 3),
        (
            "state",
            's = (I @ ">" ">" NEWLINE INDENT N ">>" NEWLINE DEDENT)+',
            "indentation",
            "a >>\n  1 >>\nb>>\n 2>>",
            "a b",
        ),
    ],
)
def test_symbols_that_depend_on_the_state(method, scan, syntax, lexicon, text, expected):
    analysis = support.load(described(syntax, lexicon, f"SCAN {scan}"), method=method).analyze(text)
    assert (analysis.diagnostics[0].column if analysis.failed else show(analysis.units[0])) == expected


@pytest.mark.parametrize("description, job", [("json", jobs.json_job), (STATEMENTS, jobs.statements_job)])
def test_a_sound_text_needs_one_pass_when_each_state_scans(monkeypatch, description, job):
    from colc.runtime.methods import resuming

    compiler = support.load(f'SCAN free\nINCLUDE "{description}"\n', method="lr")
    monkeypatch.delattr(resuming, "Analysis")
    text, _ = job(5000)
    assert compiler.analyze(text).units == colc.load(description).analyze(text).units


def test_general_follows_every_symbol_when_scanning_is_free():
    description = described('s = (A @ "x" | B @ "y" | I @ "\\n" N @)+', "A = /[0-9]+/\nB = /[0-9]+/", "SCAN free")
    assert marks(description, "general", "1 y 2 x a\n 3") == "1 2 a 3"
    assert marks(description, "general", "1 y 2 z")[0].startswith("<text>:1:7: error S001")


def test_an_ambiguous_source_is_reported_with_both_readings():
    description = described('s = (e ";")+\ne = e "-" e [SUBTRACT] | N @')
    assert marks(description, "general", "1 - 2;") == "1 2 [SUBTRACT]"
    first, *notes, second, _, _ = marks(description, "general", "0; 1 - 2 - 3; 4;\n5 - 6 - 7 - 8;")
    assert first == "<text>:1:4: error S006: `1 - 2 - 3` is ambiguous: it can be read as `e` in two ways"
    assert sorted(note.split(" is ")[1] for note in notes) == [
        '`(1 - 2) - 3`, by e = e "-" e, which gives 1 2 [SUBTRACT] 3 [SUBTRACT]',
        '`1 - (2 - 3)`, by e = e "-" e, which gives 1 2 3 [SUBTRACT] [SUBTRACT]',
    ]
    assert second.startswith("<text>:2:1: error S006: `5 - 6 - 7 - 8`")


def test_general_takes_what_needs_unbounded_look_ahead():
    palindromes = described('s = "a" s "a" [A] | "b" s "b" [B] | ()')
    assert marks(palindromes, "general", "a b b b b a") == "[B] [B] [A]"
    assert marks(palindromes, "general", "a b b")[0].startswith("<text>:1:6: error S001")


def test_right_recursion_makes_a_linear_number_of_nodes(monkeypatch):
    """A comma may follow the list, so look-ahead cannot keep the list from being ended at each one."""
    from colc.runtime.methods import chart

    compiler = support.load(described('s = list ","?\nlist = N @ "," list [MORE] | N @'), method="general")
    looked_up = []
    monkeypatch.setattr(chart.Origin, "__hash__", lambda origin: looked_up.append(1) or id(origin))
    assert show(compiler.analyze("1, " * 300).units[0]) == " ".join(["1"] * 300 + ["[MORE]"] * 299)
    assert 300 < len(looked_up) < 10 * 300
