"""What people write who know another notation gets advice."""

import pytest
import support


@pytest.mark.parametrize(
    ("rules", "advice"),
    [
        ('s : "a" b\n  | c ;', "`name = ...`"),
        ('s ::= "a"', "`name = ...`"),
        ('s = "a" ;', "no semicolon"),
        ('s = "a".."z"', "belongs in the LEXICON"),
        ("s = /[a-z]+/", "belongs in the LEXICON"),
        ("s = I{2}", "no counts"),
        ('s = "a" -> first', "a mark"),
        ('s = "a" # remark', "`--`"),
        ("s = I EOF", "whole text"),
        ('s = I\n*"a" ? TR & FR', "needs a label"),
        ("s = word", "as `WORD`"),
        ('# remark\ns = "a"', "`--`"),
        ("s = I NEWLINE", "`indentation`"),
        ('s = word_list\nword_list = I {"," I}', "do not repeat"),
        ("s = I [rest]\nrest = N", "`rest?`"),
        ('s = ("+" | "-") [SIGN] @', "not the delimiter"),
        ('s = sign @\nsign = "+" | "-"', "not the delimiter"),
        ('s = I @ ("+" | "-") [OP] @ I @', "not the delimiter"),
        ('s = e sign @ e\ne = I @\nsign = "+" | "-"', "not the delimiter"),
        ('s = I @ "+"? @', "not the delimiter"),
        ("s = I / N", "write `|`"),
        ('s = value+\nvalue = N [NUMBER] @ / "(" value ")"', "write `|`"),
        ('s = ";" "#" )', "found `)`"),
    ],
)
def test_advice(rules, advice):
    assert advice in str(support.check(f"LEXICON\n  word = /a/\nSYNTAX\n{rules}\nSYNTAX END\n"))


@pytest.mark.parametrize("rules", ["s = I [A] / N [B]", "s = (I / N /)*", 's = t*\nt = I / N | "x"'])
def test_a_slash_that_is_meant_gets_none(rules):
    assert support.check(f"SYNTAX\n{rules}\nSYNTAX END\n") == []
