"""Sample texts scan as what they stand for, and shortest sentences are accepted."""

import pytest
import support

import colc
from colc import pipeline
from colc.locate import find_description
from colc.lowering.paths import Paths
from colc.lowering.samples import Samples
from colc.lowering.sentences import LENGTH_LIMIT, Sentences
from colc.model.syntax import Call


def sentences_of(path):
    return Sentences(Paths(pipeline.check(pipeline.read(path)).grammar))


@pytest.mark.parametrize(
    ("description", "text"),
    [
        ('SYNTAX\ns = "a" I "b" N G "<" "<=" "<"', 'a aa b 1 "" < <= <'),
        ('SYNTAX\ns = s "+" t | t\nt = "(" s ")" | I "." I | N', "1"),
        ("LEXICON\nA = /[a-c]+/\nB = /[a-d]+/\nSYNTAX\ns = B A", "d a"),
        ("LEXICON\nA = /#[0-9]{3}(?:xx|y)/\nskip = /~/\nSYNTAX\ns = A A", "#111y~#111y"),
        ('LEXICON\nwords = "[{word}]"\nSYNTAX\ns = "go" I', "[go] a"),
        ('LEXICON\n"<" -> enter t\nmode t:\n  T = /[^>]+/\n  ">" -> leave\nSYNTAX\ns = I "<" T ">" I', "a <a> a"),
        ('LEXICON\nindentation\nSYNTAX\ns = I ":" NEWLINE INDENT I NEWLINE DEDENT I NEWLINE', "a :\n  a\na\n"),
        ('SYNTAX\ns: *"(" ? & FR\n*")" ? E1 TR & ON\nN ? & FR\n*")" ? TR & FR', "( 1 )"),
    ],
)
def test_the_shortest_sentence(description, text):
    sentences = sentences_of(support.save(f"{description}\nSYNTAX END\n"))
    sentence = sentences.shortest(Call("s"))
    assert sentences.samples.join(sentence) == text
    assert sentences.samples.scans_as(text, sentence)


@pytest.mark.parametrize("language", ["json", "subset", "pl0"])
def test_the_shortest_sentence_round_each_unit_is_accepted(language):
    sentences = sentences_of(find_description(language, support.ROOT))
    texts = [
        sentences.samples.join(around[0] + sentences.shortest(Call(unit)) + around[1])
        for unit in sentences.paths.entries
        if (around := sentences.around(unit))
    ]
    assert len(texts) > 1
    assert [text for text in texts if colc.load(language).analyze(text).diagnostics] == []


def test_every_spelling_has_samples_of_its_own():
    lexicon = sentences_of(find_description("algol", support.ROOT)).grammar.lexicon
    assert Samples(lexicon, "quoted").join(["begin", "I", ":=", "DIGITS"]) == "'begin' a := 1"


def test_a_sentence_of_exponential_length_is_cut_off():
    rules = "".join(f"r{n} = r{n + 1} r{n + 1}\n" for n in range(60))
    sentences = sentences_of(support.save(f"SYNTAX\n{rules}r60 = N\nSYNTAX END\n"))
    assert sentences.shortest(Call("r0")) == ("N",) * LENGTH_LIMIT
