"""Write graphs and meshes in the formats that are read, and read them back."""

import io
import struct

import networkx as nx
import pytest

from doubletrace.errors import InputError
from doubletrace.graph.formats.detect import read_document
from doubletrace.graph.formats.document import load
from doubletrace.graph.solids import CUBE

CUBE_POINTS = [(v >> 2, v >> 1 & 1, v & 1) for v in range(8)]


def read_all(data, name="file", merge_coplanar=False):
    data = data.encode() if isinstance(data, str) else data
    return read_document(load(io.BytesIO(data), name, name), merge_coplanar)


def read(*args, **options):
    [graph] = read_all(*args, **options)
    return graph


def refusal(*args, **options):
    with pytest.raises(InputError) as caught:
        read_all(*args, **options)
    return str(caught.value)


def pairs(edges):
    return {frozenset(map(str, edge)) for edge in edges}


def labelled_edges(graph):
    return pairs((graph.labels[u], graph.labels[v]) for u, v in graph.edges)


def text(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows).encode()


def by_networkx(write, G, **options):
    write(G, file := io.BytesIO(), **options)
    return file.getvalue()


def adjacency(G):
    return text([f"{v}:", *G[v]] for v in G)


def planar_code(G, header=b">>planar_code<<", order=None):
    """For a graph on 0..n-1. With a byte order, each number takes two bytes."""
    numbers = [len(G)] + [u + 1 for v in sorted(G) for u in (*G[v], -1)]
    body = b"\0" + struct.pack(f"{order}{len(numbers)}H", *numbers) if order else bytes(numbers)
    return header + body


def obj(points, faces):
    return text([("v", *p) for p in points] + [("f", *(v + 1 for v in face)) for face in faces])


def _records(points, faces):
    return text([*points, *((len(face), *face) for face in faces)])


def off(points, faces):
    return text([["OFF"], [len(points), len(faces), 0]]) + _records(points, faces)


def ply(points, faces, order=None):
    form = {None: "ascii", "<": "binary_little_endian", ">": "binary_big_endian"}[order]
    header = (
        f"ply\nformat {form} 1.0\nelement vertex {len(points)}\n"
        "property float x\nproperty float y\nproperty float z\n"
        f"element face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n"
    ).encode()
    if order is None:
        return header + _records(points, faces)
    records = [struct.pack(f"{order}3f", *p) for p in points]
    records += [struct.pack(f"{order}B{len(face)}i", len(face), *face) for face in faces]
    return header + b"".join(records)


def triangles(faces):
    return [(face[0], face[k], face[k + 1]) for face in faces for k in range(1, len(face) - 1)]


def text_stl(points, faces):
    rows = [["solid part"]]
    for face in triangles(faces):
        corners = [("vertex", *points[v]) for v in face]
        rows += [["facet normal 0 0 0"], ["outer loop"], *corners, ["endloop"], ["endfacet"]]
    return text([*rows, ["endsolid part"]])


def binary_stl(points, faces):
    corners = [[x for v in face for x in points[v]] for face in triangles(faces)]
    header = struct.pack("<80sI", b"solid, as some exporters begin", len(corners))
    return header + b"".join(struct.pack("<12x9f2x", *values) for values in corners)


# By file name. Each takes a graph on 0..n-1, in that order.
GRAPH_WRITERS = {
    "g.g6": nx.to_graph6_bytes,
    "g.s6": nx.to_sparse6_bytes,
    "g.pc": planar_code,
    "g.graphml": lambda G: by_networkx(nx.write_graphml, G),
    "g.gml": lambda G: by_networkx(nx.write_gml, G),
    "g.adjlist": lambda G: (
        b"#\n# GMT Thu Jan  1 00:00:00 1970\n" + text(zip(nx.generate_adjlist(G)))
    ),
    "g.edgelist": lambda G: by_networkx(nx.write_edgelist, G),
    "g.csv": lambda G: text([("source", "target"), *G.edges], ","),
    "lists.txt": adjacency,
}
POLYGON_WRITERS = {
    "m.obj": obj,
    "m.off": off,
    "text.ply": ply,
    "little.ply": lambda points, faces: ply(points, faces, "<"),
    "big.ply": lambda points, faces: ply(points, faces, ">"),
}
MESH_WRITERS = POLYGON_WRITERS | {"text.stl": text_stl, "binary.stl": binary_stl}
CUBES = {name: write(nx.cubical_graph()) for name, write in GRAPH_WRITERS.items()} | {
    name: write(CUBE_POINTS, CUBE) for name, write in MESH_WRITERS.items()
}
