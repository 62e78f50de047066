"""The curve that a trace draws: a strand for each step, and a join from each strand to the next.

An edge has two lanes, one unit apart. Each vertex hands out the lanes so that its joins cross as
little as they can. Where the two ends of an edge disagree, its strands swap lanes half-way.
"""

from collections import defaultdict
from itertools import product
from typing import NamedTuple

import numpy as np

from doubletrace.analysis.trace import Walk, steps
from doubletrace.design.layout import Points, clearance, crossings, offsets
from doubletrace.graph.model import Edge, Graph

TWIST, EASY_TWIST = 2.4, 4.0  # the length over which strands swap lanes: at least, and at most
STRAIGHT = 6.4  # the least length of a strand: room for a twist and an arrow either side
CLEAR = 4.0  # an edge this far from another leaves room for the step numbers of both
LABEL = 3.4  # the room that a label needs between its vertex and the next edge
# How far a join may run on at each end, against the plain curve, which is first; and the cost.
SLACK = np.array(list(product([1, 0.45, 0.7, 1.3, 1.6], repeat=2)))
STRAIN = 6 * (np.log(SLACK) ** 2).sum(axis=1)
MOST_UNTANGLED = 16  # joins at one vertex; the time grows as the square


class Strands(NamedTuple):
    points: Points  # of the vertices, scaled to leave room for the rest
    strands: list[Points]  # strand i runs from vertex i of the walk to vertex i + 1
    arrows: list[complex]  # where on each strand its arrow goes
    joins: list[Points]  # join i leads from strand i - 1 to strand i


def strands(graph: Graph, walk: Walk, points: Points) -> Strands:
    """The walk's curve. Each of its pieces is a row of points."""
    reach = _reaches(graph, points)
    points = points * _scale(graph, points, reach)
    spots, room = _spots(graph, points, reach)
    for _ in range(4 if graph.m < 100 else 0):  # no such growth unravels a larger graph
        if room < CLEAR / 2:
            points = 1.15 * points
            spots, room = _spots(graph, points, reach)
    longest_twist = TWIST if crossings(graph, points) else EASY_TWIST
    lines, arrows = [], []
    for (u, v), (first, last) in zip(steps(walk), _lanes(walk, points), strict=True):
        way, spot = heading(points[u], points[v]), spots[u, v]
        share = np.linspace(0, 1, 19 if first != last else 0)
        end = abs(points[v] - points[u]) - reach[v, u]
        twist = np.clip(0.7 * min(spot - reach[u, v], end - spot), TWIST, longest_twist)
        along = np.array([reach[u, v], *spot + twist * (share - 0.5), end])
        across = np.array([first, *first * np.cos(np.pi * share), last])
        lines.append(points[u] + way * (along + 1j * across))
        before_twist = 0.6 * twist + 0.5 if first != last else 0
        arrows.append(points[u] + way * (spot - before_twist + 1j * first))
    return Strands(points, lines, arrows, _joins(graph, walk, points, lines))


def heading(start: complex, end: complex) -> complex:
    return (end - start) / abs(end - start)


def _radius(degree: int) -> float:
    """The room that the joins at a vertex need."""
    return 0.6 * degree if degree > 2 else 1.2


def _reaches(graph: Graph, points: Points) -> dict[Edge, float]:
    """How far from u the strands of edge (u, v) end: further where a sharp corner crowds them."""
    reach = {}
    for u, around in enumerate(graph.neighbours):
        ways = points[list(around)] - points[u]
        angles = abs(np.angle(ways[:, None] / ways)) + np.pi * np.eye(len(around))
        for v, angle in zip(around, angles.min(axis=1), strict=True):
            reach[u, v] = max(_radius(len(around)), 1.15 / np.tan(max(angle, 0.01) / 2))
    return reach


def _scale(graph: Graph, points: Points, reach: dict[Edge, float]) -> float:
    """The least factor that leaves room along every edge and round every vertex."""
    along = [
        (reach[u, v] + STRAIGHT + reach[v, u]) / abs(points[u] - points[v]) for u, v in graph.edges
    ]
    around = (_radius(max(graph.degrees)) + LABEL) / clearance(graph, points)
    # So that a small graph does not get fat strands, nor a dense one a knot of crossings.
    width = 10 * np.sqrt(max(8, graph.m + crossings(graph, points)))
    return max(*along, around, width / abs(points[:, None] - points).max())


