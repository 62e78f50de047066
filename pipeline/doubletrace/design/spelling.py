"""Find a walk that spells a segments string.

The string names no vertices, but two steps with one letter share their ends. Gluing those ends
gives a graph with one junction for each cycle of a vertex figure. For a strong trace that is the
graph itself. With repetitions, several junctions lie at one vertex, and a search places them.
"""

import logging
import re
from collections import defaultdict
from collections.abc import Iterator

import networkx as nx

from doubletrace.analysis.least_image import least_image, least_renaming, lowering
from doubletrace.analysis.trace import NotADoubleTrace, Walk, edge_of, steps
from doubletrace.errors import DoubletraceError
from doubletrace.graph.model import Edge, Graph

log = logging.getLogger(__name__)

SEGMENT = re.compile("[A-Za-z][0-9]*")
MOST_PLACEMENTS = 500_000  # a few seconds; the problem is hard in general


class _GaveUp(Exception):
    pass


def is_segments(text: str) -> bool:
    """Whether the text is segment names, which hyphens may separate."""
    return bool(SEGMENT.match(text)) and not SEGMENT.sub("", text).strip("-")


def walk_spelling(graph: Graph, text: str) -> Walk:
    """A double trace whose steps spell the string, from its first segment on.

    The letters may come in any order and case: the same case twice is a parallel edge.
    """
    junctions = _junction_walk(graph, SEGMENT.findall(text))
    glued = nx.Graph(steps(junctions))
    walk = None
    if len(glued.edges) == graph.m and not nx.number_of_selfloops(glued):
        if len(glued) == graph.n:
            walk = _isomorphic_walk(graph, glued, junctions)
        elif len(glued) > graph.n:
            walk = _searched_walk(graph, glued, junctions)
    if walk is None:
        raise NotADoubleTrace(graph, "no walk of the graph spells these segments")
    return least_renaming(graph, None, walk)


def _junction_walk(graph: Graph, names: list[str]) -> Walk:
    """The junction at which each step starts. Junctions are numbered as the walk meets them."""
    length = len(names)
    places = defaultdict(list)
    for place, name in enumerate(names):
        places[name.upper()].append(place)
    ends = nx.utils.UnionFind(range(length))
    for name, found in places.items():
        if len(found) != 2:
            times = "once" if len(found) == 1 else f"{len(found)} times"
            raise NotADoubleTrace(graph, f"segment {name} appears {times}, not twice")
        i, j = found
        back = names[i] != names[j]
        ends.union(i, (j + back) % length)
        ends.union((i + 1) % length, (j + (not back)) % length)
    if len(places) != graph.m:
        raise NotADoubleTrace(graph, f"the segments name {len(places)} edges, not {graph.m}")
    number: dict[int, int] = {}
    return tuple(number.setdefault(ends[place], len(number)) for place in range(length))


def _isomorphic_walk(graph: Graph, glued: nx.Graph, junctions: Walk) -> Walk | None:
    import pynauty

    def canonical_order(edges: list[Edge]) -> list[int]:
        around = nx.to_dict_of_lists(nx.Graph(edges))
        return pynauty.canon_label(pynauty.Graph(graph.n, adjacency_dict=around))

    orders = canonical_order(list(glued.edges)), canonical_order(list(graph.edges))
    vertex = dict(zip(*orders, strict=True))
    walk = tuple(vertex[junction] for junction in junctions)
    return walk if set(map(edge_of, steps(walk))) == set(graph.edges) else None


def _searched_walk(graph: Graph, glued: nx.Graph, junctions: Walk) -> Walk | None:
    """The first walk found, with a warning unless it is known to be the only class."""
    classes: dict[Walk, Walk] = {}
    try:
        for vertex in _Placer(graph, glued).placements():
            walk = tuple(vertex[junction] for junction in junctions)
            classes.setdefault(least_image(graph, None, walk), walk)
            if len(classes) > 1:
                log.warning("Traces of several classes spell these segments. This is one of them.")
                break
    except _GaveUp:
        if not classes:
            raise DoubletraceError(
                "These segments have repetitions, and a short search neither found a walk that "
                "spells them nor ruled one out. Give the trace as vertices."
            ) from None
        log.warning("Traces of other classes may spell these segments too.")
    return next(iter(classes.values()), None)


class _Placer:
    """Puts junctions on vertices so that the glued graph covers each edge once."""

    def __init__(self, graph: Graph, glued: nx.Graph) -> None:
        self.graph, self.glued = graph, glued
        self.free = [set(around) for around in graph.neighbours]  # along edges not yet covered
        self.room = list(graph.degrees)  # edge ends that no junction placed there has claimed
        self.vertex: dict[int, int] = {}
        # Next comes the junction with the most placed neighbours, which has the fewest choices.
        self.order: list[int] = []
        ties = dict.fromkeys(glued, 0)
        while ties:
            self.order.append(max(ties, key=lambda j: (ties[j], glued.degree[j])))
            del ties[self.order[-1]]
            for junction in ties.keys() & glued[self.order[-1]]:
                ties[junction] += 1

    def placements(self) -> Iterator[dict[int, int]]:
        """Every placement, up to automorphisms. A stack, as recursion could go too deep."""
        stack = [self._place_next(symmetric=True)]
        for _ in range(MOST_PLACEMENTS):
            symmetric = next(stack[-1], None)
            if symmetric is None:
                stack.pop()
                if not stack:
                    return
            elif len(self.vertex) == len(self.order):
                yield self.vertex
            else:
                stack.append(self._place_next(symmetric))
        raise _GaveUp

    def _place_next(self, symmetric: bool) -> Iterator[bool]:
        """Put the next junction on each vertex that can take it, and take it off again.

        `symmetric`, given and yielded, is whether an automorphism may fix all the vertices used.
        """
        junction = self.order[len(self.vertex)]
        degree = len(self.glued[junction])
        placed = [self.vertex[j] for j in self.glued[junction] if j in self.vertex]
        if len(set(placed)) < len(placed):
            return
        choices = set(range(self.graph.n)).intersection(*(self.free[u] for u in placed))
        if symmetric and len(choices) > 1:
            least = lowering(self.graph, None, tuple(sorted(set(self.vertex.values())))).diagonal()
            symmetric = len(set(least)) < self.graph.n
            choices = {v for v in choices if least[v] == v}
        for v in sorted(choices, key=lambda v: (self.room[v], v)):
            if self.room[v] >= degree:
                self.vertex[junction] = v
                self._toggle_edges(v, placed)
                self.room[v] -= degree
                yield symmetric
                self.room[v] += degree
                self._toggle_edges(v, placed)
                del self.vertex[junction]

    def _toggle_edges(self, v: int, others: list[int]) -> None:
        for u in others:
            self.free[u] ^= {v}
            self.free[v] ^= {u}
