"""The checks on small random descriptions, against trying everything. COLC_THOROUGH multiplies their number."""

import itertools
import os
import random
import re
from collections import Counter

import pytest

from colc.checks.ambiguity import slow_text
from colc.checks.counted_matching import takes_longer
from colc.checks.endlessness import check_endings, check_repetitions
from colc.checks.finality import check_finality
from colc.checks.operands import check_operands
from colc.checks.order import check_order
from colc.lowering.grammar import lower_descent, lower_grammar
from colc.model import syntax as model
from colc.notation.includes import read_description
from colc.runtime.descent.machine import Halt, Machine
from colc.runtime.diagnostics import Refusal
from colc.runtime.mstructure import entries, flatten
from colc.runtime.source import Source
from colc.runtime.symbols import Symbols

TIMES = int(os.environ.get("COLC_THOROUGH", "1"))
SIGNATURES = {"NEW": (0, 0, 1), "ITEM": (0, 1, 1), "USE": (1, 0, 0), "ADD": (2, 0, 1), "COPY": (1, 0, 2)}
SEMANTICS = """SEMANTICS
NEW: give 1
ITEM @a: give a
USE(a): pass
ADD(a, b): give a
COPY(a): give a, a
SEMANTICS END
"""


def lowered(syntax, semantics=""):
    """The description and its lowering, or None if another check refuses it."""
    description = read_description(Source(f"SYNTAX\n{syntax}\nSYNTAX END\n{semantics}", "random.col"), None)
    try:
        grammar = lower_grammar(description)
        if [*check_endings(grammar.rules), *check_repetitions(grammar.rules, grammar.leftmost)]:
            return None
        descent = lower_descent(grammar)
    except Refusal:
        return None
    return None if list(check_repetitions(descent.rules, descent.leftmost)) else (description, descent)


def expression(rng, leaves, depth, forms):
    if not depth or rng.random() < 0.2:
        return rng.choice(leaves)
    form = rng.choice(forms)
    return form % tuple(expression(rng, leaves, depth - 1, forms) for _ in range(form.count("%s")))


def is_sound(marks):
    """Runs names of M-routines, braces, "@" and "/" on a stack of heights."""
    heights, owed = [0], 0
    for mark in marks:
        if mark == "@":
            heights[-1] += not owed
            owed = max(owed - 1, 0)
        elif owed or (mark == "}" and len(heights) == 1):
            return False
        elif mark == "{":
            heights.append(0)
        elif mark == "}":
            heights[-2:] = [heights[-2] + 1]
        elif mark != "/":
            operands, owed, gives = SIGNATURES[mark]
            if heights[-1] < operands:
                return False
            heights[-1] += gives - operands
    return not owed and heights in ([0], [1])


def rows_of_marks(grammar, longest):
    """Every row of marks that the first rule derives, up to that length."""
    rows = {rule.name: set() for rule in grammar.rules}

    def joined(ones, others):
        return {one + other for one in ones for other in others if len(one) + len(other) <= longest}

    def derived(part):
        match part:
            case model.Call(name):
                return rows[name]
            case model.Sequence((first, *rest)):
                return joined(derived(first), derived(model.Sequence(tuple(rest))))
            case model.Choice(alternatives):
                return set().union(*map(derived, alternatives))
            case model.Option(body):
                return derived(body) | {()}
            case model.Repetition(body):
                once, found = derived(body), {()}
                while more := joined(found, once) - found:
                    found |= more
                return found
            case model.Mark(name):
                return {(name,)}
            case model.Item():
                return {("@",)}
            case model.Compile():
                return {("/",)}
        return set() if isinstance(part, model.Error) else {()}

    while rows != (more := {rule.name: derived(rule.body) for rule in grammar.rules}):
        rows = more
    return rows[grammar.start]


def test_the_operand_check_is_sound_and_exact_on_rules():
    rng, verdicts = random.Random(1), Counter()
    leaves = [
        "I @",
        "I @",
        "[NEW]",
        "I [ITEM] @",
        "t",
        "t",
        '"(" s ")"',
        "[ADD]",
        "[USE]",
        "[COPY]",
        "[ITEM]",
        "/",
        "[error E1]",
    ]
    forms = ["%s %s", "%s %s [ADD]", "(%s | %s)", '("," %s)*', '%s ("+" %s [ADD])*', "(%s)?", "{%s}", "%s [USE]"]
    for _ in range(250 * TIMES):
        syntax = f's = {expression(rng, leaves, 2, forms)}\nt = "t" {expression(rng, leaves, 1, forms)} | N @'
        if found := lowered(syntax, SEMANTICS):
            grammar = found[1].grammar
            faults = list(check_operands(found[0].semantics, grammar))
            # A fault is looked for in ever longer rows; soundness is tried on all the short ones.
            lengths = range(2, 40, 2) if faults else [8]
            assert any(not all(map(is_sound, rows_of_marks(grammar, n))) for n in lengths) == bool(faults), syntax
            verdicts.update(fault.code for fault in faults[:1])
            verdicts["sound"] += not faults
    assert min(verdicts[each] for each in ("sound", "D352", "D353", "D354")) > 5


class Run(Machine):
    def compile(self, unit, position):
        self.done += [*unit, "/", None, 0]

    def error(self, code, text, position):
        raise Halt


def marks_of(descent, text):
    """The marks that the syntax machine makes, or None if it refuses the text."""
    symbols = Symbols(descent.grammar.lexicon.spelling(text), text)
    run = Run(descent.table, descent.grammar.lexicon, symbols)
    run.done = []
    try:
        if run.run(descent.table.labels[descent.table.start], 1) != len(symbols.kinds) - 1:
            return None
    except Halt:
        return None
    marks = entries(run.done + flatten(run.marks))
    return [mark for name, item, _ in marks for mark in [name] * bool(name) + ["@"] * (item is not None)]