def _spots(
    graph: Graph, points: Points, reach: dict[Edge, float]
) -> tuple[dict[Edge, float], float]:
    """How far from u edge (u, v) has its twist and arrows: mid-way, unless other edges are near.

    Also the least distance from such a spot to another edge.
    """
    spots, least = {}, CLEAR
    for e, (u, v) in enumerate(graph.edges):
        length = abs(points[v] - points[u])
        along = np.linspace(reach[u, v] + STRAIGHT / 2, length - reach[v, u] - STRAIGHT / 2, 41)
        stretches = along[:, None] + np.array([-TWIST, 0, TWIST])
        samples = points[u] + heading(points[u], points[v]) * stretches.ravel()
        distances = abs(offsets(graph, points, samples)[0])
        distances[:, e] = CLEAR
        room = distances.reshape(len(along), -1).min(axis=1)
        spots[u, v] = along[(room - 0.02 * abs(along - along.mean())).argmax()]
        spots[v, u] = length - spots[u, v]
        least = min(least, room.max())
    return spots, least


def _lanes(walk: Walk, points: Points) -> list[list[float]]:
    """How far each strand lies to the left of its edge, at its start and at its end.

    Of the two joins that meet an edge at a vertex, the one bound for the nearer edge anticlockwise
    takes the anticlockwise lane, so these two never cross. Ties keep to the right.
    """
    length = len(walk)
    ends = defaultdict(list)  # by vertex and neighbour: (turn, tie-break, step, 0 or 1)
    for i, v in enumerate(walk):
        before, after = walk[i - 1], walk[(i + 1) % length]
        turn = np.angle((points[after] - points[v]) / (points[before] - points[v]))
        turn = 0 if before == after else turn
        ends[v, before].append((turn % (2 * np.pi), -1 - i, i - 1, 1))
        ends[v, after].append((-turn % (2 * np.pi), 1 + i, i, 0))
    lanes = [[0.0, 0.0] for _ in walk]
    for pair in ends.values():
        for side, (_, _, step, end) in zip((0.5, -0.5), sorted(pair), strict=True):
            lanes[step][end] = -side if end else side
    for i in range(length):
        if walk[i - 1] == walk[(i + 1) % length]:  # a U-turn suits either lane, so needs no twist
            lanes[i - 1][1], lanes[i][0] = lanes[i - 1][0], lanes[i][1]
    return lanes


def _joins(graph: Graph, walk: Walk, points: Points, lines: list[Points]) -> list[Points]:
    """Each join takes in turn the shape that keeps it clearest of the others at its vertex.

    Joins that must cross then do so steeply, and none hides another.
    """
    shapes = [
        _shapes(lines[i - 1], lines[i], points[v], graph.degrees[v]) for i, v in enumerate(walk)
    ]
    joins = [choices[0] for choices in shapes]
    for i in (3 if graph.m < 100 else 1) * list(range(len(walk))):
        others = [joins[j] for j, v in enumerate(walk) if v == walk[i] and j != i]
        if 0 < len(others) < MOST_UNTANGLED:
            nearness = np.exp(-(abs(shapes[i][:, :, None] - np.concatenate(others)) ** 2) / 0.25)
            joins[i] = shapes[i][(nearness.sum(axis=(1, 2)) + STRAIN).argmin()]
    return joins


def _shapes(arriving: Points, leaving: Points, vertex: complex, degree: int) -> Points:
    """Cubic Bézier curves, one for each row of SLACK, that carry one strand on into the next."""
    start, end = arriving[-1], leaving[0]
    inward, outward = heading(arriving[-2], start), heading(end, leaving[1])
    pulls = np.array([abs(vertex - start), abs(vertex - end)])
    sine = (inward.conjugate() * outward).imag
    if abs(inward + outward) < 1e-9:  # a U-turn goes round a leaf, and stops short of other joins
        pulls = pulls * 2.6 if degree == 1 else np.array([1.0, 1.0])
    elif abs(sine) > 1e-9:
        # How far each strand is from the corner that the two would make if they ran on.
        gap = end - start
        corner = np.array([gap.conjugate() * outward, inward.conjugate() * gap]).imag / sine
        if corner.min() > 0.3:
            pulls = np.minimum(corner, pulls + 2) * (1.3 if corner.min() > pulls.min() else 1)
    first, second = (0.62 * pulls * SLACK).T
    controls = np.broadcast_arrays(start, start + first * inward, end - second * outward, end)
    t = np.linspace(0, 1, 25)
    weights = np.array([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    return np.column_stack(controls) @ weights
