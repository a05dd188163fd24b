"""The Revised Report, section by section: what programs print, and what is refused."""

import re
import tomllib
from pathlib import Path

import pytest

import colc

HERE = Path(__file__).parent
CASES = tomllib.loads((HERE / "report.toml").read_text("utf-8"))
REFUSALS = tomllib.loads((HERE / "refusals.toml").read_text("utf-8"))
OUTPUT = {"I": "outinteger(1, ", "R": "outreal(1, ", "S": "outstring(1, ", "B": "truth("}
TRUTH = "; procedure truth(b); value b; Boolean b; outinteger(1, if b then 1 else 0)"


@pytest.mark.parametrize("section", CASES)
def test_section(section, run):
    case = CASES[section]
    text = re.sub(r"\b([IRSB])\(", lambda call: OUTPUT[call[1]], case["program"])
    done = run(text + TRUTH * ("truth(" in text), case.get("input", "").encode())
    if "faults" in case:
        assert done.status == 1
        assert done.messages.startswith(f"p.alg:{case.get('line', 1)}: error ")
        assert case["faults"] in done.messages
    else:
        assert done == (0, case["prints"], "")


@pytest.mark.parametrize("section", REFUSALS)
def test_refusal(section):
    marked, says = REFUSALS[section]
    places = [mark.start() - number for number, mark in enumerate(re.finditer(r"\$", marked))]
    result = colc.load("algol").translate(marked.replace("$", ""))
    assert [fault.place for fault in result.diagnostics] == places, result.diagnostics
    assert says in result.diagnostics[0].message
    assert (result.failed, result.code) == (True, "")
