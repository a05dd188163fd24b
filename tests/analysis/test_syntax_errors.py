"""What a syntax error says, and how analysis goes on after it."""

import pytest
import support

from colc.runtime.mstructure import show

BLOCKS = """
LEXICON
  skip |= /\\/\\*.*?\\*\\//s | nested "{-" "-}"
SYNTAX
  block     = "begin" statement / (";" statement /)* "end"
  statement = I @ ":=" sum [STORE] | block | "print" G | "goto" [error E9 "there are no jumps"] I
  sum       = term (("+" | "/") term [ADD])*
  term      = N @ | I [LOAD] @ | "(" sum ")" | "[" sum ("]" | [error E7])
SYNTAX END
SEMANTICS
  STORE(name, value):
    if value == "0": fault E1 "zero"
  ADD(left, right): give "sum"
  LOAD @name: give name
SEMANTICS END
"""


def messages(text):
    diagnostics = support.load(BLOCKS).translate(text).diagnostics
    return [str(one).removeprefix("<text>:") for diagnostic in diagnostics for one in (diagnostic, *diagnostic.notes)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("begin a := 1 + ; b := 2 end", ['1:16: error S001: found ";", expected a number, an identifier, "(" or "["']),
        ("", ['1:1: error S001: found the end of the text, expected "begin"']),
        ("begin a := 1 end b", ['1:18: error S001: found the identifier "b", expected the end of the text']),
        (
            "begin a := ((1) + (2)\n\n",
            [
                '1:22: error S001: found the end of the text, expected ")", "+" or "/"',
                '1:12: note: this "(" is still open',
            ],
        ),
        (
            "begin begin a := 1 end",
            [
                '1:23: error S001: found the end of the text, expected ";" or "end"',
                '1:1: note: this "begin" is still open',
            ],
        ),
        ("begin goto a end", ["1:7: error E9: there are no jumps"]),
        (
            "begin a := [1 end",
            ['1:15: error E7: found "end", expected "+", "/" or "]"', '1:12: note: this "[" is still open'],
        ),
    ],
)
def test_messages(text, expected):
    assert messages(text) == expected


@pytest.mark.parametrize(
    ("text", "beginning"),
    [
        ('begin print "abc\nend', "1:13: error S002: the string that opens here is not closed"),
        ("begin a := 1 /* abc; b := 1 end", "1:14: error S002: the comment that opens here is not closed"),
        ("begin {- {- -} a := 1 end", "1:7: error S002: the comment that opens here is not closed"),
        ("begin print “a” end", "1:13: error S001: found the typographic quote “ (U+201C LEFT DOUBLE QUOTATION MARK)"),
        ("begin a\u00a0:= 1 end", "1:8: error S001: found a no-break space (U+00A0 NO-BREAK SPACE)"),
        ("begin a := \x07 end", "1:12: error S001: found the character U+0007,"),
    ],
)
def test_faults_of_symbols(text, beginning):
    [message] = messages(text)
    assert message.startswith(beginning)


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("begin a := ;\nb := ;\nc := end", [1, 2, 3]),
        ("begin a := + + 1 2 ) ( ;\nb := 1 end", [1]),
        ("begin a := 1\nb := 2;\nc := 3;\nd 4 end", [2, 4]),
        ("begin a := 1;\nend end;\nb := 1 end", [2]),
        ("a := 1; b := 2;\nbegin c := * end end", [1, 2]),
        ("begin a := 0;\nb := 0 + ;\nc := 0 end", [1, 2]),
        ("begin a := 0 1;\nc := 0 end", [1]),
    ],
)
def test_each_faulty_unit_is_reported_once_and_causes_no_fault_of_meaning(text, lines):
    assert [diagnostic.line for diagnostic in support.load(BLOCKS).translate(text).diagnostics] == lines


def test_the_units_after_a_faulty_one_are_analysed():
    units = support.load(BLOCKS).analyze("begin a := 1; b := + 2; c := 3; d := 4 end").units
    assert list(map(show, units)) == ["a 1 [STORE]", "c 3 [STORE]", "d 4 [STORE]"]


def test_backing_up_past_a_slash_is_an_error():
    package = support.load('SYNTAX\ns = a | b\na = I / "!"\nb = I "?"\nSYNTAX END\n')
    assert [error.message for error in package.analyze("x ?").diagnostics] == ['found "?", expected "!"']


def test_the_number_of_messages_is_limited():
    diagnostics = support.load(BLOCKS).translate("begin " + "a := ; " * 5000).diagnostics
    assert [one.code for one in diagnostics] == ["S001"] * 100 + ["S005"]


def test_a_block_with_no_slash_inside_hides_no_errors():
    package = support.load('SYNTAX\np = (s /)*\ns = I "=" N ";" | "{" s* "}"\nSYNTAX END\n')
    assert [error.line for error in package.analyze("a = ;\nb = 1;\nc = ;\nd = ;").diagnostics] == [1, 3, 4]


def test_an_operator_that_cannot_be_chained():
    levels = 'none "<" | ">"\n left "+" | "-" | "|" | "&"\n left "*" | "/" | "%"'
    [error] = support.load(f"SYNTAX\ne = operators N:\n {levels}\nSYNTAX END\n").analyze("1 < 2 < 3").diagnostics
    assert error.message == 'found "<", expected an operator other than this or the end of the text'
