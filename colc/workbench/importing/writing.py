"""Writes the description, a line at a time. Its columns are set afterwards, as by `colc fmt`."""

import re
from dataclasses import dataclass, field
from itertools import accumulate

from colc.model import syntax as model
from colc.model.span import Span
from colc.model.syntax import Expression, Mark
from colc.runtime.mstructure import GATHER, GATHERED
from colc.workbench.importing.characters import legible
from colc.workbench.importing.foreign import NONE, Foreign, Role, Rule, Token, is_passed_symbol, quoted
from colc.workbench.importing.precedence import Table, tersely
from colc.workbench.importing.written import Remarks

WIDTH = 117  # Setting the columns may add a few.
ALIGNED = 24
_GAP = "\0"  # A blank at which a line may be broken.


@dataclass
class Page:
    """`origins` has, for each line, the part of the grammar that it was written for."""

    lines: list[str] = field(default_factory=list)
    origins: list[Span | None] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(f"{line}\n" for line in self.lines)

    def add(self, *lines: str, margin: str = "", origin: Span | None = None) -> None:
        for line in lines:
            if line or (self.lines and self.lines[-1] not in ("", "LEXICON", "SYNTAX")):
                self.lines.append("".join(map(legible, (margin + line).expandtabs(4).rstrip())))
                self.origins.append(origin)

    def entry(self, head: str, body: str, remarks: Remarks, origin: Span, margin: str = "  ") -> None:
        self.add(*remarks.above, margin=margin)
        lines = _filled(margin + head, body.split(_GAP))
        lines[-1] = "  ".join([lines[-1], *remarks.beside])
        self.add(*lines, origin=origin)


def _filled(head: str, words: list[str]) -> list[str]:
    """Lines that are broken between the outermost parts that fit. One goes on under the bracket that is open."""
    bare = [re.sub(r""""(?:\\.|[^"])*"|'(?:\\.|[^'])*'""", lambda text: "x" * len(text[0]), word) for word in words]
    depths = list(accumulate((len(re.findall("[({]", one)) - len(re.findall("[)}]", one)) for one in bare), initial=0))
    ranks = [2 * depth + (word[:1] != "|") for depth, word in zip(depths, words, strict=False)]
    lines, margins = [head], [len(head)]
    for number, word in enumerate(words):
        end = next((later for later in range(number + 1, len(words)) if ranks[later] <= ranks[number]), None)
        if number and len(lines[-1]) + len(" ".join(words[number:end])) >= WIDTH and len(lines[-1]) > margins[-1] + 8:
            lines.append(" " * margins[-1])
        elif number:
            lines[-1] += " "
        for column, sign in enumerate(bare[number] if len(words) > 1 else "", len(lines[-1]) + 1):
            margins = [*margins, column] if sign in "({" else margins[:-1] if sign in ")}" else margins
        lines[-1] += word
    return lines


def write(foreign: Foreign, rules: list[Rule], semantics: list[list[str]], headings: list[str]) -> Page:
    page = Page()
    page.add(*foreign.preamble, "", *headings, "", "LEXICON")
    page.add(*foreign.settings, "", margin="  ")
    for mode in dict.fromkeys([None, *(token.mode for token in foreign.tokens)]):
        page.add("", *[f"  mode {mode}:"] * bool(mode))
        _lexicon(page, [token for token in foreign.tokens if token.mode == mode], "    " if mode else "  ")
        if not mode:
            page.add(*_without_defaults(foreign.tokens), margin="  ")
    page.add("", "SYNTAX")
    for block in _blocks(rules):
        page.add("")
        for rule in block:
            _rule(page, rule, max(len(_head(one)) for one in block))
    if foreign.unused:
        page.add("", f"-- `{foreign.start}` has no use for these. They stand as they were written.", margin="  ")
        for definition in foreign.unused:
            page.add(*definition.above, *(f"-- {line}" for line in definition.span.text.split("\n")), margin="  ")
    page.add("SYNTAX END", "", "SEMANTICS")
    page.add(*map(" ".join, semantics), margin="  ")
    page.add("SEMANTICS END")
    return page


