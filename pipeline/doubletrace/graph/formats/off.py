"""Geomview's OFF: counts, then the vertices, then the faces. Vertices count from 0."""

import re

from doubletrace.errors import InputError
from doubletrace.graph.formats import mesh_fields as fields
from doubletrace.graph.formats.document import Document
from doubletrace.graph.mesh import Mesh

KEYWORD = re.compile(r"\s*(?:ST)?C?N?OFF")


def read(document: Document) -> Mesh:
    lines = [(number, line.partition("#")[0]) for number, line in document.lines]
    lines = [(number, line) for number, line in lines if line.strip()]
    # The keyword may be left out, and the counts may share its line.
    if lines and (keyword := KEYWORD.match(lines[0][1])):
        rest = lines[0][1][keyword.end() :]
        lines[:1] = [(lines[0][0], rest)] if rest.strip() else []
    if not lines:
        raise document.error("The file is cut short before its counts. Copy it again.")
    (number, counts), *records = lines
    with document.at(number):
        if len(words := counts.split()) not in (2, 3):
            raise InputError("OFF gives the numbers of vertices, faces and edges here. Add them.")
        n, faces = fields.count(words[0], "vertices"), fields.count(words[1], "faces")
        if len(records) != n + faces:
            fault = "is cut short" if len(records) < n + faces else "has lines left over"
            raise InputError(
                f"The file {fault}: it declares {n} vertices and {faces} faces, but "
                f"{len(records)} lines follow. Export the mesh again."
            )
    mesh = Mesh(first_label=0)
    for number, line in records[:n]:
        with document.at(number):
            mesh.points.append(fields.point([fields.real(word) for word in line.split()]))
    for number, line in records[n:]:
        with document.at(number):
            size, *words = line.split()  # a colour may follow the corners
            if not 0 < (corners := fields.integer(size)) <= len(words):
                raise InputError(
                    f"The face declares {corners} vertices and lists {len(words)}. "
                    "Is the file cut short?"
                )
            fields.add_polygon(mesh, [fields.integer(word) for word in words[:corners]], n)
    fields.check_last_number(document, mesh)
    return mesh
