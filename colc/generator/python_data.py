"""Data as Python text, with an element to a line, so that a change to one is a change to one line."""

from collections.abc import Iterable

from colc.generator.python_text import indent, literal


def inline(value: object) -> str:
    if isinstance(value, str):
        return literal(value)
    if isinstance(value, tuple):
        return f"({', '.join(map(inline, value))}{',' * (len(value) == 1)})"
    return repr(value)


def block(opener: str, elements: Iterable[str], closer: str) -> str:
    lines = [line for element in elements for line in f"{element},".split("\n")]
    return "\n".join([opener, *indent(lines), closer]) if lines else opener + closer


def rows(values: Iterable[object]) -> str:
    return block("(", map(inline, values), ")")


def mapping(pairs: Iterable[tuple[str, object]]) -> str:
    return block("{", (f"{literal(key)}: {inline(value)}" for key, value in pairs), "}")
