"""The quick passes of `lr` are held to `general`, and to the pass that takes a symbol at a time."""

import os
import random
import re
import warnings
from collections import Counter

import pytest
import support
from methods.grammars import UNITS, as_col, random_grammar, texts

from colc import Refusal, pipeline
from colc.runtime.source import Source

ROUNDS = int(os.environ.get("COLC_ROUNDS", "1"))
SEMANTICS = """
SEMANTICS
  cell log = []
  NODE(children) @name: give Tree(name, children)
  LEAF @text: give text.upper()
  PAIR(a, b): give (a, b)
  BOTH @text: give text, 0
  LOG @text: log.append(text)
  COUNT: give len(log)
  at end(tree): give (tree, log)
SEMANTICS END
"""


def generated(description):
    return pipeline.generate(pipeline.check(pipeline.read(support.save(description)), "lr"))


def fused_value(compiler, text):
    """The value, which must come from the fused pass."""
    driver, source = compiler._COMPILER, Source(text)
    translator, _ = driver.fuse(
        source, driver.lexicon.spelling(text), lambda: driver.module("translator").Translator(source)
    )
    return translator.value


def with_routines(grammar):
    chance = random.Random(str(grammar))
    marks = ["", "", '["k"]', '[LEAF "k"]', '[BOTH "k"]', *['[LOG "{}"]', "[COUNT]"] * chance.randint(0, 1)]

    def written(element):
        if element in UNITS:
            return element
        if isinstance(element, str):
            return element.upper() + chance.choice(("", " @", " [LEAF] @", ' @ ["k"] [PAIR]'))
        inner = [*map(written, element[1:])]
        if element[0] in "|%":
            return f"({' | '.join(inner)})" if element[0] == "|" else f"({inner[0]})+ % ({inner[-1]})"
        return f"({' '.join(inner)}){element[0]}"

    def row(unit, elements):
        parts = [part for one in elements for part in (chance.choice(marks).format(chance.random()), written(one))]
        body = " ".join(parts) or "()"
        return f'{{{body}}} [NODE "{unit}"]' if chance.random() < 0.5 else body

    rules = "".join(f"{unit} = {' | '.join(row(unit, one) for one in rows)}\n" for unit, rows in grammar.items())
    return f"PREFER first\nLEXICON\nA = /a/\nB = /b/\nC = /c/\nSYNTAX\ntop = {{s}}\n{rules}SYNTAX END\n{SEMANTICS}"


def test_the_fused_pass_gives_what_the_marks_give():
    seen = Counter()
    for seed in range(20 * ROUNDS):
        description = "SCAN free\n" * (seed % 2) + with_routines(grammar := random_grammar(seed))
        try:
            compiler = support.load(description, method="lr")
        except Refusal:
            continue
        seen[fused := compiler._COMPILER.fused] += 1
        for text in texts(grammar) if fused else ():
            analysis, translator = compiler.analyze(text), compiler._COMPILER.module("translator").Translator(text)
            assert compiler.translate(text).failed == analysis.failed, (description, text)
            if not analysis.failed:
                translator.run(*analysis.units or [[]])
                translator.finish()
                assert fused_value(compiler, text) == translator.value, (description, text)
                seen["texts"] += 1
    assert seen[True] >= 6 and seen[False] and seen["texts"] >= 20, seen


@pytest.mark.parametrize(
    "rules, text, fused",
    [
        ('s = t ("+" t [PAIR])*\nt = I @', "a + b + c", True),
        ('s = t more\nmore = "+" t [PAIR] | ()\nt = I @', "a + b", True),
        ('s = I [LEAF] @ "=" t [PAIR]\nt = I [LOG] @ [COUNT]', "a = b", True),
        ('s = I [LOG] @ "=" t\nt = I [LOG] @ [COUNT]', "a = b", False),
        ('s = [COUNT] t [PAIR]\nt = I [LOG] @ ["k"]', "a", False),
        ('s = I @ ("+" t [PAIR])*\nt = I @', "a + b + c", True),
        ('s = I [LEAF] @ ("+" t [PAIR])*\nt = I @', "a + b + c", False),
        ('s = {(I @)+ ["k"]} more\nmore = "+" [NODE "n"] ["j"] [PAIR]', "a b +", False),
        ("s = {list}\nlist = I @ list | ()", "a b c", False),
        ('s = {x}\nx = I @ | x "(" x ")"', "a (b (c)) (d)", False),
        ("s = {" + " ".join(f'("k{n}" I @)?' for n in range(12)) + '} [NODE "s"]', "k1 a k9 b", True),
    ],
)
def test_routines_run_at_reductions_only_where_that_changes_nothing(rules, text, fused):
    description = f"SYNTAX\n{rules}\nSYNTAX END\n{SEMANTICS}"
    compiler, expected = support.load(description, method="lr"), support.load(description, method="general")
    assert compiler._COMPILER.fused == fused
    value = fused_value(compiler, text) if fused else compiler.translate(text).value
    assert value is not None and value == expected.translate(text).value


