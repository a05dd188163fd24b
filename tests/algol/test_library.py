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
            | "for" statement ";" expression [CONDITION] ";" statement statement [FOR]
            | "break" [BREAK] | "continue" [CONTINUE] | "put" {expression+ % ","} [PUT]
            | "new" I [NAME] @ {expression ":" expression} [NEW] | "let" I @ "=" expression [LET]
  expression = operators primary:
    left "||" [OR_ELSE]
    left "&&" [AND_THEN]
    none "<" [LESS] | "==" [EQUAL]
    left "+" [ADD] | "%" [REMAINDER] | "/" [DIVIDE]
  primary = I [NAME] @ | N [NUMBER] @ | G [TEXT] @ | "(" expression ")" | "!" primary [NOT]
          | "show" @ "(" {expression* % ","} ")" [SHOW] | "upper" primary [UPPER]
          | "twice" primary [TWICE] | "chr" primary [CHR] | "flag" primary [FLAG] | "void" primary [VOID]
SYNTAX END
SEMANTICS
  cell variables = {}
  at start:
      remove_operator("<", [STRING, STRING])
      define_conversion(INT, STRING, 'text({})')
      define_support('procedure show(string s)\n  count:=1+count\n  write(1, count)\n  write(1, s)\nend')
      define_support("int spare, count  # of calls")
      define_support("int unused")
      define_operator("twice", [INT], INT, '2 * {}')
      define_type("char", "a character", INT)
      define_conversion("char", STRING, 'char({})')
      define_type("flag", "a flag", INT)
      define_operator("output", ["flag"], None, 'wave({})')
      define_support('procedure wave(int n)\n  write(1, "F")\n  write(1, n)\nend')
  NAME @name:
      if name not in variables:
          variables[name] = new_variable({"i": INT, "x": REAL, "s": STRING, "a": "array int", "c": "char",
                                          "w": "array char", "m": "array array int"}[name[0]], name)
      give variables[name]
  TEXT @text: give string_constant(unescape(text[1:-1]))
  PRINT(item): give Perform(invocation(None, "show", [item], [STRING]))
  SHOW(name, items): give invocation(None, name, items, [STRING])
  UPPER(array): give operation(INT, 'upper({}, 1)', [array])
  TWICE(number): give unary("twice", number)
  CHR(number): give operation("char", '{}', [number])
  FLAG(number): give operation("flag", '{}', [number])
  VOID(node): give convert(node, None)
  PUT(items): give output(items)
  NEW(array, bounds): give allocate([array], bounds)
  LET(name, first): give assign(new_variable(first.type, name), first)
  FOR(start, test, step, body): give [start, Loop(None, test, body, step)]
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
        ("put 1 == 1 || 1 / i < 1, 1 == 2 && 1 / i < 1, 1 == 2 || 1 == 1 && 2 == 2", "truefalsetrue"),
        ('put "a" + "b" == "ab", (1 < 2) == (2 < 1)', "truefalse"),
        ("for i = 0; i < 9; i = i + 1 { if i == 1 continue if i == 3 break else {} put i } put i", "023"),
        ("while i < 3 { i = i + 1 if i < 3 {} else continue put i }", "12"),
        ("do { i = i + 1 if 1 < i continue put i } until 2 < i put i", "13"),
        ("while i < 2 { i = i + 1 while 0 < 1 break put i continue put 0 }", "12"),
        ("i = 3 new a 1 : i + 1 put upper a", "4"),
        ("put 1, flag 2", "1F2"),
        ("i = 4 put twice 3, twice i", "68"),
        ("c = chr 65 print c new w 1 : 2 put upper w", "1A2"),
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
        ("s = s + 1", 9, "the operator needs a string here, but this is an integer"),
        ("i = x % 2", 5, "the operator needs an integer here, but this is a real"),
        ("put !3", 6, "the operator needs a Boolean value here, but this is an integer"),
        (
            "put a == a",
            5,
            "the operator needs a number, a string or a Boolean value here, but this is an integer array",
        ),
        ("put s < s", 5, "the operator needs a number here, but this is a string"),
        ("put 1 && 1 < 2", 5, "a Boolean value is needed here, but this is an integer"),
        ("put 1 < 2 || 1", 14, "a Boolean value is needed here, but this is an integer"),
        ("put upper show(s)", 11, "a value is needed here, but this is a call that gives no value"),
        ("let i = show(s)", 9, "a value is needed here, but this is a call that gives no value"),
        ("put 1, a", 8, "a number, a Boolean value, a string or a flag is needed here, but this is an integer array"),
        ("put show(x)", 10, "a string is needed here, but this is a real"),
        ("put void 1", 10, "no value is needed here, but this is an integer"),
        ("put 1 m = 1", 7, "an array cannot hold an integer array"),
        ("c = 65", 5, "a character is needed here, but this is an integer"),
        ("i = w", 5, "an integer is needed here, but this is a character array"),
        ("put c + 1", 5, "the operator needs a number or a string here, but this is a character"),
        ("put show()", 5, "this takes 1 argument, but is given none"),
        ("new a 1 : x", 11, "an integer is needed here, but this is a real"),
        ("{ while 0 < 1 {} break }", 18, "this can stand only in a loop"),
        ("if 0 < 1 continue", 10, "this can stand only in a loop"),
        ("while 1 {}", 7, "a Boolean value is needed here, but this is an integer"),
        ("i = 2147483648", 5, "this number is greater than the greatest integer, 2147483647"),
    ],
)
def test_faults_of_type(compiler, text, column, message):
    assert [(fault.column, fault.message) for fault in compiler.translate(text).diagnostics] == [(column, message)]
