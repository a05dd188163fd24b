"""What `colc run` and `colc compile --emit` do with object code."""

import shutil
import subprocess

import pytest
import support

SUBSET = support.ROOT / "languages" / "subset" / "examples"
ECHO = """{target}
SYNTAX
  all = (G [LINE] @)*
SYNTAX END
SEMANTICS
  LINE @text: code unescape(text[1:-1])
SEMANTICS END
"""


def run(target, source, *flags, files=None, stdin=""):
    """Runs a language whose object code is the strings of its source."""
    description = support.save(ECHO.format(target=target), files={"p.txt": source, **(files or {})})
    return support.run_colc("run", description.name, "p.txt", *flags, cwd=description.parent, stdin=stdin)


def test_a_machine_gets_the_code_and_gives_the_status():
    files = {"m.py": "from near import shout\ndef run(code):\n    print(shout(code), input())\n    return 3\n"}
    done = run('TARGET "m.py"', '"a"', files=files | {"near.py": "shout = str.upper"}, stdin="b")
    assert (done.returncode, done.stdout) == (3, "A\n b\n")


@pytest.mark.parametrize(
    ("machine", "message"),
    [
        ("", "m.py: error C022: the machine has no function run(code)"),
        ("def run(code):\n    return code", "m.py: error C022: the machine's run(code) gave a str"),
        ("def run(code):\n    1 / 0", "m.py:2:5: error C023: the machine stopped: ZeroDivisionError"),
        ("def run(code):\n    raise SystemExit('full')", "m.py:2:5: error C023: the machine stopped: full"),
        ("\ndef run(", "m.py:2:1: error C023: the machine stopped: SyntaxError"),
    ],
)
def test_a_faulty_machine_is_reported(machine, message):
    done = run('TARGET "m.py"', '"a"', files={"m.py": machine})
    assert done.returncode == 1 and message in done.stderr


def test_object_code_in_col_translates_standard_input():
    source = '"SYNTAX" "all = (I [W] @)*" "SYNTAX END" "SEMANTICS" "  W @word: code word.upper()" "SEMANTICS END"'
    assert run("TARGET col", source, stdin="a b").stdout == "A\nB\n"
    assert run("TARGET col", source, stdin="a +").stderr.startswith("<stdin>:1:3: error S")
    assert run("TARGET col", '"SYNTAX" "a = b" "SYNTAX END"').stderr.startswith("<object code of p.txt>:2:5: error D")


def test_faults_name_the_source_and_faulty_code_does_not():
    assert run("TARGET tac", '"line 4" "x := 1 / 0"').stderr == "p.txt:4: error R002: division by zero\n"
    assert run("TARGET tac", '"x := y"').stderr.startswith("<three-address code of p.txt>:1:6: error E103")


def test_what_has_no_target_is_refused():
    assert "C020" in run("", '"a"').stderr
    assert "C021" in run("TARGET col", '"a"', "--native").stderr


def test_missing_tools_are_named(tmp_path):
    (tmp_path / "llvmlite.py").write_text("raise ImportError")
    done = support.run_colc("run", "subset", SUBSET / "formulas.txt", "--native", env={"PYTHONPATH": tmp_path})
    assert done.returncode == 1 and "pip install 'colc[native]'" in done.stderr
    pytest.importorskip("llvmlite")
    arguments = "compile", "subset", SUBSET / "formulas.txt", "--emit", "executable", "-o", tmp_path / "out"
    done = support.run_colc(*arguments, env={"PATH": tmp_path})
    assert done.returncode == 1 and "install gcc or clang" in done.stderr


@pytest.mark.skipif(not shutil.which("cc"), reason="needs cc")
def test_subset_runs_on_python_and_as_an_executable(tmp_path):
    pytest.importorskip("llvmlite")
    source, expected = SUBSET / "formulas.txt", (SUBSET / "formulas.out").read_text()
    assert support.run_colc("run", "subset", source).stdout == expected
    support.run_colc("compile", "subset", source, "--emit", "executable", "-o", tmp_path / "whole")
    support.run_colc("compile", "subset", source, "--emit", "object", "-o", tmp_path / "part.o")
    subprocess.run(["cc", "part.o", "-o", "linked", "-lm", "-pthread"], cwd=tmp_path, check=True)
    for program in ("whole", "linked"):
        assert subprocess.run([tmp_path / program], env={}, capture_output=True, text=True).stdout == expected
