"""One suite for both back ends: what programs print, and how they fail."""

import os
import random
import subprocess
import sys

import pytest
import support

import colc
from colc import targets

EXAMPLES = support.ROOT / "languages" / "tac" / "examples"


@pytest.fixture(params=["python", "native"])
def flags(request):
    if request.param == "python":
        return []
    pytest.importorskip("llvmlite")
    return ["--native"]


@pytest.fixture
def run(flags, capfd):
    """Runs a program whose lines may be parted by `;`, and gives its status, output and messages."""

    def run(text):
        status = targets.run(targets.TAC_SOURCE, text.replace("; ", "\n"), "p.tac", load=colc.load, native=bool(flags))
        return status, *capfd.readouterr()

    return run


def test_man_or_boy_needs_no_setting(flags):
    assert support.run_colc("run", "tac", EXAMPLES / "man-or-boy.tac", *flags, stdin="20").stdout == "-175416\n"


OVERFLOW = "R001: integer overflow"
UNSET = "R010: an array, place, procedure or label is used before it has a value"
FAULTS = [
    ("i := 2147483647; j := i + 1", OVERFLOW),
    ("i := -2147483648; j := i - 1; k := j + 1; write(1, k)", OVERFLOW),
    ("i := 65536; j := i * 32768", OVERFLOW),
    ("i := -2147483648; j := - i", OVERFLOW),
    ("abs(-2147483648)", OVERFLOW),
    ("i := -2147483648 div -1", OVERFLOW),
    ("x := -2147483648 / -1; i := floor(x)", OVERFLOW),
    ("i := 2 ^ 31", OVERFLOW),
    ("i := 3 ^ 2147483647", OVERFLOW),
    ("i := round(2147483647.5)", OVERFLOW),
    ("x := exp(999); y := x - x; i := floor(y)", OVERFLOW),
    ("x := exp(999); i := floor(x)", OVERFLOW),
    ("array int a; new a[1:2]; n := 2147483647; i := n + 1; j := a[i]", OVERFLOW),
    ("array int a; array real r; new r[1:1]; r[1] := 1e10; new a copy r", OVERFLOW),
    ("i := 1 div 0", "R002: division by zero"),
    ("i := -1 mod 0", "R002: division by zero"),
    ("x := 1.5 / 0.0", "R002: division by zero"),
    ("array int a; new a[1:3]; i := a[0]", "R003: the subscript 0 is outside the bounds 1:3"),
    ("array int a; new a[-3:3]; a[4] := 1", "R003: the subscript 4 is outside the bounds -3:3"),
    ("array int a; new a[1:0]; a[1] := 1", "R003: the subscript 1 is outside the bounds 1:0"),
    ("array int a; new a[1:2, 5:6]; i := a[2, 7]", "R003: the subscript 7 is outside the bounds 5:6"),
    ("array int a; new a[1:2, 5:6]; p := ref a[3, 5]", "R003: the subscript 3 is outside the bounds 1:2"),
    (
        "array int a, b; new a[1:9]; new b[0:1]; a[9] := 1; new a[1:2]; b[2] := 1",
        "R003: the subscript 2 is outside the bounds 0:1",
    ),
    ("array int a; new a[1:2, 1:2]; i := a[1]", "R003: the number of subscripts is 1, but the array takes 2"),
    ("array int a; new a[1:2]; a[1, 1] := 0", "R003: the number of subscripts is 2, but the array takes 1"),
    ("array int a; new a[1:2]; lower(a, 2)", "R003: the array has no dimension 2"),
    ('byte("ab", 3)', "R003: the subscript 3 is outside the bounds 1:2"),
    ("array real a; new a[1:2000000000]", "R005: the array is too large"),
    ("array real a; new a[-2147483648:2147483647, 0:2147483647, 1:0]", "R005: the array is too large"),
    ('s := "x"; again:; s := s + s; goto again', "R005: the string is too long"),
    ("read(1)", "R007: channel 1 cannot be read"),
    ("write(16, 1)", "R007: channel 16 cannot be written"),
    ('number("1e")', "R007: a number is expected"),
    ('number("inf")', "R007: a number is expected"),
    ("i := 0 ^ 0", "R008: zero is raised to a power that is not positive"),
    ("x := 0.0 ^ -1.0", "R008: zero is raised to a power that is not positive"),
    ("i := 2 ^ -1", "R008: an integer is raised to a negative power"),
    ("x := -2.0 ^ 2.0", "R008: a negative number is raised to a real power"),
    ("sqrt(-1)", "R008: the square root of a negative number"),
    ("ln(0)", "R008: the logarithm of a number that is not positive"),
    ("x := exp(999); cos(x)", "R008: the angle is infinite"),
    ("char(256)", "R008: there is no byte 256"),
    ("fixed(1, 100)", "R008: a number cannot be written with 100 digits"),
    ("any a; a := 1.5; i := a as int", "R009: found real where int is needed"),
    ("any a; f := a as proc(any) any", "R009: found nothing where proc(any) any is needed"),
    ("array int a; i := a[1]", UNSET),
    ("array int a, b; new a copy b", UNSET),
    ("ref int p; p[] := 1", UNSET),
    ("proc() f; f()", UNSET),
    ("label way; goto way", UNSET),
    ("goto 3 of a, b; a:; b:", "R011: there is no label number 3 among the 2 of this jump"),
    ('fault("100%s é")', "R012: 100%s é"),
]


