"""Under `PREFER first`, the search and the thinned chart give what the whole chart gives, on random grammars."""

import os
import random
import sys
from collections import Counter

import pytest
import support

from colc import Refusal

ROUNDS = int(os.environ.get("COLC_ROUNDS", "1"))
# These units begin with enough kinds to be named in a message, which then depends on the order of the chart.
NAMED = '  x = A | "1" | "2" | "3"\n  y = B | "4" | "5" | "6"\n  z = A | "1" | "2" | "3" | "7"\n  w = x\n'


def ambiguous_grammar(chance):
    """Few letters, much recursion and a mark for each alternative. Gives the description, and a maker of sentences."""
    units = ["s", "t", "u", "v"][: chance.randint(1, 4)]
    leaves = chance.choice((["A"], ["A", "B"], ["A", "B", "C"], ["A", "B", "!ANY"], ["x", "y", "z", "w", "C"]))
    lengths = chance.choice(((1, 2, 2, 3), (0, 1, 2, 2, 3, 3, 4)))

    def row(symbols, length):
        return [(chance.choice(symbols), chance.choice(("", "", "", "", "", "?", "*", "+"))) for _ in range(length)]

    rules = {}
    for number, unit in enumerate(units):
        later = leaves + units[number + 1 :] * 2
        rows = [row(later, 1) + row(leaves + units, chance.choice(lengths) - 1) for _ in range(chance.randint(0, 2))]
        rows += [row(leaves + units, chance.choice(lengths)) for _ in range(chance.randint(0, 1))]
        rows += [[(unit, ""), *row(leaves + units, chance.randint(1, 2))] for _ in range(chance.randint(0, 2))]
        rules[unit] = [row(later, chance.choice(lengths[:3])), *rows]

    def derive(symbol, depth=0):
        if symbol not in rules:
            return {"!ANY": "", "x": "a", "y": "b", "z": "a", "w": "1"}.get(symbol, symbol.lower())
        counts = {"": (1,), "?": (0, 1), "*": (0, 1, 2), "+": (1, 2)}
        parts = chance.choice(rules[symbol] if depth < 3 else rules[symbol][:1])
        return "".join(derive(part, depth + 1) for part, sign in parts for _ in range(chance.choice(counts[sign])))

    def written(unit):
        rows = [" ".join(part + sign * (part != "!ANY") for part, sign in one) for one in rules[unit]]
        rows = [f"{one} [{unit.upper()}{number}]" for number, one in enumerate(rows)]
        return f"  {unit} = {' | '.join(chance.sample(rows, len(rows)))}\n"

    heading = f"METHOD general\nPREFER first\nSCAN {chance.choice(('fixed', 'state', 'free'))}"
    lexicon = f"  A = /a/\n  B = /b/\n  C = /c{chance.choice(('', '', '|ab'))}/\n"
    syntax = "".join(map(written, units)) + NAMED * ("x" in leaves)
    return f"{heading}\nLEXICON\n{lexicon}SYNTAX\n{syntax}SYNTAX END\n", lambda: derive("s")[:12]


def outcome(compiler, text):
    analysis = compiler.analyze(text)
    return analysis.units, [*map(str, analysis.diagnostics)]


def compare(seed, seen):
    chance = random.Random(seed)
    description, sentence = ambiguous_grammar(chance)
    try:
        compiler = support.load(description)
    except Refusal:
        return
    general = sys.modules[type(compiler._COMPILER).__module__]
    thinning, run = sys.modules[general.Thinning.__module__], general.Search.run

    def counted(search, *patience):
        seen["found" if (node := run(search, *patience)) else "not found"] += 1
        return node

    sentences = [sentence() for _ in range(10)]
    faulty = [text[: chance.randint(0, len(text))] + chance.choice(("a", "c", "?", "")) for text in sentences]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(general.Search, "run", counted)
        for text in dict.fromkeys(sentences + faulty):
            patch.setattr(thinning, "WIDE", sys.maxsize)
            patch.setattr(thinning, "RIVALS", sys.maxsize)
            expected = outcome(compiler, text)
            patch.setattr(thinning, "RIVALS", chance.choice((-1, -1, 0)))
            patch.setattr(general, "PATIENCE", chance.choice((0, 1, 20)))
            assert outcome(compiler, text) == expected, (seed, description, text)
            seen["error"] += bool(expected[1])


def test_a_text_that_is_taken_for_tangled_has_the_same_reading_and_messages():
    seen = Counter()
    for seed in range(60 * ROUNDS):
        compare(seed, seen)
    assert min(seen["found"], seen["not found"], seen["error"]) > 100, seen
