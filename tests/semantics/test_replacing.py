"""Declarations of one name in several files."""

import pytest

from colc.checks.semantics import check_semantics
from colc.generator.translator import translator_text
from colc.notation.semantics import parse_semantics
from colc.notation.semantics_merging import merge_semantics
from colc.runtime.source import Source

LIBRARY = """
record Loop(head)
constant LIMIT = 1
cell count = 10
fresh label "L"
table names(value = LIMIT) by block
from math import gcd
procedure value(Loop(head)): give head
procedure value(other): give other
procedure scaled(value, by = LIMIT): give value * by
procedure library():
    count += 1
    open names
    value = value(Loop(2))
    match 1:
        case LIMIT: label = fresh label
    entry = enter names["a"]
    give [value, count, label, entry.value, [count for count in [7]], (lambda gcd: gcd)(3), gcd(4, 6), max(1, 2)]
"""
RESULT = [2, 11, "L1", 1, [7], 3, 2, 2]


@pytest.mark.parametrize(
    ("declaration", "use", "own"),
    [
        ("procedure value(a, b): give a + b", "value(1, 2) + scaled(value = 2)", 5),
        ("record Loop(a, b)", "str(Loop(1, 2))", "Loop(1, 2)"),
        ("record Loop(a)\nprocedure value(Loop(a)): give -a", "value(Loop(1))", -1),
        ("constant LIMIT = 5", "LIMIT * scaled(1)", 5),
        ("cell count = 0", "count", 0),
        ("fresh label 'M'", "fresh label", "M1"),
        ("stack names", "names.depth", 0),
        ("procedure gcd(): give 0", "gcd()", 0),
        ("from math import gcd", "gcd(3, 6)", 3),
        ("procedure max(): give 0", "max()", 0),
    ],
)
def test_a_namesake_leaves_the_included_file_its_own(bench, declaration, use, own):
    texts = [LIBRARY, f"{declaration}\nA: give (library(), {use})"]
    assert [each.code for each in bench.check(texts)] == ["D314"] * declaration.startswith("constant")
    assert bench.value(texts) == (RESULT, own)


@pytest.mark.parametrize(
    ("declaration", "index", "value"),
    [
        ("procedure value(Loop(head)): give -head", 0, -2),
        ("procedure value(Loop(head) as loop): give replaced(loop) + head", 0, 4),
        ("cell count = replaced * 2", 1, 21),
        ("cell count = 0", 1, 1),
        ("fresh label 'M'", 2, "M1"),
        ("procedure max(a, b): give 0", 7, 0),
    ],
)
def test_replace_holds_for_all_files(bench, declaration, index, value):
    expected = [*RESULT[:index], value, *RESULT[index + 1 :]]
    assert bench.value([LIBRARY, f"replace {declaration}\nA: give library()"]) == expected


@pytest.mark.parametrize("text", ["procedure value(Loop(head)): give 0", "passes a, c"])
def test_a_clause_or_the_passes_are_not_replaced_silently(bench, text):
    [found] = bench.check([LIBRARY + "passes a, b", text])
    assert (found.code, found.source.name, found.notes[0].source.name) == ("D303", "part1.col", "part0.col")
    assert "`replace`" in found.message


def test_replace_takes_the_nearest_of_several(bench):
    texts = [
        "constant N = 1\nprocedure low(): give N",
        "constant N = 2\nprocedure middle(): give N",
        "replace constant N = 3\nA: give (low(), middle(), N)",
    ]
    assert bench.value(texts) == (1, 3, 3)


def test_each_replacement_reaches_the_one_before(bench):
    texts = [
        "constant N = [1]\nprocedure f(n): give 'a' + f(n - 1) if n else '.'",
        "replace constant N = [*replaced, 2]\nreplace procedure f(n): give 'b' + replaced(n)",
        "replace constant N = [*replaced, 3]\nreplace procedure f(n): give 'c' + replaced(n)\nA: give (N, f(1))",
    ]
    assert bench.check(texts) == []
    assert bench.value(texts) == ([1, 2, 3], "cbacb.")


def test_replaced_means_nothing_elsewhere(bench):
    [found] = bench.check(["procedure f(): give replaced()\nA: give f()"])
    assert (found.code, "replaces an included one" in found.message) == ("D304", True)


def test_a_file_sees_what_its_nearest_includer_sees(bench):
    files = {
        "chapter": ("procedure inner(): give N", ()),
        "other": ("constant N = 1", ()),
        "book": ("cell unused", ("chapter", "other")),
        "helper": ("procedure outer(): give N", ()),
        "main": ("constant N = 2\nA: give (inner(), outer())", ("chapter", "other", "book", "helper")),
    }
    parts = [parse_semantics(Source(text, name), 0, len(text)) for name, (text, _) in files.items()]
    semantics = merge_semantics(parts, lambda outer, inner: inner.name in files[outer.name][1])
    assert [each.severity for each in check_semantics(semantics)] == ["warning"]
    assert bench.drive(bench.load(translator_text(semantics)), "[A]").value == (1, 2)


