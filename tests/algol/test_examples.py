"""The examples beside the description, on both back ends."""

import pytest
import support

import colc

EXAMPLES = support.ROOT / "languages" / "algol" / "examples"


def results(suffix):
    return pytest.mark.parametrize("expected", sorted(EXAMPLES.glob(f"*{suffix}")), ids=lambda path: path.stem)


def source(expected):
    return expected.with_suffix(".alg").read_text("utf-8")


@results(".out")
def test_output(expected, run):
    given = expected.with_suffix(".in")
    assert run(source(expected), given.read_bytes() if given.exists() else b"") == (0, expected.read_text("utf-8"), "")


@results(".code")
def test_code(expected):
    assert colc.load("algol").translate(source(expected)).code == expected.read_text("utf-8")


@results(".err")
def test_messages(expected):
    messages = colc.load("algol").translate(source(expected), "").diagnostics
    assert [str(message).removeprefix(":") for message in messages] == expected.read_text("utf-8").splitlines()
