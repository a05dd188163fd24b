"""Calls that would use the C stack, made so that they do not. Recursion through them may then go to any depth."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_MOST_PARAMETERS = 255
_CALLERS: dict[object, Callable[..., Any]] = {}


def call_spread(function: Callable[..., Any], values: list[Any], /, **named: Any) -> Any:
    """`function(*values, **named)`, through a function that has the arguments written out."""
    shape = (len(values), *named) if named else len(values)
    if shape not in _CALLERS:
        if len(values) > _MOST_PARAMETERS:
            return function(*values, **named)
        arguments = [f"v[{index}]" for index in range(len(values))] + [f"{name}=n[{name!r}]" for name in named]
        _CALLERS[shape] = eval(f"lambda f, v, n: f({', '.join(arguments)})", {})
    return _CALLERS[shape](function, values, named)


def call_keyed(function: Any, /, *values: Any, key: Callable[[Any], Any] | None, **options: Any) -> Any:
    """`sorted`, `min`, `max` or a list's `sort`, with the keys worked out first. Each asks for them once, in order."""
    if key is None:
        return function(*values, **options)
    elements = list(values[0] if len(values) == 1 else values or function.__self__)
    keys = iter([key(element) for element in elements])
    return function(*[elements] * bool(values), key=lambda _: next(keys), **options)
