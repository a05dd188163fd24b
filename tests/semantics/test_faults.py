"""Faults in a source stand at the right place and cause no others. Failures name the line of the description."""

import pytest

from colc.runtime.diagnostics import MESSAGE_LIMIT
from colc.runtime.source import Source


@pytest.mark.parametrize(
    ("statement", "place"),
    [
        ("fault E1 'x'", "i j"),
        ("fault E1 'x' at b", "x [{]"),
        ("fault E1 'x' at second", "j"),
        ("fault E1 first at second", "j"),
        ("fault E1 'x' at list", "yy zz"),
        ("fault E1 'x' at list[-1]", "zz [}]"),
        ("for each in list[1:]: refuse(each)", "zz [}]"),
        ("refuse(place_of(b))", "x [{]"),
        ("refuse(place_of(list) + 3)", "zz"),
        ("refuse(here - 1000)", "x x"),
        ("refuse(Tree('t', []))", "i j"),
    ],
)
def test_places(bench, statement, place):
    semantics = f"procedure refuse(value): fault E1 'x' at value\nA(a, b, list) @first @second:\n  {statement}"
    [(_, found)] = bench.said(semantics, "x x [{] yy zz [}] [A] i j")
    assert found.startswith(place)


def test_a_note_may_begin_a_line(bench):
    said = bench.said("A(a) @item:\n  fault E1 'x'\n      note 'y' at a", "p [A] q")
    assert said == [("E1", "q", "p [A] q")]


def test_a_record_remembers_its_place(bench):
    semantics = "PAIR(a, b): give Tree('pair', [a, b])\nat end(tree): warning W1 'x' at tree.children[1] note 'n'"
    assert bench.said(semantics, "a b c [PAIR] [PAIR]") == [("W1", "b c [PAIR] [PAIR]", "a b c [PAIR] [PAIR]")]


LANGUAGE = """
    table names(type) by block
    stack loops
    record Value(type)
    NUMBER: give Value("number")
    TEXT: give Value("text")
    NAME @name:
        entry = names[name] else fault E1 "undeclared"
        give Value(entry.type)
    LET(value) @name: enter names[name] (value.type) else fault E2 "twice"
    ALL(list):
        for name in list: enter names[name] ("number") else error E2 "twice"
    ADD(a, b):
        if a.type != b.type: fault E3 "types differ"
        give a
    procedure need_number(value):
        match value:
            case Value("number"): pass
            case _: fault E4 "no number" at value
    USE(value): need_number(value)
    EACH(values):
        for value in values:
            attempt:
                open names
                need_number(value)
                close names
    WHILE(test):
        need_number(test)
        open names
        loops.push(Value("loop"))
    END(result):
        need_number(result)
        close names
        code loops.pop().type
    BREAK:
        if not loops: fault E5 "in no loop"
    SPIN(value):
        while not value.type: pass
    """


@pytest.mark.parametrize(
    ("marks", "codes"),
    [
        ("[NAME] x [NUMBER] [ADD] [TEXT] [ADD] [USE]", "E1"),
        ("[NAME] x [USE] [TEXT] [USE] [NUMBER] [TEXT] [ADD] [USE]", "E1 E4 E3"),
        ("[NAME] x [LET] y [NAME] y [USE] [NAME] y [TEXT] [ADD] [USE]", "E1"),
        ("[TEXT] [WHILE] [BREAK] [NUMBER] [LET] x [NUMBER] [END] [NUMBER] [LET] x [BREAK]", "E4 E5"),
        ("[NUMBER] [WHILE] [NUMBER] [LET] x [TEXT] [END] [NUMBER] [LET] x [BREAK]", "E4 E5"),
        ("[NUMBER] [LET] y [{] [TEXT] [NAME] x [NUMBER] [TEXT] [}] [EACH] [NUMBER] [LET] y", "E4 E1 E4 E2"),
        ("[NAME] x [SPIN] [TEXT] [USE]", "E1 E4"),
    ],
)
def test_one_fault_causes_no_others(bench, marks, codes):
    translator = bench.run(LANGUAGE, marks)
    assert " ".join(each.code for each in translator.diagnostics) == codes
    assert (translator.code, translator.value) == ("", None)


def test_a_second_declaration_points_at_the_first(bench):
    assert bench.said(LANGUAGE, "[{] a b a [}] [ALL]") == [("E2", "a [}] [ALL]", "a b a [}] [ALL]")]
    assert bench.said(LANGUAGE, "[TEXT] [LET] a [TEXT] [LET] a") == [("E2", "a", "a [TEXT] [LET] a")]


