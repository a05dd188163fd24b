"""A grammar outside a method's class is refused at its place, with the rules at odds and a shortest input."""

import difflib

import pytest
import support

from colc import pipeline

SUMS = 'e = e "+" t | t\nt = "(" e ")" | I'
NOT_LALR = 's = "a" x "d" | "b" y "d" | "a" y "e" | "b" x "e"\nx = "c" [X]\ny = "c" [Y]'


def refusal(rules, method, heading=""):
    first = next(
        one for one in support.check(f"{heading}\n{rules}\nSYNTAX END\n", method=method) if one.severity == "error"
    )
    return [f"{one.line - 1}:{one.column} {one.code} {one.message}".replace("  ", " ") for one in (first, *first.notes)]


def test_the_dangling_else():
    error, *notes = refusal('s = "if" s ("else" s)? | "go"', "lr")
    assert error.startswith('1:5 D402 `lr` cannot decide after `if if go`, with "else" next; ')
    assert notes == ['1:5 s = "if" s • could end there', '1:13 s = "if" s • "else" s could read on']


def test_the_input_does_not_go_on_after_the_end_of_the_text():
    error, *_ = refusal('s = "a" end (x | y) "d"\nend = !ANY | ";"\nx = "c"\ny = "c"', "lr")
    assert 'after `a ; c`, with "d" next' in error


def test_the_input_is_one_that_canonical_lr1_has_the_conflict_for():
    error, *_ = refusal('s = "a" x "d" | "a" y "e" | "b" "b" (x | y) "d"\nx = "c"\ny = "c"', "lr")
    assert 'after `b b c`, with "d" next' in error


@pytest.mark.parametrize(
    "method, rules, words",
    [
        ("bottom-up", 's = x "a" "b" | y "a" "c"\nx = I\ny = I', "two ways toward the goal `s` from I"),
        ("operator", 'e = e "+" e | I', 'two relations between "+" and "+"'),
        ("operator", "s = x x\nx = I", "s = x x, after `a`: `x` and `x` have no terminal between them"),
        ("precedence", SUMS, "two relations between ⊥ and e"),
        ("precedence", 's = "a" x | "b" y\nx = N\ny = N', "two productions with the right part N"),
        ("extended", 's = "(" x ")"\nx = N | ()', "x = (), after `(`: it is empty"),
        ("extended", 's = "a" "b" x | "c" "b" y "d"\nx = N "d"\ny = N', 'from "b" N "d" whether a handle ends'),
        ("matrix", "s = x | y\nx = z\ny = z\nz = N", "two things to do for [⊥] z ⊥"),
        ("productions", NOT_LALR, 'what to do with "c"'),
        ("bounded", 's = "a" "b" x | "c" "b" y\nx = N N\ny = N N', "two things to do for N N ⊥"),
        ("lr", "s = t | I\nt = s", "s = t: by it `s` can stand for itself"),
    ],
)
def test_outside_the_class(method, rules, words):
    assert words in refusal(rules, method)[0]


def test_a_test_for_the_end_that_would_be_taken_for_ever():
    [error] = refusal('s = !ANY s "a" | "b"', "lr")
    assert "D403 `lr` would take !ANY = () for ever" in error


def test_a_preference_that_would_never_read():
    rules = 's = x s "a" | y "b"\nx = ()\ny = ()'
    assert refusal(rules, "lr", "PREFER first") == ["2:5 D403 `lr` would take x = () for ever without reading a symbol"]


@pytest.mark.parametrize(
    "rules, method, expected",
    [
        ('s = I !"x"', "lr", "1:7 D401 the method `lr` cannot take look-ahead; `descent` can"),
        ("s = I !ANY", "matrix", "1:7 D401 the method `matrix` cannot take look-ahead; `descent` can"),
        ("s = I &[TYPE]", "general", "1:7 D401 the method `general` cannot take a question; `descent` can"),
        ("s = t\nt: I ? TR & FR", "lr", "2:1 D401 the method `lr` cannot take a Syntax Statement; `descent` can"),
        ("s = I | [error E1]", "matrix", "1:10 D401 the method `matrix` cannot take an error action; `descent` can"),
    ],
)
def test_what_is_no_part_of_a_context_free_grammar(rules, method, expected):
    assert refusal(rules, method)[0].split(" ", 1)[1] == expected.split(" ", 1)[1]
    assert refusal(rules, method)[0].split(":")[0] == expected[0]


