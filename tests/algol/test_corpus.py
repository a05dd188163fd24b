"""Other people's programs, on both back ends."""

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


@programs("programs", "spellings")
def test_output(path, run):
    results = [file for file in path.parent.glob("*.out") if re.fullmatch(rf"{path.stem}(\.\d+)?", file.stem)]
    assert results
    for expected in results:
        given = expected.with_suffix(".in")
        done = run(path.read_text("utf-8"), given.read_bytes() if given.exists() else b"")
        assert done == (0, expected.read_bytes().decode(), "")


FAULTING = {"007": 13, "056": 46, "058": 8, "059": 8, "061": 11, "062": 10, "083": 11}


@programs("faulting")
def test_fault(path, run):
    done = run(path.read_text("utf-8"))
    assert done.status == 1
    assert done.messages.startswith(f"p.alg:{FAULTING[path.stem[-3:]]}: error ")
