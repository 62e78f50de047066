"""The automorphism group of a graph.

pynauty is imported only when generators are first needed. It is built for the CPU that
installed it, so a driver on another machine works from the generators in the run's plan.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from doubletrace.errors import InputError
from doubletrace.graph.model import Graph

MAX_AUTOMORPHISMS = 100_000  # the search holds the whole group

Permutation = tuple[int, ...]


@lru_cache(maxsize=16)
def _nauty(graph: Graph, fixed: tuple[int, ...] = ()) -> Any:
    import pynauty

    return pynauty.autgrp(
        pynauty.Graph(
            graph.n,
            adjacency_dict={v: list(around) for v, around in enumerate(graph.neighbours)},
            vertex_coloring=[{v} for v in fixed],
        )
    )


def generators(graph: Graph) -> tuple[Permutation, ...]:
    """Permutations that generate Aut(G)."""
    return tuple(tuple(p) for p in _nauty(graph)[0])


@lru_cache(maxsize=16)
def group_order(graph: Graph) -> int:
    """|Aut(G)|, exactly, however large."""
    order = 1
    fixed: tuple[int, ...] = ()
    while True:
        _, mantissa, exponent, orbits, _ = _nauty(graph, fixed)
        if exponent == 0:
            return order * round(mantissa)
        # nauty has rounded the order, so peel off one orbit by the orbit-stabiliser theorem.
        moved = max(orbits, key=orbits.count)
        order *= orbits.count(moved)
        fixed += (moved,)


def checked_group_order(graph: Graph) -> int:
    """|Aut(G)|, or an error if the group is too large to hold."""
    order = group_order(graph)
    if order > MAX_AUTOMORPHISMS:
        size = f"{order:,}" if order < 10**15 else f"over 10^{len(str(order)) - 1}"
        raise InputError(
            f"{graph.name} has {size} automorphisms. The limit is {MAX_AUTOMORPHISMS:,}; "
            "use a less symmetric graph."
        )
    return order


def closure(n: int, generators: Sequence[Permutation]) -> NDArray[np.uint8]:
    """Every product of the generators, one a row, sorted, so that the identity is first."""
    tables = [bytes(p).ljust(256, b"\0") for p in generators]
    elements = [bytes(range(n))]
    seen = set(elements)
    for element in elements:
        for table in tables:
            product = element.translate(table)
            if product not in seen:
                seen.add(product)
                elements.append(product)
    return np.frombuffer(b"".join(sorted(elements)), np.uint8).reshape(-1, n)


def automorphisms(graph: Graph) -> NDArray[np.uint8]:
    """All of Aut(G), read-only: row p takes vertex v to p[v]. The identity is first."""
    checked_group_order(graph)
    return closure(graph.n, generators(graph))
