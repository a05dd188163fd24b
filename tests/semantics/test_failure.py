"""What an `else` takes, and what it leaves to be reported as a fault of the description."""

import pytest

PRELUDE = """
table t(v)
record Pair(left, right)
constant SIZES = {"int": 4}
constant ADD = lambda a, b: a + b
procedure first(values): give values[0]
procedure add(a, b): give a + b
procedure refuse(x): fail
procedure outdent(x): dedent
at start: enter t["old"] (v = [])
"""


@pytest.mark.parametrize(
    ("statement", "code"),
    [
        ('enter t["old"] (v = 1)', "E1"),
        ('enter t["new"] (v = SIZES["real"])', "T001"),
        ('enter t["new"] (v = int("x"))', "T001"),
        ('enter t["new"] (v = refuse(1))', "E1"),
        ('code t["new"].v', "E1"),
        ('code first(t["old"].v)', "T001"),
        ('code t["old"].v[0]', "T001"),
        ('code t["old"].v + 1', "T001"),
        ('outdent(t["old"])', "T001"),
        ('refuse(t["old"])', "E1"),
        ('Pair(_, _) = t["old"].v', "E1"),
        ('code SIZES["real"]', "E1"),
        ("code first([])", "T001"),
        ("Pair(_, _) = first([])", "T001"),
        ("Pair(_, _) = first([1])", "E1"),
        ("code refuse(1)", "E1"),
        ('code int("x")', "E1"),
        ("code 1 // 0", "E1"),
        ('code 1 + "a"', "E1"),
        ('code SIZES["int"][0]', "E1"),
        ("code len(5)", "E1"),
        ('code sqrt("a")', "E1"),
        ('code SIZES["int"].upper()', "E1"),
        ("code [-x for x in SIZES]", "E1"),
        ('code ADD(1, "a")', "E1"),
        ("code add(*[1])", "E1"),
        ('code add(1, "a")', "T001"),
        ('code [add(1, x) for x in "a"]', "T001"),
    ],
)
def test_else_takes_the_failures_of_its_statement(bench, statement, code):
    assert [each[0] for each in bench.said([PRELUDE, f'A: {statement} else fault E1 "no"'])] == [code]


def test_poison_is_no_unfit_value(bench):
    semantics = 'procedure bad(): fault E1 "bad"\nX: give bad()\nA(x): code "a".startswith(x) else fault E2 "unfit"'
    assert [code for code, *_ in bench.said(semantics, "[X] [A]")] == ["E1"]


@pytest.mark.parametrize("runner", ["RUN(all)", "at end(all)"])
def test_a_failure_in_a_walk_stands_at_the_tree_that_was_reached(bench, runner):
    semantics = f"""
        record Number(text)
        record Kind(name)
        constant WHOLE = Kind("whole")
        N @text: give Number(text)
        BOTH(a, b): give [a, b]
        procedure value(Number(text)): give read(WHOLE, text)
        procedure read(kind, text): give int(text)
        {runner}:
            for each in all: code value(each)
    """
    [(code, place, *_)] = bench.said(semantics, "[N] 1 [N] x [BOTH] [RUN]")
    assert (code, place) == ("T001", "x [BOTH] [RUN]")
