"""A Lark grammar in COL's terms. It means what it does under Lark's LALR, or under Earley if LALR refuses it."""

import re
import string
import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import lark
from lark.parsers.lalr_analysis import Shift

from colc.lowering import patterns
from colc.lowering.expansion import Names
from colc.lowering.graphs import reached
from colc.model import syntax as model
from colc.model.span import Span
from colc.model.syntax import Call, Expression
from colc.runtime.diagnostics import Diagnostic, Refusal
from colc.runtime.source import Source
from colc.workbench.importing import written
from colc.workbench.importing.foreign import (
    NONE,
    RESERVED,
    Alternative,
    Foreign,
    Role,
    Rule,
    Shape,
    Token,
    expression_of,
    name_for,
)
from colc.workbench.importing.lark_lexer import Lexer, Terminal, short_name
from colc.workbench.importing.lark_notation import Module, is_terminal, read_lark
from colc.workbench.importing.lark_patterns import Patterns
from colc.workbench.importing.layout import BRACKETS, find_layout, indentation
from colc.workbench.importing.liveness import live_rules
from colc.workbench.importing.written import Branch, Definition, Either, Literal, Name, Part, Regex, Repeat, Row


def from_lark(source: Source, load: Callable[[Path], Source], start: str | None, method: str | None) -> Foreign:
    module = read_lark(source, load)
    rules = {name: one for name, one in module.definitions.items() if not is_terminal(name)}
    start = start or "start"
    notes: list[Diagnostic] = []
    used = live_rules(rules, start, Span(source, 0, 0), notes)
    used.sort(key=lambda one: (-one.priority, one.span.source is not source))
    translation = _Translation(module, used)
    contextual = method != "general" and translation.ask_lark(source, start)
    lexer = Lexer(translation.terminals, translation.patterns, contextual, translation.names, translation.warnings)
    methods = ("descent",) * (contextual and lexer.needs_no_state()) + ("lr",) * contextual + ("general",)
    if "lr" not in methods:
        message = "a priority does not choose between readings here; the earlier alternative wins"
        ranked = [*used, *(one.definition for one in lexer.terminals)]
        translation.warnings += [one.span.warning("D519", message) for one in ranked if one.priority]
    made = [translation.rule(one, one.name == start) for one in used]
    return Foreign(
        start,
        [*lexer.entries, *translation.declared.values(), *translation.unseen],
        made if contextual else [_leaning_left(rule, notes) for rule in made],
        "free",
        methods,
        "Lark's Earley goes by priorities and the order of alternatives",
        shifts=True,
        settings=lexer.settings + [indentation(list(lexer.entries))] * bool(translation.layout),
        preamble=module.preamble,
        unused=[one for one in _unused(module, used) if one.span.source is source and one not in module.common],
        warnings=notes + translation.warnings,
    )


def _unused(module: Module, rules: list[Definition]) -> list[Definition]:
    def onward(one: Definition) -> list[Definition]:
        known = module.scopes[one] if is_terminal(one.name) else module.definitions
        return [known[name.text] for name in written.names_in(one.body) if name.text in known]

    needed = set(reached([*rules, *module.ignored], onward))
    quoted_parts = {part for one in rules for part in written.within(one.body) if isinstance(part, Literal | Regex)}
    others = (one for one in module.definitions.values() if one not in needed)
    return [one for one in others if not (is_terminal(one.name) and one.body in quoted_parts)]


def _leaning_left(rule: Rule, notes: list[Diagnostic]) -> Rule:
    """Earley groups `e: e "-" e` to the left, and puts the earliest alternative at the root. So does a table.

    Among several operators, Earley's grouping also depends on the order in which it happens to find the readings.
    """
    itself, binary = Call(rule.name), False
    operators: list[Alternative] = []
    operands: list[Alternative] = []
    for one in rule.alternatives:
        tests = model.tests_of(one.body)
        ends = (tests[:1] + tests[1:][-1:]).count(itself)
        if ends and (tests == [itself] or any(isinstance(test, model.Option | model.Repetition) for test in tests)):
            return rule
        (operators if ends else operands).append(one)
        binary |= ends == 2
    if not (binary and operands) or rule.parameters:
        return rule
    if len(operators) > 1 or any(isinstance(test, model.Choice) for test in model.tests_of(operators[0].body)):
        message = f"`{rule.name}` is ambiguous; here its operators lean left, and later ones bind tighter"
        notes.append(rule.span.warning("D521", f"{message}, which Lark's Earley does in most texts but not in all"))
    return replace(rule, alternatives=operators[::-1] + operands, ranked=True)


