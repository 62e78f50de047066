# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""A partial double trace, and the steps that may follow it.

Each edge has two copies. Copy c of dart d has the *end* 2d + c at the dart's source. A visit to
a vertex *joins* two ends there, and joined copies form *strands*. A double trace is a set of
joins that leaves one closed strand. The walk is the strand that starts with end 0.

Look-ahead: the last visit to a vertex has no choice, so it is joined as soon as it is the last.
"""

import math

import cython
from cython.cimports.doubletrace_workers.search.memory import ints, zeros
from cython.cimports.doubletrace_workers.search.structs import ANY, OPEN, PARALLEL, Change
from cython.cimports.libc.string import memset

from doubletrace_workers.problem import Problem

if not cython.compiled:
    raise ImportError("doubletrace is not compiled. Run `pip install .` in its source folder.")


class Strands:
    def __init__(self, problem: Problem) -> None:
        self.memory: list = []
        self.n = n = len(problem.neighbours)
        self.length = length = problem.length
        self.most_degree = max(map(len, problem.neighbours))
        self.forbidden_order = problem.forbidden_order
        self.direction = ("any", "parallel", "antiparallel").index(problem.direction)
        self.strong = self.forbidden_order >= self.most_degree // 2

        self.first = ints(self.memory, n + 1)
        self.source = ints(self.memory, length)
        self.target = ints(self.memory, length)
        self.reverse = ints(self.memory, length)
        self.dart_of = ints(self.memory, n * n)
        self.visit_freedom = ints(self.memory, length)
        self.walk = cython.cast(cython.p_uchar, zeros(self.memory, length + 1, 1))
        self.walked = ints(self.memory, length)
        self.partner = ints(self.memory, 2 * length)
        self.far = ints(self.memory, 2 * length)
        self.visits_left = ints(self.memory, n)
        self.mate = ints(self.memory, length)
        self.span = ints(self.memory, length)
        self.unclosed = ints(self.memory, n)
        # A trace has `length` joins of at most 11 changes, and as many steps of 3.
        self.trail = cython.cast(
            cython.pointer[Change], zeros(self.memory, 14 * (length + 1), cython.sizeof(Change))
        )
        self.changes_before = ints(self.memory, length + 1)
        self.queue = ints(self.memory, n)
        self.seen = cython.cast(cython.p_uchar, zeros(self.memory, n, 1))
        self.changes = self.freedom = 0
        self.joins_left, self.unfinished = length, length // 2

        d: cython.int = 0
        for v, around in enumerate(problem.neighbours):
            self.first[v + 1] = d + len(around)
            self.visits_left[v] = self.unclosed[v] = len(around)
            for i, u in enumerate(around):
                self.source[d], self.target[d], self.dart_of[v * n + u] = v, u, d
                self.mate[d], self.span[d] = d, 1
                self.visit_freedom[d] = round(256 * math.log2(choices(problem, len(around), i + 1)))
                self.freedom += self.visit_freedom[d]
                d += 1
        for d in range(self.length):
            self.reverse[d] = self.dart_of[self.target[d] * self.n + self.source[d]]
        for d in range(2 * self.length):
            self.partner[d], self.far[d] = OPEN, self.across(d)
        for v in range(n):
            self.join_last_visit(v)

        # Every canonical trace starts with the least dart.
        self.steps, self.head = 1, self.across(0)
        self.walk[1], self.walked[0] = self.target[0], 1

    def across(self, end: cython.int) -> cython.int:
        """The other end of the same copy of the edge."""
        return 2 * self.reverse[end >> 1] + (end & 1)

    def put(self, place: cython.p_int, value: cython.int) -> None:
        self.trail[self.changes].place = place
        self.trail[self.changes].before = place[0]
        self.changes += 1
        place[0] = value

    def feasible_neighbours(self, exits: cython.p_int) -> cython.int:
        """Write the end that leads to each feasible neighbour, least first; return how many."""
        if self.partner[self.head] != OPEN:
            exits[0] = self.partner[self.head]
            return self.keeps_direction(exits[0] >> 1)
        v: cython.int = self.walk[self.steps]
        came: cython.int = self.head >> 1
        tail: cython.int = self.far[self.head]
        # Closing a cycle now makes a repetition, and leaves the other darts to make another.
        may_close: cython.bint = (
            min(self.span[came], self.unclosed[v] - self.span[came]) > self.forbidden_order
        )
        count: cython.int = 0
        dart: cython.int
        end: cython.int
        for dart in range(self.first[v], self.first[v + 1]):
            if self.keeps_direction(dart) and (may_close or dart != self.mate[came]):
                # Two copies that are both free are interchangeable, so one of them will do.
                for end in range(2 * dart, 2 * dart + 2):
                    if self.partner[end] == OPEN and end != self.head and end != tail:
                        exits[count] = end
                        count += 1
                        break
        return count

    def keeps_direction(self, dart: cython.int) -> cython.bint:
        if self.direction == PARALLEL:
            return self.walked[self.reverse[dart]] == 0
        return self.direction == ANY or self.walked[dart] == 0

    def advance(self, end: cython.int) -> cython.bint:
        """Step to a feasible neighbour, unless looking ahead shows that no trace follows."""
        v: cython.int = self.walk[self.steps]
        came: cython.int = self.head
        dart: cython.int = end >> 1
        self.changes_before[self.steps] = self.changes
        self.steps += 1
        self.walk[self.steps] = self.target[dart]
        self.put(cython.address(self.head), self.across(end))
        self.put(self.walked + dart, self.walked[dart] + 1)
        if self.walked[dart] + self.walked[self.reverse[dart]] == 2:
            self.put(cython.address(self.unfinished), self.unfinished - 1)
        if self.partner[came] != OPEN:
            return True
        if self.join(came, end) and self.join_last_visit(v) and self.connected():
            return True
        self.retreat()
        return False

    def retreat(self) -> None:
        self.steps -= 1
        while self.changes > self.changes_before[self.steps]:
            self.changes -= 1
            self.trail[self.changes].place[0] = self.trail[self.changes].before

    def join(self, a: cython.int, b: cython.int) -> cython.bint:
        """Join two open ends at one vertex. False if that closes a strand too early."""
        v: cython.int = self.source[a >> 1]
        far_a: cython.int = self.far[a]
        far_b: cython.int = self.far[b]
        self.put(self.partner + a, b)
        self.put(self.partner + b, a)
        self.put(self.far + far_a, far_b)
        self.put(self.far + far_b, far_a)
        self.put(self.visits_left + v, self.visits_left[v] - 1)
        self.put(cython.address(self.joins_left), self.joins_left - 1)
        spent: cython.int = self.visit_freedom[self.first[v] + self.visits_left[v]]
        self.put(cython.address(self.freedom), self.freedom - spent)

        mate_a: cython.int = self.mate[a >> 1]
        mate_b: cython.int = self.mate[b >> 1]
        span: cython.int = self.span[a >> 1] + self.span[b >> 1]
        if mate_a == b >> 1:
            self.put(self.unclosed + v, self.unclosed[v] - self.span[a >> 1])
        else:
            self.put(self.mate + mate_a, mate_b)
            self.put(self.mate + mate_b, mate_a)
            self.put(self.span + mate_a, span)
            self.put(self.span + mate_b, span)
        return far_a != b or self.joins_left == 0

    def join_last_visit(self, v: cython.int) -> cython.bint:
        if self.visits_left[v] != 1:
            return True
        a: cython.int = 2 * self.first[v]
        while self.partner[a] != OPEN:
            a += 1
        b: cython.int = a + 1
        while self.partner[b] != OPEN:
            b += 1
        return self.join(a, b)

    def antiparallel_edges(self) -> cython.int:
        """Of a finished trace."""
        once: cython.int = 0
        dart: cython.int
        for dart in range(self.length):
            once += self.walked[dart] == 1
        return once // 2

    def connected(self) -> cython.bint:
        """Whether the strands link all vertices with visits left, as one circuit needs."""
        v: cython.int = 0
        if self.joins_left == 0:
            return True
        while self.visits_left[v] == 0:
            v += 1
        memset(self.seen, 0, self.n)
        self.queue[0], self.seen[v] = v, True
        waiting: cython.int = 1
        reached_joins: cython.int = 0
        end: cython.int
        while waiting:
            waiting -= 1
            v = self.queue[waiting]
            reached_joins += self.visits_left[v]
            for end in range(2 * self.first[v], 2 * self.first[v + 1]):
                if self.partner[end] == OPEN:
                    u: cython.int = self.source[self.far[end] >> 1]
                    if not self.seen[u]:
                        self.queue[waiting], self.seen[u] = u, True
                        waiting += 1
        return reached_joins == self.joins_left


def choices(problem: Problem, degree: int, visits_left: int) -> float:
    """Roughly how many feasible neighbours a visit has. Only sizes of subtrees depend on it."""
    restricted = problem.forbidden_order > 0
    fewer = 0.5 * restricted * (1 + (problem.direction != "any"))
    return max(1, min(visits_left - fewer, degree - restricted))
