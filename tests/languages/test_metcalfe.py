"""The results are those of Kadwa's thesis, by chapter and figure.

The scan has lost the flow diagrams (figures 27 to 30, 33, II.A and II.B), and the end of chapter 4 with figure 22. It
has garbled the later rows of the editor's table in 3D, and a line or a few characters of each source in chapter 7's
examples, which are restored here from the outputs. The syntax program that gave their messages is not in the thesis.
"""

import io
import re
import string
import sys

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import ROOT, run_colc

import colc
from colc.languages.metcalfe import deck, editor, symbolic
from colc.languages.metcalfe.syntax_machine import SyntaxMachine

EXAMPLES = ROOT / "languages/metcalfe/examples"
DIGITS = "<DIGIT> ::= " + " | ".join(string.digits) + "\n"
LETTERS = "<LETTER> ::= " + " | ".join(string.ascii_uppercase) + "\n"
SENTENCE = """
    <SENTENCE>  ::= <SUBJECT> <PREDICATE>
    <SUBJECT>   ::= <NOUN>
    <PREDICATE> ::= <VERB> <NOUN>
    <NOUN>      ::= JACK | LEMONS
    <VERB>      ::= LIKES
"""
GROUP = "<item> ::= A | B _M1 | C   <program> ::= <item> _T1 [D] <item>"


def translated(description, text):
    result = colc.load(description).translate(text)
    assert not result.failed, result.diagnostics
    return result.code


def program(grammar):
    return translated("metcalfe", grammar)


def example(name):
    return program((EXAMPLES / f"{name}.meta").read_text("utf-8"))


def cards(text):
    """A symbolic program, from instructions with `;` between them and `:` after a label."""
    return "".join(each.strip().replace(":", "") + "\n" if ":" in each else f" {each}\n" for each in text.split(";"))


@pytest.fixture
def run(monkeypatch, capfd):
    """Gives what a symbolic program prints, and the errors that it ends with."""

    def run(code, text, switches=""):
        code = "".join(f" SWITCH {name}\n" for name in switches.upper().split(",") if name) + code
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        errors = []
        try:
            assert symbolic.run(code) == 0
        except colc.Refusal as refusal:
            errors = [str(each).removeprefix("<stdin>:") for each in refusal.diagnostics if each.severity == "error"]
        return capfd.readouterr().out, errors

    return run


@pytest.fixture
def trace(run):
    """Gives each step as `PAR flag returns inputs ISP`."""
    return lambda code, text: [" ".join(row.split()[1:6]) for row in run(code, text, "trace")[0].splitlines()[1:]]


def rows(text):
    return [" ".join(row.split()) for row in re.split(r"[|\n]", text.strip())]


FIGURE_3 = rows("""
    0 T - - 1 | 2 T 1 1 1 | 6 T 1,3 1,1 1 | 12 T 1,3,7 1,1,1 1 | 13 T 1,3,7 1,1,1 2 | 15 T 1,3,7 1,1,1 2
    7 T 1,3 1,1 2 | 3 T 1 1 2 | 4 T 1 1 2 | 8 T 1,5 1,2 2 | 16 T 1,5,9 1,2,2 2 | 17 T 1,5,9 1,2,2 3 | 9 T 1,5 1,2 3
    10 T 1,5 1,2 3 | 12 T 1,5,11 1,2,3 3 | 13 F 1,5,11 1,2,3 3 | 14 T 1,5,11 1,2,3 3 | 15 T 1,5,11 1,2,3 4
    11 T 1,5 1,2 4 | 5 T 1 1 4 | 1 T - - 4
""")


def test_figure_3(trace):
    assert trace(program(SENTENCE), "JACK LIKES LEMONS") == FIGURE_3


def test_figure_4(trace, run):
    ending = rows("17 F 1,5,9 1,2,2 2 | 9 F 1,5 1,2 2 | 11 F 1,5 1,2 2 | 5 F 1 1 2 | 1 F - - 1")
    assert trace(program(SENTENCE), "JACK LEMONS LIKES") == FIGURE_3[:11] + ending
    assert run(program(SENTENCE), "JACK LEMONS LIKES") == ("", ['1:6: error E210: expected "LIKES", found "LEMONS"'])


