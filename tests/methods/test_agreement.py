"""On random grammars, every method is held to Lark's Earley parser, to the definitions, and to the others."""

import os
import random
import re
from collections import Counter

import pytest
import support
from lark import Lark, UnexpectedInput
from methods.grammars import as_col, as_lark, count_readings, is_lr1, random_grammar, texts

from colc import Refusal
from colc.methods.catalogue import METHODS
from colc.runtime.source import Source

ROUNDS = int(os.environ.get("COLC_ROUNDS", "1"))
ORDERED = ("descent", "top-down")


def compilers(description, methods):
    path, found = support.save(description), {}
    for method in methods:
        try:
            found[method] = support.colc.load(path, method=method)
        except Refusal as refusal:
            assert {one.code for one in refusal.diagnostics if one.severity == "error"} <= {
                *("D402", "D403"),  # outside the class
                *("D204", "D205", "D210"),  # rules with no end, and what ordered choice cannot take
            }, (method, description)
    return found


def is_sentence(lark, text):
    try:
        lark.parse(text)
    except UnexpectedInput:
        return False
    return True


def entries(analysis):
    """A mark and its item may be one entry or two."""
    found = []
    for unit in analysis.units:
        for name, item, place in zip(unit[::3], unit[1::3], unit[2::3], strict=True):
            joins = name is None and found and found[-1][1] is None
            found.append((found.pop()[0] if joins else name, item, place))
    return found


def order_cannot_matter(grammar):
    """Alternatives that begin with different letters, and nothing optional."""
    firsts = [[row[0] if row else "s" for row in rows] for rows in grammar.values()]
    plain = all(isinstance(element, str) for rows in grammar.values() for row in rows for element in row)
    return plain and all(len(set(some)) == len(some) and not set(some) & set(grammar) for some in firsts)


def test_methods_agree_with_lark_and_with_each_other():
    taken = Counter()
    for seed in range(24 * ROUNDS):
        grammar = random_grammar(seed)
        description = as_col(grammar)
        if not compilers(description, ["general"]):
            continue
        found = compilers(description, METHODS)
        lark = Lark(as_lark(grammar), start="s", lexer="basic", ambiguity="forest")
        for text in texts(grammar):
            sentence = is_sentence(lark, text)
            results = {method: compiler.analyze(text) for method, compiler in found.items()}
            general = results.pop("general")
            ambiguous = {one.code for one in general.diagnostics} == {"S006"}
            assert (ambiguous or not general.failed) == sentence, (description, text)
            for method, result in results.items():
                if method in ORDERED and not order_cannot_matter(grammar):
                    assert result.failed or sentence, (method, description, text)
                else:
                    assert result.failed != sentence, (method, description, text)
                    assert not ambiguous or method == "operator", (method, description, text)
                if not (result.failed or ambiguous):
                    taken[method] += 1
                    assert entries(result) == entries(general), (method, description, text)
            if "lr" in results:
                assert [*map(str, results["lr"].diagnostics)] == [*map(str, general.diagnostics)], (description, text)
    assert all(taken[method] >= 2 for method in METHODS if method != "general"), taken


def test_general_counts_readings_and_lr_has_the_conflicts_of_canonical_lr1():
    seen = Counter()
    for seed in range(40 * ROUNDS):
        grammar = random_grammar(seed, plain=True)
        found = compilers(description := as_col(grammar), ["lr", "general"])
        if found:
            assert ("lr" in found) == is_lr1(grammar), description
            seen["lr" in found] += 1
        for text in texts(grammar) if found else ():
            codes = {one.code for one in found["general"].analyze(text).diagnostics}
            assert codes == [{"S001"}, set(), {"S006"}][count_readings(grammar, text)], (description, text)
            seen.update(codes)
    assert min(seen[True], seen[False], seen["S006"]) >= 5, seen


def test_a_test_for_the_end_reads_any_of_the_letters_that_are_imagined_there():
    """With `!ANY` for C, a text has the readings that it would have with any number of c after it."""
    seen = Counter()
    for seed in range(24 * ROUNDS):
        grammar = random_grammar(seed, plain=True)
        description = re.sub(r"\bC\b(?! =)", "!ANY", as_col(grammar)).replace(" @", "")
        found = compilers(description, ["lr", "general"])
        for text in {text.replace("c", "")[:3] for text in texts(grammar)} if found else ():
            readings = min(2, sum(count_readings(grammar, text + "c" * n) for n in range(9)))
            for method, compiler in found.items():
                codes = {one.code for one in compiler.analyze(text).diagnostics}
                assert codes == [{"S001"}, set(), {"S006"}][readings], (method, description, text)
                seen[method] += bool(readings and not count_readings(grammar, text))
    assert seen["lr"] and seen["general"], seen


@pytest.mark.parametrize("method", ["lr", "bottom-up", "productions", "general"])
def test_a_preference_takes_no_text_that_is_no_sentence_and_general_takes_every_sentence(method):
    settled = 0
    for seed in range(12 * ROUNDS):
        grammar = random_grammar(seed, plain=True)
        for compiler in compilers(description := as_col(grammar, "PREFER first"), [method]).values():
            for text in texts(grammar):
                readings, failed = count_readings(grammar, text), compiler.analyze(text).failed
                assert failed if not readings else not failed or method != "general", (description, text)
                settled += readings > 1 and not failed
    assert settled


@pytest.mark.parametrize("heading", ["", "PREFER first\nSCAN free"])
def test_recovery_on_random_grammars_reports_errors_in_order_and_a_trace_changes_nothing(heading):
    later = 0
    for seed in range(8 * ROUNDS):
        chance, grammar = random.Random(seed), random_grammar(seed)
        extras = ("/", "/", "/", "(A | [error E1])", "", "")
        description = re.sub(r'\["k"\]', lambda _, c=chance, e=extras: c.choice(e) or "()", as_col(grammar, heading))
        description = description.replace("C = /c/", "C = /c|ab/")
        for compiler in compilers(description, ["lr", "general"]).values():
            for text in (" ".join(chance.choices(texts(grammar) + ["?"], k=chance.randint(1, 4))) for _ in range(12)):
                plain, traced = compiler.analyze(text), compiler._COMPILER.analyze(Source(text), None, len)
                assert (plain.units, repr(plain.diagnostics)) == (traced.units, repr(traced.diagnostics)), description
                places = [one.place for one in plain.diagnostics]
                assert places == sorted(places), (description, text)
                later += len(places) > 1
    assert later