PRIVATE = """
cell _count = 10
constant _LIMIT = 11
record _Pair(a)
procedure _next():
    _count += 1
    match _Pair(_count):
        case _Pair(_LIMIT): give "limit"
        case _Pair(_other): give _other
procedure library(): give _next()
"""


@pytest.mark.parametrize(
    "text",
    [
        "A:\n _count = 5\n give (library(), library(), _count)",
        "cell _count = 4\nA:\n _count += 1\n give (library(), library(), _count)",
        "constant _LIMIT = 5\nprocedure _next(): give _LIMIT\nA: give (library(), library(), _next())",
    ],
)
def test_a_name_with_an_underscore_belongs_to_its_file(bench, text):
    assert bench.check([PRIVATE, text]) == []
    assert bench.value([PRIVATE, text]) == ("limit", 12, 5)


def test_files_side_by_side_may_have_the_same_private_names():
    parts = [parse_semantics(Source(text), 0, len(text)) for text in (PRIVATE, PRIVATE.replace("library", "other"))]
    assert list(check_semantics(merge_semantics(parts, lambda outer, inner: False))) == []


@pytest.mark.parametrize("text", ["A: give _count", "A: give _next()", "replace cell _count = 1"])
def test_a_private_name_cannot_be_reached(bench, text):
    [found] = bench.check([PRIVATE, text])
    assert (found.code, found.source.name) == ("D304", "part1.col")


def test_an_include_cannot_change_what_a_pattern_means(bench):
    assert bench.value(["constant a = 1", "A:\n match 2:\n  case a: give a"]) == 2


def test_a_statement_may_be_written_like_a_call(bench):
    semantics = """
        buffer data
        table names by block
        procedure write(x): code "<{x}>"
        A:
            code("a") to data
            open(names)
            match(names.depth):
                case 1: code("b"); code("c") + "d"
            emit(data) else pass
            write("e")
            write ("f")
    """
    assert bench.code(semantics) == "b\ncd\na\n<e>\nf"


def test_replaced_names_a_built_in(bench):
    texts = ["A: give quote('a')", "replace procedure quote(x): give replaced(x) + '!'"]
    assert bench.value(texts) == '"a"!'
    assert bench.value([*texts, "replace procedure quote(x): give replaced(x) + '?'"]) == '"a"!?'


def test_a_replaced_constant_may_use_those_above_it_and_be_a_default(bench):
    base = "constant W = 70\nconstant TWICE = 2 * W\nprocedure pad(width = W): give width\nA: give (TWICE, pad())"
    assert bench.value([base, "constant X = 2\nconstant Y = X + 3\nreplace constant W = replaced + Y"]) == (150, 75)
    assert "D309" in [one.code for one in bench.check([base, "replace constant W = X\nconstant X = 2"])]


@pytest.mark.parametrize("name", ["f", "format"])
@pytest.mark.parametrize(
    "body", ["(NAME): give NAME(1)", "(g):\n NAME = g\n give NAME(1)", "(g):\n for NAME in [g]: give NAME(1)"]
)
def test_a_local_that_is_called_is_not_captured(bench, name, body):
    base = f"procedure apply{body.replace('NAME', name)}"
    assert bench.value([base, "procedure f(x): give 0\nA: give apply(lambda x: x + 1) + f(0)"]) == 2


def test_a_local_may_get_its_first_value_from_its_namesake(bench):
    semantics = "procedure f(x): give x + 1\nA:\n f = [f(x) for x in (1, 2)]\n len = len(f)\n give (f, len)"
    assert list(bench.check(semantics)) == [] and bench.value(semantics) == ([2, 3], 2)


def test_a_local_that_has_its_value_hides_its_namesake(bench):
    assert bench.value("procedure adder(n): give lambda x: x + n\nA:\n adder = adder(5)\n give adder(1)") == 6


def test_a_routine_is_replaced_pass_by_pass(bench):
    assert bench.code(["passes one, two\nA in all: code 'old'", "A: code 'new'"]) == "old\nnew\n"


def test_a_built_in_is_not_taken_from_a_neighbour_in_silence():
    texts = ("A: give max(1, 2)", "procedure max(a, b): give 7\nB: give max(1, 2)")
    parts = [parse_semantics(Source(text), 0, len(text)) for text in texts]
    [found] = check_semantics(merge_semantics(parts, lambda outer, inner: False))
    assert (found.code, found.source.text) == ("D314", texts[1])


def test_a_constant_that_is_read_too_early_is_named(bench):
    [found] = bench.run("procedure p(): give LATE\nconstant EARLY = p()\nconstant LATE = 1\nA: pass").diagnostics
    assert "`LATE` has no value yet" in found.message
