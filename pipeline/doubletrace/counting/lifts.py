"""The terms of Burnside's sum: the symmetries of the doubled graph that can fix a circuit.

A lift of an automorphism also says where the two copies of each edge go. One that fixes a circuit
rotates or reflects it, and so moves every end of every copy, as do its powers. That leaves at
most three lifts of an automorphism, apart from how the copies are named.
"""

import math
import random
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from doubletrace.graph.model import Graph
from doubletrace.job.rules import Rules

CONJUGATORS = 6  # if these do not generate the group, a class is split, which only costs time
IDENTITY = bytes(range(256))


@dataclass(frozen=True)
class EdgeOrbit:
    """The edge from `u` to the image of `v` under `voltage` steps, with all its images."""

    u: int
    v: int
    voltage: int
    single: bool  # a power of the lift exchanges the two copies and leaves the edge in place
    inverted: bool  # a power of the lift turns the edge round


@dataclass(frozen=True)
class Lift:
    """A lift, as the quotient of the graph by it. The least vertex of an orbit stands for it."""

    order: int
    reflects: bool
    stabilisers: dict[int, int]  # for each vertex orbit, the number of powers that fix it
    edges: tuple[EdgeOrbit, ...]


def identity(graph: Graph) -> Lift:
    """The lift that moves nothing. It fixes every circuit."""
    edges = tuple(EdgeOrbit(u, v, 0, False, False) for u, v in graph.edges)
    return Lift(1, False, dict.fromkeys(range(graph.n), 1), edges)


def other_lifts(
    graph: Graph, rules: Rules, group: NDArray[np.uint8], tick: Callable[[], None]
) -> Iterator[tuple[Lift, int]]:
    """Every other lift that may fix a circuit, with the number of automorphisms it stands for."""
    for image, alike in _classes(group, tick):
        cycles = _cycles(image)
        period = math.lcm(*map(len, cycles))
        for order, reflects in [(period, False), (2 * period, False), (2, True)]:
            if order > 1 and order % period == 0:
                lift = _quotient(graph, image, cycles, order, reflects)
                if lift and _can_close(lift) and _singles_can_pair(graph, rules, lift):
                    yield lift, alike


def _classes(group: NDArray[np.uint8], tick: Callable[[], None]) -> Iterator[tuple[bytes, int]]:
    """One automorphism of each class, and its size. Conjugates and generators of one cyclic
    group fix equally many traces."""
    n = group.shape[1]
    rows = random.Random(0).sample(range(len(group)), min(len(group), CONJUGATORS))
    conjugators = [
        (np.argsort(p).astype(np.uint8).tobytes(), p.tobytes() + IDENTITY[n:]) for p in group[rows]
    ]
    seen: set[bytes] = set()
    for row in group:
        if (first := row.tobytes()) in seen:
            continue
        powers = [first]
        while powers[-1] != IDENTITY[:n]:
            powers.append(powers[-1].translate(first + IDENTITY[n:]))
        members = [p for k, p in enumerate(powers, 1) if math.gcd(k, len(powers)) == 1]
        members = [p for p in members if p not in seen]
        seen.update(members)
        for member in members:
            tick()
            table = member + IDENTITY[n:]
            for inverse, conjugator in conjugators:
                if (conjugate := inverse.translate(table).translate(conjugator)) not in seen:
                    seen.add(conjugate)
                    members.append(conjugate)
        yield first, len(members)


def _cycles(image: bytes) -> list[list[int]]:
    cycles = []
    seen: set[int] = set()
    for v in range(len(image)):
        if v not in seen:
            cycle = [v]
            while image[cycle[-1]] != v:
                cycle.append(image[cycle[-1]])
            seen.update(cycle)
            cycles.append(cycle)
    return cycles


def _quotient(
    graph: Graph, image: bytes, cycles: list[list[int]], order: int, reflects: bool
) -> Lift | None:
    """The lift of this order whose powers move every end, if there is one."""
    place = {v: (cycle[0], steps) for cycle in cycles for steps, v in enumerate(cycle)}
    edges = []
    seen: set[tuple[int, int]] = set()
    for u, w in ((cycle[0], w) for cycle in cycles for w in graph.neighbours[cycle[0]]):
        if (u, w) in seen:
            continue
        darts = [(u, w)]
        while (dart := (image[darts[-1][0]], image[darts[-1][1]])) != (u, w):
            darts.append(dart)
        seen.update(darts, ((b, a) for a, b in darts))
        inverted, single = (w, u) in darts, 2 * len(darts) == order
        if len(darts) != order and (inverted or not single):
            return None
        v, voltage = place[w]
        edges.append(EdgeOrbit(u, v, order // 2 if inverted else voltage, single, inverted))
    return Lift(order, reflects, {cycle[0]: order // len(cycle) for cycle in cycles}, tuple(edges))


def _can_close(lift: Lift) -> bool:
    """A quick test that rules out the antipodal map of a solid, whose quotient is the widest.

    A reflection turns the circuit back at a fixed vertex or an inverted edge. A rotation of even
    order needs a circuit of odd voltage. If every vertex orbit has even length, that can only
    come from the edges that the circuit uses once in the quotient.
    """
    if any(lift.order // stabiliser % 2 for stabiliser in lift.stabilisers.values()):
        return True
    once = [edge for edge in lift.edges if edge.single or edge.inverted]
    return bool(once) if lift.reflects else sum(edge.voltage for edge in once) % 2 == 1


def _singles_can_pair(graph: Graph, rules: Rules, lift: Lift) -> bool:
    """A quick test that spares most programmes whose result is 0.

    A cycle of a vertex figure through one single edge has a second, or else one of the two
    places where a reflection turns the circuit back.
    """
    singles = Counter(v for edge in lift.edges if edge.single for v in (edge.u, edge.v))
    if any(k > 2 and rules.strong_up_to(graph.degrees[v]) for v, k in singles.items()):
        return False
    return sum(k % 2 for k in singles.values()) <= 2 * lift.reflects
