"""Generated translators are valid, stable and clean, whatever the description holds."""

import ast
import difflib
import keyword
import random
import re
import shutil
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, run_python

from colc.generator.translator import method_name, translator_text
from colc.runtime.source import Source
from colc.runtime.translation.built_ins import quote

SAMPLE = '''
passes declare, generate
from host import helper
enum Type(integer, real)
record Add(left, right = [])
table names(type) by block
stack loops
buffer data
fresh label "L"
constant SIGNS = {"+": Type.real}
cell depth = 0
procedure size(Add(a, right = b) as sum, weight = 1): give size(a) + len(b) * weight if sum else 0
procedure size(Tree(), weight): give weight
OPEN in all: open names
DECLARE(l) @name in declare: enter names[name] (type = l) else fault E1 "{name} twice" at l note "n" at origin(l)
A(x, list) @i:
    match x:
        case Add(a, a) | Tree(_, [a, a, *_]) if a: loops.push(a)
        case Type.real: depth += 1
        case _: Add(_, _) = x else: give [y for y in list if y is not None][1:2]
    while depth > 0 and not loops.top:
        attempt: emit data
    for n, m in enumerate(sorted(list, key = lambda v: -v)):
        code """
            {n:>3} {m!r} {", ".join(SIGNS)}
            """ to data
    h = hole(); fill h with helper(i, fresh label, line(x), unescape(i))
    give size(x)
'''

ANY_TEXT = st.text(st.one_of(st.characters(), st.sampled_from("\"'\\{}#\n\r\0\x0c")), max_size=20)


@settings(max_examples=60)
@given(ANY_TEXT)
def test_any_text_stays_text(bench, text):
    plain = "'" + quote(text)[1:-1].replace("'", "\\'") + "'"
    inside = quote(text)[1:-1].replace("{", "{{").replace("}", "}}")
    remark = text.replace("\n", " ").replace("\r", " ")
    semantics = f"""fresh name {plain}
A: -- {remark}
    -- {remark}
    write "{inside}{{1}}{{{plain}}}{{"{inside}{{2}}"}}"
    warning W1 {plain}
    give fresh name
"""
    translator = bench.run(semantics)
    assert translator.code == f"{text}1{text}{text}2"
    assert (translator.value, translator.diagnostics[0].message) == (f"{text}1", text)


AWKWARD = [
    *keyword.kwlist, *keyword.softkwlist, "self", "print", "code", "value", "run", "write", "len", "str", "next", "map",
    "count", "Table", "Record", "FAILURES", "Translator", "M_code", "self_", "_x", "ﬁ", "fi", "größe", "x²",
    "give", "at",
]  # fmt: skip


def test_any_name_may_be_an_m_routine(bench):
    names = [*AWKWARD, "__init__", "cell", "table", "fresh", "procedure"]
    semantics = "\n".join(f"{name}(a) @b: give a + b" for name in names)
    assert len(set(map(method_name, names))) == len(names)
    assert bench.value(semantics, "x " + " ".join(f"[{name}] y" for name in names)) == "x" + "y" * len(names)


@pytest.mark.parametrize(
    ("pattern", "value"),
    [
        ("cell NAME = 1\nA:\n NAME += 1\n give (NAME)", 2),
        ("procedure NAME(): give 2\nA: give (NAME())", 2),
        ("record NAME(x)\nA: give (NAME(2).x)", 2),
        ("record R(NAME)\nA: give R(NAME = 2).NAME", 2),
        ("fresh f 't'\nprocedure p(NAME): give (NAME, fresh f, 'x'.count('x')) else fail\nA: give p(NAME = 2)[0]", 2),
    ],
)
def test_a_name_works_or_is_refused(bench, pattern, value):
    working = set()
    for name in AWKWARD:
        semantics = pattern.replace("NAME", name)
        if not bench.check(semantics):
            assert bench.value(semantics) == value, name
            working.add(name)
    assert working >= {"self", "class", "return", "print", "code", "len", "Table", "größe"}


def test_damage_gives_a_message_or_valid_python(bench):
    symbols, chance, accepted = re.findall(r"\w+|\s+|.", SAMPLE), random.Random(1969), 0
    for _ in range(250):
        damaged = list(symbols)
        place = chance.randrange(len(damaged))
        damaged[place : place + chance.randrange(3)] = chance.sample(symbols, chance.randrange(3))
        text = "".join(damaged)
        if all(each.severity != "error" for each in bench.check(text)):
            accepted += 1
            with warnings.catch_warnings(action="error"):
                bench.load(translator_text(bench.read(text)))
    assert 10 < accepted < 240


def nested(heading, depth):
    return "A(x):\n" + "".join(f"{' ' * n}{heading}\n" for n in range(1, depth + 1)) + " " * (depth + 1) + "pass"


@pytest.mark.parametrize(
    "make",
    [
        lambda n: "A(x): give " + "[" * n + "x" + "]" * n,
        lambda n: "A(x): give " + "- " * n + "x",
        lambda n: "A(x): give " + "x ** " * n + "x",
        lambda n: "A(x): give " + "x + " * n + "x",
        lambda n: "A(x): give " + "x if x else " * n + "x",
        lambda n: "A(x): give x" + ".strip()" * n,
        lambda n: "A(x): give " + '"{' * n + "x" + '}"' * n,
        lambda n: "A(x): give [x " + "for x in x " * n + "]",
        lambda n: "A(x): " + "int(x) else " * n + "pass",
        lambda n: "A(x):\n if x: pass\n" + " elif x: pass\n" * n,
        lambda n: nested("if x:", n),
        lambda n: nested("while x:", n),
        lambda n: nested("attempt:", n),
        lambda n: nested("int(x) else:", n),
    ],
)
def test_any_depth_is_compiled_or_refused(bench, make):
    for depth in (5, 9, 18, 28, 48, 190, 1200):
        if found := bench.check(make(depth)):
            assert depth > 5
            assert {each.code for each in found} == {"D302"}
        else:
            bench.build(make(depth))


def test_the_output_passes_ruff_and_mypy(bench, tmp_path):
    package = tmp_path / "sample"
    shutil.copytree(ROOT / "runtime", package / "runtime")
    (package / "__init__.py").touch()
    (package / "translator.py").write_text(bench.python(SAMPLE), "utf-8")
    for tool in (
        ("ruff", "check", "--isolated"),
        ("ruff", "check", "--config", ROOT / "pyproject.toml"),
        ("mypy", "--strict", "--follow-imports=silent"),
    ):
        done = run_python("-m", *tool, "sample/translator.py", cwd=tmp_path)
        assert done.returncode == 0, done.stdout + done.stderr


def test_a_change_stays_in_its_method(bench):
    old = bench.python(SAMPLE).splitlines()
    assert bench.python("-- More lines above\n" + SAMPLE).splitlines() == old
    new = bench.python(SAMPLE.replace("OPEN in all: open names", "OPEN in all:\n    open names\n    depth = 1"))
    changed = [line for line in difflib.ndiff(old, new.splitlines()) if line[0] in "+-"]
    assert len(changed) <= 7
    assert all(re.search("OPEN|open|depth", line) for line in changed)


def test_methods_stand_in_the_order_of_the_description(bench):
    [translator] = (node for node in ast.parse(bench.python("Z: pass\nA: pass")).body if isinstance(node, ast.ClassDef))
    assert [method.name for method in translator.body] == ["prepare", "Z", "A"]
    assert bench.build("Z(a): give a")(Source("")).Z(1) == 1
