"""The Syntax Table as a description that colc reads."""

from colc.lowering.grammar import Descent
from colc.model.description import Description
from colc.model.lexicon import Definition, Entry, Mode, Move, Spelling
from colc.runtime.wording import quote

WIDEST = 28  # A longer cell does not widen its column.


def table_text(description: Description, descent: Descent) -> str:
    table = descent.table
    rows = [(f"{one[0]}:" if one[0] else "", *table.show(number)) for number, one in enumerate(table.statements)]
    label, test, true = (max((len(row[n]) for row in rows if len(row[n]) <= WIDEST), default=0) for n in range(3))
    lines = [f"COMPILER {description.name}", f"START {description.start}", ""]
    if description.lexicon:
        lines += ["LEXICON", *_entries(description.lexicon, "  "), ""]
    lines += ["SYNTAX", *(f"  {a:{label}} {b:{test}} ? {c:{true}} & {d}".rstrip() for a, b, c, d in rows), "SYNTAX END"]
    # The analysis depends on the translator only through questions.
    if description.semantics and any(one[2][:1] == ("ask",) for one in table.statements):
        spans = (definition.span for definition in description.semantics.definitions)
        written = dict.fromkeys(" " * (span.source.column(span.start) - 1) + span.text for span in spans)
        lines += ["", "SEMANTICS", *map(_flush_left, written), "SEMANTICS END"]
    return "\n".join(lines) + "\n"


def _flush_left(text: str) -> str:
    margin = text[: len(text) - len(text.lstrip())]
    return "\n".join(f"  {line.removeprefix(margin)}".rstrip() for line in text.split("\n"))


def _entries(entries: tuple[Entry, ...], margin: str) -> list[str]:
    lines = []
    for entry in entries:
        if isinstance(entry, Definition):
            forms = " | ".join(form.span.text for form in entry.forms) or "none"
            title = f" as {quote(entry.title)}" if entry.title else ""
            lines.append(f"{margin}{entry.name} {'|=' if entry.adds else '='} {forms}{title}{_move(entry.move)}")
        else:
            lines.append(margin + entry.span.text)
        if isinstance(entry, Mode | Spelling):
            lines += _entries(entry.entries, margin + "  ")
    return lines


def _move(move: Move) -> str:
    words = ["leave"] * move.leave + [f"enter {move.enter}"] * bool(move.enter)
    return f" -> {', '.join(words)}" if words else ""
