"""A text with its name. A place in it is an offset; line and column are worked out only when asked for."""

from __future__ import annotations


class Source:
    """A text whose lines end in a line feed alone."""

    def __init__(self, text: str, name: str = "<text>") -> None:
        self.text = text
        self.name = name
        self._known = (0, 1)

    def line(self, place: int) -> int:
        """The number of the line that holds `place`, counted from the place that was asked for last."""
        known, line = self._known
        if place >= known:
            line += self.text.count("\n", known, place)
        else:
            line -= self.text.count("\n", place, known)
        self._known = (place, line)
        return line

    def column(self, place: int) -> int:
        return place - self.text.rfind("\n", 0, place)