def test_a_fault_is_reported_once_for_all_passes(bench):
    assert bench.said("passes a, b\nA in all: fault E1 'x'\nB: fault E2 'y'", "[B] [A]") == [
        ("E2", "[B] [A]"),
        ("E1", "[A]"),
    ]


def test_warnings_do_not_crowd_out_errors(bench):
    translator = bench.run("A: warning W1 'x'\nB: fault E1 'y'", "[A] " * 500 + "[B] " * 500)
    codes = [each.code for each in translator.diagnostics]
    assert codes == ["W1"] * MESSAGE_LIMIT + ["E1"] * MESSAGE_LIMIT + ["T004"] * 2


def test_a_muted_translator_says_nothing_and_still_answers(bench):
    translator = bench.build([LANGUAGE, "KNOWN @name: give name in names"])(Source(""))
    translator.mute()
    for unit in bench.units("[ADD] [}] [END] [NAME] [NOWHERE] z [NUMBER] [LET] x [END] [LET]"):
        translator.run(unit)
    assert translator.ask("KNOWN", "x")
    translator.finish()
    assert translator.diagnostics == []


@pytest.mark.parametrize("marks", ["[NUMBER] [ADD]", "[NAME] [TEXT]", "[NAME]"])
def test_missing_operands_and_items_are_reported(bench, marks):
    assert [each[0] for each in bench.said(LANGUAGE, marks)] == ["T003"]


FAILING = """\
procedure half(n):
    -- a comment
    if n:

        give 1 // n
    give [1,
          2][5]
A @text: give half(int(text))
procedure endless(): endless()
B: endless()
"""


@pytest.mark.parametrize(
    ("marks", "line", "message"),
    [("[A] 0", 6, "IndexError"), ("[A] x", 8, "ValueError"), ("[B]", 9, "nested too deeply")],
)
def test_a_failure_names_the_line_of_the_description(bench, tmp_path, marks, line, message):
    kind = bench.build(FAILING)
    (tmp_path / "part0.col").write_text("-- Lines that were added later\n\n" + FAILING)
    kind.description_files = [str(tmp_path / "part0.col")]
    [found] = bench.drive(kind, "\n" + marks).diagnostics
    assert (found.code, found.line, found.notes[0].line) == ("T001", 2, line + 2)
    assert f"part0.col:{line + 2}:" in found.message
    assert message in found.message


def test_without_the_description_a_failure_names_the_definition(bench):
    [found] = bench.run(FAILING, "[A] 0").diagnostics
    assert 'in part0.col, at line 6 of "procedure half(n):"' in found.message


def test_a_cell_that_fails_is_named(bench):
    [found] = bench.run("cell a = len('x')\ncell b = int('x')\nstack c\nA: c.push(b)").diagnostics
    assert (found.code, "cell b = int('x')" in found.message) == ("T001", True)


def test_each_description_has_its_own_python_modules(bench, tmp_path):
    for name in ("first", "second"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "host.py").write_text(f"def which(): return {name!r}")
        kind = bench.build("from host import which\nfrom os.path import basename\nA: give basename('a/' + which())")
        kind.description_files = [str(tmp_path / name / "part0.col")]
        assert bench.drive(kind, "[A]").value == name


def test_a_missing_module_is_reported(bench):
    [found] = bench.run("from no_such_module import f\nA: f()").diagnostics
    assert (found.code, "no_such_module" in found.message) == ("T001", True)


@pytest.mark.parametrize(
    ("element", "loop"),
    [
        ("x", "for name in names:\n  if name in seen: error E1 'again' at name\n  seen.append(name)"),
        ("(x, 0)", "for name, _ in names:\n  if name in seen: error E1 'again' at name\n  seen.append(name)"),
        ("(x, 0)", "for name, _ in names: enter known[name] else error E1 'again' at name"),
    ],
)
def test_a_loop_tells_equal_elements_apart(bench, element, loop):
    semantics = f"table known\nONE @x: give {element}\nALL(names):\n seen = []\n {loop}"
    [(_, place, *_)] = bench.said(semantics, "[{] [ONE] a [ONE] b [ONE] a [}] [ALL]")
    assert place == "a [}] [ALL]"


@pytest.mark.parametrize("change", ["names.sort()", "names.pop(0)"])
@pytest.mark.parametrize(
    "report", ["for name in names[:1]: PUT name", "PUT names[0]", "for name in names: PUT name; break"]
)
def test_elements_keep_their_places_when_their_list_changes(bench, change, report):
    semantics = f"ALL(names):\n {change}\n " + report.replace("PUT", "error E1 'x' at")
    assert bench.said(semantics, "[{] zz aa bb [}] [ALL]") == [("E1", "aa bb [}] [ALL]")]
