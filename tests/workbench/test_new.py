"""`colc new`"""

import shlex

import pytest
from support import run_colc, run_python


def test_a_new_project_works_at_once(tmp_path):
    done = run_colc("new", "a b/my-lang", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    ran, tested = (run_colc(*shlex.split(line)[1:], cwd=tmp_path) for line in done.stdout.splitlines()[1:])
    assert ran.stdout.split() == ["2", "3", "5", "7", "11", "13", "17", "19"]
    assert (tested.returncode, tested.stderr) == (0, "")
    project = tmp_path / "a b/my-lang"
    assert run_python("-m", "pytest", "-q", cwd=project).returncode == 0
    assert run_colc("fmt", "--check", "my-lang.col", cwd=project).returncode == 0
    (project / "examples/primes.out").write_text("4\n")
    assert run_python("-m", "pytest", "-q", cwd=project).returncode == 1


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / "calc").mkdir()
    (tmp_path / "calc/test_calc.py").write_text("mine")
    done = run_colc("new", "calc", cwd=tmp_path)
    assert done.returncode == 2
    assert "test_calc.py: error C004" in done.stderr
    assert {path.name: path.read_text() for path in (tmp_path / "calc").iterdir()} == {"test_calc.py": "mine"}


def test_nothing_is_left_of_a_project_that_cannot_be_written(tmp_path):
    (tmp_path / "calc").mkdir()
    (tmp_path / "calc/examples").write_text("a file")
    assert "error C003" in run_colc("new", "calc", cwd=tmp_path).stderr
    assert [path.name for path in (tmp_path / "calc").iterdir()] == ["examples"]


@pytest.mark.parametrize("name", ["", "1st", 'a"b', "calc.col"])
def test_a_name_that_will_not_do(name, tmp_path):
    assert run_colc("new", name, cwd=tmp_path).returncode == 2
    assert list(tmp_path.iterdir()) == []
