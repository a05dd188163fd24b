"""`colc generate`. The judge of a sentence is the generated analyzer, which the generator does not use."""

from pathlib import Path

import pytest
import support

import colc
from colc import pipeline
from colc.locate import bundled_languages, require_file
from colc.workbench.coverage import Coverage
from colc.workbench.generation import Generator

HARD = {
    "order": 's = ("a" | "b" "c" | "b") ("c" | "d") "e"\n',
    "look-ahead": 's = !("a" "b") ("a" | "c") ("b" | "d") &N ANY (!";" ANY)* ";" (!ANY | "e")\n',
    "modes": """LEXICON
  '"' -> enter string
  "{" -> enter main
  "}" -> leave
  mode string:
    TEXT = /[^"{]+/
    "{" -> enter main
    '"' -> leave
SYNTAX
  value = I | '"' (TEXT | "{" value "}")* '"'
SYNTAX END
""",
    "a mode that a skip leaves": """LEXICON
  "#" -> enter directive
  mode directive:
    WORD = /[A-Z]+/
    skip = /\\n/ -> leave
SYNTAX
  s = ("#" WORD N | I)+
SYNTAX END
""",
    "indentation": """LEXICON
  indentation outside "(" ")"
SYNTAX
  block = (I ("(" I ")")? NEWLINE | "if" I ":" NEWLINE INDENT block DEDENT ("else" NEWLINE INDENT block DEDENT)?)+
SYNTAX END
""",
    "a back-reference": "LEXICON\n  RAW = /r(#+)'[a-z]*'\\1/\nSYNTAX\n  s = RAW | N\nSYNTAX END\n",
    "no blanks": 'LEXICON\n  D = /[0-9]/\n  skip = /\\n/\nSYNTAX\n  s = D+ ("." D+)?\nSYNTAX END\n',
    "question": """SYNTAX
  s = ("type" I [TYPE] @ / | I &[IS_TYPE] "*" /)*
SYNTAX END
SEMANTICS
  cell known = None
  TYPE @name: known = name
  IS_TYPE @name: give name == known
SEMANTICS END
""",
    "symbols by state": 'METHOD lr\nLEXICON\n  A = /[a-z]+/\n  B = /[a-z]+/\nSYNTAX\n  s = "1" A | "2" B\nSYNTAX END\n',
    "a blank that a class takes too": """METHOD lr
LEXICON
  NAME = /[a-z]+/
  TEXT = /[^'<]+/
SYNTAX
  s = NAME NAME NAME "'" TEXT "'"
SYNTAX END
""",
    "ambiguity": 'METHOD general\nSYNTAX\n  e = e "+" e | e "*" e | N\nSYNTAX END\n',
}


def save(text):
    return support.save(text + "SYNTAX END\n" * ("SYNTAX" not in text))


def check(path, seed=0, spelling=None, coverage=None):
    generator = Generator(coverage or Coverage(pipeline.check(pipeline.read(path))), seed, spelling)
    sentences = list(generator.covering())
    assert generator.reach.probes >= generator.goals.keys() != set()
    package = colc.load(path)
    assert [text for text in sentences if package.analyze(text, spelling=spelling).diagnostics] == []
    return generator


@pytest.mark.parametrize("language", [*bundled_languages(), "metcalfe/gap"])
def test_a_bundled_language(language):
    path = Path(require_file(language))
    coverage = Coverage(pipeline.check(pipeline.read(path)))
    for seed, spelling in enumerate([None, *sorted(coverage.grammar.lexicon.spellings.keys() - {"plain"})]):
        check(path, seed, spelling, coverage)


@pytest.mark.parametrize("name", HARD)
def test_what_a_walk_alone_gets_wrong(name):
    coverage = Coverage(pipeline.check(pipeline.read(path := save(HARD[name]))))
    assert check(path, coverage=coverage).reach.probes == coverage.alternatives.keys()


def generate(text, *options, **more):
    return support.run_colc("generate", save(text), *options, **more)


def test_errors_are_not_aimed_at():
    done = generate('s = "(" (")" | [error E1 "no bracket"])\n')
    assert (done.returncode, done.stdout, done.stderr) == (0, "( )\n", "")


def test_an_alternative_that_no_sentence_has_is_named():
    done = generate('s = "a" | !"b" "b"\n')
    assert (done.returncode, done.stdout) == (0, "a\n")
    assert ":1:11: warning D540" in done.stderr


def test_a_language_with_no_sentence():
    done = generate('s = !"a" "a"\n')
    assert (done.returncode, done.stdout) == (1, "")
    assert "error D541" in done.stderr


def test_the_seed_alone_decides():
    first, again, other = (
        support.run_colc("generate", "json", "--seed", seed, "--count", 20, env={"PYTHONHASHSEED": hashing}).stdout
        for seed, hashing in [(1, 1), (1, 2), (2, 1)]
    )
    assert first == again != other
    assert len(set(first.splitlines())) == 20


def test_a_count_that_a_finite_language_cannot_fill():
    assert sorted(generate('s = "a" | "b"\n', "--count", 9).stdout.split()) == ["a", "b"]


def test_sentences_of_several_lines_and_files(tmp_path):
    printed = generate(HARD["indentation"], "--count", 5).stdout
    assert generate(HARD["indentation"], "--count", 5, "-o", tmp_path / "new").returncode == 0
    assert printed.split("\f\n") == [(tmp_path / f"new/sentence-00{n}.txt").read_text() for n in range(1, 6)]


@pytest.mark.parametrize("options", [("--count", "0"), ("--seed", "x"), ("--spelling", "other")])
def test_a_wrong_call(options):
    done = generate("s = I\n", *options)
    assert done.returncode == 2
    assert "error C001" in done.stderr
