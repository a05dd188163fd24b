import re

import pytest
from support import ROOT, run_colc

import colc

EXAMPLES = ROOT / "languages/meta2/examples"
CONDITIONS = EXAMPLES / "conditions.meta"


def run(grammar, text):
    done = run_colc("run", "meta2", grammar, stdin=text)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def compiled(text):
    result = colc.load("meta2").translate(text)
    assert result.diagnostics == []
    return result.code


@pytest.mark.parametrize("name", ["meta2.meta", "valgol1.meta"])
def test_meta_ii_in_itself_gives_the_same_code(corpus, name):
    grammar = (corpus / "meta2" / name).read_text()
    code = compiled(grammar)
    assert "       ADR PROGRAM\n" in code
    assert run(corpus / "meta2/meta2.meta", grammar) == code


def test_valgol_gives_the_instructions_of_the_listing(corpus):
    # Lines that the assembler listed have a location in column 51. It pads a size, and counts a string's characters.
    listed = [
        line[:50].split() for line in (corpus / "meta2/sample.listing").read_text().split("\n") if line[50:54].isdigit()
    ]
    expected = [re.sub(r"^BLK 0+|(?<=^EDT )01", lambda m: m[0].rstrip("01"), " ".join(line)) for line in listed]
    code = run(corpus / "meta2/valgol1.meta", (corpus / "meta2/sample.valgol").read_text())
    assert [" ".join(line.split()) for line in code.splitlines()] == expected
    assert len(expected) == 29


def test_the_surveys_boolean_expression():
    # Feldman and Gries, III.A.2, with L1 for A01.
    code = run(CONDITIONS, "(A OR B) AND (C OR D)").replace("A0", "L")
    assert [line.strip() for line in code.splitlines()] == [
        *["LD A", "BT L1", "LD B", "L1", "BF L2"],
        *["LD C", "BT L3", "LD D", "L3", "L2"],
    ]


def test_the_code_of_every_construction():
    code = compiled(".SYNTAX S S = $ (.ID .LABEL * / 'x' .NUMBER) .OUT('A' *1 *2) .STRING / .EMPTY ., .END")
    assert "|".join(line.strip() for line in code.splitlines()) == (
        "ADR S|S|A01|ID|BF  A02|LB|CI|OUT|A02|BT  A03|TST 'x'|BF  A04|NUM|BE|A04|A03|BT  A01|SET|BF  A05"
        "|CL  'A'|GN1|GN2|OUT|SR|BE|A05|BT  A06|SET|BF  A07|A07|A06|R|END"
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", '1:1: error E110: expected "(" or an identifier, found the end of the text'),
        ("(A OR\n  7)", '2:3: error E110: expected "(" or an identifier, found "7"'),
        ("(A\n", '1:3: error E110: expected ")", "AND" or "OR", found the end of the text'),
        ("A )", '1:3: error E110: expected "AND", "OR" or the end of the text, found ")"'),
    ],
)
def test_a_faulty_source(text, message):
    done = run_colc("run", "meta2", CONDITIONS, stdin=text)
    assert (done.returncode, done.stdout, done.stderr.splitlines()[0]) == (1, "", f"<stdin>:{message}")


def test_a_deep_source():
    assert run(CONDITIONS, "(" * 20_000 + "A" + ")" * 20_000) == "       LD A\n"


def test_a_deep_grammar():
    assert compiled(".SYNTAX S S = " + "(" * 3000 + "'a'" + ")" * 3000 + "., .END").count("BF") == 3001


@pytest.mark.parametrize(
    ("rules", "code"),
    [
        ("S = S 'a' / 'b' .,", "E103"),
        ("S = '' T ., T = .EMPTY S .,", "E103"),
        ("S = $ T ., T = U ., U = $ 'a' .,", "E104"),
        ("S = $ (.OUT('a')) .,", "E104"),
    ],
)
def test_a_grammar_that_would_not_end(rules, code):
    assert [each.code for each in colc.load("meta2").translate(f".SYNTAX S {rules} .END").diagnostics] == [code]
