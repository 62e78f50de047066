"""The Platonic and Archimedean solids, built from their faces.

The numbering decides which traces are canonical, so nothing here may change it.
"""

from collections.abc import Callable
from typing import TypeVar

from doubletrace.graph.model import Edge

Faces = list[tuple[int, ...]]  # each face goes round the same way, seen from outside
Dart = tuple[int, int]
Vertex = TypeVar("Vertex")

TETRAHEDRON: Faces = [(0, 1, 2), (0, 2, 3), (0, 3, 1), (1, 3, 2)]
CUBE: Faces = [(0, 1, 3, 2), (0, 2, 6, 4), (0, 4, 5, 1), (1, 5, 7, 3), (2, 3, 7, 6), (4, 6, 7, 5)]
OCTAHEDRON: Faces = [
    (0, 1, 2), (0, 2, 4), (0, 4, 3), (0, 3, 1), (5, 2, 1), (5, 4, 2), (5, 3, 4), (5, 1, 3),
]  # fmt: skip
DODECAHEDRON: Faces = [
    (0, 1, 8, 9, 10), (0, 10, 11, 18, 19), (0, 19, 3, 2, 1), (1, 2, 6, 7, 8),
    (2, 3, 4, 5, 6), (3, 19, 18, 17, 4), (4, 17, 16, 15, 5), (5, 15, 14, 7, 6),
    (7, 14, 13, 9, 8), (9, 13, 12, 11, 10), (11, 12, 16, 17, 18), (12, 13, 14, 15, 16),
]  # fmt: skip
# Poles 0 and 11, and the rings 1..5 and 6..10 between them.
ICOSAHEDRON: Faces = [
    face
    for a, b in ((1, 2), (2, 3), (3, 4), (4, 5), (5, 1))
    for face in ((0, a, b), (b, a, a + 5), (b, a + 5, b + 5), (11, b + 5, a + 5))
]
# The truncated cube is numbered as in NetworkX 3: this is the number of each cut corner.
TRUNCATED_CUBE_NUMBERS = (
    0, 2, 4, 1, 11, 14, 3, 6, 8, 10, 7, 12, 5, 18, 16, 15, 19, 23, 9, 17, 20, 13, 22, 21,
)  # fmt: skip


def darts(face: tuple[Vertex, ...]) -> list[tuple[Vertex, Vertex]]:
    """The sides of a face, in its own direction.

    >>> darts((0, 1, 2))
    [(0, 1), (1, 2), (2, 0)]
    """
    return list(zip(face, face[1:] + face[:1], strict=True))


def skeleton(faces: Faces) -> list[Edge]:
    """The edges of a solid, sorted."""
    return sorted((u, v) for face in faces for u, v in darts(face) if u < v)


def _stars(faces: Faces) -> list[list[Dart]]:
    """The darts out of each vertex, in order round it."""
    turn = {
        (v, face[(place + 1) % len(face)]): (v, face[place - 1])
        for face in faces
        for place, v in enumerate(face)
    }
    stars = []
    for first in {dart[0]: dart for dart in turn}.values():
        star = [first]
        while turn[star[-1]] != first:
            star.append(turn[star[-1]])
        stars.append(star)
    return stars


def _dart_numbers(faces: Faces) -> dict[Dart, int]:
    return {dart: k for k, dart in enumerate(sorted(d for face in faces for d in darts(face)))}


def truncated(faces: Faces) -> Faces:
    """Cut off every corner. The new vertices are the old darts, in sorted order."""
    number = _dart_numbers(faces)
    old = [tuple(number[d] for u, v in darts(face) for d in ((u, v), (v, u))) for face in faces]
    return old + [tuple(number[dart] for dart in star) for star in _stars(faces)]


def rectified(faces: Faces) -> Faces:
    """Cut the corners down to mid-edge. The new vertices are the old edges, in sorted order."""
    number = {d: k for k, (u, v) in enumerate(skeleton(faces)) for d in ((u, v), (v, u))}
    return [tuple(number[dart] for dart in ring) for ring in [*map(darts, faces), *_stars(faces)]]


def snub(faces: Faces) -> Faces:
    """Pull the faces apart and put two triangles on each edge. The vertices are the old darts."""
    number = _dart_numbers(faces)
    rings = [darts(face) for face in faces]
    triangles = [
        [after, (u, v), (v, u)]
        for ring in rings
        for (u, v), after in zip(ring, ring[1:] + ring[:1], strict=True)
    ]
    return [tuple(number[dart] for dart in ring) for ring in rings + _stars(faces) + triangles]


def _truncated_cube() -> Faces:
    return [tuple(TRUNCATED_CUBE_NUMBERS[v] for v in face) for face in truncated(CUBE)]


PLATONIC_SOLIDS: dict[str, Callable[[], Faces]] = {
    "tetrahedron": lambda: TETRAHEDRON,
    "cube": lambda: CUBE,
    "octahedron": lambda: OCTAHEDRON,
    "dodecahedron": lambda: DODECAHEDRON,
    "icosahedron": lambda: ICOSAHEDRON,
}
ARCHIMEDEAN_SOLIDS: dict[str, Callable[[], Faces]] = {
    "truncated-tetrahedron": lambda: truncated(TETRAHEDRON),
    "cuboctahedron": lambda: rectified(CUBE),
    "truncated-cube": _truncated_cube,
    "truncated-octahedron": lambda: truncated(OCTAHEDRON),
    "rhombicuboctahedron": lambda: rectified(rectified(CUBE)),
    "truncated-cuboctahedron": lambda: truncated(rectified(CUBE)),
    "snub-cube": lambda: snub(CUBE),
    "icosidodecahedron": lambda: rectified(DODECAHEDRON),
    "truncated-dodecahedron": lambda: truncated(DODECAHEDRON),
    "truncated-icosahedron": lambda: truncated(ICOSAHEDRON),
    "rhombicosidodecahedron": lambda: rectified(rectified(DODECAHEDRON)),
    "truncated-icosidodecahedron": lambda: truncated(rectified(DODECAHEDRON)),
    "snub-dodecahedron": lambda: snub(DODECAHEDRON),
}
