"""No damage to a description gives a traceback or a hang. COLC_THOROUGH multiplies the number of trials."""

import os
import random
import re
import signal
from contextlib import contextmanager

import pytest
import support

from colc import pipeline
from colc.locate import bundled_languages, find_description
from colc.notation.includes import read_description
from colc.runtime.depth import ROOM
from colc.runtime.diagnostics import Refusal
from colc.runtime.reading import read_source
from colc.runtime.source import Source

TIMES = int(os.environ.get("COLC_THOROUGH", "1"))
SYMBOL = re.compile(r"--.*|\w+|\"(?:[^\"\\\n]|\\.)*\"|\n|\S")
CPU_SECONDS = 30


@contextmanager
def no_hang():
    def stop(*_):
        pytest.fail(f"no end after {CPU_SECONDS} seconds")

    before = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, CPU_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


def build(read):
    """Either every generated module is Python, or every message has a place in a file."""
    with no_hang():
        try:
            checked = pipeline.check(read())
        except Refusal as refusal:
            assert any(one.severity == "error" for one in refusal.diagnostics)
            diagnostics = refusal.diagnostics
        else:
            diagnostics = checked.warnings
            for name, text in pipeline.generate(checked).items():
                if name.endswith(".py") and not name.startswith("runtime"):
                    compile(text, name, "exec")
    for one in (each for diagnostic in diagnostics for each in (diagnostic, *diagnostic.notes)):
        assert one.file.endswith(".col") and one.place <= len(one.source.text), one


def damaged(text, rng):
    """One symbol is deleted, inserted or swapped with the next; half of the time, before the Semantic Statements."""
    symbols = [found for found in SYMBOL.finditer(text) if not found[0].startswith("--")]
    early = [found for found in symbols[:-1] if found.start() < text.find("SYNTAX END")]
    number = rng.randrange(len(early) if early and rng.random() < 0.5 else len(symbols) - 1)
    one, other = symbols[number : number + 2]
    middle = rng.choice(["", f"{rng.choice(symbols)[0]} {one[0]}", None])
    if middle is None:
        return text[: one.start()] + other[0] + text[one.end() : other.start()] + one[0] + text[other.end() :]
    return text[: one.start()] + middle + text[one.end() :]


@pytest.mark.parametrize("language", bundled_languages())
def test_damage_to_a_bundled_description(language):
    path, rng = find_description(language, support.ROOT), random.Random(language)
    sources = pipeline.read(path).sources
    for _ in range(TIMES * max(1, min(10, 20_000 // sum(len(source.text) for source in sources)))):
        victim = rng.choice(sources)
        changed = Source(damaged(victim.text, rng), victim.name)

        def load(file, changed=changed):
            return changed if os.path.samefile(file, changed.name) else read_source(str(file), None)[0]

        def read(load=load):
            with ROOM:
                return read_description(load(path), load)

        try:
            build(read)
        except BaseException as error:
            error.add_note(
                f"{victim.name} was damaged in {set(changed.text.splitlines()) - set(victim.text.splitlines())}"
            )
            raise


@pytest.mark.parametrize(
    "frame", [b"%s", b"SYNTAX\ns = %s\nSYNTAX END", b"LEXICON\nA = /%s/\nSYNTAX\ns = A\nSYNTAX END"]
)
def test_random_bytes(frame, tmp_path):
    rng, path = random.Random(frame), tmp_path / "random.col"
    for _ in range(100 * TIMES):
        alphabet = rng.choice([range(256), range(32, 127), b'sIN"()[]{}|*+?!&@/%<>,:^$\\ab1 '])
        path.write_bytes(frame % bytes(rng.choices(alphabet, k=rng.choice([2, 3, 4, 6, 10, 200]))))
        try:
            build(lambda: pipeline.read(path))
        except BaseException as error:
            error.add_note(repr(path.read_bytes()))
            raise
