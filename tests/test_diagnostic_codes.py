"""Every diagnostic code has one row in the docs, and every row has a code."""

import re
from collections import Counter

import pytest
from support import ROOT

from colc.locate import bundled_languages

CODE = r"[STDC]\d{3}"


def text_of(*patterns):
    files = [file for pattern in patterns for file in ROOT.glob(pattern) if file.is_file() and file.suffix != ".pyc"]
    return "\n".join(file.read_text("utf-8") for file in files)


SOURCE = text_of("colc/**/*", "runtime/**/*", "languages/**/*.col", "languages/**/*.py")
USED = set(re.findall(rf"""(?:["']|\b(?:error|warning|warn|fault) )({CODE})\b""", SOURCE))
ROWS = Counter(re.findall(rf"^\| *`?({CODE})`? *\|", text_of("docs/diagnostics/*.md"), re.MULTILINE))


def test_every_code_has_a_row():
    assert "C002" in USED
    assert sorted(USED - ROWS.keys()) == []


def test_every_row_has_a_code():
    assert sorted(ROWS.keys() - USED) == []


def test_no_code_has_two_rows():
    assert [code for code, rows in ROWS.items() if rows > 1] == []


@pytest.mark.parametrize("language", [*bundled_languages(), "library"])
def test_the_codes_of_a_bundled_language_are_in_the_docs(language):
    description = re.sub(r""""(?:[^"\\\n]|\\.)*"|'[^'\n]*'|--.*""", "", text_of(f"languages/{language}/**/*.col"))
    documented = set(re.findall(r"\bE\d{3,}\b", text_of("docs/**/*.md")))
    assert sorted(set(re.findall(r"\bE\d{3,}\b", description)) - documented) == []
