"""What the library does for a language that leaves every check to it."""

import pytest
import support

LANGUAGE = """
INCLUDE "library/statements.col"
SYNTAX
  program   = (statement ";" [EXECUTE] /)*
  statement = "print" sum [PRINT] | "break" [BREAK] | "nest" [NEST] | "raw" sum | sum ("=" sum [STORE] | [DO])
  sum       = sum "/" primary [DIVIDE] | primary
  primary   = primary "[" sum "]" [INDEX] | N [NUMBER] @ | "row" "(" sum ")" [ROW]
            | "g" [G] | "switch" [SWITCH] | "&" "(" sum ")" [REFERENCE] | "*" "(" sum ")" [REFERENT]
SYNTAX END
SEMANTICS
  at start: define_support("procedure row(int n) array int\\narray int a\\nnew a[1:2]\\na[2] := n\\nreturn a\\nend")
  cell g
  at start: g = new_variable("array int", "g")
  at start: define_support("procedure switch() int\\n{g.text} := row(2)\\nreturn 2\\nend")
  G:                   give g
  SWITCH:              give invocation(INT, "switch", [])
  REFERENCE(target):   give reference(target)
  REFERENT(place):     give element(INT, place, [])
  ROW(n):              give invocation("array int", "row", [n], [INT])
  INDEX(array, index): give element(INT, array, [index])
  DO(any):             give Perform(any)
  PRINT(item):         give output([item])
  NEST:                give Perform(new_variable("array array int", "a"))
SEMANTICS END
"""


@pytest.fixture(scope="module")
def language():
    return support.save(LANGUAGE)


def test_any_expression_may_be_performed_or_indexed(language, execute):
    assert execute(language, "1; 1 / 2; row(1); row(1)[1] = 2; print row(7)[2];") == (0, "7", "")
    status, _, message = execute(language, "1 / 0;")
    assert status == 1 and "R002" in message


def test_an_array_is_evaluated_before_its_subscripts(language, execute):
    assert execute(language, "g = row(1); print g[switch]; g = row(1); g[2] = row(9)[switch]; print g[2];") == (
        0,
        "12",
        "",
    )


def test_a_reference_reads_and_writes_its_place(language, execute):
    assert execute(language, "g = row(1); *(&(*(&(g[2])))) = 5; print *(&(g[2]));") == (0, "5", "")


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("1 = 2;", "1:1: error E907"),
        ("print 1; 1 / 2 = 2;", "1:10: error E907"),
        ("print 1[1];", "1:7: error E903"),
        ("&(1);", "1:3: error E907"),
        ("&(g);", "1:3: error E906"),
        ("raw 1;", "1:5: error E908"),
        ("break;", "1:1: error E905"),
        ("nest;", "1:1: error E906"),
    ],
)
def test_faults(language, errors, text, fault):
    [found] = errors(language, text)
    assert found.startswith(fault)
