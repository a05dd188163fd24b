"""Puts the lines of a file together: those that were set, the borders of its parts, comments and blank lines."""

from dataclasses import dataclass
from itertools import groupby

from colc.model.span import Span
from colc.runtime.source import Source
from colc.workbench.formatting.columns import LEAP, WIDTH, Line, width
from colc.workbench.highlighting.notation import PARTS


@dataclass
class _Row:
    """`old_margin` and `old_column` say where the code and the comment stood. `inside`: it lies in a part."""

    code: str
    comment: str
    old_margin: int
    old_column: int
    inside: bool
    border: bool = False
    column: int = 0

    @property
    def margin(self) -> int:
        return len(self.code) - len(self.code.lstrip(" "))

    @property
    def end(self) -> int:
        return width(self.code.rpartition("\n")[2])

    @property
    def opens(self) -> bool:
        return self.border and self.code in PARTS

    @property
    def closes(self) -> bool:
        return self.border and not self.opens

    def __bool__(self) -> bool:
        return bool(self.code or self.comment)


def compose(source: Source, lines: list[Line], parts: list[Span]) -> str:
    rows = _rows(source.text, lines, parts)
    _place_trailing_comments(rows)
    _place_whole_comments(rows)
    texts = (row.code + " " * (row.column - row.end) + row.comment if row.comment else row.code for row in _space(rows))
    return "".join(text + "\n" for text in texts)


def _rows(text: str, lines: list[Line], parts: list[Span]) -> list[_Row]:
    set_at = {text.rfind("\n", 0, line.start) + 1: line for line in lines}
    rows, place = [], 0
    while place < len(text):
        line = set_at.get(place)
        after = line.end if line else place
        end = len(text) if (end := text.find("\n", after)) < 0 else end
        rest, dashes, comment = text[after:end].partition("--")
        first = text[place:end].expandtabs()
        column = width(text[text.rfind("\n", 0, end) + 1 : after + len(rest)].expandtabs())
        inside = any(part.start <= place < part.end for part in parts)
        code = line.text if line else " ".join(rest.split())
        margin = len(first) - len(first.lstrip())
        rows.append(_Row(code, (dashes + comment).rstrip(), margin, column, inside, border=bool(code) and not line))
        place = end + 1
    return rows


def _place_trailing_comments(rows: list[_Row]) -> None:
    """Comments stand in one column, if they fit there and their lines are neighbours or alike."""
    groups: list[list[_Row]] = []
    for _, paragraph in groupby(rows, lambda row: (bool(row.code), row.border, row.opens, row.inside)):
        previous = None
        for number, row in enumerate(paragraph):
            if row.code and row.comment:
                last: _Row | None = groups[-1][-1] if previous is not None else None
                if last and (previous == number - 1 or (last.margin == row.margin and abs(last.end - row.end) <= LEAP)):
                    groups[-1].append(row)
                else:
                    groups.append([row])
                previous = number
    for neighbours in groups:
        column = max(row.end + 2 for row in neighbours)
        for row in neighbours:
            row.column = column if column + width(row.comment) <= WIDTH else row.end + 2


def _place_whole_comments(rows: list[_Row]) -> None:
    """A comment on a line of its own goes with the code below it, unless it is indented to go with what is above."""
    below: list[_Row | None] = [None]
    for row in reversed(rows):
        below.append(row if row.code else below[-1])
    above: list[_Row] = []  # the last row of code, after those that it is indented under
    remark = None  # the row above, if it holds a comment after code or continues one
    for row, following in zip(rows, reversed(below), strict=False):
        if row.code:
            above = [*(outer for outer in above if outer.margin < row.margin), row]
        elif remark and row.comment and row.old_column == remark.old_column:
            row.column = remark.column
        else:
            row.column, remark = _comment_margin(row, above, following), None
            continue
        remark = row if row.comment and not row.border else None


def _comment_margin(row: _Row, above: list[_Row], following: _Row | None) -> int:
    if not row.inside:
        return 0
    if following and not following.border and following.inside:
        least = following.margin
        if row.old_margin <= following.old_margin:
            return least
    elif following and following.closes:
        least = 2 if any(outer.opens for outer in above) else 0
    else:
        least = 2 if row.old_margin else 0
    return max([least, *(outer.margin for outer in above if outer.inside and outer.old_margin <= row.old_margin)])


def _space(rows: list[_Row]) -> list[_Row]:
    """One blank line at most; one round each part, and none just inside it."""
    blank = _Row("", "", 0, 0, False)
    spaced: list[_Row] = []
    for row in rows:
        if row.closes and spaced and not spaced[-1]:
            spaced.pop()
        if row.opens:
            start = len(spaced)
            while start and spaced[start - 1].comment and not (spaced[start - 1].code or spaced[start - 1].column):
                start -= 1
            spaced[start:start] = [blank] * bool(start and spaced[start - 1])
        if row or (spaced and spaced[-1] and not spaced[-1].opens):
            spaced += [blank, row] if row and spaced and spaced[-1].closes else [row]
    return spaced[:-1] if spaced and not spaced[-1] else spaced
