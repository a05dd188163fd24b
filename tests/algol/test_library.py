"""The library, under a language that is not ALGOL."""

import pytest
import support

import colc
from colc import targets

DESCRIPTION = r"""
INCLUDE "library/statements.col"
SYNTAX
  program   = (statement [EXECUTE] /)*
  statement = I [NAME] @ "=" expression [STORE] | "print" expression [PRINT] | "{" {statement*} "}"
            | "if" expression statement ("else" statement | [NOTHING]) [IF]
            | "while" expression statement [WHILE] | "do" statement "until" expression [REPEAT]
  expression = operators primary:
    none "<" [LESS] | "==" [EQUAL]
    left "+" [ADD] | "%" [REMAINDER] | "/" [DIVIDE]
  primary = I [NAME] @ | N [INTEGER] @ | G [TEXT] @
SYNTAX END
SEMANTICS
  cell variables = {}
  at start:
      define_operator("+", [STRING, STRING], STRING, '{} + {}')
      CONVERSIONS[INT, STRING] = 'text({})'
      SUPPORT["show"] = 'procedure show(string s)\n  count := count + 1\n  write(1, count)\n  write(1, s)\nend'
      SUPPORT["count"] = "int count"
      SUPPORT["unused"] = "int unused"
  NAME @name:
      if name not in variables:
          variables[name] = new_variable({"i": INT, "x": REAL, "s": STRING}[name[0]], name)
      give variables[name]
  TEXT @text: give string_constant(unescape(text[1:-1]))
  PRINT(item): give Perform(operation(None, support("show") + '({})', [convert(item, STRING)]))
SEMANTICS END
"""


@pytest.fixture(scope="module")
def compiler():
    return support.load(DESCRIPTION)


@pytest.mark.parametrize(
    ("text", "output"),
    [
        ("while i < 3 { i = i + 1 if i % 2 == 0 print i else print s }", "1223"),
        ("do i = i + 5 until 0 < i print i", "15"),
        ('s = "é\\"\\\\" s = s + "{}\\u0001" print s', '1é"\\{}\x01'),
        ('x = 7 if x / 2 < 4 if 3 < x / 2 print "half"', "1half"),
    ],
)
def test_what_programs_print(compiler, capfd, text, output):
    code = compiler.translate(text).code
    assert "unused" not in code
    assert targets.run("tac", code, "p", load=colc.load) == 0
    assert capfd.readouterr().out == output


def test_a_fault_names_the_line_of_its_operation(compiler, capfd):
    assert targets.run("tac", compiler.translate("x = 1\nx =\nx / i").code, "p", load=colc.load) == 1
    assert capfd.readouterr().err.startswith("p:3: error")


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("i = 1 / 2", 5, "an integer is needed here, but this is a real"),
        ("s = s + 1", 9, '"+" needs a string here, but this is an integer'),
        ("i = x % 2", 5, '"mod" needs an integer here, but this is a real'),
        ("while 1 {}", 7, "a Boolean value is needed here, but this is an integer"),
        ("i = 2147483648", 5, "this number is greater than the greatest integer, 2147483647"),
    ],
)
def test_faults_of_type(compiler, text, column, message):
    assert [(fault.column, fault.message) for fault in compiler.translate(text).diagnostics] == [(column, message)]