@pytest.mark.parametrize(("text", "message"), FAULTS)
def test_fault_names_its_line_and_keeps_the_output(run, text, message):
    assert run(f'write(1, "kept"); line 7; {text}') == (1, "kept", f"p.tac:7: error {message}\n")


def test_support_procedures_report_the_callers_line(run):
    text = (
        'source "a.bas"; procedure inner(); line 0; warn("w"); i := 1 div 0; end; '
        "procedure outer(proc() f); line 0; f(); end; line 30; outer(inner)"
    )
    assert run(text) == (1, "", "a.bas:30: warning R012: w\na.bas:30: error R002: division by zero\n")


def test_endless_recursion_is_blamed_and_not_what_it_calls(run):
    text = (
        "procedure brief(int n); if n = 0 goto out; m := n - 1; brief(m); out:; end; "
        "procedure endless(); brief(2); endless(); end; endless()"
    )
    assert run(text) == (1, "", "p.tac:7: error R004: the recursion is too deep\n")


def test_arrays_are_freed_by_new_by_return_and_by_a_jump(run):
    """These arrays have no elements, but count as nearly half of the limit."""
    text = (
        "procedure f(bool jumps); array bool a; new a[1:0, 1:90000000]; new a[1:0, 1:90000000]; "
        "if jumps goto again; end; int i; again:; i := i + 1; if i > 3 goto out; f(false); f(true); out:; write(1, i)"
    )
    assert run(text) == (0, "4", "")


def test_operands_are_read_when_their_instruction_runs(run):
    text = (
        "int x; array int a; procedure bump() int; x := x + 10; return 1; end; line 1; new a[0:99]; "
        "t1 := bump(); t2 := x + t1; write(1, t2); t3 := x; t4 := bump(); t5 := t3 + t4; write(1, t5); "
        "t6 := x + 0; t7 := bump(); a[t6] := t7; t8 := a[20]; write(1, t8); "
        "t9 := bump(); t10 := t9 = 1; t11 := false and t10; write(1, t11); write(1, x)"
    )
    assert run(text) == (0, "11111false40", "")


def test_variables_start_at_zero_in_every_call(run):
    text = "procedure f(bool set); unless set goto use; t := 5; use:; write(1, t); end; f(true); f(false)"
    assert run(text) == (0, "50", "")


def test_names_are_the_programs_own(run):
    text = "int def, é, è, a.b, a_b, main, write.1; procedure sqrt(); é := 1; a.b := 2; end; sqrt(); "
    assert run(text + "write(1, é); write(1, è); write(1, a.b); write(1, a_b)") == (0, "1020", "")


def test_frames_far_out_are_reached(run):
    depth = 60
    opening = "".join(f"procedure p{n}(int v{n}); " for n in range(depth))
    innermost = "".join(f"v0 := v0 + v{n}; " for n in range(1, depth, 2))
    closing = "".join(f"end; p{n}({n}); " for n in reversed(range(1, depth)))
    assert run(f"{opening}{innermost}{closing}write(1, v0); end; p0(0)") == (0, "900", "")


@pytest.mark.parametrize("depth", [15, 17, 120, 400])
def test_nesting_beyond_pythons_limits(run, depth):
    opening = "".join(f"a{n}:; if i > {n + 1} goto b{n}; i := i + 1; " for n in range(depth))
    loops = opening + "".join(f"goto a{n}; b{n}:; " for n in reversed(range(depth)))
    opening = "".join(f"if j < {n} goto c{n}; j := j + 1; " for n in range(depth))
    tests = opening + "".join(f"c{n}:; j := j + 1; " for n in reversed(range(depth)))
    assert run(f"int i, j; {loops}{tests}write(1, i); write(1, j)") == (0, f"{depth + 1}{2 * depth}", "")


