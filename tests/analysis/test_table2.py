"""Table 2 of the COL paper. The expected files come from a separate reading of its section 5."""

import pytest
import support
from recognizers import by_analyzer, by_machine

import colc
from colc.runtime.mstructure import show

CASES = support.ROOT / "tests/cases/table2"


@pytest.mark.parametrize("name", ["assignments", "chains", "errors"])
def test_units_and_error_codes(name):
    package, text = colc.load(CASES / "table2.col"), (CASES / f"{name}.txt").read_text()
    units = (CASES / f"{name}.units").read_text().splitlines()
    codes = (CASES / "errors.err").read_text().split() if name == "errors" else []
    found, errors = by_machine(package, text)
    assert (list(map(show, found)), [error.code for error in errors]) == (units, codes)
    assert by_analyzer(package, text) == (None if codes else found)
    analysis = package.analyze(text)
    assert (analysis.units, [error.code for error in analysis.diagnostics]) == (found, codes)


def test_reading_past_the_end_is_an_error():
    [error] = colc.load(CASES / "table2.col").analyze("no block here").diagnostics
    assert str(error) == '<text>:1:14: error S001: found the end of the text, expected "BEGIN"'


def test_the_trace_shows_the_three_storages():
    done = support.run_colc("parse", CASES / "table2.col", "-", "--trace", stdin="BEGIN x = 1 END &")
    lines = [" ".join(line.split()) for line in (done.stdout + done.stderr).splitlines()]
    assert lines[0] == "LABEL STATEMENT INPUT RF TEST IP OP STP"
    # Inside LEFT, called by ST, called by BS: three symbols read, [HEAD] [P] x marked, and two states reserved.
    assert 'LEFT+1 *"=" ? (LEFT), TR & FR = off true 3|1 1 3|1 1 LEFT+1|ST BS' in lines
