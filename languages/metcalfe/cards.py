"""The source as the syntax machine sees it, and the way back to places in the source."""

import re
from functools import cached_property

from colc.runtime.diagnostics import Diagnostic
from colc.runtime.source import Source
from colc.runtime.wording import quote

from .deck import Instruction

WORD = re.compile(r"\w{1,30}|.", re.DOTALL)


class Cards:
    """`text` is the source without its blanks, line ends and the like, but for those that the program matches."""

    def __init__(self, source: Source, program: list[Instruction]) -> None:
        self.source = source
        matched = {character for each in program if each.function == "MATCH" for character in each.data}
        self._ignored = {character for character in set(source.text) - matched if character.isspace()}
        self.text = source.text.translate(dict.fromkeys(map(ord, self._ignored)))

    @cached_property
    def _places(self) -> list[int]:
        places = [place for place, character in enumerate(self.source.text) if character not in self._ignored]
        return [*places, places[-1] + 1 if places else 0]

    def line(self, offset: int) -> int:
        return self.source.line(self._places[offset])

    def title(self, offset: int) -> str:
        word = WORD.match(self.source.text, self._places[offset])
        return quote(word[0]) if word and offset < len(self.text) else "the end of the text"

    def diagnostic(self, offset: int, code: str, message: str) -> Diagnostic:
        return Diagnostic(self.source, self._places[offset], "warning" if code[0] == "W" else "error", code, message)
