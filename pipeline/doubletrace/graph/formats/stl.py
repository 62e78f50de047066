"""STL, as text or binary: triangles that each give their own three corners.

STL has no vertex numbers, so the points are numbered from 1 as they first appear.
"""

import struct

from doubletrace.errors import InputError
from doubletrace.graph.formats import mesh_fields as fields
from doubletrace.graph.formats.document import Document, quoted
from doubletrace.graph.mesh import Mesh, Point

HEADER = struct.Struct("<80xI")
TRIANGLE = struct.Struct("<12x9f2x")
FACET = ("facet", "outer", "vertex", "vertex", "vertex", "endloop", "endfacet")


def fits_binary(data: bytes) -> bool:
    """Only the length tells: many binary files start with `solid`, as text does."""
    if len(data) <= HEADER.size:
        return False
    return len(data) == HEADER.size + TRIANGLE.size * HEADER.unpack_from(data)[0]


def read_binary(document: Document) -> Mesh:
    data = document.data
    if not fits_binary(data):
        declared = f"{HEADER.unpack_from(data)[0]:,}" if len(data) >= HEADER.size else "its"
        raise document.error(
            f"The binary STL is cut short or damaged: {len(data):,} bytes is not the size of "
            f"{declared} triangles. Export the mesh again."
        )
    if len(data) > TRIANGLE.size * fields.MAX_RECORDS:
        raise document.error(fields.TOO_LARGE)
    corners = []
    for number, values in enumerate(TRIANGLE.iter_unpack(data[HEADER.size :]), 1):
        with document.at(f"triangle {number}"):
            corners += [fields.point(values[k : k + 3]) for k in (0, 3, 6)]
    return _mesh(corners)


def read_text(document: Document) -> Mesh:
    if len(document.lines) > 2 * fields.MAX_RECORDS:
        raise document.error(fields.TOO_LARGE)
    corners = []
    step, ended = 0, False
    for number, line in document.lines:
        keyword, *words = line.lower().split()
        ended = keyword == "endsolid"
        if step == 0 and keyword in ("solid", "endsolid"):
            continue
        with document.at(number):
            if keyword != FACET[step]:
                raise InputError(
                    f"STL has '{FACET[step]}' here, not {quoted(keyword)}. Export the mesh again."
                )
            if keyword == "vertex":
                corners.append(fields.point([fields.real(word) for word in words]))
        step = (step + 1) % len(FACET)
    if not ended:
        raise document.error(
            "The file is cut short: it does not end with 'endsolid'. Copy it again.",
            document.lines[-1][0],
        )
    return _mesh(corners)


def _mesh(corners: list[Point]) -> Mesh:
    place: dict[Point, int] = {}
    numbers = [place.setdefault(corner, len(place)) for corner in corners]
    note = (
        f"Merged the {len(corners):,} corners of the triangles into {len(place):,} vertices, "
        "numbered from 1 as they first appear."
    )
    faces = [tuple(numbers[k : k + 3]) for k in range(0, len(numbers), 3)]
    return Mesh(first_label=1, points=list(place), faces=faces, notes=[note])