def with_digits(text):
    return cards(
        text + "; DIGIT: " + "; TRUE OUT; ".join(f"MATCH {digit}" for digit in string.digits) + "; OUT: RETURN"
    )


def test_figure_6_alternatives_in_the_wrong_order(trace):
    code = with_digits("CALL N; STOP; N: CALL DIGIT; TRUE X; CALL N; FALSE X; CALL DIGIT; X: RETURN")
    assert trace(code, "12$") == rows("""
        0 T - - 1 | 2 T 1 1 1 | 8 T 1,3 1,1 1 | 9 F 1,3 1,1 1 | 10 T 1,3 1,1 1 | 11 T 1,3 1,1 2 | 27 T 1,3 1,1 2
        3 T 1 1 2 | 7 T 1 1 2 | 1 T - - 2
    """)


def test_figure_9_right_recursion(trace):
    steps = trace(with_digits("CALL N; STOP; N: CALL DIGIT; FALSE X; CALL N; TRUE X; CALL DIGIT; X: RETURN"), "12$")
    assert steps[16:21] == rows(
        "27 T 1,5,3 1,2,2 3 | 3 T 1,5 1,2 3 | 4 T 1,5 1,2 3 | 2 T 1,5,5 1,2,3 3 | 8 T 1,5,5,3 1,2,3,3 3"
    )
    assert steps[39:45] == rows("""
        27 F 1,5,5,3 1,2,3,3 3 | 3 F 1,5,5 1,2,3 3 | 7 F 1,5,5 1,2,3 3 | 5 F 1,5 1,2 3 | 6 T 1,5 1,2 2
        8 T 1,5,7 1,2,2 2
    """)
    assert steps[51:] == rows("7 T 1,5 1,2 3 | 5 T 1 1 3 | 7 T 1 1 3 | 1 T - - 3")


def test_figure_11_repetition(trace):
    steps = trace(program("<N> ::= <DIGIT> ∫ <DIGIT>" + DIGITS), "12$")
    assert steps[:19] == rows("""
        0 T - - 1 | 2 T 1 1 1 | 7 T 1,3 1,1 1 | 8 F 1,3 1,1 1 | 9 T 1,3 1,1 1 | 10 T 1,3 1,1 2 | 26 T 1,3 1,1 2
        3 T 1 1 2 | 4 T 1 1 2 | 7 T 1,5 1,2 2 | 8 F 1,5 1,2 2 | 9 T 1,5 1,2 2 | 10 F 1,5 1,2 2 | 11 T 1,5 1,2 2
        12 T 1,5 1,2 3 | 26 T 1,5 1,2 3 | 5 T 1 1 3 | 4 T 1 1 3 | 7 T 1,5 1,3 3
    """)
    assert steps[38:] == rows("5 F 1 1 3 | 6 T 1 1 3 | 1 T - - 3")


@pytest.mark.parametrize(
    ("name", "text", "translation"),
    [
        ("german", "CATS EAT MICE", "KATZEN FRESSEN MAUSE"),
        ("latin", "LIONS EAT LAMBS", "LEONES AGNAS EDUNT"),
        ("latin", "LAMBS EAT GRASS", "AGNAE HERBAS EDUNT"),
        ("polish", "P+P/(Q+R*P)-Q $", "PPQRP*+/+Q-"),
    ],
)
def test_the_translations_of_chapter_3(run, name, text, translation):
    assert run(example(name), text) == (translation + "\n", [])


def test_the_stream_that_the_editor_is_given():
    machine = SyntaxMachine(deck.load(translated("metcalfe/gap", example("polish"))), "P+P/(Q+R*P)-Q$", lambda _: None)
    machine.run()
    stream = "".join(each if isinstance(each, str) else each.data.lower() for each in machine.output)
    assert stream == "P+P/Q+R*Pxccxccxccxcc-Qxccw"


def test_part_to_trap(run):
    assert run(program("<a> ::= [P] [A] _X _C [R] [T] _X _C _X _C _W"), "") == ("TRAP\n", [])


