"""One program, typed in every way, is the same program."""

import re

import pytest

import colc

PROGRAM = """start: begin comment it's a 'test': BEGIN here;
  Boolean b; integer array a[1:2]; real long name 2;
  procedure p(x) next: (y); value x; real x; label y; if x > 0 then go to y;
  b := !(1 <= 2) & 1 >= 2 | 1 != 2 -> 1 < 2 == 1 = 2;
  longname2 := 1.5#-2 * 2 ^ 3; a[1] := 7 % 2;
  if b then begin outstring(1, "yes") end of it else p(1, start)
end of all
"""
WORD = re.compile(r"\b(?:begin|comment|Boolean|integer|array|real|procedure|value|label|if|then|go to|else|end)\b")
SIGN_WORDS = {"<=": "notgreater", ">=": "notless", "!=": "notequal", "->": "impl", "==": "equiv", "!": "not "}
SIGN_WORDS |= {"&": "and", "|": "or", "%": "div", "^": "power", "<": "less", ">": "greater", " = ": " equal "}
SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠", "->": "⊃", "==": "≡", "!": "¬", "&": "∧", "|": "∨", "%": "÷", "^": "↑"}
SIGNS |= {"*": "×", "#": "⏨", '"yes"': "‘yes’"}
ASCII = {"!=": "<>", "!": "~", "&": "/\\", "|": "\\/", "->": "=>", "^": "**", "#": "e", '"yes"': "`yes'"}
PUNCHED = {":=": ".=", ";": ".,", ":2": "..2", "[": "(/", "]": "/)", "%": "'/'", "#": "'10'", '"yes"': "'('yes')'"}


def replaced(text, signs):
    return re.sub("|".join(map(re.escape, signs)), lambda sign: signs[sign[0]], text)


def written(style, text=PROGRAM):
    return WORD.sub(lambda word: style(word[0]), text)


def quoted(word):
    return f"'{word.strip()}'"


def underlined(word):
    return re.sub(r"\w", "\\g<0>\u0332", word)


TEXTS = {
    "signs": replaced(PROGRAM, SIGNS),
    "ascii": replaced(PROGRAM, ASCII),
    "words": replaced(PROGRAM, SIGN_WORDS),
    "goto": PROGRAM.replace("go to", "goto").replace("Boolean", "boolean"),
    "capitals": written(str.upper),
    "capital words": written(str.upper, replaced(PROGRAM, {sign: word.upper() for sign, word in SIGN_WORDS.items()})),
    "titles": written(str.title),
    "quoted": written(quoted),
    "quoted capitals": written(lambda word: quoted(word.upper())),
    "quoted words": written(quoted, replaced(PROGRAM, {sign: quoted(word) for sign, word in SIGN_WORDS.items()})),
    "punched": written(quoted, replaced(PROGRAM, PUNCHED)),
    "underlined": written(underlined, replaced(PROGRAM, SIGNS)),
    "underscored": written(lambda word: re.sub(r"\w", r"_\g<0>", word)),
}


def code(text, spelling=None):
    result = colc.load("algol").translate(text, spelling=spelling)
    assert result.diagnostics == []
    return result.code


@pytest.mark.parametrize("name", TEXTS)
def test_a_spelling_is_recognised(name):
    assert code(TEXTS[name]) == code(PROGRAM)


def test_a_spelling_can_be_forced():
    mixed = PROGRAM.replace("else", "ELSE").replace("if b", "IF b")
    assert colc.load("algol").translate(mixed).failed
    assert code(mixed, "capitals") == code(PROGRAM)


def test_marked_words_may_be_names(run):
    text = "'begin''integer'begin,end;begin:=1;end:=2;'for'end:=begin'step'1'until'2'do'outinteger(1,end)'end'"
    assert run(text) == (0, "1 2 ", "")


def test_the_words_of_operators_may_be_names(run):
    text = (
        "begin integer div, less; procedure equal(or); outinteger(1, or); div := 7; less := 2; equal(div div less) end"
    )
    assert run(text) == (0, "3 ", "")


@pytest.mark.parametrize(
    ("comment", "warned"),
    [(" x := 1", True), ("\n outreal(1, 2)", True), ("\n go to out", True), (" of f(x)", False), ("\n of all", False)],
)
def test_a_statement_after_end_is_warned_of(comment, warned):
    result = colc.load("algol").translate(f"begin begin end{comment}; end")
    assert [warning.code for warning in result.diagnostics] == ["W101"] * warned
    assert not result.failed
