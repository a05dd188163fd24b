import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from colc.runtime.command.printing import pieces
from colc.runtime.command.rendering import WINDOW, as_json, as_text
from colc.runtime.diagnostics import Diagnostic, refuse
from colc.runtime.source import Source


def fault(text, place, message="wrong", notes=()):
    return Diagnostic(Source(text, "f"), place, "error", "S001", message, notes)


@pytest.mark.parametrize(
    ("text", "where", "line", "cells"),
    [
        ("a\nb ? c\nd", "2:3", "b ? c", 2),
        ("\ta\t?", "1:4", "        a       ?", 16),
        ("変数 ?", "1:4", "変数 ?", 5),
        ("i\u0332f\u0332 ?", "1:6", "i\u0332f\u0332 ?", 3),
        ("\x1b[2J?\u202e", "1:5", "<U+001B>[2J?<U+202E>", 11),
        ("a\x0cb\u2028?", "1:5", "a<U+000C>b<U+2028>?", 18),
    ],
)
def test_the_caret_stands_below_the_place(text, where, line, cells):
    expected = f"f:{where}: error S001: wrong\n    {line}\n    {' ' * cells}^\n"
    assert as_text(fault(text, text.index("?"))) == expected


def test_the_end_of_the_text_is_a_place():
    assert as_text(fault("(\n12", 4)) == "f:2:3: error S001: wrong\n    12\n      ^\n"


@given(st.integers(0, 400), st.integers(0, 400))
def test_a_long_line_is_cut_round_the_caret(before, after):
    _, line, caret = as_text(fault("a" * before + "?" + "b" * after + "\nc", before)).splitlines()
    assert line.index("?") == caret.index("^")
    assert len(line) <= WINDOW + 10
    assert line.startswith("    ...") == (line.count("a") < before)
    assert line.endswith("...") == (line.count("b") < after)


def test_a_message_cannot_steer_the_terminal():
    assert as_text(fault("", 0, "found \x1b[0m")) == "f:1:1: error S001: found <U+001B>[0m\n"


def test_notes_follow_in_both_forms():
    diagnostic = fault("(a", 2, notes=(Diagnostic(Source("(a", "f"), 0, "note", "", "opened here"),))
    assert as_text(diagnostic).splitlines()[3:] == ["f:1:1: note: opened here", "    (a", "    ^"]
    assert json.loads(as_json(diagnostic))["notes"] == [
        {"file": "f", "line": 1, "column": 1, "severity": "note", "code": None, "message": "opened here", "notes": []}
    ]


def test_a_whole_file_has_no_place():
    [diagnostic] = refuse("f", "C002", "gone").diagnostics
    assert as_text(diagnostic) == "f: error C002: gone\n"
    assert json.loads(as_json(diagnostic))["line"] is None


def test_a_deep_value_prints_as_a_shallow_one_would():
    value = core = [1, "a'", (), (2,), {"k": None, 3: [4.5]}]
    for _ in range(20_000):
        value = {"v": [value]}
    assert "".join(pieces(value)) == "{'v': [" * 20_000 + repr(core) + "]}" * 20_000 + "\n"
