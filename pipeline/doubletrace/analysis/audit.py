# cython: boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Test stored traces against the definitions, one finished trace at a time.

A dart is an edge with a direction: edge e gives darts 2e and 2e + 1, so `dart ^ 1` is its reverse.
"""

import cython
import numpy as np
from numpy.typing import NDArray

from doubletrace.graph.model import Graph
from doubletrace.job.rules import Rules

BLOCK = cython.declare(cython.const[cython.int], 8)  # vertices compared at once, in 64 bits


def first_fault(
    graph: Graph,
    rules: Rules,
    group: NDArray[np.uint8],
    traces: NDArray[np.uint8],
    antiparallel_edges: NDArray[np.integer],
    stabiliser: NDArray[np.integer],
) -> tuple[int, str] | None:
    """The first row that is not a canonical trace of the job with these columns, and why.

    A reason completes the sentence "The trace ...".
    """
    if not len(traces) == len(antiparallel_edges) == len(stabiliser):
        return 0, "is in a table whose columns differ in length"
    if not len(traces):
        return None
    if traces.shape[1] != 2 * graph.m:
        return 0, f"has {traces.shape[1]} vertices, not {2 * graph.m}"
    return _Auditor(graph, rules, group).first_fault(
        np.ascontiguousarray(traces),
        np.ascontiguousarray(antiparallel_edges, np.int64),
        np.ascontiguousarray(stabiliser, np.int64),
    )


@cython.final
@cython.cclass
class _Auditor:
    """The graph as tables, and room to work on one trace."""

    length: cython.Py_ssize_t  # 2m: the steps of a trace, and also the darts of the graph
    forbidden_order: cython.int
    required_antiparallel: cython.int  # -1 if any number will do
    dart_between: cython.int[:, ::1]  # -1 where there is no edge; any two bytes are an index
    tail_degree: cython.int[::1]
    least_dart: cython.int[::1]  # of each vertex: the dart to its least neighbour
    # Rows rooting_from[d] to rooting_from[d + 1] take dart d to the least dart of vertex 0.
    rooting: cython.uchar[:, ::1]
    rooting_from: cython.int[::1]

    darts: cython.int[::1]  # of the trace in hand, step by step
    uses: cython.int[::1]  # how often it takes each dart
    # Its vertex figures: each dart out of a vertex is joined to two darts out of that vertex.
    one_joined: cython.int[::1]
    both_joined: cython.int[::1]  # their xor, which gives either from the other
    # The trace written round and round, so that no reading wraps.
    forwards: cython.uchar[::1]
    backwards: cython.uchar[::1]

    def __init__(self, graph: Graph, rules: Rules, group: NDArray[np.uint8]) -> None:
        self.length = 2 * graph.m
        self.forbidden_order = rules.forbidden_order
        required = {"any": -1, "parallel": 0, "antiparallel": graph.m}
        self.required_antiparallel = required[rules.direction]

        tails, heads = np.array(graph.edges).ravel(), np.array(graph.edges)[:, ::-1].ravel()
        between = np.full((256, 256), -1, np.intc)
        between[tails, heads] = np.arange(self.length)
        least_neighbours = [around[0] for around in graph.neighbours]
        self.dart_between = between
        self.tail_degree = np.array(graph.degrees, np.intc)[tails]
        self.least_dart = between[np.arange(graph.n), least_neighbours]

        rooted = between[(group == 0).argmax(1), (group == least_neighbours[0]).argmax(1)]
        order = rooted.argsort()
        self.rooting = np.ascontiguousarray(group[order])
        self.rooting_from = rooted[order].searchsorted(np.arange(self.length + 1)).astype(np.intc)

        self.darts, self.uses, self.one_joined, self.both_joined = np.zeros(
            (4, self.length), np.intc
        )
        self.forwards, self.backwards = np.zeros((2, 2 * self.length + 2 * BLOCK), np.uint8)

    def first_fault(
        self,
        traces: cython.const[cython.uchar][:, ::1],  # type: ignore[valid-type]
        antiparallel_edges: cython.const[cython.longlong][::1],  # type: ignore[valid-type]
        stabiliser: cython.const[cython.longlong][::1],  # type: ignore[valid-type]
    ) -> tuple[int, str] | None:
        row: cython.Py_ssize_t = 0
        reason: cython.p_const_char = cython.NULL
        with cython.nogil:
            for row in range(traces.shape[0]):
                walk: cython.p_const_uchar = cython.address(traces[row, 0])
                reason = self.fault(walk, antiparallel_edges[row], stabiliser[row])
                if reason:
                    break
        return (row, reason.decode("ascii")) if reason else None

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def fault(
        self,
        walk: cython.p_const_uchar,
        stored_antiparallel: cython.longlong,
        stored_stabiliser: cython.longlong,
    ) -> cython.p_const_char:
        """Why the row is wrong, or NULL. Each test relies on those before it."""
        if not self.follow(walk):
            return b"steps between vertices that no edge joins"
        antiparallel: cython.int = self.antiparallel_edges()
        if antiparallel < 0:
            return b"does not use every edge twice"
        if self.required_antiparallel >= 0 and antiparallel != self.required_antiparallel:
            return b"does not have the job's direction"
        if self.forbidden_order and self.has_forbidden_repetition():
            return b"has a repetition that the job's kind forbids"
        stabiliser: cython.int = self.stabiliser_if_canonical(walk)
        if not stabiliser:
            return b"is not the least of its class"
        if antiparallel != stored_antiparallel:
            return b"is stored with a wrong number of antiparallel edges"
        if stabiliser != stored_stabiliser:
            return b"is stored with a wrong stabiliser"
        return cython.NULL

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def follow(self, walk: cython.p_const_uchar) -> cython.bint:
        """Fill `darts` and `uses`, unless a step is not along an edge."""
        i: cython.Py_ssize_t
        for i in range(self.length):
            self.uses[i] = 0
        for i in range(self.length):
            dart: cython.int = self.dart_between[walk[i], walk[i + 1 if i + 1 < self.length else 0]]
            if dart < 0:
                return False
            self.darts[i] = dart
            self.uses[dart] += 1
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def antiparallel_edges(self) -> cython.int:
        """The number of edges used once each way, or -1 if some edge is not used twice."""
        count: cython.int = 0
        edge: cython.Py_ssize_t
        for edge in range(self.length // 2):
            if self.uses[2 * edge] + self.uses[2 * edge + 1] != 2:
                return -1
            count += self.uses[2 * edge] == 1
        return count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def has_forbidden_repetition(self) -> cython.bint:
        i: cython.Py_ssize_t
        for i in range(self.length):
            self.both_joined[i] = 0
        back: cython.int = self.darts[self.length - 1] ^ 1
        for i in range(self.length):
            onward: cython.int = self.darts[i]
            self.one_joined[back], self.one_joined[onward] = onward, back
            self.both_joined[back] ^= onward
            self.both_joined[onward] ^= back
            back = onward ^ 1
        # In a strong trace one cycle at each vertex settles it, which saves most of the work.
        for i in range(self.least_dart.shape[0]):
            if self.cycle_order(self.least_dart[i]) < self.tail_degree[self.least_dart[i]]:
                break
        else:
            return False
        for i in range(self.length):
            order: cython.int = self.cycle_order(i)
            if order < self.tail_degree[i] and order <= self.forbidden_order:
                return True
        return False

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def cycle_order(self, start: cython.int) -> cython.int:
        """The length of the cycle through a dart in the vertex figure at its tail."""
        order: cython.int = 1
        previous: cython.int = start
        dart: cython.int = self.one_joined[start]
        while dart != start:
            previous, dart = dart, self.both_joined[dart] ^ previous
            order += 1
        return order

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def stabiliser_if_canonical(self, walk: cython.p_const_uchar) -> cython.int:
        """How many elements of Γ fix the walk, or 0 if one makes it smaller.

        No walk begins lower than with the least dart of vertex 0, so only the images that
        begin with it need comparing.
        """
        if self.darts[0] != self.least_dart[0]:
            return 0
        length: cython.Py_ssize_t = self.length
        forwards: cython.p_uchar = cython.address(self.forwards[0])
        backwards: cython.p_uchar = cython.address(self.backwards[0])
        i: cython.Py_ssize_t
        for i in range(length):
            forwards[i], backwards[length - 1 - i] = walk[i], walk[i]
        for i in range(length + 2 * BLOCK):
            forwards[length + i], backwards[length + i] = forwards[i], backwards[i]

        opening: cython.ulonglong = _block(forwards + 2)
        ties: cython.int = 0
        side: cython.int
        k: cython.Py_ssize_t
        for i in range(length):
            for side in range(2):
                dart: cython.int = self.darts[i] ^ side
                # What follows that dart, when the walk is read in its direction.
                rest: cython.p_uchar = backwards + length - i if side else forwards + i + 2
                for k in range(self.rooting_from[dart], self.rooting_from[dart + 1]):
                    p: cython.p_uchar = cython.address(self.rooting[k, 0])
                    if _image_block(p, rest) > opening:
                        continue
                    difference: cython.int = _compare(p, rest, forwards + 2, length - 2)
                    if difference < 0:
                        return 0
                    ties += difference == 0
        return ties


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _block(walk: cython.p_uchar) -> cython.ulonglong:
    """The first BLOCK vertices as a number that sorts as they do."""
    number: cython.ulonglong = 0
    j: cython.int
    for j in range(BLOCK):
        number = number << 8 | walk[j]
    return number


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _image_block(p: cython.p_uchar, walk: cython.p_uchar) -> cython.ulonglong:
    """The same for their images under p. It decides most comparisons with no branch to guess."""
    number: cython.ulonglong = 0
    j: cython.int
    for j in range(BLOCK):
        number = number << 8 | p[walk[j]]
    return number


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _compare(
    p: cython.p_uchar, moved: cython.p_uchar, walk: cython.p_uchar, length: cython.Py_ssize_t
) -> cython.int:
    """Negative, zero or positive as the image of `moved` under p is before, at or after `walk`."""
    j: cython.Py_ssize_t
    for j in range(length):
        if p[moved[j]] != walk[j]:
            return p[moved[j]] - walk[j]
    return 0
