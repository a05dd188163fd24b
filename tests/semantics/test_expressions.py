"""Expressions mean what they do in Python, which is the oracle here."""

import json
import math
import struct

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from colc.runtime.translation import built_ins as library

AS_IN_PYTHON = [
    "1 + 2 * 3 - 4", "(1 + 2) * 3", "10 - (4 - 3)", "2 ** 3 ** 2", "(2 ** 3) ** 2", "-2 ** 2", "(-2) ** 2", "2 ** -1",
    "7 // 2 % 3", "1 << 2 | 3 & 4 ^ 5", "~5", "1 < 2 < 3", "(1 < 2) < 1", "not 1 == 2", "(not 1) == 2",
    "1 not in [1]", "[] is not None", "0 or 1 and 2", "(0 or 1) and 0", "1 if 0 else 2 if 0 else 3",
    "(1 if 1 else 2) if 0 else 3", "0x1F + 0b11 + 0o7 + 1_000 + 1.5e3", "(1).bit_length()", "()", "(1,)", "[1, 2,]",
    "{1, 2}", "{}", "{1: 2, 3: 4}", "[*range(3), 5]", "'abcdef'[1:-1]", "'abcdef'[::2]", "'abcdef'[:2]", "'abc'[:]",
    "{(1, 2): 3}[1, 2]", "[x * y for x in range(4) if x for y in range(x)]", "{k: v for k, v in [(1, 2)]}",
    "{x % 2 for x in range(5)}", "sum(x for x in range(5))", "sorted([1, 3, 2], key = lambda x: -x)",
    "max(*[1, 2], 0)", "', '.join(['a', 'b']).upper()", "dict.fromkeys('ab')", "[len for len in (1, 2)]",
]  # fmt: skip


@pytest.mark.parametrize("text", AS_IN_PYTHON)
def test_an_expression_has_its_value_in_python(bench, text):
    assert repr(bench.value(f"A: give {text}")) == repr(eval(text))


SIGNS = ["+", "-", "*", "|", "&", "^", "<", "==", "!=", "and", "or", "if 0 else", "if 1 else"]
FORMULAS = st.recursive(
    st.integers(0, 9).map(str),
    lambda inner: st.one_of(
        st.tuples(inner, st.sampled_from(SIGNS), inner).map(" ".join),
        inner.map("({})".format),
        inner.map("(not {})".format),
        inner.map("- {}".format),
    ),
    max_leaves=12,
)


@settings(max_examples=100)
@given(FORMULAS)
def test_precedence_is_pythons(bench, text):
    assert bench.value(f"A: give {text}") == eval(text)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ('"{1 + 2} {{x}} }"', "3 {x} }"),
        ("'{x}'", "{x}"),
        (r"r'\d'", "\\d"),
        (r'"\t\x41\u00e9\"\\"', '\tAé"\\'),
        ("\"{7:>3}|{255:02X}|{'a'!r}\"", "  7|FF|'a'"),
        ('"{", ".join(["a", "b"])}"', "a, b"),
        (r'''"{"\n".join("<{x}>" for x in "ab")}"''', "<a>\n<b>"),
        ('"{ {1: 2}[1] }{1 != 2}"', "2True"),
        ('"a -- b"', "a -- b"),
        ('"""\n      if {1}:\n        "x"\n\n      y\n    """', 'if 1:\n  "x"\n\ny'),
        ("'''\n  {\n  }'''", "{\n}"),
    ],
)
def test_texts(bench, text, value):
    assert bench.value(f"A: give {text}") == value


@given(st.text(st.characters()), st.booleans())
def test_unescape_reads_what_json_writes(text, only_ascii):
    written = json.dumps(text, ensure_ascii=only_ascii)
    assert library.unescape(written[1:-1]) == json.loads(written)


def test_unescape_reads_the_escapes_of_c():
    assert library.unescape(r"\a\v\101\x41\0\'\U0001F600") == "\a\v\101\x41\0'\U0001f600"
    with pytest.raises(ValueError, match="no escape"):
        library.unescape(r"\q")


@given(st.text(st.characters()))
def test_quote_writes_what_python_reads(text):
    assert eval(library.quote(text)) == text


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_numbers_agree_with_math(x):
    assert (library.floor(x), library.ceil(x), library.isfinite(x)) == (math.floor(x), math.ceil(x), True)
    assert struct.unpack("<d", library.float_bits(x).to_bytes(8, "little")) == (x,)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (r"""escape_bytes(utf8('a"\\é\n'), '\\')""", r"a\22\5C\C3\A9\0A"),
        ("escape_bytes([0, 65, 127])", r"\x00A\x7F"),
        ("utf8('aé')", [97, 195, 169]),
        ("isfinite(float('inf')) or isfinite(float('nan'))", False),
        ("sqrt(9)", 3.0),
        (r"matches(r'(\d+)(x)?', '12')", ["12", "12", None]),
        ("matches('a', 'ab')", None),
        ("(suggestion('cuont', ['count', 'x']), suggestion('zzz', ['a']))", ("; did you mean count?", "")),
        ("suggestion('cuont', ['count'], ' (or <{}>)')", " (or <count>)"),
        ("str(changed(Tree('a', [1]), name = 'b'))", "Tree('b', [1])"),
        ("source_name", "<text>"),
    ],
)
def test_built_ins(bench, text, value):
    assert bench.value(f"A: give {text}") == value
