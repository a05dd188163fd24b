"""Faulty three-address code is refused at its place, and what is accepted can be run."""

import random
import re

import pytest
import support

import colc
from colc import targets

REFUSED = [
    ("x := 2147483648", "1:6 E101"),
    ("x := " + "9" * 5000, "1:6 E101"),
    ("x := 1e999", "1:6 E101"),
    ('x := "\\q"', "1:6 E101"),
    ("int a; a:", "2:1 E102"),
    ("procedure f(int a); real a; end", "2:6 E102"),
    ("x := y; z := x + 1; w := q", "1:6 E103, 3:6 E103"),
    ("t := 1; procedure f(); write(1, t); end", "3:10 E103"),
    ("x := sqrt", "1:6 E103"),
    ("goto inner; procedure f(); inner:; end", "1:6 E103"),
    ("a:; a := 1", "2:1 E104"),
    ("int i; i := 1.5", "2:1 E105"),
    ("if 1 goto a; a:", "1:4 E105"),
    ("int i; goto i", "2:6 E105"),
    ("int i; x := i[1]", "2:6 E105"),
    ("array int a; x := a[]", "2:6 E105"),
    ("array int a; a[1.0] := 1", "2:3 E105"),
    ("array int a; array bool b; new a copy b", "3:12 E105"),
    ("label a; p := ref a", "2:10 E105"),
    ("x := 1 is int", "1:6 E105"),
    ("x := true + 1", "1:6 E106"),
    ("procedure f(); end; f(1)", "3:1 E106"),
    ("sqrt()", "1:1 E106"),
    ("x := stop()", "1:1 E107"),
    ("return 1", "1:8 E107"),
    ("procedure f() label; a:; return a; end", "3:8 E108"),
    ("procedure f() any; int i; p := ref i; return p; end", "4:8 E108"),
    ("array int a; new a[" + ",".join(["1:1"] * 33) + "]", "2:5 E109"),
]


@pytest.mark.parametrize(("text", "expected"), REFUSED, ids=lambda value: value[:40])
def test_refused(text, expected):
    result = colc.load("tac").translate(text.replace("; ", "\n"))
    assert ", ".join(f"{each.line}:{each.column} {each.code}" for each in result.diagnostics) == expected


def test_damaged_programs_are_refused_or_give_valid_code():
    llvm = pytest.importorskip("llvmlite.binding")
    r = random.Random(1)
    examples = [path.read_text("utf-8") for path in sorted(support.ROOT.glob("languages/tac/examples/*.tac"))]
    accepted = 0
    for _ in range(150):
        symbols = re.findall(r'"(?:[^"\\]|\\.)*"|[\w.]+|[:<>!]=|[^ ]', r.choice(examples))
        symbols[r.randrange(len(symbols))] = r.choice([*symbols, ""])
        text = " ".join(symbols)
        result = colc.load("tac").translate(text)
        assert all(each.code[0] in "SE" for each in result.diagnostics), text
        if not result.failed:
            accepted += 1
            compile(result.code, "object code", "exec")
            llvm.parse_assembly(targets.emit(targets.TAC_SOURCE, text, "p", "llvm", load=colc.load).decode()).verify()
    assert accepted > 5


def test_loops_and_expressions_are_recovered():
    text = "line 1; real x, y; top:; if x > y goto out; t1 := x * y; t2 := t1 + 1.0; x := t2; goto top; out:; stop()"
    code = colc.load("tac").translate(text.replace("; ", "\n")).code
    assert re.search(r"while True:\s+if x_1 > y_1:\s+break\s+x_1 = \(x_1 \* y_1\) \+ 1.0\n", code)
