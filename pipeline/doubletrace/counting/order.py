"""The order in which the programme takes the vertices, which decides its time and memory.

The cut after some vertices is the set of edges from them to the rest. Orders are compared by a
forecast of the states at each cut. The forecast never affects a count, only what it costs.
"""

import heapq
import math
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from doubletrace.counting.lifts import Lift
from doubletrace.job.rules import Rules

HOPELESS = 1e24  # work that no machine will do; the search drops such orders
WORK_PER_TRIAL = 150  # the search tries one vertex for this much forecast work that it may save
ROTATION_EXCESS = 25  # the forecast for a rotation is about this many times too high
MOST_TRIALS = 600_000  # a few seconds
WHOLE_VERTEX = 5  # above this degree, states are merged after each edge of a vertex figure


class Cut(NamedTuple):
    vertex: int  # the last one taken
    degree: int  # of that vertex
    edges: int
    states: float
    work: float  # states written on the way from the cut before


@dataclass(slots=True)
class _Partial:
    """The start of an order."""

    taken: int  # one bit a vertex
    waiting: dict[int, int]  # for each vertex beyond the cut, its edges in the cut
    edges: int
    sameness: float  # the logarithm of what is saved as the edges of one vertex are alike
    states: float
    work: float
    order: tuple[int, ...]


_Step = tuple[int, float, float, float]  # edges, sameness, states and work after one more vertex


class Search:
    """A beam search over the orders of the vertex orbits of one lift."""

    def __init__(self, lift: Lift, rules: Rules, tick: Callable[[], None]) -> None:
        self.around: dict[int, Counter[int]] = {v: Counter() for v in lift.stabilisers}
        for edge in lift.edges:
            if edge.u != edge.v:
                self.around[edge.u][edge.v] += 1
                self.around[edge.v][edge.u] += 1
        self.degrees = {v: around.total() for v, around in self.around.items()}
        # Each edge of a cut also has a voltage, though not every choice occurs.
        self.variety = math.log(1 if lift.reflects else min(lift.order, 3))
        # At a vertex that the lift fixes, an edge can be turned to lose its voltage.
        self.turning = {v: min(self.variety, math.log(k)) for v, k in lift.stabilisers.items()}
        self.forbidden, self.antiparallel = rules.forbidden_order, rules.direction == "antiparallel"
        self.work_per_trial = WORK_PER_TRIAL * (ROTATION_EXCESS if self.variety else 1)
        self.tick = tick
        self.trials = 0

    def best(self, starts: Iterable[int]) -> list[Cut]:
        """The cuts of the best order found. The search is as long as the count is worth."""
        starts = sorted(starts)
        best = self._cuts(self._depth_first(starts[0]))
        width, trials = 1, len(self.around)
        while True:
            work = sum(cut.work for cut in best)
            if self.trials + trials > min(work / self.work_per_trial, MOST_TRIALS):
                return best
            before = self.trials
            if order := self._beam(starts, width, min(work, HOPELESS)):
                best = self._cuts(order)
            width, trials = 4 * width, 4 * (self.trials - before)
            if width > 1 << min(len(self.around), 16):
                return best

    def _depth_first(self, root: int) -> list[int]:
        """Each vertex after all below it in a depth-first tree: the best order for a tree."""
        order, seen, path = [], {root}, [root]
        while path:
            below = next((u for u in self.around[path[-1]] if u not in seen), None)
            if below is None:
                order.append(path.pop())
            else:
                seen.add(below)
                path.append(below)
        return order

    def _beam(self, starts: list[int], width: int, bound: float) -> tuple[int, ...] | None:
        """An order with less work than `bound`, keeping `width` starts of each length."""
        beam = [_Partial(0, {}, 0, 0.0, 1.0, 0.0, ())]
        for _ in self.around:
            found: dict[int, tuple[float, int, _Partial, _Step]] = {}
            for partial in beam:
                self.tick()
                for v in self._near(partial) or starts:
                    step = self._try(partial, v)
                    # A wide cut is work still to come, even while it has few states.
                    rank = step[3] + 30 * self._possible(step[0], step[1])
                    taken = partial.taken | 1 << v
                    if step[3] < bound and (taken not in found or rank < found[taken][0]):
                        found[taken] = rank, v, partial, step
            kept = heapq.nsmallest(width, found.values(), key=lambda entry: entry[0])
            beam = [self._take(partial, v, step) for _, v, partial, step in kept]
        return beam[0].order if beam else None

    def _near(self, partial: _Partial) -> list[int]:
        """The vertices worth trying next. A hub is often best left until its neighbours are in."""
        near = dict.fromkeys(partial.waiting)
        for v in partial.waiting:
            if self.degrees[v] > WHOLE_VERTEX or len(self.around) <= 16:
                near.update((u, None) for u in self.around[v] if not partial.taken >> u & 1)
        return list(near)

    def _try(self, partial: _Partial, v: int) -> _Step:
        self.trials += 1 + self.degrees[v] // 8
        old = partial.waiting.get(v, 0)
        edges = partial.edges + self.degrees[v] - 2 * old
        sameness = partial.sameness - _sameness(old) - old * self.turning[v]
        for u, more in self.around[v].items():
            if not partial.taken >> u & 1:
                there = partial.waiting.get(u, 0)
                sameness += _sameness(there + more) - _sameness(there) + more * self.turning[u]
        figures = _figures(self.degrees[v], old, self.forbidden, self.antiparallel)
        states = max(1.0, min(self._possible(edges, sameness), partial.states * figures))
        written = partial.states * min(figures, 16 * self.degrees[v] ** 2) + states
        if self.degrees[v] > WHOLE_VERTEX and 0 < old < self.degrees[v]:
            # Half-way through the vertex, a state also says which new edges are used up.
            written += states * 16 * self.degrees[v] * 2 ** min(old, self.degrees[v] - old)
        return edges, sameness, states, partial.work + written

    def _possible(self, edges: int, sameness: float) -> float:
        return math.exp(min(_linkings(edges) + edges * self.variety - sameness, 500))

    def _take(self, partial: _Partial, v: int, step: _Step) -> _Partial:
        waiting = {u: k for u, k in partial.waiting.items() if u != v}
        for u, more in self.around[v].items():
            if not partial.taken >> u & 1:
                waiting[u] = waiting.get(u, 0) + more
        return _Partial(partial.taken | 1 << v, waiting, *step, (*partial.order, v))

    def _cuts(self, order: Iterable[int]) -> list[Cut]:
        partial, cuts = _Partial(0, {}, 0, 0.0, 1.0, 0.0, ()), []
        for v in order:
            partial.work = 0.0
            partial = self._take(partial, v, self._try(partial, v))
            cuts.append(Cut(v, self.degrees[v], partial.edges, partial.states, partial.work))
        return cuts