def test_an_unknown_method():
    assert "D400 there is no method `genral`" in refusal("s = I", None, "METHOD genral")[0]


def test_check_all_tells_the_classes():
    done = support.run_colc("check", "--method", "all", support.save(f"{NOT_LALR}\nSYNTAX END\n"))
    verdicts = dict(line.split()[:2] for line in done.stdout.splitlines())
    assert (done.returncode, len(verdicts)) == (0, 11)
    assert [method for method in verdicts if verdicts[method] == "no"] == [
        "bottom-up",
        "precedence",
        "extended",
        "matrix",
        "productions",
    ]


def test_check_all_fails_for_a_fault_that_every_method_finds():
    done = support.run_colc("check", "--method", "all", support.save("s = t\nSYNTAX END\n"))
    assert (done.returncode, done.stdout, done.stderr.count("error")) == (1, "", 1)


def test_lr_splits_only_the_states_that_it_must():
    path = support.save(f"{NOT_LALR}\nSYNTAX END\n")
    assert pipeline.table(pipeline.check(pipeline.read(path), "lr")).startswith("15 states; LALR has 14\n")
    compiler = support.colc.load(path, method="lr")
    assert [compiler.analyze(text).units[0][0] for text in ("a c d", "a c e", "b c d", "b c e")] == [*"XYYX"]


def large(more=False):
    """Two hundred rules: statements, over an expression of ten levels."""
    rules = ['program = (statement /)+ % ";"', f"statement = {' | '.join(f's{n}' for n in range(187))}"]
    rules += [f's{n} = "k{n}" I @ ("," e0)* "=" e0 [S{n}]' for n in range(187)]
    rules += [f'e{n} = e{n} "o{n}" e{n + 1} [O{n}] | e{n + 1}' for n in range(10)]
    rules += ['e10 = I @ | N @ | "(" e0 ")"' + " | new" * more, *['new = "[" e0 "]" [NEW]'] * more]
    return "\n".join([*rules, "SYNTAX END\n"])


def test_one_new_rule_gives_a_short_diff_under_lr():
    old, new = (pipeline.generate(pipeline.check(pipeline.read(support.save(large(n))), "lr")) for n in (False, True))
    lines = [line for name in old for line in difflib.unified_diff(*(f[name].splitlines() for f in (old, new)), n=0)]
    changed = [line for line in lines if line[:2] in ("+ ", "- ")]
    assert 0 < len(changed) <= 60
    assert any("""'new = "[" • e0 "]"': {""" in line for line in changed)


def test_a_new_rule_at_the_end_of_a_long_chain_gives_a_short_diff_too():
    rules = "".join(f'r{n} = r{n + 1} | "k{n}" r{n}\n' for n in range(60))
    texts = (f"{rules}r60 = N{more}\nSYNTAX END\n" for more in ("", ' | new\nnew = "new" I'))
    old, new = (pipeline.generate(pipeline.check(pipeline.read(support.save(text)), "lr")) for text in texts)
    lines = difflib.unified_diff(old["analyzer.py"].splitlines(), new["analyzer.py"].splitlines(), n=0)
    assert 0 < sum(line[:2] in ("+ ", "- ") for line in lines) <= 30


def test_builds_are_the_same_bytes_under_any_hash_seed(tmp_path):
    path = support.save(f'top = s | e ";"\n{NOT_LALR}\n{SUMS}\nSYNTAX END\n')
    script = """
import hashlib, pathlib, sys
from colc import pipeline
for name, methods in ((sys.argv[1], ["lr", "general"]), (sys.argv[2], sys.argv[3:])):
    for method in methods:
        checked = pipeline.check(pipeline.read(pathlib.Path(name)), method)
        print(hashlib.sha256(ascii([pipeline.generate(checked), pipeline.table(checked)]).encode()).hexdigest())
"""
    simple = support.save('x = e\ne = e "+" t | e "-" t | t\nt = "(" x ")" | I | N\nSYNTAX END\n')
    classic = ["top-down", "bottom-up", "operator", "precedence", "extended", "matrix", "productions", "bounded"]
    runs = [support.run_python("-c", script, path, simple, *classic, env={"PYTHONHASHSEED": n}) for n in (1, 2)]
    assert runs[0].stdout == runs[1].stdout
    assert len(runs[0].stdout.split()) == 10
