"""Loads the absolute deck that ends the output of the Grammar Assembly Program."""

from typing import NamedTuple

ORIGIN = 12000

# The number of digits in the data part of each function, in the order of the operation codes.
FUNCTIONS = [
    *[(name, 0) for name in ("COPY", "NULL", "RETURN", "NEXT", "NOT")],
    *[(name, 2) for name in ("MATCH", "EDIT", "PRINT", "MARK", "SELECT")],
    *[("TEST", 5), ("CALL", 5), ("STOP", 0), ("TRUE", 5), ("FALSE", 5), ("FLAG", 5), ("BRANCH", 5)],
    *[("ERROR", 4), ("WARN", 4), ("DIGIT", 0), ("ALPHA", 0)],
]

# The IBM 1620's characters, each at its code. Any other symbol is 99, three digits for each byte, and 999.
CHARACTERS = " ??.)?????+??$*?????-/?,(????????=@??????ABCDEFGHI?JKLMNOPQR??STUVWXYZ0123456789"
LONG, LONG_END = "99", "999"


class Instruction(NamedTuple):
    location: int
    function: str
    data: str  # a symbol, or the label of the target
    target: int | None  # the index of the instruction that the data part names
    label: str


def load(output: str) -> list[Instruction]:
    table, *_, deck = ("\n" + output).split("\n\n")
    labels = {int(location): label for label, location in map(str.split, table.split("\n")[1:])}
    digits = "".join(card[4:] for card in deck.split())
    words: list[tuple[int, str, str, int]] = []
    start = 0
    while start < len(digits):
        function, size = FUNCTIONS[int(digits[start : start + 2])]
        address = int(digits[start + 2 : start + 7]) if size == 5 else 0
        data, end = (labels.get(address, ""), start + 7) if size == 5 else _symbol(digits, start + 2, size)
        words.append((ORIGIN + start, function, data, address))
        start = end
    indices = {location: index for index, (location, *_) in enumerate(words)}
    return [
        Instruction(location, function, data, indices.get(address), labels.get(location, ""))
        for location, function, data, address in words
    ]


def switches(output: str) -> list[str]:
    """Those that stand under the count of cards."""
    _, _, switched = output.split("\n\n")[-2].partition("\nSWITCHES ")
    return switched.split()


def _symbol(digits: str, start: int, size: int) -> tuple[str, int]:
    """The symbol whose digits begin at `start`, and where they end."""
    if size and digits.startswith(LONG, start):
        end = start + 2
        while not digits.startswith(LONG_END, end):
            end += 3
        return bytes(int(digits[at : at + 3]) for at in range(start + 2, end, 3)).decode(), end + 3
    return "".join(CHARACTERS[int(digits[at : at + 2])] for at in range(start, start + size, 2)), start + size
