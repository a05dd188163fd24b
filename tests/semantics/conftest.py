"""The translator alone: semantics from a text, driven by M-structures written as `colc parse` prints them."""

import re
import textwrap

import pytest

from colc.checks.semantics import check_semantics
from colc.generator.translator import translator_text
from colc.notation.semantics import parse_semantics
from colc.notation.semantics_merging import merge_semantics
from colc.runtime.diagnostics import Refusal
from colc.runtime.source import Source


class Bench:
    """Semantics are one text, or a list of texts of which each includes those before it."""

    def read(self, texts):
        texts = [texts] if isinstance(texts, str) else texts
        sources = [Source(textwrap.dedent(text).lstrip("\n"), f"part{n}.col") for n, text in enumerate(texts)]
        parts = [parse_semantics(source, 0, len(source.text)) for source in sources]
        return merge_semantics(parts, lambda a, b: sources.index(a) > sources.index(b))

    def check(self, texts):
        try:
            return check_semantics(self.read(texts))
        except Refusal as refusal:
            return refusal.diagnostics

    def python(self, texts):
        assert [str(each) for each in self.check(texts) if each.severity == "error"] == []
        return translator_text(self.read(texts))

    def load(self, python):
        module = {"__package__": "colc"}
        exec(compile(python, "translator.py", "exec"), module)
        return module["Translator"]

    def build(self, texts):
        return self.load(self.python(texts))

    def units(self, marks, fused=True):
        units = [[]]
        for found in re.finditer(r"\[(\S+?)\]|\S+", marks):
            unit = units[-1]
            if found[0] == "/":
                units.append([])
            elif found[1]:
                unit += found[1], None, found.start()
            elif fused and unit and unit[-2] is None:
                unit[-2:] = found[0], found.start()
            else:
                unit += None, found[0], found.start()
        return units

    def drive(self, kind, marks, fused=True, out=None):
        translator = kind(Source(marks), out)
        for unit in self.units(marks, fused):
            translator.run(unit)
        translator.finish()
        return translator

    def run(self, texts, marks="[A]"):
        """An item may share the entry of its mark or have its own, so both are tried."""
        kind = self.build(texts)
        fused, apart = (self.drive(kind, marks, each) for each in (True, False))
        assert fused.code == apart.code
        assert [each.message for each in fused.diagnostics] == [each.message for each in apart.diagnostics]
        return apart

    def value(self, texts, marks="[A]"):
        translator = self.run(texts, marks)
        assert translator.diagnostics == []
        return translator.value

    def code(self, texts, marks="[A]"):
        translator = self.run(texts, marks)
        assert translator.diagnostics == []
        return translator.code

    def said(self, texts, marks="[A]"):
        """Each diagnostic, as its code and the rest of the marks from its place, and the same for its notes."""
        return [
            (each.code, *(marks[one.place :] for one in (each, *each.notes)))
            for each in self.run(texts, marks).diagnostics
        ]


@pytest.fixture(scope="session")
def bench():
    return Bench()