def _lexicon(page: Page, tokens: list[Token], margin: str) -> None:
    skips = False
    for token in tokens:
        move = f" -> {token.move}" if token.move else ""
        page.add(*[""] * bool(token.remarks.above))
        if token.role is Role.DELIMITER:
            if move or token.mode or token.remarks != Remarks():
                page.entry(quoted(token.text or ""), move, token.remarks, token.span, margin)
            continue
        head = f"{token.name} = "
        if token.role is Role.SKIP:
            head, skips = "skip |= " if skips else "skip = ", True
        page.entry(head, " | ".join(token.forms) + move, token.remarks, token.span, margin)


def _without_defaults(tokens: list[Token]) -> list[str]:
    return [f"skip = {NONE}"] * all(one.mode or one.role is not Role.SKIP for one in tokens)


def _head(rule: Rule) -> str:
    return rule.name + (f"<{', '.join(rule.parameters)}>" if rule.parameters else "")


def _blocks(rules: list[Rule]) -> list[list[Rule]]:
    """Rules of one line stand together."""
    blocks: list[list[Rule]] = []
    joins = False
    for rule in rules:
        short = len(rule.alternatives) == 1 and not isinstance(rule, Table) and len(_head(rule)) <= ALIGNED
        if joins and short and not rule.above:
            blocks[-1].append(rule)
        else:
            blocks.append([rule])
        joins = short
    return blocks


def _rule(page: Page, rule: Rule, width: int) -> None:
    page.add(*rule.above, margin="  ")
    if isinstance(rule, Table):
        page.add(f"  {rule.name} = operators {_show(rule.body)}:", origin=rule.span)
        for level in rule.levels:
            for number, one in enumerate(level.operators):
                head = f"{'|':>7} " if number else f"{level.fixity:<8}"
                page.entry(
                    head, _show(tersely(_passing(one.body)), 1).replace(_GAP, " "), one.remarks, rule.span, "    "
                )
        return
    for number, one in enumerate(rule.alternatives):
        head = f"{'':<{width}} | " if number else f"{_head(rule):<{width}} = "
        page.entry(head, _show(_passing(one.body), len(rule.alternatives) > 1), one.remarks, rule.span)


def _passing(expression: Expression) -> Expression:
    """With `@` for the fixed item of a delimiter, and one `@` after a choice of symbols that are all passed."""
    expression = model.rebuild(expression, _passing)
    match expression:
        case model.Sequence(parts):
            pairs = zip((None, *parts), parts, strict=False)
            same = (isinstance(last, model.Delimiter) and part == Mark(None, last.text) for last, part in pairs)
            return model.sequence(*(model.Item() if its else part for its, part in zip(same, parts, strict=True)))
        case model.Choice(alternatives) if all(map(is_passed_symbol, alternatives)):
            return model.sequence(model.choice(*(model.parts_of(one)[0] for one in alternatives)), model.Item())
    return expression


def _show(expression: Expression, tightness: int = 0) -> str:
    """`tightness` is 1 in a sequence, and 2 under a suffix."""
    level = 2
    match expression:
        case model.Sequence(parts) if parts:
            text, level = _GAP.join(_show(part, 1) for part in parts), 1
            text = re.sub(f"(?<={_GAP}\\{{){_GAP}|(?<=^\\{{){_GAP}|{_GAP}(?=\\}})", "", text).replace(f"{_GAP}@", " @")
        case model.Choice(alternatives):
            text, level = f"{_GAP}| ".join(_show(one, 1) for one in alternatives), 0
        case model.Option(body):
            text, level = _show(body, 2) + "?", 1
        case model.Repetition(body, once):
            text, level = _show(body, 2) + "*+"[once], 1
        case model.Lookahead(body, wanted):
            text, level = "!&"[wanted] + _show(body, 2), 1
        case model.Call(name, arguments):
            text = f"{name}<{', '.join(map(_show, arguments))}>" if arguments else name
        case model.Basic(name):
            text = name
        case model.Delimiter(delimiter):
            text = quoted(delimiter)
        case Mark(name, item):
            words = [word for word in (name, item and quoted(item)) if word]
            text = {GATHER: "{", GATHERED: "}"}.get(name or "", f"[{' '.join(words)}]")
        case _:
            text = {model.Item(): "@", model.Operand(): "_"}.get(expression, "()")
    return text if level >= tightness else f"({text})"
