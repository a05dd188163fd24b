"""The results are those of Vinař's paper. The scan has garbled most of table 2; the parts used here are legible."""

import re

import pytest
import support
from support import ROOT, run_colc

import colc

EXAMPLES = ROOT / "languages/vinar/examples"
MIRROR = EXAMPLES / "mirror.pair"


def object_code(pair, description="vinar"):
    result = colc.load(description).translate(pair)
    assert result.diagnostics == []
    return result.code


def translator(pair, description="vinar"):
    package = support.load(object_code(pair, description))

    def translate(text):
        result = package.translate(text)
        assert result.diagnostics == []
        return result.code.removesuffix("\n")

    return translate


def table(pair):
    return [re.split(" {2,}", line)[1:] for line in object_code(pair).splitlines()[1:] if line.startswith("-- ")]


def test_table_1():
    assert [(group, image.split(" ::= ")[1]) for group, _, image in table(MIRROR.read_text("utf-8"))] == [
        *[("I", "{C1}"), ("I", "{C1}"), ("II", "{C1}"), ("III", "{C1} {C2}")],
        *[("I", "{C1}"), ("I", "{C1}"), ("II", "{C1}"), ("III", '{C2} ";" {C4} {C3}')],
    ]


def test_the_papers_translation():
    done = run_colc("run", "vinar", MIRROR, stdin="[10×[110+1]]")
    assert (done.returncode, done.stdout, done.stderr) == (0, "1;011+;01×\n", "")


def test_the_19_reductions():
    lines = translator(MIRROR.read_text("utf-8"), "vinar/reductions")("[10×[110+1]]").splitlines()
    steps = {int(line.split()[0]): line.split()[1:] for line in lines[2:]}
    assert list(steps) == list(range(1, 20))
    assert [i for i, step in steps.items() if step[2] == "II"] == [2, 5, 8, 13, 16, 17]
    assert (steps[4][0], steps[4][2], steps[4][4]) == ("4", "III", "numeral(1,2)")
    assert steps[17][7:10] == ["formula(4,6)", "operator(7,7)", "formula(8,8)"]
    assert steps[18][4:7] == ["formula(1,2)", "operator(3,3)", "formula(4,9)"]
    assert steps[19] == ["8", "1", "III", "formula(1,10)", "1;011+;01×"]


@pytest.mark.parametrize("name", ["mirror.pair", "postfix.pair"])
def test_the_object_code_checks_clean(name):
    assert support.check(object_code((EXAMPLES / name).read_text("utf-8"))) == []


def test_a_faulty_source():
    done = run_colc("run", "vinar", MIRROR, stdin="[10×]")
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.startswith("<stdin>:1:5: error S001:")


def test_a_deep_source():
    depth = 5000
    assert translator(MIRROR.read_text("utf-8"))("[" * depth + "1" + "+0]" * depth) == "0;" * depth + "1" + "+" * depth


def test_any_terminal_and_name_stay_as_they_are():
    pair = r"""
        auxiliary => "\n" "{'}\""
        I ::= SYNTAX "a" I     => X ::= X "{'}\"" "\\" Y "\n"
        I ::= "--"             => X ::= "{0}"
        SYNTAX ::= "\"" "b"    => Y ::= "b" "'"
    """
    assert translator(pair)('"ba--') == "{0}{'}\"\\b'\n"


def test_the_images_of_terminals():
    pair = """
        s ::= "a" "b" "c" t   => S ::= "x" T "c" "y"
        t ::= "b"             => T ::= "x"
        t ::= "d":1 "e":2     => T ::= "u":2 "v":1
    """
    assert [image for _, _, image in table(pair)] == ["S ::= {C3} {C1} {C2} {C4}", "T ::= {C1}", "T ::= {C1} {C2}"]


@pytest.mark.parametrize(
    ("pair", "message"),
    [
        ('a ::= b "x" => A ::= B "x"', "1:7: error E301: b has no rule"),
        ('a ::= "x" => A ::= "x"\nb ::= a => B ::= A', "2:1: error E302: b cannot be reached from a"),
        ('a ::= a "x" => A ::= A "x"', "1:1: error E302: a derives no string of terminals"),
        ("a ::= a a => A ::= A A\na ::= => A ::=", "1:1: error E302: a derives itself alone"),
        ('a ::= "x" => A ::= "y"\na ::= "x" a => A ::= "z" A', '2:22: error E304: not well-translatable: "x" corr'),
        ('a ::= "x":1 => A ::= "x":2', '1:22: error E305: not well-translatable: nothing corresponds to this "x":2'),
        ('a ::= "go to" => A ::= "x"', "1:7: error E307: a terminal of the source language can hold no blank"),
        ('start a\nstart a\na ::= "x" => A ::= "x"', "2:7: error E308: the start is named twice"),
    ],
)
def test_a_faulty_pair(pair, message):
    [error] = colc.load("vinar").translate(pair).diagnostics
    assert str(error).startswith(f"<text>:{message}")


@pytest.mark.parametrize(
    ("rules", "text", "translation"),
    [
        (['"a" => "1"', '"a" "b" => "1" "2"'], "ab", "12"),
        (['"a" => "1"', '"b" => "2"', '"a" s "a" => S "1" "1"', '"b" s "b" => S "2" "2"'], "aababaa", "1221111"),
        (['"a" => "1"', '"a" "a" => "1" "1"', '"a" s "a" => "1" "1" S'], "a" * 8, "1" * 8),
        (['"ab" "d" => "1" "2"', '"a" "bc" => "3" "4"'], "abc", "34"),
    ],
    ids=["the shorter rule first", "palindromes", "no middle in sight", "not the longest terminal"],
)
def test_the_order_of_rules_does_not_count(rules, text, translation):
    assert translator("\n".join("s ::= " + rule.replace("=>", "=> S ::=") for rule in rules))(text) == translation


def test_an_ambiguous_source_is_refused():
    package = support.load(object_code('e ::= e "-" e => E ::= E E "-"\ne ::= "1" => E ::= "1"'))
    assert package.translate("1-1").code == "11-\n"
    [error] = package.translate("1-1-1").diagnostics
    assert "ambiguous" in error.message
