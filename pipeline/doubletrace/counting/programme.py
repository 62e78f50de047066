"""The frontier programme: how many circuits of the doubled graph one lift fixes.

Vertices are taken one orbit at a time. A state says how the strands laid so far link the edges of
the cut, and its weight is the number of ways to reach it. This module writes the moves and runs
them from table to table; stage.py makes them.
"""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from doubletrace.counting import state
from doubletrace.counting.budget import Budget
from doubletrace.counting.lifts import EdgeOrbit, Lift
from doubletrace.counting.order import WHOLE_VERTEX, Cut
from doubletrace.counting.stage import Stage
from doubletrace.counting.table import Table
from doubletrace.errors import DoubletraceError
from doubletrace.graph.model import Graph
from doubletrace.job.rules import Rules

EFFORT = 1_000_000  # between looks at the clock, the memory and Ctrl-C: some milliseconds
MANY_STATES = 20_000  # from here on, tables are split into shards

End = tuple[int, int, int, int]  # kind, mate, voltage and arrives, as in state.pxd
NO_END: End = (state.GONE, 0, 0, 0)


class Edge(NamedTuple):
    """Lay the strands of an edge, in one of these ways. Ends 0 and 1 are one node, 2 and 3 one."""

    ways: list[tuple[End, End, End, End]]


class Join(NamedTuple):
    """Take one more edge into the vertex figure; `left` more will follow."""

    vertex: int
    degree: int
    stabiliser: int
    forbidden: int  # repetitions of this order or less
    left: int


class Leg(NamedTuple):
    """The moves from one table to the next."""

    moves: list[Edge | Join]
    spelling: state.Spelling  # of the states that they reach
    work: float  # as forecast