def forecast_bytes(cuts: list[Cut]) -> float:
    """The memory that the programme needs in this order, roughly."""
    most, weight_bits, before = 0.0, 0.0, Cut(0, 0, 0, 1.0, 0.0)
    for cut in cuts:
        weight_bits += math.lgamma(cut.degree) / math.log(2) + cut.degree / 2 - 1
        states, edges = cut.states, cut.edges
        if cut.degree > WHOLE_VERTEX:  # the tables within a vertex are the largest
            states, edges = 3 * max(states, before.states), max(edges, before.edges)
        words = 2 + 5 * edges // 64 + max(0, weight_bits) // 64
        most, before = max(most, states * words), cut
    return 16 * most  # tables have empty slots, and one is filled while the last is read


@cache
def _figures(degree: int, old: int, forbidden: int, antiparallel: bool) -> float:
    """The vertex figures that differ when all but `old` edges are new, roughly."""
    orders = math.exp(min(math.lgamma(degree), 100)) if degree else 1.0
    if forbidden < degree // 2:  # those with repetitions too
        orders *= degree / (forbidden + 1)
    return orders if antiparallel else max(1.0, orders * 2.0 ** (min(old, 100) - 1))


@cache
def _linkings(edges: int) -> float:
    """The logarithm of the number of ways to link so many distinct edges into cycles, roughly."""
    return math.lgamma(edges + 0.5) + 0.5 - math.log(math.pi) / 2 if edges > 1 else 0.0


@cache
def _sameness(edges: int) -> float:
    """The logarithm of what is saved when so many edges wait for one vertex.

    Their order no longer matters, but the partition into cycles still does; its count is by Hardy
    and Ramanujan's formula.
    """
    if edges < 4:
        return math.lgamma(edges + 1)
    partitions = math.pi * math.sqrt(2 * edges / 3) - math.log(4 * math.sqrt(3) * edges)
    return math.lgamma(edges + 1) - partitions + math.log(4)