# The thesis has 209, 501 and 401 for B30, Z99999 and ZZZZZZ by figure 19, which that figure cannot give. A symbol that
# is no letter costs 54 and one that is no digit 22, as its own table says; a Z costs 54, a 9 costs 22, and control 3.
@pytest.mark.parametrize(
    ("identifier", "by_routines", "by_functions"),
    [
        ("A", 84, 9),
        ("B30", 7 + (54 + 11) + (54 + 5) + (54 + 22) + 3, 17),
        ("Z99999", 54 + 6 * (54 + 22) + 3, 29),
        ("ZZZZZZ", 6 * 54 + (54 + 22) + 3, 19),
    ],
)
def test_the_counts_of_chapter_4(trace, identifier, by_routines, by_functions):
    routines = program("<NAME> ::= <LETTER> ∫ { <LETTER> | <DIGIT> }" + DIGITS + LETTERS)
    functions = program("<NAME> ::= _ALPHA ∫ { _ALPHA | _DIGIT }")
    assert [len(trace(code, identifier + "$")) for code in (routines, functions)] == [by_routines, by_functions]


def test_branch_returns_to_the_callers_caller(trace):
    code = cards("CALL V; STOP; V: BRANCH I; I: ALPHA; RETURN")
    assert trace(code, "A") == rows("0 T - - 1 | 2 T 1 1 1 | 3 T 1 1 1 | 4 T 1 1 2 | 1 T - - 2")


def test_the_messages_of_chapter_5(run):
    # Figure 26 as printed would list ERROR 02 here. This grammar counts the second line among the declarations.
    grammar = """
        <program>     ::= ∫ { <declaration> $ } { _ALPHA = ∫ _NEXT | _ERROR01 }
        <declaration> ::= ( _ALPHA ∫ { , _ALPHA } { ) | _WARN51 }
    """
    assert run(program(grammar), "(A,B ,T $\n C,D,E) $\nA = 2*B + C $\nC = A**2 $.\n", "list") == (
        "INPUT\n(A,B ,T $\nWARNING 51\n C,D,E) $\nERROR 01\nSYNTAX INCORRECT\n",
        ["2:2: error E01: the syntax program lists ERROR 01"],
    )


def test_the_symbol_table_and_code_of_figure_32():
    table, listing, summary, punched = translated("metcalfe/gap", program(GROUP)).split("\n\n")
    assert [int(line.split()[1]) for line in table.splitlines()] == [12009, 12035, 12046, 12048, 12077, 12084]
    words = rows("""
        12000 11 12048 | 12007 12 | 12009 05 41 | 12013 13 12046 | 12020 05 42 | 12024 14 12035 | 12031 08 71
        12035 13 12046 | 12042 05 43 | 12046 02 | 12048 11 12009 | 12055 14 12084 | 12062 09 71 | 12066 10 12077
        12073 07 44 | 12077 11 12009 | 12084 02
    """)
    assert [re.search(r"12\d{3} \d\d.*", line)[0] for line in listing.splitlines()] == words
    assert summary == "0018 CARDS PROCESSED, 0086 CORE POSITIONS REQUIRED"
    digits = "".join(word[6:].replace(" ", "") for word in words)
    assert punched == f"0001{digits[:76]}\n0002{digits[76:]}\nR99R\n"


