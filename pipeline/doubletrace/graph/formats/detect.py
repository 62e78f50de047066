"""Pick the format of a document: by its content first, as standard input has no file name."""

import re
from collections.abc import Callable

from doubletrace.graph.formats import (
    adjacency,
    edge_list,
    gml,
    graph6,
    graphml,
    obj,
    off,
    planar_code,
    ply,
    stl,
)
from doubletrace.graph.formats.document import Document
from doubletrace.graph.formats.rows import COMMENT, SAMPLE, uncommented
from doubletrace.graph.mesh import Mesh, mesh_graph
from doubletrace.graph.model import Graph

READERS: dict[str, Callable[[Document], list[Graph]]] = {
    "adjacency": adjacency.read,
    "edge list": edge_list.read,
    "gml": gml.read,
    "graph6": graph6.read,
    "graphml": graphml.read,
    "planar_code": planar_code.read,
}
MESH_READERS: dict[str, Callable[[Document], Mesh]] = {
    "binary stl": stl.read_binary,
    "obj": obj.read,
    "off": off.read,
    "ply": ply.read,
    "text stl": stl.read_text,
}
SUFFIXES = {
    "g6": "graph6", "s6": "graph6", "graph6": "graph6", "sparse6": "graph6", "gml": "gml",
    "graphml": "graphml", "adjlist": "adjacency", "obj": "obj", "off": "off", "ply": "ply",
    "stl": "text stl",
}  # fmt: skip
# Each is matched at the start of the first lines that are not comments.
SIGNATURES = {
    "graph6": r">>(graph6|sparse6|digraph6)<<",
    "graphml": r"<(\?xml|!--|!DOCTYPE|(\w+:)?graphml)",
    "ply": r"ply\n(format|comment) ",
    "off": r"(ST)?C?N?OFF\s*[0-9]+[ \t]+[0-9]+([ \t]+[0-9]+)?\n(\S+[ \t]+){2}\S",
    "text stl": r"(?i)solid\b.*\n(facet\s+normal|endsolid)",
    "gml": r"(?i)(.*\n){0,5}graph\s*\[",
    "obj": r"(.*\n)*?(v([ \t]+[-+.,0-9eE]+){3,7}\n(v[nt].*\n)*){2}",
}
NETWORKX_LISTS = re.compile(r"#.*\n# GMT \w{3} \w{3} ")
# Formats that are not read, and that must not pass for an edge list.
OTHER_TEXT = {
    "Graphviz DOT": r"(/\*.*\n)?(strict\s+)?(di)?graph\b.*\s?\{",
    "JSON": r"\[?\s?\{\s?\"",
    "LEDA": r"LEDA\.GRAPH",
    "Pajek": r"(?i)\*(vertices|network)\b",
    "DIMACS": r"(c\b.*\n)*p\s+(edge|col)\s",
    "plantri's ASCII code": r"[0-9]+ [a-z]+(,[a-z]+){2,}\n",
    "nauty's listg output": r"Graph [0-9]+, order [0-9]+\.\n(?!.*:)",
}
OTHER_SUFFIXES = {"mtx", "sif", "tgf", "lgl", "multiline_adjlist"}
OTHER_BINARY = {
    b"PK\x03\x04": "a workbook or a zip archive. Save the sheet as CSV, or unpack the archive",
    b"\xd0\xcf\x11\xe0": "an Office document. Save the sheet as CSV",
    b"\xfd7zXZ": "packed with xz. Unpack it, or use gzip",
    b"BZh91AY": "packed with bzip2. Unpack it, or use gzip",
    b">>edge_code": "plantri's edge_code. Use planar_code or graph6",
}


def read_document(document: Document, merge_coplanar: bool) -> list[Graph]:
    form = _binary_format(document) or _text_format(document)
    if form in MESH_READERS:
        mesh = MESH_READERS[form](document)
        with document.at(None):
            return [mesh_graph(document.name, mesh, merge_coplanar)]
    graphs = READERS[form](document)
    if not graphs:
        raise document.error("There is no graph in it.")
    return graphs


def _binary_format(document: Document) -> str | None:
    data = document.data
    if planar_code.fits(data):
        return "planar_code"
    if ply.byte_order(data):
        return "ply"
    if stl.fits_binary(data):
        return "binary stl"
    for start, advice in OTHER_BINARY.items():
        if data.startswith(start):
            raise document.error(f"The file is {advice}.")
    if b"\0" in data[:1000] and not document.wide_encoding:
        if document.suffix == "stl":
            return "binary stl"
        if document.suffix in ("pc", "plc", "planar_code"):
            return "planar_code"
    return None


def _text_format(document: Document) -> str:
    # Not `document.lines`, which refuses the long lines that XML and GML may have.
    lines = [line.strip() for line in document.text[:1_000_000].split("\n")]
    lines = [uncommented(line[:1000]).rstrip() for line in lines if not COMMENT.match(line)]
    lines = [line for line in lines if line.strip(",;")][:SAMPLE]
    if not lines:
        raise document.error("There is no graph in it.")
    head = "\n".join(lines) + "\n"
    for form, signature in SIGNATURES.items():
        if re.match(signature, head):
            return form
    other = next((name for name, start in OTHER_TEXT.items() if re.match(start, head)), None)
    if other or document.suffix in OTHER_SUFFIXES:
        raise document.error(
            f"doubletrace does not read {other or f'.{document.suffix} files'}. "
            "Save the graph as graph6, GraphML or an edge list."
        )
    if 2 * sum(map(adjacency.fits, lines)) > len(lines):
        return "adjacency"
    if NETWORKX_LISTS.match(document.text) and "{" not in head:  # not its multiline lists
        return "adjacency"
    if document.suffix in SUFFIXES:
        return SUFFIXES[document.suffix]
    return "graph6" if graph6.resembles(lines) else "edge list"
