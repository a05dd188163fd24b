"""Lays out a description. Only blanks change: every token and comment stays, and so does each break between lines.

`grammar` and `semantics` cut the entries into cells of pieces, `columns` sets those, and `page` puts back the comments
and the blank lines.
"""

from colc.model.description import File
from colc.model.span import Span
from colc.notation.file import divide, parse_file
from colc.runtime.depth import ROOM
from colc.runtime.diagnostics import Refusal, refuse
from colc.runtime.source import Source
from colc.workbench.formatting.columns import Entry, set_entries
from colc.workbench.formatting.grammar import heading_entry, lexicon_entries, syntax_entries
from colc.workbench.formatting.page import compose
from colc.workbench.formatting.semantics import semantic_entries
from colc.workbench.highlighting.notation import PARTS


def lay_out(source: Source) -> str:
    """Raises Refusal if the file cannot be read, or if the result would mean another thing."""
    with ROOM:
        file = parse_file(source)
        parts = [(word, span) for word, span in divide(source) if word in PARTS]
        text = compose(source, set_entries(source, _entries(source, file)), [span for _, span in parts])
        if text != source.text and not _same(source, file, Source(text, source.name)):
            raise refuse(source.name, "D560", "the layout would change what this file says, so it is left as it is")
    return text


def _entries(source: Source, file: File) -> list[Entry]:
    entries: list[Entry] = []
    for word, span in divide(source):
        if word == "LEXICON":
            entries += lexicon_entries(file.lexicon)
        elif word == "SYNTAX":
            entries += syntax_entries(file.syntax, margin=2 if _is_opened(span) else 0)
        elif word == "SEMANTICS":
            entries += semantic_entries(span, file.semantics)
        else:
            entries.append(heading_entry(span))
    return entries


def _is_opened(syntax: Span) -> bool:
    before = syntax.source.text[: syntax.start].removesuffix("\n").rpartition("\n")[2]
    return before.partition("--")[0].strip() == "SYNTAX"


def _same(source: Source, file: File, laid_out: Source) -> bool:
    try:
        return parse_file(laid_out) == file and "".join(source.text.split()) == "".join(laid_out.text.split())
    except Refusal:
        return False
