"""Questions about who calls whom."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import TypeVar

Vertex = TypeVar("Vertex", bound=Hashable)


def reached(starts: Iterable[Vertex], successors: Callable[[Vertex], Iterable[Vertex]]) -> list[Vertex]:
    """The starts and all that can be reached from them, nearest first."""
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for vertex in found:
        for successor in successors(vertex):
            if successor not in seen:
                seen.add(successor)
                found.append(successor)
    return found


def reaching(goals: Iterable[Vertex], edges: Mapping[Vertex, Iterable[Vertex]]) -> set[Vertex]:
    """The goals and all from which one can be reached."""
    predecessors: dict[Vertex, list[Vertex]] = {}
    for vertex, successors in edges.items():
        for successor in successors:
            predecessors.setdefault(successor, []).append(vertex)
    return set(reached(goals, lambda vertex: predecessors.get(vertex, ())))


def components(edges: Mapping[Vertex, Iterable[Vertex]]) -> Iterator[frozenset[Vertex]]:
    """Each largest set of vertices that all lead to each other and to themselves (Kosaraju's algorithm)."""
    finished: list[Vertex] = []
    callers: dict[Vertex, list[Vertex]] = {}
    seen: set[Vertex] = set()

    def visit(vertex: Vertex) -> None:
        if vertex not in seen:
            seen.add(vertex)
            for other in edges.get(vertex, ()):
                callers.setdefault(other, []).append(vertex)
                visit(other)
            finished.append(vertex)

    for vertex in edges:
        visit(vertex)
    for vertex in (vertex for vertex in reversed(finished) if vertex in seen):
        seen.remove(vertex)
        for member in (members := [vertex]):
            fresh = seen.intersection(callers.get(member, ()))
            seen -= fresh
            members += fresh
        if len(members) > 1 or vertex in edges.get(vertex, ()):
            yield frozenset(members)


def on_cycles(edges: Mapping[Vertex, Iterable[Vertex]]) -> list[Vertex]:
    """The vertices that can be reached from themselves, in the order of `edges`."""
    cyclic = {vertex for component in components(edges) for vertex in component}
    return [vertex for vertex in edges if vertex in cyclic]
