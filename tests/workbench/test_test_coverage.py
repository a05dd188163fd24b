"""What counts as reached. Alternatives are shown as they were written."""

import pytest
import support

from colc import pipeline
from colc.methods.catalogue import METHODS
from colc.runtime.mstructure import show
from colc.runtime.source import Source
from colc.workbench.coverage import Coverage, Reach

DAILY = pytest.mark.parametrize("method", ["descent", "lr", "general"])


def missed(description, *texts, method=None):
    """Also holds the analyzer with probes to the one without."""
    description += "SYNTAX END\n" * ("SYNTAX" not in description)
    path = support.save(description)
    coverage, reach = Coverage(pipeline.check(pipeline.read(path), method)), Reach()
    for text in texts:
        analysis, more = coverage.measure(Source(text))
        plain = support.load(description, method=method).analyze(text)
        assert (list(map(show, analysis.units)), analysis.failed) == (list(map(show, plain.units)), plain.failed)
        reach |= more
    return [
        one.span.text + one.title[3:9] * one.title.startswith(("the true", "the false"))
        for number, one in coverage.alternatives.items()
        if number not in reach.probes
    ] + [name for name in coverage.routines if name not in reach.routines]


@pytest.mark.parametrize("method", METHODS)
def test_every_method(method):
    grammar = 's = "a" t [A] | "b" t [B] | "c"\nt = I @ | N @\n'
    assert missed(grammar, "a x", "c", method=method) == ['"b" t [B]', "N @", "B"]


@DAILY
def test_an_alternative_that_was_backed_out_of_does_not_count(method):
    grammar = 's = t "!" | I I u "?"\nt = I I N [T]\nu = N [U]\n'
    assert missed(grammar, "a b 1 ?", method=method) == ['t "!"', "t = I I N [T]", "T"]


@DAILY
def test_left_recursion_and_common_beginnings(method):
    grammar = 'e = e "+" t | e "-" t | t\nt = I "(" e ")" | I "[" e "]" | I\n'
    assert missed(grammar, "a - b[c]", method=method) == ['e "+" t', 'I "(" e ")"']


@DAILY
def test_operators_options_and_repetitions(method):
    grammar = 's = ("x" N)? ("y" N)* e\ne = operators I:\n  left "+" [ADD] | "-" [SUB]\n  prefix "!"\n'
    assert missed(grammar, "y 1 a + b", method=method) == ['"x" N', '"-"', '"!"', "SUB"]
    assert missed(grammar, "x 1 ! a - b + c", method=method) == ['"y" N']


@DAILY
def test_a_rule_with_parameters_counts_once(method):
    grammar = 's = pair<I> pair<N>\npair<x> = "(" x ")" | "[" x "]" | "<" x ">"\n'
    assert missed(grammar, "(a) [1]", method=method) == ['"<" x ">"']


def test_equal_repetitions_stay_one_unit_for_lr():
    grammar = 's = ("a" | "b")+ "!" | ("a" | "b")+ "?" | "c" I* | "d" I*\n'
    assert missed(grammar, "a ?", "c x", "d", method="lr") == ['("a" | "b")+ "!"', '"b"', "I"]


def test_equal_ways_cause_no_conflict():
    assert missed('s = "a"? "a"? "b"\n', "a a b", "a b", method="lr") == []


@pytest.mark.parametrize("method", ["top-down", "bottom-up", "operator"])
def test_a_repetition_that_a_classic_method_makes_left_recursive(method):
    assert missed('s = I ("+" I | "-" I)*\n', "a + b", method=method) == ['"-" I']


def test_a_common_beginning_that_ends_a_unit_is_still_read_once():
    assert missed('s = (I @ / | N @ /) "!" | (I @ / | N @ /) "?"\n', "a ?", "1 !") == []


def test_what_only_look_ahead_uses_is_left_out():
    assert missed('s = &sign ANY | I\nsign = "+" | "-"\n', "+") == ["I"]


@DAILY
def test_an_error_alternative(method):
    grammar = 's = "(" I (")" | [error E1 "no bracket"]) ";"\n'
    assert missed(grammar, "(a);", method=method) == ['[error E1 "no bracket"]']
    assert missed(grammar, "(a);", "(a;", method=method) == []


def test_the_sides_of_statements():
    table = 'S: *"(" ? & FR\n   (T) ? &\n   *")" ? TR & E1, AT\nT: I ? (A) TR & (B) TR\n'
    assert missed(table, "( ]") == ['*")" ? TR & E1, AT true ', "T: I ? (A) TR & (B) TR true ", "A"]
    assert missed(table, "( ]", "(a)") == []


def test_a_question_is_answered_by_the_translator():
    description = """SYNTAX
  s = ("type" I [TYPE] @ / | I &[IS_TYPE] "*" / | I "*" I /)*
SYNTAX END
SEMANTICS
  cell known = None
  TYPE @name: known = name
  IS_TYPE @name: give name == known
SEMANTICS END
"""
    assert missed(description, "type t t *") == ['I "*" I /']
    assert missed(description, "a * b") == ['"type" I [TYPE] @ /', 'I &[IS_TYPE] "*" /', "TYPE"]
