"""`colc diff`"""

import os

import pytest
import support

import colc
from colc import pipeline
from colc.lowering.grammar import lower_grammar
from colc.workbench.comparison import ONLY_NEW, ONLY_OLD, OTHERWISE, Version, shrink, tell_apart

SUMS = """SYNTAX
  list = "[" sum* % "," "]"
  sum  = sum "+" term [ADD] | term
  term = N [NUMBER] @ | "(" sum ")"
SYNTAX END
"""
MEANING = """SEMANTICS
  NUMBER @digits: code "push {digits}"
  ADD: code "add"
SEMANTICS END
"""


def version(text):
    path = support.save(text)
    return Version(lower_grammar(pipeline.read(path)), colc.load(path)._COMPILER)


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ("sum*", "sum+", {ONLY_OLD: "[]"}),
        ('| "(" sum ")"', '| "(" sum ")" | "?"', {ONLY_NEW: "[?]"}),
        ('"(" sum ")"', '"<" sum ">"', {ONLY_OLD: "[(1)]", ONLY_NEW: "[<1>]"}),
        ('"(" sum ")"', '"(" term ")"', {ONLY_OLD: "[(1+1)]"}),
        ('sum "+" term', 'term "+" sum', {OTHERWISE: "[1+1+1]"}),
        ('sum "+" term [ADD] | term', 'term ("+" term [ADD])*', {}),
    ],
)
def test_a_shortest_sentence_is_found(before, after, expected):
    found = tell_apart(version(SUMS), version(SUMS.replace(before, after)), ())
    digits = str.maketrans("023456789", "1" * 9, " ")
    assert {way: text.translate(digits) for way, text in found.items()} == expected


def test_a_change_in_the_lexicon():
    found = tell_apart(version(SUMS), version("LEXICON\n  N = /[0-9]+/\n" + SUMS), ())
    assert list(found) == [ONLY_OLD]
    assert len(found[ONLY_OLD]) == len("[ 1.1 ]")


def test_a_long_example_is_cut_down():
    old = version(SUMS.replace("SYNTAX\n", "LEXICON\n  skip |= /#.*/\nSYNTAX\n"))
    text = "[" + "1 + (2 + 3),\n" * 200 + "4 # four\n]"
    assert len(tell_apart(old, version(SUMS), [text])[ONLY_OLD]) < 10


def test_shrinking_keeps_what_holds():
    assert shrink("a bb c dd e", lambda text: "b" in text and "e" in text) == "b e"


def diff(new):
    files = {"new.col": new, "examples/a.txt": "[1 + 2]", "examples/a.code": "", "examples/b.txt": "[3]"}
    return support.run_colc("diff", "old.col", "new.col", cwd=support.save(SUMS + MEANING, "old", files).parent)


def test_no_difference():
    done = diff("-- The same.\n" + SUMS + MEANING)
    said = "no text was found that the two analyze differently\nexamples: 0 of 2 differ\n"
    assert (done.returncode, done.stdout, done.stderr) == (0, said, "")


def test_a_change_of_meaning_shows_in_the_examples():
    done = diff(SUMS + MEANING.replace('"add"', '"plus"'))
    assert done.returncode == 1
    assert done.stdout.startswith("--- examples/a.code by old.col\n+++ examples/a.code by new.col\n")
    assert "-add\n+plus\n" in done.stdout
    assert done.stdout.endswith("examples: 1 of 2 differ\n")


def test_a_change_of_syntax_that_no_example_shows():
    done = diff(SUMS.replace("sum*", "sum+") + MEANING)
    assert done.returncode == 1
    assert done.stdout.startswith('old.col accepts, and new.col refuses:\n    [ ]\n  1:3: found "]", expected')


def test_an_example_that_is_now_refused_shows_its_message_alone():
    shown = diff(SUMS.replace('"+"', '"&"') + MEANING).stdout
    assert "a.err by new.col" in shown and "a.code" not in shown


def test_a_faulty_version():
    done = diff("s = t\nSYNTAX END\n")
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.startswith("new.col:1:5: error")


@pytest.mark.skipif(not os.path.exists("/dev/stdin"), reason="needs /dev/stdin")
def test_a_version_from_a_pipe_and_what_the_programs_print():
    machine = "def run(code):\n    print(len(code.split()))\n"
    files = {"machine.py": machine, "examples/a.txt": "[1 + 2]", "examples/a.out": "5\n"}
    path = support.save('TARGET "machine.py"\n' + SUMS + MEANING, files=files)
    old = f"TARGET '{path.with_name('machine.py')}'\n" + SUMS + MEANING.replace('"add"', '"add two"')
    done = support.run_colc("diff", "/dev/stdin", path, stdin=old)
    assert (done.returncode, done.stderr) == (1, "")
    assert "-6\n+5\n" in done.stdout
