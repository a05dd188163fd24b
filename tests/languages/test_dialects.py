"""What a language's page offers to dialects is there, and the bundled dialects need no more."""

import re

import pytest
from support import ROOT

PAGES = {"algol": "algol.md", "basic": "languages/basic.md", "pl0": "languages/pl0.md"}
KINDS = "cell|constant|stack|record|enum|table|fresh|buffer|procedure"


def text_of(path):
    return re.sub("--.*", "", path.read_text("utf-8"))


def defined_in(text):
    declared = re.findall(rf"(?m)^  (?:{KINDS}) (\w+)", text)
    rules_and_routines = re.findall(r"(?m)^  (\w+)(?:<.*?>)?(?: += |[(:]| @| in )", text)
    return set(declared + rules_and_routines)


def names_of(folder):
    return set().union(*(defined_in(text_of(path)) for path in (ROOT / "languages" / folder).rglob("*.col")))


def offered(language):
    section = (ROOT / "docs" / PAGES[language]).read_text("utf-8").split("\n## Dialects\n")[1].split("\n## ")[0]
    return {name for cell in re.findall(r"(?m)^\| (`.*?`) \|", section) for name in re.findall(r"`(\w+)", cell)}


@pytest.mark.parametrize("language", PAGES)
def test_the_names_on_the_page_are_defined(language):
    assert offered(language)
    assert offered(language) <= names_of(language)


@pytest.mark.parametrize(("dialect", "language"), [("recipes/lists", "algol"), ("dartmouth/dartmouth", "basic")])
def test_a_bundled_dialect_uses_only_those(dialect, language):
    text = text_of(ROOT / "languages" / f"{dialect}.col")
    syntax, semantics = re.sub(r""" "[^"\n]*"|'''.*?'''""", " ", text, flags=re.S).split("\nSEMANTICS\n")
    used = re.findall(r"\w+", syntax.partition("\nSYNTAX\n")[2]) + re.findall(r"\b[A-Z_]+\b|\w+(?=\()", semantics)
    borrowed = set(used) & names_of(language) - names_of("library") - {"I", "N", "G", "END"}
    assert borrowed
    assert borrowed - offered(language) == set()
