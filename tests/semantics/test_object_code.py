"""Templates, indentation, buffers and holes, and code that is written out as it is finished."""

import io

import pytest

from colc.runtime.source import Source

EDITOR = """
    buffer data
    stack holes
    cell held
    CODE @text: code text
    WRITE @text: write text
    DATA @text: code text to data
    TWO: code "a\\n\\nb"
    IN: indent "."
    OUT: dedent
    HOLD: hold
    HOLD_DATA: hold data
    RESUME: held = resume
    QUOTE: code "<{str(resume).strip()}>"
    EMIT: emit held
    EMIT_DATA: emit data
    EMPTY: code not data
    JUMP:
        holes.push(hole())
        code "goto {holes.top}"
    GAP:
        holes.push(hole())
        emit holes.top
    FILL @text: fill holes.pop() with text
    FILL_HELD: fill holes.pop() with held
    """


@pytest.mark.parametrize(
    ("marks", "code"),
    [
        ("[CODE] a [IN] [CODE] b [IN] [TWO] [OUT] [OUT] [CODE] c", "a .b ..a  ..b c"),
        ("[IN] [WRITE] a [WRITE] b [IN] [CODE] c [CODE] d", ".abc ..d"),
        ("[DATA] a [CODE] b [HOLD_DATA] [CODE] c [RESUME] [EMPTY] [EMIT_DATA] [EMPTY] [EMIT_DATA]", "b False a c True"),
        ("[IN] [HOLD] [CODE] a [IN] [CODE] b [RESUME] [CODE] c [EMIT]", ".c .a ..b"),
        ("[HOLD] [CODE] a [HOLD] [CODE] b [RESUME] [EMIT] [QUOTE]", "<a b>"),
        ("[JUMP] [JUMP] [FILL] inner [FILL] outer", "goto outer goto inner"),
        ("[IN] [GAP] [OUT] [CODE] z [HOLD] [CODE] a [CODE] b [RESUME] [FILL_HELD]", ".a .b z"),
        ("[GAP] [CODE] z [FILL] a", "a z"),
        ("[HOLD] [JUMP] [QUOTE] [FILL] a", "<goto a>"),
    ],
)
def test_code(bench, marks, code):
    assert bench.code(EDITOR, marks).replace("\n", " ") == code + " "


@pytest.mark.parametrize(
    ("marks", "said"),
    [
        ("[CODE] a [JUMP]", ("T002", "[JUMP]")),
        ("[GAP]", ("T002", "[GAP]")),
        ("[HOLD]", ("T002", "[HOLD]")),
        ("[OUT]", ("T001", "[OUT]")),
        ("[RESUME]", ("T001", "[RESUME]")),
    ],
)
def test_code_is_never_lost_in_silence(bench, marks, said):
    assert bench.said(EDITOR, marks) == [said]


@pytest.mark.parametrize("use", ["emit h", "code h"])
def test_a_hole_cannot_hold_itself(bench, use):
    assert bench.said(f"A:\n h = hole()\n {use}\n hold\n {use}\n fill h with resume") == [("T002", "[A]")]


def test_holds_nest_deeply(bench):
    marks = "[HOLD] [CODE] a " * 10000 + "[RESUME] [EMIT] " * 10000
    assert bench.drive(bench.build(EDITOR), marks).code == "a\n" * 10000


def test_finished_code_is_written_out_as_it_comes(bench):
    kind, out = bench.build(EDITOR), io.StringIO()
    first, second = "[IN] " + "[WRITE] a / [CODE] b / [WRITE] c / " * 400, "[JUMP] / " + "[CODE] d / " * 1000
    translator = kind(Source(""), out)
    for unit in bench.units(first + second):
        translator.run(unit)
    assert out.getvalue().count("b") > 300
    assert "goto" not in out.getvalue()
    translator.run(["FILL", "end", 0])
    translator.finish()
    assert out.getvalue() == bench.drive(kind, first + second + "[FILL] end").code
    assert translator.code == ""


def test_a_text_that_is_cut_within_a_hole_is_an_error(bench):
    semantics = 'A:\n h = hole()\n code "{h}"[:-3] + "{h!r}"\n fill h with 1'
    assert [each.code for each in bench.drive(bench.build(semantics), "[A]").diagnostics] == ["T002"]
