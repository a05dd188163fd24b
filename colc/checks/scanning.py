"""Symbols that the syntax waits for and the scanner never makes, and modes with no end. It may err toward silence."""

from collections.abc import Iterator

from colc.lowering import patterns
from colc.lowering.grammar import Grammar
from colc.lowering.graphs import reached
from colc.lowering.paths import parts_in
from colc.lowering.samples import Samples, candidates
from colc.model.description import Description
from colc.model.lexicon import ANY, LAYOUT, MAIN, Definition, Mode, Spelling, Spelt, flatten
from colc.model.syntax import Basic, Delimiter
from colc.runtime import scanner
from colc.runtime.diagnostics import Diagnostic
from colc.runtime.scanner import SKIP, STRAY
from colc.runtime.symbols import delimiter_of
from colc.runtime.wording import quote


def check_scanning(description: Description, grammar: Grammar) -> Iterator[Diagnostic]:
    tests: dict[str, Delimiter | Basic] = {}
    for part in parts_in(grammar.rules, grammar.statements):
        if isinstance(part, Delimiter) or (isinstance(part, Basic) and part.name not in (ANY, *LAYOUT)):
            tests.setdefault(grammar.kind(part), part)
    defined = {entry.name: entry for entry in reversed(flatten(description.lexicon)) if isinstance(entry, Definition)}
    spellings = [Samples(grammar.lexicon, name) for name in reversed(grammar.lexicon.spellings)]
    places = [(samples, mode) for samples in spellings for mode in _entered(samples.spelling)]
    for kind, test in tests.items():
        span = defined[kind].span if isinstance(test, Basic) and kind in defined else test.span
        title = _title(kind, grammar)
        for samples, mode in places:
            if text := samples.sample(kind, mode):
                if wider := _swallowed(text, samples.spelling, mode):
                    advice = "; define a `skip` that leaves it" * text.isspace()
                    yield span.warning("D122", f"{title} is lost in {quote(wider)}, which is skipped whole{advice}")
                break
        else:
            if len(grammar.kinds(test)) == 1 and (reason := _reason(kind, places, grammar)):
                yield span.warning("D121", f"{title} can never be scanned: {reason}")


def check_modes(description: Description) -> Iterator[Diagnostic]:
    """A mode of one symbol may well take the rest of the text, so it need not be left."""
    everything = flatten(description.lexicon)
    spellings = [description.lexicon, *(entry.entries for entry in everything if isinstance(entry, Spelling))]
    modes = {MAIN: [entry for entries in spellings for entry in entries]}
    for mode in (entry for entry in everything if isinstance(entry, Mode)):
        modes.setdefault(mode.name, []).extend(mode.entries)
    for entry in everything:
        if isinstance(entry, Definition | Spelt) and not entry.move.leave and (name := entry.move.enter) in modes:
            symbols = [one for one in modes.pop(name) if isinstance(one, Definition | Spelt)]
            if (len(symbols) > 1 or name == MAIN) and not any(one.move.leave for one in symbols):
                yield entry.span.warning("D124", f"this enters the mode `{name}`, but nothing there has `-> leave`")


def _title(kind: str, grammar: Grammar) -> str:
    if kind in grammar.classes:
        return f"the class `{kind}`"
    fixed = {SKIP: "`skip`", STRAY: "no symbol"}
    return fixed.get(kind) or f"the delimiter {quote(delimiter_of(kind))}"


def _entered(spelling: scanner.Spelling) -> list[str]:
    def successors(name: str) -> list[str]:
        mode = spelling.modes[name]
        return [move[1] for move in (*mode.moves.values(), *(form.move for form in mode.forms)) if move and move[1]]

    return reached([MAIN], successors)


def _swallowed(text: str, spelling: scanner.Spelling, mode: str) -> str | None:
    """A text in which a skip takes the symbol along, because a blank stands beside it."""

    def skipped(wider: str) -> bool:
        return spelling.longest(wider, 0, mode) == (SKIP, len(wider), None)

    if any(form.kind == SKIP and patterns.depends_on_context(form.pattern) for form in spelling.modes[mode].forms):
        return None
    if text.isspace():
        return next(filter(skipped, (" " + text, text + " ")), None)
    return text + " a" if skipped(text + " a") and skipped(text + "a") else None


def _reason(kind: str, places: list[tuple[Samples, str]], grammar: Grammar) -> str | None:
    """Why there is no sample, or None if there may be a text that the search has missed."""
    examples = []
    for samples, name in places:
        spelling, mode = samples.spelling, samples.spelling.modes[name]
        forms = [form for form in mode.forms if form.kind == kind]
        texts: list[str | None] = [text for form in forms for text in candidates(form, mode, True)]
        if any(patterns.depends_on_context(form.pattern) for form in forms) or None in texts:
            return None
        if kind not in grammar.classes and (name == MAIN or kind in mode.texts.values()):
            texts.append(spelling.written.get(kind, delimiter_of(kind)))
        for text in filter(None, texts):
            winner, end, _ = spelling.longest(text, 0, name)
            if any(form.kind == winner and patterns.depends_on_context(form.pattern) for form in mode.forms):
                return None
            if end == len(text) and winner != kind:
                examples.append((text, winner))
    if examples and examples[0][1] != STRAY:
        text, winner = examples[0]
        rule = "; of two symbols of one length, a delimiter or the earlier class wins" * (kind in grammar.classes)
        return f"{quote(text)} is scanned as {_title(winner, grammar)}{rule}"
    entered = {name for _, name in places}
    for name, mode in (each for samples, _ in places for each in samples.spelling.modes.items()):
        if name not in entered and kind in (*mode.texts.values(), *(form.kind for form in mode.forms)):
            return f"nothing enters the mode `{name}`"
    return "no text is scanned as it"
