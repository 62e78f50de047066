"""Find and remove the edges of a mesh that only divide a flat face."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from doubletrace.graph.model import Edge
from doubletrace.graph.solids import darts

# Coordinates rounded to three decimals bend a flat face by about a tenth of this.
FLAT = np.cos(np.radians(0.5))

Face = tuple[int, ...]
Points = NDArray[np.float64]


def sides(face: Face) -> list[Edge]:
    """The edges round a face. A vertex repeated at once, as in a padded triangle, makes none.

    >>> sides((2, 0, 1, 1))
    [(0, 2), (0, 1), (1, 2)]
    """
    return [(min(u, v), max(u, v)) for u, v in darts(face) if u != v]


def flat_edges(points: Points, faces: list[Face]) -> set[Edge]:
    """The edges where exactly two faces meet, and one continues the plane of the other."""
    normals: dict[Edge, list[Points]] = defaultdict(list)
    for face in faces:
        if len(set(face)) < 3:
            continue
        normal = _normal(points[list(face)])
        # Each face is turned to run along the edge from u to v, so winding does not matter,
        # and faces on opposite sides of the edge have opposite normals.
        for u, v in darts(face):
            if u != v:
                normals[min(u, v), max(u, v)].append(normal if u < v else -normal)
    return {edge for edge, two in normals.items() if len(two) == 2 and two[0] @ two[1] < -FLAT}


def without_flat_edges(points: Points, edges: set[Edge], flat: set[Edge]) -> set[Edge]:
    """The other edges, joined up where only a flat edge divided a straight side in two."""
    around = defaultdict(set)
    for u, v in edges - flat:
        around[u].add(v)
        around[v].add(u)
    for v in sorted({v for edge in flat for v in edge}):
        if len(around[v]) == 2:
            a, b = around[v]
            straight = _unit(points[v] - points[a]) @ _unit(points[b] - points[v]) > FLAT
            if straight and b not in around[a]:
                around[a] ^= {v, b}
                around[b] ^= {v, a}
                del around[v]
    return {(u, v) for u, others in around.items() for v in others if u < v}


def _normal(corners: Points) -> Points:
    """A polygon's unit normal, convex or not, or zero if it has no area."""
    moments = (corners - corners[0]).T @ (np.roll(corners, -1, axis=0) - corners[0])
    return _unit((moments - moments.T)[(1, 2, 0), (2, 0, 1)])


def _unit(vector: Points) -> Points:
    return vector / (np.linalg.norm(vector) or 1.0)
