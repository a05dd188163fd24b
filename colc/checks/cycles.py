"""Who calls whom in a circle, in linear time."""

from collections.abc import Iterable, Iterator, Mapping


def components(edges: Mapping[str, Iterable[str]]) -> Iterator[frozenset[str]]:
    """Each largest set of names that all lead to each other and to themselves (Kosaraju's algorithm)."""
    finished: list[str] = []
    callers: dict[str, list[str]] = {}
    seen: set[str] = set()

    def visit(name: str) -> None:
        if name not in seen:
            seen.add(name)
            for other in edges.get(name, ()):
                callers.setdefault(other, []).append(name)
                visit(other)
            finished.append(name)

    for name in edges:
        visit(name)
    for name in (name for name in reversed(finished) if name in seen):
        seen.remove(name)
        for member in (members := [name]):
            fresh = seen.intersection(callers.get(member, ()))
            seen -= fresh
            members += fresh
        if len(members) > 1 or name in edges.get(name, ()):
            yield frozenset(members)
