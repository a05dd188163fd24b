"""How a definition is shown away from its file: its text, and the comment that stands above it."""

import textwrap

from colc.model.span import Span


def excerpt(span: Span) -> str:
    return textwrap.dedent(" " * (span.source.column(span.start) - 1) + span.text)


def remark(span: Span) -> str:
    """The comment on the lines just above, as prose."""
    found: list[str] = []
    for line in reversed(span.source.text[: span.start].split("\n")[:-1]):
        if not line.lstrip().startswith("--"):
            break
        found.append(line.strip().lstrip("-").strip())
    return " ".join(reversed(found))
