"""Turns line breaks and indentation into symbols."""

from __future__ import annotations

NEWLINE, INDENT, DEDENT, MISALIGNED = "NEWLINE", "INDENT", "DEDENT", "<misaligned>"


class Indentation:
    """It is told of each skip, and asked `before` each symbol. Line breaks do not count inside `brackets`.

    A symbol that follows one of the `openers` on its line opens a level at its own column.
    """

    def __init__(self, text: str, brackets: dict[str, str], openers: tuple[str, ...] = ()) -> None:
        self.text, self.brackets, self.openers = text, brackets, openers
        self.levels, self.depth, self.broken, self.opening = [0], 0, True, False
        self.counted = (0, 0)

    def skip(self, start: int, end: int) -> None:
        skipped = self.text[start:end]
        if (skipped.isspace() and "\n" in skipped) or (skipped.endswith("\n") and not skipped.startswith("\\")):
            self.broken = True

    def before(self, kind: str, place: int, last_end: int) -> list[tuple[str, int]]:
        symbols = []
        if self.opening and not self.broken:
            self.levels.append(max(self.column(place), self.levels[-1] + 1))
            symbols.append((INDENT, place))
        elif self.broken and not self.depth:
            line = self.text[self.text.rfind("\n", 0, place) + 1 : place].expandtabs()
            level = len(line) - len(line.lstrip())
            symbols += [(NEWLINE, last_end)] * (last_end > 0)
            if level > self.levels[-1]:
                self.levels.append(level)
                symbols.append((INDENT, place))
            while level < self.levels[-1]:
                if level > self.levels[-2]:
                    self.levels[-1] = level
                    symbols.append((MISALIGNED, place))
                else:
                    self.levels.pop()
                    symbols.append((DEDENT, place))
        self.broken, self.opening = False, not self.depth and kind in self.openers
        if kind in self.brackets:
            self.depth += 1
        elif self.depth and kind in self.brackets.values():
            self.depth -= 1
        return symbols

    def column(self, place: int) -> int:
        """Counted on from the last place asked for, so that many openers on one line take linear time."""
        start, column = self.counted
        if (line_break := self.text.rfind("\n", start, place)) >= 0:
            start, column = line_break + 1, 0
        self.counted = place, column // 8 * 8 + len((" " * (column % 8) + self.text[start:place]).expandtabs())
        return self.counted[1]

    def close(self, last_end: int) -> list[str]:
        return [NEWLINE] * (last_end > 0 and not self.depth) + [DEDENT] * (len(self.levels) - 1) * (not self.depth)