def fixed_traces(
    graph: Graph, rules: Rules, lift: Lift, cuts: list[Cut], budget: Budget
) -> Fraction:
    """The circuits that the lift fixes, over the ways to name the copies of its edge orbits."""
    source: Table | None = None
    target: Table | None = None
    before = state.Spelling({}, 0, 0, 1, rules.direction)
    total, halvings, symmetry = 1, 0, (lift.order, lift.reflects)
    try:
        for moves, after, work in _legs(graph, rules, lift, cuts):
            spare = source.spare_twos() if source else 0
            halvings += spare
            most = (total >> spare) * math.prod(map(_most_choices, moves))
            size = source.size if source else 1
            target = Table(after.key_words, most.bit_length() // 64 + 1, size > MANY_STATES)
            last = moves[-1]
            final = isinstance(last, Join) and (last.vertex, last.left) == (cuts[-1].vertex, 0)
            stage = Stage(moves, source, before, target, after, symmetry, final)
            done = False
            while not done:
                target.allowance = budget.room(source.bytes if source else 0, target.bytes)
                done = stage.advance(EFFORT)
                if target.full:
                    raise budget.exhausted()
                budget.working(work * (source.taken / size if source else 1))
            budget.finished(work)
            if target.overflowed:
                raise DoubletraceError(f"{graph.name}: a weight overflowed. Please report this.")
            source, before, total = target, after, target.total()
            if not total:
                break
    finally:
        for table in filter(None, (source, target)):
            table.clear()
    # With a direction, each circuit was counted both ways round. Antiparallel edges were laid
    # with one naming of their copies only.
    namings = 1 if rules.direction == "antiparallel" else 2 ** len(lift.edges)
    return Fraction(total << halvings, namings * (1 if rules.direction == "any" else 2))


def _legs(graph: Graph, rules: Rules, lift: Lift, cuts: list[Cut]) -> Iterator[Leg]:
    place = {cut.vertex: k for k, cut in enumerate(cuts)}
    new_edges: dict[int, list[EdgeOrbit]] = {v: [] for v in place}
    for edge in lift.edges:
        new_edges[min(edge.u, edge.v, key=place.__getitem__)].append(edge)
    nodes: Counter[int] = Counter()  # in the cut, by kind
    for cut in cuts:
        v, degree = cut.vertex, graph.degrees[cut.vertex]
        forbidden = degree if rules.strong_up_to(degree) else rules.forbidden_order
        whole = degree <= WHOLE_VERTEX
        work = cut.work / (1 if whole else degree)
        moves: list[Edge | Join] = []
        for edge in new_edges[v]:
            ways = _ways(edge, lift, rules.direction)
            moves.append(Edge(ways))
            for u in [edge.u] if edge.inverted else [edge.u, edge.v]:
                nodes[(state.SINGLE if edge.single else state.PAIRED) + u] += 1
            if len(ways) > 1 and not whole:
                yield Leg(moves, _spelling(lift, rules, nodes, 0), 0)
                moves = []
        for left in reversed(range(nodes[state.SINGLE + v] + nodes[state.PAIRED + v])):
            moves.append(Join(v, degree, lift.stabilisers[v], forbidden, left))
            if left >= (3 if lift.stabilisers[v] == 1 else 1) and not whole:
                yield Leg(moves, _spelling(lift, rules, nodes, 2 * degree), work)
                moves = []
        del nodes[state.SINGLE + v], nodes[state.PAIRED + v]
        yield Leg(moves, _spelling(lift, rules, nodes, 0), work * (1 if whole else 3))


def _ways(edge: EdgeOrbit, lift: Lift, direction: str) -> list[tuple[End, End, End, End]]:
    """The ways to lay an edge orbit that the direction allows."""
    kind = state.SINGLE if edge.single else state.PAIRED
    u, v, voltage = kind + edge.u, kind + edge.v, edge.voltage
    directed = direction != "any"
    # Whether `arrives` differs at the two ends of a strand; a reflection reverses the circuit.
    flip = int(directed and not (lift.reflects and voltage % 2))
    arrivals = {"any": [(0, 0)], "parallel": [(0, 0), (1, 1)], "antiparallel": [(0, 1)]}
    ways = []
    for a, b in arrivals[direction]:
        if edge.single:  # the second copy is the image of the first
            if not directed or (a != b) == lift.reflects:
                ways.append(((u, 2, voltage, a), NO_END, (v, 0, -voltage, a ^ flip), NO_END))
        elif edge.inverted:  # each copy goes to the other, or a reflection turns each round
            if b == a ^ flip:
                ways.append(((u, 1, voltage, a), (u, 0, -voltage, b), NO_END, NO_END))
            if lift.reflects:
                mirror = state.MIRROR
                ways.append(((u, 2, 0, a), (u, 3, 0, b), (mirror, 0, 0, 0), (mirror, 1, 0, 0)))
        else:
            far = (v, 0, -voltage, a ^ flip), (v, 1, -voltage, b ^ flip)
            ways.append(((u, 2, voltage, a), (u, 3, voltage, b), *far))
    return ways


def _spelling(lift: Lift, rules: Rules, nodes: Counter[int], longest: int) -> state.Spelling:
    """How to write states with these nodes, and an open figure up to this length if not 0."""
    modulus = 1 if lift.reflects else lift.order
    alphabet = {}
    for kind in nodes:
        stabiliser = lift.stabilisers[(kind - state.SINGLE) % (state.PAIRED - state.SINGLE)]
        alphabet[kind] = max(1, modulus // stabiliser), lift.reflects and stabiliser == 2
    if lift.reflects:
        alphabet[state.MIRROR] = 1, True
    if longest:
        alphabet[state.TIP] = alphabet[state.START] = modulus, False
    most_nodes = nodes.total() + 2 * lift.reflects + bool(longest)
    return state.Spelling(alphabet, most_nodes, longest, modulus, rules.direction)


def _most_choices(move: Edge | Join) -> int:
    """A bound on the factor by which a move can raise the sum of the weights."""
    if isinstance(move, Edge):
        return len(move.ways)
    entries = 2 * (move.left + 1) * move.stabiliser
    return entries * (1 + move.stabiliser + 2 * (move.stabiliser == 2))
