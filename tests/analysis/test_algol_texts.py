"""The analyzer and its recovery on a real language."""

import random

import damage
import support
from recognizers import agreed

import colc
from colc.runtime.descent import shortcuts


def test_the_printed_table_gives_the_same_m_structures(corpus):
    algol, table = colc.load("algol"), support.load(support.run_colc("table", "algol").stdout)
    for text in damage.corpus_programs():
        assert (units := agreed(algol, text))
        assert table.analyze(text).units == units


def test_one_damaged_symbol_nearly_always_gets_one_error(corpus):
    short = [text for text in damage.corpus_programs() if len(text) < 1500]
    counts = damage.count_errors(colc.load("algol"), short, 200)
    assert counts.total() > 100
    assert counts[1] >= 0.9 * counts.total()


def test_random_bytes_are_refused_with_a_place(tmp_path):
    draw = random.Random(60)
    for number in range(10):
        (tmp_path / f"{number}.alg").write_bytes(b"begin " * (number % 2) + draw.randbytes(draw.randrange(1, 3000)))
    done = support.run_colc("compile", "algol", *(f"{number}.alg" for number in range(10)), "-o", "out", cwd=tmp_path)
    assert done.returncode == 1
    assert "Traceback" not in done.stderr
    assert all(f"{number}.alg:" in done.stderr for number in range(10))


def test_shortcuts_through_a_long_text_change_nothing(corpus, monkeypatch):
    algol = colc.load("algol")
    texts = list(damage.damaged(algol, [text for text in damage.corpus_programs() if len(text) < 3000], 40))
    texts += [";".join(texts[n : n + 2]) for n in range(0, 20, 2)]

    def outcome(text):
        analysis = algol.analyze(text)
        return analysis.units, list(map(str, analysis.diagnostics))

    by_machine_alone = list(map(outcome, texts))
    monkeypatch.setattr(shortcuts, "LONG", 0)
    monkeypatch.setattr(shortcuts, "NEAR", 8)
    assert list(map(outcome, texts)) == by_machine_alone


def test_long_lists_are_shortened_but_keep_what_is_required():
    def said(text):
        [error] = colc.load("algol").analyze(text).diagnostics
        return [error.message, *(note.message for note in error.notes)]

    assert said("begin x := ; end") == ['found ";", expected an expression']
    assert said("begin x := if b then 1 end")[0].endswith('an operator or "else"')
    assert said("begin begin x := 1 end")[1:] == ['this "begin" is still open']