def test_the_trace_of_figure_34(run):
    assert rows(run(program(GROUP), "A B", "core")[0])[1:] == rows("""
        12000 CALL 12048 T 00000 1 1 AB | 12048 CALL 12009 T 12007 1 2 AB | 12009 MATCH A T 12055 1 3 AB
        12013 TRUE 12046 T 12055 2 3 B | 12046 RETURN T 12055 2 3 B | 12055 FALSE 12084 T 12007 2 2 B
        12062 SELECT 1 T 12007 2 2 B | 12066 TEST 12077 T 12007 2 2 B | 12077 CALL 12009 T 12007 2 2 B
        12009 MATCH A T 12084 2 3 B | 12013 TRUE 12046 F 12084 2 3 B | 12020 MATCH B T 12084 2 3 B
        12024 FALSE 12035 T 12084 3 3 | 12031 MARK 1 T 12084 3 3 | 12035 TRUE 12046 T 12084 3 3
        12046 RETURN T 12084 3 3 | 12084 RETURN T 12007 3 2 | 12007 STOP T 00000 3 1
    """)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("L1 STOP\nL1 STOP", "2:1: error E201: error A: L1 is defined twice"),
        ("L1 NATCH A\n BRANCH L1", "1:4: error E202: error B: NATCH is no function; did you mean MATCH?"),
        ("STOP", "1:1: error E202: error B: the label STOP has no function; a card with no label begins with a blank"),
        (" CALL ITEM", "1:7: error E203: error C: ITEM is not defined"),
        (" MATCH GO TO", "1:11: error E204: MATCH takes no more fields; a comment begins with --"),
        (" FLAG", "1:2: error E204: FLAG needs a data field"),
        (" EDIT Y", "1:7: error E204: an edit code is C, X or W"),
        (" MARK A", "1:7: error E204: a marker is a number of one or two digits"),
        ("END\n STOP", "2:2: error E204: a card follows END"),
        (
            " CALL\n" * 13_000,
            "12572:2: error E205: the program passes location 99999, the last that an address can name",
        ),
    ],
    ids=range(10),
)
def test_a_faulty_card(text, message):
    assert [str(each) for each in colc.load("metcalfe/gap").translate(text).diagnostics] == [f"<text>:{message}"]


CARELESS = """\
(A,G,GOTO,IF $
WARNING 52
(L,M,N,O,P)
GOTO = IF $
WARNING 51
IF A + B = + GO TO S1 $
WARNING 53
IF A - B = 0, GO TO $
ERROR 06
ERROR 05
K. A = B + 20.25 * GO TO $
G = A - B + GOTO $.
"""
CARELESS_CODE = (
    "OUTPUT FROM EDITOR\n*VAR,A,*VAR,G,*VAR,GOTO,*VAR,IF,*VAR,L,*VAR,M,*VAR,N,*VAR,O,*VAR,P,GOTO,IF,*CLA,*STO,A,*CLA,B,"
    "*CLA,*ADD,S1,*TPL,*LAB,K,A,B,*CLA,20.25,GOTO,*CLA,*MUL,*ADD,*STO,G,A,*CLA,B,*CLA,*SUB,GOTO,*CLA,*ADD,*STO,*HLT,"
    "*END.\n"
)


@pytest.mark.parametrize(
    ("listing", "switches", "ending"),
    [
        (CARELESS, "list", "SYNTAX INCORRECT\n"),
        (re.sub(r"IF A - B.*\n|ERROR.*\n", "", CARELESS), "list", "SYNTAX CORRECT\n" + CARELESS_CODE),
        (CARELESS, "list,force", "SYNTAX INCORRECT\n" + CARELESS_CODE),
        (
            "(A,B,T) $\nB = (A + 1) / 2 $\nS1. T = $\nERROR 05\nB = B + (A/B - B)/2 $\n"
            "IF /B - T/ - 0.0001 = +, GO TO S1 $.\n",
            "list",
            "SYNTAX INCORRECT\n",
        ),
    ],
    ids=[1, 2, 3, 4],
)
def test_the_examples_of_chapter_7(run, listing, switches, ending):
    source = re.sub(r"(WARNING|ERROR) ..\n", "", listing)
    assert run(example("stack"), source, switches)[0] == "INPUT\n" + listing + ending


def test_the_command_with_a_warning_and_with_an_error():
    done = run_colc("run", "metcalfe", EXAMPLES / "stack.meta", stdin="(A $ GO TO A $. X")
    assert (done.returncode, done.stdout) == (0, "*VAR,A,A,*TRA,*HLT,*END.\n")
    assert re.findall(r"<stdin>:(\S+) warning (\w+)", done.stderr) == [("1:4:", "W52"), ("1:17:", "W211")]
    done = run_colc("run", "metcalfe", EXAMPLES / "stack.meta", stdin="(A) $\n A = $ A = 1 $\n 7 $.")
    assert (done.returncode, done.stdout) == (1, "")
    assert re.findall(r"<stdin>:(\S+) error (\w+)", done.stderr) == [("2:2:", "E05"), ("3:2:", "E05")]


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("N: CALL N; RETURN", "1:1: error E212: the syntax program calls itself without reading, at location 12000"),
        ("K: MATCH $; FLAG K; NEXT; BRANCH K", "1:3: error E212: the syntax program loops without reading"),
        ("K: CALL; NULL; RETURN; FLAG K", "1:1: error E212: the syntax program loops without reading"),
        ("NEXT; RETURN", "1:2: error E212: the syntax program needs a CALL before this, at location 12002"),
        ("NULL", "1:1: error E212: the syntax program runs past its last instruction"),
        ("", "1:1: error E212: the syntax program runs past its last instruction"),
        ("PRINT A; EDIT C; STOP", " error E213: the editor has fewer than two symbols for EDIT C, at location 12004"),
    ],
)
def test_a_syntax_program_that_cannot_end(run, code, message):
    printed, [error] = run(cards(code), "AB")
    assert (printed, error[: len(message)]) == ("", message)


