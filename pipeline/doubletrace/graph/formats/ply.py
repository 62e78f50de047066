"""PLY, as text or binary: a header that declares elements, then their records.

The elements `vertex`, `face` and `edge` make the mesh. Vertices count from 0.
"""

import re
import struct
from collections.abc import Callable, Iterator
from typing import NamedTuple

from doubletrace.errors import InputError
from doubletrace.graph.formats import mesh_fields as fields
from doubletrace.graph.formats.document import MAX_LINE_LENGTH, Document, Line, quoted
from doubletrace.graph.mesh import Mesh

BINARY = re.compile(rb"ply\s.*?^format\s+binary_(little|big)_endian", re.DOTALL | re.MULTILINE)
CODES = {  # of the struct module
    "char": "b", "uchar": "B", "short": "h", "ushort": "H", "int": "i", "uint": "I",
    "int8": "b", "uint8": "B", "int16": "h", "uint16": "H", "int32": "i", "uint32": "I",
    "int64": "q", "uint64": "Q", "float": "f", "double": "d", "float32": "f", "float64": "d",
}  # fmt: skip
CUT_SHORT = "The data is cut short. Copy the file again."
LEFT_OVER = "There is more data than the header declares. Export the mesh again."
MAX_VALUES = 20 * fields.MAX_RECORDS


class Property(NamedTuple):
    name: str
    code: str
    length_code: str | None  # for a list


class Element(NamedTuple):
    name: str
    size: int
    properties: list[Property]


Record = dict[str, list[float]]
Records = Iterator[tuple[int | str, Element, Record]]  # each with its place in the file


def byte_order(data: bytes) -> str | None:
    """The struct module's sign for the byte order, if this is binary PLY."""
    binary = BINARY.match(data[:MAX_LINE_LENGTH])
    return binary and ("<" if binary[1] == b"little" else ">")


def read(document: Document) -> Mesh:
    if order := byte_order(document.data):
        end = re.search(rb"\nend_header[ \t]*\r?\n", document.data[:MAX_LINE_LENGTH])
        header = document.data[: end.end() if end else 0].decode("latin-1").split("\n")
        elements, _ = _header(document, list(enumerate(header, 1)))
        records = _binary_records(document, elements, order, end.end() if end else 0)
    else:
        elements, length = _header(document, document.lines)
        records = _text_records(document, elements, document.lines[length:])
    mesh = Mesh(first_label=0)
    n = sum(element.size for element in elements if element.name == "vertex")
    for place, element, record in records:
        with document.at(place):
            _add(mesh, element.name, record, n)
    if not order:
        fields.check_last_number(document, mesh)
    return mesh


def _add(mesh: Mesh, element: str, record: Record, n: int) -> None:
    def values(*names: str) -> list[float]:
        return [value for name in names for value in record.get(name, [])]

    if element == "vertex":
        mesh.points.append(fields.point(values("x", "y", "z")))
    elif element == "face":
        if len(corners := values("vertex_indices", "vertex_index")) < 2:
            raise InputError("The face lists too few vertex_indices. Export the mesh again.")
        fields.add_polygon(mesh, corners, n)
    elif element == "edge":
        if len(ends := values("vertex1", "vertex2", "vertex_indices")) != 2:
            raise InputError("An edge needs a vertex1 and a vertex2. Export the mesh again.")
        fields.add_polygon(mesh, ends, n)
    elif element == "tristrips":
        raise InputError("Triangle strips are not read. Export the mesh with faces.")


def _header(document: Document, lines: list[Line]) -> tuple[list[Element], int]:
    """The elements, and how many of the lines declare them."""
    elements: list[Element] = []
    for length, (number, line) in enumerate(lines, 1):
        with document.at(number):
            match line.split():
                case ["end_header"]:
                    if sum(e.size * (1 + len(e.properties)) for e in elements) > MAX_VALUES:
                        raise InputError(fields.TOO_LARGE)
                    return elements, length
                case [] | ["ply"] | ["format", _, _] | ["comment" | "obj_info", *_]:
                    pass
                case ["element", name, size]:
                    what = "vertices" if name == "vertex" else f"of {quoted(name)}"
                    elements.append(Element(name, fields.count(size, what), []))
                case ["property", sort, name] if elements and sort in CODES:
                    elements[-1].properties.append(Property(name, CODES[sort], None))
                case ["property", "list", a, b, name] if elements and {a, b} <= CODES.keys():
                    elements[-1].properties.append(Property(name, CODES[b], CODES[a]))
                case _:
                    raise InputError(
                        f"{quoted(line)} does not belong in a PLY header. Export the mesh again."
                    )
    raise document.error("The PLY header is cut short: it has no end_header. Copy the file again.")


def _record(element: Element, take: Callable[[str, int], list[float]]) -> Record:
    """One record. `take(code, k)` gives the next k numbers."""
    record = {}
    for name, code, length_code in element.properties:
        length = take(length_code, 1)[0] if length_code else 1
        if not 0 <= length <= fields.MAX_RECORDS:
            raise InputError(f"A list declares {length} values. Export the mesh again.")
        record[name] = take(code, int(length))
    return record


def _text_records(document: Document, elements: list[Element], lines: list[Line]) -> Records:
    words: list[str] = []

    def take(code: str, k: int) -> list[float]:
        if len(words) < k:
            raise InputError("The line has fewer values than declared. Is the file cut short?")
        convert = fields.real if code in "fd" else fields.integer
        return [convert(words.pop()) for _ in range(k)]

    rest = iter(lines)
    for element in elements:
        for _ in range(element.size):
            if (line := next(rest, None)) is None:
                raise document.error(CUT_SHORT, document.lines[-1][0])
            words[:] = reversed(line[1].split())
            with document.at(line[0]):
                record = _record(element, take)
                if words:
                    raise InputError(LEFT_OVER)
            yield line[0], element, record
    if line := next(rest, None):
        raise document.error(LEFT_OVER, line[0])


def _binary_records(document: Document, elements: list[Element], order: str, start: int) -> Records:
    taken = 0

    def take(code: str, k: int) -> list[float]:
        nonlocal start, taken
        layout = f"{order}{k}{code}"
        if (taken := taken + k) > MAX_VALUES:
            raise InputError(fields.TOO_LARGE)
        first, start = start, start + struct.calcsize(layout)
        if start > len(document.data):
            raise InputError(CUT_SHORT)
        return list(struct.unpack_from(layout, document.data, first))

    for element in elements:
        for index in range(element.size):
            with document.at(place := f"{element.name} {index}"):
                record = _record(element, take)
            yield place, element, record
    if document.data[start:].strip():
        raise document.error(LEFT_OVER)
