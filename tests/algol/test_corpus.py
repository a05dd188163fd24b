"""Other people's programs, on both back ends."""

import os
import re

import pytest
import support

import colc


def programs(*folders):
    found = (
        [path for folder in folders for path in (support.CORPUS / "algol" / folder).glob("*.alg")]
        if support.CORPUS
        else []
    )
    return pytest.mark.parametrize("path", sorted(found), ids=lambda path: path.stem)


@programs("programs", "spellings", *["bench"] * bool(os.environ.get("COLC_THOROUGH")))
def test_output(path, run):
    results = [file for file in path.parent.glob("*.out") if re.fullmatch(rf"{path.stem}(\.\d+)?", file.stem)]
    assert results
    for expected in sorted(results)[: None if os.environ.get("COLC_THOROUGH") else 2]:
        given = expected.with_suffix(".in")
        done = run(path.read_text("utf-8"), given.read_bytes() if given.exists() else b"")
        assert done == (0, expected.read_bytes().decode(), "")


FAULTING = {"007": 13, "056": 46, "058": 8, "059": 8, "061": 11, "062": 10, "083": 11}


@programs("faulting")
def test_fault(path, run):
    done = run(path.read_text("utf-8"))
    assert done.status == 1
    assert done.messages.startswith(f"p.alg:{FAULTING[path.stem[-3:]]}: error ")


# The lines of the faults.
REJECTED = {
    "005": [2], "006": [4], "009": [7, 10], "011": [2], "013": [2], "014": [2, 4], "017": [3, 7], "031": [11, 18],
    "068": [8, 9, 10, 11], "069": [8, 9], "074": [10], "101": [5], "102": [5], "104": [12], "105": [4], "107": [8],
    "108": [8], "110": [3], "111": [7], "113": [9], "114": [6], "116": [9], "117": [9, 18], "119": [5], "120": [3],
    "125": [7], "126": [7], "128": [7],
    "079": [9, 9, 12, 14, 19, 22, 23, 24, 26, 27, 28, 29, 30, 31, 34, 37, 38, 39, 40, 40, 41, 42, 44, 46, 49, 52, 53],
}  # fmt: skip


@programs("rejected")
def test_refusal(path):
    result = colc.load("algol").translate(path.read_text("utf-8"))
    assert result.failed
    assert [fault.line for fault in result.diagnostics if fault.severity == "error"] == REJECTED[path.stem[-3:]]
