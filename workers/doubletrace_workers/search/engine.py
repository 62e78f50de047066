# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""The search tree, walked in lexicographic order by a loop that can stop at any node.

A node is a walk of at most 2m letters that is feasible and not yet known to be non-canonical.
The driver, the workers and the in-process iterator all use this class.
"""

from typing import NamedTuple

import cython
from cython.cimports.doubletrace_workers.search.factors import Factors
from cython.cimports.doubletrace_workers.search.found import Found
from cython.cimports.doubletrace_workers.search.memory import ints
from cython.cimports.doubletrace_workers.search.strands import Strands
from cython.cimports.doubletrace_workers.search.ties import Ties
from cython.cimports.libc.math import exp2

from doubletrace_workers.problem import Harvest, Prefix, Problem
from doubletrace_workers.search.corners import Corners
from doubletrace_workers.search.rotations import Rotations
from doubletrace_workers.search.visits import Visits


class Tuning(NamedTuple):
    """When the endgame takes over. No value changes a result, and tests try many."""

    endgame_freedom: float = 18  # the most freedom in one endgame, which cannot be interrupted
    opening_ways: float = 128  # the most openings per automorphism: more would not stay in cache
    table_cost: float = 0.25  # the least ratio of an opening's 2**freedom to its table's rows
    cubic: bool = True  # use the endgames for cubic graphs where they apply


def endgame_for(problem: Problem) -> type:
    # At degree 3 every D-stable trace is strong.
    if problem.forbidden_order and all(len(around) == 3 for around in problem.neighbours):
        if problem.direction == "antiparallel":
            return Rotations
        if problem.direction == "any" and problem.length <= 128:  # a parity bit for each edge
            return Corners
    return Visits


class Search:
    def __init__(self, problem: Problem, keep_traces: bool = True, tuning: Tuning | None = None):
        tuning = tuning or Tuning()
        self.memory: list = []
        self.strands = Strands(problem)
        self.ties = Ties(self.strands, problem.group)
        self.factors = Factors(self.strands, self.ties)
        self.found = Found(problem.length, problem.gamma, keep_traces)
        endgame = endgame_for(problem) if tuning.cubic else Visits
        self.endgame = endgame(self.strands, self.ties, self.factors, self.found)
        self.root_ties = self.ties.dump()
        self.exits = ints(self.memory, self.strands.length * self.strands.most_degree)
        self.choices = ints(self.memory, self.strands.length)
        self.tried = ints(self.memory, self.strands.length)
        self.freedom = ints(self.memory, self.strands.length)
        self.base, self.pending, self.nodes = 1, True, 0
        # At a vertex of odd degree a forced join can break the direction, unseen by the endgame.
        odd = problem.direction == "parallel" and any(len(a) % 2 for a in problem.neighbours)
        self.endgame_freedom = -1 if odd else round(256 * tuning.endgame_freedom)
        # A longer opening means more tables to build and fewer ties to compare. The two costs
        # balance when the number of openings is about the square root of the work.
        balance = exp2(min(self.strands.freedom / 256.0, 200) / 2) / self.ties.order**0.5
        self.opening_ways = min(tuning.opening_ways * self.ties.order, balance)
        self.table_cost = tuning.table_cost

    def start(self, prefix: Prefix | None = None) -> None:
        """Go to a prefix, or to the root, and search only below it from now on."""
        walk: bytes = prefix.walk if prefix else self.walk()[:2]
        while not walk.startswith(self.walk()):
            self.strands.retreat()
        t: cython.int
        for t in range(self.strands.steps, len(walk) - 1):
            exits: cython.p_int = self.exits + t * self.strands.most_degree
            targets = [self.strands.target[exits[i] >> 1] for i in range(self.expand())]
            self.tried[t] = targets.index(walk[t + 1]) + 1
            if not self.strands.advance(exits[self.tried[t] - 1]):
                raise ValueError("The prefix is not a node of this search.")
        self.ties.load(prefix.ties if prefix else self.root_ties)
        self.base, self.pending = self.strands.steps, True

    def advance(self, nodes: cython.longlong, traces: cython.size_t) -> None:
        """Search until done, or until the total of nodes or of untaken traces passes its bound."""
        with cython.nogil:
            while self.pending and self.nodes < nodes and self.found.classes < traces:
                self.search_node()

    @property
    def untaken(self) -> int:
        return self.found.classes

    def take(self) -> Harvest:
        return self.found.take()

    def unreached(self, most: int = 1 << 62) -> list[Prefix]:
        """Stop, and return in order the prefixes of what is still to search, or the first few."""
        rest: list[Prefix] = []
        while self.pending and len(rest) < most:
            rest.append(self.prefix())
            self.skip()
        return rest

    def children(self) -> list[Prefix]:
        """Stop at the next choice and return its branches, unless an endgame finishes it."""
        while self.pending and self.strands.steps < self.strands.length - 1 and self.expand() == 1:
            self.next_node()
        if self.pending:
            self.search_node()
        return self.unreached()

    def prefixes(
        self, low: bytes, high: bytes, depth: int, most: int, nodes: int
    ) -> tuple[list[Prefix], bytes]:
        """The prefixes of `depth` steps that cover the traces t with low <= t < high.

        A prefix is deeper where `low` or `high` would cut through its subtree. Returns them with
        the bound they reach, which is below `high` if `most` prefixes or `nodes` ran out first.
        """
        self.start()
        depth = min(depth, self.strands.length - 1)
        found: list[Prefix] = []
        stop = 0
        while self.pending and (walk := self.walk()) < high:
            if walk <= low:
                stop = self.nodes + nodes  # the way down to `low` is free, so each call gains
            elif len(found) >= most or 0 < stop <= self.nodes:
                return found, walk
            if walk < low and not low.startswith(walk):
                self.skip()
            elif walk < low or high.startswith(walk) or self.strands.steps < depth:
                stop = stop or self.nodes + nodes
                self.expand()
                self.next_node()
            else:
                found.append(self.prefix())
                self.skip()
        return found, high

    def walk(self) -> bytes:
        return self.strands.walk[: self.strands.steps + 1]

    def prefix(self) -> Prefix:
        return Prefix(self.walk(), self.ties.dump(), self.strands.freedom / 256.0)

    def expand(self) -> cython.int:
        """List the current node's feasible neighbours."""
        t: cython.int = self.strands.steps
        self.choices[t] = self.strands.feasible_neighbours(
            self.exits + t * self.strands.most_degree
        )
        self.tried[t], self.freedom[t] = 0, self.strands.freedom
        return self.choices[t]

    def next_node(self) -> cython.int:
        """Move to the next node in order: a child of the current one, or a later sibling."""
        while True:
            t: cython.int = self.strands.steps
            if self.tried[t] < self.choices[t]:
                self.tried[t] += 1
                if self.descend(self.exits[t * self.strands.most_degree + self.tried[t] - 1]):
                    return 0
            elif t > self.base:
                self.strands.retreat()
            else:
                self.pending = False
                return 0

    def skip(self) -> cython.int:
        """Move past the current node's subtree."""
        self.tried[self.strands.steps] = self.choices[self.strands.steps] = 0
        return self.next_node()

    def descend(self, end: cython.int) -> cython.int:
        """Take one step, unless it is a dead end or has a smaller image."""
        # Nodes measure work, so this step counts for as many endgame nodes as it costs.
        self.nodes += 2 + (self.strands.length >> 4) + (self.ties.count() >> 3)
        if not self.strands.advance(end):
            return False
        if self.ties.prune(end >> 1):
            return True
        self.strands.retreat()
        return False

    def search_node(self) -> cython.int:
        choices: cython.int = self.expand()
        if self.strands.steps == self.strands.length - 1:
            if choices:
                self.close_trace()
            return self.skip()
        if choices > 1 and self.ready_for_endgame():
            self.nodes += self.strands.length + self.endgame.finish()
            return self.skip()
        return self.next_node()

    def close_trace(self) -> cython.int:
        """Take the last step, back to vertex 0, and keep the trace if it is canonical."""
        if self.descend(self.exits[self.strands.steps * self.strands.most_degree]):
            stabiliser: cython.int = self.ties.stabiliser(self.strands.walk)
            if stabiliser and not self.found.add(
                self.strands.walk, self.strands.antiparallel_edges(), stabiliser
            ):
                with cython.gil:
                    raise MemoryError
            self.strands.retreat()
        return 0

    def ready_for_endgame(self) -> cython.int:
        if self.strands.freedom > self.endgame_freedom or not self.endgame.fits():
            return False
        size: cython.int = self.opening_size()
        if size == 0 or self.ties.longest_forward() >= size:
            return False
        if not self.factors.has_opening(size):
            self.open_with(size)
        return self.factors.table != cython.NULL

    def opening_size(self) -> cython.int:
        """The letters in the walk's opening, or 0 while the walk is too short to have one."""
        ways: cython.double = 1
        t: cython.int
        for t in range(1, self.strands.steps):
            ways *= self.choices[t]
            if ways >= self.opening_ways:
                return t + 2
        return 0

    def open_with(self, size: cython.int) -> cython.int:
        """Build the automaton for this opening, if it will repay its cost and fit in 64 MB."""
        t: cython.int
        i: cython.int
        self.factors.begin(size)
        for t in range(1, size - 1):
            for i in range(self.tried[t] - 1):
                end: cython.int = self.exits[t * self.strands.most_degree + i]
                self.factors.forbid(t, self.strands.target[end >> 1])
        rows: cython.size_t = self.factors.letters * self.ties.order
        repays: cython.bint = rows * self.table_cost <= exp2(self.freedom[size - 1] / 256.0)
        if repays and rows * self.factors.width <= 1 << 24:
            self.nodes += rows >> 2
            self.factors.build()
        return 0