@pytest.mark.parametrize(
    ("card", "message"),
    [
        (" SWITCH LIST TRCE", "1:14: error E204: a switch is TRACE, CORE, LIST or FORCE"),
        (" SWITCH", "1:2: error E204: SWITCH needs a data field"),
    ],
)
def test_a_faulty_switch(errors, card, message):
    assert errors("metcalfe/gap", card + "\n STOP\n") == [message]


def test_a_label_may_be_named_as_the_switches_are(run):
    assert run("SWITCH PRINT A\nSWITCHES PRINT LIST\n STOP\n", "") == ("A LIST\n", [])


def test_a_mark_of_a_rejected_alternative_is_not_seen(run):
    code = program("<a> ::= <b> _T1 [one] _T2 [two]  <b> ::= _M1 A B | _M2 A")
    assert [run(code, text)[0] for text in ("AB", "A")] == ["one\n", "two\n"]


def test_deep_nesting_with_backing_up_at_every_level(run):
    code = program("<e> ::= <t> + <e> _C | <t> - <e> _C | <t>  <t> ::= ( <e> ) [.] _C | A _K")
    assert run(code, "(" * 3000 + "A" + ")" * 3000) == ("A" + "." * 3000 + "\n", [])


constituents = st.recursive(
    st.sampled_from(["A", "B", "AB", "_NEXT", "_K", "[x]", "<r>"]),
    lambda inner: (
        st.tuples(st.sampled_from(["∫", "_NOT"]), inner)
        | st.lists(st.lists(inner, min_size=1, max_size=3), min_size=1, max_size=3)
    ),
    max_leaves=10,
)


def spelled(part):
    match part:
        case str():
            return part
        case tuple([sign, inner]):
            return f"{sign} {spelled(inner)}"
    return "{ " + " | ".join(" ".join(map(spelled, each)) for each in part) + " }"


def search(part, rule, text, state):
    """What a constituent means, with no machine. A state is the offset, the last symbol and the output."""
    offset, last, output = state
    match part:
        case "<r>":
            return search(rule, rule, text, state)
        case "_K" | "[x]":
            return offset, last, [*output, last if part == "_K" else "x"]
        case "_NEXT":
            return (offset + 1, text[offset], output) if text[offset:] else None
        case str():
            return (offset + len(part), part, output) if text.startswith(part, offset) else None
        case tuple(["_NOT", inner]):
            return None if search(inner, rule, text, state) else search("_NEXT", rule, text, state)
        case tuple([_, inner]):
            while after := search(inner, rule, text, state):
                state = after
            return state
    for alternative in part:
        after = state
        for each in alternative:
            after = after and search(each, rule, text, after)
        if after:
            return after
    return None


@given(constituents, st.lists(st.text("AB", max_size=6), min_size=4, max_size=4))
def test_a_random_grammar_means_what_it_says(rule, texts):
    result = colc.load("metcalfe").translate(f"<r> ::= {spelled(rule)}")
    assert {each.code for each in result.diagnostics} <= {"E103", "E104"}
    assume(not result.failed)
    for text in texts:
        machine = SyntaxMachine(deck.load(translated("metcalfe/gap", result.code)), text)
        machine.run()
        offset, _, output = (found := search(rule, rule, text, (0, "", []))) or (0, "", [])
        assert (machine.flag, machine.isp[0]) == (bool(found), offset)
        assert editor.edit(machine.output).split() == [symbol for symbol in output if symbol]
