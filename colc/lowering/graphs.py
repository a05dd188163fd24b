"""Questions about who calls whom."""

from collections.abc import Callable, Hashable, Iterable, Mapping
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


def on_cycles(edges: Mapping[Vertex, Iterable[Vertex]]) -> list[Vertex]:
    """The vertices that can be reached from themselves, in the order of `edges`."""
    return [vertex for vertex in edges if vertex in reached(edges[vertex], lambda other: edges.get(other, ()))]
