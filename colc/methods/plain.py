"""The one grammar that every constructor works on: productions with no choices, options or repetitions.

Choices and options are written out, and a repetition becomes a left-recursive unit that equal repetitions share, so
that a recognizer never has to decide before it has seen the end of something. Marks are not symbols.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from colc.lowering.expansion import Names, words_for
from colc.lowering.grammar import Grammar
from colc.lowering.graphs import reached
from colc.lowering.samples import Samples
from colc.model import syntax as model
from colc.model.description import Description
from colc.model.span import Span
from colc.model.syntax import Basic, Call, Choice, Delimiter, Expression, Repetition, Rule, Sequence, walk
from colc.runtime import indentation, scanner
from colc.runtime.descent.table import ANY
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.runtime.methods.rules import AT_END, EDGE, GOAL, Neighbours, Production, Rules
from colc.runtime.symbols import delimiter_of
from colc.runtime.wording import quote

# Where a sequence has more ways than this, its end becomes a unit. That is reduced last, so it causes no conflict.
WAY_LIMIT = 32
END_TEST = model.Lookahead(Basic(ANY), wanted=False)
_NO_OPERATORS = frozenset(";.:,\n()[]{}")

Way = tuple[Expression, ...]
Row = tuple[str | tuple[str | None, ...], ...]


@dataclass(frozen=True)
class Plain:
    """`spans` has for each production the place of each of its symbols, and then that of its end."""

    description: Description
    grammar: Grammar
    rules: Rules
    spans: dict[Production, tuple[Span, ...]]

    @cached_property
    def neighbours(self) -> Neighbours:
        return Neighbours(self.rules)

    @cached_property
    def samples(self) -> Samples:
        return Samples(self.grammar.lexicon)

    @property
    def productions(self) -> list[Production]:
        return list(self.rules.productions.values())

    @cached_property
    def symbols(self) -> list[str]:
        """The units, and then the terminals that the productions have."""
        written = (symbol for production in self.productions for symbol in production.right)
        return [*list(self.rules.units)[1:], *dict.fromkeys(filter(self.is_terminal, written))]

    @cached_property
    def terminals(self) -> list[str]:
        return list(filter(self.is_terminal, self.symbols))

    def corners(self, unit: str) -> list[str]:
        """The unit, and every symbol that stands first in it, directly or not."""
        return reached([unit], lambda symbol: (s for one in self.rules.units.get(symbol, ()) for s in one.right[:1]))

    def is_terminal(self, symbol: str) -> bool:
        return symbol in self.rules.terminals


@dataclass
class Flattener:
    """With `classic`, a terminal accepts one kind, and repetition becomes left recursion as the textbooks write it."""

    description: Description
    grammar: Grammar
    classic: bool
    ways: dict[str, list[tuple[Way, Span]]] = field(default_factory=dict)
    _repetitions: dict[Expression, Call] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.names = Names(self.grammar.units)
        self.names.taken |= self.grammar.classes

    def used(self, rules: tuple[Rule, ...], method: str) -> list[Rule]:
        """The rules that the start can come to. Refuses what is no part of a context-free grammar."""
        named = {rule.name: rule for rule in rules}
        calls = {rule.name: model.calls_of(rule.body) for rule in rules}
        names = set(reached([self.grammar.start], lambda name: calls.get(name, ())))
        used = [rule for rule in named.values() if rule.name in names]
        if faults := list(self._foreign(used, names, method)):
            raise Refusal(*faults)
        return used

    def _foreign(self, rules: list[Rule], names: set[str], method: str) -> Iterator[Diagnostic]:
        found: list[tuple[Span, str]] = [
            (one.span, "a Syntax Statement") for one in self.grammar.statements if one.label in names
        ]
        for part in (part for rule in rules for part in walk(rule.body)):
            if isinstance(part, model.Lookahead) and (self.classic or part != END_TEST):
                found.append((part.span, "a question" if isinstance(part.body, model.Question) else "look-ahead"))
            elif isinstance(part, model.Error) and self.classic:
                found.append((part.span, "an error action"))
        for span, what in found:
            yield span.error("D401", f"the method `{method}` cannot take {what}; `descent` can")

    def define(self, name: str, body: Expression, span: Span) -> None:
        self.ways[name] = []
        parts = model.parts_of(body)
        if self.classic and len(parts) > 1 and isinstance(last := parts[-1], Repetition) and not last.once:
            again = model.sequence(Call(name, span=last.span), last.body)
            body = body if last.separator else Choice((again, model.sequence(*parts[:-1])))
        for alternative in model.alternatives_of(body):
            at = span if alternative.span == model.EMPTY.span else alternative.span
            self.ways[name] += [(way, at) for way in self.expand(alternative, name.split(".")[0])]

    def expand(self, expression: Expression, owner: str) -> list[Way]:
        match expression:
            case Choice(alternatives):
                return [way for alternative in alternatives for way in self.expand(alternative, owner)]
            case model.Lookahead():
                self.ways.setdefault(AT_END, [((), expression.span)])
                return [(Call(AT_END, span=expression.span),)]
            case model.Option(body):
                return [*self.expand(body, owner), ()]
            case Repetition(body, once, separator) if separator is not None and not self.classic:
                more = Repetition(model.sequence(separator, body), span=expression.span)
                return self.expand(model.sequence(body, more), owner) + [()] * (not once)
            case Repetition(_, once):
                way: Way = (self._repetition(expression, owner),)
                return [way] if once else [way, ()]
            case Sequence((*parts, model.Mark() as mark)):
                # The last marks stay out of a unit that is made below, as they take operands from before it.
                return [(*way, mark) for way in self.expand(Sequence(tuple(parts)), owner)]
            case Sequence(parts):
                tails: list[Way] = [()]
                for number in reversed(range(len(parts))):
                    heads = self.expand(parts[number], owner)
                    if len(heads) * len(tails) > WAY_LIMIT and min(len(heads), len(tails)) > 1:
                        name = self.names.new(f"{owner}.from_{words_for(Sequence(parts[number + 1 :]))}")
                        self.ways[name] = [(tail, parts[number + 1].span) for tail in tails]
                        tails = [(Call(name, span=parts[number + 1].span),)]
                    tails = [head + tail for head in heads for tail in tails]
                return tails
        return self.terminal(expression)

    def terminal(self, expression: Expression) -> list[Way]:
        if not (self.classic and isinstance(expression, Basic | Delimiter)):
            return [(expression,)]
        return [(type(expression)(self.symbol(kind), span=expression.span),) for kind in self.kinds(expression)]

    def _repetition(self, repetition: Repetition, owner: str) -> Call:
        key = Repetition(repetition.body, True, repetition.separator)
        if key not in self._repetitions:
            named = (part for part in walk(repetition.body) if isinstance(part, Call | Basic))
            name = self.names.new(f"{owner}.{words_for(next(named, repetition.body))}")
            call = self._repetitions[key] = Call(name, span=repetition.span)
            again = model.sequence(call, repetition.separator or model.EMPTY, repetition.body)
            self.define(name, Choice((again, repetition.body)), repetition.span)
        return Call(self._repetitions[key].name, span=repetition.span)

    def kinds(self, test: Basic | Delimiter) -> tuple[str, ...]:
        kind = self.grammar.kind(test)
        return self._all_kinds if kind == ANY else (kind, *sorted(self.grammar.kinds(test) - {kind}))

    @cached_property
    def _all_kinds(self) -> tuple[str, ...]:
        spellings = self.grammar.lexicon.spellings.values()
        modes = [mode for spelling in spellings for mode in spelling.modes.values()]
        kinds = {kind for mode in modes for kind in (*mode.texts.values(), *(form.kind for form in mode.forms))}
        if any(spelling.brackets is not None for spelling in spellings):
            kinds |= {indentation.NEWLINE, indentation.INDENT, indentation.DEDENT}
        return tuple(sorted(kinds - {scanner.SKIP} | {scanner.STRAY}))

    def symbol(self, kind: str) -> str:
        return kind if kind in self.grammar.classes or kind == scanner.STRAY else quote(delimiter_of(kind))

    def finish(self) -> Plain:
        """In a classic grammar, a terminal holds its symbol already."""
        terminals: dict[str, tuple[str, ...]] = {EDGE: (scanner.END,)}
        errors: dict[str, tuple[str, str | None]] = {}
        by_symbol = {self.symbol(kind): kind for kind in self._all_kinds}
        remembers = any(_far_items(way) for ways in self.ways.values() for way, _ in ways)

        def symbol_of(part: Expression) -> str:
            if isinstance(part, model.Error):
                text = f"[error {part.code}{f' {quote(part.message)}' if part.message else ''}]"
                terminals[text], errors[text] = (text,), (part.code, part.message)
            elif isinstance(part, Call):
                text = part.name
            elif isinstance(part, Basic | Delimiter) and self.classic:
                text = part.name if isinstance(part, Basic) else part.text
                terminals[text] = (by_symbol.get(text, text),)
            else:
                assert isinstance(part, Basic | Delimiter)
                text, kinds = self.symbol(self.grammar.kind(part)), self.kinds(part)
                terminals.update({self.symbol(kind): terminals.get(self.symbol(kind), (kind,)) for kind in kinds})
                terminals[text] = (ANY, *kinds) if text == ANY else kinds
            return text

        start = self.grammar.start
        rows: dict[str, Row] = {f"{GOAL} = {EDGE} {start} {EDGE}": (GOAL, EDGE, start, EDGE)}
        spans: list[tuple[Span, ...]] = [(self.ways[start][0][1],) * 4]
        for left, ways in self.ways.items():
            for way, span in _unique(ways):
                row, places = [left], []
                parts: list[str | tuple[str | None, ...]] = []
                for number, part in enumerate(way):
                    if isinstance(part, model.Mark):
                        parts.append(("mark", part.name, part.item))
                    elif isinstance(part, model.Compile):
                        parts.append(("/",))
                    elif isinstance(part, model.Item):
                        name = parts.pop()[1] if parts and parts[-1][::2] == ("mark", None) else None
                        parts.append(("last" if number in _far_items(way) else "@", name))
                    else:
                        row.append(symbol_of(part))
                        parts += [row[-1], *[("read",)] * (remembers and isinstance(part, Basic))]
                        places.append(part.span)
                name, count = (text := f"{left} = {' '.join(row[1:]) or '()'}"), 1
                while name in rows:
                    name = f"{text} ({(count := count + 1)})"
                rows[name] = (left, *parts)
                spans.append((*places, span))
        scan, prefer = self.description.scan, self.description.prefer
        rules = Rules(
            dict(sorted(terminals.items())),
            rows,
            errors,
            self.grammar.brackets,
            (),
            scan.value if scan else "state",
            prefer.value if prefer else None,
        )
        plain = Plain(self.description, self.grammar, rules, dict(zip(rules.productions.values(), spans, strict=True)))
        rules.operators = _operators(plain)
        return plain


def flatten(description: Description, grammar: Grammar, method: str, classic: bool = False) -> Plain:
    flattener = Flattener(description, grammar, classic)
    for rule in flattener.used(grammar.rules, method):
        flattener.define(rule.name, rule.body, rule.span)
    return flattener.finish()


def _unique(ways: list[tuple[Way, Span]]) -> list[tuple[Way, Span]]:
    first: dict[Way, tuple[Way, Span]] = {}
    return [first.setdefault(way, (way, span)) for way, span in ways if way not in first]


def _far_items(way: Way) -> set[int]:
    """Where `@` does not pass the symbol just before it."""
    far, near = set(), False
    for number, part in enumerate(way):
        if isinstance(part, model.Item) and not near:
            far.add(number)
        elif isinstance(part, Basic | Delimiter | Call):
            near = isinstance(part, Basic)
    return far


def _operators(plain: Plain) -> tuple[str, ...]:
    """The delimiters that join a unit to one that may stand alone. A message may call them all "an operator"."""
    rules, lexicon = plain.rules, plain.grammar.lexicon
    alone = {(one.left, one.right) for one in plain.productions} | {(unit, (unit,)) for unit in rules.units}
    rights = [one.right for one in plain.productions if len(one.right) == 3 and (one.left, one.right[:1]) in alone]
    between = [sign for left, sign, right in rights if left in rules.units and right in rules.units]
    kinds = {rules.terminals[terminal][0] for sign in between for terminal in plain.neighbours.first[sign]}
    soft = {word for words in lexicon.soft.values() for word in words}
    return tuple(sorted(kinds - _NO_OPERATORS - plain.grammar.classes - soft - rules.errors.keys()))
