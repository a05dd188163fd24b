"""Semantic Statements in whole descriptions, through the commands and the generated package."""

import pytest
from support import load, run_colc, run_python, save

DIVIDE = """\
SYNTAX
  list = (N @ N @ [DIVIDE] /)*
SYNTAX END

SEMANTICS
  DIVIDE(a, b):
      top = int(a)
      code top // int(b)
SEMANTICS END
"""


def test_a_failure_names_the_description_and_the_source(tmp_path):
    description = save(DIVIDE, "divide")
    built = description.parent / "divide_compiler"
    assert run_colc("build", description, "-o", built).returncode == 0
    for done in (
        run_colc("compile", description, "-", stdin="6 3\n 1 0", cwd=tmp_path),
        run_python("-S", "-m", "divide_compiler", "-", stdin="6 3\n 1 0", cwd=built.parent),
    ):
        assert (done.returncode, done.stdout) == (1, "")
        assert ":2:2: error T001: DIVIDE failed at divide.col:8: ZeroDivisionError" in done.stderr


def test_python_beside_the_description_runs_only_in_a_translation(tmp_path):
    text = "SYNTAX\n a = I [A] @\nSYNTAX END\nSEMANTICS\n from host import shout\n A @x: code shout(x)\nSEMANTICS END\n"
    description = save(text, files={"host.py": "print('imported')\nshout = str.upper\n"})
    assert run_colc("build", description, cwd=tmp_path).stdout.count("imported") == 0
    assert run_colc("compile", description, "-", stdin="hi", cwd=tmp_path).stdout == "imported\nHI\n"


@pytest.mark.parametrize("depth", [3, 10000])
def test_a_tree_of_any_depth(depth):
    package = load("""
SYNTAX
  nest = {"(" nest? ")"} [TREE "nest"]
SYNTAX END
SEMANTICS
  TREE(children) @name: give Tree(name, children)
SEMANTICS END
""")
    first, second = (package.translate("(" * depth + ")" * depth).value for _ in range(2))
    assert first == second
    assert repr(first) == "Tree('nest', [" * depth + "])" * depth


def test_the_translator_is_the_same_under_any_hash_seed(tmp_path):
    for seed in (1, 2):
        run_colc("build", "subset", "-o", tmp_path / str(seed), env={"PYTHONHASHSEED": seed})
    first, second = ((tmp_path / seed / "translator.py").read_text("utf-8") for seed in "12")
    assert "class Translator" in first
    assert first == second
