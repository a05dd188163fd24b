"""Every M-routine that the syntax marks or asks is defined, and fit for that. The generator relies on it."""

from collections.abc import Iterator

from colc.model.description import Description
from colc.model.semantics import signatures
from colc.model.syntax import Mark, Question, contents
from colc.runtime.diagnostics import Diagnostic
from colc.runtime.mstructure import GATHER, GATHERED
from colc.suggestion import suggest


def check_routines(description: Description) -> Iterator[Diagnostic]:
    if description.semantics is None:
        return
    known = signatures(description.semantics)
    missing: set[str] = set()
    for part in (part for entry in description.syntax for part in contents(entry)):
        if not isinstance(part, Mark | Question) or part.name is None or part.name in (GATHER, GATHERED):
            continue
        if (signature := known.get(part.name)) is None:
            if part.name not in missing:
                missing.add(part.name)
                yield part.span.error("D350", f"there is no M-routine `{part.name}`{suggest(part.name, known)}")
        elif isinstance(part, Question) and (signature.operands or signature.items > 1 or signature.gives != 1):
            message = f"to answer a question, `{part.name}` must take no operand and at most one item, and give a value"
            yield part.span.error("D351", message, signature.span.note("it is defined here"))