@pytest.mark.parametrize(
    "routines",
    [
        "record Warning(text)\nA(a, b): give Warning(b)",
        "A(a, b):\n  give b\n  unreached = a",
        "A(a, b): give a[0] if a else b",
        "A(a, b): give b is None",
    ],
)
@pytest.mark.parametrize("method", ["lr", "descent"])
def test_a_routine_that_is_written_out_means_the_same(routines, method):
    description = f'SYNTAX\ns = I [NONE] ["k"] [A]\nSYNTAX END\nSEMANTICS\nNONE: give None\n{routines}\nSEMANTICS END\n'
    with warnings.catch_warnings(action="error"):
        compiler = support.load(description, method=method)
        value = fused_value(compiler, "a") if method == "lr" else compiler.translate("a").value
    assert repr(value) == repr(support.load(description, method="general").translate("a").value)


def test_a_routine_that_fails_is_reported_with_its_place():
    description = "SYNTAX\ns = {(N [INVERT] @)+}\nSYNTAX END\nSEMANTICS\nINVERT @n: give 1 / int(n)\nSEMANTICS END\n"
    compiler = support.load(description, method="lr")
    assert compiler._COMPILER.fused
    assert [(one.code, one.column) for one in compiler.translate("1 0 2").diagnostics] == [("T001", 3)]


def test_the_fused_module_passes_ruff_and_mypy(tmp_path):
    rules = 's = {(t | u)*} [NODE "s"]\nt = v ("+" v [PAIR])*\nv = I @\nu = "(" N [BOTH] @ [LOG "u"] ")"'
    files = generated(f"SCAN free\nSYNTAX\n{rules}\nSYNTAX END\n{SEMANTICS}")
    assert "fused.py" in files
    for name, text in files.items():
        (tmp_path / "test_compiler" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "test_compiler" / name).write_text(text, "utf-8")
    for tool in (("ruff", "check", "--isolated"), ("mypy", "--strict")):
        done = support.run_python("-m", *tool, "test_compiler", cwd=tmp_path)
        assert done.returncode == 0, done.stdout


def test_a_symbol_that_may_hold_blanks_does_not_begin_with_one():
    compiler = support.load('SCAN free\nLEXICON\nignore blanks in I\nSYNTAX\ns = ":" I @\nSYNTAX END\n', method="lr")
    assert compiler.analyze(":  a b").units == [[None, "ab", 3]]


PATTERNS = ("a+", "[ab]+", "a|ab", "ab?c", "b(?!c)", "[^ ]b", "c[ a]*c", " *b", r"\n", "é+|b", r"([ab])\1", "[a-é]+?c")
SKIPS = ("/ +/", r"/[ \n]+/", r"/ / | /\n */", "/ +|ca/", r"/ (?=a)/ | /\s\s/", "/ b?/", r"/[ ]+/ | /\n+/")
WORDS = ('"a"', '"ab"', '"b"', '"bé"', '"c"', '"cc"', '"a b"')


@pytest.mark.parametrize("scan", ["free", "state", "fixed"])
def test_a_state_that_scans_for_itself_finds_the_symbols_of_the_slow_pass(scan):
    sound = 0
    for seed in range(5 * ROUNDS):
        chance, grammar = random.Random(seed), random_grammar(seed)
        description = as_col(grammar, f"SCAN {scan}\nPREFER first")
        for name, pattern in zip("ABC", chance.sample(PATTERNS, 3), strict=True):
            description = description.replace(f"{name} = /{name.lower()}/", f"{name} = /{pattern}/")
        lexicon, syntax = description.split("SYNTAX\n", 1)
        syntax = re.sub(r"\b[ABC]\b", lambda m, c=chance: c.choice((m[0], f"({m[0]} | {c.choice(WORDS)})")), syntax)
        setting = chance.choice(("", "", "", "ignore case in words, A", "ignore blanks in words"))
        try:
            compiler = support.load(f"{lexicon}skip = {chance.choice(SKIPS)}\n{setting}\nSYNTAX\n{syntax}", method="lr")
        except Refusal:
            continue
        driver = compiler._COMPILER
        for _ in range(150):
            text = "".join(chance.choices("aaabbbcc   \néA", k=chance.randint(0, 7)))
            slow, quick = driver.analyze(Source(text), None, len), compiler.analyze(text)
            assert (quick.units, repr(quick.diagnostics)) == (slow.units, repr(slow.diagnostics)), (seed, text)
            if scan == "free" and not slow.failed:
                assert driver._note(text, driver.lexicon.spelling(text)), (seed, text)
            sound += not slow.failed
    assert sound >= 10
