"""One suite against every method. The grammar is in all the classes."""

import re

import pytest
import support

from colc import pipeline
from colc.methods.catalogue import METHODS
from colc.runtime.mstructure import show
from colc.runtime.source import Source

LISTS = """
LEXICON
  soft "let"
SYNTAX
  program    = [OPEN] "begin" statements "end" [CLOSE]
  statements = list
  list       = list ";" statement / | statement /
  statement  = I @ ":=" value [STORE] | "print" [PRINT "out"] value [WRITE]
  value      = N [NUMBER] @ | "-" value [NEGATE] | "[" {values} "]" [SUM] | "$" I [LOAD] @
  values     = more
  more       = more "," value | value
SYNTAX END
SEMANTICS
  cell names = {}
  cell out = []
  OPEN: out.append("open")
  CLOSE: out.append("close")
  STORE(name, value): names[name] = value
  PRINT @channel: out.append(channel)
  WRITE(value): out.append(value)
  NUMBER @digits: give int(digits)
  NEGATE(value): give -value
  SUM(values): give sum(values)
  LOAD @name:
      if name not in names:
          fault E301 "{name} has no value"
      give names[name]
  at end: give out
SEMANTICS END
"""
TEXT = "begin let := [1, -2, [3]]; print - $let end"


@pytest.fixture(scope="module", params=METHODS)
def method(request):
    return request.param


@pytest.fixture(scope="module")
def compiler(method):
    return support.load(LISTS, method=method)


def test_units(compiler):
    assert [*map(show, compiler.analyze(TEXT).units)] == [
        "[OPEN] let [{] [NUMBER] 1 [NUMBER] 2 [NEGATE] [{] [NUMBER] 3 [}] [SUM] [}] [SUM] [STORE]",
        "[PRINT] out [LOAD] let [NEGATE] [WRITE]",
        "[CLOSE]",
    ]


def test_places_are_those_of_descent(compiler):
    assert compiler.analyze("  " + TEXT).units == support.load(LISTS).analyze("  " + TEXT).units


def test_value(compiler):
    assert compiler.translate(TEXT).value == ["open", "out", -2, "close"]


def test_a_fault_of_meaning_has_its_place(compiler):
    result = compiler.translate("begin a := 1;\n print $b end")
    assert [*map(str, result.diagnostics)] == ["<text>:2:9: error E301: b has no value"]


@pytest.mark.parametrize(
    "text, column", [("", 1), ("begin a := 1 2 end", 14), ("begin a := ? end", 12), ("begin a := 1 end end", 18)]
)
def test_a_syntax_error_has_its_place(compiler, text, column):
    result = compiler.translate(text)
    assert [(one.code, one.column) for one in result.diagnostics] == [("S001", column)]
    assert (result.code, result.value) == ("", None)


def test_deep_nesting(compiler):
    depth = 5_000
    assert compiler.translate(f"begin print {'[-' * depth}7{']' * depth} end").value[2] == 7


def test_a_trace_changes_nothing_and_shows_every_symbol(compiler):
    steps = []
    source = Source(TEXT)
    assert compiler._COMPILER.analyze(source, None, steps.append).units == compiler.analyze(TEXT).units
    assert set(re.findall(r"\w+|:=|\S", TEXT)) <= {word for step in steps for word in step.split()}


def test_a_package_stands_alone_and_has_no_other_driver(method, tmp_path):
    checked = pipeline.check(pipeline.read(support.save(LISTS)), method)
    files = pipeline.generate(checked)
    for name, text in files.items():
        (tmp_path / "test_compiler" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "test_compiler" / name).write_text(text, "utf-8")
    drivers = [name for name, text in files.items() if "\nclass Driver(" in text]
    assert len(drivers) == 1
    assert ("runtime/descent/machine.py" in files) == (method == "descent")
    assert support.run_python("-m", "ruff", "check", "--isolated", "test_compiler", cwd=tmp_path).returncode == 0
    script = "import test_compiler as c; print(c.translate('begin print 1 end').value, c.translate('x').failed)"
    assert support.run_python("-S", "-c", script, cwd=tmp_path).stdout == "['open', 'out', 1, 'close'] True\n"
    assert '"print"' in pipeline.table(checked)
