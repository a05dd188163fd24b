import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import colc

scalars = st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text()
values = st.recursive(scalars, lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner), max_leaves=10)


def read(text):
    result = colc.load("json").translate(text)
    assert result.diagnostics == []
    return repr(result.value)


def test_the_corpus(corpus):
    paths = sorted((corpus / "json").glob("*.json"))
    assert paths
    for path in paths:
        assert read(text := path.read_text("utf-8")) == repr(json.loads(text)), path.name


@given(values, st.booleans(), st.sampled_from([None, 2]))
def test_what_python_writes(value, escaped, indent):
    assert read(json.dumps(value, ensure_ascii=escaped, indent=indent)) == repr(value)


@pytest.mark.parametrize(
    "text", ["", "[1,]", "01", "1.", "+1", '"\\x41"', '"\t"', "{1: 2}", "nul", "truefalse", "[] []"]
)
def test_what_rfc_8259_refuses(text):
    assert colc.load("json").translate(text).failed
