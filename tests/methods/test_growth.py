"""The work of `lr` and `general` grows with the length of a text. It is counted in lines run, and not timed."""

import random
import re
import sys

import pytest
import support

from colc.runtime.methods.expecting import Nestings
from colc.runtime.scanner import Form

NAMES = 'SCAN free\nSYNTAX\ns = l | "begin" l "end"\nl = I l | I'

SCRIPT = 's = list*\nlist = ";"* "select" I (";"+ "select" I)* ";"*'
CASTS = 's = e\ne = f ("+" f)*\nf = "+" f | "(" I ")" f | "(" e ")" | I'
LIKES = 's = e\ne = o ("like" e ("or" q)*)*\no = q ("or" q)*\nq = I ("like" I)*'


def lines_run(compiler, text):
    count, before = 0, sys.gettrace()

    def trace(*_):
        nonlocal count
        count += 1
        return trace

    sys.settrace(trace)
    try:
        compiler.analyze(text)
    finally:
        sys.settrace(before)
    return count


@pytest.mark.parametrize(
    "method, description, first, repeated, last",
    [
        ("lr", 'SYNTAX\ns = l | "(" l "--" ")"\nl = "-" l | "-"', "", "--", ""),
        ("lr", NAMES, "a", " end", ""),
        ("lr", NAMES, "a", " end", " $"),
        ("lr", 'SCAN free\nSYNTAX\ns = I l "end" | "(" l "x"\nl = I l | I', "a b x", " ends", " end"),
        ("lr", 'LEXICON\nskip |= nested "(*" "*)"\nSYNTAX\ns = ("(" | "*")*', "", "(* ", ""),
        ("general", 'SCAN free\nLEXICON\nskip |= nested "(*" "*)"\nSYNTAX\ns = ("(" | "*")*', "", "(* ", ""),
    ],
)
def test_a_symbol_that_is_tried_in_vain_is_not_followed_far_each_time(method, description, first, repeated, last):
    compiler = support.load(f"{description}\nSYNTAX END\n", method=method)
    _, short, long = (lines_run(compiler, first + repeated * count + last) for count in (1, 100, 200))
    assert long < 2.2 * short


@pytest.mark.parametrize(
    "syntax, first, repeated, last, power",
    [
        (SCRIPT, "", "select a;", "", 1),
        (SCRIPT, "", "select a;", "select;", 1),
        (f'{SCRIPT} | ">" ">" | "(" ">>"', "> >> >", "select a;", "", 1),
        (CASTS, "a", "+(b)", "", 1),
        (CASTS, "a", "+(b)", ")", 2),
        (LIKES, "a", " or b like c", "", 1),
        (LIKES, "a", " or b like c", " or", 2),
        ('s = s "-" s | I', "a", "-a", "", 1),
        ("s = I* I*", "a " * 100, "a a a a ", "", 1),
        ('s = t+\nt = I ":" | u | I "=" I\nu = I+', "", "a = b c ", "", 1),
    ],
)
def test_the_preferred_reading_is_found_without_making_the_others(syntax, first, repeated, last, power):
    compiler = support.load(f"PREFER first\nSYNTAX\n{syntax}\nSYNTAX END\n", method="general")
    texts = [first + repeated * count + last for count in (30, 60)]
    assert compiler.analyze(texts[0]).failed == bool(last)
    short, long = (lines_run(compiler, text) for text in texts)
    assert long < 1.1 * 2**power * short


def test_the_ends_that_are_remembered_are_those_of_the_form():
    chance = random.Random(0)
    for _ in range(300):
        opener, closer, text = ("".join(chance.choices("ab", k=k)) for k in (*chance.choices((1, 2), k=2), 12))
        form, nestings = Form("A", re.escape(opener), opener[0], opener, closer), Nestings(text)
        for place in chance.sample(range(12), 12):
            assert nestings.end(form, place) == form.end(text, place), (opener, closer, text, place)