def texts(longest):
    return (" ".join(words) for length in range(longest + 1) for words in itertools.product("ab", repeat=length))


def test_the_operand_check_is_sound_on_statements():
    rng, verdicts = random.Random(2), Counter()
    tests = ['*"a"', '*"a"', '*"b"', '"a"', '"b"', "(t)", "(u)", ""]
    actions = [""] * 8 + ["(NEW)", "(NEW)", "(USE)", "(ADD)", "ON", "({)", "(})", "({) (NEW) (})", "E1"]
    for _ in range(300 * TIMES):
        lines = []
        for label in "stu":
            ends = ["TR", "TR", "FR", "#s", "#t", "#u"] + [""] * 3 * (label != "u")
            true, false = (f"{rng.choice(actions)} {rng.choice(ends)}" for _ in range(2))
            lines.append(f"{label}: {rng.choice(tests)} ? {true} & {false}")
        if found := lowered("\n".join(lines), SEMANTICS):
            rows = [marks for text in texts(4) if (marks := marks_of(found[1], text)) is not None]
            sound = all(map(is_sound, rows))
            assert sound or list(check_operands(found[0].semantics, found[1].grammar)), lines
            verdicts[sound] += bool(rows)
    assert min(verdicts[True], verdicts[False]) > 5


def test_an_alternative_that_is_reported_never_wins():
    rng, reported = random.Random(3), 0
    leaves = ['"a"', '"a"', '"b"', '"b"', "t", '"b" s', '!"a"', "ANY"]
    forms = ["%s %s", "%s %s", "(%s | %s)", "(%s)*", "(%s)+", "(%s)?", '(%s)+ %% "a"']
    for _ in range(120 * TIMES):
        first, second, third, inner = (expression(rng, leaves, 2, forms) for _ in range(4))
        syntax = f's = {first} [FIRST] | {second} [SECOND] | {third} [THIRD]\nt = "a" {inner} | "b"'
        if found := lowered(syntax):
            warned = {one.place for one in check_order(found[1]) if one.code == "D223"}
            dead = {one.parts[-1].name for one in found[0].syntax[0].body.alternatives[1:] if one.span.start in warned}
            reported += len(dead)
            for text in texts(5) if dead else ():
                assert not dead & set(marks_of(found[1], text) or ()), (syntax, text)
    assert reported > 15


def test_a_text_that_is_lost_to_a_slash_is_refused_and_is_a_sentence_without_it():
    rng, reported, missed = random.Random(4), 0, 0
    forms = ["%s %s", "%s %s", "%s / %s", "(%s | %s)", '("a" %s)*', "(%s)?"]
    for _ in range(150 * TIMES):
        syntax = "s = " + " | ".join(expression(rng, ['"a"', '"b"'], 2, forms) for _ in range(2))
        final, lenient = lowered(syntax), lowered(syntax.replace("/", ""))
        if final and lenient:
            messages = [one.message for one in check_finality(final[1])]
            shown = [(re.findall("so `(.*?)` is", message) or [""])[0] for message in messages]
            lost = [
                t for t in (*texts(4), *shown) if marks_of(final[1], t) is None and marks_of(lenient[1], t) is not None
            ]
            assert set(shown) <= set(lost), syntax
            reported, missed = reported + bool(shown), missed + bool(lost and not shown)
    assert reported > 10 * max(missed, 1)


@pytest.mark.parametrize(
    "regex",
    [
        r"(a*)*b",
        r"(a|a)+b",
        r"(a|aa)+$",
        r"(?:a{1,2})*b",
        r"x{3}(\d+,?)+;",
        r"(a+?)+?b",
        r"(?=(a+)+b)a",
        r"(?i:a|A|bc)+!",
        r'"([^"]+|\\.)*"',
        r"(ab|a|b)*c",
        r"(a|b|ab){1,99}c",
    ],
)
def test_a_pattern_that_is_exponential(regex):
    assert slow_text(regex)


@pytest.mark.parametrize(
    "regex",
    [
        r"(a+)+",
        r"(a++)+b",
        r"(?>a+)+b",
        r"(a+)++b",
        r"(?>(a|a)+)b",
        r"(?:\d\d)*x",
        r"(?:\d{1,2},)*x",
        r"(a+(?!a))+b",
        r"a*a*b",
        r"(\w|\d)+x",
        r"/\*(?:[^*]|\*+[^*/])*\*+/",
        r'"(?:\\.|[^"\\])*"',
    ],
)
def test_a_pattern_that_is_safe(regex):
    assert slow_text(regex) is None


def test_random_patterns_are_reported_if_and_only_if_some_text_is_slow():
    rng, verdicts = random.Random(5), Counter()
    forms = ["%s%s", "%s%s", "(?:%s|%s)", "(?:%s)+", "(?:%s)+", "(?:%s)?", "(?:%s)++"]
    pumps = ["".join(letters) for length in (1, 2) for letters in itertools.product("ab", repeat=length)]
    for _ in range(20 * TIMES):
        regex = f"(?:{expression(rng, ['a', 'b', '[ab]'], 2, forms)})+c"
        slow = any(takes_longer(regex, pump * 14, 15_000) for pump in pumps)
        found = slow_text(regex)
        assert found or not slow, regex
        if found:
            assert takes_longer(regex, found[0] + found[1] * 15 + found[2], 2**15), regex
        verdicts[bool(found)] += 1
    assert min(verdicts[True], verdicts[False]) > 2
