"""Theorems that say whether a trace exists, with no search."""

import numpy as np
from numpy.typing import NDArray

from doubletrace.graph.model import Graph
from doubletrace.job.rules import Rules

PRIME = 2**31 - 1  # products of two residues fit in int64
TRIALS = 4  # a wrong "no" has probability below (MAX_CYCLE_RANK / PRIME) ** TRIALS < 1e-26
MAX_CYCLE_RANK = 600  # the matrix test takes cubic time in this


def exists(graph: Graph, rules: Rules) -> tuple[bool | None, str]:
    """Whether the graph has such a trace (None if no theorem here decides), and the reason."""
    if rules.direction == "any":
        return True, "every connected graph has a strong trace"
    if rules.direction == "parallel":
        if any(degree % 2 for degree in graph.degrees):
            return False, "a vertex has odd degree"
        return True, "the graph is Eulerian"
    if rules.forbidden_order == 0:
        return True, "every connected graph has an antiparallel double trace"
    strong, reason = _has_even_cotree(graph)
    if strong or rules.strong_up_to(max(graph.degrees)):
        return strong, reason
    return None, "no theorem here decides it"


def _has_even_cotree(graph: Graph) -> tuple[bool | None, str]:
    """Whether some spanning tree leaves only components with an even number of edges.

    That is a matroid parity problem, which Lovász's random skew matrix decides.
    """
    rank = graph.m - graph.n + 1
    if rank % 2:
        return False, "the cycle rank is odd"
    if rank > MAX_CYCLE_RANK:
        return None, f"the cycle rank is over {MAX_CYCLE_RANK}, too large to test"
    columns = _cycle_basis(graph)
    incident: list[list[int]] = [[] for _ in range(graph.n)]
    for e, (u, v) in enumerate(graph.edges):
        incident[u].append(e)
        incident[v].append(e)
    random = np.random.default_rng(0)
    for _ in range(TRIALS):
        weights = np.zeros((graph.m, graph.m))
        for edges in incident:
            x = np.triu(random.integers(PRIME, size=(len(edges), len(edges))), 1)
            weights[np.ix_(edges, edges)] += x - x.T
        # Exact in floating point: the columns hold 0 and ±1, so every sum is below 2**53.
        matrix = columns.T @ (weights @ columns % PRIME) % PRIME
        if _is_regular(matrix.astype(np.int64)):
            return True, "a spanning tree leaves only even components"
    return False, "every spanning tree leaves an odd component"


def _cycle_basis(graph: Graph) -> NDArray[np.float64]:
    """One row an edge, one column a fundamental cycle: +1 along the edge, -1 against it."""
    index = {edge: e for e, edge in enumerate(graph.edges)}
    from_root = {0: np.zeros(graph.m)}
    queue = [0]
    for u in queue:
        for v in graph.neighbours[u]:
            if v not in from_root:
                from_root[v] = from_root[u].copy()
                from_root[v][index.pop((min(u, v), max(u, v)))] = 1 if u < v else -1
                queue.append(v)
    columns = np.zeros((graph.m, len(index)))
    for cycle, ((u, v), e) in enumerate(index.items()):
        columns[:, cycle] = from_root[u] - from_root[v]
        columns[e, cycle] = 1
    return columns


def _is_regular(matrix: NDArray[np.int64]) -> bool:
    """Gaussian elimination modulo PRIME."""
    while len(matrix):
        pivot = int(matrix[:, 0].argmax())
        if matrix[pivot, 0] == 0:
            return False
        row = matrix[pivot, 1:] * pow(int(matrix[pivot, 0]), -1, PRIME) % PRIME
        rest = np.delete(matrix, pivot, axis=0)
        matrix = (rest[:, 1:] - rest[:, :1] * row) % PRIME
    return True
