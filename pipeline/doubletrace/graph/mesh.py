"""The graph of a mesh: the sides of its faces, and its loose edges. Polygons stay polygons."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from doubletrace.errors import InputError
from doubletrace.graph.coplanar import Face, Points, flat_edges, sides, without_flat_edges
from doubletrace.graph.model import MAX_VERTICES, Edge, Graph

MAX_POINTS = 16 * MAX_VERTICES  # merging coplanar faces can bring a larger mesh within the limit
COINCIDENT = 1e-5  # of the mesh's size: ten times the rounding of six decimals
CLOSE = 1e-3

Point = tuple[float, float, float]


@dataclass
class Mesh:
    """Faces and loose edges refer to points by their place, from 0."""

    first_label: int  # what the file's format calls its first vertex
    points: list[Point] = field(default_factory=list)
    faces: list[Face] = field(default_factory=list)
    loose: list[Edge] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def mesh_graph(name: str, mesh: Mesh, merge_coplanar: bool) -> Graph:
    """The vertices keep the order and the numbers that they have in the file."""
    used = sorted({v for part in (*mesh.faces, *mesh.loose) for v in part})
    if not used:
        raise InputError(f"{name} has no faces and no edges. Export the mesh with its faces.")
    notes = list(mesh.notes)
    if unused := len(mesh.points) - len(used):
        notes.append(f"Dropped {_vertices(unused, 'unused')}.")
    points = np.array(mesh.points)
    same = _merge_coincident(name, mesh, used, points, notes)
    # A face given twice, as for a two-sided surface, counts once.
    rings = (tuple(same[v] for v in face) for face in mesh.faces)
    faces = list({frozenset(sides(face)): face for face in rings}.values())
    loose = {edge for u, v in mesh.loose for edge in sides((same[u], same[v]))}
    edges = loose.union(*map(sides, faces))
    if open_sides := rim(faces):
        notes.append(
            f"The surface is open: only one face meets {open_sides} of the edges. "
            "If it should be closed, the file is damaged or cut short."
        )
    flat = flat_edges(points, faces) - loose
    if flat and merge_coplanar:
        before = len(edges), len({v for edge in edges for v in edge})
        edges = without_flat_edges(points, edges, flat)
        lost = before[1] - len({v for edge in edges for v in edge})
        gone = before[0] - len(edges)
        also = f" and {_vertices(lost, 'flat')}" if lost else ""
        notes.append(f"Merged coplanar faces, which removed {gone} edge{'s' * (gone != 1)}{also}.")
    elif flat:
        notes.append(
            f"Coplanar faces meet at {len(flat)} of the edges, as when polygons are triangulated. "
            "These edges were kept; --merge-coplanar removes them."
        )
    kept = sorted({v for edge in edges for v in edge})
    number = {v: k for k, v in enumerate(kept)}
    return Graph(
        name,
        tuple(str(v + mesh.first_label) for v in kept),
        tuple(sorted((number[u], number[v]) for u, v in edges)),
        tuple(v + 1 for v in kept),
        tuple(notes),
    )


def rim(faces: list[Face]) -> int:
    """How many edges lie on only one face."""
    return list(Counter(side for face in faces for side in sides(face)).values()).count(1)


def _vertices(count: int, sort: str) -> str:
    return f"{count:,} {sort} {'vertex' if count == 1 else 'vertices'}"


def _merge_coincident(
    name: str, mesh: Mesh, used: list[int], points: Points, notes: list[str]
) -> dict[int, int]:
    """For each used vertex, the first one that lies at the same point."""
    first_at: dict[Point, int] = {}
    for v in used:
        first_at.setdefault(mesh.points[v], v)
    if len(first_at) > MAX_POINTS:
        raise InputError(
            f"{name} has {len(first_at):,} vertices. The limit is {MAX_VERTICES}; "
            "use a smaller mesh."
        )
    if len(first_at) == 1:
        raise InputError(f"{name} has all its vertices at one point. Give their coordinates.")
    distinct = list(first_at.values())
    size = np.ptp(points[distinct], axis=0).max()
    places = (points[distinct] - points[distinct[0]]) / size
    same = {distinct[0]: distinct[0]}
    close = None
    for k, v in enumerate(distinct[1:], 1):
        distances = np.abs(places[:k] - places[k]).max(axis=1)
        nearest = distinct[distances.argmin()]
        same[v] = same[nearest] if distances.min() <= COINCIDENT else v
        if COINCIDENT < distances.min() <= CLOSE:
            close = close or (nearest + mesh.first_label, v + mesh.first_label)
    if merged := len(used) - len(set(same.values())):
        notes.append(f"Merged {_vertices(merged, 'coincident')} into the first at each point.")
    if close:
        notes.append(f"Vertices {close[0]} and {close[1]} almost coincide, but were kept apart.")
    return {v: same[first_at[mesh.points[v]]] for v in used}
