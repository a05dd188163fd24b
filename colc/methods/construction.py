"""What a method's constructor gives."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from colc.methods.plain import Plain


@dataclass(frozen=True)
class Construction:
    """`driver` is the runtime module that runs the `tables`, which are plain data. `show` lays them out for people."""

    plain: Plain
    driver: str
    tables: Mapping[str, object]
    show: Callable[[], Iterable[str]]


def columns(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows]


def matrix(cells: Mapping[tuple[str, str], object], rows: Iterable[str], heads: Sequence[str]) -> list[str]:
    return columns([["", *heads], *([row, *(str(cells.get((row, head), ".")) for head in heads)] for row in rows)])
