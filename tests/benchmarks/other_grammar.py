"""The corpus's Lark grammars, imported untouched, beside Lark's LALR; both build the tree of 300 kB.

COLC_CORPUS=... python tests/benchmarks/other_grammar.py [ROUNDS [BYTES [FOLDER ...]]]
"""

import os
import sys
import tempfile
from pathlib import Path

import lark
from timing import best_times

import colc
from colc.runtime.reading import read_source
from colc.workbench.importing import import_grammar


class Built:
    """A tree, of Lark's or of colc's. Equal ones have the same names and texts in the same places."""

    def __init__(self, tree):
        self.tree = tree

    def __eq__(self, other):
        return self.flat(self.tree) == self.flat(other.tree)

    @staticmethod
    def flat(tree):
        nodes, rows = [tree], []
        for node in nodes:
            if isinstance(node, str):
                rows.append(str(node))
            else:
                rows.append((str(node.data if isinstance(node, lark.Tree) else node.name), len(node.children)))
                nodes += node.children
        return rows


def long_text(parser, samples, size):
    """A sample in which the longest run of lines that can be repeated stands many times."""
    sample = max(samples, key=lambda text: (len(text) < 6000, len(text))).rstrip("\n") + "\n"
    lines = sample.splitlines(keepends=True)
    nodes = len(Built.flat(parser.parse(sample)))
    edges = sorted(((head, tail) for head in range(60) for tail in range(60)), key=sum)
    for head, tail in (edge for edge in edges if sum(edge) < len(lines)):
        parts = lines[:head], lines[head : len(lines) - tail], lines[len(lines) - tail :]
        before, run, after = map("".join, parts)
        if any(run.count(opener) != run.count(closer) for opener, closer in ("()", "{}")):
            continue
        try:
            grows = len(Built.flat(parser.parse(before + run * 3 + after))) > nodes
        except lark.UnexpectedInput:
            continue
        if grows:
            return before + run * (size // len(run) + 1) + after
    return None


def measure(folder, start, rounds, size):
    try:
        parser = lark.Lark.open(str(folder / "grammar.lark"), parser="lalr", start=start, maybe_placeholders=False)
    except lark.GrammarError:
        return "Lark's LALR refuses the grammar"
    text = long_text(parser, [read_source(str(file))[0].text for file in sorted(folder.glob("samples/*"))], size)
    if text is None:
        return "no lines of its sample can be repeated"
    imported = import_grammar(str(folder / "grammar.lark"), start)
    with tempfile.TemporaryDirectory() as scratch:
        (path := Path(scratch, "imported.col")).write_text(imported.text, "utf-8")
        translate = colc.load(path).translate
        expected = Built(parser.parse(text))
        entrants = {"Lark": lambda text: Built(parser.parse(text)), "colc": lambda text: Built(translate(text).value)}
        best = best_times({name: (function, text, expected) for name, function in entrants.items()}, rounds)
    ratio, rate = best["Lark"] / best["colc"], len(text) / best["colc"] / 1e6
    return f"{ratio:.1f} times Lark, by {imported.method} ({rate:.2f} MB/s)"


def main(rounds=2, size=300_000, *wanted):
    grammars = Path(os.environ["COLC_CORPUS"], "grammars")
    for line in (grammars / "INDEX.tsv").read_text().splitlines()[1:]:
        name, start = line.split("\t")[:2]
        if name.startswith("lark") and name in (wanted or [name]):
            print(f"{name}: {measure(grammars / name, start, int(rounds), int(size))}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
