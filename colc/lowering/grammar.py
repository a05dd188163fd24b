"""A description's syntax, lowered: first as far as every method needs, then on to the Syntax Table."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from colc.lowering.expansion import Names, expand
from colc.lowering.hints import find_brackets, find_operators
from colc.lowering.leftmost import Kinds, Leftmost
from colc.lowering.lexicon import lower_lexicon
from colc.lowering.modification import modify
from colc.lowering.progress import find_progress
from colc.lowering.statements import assemble, lower_rule
from colc.model import syntax as model
from colc.model.description import Description
from colc.model.lexicon import class_names
from colc.model.syntax import Basic, Call, Delimiter, Rule, Statement, contents
from colc.runtime.descent.table import Table
from colc.runtime.diagnostics import Refusal
from colc.runtime.symbols import Lexicon, kind_of


@dataclass(frozen=True)
class Grammar:
    """Rules with no parameters and no operator tables, the Syntax Statements as they were written, and the scanner."""

    start: str
    rules: tuple[Rule, ...]
    statements: tuple[Statement, ...]
    lexicon: Lexicon
    classes: frozenset[str]

    def kind(self, test: Delimiter | Basic) -> str:
        return test.name if isinstance(test, Basic) else kind_of(test.text, self.classes)

    def kinds(self, test: Delimiter | Basic) -> Kinds:
        """The kinds of symbol that a test accepts."""
        return self.lexicon.accepted(self.kind(test))

    @property
    def units(self) -> list[str]:
        """The names of the rules and the labels."""
        return [*self.bodies, *(statement.label for statement in self.statements if statement.label)]

    @cached_property
    def bodies(self) -> dict[str, model.Expression]:
        return {rule.name: rule.body for rule in self.rules}

    @cached_property
    def leftmost(self) -> Leftmost:
        """Here no Syntax Statement is taken to be empty; `Descent.leftmost` knows which are."""
        return Leftmost(self.bodies, self.kinds)

    @cached_property
    def brackets(self) -> dict[str, str]:
        return find_brackets(self.bodies, self.kind)


@dataclass(frozen=True)
class Descent:
    """The modified rules, and the Syntax Table that they and the statements make. `statements` are its rows."""

    grammar: Grammar
    rules: tuple[Rule, ...]
    leftmost: Leftmost
    statements: tuple[Statement, ...]
    table: Table


def lower_grammar(description: Description) -> Grammar:
    """Every name in the syntax must be defined."""
    rules = expand(description.syntax)
    statements = tuple(entry for entry in description.syntax if isinstance(entry, Statement))
    entries: tuple[Rule | Statement, ...] = (*rules, *statements)
    parts = [part for entry in entries for part in contents(entry)]
    delimiters = [part.text for part in parts if isinstance(part, Delimiter)]
    lexicon = lower_lexicon(description.lexicon, delimiters, {part.name for part in parts if isinstance(part, Basic)})
    return Grammar(description.start, rules, statements, lexicon, frozenset(class_names(description.lexicon)))


def lower_descent(grammar: Grammar) -> Descent:
    """Whether a label can be empty depends on the rules that it calls, and their lowering on that: so go round."""
    empty: set[str] = set()
    while True:
        descent = _lower(grammar, empty)
        if not grammar.statements:
            return descent
        progress = find_progress(descent.table)
        found = {one.label for one in grammar.statements if one.label and progress.can_be_empty(one.label)}
        if found <= empty:
            break
        empty |= found
    if (number := progress.endless(len(grammar.statements))) is not None:
        message = "the table can come back to this statement for ever without reading a symbol"
        raise Refusal(descent.statements[number].span.error("D206", message))
    return descent


def _lower(grammar: Grammar, empty: Iterable[str]) -> Descent:
    names = Names(grammar.units)
    rules = modify(grammar.rules, Leftmost(grammar.bodies, grammar.kinds, empty), names)
    leftmost = Leftmost({rule.name: rule.body for rule in rules}, grammar.kinds, empty)
    called = {part.name for one in grammar.statements for part in contents(one) if isinstance(part, Call)}
    lowered = (one for rule in rules for one in lower_rule(rule, leftmost, names, rule.name in called))
    statements = (*grammar.statements, *lowered)
    table = Table(
        grammar.start,
        assemble(statements, lambda text: kind_of(text, grammar.classes)),
        grammar.brackets,
        _operators(leftmost, grammar),
    )
    return Descent(grammar, rules, leftmost, statements, table)


def _operators(leftmost: Leftmost, grammar: Grammar) -> tuple[str, ...]:
    soft = {word for words in grammar.lexicon.soft.values() for word in words}
    return tuple(sorted(find_operators(leftmost) - grammar.classes - soft))
