"""The fields that all mesh formats share: counts, coordinates and vertex numbers."""

import re
from collections.abc import Sequence

from doubletrace.errors import InputError
from doubletrace.graph.formats.document import Document, quoted
from doubletrace.graph.formats.simple import loop
from doubletrace.graph.mesh import Mesh, Point, rim
from doubletrace.graph.model import MAX_VERTICES

MAX_RECORDS = 100_000  # of one sort, before unused and coincident vertices go
MAX_COORDINATE = 1e30  # so that areas do not overflow
TOO_LARGE = f"The mesh is too large for the limit of {MAX_VERTICES} vertices. Use a smaller one."


def integer(word: str) -> int:
    if not re.fullmatch(r"[+-]?[0-9]{1,30}", word):
        raise InputError(f"{quoted(word)} is not a whole number. Export the mesh again.")
    return int(word)


def real(word: str) -> float:
    try:
        return float(word.replace(",", "."))  # some exporters follow the locale
    except ValueError:
        raise InputError(f"{quoted(word)} is not a number. Export the mesh again.") from None


def count(word: str, what: str) -> int:
    """A declared number of records, refused before any is read if it is too large."""
    declared = integer(word)
    if declared < 0:
        raise InputError(f"The file declares {declared} {what}. Export the mesh again.")
    if declared > MAX_RECORDS:
        raise InputError(f"The file declares {declared:,} {what}. {TOO_LARGE}")
    return declared


def point(values: Sequence[float]) -> Point:
    if len(values) < 3 or not all(abs(value) < MAX_COORDINATE for value in values[:3]):
        raise InputError("A vertex needs three finite coordinates. Export the mesh again.")
    return values[0], values[1], values[2]


def add_polygon(mesh: Mesh, numbers: Sequence[float], n: int) -> None:
    """Add a face, or an edge if it has two corners, by the file's own numbers for n vertices."""
    first = mesh.first_label
    for number in numbers:
        if not first <= number < first + n or number != int(number):
            raise InputError(
                f"There is no vertex {number}: the file has {n}, numbered from {first}. "
                "Export the mesh again."
            )
    corners = tuple(int(number) - first for number in numbers)
    if len(corners) > 2:
        mesh.faces.append(corners)
    elif len(corners) == 2:
        if corners[0] == corners[1]:
            raise InputError(loop(corners[0] + first))
        mesh.loose.append((corners[0], corners[1]))


def check_last_number(document: Document, mesh: Mesh) -> None:
    """Refuse text that stops inside its last vertex number, where counts cannot show the cut."""
    if not mesh.faces or not document.text[-1].isdigit():
        return
    *others, (*corners, last) = mesh.faces
    if rim(mesh.faces) in (1, 2, 3, 4):  # one wrong corner opens no more edges than this
        digits = str(last + mesh.first_label)
        for v in sorted({v for face in others for v in face} - {last})[:MAX_VERTICES]:
            if str(v + mesh.first_label).startswith(digits) and not rim([*others, (*corners, v)]):
                raise document.error(
                    "The file is cut short in its last number. Copy it again.",
                    document.lines[-1][0],
                )
