import codecs

import pytest
from hypothesis import given
from hypothesis import strategies as st

from colc import Refusal
from colc.runtime.reading import SIZE_LIMIT, clean, decode, read_source

TEXT = "café = “1”;\n\tx ≤ 𝑦\n"


@pytest.mark.parametrize("tail", ["", "\x1a", "\x1a\x1a\x1a"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("codec", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_however_it_was_saved_the_text_is_the_same(codec, mark, line_end, tail):
    source, warnings = decode((mark + TEXT.replace("\n", line_end) + tail).encode(codec), "f")
    assert (source.text, warnings) == (TEXT, [])


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"", ""),
        (b"7\0", "7"),
        (b"1\0\n\0", "1\n"),
        (b"print 'a\0b' and so on\n", "print 'a\0b' and so on\n"),
        (b"a\x1ab\n", "a\x1ab\n"),
        ("ab\n".encode("utf-16") + b"\x1a", "ab\n"),
        ("начало икс := игрек конец\n".encode("utf-16-le"), "начало икс := игрек конец\n"),
        (codecs.BOM_UTF8 * 2 + b"a", "a"),
    ],
)
def test_short_and_odd_files(data, text):
    assert decode(data, "f")[0].text == text


@pytest.mark.parametrize(
    ("data", "text", "place"),
    [
        (b"a\r\n  caf\xe9 \x80", "a\n  café €", (2, 6)),
        ("“CAFÉ”".encode("cp1252"), "“CAFÉ”", (1, 1)),
        ("é ≤ ".encode() + b"\x93", "é ≤ “", (1, 5)),
        (codecs.BOM_UTF8 + b"a\xe9", "aé", (1, 2)),
        (b"\x81", "\x81", (1, 1)),
    ],
)
def test_other_bytes_are_windows_1252_with_one_warning(data, text, place):
    source, [warning] = decode(data, "f")
    assert source.text == text
    assert (warning.severity, warning.code, (warning.line, warning.column)) == ("warning", "C010", place)
    assert "--encoding" in warning.message


def test_a_named_encoding_holds_unless_there_is_a_mark():
    assert decode("икс".encode("koi8-r"), "f", "koi8-r")[0].text == "икс"
    assert decode("икс".encode("utf-16"), "f", "koi8-r")[0].text == "икс"


@pytest.mark.parametrize(("data", "encoding"), [(b"a\nb\xe9", "utf-8"), ("a\nb".encode("utf-16") + b"c", None)])
def test_a_file_that_breaks_its_encoding_is_refused_at_the_place(data, encoding):
    with pytest.raises(Refusal, match="f:2:2: error C011"):
        decode(data, "f", encoding)


def test_the_size_limit(tmp_path):
    with open(tmp_path / "large", "wb") as file:
        file.truncate(SIZE_LIMIT + 1)
    with pytest.raises(Refusal, match="C012.*64 MB"):
        read_source(str(tmp_path / "large"))


def test_a_string_is_settled_as_a_file_is():
    assert clean("\ufeffa\r\nb\rc\n\x1a") == "a\nb\nc\n"


@given(st.sampled_from([b"", codecs.BOM_UTF8, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_LE]), st.binary(max_size=40))
def test_any_bytes_give_a_text_or_a_refusal(mark, data):
    try:
        source, diagnostics = decode(mark + data, "f")
    except Refusal as refusal:
        diagnostics = refusal.diagnostics
        source = diagnostics[0].source
    assert b"\r" not in source.text.encode()
    assert all(0 <= diagnostic.place <= len(source.text) for diagnostic in diagnostics)
