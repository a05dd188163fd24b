"""Deletes, inserts or swaps one symbol of a program, and counts the errors: python tests/damage.py [TIMES]"""

import random
import sys
from collections import Counter

import support

import colc
from colc.runtime.reading import read_source
from colc.runtime.symbols import Symbols


def pieces(package, text):
    """The text in pieces, each a symbol with what is skipped after it."""
    places = Symbols(package._COMPILER.lexicon.spelling(text), text).places[1:-1]
    return [text[start:end] for start, end in zip([0, *places[1:]], [*places[1:], len(text)], strict=True)]


def damaged(package, texts, times, seed=1960):
    draw, programs = random.Random(seed), [pieces(package, text) for text in texts]
    for _ in range(times):
        symbols = list(draw.choice(programs))
        at = draw.randrange(len(symbols) - 1)
        symbols[at : at + 2] = draw.choice(
            [[symbols[at + 1]], [draw.choice(draw.choice(programs)), *symbols[at : at + 2]], symbols[at : at + 2][::-1]]
        )
        yield "".join(symbols[:at]) + " " + " ".join(symbols[at : at + 3]) + " " + "".join(symbols[at + 3 :])


def count_errors(package, texts, times):
    """How many texts that were refused for their syntax got each number of errors, of whatever kind."""
    counts = Counter()
    for text in damaged(package, texts, times):
        errors = [one for one in package.translate(text).diagnostics if one.severity == "error"]
        assert not any(error.code.startswith("T") for error in errors), (errors, text)
        if errors and package.analyze(text).failed:
            counts[len(errors)] += 1
    return counts


def corpus_programs():
    return [read_source(str(path))[0].text for path in sorted((support.CORPUS / "algol/programs").glob("*.alg"))]


if __name__ == "__main__":
    found = count_errors(colc.load("algol"), corpus_programs(), int(sys.argv[1]) if sys.argv[1:] else 2000)
    print(f"{found[1]} of {found.total()} refused for their syntax got one error: {found[1] / found.total():.1%}")
