"""Check that a file's graph is simple and undirected, in the same words for every format."""

from collections.abc import Iterable

from doubletrace.graph.formats.document import Document, quoted, too_many_vertices
from doubletrace.graph.labelled import labelled_graph
from doubletrace.graph.model import MAX_VERTICES, Graph

DIRECTED = (
    "The graph is directed, and double traces are walks in an undirected graph. "
    "If the directions do not matter, save it as undirected."
)

Listed = tuple[int, str, str]  # a line number, and the ends of the edge listed there


def loop(v: object) -> str:
    return f"There is a loop at vertex {v}. The graph must be simple: remove it."


def parallel(u: object, v: object, first_line: int | None = None) -> str:
    also = f" (also on line {first_line})" if first_line else ""
    return (
        f"There are parallel edges between {u} and {v}{also}. The graph must be simple: "
        "keep one, or put a new vertex on each of the others."
    )


def listed_graph(document: Document, edges: list[Listed], vertices: Iterable[str] = ()) -> Graph:
    """The graph of a list that gives every edge once, or every edge once each way."""
    labels = {label for _, u, v in edges for label in (u, v)}.union(vertices)
    if len(labels) > MAX_VERTICES:
        raise document.error(too_many_vertices(len(labels)))
    line_of: dict[tuple[str, str], int] = {}
    for line, u, v in edges:
        if u == v:
            raise document.error(loop(quoted(u)), line)
        if (u, v) in line_of:
            raise document.error(parallel(quoted(u), quoted(v), line_of[u, v]), line)
        line_of[u, v] = line
    one_way = [(line, u, v) for line, u, v in edges if (v, u) not in line_of]
    again = [(line, u, v) for line, u, v in edges if line_of.get((v, u), line) < line]
    if one_way and again:
        # The rarer sort is the likelier mistake, so the message points at it.
        line, u, v = again[0]
        single_line, a, b = one_way[0]
        raise document.error(
            f"The edge between {quoted(u)} and {quoted(v)} is listed both ways (lines "
            f"{line_of[v, u]} and {line}), but that between {quoted(a)} and {quoted(b)} only one "
            f"way (line {single_line}). So the graph has parallel edges, is directed, or is cut "
            "short. List every edge once, or every edge once each way.",
            line if len(again) <= len(one_way) else single_line,
        )
    with document.at(_line_apart(edges)):
        return labelled_graph(document.name, labels, line_of, document.notes)


def _line_apart(edges: list[Listed]) -> int | None:
    """The first line of the smallest component, if the edges make more than one."""
    part = {label: {label} for _, u, v in edges for label in (u, v)}
    for _, u, v in edges:
        if part[u] is not part[v]:
            joined = part[u] | part[v]
            part.update(dict.fromkeys(joined, joined))
    apart = [(len(part[u]), line) for line, u, _ in edges if len(part[u]) < len(part)]
    return min(apart)[1] if apart else None


def declared_graph(
    document: Document,
    name: str,
    nodes: list[tuple[int, str, str]],
    edges: list[Listed],
) -> Graph:
    """The graph of a format that declares each node, as (line, id, label), and each edge once.

    Labels are used if every node has one of its own. Otherwise the ids serve.
    """
    label: dict[str, str] = {}
    for line, node, text in nodes:
        if node in label:
            raise document.error(f"Node {quoted(node)} is declared twice. Keep one.", line)
        label[node] = " ".join(text.split())
    notes = list(document.notes)
    if len(set(label.values()) - {""}) < len(label):
        if any(label.values()):
            notes.append("Some nodes have no label of their own, so the ids name the vertices.")
        label = {node: node for node in label}
    line_of: dict[frozenset[str], int] = {}
    for line, u, v in edges:
        for end in (u, v):
            if end not in label:
                raise document.error(
                    f"The edge ends at {quoted(end)}, which is no node's id. Declare it.", line
                )
        if u == v:
            raise document.error(loop(quoted(label[u])), line)
        if first := line_of.get(frozenset((u, v))):
            raise document.error(parallel(quoted(label[u]), quoted(label[v]), first), line)
        line_of[frozenset((u, v))] = line
    with document.at(None):
        pairs = [(label[u], label[v]) for _, u, v in edges]
        return labelled_graph(name, list(label.values()), pairs, notes)
