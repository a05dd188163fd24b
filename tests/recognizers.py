"""The recognizers of one package, each run by itself: a compiler would hide a fault of one behind the next."""

from colc.runtime.backing_up import Faulty, Mismatch
from colc.runtime.compiler import Receiver
from colc.runtime.depth import ROOM
from colc.runtime.descent.analysis import State
from colc.runtime.source import Source
from colc.runtime.symbols import Symbols


def _parts(package, text):
    compiler = package._COMPILER
    translator = compiler.module("translator").Translator
    return (
        compiler,
        compiler.lexicon.spelling(text),
        lambda: Receiver(translator(Source(text)) if compiler.asks else None),
    )


def by_machine(package, text):
    """The syntax machine's units and errors."""
    compiler, spelling, fresh = _parts(package, text)
    with ROOM:
        receiver, errors = compiler.deliver(Source(text), spelling, fresh, carefully=True)
    return receiver.units, errors


def by_analyzer(package, text):
    """The generated analyzer's units, or None if it leaves the text to the machine."""
    compiler, spelling, fresh = _parts(package, text)
    try:
        with ROOM:
            State(compiler.module("analyzer"), Symbols(spelling, text), receiver := fresh()).analyze()
    except (Mismatch, Faulty, IndexError):
        return None
    return receiver.units


def agreed(package, text):
    """The units on which machine and analyzer agree, places and all, or None if both refuse the text."""
    units, errors = by_machine(package, text)
    assert by_analyzer(package, text) == (None if errors else units), text
    return None if errors else units
