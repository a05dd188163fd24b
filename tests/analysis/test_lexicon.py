"""How texts fall into symbols."""

import re
from unittest import mock

import pytest
import support
from hypothesis import given, settings
from hypothesis import strategies as st

from colc.lowering.lexicon import lower_lexicon
from colc.lowering.unclosed import runaway_automaton
from colc.model.lexicon import Definition, Pattern
from colc.runtime.dead_ends import DeadEnds
from colc.runtime.mstructure import show
from colc.runtime.symbols import Symbols

PATTERNS = [
    "[ab]+",
    "a[ab0]*",
    "[0-9]+",
    r"0\.0|\.",
    r"[0-9]+(\.[0-9]+)?",
    "-?0+",
    "a|ab",
    "<[ab]*>",
    "b(?!a)",
    r"\.\.+",
]
SKIPS = [" +", " +|--[^ ]*", "[ -]"]
DELIMITERS = ["a", "ab", "ab0", "a-b", "-", "--", "->", "<", "<=", ".", "..", "0", "0a", "I"]


def longest_first(classes, skip, delimiters, text):
    """The definition, as the manual gives it."""
    place, symbols = 0, []
    while place < len(text):
        rivals = [(delimiter, re.escape(delimiter)) for delimiter in delimiters] + [*classes.items(), (None, skip)]
        fits = [(found[0], kind) for kind, pattern in rivals if (found := re.compile(pattern).match(text, place))]
        symbol, kind = max(fits, key=lambda fit: len(fit[0]), default=(text[place], "<stray>"))
        symbols += [(kind, symbol, place)] * (kind is not None)
        place += len(symbol)
    return symbols


@settings(max_examples=300)
@given(
    st.lists(st.sampled_from(PATTERNS), max_size=3),
    st.sampled_from(SKIPS),
    st.lists(st.sampled_from(DELIMITERS), max_size=4, unique=True),
    st.lists(
        st.lists(st.sampled_from([*DELIMITERS, " ", ">", "b", "?"]), max_size=8).map("".join), min_size=5, max_size=5
    ),
)
def test_the_longest_symbol_wins(patterns, skip, delimiters, texts):
    classes = {"Z": "z", **{f"C{number}": pattern for number, pattern in enumerate(patterns)}}
    entries = tuple(Definition(name, (Pattern(pattern),)) for name, pattern in {**classes, "skip": skip}.items())
    spelling = lower_lexicon(entries, delimiters, set()).spellings["plain"]
    for text in texts:
        expected = longest_first(classes, skip, delimiters, text)
        symbols, unplaced = Symbols(spelling, text), Symbols(spelling, text, places=False)
        kinds = [kind.removeprefix("`") for kind in symbols.kinds]
        assert list(zip(kinds, symbols.texts, symbols.places, strict=True))[1:-1] == expected
        assert (unplaced.kinds, unplaced.texts) == (symbols.kinds, symbols.texts)


STRINGS = """'"' -> enter string\n"{" -> enter main\n"}" -> leave
mode string:\n  TEXT = /[^"{]+/\n  "{" -> enter main\n  '"' -> leave"""
LINES = 's = line*\nline = (I @ | "(" I* ")")+ (":" NEWLINE INDENT [IN] line+ DEDENT [OUT] | NEWLINE)'
OPENING = 'indentation outside "(" ")" after "-"'
NESTING = 's = (I @ ("(" "-" I ")")? NEWLINE inner? | "-" NEWLINE? inner)+\ninner = INDENT {s} DEDENT'
QUOTED = """spelling quoted when /\\s*'/:\n  words = "'{word}'"\n  ignore case in words
spelling lined when /._/:\n  words = "{letter}_"\n  I = /[a-z]/"""


def analyze(lexicon, rules, text, **options):
    return support.load(f"LEXICON\n{lexicon}\nSYNTAX\n{rules}\nSYNTAX END\n").analyze(text, **options)


