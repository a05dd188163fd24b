"""What the two readers share: a place in a grammar's text, and the comments that it has passed."""

import re
import textwrap
from bisect import bisect
from collections.abc import Iterator
from contextlib import contextmanager

from colc.model.span import Span
from colc.runtime.diagnostics import Refusal
from colc.runtime.source import Source
from colc.workbench.importing.written import Definition

NESTING_LIMIT = 40


class Cursor:
    """`gap` fits one stretch of blanks, or in its first group one comment.

    `unclosed` fits the quote of a string that does not end.
    """

    def __init__(self, source: Source, gap: str, unclosed: str) -> None:
        self.unclosed = unclosed
        self.source, self.text, self.gap = source, source.text, re.compile(gap)
        self.place = self.last_end = self.depth = 0
        self.comments: list[Span] = []
        self.move(0)

    def move(self, place: int) -> None:
        self.place = self.last_end = place
        while found := self.gap.match(self.text, self.place):
            if found[1]:
                self.comments.append(Span(self.source, *found.span(1)))
            self.place = found.end()

    def sees(self, pattern: str) -> re.Match[str] | None:
        return re.compile(pattern).match(self.text, self.place)

    def take(self, pattern: str) -> re.Match[str] | None:
        if found := self.sees(pattern):
            self.move(found.end())
        return found

    def need(self, pattern: str, title: str) -> re.Match[str]:
        if found := self.take(pattern):
            return found
        if opener := self.sees(self.unclosed):
            raise self.fault(f"this `{opener[0]}` is not closed on its line")
        word = self.sees(r"\w+|.")
        shown = f"`{word[0]}`" if word else "the end of the line" if self.sees("\n") else "the end of the file"
        raise self.fault(f"found {shown}, expected {title}")

    def fault(self, message: str, place: int | None = None) -> Refusal:
        return Refusal(self.since(self.place if place is None else place).error("D501", message))

    def since(self, start: int) -> Span:
        return Span(self.source, start, max(start, self.last_end))

    @contextmanager
    def nested(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > NESTING_LIMIT:
            raise self.fault(f"more than {NESTING_LIMIT} brackets are open here; give the inner parts names")
        yield
        self.depth -= 1

    def share_comments(self, definitions: list[Definition], heading: int = 0) -> list[str]:
        """Gives each comment to the definition or branch that it stands at. Those of the whole file are returned."""
        loose: list[str] = []
        starts = [definition.span.start for definition in definitions]
        if not heading and (opening := re.match(r"\s*(?:(?://|#).*\n)+\n", self.text)):
            heading = opening.end()
        for comment in self.comments:
            lines, number = _lines(comment.text), bisect(starts, comment.start)
            last = definitions[number - 1] if number else None
            before = self.text[self.text.rfind("\n", 0, comment.start) + 1 : comment.start]
            branches = last.branches if last else []
            inside = last and comment.start < last.span.end
            later = [branch for branch in branches if branch.span.start > comment.start]
            if comment.start < heading:
                loose += lines
            elif last and later and (not before.strip() or later == branches):
                later[0].remarks.above.extend(lines)
            elif last and branches and (inside or "\n" not in self.text[last.span.end : comment.start]):
                remarks = branches[len(branches) - len(later) - 1].remarks
                (remarks.beside if len(lines) == 1 else remarks.above).extend(lines)
            elif number < len(definitions):
                spaced = re.compile(r"[ \t]*\n[ \t]*\n").match(self.text, comment.end)
                definitions[number].above += lines + [""] * bool(spaced and lines)
            elif last:
                last.above += lines
            else:
                loose += lines
        return loose


def _lines(comment: str) -> list[str]:
    """Each line, with its `--`."""
    if comment.startswith("/*"):
        first, *rest = comment[2:-2].strip("*").split("\n")
        if all(re.match(r"\s*(\*|$)", line) for line in rest):
            rest = [line.lstrip().removeprefix("*") for line in rest]
        text = "\n".join([first.strip(), textwrap.dedent("\n".join(rest))]).strip()
    else:
        text = re.sub(r"^(/+|#) ?", "", comment)
    if text.startswith("$antlr-format"):
        return []
    return [f"-- {line}".rstrip() for line in text.split("\n")]
