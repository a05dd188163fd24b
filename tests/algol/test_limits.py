"""Deep and long programs, and the shape of the code for simple ones."""

import re

import pytest

import colc

DEPTH = 10_000
WRITE = "outinteger(1, 1)"


def nested(before, opening, inside, closing, after, depth):
    return f"begin {before}{opening * depth}{inside}{closing * depth}{after} end"


SHAPES = {
    "brackets": ("outinteger(1, ", "(0 + ", "1", ")", ")"),
    "a long sum": ("outinteger(1, ", "0 + ", "1", "", ")"),
    "subscripts": ("integer array a[1:1]; a[1] := 1; outinteger(1, ", "a[", "1", "]", ")"),
    "choices": ("outinteger(1, ", "if false then 0 else ", "1", "", ")"),
    "calls": ("integer procedure f(x); integer x; f := x; outinteger(1, ", "f(", "1", ")", ")"),
    "blocks": ("", "begin integer i; ", WRITE, " end", ""),
    "conditions": ("", "if true then begin ", WRITE, " end", ""),
    "loops": ("", "begin integer i; for i := 1 step 1 until 1 do ", WRITE, " end", ""),
    "procedures": ("", "begin procedure p; ", WRITE, "; p end", ""),
}


def code(text):
    result = colc.load("algol").translate(text)
    assert result.diagnostics == []
    return result.code


@pytest.mark.parametrize("shape", ["brackets", "a long sum", "calls", "blocks", "procedures"])
def test_deep_nesting_compiles_to_code_of_linear_size(shape):
    assert len(code(nested(*SHAPES[shape], DEPTH))) < 200 * DEPTH


@pytest.mark.parametrize("shape", SHAPES)
def test_nesting_runs(shape, run):
    assert run(nested(*SHAPES[shape], 120)) == (0, "1 ", "")


def test_subscripts_that_may_be_assigned_to_are_written_once():
    heading = "integer array a[0:1]; integer procedure f(x); integer x; f := x := 0; f("
    assert len(code(nested(heading, "a[f(", "a[0]", ")]", ")", 40))) < 40_000


MAN_OR_BOY = """begin real procedure A(k, x1, x2, x3, x4, x5); value k; integer k; {specification}
  begin real procedure B; begin k := k - 1; B := A := A(k, B, x1, x2, x3, x4) end;
    if k <= 0 then A := x4 + x5 else B
  end;
  outreal(1, A({k}, 1, -1, -1, 1, 0))
end"""


@pytest.mark.parametrize(
    ("k", "specification", "result"), [(10, "", "-67 "), (20, "real x1, x2, x3, x4, x5;", "-175416 ")]
)
def test_man_or_boy(k, specification, result, run):
    assert run(MAN_OR_BOY.format(k=k, specification=specification)) == (0, result, "")


def heading(declaration, call):
    text = code(f"begin integer i; real x; integer array a[1:1]; procedure p(v); {declaration}; {call} end")
    return re.sub(r"\.\d+", "", re.search(r"procedure p\.\d+\((.*)\)", text)[1])


@pytest.mark.parametrize(
    ("declaration", "call", "parameters"),
    [
        ("value v; integer v; v := 1", "p(i)", "int v"),
        ("integer v; x := v", "p(a[i])", "proc() int v"),
        ("integer v; v := 1", "p(i)", "ref int v"),
        ("integer v; v := 1", "p(i); p(a[i])", "proc() int v, proc() any v.place"),
        ("integer v; v := 1", "p(x)", "proc() int v, proc() any v.place"),
        ("real procedure v; x := v(1)", "p(sin); p(cos)", "proc(real) real v"),
        ("real procedure v; x := v(1)", "p(sin); p(entier)", "any v"),
    ],
)
def test_a_parameter_is_passed_in_the_simplest_way(declaration, call, parameters):
    assert heading(declaration, call) == parameters
