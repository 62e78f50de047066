"""Wavefront OBJ: vertices `v`, faces `f` and polylines `l`. Vertices count from 1."""

from collections.abc import Iterator
from itertools import pairwise

from doubletrace.errors import InputError
from doubletrace.graph.formats import mesh_fields as fields
from doubletrace.graph.formats.document import Document, quoted
from doubletrace.graph.mesh import Mesh

# Statements that add no edge. Free-form curves and surfaces would, so they are not here.
IGNORED = set(
    "vt vn vp vc p o g s mg mtllib usemtl maplib usemap bevel c_interp d_interp lod "
    "shadow_obj trace_obj".split()
)


def read(document: Document) -> Mesh:
    if len(document.lines) > 2 * fields.MAX_RECORDS:
        raise document.error(fields.TOO_LARGE)
    mesh = Mesh(first_label=1)
    statements = list(_statements(document))
    n = sum(keyword == "v" for _, keyword, _ in statements)
    for number, keyword, words in statements:
        with document.at(number):
            if keyword == "v":
                mesh.points.append(fields.point([fields.real(word) for word in words]))
            elif keyword in ("f", "l"):
                _add(mesh, keyword, words, n)
            else:
                raise InputError(
                    f"{quoted(keyword)} is not an OBJ statement that doubletrace reads. Export a "
                    "polygon mesh, or start the line with # if it is a comment."
                )
    fields.check_last_number(document, mesh)
    return mesh


def _add(mesh: Mesh, keyword: str, words: list[str], n: int) -> None:
    numbers = [fields.integer(word.partition("/")[0]) for word in words]
    # A negative number counts back from the last vertex so far.
    so_far = len(mesh.points)
    numbers = [so_far + 1 + k if -so_far <= k < 0 else k for k in numbers]
    least = 3 if keyword == "f" else 2
    if len(numbers) < least:
        raise InputError(f"'{keyword}' needs at least {least} vertices. Is the file cut short?")
    for polygon in [numbers] if keyword == "f" else pairwise(numbers):
        fields.add_polygon(mesh, polygon, n)


def _statements(document: Document) -> Iterator[tuple[int, str, list[str]]]:
    """Each statement that matters: its last line, its keyword and its other words."""
    words: list[str] = []
    total = 0
    for number, line in document.lines:
        text = line.partition("#")[0].rstrip()
        words += (more := text.removesuffix("\\").split())
        if (total := total + len(more)) > 5 * fields.MAX_RECORDS:
            raise document.error(fields.TOO_LARGE)
        if words and not text.endswith("\\"):
            if words[0] not in IGNORED:
                yield number, words[0], words[1:]
            words = []
    if words:
        raise document.error("The last line is continued, so the file is cut short.", number)