def random_flow(seed):
    """A procedure of random jumps, and the blocks that it goes through, found by following the jumps directly."""
    r = random.Random(seed)
    size, wildness = r.randrange(2, 16), r.choice([0.1, 0.3, 0.6])

    def target(block):
        return r.randrange(size + 1) if r.random() < wildness else min(size, block + r.randrange(1, 4))

    ways = [[target(block) for _ in range(r.choice([1, 2, 2, 2, 3]))] for block in range(size)]
    text = f"procedure p{seed}(int state); line 1; int steps; procedure leave(label way); goto way; end; "
    for block, (first, *others) in enumerate(ways):
        text += f"b{block}:; write(1, {block}); steps := steps + 1; state := state * 75; state := state mod 65537; "
        if first <= block or any(other <= block for other in others):
            text += f"if steps > 40 goto b{size}; "
        text += f"t{block} := state mod {len(others) + 1}; "
        if len(others) == 2:
            text += f"u{block} := t{block} + 1; goto u{block} of b{first}, b{others[0]}, b{others[1]}; "
        elif others:
            text += f"if t{block} = 0 goto b{first}; goto b{others[0]}; "
        else:
            text += f"leave(b{first}); " if r.random() < 0.1 else f"goto b{first}; "
    text += f'b{size}:; write(1, "\\n"); end; '
    trace = ""
    for state in range(1, 6):
        text += f"p{seed}({state}); "
        block = steps = 0
        while block < size:
            trace, steps, state = f"{trace}{block}", steps + 1, state * 75 % 65537
            block = size if steps > 40 and min(ways[block]) <= block else ways[block][state % len(ways[block])]
        trace += "\n"
    return text, trace


def test_random_control_flow(run, flags):
    texts, traces = zip(*map(random_flow, range(20 if flags else 200)), strict=True)
    assert run("".join(texts)) == (0, "".join(traces), "")


def test_channels_are_files_and_input_ends(flags, tmp_path):
    (tmp_path / "p.tac").write_text(
        'write(3, "12 x\\r\\n")\ni := readint(3)\ns := readline(3)\nwrite(4, i)\nwrite(1, s)\nreadreal(0)'
    )
    done = support.run_colc("run", "tac", "p.tac", *flags, cwd=tmp_path, stdin=" \n", env={"FILE_4": "named"})
    assert (done.returncode, done.stdout, done.stderr) == (1, " x", "p.tac:6: error R006: end of input on channel 0\n")
    assert ((tmp_path / "FILE_3").read_bytes(), (tmp_path / "named").read_text()) == (b"12 x\r\n", "12")


def test_a_prompt_is_seen_and_a_closed_pipe_ends_quietly(flags, tmp_path):
    (tmp_path / "p.tac").write_text('write(1, "?")\ni := readint(0)\nagain:\nwrite(1, i)\ngoto again\n')
    command = [sys.executable, "-m", "colc", "run", "tac", tmp_path / "p.tac", *flags]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert os.read(process.stdout.fileno(), 1) == b"?"
        process.stdin.write(b"7\n")
        process.stdin.flush()
        assert process.stdout.read(3) == b"777"
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (141, b"")


@pytest.mark.parametrize("result", ["array int", "any"])
def test_a_returned_array_outlives_its_procedure(run, result):
    make = f"procedure make(int x) {result}; array int a, b; new a[0:99999]; new b[1:1]; a[7] := x; t := a; return t"
    uses = "p := make(5); q := make(9); p1 := p as array int; q1 := q as array int; i := p1[7]; j := q1[7]"
    assert run(f"{make}; end; {uses}; k := upper(p1, 1); write(1, i); write(1, j); write(1, k)") == (0, "5999999", "")


SHARING = {
    "made in a loop": (
        "array int row, last; new last[0:0]; again:; new row[0:0]; n := last[0]; n := n + 1; row[0] := n; "
        "last := row; if n < 4 goto again; write(1, n)",
        "4",
    ),
    "kept by an outer variable": (
        "array int kept; procedure f(int n); array int a; new a[0:99]; a[0] := n; if n = 7 goto out; kept := a; out:; "
        "end; f(42); f(7); n := kept[0]; write(1, n)",
        "42",
    ),
    "replaced during a call": (
        "array int a; procedure f(array int p); new a[0:5] keep; a[0] := 2; n := p[0]; write(1, n); end; "
        "new a[0:0]; a[0] := 1; f(a)",
        "1",
    ),
    "held by an any alone": (
        "array int a; any x; new a[0:0]; a[0] := 3; x := a; new a[0:0]; x := x; b := x as array int; n := b[0]; "
        "write(1, n)",
        "3",
    ),
    "results are freed, dropped ones too": (
        "procedure f() array bool; array bool a; new a[1:0, 1:40000000]; return a; end; "
        "procedure g(array bool a) any; return a; end; int i; again:; f(); b := f(); g(b); x := g(b); i := i + 1; "
        "if i < 9 goto again; write(1, i)",
        "9",
    ),
}


@pytest.mark.parametrize(("text", "output"), SHARING.values(), ids=SHARING)
def test_an_array_lasts_while_a_variable_holds_it(run, text, output):
    assert run(text) == (0, output, "")