@pytest.mark.parametrize(
    ("lexicon", "rules", "text", "units"),
    [
        ("", "s = (I @ | N @ | G @)*", 'a_1 2.5e3 "x\\"y"', 'a_1 2.5e3 "x\\"y"'),
        ("", 's = ("I" [ONE] | I @ | "<end>" [END])*', "I II <end>", "[ONE] II [END]"),
        ('skip |= nested "(*" "*)"', 's = (I @ | "(" [P])*', "a (* b (* c *) d *) ( e", "a [P] e"),
        ("skip |= /\\/\\/.*/", 's = (I @ | "/" [D])*', "a / b // c\nd", "a [D] b d"),
        ("ignore case", 's = ("Begin" [B] | I @ | G @)*', 'BEGIN Abc "Abc" begin', '[B] abc "Abc" [B]'),
        ("ignore case in words", 's = ("if" [IF] | I @)*', "IF Abc", "[IF] Abc"),
        ("I = /[A-Z][0-9]?/\nignore blanks", 's = ("GOTO" [G] | I @ | N @)*', "GO TO1 0A 1B", "[G] 10 A1 B"),
        ('"*" = "×" | "times"', 's = I ("*" [MUL] I)*', "a × b times c * d", "[MUL] [MUL] [MUL]"),
        ('"end" = /end\\b[^;]*/', 's = ("end" [E] ";")*', "end of it; end;", "[E] [E]"),
        ('soft "match"', 's = ("match" I [M] @ ":" | I @ "=")*', "match match: match =", "[M] match match"),
        ('"&" = "and"\nsoft "and"', 's = I @ ("&" I @)*', "and and and & b", "and and b"),
        ("hex = /[0-9a-f]/\nBYTE = /0x{hex}{2}/i", "s = (BYTE @)*", "0xAf0X00", "0xAf 0X00"),
        ("I = /(?!{words}\\b)[a-z]+( (?!{words}\\b)[a-z]+)*/", 's = "go" I @ "now"', "go far gone now", '["far gone"]'),
        ("", 's = ("go to" I @ | I [WORD])*', "go \t to x go tox", "x [WORD] [WORD]"),
        ("skip = none", 's = (I @ | " " [BLANK])*', "a  b", "a [BLANK] [BLANK] b"),
        ("I = none", 's = ("a" [A] | "b" [B])*', "ab a", "[A] [B] [A]"),
        ("I = /\\w+/", 's = I "=" N @', "a1 = 1", "1"),
        ('OP = "+" | "++"', "s = (OP @)*", "+++", "++ +"),
        (STRINGS, """s = I @ | '"' (TEXT @ | "{" s "}")* '"'""", '"a { "b {c}" } d"', '["a "] ["b "] c [" d"]'),
        (
            'indentation outside "(" ")"\nskip |= /#.*/',
            LINES,
            "a:\n\tb (\nc)\n # x\n\n\td:\n\t e\nf",
            "a [IN] b d [IN] e [OUT] [OUT] f",
        ),
        (OPENING, NESTING, "- a\n    b\n  c\n- - d\n  -\n   e", "[{] a [{] b [}] c [}] [{] [{] d [}] [{] e [}] [}]"),
        (OPENING, NESTING, "-\t-\ta\n\t\tb\n\tc (- x)", "[{] [{] a b [}] c [}]"),
        (QUOTED, 's = "do" I @', "'DO' do", "do"),
        (QUOTED, 's = "do" I @', "d_o_x", "x"),
        (QUOTED, 's = "do" I @', "do it", "it"),
    ],
)
def test_units(lexicon, rules, text, units):
    analysis = analyze(lexicon, rules, text)
    assert (list(map(show, analysis.units)), analysis.diagnostics) == ([units], [])


def test_a_spelling_can_be_forced_and_messages_use_it():
    [error] = analyze(QUOTED, 's = "do" I @', "do it", spelling="quoted").diagnostics
    assert error.message == """found the identifier "do", expected "'do'\""""


def test_indentation_that_matches_no_line():
    [error] = analyze("indentation", LINES, "a:\n    b\n  c\n").diagnostics
    assert (error.line, error.column, error.code) == (3, 3, "S003")


@pytest.mark.parametrize(("text", "column"), [('"a {b} c\n', 1), ('"a {"b', 5)])
def test_a_mode_that_is_never_left_shows_where_it_was_entered(text, column):
    [error] = analyze(STRINGS, """s = I | '"' (TEXT | "{" s "}")* '"'""", text).diagnostics
    assert [(note.line, note.column, note.message) for note in error.notes] == [
        (1, column, """this '"' is still open""")
    ]


@pytest.mark.parametrize(("ending", "mode"), [("'\"' -> leave", "string"), ('"}" -> leave', "main")])
def test_a_mode_that_nothing_leaves_is_warned_of(ending, mode):
    text = f"""LEXICON\n{STRINGS}\nSYNTAX\ns = I | '"' (TEXT | "{{" s "}}")* '"'\nSYNTAX END\n"""
    assert support.check(text) == []
    [warning] = support.check(text.replace(ending, ending.removesuffix(" -> leave")))
    assert (warning.code, f"`{mode}`" in warning.message) == ("D124", True)


RUNAWAYS = [
    r'"(?:[^"\\]|\\.)*"',
    r"(?s:<-.*?->)",
    r"<(?:[^<>]|<[^<>]*>)*>",
    r"a\b[^>]*>",
    r"(?i:A)[^-]*+-(?!>)",
    r"[<a].*>>",
]


@settings(max_examples=150)
@given(
    st.lists(st.sampled_from(RUNAWAYS), min_size=1, max_size=3),
    st.booleans(),
    st.lists(st.sampled_from(["<", "<-", "<--", "-", ">", "a", "\\"]), max_size=4, unique=True),
    st.lists(st.text('"\\<->a \n', max_size=24), min_size=8, max_size=8),
)
def test_unclosed_symbols_are_scanned_as_any_others(patterns, skipped, delimiters, texts):
    classes = {"Z": "z", **{f"C{number}": pattern for number, pattern in enumerate(patterns[skipped:])}}
    skip = patterns[0] if skipped else " +"
    entries = tuple(Definition(name, (Pattern(pattern),)) for name, pattern in {**classes, "skip": skip}.items())
    spelling = lower_lexicon(entries, delimiters, set()).spellings["plain"]
    for text in texts:
        with mock.patch("colc.runtime.dead_ends.STRIDE", 2):
            symbols, unplaced = Symbols(spelling, text), Symbols(spelling, text, places=False)
        found = list(zip(symbols.kinds, symbols.texts, symbols.places, strict=True))[1:-1]
        assert found == longest_first(classes, skip, delimiters, text)
        assert (unplaced.kinds, unplaced.texts) == (symbols.kinds, symbols.texts)


@pytest.mark.parametrize(("pattern", "piece"), list(zip(RUNAWAYS, ['"\\', "<- ", "< ", "a ", "A ", "<a"], strict=True)))
def test_a_pattern_is_not_run_again_from_each_unclosed_opener(pattern, piece):
    text, tried = piece * 500, []
    automaton, dead = runaway_automaton(pattern), DeadEnds(text)
    for place in range(0, len(text), len(piece)):
        dead.attempt(automaton, lambda text, place: tried.append(place), place)
    assert tried == [0]
