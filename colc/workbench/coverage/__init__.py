"""Which alternatives and M-routines a text reaches, as the description's own method reads it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from colc import cache
from colc.generator.recognizer import generate_recognizer
from colc.generator.translator import generate_translator
from colc.in_memory import compile_package, import_package
from colc.lowering.grammar import Descent, Grammar, lower_descent, lower_grammar
from colc.lowering.graphs import reached
from colc.lowering.paths import sides
from colc.methods.catalogue import construct
from colc.methods.construction import Construction
from colc.methods.plain import flatten
from colc.model import syntax as model
from colc.model.description import Description
from colc.model.span import Span
from colc.pipeline import Checked
from colc.runtime.command.job import Job
from colc.runtime.compiler import Analysis, Compiler, Receiver
from colc.runtime.depth import ROOM
from colc.runtime.descent import recovery
from colc.runtime.diagnostics import Diagnostic
from colc.runtime.mstructure import GATHER, GATHERED, entries
from colc.runtime.source import Source
from colc.runtime.symbols import Symbols
from colc.workbench.coverage.probes import PROBE, Alternative, Probing, is_classic, labels_of, successor
from colc.workbench.folders import is_bundled

if TYPE_CHECKING:
    from colc.runtime.mstructure import MStructure

Deliver = Callable[[Source, str | None, Receiver], list[Diagnostic]]  # The text is the name of a spelling.
Marks = set[tuple[str | None, str | None]]  # each with its name and its fixed item


@dataclass(frozen=True)
class Reach:
    """`probes` are numbers of alternatives."""

    probes: frozenset[int] = frozenset()
    routines: frozenset[str] = frozenset()

    def __or__(self, other: Reach) -> Reach:
        return Reach(self.probes | other.probes, self.routines | other.routines)


class Coverage:
    """`alternatives` and `routines` are those that the start leads to, other than in look-ahead.

    `grammar` has the probes. The description's Python is run only to answer the questions of its syntax.
    """

    def __init__(self, checked: Checked) -> None:
        self.checked = checked
        with ROOM:
            probing = Probing(checked.description, checked.grammar, checked.method)
            self.grammar = lower_grammar(probing.description)
            if isinstance(checked.recognizer, Construction):
                probed = _with_probes(checked.recognizer, checked.method, probing.description, self.grammar)
                marks, deliver = _by_tables(checked, probed)
            else:
                marks, deliver = _by_machine(lower_descent(self.grammar))
        numbers = sorted(int(item or "") for name, item in marks if name == PROBE)
        self.alternatives: dict[int, Alternative] = {number: probing.alternatives[number] for number in numbers}
        names = {name for name, _ in marks} - {None, PROBE, GATHER, GATHERED}
        self.routines: dict[str, Span] = {name: span for name, span in _routines(checked) if name in names}
        self._compiler = _Probed(checked, deliver)

    def measure(self, source: Source, spelling: str | None = None) -> tuple[Analysis, Reach]:
        """The analysis is what it would be without probes."""
        analysis = Job(self._compiler, spelling).analyze(source)
        assert isinstance(analysis, _Measured)
        return analysis, Reach(analysis.reach.probes, analysis.reach.routines.intersection(self.routines))

    def accepts(self, source: Source, spelling: str | None = None) -> Reach | None:
        """What a sentence reaches, with no line end supplied; None for any other text."""
        analysis = self._compiler.analyze(source, spelling)
        return None if analysis.failed else analysis.reach

    def owed(self) -> Reach:
        """What the examples should reach. The bundled files that a user includes have examples of their own."""

        def is_own(span: Span) -> bool:
            return is_bundled(self.checked.description.sources[0].name) or not is_bundled(span.source.name)

        return Reach(
            frozenset(number for number, one in self.alternatives.items() if is_own(one.span)),
            frozenset(name for name, span in self.routines.items() if is_own(span)),
        )

    def missed(self, reach: Reach) -> list[Diagnostic]:
        """Of the alternatives, only the outermost are named."""
        owed = self.owed()
        missed = [self.alternatives[number] for number in sorted(owed.probes - reach.probes)]
        outer = set(missed)
        found = [
            one.span.warning("D535", f"no example reaches {one.title}") for one in missed if one.outer not in outer
        ]
        for name in sorted(owed.routines - reach.routines):
            found.append(self.routines[name].warning("D536", f"no example reaches the M-routine `{name}`"))
        return sorted(found, key=lambda one: (one.file, one.place))


def _routines(checked: Checked) -> Iterator[tuple[str, Span]]:
    """Each name with its places, the best last: where it is defined, or else first marked."""
    description = checked.description
    for part in reversed([part for entry in description.syntax for part in model.contents(entry)]):
        if isinstance(part, model.Mark | model.Question) and part.name:
            yield part.name, part.span
    for routine in reversed(description.semantics.routines) if description.semantics else ():
        yield routine.name, routine.span


def _by_machine(descent: Descent) -> tuple[Marks, Deliver]:
    statements, labels = descent.statements, labels_of(descent.statements)

    def onward(number: int) -> list[int]:
        test = statements[number].test
        following = [successor(statements, labels, number, side) for _, side in sides(statements[number])]
        following += [labels[test.name]] if isinstance(test, model.Call) else []
        return [one for one in following if one < len(statements)]

    def deliver(source: Source, spelling: str | None, receiver: Receiver) -> list[Diagnostic]:
        symbols = Symbols(descent.grammar.lexicon.spelling(source.text, spelling), source.text)
        return recovery.analyze(descent.table, descent.grammar.lexicon, source, symbols, receiver)

    live = reached([labels[descent.grammar.start]], onward)
    parts = [part for number in live for part in model.contents(statements[number])]
    marks: Marks = {(part.name, part.item) for part in parts if isinstance(part, model.Mark)}
    return marks | {(part.name, None) for part in parts if isinstance(part, model.Question)}, deliver


def _with_probes(construction: Construction, method: str, description: Description, grammar: Grammar) -> Construction:
    """Only the productions' marks are exchanged, unless the method has rewritten the productions.

    New tables could have conflicts, between two ways that are the same but for their probes.
    """
    probed = flatten(description, grammar, method, is_classic(method)).rules.productions
    rules = copy(construction.plain.rules)
    if method == "top-down" or not rules.productions.keys() <= probed.keys():
        return construct(method, description, grammar)
    rules.productions = {name: probed[name] for name in rules.productions}
    return replace(construction, plain=replace(construction.plain, rules=rules))


def _by_tables(checked: Checked, construction: Construction) -> tuple[Marks, Deliver]:
    files = generate_recognizer(replace(checked.description, semantics=None), checked.method, construction)
    compiler = _import(files, "")._COMPILER

    def deliver(source: Source, spelling: str | None, receiver: Receiver) -> list[Diagnostic]:
        chosen = compiler.lexicon.spelling(source.text, spelling)
        errors: list[Diagnostic] = compiler.recognize(source, chosen, receiver, None)
        return errors

    parts = (part for one in construction.plain.productions for part in one.parts if isinstance(part, tuple))
    return {(part[1], part[2] if part[0] == "mark" else None) for part in parts if len(part) > 1}, deliver


def _import(files: dict[str, str], module: str, *distinctions: str) -> Any:
    name = f"probed_{cache.key(ascii((files, distinctions)).encode())}"
    return import_package(name + module, compile_package(name, files))


class _Measured(Analysis):
    def __init__(self, units: list[MStructure], diagnostics: list[Diagnostic], reach: Reach) -> None:
        super().__init__(units, diagnostics)
        self.reach = reach


class _Probed(Compiler):
    def __init__(self, checked: Checked, deliver: Deliver) -> None:
        description = checked.description
        super().__init__(description.name, "", checked.grammar.lexicon)
        self._deliver, self._translator = deliver, None
        if any(isinstance(part, model.Question) for entry in description.syntax for part in model.contents(entry)):
            files = tuple(source.name for source in description.sources)
            modules = {"__init__.py": "", **generate_translator(description)}
            self._translator = _import(modules, ".translator", *files).Translator
            self._translator.description_files = files

    def analyze(self, source: Source, spelling: str | None = None, trace: object = None) -> _Measured:
        receiver = _Counting(self._translator and self._translator(source))
        with ROOM:
            errors = self._deliver(source, spelling, receiver)
        return _Measured(receiver.units, errors, Reach(frozenset(receiver.probes), frozenset(receiver.routines)))


class _Counting(Receiver):
    """Takes the probes out of the M-structures."""

    def __init__(self, translator: Receiver | None) -> None:
        super().__init__(translator)
        self.probes: set[int] = set()
        self.routines: set[str] = set()

    def run(self, unit: MStructure) -> None:
        rest: MStructure = []
        for name, item, place in entries(unit):
            if name == PROBE:
                self.probes.add(int(item or ""))
            else:
                self.routines.add(name)
                rest += name, item, place
        if rest:
            super().run(rest)

    def ask(self, name: str, item: str) -> bool:
        self.routines.add(name)
        return super().ask(name, item)
