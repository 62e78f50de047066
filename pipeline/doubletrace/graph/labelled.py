"""Number the vertices of a graph that comes with labels of its own.

The numbering depends on the labels alone, never on the order in which they arrive.
"""

import re
from collections import Counter
from collections.abc import Collection, Hashable, Iterable
from typing import Any

from doubletrace.errors import InputError
from doubletrace.graph.model import MAX_VERTICES, Graph

INTEGER = re.compile(r"[+-]?[0-9]{1,1000}")  # int() refuses much longer ones


def in_order(labels: Collection[str]) -> list[str]:
    """Numeric order if all labels are integers, otherwise natural order.

    Natural order compares runs of digits as numbers and ignores letter case. Code points
    break ties.

    >>> in_order(["10", "-2", "9"]), in_order(["v10", "V9", "v9", "a"])
    (['-2', '9', '10'], ['a', 'V9', 'v9', 'v10'])
    """
    if all(map(INTEGER.fullmatch, labels)):
        return sorted(labels, key=lambda label: (int(label), label))
    return sorted(labels, key=lambda label: (_natural(label), label))


def _natural(label: str) -> list[tuple[int, str]]:
    # Text and digits alternate, so like is compared with like.
    return [
        (len(part.lstrip("0")), part.lstrip("0")) if place % 2 else (0, part.casefold())
        for place, part in enumerate(re.split(r"([0-9]+)", label))
    ]


def labelled_graph(
    name: str,
    labels: Collection[str],
    edges: Iterable[tuple[str, str]],
    notes: Iterable[str] = (),
) -> Graph:
    """The graph with these labels. `edges` holds no loop; an edge may come twice."""
    ordered = in_order(labels)
    number = {label: v for v, label in enumerate(ordered)}
    pairs = {(min(number[a], number[b]), max(number[a], number[b])) for a, b in edges}
    return Graph(name, tuple(ordered), tuple(sorted(pairs)), notes=tuple(notes))


def from_networkx(G: Any, name: str | None = None) -> tuple[Graph, list[Hashable]]:
    """The Graph of a networkx graph, and the node that each vertex number stands for.

    >>> import networkx as nx
    >>> graph, nodes = from_networkx(nx.Graph([(10, 9), (9, 2)]))
    >>> graph.edges, nodes
    (((0, 1), (1, 2)), [2, 9, 10])
    """
    import networkx as nx

    if not isinstance(G, nx.Graph):
        raise InputError(
            f"Expected a networkx graph, not {type(G).__name__}. "
            "For a list of edges, pass networkx.Graph(edges)."
        )
    name = name or str(G.name or "graph")
    if G.is_directed():
        raise InputError(
            f"{name} is directed, and double traces are walks in an undirected graph. "
            "If the directions do not matter, pass networkx.Graph(G)."
        )
    if len(G) > MAX_VERTICES:
        raise InputError(
            f"{name} has {len(G):,} vertices. The limit is {MAX_VERTICES}; use a smaller graph."
        )
    for u, v in G.edges():
        if G.has_edge(u, u):
            raise InputError(f"{name} has a loop at {u!r}. The graph must be simple: remove it.")
        if G.number_of_edges(u, v) > 1:
            raise InputError(
                f"{name} has parallel edges between {u!r} and {v!r}. The graph must be simple: "
                "keep one, or put a new vertex on each of the others."
            )
    label = _distinct_labels(list(G))
    graph = labelled_graph(name, list(label.values()), ((label[u], label[v]) for u, v in G.edges()))
    node = {text: node for node, text in label.items()}
    return graph, [node[text] for text in graph.labels]


def _text(node: Hashable) -> str:
    if isinstance(node, frozenset):  # str() would follow the hash order, which varies between runs
        return "{" + ", ".join(in_order([_text(member) for member in node])) + "}"
    if type(node) is tuple:  # str() would give "(np.int64(0), 'a')"
        return "(" + ", ".join(map(_text, node)) + ")"
    if type(node).__repr__ is object.__repr__ and type(node).__str__ is object.__str__:
        return type(node).__name__  # str() would give an address
    return str(node) or repr(node)


def _distinct_labels(nodes: list[Hashable]) -> dict[Hashable, str]:
    """Each node's text, with `#1`, `#2` and so on after those that several nodes share."""
    text = {node: _text(node) for node in nodes}
    uses = Counter(text.values())
    taken = set(uses)
    shared = [node for node in nodes if uses[text[node]] > 1]
    # Nodes that nothing tells apart stay in the graph's own order.
    shared.sort(key=lambda node: (type(node).__name__, re.sub(r" at 0x\w+", "", repr(node))))
    for node in shared:
        k = 1
        while f"{text[node]}#{k}" in taken:
            k += 1
        text[node] += f"#{k}"
        taken.add(text[node])
    return text