def _is_kept(part: Part, keeps: bool) -> bool:
    return keeps or isinstance(part, Regex) or (isinstance(part, Name) and not part.text.startswith("_"))


class _Translation:
    def __init__(self, module: Module, rules: list[Definition]) -> None:
        self.warnings: list[Diagnostic] = []
        self.module, self.patterns, self.names = module, Patterns(module, self.warnings), Names(RESERVED, "_")
        self.declared: dict[str, Token] = {}
        self.unseen: list[Token] = []
        self.symbols: dict[Part, Terminal] = {}
        defined = [one for name, one in module.definitions.items() if is_terminal(name)]
        parts = [(one, part) for one in rules for part in written.within(one.body)]
        called = {part.text for _, part in parts if isinstance(part, Name)}
        self.layout = find_layout([one for one in defined if one.name in called], self.fits, self.warnings)
        self.names.taken.update(self.layout.values())
        by_pattern = {self.key(one): one for one in defined if one.branches and one.name not in self.layout}
        meant: dict[Part, Definition] = {Name(one.name): one for one in defined if one.name in called}
        for rule, part in parts:
            if isinstance(part, Literal | Regex):
                unnamed = Definition(f"{short_name(rule.name).upper()}_TEXT", part.span, [Branch(part, part.span)])
                meant[part] = by_pattern.setdefault(self.key(unnamed), unnamed)
        spelt = {one for part, one in meant.items() if not isinstance(part, Name)}
        made: dict[Definition, Terminal] = {}
        for one in dict.fromkeys([*(one for one in defined if one in meant.values()), *meant.values()]):
            if one.name in self.layout:
                continue
            if one.branches:
                made[one] = self.terminal(one, Role.CLASS)
                made[one].token.named = one not in spelt and not (self.layout and made[one].pattern.text in BRACKETS)
                if one in spelt and one in defined and made[one].pattern.text:
                    made[one].token.remarks.beside.insert(0, f"-- {one.name}")
            else:
                self.declared[one.name] = Token(self.names.new(short_name(one.name)), one.span, forms=[NONE])
                message = f"`{one.name}` is only declared, for code that makes it; here it never fits"
                self.warnings.append(one.span.warning("D518", message))
        self.symbols = {part: made[one] for part, one in meant.items() if one in made}
        for part in (part for one in rules for part in self.kept(one.body, "!" in one.modifiers)):
            if part in self.symbols:
                self.symbols[part].kept = True
        self.terminals = [*made.values(), *self.skips(set(made))]

    def kept(self, part: Part, keeps: bool) -> list[Part]:
        """The terminals that may stand in the tree."""
        templates = [name for name in written.names_in(part) if name.arguments and self.passes(name)]
        passed = [inner for name in templates for inner in written.within(name)]
        return [one for one in written.within(part) if _is_kept(one, keeps)] + passed

    def passes(self, name: Name) -> bool:
        return name.text in self.module.definitions and "!" in self.module.definitions[name.text].modifiers

    def fits(self, definition: Definition, text: str) -> bool:
        self.patterns.of(definition).widths(definition.span)
        return bool(re.fullmatch(self.patterns.of(definition).whole, text))

    def key(self, definition: Definition) -> tuple[str, bool]:
        pattern = self.patterns.of(definition)
        return pattern.whole, pattern.is_string

    def terminal(self, definition: Definition, role: Role) -> Terminal:
        name, pattern = short_name(definition.name), self.patterns.of(definition)
        if not pattern.widths(definition.span)[0]:
            raise Refusal(definition.span.error("D501", f"`{name}` fits the empty text, which no terminal may"))
        if definition.name not in self.module.definitions and pattern.text:
            name = self.names.new(name_for(pattern.text))
        elif role is Role.CLASS:
            name = self.names.new(name)
        return Terminal(definition, pattern, Token(name, definition.span, role, remarks=definition.remarks))

    def skips(self, classes: set[Definition]) -> list[Terminal]:
        skips = []
        for ignored in [*self.module.ignored, *self.line_ends()]:
            body, one = ignored.body, ignored
            if isinstance(body, Name):
                one = self.module.scopes[ignored][body.text]
            skips.append(skip := self.terminal(one, Role.SKIP))
            own, remarks = written.Remarks() if one in classes else one.remarks, ignored.remarks
            if one is not ignored:
                skip.token.remarks = written.Remarks(
                    own.above + remarks.above, [f"-- {short_name(one.name)}", *own.beside, *remarks.beside]
                )
        return skips

    def line_ends(self) -> list[Definition]:
        """Under `indentation`, line breaks are skipped, and so are the comments that their terminal holds."""
        found = []
        for one in (self.module.definitions[name] for name, kind in self.layout.items() if kind == "NEWLINE"):
            ignored = [each.body for each in self.module.ignored]
            parts = [Regex(r"\r?\n[\t ]*"), *(part for part in self.comments(one.body, one) if part not in ignored)]
            for part in parts:
                found.append(skip := Definition("IGNORED", one.span, [Branch(part, one.span)]))
                self.module.scopes[skip] = self.module.scopes[one]
        return found

    def comments(self, part: Part, owner: Definition) -> list[Part]:
        """What a terminal for the end of a line holds besides blanks and line breaks."""
        pattern = self.patterns.compose(part, owner)
        first = patterns.first(f"(?:{pattern.whole})\n")
        if pattern.widths(owner.span)[1] < 100 or not re.search(first, string.punctuation + string.ascii_letters):
            return []
        if isinstance(part, Either | Repeat) or (isinstance(part, Row) and patterns.can_hold(pattern.whole, "\n")):
            inner = (part.body,) if isinstance(part, Repeat) else part.parts
            if found := [comment for one in inner for comment in self.comments(one, owner)]:
                return found
        return [part] if not re.search(first, " \n") else [Regex(f"(?={pattern.whole})\\S.*")]

    def ask_lark(self, source: Source, start: str) -> bool:
        """Notes the states of Lark's LALR parser in which each terminal may come, if Lark can make one."""
        try:
            with warnings.catch_warnings(action="ignore"):
                folder = str(Path(source.name).parent)
                parser = lark.Lark(
                    source.text, parser="lalr", start=start, source_path=source.name, import_paths=[folder]
                )
            states = parser.parse_interactive().parser_state.parse_conf.states
        except Exception:  # Lark has no one class for what it refuses.
            return False
        mine = {one.definition.name: one for one in self.terminals if not one.skips}
        for its in parser.terminals:
            kind = Literal if isinstance(its.pattern, lark.lexer.PatternStr) else Regex
            its_part = kind(its.pattern.value, "".join(sorted(its.pattern.flags)))
            if its.name not in self.module.definitions and its_part in self.symbols:
                mine[its.name] = self.symbols[its_part]
        for one in (mine.pop(name) for name in parser.ignore_tokens if name in mine):
            self.withhold(one)
        for state, actions in states.items():
            for name, (action, target) in actions.items():
                if name in mine:
                    mine[name].states.add(state)
                    mine[name].followers.update(
                        mine[n] for n in (states[target] if action is Shift else ()) if n in mine
                    )
        return True

    def withhold(self, terminal: Terminal) -> None:
        self.terminals.remove(terminal)
        self.unseen.append(token := terminal.token)
        token.forms = [NONE]
        message = f"`{terminal.title}` is ignored, so it never fits in a rule, as under Lark's LALR"
        self.warnings.append(token.span.warning("D518", f"{message}; with --method general it does"))

    def rule(self, definition: Definition, starts: bool) -> Rule:
        def leaf(part: Part, keeps: bool = "!" in definition.modifiers) -> Expression:
            if isinstance(part, Name) and not is_terminal(part.text):
                passes = keeps or self.passes(part)
                inner = (expression_of(one, lambda each: leaf(each, passes), self.warnings) for one in part.arguments)
                return Call(part.text, tuple(inner))
            kept = _is_kept(part, keeps)
            if isinstance(part, Name) and part.text in self.layout:
                return model.sequence(model.Basic(self.layout[part.text]), *[model.Item()] * kept)
            if isinstance(part, Name) and part.text in self.declared:
                return self.declared[part.text].test(kept)
            return self.symbols[part].token.test(kept)

        if not definition.branches:
            raise Refusal(definition.span.error("D504", f"the rule `{definition.name}` is only declared"))
        alternatives = [
            Alternative(expression_of(branch.body, leaf, self.warnings), branch.label, remarks=branch.remarks)
            for branch in definition.branches
        ]
        name, hidden = definition.name, definition.name.startswith("_") and not starts
        shape = Shape.CHILDREN if hidden else Shape.OR_CHILD if "?" in definition.modifiers else Shape.NODE
        return Rule(name, definition.span, alternatives, name, shape, definition.parameters, above=definition.above)
