"""Random expressions do the same on Python, which folds them and omits checks, as in machine code."""

import itertools
import random
import shutil
import subprocess

import pytest

import colc
from colc import targets

CASES = 120

PRELUDE = """
int i, j
real x
array int a
procedure change() int
  i := i - 3
  x := - x
  write(1, "c")
  return 2
end
new a[-4:9]
a[2] := 7
x := 2.5
i := 5
j := -2
"""

LEAVES = {
    "int": ["i", "j", "i", "j", "1", "2", "3", "-1", "-7", "0", "46341", "1073741824", "2147483647", "-2147483648"],
    "real": ["x", "0.5", "-1.5", "0.0", "1e300", "3.0"],
    "bool": ["true", "false"],
}
FORMS = {
    "int": [f"{{int}} {sign} {{int}}" for sign in ("+", "-", "*", "div", "mod", "+", "-")]
    + ["- {int}", "abs({int})", "floor({real})", "round({real})", "a[{int}]", "change()", "{int} ^ 2", "{any} as int"],
    "real": [f"{{{left}}} {sign} {{real}}" for sign in "+-*/^" for left in ("int", "real")]
    + ["{int} / {int}", "{int} / {int}", "{int} as real", "{int} as real", "{real} ^ {int}", "{any} as real"]
    + [f"{name}({{real}})" for name in ("abs", "whole", "sqrt", "ln", "exp", "sin", "tan", "arctan")],
    "bool": ["{int} < {int}", "{real} >= {int}", "{real} != {real}", "{bool} and {bool}", "{bool} or {bool}"]
    + ["not {bool}", "{bool} = {bool}", "{any} is real"],
    "any": ["{int} as any"],
}


def random_case(seed):
    r, lines, numbers = random.Random(seed), [f"procedure case{seed}()"], itertools.count()

    def operand(kind, depth):
        if kind in LEAVES and (depth <= 0 or r.random() < 0.2):
            return r.choice(LEAVES[kind])
        first, *parts = r.choice(FORMS[kind]).split("{")
        text = first + "".join(operand(part.split("}")[0], depth - 1) + part.split("}")[1] for part in parts)
        name = f"t{next(numbers)}"
        lines.append(f"{name} := {text}")
        return name

    for line in range(1, 7):
        lines.append(f"line {line}")
        lines.append(f"write(1, {operand(r.choice(list(LEAVES)), 3)})")
    return "\n".join([*lines, "end\n"])


@pytest.mark.skipif(not shutil.which("cc"), reason="needs cc")
def test_random_expressions(tmp_path, capfd):
    pytest.importorskip("llvmlite")
    cases = range(CASES)
    choice = f"choice := readint(0)\ngoto choice of {', '.join(f'at{n}' for n in cases)}\n"
    text = PRELUDE + choice + "".join(f"at{n}:\ncase{n}()\nstop()\n{random_case(n)}" for n in cases)
    program = tmp_path / "cases"
    program.write_bytes(targets.emit("tac", text, "p", "executable", load=colc.load))
    program.chmod(0o755)
    for n in cases:
        native = subprocess.run([program], input=str(n + 1), capture_output=True, text=True)
        status = targets.run("tac", f"{PRELUDE}case{n}()\n{random_case(n)}", "p", load=colc.load)
        assert (status, *capfd.readouterr()) == (native.returncode, native.stdout, native.stderr), random_case(n)


def test_every_short_row_of_assignments_on_one_line(capfd):
    """Folding depends on how often and in what order each variable is read and written. Python gives the results."""
    steps = [(x, y) for x in "abc" for y in ("a", "b", "c", "7") if x != y]
    text, expected = ["line 1"], []
    for n, row in enumerate(itertools.product(steps, repeat=3)):
        values = {"a": 1, "b": 2, "c": 3, "7": 7}
        for target, source in row:
            values[target] = values[source]
        expected.append(str(values["a"]))
        body = [f"{target} := {source}" for target, source in row]
        text += [f"procedure p{n}(int a, int b, int c)", *body, "write(1, a)", "end", f"p{n}(1, 2, 3)"]
    assert targets.run("tac", "\n".join(text), "p", load=colc.load) == 0
    assert list(capfd.readouterr().out) == expected
