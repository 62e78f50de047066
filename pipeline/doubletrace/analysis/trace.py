"""What the definitions say of one closed walk."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from doubletrace.analysis.least_image import Group, least_image
from doubletrace.analysis.routes import route
from doubletrace.errors import InputError
from doubletrace.graph.model import Edge, Graph

Walk = tuple[int, ...]  # closed: the step from the last vertex to the first is implied


class NotADoubleTrace(InputError):
    def __init__(self, graph: Graph, reason: str) -> None:
        super().__init__(f"Not a double trace of {graph.name}: {reason}.")
        self.reason = reason


class Repetition(NamedTuple):
    vertex: int
    neighbours: tuple[int, ...]  # their number is the repetition's order


def steps(walk: Walk) -> list[Edge]:
    """Each step as (from, to), the closing one included.

    >>> steps((0, 1, 2))
    [(0, 1), (1, 2), (2, 0)]
    """
    return list(zip(walk, walk[1:] + walk[:1], strict=True))


def edge_of(step: Edge) -> Edge:
    return min(step), max(step)


def double_trace(graph: Graph, vertices: Sequence[int]) -> Walk:
    """The vertices as a walk of 2m, without a repeated closing vertex, or why they are not one."""
    walk = tuple(map(int, vertices))
    if len(walk) > 1 and walk[0] == walk[-1]:
        walk = walk[:-1]
    reason = _fault(graph, walk)
    if reason:
        raise NotADoubleTrace(graph, reason)
    return walk


def _fault(graph: Graph, walk: Walk) -> str | None:
    for v in walk:
        if not 0 <= v < graph.n:
            return f"there is no vertex number {v}"
    size = f"it has {len(walk)} steps and needs {2 * graph.m}"
    if len(walk) < 2:
        return f"it is too short, as it needs {2 * graph.m} steps"
    also = "" if len(walk) == 2 * graph.m else f"; {size}"
    for place, (u, v) in enumerate(steps(walk), 1):
        if v not in graph.neighbours[u]:
            step = "the step back to the start" if place == len(walk) else f"step {place}"
            ends = f"from {route(graph, [u])} to {route(graph, [v])}"
            return f"{step} goes {ends}, which no edge joins{also}"
    uses = Counter(map(edge_of, steps(walk)))
    for edge in graph.edges:
        if uses[edge] != 2:
            times = {0: "never used", 1: "used once"}.get(uses[edge], f"used {uses[edge]} times")
            ends = f"{route(graph, edge[:1])} and {route(graph, edge[1:])}"
            return f"the edge between {ends} is {times}{also}"
    return None


def antiparallel_edges(walk: Walk) -> set[Edge]:
    """The edges that a double trace uses once each way.

    >>> antiparallel_edges((0, 1, 2, 0, 1, 3, 1, 2))
    {(1, 3)}
    """
    return {edge_of(step) for step, times in Counter(steps(walk)).items() if times == 1}


def repetitions(walk: Walk) -> list[Repetition]:
    """The cycles of the vertex figures that are not a whole neighbourhood.

    >>> repetitions((0, 1, 2, 1, 0, 2))[:2]
    [Repetition(vertex=2, neighbours=(0,)), Repetition(vertex=2, neighbours=(1,))]
    """
    figures: dict[int, dict[int, set[int]]] = {v: {} for v in sorted(walk)}
    for before, (v, after) in zip(walk[-1:] + walk, steps(walk), strict=False):
        cycle_of = figures[v]
        joined = cycle_of.get(before, {before}) | cycle_of.get(after, {after})
        cycle_of.update(dict.fromkeys(joined, joined))
    return [
        Repetition(v, cycle)
        for v, cycle_of in figures.items()
        for cycle in sorted({tuple(sorted(cycle)) for cycle in cycle_of.values()})
        if len(cycle) < len(cycle_of)
    ]


def kind(walk: Walk) -> str:
    """The strictest kind that a double trace has.

    >>> kind((0, 1, 2, 0, 1, 2)), kind((0, 1, 2, 0, 2, 1))
    ('strong', 'double')
    """
    orders = [len(repetition.neighbours) for repetition in repetitions(walk)]
    if not orders:
        return "strong"
    return "double" if min(orders) == 1 else f"{min(orders) - 1}-stable"


def direction(walk: Walk) -> str:
    """The strictest direction that a double trace has."""
    names = {0: "parallel", len(walk) // 2: "antiparallel"}
    return names.get(len(antiparallel_edges(walk)), "any")


def symmetries(walk: Walk) -> Iterator[tuple[int, int]]:
    """The stabiliser of a double trace in Γ, as (start, 1 or -1): where and which way to read it.

    A reading belongs if renaming vertices turns it into the walk. Such a renaming takes edges
    to edges, because the walk has them all, so it is an automorphism: no group is needed.
    """
    length = len(walk)
    for way in (1, -1):
        for start in range(length):
            name: dict[int, int] = {}
            # The walk has every vertex, so a renaming that is consistent is also one to one.
            if all(
                name.setdefault(walk[(start + way * i) % length], v) == v
                for i, v in enumerate(walk)
            ):
                yield start, way


def stabiliser(walk: Walk) -> int:
    """The number of elements of Γ that fix a double trace.

    >>> stabiliser((0, 1, 2, 0, 1, 2))
    12
    """
    return sum(1 for _ in symmetries(walk))


def canonical_form(graph: Graph, group: Group | None, walk: Sequence[int]) -> tuple[int, ...]:
    """The least walk that is equivalent to a double trace.

    `group` is all of Aut(G). With None, nauty is asked instead, and Aut(G) may have any size.
    """
    return least_image(graph, group, double_trace(graph, walk))
