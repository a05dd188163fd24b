"""The value of a translation as text, however deeply it is nested."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator


class _Text(str):
    """Punctuation among the parts of a value."""


def pieces(value: object) -> Iterator[str]:
    """What `print(value)` writes."""
    try:
        yield str(value)
    except RecursionError:
        yield from _walk(value)
    yield "\n"


def _walk(whole: object) -> Iterator[str]:
    path = {0: iter([whole])}
    while path:
        for value in path[next(reversed(path))]:
            if isinstance(value, _Text):
                yield value
            elif id(value) in path:
                yield "..."
            elif (parts := _parts(value)) is None:
                yield repr(value)
            else:
                path[id(value)] = parts
                break
        else:
            path.popitem()


def _parts(value: object) -> Iterator[object] | None:
    fields = getattr(value, "__match_args__", None)
    if fields is not None:
        named = ((_Text(f"{field}="), getattr(value, field)) for field in fields)
        return _enclosed(f"{type(value).__name__}(", named, ")")
    if isinstance(value, list):
        return _enclosed("[", zip(value), "]")
    if isinstance(value, tuple):
        return _enclosed("(", zip(value), ",)" if len(value) == 1 else ")")
    if isinstance(value, dict):
        return _enclosed("{", ((key, _Text(": "), entry) for key, entry in value.items()), "}")
    return None


def _enclosed(opener: str, members: Iterable[Iterable[object]], closer: str) -> Iterator[object]:
    yield _Text(opener)
    for number, member in enumerate(members):
        if number:
            yield _Text(", ")
        yield from member
    yield _Text(closer)
