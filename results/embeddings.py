"""Estimate the number of strong traces from random embeddings, with no counter and no search.

A strong trace is the boundary of an embedding with one face, in any surface. An embedding is a
cyclic order of the edges at each vertex and a choice of the edges that are twisted.
"""

import itertools
import math

import numpy as np

from doubletrace.graph.model import Graph

BATCH = 4096


def one_face_embeddings(graph: Graph, samples: int) -> int:
    """How many of so many random embeddings of a regular graph have one face."""
    (degree,) = set(graph.degrees)
    darts = [(v, u) for v in range(graph.n) for u in graph.neighbours[v]]
    edge = np.array([graph.edges.index((min(dart), max(dart))) for dart in darts])
    head, back = np.divmod([darts.index(dart[::-1]) for dart in darts], degree)
    orders = np.array([(0, *rest) for rest in itertools.permutations(range(1, degree))])
    turn = np.empty((len(orders), 2, degree), int)  # the edge after this one, in either sense
    for table, order in zip(turn, orders, strict=True):
        table[0, order], table[1, order] = np.roll(order, -1), np.roll(order, 1)

    random = np.random.RandomState(0)  # unlike Generator's, its stream never changes
    found = 0
    for done in range(0, samples, BATCH):
        size = min(BATCH, samples - done)
        rotation = random.randint(len(orders), size=(size, graph.n), dtype=np.uint16)
        twisted = random.randint(2, size=(size, graph.m), dtype=np.uint8)
        sample, dart, sense = np.arange(size), np.zeros(size, int), np.zeros(size, int)
        for _ in range(2 * graph.m - 1):
            sense ^= twisted[sample, edge[dart]]
            v = head[dart]
            dart = v * degree + turn[rotation[sample, v], sense, back[dart]]
            still_open = (dart | sense) != 0
            sample, dart, sense = sample[still_open], dart[still_open], sense[still_open]
        found += len(sample)
    return found


def labelled_estimate(graph: Graph, found: int, samples: int) -> tuple[float, float]:
    """The estimate of `labelled` and its standard error, for a least degree of 3 or more."""
    # Reversing a vertex's order and twisting all its edges gives the same embedding.
    embeddings = math.prod(math.factorial(d - 1) // 2 for d in graph.degrees) * 2**graph.m
    scale, share = 4 * graph.m * embeddings, found / samples
    return scale * share, scale * math.sqrt(share * (1 - share) / samples)
