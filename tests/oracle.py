"""The definitions, written as plainly as possible. Slow, and shares nothing with the product."""

from collections import Counter
from functools import cache

import networkx as nx

KINDS = ["double", "1-stable", "2-stable", "strong"]
DIRECTIONS = ["any", "parallel", "antiparallel"]


def steps(walk):
    return list(zip(walk, walk[1:] + walk[:1], strict=True))


def double_traces_from(edges, start):
    """Every closed walk from `start` that uses each edge twice."""
    left = {frozenset(edge): 2 for edge in edges}
    graph = nx.Graph(list(edges))
    around = {v: sorted(graph[v]) for v in graph}

    def extend(walk):
        if len(walk) > 2 * len(edges):
            if walk[-1] == start:
                yield walk[:-1]
            return
        for u in around[walk[-1]]:
            edge = frozenset((walk[-1], u))
            if left[edge]:
                left[edge] -= 1
                yield from extend(walk + (u,))
                left[edge] += 1

    return extend((start,))


def repetition_orders(walk):
    """The order of each cycle of a vertex figure that is not the whole neighbourhood."""
    orders = []
    for v in set(walk):
        cycles = []
        for i in (i for i, u in enumerate(walk) if u == v):
            pair = {walk[i - 1], walk[(i + 1) % len(walk)]}
            touched = [cycle for cycle in cycles if cycle & pair]
            cycles = [cycle for cycle in cycles if not cycle & pair] + [pair.union(*touched)]
        if len(cycles) > 1:
            orders += map(len, cycles)
    return orders


def antiparallel_edges(walk):
    return sum(times == 1 for times in Counter(steps(walk)).values()) // 2


def has_kind(walk, kind):
    if kind == "double":
        return True
    orders = repetition_orders(walk)
    return not orders if kind == "strong" else all(o > int(kind.split("-")[0]) for o in orders)


def has_direction(walk, direction):
    wanted = {"parallel": 0, "antiparallel": len(walk) // 2}
    return direction == "any" or antiparallel_edges(walk) == wanted[direction]


@cache
def automorphisms(edges):
    graph = nx.Graph(list(edges))
    return list(nx.isomorphism.GraphMatcher(graph, graph).isomorphisms_iter())


def orbit(walk, edges):
    """The walk's class under automorphisms, shifts and reversal."""
    images = {tuple(p[v] for v in walk) for p in automorphisms(edges)}
    images |= {image[::-1] for image in images}
    return {image[i:] + image[:i] for image in images for i in range(len(walk))}


@cache
def _classes(edges):
    seen, found = set(), []
    for walk in double_traces_from(edges, 0):
        if walk not in seen:
            members = orbit(walk, edges)
            seen |= {member for member in members if member[0] == 0}
            found.append((min(members), len(members)))
    return sorted(found)


def classes(edges, kind="strong", direction="any"):
    """(canonical trace, class size) of every class, in order. Vertices must be 0..n-1."""
    return [
        (walk, size)
        for walk, size in _classes(tuple(edges))
        if has_kind(walk, kind) and has_direction(walk, direction)
    ]
