"""The least image of a closed walk under Γ, found one vertex at a time."""

import numpy as np
from numpy.typing import NDArray

from doubletrace.graph import symmetry
from doubletrace.graph.model import Graph

Group = NDArray[np.uint8]  # row p takes vertex v to p[v]


def least_image(graph: Graph, group: Group | None, walk: tuple[int, ...]) -> tuple[int, ...]:
    """The least of the walk's images under automorphisms, shifts and reversal."""
    starts, ways = np.tile(np.arange(len(walk)), 2), np.repeat([1, -1], len(walk))
    return _least(graph, group, walk, starts, ways)


def least_renaming(graph: Graph, group: Group | None, walk: tuple[int, ...]) -> tuple[int, ...]:
    """The least of the walk's images under automorphisms alone."""
    return _least(graph, group, walk, np.array([0]), np.array([1]))


def _least(
    graph: Graph,
    group: Group | None,
    walk: tuple[int, ...],
    starts: NDArray[np.intp],
    ways: NDArray[np.intp],
) -> tuple[int, ...]:
    """The least image under automorphisms of the walk read from these starts in these ways.

    A candidate is a reading, with one automorphism under which it begins with the least prefix
    so far. The others that do differ from it by an automorphism that fixes the prefix, so only
    those can still lower the next vertex.
    """
    vertices, length = np.array(walk), len(walk)
    maps = np.tile(np.arange(graph.n, dtype=np.uint8), (len(starts), 1))
    prefix: list[int] = []
    fixed: tuple[int, ...] = ()
    lower = lowering(graph, group, fixed)
    for i in range(length):
        images = maps[np.arange(len(maps)), vertices[(starts + ways * i) % length]]
        lowered = lower[images, images]
        prefix.append(int(lowered.min()))
        tied = lowered == prefix[-1]
        starts, ways = starts[tied], ways[tied]
        maps = lower[images[tied, None], maps[tied]]
        if prefix[-1] not in fixed:
            fixed += (prefix[-1],)
            if group is not None:
                group = group[group[:, prefix[-1]] == prefix[-1]]
            lower = lowering(graph, group, fixed)
    return tuple(prefix)


def lowering(graph: Graph, group: Group | None, fixed: tuple[int, ...]) -> Group:
    """Row v is an automorphism that fixes `fixed` and takes v as low as any such one can.

    `group`, if given, lists exactly the automorphisms that fix `fixed`.
    """
    if group is not None:
        return group[group.argmin(axis=0)]
    generators = [np.array(p) for p in symmetry._nauty(graph, fixed)[0]]
    raising: dict[int, NDArray[np.intp]] = {}  # takes the least vertex of v's orbit to v
    for least in range(graph.n):
        if least not in raising:
            raising[least] = np.arange(graph.n)
            orbit = [least]
            for v in orbit:
                for p in generators:
                    if (image := int(p[v])) not in raising:
                        raising[image] = p[raising[v]]
                        orbit.append(image)
    return np.array([raising[v].argsort() for v in range(graph.n)], np.uint8)
